//! A formula with the ranges of its letters.

use alloc::format;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::arguments;
use super::classes::is_periodic;
use super::goal::Goal;
use super::line::Equation;
use super::solutions::{Question, Solutions};
use super::space::{MAX_STRANDS, MAX_VALUES, Space, Span};
use super::target::{Degree, is_algebraic};
use super::unknown::{Unknown, solvable_degree};
use crate::arch::Kernel;
use crate::formula::bounds::{Interval, Region};
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::tree::{Node, Operation};
use crate::formula::{Error, Formula};
use crate::{Integer, Natural};

/// Where the formula is periodic in a letter, that may run through so many digits.
const MAX_PERIODIC_DIGITS: u32 = 1000;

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
    resume: Vec<(char, Integer)>,
}

impl Problem {
    /// The problem whether the formula is a square, or the equation holds. Its only letter that needs a range runs from
    /// 0, for as long as a range can be.
    pub fn new(formula: &Formula) -> Self {
        let (formula, ranges, resume) = (formula.clone(), Vec::new(), Vec::new());
        Self { formula, ranges, from: None, to: None, degree: None, max_bits: 1 << 30, resume }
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

    /// Passes over the points before this one. Each letter with a range needs a value, as
    /// [`Solutions::resume_at`] gives them.
    pub fn resume_at(self, values: &[(char, Integer)]) -> Self {
        Self { resume: values.into(), ..self }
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
        let written = tree.clone();
        let goal = match (unknown, self.degree) {
            (_, Some(_)) if self.formula.is_equation() => {
                return Err(Error::new("an equation states its own powers, and takes no degree"));
            }
            (Some(name), _) => {
                Goal::Equation(Unknown::new(tree, letters.len(), name, self.max_bits)?)
            }
            (None, _) if self.formula.is_equation() => Goal::Zero(tree),
            (None, Some(Degree::Fixed(0))) => {
                return Err(Error::new("the degree of a root cannot be 0"));
            }
            (None, degree) => Goal::Formula(tree, degree.unwrap_or(Degree::Fixed(2))),
        };
        let space = space(&goal, ranges.clone())?;
        let mut region: Vec<Interval> = space.spans.iter().map(Span::interval).collect();
        region.push(Interval::ALL);
        let mut warnings = self.formula.warnings().to_vec();
        warnings.extend(arguments::check(&written, Region(&region), self.max_bits)?);
        if let Some((endless, ..)) = ranges.iter().skip(1).rfind(|(.., last)| last.is_none()) {
            let (letter, first, _) = &ranges[0];
            warnings.push(format!(
                "{endless} has no end, so {letter} may stay {first} for ever; give every range but the first an end"
            ));
        }
        let goal = self.within_limits(kernel, goal, &space)?;
        let resumed = self.start(&letters, &space)?;
        let start = fractions(&written, &space).max(resumed.clone());
        let question = Question {
            formula: Some(self.formula.clone()),
            is_open: ranges.iter().map(|(.., last)| last.is_none()).collect(),
            start: resumed,
            letters,
            unknown,
        };
        Ok(Solutions::new(kernel, goal, space, start, self.max_bits).of(question, warnings))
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
                ));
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
                return Err(Error::at(tree.place_of(last), cause));
            }
        };
        let mut expansion = Expansion::new(letters.len(), self.max_bits);
        let numerator = expansion.of(tree)?.numerator;
        let degree =
            |letter| solvable_degree(&expansion, &numerator, (letter, letters[letter]), tree);
        let is_alone = |letter| {
            sides.iter().any(|side| match (&side.operation, &side.operands[..]) {
                (Operation::Power, [base, exponent]) => {
                    *base == Node::letter(letter) && exponent.is_constant()
                }
                _ => *side == Node::letter(letter),
            })
        };
        let rank = |letter| degree(letter).map(|_| is_alone(letter)).ok();
        match (rank(a), rank(b)) {
            (None, None) => {
                degree(if expansion.atoms.iter().any(|it| it.has(a)) { b } else { a }).map(|_| a)
            }
            (of_a, of_b) if of_a != of_b => Ok(if of_a > of_b { a } else { b }),
            _ => {
                let cause = format!(
                    "{} or {} could be the unknown; name the one that has a range",
                    letters[a], letters[b]
                );
                Err(Error::at(tree.place_of(b), cause))
            }
        }
    }

    /// Refuses a polynomial that is over a limit, and gives one in a single letter its quicker form.
    fn within_limits(&self, kernel: Kernel, goal: Goal, space: &Space) -> Result<Goal, Error> {
        let Goal::Formula(tree, degree) = &goal else { return Ok(goal) };
        if !is_algebraic(tree, None) {
            return Ok(goal);
        }
        let mut expansion = Expansion::new(space.spans.len(), self.max_bits);
        let quotient = expansion.of(tree)?;
        let x_bits = space.spans.iter().map(Span::bits).max().unwrap_or(0);
        if x_bits.saturating_sub(1).saturating_mul(quotient.numerator.degree().into()) > self.max_bits {
            return Err(Error::too_large(0, self.max_bits));
        }
        Ok(match (*degree, quotient.denominator.as_constant()) {
            (Degree::Fixed(k), Some(denominator)) if expansion.is_total && space.spans.len() == 1 => {
                Goal::Polynomial(Equation::new(kernel, quotient.numerator, &denominator, k, x_bits))
            }
            _ => goal,
        })
    }

    fn start(&self, letters: &[char], space: &Space) -> Result<Natural, Error> {
        if self.resume.is_empty() || space.len == Natural::ZERO {
            return Ok(Natural::ZERO);
        }
        let value =
            |letter: &char| self.resume.iter().find(|it| it.0 == *letter).map(|it| it.1.clone());
        let point: Option<Vec<Integer>> = letters.iter().map(value).collect();
        let start =
            point.filter(|it| it.len() == self.resume.len()).and_then(|it| space.index_of(&it));
        start.ok_or_else(|| {
            Error::new("to resume, give each letter that has a range a value inside it")
        })
    }
}

