//! A name or a prompt before a number: `n = 5`, `N: 5`, `Out[1]= 5`, `%1 = 5`, `>>> 5`.

use super::comments::{is_comment, without_comment};
use super::titles::is_title;
use crate::input::batch::Batcher;
use crate::input::shapes::{is_colon_hex, is_date, is_decimal, openssl_modulus, trim};
use crate::input::syntax::{Place, Syntax};
use crate::terminal::shortened;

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

/// The text between quotes, also as a spreadsheet writes it.
pub(super) fn unquoted(text: &str) -> (&str, Place) {
    let inner = text
        .strip_prefix('=')
        .unwrap_or(text)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.contains('"'))
        .map_or((text, Place::Line), |inner| (trim(inner), Place::QuotedCell))
}

/// Each label of a line with its value, the last first. A label with no value, as in `a = b = 5` and
/// `n: u64 = 5`, has the next one's.
fn pairs(mut line: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::<(&str, &str)>::new();
    let mut end = line.len();
    while let Some(at) = line[..end].rfind([':', '=', '<', '＝']) {
        end = if line[..at].ends_with(':') { at - 1 } else { at };
        let sign = [":=", "=>", "<-", "=", "＝", ":"]
            .into_iter()
            .find(|sign| line[end..].starts_with(sign));
        let head = line[line.ceil_char_boundary(end.saturating_sub(MAX_LABEL))..end].trim_end();
        let word = head.rsplit([' ', '\t', ',', ';', '{', '=', '&', '?']).next().unwrap_or(head);
        let is_name =
            word.starts_with(|first: char| first.is_alphabetic() || "%$_\"'".contains(first));
        let is_operator = line[end..].starts_with("::")
            || line[end..].starts_with("==")
            || head.ends_with(['<', '>', '!', '=']);
        let Some(sign) = sign.filter(|_| {
            is_name
                && !is_operator
                && !(word.len() >= 2
                    && is_colon_hex(
                        word,
                        line[end..].starts_with(':') && !line[end..].starts_with(": "),
                    ))
        }) else {
            continue;
        };
        let label = head.rsplit([',', ';', '{', '=', '&', '?']).next().unwrap_or(head);
        let value =
            trim(line[end + sign.len()..].trim_end_matches([',', ';', ':', '}', '&', ' ', '\t']));
        let value =
            if value.is_empty() { found.last().map_or(value, |(_, next)| next) } else { value };
        found.push((trim(label).trim_matches(['"', '\'']), value));
        let is_parted = head[..head.len() - label.len()].ends_with([',', ';']);
        end = head.as_ptr().addr() - line.as_ptr().addr() + head.len()
            - if is_parted { label } else { word }.len();
        line = &line[..end];
    }
    found
}

/// The numbers that `--column` picks by their label. The first ones wait, since a table with that
/// column may still follow, or a label that has the name in the same case.
pub(super) struct Picker<'a> {
    name: &'a str,
    /// Each with its line, its place, and whether its label has the same case. With no place, it is a note.
    held: Vec<(u64, String, Option<Place>, bool)>,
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

    /// Whether a label is the name, and then whether in the same case. `let n` and `>>> n` name `n`.
    fn matches(&self, label: &str) -> Option<bool> {
        let start = label.len().checked_sub(self.name.len())?;
        let (before, name) = label.split_at_checked(start)?;
        let is_whole = before.is_empty() || before.ends_with([' ', '\t', '"', '\'', '(']);
        (is_whole && name.to_lowercase() == self.name.to_lowercase()).then_some(name == self.name)
    }

    fn give(
        &mut self,
        out: &mut Batcher,
        line: u64,
        text: &str,
        place: Option<Place>,
        is_exact: bool,
    ) {
        match (self.is_exact, place) {
            (None, _) => self.held.push((line, text.into(), place, is_exact)),
            (Some(true), _) if !is_exact => {}
            (_, Some(place)) => out.number(line, text, place),
            (_, None) => out.remark(line, text),
        }
        if self.held.len() > Self::MAX_HELD || (text.len() > 1 << 16 && is_exact) {
            self.start(out);
        }
    }

    pub(super) fn offer(
        &mut self,
        out: &mut Batcher,
        line: u64,
        label: &str,
        value: &str,
        place: Place,
    ) {
        if let Some(is_exact) = self.matches(label) {
            self.give(out, line, value, Some(place), is_exact);
        }
    }

    /// Picks from a line that is no list, and says whether it has the label.
    pub(super) fn read_line(&mut self, out: &mut Batcher, line: u64, whole: &str) -> bool {
        let text = if is_comment(whole) { "" } else { without_comment(whole) };
        let has_label = |text| pairs(text).iter().any(|(label, _)| self.matches(label).is_some());
        let is_labelled = has_label(text);
        if is_decimal(text) || (!is_labelled && has_label(whole.trim_start_matches(['#', '/']))) {
            self.give(out, line, &format!("note: skipping \"{}\"", shortened(whole)), None, true);
        }
        for (label, value) in pairs(text).into_iter().rev() {
            let (value, place) = unquoted(value);
            self.offer(out, line, label, value, place);
        }
        is_labelled
    }

    /// Hands over what has waited, if a number has. Says whether any has been picked.
    pub(super) fn start(&mut self, out: &mut Batcher) -> bool {
        let held = std::mem::take(&mut self.held);
        let cases = held.iter().filter_map(|(_, _, place, is_exact)| place.and(Some(*is_exact)));
        self.is_exact = self.is_exact.or(cases.max());
        if self.has_started() {
            held.into_iter().for_each(|(line, text, place, is_exact)| {
                self.give(out, line, &text, place, is_exact)
            });
        }
        self.has_started()
    }
}
