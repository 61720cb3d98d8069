//! Correctly rounded roots of integers and fractions, at any degree.
//!
//! ```
//! use radicand::digits::{Precision, Rounding, root};
//!
//! // A rate of 2% a year, by the second.
//! let rate = root(&102.into(), &100u8.into(), 31_536_000, Precision::Decimals(20), Rounding::Nearest);
//! assert_eq!(rate.unwrap().to_string(), "1.00000000062793719249");
//! ```
//!
//! The cost grows with the digits, and with the logarithm of the degree.

mod halves;

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::{self, Write};

use crate::arch::Kernel;
use crate::arith::linear::limb_at;
use crate::integer_roots::signs::has_real_root;
use crate::runtime::heap;
use crate::{Fraction, Integer, IntegerRoots, Natural};
use halves::{Halves, Root, Scale};

/// Which way a root goes that lies between two results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// Toward zero.
    Zero,
    /// Toward minus infinity.
    Down,
    /// Toward plus infinity.
    Up,
    /// To the nearer. A tie goes to the even digit.
    Nearest,
}

/// Which digits a result has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// So many decimal places. With none, the result is an integer.
    Decimals(u32),
    /// So many hexadecimal places.
    HexPlaces(u32),
    /// So many decimal digits, from the first that is not zero.
    Significant(u32),
}

/// A rounded root. It prints as `-1.260`, as `0x1.428a`, or with significant digits also as `1.41e-162`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rounded {
    /// The digits, without their point.
    pub digits: Integer,
    /// The value is `digits` times 10 to this power, or 16 to it for hexadecimal places.
    pub exponent: i64,
    /// Whether the value is the root itself.
    pub is_exact: bool,
    precision: Precision,
}

impl Rounding {
    /// The size of the result, and whether it is exact.
    fn apply(self, Halves { count, is_exact }: Halves, is_negative: bool) -> (Natural, bool) {
        let low_bits = limb_at(count.as_limbs(), 0) % 4;
        let is_whole = is_exact && low_bits.is_multiple_of(2);
        let goes_outward = match self {
            Self::Zero => false,
            Self::Down | Self::Up => !is_whole && is_negative == (self == Self::Down),
            Self::Nearest => low_bits == 3 || (low_bits == 1 && !is_exact),
        };
        let floor = Natural::scaled(count.as_limbs(), -1);
        (if goes_outward { floor.successor() } else { floor }, is_whole)
    }
}

/// The largest size of an exponent that [`scaled_root`] takes.
pub const MAX_TENS: u64 = 1 << 62;

/// The halves of the last of `count` significant digits, and the exponent of that digit.
fn significant(root: Root, count: u32, least: &Natural) -> (Halves, i64) {
    // The float is a guess. The loop ends only when the integers show that it is right.
    let log10 = root.log2() * core::f64::consts::LOG10_2;
    let mut exponent = libm::floor(log10) as i64 + 1 - i64::from(count);
    let range = Natural::shifted(least.as_limbs(), 1)..least.times(&20u8.into());
    loop {
        let halves = root.halves(Scale { twos: -exponent, fives: -exponent });
        if range.contains(&halves.count) {
            return (halves, exponent);
        }
        exponent += if halves.count < range.start { -1 } else { 1 };
    }
}

/// The real `k`-th root of `numerator / denominator`, correctly rounded. The terms may have a common factor.
///
/// `None` for degree 0, for a denominator of 0, for no significant digits, and for an even root of a negative number.
///
/// ```
/// use radicand::digits::{Precision, Rounding, root};
///
/// let show = |precision| root(&2.into(), &1u8.into(), 3, precision, Rounding::Up).unwrap().to_string();
/// assert_eq!([Precision::Significant(3), Precision::HexPlaces(4)].map(show), ["1.26", "0x1.428b"]);
/// ```
#[must_use]
pub fn root(
    numerator: &Integer,
    denominator: &Natural,
    k: u32,
    precision: Precision,
    rounding: Rounding,
) -> Option<Rounded> {
    scaled_root(numerator, denominator, 0, k, precision, rounding)
}

