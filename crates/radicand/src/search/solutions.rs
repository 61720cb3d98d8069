//! A search under way: it takes a piece from its source, and judges the survivors.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use core::task::Poll;

use super::answer::Answer;
use super::goal::Goal;
use super::obstruction;
use super::screen::{self, Screen};
use super::source::Source;
use super::space::{Context, Piece, Space};
use super::summary::{Coverage, Summary, readable};
use crate::arch::Kernel;
use crate::arith::leading::Leading;
use crate::formula::Formula;
use crate::formula::bounds::{Interval, Region};
use crate::formula::display::Written;
use crate::runtime::{heap, parallel};
use crate::{Integer, Natural};

/// A step spends about this many nanoseconds on proofs, and takes at most so many survivors.
const PROOFS_COST: f32 = 2e6;
const MAX_PROOFS: usize = 4096;
/// A quicker proof takes less time than handing its hit from one thread to another.
const LEAST_SHARED_COST: f32 = 300.0;

/// A hit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each of [`Solutions::letters`].
    pub values: Vec<Integer>,
    /// The root, or the value of the unknown.
    pub answer: Answer,
}

/// A point that no residue rules out, and at which a value is too large to compute. It may be a hit or not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Undecided {
    /// The value of each of [`Solutions::letters`].
    pub values: Vec<Integer>,
    /// The limit that the value is over.
    pub max_bits: u64,
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "no residue rules it out, and a value is over the limit of {} bits",
            self.max_bits
        )
    }
}

impl core::error::Error for Undecided {}

/// A search as its user put it.
#[derive(Clone, Debug, Default)]
pub(super) struct Question {
    /// `None` for the coefficients of a polynomial.
    pub(super) formula: Option<Formula>,
    pub(super) letters: Vec<char>,
    pub(super) unknown: Option<char>,
    /// For each letter, whether its range was given no end.
    pub(super) is_open: Vec<bool>,
    /// The number of the point at which it is resumed.
    pub(super) start: Natural,
}

type Finding = Result<Solution, Undecided>;

/// An iterator over the hits, in the order of their points. It goes on after a point that is [`Undecided`].
///
/// With the feature `rayon`, it uses the threads of the current pool.
#[derive(Clone, Debug)]
pub struct Solutions {
    context: Context,
    goal: Goal,
    question: Question,
    warnings: Vec<String>,
    /// How many hits have been handed out, and whether an undecided point has.
    given: u64,
    has_gap: bool,
    is_ended: bool,
    /// It is out of its place while it works. So after a lack of memory, a new one starts where the last piece ended.
    source: Option<Source>,
    piece: Piece,
    /// How many of the piece's survivors have been judged.
    judged: usize,
    /// What they gave that has not been handed out, each with its survivor.
    found: VecDeque<(u64, Finding)>,
    /// Where a sieve lets many through that are no hits, a screen by large primes comes before the proofs.
    screen: Option<Box<Screen>>,
    is_screened: bool,
    misses: u64,
    hits: u64,
    seeks_obstruction: bool,
    obstruction: Option<u32>,
}

impl Solutions {
    pub(super) fn new(
        kernel: Kernel,
        goal: Goal,
        space: Space,
        start: Natural,
        max_bits: u64,
    ) -> Self {
        Self {
            context: Context { kernel, space, max_bits, is_plain: false },
            goal,
            question: Question::default(),
            warnings: Vec::new(),
            given: 0,
            has_gap: false,
            is_ended: false,
            source: None,
            piece: Piece::without_survivors(start),
            judged: 0,
            found: VecDeque::new(),
            screen: None,
            is_screened: false,
            misses: 0,
            hits: 0,
            seeks_obstruction: true,
            obstruction: None,
        }
    }

    pub(super) fn of(self, question: Question, warnings: Vec<String>) -> Self {
        Self { question, warnings, ..self }
    }

    /// For a polynomial of which it is known that only the sieve can help.
    pub(super) fn plain(self) -> Self {
        Self {
            context: Context { is_plain: true, ..self.context },
            seeks_obstruction: false,
            ..self
        }
    }

    /// The letters that have a range. The last varies fastest.
    #[must_use]
    pub fn letters(&self) -> &[char] {
        &self.question.letters
    }

    /// The letter that an equation is solved for.
    #[must_use]
    pub fn unknown(&self) -> Option<char> {
        self.question.unknown
    }

