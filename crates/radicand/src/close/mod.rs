//! Close factors, by Fermat's method with a sieve over its rounds. Nothing here is constant-time.
//!
//! With `s` the floor square root of `n`, a pair `1 < p <= q` with `pq = n` belongs to round
//! `ceil((p + q) / 2) - s`. Round 0 is a square, and a later round has a wider gap. The factors
//! need not be prime, coprime or different.
//!
//! ```
//! let factors = radicand::close::close_factors(&5959u32.into(), 100).unwrap();
//! assert_eq!((factors.p, factors.q, factors.round), (59u8.into(), 101u8.into(), 3));
//! ```

mod sieve;

use core::ops::RangeInclusive;

use crate::arch::Kernel;
use crate::arith::linear::{self, compare, low_u128};
use crate::arith::product::Multiply;
use crate::arith::radix::Limbs;
use crate::word::rounding::Rounding;
use crate::{Natural, roots};
use sieve::Sieve;

/// A pair of factors, and the round that found it.
///
/// ```
/// let factors = radicand::close::close_factors(&6u8.into(), 1).unwrap();
/// assert_eq!((factors.p, factors.q, factors.round), (2u8.into(), 3u8.into(), 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factors {
    /// The smaller factor, above 1.
    pub p: Natural,
    /// The other factor.
    pub q: Natural,
    /// The pair's round.
    pub round: u64,
}

/// The pair with the smallest gap among those of rounds 0 to `rounds`.
///
/// ```
/// assert!(radicand::close::close_factors(&5959u32.into(), 2).is_none());
/// ```
#[must_use]
pub fn close_factors(n: &Natural, rounds: u64) -> Option<Factors> {
    Search::new(n).run(0..=rounds)
}

/// A number prepared for searches, which may be resumed or split over threads.
///
/// ```
/// let search = radicand::close::Search::new(&5959u32.into());
/// assert!(search.run(0..=2).or_else(|| search.run(3..=9)).is_some());
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    kernel: Kernel,
    n: Natural,
    floor: Natural,
    /// `n - floor²`.
    remainder: Natural,
}

impl Search {
    /// Takes the floor square root.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&49u8.into()).run(0..=0).unwrap().p, 7u8.into());
    /// ```
    #[must_use]
    pub fn new(n: &Natural) -> Self {
        Self::on(Kernel::active(), n)
    }

    fn on(kernel: Kernel, n: &Natural) -> Self {
        let (floor, remainder) =
            roots::root_rem(|| kernel, n.as_limbs(), 2).expect("the degree is not zero");
        Self { kernel, n: n.clone(), floor, remainder }
    }

    /// The round of the pair `(2, n / 2)`, or `u64::MAX` if that is less. No later round holds a
    /// pair.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&94u8.into()).last_round(), 16);
    /// ```
    #[must_use]
    pub fn last_round(&self) -> u64 {
        if self.n.as_limbs().len() > 2 {
            return u64::MAX;
        }
        let last =
            (low_u128(self.n.as_limbs()) / 2 + 2).div_ceil(2) - low_u128(self.floor.as_limbs());
        last.try_into().unwrap_or(u64::MAX)
    }

    /// The pair with the smallest gap among those of these rounds.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&36u8.into()).run(1..=9).unwrap().p, 4u8.into());
    /// ```
    #[must_use]
    pub fn run(&self, rounds: RangeInclusive<u64>) -> Option<Factors> {
        let rounds = *rounds.start()..=self.last_round().min(*rounds.end());
        if rounds.is_empty() {
            return None;
        }
        let sieve = Sieve::new(self.kernel, self.n.as_limbs(), self.floor.as_limbs(), rounds);
        sieve.find_map(|round, odd_sum| {
            self.pair(round, (2 * u128::from(round)).checked_sub(odd_sum.into())?)
        })
    }

    /// Every pair with a gap `q - p` of at most this belongs to `round` or an earlier one. `None`
    /// where no pair can, which is round 0 of a number that is no square.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&5959u32.into()).gap_at(3), Some(42u8.into()));
    /// ```
    #[must_use]
    pub fn gap_at(&self, round: u64) -> Option<Natural> {
        let square = self.squared_gap(2 * u128::from(round))?;
        roots::rounded_root(|| self.kernel, square.as_limbs(), 2, Rounding::Down)
    }

    /// `floor * 2^shift + term`.
    fn floor_plus(&self, shift: u64, term: &[u64]) -> Natural {
        Natural::build(self.floor.as_limbs().len().max(term.len()) + 1, |limbs| {
            linear::shift_left(limbs, self.floor.as_limbs(), shift);
            linear::add::<Limbs>(limbs, term);
        })
    }

    /// `(p + q)² - 4n` for `p + q = 2 * floor + excess`, unless it is negative.
    fn squared_gap(&self, excess: u128) -> Option<Natural> {
        let excess = Natural::from(excess);
        let factor = self.floor_plus(2, excess.as_limbs());
        let growth = Natural::build(factor.as_limbs().len() + 2, |limbs| {
            Limbs(self.kernel).mul(limbs, factor.as_limbs(), excess.as_limbs());
        });
        let deficit = Natural::shifted(self.remainder.as_limbs(), 2);
        (growth >= deficit).then(|| Natural::difference(growth.as_limbs(), deficit.as_limbs()))
    }

    fn pair(&self, round: u64, excess: u128) -> Option<Factors> {
        let gap = roots::exact_root(|| self.kernel, self.squared_gap(excess)?.as_limbs(), 2)?;
        let sum = self.floor_plus(1, Natural::from(excess).as_limbs());
        let twice = Natural::difference(sum.as_limbs(), gap.as_limbs());
        let p = Natural::build(twice.as_limbs().len(), |limbs| {
            linear::shift_right(limbs, twice.as_limbs(), 1)
        });
        let q = Natural::difference(sum.as_limbs(), p.as_limbs());
        compare(p.as_limbs(), &[1]).is_gt().then_some(Factors { p, q, round })
    }
}

#[cfg(test)]
mod tests;
