//! The search on the coefficients of a polynomial.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;
use core::task::Poll;

use super::answer::{Answer, Finding, Solution};
use super::goal::{Claim, Goal};
use super::methods::Source;
use super::methods::line::Line;
use super::plan::MAX_VALUES;
use super::scan::{Frame, Scan};
use super::scope::Scope;
use super::sieve::congruence::Congruence;
use super::solutions::Solutions;
use super::space::{Span, open_len};
use super::summary::{Question, Summary};
use super::target::Degree;
use crate::arch::Kernel;
use crate::formula::interval::{End, Interval};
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

impl Hit {
    fn of(finding: Finding) -> Self {
        match finding {
            Ok(Solution { mut values, answer: Answer::Power { root, .. } }) => {
                Self { x: values.swap_remove(0), root }
            }
            _ => unreachable!("a polynomial's value has no limit, and is no equation"),
        }
    }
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
        let (first, last) = range.into_inner();
        if Span::new(first.clone(), &last).len > MAX_VALUES.into() && k > 0 {
            return Err(Error::RangeTooLong);
        }
        Solutions::of_coefficients(coefficients, k, first, Some(last)).map(Self)
    }

    #[cfg(test)]
    pub(super) fn on(kernel: Kernel, congruence: Congruence, span: Span) -> Self {
        Self(
            Solutions::of_congruence(kernel, congruence, span, false)
                .expect("the range is short enough"),
        )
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
        self.0.step().map(|finding| finding.map(Hit::of))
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
        let mut common = Natural::from(1u8);
        for denominator in coefficients.iter().map(Fraction::denominator) {
            common = common.times(&divide(denominator, &gcd(&common, denominator)).0);
        }
        let numerators = coefficients.iter().map(|coefficient| {
            coefficient.numerator().times(&divide(&common, coefficient.denominator()).0.into())
        });
        let k = Some(k).filter(|&k| k > 0).ok_or(Error::ZeroDegree)?;
        let congruence =
            Congruence::new(Polynomial::of_coefficients(numerators), &common.clone().into(), k);
        let span = match &last {
            Some(last) => Span::new(first, last),
            None => Span { first, len: open_len() },
        };
        Self::of_congruence(Kernel::active(), congruence, span, last.is_none())
    }

    fn of_congruence(
        kernel: Kernel,
        congruence: Congruence,
        span: Span,
        is_open: bool,
    ) -> Result<Self, Error> {
        let (k, degree) = (congruence.k, congruence.polynomial.degree());
        let ranges = Vec::from([Interval::new(
            span.first.clone(),
            if is_open { End::Above } else { span.last().into() },
        )]);
        let mut goal = Goal {
            claim: Claim::Coefficients(congruence),
            checks: Vec::new(),
            kernel,
            max_bits: u64::MAX,
        };
        // A range that keeps a wheel busy for seconds is worth a formula's plan.
        if span.len.bit_len() > 44 && degree <= 100 {
            goal.claim = Claim::Power(goal.target().tree(), Degree::Fixed(k));
        }
        let scope = Scope::new(&goal, &ranges);
        let (question, space) = Question::new(['x'].into(), ranges, &scope.region);
        Self::new(question, goal, (space, scope), Vec::new()).map_err(|_| Error::RangeTooLong)
    }
}

/// The squares of a polynomial that has too many roots to walk through, and nothing to take out. It needs no plan.
pub(crate) struct Squares {
    goal: Goal,
    scan: Scan,
}

impl Squares {
    pub(crate) fn new(
        kernel: Kernel,
        polynomial: Polynomial,
        first: Integer,
        last: &Integer,
    ) -> Self {
        let congruence = Congruence::new(polynomial, &1.into(), 2);
        let source = Source::Line(Box::new(Line::new(congruence.clone(), false, false)));
        let scan = Scan::new(
            Frame::default(),
            None,
            [Span::new(first, last)].into_iter().collect(),
            source,
        );
        Self {
            goal: Goal {
                claim: Claim::Coefficients(congruence),
                checks: Vec::new(),
                kernel,
                max_bits: u64::MAX,
            },
            scan,
        }
    }

    /// The hits of one more step, or `None` at the end.
    pub(crate) fn step(&mut self) -> Option<impl Iterator<Item = Hit> + use<>> {
        (!self.scan.is_ended())
            .then(|| self.scan.step(&self.goal).unwrap_or_default().into_iter().map(Hit::of))
    }

    /// How many values have been searched. The range has fewer than 2^128.
    pub(crate) fn done(&self) -> u128 {
        u128::try_from(&self.scan.done()).expect("the range is short enough")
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
