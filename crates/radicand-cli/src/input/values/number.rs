//! The value of one number's text, and the forms that are refused whole.

use super::expression::{self, Terms};
use super::literal;
use super::spelling::normalised;
use crate::input::shapes::{
    is_colon_hex, is_date, is_decimal, is_hex, is_sheet_error, openssl_modulus, trim,
};
use crate::input::syntax::{Place, Syntax};

/// The value of a number or an expression, or why it has none.
#[inline]
pub(in crate::input) fn read(text: &str, place: Place, syntax: Syntax) -> Result<Terms, String> {
    match literal::word(text) {
        Some(word) if syntax.radix == 10 && syntax.max_bits >= 64 => Ok(word.into()),
        _ => read_long(text, place, syntax),
    }
}

/// The number in `5 566018 877141 (13 digits)`, as Alpertron prints it. The count shows that it is whole, and only one.
fn counted_digits(text: &str) -> Option<String> {
    let (groups, count) = text.strip_suffix(" digits)")?.rsplit_once('(')?;
    let number = groups.replace([' ', '\'', ','], "");
    let digits = number.strip_prefix('-').unwrap_or(&number);
    (is_decimal(digits) && count.parse() == Ok(digits.len())).then_some(number)
}

fn read_long(text: &str, place: Place, syntax: Syntax) -> Result<Terms, String> {
    if (syntax.radix == 10 && is_decimal(text)) || (syntax.radix == 16 && is_hex(text)) {
        return literal::from_digits(text, syntax.radix, syntax).map(Terms::from);
    }
    let text = normalised(trim(text));
    if text.is_empty() || is_sheet_error(&text) {
        return Err("there is no number here".into());
    }
    if let Some(digits) = counted_digits(&text) {
        return read_long(&digits, place, syntax);
    }
    if ["...", "…", "+++", ">>", "digits"]
        .iter()
        .any(|mark| text.contains(mark) && (*mark != ">>" || text.contains("<<")))
    {
        return Err("digits are missing: the number was shortened for display".into());
    }
    if let Some(digits) = openssl_modulus(&text) {
        return literal::from_digits(digits, 16, syntax).map(Terms::from);
    }
    if is_colon_hex(&text, false) {
        if text.ends_with(':') {
            return Err("digits are missing after the last colon".into());
        }
        return literal::from_digits(&text.replace(':', ""), 16, syntax).map(Terms::from);
    }
    let is_bracketed =
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(|inner| {
            inner.bytes().all(|byte| byte.is_ascii_digit() || b",.' ".contains(&byte))
        });
    if is_bracketed && matches!(place, Place::Cell | Place::QuotedCell) {
        return Err("brackets in a table may mean a negative number; write its sign".into());
    }
    if is_bracketed && text.contains(',') && !text.contains(",0") && !syntax.grouped {
        return Err(literal::COLUMNS.into());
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
