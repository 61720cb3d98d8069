//! The part of the ranges in which a hit can be. Where that is finite for a range without an end, a search finds all hits.

use alloc::vec::Vec;

use super::finite;
use super::goal::{Claim, Goal};
use super::planner::Planner;
use super::space::space_of;
use super::tuning::SET_UP_COST;
use crate::Natural;
use crate::formula::interval::{End, Interval};

/// A letter's bound is sought for each value of the others, if those are no more than this.
const MAX_ROWS: u64 = 1 << 12;
/// A range of fewer bits is searched sooner than it is bounded.
const LEAST_BOUNDED_BITS: u64 = 32;

pub(super) struct Scope {
    /// For each letter.
    pub(super) region: Vec<Interval>,
    pub(super) planner: Planner,
    /// Why there is no hit outside.
    pub(super) reason: &'static str,
}

impl Scope {
    pub(super) fn new(goal: &Goal, ranges: &[Interval]) -> Self {
        let mut region = [ranges, &[Interval::ALL]].concat();
        let is_polynomial = matches!(goal.claim, Claim::Coefficients(_));
        if !is_polynomial {
            goal.narrow(&mut region);
        }
        region.pop();
        let planner = Planner::new(goal, &space_of(&region));
        let mut scope = Self {
            region,
            planner,
            reason: "beyond a bound, a condition fails, or the value has the wrong sign or is no integer",
        };
        // Once one letter is bounded, its values may bound an earlier one.
        for letter in (0..ranges.len()).chain(0..ranges.len().saturating_sub(1)) {
            for route in 0..scope.planner.routes.len() {
                if let Some((values, reason)) = scope.bound(goal, route, letter) {
                    let narrowed = scope.region[letter].common(&values);
                    let is_new = |end: fn(&Interval) -> &End| {
                        end(&scope.region[letter]).value().is_none()
                            && end(&narrowed).value().is_some()
                    };
                    scope.reason =
                        if is_new(|values| &values.least) || is_new(|values| &values.most) {
                            reason
                        } else {
                            scope.reason
                        };
                    scope.region[letter] = narrowed;
                }
            }
        }
        scope
    }

    /// A bound on one letter that holds in every row along it.
    fn bound(&self, goal: &Goal, route: usize, letter: usize) -> Option<finite::Bound> {
        let solved = self.planner.routes[route].solved().map(|unknown| unknown.letter);
        let outer: Vec<usize> = (0..self.region.len())
            .filter(|&other| other != letter && Some(other) != solved)
            .collect();
        let space = space_of(&self.region);
        let rows = space.select(&outer);
        let is_long =
            space.spans[letter].len.bit_len() > LEAST_BOUNDED_BITS && space.len > Natural::ZERO;
        let has_ends = |&other: &usize| {
            self.region[other].least != End::Below && self.region[other].most != End::Above
        };
        let is_long = is_long && outer.iter().all(has_ends);
        let count = u64::try_from(&rows.len)
            .ok()
            .filter(|&count| count <= MAX_ROWS && is_long && solved != Some(letter))?;
        let (mut point, mut all) = (space.point_at(Natural::ZERO), None::<finite::Bound>);
        for row in 0..count {
            outer
                .iter()
                .zip(rows.point_at(row.into()))
                .for_each(|(&other, value)| point[other] = value);
            // A row in which the target is undefined has no hit.
            if let Some(target) = self.planner.target_of_row(route, &[letter], &point) {
                let (values, reason) =
                    finite::bound(&target, goal.max_bits, SET_UP_COST * 4.0 / count as f64)?;
                all = match all {
                    Some((earlier, reason)) if values.is_empty() => Some((earlier, reason)),
                    Some((earlier, _)) if !earlier.is_empty() => {
                        Some((earlier.hull(&values), reason))
                    }
                    _ => Some((values, reason)),
                };
            }
        }
        all
    }
}
