//! A formula with the ranges of its letters.

use alloc::format;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::goal::{Claim, Goal};
use super::plan::{Plan, open_len};
use super::solutions::Solutions;
use super::space::{Space, Span};
use super::summary::Question;
use super::target::Degree;
use super::unknown::Unknown;
use super::{arguments, narrow};
use crate::Integer;
use crate::arch::Kernel;
use crate::formula::bounds::{Interval, Region};
use crate::formula::evaluate::Evaluator;
use crate::formula::tree::{Node, Operation};
use crate::formula::{Error, ErrorKind, Formula};

/// What to search: a formula or an equation, and the values of its letters.
///
/// ```
/// use radicand::search::{Answer, Problem};
///
/// let pell = Problem::new(&"x^2 - 61y^2 = 1".parse()?).range('y', 1..=1_000_000_000);
/// let first = pell.solutions()?.next().unwrap().unwrap();
/// assert_eq!(first.values, [226_153_980.into()]);
/// assert_eq!(first.answer, Answer::Unknown((-1_766_319_049).into()));
/// # Ok::<(), radicand::formula::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    formula: Formula,
    ranges: Vec<(char, Integer, Option<Integer>)>,
    from: Option<Integer>,
    to: Option<Integer>,
    degree: Option<Degree>,
    max_bits: u64,
    /// Each value has its letter, or none has.
    resume: Vec<(Option<char>, Integer)>,
    runs_to_end: bool,
}

impl Problem {
    /// The problem whether the formula is a square, or the equation holds. Its only letter that needs a range runs from
    /// 0, for as long as a range can be.
    pub fn new(formula: &Formula) -> Self {
        let (formula, ranges, resume) = (formula.clone(), Vec::new(), Vec::new());
        Self {
            formula,
            ranges,
            from: None,
            to: None,
            degree: None,
            max_bits: 1 << 30,
            resume,
            runs_to_end: true,
        }
    }

    /// Sets the first value of the only letter that needs a range.
    pub fn from(self, first: impl Into<Integer>) -> Self {
        Self { from: Some(first.into()), ..self }
    }

    /// Sets the last value of the only letter that needs a range.
    pub fn to(self, last: impl Into<Integer>) -> Self {
        Self { to: Some(last.into()), ..self }
    }

    /// Gives a letter its range. The letter that is given last varies fastest. In an equation, a letter that has no
    /// range is the unknown.
    pub fn range(mut self, letter: char, values: RangeInclusive<impl Into<Integer>>) -> Self {
        let (first, last) = values.into_inner();
        self.ranges.push((letter, first.into(), Some(last.into())));
        self
    }

    /// Gives a letter a range that is as long as can be.
    pub fn range_from(mut self, letter: char, first: impl Into<Integer>) -> Self {
        self.ranges.push((letter, first.into(), None));
        self
    }

    /// Sets which powers are hits. An equation takes no degree.
    pub fn degree(self, degree: Degree) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Sets the limit on the size of any value, which is 2^30 bits at first.
    pub fn max_bits(self, max_bits: u64) -> Self {
        Self { max_bits, ..self }
    }

    /// Passes over the points before this one. Each letter with a range needs a value.
    pub fn resume_at(self, values: &[(char, Integer)]) -> Self {
        Self {
            resume: values.iter().map(|(letter, value)| (Some(*letter), value.clone())).collect(),
            ..self
        }
    }

    /// The same for a point as [`Solutions::resume_at`] gives it, with its values in the order of [`Solutions::letters`].
    pub fn resume_from(self, point: &[Integer]) -> Self {
        Self { resume: point.iter().map(|value| (None, value.clone())).collect(), ..self }
    }

    /// Says that only the first hits are wanted, so that the time for the whole range gets no warning. It serves the
    /// command, and is not a stable interface.
    #[doc(hidden)]
    pub fn stopping_early(self) -> Self {
        Self { runs_to_end: false, ..self }
    }

    /// How the search would be done. Nothing is searched.
    ///
    /// # Errors
    ///
    /// Those of [`Problem::solutions`].
    pub fn plan(&self) -> Result<Plan, Error> {
        self.solutions().map(Solutions::into_plan)
    }

