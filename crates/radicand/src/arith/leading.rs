//! The leading `W` limbs of a positive number: a float of fixed size.
//!
//! Write ε for [`epsilon`] of `W`. Making a float from limbs, truncating one to `W` limbs and multiplying two each lose less
//! than a relative ε, and never round up. A *unit* is that of the lowest limb. A float has at least `B^W / 2` units, so
//! one unit is at most `ε / 32` of it.

use super::linear::{self, funnel, limb_at, trim};
use super::unrolled::unrolled;
use crate::word::error_bounds::{HIGHER_ORDER, U, two_to};
use crate::word::float::log2;

/// `ε = 2^LOST_BITS / B^W`.
const LOST_BITS: i64 = 6;
const MAX_LIMBS: usize = 15;

// A product loses less than `W + 1` units of at least `B^W / 4`, as `mul` shows.
const _: () = assert!(4 * (MAX_LIMBS + 1) <= 1 << LOST_BITS);

pub(crate) const fn epsilon(limbs: usize) -> f64 {
    two_to(LOST_BITS - 64 * limbs as i64)
}

/// The relative error of [`Leading::rough_reciprocal`]: 2u from the mantissa, and u from the division.
pub(crate) const ROUGH_RECIPROCAL_ERROR: f64 = HIGHER_ORDER * 3.0 * U;

/// The relative error of [`Leading::refine_reciprocal`] on `limbs` limbs, from a guess on `guess_limbs` with this `error`.
///
/// 1. In exact arithmetic, the step takes `1 + η` times the reciprocal to `1 - η²` times it.
/// 2. The first product loses ε, its distance from 1 is a unit short, and the sum is within `ε / 4`. That is below 2ε.
/// 3. The change is about `error` times the reciprocal. It is truncated to the limbs of the guess, and multiplied on them.
pub(crate) const fn refined_error(error: f64, guess_limbs: usize, limbs: usize) -> f64 {
    assert!(error <= two_to(-20));
    error * error + 2.0 * epsilon(limbs) + 3.0 * error * epsilon(guess_limbs)
}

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

impl<const V: usize> Signed<V> {
    /// For `W` limbs that stand below `top_bit`, over as many zeros.
    #[inline(always)]
    fn of<const W: usize>(is_negative: bool, padded: [[u64; W]; 2], top_bit: i64) -> Self {
        let len = W + trim(&padded[1]).len();
        if len == W {
            return Self { is_negative, size: None };
        }
        let size = Leading::of(&padded.as_flattened()[..len]).shifted(top_bit - 128 * W as i64);
        Self { is_negative, size: Some(size) }
    }
}

/// The first `W` limbs of `limbs >> shift`, for more than `W` limbs and a shift below 64.
#[inline(always)]
fn funnelled<const W: usize>(limbs: &[u64], shift: u32) -> [u64; W] {
    let limbs = &limbs[..=W];
    core::array::from_fn(
        #[inline(always)]
        |index| funnel(limbs[index + 1], limbs[index], shift),
    )
}

impl<const W: usize> Leading<W> {
    /// The top limb is not zero.
    #[inline(always)]
    pub(crate) fn of(limbs: &[u64]) -> Self {
        const { assert!(W <= MAX_LIMBS) };
        let zeros = limbs[limbs.len() - 1].leading_zeros();
        let raised = |high: u64, low: u64| high << zeros | low >> 1 >> (63 - zeros);
        let top_bit = 64 * limbs.len() as i64 - i64::from(zeros);
        let mut leading = [0; W];
        if let Some(start) = limbs.len().checked_sub(W + 1) {
            for (limb, pair) in leading.iter_mut().zip(limbs[start..][..=W].windows(2)) {
                *limb = raised(pair[1], pair[0]);
            }
        } else {
            let below_top = |depth: usize| limb_at(limbs, limbs.len().wrapping_sub(depth));
            for index in 0..W {
                leading[index] = raised(below_top(W - index), below_top(W - index + 1));
            }
        }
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
        match self.top_bit - 64 * W as i64 {
            shift @ ..0 => linear::shift_right(out, &self.limbs, shift.unsigned_abs()),
            shift => linear::shift_left(out, &self.limbs, shift as u64),
        }
    }

    #[inline(always)]
    pub(crate) fn top_limb(self) -> u64 {
        self.limbs[W - 1]
    }

    /// The number over `2^(top_bit - 1)`, which is from 1 to 2, too small by less than a relative 2^-52.
    #[inline(always)]
    pub(crate) fn mantissa(self) -> f64 {
        f64::from_bits(self.limbs[W - 1] << 1 >> 12 | 1f64.to_bits())
    }

    /// The base-2 logarithm, as `top_bit - 1` and a fraction that is within `INPUT_LOG2_ERROR`.
    #[inline(always)]
    pub(crate) fn log2(self) -> (i64, f64) {
        (self.top_bit - 1, log2(self.mantissa()).1)
    }

