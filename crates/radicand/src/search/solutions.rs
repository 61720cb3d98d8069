//! A search under way, as its user sees it.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::task::Poll;

use super::answer::{Finding, point_of};
use super::goal::{Claim, Goal};
use super::methods::obstruction;
use super::plan::{Plan, Whole, slowness};
use super::scan::Scan;
use super::scope::Scope;
use super::size::bits_of;
use super::slabs::Slabs;
use super::space::{MAX_DIGITS, Space};
use super::summary::{Coverage, Question, Summary, readable};
use super::target::Degree;
use super::tuning::{PLANNING_COST, SET_UP_COST};
use crate::formula::Error;
use crate::formula::display::Written;
use crate::formula::interval::{End, Interval};
use crate::{Integer, Natural};

/// An iterator over the hits, in the order of their points. It goes on after a point that is
/// [`Undecided`](super::Undecided).
///
/// With the feature `rayon`, it uses the threads of the current pool.
#[derive(Clone, Debug)]
pub struct Solutions {
    question: Question,
    goal: Goal,
    slabs: Slabs,
    /// The findings that have not been handed out.
    found: VecDeque<Finding>,
    plan: Plan,
    /// Why no hit is outside the space of the slabs.
    reason: &'static str,
    /// Whether a warning that the search is slow would be news.
    may_warn: bool,
    /// How many steps have been taken and hits handed out, and whether an undecided point has been.
    steps: u64,
    given: u64,
    has_gap: bool,
    is_probable: bool,
    is_ended: bool,
    seeks_obstruction: bool,
    obstruction: Option<u32>,
}

impl Solutions {
    /// No hit of the question is outside `space`.
    pub(super) fn new(
        question: Question,
        goal: Goal,
        (space, scope): (Space, Scope),
        warnings: Vec<String>,
    ) -> Result<Self, Error> {
        let Scope { planner, reason, .. } = scope;
        let mut plan = Plan {
            question: String::new(),
            unknown: question.unknown,
            method: "none is needed, since no point of the ranges can be a hit".into(),
            declined: Vec::new(),
            seconds: 0.0,
            warnings,
        };
        let (may_warn, mut slow) = (
            question.runs_to_end && question.ranges.iter().all(|values| values.most != End::Above),
            None,
        );
        let mut stuck = None;
        if space.len > Natural::ZERO {
            let whole = Whole::new(&question, &goal, &planner, &space);
            whole.check_limits(&goal)?;
            slow = slowness(whole.choice.cost.total, &whole.cause()).filter(|_| may_warn);
            let is_endless =
                |&letter: &usize| question.is_open[letter] && whole.solved != Some(letter);
            stuck = (1..space.spans.len()).rfind(is_endless).map(|letter| {
                let (endless, outer) = (question.letters[letter], question.letters[0]);
                format!("{endless} has no end, so {outer} may never move; give every range but the first an end")
            });
            plan = whole.plan(String::new(), plan.warnings);
        }
        let done = space.count_before(&question.start);
        let mut search = Self {
            question,
            goal,
            slabs: Slabs::new(planner, space, done),
            found: VecDeque::new(),
            plan,
            reason,
            may_warn: may_warn && slow.is_none(),
            steps: 0,
            given: 0,
            has_gap: false,
            is_probable: false,
            is_ended: false,
            seeks_obstruction: true,
            obstruction: None,
        };
        if (stuck.is_some() || slow.is_some()) && !search.is_obstructed() {
            search.plan.warnings.extend(stuck.into_iter().chain(slow));
        }
        Ok(search)
    }

    /// Whether a modulus rules out every point.
    pub(super) fn is_obstructed(&mut self) -> bool {
        self.seek_obstruction();
        self.obstruction.is_some()
    }

    /// The first letter whose hits have no bound, or else the time for all.
    pub(super) fn reach(&self) -> Result<f64, char> {
        let mut letters = self.question.letters.iter().zip(&self.question.is_open);
        letters
            .find(|(_, is_open)| **is_open)
            .map_or(Ok(self.plan.seconds * 1e9), |(&letter, _)| Err(letter))
    }

