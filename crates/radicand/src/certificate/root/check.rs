//! The checker. It finds no root, and all of its long arithmetic is dashu's, not the engine's.

use core::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::claim::{Certificate, Evidence};
use crate::certificate::error::Error;
use crate::number::foreign::to_ubig;
use crate::word::primes::pow_mod;

/// Compares `base^k` with `n`, and forms no power of more than twice the length of `n`.
fn compare_power(base: &UBig, k: u32, n: &UBig) -> Ordering {
    match base.bit_len() {
        0 | 1 => base.cmp(n),
        bits if (bits as u128 - 1) * u128::from(k) >= n.bit_len() as u128 => Ordering::Greater,
        _ => base.pow(k as usize).cmp(n),
    }
}

impl Certificate {
    /// Checks the evidence, with code that shares no root-finding with the rest of the crate.
    ///
    /// # Errors
    ///
    /// Says why the evidence does not prove the claim.
    ///
    /// ```
    /// use radicand::certificate::Certificate;
    ///
    /// let forged = Certificate::from_json(r#"{"version":1,"n":"145","k":2,"kind":"root","root":"12"}"#)?;
    /// assert!(forged.verify().is_err());
    /// # Ok::<(), radicand::certificate::Error>(())
    /// ```
    pub fn verify(&self) -> Result<(), Error> {
        let n = to_ubig(self.n.magnitude());
        let k = self.k;
        let negative = self.n.is_negative();
        let (holds, fault) = match &self.evidence {
            Evidence::Root(root) => (
                negative == (root.is_negative() && k % 2 == 1)
                    && compare_power(&to_ubig(root.magnitude()), k, &n).is_eq(),
                "root^k is not n",
            ),
            &Evidence::Residue(modulus) => {
                let rest = u64::from(&n % modulus);
                let modulus = u64::from(modulus);
                let residue = if negative { (modulus - rest) % modulus } else { rest };
                (
                    (0..modulus).all(|x| pow_mod(x, k.into(), modulus) != residue),
                    "a k-th power is congruent to n for this modulus",
                )
            }
            Evidence::Between(root) => {
                let root = to_ubig(root);
                (
                    compare_power(&root, k, &n).is_lt()
                        && compare_power(&(root + 1u8), k, &n).is_gt(),
                    "abs(n) is not strictly between root^k and (root + 1)^k",
                )
            }
            Evidence::Sign => (
                negative && k.is_multiple_of(2),
                "the sign rules out only an even degree of a negative n",
            ),
        };
        if holds { Ok(()) } else { Err(Error::new(fault)) }
    }
}
