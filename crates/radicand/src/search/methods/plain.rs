//! The loop: every point is computed, in machine words.
//!
//! The target is written as `a / b`, with no quotient in a or b outside of exponents and functions. Wherever the target is
//! defined, b is not 0. A point is dropped only if a and b are known and `a / b` has not the target's form, or if b is
//! known and does not divide the integer a, where the root must be an integer.

use alloc::vec::Vec;

use crate::formula::short::Modulo;
use crate::formula::tree::{Node, Operation};
use crate::runtime::parallel;
use crate::search::size::{Size, bits_of};
use crate::search::space::{Piece, Space};
use crate::search::target::{Form, Target};
use crate::search::tuning::*;
use crate::search::words::{Points, Words};
use crate::{IntegerRoots, Natural};

/// The values of a block's nodes stay in the first-level cache.
const BLOCK: usize = 1024;
/// A sum of quotients repeats its denominators, and is given up at this size.
const MAX_NODES: f64 = 1e4;

/// A numerator, and the factors of a denominator.
fn split(node: &Node) -> Option<(Node, Vec<Node>)> {
    let times = |first: Node, others: &[Node]| Node::product([&[first], others].concat());
    let inverse =
        |(numerator, denominator): (Node, _)| (Node::product(denominator), [numerator].into());
    let mut parts = node.operands.iter().map(split);
    let (mut tops, mut bottoms) = (Vec::new(), Vec::new());
    Some(match (&node.operation, node.operands.get(1).and_then(Node::as_number)) {
        (Operation::Sum, _) => {
            for part in parts {
                let (top, bottom) = part?;
                let top = times(top, &bottoms);
                if !bottom.is_empty() && !tops.is_empty() {
                    tops = [times(Node::sum(tops), &bottom)].into();
                }
                if !(bottom.is_empty() && bottoms.is_empty())
                    && tops.iter().chain([&top]).map(|top| Size::of(top, &[]).nodes).sum::<f64>()
                        > MAX_NODES
                {
                    return None;
                }
                tops.push(top);
                bottoms.extend(bottom);
            }
            (Node::sum(tops), bottoms)
        }
        (Operation::Product, _) => {
            for part in parts {
                let (top, bottom) = part?;
                tops.extend(Some(top).filter(|top| *top != Node::number(1)));
                bottoms.extend(bottom);
            }
            (Node::product(tops), bottoms)
        }
        (Operation::Negative, _) => parts.next()?.map(|(top, bottom)| (top.negative(), bottom))?,
        (Operation::Reciprocal, _) => inverse(parts.next()??),
        (Operation::Power, Some(exponent)) => {
            let base = parts.next()??;
            let (top, bottom) = if exponent.is_negative() { inverse(base) } else { base };
            let power = |base: Node| base.power(Node::number(exponent.magnitude().clone()));
            (power(top), bottom.into_iter().map(power).collect())
        }
        _ => (node.clone(), Vec::new()),
    })
}

#[derive(Clone, Debug)]
pub(in crate::search) struct WordTest {
    numerator: Node,
    denominator: Node,
    form: Form,
}

impl WordTest {
    pub(in crate::search) fn new(target: &Target) -> Option<Self> {
        let (mut numerator, factors) = split(&target.tree())?;
        let mut denominator = Node::product(factors);
        match target.form {
            Form::Zero => denominator = Node::number(1),
            // If `a / b` is the power of a rational, then `a b^(k - 1)` is that of an integer.
            Form::Power(k) if !target.is_integral => {
                let scale = core::mem::replace(&mut denominator, Node::number(1))
                    .power(Node::number(k - 1));
                numerator = Node::product([numerator, scale].into());
            }
            Form::Power(_) | Form::AnyPower => {}
            Form::HasZero | Form::PowerOf(_) => return None,
        }
        Some(Self { numerator, denominator, form: target.form })
    }

    /// About which share of the values are integers, where the letters have so many bits.
    pub(in crate::search) fn share_of_integers(&self, letters: &[f64]) -> f64 {
        libm::exp2(-Size::of(&self.denominator, letters).bits)
    }

    /// The time for such a point, and the share of them that passes for want of a test.
    pub(in crate::search) fn outlook(&self, letters: &[f64]) -> (f64, f64) {
        let [a, b] = [&self.numerator, &self.denominator].map(|tree| Size::of(tree, letters));
        let in_words =
            |size: Size| size.nodes * WORD_NODE_COSTS[usize::from(size.most_bits > 62.0)];
        let cost = in_words(a) + in_words(b) + WORD_TEST_COST;
        match (a.is_short() && b.is_short(), self.form) {
            (true, Form::AnyPower) => (cost + ANY_DEGREE_COST, 0.0),
            (true, _) => (cost, 0.0),
            (false, _) if b.bits > 0.0 && b.most_bits < 64.0 => (
                cost + (a.nodes + a.products + a.factors) * MODULAR_PRODUCT_COST,
                libm::exp2(-b.bits),
            ),
            (false, _) => (cost, 1.0),
        }
    }