    /// Starts the search.
    ///
    /// # Errors
    ///
    /// A letter has no range, the equation cannot be solved for its unknown, or the formula or a range is over a limit.
    pub fn solutions(&self) -> Result<Solutions, Error> {
        self.solutions_on(Kernel::active())
    }

    pub(super) fn solutions_on(&self, kernel: Kernel) -> Result<Solutions, Error> {
        let tree = Evaluator::new(&[], self.max_bits).folded(&self.formula.tree())?;
        let (ranges, unknown) = self.roles(&tree)?;
        let letters: Vec<char> = ranges.iter().map(|range| range.0).collect();
        let place = |index: usize| letters.iter().position(|&it| it == self.formula.letters[index]);
        let tree = tree.substituted(&|index| Node::letter(place(index).unwrap_or(letters.len())));
        let claim = match (unknown, self.degree) {
            (_, Some(_)) if self.formula.is_equation() => {
                return Err(Error::new("an equation states its own powers, and takes no degree"));
            }
            (Some(name), _) => Claim::Solvable(
                Unknown::new(tree.clone(), letters.len(), letters.len() + 1, self.max_bits)
                    .map_err(|error| unsolvable(name, &error))?,
            ),
            (None, _) if self.formula.is_equation() => Claim::Zero(tree.clone()),
            (None, Some(Degree::Fixed(0))) => {
                return Err(Error::new("the degree of a root cannot be 0"));
            }
            (None, degree) => Claim::Power(tree.clone(), degree.unwrap_or(Degree::Fixed(2))),
        };
        let goal = Goal { claim, kernel, max_bits: self.max_bits };
        let span = |(_, first, last): &(char, Integer, Option<Integer>)| match last {
            Some(last) => Span::new(first.clone(), last),
            None => Span { first: first.clone(), len: open_len() },
        };
        let space: Space = ranges.iter().map(span).collect();
        let region: Vec<Interval> =
            space.spans.iter().map(Span::interval).chain([Interval::ALL]).collect();
        let mut warnings = self.formula.warnings().to_vec();
        warnings.extend(arguments::check(&tree, Region(&region), self.max_bits)?);
        if let Some((endless, ..)) = ranges.iter().skip(1).rfind(|(.., last)| last.is_none()) {
            let (letter, first, _) = &ranges[0];
            warnings.push(format!(
                "{endless} has no end, so {letter} may stay {first} for ever; give every range but the first an end"
            ));
        }
        let narrowed = narrow::within_bound(
            &goal.target(),
            narrow::without_fractions(&tree, space.clone()),
            self.max_bits,
        );
        let question = Question {
            formula: Some(self.formula.clone()),
            is_open: ranges.iter().map(|(.., last)| last.is_none()).collect(),
            start: self.start(&letters, &space)?,
            runs_to_end: self.runs_to_end,
            space,
            letters,
            unknown,
        };
        Solutions::new(question, goal, narrowed, warnings)
    }

    /// The ranges, and the unknown.
    #[allow(clippy::type_complexity, reason = "the ranges are those of the field")]
    fn roles(
        &self,
        tree: &Node,
    ) -> Result<(Vec<(char, Integer, Option<Integer>)>, Option<char>), Error> {
        let letters = &self.formula.letters;
        let mut ranges = self.ranges.clone();
        for (index, (letter, ..)) in ranges.iter().enumerate() {
            // A constant may have a range, unless its letter was read as a part of a number, as in `2e+1`.
            let is_spare = letters.is_empty() && ranges.len() == 1 && !['e', 'E'].contains(letter);
            if !(letters.contains(letter) || is_spare) {
                return Err(Error::new(format!("{letter} has a range, and is not in the formula")));
            } else if ranges[..index].iter().any(|range| range.0 == *letter) {
                return Err(Error::new(format!("{letter} has two ranges")));
            }
        }
        let is_free = |&index: &usize| ranges.iter().all(|range| range.0 != letters[index]);
        let mut free: Vec<usize> = (0..letters.len()).filter(is_free).collect();
        let has_ends = self.from.is_some() || self.to.is_some();
        let mut unknown = None;
        let is_ranged = has_ends && letters.len() == 1;
        if self.formula.is_equation() && !is_ranged && (!free.is_empty() || ranges.is_empty()) {
            let index = self.choose_unknown(tree, &free, has_ends || ranges.is_empty())?;
            free.retain(|&it| it != index);
            unknown = Some(letters[index]);
        }
        let ends = |letter| (letter, self.from.clone().unwrap_or_default(), self.to.clone());
        match free[..] {
            [] if letters.is_empty() && ranges.is_empty() => ranges.push(ends('x')),
            [] if has_ends => {
                return Err(Error::new(
                    "a first or last value is given, but for no letter: each is the unknown, or has its own",
                ));
            }
            [] => {}
            [only] if has_ends || ranges.is_empty() => ranges.push(ends(letters[only])),
            [.., last] => {
                return Err(Error::at(
                    tree.place_of(last),
                    format!("{} has no range", letters[last]),
                )
                .of_kind(ErrorKind::NoRange));
            }
        }
        Ok((ranges, unknown))
    }

