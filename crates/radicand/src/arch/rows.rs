//! The scalar loops that a kernel may have in assembly.

use super::portable::Portable;

pub(crate) trait Rows: Copy {
    /// Adds each `low[i] * high[len - 1 - i]` over the limbs of both, read with a sign, modulo 2^128. The last
    /// limb of `high` is needed last.
    #[inline(always)]
    fn add_crosswise(self, mut sum: i128, low: &[[u64; 4]], high: &[[u64; 4]]) -> i128 {
        for (low, high) in low.iter().rev().zip(high) {
            for index in 0..4 {
                sum = sum.wrapping_add(
                    i128::from(low[3 - index] as i64) * i128::from(high[index] as i64),
                );
            }
        }
        sum
    }

    /// For each side of the pairs, the sum of limb times weight as far as both reach, modulo 2^128.
    #[inline(always)]
    fn weighted_sums(self, limbs: &[u64], weights: &[[u64; 2]]) -> [u128; 2] {
        limbs.iter().zip(weights).fold([0u128; 2], |sums, (&limb, weights)| {
            [0, 1].map(|side| sums[side].wrapping_add(u128::from(limb) * u128::from(weights[side])))
        })
    }

    /// The quotient and the remainder. The quotient must fit a word.
    #[inline(always)]
    fn divide(self, dividend: u128, divisor: u64) -> (u64, u64) {
        let quotient = (dividend / u128::from(divisor)) as u64;
        (quotient, (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor)))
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
