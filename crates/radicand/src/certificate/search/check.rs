//! The check: each row is sieved, and what is left of it is computed exactly.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::claim::{Ends, SearchCertificate, Step};
use super::exact::{Exact, whole};
use super::limits::{Budget, MAX_HIT_WORDS, MAX_HITS, limbs, within};
use super::parse::Statement;
use super::sieve::Sieve;
use super::target::{Target, floor_root};
use super::tree::{Stop, defined};
use crate::certificate::error::Error;
use crate::certificate::modular::{MODULUS_LIMIT, is_prime_modulus};

/// A value for each letter that has one so far.
pub(super) type Point<'a> = [Option<&'a IBig>];

struct Check<'a> {
    claim: &'a SearchCertificate,
    statement: Statement,
    exact: Exact<'a>,
    hits: Vec<Vec<IBig>>,
    hit_words: u64,
}

impl Check<'_> {
    fn is_hit(&self, point: &Point) -> Result<bool, Stop> {
        let value = self.exact.value(&self.statement.tree, point)?;
        let mut holds = value.is_zero();
        if let Some(k) = self.claim.k {
            let (value, size) = whole(&value).map(|value| (value, value.unsigned_abs()))?;
            let has_sign = k % 2 == 1 || *value >= IBig::ZERO;
            holds = has_sign && floor_root(self.exact, &size, k)?.pow(k as usize) == size;
        }
        for (tree, signs) in &self.statement.conditions {
            if !holds {
                break;
            }
            let value = self.exact.value(tree, point)?;
            holds = match signs {
                Some(signs) => signs.contains(&value.numerator().cmp(&IBig::ZERO)),
                None => {
                    let value = whole(&value)?;
                    within(*value < MODULUS_LIMIT.into(), "a number under isprime is", "2^48")?;
                    self.exact.budget.spend(1 << 11)?;
                    u64::try_from(value).is_ok_and(is_prime_modulus)
                }
            };
        }
        Ok(holds)
    }

    fn judge(&mut self, point: &Point) -> Result<(), Error> {
        if defined(self.is_hit(point))? == Some(true) {
            let hit: Vec<IBig> = point.iter().flatten().copied().cloned().collect();
            self.hit_words += hit.iter().map(|value| 3 + limbs(value.bit_len())).sum::<u64>();
            let fits = self.hits.len() < MAX_HITS && self.hit_words <= MAX_HIT_WORDS;
            within(fits, "the hits are", "2^16, or of 2^22 words")?;
            self.hits.push(hit);
        }
        Ok(())
    }

    /// Finds the hits at which the fixed letters have these values. It gives the steps as far as they were needed.
    fn row(&mut self, fixed: &Point, steps: &[Step]) -> Result<Vec<Step>, Error> {
        let Self { claim, exact, .. } = *self;
        let Some(target) = defined(claim.target(&self.statement, exact, fixed))? else {
            return Ok(Vec::new());
        };
        let ranges = claim.ranges.iter().map(|(_, ends)| ends).chain([&[None, None]]);
        let varies = |&(letter, _): &(usize, &Ends)| {
            fixed.get(letter) == Some(&None) && target.solved != Some(letter)
        };
        let varying: Vec<(usize, &Ends)> = ranges.enumerate().filter(varies).collect();
        let mut sieve = Sieve::new(exact.budget, &target, &varying);
        let steps = steps.iter().map(|step| sieve.step(step)).collect::<Result<_, _>>()?;
        for values in sieve.points()? {
            let mut point = fixed.to_vec();
            varying
                .iter()
                .zip(&values)
                .for_each(|(&(letter, _), value)| point[letter] = Some(value));
            let Some(unknown) = target.solved else {
                self.judge(&point)?;
                continue;
            };
            let mut candidates = defined(target.candidates(exact, &point))?.unwrap_or_default();
            candidates.sort_unstable();
            candidates.dedup();
            for value in &candidates {
                self.judge(&[&point[..unknown], &[Some(value)]].concat())?;
            }
        }
        Ok(steps)
    }
}

/// What a certificate's evidence shows, whatever it claims.
pub(super) struct Shown {
    /// In rising order.
    pub(super) hits: Vec<Vec<IBig>>,
    pub(super) sieves: Vec<Vec<Step>>,
}

impl SearchCertificate {
    pub(super) fn target(
        &self,
        statement: &Statement,
        exact: Exact,
        fixed: &Point,
    ) -> Result<Target, Stop> {
        let unknown = self.unknown.map(|_| self.ranges.len());
        Target::new(exact, exact.reduced(&statement.tree, fixed)?, self.k, unknown)
    }

    /// The first value and the number of values of each fixed letter, if there is a sieve for each of their rows.
    fn fixed_ranges(&self) -> Option<Vec<(&IBig, usize)>> {
        let range = |&letter: &usize| {
            let [Some(first), Some(last)] = &self.ranges[letter].1 else { return None };
            Some((first, (last - first + 1u8).max(IBig::ZERO).try_into().ok()?))
        };
        let ranges: Vec<(&IBig, usize)> = self.fixed.iter().map(range).collect::<Option<_>>()?;
        let rows = ranges.iter().fold(1, |rows: usize, range| rows.saturating_mul(range.1));
        (rows == self.sieves.len()).then_some(ranges)
    }

    pub(super) fn replay(&self) -> Result<Shown, Error> {
        let (budget, statement) = (Budget::new(), self.statement()?);
        let letters = statement.letters.len();
        let exact = Exact { budget: &budget };
        let mut check = Check { claim: self, statement, exact, hits: Vec::new(), hit_words: 0 };
        let ranges = self.fixed_ranges();
        let ranges =
            ranges.ok_or_else(|| Error::new("\"sieves\" must have one entry for each row"))?;
        let ends = self.ranges.iter().flat_map(|(_, ends)| ends).flatten();
        let row_work = ends.map(|end| 40 + limbs(end.bit_len())).sum::<u64>() * 4;
        let mut sieves = Vec::new();
        for (mut row, steps) in self.sieves.iter().enumerate() {
            budget.spend(row_work)?;
            let mut values = vec![None; letters];
            for (&letter, &(first, len)) in self.fixed.iter().zip(&ranges).rev() {
                (values[letter], row) = (Some(first + row % len), row / len);
            }
            sieves.push(check.row(&Vec::from_iter(values.iter().map(Option::as_ref)), steps)?);
        }
        check.hits.sort_unstable();
        Ok(Shown { hits: check.hits, sieves })
    }

    /// Checks that the formula has these hits in these ranges, and no other. Nothing in the certificate is believed.
    ///
    /// # Errors
    ///
    /// Says why the evidence does not prove the claim, or that the check [is over a limit](Error::is_over_limit).
    pub fn verify(&self) -> Result<(), Error> {
        let (found, mut listed) = (self.replay()?.hits, self.hits.clone());
        listed.sort_unstable();
        let outside = |hits: &[Vec<IBig>], others: &[Vec<IBig>]| {
            let hit = hits.iter().find(|hit| others.binary_search(hit).is_err());
            hit.map(|hit| self.places(core::slice::from_ref(hit)))
        };
        Err(Error::new(match (outside(&listed, &found), outside(&found, &listed)) {
            _ if listed == found => return Ok(()),
            (Some(place), _) => format!("{place} is listed, but is no hit in the ranges"),
            (_, Some(place)) => format!("{place} is a hit, but is not listed"),
            _ => "a hit is listed twice".into(),
        }))
    }
}
