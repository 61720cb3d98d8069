//! What a stranger's certificate may cost. `docs/certificates.md` states these limits, and none may ever be lowered.

use core::cell::Cell;

use crate::certificate::error::Error;

pub(super) const MAX_BYTES: usize = 1 << 22;
pub(super) const MAX_FORMULA_BYTES: usize = 1 << 16;
pub(super) const MAX_DEPTH: usize = 64;
pub(super) const MAX_LETTERS: usize = 32;
/// Of an end of a range, and of a value in a hit.
pub(super) const MAX_DIGITS: usize = 100_000;
pub(super) const MAX_HITS: usize = 1 << 16;
pub(super) const MAX_VALUE_BITS: usize = 1 << 20;
/// The nodes of a tree and the limbs of its numbers, once its binomial coefficients are written out.
pub(super) const MAX_TREE_SIZE: u64 = 1 << 17;
/// The classes of a step before its tests.
pub(super) const MAX_SPLIT: u64 = 1 << 23;
/// The classes that a step leaves, and the hits, count three words for each letter, and the limbs of its value.
pub(super) const MAX_CLASS_WORDS: u64 = 1 << 22;
pub(super) const MAX_HIT_WORDS: u64 = 1 << 22;
/// A modulus is a prime below the first, or any number up to the second.
pub(super) const PRIME_LIMIT: u64 = 1 << 32;
pub(super) const MAX_COMPOSITE: u64 = 1 << 20;
/// Two residues of a period can be added in a word.
pub(super) const PERIOD_LIMIT: u64 = 1 << 63;

/// A unit of work is about one product of words with its remainder.
const MAX_WORK: u64 = 1 << 31;

/// The work that is left.
pub(super) struct Budget(Cell<u64>);

impl Budget {
    pub(super) fn new() -> Self {
        Self(Cell::new(MAX_WORK))
    }

    /// Refuses work that is sure to come, before any of it is done.
    pub(super) fn foresee(&self, work: u64) -> Result<(), Error> {
        let refusal = || Error::over_limit("the check is over the limit of 2^31 units of work");
        (work <= self.0.get()).then_some(()).ok_or_else(refusal)
    }

    #[inline]
    pub(super) fn spend(&self, work: u64) -> Result<(), Error> {
        self.foresee(work).map(|()| self.0.set(self.0.get() - work))
    }
}

pub(super) fn within(is_inside: bool, what: &str, limit: impl ToString) -> Result<(), Error> {
    let refusal = || Error::over_limit(format!("{what} over the limit of {}", limit.to_string()));
    is_inside.then_some(()).ok_or_else(refusal)
}

pub(super) fn limbs(bits: usize) -> u64 {
    bits as u64 / 64 + 1
}
