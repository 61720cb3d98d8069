//! What a search did, and what follows from it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::space::{Space, space_of};
use super::target::Degree;
use crate::Integer;
use crate::formula::Formula;
use crate::formula::interval::{End, Interval};

/// A search as its user put it.
#[derive(Clone, Debug)]
pub(super) struct Question {
    /// `None` for the coefficients of a polynomial.
    pub(super) formula: Option<Formula>,
    pub(super) letters: Vec<char>,
    pub(super) unknown: Option<char>,
    /// The ranges as they were given, and their points. An endless one has as many as any range can have.
    pub(super) ranges: Vec<Interval>,
    pub(super) space: Space,
    /// For each letter, whether its range lacks an end that is not known for its hits either.
    pub(super) is_open: Vec<bool>,
    /// The first point, or the one at which it is resumed.
    pub(super) start: Vec<Integer>,
    /// Whether it is meant to run to the end of its ranges.
    pub(super) runs_to_end: bool,
}

impl Question {
    /// The question from its first point on, and the space in which its hits are. A range that has no first value starts there.
    pub(super) fn new(
        letters: Vec<char>,
        ranges: Vec<Interval>,
        region: &[Interval],
    ) -> (Self, Space) {
        let asked = |(given, known): (&Interval, &Interval)| {
            let span = &space_of(core::slice::from_ref(given)).spans[0];
            match (&given.least, &known.most) {
                (End::Below, _) => known.clone(),
                (first, End::At(last)) if *last > span.last() => {
                    Interval::new(first.clone(), last.clone())
                }
                _ => given.clone(),
            }
        };
        let space = space_of(&ranges.iter().zip(region).map(asked).collect::<Vec<_>>());
        let narrowed =
            space.spans.iter().zip(region).map(|(span, values)| span.within(values)).collect();
        let is_open = region
            .iter()
            .map(|values| values.least == End::Below || values.most == End::Above)
            .collect();
        let start = space.spans.iter().map(|span| span.first.clone()).collect();
        (
            Self {
                formula: None,
                letters,
                unknown: None,
                ranges,
                space,
                is_open,
                start,
                runs_to_end: true,
            },
            narrowed,
        )
    }
}

/// How much a search has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// No other hit exists among all integers, or on the whole half-line that was asked.
    All,
    /// The ranges hold no other hit.
    Range,
    /// Some points are open: the search has not ended, was resumed, met a value that is too large, or came to the limit
    /// of a range that has no end.
    Part,
}

/// It is `all`, `range` or `part`.
impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::All => "all",
            Self::Range => "range",
            Self::Part => "part",
        })
    }
}

/// What a search has done so far. It is displayed as a few lines for a person.
///
/// ```
/// use radicand::search::{Coverage, Problem};
///
/// let mut search = Problem::new(&"x³+17".parse()?).to(10_000).solutions()?;
/// assert_eq!(search.by_ref().count(), 6);
/// let summary = search.summary();
/// assert_eq!((&*summary.formula, summary.hits, summary.covers), ("x^3 + 17", 6, Coverage::Range));
/// # Ok::<(), radicand::formula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The formula as it was read. This text reads back to the same formula.
    pub formula: String,
    /// Which powers are hits. An equation has no degree.
    pub degree: Option<Degree>,
    /// Each letter that has a range, with its first and its last value. `None` stands for no end.
    pub ranges: Vec<(char, [Option<Integer>; 2])>,
    /// The letter that an equation is solved for, among all integers.
    pub unknown: Option<char>,
    /// How many hits have been given.
    pub hits: u64,
    /// The method, in words.
    pub method: String,
    /// How much has been shown.
    pub covers: Coverage,
    /// Why these are all, where they are.
    pub reason: Option<String>,
    /// Whether a hit or the method rests on a prime above 2^64, which is only a probable one.
    pub has_probable_primes: bool,
    /// The first point that has not been searched, unless none is left in the ranges.
    pub resume_at: Option<Vec<Integer>>,
}

/// Such as `a, b and c`.
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A long power of 10 is written as one.
pub(super) fn readable(number: &Integer) -> String {
    let digits = number.to_string();
    match digits.trim_end_matches('0') {
        start @ ("1" | "-1") if digits.len() - start.len() > 6 => {
            format!("{start}0^{}", digits.len() - start.len())
        }
        _ => digits,
    }
}

/// Such as `n from 0 to 10^9 and any integer x`.
pub(crate) fn domain(ranges: &[(char, [Option<Integer>; 2])], unknown: Option<char>) -> String {
    let ranges = ranges.iter().map(|(letter, ends)| match ends {
        [Some(first), Some(last)] if first == last => format!("{letter} = {}", readable(first)),
        [Some(first), Some(last)] => {
            format!("{letter} from {} to {}", readable(first), readable(last))
        }
        [Some(first), None] => format!("{letter} from {} on", readable(first)),
        [None, Some(last)] => format!("{letter} up to {}", readable(last)),
        [None, None] => format!("any integer {letter}"),
    });
    let letters: Vec<String> =
        ranges.chain(unknown.map(|letter| format!("any integer {letter}"))).collect();
    listed(&letters)
}

impl Summary {
    /// The method, and why these are all. It serves the command and the Python package, and is not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn method_and_reason(&self) -> String {
        let reason = self.reason.as_ref();
        reason.map_or_else(
            || self.method.clone(),
            |reason| format!("{}; there is no other hit: {reason}", self.method),
        )
    }

    /// Such as `x^3 + 17 as a square, for x from 0 to 10^9`.
    pub(super) fn question(&self) -> String {
        let power = match self.degree {
            None => String::new(),
            Some(Degree::Fixed(1)) => " as an integer".into(),
            Some(Degree::Fixed(2)) => " as a square".into(),
            Some(Degree::Fixed(3)) => " as a cube".into(),
            Some(Degree::Fixed(k)) => format!(" as a power of degree {k}"),
            Some(Degree::Any) => " as a perfect power".into(),
        };
        format!("{}{power}, for {}", self.formula, domain(&self.ranges, self.unknown))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "searched: {}\nmethod: {}\nfound: ", self.question(), self.method)?;
        let noun = if self.degree.is_some() { "hit" } else { "solution" };
        match self.hits {
            0 => write!(f, "no {noun}"),
            1 => write!(f, "1 {noun}"),
            hits => write!(f, "{hits} {noun}s"),
        }?;
        let ranges = if self.ranges.len() == 1 { "range" } else { "ranges" };
        if self.has_probable_primes {
            f.write_str(" (a prime above 2^64 is a probable one)")?;
        }
        match (self.covers, &self.resume_at) {
            (Coverage::All, _) => {
                let reason =
                    self.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
                write!(
                    f,
                    ", and {}{reason}",
                    if self.hits == 0 { "none exists" } else { "these are all" }
                )
            }
            (Coverage::Range, _) if self.hits == 0 => write!(f, " in the {ranges}"),
            (Coverage::Range, _) => write!(f, ", and no other in the {ranges}"),
            (Coverage::Part, Some(point)) if !point.is_empty() => {
                let each = self.ranges.iter().zip(point);
                let each: Vec<String> = each
                    .map(|((letter, _), value)| format!("{letter} = {}", readable(value)))
                    .collect();
                write!(f, " before it stopped at {}", each.join(", "))
            }
            (Coverage::Part, _) => write!(f, " in the part of the {ranges} that was searched"),
        }
    }
}
