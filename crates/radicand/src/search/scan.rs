//! One row: it takes a piece from its source, and hands the survivors to the judge.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::answer::{Answer, Finding};
use super::goal::Goal;
use super::methods::Source;
use super::methods::plain::WordTest;
use super::screen::Screen;
use super::size::count_of;
use super::space::{Piece, Space, Span};
use super::target::Target;
use super::tuning::{JUDGE_STEP_COST, POINT_COST, SET_UP_COST};
use super::unknown::Unknown;
use crate::formula::interval::Interval;
use crate::runtime::{heap, parallel};
use crate::{Integer, Natural};

/// A step judges at most so many survivors, and at first only a few.
const MAX_JUDGED: usize = 4096;
const FEW: usize = 16;
/// Where an equation holds for every value of a solved letter, so many values are handed to the judge.
const MAX_EVERY: u64 = 1 << 10;

/// How a point of a row becomes points of the search.
#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    /// A point with the values of the outer letters. It is empty where the row's letters are the search's.
    pub(super) point: Vec<Integer>,
    pub(super) inner: Vec<usize>,
    pub(super) solved: Option<(Unknown, Span)>,
}

/// Solving for a letter that has a range gave too many values, or needed one that is too large.
pub(super) struct Unsolved;

#[derive(Clone, Debug)]
pub(super) struct Scan {
    frame: Frame,
    /// The coefficients of a polynomial get theirs from the goal, if it is needed.
    target: Option<Target>,
    space: Space,
    pub(super) source: Source,
    piece: Piece,
    /// How many of the piece's survivors have been judged.
    judged: usize,
    /// Where a sieve lets many through that are no hits, these come before the judge.
    filters: Option<Box<(Option<WordTest>, Option<Screen>)>>,
    is_filtered: bool,
    misses: u64,
    hits: u64,
    /// The judge's time so far, and its points.
    spent: (f64, f64),
    /// The planner's time for the row.
    pub(super) planned_cost: f64,
}

impl Scan {
    pub(super) fn new(frame: Frame, target: Option<Target>, space: Space, source: Source) -> Self {
        let (piece, filters) = (Piece::default(), None);
        Self {
            frame,
            target,
            space,
            source,
            piece,
            judged: 0,
            filters,
            is_filtered: false,
            misses: 0,
            hits: 0,
            spent: (0.0, 0.0),
            planned_cost: 0.0,
        }
    }

    pub(super) fn is_ended(&self) -> bool {
        self.judged == self.piece.survivors.len()
            && self.piece.end == self.space.len
            && !self.source.has_another_pass()
    }

    /// The number of the first point that may still give a hit, in a source's last pass.
    pub(super) fn done(&self) -> Natural {
        self.piece
            .survivors
            .get(self.judged)
            .map_or_else(|| self.piece.end.clone(), |&survivor| self.piece.index(survivor))
    }

    /// A point of the search. A solved letter has its first value.
    pub(super) fn point_at(&self, index: Natural) -> Vec<Integer> {
        let values = self.space.point_at(index);
        if self.frame.point.is_empty() {
            return values;
        }
        let mut point = self.frame.point.clone();
        self.frame.inner.iter().zip(values).for_each(|(&letter, value)| point[letter] = value);
        point
    }

    /// The time for the whole row, as its source knows it, or its start shows where many points reach the judge.
    pub(super) fn outlook(&self) -> f64 {
        let ((cost, judged), done) = (self.spent, count_of(&self.done()));
        let is_dense = cost > SET_UP_COST && judged > done / 1e3 && !self.source.has_another_pass();
        self.source
            .outlook(&self.space)
            .or(is_dense.then(|| cost / done * self.space.count()))
            .unwrap_or(self.planned_cost)
    }

    /// Takes a piece, filters its survivors, or judges some of them. The findings are in the order of their points.
    pub(super) fn step(&mut self, goal: &Goal) -> Result<Vec<Finding>, Unsolved> {
        let rest = self.piece.survivors.len() - self.judged;
        let is_leaky = self.misses >= FEW as u64 + 4 * self.hits && rest >= 4 * FEW;
        if rest == 0 {
            self.piece = self.source.next_piece(&self.space, goal.kernel);
            (self.judged, self.is_filtered) = (0, !self.source.is_sieve());
        } else if is_leaky && !self.is_filtered {
            self.filter_rest(goal);
        } else {
            return self.judge_some(goal);
        }
        Ok(Vec::new())
    }

