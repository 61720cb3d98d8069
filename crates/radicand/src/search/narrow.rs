//! Cutting off the ends of a range where no hit can be.

use alloc::vec::Vec;

use super::sieve::simplify::divided;
use super::size::Size;
use super::space::{Space, Span};
use super::target::Target;
use super::tuning::{SET_UP_COST, WORD_TEST_COST};
use crate::Integer;
use crate::formula::bounds::{Interval, Region};
use crate::formula::shape::Shape;
use crate::formula::tree::Node;

/// The space without the first values of each letter at which a tree is no integer, as where the exponent of `2^n` is
/// negative. An unknown is the letter after those of the space.
pub(super) fn without_fractions(tree: &Node, mut space: Space) -> Space {
    for letter in 0..space.spans.len() {
        let mut region: Vec<Interval> =
            space.spans.iter().map(Span::interval).chain([Interval::ALL]).collect();
        let span = &mut space.spans[letter];
        // Over a short interval, the exponents of a prime in two terms do not overlap.
        while span.first.is_negative() && span.len.bit_len() > 0 {
            let last = span.first.minus(&span.first.floor_over(&16u8.into()).plus(&1.into()));
            region[letter] = Interval::new(&span.first, &last);
            if !Region(&region).is_fraction(tree) {
                break;
            }
            *span = span.within(&last.plus(&1.into()), &span.last());
        }
    }
    space.spans.into_iter().collect()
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
    match (
        &space.spans[..],
        (space.spans.len() == 1 && target.shape() == Shape::Quotient).then(bound).flatten(),
    ) {
        ([span], Some(bound)) => [span.within(&bound.negated(), &bound)].into_iter().collect(),
        _ => space,
    }
}
