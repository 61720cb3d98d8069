//! What exact arithmetic says at a point.

use alloc::vec::Vec;
use core::fmt;

use crate::Integer;
use crate::formula::Error;

/// What makes a point a hit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The formula's value is `root^k`. The root is not negative for an even `k`.
    Power {
        /// The root.
        root: Integer,
        /// With [`Degree::Any`](super::Degree::Any), it is the largest exponent.
        k: u32,
    },
    /// The equation holds where its unknown has this value.
    Unknown(Integer),
    /// The equation holds for every value of its unknown at which it is defined and the conditions hold.
    Every,
    /// The equation holds, and has no unknown.
    Holds,
}

/// A hit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each of [`Solutions::letters`](super::Solutions::letters).
    pub values: Vec<Integer>,
    /// The root, or the value of the unknown.
    pub answer: Answer,
}

/// A point that no residue rules out, and at which a value is too large to compute, or the values of the unknown cannot be
/// listed. It may be a hit or not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Undecided {
    /// The value of each of [`Solutions::letters`](super::Solutions::letters).
    pub values: Vec<Integer>,
    /// The limit that the value is over.
    pub max_bits: u64,
    pub(super) cause: Open,
}

impl Undecided {
    /// Whether a higher limit on size might decide it.
    #[must_use]
    pub fn is_too_large(&self) -> bool {
        self.cause == Open::TooLarge
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.cause == Open::Endless {
            return f.write_str(
                "the unknown may have endlessly many values here, though not all; give it a range",
            );
        }
        write!(
            f,
            "no residue rules it out, and a value is over the limit of {} bits",
            self.max_bits
        )
    }
}

impl core::error::Error for Undecided {}

pub(super) type Finding = Result<Solution, Undecided>;

pub(super) fn point_of(finding: &Finding) -> &[Integer] {
    let (Ok(Solution { values, .. }) | Err(Undecided { values, .. })) = finding;
    values
}

/// About the memory that a finding takes.
pub(super) fn bytes_of(finding: &Finding) -> u64 {
    let root = match finding {
        Ok(Solution {
            answer: Answer::Power { root: value, .. } | Answer::Unknown(value), ..
        }) => Some(value),
        _ => None,
    };
    let each = point_of(finding).iter().chain(root);
    each.map(|value| size_of::<Integer>() as u64 + value.magnitude().bit_len() / 8).sum::<u64>()
        + size_of::<Finding>() as u64
}

/// Why a point is left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Open {
    TooLarge,
    /// The unknown has endlessly many values there, or may have, but not all.
    Endless,
}

/// `None` where a formula is undefined.
pub(super) fn defined<T>(value: Result<T, Error>) -> Result<Option<T>, Open> {
    match value {
        Err(error) if error.is_too_large() => Err(Open::TooLarge),
        value => Ok(value.ok()),
    }
}
