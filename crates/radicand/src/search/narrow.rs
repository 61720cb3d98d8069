//! Cutting off the ends of a range where no hit can be.

use super::conditions::Check;
use super::sieve::simplify::divided;
use super::size::Size;
use super::space::Space;
use super::target::Target;
use super::tuning::{SET_UP_COST, WORD_TEST_COST};
use crate::formula::bounds::Region;
use crate::formula::interval::{End, Interval};
use crate::formula::shape::Shape;
use crate::formula::tree::Node;
use crate::{Integer, Natural};

/// One end is moved by at most so many trials, and an endless one is not looked for beyond so many bits.
const MAX_TRIALS: usize = 20_000;
const MAX_BITS: u64 = 1 << 12;

/// The values without as many of the first as `is_empty` rules out. It tries ever longer runs, and shorter ones when that fails.
fn without_first(mut values: Interval, is_empty: &mut impl FnMut(Interval) -> bool) -> Interval {
    if values.least == End::Below {
        let is_below = |&bits: &u64| {
            is_empty(Interval::new(End::Below, Integer::new(true, Natural::shifted(&[1], bits))))
        };
        // If any half-line is ruled out, the shortest is.
        let Some(bits) = Some(MAX_BITS).filter(is_below) else { return values };
        let first = |bits: u64| Integer::new(true, Natural::shifted(&[1], bits));
        let bits = (0..bits.ilog2())
            .map(|power| 1 << power)
            .find(|&bits| is_empty(Interval::new(End::Below, first(bits))))
            .unwrap_or(bits);
        values.least = first(bits).into();
    }
    let mut len = Integer::from(1);
    for _ in 0..MAX_TRIALS {
        let Some(first) = values.least.value().filter(|_| !values.is_empty() && !len.is_zero())
        else {
            break;
        };
        let next = first.plus(&len);
        let run = Interval::new(first.clone(), next.minus(&1.into())).common(&values);
        if len.magnitude().bit_len() <= 2 * MAX_BITS && is_empty(run) {
            (values.least, len) = (next.into(), len.plus(&len));
        } else {
            len = len.floor_over(&2u8.into());
        }
    }
    values
}

/// Narrows each letter's values, as far as the bounds of the trees show that a check fails or that `integer` is none.
pub(super) fn by_bounds(region: &mut [Interval], checks: &[Check], integer: Option<&Node>) {
    let is_empty = |region: &[Interval]| {
        checks.iter().any(|check| check.is_impossible(Region(region)))
            || integer.is_some_and(|tree| Region(region).is_fraction(tree))
    };
    // One letter's new bounds may narrow another's.
    for _ in 0..region.len() {
        let before = region.to_vec();
        for letter in 0..region.len() {
            if region.iter().any(Interval::is_empty) || is_empty(region) {
                return region.fill(Interval::new(1, 0));
            }
            let values = region[letter].clone();
            let mut is_empty_at = |values: Interval| {
                region[letter] = values;
                is_empty(region)
            };
            let values = without_first(values, &mut is_empty_at).negated();
            region[letter] =
                without_first(values, &mut |values: Interval| is_empty_at(values.negated()))
                    .negated();
        }
        if before == region {
            break;
        }
    }
}

/// The part of a space in one letter in which a quotient of polynomials can be an integer.
///
/// At a hit the divisor d divides f, and so the rest r of their division. Then r is 0, or `d² - r²` is not positive.
pub(super) fn within_bound(target: &Target, space: Space, max_bits: u64) -> Space {
    let bound = || {
        let cost = Size::expansion_cost(&target.tree());
        let is_worth = cost < SET_UP_COST.min(space.count() * WORD_TEST_COST);
        let quotient = is_worth.then(|| target.polynomials(1, max_bits))??;
        let (.., rest) = divided(&quotient, target).filter(|(.., rest)| !rest.terms.is_empty())?;
        let gap = quotient.denominator.pow(2).plus(&rest.pow(2).negated());
        Some(Integer::from(gap.sign_bound().max(rest.sign_bound())))
    };
    let is_quotient =
        space.spans.len() == 1 && target.shape() == Shape::Quotient && target.form.is_power();
    match (&space.spans[..], is_quotient.then(bound).flatten()) {
        ([span], Some(bound)) => [span.within(&bound.negated(), &bound)].into_iter().collect(),
        _ => space,
    }
}