    /// A short product, which is at least `B^W / 4` units of its column `W`.
    ///
    /// Each row leaves out its columns below `W - 1`, which are worth less than one of those units. Dropping column `W - 1`
    /// loses less than one more. So the product loses less than `W + 1` units.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn mul(self, other: Self) -> Self {
        // Row `i` has the columns from `W - 1` up. That column is `lowest`, and limb `j` is column `W + j`.
        let mut limbs = [0u64; W];
        let mut lowest = 0;
        (lowest, limbs[0]) = self.limbs[0].carrying_mul(other.limbs[W - 1], lowest);
        unrolled!(for i in [1 2 3 4 5 6 7 8 9 10 11 12 13 14] below W => {
            let mut carry;
            (lowest, carry) = self.limbs[i].carrying_mul(other.limbs[W - 1 - i], lowest);
            for j in 0..i {
                (limbs[j], carry) = self.limbs[i].carrying_mul_add(other.limbs[W - i + j], limbs[j], carry);
            }
            limbs[i] = carry;
        });
        // The product of the two top limbs is whole, so at most one bit at the top is zero.
        let shift = !limbs[W - 1] >> 63;
        for limb in &mut limbs {
            (*limb, lowest) = (
                core::hint::select_unpredictable(shift == 1, *limb << 1 | lowest >> 63, *limb),
                *limb,
            );
        }
        Self { limbs, top_bit: self.top_bit + other.top_bit - shift as i64 }
    }

    /// The power on `V >= W` limbs, which loses less than a relative `(k - 1) ε` of those, for `k >= 1`. A
    /// product adds the losses of its factors to its own, so that follows by induction.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn pow<const V: usize>(self, k: u32) -> Leading<V> {
        // The compiler leaves out the products of the limbs that it knows to be zero.
        let base = self.resized::<V>();
        let mut bit = k.ilog2();
        if bit == 0 {
            return base;
        }
        let mut power = base.mul(base);
        loop {
            bit -= 1;
            if k >> bit & 1 == 1 {
                power = base.mul(power);
            }
            if bit == 0 {
                return power;
            }
            power = power.mul(power);
        }
    }

    /// The limbs of the number, truncated to stand below `top_bit`.
    #[inline(always)]
    fn below(self, top_bit: i64) -> [u64; W] {
        let padded = [self.limbs, [0; W], [0; W]];
        let shift = (top_bit - self.top_bit).min(64 * W as i64) as usize;
        funnelled(&padded.as_flattened()[shift / 64..], shift as u32 % 64)
    }

    /// `self - other`, within `ε / 4` of the larger, and then truncated to `V` limbs. Aligning the smaller loses less
    /// than a unit, and the complement loses one.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn minus<const V: usize>(self, other: Self) -> Signed<V> {
        let top_bit = self.top_bit.max(other.top_bit);
        let (mut difference, other) = if self.top_bit == other.top_bit {
            (self.limbs, other.limbs)
        } else {
            (self.below(top_bit), other.below(top_bit))
        };
        let mut is_negative = false;
        for index in 0..W {
            (difference[index], is_negative) =
                difference[index].borrowing_sub(other[index], is_negative);
        }
        // The complement is one unit short of the size.
        let flip = u64::from(is_negative).wrapping_neg();
        Signed::of(is_negative, [[0; W], difference.map(|limb| limb ^ flip)], top_bit)
    }

    /// `self + change * factor`, for a product below half of `self`. The product loses ε of `V` limbs,
    /// and the sum is within `ε / 4` of `self`: a unit from aligning the product, and two from a shift after a carry.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn plus_product<const V: usize>(
        self,
        change: Signed<V>,
        factor: Leading<V>,
    ) -> Self {
        let Some(size) = change.size else { return self };
        let term = factor.mul(size).resized::<W>().below(self.top_bit);
        let mut limbs = self.limbs;
        let flip = u64::from(change.is_negative).wrapping_neg();
        let mut carry = change.is_negative;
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

    /// The reciprocal, within a relative [`ROUGH_RECIPROCAL_ERROR`].
    #[inline(always)]
    pub(crate) fn rough_reciprocal(self) -> Self {
        Self::of_float(1.0 / self.mantissa()).shifted(1 - self.top_bit)
    }

    /// One step of Newton's method from `guess` toward the reciprocal, within a relative [`refined_error`].
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn refine_reciprocal<const V: usize>(self, guess: Leading<V>) -> Self {
        // The product is within a factor of 2 of 1, so its distance from 1 is that of its limbs from 0.
        let product = guess.resized().mul(self);
        let is_negative = product.top_bit == 1;
        let flip = u64::from(is_negative).wrapping_sub(1);
        let mut padded = [[0; W], product.limbs.map(|limb| limb ^ flip)];
        padded[1][W - 1] &= u64::MAX >> 1;
        guess.resized::<W>().plus_product(Signed::of(is_negative, padded, product.top_bit), guess)
    }

    /// Whether the number may equal a `k`-th power, given that power as `Leading::of` and `pow` form it. If so, the true
    /// power is less than twice the true number.
    ///
    /// 1. The power is too small by less than `(2k - 1) ε`: `kε` from truncating the base, and the rest from its products.
    ///    The number is too small by less than ε, so the two losses do not add. The difference is within `ε / 4`. So if
    ///    the true values are equal, it is below `2kε` of the number.
    /// 2. The test passes every difference below `2^allowed`, which is more than `4kε * 2^top_bit`.
    /// 3. `2^allowed` is at most `16kε` of the number. As `kε < 2^-26`, a power that passes is below twice the number.
    #[inline]
    pub(crate) fn may_equal(self, power: Self, k: u32) -> bool {
        let allowed = self.top_bit + i64::from(k.ilog2() + 3) + LOST_BITS - 64 * W as i64;
        self.minus::<1>(power).size.is_none_or(|difference| difference.top_bit <= allowed)
    }
}
