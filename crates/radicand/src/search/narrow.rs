//! Cutting off the ends of ranges at which the bounds of the trees allow no hit.

use super::conditions::Check;
use crate::formula::bounds::Region;
use crate::formula::interval::{End, Interval};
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

/// Whether the checks alone give the letter a negative lower bound, as `-5 <= x` does.
pub(super) fn starts_below_zero(letter: usize, letters: usize, checks: &[Check]) -> bool {
    let is_empty_up_to = |most: Integer| {
        let mut region = alloc::vec![Interval::ALL; letters + 1];
        region[letter] = Interval::new(End::Below, most);
        checks.iter().any(|check| check.is_impossible(Region(&region)))
    };
    !is_empty_up_to((-1).into()) && is_empty_up_to(Integer::new(true, Natural::shifted(&[1], 64)))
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
