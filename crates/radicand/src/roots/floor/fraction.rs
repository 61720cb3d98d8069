//! What the fraction of an estimate settles.
//!
//! An estimate has one limb below the point, and comes with a count of `bits`: before it was truncated to that limb, it
//! was within `2^-bits` of the real root ρ.

use crate::arith::linear;
use crate::arith::radix::Limbs;

/// Every estimate has at least these bits. So at most one integer is within its error bound.
pub(super) const LEAST_BITS: u64 = 6;

/// ρ is less than this many units of the lowest limb away from the estimate. The truncation adds one unit, and one
/// more makes the bound strict.
#[inline(always)]
pub(super) fn error_bound(bits: u64) -> u64 {
    debug_assert!(bits >= LEAST_BITS);
    (1 << (64 - bits.min(63))) + 2
}

/// An integer `r`, and whether it is near, which means within the error bound of the estimate. A near `r` is within
/// twice that bound of ρ. If it is not near, ρ is no integer and `r` is its floor.
///
/// `r` is the integer part of the estimate plus its bound, so `ρ < r + 1`. The fraction of that sum is `raised`, and
/// the estimate less its bound is `r + raised - 2 * bound`. So `ρ > r` unless `raised <= 2 * bound`.
#[inline(always)]
pub(super) fn round(estimate: &mut [u64], bits: u64) -> (&mut [u64], bool) {
    let (fraction, root) = estimate.split_first_mut().expect("an estimate has a fraction");
    let (raised, carry) = fraction.overflowing_add(error_bound(bits));
    // A true power carries or not at random, so the first limb takes the carry without a branch.
    let overflow;
    (root[0], overflow) = root[0].overflowing_add(carry.into());
    if overflow {
        linear::add::<Limbs>(&mut root[1..], &[1]);
    }
    (root, raised <= 2 * error_bound(bits))
}
