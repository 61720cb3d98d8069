//! The leading `W` limbs of a positive number: a float of fixed size.
//!
//! For `W <= 12`, write ε for `2^(6 - 64W)`. Making one from limbs, cutting one to `W` limbs and
//! multiplying two each lose less than a relative ε, and never round up.

use super::linear::{self, funnel, trim};
use super::radix::Limbs;
use crate::word::float::log2;

/// `limbs * 2^(top_bit - 64W)`, with the top bit of the limbs set.
#[derive(Clone, Copy)]
pub(crate) struct Leading<const W: usize> {
    limbs: [u64; W],
    pub(crate) top_bit: i64,
}

/// A number with a sign, which may be zero.
#[derive(Clone, Copy)]
pub(crate) struct Signed<const W: usize> {
    pub(crate) is_negative: bool,
    pub(crate) size: Option<Leading<W>>,
}

/// Fills `out` with the low limbs of `limbs * 2^-position`, for a position of either sign.
#[inline(always)]
fn copy_from_bit(out: &mut [u64], limbs: &[u64], position: i64) {
    let limb = |index: i64| {
        usize::try_from(index).ok().and_then(|index| limbs.get(index)).map_or(0, |&limb| limb)
    };
    let (mut index, shift) = (position >> 6, position as u32 % 64);
    let mut low = limb(index);
    for out in out {
        index += 1;
        let high = limb(index);
        (*out, low) = (funnel(high, low, shift), high);
    }
}

impl<const W: usize> Leading<W> {
    /// The number is not zero.
    #[inline(always)]
    pub(crate) fn of(limbs: &[u64]) -> Self {
        const { assert!(W <= 12) };
        let (mut leading, top_bit) = ([0; W], linear::bit_len::<Limbs>(limbs) as i64);
        copy_from_bit(&mut leading, trim(limbs), top_bit - 64 * W as i64);
        Self { limbs: leading, top_bit }
    }

    /// A positive normal float, exactly.
    #[inline(always)]
    pub(crate) fn of_float(value: f64) -> Self {
        let limbs = [value.to_bits() << 11 | 1 << 63];
        Leading { limbs, top_bit: (value.to_bits() >> 52) as i64 - 1022 }.resized()
    }

    #[inline(always)]
    pub(crate) fn resized<const V: usize>(self) -> Leading<V> {
        let mut limbs = [0; V];
        for index in 1..=V.min(W) {
            limbs[V - index] = self.limbs[W - index];
        }
        Leading { limbs, top_bit: self.top_bit }
    }

    #[inline(always)]
    pub(crate) fn shifted(self, bits: i64) -> Self {
        Self { top_bit: self.top_bit + bits, ..self }
    }

    /// Fills `out` with the low limbs of the integer part.
    #[inline(always)]
    pub(crate) fn write(self, out: &mut [u64]) {
        copy_from_bit(out, &self.limbs, 64 * W as i64 - self.top_bit);
    }

    /// The number over `2^(top_bit - 1)`, which is from 1 to 2, within a relative `1.01 * 2^-53`.
    #[inline(always)]
    pub(crate) fn mantissa(self) -> f64 {
        (self.limbs[W - 1] >> 1) as i64 as f64 / (1u64 << 62) as f64
    }

    /// The base-2 logarithm, as `top_bit - 1` and a fraction that is within 2^-49.
    #[inline(always)]
    pub(crate) fn log2(self) -> (i64, f64) {
        let (whole, fraction) = log2(self.mantissa());
        (self.top_bit - 1, whole as f64 + fraction)
    }

