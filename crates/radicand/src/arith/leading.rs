//! The leading `W` limbs of a positive number: a float of fixed size.
//!
//! For `W <= 15`, write ε for `2^(6 - 64W)`. Making one from limbs, cutting one to `W` limbs and
//! multiplying two each lose less than a relative ε, and never round up.

use super::linear::{self, funnel, limb_at, trim};
use super::unrolled::unrolled;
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
        const { assert!(W <= 15) };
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

    /// The base-2 logarithm, as `top_bit - 1` and a fraction that is within 2^-49.
    #[inline(always)]
    pub(crate) fn log2(self) -> (i64, f64) {
        (self.top_bit - 1, log2(self.mantissa()).1)
    }

    /// The columns that are left out and the cut limb lose less than `W + 1` units of a product that
    /// is at least `B^W / 4` of them.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn mul(self, other: Self) -> Self {
        // Row `i` has the columns from `W - 1` up. That column is `lowest`, and limb `j` is column `W + j`.
        let (mut limbs, mut lowest) = ([0u64; W], 0);
        (lowest, limbs[0]) = self.limbs[0].carrying_mul(other.limbs[W - 1], lowest);
        unrolled!(for i in [1 2 3 4 5 6 7 8 9 10 11 12 13 14] below W => {
            let mut carry;
            (lowest, carry) = self.limbs[i].carrying_mul(other.limbs[W - 1 - i], lowest);
            for j in 0..i {
                (limbs[j], carry) = self.limbs[i].carrying_mul_add(other.limbs[W - i + j], limbs[j], carry);
            }
            limbs[i] = carry;
        });
        // The product of the two top limbs is whole, so at most one bit is missing at the top.
        let missing = !limbs[W - 1] >> 63;
        for limb in &mut limbs {
            (*limb, lowest) = (
                core::hint::select_unpredictable(missing == 1, *limb << 1 | lowest >> 63, *limb),
                *limb,
            );
        }
        Self { limbs, top_bit: self.top_bit + other.top_bit - missing as i64 }
    }

    /// The power on `V >= W` limbs, which loses less than a relative `(k - 1) ε` of those, for `k >= 1`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn pow<const V: usize>(self, k: u32) -> Leading<V> {
        // The compiler leaves out the products of the limbs that it knows to be zero.
        let (base, mut bit) = (self.resized::<V>(), k.ilog2());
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

    /// The limbs of the number, cut to stand below `top_bit`.
    #[inline(always)]
    fn below(self, top_bit: i64) -> [u64; W] {
        let (padded, shift) =
            ([self.limbs, [0; W], [0; W]], (top_bit - self.top_bit).min(64 * W as i64) as usize);
        funnelled(&padded.as_flattened()[shift / 64..], shift as u32 % 64)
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
        Signed::of(is_negative, [[0; W], gap.map(|limb| limb ^ flip)], top_bit)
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
        let term = factor.mul(size).resized::<W>().below(self.top_bit);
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
    /// `e <= 2^-20` to less than `e² + 2ε`, and `3e` times the ε of `V` limbs.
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

    /// Whether the number is so near `power` that they may be equal, where `power` is the `k`-th power
    /// of a number that was cut. Together they lose less than `2kε`, and this allows over `4kε`.
    #[inline]
    pub(crate) fn may_equal(self, power: Self, k: u32) -> bool {
        let allowed = self.top_bit + i64::from(k.ilog2()) + 9 - 64 * W as i64;
        self.minus::<1>(power).size.is_none_or(|gap| gap.top_bit <= allowed)
    }
}
