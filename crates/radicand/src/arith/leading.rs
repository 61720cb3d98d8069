//! The leading 128 bits of a positive number: a float that only ever rounds down.

use super::linear::{bit_len, trim};
use super::radix::Radix;
use crate::word::float::{exp2, log2};

const TWO_64: f64 = (1u128 << 64) as f64;

/// `mantissa * 2^(top_bit - 128)`, with the mantissa's top bit set.
#[derive(Clone, Copy)]
pub(crate) struct Leading {
    mantissa: u128,
    pub(crate) top_bit: i64,
}

/// Within 1 plus a relative 2^-52, for a value below 2^127. Signed conversions are single instructions.
#[inline]
fn to_float(value: u128) -> f64 {
    (value >> 64) as i64 as f64 * TWO_64 + ((value as u64 >> 1) as i64 as f64 * 2.0)
}

impl Leading {
    pub(crate) const ONE: Self = Self { mantissa: 1 << 127, top_bit: 1 };

    /// Within a factor `1 - 2^-127` of a number that is not zero.
    #[inline]
    pub(crate) fn of<R: Radix>(digits: &[u64]) -> Self {
        let digits = trim(digits);
        let top_bit = bit_len::<R>(digits) as i64;
        if let (64, &[.., low, middle, high]) = (R::BITS, digits) {
            let zeros = high.leading_zeros();
            let raised = |high: u64, low: u64| u128::from(high << zeros | low >> 1 >> (63 - zeros));
            return Self { mantissa: raised(high, middle) << 64 | raised(middle, low), top_bit };
        }
        let mut mantissa = 0;
        let mut free = 128 - (digits[digits.len() - 1].ilog2() as i32 + 1);
        for &digit in digits.iter().rev().take(R::digits_for(127) + 1) {
            let digit = u128::from(digit);
            mantissa |= if free >= 0 { digit << free } else { digit >> -free };
            free -= R::BITS as i32;
        }
        Self { mantissa, top_bit }
    }

    #[inline]
    pub(crate) fn of_u128(value: u128) -> Self {
        let zeros = value.leading_zeros();
        Self { mantissa: value << zeros, top_bit: i64::from(128 - zeros) }
    }

    /// A positive normal float, exactly.
    #[inline]
    fn of_float(value: f64) -> Self {
        let mantissa = u128::from(value.to_bits() << 11 | 1 << 63) << 64;
        Self { mantissa, top_bit: (value.to_bits() >> 52) as i64 - 1022 }
    }

    #[inline]
    pub(crate) fn shifted(self, bits: i64) -> Self {
        Self { top_bit: self.top_bit + bits, ..self }
    }

    /// The integer part, for a number of 1 to 128 bits.
    #[inline]
    pub(crate) fn floor(self) -> u128 {
        self.mantissa >> (128 - self.top_bit)
    }

    /// Fills `digits` with the low digits of the integer part.
    pub(crate) fn write<R: Radix>(self, digits: &mut [u64]) {
        digits.fill(0);
        let lowest = (self.top_bit - 128).max(0) / i64::from(R::BITS);
        for (index, digit) in digits.iter_mut().enumerate().skip(lowest as usize) {
            let offset = index as i64 * i64::from(R::BITS) - (self.top_bit - 128);
            let bits = match u32::try_from(offset) {
                Ok(offset) => self.mantissa.unbounded_shr(offset),
                Err(_) => self.mantissa << -offset,
            };
            *digit = bits as u64 & R::MASK;
        }
    }

    /// Within a factor `1 - 2^-124` of the product.
    #[inline]
    pub(crate) fn mul(self, other: Self) -> Self {
        let halves = |value: u128| (value >> 64, u128::from(value as u64));
        let ((a1, a0), (b1, b0)) = (halves(self.mantissa), halves(other.mantissa));
        let product = a1 * b1 + ((a1 * b0) >> 64) + ((a0 * b1) >> 64);
        let short = 1 - (product >> 127) as i64;
        let mantissa = product + (product & (-short as i128) as u128);
        Self { mantissa, top_bit: self.top_bit + other.top_bit - short }
    }

    /// Within a factor `1 - k * 2^-123` of the `k`-th power of the number, counting the error of
    /// [`Leading::of`]. `k >= 1`.
    #[inline]
    pub(crate) fn pow(self, k: u32) -> Self {
        (0..k.ilog2()).rev().fold(self, |power, bit| {
            let square = power.mul(power);
            if k >> bit & 1 == 1 { square.mul(self) } else { square }
        })
    }

    /// `self / other - 1`, within `2^-124` plus a relative `2^-50`. It may be ±1/2 where the truth
    /// is further from zero.
    #[inline]
    pub(crate) fn excess(self, other: Self) -> f64 {
        let gap = self.top_bit - other.top_bit;
        if gap.abs() > 1 {
            return 0.5 * gap.signum() as f64;
        }
        let (a, b) = (self.mantissa >> u32::from(gap < 0), other.mantissa >> u32::from(gap > 0));
        let sign = f64::from_bits(0.5f64.to_bits() | u64::from(a < b) << 63);
        to_float(a.abs_diff(b) >> 1) * (sign / to_float(b >> 2))
    }

    /// Whether the number is so near `power`, a result of `pow(k)`, that they may be equal.
    #[inline]
    pub(crate) fn may_equal(self, power: Self, k: u32) -> bool {
        (self.excess(power)).abs() <= f64::from(k) / (1u128 << 120) as f64
    }

    /// The number times `1 + change`, within `2^-124` plus `2^-61` of a change below 2^-10.
    #[inline]
    fn adjusted(self, change: f64) -> Self {
        let half = self.mantissa >> 1;
        // The change has 53 bits, so it is an integer times a power of two.
        let bits = change.to_bits();
        let scaled = (half >> 64) * u128::from(bits << 11 | 1 << 63);
        let step = scaled.unbounded_shr(1022 - (bits >> 52 & 0x7ff) as u32);
        let sum = core::hint::select_unpredictable(bits >> 63 == 1, half - step, half + step);
        Self::of_u128(sum).shifted(self.top_bit - 127)
    }

    /// The base-2 logarithm, as an integer and a fraction that is within 2^-49.
    #[inline]
    pub(crate) fn log2(self) -> (i64, f64) {
        let (whole, fraction) = log2((self.mantissa >> 65) as i64 as f64);
        (whole + self.top_bit - 63, fraction)
    }

    /// The `k`-th root of a number of at least 1, to a relative `2^-bits`, for `bits <= 120`.
    pub(crate) fn root(self, k: u32, bits: u32) -> Self {
        let (whole, fraction) = self.log2();
        let (quotient, rest) = (whole / i64::from(k), whole % i64::from(k));
        let reciprocal = 1.0 / f64::from(k);
        let mut root =
            Self::of_float(exp2((rest as f64 + fraction) * reciprocal)).shifted(quotient);
        // A step squares the error and multiplies it by k / 2; its floats keep 49 bits of it.
        let mut known_bits = 47;
        while known_bits < bits {
            root = root.adjusted(self.excess(root.pow(k)) * reciprocal);
            known_bits += (known_bits - k.ilog2() - 1).min(48);
        }
        root
    }

    /// The reciprocal, to a relative `2^-bits`, for `bits <= 120`.
    pub(crate) fn reciprocal(self, bits: u32) -> Self {
        let start = Self::of_float(1.0 / to_float(self.mantissa >> 1)).shifted(127 - self.top_bit);
        let steps = 1 + u32::from(bits > 98);
        (0..steps).fold(start, |guess, _| guess.adjusted(Self::ONE.excess(guess.mul(self))))
    }
}
