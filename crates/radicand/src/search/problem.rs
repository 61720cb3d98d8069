//! A formula with the ranges of its letters.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::task::Poll;

use super::arguments;
use super::conditions::Check;
use super::goal::{Claim, Goal};
use super::narrow::starts_below_zero;
use super::plan::{Plan, duration};
use super::roles::{Given, Roles, no_range};
use super::scope::Scope;
use super::size::Size;
use super::solutions::Solutions;
use super::space::Space;
use super::summary::Question;
use super::target::Degree;
use super::tuning::{DAY, PLANNING_COST};
use super::unknown::Unknown;
use crate::Integer;
use crate::arch::Kernel;
use crate::formula::bounds::Region;
use crate::formula::condition::Condition;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::interval::{End, Interval};
use crate::formula::shape::Shape;
use crate::formula::tree::Node;
use crate::formula::{Error, Formula};

/// A refusal looks so long for a hit, to say that there are endlessly many.
const STEPS_FOR_A_HIT: u32 = 24;
/// It says so only of a polynomial whose numbers have fewer bits.
const SMALL_BITS: u64 = 1 << 12;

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
    given: Given,
    degree: Option<Degree>,
    max_bits: u64,
    /// Each value has its letter, or none has.
    resume: Vec<(Option<char>, Integer)>,
    runs_to_end: bool,
}

/// A problem whose letters have their roles, and are numbered in the order of their ranges.
struct Reading {
    tree: Node,
    letters: Vec<char>,
    ranges: Vec<Interval>,
    unknown: Option<char>,
    must_end: bool,
    goal: Goal,
    warnings: Vec<String>,
}

impl Problem {
    /// The problem whether the formula is a square, or the equation holds. Its only letter that needs a range runs from
    /// 0, for as long as a range can be.
    pub fn new(formula: &Formula) -> Self {
        let (formula, given, resume) = (formula.clone(), Given::default(), Vec::new());
        Self { formula, given, degree: None, max_bits: 1 << 30, resume, runs_to_end: true }
    }

    /// Sets the first value of each letter that has no range of its own, and is not the unknown.
    pub fn from(mut self, first: impl Into<Integer>) -> Self {
        self.given.from = Some(first.into());
        self
    }

    /// Sets the last value of each such letter.
    pub fn to(mut self, last: impl Into<Integer>) -> Self {
        self.given.to = Some(last.into());
        self
    }

    /// Gives a letter its range. The letter that is given last varies fastest. In an equation, a letter that has no
    /// range is the unknown.
    pub fn range(mut self, letter: char, values: RangeInclusive<impl Into<Integer>>) -> Self {
        let (first, last) = values.into_inner();
        self.given.ranges.push((letter, Interval::new(first.into(), last.into())));
        self
    }

    /// Gives a letter a range that has no end.
    pub fn range_from(mut self, letter: char, first: impl Into<Integer>) -> Self {
        self.given.ranges.push((letter, Interval::new(first.into(), End::Above)));
        self
    }

