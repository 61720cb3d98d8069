//! The steps of Newton's method from the top bits down, each with a bound on what it cuts.

use super::leading::Leading;
use super::linear;
use super::power::Scaled;
use super::product::{Factors, Multiply, Near, Transformed};
use super::radix::{Limbs, Radix};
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

/// The lowest digit that a window must hold to be within `2^(top_bit - bits)`, for `bits >= 100`. Its
/// error is at most `2B + 1` units for each digit of a factor, and no factor has `bits / 8` digits.
#[inline]
fn lowest_digit<R: Radix>(top_bit: i64, bits: u64) -> i64 {
    (top_bit - bits as i64 - i64::from(bits.ilog2())).div_euclid(R::BITS.into()) - 1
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

    /// The start is cut to the buffer.
    pub(crate) fn new<R: Multiply, const W: usize>(
        radix: R,
        digits: &'a mut [u64],
        start: Leading<W>,
    ) -> Self {
        // One bit of room above, since the truth may lie across a power of two.
        let exponent = start.top_bit.div_euclid(R::BITS.into()) + 1 - digits.len() as i64;
        let lowest = digits.len().saturating_sub(R::digits_for(64 * W as u64) + 1);
        let (mut scratch, (zeros, top)) = (Scratch::new(), digits.split_at_mut(lowest));
        let limbs = scratch.take(W + 2);
        start.shifted(-(exponent + lowest as i64) * i64::from(R::BITS)).write(limbs);
        zeros.fill(0);
        radix.read_limbs(top, limbs, 0);
        Self { digits, exponent, top_bit: start.top_bit, lowest }
    }

    #[inline]
    pub(crate) fn value(&self) -> Scaled<'_> {
        Scaled::new(&self.digits[self.lowest..], self.exponent + self.lowest as i64)
    }

    pub(crate) fn into_value(self) -> Scaled<'a> {
        Scaled::new(&self.digits[self.lowest..], self.exponent + self.lowest as i64)
    }

    /// The digits above the point and the 64 bits below it, for a buffer that reaches those.
    pub(crate) fn split_at_point<R: Radix>(&self) -> (&[u64], u64) {
        let (fraction, whole) = self.digits.split_at(-self.exponent as usize);
        let top =
            fraction.iter().rev().take(2).fold(0, |top, &digit| top << R::BITS | u128::from(digit));
        (whole, (top >> (2 * R::BITS - 64)) as u64)
    }

    /// Drops the digits that a relative error of `2^-bits` does not need.
    #[inline]
    pub(crate) fn truncate<R: Radix>(&mut self, bits: u64) {
        let lowest = (self.value().truncated::<R>(bits).exponent - self.exponent) as usize;
        self.digits[self.lowest..lowest].fill(0);
        self.lowest = lowest;
    }

    /// Subtracts `defect * factor * B^factor_exponent`, within `2^(1 - bits)` of the estimate.
    pub(crate) fn correct<R: Multiply>(
        &mut self,
        radix: R,
        defect: Defect,
        factor: (&Transformed, i64),
        bits: u64,
    ) {
        let (low, mut scratch) = (lowest_digit::<R>(self.top_bit, bits), Scratch::new());
        self.subtract(radix, defect.times(radix, factor, low.max(self.exponent), &mut scratch));
    }

    /// For a change that is far smaller than the estimate. It is cut to the buffer.
    #[inline]
    pub(crate) fn subtract<R: Multiply>(&mut self, radix: R, change: Defect) {
        let Near { digits, zeros: start } = change.size.split(self.exponent).1;
        if digits.is_empty() {
            return;
        }
        if change.negative {
            linear::add_on(radix, &mut self.digits[start..], digits);
        } else {
            linear::sub_on(radix, &mut self.digits[start..], digits);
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

    /// One step toward `1 / divisor`, from a snapshot of the estimate. With `E = 2^-wanted_bits`, it
    /// squares the relative error and adds less than `E / 8`: `E / 32` from cutting the divisor, `E / 64`
    /// from the defect, `E / 32` from the change and `E / 32` from the last cut.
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
#[derive(Clone, Copy)]
pub(crate) struct Defect<'a> {
    negative: bool,
    size: Scaled<'a>,
}

impl<'a> Defect<'a> {
    /// The defect of `product * B^exponent`, to `2^-(wanted + 6)` of the target. The product and the target differ by less
    /// than `2^(1 - known_bits)` of it, so their higher digits cancel and are never formed.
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
        // The product has `zeros` digits of the window below it, or `first` of its own below the window.
        let (zeros, first) =
            ((exponent - low).clamp(0, high - low) as usize, (low - exponent).max(0) as usize);
        let (below, inside) = digits.split_at_mut(zeros);
        let (target_below, near) = target.split(exponent);
        radix.difference(inside, factors, first, near);
        if zeros > 0 {
            below.fill(0);
            target_below.split(low).1.subtract_from(radix, digits, 0);
        }
        let negative = linear::is_negative::<R>(digits);
        if negative {
            linear::negate::<R>(digits);
        }
        Self { negative, size: Scaled::new(&digits[1..], low + 1) }
    }

    /// The product by `factor * B^factor_exponent`, as a window from `B^low` up.
    #[inline]
    fn times<'s, R: Multiply>(
        self,
        radix: R,
        (factor, factor_exponent): (&Transformed, i64),
        low: i64,
        scratch: &'s mut Scratch,
    ) -> Defect<'s> {
        let Self { negative, size } = self;
        let exponent = size.exponent + factor_exponent;
        let (low, high) =
            (low.max(exponent), exponent + (size.digits.len() + factor.digits().len()) as i64);
        if size.digits.is_empty() || high <= low {
            return Defect { negative, size: Scaled::new(&[], low) };
        }
        let digits = scratch.take((high - low) as usize);
        radix.window(digits, Factors::Kept(size.digits, factor), (low - exponent) as usize);
        Defect { negative, size: Scaled::new(digits, low) }
    }

    /// Divides by `p = multiple * divisor` with a `y` that has only the known bits (Karp and Markstein, 1997).
    /// Returns a first quotient `q`, and the rest `self - pq`, of which the product by `y` completes it.
    ///
    /// Let `e = 2^-known_bits`, and `|py - 1| < 1.01 e`. The cut and the window each lose less than `e / 32`, so `q`
    /// is within a relative `1.08 e` of `self / p`. The rest is within `2^-(wanted_bits + 6)` of `self`. So the
    /// completed quotient is within a relative `1.1 e² + 2^-wanted_bits / 63`.
    pub(crate) fn divide_in_part<'s, R: Multiply>(
        self,
        radix: R,
        (divisor, multiple): (Scaled, u32),
        y: (&Transformed, i64),
        step: Precision,
        [quotient_space, rest_space]: &'s mut [Scratch; 2],
    ) -> [Defect<'s>; 2] {
        if self.size.digits.is_empty() {
            return [Defect { negative: false, size: Scaled::new(&[], 0) }; 2];
        }
        let top = Self { size: self.size.truncated::<R>(step.known_bits + 5), ..self };
        // The product is at least a quarter of 2 to this power.
        let top_bit = top.size.top_bit::<R>() + Scaled::new(y.0.digits(), y.1).top_bit::<R>();
        let quotient =
            top.times(radix, y, lowest_digit::<R>(top_bit, step.known_bits + 7), quotient_space);
        let mut scratch = Scratch::new();
        let scaled = quotient.size.times_word::<R>(multiple, &mut scratch);
        let product =
            (Factors::Pair(divisor.digits, scaled.digits), divisor.exponent + scaled.exponent);
        let excess = Defect::of(radix, product, self.size, step, rest_space);
        [quotient, Defect { negative: excess.negative == self.negative, ..excess }]
    }
}

