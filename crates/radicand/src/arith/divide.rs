//! Division: by one or two limbs, by a long divisor that is used many times, and from the low end.

use super::linear::{self, compare, copy_padded, trim};
use super::newton::{self, Estimate};
use super::product::{Factors, Multiply, Transformed};
use super::radix::Limbs;
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::word::two_adic;

/// A divisor of 128 bits with its reciprocal, for the division of Möller and Granlund.
#[derive(Clone, Copy)]
pub(super) struct TwoLimbs {
    divisor: u128,
    /// `floor((B³ - 1) / divisor) - B`.
    reciprocal: u64,
}

impl TwoLimbs {
    /// The top bit of `high` is set.
    #[inline]
    pub(crate) const fn new(high: u64, low: u64) -> Self {
        let divisor = (high as u128) << 64 | low as u128;
        // The reciprocal of the high limb alone is too large by at most 4.
        let dividend = (!high as u128) << 64 | u64::MAX as u128;
        let mut reciprocal = (dividend / high as u128) as u64;
        let rest = !reciprocal.wrapping_mul(high) as u128;
        // What `(B + reciprocal) * divisor` may still use, and what the low limb adds to it.
        let mut room = rest << 64 | u64::MAX as u128;
        let (need, mut over) =
            (reciprocal as u128 * low as u128).overflowing_add((low as u128) << 64);
        while over || need > room {
            reciprocal -= 1;
            let (larger, wrapped) = room.overflowing_add(divisor);
            if wrapped && !over {
                break;
            }
            (room, over) = (larger, over && !wrapped);
        }
        Self { divisor, reciprocal }
    }

    /// The quotient and remainder of the three limbs `(top, low)`, for `top < divisor`.
    #[inline(always)]
    pub(crate) fn divide(self, top: u128, low: u64) -> (u64, u128) {
        let guess = (u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top);
        let quotient = ((guess >> 64) as u64).wrapping_add(1);
        let rest = (top << 64 | u128::from(low))
            .wrapping_sub(self.divisor)
            .wrapping_sub(self.divisor.wrapping_mul(guess >> 64));
        let too_large = (rest >> 64) as u64 >= guess as u64;
        let quotient = quotient.wrapping_sub(too_large.into());
        let rest =
            core::hint::select_unpredictable(too_large, rest.wrapping_add(self.divisor), rest);
        if rest >= self.divisor {
            return (quotient + 1, rest - self.divisor);
        }
        (quotient, rest)
    }
}

/// Estimates quotients by the top two limbs of a divisor, with three independent products.
#[derive(Clone, Copy, Default)]
pub(crate) struct LimbEstimator {
    /// `B⁴ / divisor - B²`, rounded down.
    high: u64,
    low: u64,
}

impl LimbEstimator {
    /// The divisor's top bit is set.
    #[inline(always)]
    pub(crate) fn new(divisor: u128) -> Self {
        let exact = TwoLimbs::new((divisor >> 64) as u64, divisor as u64);
        let (high, rest) = exact.divide(!divisor, u64::MAX);
        Self { high, low: exact.divide(rest, u64::MAX).0 }
    }

    /// At least `B² * dividend / divisor` or all ones, and at most 8 more, for every dividend whose
    /// top two limbs are `leading`. The cuts lose less than the 8 that is added.
    #[inline(always)]
    pub(crate) fn scaled_quotient(self, leading: u128) -> u128 {
        let (top, second) = (leading >> 64, u128::from(leading as u64));
        let cross =
            ((top * u128::from(self.low)) >> 64) + ((second * u128::from(self.high)) >> 64) + 8;
        leading.saturating_add(cross).saturating_add(top * u128::from(self.high))
    }
}

/// The remainder for a divisor of one word that is not zero.
pub(crate) fn remainder(limbs: &[u64], divisor: u64) -> u64 {
    limbs.iter().rev().fold(0, |rest, &limb| {
        ((u128::from(rest) << 64 | u128::from(limb)) % u128::from(divisor)) as u64
    })
}

/// Barrett's division by one long divisor.
pub(super) struct Divisor<'a> {
    radix: Limbs,
    divisor: Transformed<'a>,
    /// `1 / divisor` is near `reciprocal * B^-scale`.
    reciprocal: Transformed<'a>,
    scale: usize,
}

impl<'a> Divisor<'a> {
    /// Prepares for quotients of `quotient_limbs` limbs. The divisor has no leading zero.
    pub(super) fn new(
        kernel: Kernel,
        divisor: &'a [u64],
        quotient_limbs: usize,
        scratch: &'a mut Scratch,
    ) -> Self {
        let (radix, bits) = (Limbs(kernel), 64 * quotient_limbs as u64 + 2);
        let buffer = scratch.take(Estimate::buffer_len::<Limbs>(bits + 6));
        let value = newton::reciprocal(radix, divisor, bits, buffer).into_value();
        let (divisor, reciprocal) = (Transformed::new(divisor), Transformed::new(value.digits));
        Self { radix, divisor, reciprocal, scale: -value.exponent as usize }
    }

    /// Fills `quotient`, which must hold it with a limb to spare, and leaves the remainder in `n`.
    pub(super) fn divide(&self, quotient: &mut [u64], n: &mut [u64]) {
        /// The limbs of the guess below its point.
        const GUARD: usize = 2;
        let divisor = self.divisor.digits();
        let len = divisor.len();
        if trim(n).len() < len {
            return quotient.fill(0);
        }
        let mut scratch = Scratch::new();
        let [guess, rest, product] = scratch.split([GUARD + quotient.len(), len + 1, len + 1]);
        // Limbs below `len - 1` change the quotient by less than one.
        let (top, point) = (trim(&n[len - 1..]), self.scale - (len - 1));
        let guard = GUARD.min(point);
        let guess = &mut guess[GUARD - guard..];
        self.radix.window(guess, Factors::Kept(top, &self.reciprocal), point - guard);
        quotient.copy_from_slice(&guess[guard..]);
        let low_quotient = &quotient[..quotient.len().min(len + 1)];
        self.radix.window(product, Factors::Kept(low_quotient, &self.divisor), 0);
        // The guess is within 4, so the remainder fits `len + 1` limbs with its sign.
        copy_padded(rest, n);
        linear::sub::<Limbs>(rest, product);
        while linear::is_negative::<Limbs>(rest) {
            linear::add::<Limbs>(rest, divisor);
            linear::sub::<Limbs>(quotient, &[1]);
        }
        while compare(rest, divisor).is_ge() {
            linear::sub::<Limbs>(rest, divisor);
            linear::add::<Limbs>(quotient, &[1]);
        }
        copy_padded(n, rest);
    }
}

/// Replaces `n` by `-n / divisor` modulo B to its length. The divisor is odd and at least as long.
pub(crate) fn negated_low_quotient(kernel: Kernel, n: &mut [u64], divisor: &[u64]) {
    let factor = two_adic::inverse(divisor[0]).wrapping_neg();
    dispatch!(kernel, |rows| for index in 0..n.len() {
        let rest = &mut n[index..];
        let digit = rest[0].wrapping_mul(factor);
        rows.add_row(rest, &divisor[..rest.len()], digit);
        rest[0] = digit;
    });
}