    #[inline(always)]
    fn has_form(&self, value: i128) -> bool {
        match (self.form, i64::try_from(value)) {
            (Form::Zero, _) => value == 0,
            (Form::Power(2), Ok(word)) => word.is_square(),
            (Form::Power(k), Ok(word)) => word.is_power(k),
            (Form::Power(k), Err(_)) => value.is_power(k),
            (Form::AnyPower, _) => value.is_perfect_power(),
            (Form::HasZero | Form::PowerOf(_), _) => true,
        }
    }

    #[inline(always)]
    fn passes(&self, points: &Points, index: usize, a: Option<i128>, b: Option<i128>) -> bool {
        match (a, b) {
            (_, None | Some(0)) => true,
            (Some(a), Some(b)) => match (i64::try_from(a), i64::try_from(b)) {
                (Ok(a @ -0x7fff_ffff_ffff_ffff..), Ok(b)) => {
                    a % b == 0 && self.has_form((a / b).into())
                }
                _ => a.checked_rem(b).is_none_or(|rest| rest == 0 && self.has_form(a / b)),
            },
            (None, Some(b)) => {
                let modulus = u64::try_from(b.unsigned_abs()).ok().filter(|&modulus| modulus > 1);
                let residue = |modulus| {
                    Modulo(modulus).residue(&self.numerator, &|letter| points.letter(letter, index))
                };
                modulus.and_then(residue).is_none_or(|residue| residue == 0)
            }
        }
    }

    /// Adds those of the points at these distances from number `start` that pass.
    pub(in crate::search) fn filter(
        &self,
        space: &Space,
        start: &Natural,
        offsets: &[u64],
        passed: &mut Vec<u64>,
    ) {
        for block in offsets.chunks(BLOCK) {
            let points = Points::of(space, start, block);
            let each = block.iter().enumerate();
            let offset = |(_, &offset): (usize, &u64)| offset;
            match (points.values(&self.numerator), points.values(&self.denominator)) {
                (Words::Single(values, _), Words::Same(Some(1))) => {
                    passed.extend(
                        each.filter(|&(index, _)| self.has_form(values[index].into())).map(offset),
                    );
                }
                (a, Words::Same(Some(1))) => {
                    passed.extend(
                        each.filter(|&(index, _)| a.at(index).is_none_or(|a| self.has_form(a)))
                            .map(offset),
                    );
                }
                (a, b) => passed.extend(
                    each.filter(|&(index, _)| {
                        self.passes(&points, index, a.at(index), b.at(index))
                    })
                    .map(offset),
                ),
            }
        }
    }
}

/// Without a test, every point survives.
#[derive(Clone, Debug)]
pub(in crate::search) struct Loop {
    test: Option<WordTest>,
    done: Natural,
    next_len: u64,
}

impl Loop {
    pub(super) fn new(target: &Target) -> Self {
        Self { test: WordTest::new(target), done: Natural::ZERO, next_len: BLOCK as u64 }
    }

    pub(super) fn next_piece(&mut self, space: &Space) -> Piece {
        let start = self.done.clone();
        let mut len =
            u64::try_from(&space.len.minus(&start)).unwrap_or(u64::MAX).min(self.next_len);
        let survivors = match &self.test {
            None => (0..len).collect(),
            Some(test) => {
                let cost_at = |index: Natural| {
                    let point = space.point_at(index);
                    test.outlook(
                        &point.iter().map(|value| bits_of(value.magnitude())).collect::<Vec<_>>(),
                    )
                    .0
                };
                let cost = cost_at(start.clone()).max(cost_at(start.plus(&(len - 1).into())));
                len = len.min((piece_budget() / cost) as u64 + 1);
                let part = |range: core::ops::Range<u64>| {
                    let (mut offsets, mut passed) = (Vec::new(), Vec::new());
                    for first in range.clone().step_by(BLOCK) {
                        offsets.clear();
                        offsets.extend(first..range.end.min(first + BLOCK as u64));
                        test.filter(space, &start, &offsets, &mut passed);
                    }
                    passed
                };
                parallel::in_parts(0..len, len as f64 * cost, &part, &|a, b| [a, b].concat())
            }
        };
        let growth = (PIECE_SURVIVORS / survivors.len() as f64).min(PIECE_GROWTH as f64);
        // Survivors may crowd at any time, and each takes a word.
        self.next_len = ((len as f64 * growth) as u64).clamp(1, 1 << 21);
        self.done = start.plus(&len.into());
        Piece { start, survivors, end: self.done.clone() }
    }
}
