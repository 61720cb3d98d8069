//! Newton's method from the top bits down. Its results are estimates, which their users check.

use super::leading::Leading;
use super::linear;
use super::power::Scaled;
use super::product::{Factors, Multiply, Transformed};
use super::radix::Radix;
use crate::arch::scratch::Scratch;

/// How many leading bits agree before a step, and how many must agree after it.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    pub(crate) known_bits: u64,
    pub(crate) wanted_bits: u64,
}

/// The steps that reach `wanted` bits from at most `start`. Each doubles the bits, less two.
pub(crate) fn schedule(start: u64, wanted: u64) -> impl Iterator<Item = Precision> {
    let before = move |steps: u32| (wanted - 2).div_ceil(1 << steps) + 2;
    let steps = (0..).find(|&steps| before(steps) <= start).unwrap_or(0);
    (0..steps)
        .rev()
        .map(move |left| Precision { known_bits: before(left + 1), wanted_bits: before(left) })
}

/// The lowest digit that a window must hold to be right to `bits` bits below `top_bit`.
#[inline]
fn lowest_digit<R: Radix>(top_bit: i64, bits: u64) -> i64 {
    (top_bit - bits as i64 - i64::from(bits.ilog2()) - 2).div_euclid(R::BITS.into()) - 1
}

/// A fixed-point number `digits * B^exponent` that gains digits at its low end.
pub(crate) struct Estimate<'a> {
    digits: &'a mut [u64],
    exponent: i64,
    top_bit: i64,
    /// The digits below this one are zero.
    lowest: usize,
}

impl<'a> Estimate<'a> {
    /// The length of the buffer for an estimate that will grow to `bits` bits.
    #[inline]
    pub(crate) fn buffer_len<R: Radix>(bits: u64) -> usize {
        R::digits_for(bits + u64::from(bits.ilog2()) + 3) + 2
    }

    pub(crate) fn new<R: Radix>(digits: &'a mut [u64], start: Leading) -> Self {
        // One bit of room above, since the truth may lie across a power of two.
        let exponent = start.top_bit.div_euclid(R::BITS.into()) + 1 - digits.len() as i64;
        start.shifted(-exponent * i64::from(R::BITS)).write::<R>(digits);
        let lowest = digits.len().saturating_sub(R::digits_for(128) + 1);
        Self { digits, exponent, top_bit: start.top_bit, lowest }
    }

    #[inline]
    pub(crate) fn value(&self) -> Scaled<'_> {
        Scaled::new(&self.digits[self.lowest..], self.exponent + self.lowest as i64)
    }

    pub(crate) fn into_value(self) -> Scaled<'a> {
        Scaled::new(&self.digits[self.lowest..], self.exponent + self.lowest as i64)
    }

    /// The digits above the point, for a buffer that reaches below it.
    pub(crate) fn integer_part(&self) -> &[u64] {
        &self.digits[-self.exponent as usize..]
    }

    /// Drops the digits that a relative error of `2^-bits` does not need.
    #[inline]
    pub(crate) fn truncate<R: Radix>(&mut self, bits: u64) {
        let lowest = (self.value().truncated::<R>(bits).exponent - self.exponent) as usize;
        self.digits[self.lowest..lowest].fill(0);
        self.lowest = lowest;
    }

    /// Subtracts `defect * factor * B^factor_exponent`, to a relative `2^-bits` of the estimate.
    pub(crate) fn correct<R: Multiply>(
        &mut self,
        radix: R,
        defect: Defect,
        (factor, factor_exponent): (&Transformed, i64),
        bits: u64,
    ) {
        let size = defect.size;
        let exponent = size.exponent + factor_exponent;
        let low = lowest_digit::<R>(self.top_bit, bits).max(exponent).max(self.exponent);
        let high = exponent + (size.digits.len() + factor.digits().len()) as i64;
        let start = (low - self.exponent) as usize;
        if size.digits.is_empty() || high <= low || start >= self.digits.len() {
            return;
        }
        let mut scratch = Scratch::new();
        let change = scratch.take(((high - low) as usize).min(self.digits.len() - start));
        radix.window(change, Factors::Kept(size.digits, factor), (low - exponent) as usize);
        if defect.negative {
            linear::add_on(radix, &mut self.digits[start..], change);
        } else {
            linear::sub_on(radix, &mut self.digits[start..], change);
        }
        self.lowest = self.lowest.min(start);
    }

    /// A copy of the digits of [`Estimate::value`], which outlives the next step, and their exponent.
    #[inline]
    pub(crate) fn snapshot<'s>(&self, scratch: &'s mut Scratch) -> (Transformed<'s>, i64) {
        let value = self.value();
        let digits = scratch.take(value.digits.len());
        digits.copy_from_slice(value.digits);
        (Transformed::new(digits), value.exponent)
    }

    /// One step toward `1 / divisor`, from a snapshot of the estimate.
    pub(crate) fn refine_reciprocal<R: Multiply>(
        &mut self,
        radix: R,
        divisor: Scaled,
        step: Precision,
        (old, exponent): (&Transformed, i64),
    ) {
        let (mut scratch, divisor) = (Scratch::new(), divisor.truncated::<R>(step.wanted_bits + 5));
        let product = (Factors::Kept(divisor.digits, old), divisor.exponent + exponent);
        let defect = Defect::of(radix, product, Scaled::new(&[1], 0), step, &mut scratch);
        self.correct(radix, defect, (old, exponent), step.wanted_bits + 6);
        self.truncate::<R>(step.wanted_bits + 5);
    }
}

