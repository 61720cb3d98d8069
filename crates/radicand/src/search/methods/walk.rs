//! Going through the roots, where there are few.
//!
//! On a *stretch* of x, g is strictly monotone. Each y then has at most one x with `g(x) = D y^k`, and `D y^k` lies
//! between the values at the two ends. So each such y is solved for. A guess only saves time: exact values of g decide
//! on which side of it the solution lies.
//!
//! To see that g is monotone where x has one sign, write x times its derivative as `P(|x|) - N(|x|)`, where `P` and `N` have no
//! negative coefficient. Both grow with `|x|`. So the derivative keeps its sign if one of them at the least `|x|` is
//! no less than the other at the greatest.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::formula::polynomial::{Polynomial, Term};
use crate::number::division::divide;
use crate::runtime::parallel;
use crate::search::sieve::congruence::Congruence;
use crate::search::tuning::{PIECE_COST, VALUES_FOR_A_ROOT};
use crate::{Integer, IntegerRoots, Natural};

/// An x, and the value of g there.
#[derive(Clone)]
struct Sample {
    x: Integer,
    value: Integer,
}

impl Sample {
    fn at(congruence: &Congruence, x: Integer) -> Self {
        Self { value: congruence.polynomial.value_at(&x), x }
    }
}

pub(super) struct Stretch<'a> {
    congruence: &'a Congruence,
    start: &'a Integer,
    pub(super) len: Natural,
    /// The end at which g is least comes first.
    ends: [Sample; 2],
    least_root: Integer,
    roots: u64,
    pub(super) cost: f64,
}

fn is_monotone(polynomial: &Polynomial, ends: [&Integer; 2]) -> bool {
    let is_mirrored = ends[0].is_negative();
    let [rising, falling] = [false, true].map(|is_falling| {
        polynomial.map(|Term { powers, coefficient }| {
            let is_flipped = is_mirrored && powers.of(0) % 2 == 1;
            let is_taken = (coefficient.is_negative() != is_flipped) == is_falling;
            coefficient.magnitude().times(&(powers.of(0) * u32::from(is_taken)).into()).into()
        })
    });
    let mut sizes = ends.map(|x| Integer::from(x.magnitude().clone()));
    sizes.sort_unstable();
    let exceeds = |a: &Polynomial, b: &Polynomial| a.value_at(&sizes[0]) >= b.value_at(&sizes[1]);
    exceeds(&rising, &falling) || exceeds(&falling, &rising)
}

/// The least y for which `D y^k` is from `low` to `high`, and how many there are. For an even `k`, y is not negative.
fn roots_between(congruence: &Congruence, low: &Integer, high: &Integer) -> (Integer, Natural) {
    let Congruence { denominator, k, .. } = congruence;
    let least = low.negated().floor_over(denominator).negated().ceil_root(*k).unwrap_or_default();
    let most = high.floor_over(denominator).floor_root(*k);
    let count = most.map(|most| most.minus(&least).plus(&1.into()));
    (least, count.and_then(|count| count.non_negative().cloned()).unwrap_or_default())
}

impl<'a> Stretch<'a> {
    /// A long stretch from `start` with few roots, if there is one whose length is about in the range.
    pub(super) fn find(
        congruence: &'a Congruence,
        start: &'a Integer,
        lens: RangeInclusive<Natural>,
        value_cost: f64,
    ) -> Option<Self> {
        let root_cost = VALUES_FOR_A_ROOT * value_cost;
        let most_roots = (PIECE_COST / 2.0 / root_cost).max(2.0) as u64;
        let first = Sample::at(congruence, start.clone());
        let (shortest, mut len) = lens.into_inner();
        if start.is_negative() {
            len = len.min(start.magnitude().clone());
        }
        loop {
            let end = start.plus(&len.clone().into()).minus(&1.into());
            let mut ends = [first.clone(), Sample::at(congruence, end.clone())];
            ends.sort_unstable_by(|a, b| a.value.cmp(&b.value));
            let (least_root, count) = roots_between(congruence, &ends[0].value, &ends[1].value);
            // A constant is not strictly monotone, and has a stretch only where it is no power.
            let is_few = |&count: &u64| {
                count <= most_roots && (count == 0 || congruence.polynomial.degree_in(0) > 0)
            };
            if let Some(roots) = u64::try_from(&count).ok().filter(is_few)
                && is_monotone(&congruence.polynomial, [start, &end])
            {
                return Some(Self {
                    congruence,
                    start,
                    len,
                    ends,
                    least_root,
                    roots,
                    cost: roots as f64 * root_cost,
                });
            }
            len = Natural::scaled(len.as_limbs(), -2);
            if len < shortest || len.bit_len() == 0 {
                return None;
            }
        }
    }

    /// The offsets of the hits, in rising order.
    pub(super) fn survivors(&self) -> Vec<Natural> {
        let mut offsets = self.solve(&self.ends[0], &self.ends[1], 0, self.roots);
        offsets.sort_unstable();
        offsets
    }

    /// The solutions for the roots from number `first` to before `end`. Their values are from `low`'s to `high`'s.
    fn solve(&self, low: &Sample, high: &Sample, first: u64, end: u64) -> Vec<Natural> {
        if first == end {
            return Vec::new();
        }
        let middle = first.midpoint(end);
        let root = self.least_root.plus(&middle.into());
        let wanted = root.pow(self.congruence.k).times(&self.congruence.denominator.clone().into());
        // The two are neighbours, or one of them is the solution.
        let (under, over) = self.bracket(low.clone(), high.clone(), &wanted);
        let lower = || self.solve(low, &over, first, middle);
        let upper = || self.solve(&under, high, middle + 1, end);
        let cost = self.cost * (end - first) as f64 / self.roots as f64;
        let (mut offsets, more) = if parallel::is_worth_sharing(cost / 8.0) {
            parallel::join(lower, upper)
        } else {
            (lower(), upper())
        };
        offsets.extend(more);
        let solution = [&under, &over].into_iter().find(|sample| sample.value == wanted);
        offsets.extend(solution.map(|sample| sample.x.minus(self.start).into_magnitude()));
        offsets
    }

    /// Narrows two samples whose values enclose `wanted`, until one has that value or no x is between them.
    fn bracket(&self, mut low: Sample, mut high: Sample, wanted: &Integer) -> (Sample, Sample) {
        /// After so many guesses along the chord, every other one halves the bracket.
        const CHORDS: u32 = 6;
        for round in 0.. {
            let gap = high.x.minus(&low.x);
            let (width, one) = (gap.magnitude(), Natural::from(1u8));
            if *width <= one || low.value == *wanted || high.value == *wanted {
                break;
            }
            let step = if round < CHORDS || round % 2 == 1 {
                let rise = wanted.minus(&low.value).magnitude().times(width);
                divide(&rise, high.value.minus(&low.value).magnitude()).0.max(one)
            } else {
                Natural::scaled(width.as_limbs(), -1)
            };
            let sample =
                Sample::at(self.congruence, low.x.plus(&Integer::new(gap.is_negative(), step)));
            if sample.value <= *wanted { low = sample } else { high = sample }
        }
        (low, high)
    }
}
