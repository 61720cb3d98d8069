//! The base-9 loop.
//!
//! Invariant: before step `i`, with `p` the digits so far and `x` the number that the others spell,
//!
//! ```text
//! N_i = c * x + 9 * h(x),    h(x) = (g(p + 9^i * x) - g(p)) / 9^i.
//! ```
//!
//! 1. Modulo 9 this says `N_i = c * b` for the low digit `b` of `x`, and `c` has no factor 3.
//! 2. With `x = b + 9x'`, it becomes `frac - h(b) = c * x' + (h(b + 9x') - h(b))`. So `f = h(b)`.
//! 3. Horner's rule moves the coefficients of `h` from 0 to `b`, by products with one digit.
//! 4. The last bracket is `9 * h'(x')`, where coefficient `j` is shifted by `j - 1` places.
//! 5. No coefficient is negative, so `N_(i+1)` is zero only for `x' = 0`, and never negative for a root.

use alloc::vec::Vec;

use dashu_int::UBig;

use crate::{Integer, Natural};
use tally::Tally;

/// The loop's numbers have only the operations that the paper allows, so the compiler keeps its
/// claim: no product or quotient of two long numbers can be written.
mod tally {
    use dashu_int::ops::RemEuclid;
    use dashu_int::{IBig, UBig};

    #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub(super) struct Tally(IBig);

    impl Tally {
        pub(super) fn new(value: UBig) -> Self {
            Self(value.into())
        }

        pub(super) fn add_times_digit(&mut self, other: &Self, digit: u8) {
            self.0 += &other.0 * digit;
        }

        pub(super) fn minus_times_digit(&self, other: &Self, digit: u8) -> Self {
            Self(&self.0 - &other.0 * digit)
        }

        /// Appends zeros in base 9, as many at once as a word holds.
        pub(super) fn shift_up(&mut self, places: usize) {
            for start in (0..places).step_by(20) {
                self.0 *= 9u64.pow((places - start).min(20) as u32);
            }
        }

        /// Drops a zero in base 9.
        pub(super) fn shift_down(self) -> Self {
            Self(self.0 / 9u8)
        }

        /// The last base-9 digit, with 9 for 0.
        pub(super) fn digit_root(&self) -> u8 {
            let digit = u8::try_from((&self.0).rem_euclid(IBig::from(9)));
            digit.ok().filter(|&digit| digit > 0).unwrap_or(9)
        }

        pub(super) fn shown(&self) -> crate::Integer {
            crate::number::foreign::to_integer(&self.0)
        }
    }
}

/// One row of the loop.
///
/// ```
/// let method = radicand::libby::Method::new(&1_429_822_969.into(), 2);
/// let last = method.candidates()[1].steps().last().unwrap();
/// assert_eq!((last.b, last.p, last.frac), (2, 2100u32.into(), last.f.into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// `N_i`, what is left to account for.
    pub n: Natural,
    /// The digit root of `N_i`.
    pub digit_root: u8,
    /// The new digit of `p`, from 1 to 9.
    pub b: u8,
    /// `p_i`, the digits so far.
    pub p: Natural,
    /// `(N_i - c * b) / 9`.
    pub frac: Integer,
    /// What the new digit adds to the rest of the power. `N_(i+1)` is `frac - f`.
    pub f: Natural,
}

/// The rows of one candidate's loop. It keeps only the current row's numbers.
///
/// ```
/// let method = radicand::libby::Method::new(&6_177_847_762_549u64.into(), 3);
/// let digits: Vec<u8> = method.candidates()[1].steps().map(|step| step.b).collect();
/// assert_eq!(digits, [2, 5, 3, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct Steps {
    n: Tally,
    slope: Tally,
    /// For each digit root of `N_i` less one, the digit `b`.
    digits: [u8; 9],
    /// The coefficients of `h`, from the constant, which is zero between steps.
    taylor: Vec<Tally>,
    p: Tally,
    place: Tally,
}

impl Steps {
    /// A `first` of zero gives no rows.
    pub(super) fn new(first: UBig, slope: UBig, g: Vec<UBig>) -> Self {
        let slope = Tally::new(slope);
        let mut digits = [0; 9];
        for b in 1..=9 {
            digits[usize::from((slope.digit_root() * b - 1) % 9)] = b;
        }
        let taylor = g.into_iter().map(Tally::new).collect();
        Self {
            n: Tally::new(first),
            slope,
            digits,
            taylor,
            p: Tally::default(),
            place: Tally::new(UBig::ONE),
        }
    }

    pub(super) fn slope(&self) -> Integer {
        self.slope.shown()
    }

    pub(super) fn digit_table(&self) -> [u8; 9] {
        self.digits
    }

    /// `N_i` for the next row. After the last row it is zero or negative.
    pub(super) fn left(&self) -> Integer {
        self.n.shown()
    }

    fn is_running(&self) -> bool {
        self.n > Tally::default()
    }

    /// One step. Returns the digit root, `b`, `frac` and `f`.
    fn advance(&mut self) -> (u8, u8, Tally, Tally) {
        let digit_root = self.n.digit_root();
        let b = self.digits[usize::from(digit_root - 1)];
        let frac = self.n.minus_times_digit(&self.slope, b).shift_down();
        for lowest in 0..self.taylor.len() - 1 {
            for j in (lowest..self.taylor.len() - 1).rev() {
                let (below, above) = self.taylor.split_at_mut(j + 1);
                below[j].add_times_digit(&above[0], b);
            }
        }
        let f = core::mem::take(&mut self.taylor[0]);
        for (places, coefficient) in self.taylor[1..].iter_mut().enumerate() {
            coefficient.shift_up(places);
        }
        self.p.add_times_digit(&self.place, b);
        self.place.shift_up(1);
        self.n = frac.minus_times_digit(&f, 1);
        (digit_root, b, frac, f)
    }

    /// Runs to the end, and gives `p` if that is a root.
    pub(super) fn solution(mut self) -> Option<Natural> {
        while self.is_running() {
            self.advance();
        }
        (self.n == Tally::default() && self.p > self.n).then(|| self.p.shown().into_magnitude())
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let n = self.is_running().then(|| self.n.shown().into_magnitude())?;
        let (digit_root, b, frac, f) = self.advance();
        let (p, f) = (self.p.shown().into_magnitude(), f.shown().into_magnitude());
        Some(Step { n, digit_root, b, p, frac: frac.shown(), f })
    }
}

impl core::iter::FusedIterator for Steps {}
