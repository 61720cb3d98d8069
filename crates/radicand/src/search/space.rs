//! The points of a search, numbered from 0. The last letter varies fastest.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::arch::Kernel;
use crate::formula::bounds::Interval;
use crate::number::division::divide;
use crate::{Integer, Natural};

/// The most values of one letter.
pub(super) const MAX_VALUES: u64 = 1 << 63;
/// The letters after the axis of a bundle have at most so many values together.
pub(super) const MAX_STRANDS: u64 = 1 << 12;

/// What every source of a search knows.
#[derive(Clone, Debug)]
pub(super) struct Context {
    pub(super) kernel: Kernel,
    pub(super) space: Space,
    pub(super) max_bits: u64,
    /// A line only sieves.
    pub(super) is_plain: bool,
}

/// The values of one letter.
#[derive(Clone, Debug)]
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

    pub(super) fn interval(&self) -> Interval {
        Interval::new(&self.first, &self.last())
    }

    /// No value has more bits.
    pub(super) fn bits(&self) -> u64 {
        self.first.magnitude().bit_len().max(self.at(self.len.clone()).magnitude().bit_len())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) spans: Vec<Span>,
    pub(super) len: Natural,
}

impl Space {
    pub(super) fn new(spans: Vec<Span>) -> Self {
        let len = spans.iter().fold(1u8.into(), |len: Natural, span| len.times(&span.len));
        Self { spans, len }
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

    /// The number of a point of the space, or of the one that [`Self::offsets_at`] puts after the last.
    pub(super) fn index_of(&self, point: &[Integer]) -> Option<Natural> {
        let mut index = Natural::ZERO;
        for (letter, (span, value)) in self.spans.iter().zip(point).enumerate() {
            let offset = value.minus(&span.first);
            let offset = offset.non_negative().filter(|&it| letter == 0 || *it < span.len)?;
            index = index.times(&span.len).plus(offset);
        }
        Some(index).filter(|index| *index <= self.len)
    }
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
    pub(super) fn without_survivors(end: Natural) -> Self {
        Self { start: end.clone(), survivors: Vec::new(), end }
    }

    /// Takes as many as fit one piece of the survivors below `end`, which are in rising order.
    pub(super) fn take(survivors: &mut VecDeque<Natural>, end: &Natural) -> Self {
        let start = survivors.front().unwrap_or(end).clone();
        let offsets: Vec<u64> =
            survivors.iter().map_while(|it| u64::try_from(&it.minus(&start)).ok()).collect();
        survivors.drain(..offsets.len());
        Self { start, survivors: offsets, end: survivors.front().unwrap_or(end).clone() }
    }

    pub(super) fn index(&self, survivor: u64) -> Natural {
        self.start.plus(&survivor.into())
    }
}
