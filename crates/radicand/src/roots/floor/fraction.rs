//! What an estimate says below the point.
//!
//! An estimate has one limb below the point, and comes with a count of `bits >= 3`: before it was cut to
//! that limb, it was within `2^-bits` of the real root.

use crate::arith::linear;
use crate::arith::radix::Limbs;

/// The real root is less than this many units of the lowest limb away.
#[inline(always)]
pub(super) fn error(bits: u64) -> u64 {
    (1 << (64 - bits.min(63))) + 2
}

/// The root, and whether it is an integer within reach of the estimate. If not, it is the floor of a
/// real root that is no integer.
#[inline(always)]
pub(super) fn round(estimate: &mut [u64], bits: u64) -> (&mut [u64], bool) {
    let (fraction, root) = estimate.split_first_mut().expect("an estimate has a fraction");
    let (raised, carry) = fraction.overflowing_add(error(bits));
    // True powers fall on either side at random.
    let overflow;
    (root[0], overflow) = root[0].overflowing_add(carry.into());
    if overflow {
        linear::add::<Limbs>(&mut root[1..], &[1]);
    }
    (root, raised <= 2 * error(bits))
}