    /// The unknown is the letter with no range. Of two, it is the one whose power stands alone on a side, or else the one
    /// for which the equation can be solved.
    fn choose_unknown(
        &self,
        tree: &Node,
        free: &[usize],
        has_spare_range: bool,
    ) -> Result<usize, Error> {
        let Formula { letters, sides, .. } = &self.formula;
        let (a, b) = match *free {
            [] => {
                return Err(Error::new("the equation has no letter"));
            }
            [only] => return Ok(only),
            [a, b] if has_spare_range => (a, b),
            [.., other, last] => {
                let cause = format!(
                    "{} and {} have no range, and only one letter can be the unknown",
                    letters[other], letters[last]
                );
                return Err(Error::at(tree.place_of(last), cause).of_kind(ErrorKind::NoRange));
            }
        };
        let solvable = |letter| Unknown::new(tree.clone(), letter, letters.len(), self.max_bits);
        let is_alone = |letter| {
            sides.iter().any(|side| match (&side.operation, &side.operands[..]) {
                (Operation::Power, [base, exponent]) => {
                    *base == Node::letter(letter) && exponent.is_constant()
                }
                _ => *side == Node::letter(letter),
            })
        };
        let rank = |letter| solvable(letter).map(|_| is_alone(letter)).ok();
        match (rank(a), rank(b)) {
            (None, None) => solvable(a).map(|_| a).map_err(|error| unsolvable(letters[a], &error)),
            (of_a, of_b) if of_a != of_b => Ok(if of_a > of_b { a } else { b }),
            _ => {
                let cause = format!(
                    "{} or {} could be the unknown; name the one that has a range",
                    letters[a], letters[b]
                );
                Err(Error::at(tree.place_of(b), cause).of_kind(ErrorKind::NoRange))
            }
        }
    }

    /// The point to start at. That may be the one after the last, whose first letter is past its range.
    fn start(&self, letters: &[char], space: &Space) -> Result<Vec<Integer>, Error> {
        if self.resume.is_empty() || space.len.bit_len() == 0 {
            return Ok(space.spans.iter().map(|span| span.first.clone()).collect());
        }
        let value = |(place, letter): (usize, &char)| {
            let named = self.resume.iter().find(|(name, _)| *name == Some(*letter));
            named
                .or(self.resume.get(place).filter(|(name, _)| name.is_none()))
                .map(|(_, value)| value.clone())
        };
        let point: Option<Vec<Integer>> = letters.iter().enumerate().map(value).collect();
        let is_inside = |point: &Vec<Integer>| {
            point.len() == self.resume.len() && space.point_at(space.count_before(point)) == *point
        };
        let error = || Error::new("to resume, give each letter that has a range a value inside it");
        point.filter(is_inside).ok_or_else(error)
    }
}

fn unsolvable(name: char, error: &Error) -> Error {
    let cause = format!("{name} has no range, and cannot be solved for: {}", error.cause());
    Error::at(error.position().unwrap_or(0), cause).of_kind(ErrorKind::NoRange)
}
