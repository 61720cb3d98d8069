//! The base-2 logarithm, the exponential and the cube root in vector lanes, each with its error bound.
//!
//! Lanes cannot look up tables, so these use series. u is the unit roundoff.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2};

use super::error_bounds::U;
use super::float::{EXP_SERIES, MANTISSA_BITS};
use crate::arch::simd::{ROUNDER, Simd, Vector};

/// `log2((1 + z) / (1 - z)) / z` as a series in z². Each entry has been through three roundings.
const LOG_SERIES: [f64; 12] = {
    let mut terms = [0.0; 12];
    let mut index = 0;
    while index < terms.len() {
        terms[index] = 2.0 / LN_2 / (2 * index + 1) as f64;
        index += 1;
    }
    terms
};

/// The sum of `terms[i] * x^i`, for an even number of terms.
///
/// Term `i` goes through at most `1.5i + 2` roundings. For `i = 2j` they are `j` products by the rounded square,
/// which count twice, and `j + 2` sums. For `i = 2j + 1` there is one more product.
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

/// The absolute error of [`log2_lanes`], before its result is rounded. Its terms are those of the steps there.
pub(crate) const LOG2_LANES_ERROR: f64 = (0.01 + 4.1) * U;

/// `log2(x)` in each lane, for `x >= 1`, within [`LOG2_LANES_ERROR`] and one rounding of the result.
///
/// Write `x = 2^whole * mantissa`, with the mantissa from `1 / √2` to `√2`. Its logarithm is at most 1/2 in size, and
/// is `z` times the series, where `|z| < 0.172`.
///
/// 1. Twelve terms leave out less than `0.172^24 < 0.01u`.
/// 2. The subtraction in `z` is exact, so `z` has two roundings, and `z * z` has five. With the three of its entry,
///    those of the polynomial and the product by `z`, term `i` has `3 + 5i + (1.5i + 2) + 3 = 6.5i + 8`.
/// 3. The terms have one sign, and term `i` is below `0.03^i / (2i + 1)` of the first. So the sum is within a relative
///    8.1u, which is below 4.1u.
#[inline(always)]
pub(crate) fn log2_lanes<S: Simd>(simd: S, x: S::Vector) -> S::Vector {
    let whole = x.int_sub(simd.splat(FRAC_1_SQRT_2)).shift_right(MANTISSA_BITS);
    let mantissa = x.int_sub(whole.shift_left(MANTISSA_BITS));
    let z = (mantissa - simd.splat(1.0)) / (mantissa + simd.splat(1.0));
    let whole = simd.small_to_float(whole);
    z.mul_add(polynomial_lanes(simd, &LOG_SERIES, z * z), whole)
}

/// The relative error of [`exp2_lanes`]. Its terms are those of the steps there.
pub(crate) const EXP2_LANES_ERROR: f64 = (0.04 + 5.04) * U / FRAC_1_SQRT_2;

/// `2^x` in each lane, for `|x| < 1000`, within a relative [`EXP2_LANES_ERROR`].
///
/// `fraction` is exact and at most 1/2 in size, and the power of two is applied exactly. Let `t = ln 2 / 2`, so that
/// term `i` of the series is at most `t^i / i!` in size.
///
/// 1. Fourteen terms leave out less than `1.03 t^14 / 14! < 0.04u`.
/// 2. With those of its entry, term `i` has `4.5i + 2` roundings. They add up to less than `(4.5t + 2) e^t u < 5.04u`.
/// 3. The sum is at least `1 / √2`.
#[inline(always)]
pub(crate) fn exp2_lanes<S: Simd>(simd: S, x: S::Vector) -> S::Vector {
    let rounded = x + simd.splat(ROUNDER);
    let fraction = x - (rounded - simd.splat(ROUNDER));
    polynomial_lanes(simd, &EXP_SERIES, fraction).int_add(rounded.shift_left(MANTISSA_BITS))
}

/// The relative error of [`cbrt_lanes`]. Its terms are those of steps 4 and 5 there.
pub(crate) const CBRT_LANES_ERROR: f64 = (18.3 + 2.4) * U;

/// The cube root in each lane, for `x = 0` or `1 <= x <= 2^64`, within a relative [`CBRT_LANES_ERROR`].
///
/// For any `y`, let `e = 1 - x y³`. Then `x^(-1/3) = y (1 - e)^(-1/3)` and `x^(1/3) = x y² (1 - e)^(-2/3)`. The code
/// takes `y` from the bits of `x`, improves it by the first identity, and ends with the second. Zero gives zero.
///
/// 1. The bits of a double, over 2^52, are `log2(x) + 1023 - σ`, where `0 <= σ < 0.0861`. So the first `y` has the
///    logarithm `-log2(x) / 3 - 0.0574 + σ(x) / 3 + σ(y)`, up to 2^-20 from `third`. That is within 0.0575 of the goal.
/// 2. So `|e| <= 2^0.1725 - 1 < 0.128`, and `(1 - e)^(-1/3) > 0.96`.
/// 3. The coefficients of that series fall, and the first that is left out is `91 / 729 < 1 / 8`. So the second `y` is
///    within a relative `0.128^5 / (8 * (1 - 0.128) * 0.96) < 5.2e-6`, roundings included, and its `|e| < 1.6e-5`.
/// 4. Three terms of `(1 - e)^(-2/3)` leave out less than `0.494 |e|³ < 18.3u`.
/// 5. `root` has two roundings, and `e` is computed from it, which cancels two thirds of them. Two thirds of the
///    rounding in `root * y` remain too, and the last sum adds u. Other roundings are scaled by `e`. That is below 2.4u.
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

/// The system's functions are the reference, and are allowed an error of their own.
#[test]
fn errors_stay_inside_the_written_bounds() {
    use rand::Rng;
    let mut rng = crate::testing::rng(1);
    for (kernel, _) in crate::testing::kernels().into_iter().cycle().zip(0..300_000) {
        let x: f64 = rng.random_range(1.0..4.0);
        let y: f64 = rng.random_range(-70.0..70.0);
        let cube = y.abs().min(64.0).exp2();
        let mut lanes = [[0; 8]; 3];
        crate::arch::dispatch!(kernel, |simd| {
            log2_lanes(simd, simd.splat(x)).store(&mut lanes[0]);
            exp2_lanes(simd, simd.splat(y)).store(&mut lanes[1]);
            cbrt_lanes(simd, simd.splat(cube)).store(&mut lanes[2]);
        });
        let [log, power, root] = lanes.map(|lanes| f64::from_bits(lanes[1]));
        assert!((log - x.log2()).abs() < LOG2_LANES_ERROR + 3.0 * U);
        assert!((power - y.exp2()).abs() < (EXP2_LANES_ERROR + 2.0 * U) * power);
        assert!((root - libm::cbrt(cube)).abs() < (CBRT_LANES_ERROR + 2.0 * U) * root);
    }
}
