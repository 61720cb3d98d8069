//! The search on the coefficients of a polynomial.

use core::fmt;
use core::ops::RangeInclusive;
use core::task::Poll;

use super::answer::Answer;
use super::goal::Goal;
use super::line::Equation;
use super::solutions::{Question, Solution, Solutions};
use super::space::{MAX_VALUES, Space, Span};
use super::summary::Summary;
use crate::arch::Kernel;
use crate::formula::polynomial::Polynomial;
use crate::number::division::divide;
use crate::number::gcd;
use crate::{Fraction, Integer, Natural};

/// An x at which the polynomial is `root^k`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The argument.
    pub x: Integer,
    /// It is not negative for an even `k`.
    pub root: Integer,
}

/// Why a search cannot start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// `k` is 0.
    ZeroDegree,
    /// The range has more than 2^63 values.
    RangeTooLong,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroDegree => "the degree of a root cannot be 0",
            Self::RangeTooLong => "a range can have up to 2^63 values",
        })
    }
}

impl core::error::Error for Error {}

/// An iterator over the x at which a polynomial is a `k`-th power, in rising order.
///
/// With the feature `rayon`, it uses the threads of the current pool.
///
/// ```
/// use radicand::{Fraction, Integer, search::Search};
///
/// // x^3 + 17, with the constant term first.
/// let coefficients = [17, 0, 0, 1].map(|n| Fraction::from(Integer::from(n)));
/// let search = Search::new(&coefficients, 2, Integer::from(-2)..=Integer::from(1_000_000))?;
/// let hits: Vec<String> = search.map(|hit| hit.x.to_string()).collect();
/// assert_eq!(hits, ["-2", "-1", "2", "4", "8", "43", "52", "5234"]);
/// # Ok::<(), radicand::search::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search(Solutions);

impl Search {
    /// A search for the x in `range` at which the polynomial's value is an integer and a `k`-th power. The constant
    /// term comes first. A range that ends before it starts has no hit.
    ///
    /// # Errors
    ///
    /// `k` is 0, or the range has more than 2^63 values.
    pub fn new(
        coefficients: &[Fraction],
        k: u32,
        range: RangeInclusive<Integer>,
    ) -> Result<Self, Error> {
        if k == 0 {
            return Err(Error::ZeroDegree);
        }
        let (first, last) = range.into_inner();
        let span = Span::new(first, &last);
        if span.len > MAX_VALUES.into() {
            return Err(Error::RangeTooLong);
        }
        let mut common = Natural::from(1u8);
        for denominator in coefficients.iter().map(Fraction::denominator) {
            common = common.times(&divide(denominator, &gcd(&common, denominator)).0);
        }
        let numerators = coefficients.iter().map(|coefficient| {
            coefficient.numerator().times(&divide(&common, coefficient.denominator()).0.into())
        });
        Ok(Self::on(
            Kernel::active(),
            Polynomial::of_coefficients(numerators),
            &common.clone().into(),
            k,
            span,
        ))
    }

    pub(super) fn on(
        kernel: Kernel,
        numerator: Polynomial,
        denominator: &Integer,
        k: u32,
        span: Span,
    ) -> Self {
        let goal = Goal::Polynomial(Equation::new(kernel, numerator, denominator, k, span.bits()));
        let question =
            Question { letters: ['x'].into(), is_open: [false].into(), ..Question::default() };
        let search =
            Solutions::new(kernel, goal, Space::new([span].into()), Natural::ZERO, u64::MAX);
        Self(search.of(question, [].into()))
    }

    /// A search for the squares of a polynomial that has too many roots to walk through, and nothing to take out. The
    /// range has fewer than 2^128 values.
    pub(crate) fn for_squares(
        kernel: Kernel,
        polynomial: Polynomial,
        first: Integer,
        last: &Integer,
    ) -> Self {
        Self(Self::on(kernel, polynomial, &1.into(), 2, Span::new(first, last)).0.plain())
    }

    /// [`Iterator::next`] in steps, between which a caller can show progress or stop. A step takes under a tenth of
    /// a second, unless the coefficients are long or many. `Pending` means that the search goes on.
    ///
    /// ```
    /// # use core::task::Poll;
    /// # use radicand::{Fraction, Integer, search::Search};
    /// let coefficients = [7, 0, 0, 1].map(|n| Fraction::from(Integer::from(n)));
    /// let mut search = Search::new(&coefficients, 2, Integer::from(0)..=Integer::from(1_000_000))?;
    /// while search.step() != Poll::Ready(None) {
    ///     println!("{} values are left", search.remaining());
    /// }
    /// # Ok::<(), radicand::search::Error>(())
    /// ```
    pub fn step(&mut self) -> Poll<Option<Hit>> {
        self.0.step().map(|finding| match finding? {
            Ok(Solution { mut values, answer: Answer::Power { root, .. } }) => {
                Some(Hit { x: values.pop()?, root })
            }
            _ => unreachable!("a polynomial's value has no limit, and is no equation"),
        })
    }

    /// Where to resume: every hit below this x has been given, and none from it on.
    #[must_use]
    pub fn resume_at(&self) -> Integer {
        self.0.resume_at().swap_remove(0)
    }

    /// What the search has done so far. Its letter is x.
    #[must_use]
    pub fn summary(&self) -> Summary {
        self.0.summary()
    }

    /// How many values are still to be searched.
    #[must_use]
    pub fn remaining(&self) -> u64 {
        u64::try_from(&self.0.left()).unwrap_or(u64::MAX)
    }

    /// How many values have been searched.
    pub(crate) fn done(&self) -> u128 {
        u128::try_from(&self.0.done()).expect("the range is short enough")
    }

    /// A modulus that allows no x at all, if the search has met one. It then ends at once.
    ///
    /// ```
    /// # use radicand::{Fraction, Integer, search::Search};
    /// let coefficients = [3, 4].map(|n| Fraction::from(Integer::from(n)));
    /// let mut search = Search::new(&coefficients, 2, Integer::from(0)..=Integer::from(i64::MAX))?;
    /// assert_eq!((search.next(), search.obstruction()), (None, Some(4)));
    /// # Ok::<(), radicand::search::Error>(())
    /// ```
    #[must_use]
    pub fn obstruction(&self) -> Option<u32> {
        self.0.obstruction()
    }
}

impl Solutions {
    /// [`Search::new`], for a range that may have no end. It serves the Python package, and is not a stable interface.
    #[doc(hidden)]
    pub fn of_coefficients(
        coefficients: &[Fraction],
        k: u32,
        first: Integer,
        last: Option<Integer>,
    ) -> Result<Self, Error> {
        let question = Question {
            letters: ['x'].into(),
            is_open: [last.is_none()].into(),
            ..Question::default()
        };
        let last = last.unwrap_or_else(|| first.plus(&(MAX_VALUES - 1).into()));
        Ok(Search::new(coefficients, k, first..=last)?.0.of(question, [].into()))
    }
}

/// Its letter is x.
impl From<Search> for Solutions {
    fn from(search: Search) -> Self {
        search.0
    }
}

impl Iterator for Search {
    type Item = Hit;

    fn next(&mut self) -> Option<Hit> {
        loop {
            if let Poll::Ready(hit) = self.step() {
                return hit;
            }
        }
    }
}

impl core::iter::FusedIterator for Search {}
