//! The checker. Its cheap tests come first, so that a forgery is refused quickly.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::claim::PowerCertificate;
use crate::certificate::error::Error;
use crate::certificate::modular::{degrees, is_prime_modulus, pow_mod, residues, rules_out};
use crate::number::foreign::to_ubig;

/// Whether `base^exponent` has the size of `n` and its residue modulo the largest prime word.
fn may_be_power(base: &UBig, exponent: u32, n: &UBig) -> bool {
    const PRIME: u64 = u64::MAX - 58;
    let bits = base.bit_len() as u64;
    let times = u64::from(exponent);
    if bits <= 1 {
        return base == n;
    }
    ((bits - 1) * times + 1..=bits * times).contains(&(n.bit_len() as u64))
        && pow_mod(base % PRIME, times, PRIME) == n % PRIME
}

impl PowerCertificate {
    /// Checks the evidence, with code that shares nothing with the search for roots.
    ///
    /// # Errors
    ///
    /// Says why the evidence does not prove the claim.
    ///
    /// ```
    /// let forged = r#"{"version":2,"kind":"power","n":"64","base":"4","exponent":3,"moduli":[3]}"#;
    /// assert!(radicand::certificate::PowerCertificate::from_json(forged)?.verify().is_err());
    /// # Ok::<(), radicand::certificate::Error>(())
    /// ```
    pub fn verify(&self) -> Result<(), Error> {
        let (n, base) = (to_ubig(self.n.magnitude()), to_ubig(self.base.magnitude()));
        let is_negative = self.n.is_negative();
        let wrong_power = || Error::new("base^exponent is not n");
        if self.base.is_negative() != is_negative {
            return Err(Error::new("the base does not have the sign of n"));
        }
        if n.bit_len() <= 1 && self.exponent != 1 {
            return Err(Error::new("the exponent of 0, 1 and -1 must be 1"));
        }
        if (is_negative && self.exponent.is_multiple_of(2))
            || !may_be_power(&base, self.exponent, &n)
        {
            return Err(wrong_power());
        }
        let degrees = degrees(base.bit_len(), is_negative);
        if degrees.len() != self.moduli.len() {
            let (needed, given) = (degrees.len(), self.moduli.len());
            return Err(Error::new(format!(
                "this base needs {needed} moduli, and there are {given}"
            )));
        }
        let pairs = || degrees.iter().copied().zip(self.moduli.iter().copied());
        if let Some((p, q)) = pairs().find(|&(p, q)| q % p != 1 || !is_prime_modulus(q)) {
            return Err(Error::new(format!("{q} is not a prime below 2^48 that is 1 modulo {p}")));
        }
        // The sign does not matter: for an odd `p`, the exponent `(q - 1) / p` is even.
        let mut tests = pairs().zip(residues(&base, &self.moduli));
        if let Some(((p, q), _)) = tests.find(|&((p, q), residue)| !rules_out(residue, p, q)) {
            return Err(Error::new(format!("modulo {q}, the base is a power of degree {p}")));
        }
        if base.pow(self.exponent as usize) == n { Ok(()) } else { Err(wrong_power()) }
    }
}
