//! A tree's exact values at a block of points, as far as they fit machine words. What does not vary in the block is computed
//! once.

use alloc::vec::Vec;

use super::space::Space;
use crate::formula::short;
use crate::formula::tree::{Node, Operation};
use crate::{Integer, Natural};

/// It stands for a value that is not known. So does that value itself.
const OPEN: i128 = i128::MIN;
/// A letter of more bits is not held in words.
const MAX_LETTER_BITS: u64 = 120;

/// A value for each point.
#[derive(Clone)]
pub(super) enum Words {
    Same(Option<i128>),
    /// No value is larger in size than the second number.
    Single(Vec<i64>, u64),
    Double(Vec<i128>),
}

use Words::{Double, Same, Single};

impl Words {
    /// For values no larger in size than `largest`.
    fn collect(values: impl Iterator<Item = i128>, largest: u128) -> Self {
        match i64::try_from(largest) {
            Ok(largest) => Single(values.map(|value| value as i64).collect(), largest as u64),
            Err(_) => Double(values.collect()),
        }
    }

    fn of_any(values: Vec<i128>) -> Self {
        let largest = values.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0);
        Self::collect(values.into_iter(), largest)
    }

    #[inline(always)]
    pub(super) fn at(&self, index: usize) -> Option<i128> {
        match self {
            &Same(value) => value,
            Single(values, _) => Some(values[index].into()),
            Double(values) => Some(values[index]).filter(|&value| value != OPEN),
        }
    }

    fn largest(&self) -> Option<u64> {
        match self {
            &Same(value) => value?.unsigned_abs().try_into().ok(),
            &Single(_, largest) => Some(largest),
            Double(_) => None,
        }
    }

    /// A sum or a product. The operation on the two largest values bounds it, and then no value needs a check.
    #[inline(always)]
    fn join(
        self,
        other: &Self,
        len: usize,
        wrapping: impl Fn(i64, i64) -> i64,
        checked: impl Fn(i128, i128) -> Option<i128>,
    ) -> Self {
        let bound =
            self.largest().zip(other.largest()).and_then(|(a, b)| checked(a.into(), b.into()));
        match (self, other, bound.and_then(|bound| i64::try_from(bound).ok())) {
            (Same(a), &Same(b), _) => Same(a.zip(b).and_then(|(a, b)| checked(a, b))),
            (Single(mut values, _), Single(others, _), Some(bound)) => {
                values.iter_mut().zip(others).for_each(|(a, &b)| *a = wrapping(*a, b));
                Single(values, bound as u64)
            }
            (Single(mut values, _), &Same(Some(b)), Some(bound)) => {
                values.iter_mut().for_each(|a| *a = wrapping(*a, b as i64));
                Single(values, bound as u64)
            }
            (this, ..) => Double(
                (0..len)
                    .map(|at| {
                        this.at(at)
                            .zip(other.at(at))
                            .and_then(|(a, b)| checked(a, b))
                            .unwrap_or(OPEN)
                    })
                    .collect(),
            ),
        }
    }

    fn plus(self, other: &Self, len: usize) -> Self {
        self.join(other, len, i64::wrapping_add, i128::checked_add)
    }

    fn times(self, other: &Self, len: usize) -> Self {
        self.join(other, len, i64::wrapping_mul, |a, b| {
            match (i64::try_from(a), i64::try_from(b)) {
                (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
                _ => a.checked_mul(b),
            }
        })
    }
}

/// The letters' values at a block of points.
pub(super) struct Points {
    pub(super) len: usize,
    letters: Vec<Words>,
    /// Point after point, where some letter does not fit words.
    long: Vec<Vec<Integer>>,
}

impl Points {
    pub(super) fn of_words(len: usize, letters: Vec<Words>) -> Self {
        Self { len, letters, long: Vec::new() }
    }

    pub(super) fn of_integers(long: Vec<Vec<Integer>>) -> Self {
        let words = |letter: usize| {
            Double(
                long.iter().map(|point| i128::try_from(&point[letter]).unwrap_or(OPEN)).collect(),
            )
        };
        Self { len: long.len(), letters: (0..long[0].len()).map(words).collect(), long }
    }

    /// The points at these distances from number `start`. They are in rising order, and there is at least one.
    pub(super) fn of(space: &Space, start: &Natural, offsets: &[u64]) -> Self {
        Self::in_words(space, start, offsets).unwrap_or_else(|| {
            Self::of_integers(
                offsets.iter().map(|&offset| space.point_at(start.plus(&offset.into()))).collect(),
            )
        })
    }