    /// What a user should be told: two meanings of the text, points that are not tried, or a range without an end that
    /// was not searched to one. The list may grow with any step.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the search has done so far.
    #[must_use]
    pub fn summary(&self) -> Summary {
        let Question { formula, letters, unknown, is_open, start } = &self.question;
        let target = self.goal.target();
        let ranges = self.context.space.spans.iter().zip(is_open);
        let ends = ranges
            .map(|(span, is_open)| [Some(span.first.clone()), (!is_open).then(|| span.last())]);
        let is_whole =
            self.is_ended && !self.has_gap && *start == Natural::ZERO && !is_open.contains(&true);
        let covers = match is_whole {
            _ if self.obstruction.is_some() => Coverage::All,
            true if letters.is_empty() => Coverage::All,
            true => Coverage::Range,
            false => Coverage::Part,
        };
        let is_left =
            covers == Coverage::Part && (self.left() > Natural::ZERO || is_open.contains(&true));
        Summary {
            formula: formula.as_ref().map_or_else(
                || Written { node: &target.tree(), letters }.to_string(),
                Formula::to_string,
            ),
            degree: (!formula.as_ref().is_some_and(Formula::is_equation)).then_some(target.degree),
            ranges: letters.iter().copied().zip(ends).collect(),
            unknown: *unknown,
            hits: self.given,
            method: match self.obstruction {
                Some(modulus) => format!("a hit is impossible modulo {modulus}"),
                None => self.source.as_ref().map_or("none yet", Source::name).into(),
            },
            covers,
            resume_at: is_left.then(|| self.resume_at()),
        }
    }