/// A product less its target, as a sign and a size.
pub(crate) struct Defect<'a> {
    negative: bool,
    size: Scaled<'a>,
}

impl<'a> Defect<'a> {
    /// The defect of `product * B^exponent`, to `2^-(wanted + 6)` of the target. The product and the target differ by less
    /// than `2^(1 - known)` of it, so their higher digits cancel and are never formed.
    pub(crate) fn of<R: Multiply>(
        radix: R,
        (factors, exponent): (Factors, i64),
        target: Scaled,
        step: Precision,
        scratch: &'a mut Scratch,
    ) -> Self {
        let top_bit = target.top_bit::<R>();
        let low = lowest_digit::<R>(top_bit, step.wanted_bits + 8);
        let high = (top_bit - step.known_bits as i64 + 3).div_euclid(R::BITS.into()) + 1;
        // `digits[i]` weighs `B^(low + i)`. The lowest holds only error, and is dropped at the end.
        let digits = scratch.take((high - low) as usize);
        // How much of the window lies below a number, and how much of the number below it.
        let overlap = |exponent: i64| {
            ((exponent - low).clamp(0, high - low) as usize, (low - exponent).max(0) as usize)
        };
        let ((zeros, first), (target_zeros, target_first)) =
            (overlap(exponent), overlap(target.exponent));
        let target = target.digits.get(target_first..).unwrap_or(&[]);
        digits[..zeros].fill(0);
        if let Factors::Square(a) = factors
            && (first == 0 && target_zeros == 0 && zeros < target.len())
            && radix.wrapped_square_excess(&mut digits[zeros..], a, &target[zeros..])
        {
            linear::sub_on(radix, digits, &target[..zeros]);
        } else {
            radix.window(&mut digits[zeros..], factors, first);
            let len = target.len().min(digits.len() - target_zeros);
            linear::sub_on(radix, &mut digits[target_zeros..], &target[..len]);
        }
        let negative = linear::is_negative::<R>(digits);
        if negative {
            linear::negate::<R>(digits);
        }
        Self { negative, size: Scaled::new(&digits[1..], low + 1) }
    }
}

/// `1 / divisor` to a relative `2^-bits`, in a buffer of `buffer_len(bits + 6)` digits.
pub(crate) fn reciprocal<'a, R: Multiply>(
    radix: R,
    divisor: &[u64],
    bits: u64,
    buffer: &'a mut [u64],
) -> Estimate<'a> {
    let mut estimate = Estimate::new::<R>(buffer, Leading::of::<R>(divisor).reciprocal(120));
    for step in schedule(118, bits) {
        let mut scratch = Scratch::new();
        let (old, exponent) = estimate.snapshot(&mut scratch);
        estimate.refine_reciprocal(radix, Scaled::new(divisor, 0), step, (&old, exponent));
    }
    estimate
}
