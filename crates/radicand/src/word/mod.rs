//! Roots of numbers of one or two words. Nothing here allocates.

pub(crate) mod batch;
pub(crate) mod float;
pub(crate) mod power;
pub(crate) mod primes;
pub(crate) mod root;
pub(crate) mod square;
#[cfg(feature = "alloc")]
pub(crate) mod two_adic;
