//! Base-2 logarithm and exponential with written error bounds.
//!
//! The bounds rest only on the basic IEEE operations, so they hold where the system's `log2` and
//! `exp2` promise nothing. Write u = 2^-53. One number goes through tables, and lanes through series.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2};

use crate::arch::simd::{ROUNDER, Simd, Vector};

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("radicand needs SSE2 on x86: x87 floats round twice, which breaks its error bounds");

/// `log2((1 + z) / (1 - z)) / z` as a series in z². For |z| < 0.172 the rest is below u / 4.
const LOG_SERIES: [f64; 12] = {
    let mut terms = [0.0; 12];
    let mut index = 0;
    while index < terms.len() {
        terms[index] = 2.0 / LN_2 / (2 * index + 1) as f64;
        index += 1;
    }
    terms
};

/// The series of 2^x. For |x| <= 1/2 the terms from x^13 on add less than 2u.
const EXP_SERIES: [f64; 14] = {
    let mut terms = [1.0; 14];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = terms[index - 1] * LN_2 / index as f64;
        index += 1;
    }
    terms
};

const MANTISSA_BITS: u32 = 52;

const LOG_BITS: u32 = 8;
const EXP_BITS: u32 = 7;
/// The tables are computed with this many bits after the point.
const POINT: u32 = 63;

/// For the middle of each of 256 steps from 1 to 2: a float near its reciprocal, and minus the
/// logarithm of that float, within 0.51u. Squaring a number doubles its logarithm, which gives a bit.
static LOGS: [[f64; 2]; 1 << LOG_BITS] = {
    let (mut table, mut index) = ([[0.0; 2]; _], 0);
    while index < table.len() {
        let reciprocal = 1.0 / (1.0 + (index as f64 + 0.5) / table.len() as f64);
        let (mut power, mut log, mut bits) =
            ((2.0 * reciprocal * (1u64 << POINT) as f64) as u128, 0u64, 0);
        while bits < POINT {
            power = (power * power) >> POINT;
            let bit = (power >> (POINT + 1)) as u64;
            (power, log, bits) = (power >> bit, log << 1 | bit, bits + 1);
        }
        table[index] = [reciprocal, ((1 << POINT) - log) as f64 / (1u64 << POINT) as f64];
        index += 1;
    }
    table
};

/// `2^(i / 128)`, within a relative 1.1u. It is the product of repeated square roots of 2.
static POWERS: [f64; 1 << EXP_BITS] = {
    let (mut table, mut index) = ([0.0; _], 0);
    while index < table.len() {
        let (mut power, mut bit) = (1u128 << POINT, 0);
        while bit < EXP_BITS {
            (power, bit) = ((power << (POINT + (index >> bit & 1) as u32)).isqrt(), bit + 1);
        }
        table[index] = power as f64 / (1u64 << POINT) as f64;
        index += 1;
    }
    table
};

/// `log2(x)` for `x >= 1`, as an integer and a fraction from about 0 to 1 that is within 8u.
///
/// `z` is within u of a number below 2^-9, which costs 1.45u. The table costs 0.51u, the last sum u, and
/// the series with its missing terms less than u / 2.
#[inline(always)]
pub(crate) const fn log2(x: f64) -> (i64, f64) {
    const fn term(power: u8) -> f64 {
        1.0 / LN_2 / power as f64
    }
    let fraction_bits = x.to_bits() % (1 << MANTISSA_BITS);
    let [reciprocal, log] = LOGS[(fraction_bits >> (MANTISSA_BITS - LOG_BITS)) as usize];
    let z = f64::from_bits(fraction_bits | 1f64.to_bits()) * reciprocal - 1.0;
    let square = z * z;
    let high = (z * term(3) - term(2)) + square * (z * term(5) - term(4));
    ((x.to_bits() >> MANTISSA_BITS) as i64 - 1023, log + (z * term(1) + square * high))
}

/// `2^x` for |x| < 1000, with a relative error below 16u.
///
/// `z` is exact, and at most 2^-8. The table costs 1.1u, the last sum u, and the series less than u / 2.
#[inline(always)]
pub(crate) const fn exp2(x: f64) -> f64 {
    const STEPPER: f64 = ROUNDER / (1 << EXP_BITS) as f64;
    let rounded = x + STEPPER;
    let (z, steps) = (x - (rounded - STEPPER), rounded.to_bits());
    let (square, power) = (z * z, POWERS[(steps % (1 << EXP_BITS)) as usize]);
    let high = (EXP_SERIES[2] + z * EXP_SERIES[3]) + square * (EXP_SERIES[4] + z * EXP_SERIES[5]);
    let mantissa = power + power * (z * EXP_SERIES[1] + square * high);
    f64::from_bits(mantissa.to_bits().wrapping_add(steps >> EXP_BITS << MANTISSA_BITS))
}

