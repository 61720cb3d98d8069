//! The setup for one value of `a`.
//!
//! Write `k = s * t`, where `s` holds the factors 2 and 3 of `k`. For a root `a + 18p`,
//! `N0 = (N - a^k) / (18s)` equals `c * p + 9 * g(p)`, with `c = t * a^(k-1)` and a polynomial `g`
//! over the integers.

use alloc::vec::Vec;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};

use super::steps::Steps;
use crate::Natural;

/// Above this degree, a candidate whose first step must overshoot is ruled out without that step,
/// which would take memory and time of the order of `k²` and `k³`.
pub(super) const MAX_PLAIN_DEGREE: u32 = 64;

/// What the setup finds for a candidate.
///
/// ```
/// use radicand::libby::{Method, Start};
///
/// let starts: Vec<Start> = Method::new(&25.into(), 2).candidates().iter().map(|c| c.start()).collect();
/// assert_eq!(starts, [Start::IsRoot, Start::TooLarge]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// The reduced number is `a^k`. The loop cannot spell `p = 0`.
    IsRoot,
    /// Every root `a + 18p` that is left has a power above the number.
    TooLarge,
    /// `N0` is not an integer, so no root has this `a`.
    Fractional,
    /// The loop decides.
    Loop,
}

impl Start {
    /// The name in the command's JSON and in Python.
    ///
    /// ```
    /// assert_eq!(radicand::libby::Start::TooLarge.name(), "too_large");
    /// ```
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::IsRoot => "is_root",
            Self::TooLarge => "too_large",
            Self::Fractional => "fractional",
            Self::Loop => "loop",
        }
    }
}

/// One value of `a` in a root `a + 18p` of the reduced number.
///
/// ```
/// let method = radicand::libby::Method::new(&361.into(), 2);
/// assert_eq!(method.candidates()[0].root(), Some(19u8.into()));
/// ```
#[derive(Clone, Debug)]
pub struct Candidate {
    a: u8,
    k: u32,
    start: Start,
    /// `N0`, where the loop runs, and otherwise zero.
    first: UBig,
}

/// The divisor `18s`.
pub(super) fn divisor(k: u32) -> u64 {
    let mut t = k >> k.trailing_zeros();
    while t.is_multiple_of(3) {
        t /= 3;
    }
    18 * u64::from(k / t)
}

/// `base^k`, unless its size alone puts it above `n`.
fn power_near(base: u8, k: u32, n: &UBig) -> Option<UBig> {
    (u64::from(base.ilog2()) * u64::from(k) < n.bit_len() as u64)
        .then(|| UBig::from(base).pow(k as usize))
}

impl Candidate {
    pub(super) fn new(n: &UBig, a: u8, k: u32) -> Self {
        let fits = |base| power_near(base, k, n).filter(|power| power <= n);
        let (start, first) = match fits(a) {
            Some(power) if power == *n => (Start::IsRoot, UBig::ZERO),
            Some(power) if k <= MAX_PLAIN_DEGREE || fits(a + 18).is_some() => {
                match (n - power).div_rem(divisor(k)) {
                    (first, 0) => (Start::Loop, first),
                    _ => (Start::Fractional, UBig::ZERO),
                }
            }
            _ => (Start::TooLarge, UBig::ZERO),
        };
        Self { a, k, start, first }
    }

    /// The value of `a`.
    ///
    /// ```
    /// assert_eq!(radicand::libby::Method::new(&49.into(), 2).candidates()[0].a(), 7);
    /// ```
    #[must_use]
    pub fn a(&self) -> u8 {
        self.a
    }

    /// Whether the loop is needed, and if not, why.
    ///
    /// ```
    /// use radicand::libby::{Method, Start};
    ///
    /// assert_eq!(Method::new(&19.into(), 2).candidates()[0].start(), Start::Fractional);
    /// ```
    #[must_use]
    pub fn start(&self) -> Start {
        self.start
    }

    /// The rows of the loop, computed one at a time. There are none unless it starts with
    /// [`Start::Loop`].
    ///
    /// ```
    /// let method = radicand::libby::Method::new(&1_429_822_969.into(), 2);
    /// assert_eq!(method.candidates()[0].steps().count(), 4);
    /// ```
    #[must_use]
    pub fn steps(&self) -> Steps {
        if self.start != Start::Loop {
            return Steps::new(UBig::ZERO, UBig::ZERO, Vec::new());
        }
        // Term j of the binomial expansion of `(a + 18p)^k`, over the divisor.
        let (a, k) = (u64::from(self.a), u64::from(self.k));
        let slope = UBig::from(a).pow(self.k as usize - 1) * (18 * k / divisor(self.k));
        let mut term = slope.clone();
        let mut g = alloc::vec![UBig::ZERO; 2];
        for j in 2..=k {
            term = term * (18 * (k + 1 - j)) / (a * j);
            g.push(&term / 9u8);
        }
        Steps::new(self.first.clone(), slope, g)
    }

    /// The root `a + 18p` of the reduced number, if this candidate has one.
    ///
    /// ```
    /// let method = radicand::libby::Method::new(&1_429_822_969.into(), 2);
    /// assert_eq!(method.candidates()[0].root(), None);
    /// ```
    #[must_use]
    pub fn root(&self) -> Option<Natural> {
        match self.start {
            Start::IsRoot => Some(self.a.into()),
            _ => Some(self.root_at(&self.steps().solution()?)),
        }
    }

    pub(super) fn root_at(&self, p: &Natural) -> Natural {
        crate::number::foreign::to_natural(&(crate::number::foreign::to_ubig(p) * 18u8 + self.a))
    }
}
