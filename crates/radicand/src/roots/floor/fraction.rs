//! What an estimate says below the point.

use crate::arith::linear;
use crate::arith::radix::Limbs;

/// The first limb of an estimate below the point. The real root is less than `error` of its units
/// away, and that is at most a quarter.
#[derive(Clone, Copy)]
pub(super) struct Fraction {
    pub(super) limb: u64,
    pub(super) error: u64,
}

impl Fraction {
    /// For an estimate that is within `2^-bits` before it is cut to this limb, where `bits >= 3`.
    #[inline(always)]
    pub(super) fn within(limb: u64, bits: u64) -> Self {
        Self { limb, error: (1 << (64 - bits.min(63))) + 2 }
    }

    /// Whether an integer is within reach. If so, the estimate's `integer_part` becomes that integer.
    /// If not, it is the floor of a root that is no integer.
    #[inline(always)]
    pub(super) fn reaches_integer(self, integer_part: &mut [u64]) -> bool {
        let (raised, carry) = self.limb.overflowing_add(self.error);
        if raised > 2 * self.error {
            return false;
        }
        // True powers fall on either side at random.
        linear::add::<Limbs>(integer_part, &[carry.into()]);
        true
    }
}
