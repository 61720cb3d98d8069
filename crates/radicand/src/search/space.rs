//! A box of points, numbered from 0. The last letter varies fastest.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::size::{bits_of, count_of};
use crate::formula::interval::{End, Interval};
use crate::number::division::divide;
use crate::{Integer, Natural};

/// The values of one letter.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) first: Integer,
    pub(super) len: Natural,
}

impl Span {
    /// One that ends before it starts is empty.
    pub(super) fn new(first: Integer, last: &Integer) -> Self {
        let len = last.minus(&first).non_negative().map(Natural::successor).unwrap_or_default();
        Self { first, len }
    }

    pub(super) fn at(&self, offset: impl Into<Natural>) -> Integer {
        self.first.plus(&offset.into().into())
    }

    pub(super) fn last(&self) -> Integer {
        self.at(self.len.clone()).minus(&1.into())
    }

    pub(super) fn contains(&self, value: &Integer) -> bool {
        value.minus(&self.first).non_negative().is_some_and(|offset| *offset < self.len)
    }

    pub(super) fn within(&self, values: &Interval) -> Self {
        let common = Interval::new(self.first.clone(), self.last()).common(values);
        let [first, last] =
            [&common.least, &common.most].map(|end| end.value().expect("a span has ends"));
        Self::new(first.clone(), last)
    }

    /// No value is larger in size.
    pub(super) fn largest(&self) -> Natural {
        self.last().into_magnitude().max(self.first.magnitude().clone())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) spans: Vec<Span>,
    pub(super) len: Natural,
}

impl FromIterator<Span> for Space {
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Self {
        let spans: Vec<Span> = spans.into_iter().collect();
        let len = spans.iter().fold(1u8.into(), |len: Natural, span| len.times(&span.len));
        Self { spans, len }
    }
}

impl Space {
    /// The space of some of its letters, in that order.
    pub(super) fn select(&self, letters: &[usize]) -> Self {
        letters.iter().map(|&letter| self.spans[letter].clone()).collect()
    }

    /// About how many points it has.
    pub(super) fn count(&self) -> f64 {
        self.spans.iter().map(|span| count_of(&span.len)).product::<f64>().min(1e200)
    }

    /// The binary logarithm of each letter's largest value.
    pub(super) fn bits(&self) -> Vec<f64> {
        self.spans.iter().map(|span| bits_of(&span.largest())).collect()
    }

    /// Each letter's distance from its first value. The number after the last point has the first letter past its end.
    pub(super) fn offsets_at(&self, mut index: Natural) -> Vec<Natural> {
        let mut offsets = alloc::vec![Natural::ZERO; self.spans.len()];
        for (offset, span) in offsets.iter_mut().zip(&self.spans).skip(1).rev() {
            if index.bit_len() > 0 {
                (index, *offset) = divide(&index, &span.len);
            }
        }
        if let Some(first) = offsets.first_mut() {
            *first = index;
        }
        offsets
    }

    pub(super) fn point_at(&self, index: Natural) -> Vec<Integer> {
        if let [only] = &self.spans[..] {
            return [only.at(index)].into();
        }
        self.spans
            .iter()
            .zip(self.offsets_at(index))
            .map(|(span, offset)| span.at(offset))
            .collect()
    }

    /// How many of its points come before this one, which may lie outside.
    pub(super) fn count_before(&self, point: &[Integer]) -> Natural {
        let (mut count, mut is_inside) = (Natural::ZERO, true);
        for (span, value) in self.spans.iter().zip(point) {
            let offset = value.minus(&span.first);
            let before =
                offset.non_negative().filter(|_| is_inside).map(|offset| offset.min(&span.len));
            count = count.times(&span.len).plus(before.unwrap_or(&Natural::ZERO));
            is_inside &= span.contains(value);
        }
        count
    }

    /// The largest box of at most `most` consecutive points that starts at number `start`.
    pub(super) fn slab(&self, start: &Natural, most: &Natural) -> Self {
        let mut room = most.clone();
        let each = self.spans.iter().zip(self.offsets_at(start.clone())).rev();
        let spans = each.map(|(span, offset)| {
            let len = span.len.minus(&offset).min(room.clone());
            room = if len == span.len { divide(&room, &len).0 } else { 1u8.into() };
            Span { first: span.at(offset), len }
        });
        spans.collect::<Vec<_>>().into_iter().rev().collect()
    }
}

/// No letter has more digits, and a range without an end has so many values.
pub(super) const MAX_DIGITS: u32 = 1000;

pub(super) fn open_len() -> Natural {
    Natural::from(10u8).pow(MAX_DIGITS)
}

/// A range without a last value has as many as any can have. One without a first starts as far below 0.
pub(super) fn space_of(ranges: &[Interval]) -> Space {
    let span = |values: &Interval| {
        let first =
            values.least.value().cloned().unwrap_or_else(|| Integer::from(open_len()).negated());
        let len = || open_len().times(&(1 + u8::from(values.least == End::Below)).into());
        values.most.value().map_or_else(
            || Span { first: first.clone(), len: len() },
            |last| Span::new(first.clone(), last),
        )
    };
    ranges.iter().map(span).collect()
}

/// The points from `start` to before `end`. All but the survivors are ruled out.
#[derive(Clone, Debug, Default)]
pub(super) struct Piece {
    pub(super) start: Natural,
    /// Their distances from `start`, in rising order.
    pub(super) survivors: Vec<u64>,
    pub(super) end: Natural,
}

impl Piece {
    /// Takes as many as fit one piece of the survivors below `end`, which are in rising order.
    pub(super) fn take(survivors: &mut VecDeque<Natural>, end: &Natural) -> Self {
        let start = survivors.front().unwrap_or(end).clone();
        let offset = |survivor: &Natural| u64::try_from(&survivor.minus(&start)).ok();
        let offsets: Vec<u64> = survivors.iter().map_while(offset).collect();
        survivors.drain(..offsets.len());
        Self { start, survivors: offsets, end: survivors.front().unwrap_or(end).clone() }
    }

    pub(super) fn index(&self, survivor: u64) -> Natural {
        self.start.plus(&survivor.into())
    }
}
