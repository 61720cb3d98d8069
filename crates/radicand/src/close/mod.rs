//! Close factors, by Fermat's method as a [`search`] for squares.
//!
//! With `s` the floor square root of `n`, a pair `1 < p <= q` with `pq = n` belongs to round
//! `ceil((p + q) / 2) - s`. Round 0 is a square, and a later round has a wider gap. The factors
//! need not be prime, coprime or different.
//!
//! ```
//! let factors = radicand::close::close_factors(&5959u32.into(), 100).unwrap();
//! assert_eq!((factors.p, factors.q, factors.round), (59u8.into(), 101u8.into(), 3));
//! ```

use core::convert::Infallible;
use core::ops::RangeInclusive;

use crate::arch::Kernel;
use crate::arith::fold;
use crate::arith::linear::{self, low_u128};
use crate::arith::product::Multiply;
use crate::arith::radix::Limbs;
use crate::formula::polynomial::Polynomial;
use crate::search::{self, Hit};
use crate::settings::thresholds::general::SCREENED_SUMS;
use crate::word::rounding::Rounding;
use crate::{Integer, Natural, roots};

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

/// A number prepared for searches, which may be resumed or split. With the feature `rayon`, a long one uses the
/// threads of the current pool.
///
/// ```
/// let search = radicand::close::Search::new(&5959u32.into());
/// assert!(search.run(0..=2).or_else(|| search.run(3..=9)).is_some());
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    kernel: Kernel,
    /// The low limbs of `n`, and whether those are all.
    low: u128,
    is_short: bool,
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
        Self {
            kernel,
            low: low_u128(n.as_limbs()),
            is_short: n.as_limbs().len() <= 2,
            floor,
            remainder,
        }
    }

    /// The round of the pair `(2, n / 2)`, or `u64::MAX` if that is less. No later round holds a
    /// pair.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&94u8.into()).last_round(), 16);
    /// ```
    #[must_use]
    pub fn last_round(&self) -> u64 {
        if !self.is_short {
            return u64::MAX;
        }
        let last = (self.low / 2 + 2).div_ceil(2) - low_u128(self.floor.as_limbs());
        last.try_into().unwrap_or(u64::MAX)
    }

    /// The pair with the smallest gap among those of these rounds.
    ///
    /// ```
    /// assert_eq!(radicand::close::Search::new(&36u8.into()).run(1..=9).unwrap().p, 4u8.into());
    /// ```
    #[must_use]
    pub fn run(&self, rounds: RangeInclusive<u64>) -> Option<Factors> {
        let Ok(found) = self.run_watched(rounds, |_| Ok::<(), Infallible>(()));
        found
    }

    /// [`Search::run`], which calls `watch` now and then with the number of rounds that are done.
    ///
    /// # Errors
    ///
    /// The first error of `watch` ends the search.
    ///
    /// ```
    /// let search = radicand::close::Search::new(&u128::MAX.into());
    /// assert_eq!(search.run_watched(9..=u64::MAX, |_| Err("stopped")), Err("stopped"));
    /// ```
    pub fn run_watched<E>(
        &self,
        rounds: RangeInclusive<u64>,
        mut watch: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Option<Factors>, E> {
        let first = u128::from(*rounds.start());
        let last = u128::from(self.last_round().min(*rounds.end()));
        if last < first || rounds.is_empty() {
            return Ok(None);
        }
        // With `p + q = 2 floor + x`, the squared gap is `x² + 4 floor x - 4 remainder`, and x is in round `ceil(x / 2)`.
        // An odd number has only even sums. There x, and so the gap, are counted in twos.
        let twos = self.low as u64 % 2;
        let first_x = (2 * first).saturating_sub(1).div_ceil(1 << twos);
        let last_x = (2 * last) >> twos;
        if last_x < first_x + SCREENED_SUMS && !self.screen_passes_any(first_x..=last_x, twos) {
            return Ok(None);
        }
        let coefficients = [
            Integer::new(true, Natural::shifted(self.remainder.as_limbs(), 2 - 2 * twos)),
            Natural::shifted(self.floor.as_limbs(), 2 - twos).into(),
            1u8.into(),
        ];
        let polynomial = Polynomial::of_coefficients(coefficients.into_iter());
        let mut squares =
            search::Squares::new(self.kernel, polynomial, first_x.into(), &last_x.into());
        while let Some(mut hits) = squares.step() {
            if let Some(pair) = hits.find_map(|hit| self.pair(&hit, twos)) {
                return Ok(Some(pair));
            }
            watch(((squares.done() << twos) / 2).try_into().unwrap_or(u64::MAX))?;
        }
        Ok(None)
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

    /// Whether the engine's screen allows the squared gap to be a square at any of these x. It needs only the value
    /// modulo 2^60 - 1, which two additions give for each x.
    fn screen_passes_any(&self, mut xs: RangeInclusive<u128>, twos: u64) -> bool {
        let modulus = u128::from(fold::MODULUS);
        let residue = |n: &Natural| u128::from(fold::fold(self.kernel, n.as_limbs()));
        let linear = residue(&self.floor) << (2 - twos);
        let constant = modulus - (residue(&self.remainder) << (2 - 2 * twos)) % modulus;
        let x = xs.start() % modulus;
        let mut value = (((x + linear) * x + constant) % modulus) as u64;
        let mut step = ((2 * x + 1 + linear) % modulus) as u64;
        let add = |a: u64, b: u64| (a + b).min((a + b).wrapping_sub(fold::MODULUS));
        xs.any(|_| {
            let passes = roots::Folded::new(value).allows(2);
            value = add(value, step);
            step = add(step, 2);
            passes
        })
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

    /// The pair of a hit, unless its smaller factor is 0 or 1.
    fn pair(&self, hit: &Hit, twos: u64) -> Option<Factors> {
        let excess = low_u128(hit.x.magnitude().as_limbs()) << twos;
        let gap = Natural::shifted(hit.root.magnitude().as_limbs(), twos);
        let sum = self.floor_plus(1, Natural::from(excess).as_limbs());
        let p = Natural::scaled(sum.minus(&gap).as_limbs(), -1);
        let q = sum.minus(&p);
        (p.bit_len() > 1).then_some(Factors { p, q, round: excess.div_ceil(2) as u64 })
    }
}

#[cfg(test)]
mod tests;