/// `1 / divisor` to a relative `2^-bits`, in a buffer of `buffer_len(bits + 6)` limbs.
pub(crate) fn reciprocal<'a>(
    radix: Limbs,
    divisor: &[u64],
    bits: u64,
    buffer: &'a mut [u64],
) -> Estimate<'a> {
    let top = Leading::<3>::of(divisor);
    let start = top.refine_reciprocal(
        top.resized::<2>().refine_reciprocal(top.resized::<1>().rough_reciprocal()),
    );
    let mut estimate = Estimate::new(radix, buffer, start);
    for step in schedule(180, bits) {
        let mut scratch = Scratch::new();
        let (old, exponent) = estimate.snapshot(&mut scratch);
        estimate.refine_reciprocal(radix, Scaled::new(divisor, 0), step, (&old, exponent));
    }
    estimate
}

#[cfg(test)]
mod tests {
    use num_bigint_04::{BigInt, BigUint};
    use rand::Rng;

    use super::*;
    use crate::arith::radix::in_best_radix;
    use crate::testing::{engines, random_number, rng};

    fn check<R: Multiply>(radix: R, rng: &mut rand_pcg::Pcg64) {
        let unit = |digits: i64| -> BigInt { BigInt::from(1) << (digits * i64::from(R::BITS)) };
        let digits_of = |number: &BigUint| {
            let mut digits = vec![0; R::digits_for(number.bits())];
            radix.read_limbs(&mut digits, &number.to_u64_digits(), 0);
            digits
        };
        let known_bits = 97 + (rng.random_range(0..2500) >> rng.random_range(0..8));
        let step = Precision { known_bits, wanted_bits: 2 * known_bits - rng.random_range(2..4) };
        let [divisor, size] = [1, 0].map(|least| match rng.random_range(least..30) {
            0 => BigUint::ZERO,
            _ => random_number(rng, rng.clone().random_range(1..2 * known_bits + 200)),
        });
        let multiple = (rng.random::<u32>() >> rng.random_range(0..32)).max(2);
        let slope = &divisor * multiple;
        let point = R::digits_for(slope.bits() + known_bits + 12) as i64;
        let inverse = unit(point).magnitude() / &slope;
        let error = (&inverse >> known_bits) * 1009u32 / 1000u32;
        let inverse = if rng.random() { inverse + error } else { inverse - error };

        let [y, divisor, size] = [&inverse, &divisor, &size].map(digits_of);
        let [exponent, divisor_exponent] = [(); 2].map(|()| rng.random_range(-40..40));
        let defect = Defect { negative: rng.random(), size: Scaled::new(&size, exponent) };
        let mut spaces = [(); 2].map(|()| Scratch::new());
        let [quotient, rest] = defect.divide_in_part(
            radix,
            (Scaled::new(&divisor, divisor_exponent), multiple),
            (&Transformed::new(&y), -point - divisor_exponent),
            step,
            &mut spaces,
        );
        // Times `B^shift`, in units of `B^-1000`.
        let value = |Defect { negative, size }: Defect, shift: i64| -> BigInt {
            let whole =
                size.digits.iter().rfold(BigInt::ZERO, |sum, &digit| (sum << R::BITS) + digit);
            whole * unit(1000 + size.exponent + shift) * if negative { -1 } else { 1 }
        };
        let (slope, size) = (BigInt::from(slope), value(defect, 0).magnitude().clone());
        let left = value(defect, 0) - value(quotient, divisor_exponent) * &slope;
        assert!((left.magnitude() << known_bits) * 100u8 <= &size * 108u8);
        assert!((&left - value(rest, 0)).magnitude() << (step.wanted_bits + 6) <= size);
        let last = left - value(rest, -point) * BigInt::from(inverse) * slope;
        assert!((last.magnitude() << step.wanted_bits) * 10u8 <= size * 3u8);
    }

    /// The inverse is as far off as is allowed, on either side, and the defect has any length and sign.
    #[test]
    fn a_quotient_in_two_parts_keeps_its_bound() {
        let mut rng = rng(17);
        for kernel in engines() {
            for _ in 0..300 {
                in_best_radix!(kernel, 1, |radix| check(radix, &mut rng));
            }
        }
    }
}
