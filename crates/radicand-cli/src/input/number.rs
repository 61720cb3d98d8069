//! The value of one number's text, and the forms that are refused whole.

use std::borrow::Cow;

use radicand::Integer;

use super::{Place, Syntax, expression, literal};

/// Without spaces, byte-order marks, direction marks and the end-of-file mark of DOS.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|letter: char| {
        letter.is_whitespace()
            || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
    })
}

/// Maps full-width forms and typeset operators to ASCII, and every separator that can only stand
/// between groups of three to an apostrophe.
fn normalised(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let letters: Vec<char> = text.chars().collect();
    let is_digit = |index: usize| letters.get(index).is_some_and(|letter| letter.is_numeric());
    let plain = |(index, &letter): (usize, &char)| match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        '\u{2212}' => '-',
        // Between two numbers, a dash may mean a range.
        '\u{2013}' if index == 0 => '-',
        '×' | '⋅' => '*',
        '\u{2019}' => '\'',
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{200a}' | '\u{202f}'
            if is_digit(index.wrapping_sub(1)) && is_digit(index + 1) =>
        {
            '\''
        }
        _ if letter.is_whitespace() && !letter.is_ascii() => ' ',
        _ => letter,
    };
    letters.iter().enumerate().map(plain).collect()
}

/// Bytes in hexadecimal with colons between them. Alone, a few decimal pairs may be a time of day.
pub(crate) fn is_colon_hex(text: &str, continues: bool) -> bool {
    let pairs = text.strip_suffix(':').unwrap_or(text);
    let is_certain =
        continues || text.len() > 8 || text.ends_with(':') || text.contains(char::is_alphabetic);
    is_certain
        && (continues || text.contains(':'))
        && pairs.split(':').all(|pair| pair.len() == 2 && is_hex(pair))
}

pub(crate) fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().fold(true, |all, byte| all & byte.is_ascii_hexdigit())
}

/// The digits of `Modulus=C3A1`.
pub(crate) fn openssl_modulus(text: &str) -> Option<&str> {
    let (label, digits) = text.split_at_checked("Modulus".len())?;
    digits
        .trim_start()
        .strip_prefix('=')
        .filter(|_| label.eq_ignore_ascii_case("Modulus"))
        .map(str::trim)
}

/// A line drawn under a title or a header.
pub(super) fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|letter| "-=*_~+|: ".contains(letter))
}

/// What a spreadsheet writes in place of a value, such as `#N/A` or `#DIV/0!`.
pub(super) fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// Whether a line reads as words rather than as a number, even a mistyped one.
pub(super) fn is_title(text: &str, syntax: Syntax) -> bool {
    let text = normalised(text.trim_matches('"'));
    let digits = text.strip_suffix('\\').unwrap_or(&text).trim_start_matches(['+', '-']);
    let is_bare_hex = digits.split([' ', '_', ':']).all(|part| is_hex(part) || part.is_empty())
        && digits.contains(char::is_alphanumeric);
    if is_bare_hex
        || openssl_modulus(&text).is_some()
        || super::read_number(&text, Place::Argument, Syntax { max_bits: 64, ..syntax }).is_ok()
    {
        return false;
    }
    let words = || text.split(|letter: char| !letter.is_alphanumeric());
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic);

    let is_missing_value =
        ["nan", "inf", "infinity", "null", "n/a"].contains(&digits.to_lowercase().as_str());
    let digit_count = text.bytes().filter(u8::is_ascii_digit).count();
    let starts_with_letter = text
        .trim_start_matches(|letter: char| !letter.is_alphanumeric())
        .starts_with(char::is_alphabetic);
    let is_worded = match starts_with_letter {
        true => words().any(is_word) || 2 * digit_count <= text.len(),
        false => text.contains(' ') && words().any(|word| is_word(word) && word.len() > 3),
    };
    // `n = 145` and `sqrt(145)` hold a number that must not be dropped.
    let after_name = text
        .trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_')
        .trim_start();
    let is_formula = after_name.starts_with(['=', '('])
        && after_name
            .trim_start_matches(['=', '(', ' ', '-'])
            .starts_with(|first: char| first.is_ascii_digit())
        && !after_name.contains(char::is_alphabetic);
    is_rule(&text) || (is_worded && !is_missing_value && !is_formula && !is_sheet_error(&text))
}

/// Three numbers with one separator, in the shape of a date.
fn is_date(text: &str) -> bool {
    let shape = |separator: char| {
        let parts: Option<Vec<&str>> =
            text.split(separator).map(|part| literal::is_decimal(part).then_some(part)).collect();
        let lens: Vec<usize> = parts.unwrap_or_default().iter().map(|part| part.len()).collect();
        matches!(lens[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4] | [2, 2, 2])
    };
    text.len() <= 10 && (shape('-') || shape('/'))
}

/// The value of a number or an expression, or why it has none.
#[inline]
pub fn read_number(text: &str, place: Place, syntax: Syntax) -> Result<Integer, String> {
    match literal::word(text) {
        Some(word) if syntax.radix == 10 && syntax.max_bits >= 64 => Ok(word.into()),
        _ => read_long(text, place, syntax),
    }
}

fn read_long(text: &str, place: Place, syntax: Syntax) -> Result<Integer, String> {
    if (syntax.radix == 10 && literal::is_decimal(text)) || (syntax.radix == 16 && is_hex(text)) {
        return literal::from_digits(text, syntax.radix, syntax).map(Integer::from);
    }
    let text = normalised(trim(text));
    if text.is_empty() || is_sheet_error(&text) {
        return Err("there is no number here".into());
    }
    if ["...", "…", "+++", ">>", "digits"]
        .iter()
        .any(|mark| text.contains(mark) && (*mark != ">>" || text.contains("<<")))
    {
        return Err("digits are missing: the number was shortened for display".into());
    }
    if let Some(digits) = openssl_modulus(&text) {
        return literal::from_digits(digits, 16, syntax).map(Integer::from);
    }
    if is_colon_hex(&text, false) {
        if text.ends_with(':') {
            return Err("digits are missing after the last colon".into());
        }
        return literal::from_digits(&text.replace(':', ""), 16, syntax).map(Integer::from);
    }
    let is_bracketed =
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(|inner| {
            inner.bytes().all(|byte| byte.is_ascii_digit() || b",.' ".contains(&byte))
        });
    if is_bracketed && matches!(place, Place::Cell | Place::QuotedCell) {
        return Err("brackets in a table may mean a negative number; write its sign".into());
    }
    if is_date(&text) {
        return Err(
            "this looks like a date; if it is arithmetic, put spaces around the operators".into()
        );
    }
    // In `5 -25`, the sign may belong to a second column.
    let has_signed_column = text
        .as_bytes()
        .windows(4)
        .any(|four| matches!(four, [b'0'..=b'9' | b' ', b' ', b'-' | b'+', b'0'..=b'9']));
    if place == Place::Line
        && (text.contains(['\t', ';', '|'])
            || has_signed_column
            || text.contains("\",")
            || text.contains(",\""))
    {
        return Err(literal::COLUMNS.into());
    }
    expression::evaluate(&text, place, syntax)
}
