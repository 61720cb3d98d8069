//! The two questions, and primality at each size.

use core::convert::Infallible;

use super::baillie_psw::{self, Watch};
use crate::arch::Kernel;
use crate::arith::divide::remainder;
use crate::word::primes::first_primes;
use crate::{IntegerRoots, Natural};

fn has_small_factor(n: &Natural) -> bool {
    const TRIAL_DIVISORS: [u32; 200] = first_primes();
    n.bit_len() > 64
        && TRIAL_DIVISORS.iter().any(|&prime| remainder(n.as_limbs(), prime.into()) == 0)
}

/// Whether the word is a prime, if trial division settles that.
fn by_trial_division(word: u64) -> Option<bool> {
    const PRIMES: [u32; 25] = first_primes();
    const LAST: u64 = PRIMES[PRIMES.len() - 1] as u64;
    if word <= LAST {
        return Some(PRIMES.contains(&(word as u32)));
    }
    // Divisors that are constants take one product each.
    let has_factor =
        PRIMES.iter().fold(false, |found, &prime| found | word.is_multiple_of(prime.into()));
    (has_factor || word <= LAST * LAST).then_some(!has_factor)
}

/// `Some(proven)` for a prime or a probable prime.
fn primality<E>(n: &Natural, watch: Watch<E>) -> Result<Option<bool>, E> {
    let settled = match n.as_limbs() {
        [] => Some(false),
        &[word] => by_trial_division(word),
        _ => has_small_factor(n).then_some(false),
    };
    let passes = settled.map_or_else(|| baillie_psw::passes(Kernel::active(), n, watch), Ok)?;
    Ok(passes.then_some(n.bit_len() <= 64))
}

/// Whether it is a prime, or above 2^64 a probable one.
pub(crate) fn is_prime(n: &Natural) -> bool {
    let Ok(verdict) = primality(n, &mut unwatched);
    verdict.is_some()
}

fn unwatched(_: f64) -> Result<(), Infallible> {
    Ok(())
}

/// The paper's type of a pair of twin primes, by their classes modulo 18.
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

/// Two primes that differ by 2.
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

/// The twin primes whose product is `n`. Primality is tested only once `n + 1` is a square.
///
/// ```
/// assert!(radicand::primes::twins(&323u32.into()).is_some());
/// assert!(radicand::primes::twins(&575u32.into()).is_none());
/// ```
#[must_use]
pub fn twins(n: &Natural) -> Option<Twins> {
    let Ok(twins) = twins_watched(n, unwatched);
    twins
}

/// [`twins`], which calls `watch` as [`prime_power_watched`] does.
///
/// # Errors
///
/// The first that `watch` returns.
pub fn twins_watched<E>(
    n: &Natural,
    watch: impl FnMut(f64) -> Result<(), E>,
) -> Result<Option<Twins>, E> {
    Ok(twins_or_composite(n, watch)?.ok())
}

/// [`twins_watched`], whose no gives a composite neighbour of the root of `n + 1`, if the test came so far. It
/// serves the command, and is not a stable interface.
#[doc(hidden)]
pub fn twins_or_composite<E>(
    n: &Natural,
    mut watch: impl FnMut(f64) -> Result<(), E>,
) -> Result<Result<Twins, Option<Natural>>, E> {
    // The paper's rule: class 17 holds every such product but 15, and no square.
    let may_be = remainder(n.as_limbs(), 18) == 17 || n.as_limbs() == [15];
    let Some(middle) = may_be.then(|| n.successor().exact_sqrt()).flatten() else {
        return Ok(Err(None));
    };
    let smaller = Natural::difference(middle.as_limbs(), &[1]);
    let larger = middle.successor();
    if has_small_factor(&larger) {
        return Ok(Err(Some(larger)));
    }
    let mut proven = true;
    for (before, factor) in [(0.0, &smaller), (0.5, &larger)] {
        let Some(is_proven) = primality(factor, &mut |share| watch(before + share / 2.0))? else {
            return Ok(Err(Some(factor.clone())));
        };
        proven &= is_proven;
    }
    let kind = match remainder(smaller.as_limbs(), 18) {
        5 => Some(TwinType::A),
        11 => Some(TwinType::B),
        17 => Some(TwinType::C),
        _ => None,
    };
    Ok(Ok(Twins { smaller, larger, kind, proven }))
}

/// A prime to a positive exponent.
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

/// `n` as a power of a prime.
///
/// ```
/// assert_eq!(radicand::primes::prime_power(&7u8.into()).unwrap().exponent, 1);
/// assert!(radicand::primes::prime_power(&36u8.into()).is_none());
/// ```
#[must_use]
pub fn prime_power(n: &Natural) -> Option<PrimePower> {
    let Ok(power) = prime_power_watched(n, unwatched);
    power
}

/// [`prime_power`], which calls `watch` with the share of a long test that is done, from 0 to 1.
/// That is about once a millisecond, or after each step if steps take longer.
///
/// # Errors
///
/// The first that `watch` returns, which ends the test.
///
/// ```
/// let mersenne = radicand::Natural::from_limbs(&[[u64::MAX; 69].as_slice(), &[127]].concat());
/// assert_eq!(radicand::primes::prime_power_watched(&mersenne, |_| Err("stop")), Err("stop"));
/// ```
pub fn prime_power_watched<E>(
    n: &Natural,
    mut watch: impl FnMut(f64) -> Result<(), E>,
) -> Result<Option<PrimePower>, E> {
    let (prime, exponent) = n.perfect_power().unwrap_or_else(|| (n.clone(), 1));
    Ok(primality(&prime, &mut watch)?.map(|proven| PrimePower { prime, exponent, proven }))
}

#[test]
fn words_agree_with_another_test_of_primality() {
    use num_prime::nt_funcs::is_prime64;
    use rand::Rng;

    let mut rng = crate::testing::rng(19);
    let mut words: Vec<u64> = (0..50_000).chain(u64::MAX - 20_000..=u64::MAX).collect();
    words.extend((0..100_000).map(|_| rng.random::<u64>() >> rng.random_range(0..48) | 1));
    // Many products of this form are strong pseudoprimes to base 2, and so are these two squares.
    for _ in 0..200_000 {
        let factor = rng.random_range(3..2_000_000_000u64) >> rng.random_range(0..20) | 1;
        let pairs = [2, 3, 4].map(|times| [factor, times * (factor - 1) + 1]).into_iter();
        words
            .extend(pairs.filter(|pair| pair.iter().all(|&it| is_prime64(it))).map(|[a, b]| a * b));
    }
    words.extend([1093 * 1093, 3511 * 3511, 3_825_123_056_546_413_051]);
    for word in words {
        let Ok(found) = primality(&word.into(), &mut unwatched);
        assert_eq!(found, is_prime64(word).then_some(true), "{word}");
    }
}