    pub(super) fn into_plan(self) -> Plan {
        Plan { question: self.summary().question(), ..self.plan }
    }

    /// The letters that have a range. The last varies fastest.
    #[must_use]
    pub fn letters(&self) -> &[char] {
        &self.question.letters
    }

    /// The letter that an equation is solved for, and that has no range.
    #[must_use]
    pub fn unknown(&self) -> Option<char> {
        self.question.unknown
    }

    /// What a user should be told: two meanings of the text, points that are not tried, a time of over a day, or a range
    /// without an end that was not searched to one. The list may grow with any step.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.plan.warnings
    }

    /// What the search has done so far.
    #[must_use]
    pub fn summary(&self) -> Summary {
        let Question { formula, letters, unknown, ranges, space, is_open, start, .. } =
            &self.question;
        let is_open = is_open.contains(&true);
        let is_whole = self.is_ended
            && !self.has_gap
            && space.count_before(start) == Natural::ZERO
            && !is_open;
        let covers = match is_whole {
            _ if self.obstruction.is_some() => Coverage::All,
            true if ranges.iter().all(|values| values.most == End::Above) => Coverage::All,
            true => Coverage::Range,
            false => Coverage::Part,
        };
        let is_probable = self.is_probable || self.slabs.is_probable;
        let reason = match self.obstruction {
            Some(modulus) => Some(format!("that is impossible modulo {modulus}")),
            None => (covers == Coverage::All && !letters.is_empty()).then(|| self.reason.into()),
        };
        let written = || Written { node: &self.goal.target().tree(), letters }.to_string();
        Summary {
            formula: formula.as_ref().map_or_else(written, ToString::to_string),
            degree: match &self.goal.claim {
                Claim::Coefficients(congruence) => Some(Degree::Fixed(congruence.k)),
                &Claim::Power(_, degree) => Some(degree),
                Claim::Zero(_) | Claim::Solvable(_) => None,
            },
            ranges: letters.iter().copied().zip(ranges.iter().map(Interval::ends)).collect(),
            unknown: *unknown,
            hits: self.given,
            method: self.plan.method.clone()
                + if is_probable { ", with probable primes" } else { "" },
            has_probable_primes: is_probable,
            reason,
            covers,
            resume_at: (covers == Coverage::Part && (is_open || !self.is_over()))
                .then(|| self.resume_at()),
        }
    }

    /// The point at which the search began. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn start(&self) -> &[Integer] {
        &self.question.start
    }

    /// Whether the next step only hands out what has been found. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn has_finding(&self) -> bool {
        !self.found.is_empty()
    }

    fn is_over(&self) -> bool {
        self.found.is_empty() && self.slabs.done >= self.slabs.space.len
    }

    /// [`Iterator::next`] in steps, between which a caller can show progress or stop. A step takes about a tenth of a
    /// second at most, unless a value is very long. `Pending` means that the search goes on.
    pub fn step(&mut self) -> Poll<Option<Finding>> {
        // The first steps cost less than the look for an obstruction, and a hit makes that needless.
        const STEPS_BEFORE_LOOK: u64 = 4;
        if self.found.is_empty() {
            if self.seeks_obstruction && (self.is_over() || self.steps >= STEPS_BEFORE_LOOK) {
                self.seek_obstruction();
            } else if self.is_over() {
                self.end();
                return Poll::Ready(None);
            } else {
                self.found = self.slabs.step(&self.goal).into();
                self.steps += 1;
                self.seeks_obstruction &= !self.found.iter().any(Result::is_ok);
                self.heed_outlook();
            }
        }
        let Some(finding) = self.found.pop_front() else { return Poll::Pending };
        self.given += u64::from(finding.is_ok());
        self.is_probable =
            self.is_probable || finding.as_ref().is_ok_and(|hit| self.goal.is_probable(hit));
        self.has_gap |= finding.is_err();
        Poll::Ready(Some(finding))
    }

    fn heed_outlook(&mut self) {
        let cost = self.slabs.scan().filter(|_| self.may_warn).map(Scan::outlook);
        if let Some(warning) = cost
            .and_then(|cost| slowness(cost, "too many of its points are not ruled out by residues"))
        {
            self.plan.warnings.push(warning);
            self.may_warn = false;
        }
    }

    fn seek_obstruction(&mut self) {
        let letters = self.question.letters.len();
        let congruence = if let Claim::Coefficients(own) = &self.goal.claim {
            Some(own.clone())
        } else {
            obstruction::congruence_of(&self.goal.target(), letters, self.goal.max_bits)
        };
        let modulus = congruence.and_then(|congruence| {
            // A power is mostly seen to have a solution at once. Any other look may take long, and seldom pays.
            let budget = if congruence.is_power() {
                SET_UP_COST
            } else {
                (self.plan.seconds * 1e9).clamp(5.0 * PLANNING_COST, SET_UP_COST)
            };
            obstruction::find(&congruence, letters, self.question.space.count(), budget)
        });
        if modulus.is_some() {
            self.plan = Plan {
                method: "a test of every residue of one modulus".into(),
                declined: Vec::new(),
                seconds: 0.0,
                ..self.plan.clone()
            };
            self.slabs.done = self.slabs.space.len.clone();
        }
        (self.obstruction, self.seeks_obstruction) = (modulus, false);
    }

    fn end(&mut self) {
        let Question { letters, is_open, space, .. } = &self.question;
        if !self.is_ended && self.obstruction.is_none() {
            let open =
                letters.iter().zip(&space.spans).zip(is_open).filter(|(_, is_open)| **is_open);
            self.plan.warnings.extend(open.map(|((letter, span), _)| {
                let shift = span.first.minus(&1.into());
                let sign = if shift.is_negative() { '-' } else { '+' };
                let last = format!("10^{MAX_DIGITS} {sign} {}", readable(&shift.into_magnitude().into()));
                format!("the range of {letter} has no end, but the search has: the last {letter} that it tried is {last}")
            }));
        }
        self.is_ended = true;
    }

    /// How many of the question's points may still give a hit, or lie after one that does.
    pub(super) fn left(&self) -> Natural {
        let space = &self.question.space;
        space.len.minus(&space.count_before(&self.resume_at()))
    }

    /// Where to resume: every hit before this point has been given. So has none from it on, except that an equation may
    /// have given the first of its two solutions here. At the end, the first letter is past its range.
    #[must_use]
    pub fn resume_at(&self) -> Vec<Integer> {
        match self.found.front() {
            Some(finding) => point_of(finding).into(),
            None if self.is_over() => self.question.space.point_at(self.question.space.len.clone()),
            None => self.slabs.space.point_at(self.slabs.done.clone()),
        }
    }

    /// About which share of the points is done, from 0 to 1.
    #[must_use]
    pub fn share_done(&self) -> f64 {
        libm::exp2(
            bits_of(&self.slabs.done.successor()) - bits_of(&self.slabs.space.len.successor()),
        )
    }

    /// While the residues of a factorial are being brought up to the next point, about which share of that is done.
    #[must_use]
    pub fn share_prepared(&self) -> Option<f64> {
        self.slabs.scan()?.source.share_prepared()
    }

    /// A modulus that allows no hit for any integers at all, if the search has met one. It then ends at once.
    #[must_use]
    pub fn obstruction(&self) -> Option<u32> {
        self.obstruction
    }
}

impl Iterator for Solutions {
    type Item = Finding;

    fn next(&mut self) -> Option<Finding> {
        loop {
            if let Poll::Ready(finding) = self.step() {
                return finding;
            }
        }
    }
}

impl core::iter::FusedIterator for Solutions {}
