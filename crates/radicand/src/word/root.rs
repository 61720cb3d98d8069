//! Roots of any degree of one and two words.

use super::float::{exp2, log2};
use super::square;
use crate::arch::simd::ROUNDER;

/// `n^(1/k)` for `n >= 1` and `k >= 3`, within a relative 2^-46: the root's logarithm is below 43, and is found
/// within `3 * 43 * 2^-53 + 2^-50`. `exp2` adds a relative 2^-49.
#[inline(always)]
const fn estimate(n: u128, k: u32) -> f64 {
    let value = match n >> 64 {
        0 => n as u64 as f64,
        _ => {
            (n >> 65) as i64 as f64 * (1u128 << 65) as f64
                + ((n >> 2) as i64 & i64::MAX) as f64 * 4.0
        }
    };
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

/// The integer nearest to the root of `n >= 1` for `k >= 3`, and a number with the sign of `n` less its
/// power.
///
/// An estimate that is further from that integer than twice its error shows the sign. Otherwise, for
/// `k < 128`, the power is within a relative 2^-37 of `n`, so the difference survives wrapping around.
#[inline(always)]
const fn nearest(n: u128, k: u32) -> (u128, i128) {
    if k >= 128 {
        return (1, (n > 1) as i128);
    }
    let estimate = estimate(n, k);
    let nearest = (estimate + ROUNDER).to_bits() - ROUNDER.to_bits();
    let offset = estimate - (estimate + ROUNDER - ROUNDER);
    let sign = if offset.abs() > estimate / (1u64 << 45) as f64 {
        (offset.to_bits() as i64 | 1) as i128
    } else if n >> 64 == 0 {
        (n as u64).wrapping_sub(nearest.wrapping_pow(k)) as i64 as i128
    } else {
        n.wrapping_sub(wide_power(nearest, k)) as i128
    };
    (nearest as u128, sign)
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
#[inline]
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
