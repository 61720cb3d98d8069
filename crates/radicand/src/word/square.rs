//! Square roots of one, two and four words, from the CPU's square root.
//!
//! Write ρ for the real root, and u for the unit roundoff. An integer `r` that is less than 1 away from ρ is the floor
//! or one more, and is ρ if that is an integer. Its square says which.

use super::error_bounds::{HIGHER_ORDER, U, two_to};
use super::float::INPUT_ERROR;
use crate::arch::portable::float_sqrt;
use crate::arch::simd::ROUNDER;

/// The relative error of the double that estimates ρ: half of the input's, and one rounding.
pub(super) const SQRT_ERROR: f64 = HIGHER_ORDER * (INPUT_ERROR / 2.0 + U);
/// Up to this many bits, a number's estimate needs only to be rounded.
pub(crate) const ONE_ROUNDING_BITS: u32 = 98;
/// The bits of a residual that are dropped, so that it fits a signed word.
const DROPPED_BITS: u32 = 20;
/// For a longer number, [`nearest_sqrt_wide`] is within 1/2 and this. Its terms are those of steps 3 to 5 there.
pub(crate) const WIDE_SQRT_ERROR: f64 = {
    let distance = SQRT_ERROR * two_to(64) + 1.0;
    assert!(distance * two_to(65 - DROPPED_BITS as i64) < two_to(63));
    let least_slope = two_to(ONE_ROUNDING_BITS as i64 / 2 + 1);
    (distance * distance + two_to(DROPPED_BITS as i64)) / least_slope + 9.0 * U * distance
};

const _: () =
    assert!(SQRT_ERROR * two_to(ONE_ROUNDING_BITS as i64 / 2) < 0.25 && WIDE_SQRT_ERROR < 0.25);

/// 16 * 9 * 5 * 7 * 13. One residue in 49 is a square.
const SCREEN_MODULUS: u64 = 65_520;

static SQUARE_RESIDUES: [u64; 1024] = {
    let mut bits = [0; 1024];
    let mut root = 0;
    while root <= SCREEN_MODULUS / 2 {
        let residue = root * root % SCREEN_MODULUS;
        bits[residue as usize / 64] |= 1 << (residue % 64);
        root += 1;
    }
    bits
};

/// An integer within 3/4 of ρ, by the assertion above. It may be 2^32.
#[inline]
fn nearest_sqrt(n: u64) -> u64 {
    (float_sqrt(n as f64) + ROUNDER).to_bits() - ROUNDER.to_bits()
}

#[inline]
pub(crate) fn exact_sqrt_u64(n: u64) -> Option<u64> {
    let residue = n % SCREEN_MODULUS;
    if SQUARE_RESIDUES[residue as usize / 64] >> (residue % 64) & 1 == 0 {
        return None;
    }
    // The square of 2^32 wraps to 0, and 0 has the estimate 0.
    let root = nearest_sqrt(n);
    (root.wrapping_mul(root) == n).then_some(root)
}

#[inline]
pub(crate) fn floor_sqrt_u64(n: u64) -> u64 {
    let root = nearest_sqrt(n).min(u32::MAX.into());
    root - u64::from(root * root > n)
}

/// The floor root of `n >= 2^64`.
#[inline]
fn floor_sqrt_wide(n: u128) -> u64 {
    let root = nearest_sqrt_wide(n);
    root - u64::from(u128::from(root) * u128::from(root) > n)
}

/// A double within a relative `INPUT_ERROR` of `n >= 2^64`. Signed conversions are single instructions.
///
/// Both parts are positive, so their two roundings cost u together. The sum costs u, and the two lowest bits 0.002u.
#[inline(always)]
pub(super) const fn wide_to_float(n: u128) -> f64 {
    (n >> 65) as i64 as f64 * (1u128 << 65) as f64 + ((n >> 2) as i64 & i64::MAX) as f64 * 4.0
}

