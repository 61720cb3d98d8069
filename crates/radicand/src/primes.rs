//! Products of twin primes, and powers of a prime. Nothing here is constant-time.
//!
//! Primality is proven below 2^64. Above, it is probable: the number passes the Baillie-PSW test,
//! which no known composite does. A no is always exact.
//!
//! ```
//! let twins = radicand::primes::twins(&143u32.into()).unwrap();
//! assert_eq!((twins.smaller, twins.larger), (11u8.into(), 13u8.into()));
//! ```

use num_bigint_04::BigUint;
use num_prime::{PrimalityTestConfig, nt_funcs};

use crate::arith::divide::remainder;
use crate::word::primes::first_primes;
use crate::{IntegerRoots, Natural};

/// `Some(proven)` for a prime or a probable prime.
fn primality(n: &Natural) -> Option<bool> {
    const TRIAL_DIVISORS: [u32; 200] = first_primes();
    match n.as_limbs() {
        [] => None,
        &[word] => nt_funcs::is_prime64(word).then_some(true),
        limbs if TRIAL_DIVISORS.iter().any(|&prime| remainder(limbs, prime.into()) == 0) => None,
        _ => {
            // num-bigint's allocations cannot fail. Its window of powers takes the most.
            crate::memory::require(8 * n.bit_len());
            let n = BigUint::from_bytes_le(&n.to_le_bytes());
            nt_funcs::is_prime(&n, Some(PrimalityTestConfig::bpsw())).probably().then_some(false)
        }
    }
}

/// The paper's type of a pair of twin primes, by their classes modulo 18. Not constant-time.
///
/// ```
/// use radicand::primes::{TwinType, twins};
///
/// assert_eq!(twins(&35u8.into()).unwrap().kind, Some(TwinType::A));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TwinType {
    /// Classes 5 and 7.
    A,
    /// Classes 11 and 13.
    B,
    /// Classes 17 and 1.
    C,
}

/// Two primes that differ by 2. Not constant-time.
///
/// ```
/// let twins = radicand::primes::twins(&15u8.into()).unwrap();
/// assert_eq!((twins.kind, twins.proven), (None, true));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Twins {
    /// The smaller prime.
    pub smaller: Natural,
    /// The larger prime.
    pub larger: Natural,
    /// The type. Only 3 and 5 have none.
    pub kind: Option<TwinType>,
    /// Whether both are proven primes, and not just probable ones.
    pub proven: bool,
}

/// The twin primes whose product is `n`. Primality is tested only once `n + 1` is a square. Not
/// constant-time.
///
/// ```
/// assert!(radicand::primes::twins(&323u32.into()).is_some());
/// assert!(radicand::primes::twins(&575u32.into()).is_none());
/// ```
#[must_use]
pub fn twins(n: &Natural) -> Option<Twins> {
    // The paper's rule: class 17 holds every such product but 15, and no square.
    if remainder(n.as_limbs(), 18) != 17 && n.as_limbs() != [15] {
        return None;
    }
    let middle = n.successor().exact_sqrt()?;
    let (smaller, larger) = (Natural::difference(middle.as_limbs(), &[1]), middle.successor());
    let proven = primality(&smaller)? & primality(&larger)?;
    let kind = match remainder(smaller.as_limbs(), 18) {
        5 => Some(TwinType::A),
        11 => Some(TwinType::B),
        17 => Some(TwinType::C),
        _ => None,
    };
    Some(Twins { smaller, larger, kind, proven })
}

/// A prime to a positive exponent. Not constant-time.
///
/// ```
/// let power = radicand::primes::prime_power(&81u8.into()).unwrap();
/// assert_eq!((power.prime, power.exponent, power.proven), (3u8.into(), 4, true));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimePower {
    /// The base.
    pub prime: Natural,
    /// The exponent, which is 1 for a prime itself.
    pub exponent: u32,
    /// Whether the base is a proven prime, and not just a probable one.
    pub proven: bool,
}

/// `n` as a power of a prime. Not constant-time.
///
/// ```
/// assert_eq!(radicand::primes::prime_power(&7u8.into()).unwrap().exponent, 1);
/// assert!(radicand::primes::prime_power(&36u8.into()).is_none());
/// ```
#[must_use]
pub fn prime_power(n: &Natural) -> Option<PrimePower> {
    let (prime, exponent) = n.perfect_power().unwrap_or_else(|| (n.clone(), 1));
    let proven = primality(&prime)?;
    Some(PrimePower { prime, exponent, proven })
}
