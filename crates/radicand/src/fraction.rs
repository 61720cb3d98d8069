//! Fractions, and the digits of a root.

use alloc::string::String;
use core::fmt::{self, Write};

use dashu_int::ops::Gcd;

use crate::arch::heap;
use crate::number::foreign::{require_for_division, to_natural, to_ubig};
use crate::{Integer, IntegerRoots, Natural};

/// A rational number in lowest terms. It is a power if both of its terms are.
///
/// ```
/// # use radicand::Fraction;
/// let fraction = Fraction::new(8.into(), 18u8.into()).unwrap();
/// assert_eq!(fraction.exact_root(2).unwrap().to_string(), "2/3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: Integer,
    denominator: Natural,
}

fn is_one(n: &Natural) -> bool {
    n.as_limbs() == [1]
}

impl Fraction {
    /// `None` if the denominator is zero. Two long terms take quadratic time to reduce.
    #[must_use]
    pub fn new(numerator: Integer, denominator: Natural) -> Option<Self> {
        if denominator.bit_len() <= 1 {
            return is_one(&denominator).then(|| numerator.into());
        }
        require_for_division(numerator.magnitude().bit_len().max(denominator.bit_len()));
        let above = to_ubig(numerator.magnitude());
        let below = to_ubig(&denominator);
        let common = (&above).gcd(&below);
        let numerator = Integer::new(numerator.is_negative(), to_natural(&(above / &common)));
        Some(Self { numerator, denominator: to_natural(&(below / common)) })
    }

    /// It has the sign.
    #[must_use]
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// It is 1 for an integer.
    #[must_use]
    pub fn denominator(&self) -> &Natural {
        &self.denominator
    }

    /// The `k`-th root, if it is rational. For an even `k` it is not negative.
    #[must_use]
    pub fn exact_root(&self, k: u32) -> Option<Self> {
        Some(Self {
            numerator: self.numerator.exact_root(k)?,
            denominator: self.denominator.exact_root(k)?,
        })
    }

    /// The base and the largest exponent, by the rules of [`IntegerRoots::perfect_power`].
    ///
    /// ```
    /// # use radicand::Fraction;
    /// let (base, exponent) = Fraction::new(64.into(), 729u16.into()).unwrap().perfect_power().unwrap();
    /// assert_eq!((base.to_string(), exponent), ("2/3".into(), 6));
    /// ```
    #[must_use]
    pub fn perfect_power(&self) -> Option<(Self, u32)> {
        if is_one(&self.denominator) {
            return self.numerator.perfect_power().map(|(base, exponent)| (base.into(), exponent));
        }
        // With the sign on the denominator too, its exponent is odd where it must be.
        let signed = Integer::new(self.numerator.is_negative(), self.denominator.clone());
        let (below, times_below) = signed.perfect_power()?;
        let (above, times_above) = match is_one(self.numerator.magnitude()) {
            true => (self.numerator.clone(), times_below),
            false => self.numerator.perfect_power()?,
        };
        let mut exponent = times_above;
        let mut rest = times_below;
        while rest > 0 {
            (exponent, rest) = (rest, exponent % rest);
        }
        (exponent > 1).then(|| {
            let numerator =
                Integer::new(above.is_negative(), above.magnitude().pow(times_above / exponent));
            (
                Self { numerator, denominator: below.magnitude().pow(times_below / exponent) },
                exponent,
            )
        })
    }
}

impl From<Integer> for Fraction {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: 1u8.into() }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.numerator)?;
        if is_one(&self.denominator) { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}

/// The real `k`-th root to exactly `decimals` places, cut toward zero. A result of zero has no sign.
/// `None` for degree 0, and for an even root of a negative number.
///
/// It takes the root of a number of `k * decimals` more digits, which must fit in memory.
///
/// ```
/// let two = radicand::Integer::from(2);
/// assert_eq!(radicand::root_digits(&two.into(), 2, 10).unwrap(), "1.4142135623");
/// ```
#[must_use]
pub fn root_digits(n: &Fraction, k: u32, decimals: u32) -> Option<String> {
    let is_negative = n.numerator.is_negative();
    if k == 0 || (is_negative && k.is_multiple_of(2)) {
        return None;
    }
    let five = Natural::from(5u8);
    let fives = k
        .checked_mul(decimals)
        .map_or_else(|| five.pow(decimals).pow(k), |places| five.pow(places));
    let scaled = Natural::shifted(
        fives.times(n.numerator.magnitude()).as_limbs(),
        u64::from(k) * u64::from(decimals),
    );
    drop(fives);
    // An integer's power is at most the quotient exactly if it is at most the quotient's floor.
    let whole = if is_one(&n.denominator) {
        scaled
    } else {
        require_for_division(scaled.bit_len().max(n.denominator.bit_len()));
        to_natural(&(to_ubig(&scaled) / to_ubig(&n.denominator)))
    };
    let root = whole.floor_root(k)?;
    let decimals = decimals as usize;
    // A digit is worth more than three bits. The rest is room for one more, the point and the sign.
    let mut text = heap::text_with_capacity((root.bit_len() / 3) as usize + 3);
    write!(text, "{root}").ok()?;
    if text.len() <= decimals {
        let mut padded = heap::text_with_capacity(decimals + 3);
        padded.extend(core::iter::repeat_n('0', decimals + 1 - text.len()));
        text = padded + &text;
    }
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    if is_negative && root.bit_len() > 0 {
        text.insert(0, '-');
    }
    Some(text)
}
