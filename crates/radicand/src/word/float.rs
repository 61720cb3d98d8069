//! Base-2 logarithm and exponential with written error bounds.
//!
//! The bounds rest only on the basic IEEE operations, so they hold where the system's `log2` and
//! `exp2` promise nothing. Write u = 2^-53.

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
const EXP_SERIES: [f64; 16] = {
    let mut terms = [1.0; 16];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = terms[index - 1] * LN_2 / index as f64;
        index += 1;
    }
    terms
};

const MANTISSA_BITS: u32 = 52;

/// Horner's rule in x⁴, for a shorter chain. The number of terms is a multiple of four.
#[inline(always)]
const fn polynomial<const N: usize>(terms: &[f64; N], x: f64) -> f64 {
    let square = x * x;
    let mut sum = 0.0;
    let mut end = N;
    while end > 0 {
        let group =
            (terms[end - 4] + terms[end - 3] * x) + (terms[end - 2] + terms[end - 1] * x) * square;
        sum = if end == N { group } else { sum * (square * square) + group };
        end -= 4;
    }
    sum
}

/// `log2(x)` for `x >= 1`, as an integer and a fraction in [-1/2, 1/2] that is within 8u.
#[inline]
pub(crate) const fn log2(x: f64) -> (i64, f64) {
    let whole = (x.to_bits() - FRAC_1_SQRT_2.to_bits()) >> MANTISSA_BITS;
    let mantissa = f64::from_bits(x.to_bits() - (whole << MANTISSA_BITS));
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    (whole as i64, z * polynomial(&LOG_SERIES, z * z))
}

/// `2^x` for |x| < 1000, with a relative error below 16u.
#[inline]
pub(crate) const fn exp2(x: f64) -> f64 {
    let rounded = x + ROUNDER;
    let mantissa = polynomial(&EXP_SERIES, x - (rounded - ROUNDER));
    f64::from_bits(mantissa.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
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
    polynomial_lanes(simd, &EXP_SERIES[..14], fraction).int_add(rounded.shift_left(MANTISSA_BITS))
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
                let (mut logs, mut powers) = ([0; 8], [0; 8]);
                dispatch!(kernel, |simd| {
                    log2_lanes(simd, simd.splat(x)).store(&mut logs);
                    exp2_lanes(simd, simd.splat(y)).store(&mut powers);
                });
                assert!((f64::from_bits(logs[1]) - x.log2()).abs() < 8.0 * U);
                assert!((f64::from_bits(powers[1]) / y.exp2() - 1.0).abs() < 14.0 * U);
            }
        }
    }
}