    /// The columns that are left out and the cut limb lose less than `W + 1` units of a product that
    /// is at least `B^W / 4` of them.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn mul(self, other: Self) -> Self {
        // Row `i` has the columns from `W - 1` up. That column is `lowest`, and limb `j` is column `W + j`.
        let (mut limbs, mut lowest) = ([0u64; W], 0);
        for i in 0..W {
            let (factor, mut carry);
            factor = self.limbs[i];
            (lowest, carry) = factor.carrying_mul(other.limbs[W - 1 - i], lowest);
            for j in 0..i {
                (limbs[j], carry) =
                    factor.carrying_mul_add(other.limbs[W - i + j], limbs[j], carry);
            }
            limbs[i] = carry;
        }
        // The product of the two top limbs is whole, so at most one bit is missing at the top.
        let missing = (!limbs[W - 1] >> 63) as u32;
        for limb in &mut limbs {
            (*limb, lowest) = (*limb << missing | lowest >> 63 & u64::from(missing), *limb);
        }
        Self { limbs, top_bit: self.top_bit + other.top_bit - i64::from(missing) }
    }

    /// Loses less than a relative `(k - 1) ε`, for `k >= 1`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn pow(self, k: u32) -> Self {
        let mut power = self;
        for bit in (0..k.ilog2()).rev() {
            power = power.mul(power);
            if k >> bit & 1 == 1 {
                power = power.mul(self);
            }
        }
        power
    }

    /// The limbs of the number, cut to stand below `top_bit`.
    #[inline(always)]
    fn below(self, top_bit: i64) -> [u64; W] {
        let mut limbs = [0; W];
        copy_from_bit(&mut limbs, &self.limbs, top_bit - self.top_bit);
        limbs
    }

    /// `self - other`, within `ε / 4` of the larger, and then cut to `V` limbs.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn minus<const V: usize>(self, other: Self) -> Signed<V> {
        let top_bit = self.top_bit.max(other.top_bit);
        let (mut gap, other) = if self.top_bit == other.top_bit {
            (self.limbs, other.limbs)
        } else {
            (self.below(top_bit), other.below(top_bit))
        };
        let mut is_negative = false;
        for index in 0..W {
            (gap[index], is_negative) = gap[index].borrowing_sub(other[index], is_negative);
        }
        // The complement is one unit short of the size.
        let flip = u64::from(is_negative).wrapping_neg();
        let gap = gap.map(|limb| limb ^ flip);
        let size =
            (!trim(&gap).is_empty()).then(|| Leading::of(&gap).shifted(top_bit - 64 * W as i64));
        Signed { is_negative, size }
    }

    /// `self + change * factor`, for a product below half of `self`. The product loses ε of `V` limbs,
    /// and the sum is within `ε / 4`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn plus_product<const V: usize>(
        self,
        change: Signed<V>,
        factor: Leading<V>,
    ) -> Self {
        let Some(size) = change.size else { return self };
        let term = size.mul(factor).resized::<W>().below(self.top_bit);
        let (mut limbs, flip, mut carry) =
            (self.limbs, u64::from(change.is_negative).wrapping_neg(), change.is_negative);
        for index in 0..W {
            (limbs[index], carry) = limbs[index].carrying_add(term[index] ^ flip, carry);
        }
        if carry != change.is_negative {
            // The sum has passed a power of two.
            let mut limbs = Self { limbs, ..self }.below(self.top_bit + 1);
            limbs[W - 1] |= 1 << 63;
            Self { limbs, top_bit: self.top_bit + 1 }
        } else if limbs[W - 1] >> 63 == 0 {
            Self::of(&limbs).shifted(self.top_bit - 64 * W as i64)
        } else {
            Self { limbs, ..self }
        }
    }

    /// The reciprocal, within a relative 2^-51.
    #[inline(always)]
    pub(crate) fn rough_reciprocal(self) -> Self {
        Self::of_float(1.0 / self.mantissa()).shifted(1 - self.top_bit)
    }

    /// One step of Newton's method from `guess` toward the reciprocal. It takes a relative error of
    /// `e <= 2^-20` to less than `e² + 2ε`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn refine_reciprocal(self, guess: Self) -> Self {
        guess.plus_product(Self::of_float(1.0).minus(self.mul(guess)), guess)
    }

    /// Whether the number is so near `power` that they may be equal, where `power` is the `k`-th power
    /// of a number that was cut. Together they lose less than `2kε`, and this allows over `4kε`.
    #[inline]
    pub(crate) fn may_equal(self, power: Self, k: u32) -> bool {
        let allowed = self.top_bit + i64::from(k.ilog2()) + 9 - 64 * W as i64;
        self.minus::<1>(power).size.is_none_or(|gap| gap.top_bit <= allowed)
    }
}
