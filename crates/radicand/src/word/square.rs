//! Square roots of one, two and four words.

use crate::arch::portable::float_sqrt;
use crate::arch::simd::ROUNDER;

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

/// An integer within 1/2 + 2^-19 of the square root of `n`: two roundings cost 2^-52 of a root
/// below 2^32. It may be 2^32.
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

/// Within a relative 2^-52 of `n >= 2^64`. Signed conversions are single instructions.
#[inline(always)]
pub(super) const fn wide_to_float(n: u128) -> f64 {
    (n >> 65) as i64 as f64 * (1u128 << 65) as f64 + ((n >> 2) as i64 & i64::MAX) as f64 * 4.0
}

/// An integer within 3/4 of the root of `n >= 2^64`, and from 2^98 on within `1/2 + 2^-12`. Or `u64::MAX`,
/// if that is less.
#[inline]
pub(crate) fn nearest_sqrt_wide(n: u128) -> u64 {
    let value = wide_to_float(n);
    let estimate = float_sqrt(value);
    if n >> 98 == 0 {
        return (estimate + ROUNDER).to_bits() - ROUNDER.to_bits();
    }
    // The estimate is within 2^14, so the excess is below 2^80, and one Newton step in floats
    // ends within 1/2 + 2^-12 of the root.
    let significand = estimate.to_bits() << 11 | 1 << 63;
    let root = significand
        .checked_shr(1086u32.wrapping_sub((estimate.to_bits() >> 52) as u32))
        .unwrap_or(u64::MAX);
    let excess = n.wrapping_sub(u128::from(root) * u128::from(root)) as i128;
    let step = ((excess >> 20) as i64 as f64 * (524_288.0 / value * estimate) + ROUNDER).to_bits();
    root.saturating_add_signed(step.wrapping_sub(ROUNDER.to_bits()) as i64)
}

#[inline]
pub(crate) fn floor_sqrt(n: u128) -> u64 {
    u64::try_from(n).map_or_else(|_| floor_sqrt_wide(n), floor_sqrt_u64)
}

/// The floor root and the remainder of `high * 2^128 + low`, where `high` is not zero.
///
/// Shifted until one of its top two bits is set, the number has a root whose high word is the root `s` of
/// its high half. With `r` what that leaves of the top three words, the low word is `r / 2s` or one less
/// (Zimmermann, "Karatsuba Square Root", 1999).
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn sqrt_rem_double(high: u128, low: u128) -> (u128, [u64; 3]) {
    let shift = high.leading_zeros() & !1;
    let (top, third) = (high << shift | low >> 1 >> (127 - shift), (low << shift >> 64) as u64);
    let first = u128::from(floor_sqrt_wide(top));
    let half_rest = (top - first * first) << 63 | u128::from(third >> 1);
    let root = (first << 64 | (half_rest / first).min(u64::MAX.into())) >> (shift / 2);
    // The remainder is below 2^130 in size, so three words hold it with its sign.
    let (square_low, square_high) = root.carrying_mul(root, 0);
    let (rest, borrow) = low.overflowing_sub(square_low);
    let rest_high = (high as u64).wrapping_sub(square_high as u64).wrapping_sub(borrow.into());
    let is_over = rest_high >> 63;
    let (root, mask) = (root - u128::from(is_over), u128::from(is_over).wrapping_neg());
    let (rest, carry) = rest.overflowing_add((root << 1 | 1) & mask);
    let rest_high =
        rest_high.wrapping_add((root >> 127) as u64 & is_over).wrapping_add(carry.into());
    (root, [rest as u64, (rest >> 64) as u64, rest_high])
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