    /// The point at which the search began. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn start(&self) -> Vec<Integer> {
        self.context.space.point_at(self.question.start.clone())
    }

    /// Whether the next step only hands out what has been found. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn has_finding(&self) -> bool {
        !self.found.is_empty()
    }

    /// [`Iterator::next`] in steps, between which a caller can show progress or stop. A step takes about a tenth of a
    /// second at most, unless a value is very long. `Pending` means that the search goes on.
    pub fn step(&mut self) -> Poll<Option<Finding>> {
        if self.found.is_empty() {
            let is_over = self.piece.end >= self.context.space.len;
            if self.judged < self.piece.survivors.len() {
                self.judge_some();
            } else if self.seeks_obstruction && self.hits == 0 && (is_over || self.source.is_some())
            {
                self.seek_obstruction();
            } else if is_over {
                self.end();
                return Poll::Ready(None);
            } else {
                let mut source = self.source.take().unwrap_or_else(|| {
                    Source::new(&self.context, &self.goal, self.piece.end.clone())
                });
                self.piece = source.next_piece(&self.context);
                (self.source, self.judged, self.is_screened) = (Some(source), 0, false);
            }
        }
        let Some((_, finding)) = self.found.pop_front() else { return Poll::Pending };
        self.given += u64::from(finding.is_ok());
        self.has_gap |= finding.is_err();
        Poll::Ready(Some(finding))
    }

    fn end(&mut self) {
        let Question { letters, is_open, .. } = &self.question;
        if !self.is_ended && self.obstruction.is_none() {
            let spans = letters.iter().zip(&self.context.space.spans).zip(is_open);
            self.warnings.extend(spans.filter(|(_, is_open)| **is_open).map(|((letter, span), _)| {
                let end = readable(&span.at(span.len.clone()));
                format!("the range of {letter} has no end, but the search has: it tried every {letter} below {end}")
            }));
        }
        self.is_ended = true;
    }

    /// The number of the first point that may still give a hit.
    pub(super) fn done(&self) -> Natural {
        let next =
            self.found.front().map(|it| it.0).or(self.piece.survivors.get(self.judged).copied());
        next.map_or_else(|| self.piece.end.clone(), |survivor| self.piece.index(survivor))
    }

    pub(super) fn left(&self) -> Natural {
        self.context.space.len.minus(&self.done())
    }

    /// Where to resume: every hit before this point has been given. So has none from it on, except that an equation may
    /// have given the first of its two solutions here. At the end, the first letter is past its range.
    #[must_use]
    pub fn resume_at(&self) -> Vec<Integer> {
        self.context.space.point_at(self.done())
    }

    /// About which share of the points is done, from 0 to 1.
    #[must_use]
    pub fn share_done(&self) -> f64 {
        let log2 = |n: Natural| {
            let (whole, fraction) = Leading::<1>::of(n.successor().as_limbs()).log2();
            whole as f64 + fraction
        };
        libm::exp2(log2(self.done()) - log2(self.context.space.len.clone()))
    }

    /// While the residues of a factorial are being brought up to the next point, about which share of that is done.
    #[must_use]
    pub fn share_prepared(&self) -> Option<f64> {
        self.source.as_ref().and_then(Source::share_prepared)
    }

    /// A modulus that allows no hit for any integers at all, if the search has met one. It then ends at once.
    #[must_use]
    pub fn obstruction(&self) -> Option<u32> {
        self.obstruction
    }

    // Each change of state below comes after all that can fail, so a lack of memory loses no hit.

    fn seek_obstruction(&mut self) {
        self.obstruction = obstruction::find(&self.context, &self.goal);
        self.seeks_obstruction = false;
        if self.obstruction.is_some() {
            self.piece = Piece::without_survivors(self.context.space.len.clone());
        }
    }

    fn findings_at(&self, survivor: u64, findings: &mut Vec<(u64, Finding)>) {
        let Context { kernel, ref space, max_bits, .. } = self.context;
        let mut values = space.point_at(self.piece.index(survivor));
        let Ok(answers) = self.goal.answers(&values, max_bits) else {
            let target = self.goal.target();
            let point: Vec<Interval> =
                values.iter().map(|value| Interval::new(value, value)).collect();
            if target.is_integral
                && target.denominator.as_number().is_some()
                && Region(&point).is_fraction(&target.numerator)
            {
                return;
            }
            // A step must stay short, so that a signal is seen soon.
            let witness = |k| screen::witness(kernel, &target.tree(), &values, k, 1 << 26);
            if target.screened_degree().and_then(witness).is_none() {
                heap::push(findings, (survivor, Err(Undecided { values, max_bits })));
            }
            return;
        };
        let count = answers.len();
        for (index, answer) in answers.into_iter().enumerate() {
            let values =
                if index + 1 < count { values.clone() } else { core::mem::take(&mut values) };
            heap::push(findings, (survivor, Ok(Solution { values, answer })));
        }
    }

    fn screen_rest(&mut self) {
        let Context { kernel, ref space, max_bits, .. } = self.context;
        let mut screen = self.screen.take().or_else(|| {
            let target = self.goal.target();
            Some(Box::new(Screen::new(kernel, &target.tree(), target.screened_degree()?, max_bits)))
        });
        if let Some(screen) = &mut screen {
            let rest = &self.piece.survivors[self.judged..];
            let passed = screen.filter(space, &self.piece.start, rest);
            // A screen that drops few is tried again only after many more misses.
            self.misses = if 2 * passed.len() > rest.len() { 0 } else { self.misses };
            (self.piece.survivors, self.judged) = (passed, 0);
        }
        (self.screen, self.is_screened) = (screen, true);
    }

    fn judge_some(&mut self) {
        const FEW: usize = 16;
        let rest = &self.piece.survivors[self.judged..];
        let is_leaky = self.misses >= FEW as u64 + 4 * self.hits && rest.len() >= 4 * FEW;
        if is_leaky && !self.is_screened && self.source.as_ref().is_some_and(|it| !it.screens()) {
            return self.screen_rest();
        }
        let cost_at =
            |survivor| self.goal.cost(|| self.context.space.point_at(self.piece.index(survivor)));
        // An early hit comes at once, and the values may grow fast.
        let mut count = rest.len().min(MAX_PROOFS).min(FEW + (self.misses + self.hits) as usize);
        let first_cost = cost_at(rest[0]);
        let mut cost = first_cost.max(cost_at(rest[count - 1]));
        while count > parallel::threads() && count as f32 * cost > PROOFS_COST {
            count = (count / 4).max(parallel::threads());
            cost = first_cost.max(cost_at(rest[count - 1]));
        }
        let judge = |indices: Range<u64>| {
            let mut findings = Vec::new();
            let survivors = &rest[indices.start as usize..indices.end as usize];
            survivors.iter().for_each(|&survivor| self.findings_at(survivor, &mut findings));
            findings
        };
        let join = |mut earlier: Vec<_>, later: Vec<_>| {
            later.into_iter().for_each(|finding| heap::push(&mut earlier, finding));
            earlier
        };
        let shared_cost = if cost < LEAST_SHARED_COST { 0.0 } else { count as f32 * cost };
        self.found = parallel::in_parts(0..count as u64, shared_cost, &judge, &join).into();
        self.judged += count;
        self.hits += self.found.len() as u64;
        self.misses += count.saturating_sub(self.found.len()) as u64;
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
