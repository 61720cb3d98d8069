//! The claim about the largest exponent, and the search for its moduli.

use dashu_int::UBig;

use crate::certificate::error::Error;
use crate::certificate::modular::{degrees, is_prime_modulus, residues, rules_out};
use crate::number::foreign::to_ubig;
use crate::{Integer, IntegerRoots};

/// A longer base would need more than 82,025 moduli.
pub(super) const MAX_BASE_BITS: u64 = 1 << 20;

pub(super) fn base_too_long() -> Error {
    Error::over_limit("the base is over the limit of 2^20 (1048576) bits for a certificate")
}

/// A number as a power of a base, with proof that the base is itself no power. An exponent of 1
/// proves that the number is no perfect power.
///
/// ```
/// let certificate = radicand::certificate::PowerCertificate::new(&1000.into())?;
/// assert_eq!((certificate.base(), certificate.exponent()), (&10.into(), 3));
/// assert!(certificate.is_power() && certificate.verify().is_ok());
/// # Ok::<(), radicand::certificate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PowerCertificate {
    pub(super) n: Integer,
    pub(super) base: Integer,
    pub(super) exponent: u32,
    pub(super) moduli: Vec<u64>,
}

/// For each degree, the least prime that rules it out. A round tries twice as many primes for each
/// open degree as the one before, in one tree of remainders.
fn find_moduli(base: &UBig, degrees: &[u64]) -> Option<Vec<u64>> {
    // A base that is no power would have to be built to pass this many primes, and is too short.
    const MAX_ROUNDS: u32 = 21;
    let mut moduli = vec![0; degrees.len()];
    let candidates = |p: u64| (1..).map(move |j| j * p + 1).filter(|&q| is_prime_modulus(q));
    let mut open: Vec<_> = degrees.iter().map(|&p| candidates(p)).enumerate().collect();
    for count in (0..MAX_ROUNDS).map(|round| 1 << round) {
        let tried: Vec<u64> = open.iter_mut().flat_map(|(_, primes)| primes.take(count)).collect();
        let pairs: Vec<_> = tried.iter().zip(residues(base, &tried)).collect();
        for (&(index, _), pairs) in open.iter().zip(pairs.chunks(count)) {
            let witness =
                pairs.iter().find(|&&(&q, residue)| rules_out(residue, degrees[index], q));
            moduli[index] = witness.map_or(0, |&(&q, _)| q);
        }
        open.retain(|&(index, _)| moduli[index] == 0);
        if open.is_empty() {
            return Some(moduli);
        }
    }
    None
}

impl PowerCertificate {
    /// Finds the base and the largest exponent, which is the largest odd one for a negative number,
    /// and 1 for 0, 1 and -1.
    ///
    /// # Errors
    ///
    /// The base has more than 2^20 bits.
    pub fn new(n: &Integer) -> Result<Self, Error> {
        let power = n.perfect_power();
        let (base, exponent) = power.as_ref().map_or((n, 1), |(base, exponent)| (base, *exponent));
        let bits = base.magnitude().bit_len();
        if bits > MAX_BASE_BITS {
            return Err(base_too_long());
        }
        let degrees = degrees(bits as usize, n.is_negative());
        let moduli = find_moduli(&to_ubig(base.magnitude()), &degrees)
            .ok_or_else(|| Error::new("the largest exponent is over the limit of 2^32 - 1"))?;
        Ok(Self { n: n.clone(), base: base.clone(), exponent, moduli })
    }

    /// The number that the claim is about.
    #[must_use]
    pub fn n(&self) -> &Integer {
        &self.n
    }

    /// The base, which has the sign of the number.
    #[must_use]
    pub fn base(&self) -> &Integer {
        &self.base
    }

    /// The largest exponent.
    #[must_use]
    pub fn exponent(&self) -> u32 {
        self.exponent
    }

    /// Whether the claim is that the number is a perfect power. Only [`verify`](Self::verify) says
    /// whether it holds.
    #[must_use]
    pub fn is_power(&self) -> bool {
        self.exponent > 1
    }
}
