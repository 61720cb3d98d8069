//! Roots of any degree of one and two words.

use super::float::{exp2, log2};
use super::rough;
use super::square::{self, wide_to_float};
use crate::arch::simd::ROUNDER;

/// `n^(1/k)` for `n >= 2^64` and `k >= 3`, within a relative 2^-46: the root's logarithm is below 43, and is found
/// within `3 * 43 * 2^-53 + 2^-50`. `exp2` adds a relative 2^-49.
#[inline(always)]
const fn estimate(n: u128, k: u32) -> f64 {
    let value = wide_to_float(n);
    let (whole, fraction) = log2(value);
    exp2((whole as f64 + fraction) * (1.0 / k as f64))
}

/// `root^k` modulo 2^128, where `k >= 3` and the power is at most about that, so that half of it is a word.
#[inline(always)]
const fn wide_power(root: u64, k: u32) -> u128 {
    let half = root.wrapping_pow((k - 1) / 2) as u128;
    let rest = if k % 2 == 1 { root as u128 } else { root as u128 * root as u128 };
    (half * half).wrapping_mul(rest)
}

/// The integer nearest to an estimate of the root of `n >= 1` for `k >= 3`, and a number with the sign of `n` less its
/// power.
#[inline(always)]
const fn nearest(n: u128, k: u32) -> (u128, i128) {
    if k >= 128 {
        return (1, (n > 1) as i128);
    }
    if n >> 64 == 0 {
        return nearest_of_word(n as u64, k);
    }
    if k >= 8 { small_root_of_two_words(n, k) } else { nearest_of_two_words(n, k) }
}

/// The integer nearest to a rough root, and their signed distance if that shows the side. It does where it
/// is over a relative 2^-23, since the rough root is within 2^-23.4.
#[inline(always)]
const fn round_rough(estimate: u64) -> (u64, Option<i64>) {
    let nearest = (estimate + (1 << (rough::POINT - 1))) >> rough::POINT;
    let offset = estimate.wrapping_sub(nearest << rough::POINT) as i64;
    (nearest, if offset.unsigned_abs() > estimate >> 23 { Some(offset) } else { None })
}

/// For `8 <= k < 128`. Where the side does not show, the power is within a relative 2^-15 of `n`, so the
/// difference survives wrapping around.
#[inline(always)]
const fn small_root_of_two_words(n: u128, k: u32) -> (u128, i128) {
    let zeros = ((n >> 64) as u64).leading_zeros() % 64;
    let (nearest, offset) =
        round_rough(rough::root::<7>((n << zeros >> 64) as u64, 128 - zeros, k));
    let sign = match offset {
        Some(offset) => offset as i128,
        None => n.wrapping_sub(wide_power(nearest, k)) as i128,
    };
    (nearest as u128, sign)
}

/// An estimate that is further from the integer than twice its error shows the sign. Otherwise the power is
/// within a relative 2^-37 of `n`, so the difference survives wrapping around.
#[inline]
const fn nearest_of_two_words(n: u128, k: u32) -> (u128, i128) {
    let estimate = estimate(n, k);
    let nearest = (estimate + ROUNDER).to_bits() - ROUNDER.to_bits();
    let offset = estimate - (estimate + ROUNDER - ROUNDER);
    let sign = if offset.abs() > estimate / (1u64 << 45) as f64 {
        (offset.to_bits() as i64 | 1) as i128
    } else {
        n.wrapping_sub(wide_power(nearest, k)) as i128
    };
    (nearest as u128, sign)
}

/// The rough root of one word is within a relative 2^-23.4, and so within 0.25. Up to degree 12,
/// the power of any integer within 0.75 of the root is less than 2^63 from `n`. Above that,
/// it is formed only where the side does not show, and is then within a relative 2^-15 of `n`.
#[inline(always)]
const fn nearest_of_word(n: u64, k: u32) -> (u128, i128) {
    // Without LZCNT, counting the leading zeros would wait for the result of the call before.
    let bits = (n as f64).to_bits();
    let estimate = rough::root::<7>(bits << 11 | 1 << 63, (bits >> 52) as u32 - 1022, k);
    let (nearest, offset) = round_rough(estimate);
    let sign = match offset {
        Some(offset) if k > 12 => offset,
        _ => n.wrapping_sub(nearest.wrapping_pow(k)) as i64,
    };
    (nearest as u128, sign as i128)
}

/// The floor root for `k >= 1`, without the CPU's square root.
#[inline(always)]
pub(crate) const fn const_floor_root(n: u128, k: u32) -> u128 {
    if n == 0 || k == 1 {
        return n;
    }
    if k == 2 {
        return n.isqrt();
    }
    let (nearest, sign) = nearest(n, k);
    nearest - (sign < 0) as u128
}

/// The root for `k >= 1`, rounded down or up.
#[inline(always)]
pub(crate) fn rounded_root(n: u128, k: u32, up: bool) -> u128 {
    if k == 2 {
        let floor = u128::from(square::floor_sqrt(n));
        return floor + u128::from(up && floor * floor < n);
    }
    if n == 0 || k == 1 {
        return n;
    }
    let (nearest, sign) = nearest(n, k);
    if up { nearest + u128::from(sign > 0) } else { nearest - u128::from(sign < 0) }
}

/// The floor root for `k >= 1`, and `n` less its power.
#[inline(always)]
pub(crate) fn root_rem(n: u128, k: u32) -> (u128, u128) {
    let root = rounded_root(n, k, false);
    let power = match k {
        1 => root,
        2 => root * root,
        _ => wide_power(root as u64, k),
    };
    (root, n - power)
}

/// The exact root for `k >= 1`.
#[inline(always)]
pub(crate) fn exact_root(n: u128, k: u32) -> Option<u128> {
    if k == 2 {
        return square::exact_sqrt(n).map(u128::from);
    }
    if n == 0 || k == 1 {
        return Some(n);
    }
    if !n.trailing_zeros().is_multiple_of(k) {
        return None;
    }
    let (nearest, sign) = nearest(n, k);
    (sign == 0).then_some(nearest)
}