/// An integer within 3/4 of ρ for `n >= 2^64`. If that would be 2^64, it is `u64::MAX`, which is then the floor.
///
/// A short number's estimate is within 1/4, and is rounded. A longer one takes a step of Newton's method in doubles.
///
/// 1. `root` is the estimate truncated to a word, so `d = ρ - root` is at most `distance = SQRT_ERROR * 2^64 + 1` in size.
/// 2. The residual is `d (ρ + root)`, which is below `distance * 2^65` in size. So it survives wraparound, and fits a
///    signed word without its dropped bits.
/// 3. The residual over `2ρ` is `d - d² / 2ρ`, and `2ρ >= least_slope`.
/// 4. The dropped bits are worth less than `2^DROPPED_BITS / least_slope`.
/// 5. The step has the errors of `value` and of `estimate`, and four roundings, one of them in converting the residual.
///    They come to less than a relative 9u.
/// 6. Rounding the step to an integer adds 1/2.
#[inline]
pub(crate) fn nearest_sqrt_wide(n: u128) -> u64 {
    let value = wide_to_float(n);
    let estimate = float_sqrt(value);
    if n >> ONE_ROUNDING_BITS == 0 {
        return (estimate + ROUNDER).to_bits() - ROUNDER.to_bits();
    }
    let significand = estimate.to_bits() << 11 | 1 << 63;
    let root = significand
        .checked_shr(1086u32.wrapping_sub((estimate.to_bits() >> 52) as u32))
        .unwrap_or(u64::MAX);
    let residual = n.wrapping_sub(u128::from(root) * u128::from(root)) as i128;
    let inverse_slope = two_to(i64::from(DROPPED_BITS) - 1) / value * estimate;
    let step = ((residual >> DROPPED_BITS) as i64 as f64 * inverse_slope + ROUNDER).to_bits();
    root.saturating_add_signed(step.wrapping_sub(ROUNDER.to_bits()) as i64)
}

#[inline]
pub(crate) fn floor_sqrt(n: u128) -> u64 {
    u64::try_from(n).map_or_else(|_| floor_sqrt_wide(n), floor_sqrt_u64)
}

/// The floor root and the remainder of `high * 2^128 + low`, where `high` is not zero.
///
/// This is one step of Zimmermann's "Karatsuba Square Root" (1999). Let `B = 2^64`. Shifted by an even count, the
/// number is `top B² + third B + a`, where `a < B` and `top >= B² / 4`. So `first`, the floor root of `top`, is at least
/// `B / 2`, and the real root is `first B + x` for an `x` from 0 to below `B`. Let `m = (top - first²) B + third`.
///
/// 1. Squaring the root gives `x = (m + a / B - x² / B) / (2 first)`.
/// 2. So `x < (m + 1) / (2 first) <= q + 1`, for the floor quotient `q` of `m` by `2 first`.
/// 3. And `x > q - 1`, because `x² / B < B <= 2 first`.
/// 4. So `min(q, B - 1)` is the floor of `x` or one more, and the same holds for `root` after the shift back.
/// 5. The residual is then at most `2 root + 1 < 2^130` in size, so three words hold it with its sign.
#[inline(always)]
pub(crate) fn sqrt_rem_double(high: u128, low: u128) -> (u128, [u64; 3]) {
    let shift = high.leading_zeros() & !1;
    let top = high << shift | low >> 1 >> (127 - shift);
    let third = (low << shift >> 64) as u64;
    let first = u128::from(floor_sqrt_wide(top));
    let half_m = (top - first * first) << 63 | u128::from(third >> 1);
    let root = (first << 64 | (half_m / first).min(u64::MAX.into())) >> (shift / 2);

    let (square_low, square_high) = root.carrying_mul(root, 0);
    let (residual, borrow) = low.overflowing_sub(square_low);
    let residual_high = (high as u64).wrapping_sub(square_high as u64).wrapping_sub(borrow.into());

    // A root that is one too large is lowered, which adds `2 root + 1` to the residual.
    let is_over = residual_high >> 63;
    let root = root - u128::from(is_over);
    let mask = u128::from(is_over).wrapping_neg();
    let (remainder, carry) = residual.overflowing_add((root << 1 | 1) & mask);
    let remainder_high =
        residual_high.wrapping_add((root >> 127) as u64 & is_over).wrapping_add(carry.into());
    (root, [remainder as u64, (remainder >> 64) as u64, remainder_high])
}

#[inline]
pub(crate) fn exact_sqrt(n: u128) -> Option<u64> {
    if let Ok(word) = u64::try_from(n) {
        return exact_sqrt_u64(word);
    }
    if !low_word_allows_square(n as u64) {
        return None;
    }
    let root = nearest_sqrt_wide(n);
    (u128::from(root) * u128::from(root) == n).then_some(root)
}

/// A square has an even number of trailing zeros, and the next three bits are 001. This rules out
/// five random words in six, without a branch.
#[inline(always)]
pub(crate) fn low_word_allows_square(low: u64) -> bool {
    let lowest = low & low.wrapping_neg();
    lowest & 0xaaaa_aaaa_aaaa_aaaa | low & lowest.wrapping_mul(6) == 0
}