    fn filter_rest(&mut self, goal: &Goal) {
        let (in_words, screen) = &mut **self.filters.get_or_insert_with(|| {
            let target = self.target.clone().unwrap_or_else(|| goal.target());
            let is_useful = |test: &WordTest| test.outlook(&self.space.bits()).1 < 1.0;
            Box::new((
                WordTest::new(&target).filter(is_useful),
                Screen::new(goal.kernel, &target, goal.max_bits),
            ))
        });
        let (start, rest) = (&self.piece.start, &self.piece.survivors[self.judged..]);
        let mut passed = Vec::new();
        match in_words {
            Some(test) => test.filter(&self.space, start, rest, &mut passed),
            None => passed = heap::copied(rest),
        }
        if let Some(screen) = screen.as_mut().filter(|_| 2 * passed.len() > rest.len()) {
            passed = screen.filter(&self.space, start, &passed);
        }
        // Filters that drop few are tried again only after many more misses.
        self.misses = if 2 * passed.len() > rest.len() { 0 } else { self.misses };
        (self.piece.survivors, self.judged, self.is_filtered) = (passed, 0, true);
    }

    fn judge(
        &self,
        goal: &Goal,
        survivor: u64,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Unsolved> {
        let mut point = self.point_at(self.piece.index(survivor));
        let Some((unknown, span)) = &self.frame.solved else {
            goal.judge(point, findings);
            return Ok(());
        };
        for answer in unknown.solve(&point, goal.max_bits).map_err(|_| Unsolved)? {
            let values = match answer {
                Answer::Unknown(value) => span.within(&Interval::only(value)),
                _ => span.clone(),
            };
            for offset in 0..u64::try_from(&values.len)
                .ok()
                .filter(|&len| len <= MAX_EVERY)
                .ok_or(Unsolved)?
            {
                point[unknown.letter] = values.at(offset);
                goal.judge(point.clone(), findings);
            }
        }
        Ok(())
    }

    fn judge_some(&mut self, goal: &Goal) -> Result<Vec<Finding>, Unsolved> {
        let rest = &self.piece.survivors[self.judged..];
        // An early hit comes at once, and the values may grow fast.
        let mut count = rest.len().min(MAX_JUDGED).min(FEW + (self.misses + self.hits) as usize);
        let cost_at = |index: usize| goal.cost_at(&self.point_at(self.piece.index(rest[index])));
        let first_cost = if count > 1 { cost_at(0) } else { POINT_COST };
        let mut cost = if count > 1 { first_cost.max(cost_at(count - 1)) } else { first_cost };
        while count > 1 && count as f64 * cost > JUDGE_STEP_COST {
            // Each thread gets one, unless that would keep a quick hit waiting for a slow one.
            let least = if cost < 4.0 * first_cost { parallel::threads() } else { 1 };
            if count <= least {
                break;
            }
            count = (count / 4).max(least);
            cost = first_cost.max(cost_at(count - 1));
        }
        let judge = |indices: Range<u64>| {
            let mut findings = Vec::new();
            let survivors = &rest[indices.start as usize..indices.end as usize];
            survivors
                .iter()
                .try_for_each(|&survivor| self.judge(goal, survivor, &mut findings))
                .map(|()| findings)
        };
        let join = |earlier: Result<Vec<_>, _>, later: Result<Vec<_>, _>| {
            let mut all = earlier?;
            later?.into_iter().for_each(|finding| heap::push(&mut all, finding));
            Ok(all)
        };
        // A quicker judge takes less time than handing its hit from one thread to another.
        let shared_cost = if cost < 2.0 * POINT_COST { 0.0 } else { count as f64 * cost };
        let findings = parallel::in_parts(0..count as u64, shared_cost, &judge, &join)?;
        self.judged += count;
        self.spent = (self.spent.0 + count as f64 * cost, self.spent.1 + count as f64);
        self.hits += findings.len() as u64;
        self.misses += count.saturating_sub(findings.len()) as u64;
        Ok(findings)
    }
}