    /// Asks for all hits: a letter with no range then runs through all integers, or through all from its first value on. The
    /// search is refused unless those hits are proven to be finite, and within a day's reach.
    ///
    /// ```
    /// let search = radicand::search::Problem::new(&"n^2 + 45".parse()?).everywhere().solutions()?;
    /// assert_eq!(search.map(|hit| hit.unwrap().values[0].to_string()).collect::<Vec<_>>(), ["-22", "-6", "-2", "2", "6", "22"]);
    /// # Ok::<(), radicand::formula::Error>(())
    /// ```
    pub fn everywhere(mut self) -> Self {
        self.given.is_everywhere = true;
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

    fn claim(&self, tree: &Node, letters: usize, unknown: Option<char>) -> Result<Claim, Error> {
        match (unknown, self.degree) {
            (_, Some(_)) if self.formula.is_equation() => {
                Err(Error::new("an equation states its own powers, and takes no degree"))
            }
            (Some(name), _) => Unknown::new(tree.clone(), letters, letters + 1, self.max_bits)
                .map(Claim::Solvable)
                .map_err(|error| {
                    let cause = format!(", and cannot be solved for: {}", error.cause());
                    if error.is_undefined() { error } else { no_range(&self.formula, name, &cause) }
                }),
            (None, _) if self.formula.is_equation() => Ok(Claim::Zero(tree.clone())),
            (None, Some(Degree::Fixed(0))) => Err(Error::new("the degree of a root cannot be 0")),
            (None, degree) => Ok(Claim::Power(tree.clone(), degree.unwrap_or(Degree::Fixed(2)))),
        }
    }

    /// What a certificate starts from. It serves the command and the Python package, and is not a stable interface.
    #[cfg(feature = "certificate")]
    #[doc(hidden)]
    pub fn outline(&self) -> Result<super::Outline, Error> {
        let Reading { letters, ranges, unknown, goal, warnings, .. } =
            self.read(Kernel::active())?;
        if !self.resume.is_empty() {
            return Err(Error::new("a certificate covers whole ranges, so it cannot be resumed"));
        }
        Ok(super::Outline {
            formula: format!("{}", self.formula),
            letters,
            ranges,
            unknown,
            goal,
            warnings,
        })
    }

    fn read(&self, kernel: Kernel) -> Result<Reading, Error> {
        let Self { ref formula, max_bits, .. } = *self;
        let folded = |tree: &Node| Evaluator::new(&[], max_bits).folded(tree);
        let tree = folded(&formula.tree())?;
        let Roles { ranges, unknown, must_end } = self.given.roles(formula, &tree, max_bits)?;
        let (letters, ranges): (Vec<char>, Vec<Interval>) = ranges.into_iter().unzip();
        // From here on, the letters are numbered in the order of their ranges, and the unknown comes last.
        let place =
            |index: usize| letters.iter().position(|&letter| letter == formula.letters[index]);
        let renumbered = |tree: Node| {
            tree.substituted(&|index| Node::letter(place(index).unwrap_or(letters.len())))
        };
        let check = |condition: &Condition| {
            let signs =
                if let Condition::Compare(_, signs) = condition { Some(*signs) } else { None };
            Ok(Check { tree: renumbered(folded(&condition.tree())?), signs })
        };
        let (tree, checks) = (
            renumbered(tree),
            formula.conditions.iter().map(check).collect::<Result<Vec<_>, Error>>()?,
        );
        let goal =
            Goal { claim: self.claim(&tree, letters.len(), unknown)?, checks, kernel, max_bits };

        let region = [&ranges[..], &[Interval::ALL]].concat();
        let mut warnings = formula.warnings().to_vec();
        let trees: Vec<&Node> =
            [&tree].into_iter().chain(goal.checks.iter().map(|check| &check.tree)).collect();
        warnings.extend(arguments::check(&trees, Region(&region), max_bits)?);
        let is_cut = |&letter: &usize| {
            self.given.from.is_none()
                && ranges[letter].least != End::Below
                && starts_below_zero(letter, letters.len(), &goal.checks)
        };
        warnings.extend((self.given.ranges.len()..letters.len()).find(is_cut).map(|letter| {
            format!(
                "{} starts at 0, though its conditions allow less; give it a first value",
                letters[letter]
            )
        }));
        Ok(Reading { tree, letters, ranges, unknown, must_end, goal, warnings })
    }

    pub(super) fn solutions_on(&self, kernel: Kernel) -> Result<Solutions, Error> {
        let Reading { tree, letters, ranges, unknown, must_end, goal, warnings } =
            self.read(kernel)?;
        let scope = Scope::new(&goal, &ranges);
        let is_endless = ranges.iter().any(|values| values.most == End::Above);
        let (question, space) = Question::new(letters, ranges, &scope.region);
        let (start, runs_to_end) =
            (self.start(&question.letters, &question.space)?, self.runs_to_end);
        let question = Question {
            formula: Some(self.formula.clone()),
            unknown,
            start,
            runs_to_end,
            ..question
        };
        let search = Solutions::new(question, goal, (space, scope), warnings)?;
        if must_end && is_endless { self.ending(search, &tree) } else { Ok(search) }
    }

    /// The search if it can find all hits, or else what is known of them.
    fn ending(&self, mut search: Solutions, tree: &Node) -> Result<Solutions, Error> {
        let (letter, cause) = match search.reach() {
            Ok(cost) if cost < DAY => return Ok(search),
            _ if search.is_obstructed() => return Ok(search),
            Ok(cost) => (
                search.letters()[0],
                format!(
                    "its hits are finite, but their bound is too far: the search would take {}",
                    duration(cost)
                ),
            ),
            Err(letter) if self.has_endless_hits(&search, tree) => {
                (letter, "its hits are endless".into())
            }
            Err(letter) => (letter, "we know no bound on its hits".into()),
        };
        let index = self.formula.letters.iter().position(|&other| other == letter);
        Err(
            match index.is_some_and(|index| !self.formula.sides.iter().any(|side| side.has(index)))
            {
                true => no_range(&self.formula, letter, ", and stands only in a condition"),
                false => no_range(&self.formula, letter, &format!(" with an end, and {cause}")),
            },
        )
    }

    /// Whether a problem in one letter that has no bound is sure to have endlessly many hits among all integers.
    ///
    /// One hit shows that for a linear formula and for one that is to be an integer, which have a period in the root or in the
    /// letter. It does for a conic too, if that is so small that `finite` has found any bound that it has. Then it is made of
    /// rational lines, or is a parabola or a hyperbola with irrational asymptotes, which endlessly many maps of the lattice
    /// take to itself. A binomial coefficient may be defined only on some residue classes, but for any modulus, endlessly
    /// many of those maps keep each residue.
    fn has_endless_hits(&self, search: &Solutions, tree: &Node) -> bool {
        let is_small = self.max_bits >= 1 << 20
            && self.formula.letters.len() <= 2
            && Size::expansion_cost(tree) < PLANNING_COST;
        let mut expansion = Expansion::new(2, SMALL_BITS);
        let expanded = (is_small && Shape::of(tree) == Shape::Polynomial)
            .then(|| expansion.of(tree).ok())
            .flatten()
            .filter(|_| expansion.atoms.is_empty());
        let Some(polynomial) = expanded.map(|quotient| quotient.numerator) else { return false };
        let degree = polynomial
            .terms
            .iter()
            .map(|term| term.powers.each().map(|(_, power)| power).sum())
            .max()
            .unwrap_or(0u32);
        let is_family = match self.degree {
            None | Some(Degree::Fixed(2)) => degree <= 2,
            Some(k) => degree <= 1 || k == Degree::Fixed(1),
        };
        let is_plain =
            self.formula.conditions.is_empty() && Size::of(tree, &[]).most_bits < SMALL_BITS as f64;
        let is_whole = self.given.from.is_none()
            && self.given.ranges.is_empty()
            && search.letters().len() == 1;
        let has_hit = || {
            let given = Given {
                ranges: [(search.letters()[0], Interval::new(-1000, End::Above))].into(),
                ..Given::default()
            };
            let mut steps = Self { given, resume: Vec::new(), ..self.clone() }.solutions();
            (0..STEPS_FOR_A_HIT).any(|_| {
                steps.as_mut().is_ok_and(|steps| matches!(steps.step(), Poll::Ready(Some(Ok(_)))))
            })
        };
        is_family && is_plain && is_whole && has_hit()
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