    /// From the last letter to the first, each takes its part of the distances and carries the rest.
    fn in_words(space: &Space, start: &Natural, offsets: &[u64]) -> Option<Self> {
        let short = |n: &Integer| {
            i128::try_from(n).ok().filter(|_| n.magnitude().bit_len() <= MAX_LETTER_BITS)
        };
        let (mut letters, mut carries) = (Vec::with_capacity(space.spans.len()), offsets.to_vec());
        for (span, skipped) in space.spans.iter().zip(space.offsets_at(start.clone())).rev() {
            let [len, room] = [&span.len, &span.len.minus(&skipped)].map(|n| u64::try_from(n).ok());
            let value = short(&span.at(skipped))?;
            let (low, high) = (carries[0], carries[carries.len() - 1]);
            let mut largest = value.unsigned_abs().max((value + i128::from(high)).unsigned_abs());
            let Some(room) = room.filter(|&room| room <= high) else {
                let values = carries.iter().map(|&carry| value + i128::from(carry));
                letters.push(if low == high {
                    Same(Some(value + i128::from(low)))
                } else {
                    Words::collect(values, largest)
                });
                carries = [0].into();
                continue;
            };
            let (first, len) = (short(&span.first)?, len?);
            largest = first.unsigned_abs().max((first + i128::from(len)).unsigned_abs());
            // The run that starts after so many turns ends before this carry, and the letter is `origin + carry` in it.
            let (mut turns, mut end, mut origin) = (0, room, value);
            let values = carries.iter_mut().map(|carry| {
                if *carry >= end {
                    turns = (*carry - room) / len + 1;
                    let start = room + (turns - 1) * len;
                    (end, origin) = (start.saturating_add(len), first - i128::from(start));
                }
                origin + i128::from(core::mem::replace(carry, turns))
            });
            let words = Words::collect(values, largest);
            letters.push(if low == high { Same(words.at(0)) } else { words });
        }
        letters.reverse();
        Some(Self::of_words(offsets.len(), letters))
    }

    #[inline(always)]
    pub(super) fn letter(&self, letter: usize, index: usize) -> Option<i128> {
        self.letters[letter].at(index)
    }

    pub(super) fn integers(&self, index: usize) -> Vec<Integer> {
        let short =
            || self.letters.iter().map(|letter| letter.at(index).unwrap_or(OPEN).into()).collect();
        self.long.get(index).cloned().unwrap_or_else(short)
    }

    pub(super) fn values(&self, node: &Node) -> Words {
        let mut varying = (0..self.letters.len())
            .filter(|&letter| node.has(letter) && !matches!(self.letters[letter], Same(_)));
        let Some(letter) = varying.next() else {
            return Same(short::value(node, &|letter| self.letter(letter, 0)));
        };
        let joined = |join: fn(Words, &Words, usize) -> Words| {
            let (fixed, mut others): (Vec<_>, Vec<_>) = node
                .operands
                .iter()
                .map(|operand| self.values(operand))
                .partition(|words| matches!(words, Same(_)));
            others.extend(fixed.into_iter().reduce(|a, b| join(a, &b, self.len)));
            others.into_iter().reduce(|a, b| join(a, &b, self.len)).expect("it has an operand")
        };
        let has_divisor =
            || node.operands.iter().any(|factor| factor.operation == Operation::Reciprocal);
        let exponent = (node.operation == Operation::Power).then(|| self.values(&node.operands[1]));
        match (&node.operation, exponent) {
            (Operation::Letter(_), _) => self.letters[letter].clone(),
            (Operation::Sum, _) => joined(Words::plus),
            (Operation::Product, _) if !has_divisor() => joined(Words::times),
            (Operation::Negative, _) => {
                self.values(&node.operands[0]).times(&Same(Some(-1)), self.len)
            }
            (_, Some(Same(Some(exponent @ 1..128)))) => {
                let base = self.values(&node.operands[0]);
                (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
                    let square = power.clone().times(&power, self.len);
                    if exponent >> bit & 1 == 1 { square.times(&base, self.len) } else { square }
                })
            }
            (&Operation::Function(function), _)
                if node.operands[0].operation != Operation::Sum || !function.rounds() =>
            {
                let [a, b] = self.arguments(node, function.rounds());
                let each = (0..self.len).map(|index| {
                    a.at(index)
                        .zip(b.at(index))
                        .and_then(|(a, b)| function.short(a, b))
                        .unwrap_or(OPEN)
                });
                Words::of_any(each.collect())
            }
            _ => self.each(node, varying.next().is_none().then_some(letter)),
        }
    }

    /// What [`Function::short`](crate::formula::rounding::Function::short) takes.
    fn arguments(&self, node: &Node, is_quotient: bool) -> [Words; 2] {
        let (first, last) = (&node.operands[0], &node.operands[node.operands.len() - 1]);
        if !is_quotient {
            return [first, last].map(|operand| self.values(operand));
        }
        let factors =
            if first.operation == Operation::Product { &first.operands } else { &node.operands };
        let (divisors, factors): (Vec<&Node>, _) =
            factors.iter().partition(|factor| factor.operation == Operation::Reciprocal);
        let divisors = divisors.into_iter().map(|divisor| divisor.operands[0].clone()).collect();
        [factors.into_iter().cloned().collect(), divisors]
            .map(|all| self.values(&Node::product(all)))
    }

    /// Point by point. Where only one letter varies, and takes few values, each is computed once.
    fn each(&self, node: &Node, only: Option<usize>) -> Words {
        let value =
            |index: usize| short::value(node, &|letter| self.letter(letter, index)).unwrap_or(OPEN);
        let values: Vec<i128> = match only.map(|letter| &self.letters[letter]) {
            Some(Single(keys, largest)) if *largest < self.len as u64 => {
                let mut known = alloc::vec![None; 2 * *largest as usize + 1];
                let lookup = |(index, key): (usize, &i64)| {
                    *known[largest.wrapping_add_signed(*key) as usize]
                        .get_or_insert_with(|| value(index))
                };
                keys.iter().enumerate().map(lookup).collect()
            }
            _ => (0..self.len).map(value).collect(),
        };
        Words::of_any(values)
    }
}