/// How many of the first points give no integer, as where the exponent of `2^n` is negative.
fn fractions(tree: &Node, space: &Space) -> Natural {
    let Some(span) = space.spans.first().filter(|span| span.first.is_negative()) else {
        return Natural::ZERO;
    };
    let mut region: Vec<Interval> = space.spans.iter().map(Span::interval).collect();
    region.push(Interval::ALL);
    let is_fraction_to = |last: &Integer| {
        region[0] = Interval::new(&span.first, last);
        Region(&region).is_fraction(tree)
    };
    let lasts = (0..64).step_by(4).map(|bits| Integer::from(-1i128 << bits));
    let last = lasts.take_while(|last| *last > span.first).find(is_fraction_to);
    let values = last.map_or(Natural::ZERO, |last| Span::new(span.first.clone(), &last).len);
    values.times(&Space::new(space.spans[1..].into()).len).min(space.len.clone())
}

fn space(goal: &Goal, ranges: Vec<(char, Integer, Option<Integer>)>) -> Result<Space, Error> {
    let target = goal.target();
    let (mut spans, mut later) = (Vec::new(), Natural::from(1u8));
    let mut has_long_range = false;
    for (index, (letter, first, last)) in ranges.into_iter().enumerate().rev() {
        let is_periodic = target.screened_degree().is_some() && is_periodic(&target.tree(), index);
        let is_unlimited = is_periodic && later <= MAX_STRANDS.into() && !has_long_range;
        let most = if is_unlimited {
            Natural::from(10u8).pow(MAX_PERIODIC_DIGITS)
        } else {
            MAX_VALUES.into()
        };
        let span = last.map_or_else(
            || Span { first: first.clone(), len: most.clone() },
            |it| Span::new(first.clone(), &it),
        );
        // A periodic letter may run from minus the limit to the limit.
        if span.len > if is_unlimited { most.plus(&most).successor() } else { most } {
            return Err(Error::new(match (is_unlimited, is_periodic) {
                (true, _) => {
                    format!("the range of {letter} is over the limit of 10^{MAX_PERIODIC_DIGITS}")
                }
                (_, true) => {
                    format!("only one range can have over 2^63 values; give that of {letter} last")
                }
                _ => format!("the range of {letter} can have up to 2^63 values"),
            }));
        }
        has_long_range |= span.len > MAX_VALUES.into();
        later = later.times(&span.len);
        spans.insert(0, span);
    }
    Ok(Space::new(spans))
}
