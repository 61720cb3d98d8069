//! The base-2 logarithm and exponential of one double, and a root from the two, each with its error bound.
//!
//! The bounds rest only on the basic IEEE operations, so they hold where the system's `log2` and
//! `exp2` promise nothing. u is the unit roundoff.

use core::f64::consts::LN_2;

use super::error_bounds::{HIGHER_ORDER, U, two_to};
use crate::arch::simd::ROUNDER;

pub(super) const MANTISSA_BITS: u32 = 52;

const LOG_BITS: u32 = 8;
const EXP_BITS: u32 = 7;
/// The tables are computed in integers, with this many bits after the point.
const POINT: u32 = 63;

/// The Taylor series of 2^x. Entry `i` has been through at most `3i` roundings.
pub(super) const EXP_SERIES: [f64; 14] = {
    let mut terms = [1.0; 14];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = terms[index - 1] * LN_2 / index as f64;
        index += 1;
    }
    terms
};

/// For the middle of each of 256 steps from 1 to 2: a double near its reciprocal, and minus the logarithm of that
/// double.
///
/// Squaring a number doubles its logarithm, which gives one more bit. Squaring `j` truncates twice, which moves the
/// logarithm by less than `3 * 2^-63 / 2^j`, and the bits that are not found are worth less than 2^-63. Rounding a
/// number below 1 to a double adds u / 2. So an entry is within 0.51u.
static LOGS: [[f64; 2]; 1 << LOG_BITS] = {
    let mut table = [[0.0; 2]; _];
    let mut index = 0;
    while index < table.len() {
        let reciprocal = 1.0 / (1.0 + (index as f64 + 0.5) / table.len() as f64);
        let mut power = (2.0 * reciprocal * (1u64 << POINT) as f64) as u128;
        let mut log = 0u64;
        let mut bits = 0;
        while bits < POINT {
            power = (power * power) >> POINT;
            let bit = (power >> (POINT + 1)) as u64;
            power = power >> bit;
            log = log << 1 | bit;
            bits = bits + 1;
        }
        table[index] = [reciprocal, ((1 << POINT) - log) as f64 / (1u64 << POINT) as f64];
        index += 1;
    }
    table
};

/// `2^(i / 128)`, by seven square roots. Each halves the error so far and adds a relative 2^-63, and rounding to a
/// double adds u. So an entry is within a relative 1.01u.
static POWERS: [f64; 1 << EXP_BITS] = {
    let mut table = [0.0; _];
    let mut index = 0;
    while index < table.len() {
        let mut power = 1u128 << POINT;
        let mut bit = 0;
        while bit < EXP_BITS {
            power = (power << (POINT + (index >> bit & 1) as u32)).isqrt();
            bit = bit + 1;
        }
        table[index] = power as f64 / (1u64 << POINT) as f64;
        index += 1;
    }
    table
};

/// The absolute error of [`log2`]. Its terms are those of the steps there.
pub(crate) const LOG2_ERROR: f64 = (0.51 + 1.45 + 0.13 + 0.02 + 1.0) * U;

/// `log2(x)` for `x >= 1`, as an exact integer and a fraction that is within [`LOG2_ERROR`].
///
/// For the mantissa `m` from 1 to 2, the fraction is `log + log2(1 + z)`, where `z = m * reciprocal - 1`.
///
/// 1. `log` is within 0.51u.
/// 2. `m` is within 2^-9 of the middle of its step, which is above 1, so `|z| < 2^-9`. The product is below 2, so it
///    is rounded by at most u, and the subtraction is exact. That moves `log2(1 + z)` by less than
///    `u / ((1 - 2^-9) ln 2) < 1.45u`.
/// 3. Five terms of the series leave out less than `|z|^6 / (6 (1 - |z|) ln 2) < 0.13u`.
/// 4. Those terms add up to less than `1.45 * 2^-9`, and are computed within a relative 7u, which is below 0.02u.
/// 5. The last sum is below 2, so it is rounded by at most u.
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

/// The relative error of [`exp2`]. Its terms are those of the steps there.
pub(crate) const EXP2_ERROR: f64 = (1.01 + 0.01 + 0.03 + 1.0) * U;

/// `2^x` for `|x| < 1000`, within a relative [`EXP2_ERROR`].
///
/// Write `x = steps / 128 + z`, where `steps` is the nearest integer. Then `z` is exact and `|z| <= 2^-8`. The result
/// is `power + power * (2^z - 1)` times a power of two, which is applied exactly.
///
/// 1. `power` is within a relative 1.01u.
/// 2. Five terms of the series of `2^z - 1` leave out less than `1.01 (2^-8 ln 2)^6 / 720 < 0.01u`.
/// 3. Those terms add up to less than 0.0028. Their product with `power` is computed within a relative 8u, which is
///    below 0.03u of the result.
/// 4. The last sum is rounded by a relative u.
#[inline(always)]
pub(crate) const fn exp2(x: f64) -> f64 {
    const STEPPER: f64 = ROUNDER / (1 << EXP_BITS) as f64;
    let rounded = x + STEPPER;
    let z = x - (rounded - STEPPER);
    let steps = rounded.to_bits();
    let square = z * z;
    let power = POWERS[(steps % (1 << EXP_BITS)) as usize];
    let high = (EXP_SERIES[2] + z * EXP_SERIES[3]) + square * (EXP_SERIES[4] + z * EXP_SERIES[5]);
    let mantissa = power + power * (z * EXP_SERIES[1] + square * high);
    f64::from_bits(mantissa.to_bits().wrapping_add(steps >> EXP_BITS << MANTISSA_BITS))
}

