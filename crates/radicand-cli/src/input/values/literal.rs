//! A single number: its radix, its groups, and its point and exponent.

use radicand::Natural;

use super::spelling::without_suffix;
use crate::input::shapes::{is_decimal, is_hex, is_in_threes};
use crate::input::syntax::{Place, Syntax};

/// The ends of the refusals that name `--grouped`. One is left off where that option would not help.
pub(in crate::input) const TRY_GROUPED: [&str; 3] = [
    " Use --grouped if it separates thousands",
    "; use --grouped if this is one number",
    " Use --grouped if the point separates thousands",
];
/// `advice` adds the options that settle it.
pub(in crate::input) const COLUMNS: &str = "several numbers, or one?";
const HEX_FLOAT: &str = "hexadecimal floats are not read";
pub(in crate::input) const BARE_HEX: &str =
    "this looks like hexadecimal; use --radix 16, or write 0x in front";
const NOT_AN_INTEGER: &str = "this is not an integer";

/// Digits and a power of ten to multiply them by.
pub(super) struct Literal {
    pub(super) digits: Natural,
    /// Negative only for a rational number.
    pub(super) exponent: i64,
}

/// The value of decimal digits that fit a word.
#[inline]
pub(super) fn word(text: &str) -> Option<u64> {
    if text.len() > 20 || !is_decimal(text) {
        return None;
    }
    let eight = |digits: u64| {
        let ones = digits & 0x0f0f_0f0f_0f0f_0f0f;
        let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let quads = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        (quads & 0xffff) * 10_000 + (quads >> 32)
    };
    let Some(first) = text.as_bytes().first_chunk() else { return text.parse().ok() };
    let (head, groups) = text.as_bytes().as_rchunks();
    let start = eight(u64::from_le_bytes(*first).unbounded_shl(64 - 8 * head.len() as u32));
    groups.iter().try_fold(start, |value, group| {
        value.checked_mul(100_000_000)?.checked_add(eight(u64::from_le_bytes(*group)))
    })
}

/// The value of plain digits. A number over the limit is refused from its length alone.
pub(super) fn from_digits(digits: &str, radix: u32, syntax: Syntax) -> Result<Natural, String> {
    let is_valid = match radix {
        10 => is_decimal(digits),
        16 => is_hex(digits),
        _ => !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)),
    };
    if !is_valid {
        return Err(match digits.chars().find(|digit| !digit.is_digit(radix)) {
            Some(_) if radix == 10 && is_hex(digits) => BARE_HEX.into(),
            Some(_) if radix == 10 && !digits.contains(|digit: char| digit.is_ascii_digit()) => {
                "this is not a number".into()
            }
            Some('p' | 'P') if radix == 16 => HEX_FLOAT.into(),
            Some(found) => format!("{found:?} is not a digit in radix {radix}"),
            None => "digits are missing".into(),
        });
    }
    let digits =
        &digits[digits.bytes().take(digits.len() - 1).take_while(|&digit| digit == b'0').count()..];
    if (digits.len() - 1) as f64 * f64::from(radix).log2() > syntax.max_bits as f64 {
        return Err(syntax.too_long());
    }
    let value = Natural::from_digits(digits.as_bytes(), radix).expect("the digits are valid");
    if value.bit_len() > syntax.max_bits { Err(syntax.too_long()) } else { Ok(value) }
}

/// The digits without their separator, if that is what it must be.
fn ungrouped(digits: &str, radix: u32, place: Place, syntax: Syntax) -> Result<String, String> {
    let mut found = digits.chars().filter(|letter| "_', .".contains(*letter));
    let Some(separator) = found.next() else { return Ok(digits.into()) };
    let is_lone = found.clone().next().is_none();
    let may_be_columns = digits.contains([',', ' ']) && place == Place::Line && !syntax.grouped;
    if may_be_columns {
        return Err(COLUMNS.into());
    }
    if found.any(|other| other != separator)
        || digits.split(separator).any(str::is_empty) && separator != ' '
    {
        return Err(format!("{separator:?} stands where no group separator can"));
    }
    let is_regular = radix == 10 && is_in_threes(digits, separator);
    match separator {
        '_' => {}
        '.' if radix == 16 => return Err(HEX_FLOAT.into()),
        '.' if radix != 10 => return Err("a point is read only in a decimal number".into()),
        ' ' | '\'' if syntax.grouped => {}
        '\'' if radix != 10 => {}
        ',' if is_regular && is_lone && place == Place::Cell && !syntax.grouped => {
            return Err(format!(
                "a decimal comma, or a thousands separator? Give --decimal-comma for the first.{}",
                TRY_GROUPED[0]
            ));
        }
        _ if is_regular => {}
        ',' if is_lone => {
            return Err(format!("{NOT_AN_INTEGER}, or its comma does not separate thousands"));
        }
        ' ' | '\'' => {
            return Err(format!("the groups are not of three digits{}", TRY_GROUPED[1]));
        }
        _ => return Err("the groups are not of three digits".into()),
    }
    Ok(digits.replace(separator, ""))
}

