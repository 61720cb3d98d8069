//! The parts of a formula that are computed exactly, for a block of points: letters, exponents, indices, the numbers under
//! a factorial, and the functions that residues do not show through.

use alloc::vec::Vec;

use super::ranges::MAX_FACTOR;
use crate::Integer;
use crate::formula::evaluate::Evaluator;
use crate::formula::functions::binomial_parts;
use crate::formula::tree::{Node, Operation};
use crate::search::words::{Points, Words};
use crate::word::modular::Field;

/// What the exact parts say of a point. A later state overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Known,
    /// A part is too large, so the point passes.
    Unknown,
    /// The formula is undefined.
    Undefined,
}

/// An integer for each point. Where a point is not [`State::Known`], that may be any.
pub(super) enum Column {
    Same(Integer),
    Short(Vec<i64>),
    Long(Vec<Integer>),
}

impl Column {
    /// A value that is no integer makes the formula undefined, unless it is that of a function, which may stand anywhere.
    pub(super) fn of(node: &Node, points: &Points, max_bits: u64, states: &mut [State]) -> Self {
        if let Some(value) = node.as_number() {
            return Self::Same(value.clone());
        }
        match points.values(node) {
            Words::Same(Some(value)) => return Self::Same(value.into()),
            Words::Single(values, _) => return Self::Short(values),
            Words::Same(None) | Words::Double(_) => {}
        }
        let value = |(index, state): (usize, &mut State)| {
            let fault = match Evaluator::new(&points.integers(index), max_bits).value(node) {
                Ok(value) if value.denominator.is_one() => return value.numerator,
                Ok(_) if matches!(node.operation, Operation::Function(_)) => State::Unknown,
                Err(error) if error.is_too_large() => State::Unknown,
                _ => State::Undefined,
            };
            *state = fault.max(*state);
            Integer::default()
        };
        Self::Long(states.iter_mut().enumerate().map(value).collect())
    }

    pub(super) fn at(&self, index: usize) -> Integer {
        match self {
            Self::Same(value) => value.clone(),
            Self::Short(values) => values[index].into(),
            Self::Long(values) => values[index].clone(),
        }
    }

    fn short_at(&self, index: usize) -> Option<i64> {
        match self {
            Self::Same(value) => value.try_into().ok(),
            Self::Short(values) => Some(values[index]),
            Self::Long(values) => (&values[index]).try_into().ok(),
        }
    }

    /// The least value at these points, and each one's distance from it, if that is below `limit`.
    pub(super) fn distances(&self, indices: &[u32], limit: u64) -> Option<(Integer, Vec<usize>)> {
        match self {
            Self::Same(value) => Some((value.clone(), alloc::vec![0; indices.len()])),
            Self::Short(values) => {
                let each = || indices.iter().map(|&index| values[index as usize]);
                let (least, most) = (each().min()?, each().max()?);
                (most.abs_diff(least) < limit).then(|| {
                    (least.into(), each().map(|value| value.abs_diff(least) as usize).collect())
                })
            }
            Self::Long(_) => None,
        }
    }

    /// Calls `take` on the residue at each of these points.
    #[inline]
    pub(super) fn residues(
        &self,
        field: Field,
        indices: &[u32],
        take: impl Fn(u64) -> u64,
    ) -> Vec<u64> {
        let each = indices.iter().map(|&index| index as usize);
        super::field::lanes_of(match self {
            Self::Same(value) => {
                return super::field::lanes_of(core::iter::repeat_n(
                    take(value.residue(field.modulus)),
                    indices.len(),
                ));
            }
            Self::Long(values) => {
                return super::field::lanes_of(
                    each.map(|index| take(values[index].residue(field.modulus))),
                );
            }
            Self::Short(values) => each.map(|index| take(field.of_short(values[index]))),
        })
    }

    /// The range whose product is the factorial at each point.
    pub(super) fn factorial_ranges(&self, states: &mut [State]) -> Vec<(u64, u64)> {
        let range = |(index, state): (usize, &mut State)| {
            let n = self
                .short_at(index)
                .unwrap_or_else(|| if self.at(index).is_negative() { -1 } else { i64::MAX });
            match u64::try_from(n) {
                Ok(n @ ..=MAX_FACTOR) => return (0, n),
                Ok(_) => *state = State::Unknown.max(*state),
                Err(_) => *state = State::Undefined,
            }
            (0, 0)
        };
        states.iter_mut().enumerate().map(range).collect()
    }

    /// [`Self::binomial_ranges`] for an upper number beyond every factor, where this is the lower number.
    pub(super) fn long_binomial_ranges(
        &self,
        states: &mut [State],
    ) -> (Self, [Vec<(u64, u64)>; 2]) {
        let mut ranges = Vec::new();
        let sign = |(index, state): (usize, &mut State)| {
            let lower = self.at(index);
            let count = u64::try_from(&lower).ok().filter(|&count| count <= MAX_FACTOR);
            if count.is_none() && !lower.is_negative() {
                *state = State::Unknown.max(*state);
            }
            ranges.push((0, count.unwrap_or(0)));
            count.map_or(0, |count| 1 - 2 * (count % 2) as i64)
        };
        (Self::Short(states.iter_mut().enumerate().map(sign).collect()), [ranges.clone(), ranges])
    }

    /// At each point, a binomial coefficient as a sign, which may be 0, and the ranges above and below.
    pub(super) fn binomial_ranges(
        &self,
        lower: &Self,
        states: &mut [State],
    ) -> (Self, [Vec<(u64, u64)>; 2]) {
        let (mut signs, mut ranges) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (index, state) in states.iter_mut().enumerate() {
            let (sign, high, count) = match (self.short_at(index), lower.short_at(index)) {
                (Some(upper @ 0..), Some(lower)) if !(0..=upper).contains(&lower) => {
                    (0, Some(0), Some(0))
                }
                (Some(upper @ 0..), Some(lower)) => (1, Some(upper as u64), Some(lower as u64)),
                _ => {
                    let parts = binomial_parts(&self.at(index), &lower.at(index));
                    let sign = parts
                        .as_ref()
                        .map_or(0, |&(is_negative, ..)| if is_negative { -1 } else { 1 });
                    let (_, low, count) = parts.unwrap_or_default();
                    (sign, u64::try_from(&low.plus(&count)).ok(), u64::try_from(&count).ok())
                }
            };
            signs.push(sign);
            let (high, count) =
                high.filter(|&high| high <= MAX_FACTOR).zip(count).unwrap_or_else(|| {
                    *state = State::Unknown.max(*state);
                    (0, 0)
                });
            ranges[0].push((high - count, high));
            ranges[1].push((0, count));
        }
        (Self::Short(signs), ranges)
    }
}