/// [`root`] of `numerator / denominator * 10^tens`. The cost follows the digits of the terms and of the result, and
/// not the exponent. The result must fit in memory. It is also `None` if `tens` is over [`MAX_TENS`] in size.
///
/// ```
/// use radicand::digits::{Precision, Rounding, scaled_root};
///
/// let root = scaled_root(&1.into(), &1u8.into(), 999_999_999, 2, Precision::Significant(4), Rounding::Zero);
/// assert_eq!(root.unwrap().to_string(), "3.162e499999999");
/// ```
#[must_use]
pub fn scaled_root(
    numerator: &Integer,
    denominator: &Natural,
    tens: i64,
    k: u32,
    precision: Precision,
    rounding: Rounding,
) -> Option<Rounded> {
    let is_negative = numerator.is_negative();
    if !has_real_root(is_negative, k)
        || denominator.bit_len() == 0
        || tens.unsigned_abs() > MAX_TENS
    {
        return None;
    }
    let mut exponent = -i64::from(match precision {
        Precision::Decimals(places) | Precision::HexPlaces(places) => places,
        Precision::Significant(count) => count.checked_sub(1)?,
    });
    // The root is `10^shift` times that of a number whose exponent is at most half the degree in size.
    let shift = (tens + i64::from(k / 2)).div_euclid(k.into());
    let mut tens = tens - shift * i64::from(k);
    let mut terms = [numerator.magnitude(), denominator].map(Cow::Borrowed);
    if tens != 0 && tens.unsigned_abs() <= terms[0].bit_len() + terms[1].bit_len() {
        let term = &mut terms[usize::from(tens < 0)];
        *term = Cow::Owned(term.times(&Natural::from(10u8).pow(tens.unsigned_abs() as u32)));
        tens = 0;
    }
    let root = Root { kernel: Kernel::active(), a: &terms[0], b: &terms[1], tens, k };
    let rounded = |twos, fives| {
        rounding.apply(root.halves(Scale { twos: twos + shift, fives: fives + shift }), is_negative)
    };
    let (size, is_exact) = match precision {
        _ if root.a.bit_len() == 0 => (Natural::ZERO, true),
        Precision::Decimals(_) => rounded(-exponent, -exponent),
        Precision::HexPlaces(_) => rounded(-4 * exponent, 0),
        Precision::Significant(count) => {
            let least = Natural::from(10u8).pow(count - 1);
            let halves;
            (halves, exponent) = significant(root, count, &least);
            let (size, is_exact) = rounding.apply(halves, is_negative);
            // 9.99 may round to 10.0.
            let has_carried = size == least.times(&10u8.into());
            exponent += shift + i64::from(has_carried);
            (if has_carried { least } else { size }, is_exact)
        }
    };
    Some(Rounded { digits: Integer::new(is_negative, size), exponent, is_exact, precision })
}

/// The root rounded to an integer, and `n` less its power. That power must fit in memory. `None` for degree 0, and
/// for an even root of a negative number.
///
/// ```
/// use radicand::digits::{Rounding, root_rem};
///
/// assert_eq!(root_rem(&157.into(), 2, Rounding::Nearest), Some((13.into(), (-12).into())));
/// ```
#[must_use]
pub fn root_rem(n: &Integer, k: u32, rounding: Rounding) -> Option<(Integer, Integer)> {
    let root = match rounding {
        Rounding::Zero => return n.root_rem(k),
        Rounding::Down => n.floor_root(k)?,
        Rounding::Up => n.ceil_root(k)?,
        Rounding::Nearest => n.nearest_root(k)?,
    };
    let remainder = n.minus(&root.pow(k));
    Some((root, remainder))
}

/// The real `k`-th root to exactly `decimals` places, cut toward zero. A result of zero has no sign.
/// `None` for degree 0, and for an even root of a negative number.
///
/// The degree comes before the places here. Python's `root_digits(n, digits, k)` has them in the other order.
///
/// ```
/// let two = radicand::Integer::from(2);
/// assert_eq!(radicand::root_digits(&two.into(), 2, 10).unwrap(), "1.4142135623");
/// ```
#[must_use]
pub fn root_digits(n: &Fraction, k: u32, decimals: u32) -> Option<String> {
    root(n.numerator(), n.denominator(), k, Precision::Decimals(decimals), Rounding::Zero)
        .map(|rounded| rounded.text())
}

impl Rounded {
    /// The text that `to_string` gives. Inside [`memory::guarded`](crate::memory::guarded), it can be given up.
    #[must_use]
    pub fn text(&self) -> String {
        /// With more zeros than this after the point, significant digits get an exponent.
        const MOST_ZEROS: i64 = 5;
        /// The sign, the prefix, the point and an exponent.
        const MARKS: usize = 32;
        let magnitude = self.digits.magnitude();
        let is_hex = matches!(self.precision, Precision::HexPlaces(_));
        let is_significant = matches!(self.precision, Precision::Significant(_));
        // A digit is worth more than three bits.
        let mut digits = heap::text_with_capacity((magnitude.bit_len() / 3) as usize + 1);
        if is_hex { write!(digits, "{magnitude:x}") } else { write!(digits, "{magnitude}") }
            .expect("a string takes every write");
        let whole_digits = digits.len() as i64 + self.exponent;
        let has_exponent = is_significant
            && magnitude.bit_len() > 0
            && (self.exponent > 0 || whole_digits < -MOST_ZEROS);
        let point = if has_exponent { 1 } else { whole_digits };
        let (whole, fraction) = digits.split_at(point.max(0) as usize);
        let zeros = (-point).max(0) as usize;

        let mut text = heap::text_with_capacity(digits.len() + zeros + MARKS);
        text += if self.digits.is_negative() { "-" } else { "" };
        text += if is_hex { "0x" } else { "" };
        text += if whole.is_empty() { "0" } else { whole };
        text += if fraction.is_empty() { "" } else { "." };
        text.extend(core::iter::repeat_n('0', zeros));
        text += fraction;
        if has_exponent {
            write!(text, "e{}", whole_digits - 1).expect("a string takes every write");
        }
        text
    }
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

#[cfg(test)]
mod tests;
