//! A name or a prompt before a number: `n = 5`, `N: 5`, `Out[1]= 5`, `%1 = 5`, `>>> 5`.

use super::titles::is_title;
use crate::input::batch::Batcher;
use crate::input::shapes::{is_colon_hex, is_date, is_decimal, openssl_modulus, trim};
use crate::input::syntax::{Place, Syntax};

const MAX_LABEL: usize = 80;

/// One label from the start of a line, and what follows it.
fn split_first(text: &str) -> Option<(&str, &str)> {
    if let Some(rest) =
        [">>>", "? ", "> ", "=> "].iter().find_map(|prompt| text.strip_prefix(prompt))
    {
        return Some(("", trim(rest)));
    }
    // R's `[1]` and Maxima's `(%o1)`.
    let counted = |open: &str, close: &str| {
        let (count, rest) = text.strip_prefix(open)?.split_once(close)?;
        (is_decimal(count)
            && !trim(rest).starts_with(['[', ',', ';', '#'])
            && !trim(rest).is_empty())
        .then(|| ("", trim(rest)))
    };
    let signed = || {
        let head = &text[..text.floor_char_boundary(MAX_LABEL)];
        let at = head.find([':', '=', '>', '<', '＝'])?;
        let rest = [":=", "=>", "<-", "=", "＝", ":", "> "]
            .iter()
            .find_map(|sign| text[at..].strip_prefix(sign))?;
        let label = trim(&text[..at]).trim_matches(['"', '\'']);
        let is_name =
            label.starts_with(|first: char| first.is_alphabetic() || "%$_".contains(first));
        let is_path = text[at..].starts_with("::") || text[at..].starts_with("://");
        (is_name && !is_path && !label.contains([',', ';', '\t', '|', '{', '#']))
            .then(|| (label, trim(rest)))
    };
    counted("[", "] ").or_else(|| counted("(%o", ") ")).or_else(signed)
}

/// The last label of a line, and what follows it, which may be anything.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
    if openssl_modulus(text).is_some() || is_colon_hex(text, false) {
        return None;
    }
    let (mut label, mut rest) = split_first(text)?;
    let mut from_label = text;
    // A prompt and a name, or a name and its type.
    for _ in 0..2 {
        match split_first(rest).filter(|_| !is_colon_hex(rest, false)) {
            Some((inner, after)) => {
                let has_colon =
                    from_label.strip_prefix(label).is_some_and(|sign| trim(sign).starts_with(':'));
                let is_typed = has_colon && label.contains(' ');
                label = if is_typed { label } else { inner };
                from_label = rest;
                rest = after;
            }
            None => break,
        }
    }
    Some((label, rest))
}

/// The same, if what follows is meant to be a number.
pub(super) fn split_number(text: &str, syntax: Syntax) -> Option<(&str, &str)> {
    let (label, value) = split(text)?;
    let value = trim(value.trim_end_matches([',', ';', ' ']));
    let value = value.strip_suffix(':').filter(|_| text.contains(":=")).unwrap_or(value);
    let has_digit = value.contains(|letter: char| {
        letter.is_numeric() || (syntax.radix == 16 && letter.is_ascii_hexdigit())
    });
    let is_remark = value.split([' ', '(', ')']).any(|word| word == "bit" || word == "bits");
    let is_time = value
        .split(' ')
        .any(|word| is_date(word) || (word.contains(':') && !is_colon_hex(word, false)));
    let is_formula = !text.contains(':') && value.starts_with(|first: char| first.is_ascii_digit());
    (has_digit && !is_remark && !is_time && (is_formula || !is_title(value, syntax)))
        .then_some((label, value))
}

/// The numbers that `--column` picks by their label. The first ones wait, since a table with that
/// column may still follow, or a label that has the name in the same case.
pub(super) struct Picker<'a> {
    name: &'a str,
    /// Each with its line, its place, and whether its label has the same case.
    held: Vec<(u64, String, Place, bool)>,
    /// Whether the case must be the same, once that is known.
    is_exact: Option<bool>,
}

impl<'a> Picker<'a> {
    const MAX_HELD: usize = 100;

    pub(super) fn new(name: &'a str) -> Self {
        Self { name, held: Vec::new(), is_exact: None }
    }

    pub(super) fn has_started(&self) -> bool {
        self.is_exact.is_some()
    }

    pub(super) fn offer(
        &mut self,
        out: &mut Batcher,
        line: u64,
        label: &str,
        value: &str,
        place: Place,
    ) {
        // `let n` and `const n` name `n`.
        let names = [label, label.rsplit(' ').next().unwrap_or(label)];
        let is_exact = names.contains(&self.name);
        if !names.iter().any(|name| name.to_lowercase() == self.name.to_lowercase()) {
            return;
        }
        match self.is_exact {
            Some(must_be) if is_exact || !must_be => out.number(line, value, place),
            Some(_) => {}
            None => self.held.push((line, value.into(), place, is_exact)),
        }
        if self.held.len() > Self::MAX_HELD || (value.len() > 1 << 16 && is_exact) {
            self.start(out);
        }
    }

    /// Hands over what has waited, if anything has.
    pub(super) fn start(&mut self, out: &mut Batcher) {
        if !self.held.is_empty() {
            let must_be = *self.is_exact.insert(self.held.iter().any(|(.., is_exact)| *is_exact));
            let picked = self.held.drain(..).filter(|(.., is_exact)| *is_exact || !must_be);
            picked.for_each(|(line, value, place, _)| out.number(line, &value, place));
        }
    }
}
