//! The hits in the order that was asked for, whatever order the planner finds quickest.
//!
//! The space is cut into *slabs*: boxes of consecutive points. Each is planned for itself, and scanned row by row. If its
//! hits come in order, they are handed on at once, and the slab is as large as can be. Otherwise they are held and sorted,
//! and the slab is as large as the time spent so far allows.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::answer::{Finding, bytes_of, point_of};
use super::estimate::{Task, quickest};
use super::goal::{Claim, Goal};
use super::methods::{Method, Setting, Source, line_of};
use super::planner::{Choice, Planner};
use super::scan::{Frame, Scan};
use super::space::Space;
use super::target::Form;
use super::tuning::{FIRST_SLAB, PIECE_COST, ROW_COST, SLAB_BYTES, SLAB_COST, SLAB_GROWTH};
use crate::Natural;
use crate::formula::expand::Quotient;
use crate::formula::polynomial::Polynomial;
use crate::runtime::heap;

#[derive(Clone, Debug)]
struct Slab {
    start: Natural,
    space: Space,
    choice: Choice,
    /// The values of the outer letters, and how many of those have been started.
    rows: Space,
    started: Natural,
    scan: Option<Scan>,
    held: Vec<Finding>,
    held_bytes: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Slabs {
    pub(super) space: Space,
    planner: Planner,
    /// Every hit before this number has been handed on.
    pub(super) done: Natural,
    /// It is out of its place while it works. So after a lack of memory, a new one starts at `done`.
    slab: Option<Box<Slab>>,
    /// The estimates of the slabs so far.
    spent: f64,
    /// A limit on the next slab's points, after one with many hits or an unsolved point.
    most_len: Option<Natural>,
    may_solve: bool,
    /// Whether a source has taken a probable prime for one.
    pub(super) is_probable: bool,
}

impl Slabs {
    pub(super) fn new(planner: Planner, space: Space, done: Natural) -> Self {
        Self {
            space,
            planner,
            done,
            slab: None,
            spent: 0.0,
            most_len: None,
            may_solve: true,
            is_probable: false,
        }
    }

    pub(super) fn scan(&self) -> Option<&Scan> {
        self.slab.as_ref()?.scan.as_ref()
    }

    fn planned(&self, goal: &Goal, most: &Natural) -> (Space, Choice) {
        let space = self.space.slab(&self.done, most);
        let choice = self.planner.choose(goal, &space, self.may_solve);
        (space, choice)
    }

    /// The largest slab within a budget of time, found by bisection on the bits of its length.
    fn within(&self, goal: &Goal, budget: f64, too_long: &Natural) -> (Space, Choice) {
        let (mut fitting, mut bits) = (None, FIRST_SLAB.0.ilog2().into()..too_long.bit_len());
        while !bits.is_empty() {
            let middle = bits.start.midpoint(bits.end);
            let slab = self.planned(goal, &Natural::shifted(&[1], middle));
            (fitting, bits) = match slab.1.cost.total <= budget {
                true => (Some(slab), middle + 1..bits.end),
                false => (fitting, bits.start..middle),
            };
        }
        fitting.unwrap_or_else(|| self.planned(goal, too_long.min(&FIRST_SLAB.0.into())))
    }

    fn next_slab(&self, goal: &Goal) -> (Space, Choice) {
        let whole = self.planned(goal, self.most_len.as_ref().unwrap_or(&self.space.len));
        let (cost, len) = (whole.1.cost, &whole.0.len);
        let budget = PIECE_COST + SLAB_GROWTH * self.spent;
        if self.spent == 0.0
            && if whole.1.is_ordered { cost.start } else { cost.total } > FIRST_SLAB.1
        {
            return self.planned(goal, len.min(&FIRST_SLAB.0.into()));
        } else if whole.1.is_ordered || cost.total < (SLAB_GROWTH * budget).min(SLAB_COST) {
            return whole;
        }
        let rate = |(space, choice): &(Space, Choice)| choice.cost.total / space.count();
        let short = self.within(goal, budget.min(SLAB_COST), len);
        match budget > SLAB_COST && rate(&short) > 2.0 * rate(&whole) {
            true if cost.total < SLAB_GROWTH * budget => whole,
            true => self.within(goal, budget, len),
            false => short,
        }
    }

