//! The planner's choice for a whole search, in words, and the limits on its ranges.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::goal::{Claim, Goal};
use super::methods::Method;
use super::planner::{Choice, Planner};
use super::space::{MAX_DIGITS, Space, open_len};
use super::summary::{Question, listed};
use super::tuning::DAY;
use crate::formula::Error;
use crate::formula::interval::End;
use crate::formula::shape::Shape;
use crate::runtime::parallel;

/// A method that spends time on each point takes no longer range.
pub(super) const MAX_VALUES: u64 = 1 << 63;

/// How a search would be done. It is displayed as a few lines for a person.
///
/// ```
/// let plan = radicand::search::Problem::new(&"2^n - 7".parse()?).to(10u128.pow(30)).plan()?;
/// assert!(plan.method.contains("classes") && plan.seconds < 1.0);
/// # Ok::<(), radicand::formula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The formula as it was read, and its ranges, in words.
    pub question: String,
    /// The letter that is solved for. It may have a range.
    pub unknown: Option<char>,
    /// The method, in words.
    pub method: String,
    /// Each method that covers more points in a second, and why it was not chosen.
    pub declined: Vec<(String, String)>,
    /// A rough time for the whole of the ranges, on the threads that the search would have.
    pub seconds: f64,
    /// The warnings with which the search would start.
    pub warnings: Vec<String>,
}

/// Such as `about 3 hours`.
pub(super) fn duration(nanoseconds: f64) -> String {
    let units = [
        (1e6, "ms"),
        (1e9, "s"),
        (6e10, "minutes"),
        (3.6e12, "hours"),
        (DAY, "days"),
        (365.0 * DAY, "years"),
    ];
    let (unit, name) =
        units.into_iter().rfind(|(unit, _)| nanoseconds >= 1.5 * unit).unwrap_or(units[0]);
    match nanoseconds / unit {
        1e9.. => "over a billion years".into(),
        count => {
            let place = libm::exp10(libm::floor(libm::log10(count.max(1.0))));
            format!("about {} {name}", (libm::round(count / place) * place).max(1.0))
        }
    }
}

/// The warning for work of this cost, if it takes over a day.
pub(super) fn slowness(cost: f64, cause: &str) -> Option<String> {
    let time = cost / parallel::threads() as f64;
    (time > DAY).then(|| {
        format!("to the end of its range, this search will take {}: {cause}", duration(time))
    })
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "search: {}", self.question)?;
        self.unknown.iter().try_for_each(|letter| writeln!(f, "unknown: {letter}"))?;
        writeln!(f, "method: {}", self.method)?;
        self.declined
            .iter()
            .try_for_each(|(method, cause)| writeln!(f, "not by {method}: {cause}"))?;
        write!(f, "time: {}", duration(self.seconds * 1e9))
    }
}

/// A choice for the whole space of a question.
pub(super) struct Whole<'a> {
    pub(super) question: &'a Question,
    pub(super) space: &'a Space,
    pub(super) choice: Choice,
    pub(super) solved: Option<usize>,
}

impl<'a> Whole<'a> {
    pub(super) fn new(
        question: &'a Question,
        goal: &Goal,
        planner: &Planner,
        space: &'a Space,
    ) -> Self {
        let choice = planner.choose(goal, space, true);
        let solved = planner
            .routes
            .get(choice.route)
            .and_then(|route| route.solved())
            .map(|unknown| unknown.letter);
        Self { question, space, choice, solved }
    }

    /// Refuses a range that is to be searched to its end, and is too long for the method. A letter in which the target is periodic is let
    /// through, since the sieve on classes may take each slab or row.
    pub(super) fn check_limits(&self, goal: &Goal) -> Result<(), Error> {
        for (index, (letter, span)) in
            self.question.letters.iter().zip(&self.space.spans).enumerate()
        {
            if self.question.ranges[index].most == End::Above
                || self.question.ranges[index].least == End::Below
                || span.len <= MAX_VALUES.into()
            {
                continue;
            }
            let is_counted =
                self.choice.outer.contains(&index) || self.choice.method.counts_points();
            let is_periodic = || {
                !matches!(goal.claim, Claim::Coefficients(_))
                    && Shape::in_letters(&goal.tree(), &|other| other == index) == Shape::Periodic
            };
            if self.question.runs_to_end
                && self.solved != Some(index)
                && is_counted
                && !is_periodic()
            {
                return Err(Error::new(format!(
                    "the range of {letter} can have up to 2^63 values: {}",
                    self.cause()
                )));
            } else if span.len > open_len().times(&2u8.into()).successor() {
                return Err(Error::new(format!(
                    "the range of {letter} is over the limit of 10^{MAX_DIGITS}"
                )));
            }
        }
        Ok(())
    }

    pub(super) fn method(&self) -> String {
        let varying =
            self.choice.outer.iter().filter(|&&letter| !self.space.spans[letter].len.is_one());
        let outer: Vec<String> =
            varying.map(|&letter| self.question.letters[letter].into()).collect();
        let rows = if outer.is_empty() {
            String::new()
        } else {
            format!(", for each {} in turn", listed(&outer))
        };
        let solved =
            self.solved.map(|letter| format!(", solving for {}", self.question.letters[letter]));
        format!("{}{rows}{}", self.choice.method.name(), solved.unwrap_or_default())
    }

    fn quicker(&self) -> impl Iterator<Item = &(Method, super::estimate::Verdict)> {
        self.choice.verdicts.iter().take_while(|(method, _)| *method != self.choice.method)
    }

    /// Why it is no quicker.
    pub(super) fn cause(&self) -> String {
        format!("its method is {}, as {}", self.method(), self.choice.obstacle)
    }

    pub(super) fn plan(&self, question: String, warnings: Vec<String>) -> Plan {
        let threads = parallel::threads() as f64;
        let rows = self.space.select(&self.choice.outer).count();
        let declined = self.quicker().map(|(method, verdict)| {
            let slower = |cost: super::estimate::Cost| {
                format!("it would take longer, {}", duration(cost.total * rows / threads))
            };
            (method.name().into(), verdict.map_or_else(String::from, slower))
        });
        Plan {
            question,
            unknown: self
                .solved
                .map(|letter| self.question.letters[letter])
                .or(self.question.unknown),
            method: self.method(),
            declined: declined.collect(),
            seconds: self.choice.cost.total / threads / 1e9,
            warnings,
        }
    }
}
