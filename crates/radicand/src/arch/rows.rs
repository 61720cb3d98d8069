//! The scalar rows `sum += limbs * factor`, from which every schoolbook product is built.

use super::portable::Portable;

/// The limbs of one operand that a strip of a product covers.
pub(crate) const STRIP: usize = 8;

pub(crate) trait Rows: Copy {
    /// Adds `term` and `factor` times the first `WIDTH` limbs to as many columns that are `open`, and
    /// closes the lowest, which it returns. They stay in registers from one call to the next.
    #[inline(always)]
    fn advance<const WIDTH: usize>(
        self,
        open: &mut [u64; STRIP],
        limbs: &[u64],
        factor: u64,
        term: u64,
    ) -> u64 {
        let (lowest, mut carry) = limbs[0].carrying_mul_add(factor, open[0], term);
        for index in 1..WIDTH {
            (open[index - 1], carry) = limbs[index].carrying_mul_add(factor, open[index], carry);
        }
        open[WIDTH - 1] = carry;
        lowest
    }

    /// Doubles `sum`, and adds the square of each limb at twice its place. `sum` has twice the limbs.
    /// Returns what flows out at the top.
    #[inline(always)]
    fn double_and_add_squares(self, sum: &mut [[u64; 2]], limbs: &[u64]) -> u64 {
        let mut carry = 0;
        for ([low, high], &limb) in sum.iter_mut().zip(limbs) {
            let (sum_low, square_high) = limb.carrying_mul_add(limb, *low << 1, carry);
            let (sum_high, overflow) = square_high.overflowing_add(*high << 1 | *low >> 63);
            (*low, *high, carry) = (sum_low, sum_high, (*high >> 63) + u64::from(overflow));
        }
        carry
    }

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
