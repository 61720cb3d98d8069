//! Roots of any degree of one and two words.

use super::float::{exp2, log2};
use super::square;

/// `n^(1/k)` for `n >= 1` and `k >= 3`, within a relative 2^-47: the root is below 2^43, its logarithm is
/// within 2^-47 + 2^-51, and `exp2` adds a relative 2^-49.
#[inline]
const fn estimate(n: u128, k: u32) -> f64 {
    let value = (n >> 64) as u64 as f64 * (1u128 << 64) as f64 + n as u64 as f64;
    let (whole, fraction) = log2(value);
    exp2((whole as f64 + fraction) / k as f64)
}

/// The floor root for `k >= 1`, without the CPU's square root.
pub(crate) const fn const_floor_root(n: u128, k: u32) -> u128 {
    if n == 0 || k == 1 {
        return n;
    }
    if k == 2 {
        return n.isqrt();
    }
    let nearest = (estimate(n, k) + 0.5) as i64 as u128;
    match nearest.checked_pow(k) {
        Some(power) if power <= n => nearest,
        _ => nearest - 1,
    }
}

/// The floor root for `k >= 1`.
#[inline]
pub(crate) fn floor_root(n: u128, k: u32) -> u128 {
    if k == 2 { square::floor_sqrt(n).into() } else { const_floor_root(n, k) }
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
    let estimate = estimate(n, k);
    let nearest = (estimate + 0.5) as i64;
    if (estimate - nearest as f64).abs() > estimate / (1u64 << 46) as f64 {
        return None;
    }
    ((nearest as u128).checked_pow(k) == Some(n)).then_some(nearest as u128)
}