#[inline(always)]
fn polynomial_lanes<S: Simd>(simd: S, terms: &[f64], x: S::Vector) -> S::Vector {
    let square = x * x;
    let (mut even, mut odd) = (simd.splat(0.0), simd.splat(0.0));
    for pair in terms.chunks_exact(2).rev() {
        even = even.mul_add(square, simd.splat(pair[0]));
        odd = odd.mul_add(square, simd.splat(pair[1]));
    }
    odd.mul_add(x, even)
}

/// `log2(x)` in each lane, for `x >= 1`, within 8u plus the rounding of the result.
#[inline(always)]
pub(crate) fn log2_lanes<S: Simd>(simd: S, x: S::Vector) -> S::Vector {
    let whole = x.int_sub(simd.splat(FRAC_1_SQRT_2)).shift_right(MANTISSA_BITS);
    let mantissa = x.int_sub(whole.shift_left(MANTISSA_BITS));
    let z = (mantissa - simd.splat(1.0)) / (mantissa + simd.splat(1.0));
    let whole = simd.small_to_float(whole);
    z.mul_add(polynomial_lanes(simd, &LOG_SERIES, z * z), whole)
}

/// [`exp2`] in each lane, with the same bound.
#[inline(always)]
pub(crate) fn exp2_lanes<S: Simd>(simd: S, x: S::Vector) -> S::Vector {
    let rounded = x + simd.splat(ROUNDER);
    let fraction = x - (rounded - simd.splat(ROUNDER));
    polynomial_lanes(simd, &EXP_SERIES, fraction).int_add(rounded.shift_left(MANTISSA_BITS))
}

/// The cube root in each lane, for `x = 0` or `1 <= x <= 2^64`, with a relative error below 32u.
///
/// A double's bits are its biased logarithm less 0 to 0.0861. So the first `y` is `x^(-1/3)` within a
/// factor 2^0.0575, and `e = 1 - x y^3` is at most 0.128 in size. Five terms of `(1 - e)^(-1/3)` take
/// that to 1.6e-5. Three terms of `(1 - e)^(-2/3)` then miss less than 19u, and rounding costs under 6u.
#[inline(always)]
pub(crate) fn cbrt_lanes<S: Simd>(simd: S, x: S::Vector) -> S::Vector {
    const BIAS: u64 = ((1364.0 - 0.0574) * (1u64 << MANTISSA_BITS) as f64) as u64;
    let one = simd.splat(1.0);
    let third = x.shift_right(32).int_mul_halves(simd.splat_bits((1 << 32) / 3));
    let y = simd.splat_bits(BIAS).int_sub(third);
    let e = one - (x * y) * (y * y);
    let low = e.mul_add(simd.splat(2.0 / 9.0), simd.splat(1.0 / 3.0));
    let high = e.mul_add(simd.splat(35.0 / 243.0), simd.splat(14.0 / 81.0));
    let y = (y * e).mul_add((e * e).mul_add(high, low), y);
    let root = (x * y) * y;
    let e = one - root * y;
    (root * e).mul_add(e.mul_add(simd.splat(5.0 / 9.0), simd.splat(2.0 / 3.0)), root)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arch::dispatch;
    use crate::testing::{kernels, rng};
    use rand::Rng;

    const U: f64 = f64::EPSILON / 2.0;

    #[test]
    fn errors_stay_inside_the_written_bounds() {
        let mut rng = rng(1);
        let kernels = kernels();
        for _ in 0..100_000 {
            let x: f64 = rng.random_range(1.0..4.0);
            let (whole, fraction) = log2(x);
            assert!((fraction - (x / f64::from(1 << whole)).log2()).abs() < 7.0 * U);
            let y: f64 = rng.random_range(-70.0..70.0);
            assert!((exp2(y) / y.exp2() - 1.0).abs() < 14.0 * U);
            for kernel in &kernels {
                let (mut logs, mut powers, mut roots) = ([0; 8], [0; 8], [0; 8]);
                let cube = y.abs().min(64.0).exp2();
                dispatch!(kernel, |simd| {
                    cbrt_lanes(simd, simd.splat(cube)).store(&mut roots);
                    log2_lanes(simd, simd.splat(x)).store(&mut logs);
                    exp2_lanes(simd, simd.splat(y)).store(&mut powers);
                });
                assert!((f64::from_bits(roots[1]) / cube.cbrt() - 1.0).abs() < 30.0 * U);
                assert!((f64::from_bits(logs[1]) - x.log2()).abs() < 8.0 * U);
                assert!((f64::from_bits(powers[1]) / y.exp2() - 1.0).abs() < 14.0 * U);
            }
        }
    }
}