    /// The scan of a slab's next row. `None` if that has no points at which the target is defined.
    fn start_row(&self, goal: &Goal, slab: &Slab) -> Option<Scan> {
        let Slab { space, choice, .. } = slab;
        let is_late = self.spent > PIECE_COST || slab.started.bit_len() > 0 || !choice.is_ordered;
        if let Claim::Coefficients(congruence) = &goal.claim {
            let denominator = Polynomial::constant(congruence.denominator.clone());
            let quotient = Quotient { numerator: congruence.polynomial.clone(), denominator };
            let line = line_of(&quotient, Form::Power(congruence.k), true, false);
            let source = Source::Line(Box::new(line.expect("its denominator is a constant")));
            return Some(Scan::new(Frame::default(), None, space.clone(), source));
        }
        let mut point = space.point_at(Natural::ZERO);
        choice
            .outer
            .iter()
            .zip(slab.rows.point_at(slab.started.clone()))
            .for_each(|(&letter, value)| point[letter] = value);
        let row = self.planner.row(goal, space, (choice.route, &choice.inner), &point);
        let (target, row) = row.filter(|(_, row)| row.len > Natural::ZERO)?;
        // A short row of a loop is searched sooner than it is priced.
        let (method, cost) = match choice.method == Method::Loop
            && choice.cost.total < 2.0 * ROW_COST * slab.rows.count()
        {
            true => (Method::Loop, 0.0),
            false => {
                let judge_cost = self.planner.judge_cost(goal, space, choice.route);
                let (method, cost) =
                    quickest(&Task::new(&target, &row, judge_cost, !choice.is_ordered).verdicts());
                (method, cost.total)
            }
        };
        let source = Source::new(
            method,
            &target,
            &row,
            Setting { kernel: goal.kernel, max_bits: goal.max_bits, is_late },
        );
        let solved = self.planner.routes[choice.route].solved().cloned();
        let frame = Frame {
            point: if choice.inner.iter().copied().eq(0..point.len()) { Vec::new() } else { point },
            inner: choice.inner.clone(),
            solved: solved
                .map(|unknown| (space.spans[unknown.letter].clone(), unknown))
                .map(|(span, unknown)| (unknown, span)),
        };
        let mut scan = Scan::new(frame, Some(target), row, source);
        scan.planned_cost = cost;
        Some(scan)
    }

    /// One step of the work, while `done` is inside the space. It gives the findings from the old `done` to the new.
    pub(super) fn step(&mut self, goal: &Goal) -> Vec<Finding> {
        let mut slab = self.slab.take().unwrap_or_else(|| {
            let (space, choice) = self.next_slab(goal);
            let (start, rows) = (self.done.clone(), space.select(&choice.outer));
            Box::new(Slab {
                start,
                space,
                choice,
                rows,
                started: Natural::ZERO,
                scan: None,
                held: Vec::new(),
                held_bytes: 0,
            })
        });
        if slab.scan.is_none() {
            (slab.scan, slab.started) = (self.start_row(goal, &slab), slab.started.successor());
            self.is_probable |= slab.scan.as_ref().is_some_and(|scan| scan.source.is_probable());
        }
        let Ok(mut findings) = slab.scan.as_mut().map_or(Ok(Vec::new()), |scan| scan.step(goal))
        else {
            return self.give_up(&slab);
        };
        slab.scan.take_if(|scan| scan.is_ended());
        if !slab.choice.is_ordered {
            slab.held_bytes += findings.iter().map(bytes_of).sum::<u64>();
            findings.drain(..).for_each(|finding| heap::push(&mut slab.held, finding));
        }
        if slab.scan.is_none() && slab.started == slab.rows.len {
            return self.finish(*slab, findings);
        } else if slab.held_bytes > SLAB_BYTES && slab.space.len > FIRST_SLAB.0.into() {
            return self.give_up(&slab);
        } else if slab.choice.is_ordered {
            self.done = slab.start.plus(&match &slab.scan {
                Some(scan) => slab.space.count_before(&scan.point_at(scan.done())),
                None => crate::number::division::divide(&slab.space.len, &slab.rows.len)
                    .0
                    .times(&slab.started),
            });
        }
        self.slab = Some(slab);
        findings
    }

    /// Limits the next slab, so that it has fewer hits to hold, or takes an unsolved point without solving.
    fn give_up(&mut self, slab: &Slab) -> Vec<Finding> {
        let eighth = Natural::scaled(slab.space.len.as_limbs(), -3).successor();
        let solved =
            self.planner.routes[slab.choice.route].solved().filter(|_| slab.choice.is_ordered);
        // About a quarter of the hits that are held come before this one.
        let mut points: Vec<&[crate::Integer]> = heap::collected(slab.held.iter().map(point_of));
        let quarter = Some(points.len() / 4)
            .filter(|&index| index > 0)
            .map(|index| *points.select_nth_unstable(index).1);
        let crowded = quarter.map(|point| slab.space.count_before(point).successor());
        self.most_len = Some(match solved {
            Some(unknown) => slab.space.spans[unknown.letter].len.clone(),
            None => crowded.unwrap_or(eighth.clone()).min(eighth),
        });
        self.may_solve = solved.is_none();
        Vec::new()
    }

    fn finish(&mut self, mut slab: Slab, findings: Vec<Finding>) -> Vec<Finding> {
        // A stable sort keeps the two values of an unknown in order. A power of several degrees was found for each.
        slab.held.sort_by(|a, b| point_of(a).cmp(point_of(b)));
        slab.held.dedup();
        let room = (SLAB_BYTES / 2 / slab.held_bytes.max(1)).max(1);
        self.most_len = (room < 64).then(|| slab.space.len.times(&room.into()));
        (self.done, self.may_solve) = (slab.start.plus(&slab.space.len), true);
        self.spent += slab.choice.cost.total;
        if slab.choice.is_ordered { findings } else { slab.held }
    }
}
