//! Newton's method from the top bits down. Its results are estimates, which their users check.

use super::leading::Leading;
use super::linear;
use super::ntt::Reuse;
use super::power::Scaled;
use super::radix::Radix;
use crate::arch::scratch::Scratch;

/// How many leading bits agree before a step, and how many must agree after it.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    pub(crate) known: u64,
    pub(crate) wanted: u64,
}

/// The steps that reach `wanted` bits from at most `start`. Each doubles the bits, less two.
pub(crate) fn schedule(start: u64, wanted: u64) -> impl Iterator<Item = Precision> {
    let before = move |steps: u32| (wanted - 2).div_ceil(1 << steps) + 2;
    let steps = (0..).find(|&steps| before(steps) <= start).unwrap_or(0);
    (0..steps).rev().map(move |left| Precision { known: before(left + 1), wanted: before(left) })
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

    /// Subtracts `defect * slope`, to a relative `2^-bits` of the estimate. Without a slope, the
    /// estimate is its own.
    pub(crate) fn correct<R: Radix>(
        &mut self,
        radix: R,
        defect: Defect,
        slope: Option<Scaled>,
        bits: u64,
        reuse: &mut Reuse,
    ) {
        let (size, slope) = (defect.size, slope.unwrap_or_else(|| self.value()));
        let exponent = size.exponent + slope.exponent;
        let low = lowest_digit::<R>(self.top_bit, bits).max(exponent).max(self.exponent);
        let high = exponent + (size.digits.len() + slope.digits.len()) as i64;
        let start = (low - self.exponent) as usize;
        if size.digits.is_empty() || high <= low || start >= self.digits.len() {
            return;
        }
        let mut scratch = Scratch::new();
        let change = scratch.take(((high - low) as usize).min(self.digits.len() - start));
        radix.window(change, size.digits, slope.digits, (low - exponent) as usize, reuse);
        if defect.negative {
            radix.add(&mut self.digits[start..], change);
        } else {
            radix.sub(&mut self.digits[start..], change);
        }
        self.lowest = self.lowest.min(start);
    }

    /// One step toward `1 / divisor`. `reuse` belongs to the estimate as it is before the step.
    pub(crate) fn refine_reciprocal<R: Radix>(
        &mut self,
        radix: R,
        divisor: Scaled,
        step: Precision,
        reuse: &mut Reuse,
    ) {
        let mut scratch = Scratch::new();
        let factors = [divisor.truncated::<R>(step.wanted + 5), self.value()];
        let defect = Defect::of(radix, factors, Scaled::new(&[1], 0), step, &mut scratch, reuse);
        self.correct(radix, defect, None, step.wanted + 6, reuse);
        self.truncate::<R>(step.wanted + 5);
        *reuse = Reuse::keeping();
    }
}

/// A product less its target, as a sign and a size.
pub(crate) struct Defect<'a> {
    negative: bool,
    size: Scaled<'a>,
}

impl<'a> Defect<'a> {
    /// The defect, to `2^-(wanted + 6)` of the target. The product and the target differ by less
    /// than `2^(1 - known)` of it, so their higher digits cancel and are never formed.
    pub(crate) fn of<R: Radix>(
        radix: R,
        [a, b]: [Scaled; 2],
        target: Scaled,
        step: Precision,
        scratch: &'a mut Scratch,
        reuse: &mut Reuse,
    ) -> Self {
        let top_bit = target.top_bit::<R>();
        let low = lowest_digit::<R>(top_bit, step.wanted + 8);
        let high = (top_bit - step.known as i64 + 3).div_euclid(R::BITS.into()) + 1;
        let digits = scratch.take((high - low) as usize);
        // How much of the window lies below a number, and how much of the number below it.
        let overlap = |exponent: i64| {
            ((exponent - low).clamp(0, high - low) as usize, (low - exponent).max(0) as usize)
        };
        let ((zeros, first), (target_zeros, target_first)) =
            (overlap(a.exponent + b.exponent), overlap(target.exponent));
        let target = target.digits.get(target_first..).unwrap_or(&[]);
        digits[..zeros].fill(0);
        let is_whole_square = core::ptr::eq(a.digits, b.digits)
            && first == 0
            && target_zeros == 0
            && zeros < target.len();
        if is_whole_square
            && radix.wrapped_square_excess(&mut digits[zeros..], a.digits, &target[zeros..])
        {
            radix.sub(digits, &target[..zeros]);
        } else {
            radix.window(&mut digits[zeros..], a.digits, b.digits, first, reuse);
            let len = target.len().min(digits.len() - target_zeros);
            radix.sub(&mut digits[target_zeros..], &target[..len]);
        }
        let negative = linear::is_negative::<R>(digits);
        if negative {
            linear::negate::<R>(digits);
        }
        Self { negative, size: Scaled::new(&digits[1..], low + 1) }
    }
}

/// `1 / divisor` to a relative `2^-bits`, in a buffer of `buffer_len(bits + 6)` digits.
pub(crate) fn reciprocal<'a, R: Radix>(
    radix: R,
    divisor: &[u64],
    bits: u64,
    buffer: &'a mut [u64],
) -> Estimate<'a> {
    let mut estimate = Estimate::new::<R>(buffer, Leading::of::<R>(divisor).reciprocal(120));
    for step in schedule(118, bits) {
        estimate.refine_reciprocal(radix, Scaled::new(divisor, 0), step, &mut Reuse::keeping());
    }
    estimate
}
