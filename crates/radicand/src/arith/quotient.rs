//! Quotients of three words by two, after Möller and Granlund, "Improved division by invariant integers" (2011).

use crate::arch::portable::cold_path;
use crate::arch::rows::Rows;

/// A divisor with its top bit set, and `(B³ - 1) / divisor - B` for `B = 2^64`.
#[derive(Clone, Copy)]
pub(crate) struct TwoWords {
    divisor: u128,
    reciprocal: u64,
}

impl TwoWords {
    /// The reciprocal of the high word is lowered by up to 4 for the low word.
    #[inline(always)]
    pub(crate) fn new(rows: impl Rows, high: u64, low: u64) -> Self {
        let divisor = u128::from(high) << 64 | u128::from(low);
        let mut reciprocal = rows.divide(u128::from(!high) << 64 | u128::from(u64::MAX), high).0;
        let (mut rest, carry) = high.wrapping_mul(reciprocal).overflowing_add(low);
        let twice = carry & (rest >= high);
        reciprocal -= u64::from(carry) + u64::from(twice);
        rest = rest.wrapping_sub(high.wrapping_mul(u64::from(carry) + u64::from(twice)));
        let (product_low, product_high) = reciprocal.carrying_mul(low, 0);
        let (rest, carry) = rest.overflowing_add(product_high);
        let twice = carry & (u128::from(rest) << 64 | u128::from(product_low) >= divisor);
        Self { divisor, reciprocal: reciprocal - u64::from(carry) - u64::from(twice) }
    }

    /// The floor of `(top B + low) / divisor`, or `B - 1` if that is less.
    #[inline(always)]
    pub(crate) fn quotient(self, top: u128, low: u64) -> u64 {
        if top >= self.divisor {
            return u64::MAX;
        }
        let guess = (u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top);
        let quotient = (guess >> 64) as u64;
        // The remainder for one more than that, modulo B².
        let rest = (top << 64 | u128::from(low))
            .wrapping_sub(self.divisor.wrapping_mul(quotient.into()))
            .wrapping_sub(self.divisor);
        let is_negative = (rest >> 64) as u64 >= guess as u64;
        let rest = rest.wrapping_add(self.divisor & u128::from(is_negative).wrapping_neg());
        let quotient = quotient.wrapping_add(u64::from(!is_negative));
        if rest >= self.divisor {
            cold_path();
            return quotient.wrapping_add(1);
        }
        quotient
    }
}

#[test]
fn quotients_at_and_beside_each_multiple() {
    use crate::testing::{big, random_limbs, rng};

    let mut rng = rng(70);
    for _ in 0..200_000 {
        let limbs = random_limbs(&mut rng, 5);
        let divisor = big(&[limbs[0], limbs[1] | 1 << 63]);
        let prepared = TwoWords::new(crate::arch::portable::Portable, limbs[1] | 1 << 63, limbs[0]);
        for rest in [0u8.into(), &divisor - 1u8, big(&limbs[3..]) % &divisor] {
            let n = &divisor * limbs[2] + rest;
            let low = n.iter_u64_digits().next().unwrap_or(0);
            assert_eq!(prepared.quotient((n >> 64u8).try_into().unwrap(), low), limbs[2]);
        }
        assert_eq!(prepared.quotient(prepared.divisor, 0), u64::MAX);
    }
}
