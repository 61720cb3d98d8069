//! The conditions of a search, as the judge decides them.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::answer::{Open, defined};
use crate::formula::bounds::Region;
use crate::formula::evaluate::Evaluator;
use crate::formula::interval::End;
use crate::formula::short;
use crate::formula::tree::Node;
use crate::{Integer, Natural};

#[derive(Clone, Debug)]
pub(super) struct Check {
    pub(super) tree: Node,
    /// How its value may compare with 0. `None` if it must be a prime.
    pub(super) signs: Option<&'static [Ordering]>,
}

#[cfg(feature = "primes")]
use crate::primes::is_prime;

/// Without the feature, a formula with `isprime` is refused.
#[cfg(not(feature = "primes"))]
fn is_prime(_: &Natural) -> bool {
    unreachable!("the parser refuses isprime")
}

impl Check {
    pub(super) fn is_equation(&self) -> bool {
        self.signs == Some(&[Ordering::Equal])
    }

    /// The verdict, if that takes only words. A letter that the point lacks leaves it open.
    pub(super) fn in_words(&self, point: &[Integer]) -> Option<bool> {
        let value = short::value(&self.tree, &|letter| i128::try_from(point.get(letter)?).ok())?;
        Some(match self.signs {
            Some(signs) => signs.contains(&value.cmp(&0)),
            None => value > 0 && is_prime(&Natural::from(u64::try_from(value).ok()?)),
        })
    }

    /// One that is undefined does not hold.
    fn holds(&self, point: &[Integer], max_bits: u64) -> Result<bool, Open> {
        let Some(value) = defined(Evaluator::new(point, max_bits).value(&self.tree))? else {
            return Ok(false);
        };
        Ok(match self.signs {
            Some(signs) => signs.contains(&value.numerator.cmp(&0.into())),
            None => {
                value.into_integer().is_some_and(|value| value.non_negative().is_some_and(is_prime))
            }
        })
    }

    /// For a prime: whether it is only a probable one at a point, or may be at some value of an unknown that the point lacks.
    pub(super) fn is_probable(&self, point: &[Integer], max_bits: u64) -> bool {
        let is_long = || {
            Evaluator::new(point, max_bits)
                .value(&self.tree)
                .is_ok_and(|value| value.numerator.magnitude().bit_len() > 64)
        };
        self.tree.has(point.len()) || is_long()
    }

    /// Whether it holds at no point of a box.
    pub(super) fn is_impossible(&self, region: Region) -> bool {
        let (values, zero) = (region.bounds(&self.tree).values, End::from(0));
        let is_met = |sign: &Ordering| match sign {
            Ordering::Less => values.least < zero,
            Ordering::Equal => values.least <= zero && zero <= values.most,
            Ordering::Greater => values.most > zero,
        };
        self.signs.map_or(values.most < End::from(2), |signs| !signs.iter().any(is_met))
    }
}

/// Whether all hold. One that is too large leaves that open only if no other fails.
pub(super) fn all_hold<'a>(
    checks: impl Iterator<Item = &'a Check>,
    point: &[Integer],
    max_bits: u64,
) -> Result<bool, Open> {
    let mut open = Vec::new();
    for check in checks {
        match check.holds(point, max_bits) {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            Err(cause) => open.push(cause),
        }
    }
    open.pop().map_or(Ok(true), Err)
}