/// The relative error of the double that stands for a longer number: its leading 53 bits, or `wide_to_float`.
pub(crate) const INPUT_ERROR: f64 = 2.01 * U;
/// The absolute error of [`log2`] of that double, as a logarithm of the number itself.
pub(crate) const INPUT_LOG2_ERROR: f64 = HIGHER_ORDER * INPUT_ERROR / LN_2 + LOG2_ERROR;

/// The relative error of a root of up to `root_bits` bits that is found as `2^(log / k)`, for `k >= 2`.
///
/// 1. The exponent is at most `root_bits`. It is rounded three times: in the sum of the logarithm's two parts, in
///    `1 / k`, and in the product. That moves it by at most `3u * root_bits`.
/// 2. The logarithm's own error moves it by at most `log2_error / 2`.
/// 3. An error δ in the exponent is a relative `δ ln 2` in the root, and the exponential adds its own.
pub(crate) const fn root_error(root_bits: usize, log2_error: f64, exp2_error: f64) -> f64 {
    HIGHER_ORDER * (LN_2 * (3.0 * U * root_bits as f64 + log2_error / 2.0) + exp2_error)
}

/// The `k`-th root of the number with this logarithm, within [`root_error`].
#[inline(always)]
pub(crate) const fn root_of_log((whole, fraction): (i64, f64), k: u32) -> f64 {
    exp2((whole as f64 + fraction) * (1.0 / k as f64))
}

/// The longest root that [`nearest_root`] takes. It is that of a cube of two words.
pub(crate) const MAX_ROOT_BITS: usize = 43;
const ROOT_ERROR: f64 = root_error(MAX_ROOT_BITS, INPUT_LOG2_ERROR, EXP2_ERROR);
/// An estimate that is further than this from an integer, relative to its own size, is on the same side of that
/// integer as the root is.
const MARGIN: f64 = 2.0 * ROOT_ERROR;
/// An integer that is not further than that is within this relative distance of the root.
pub(crate) const NEAR: f64 = HIGHER_ORDER * (MARGIN + ROOT_ERROR);

const _: () = assert!(ROOT_ERROR * two_to(MAX_ROOT_BITS as i64) < 0.25);

/// An integer within 3/4 of the root of the number with this logarithm, and a number with the sign of the root less
/// that integer. Without such a sign, the integer is [`NEAR`] the root.
///
/// The logarithm is within [`INPUT_LOG2_ERROR`], and the root is below `2^MAX_ROOT_BITS`. So the estimate is within
/// 1/4, by the assertion above, and rounding adds 1/2. `offset` is exact.
#[inline(always)]
pub(crate) const fn nearest_root(log: (i64, f64), k: u32) -> (u64, Option<i64>) {
    let estimate = root_of_log(log, k);
    let rounded = estimate + ROUNDER;
    let offset = estimate - (rounded - ROUNDER);
    let sign = if offset.abs() > estimate * MARGIN { Some(offset.to_bits() as i64) } else { None };
    (rounded.to_bits() - ROUNDER.to_bits(), sign)
}

#[cfg(test)]
mod tests {
    use num_bigint_04::BigUint;
    use rand::Rng;

    use super::*;
    use crate::testing::rng;

    /// The system's functions are the reference, and are allowed an error of their own.
    #[test]
    fn errors_stay_inside_the_written_bounds() {
        let mut rng = rng(1);
        for _ in 0..100_000 {
            let x: f64 = rng.random_range(1.0..4.0);
            let (whole, fraction) = log2(x);
            assert!((fraction - (x / f64::from(1 << whole)).log2()).abs() < LOG2_ERROR + U);
            let y: f64 = rng.random_range(-70.0..70.0);
            assert!((exp2(y) - y.exp2()).abs() < (EXP2_ERROR + 2.0 * U) * y.exp2());
        }
    }

    #[test]
    fn a_root_stays_inside_its_bound() {
        let mut rng = rng(4);
        for _ in 0..20_000 {
            let k = rng.random_range(2..8u32);
            let root_bits = rng.random_range(1..=MAX_ROOT_BITS);
            let n: f64 = rng.random_range(1.0..2.0) * two_to(i64::from(k) * root_bits as i64 - 1);
            // In units of 2^-100.
            let exact = |value: f64| -> BigUint {
                let mantissa = (value.to_bits() % (1 << 52)) | (1 << 52);
                BigUint::from(mantissa) << ((value.to_bits() >> 52) + 100 - 1075)
            };
            let truth = (exact(n) << (100 * (k - 1))).nth_root(k);
            let found = exact(root_of_log(log2(n), k));
            let error = (&found).max(&truth) - (&found).min(&truth);
            let bound = root_error(root_bits, LOG2_ERROR, EXP2_ERROR) * two_to(100);
            assert!(error << 100u8 < truth * bound as u64, "{n}, degree {k}");
        }
    }
}