/// Cuts off the digits after a decimal point, or after a comma that can only be a decimal one.
fn split_fraction(
    mantissa: &str,
    has_exponent: bool,
    place: Place,
    syntax: Syntax,
) -> Result<(&str, &str), String> {
    let lone = |mark: char| {
        mantissa.split_once(mark).filter(|(_, fraction)| !fraction.contains([mark, '.', ',']))
    };
    let is_continental = mantissa.contains(',') || is_in_threes(mantissa, '.');
    if let Place::Marked(mark) =
        if syntax.decimal_comma && is_continental { Place::Marked(',') } else { place }
    {
        return Ok(lone(mark).unwrap_or((mantissa, "")));
    } else if let Some((whole, fraction)) = lone('.') {
        if has_exponent
            || (syntax.rational && !syntax.grouped)
            || !is_decimal(whole)
            || !is_decimal(fraction)
            || !is_in_threes(mantissa, '.')
        {
            return Ok((whole, fraction));
        }
        if !syntax.grouped {
            let readings = format!("is this {whole} and a fraction, or {whole}{fraction}?");
            return Err(format!("{readings}{}", TRY_GROUPED[2]));
        }
    } else if let Some((whole, fraction)) = lone(',') {
        let is_cell = matches!(place, Place::Cell | Place::QuotedCell);
        if (is_cell && !is_in_threes(mantissa, ','))
            || (whole.contains('.') && place != Place::Line)
        {
            return Ok((whole, fraction));
        }
    }
    Ok((mantissa, ""))
}

fn decimal(text: &str, place: Place, syntax: Syntax) -> Result<Literal, String> {
    let is_exponent = |(_, exponent): &(&str, &str)| {
        is_decimal(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
    };
    let parts = text
        .split_once(['e', 'E'])
        .filter(is_exponent)
        .filter(|(mantissa, _)| mantissa.contains(|digit: char| digit.is_ascii_digit()));
    if text.contains(char::is_alphabetic)
        && parts.is_none_or(|(mantissa, _)| mantissa.contains(char::is_alphabetic))
    {
        return Err(from_digits(&text.replace([' ', '_'], ""), 10, syntax)
            .err()
            .unwrap_or_default());
    }
    let (mantissa, exponent) = parts.unwrap_or((text, "0"));
    let exponent = exponent.parse::<i64>().unwrap_or(if exponent.starts_with('-') {
        i64::MIN
    } else {
        i64::MAX
    });
    let (whole, fraction) = split_fraction(mantissa, parts.is_some(), place, syntax)?;
    if place == Place::Line && fraction.contains(' ') {
        return Err(COLUMNS.into());
    }
    let mut digits = ungrouped(whole, 10, place, syntax)? + fraction;
    let exponent = exponent.saturating_sub(fraction.len() as i64);
    if exponent > 0 && !fraction.is_empty() && !syntax.rational {
        return Err("digits are missing: this float shows only the leading ones. Write them all, or write it with no point if the rest are zeros".into());
    }
    if syntax.rational {
        return Ok(Literal { digits: from_digits(&digits, 10, syntax)?, exponent });
    }
    if exponent < 0 && is_decimal(&digits) {
        let kept = digits
            .len()
            .saturating_sub(usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX));
        if digits.bytes().skip(kept).any(|digit| digit != b'0') {
            return Err(NOT_AN_INTEGER.into());
        }
        digits.truncate(kept.max(1));
    }
    Ok(Literal { digits: from_digits(&digits, 10, syntax)?, exponent: exponent.max(0) })
}

/// The radix of a literal, and its digits after any prefix. In radix 16, `0b` is two digits.
pub(super) fn radix_of(text: &str, syntax: Syntax) -> (u32, &str) {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] if syntax.radix != 16 => (2, &text[2..]),
        _ => (syntax.radix, text),
    }
}

pub(super) fn read(text: &str, place: Place, syntax: Syntax) -> Result<Literal, String> {
    let text = without_suffix(text);
    let digits = match radix_of(text, syntax) {
        (10, digits) if is_decimal(digits) => from_digits(digits, 10, syntax),
        (10, _) => return decimal(text, place, syntax),
        (2, digits)
            if syntax.radix == 10 && is_hex(text) && digits.contains(|digit| digit > '1') =>
        {
            Err(BARE_HEX.into())
        }
        (radix, digits) => from_digits(
            &ungrouped(digits.strip_prefix('_').unwrap_or(digits), radix, place, syntax)?,
            radix,
            syntax,
        ),
    };
    Ok(Literal { digits: digits?, exponent: 0 })
}
