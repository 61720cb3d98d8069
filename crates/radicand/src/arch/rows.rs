//! The scalar row `sum += limbs * factor`.

use super::portable::Portable;

pub(crate) trait Rows: Copy {
    /// Adds `limbs * factor` to the first `limbs.len()` limbs of `sum`. Returns the carry.
    #[inline(always)]
    fn add_row(self, sum: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
        let mut carry = 0;
        for (sum, &limb) in sum[..limbs.len()].iter_mut().zip(limbs) {
            // The carry joins last, which keeps the chain between limbs at two additions.
            let (low, high) = limb.carrying_mul(factor, *sum);
            let (low, overflow) = low.overflowing_add(carry);
            *sum = low;
            carry = high + u64::from(overflow);
        }
        carry
    }
}

impl Rows for Portable {}
