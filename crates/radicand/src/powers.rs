//! The perfect powers in order: 4, 8, 9, 16, 25, 27 and so on. OEIS counts 1 as one too, and we do
//! not.
//!
//! ```
//! use radicand::{Natural, powers};
//!
//! assert_eq!(powers::next(&27u8.into()), Natural::from(32u8));
//! assert_eq!(powers::count(&4u8.into(), &10u64.pow(18).into()), Natural::from(1_001_003_331u32));
//! ```

use core::convert::Infallible;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::word::primes::{is_prime, least_factor};
use crate::{IntegerRoots, Natural};

fn floor_root(n: &Natural, k: u32) -> Natural {
    n.floor_root(k).expect("the degree is not zero")
}

/// One less, or zero.
fn predecessor(n: &Natural) -> Natural {
    if n.bit_len() == 0 { Natural::ZERO } else { Natural::difference(n.as_limbs(), &[1]) }
}

/// Every exponent that a power of so many bits can have, from `first` on.
fn exponents(first: u32, bits: u64) -> Range<u32> {
    first..u32::try_from(bits).unwrap_or(u32::MAX)
}

/// The least power above `n` with a prime exponent from `first` on. Two roots show whether a degree
/// has a power below the best so far, so few are formed.
fn next_of_degrees<E>(
    n: &Natural,
    first: u32,
    mut watch: impl FnMut() -> Result<(), E>,
) -> Result<Natural, E> {
    let base = |k| floor_root(n, k).successor().max(2u8.into());
    let mut best = base(first).pow(first);
    for k in exponents(first + 1, best.bit_len()).filter(|&k| is_prime(k)) {
        watch()?;
        let base = base(k);
        if base <= floor_root(&best, k) {
            best = base.pow(k);
        }
    }
    Ok(best)
}

fn unwatched() -> Result<(), Infallible> {
    Ok(())
}

fn next_odd_power(n: &Natural) -> Natural {
    let Ok(power) = next_of_degrees(n, 3, unwatched);
    power
}

/// What [`next`], [`previous`] and [`count`] do, with a call of `watch` before each root. Its first error ends the work.
/// It serves the Python package, and is not a stable interface.
#[doc(hidden)]
pub struct Watched<W>(pub W);

/// The least perfect power above `n`.
#[must_use]
pub fn next(n: &Natural) -> Natural {
    let Ok(power) = Watched(unwatched).next(n);
    power
}

/// The greatest perfect power below `n`, or `None` up to 4.
///
/// ```
/// assert_eq!(radicand::powers::previous(&32u8.into()), Some(27u8.into()));
/// ```
#[must_use]
pub fn previous(n: &Natural) -> Option<Natural> {
    let Ok(power) = Watched(unwatched).previous(n);
    power
}

/// The number of prime factors of `k`, if none repeats.
fn distinct_factors(mut k: u32) -> Option<u32> {
    let mut count = 0;
    while k > 1 {
        let prime = least_factor(k);
        k = Some(k / prime).filter(|rest| rest % prime != 0)?;
        count += 1;
    }
    Some(count)
}

/// How many perfect powers there are from `first` to `last`, both included.
///
/// By inclusion and exclusion: a power of a product of primes is a power of each.
#[must_use]
pub fn count(first: &Natural, last: &Natural) -> Natural {
    let Ok(count) = Watched(unwatched).count(first, last);
    count
}

/// Where the last `wanted` perfect powers from `first` to `last` start. It serves the command, and is not a stable interface.
#[doc(hidden)]
#[must_use]
pub fn start_of_last(wanted: u64, first: Natural, last: &Natural) -> Natural {
    let wanted = Natural::from(wanted);
    // From here the squares alone are enough.
    let start =
        floor_root(last, 2).successor().max(wanted.clone()).minus(&wanted).pow(2).max(first);
    let surplus = count(&start, last).max(wanted.clone()).minus(&wanted);
    let &[surplus] = surplus.as_limbs() else { return start };
    (0..surplus).zip(from(&start)).last().map_or(start, |(_, power)| power.n.successor())
}

impl<E, W: FnMut() -> Result<(), E>> Watched<W> {
    #[doc(hidden)]
    pub fn next(self, n: &Natural) -> Result<Natural, E> {
        next_of_degrees(n, 2, self.0)
    }

    #[doc(hidden)]
    pub fn previous(mut self, n: &Natural) -> Result<Option<Natural>, E> {
        let Some(limit) = Some(predecessor(n)).filter(|limit| limit.bit_len() > 2) else {
            return Ok(None);
        };
        let mut best = floor_root(&limit, 2).pow(2);
        for k in exponents(3, limit.bit_len()).filter(|&k| is_prime(k)) {
            self.0()?;
            let base = floor_root(&limit, k);
            if base > floor_root(&best, k) {
                best = base.pow(k);
            }
        }
        Ok(Some(best))
    }

    #[doc(hidden)]
    pub fn count(mut self, first: &Natural, last: &Natural) -> Result<Natural, E> {
        if first > last || last.bit_len() <= 2 {
            return Ok(Natural::ZERO);
        }
        let below = predecessor(first).max(1u8.into());
        let mut bases = |k| self.0().map(|()| floor_root(last, k).minus(&floor_root(&below, k)));
        // The squares come first, so that a lack of memory shows at once.
        let squares = bases(2)?;
        let mut included = Natural::ZERO;
        let mut excluded = Natural::ZERO;
        // Then come the shortest roots, while the sums are short too.
        for k in exponents(3, last.bit_len()).rev() {
            if let Some(factors) = distinct_factors(k) {
                let sum = if factors % 2 == 1 { &mut included } else { &mut excluded };
                *sum = sum.plus(&bases(k)?);
            }
        }
        Ok(included.plus(&squares).minus(&excluded))
    }
}

/// A perfect power, with its largest exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Power {
    /// The power.
    pub n: Natural,
    /// It is no perfect power.
    pub base: Natural,
    /// From 2.
    pub exponent: u32,
}

/// The endless iterator of [`from`].
#[derive(Clone, Debug)]
pub struct Powers {
    /// The root of the next square.
    root: Natural,
    /// The next power of an odd exponent.
    odd_power: Natural,
}

/// The perfect powers from `first` on, in order and without end.
///
/// ```
/// let listed = radicand::powers::from(&8u8.into()).take_while(|power| power.n <= 27u8.into());
/// assert!(listed.map(|power| power.exponent).eq([3, 2, 4, 2, 3]));
/// ```
#[must_use]
pub fn from(first: &Natural) -> Powers {
    let below = predecessor(first).max(1u8.into());
    Powers { root: floor_root(&below, 2).successor(), odd_power: next_odd_power(&below) }
}

impl Iterator for Powers {
    type Item = Power;

    fn next(&mut self) -> Option<Power> {
        let n = self.root.pow(2).min(self.odd_power.clone());
        let is_odd_power = n == self.odd_power;
        let (base, exponent) = if is_odd_power {
            n.perfect_power()?
        } else {
            let (base, exponent) =
                self.root.perfect_power().unwrap_or_else(|| (self.root.clone(), 1));
            (base, 2 * exponent)
        };
        let next_root = (exponent % 2 == 0).then(|| self.root.successor());
        // Nothing changes before the last allocation, so a step that runs out of memory can be repeated.
        if is_odd_power {
            self.odd_power = next_odd_power(&n);
        }
        if let Some(root) = next_root {
            self.root = root;
        }
        Some(Power { n, base, exponent })
    }
}

impl FusedIterator for Powers {}
