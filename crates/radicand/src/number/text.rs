//! [`Natural`] and [`Integer`] as text.

use core::fmt::{self, Write};
use core::str::FromStr;

use super::integer::Integer;
use super::natural::Natural;
use crate::arch::Kernel;
use crate::arith::{decimal, linear};
use crate::runtime::{ascii, heap};

/// Text that is not a decimal integer: an optional sign, then one or more ASCII digits.
///
/// ```
/// let error = "12x".parse::<radicand::Natural>().unwrap_err();
/// assert_eq!(error.to_string(), "'x' is not a decimal digit");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Option<char>);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(found) => write!(f, "{found:?} is not a decimal digit"),
            None => f.write_str("there are no digits"),
        }
    }
}

impl core::error::Error for ParseError {}

fn parse_digits(digits: &str) -> Result<Natural, ParseError> {
    // Without an early exit, the check runs in vector code.
    if digits.is_empty() || !digits.bytes().fold(true, |all, byte| all & byte.is_ascii_digit()) {
        return Err(ParseError(digits.chars().find(|found| !found.is_ascii_digit())));
    }
    Ok(match digits.trim_start_matches('0').as_bytes() {
        [] => Natural::ZERO,
        digits => Natural::build(decimal::limbs_for(digits.len()), |limbs| {
            decimal::read(Kernel::active, limbs, digits);
        }),
    })
}

/// The value of digits of a radix that is a power of two. Each holds `bits` bits.
fn from_bit_digits(digits: &[u8], bits: usize) -> Natural {
    let value = |digit: u8| u64::from((digit & 15) + 9 * (digit >> 6));
    Natural::build((digits.len() * bits).div_ceil(64) + 1, |limbs| {
        if bits == 4 {
            let eight = |group: &[u8; 8]| {
                let letters = u64::from_be_bytes(*group);
                let nibbles =
                    (letters & 0x0f0f_0f0f_0f0f_0f0f) + 9 * (letters >> 6 & 0x0101_0101_0101_0101);
                let bytes = (nibbles | nibbles >> 4) & 0x00ff_00ff_00ff_00ff;
                let halves = (bytes | bytes >> 8) & 0x0000_ffff_0000_ffff;
                (halves | halves >> 16) & 0xffff_ffff
            };
            for (limb, digits) in limbs.iter_mut().zip(digits.rchunks(16)) {
                let (head, groups) = digits.as_rchunks();
                let start = head.iter().fold(0, |sum, &digit| sum << 4 | value(digit));
                *limb = groups.iter().fold(start, |sum, group| sum << 32 | eight(group));
            }
        } else {
            for (index, &digit) in digits.iter().rev().enumerate() {
                let limb = index * bits / 64;
                let placed = u128::from(value(digit)) << (index * bits % 64);
                limbs[limb] |= placed as u64;
                limbs[limb + 1] |= (placed >> 64) as u64;
            }
        }
    })
}

impl Natural {
    /// The value of one or more digits of radix 2, 8, 10 or 16. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn from_digits(digits: &[u8], radix: u32) -> Option<Self> {
        let all =
            |is_digit: fn(u8) -> bool| digits.iter().fold(true, |all, &it| all & is_digit(it));
        let is_valid = match radix {
            2 => all(|it| matches!(it, b'0' | b'1')),
            8 => all(|it| matches!(it, b'0'..=b'7')),
            16 => all(|it| it.is_ascii_hexdigit()),
            _ => return parse_digits(ascii::as_text(digits)?).ok(),
        };
        (is_valid && !digits.is_empty()).then(|| from_bit_digits(digits, radix.ilog2() as usize))
    }
}

impl FromStr for Natural {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse_digits(text.strip_prefix('+').unwrap_or(text))
    }
}

impl FromStr for Integer {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.strip_prefix('-') {
            Some(digits) => Ok(Self::new(true, parse_digits(digits)?)),
            None => text.parse::<Natural>().map(Self::from),
        }
    }
}

fn write_decimal(f: &mut fmt::Formatter<'_>, negative: bool, limbs: &[u64]) -> fmt::Result {
    if limbs.len() <= 2 {
        let size = linear::low_u128(limbs);
        if !negative {
            return fmt::Display::fmt(&size, f);
        } else if let Some(value) = 0i128.checked_sub_unsigned(size) {
            return fmt::Display::fmt(&value, f);
        }
    }
    // What is left has more than eight digits.
    decimal::with_digits(Kernel::active(), limbs, |digits| {
        // Eight at a time, as they were stored.
        let zeros_in = |eight: &[u8; 8]| {
            (u64::from_le_bytes(*eight) & 0x0f0f_0f0f_0f0f_0f0f).trailing_zeros() as usize / 8
        };
        let mut zeros = 0;
        while let Some(count) = digits[zeros..].first_chunk().map(zeros_in) {
            zeros += count;
            if count < 8 {
                break;
            }
        }
        let digits = ascii::as_text(&digits[zeros..]).ok_or(fmt::Error)?;
        if negative || f.width().is_some() || f.sign_plus() {
            f.pad_integral(!negative, "", digits)
        } else {
            f.write_str(digits)
        }
    })
}

fn write_hex(f: &mut fmt::Formatter<'_>, negative: bool, limbs: &[u64]) -> fmt::Result {
    let (top, rest) = limbs.split_last().unwrap_or((&0, &[]));
    let mut digits = heap::text_with_capacity(16 * limbs.len());
    write!(digits, "{top:x}")?;
    rest.iter().rev().try_for_each(|limb| write!(digits, "{limb:016x}"))?;
    f.pad_integral(!negative, "0x", &digits)
}

macro_rules! formats {
    ($($format:ident by $write:ident),*) => {$(
        impl fmt::$format for Natural {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                $write(f, false, self.as_limbs())
            }
        }

        impl fmt::$format for Integer {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                $write(f, self.is_negative(), self.magnitude().as_limbs())
            }
        }
    )*};
}

formats!(Display by write_decimal, Debug by write_decimal, LowerHex by write_hex);
