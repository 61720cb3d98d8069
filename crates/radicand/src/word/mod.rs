//! Roots of numbers of one or two words. Nothing here allocates.
//!
//! Degree 2 is in `square`, on the CPU's square root. Higher degrees are in `root`, on the logarithm
//! and exponential of `float`. `power` finds the largest exponent, `batch` asks all of these in
//! vector lanes, and `two_adic` and `rough` start the roots of longer numbers.

pub(crate) mod batch;
pub(crate) mod float;
pub(crate) mod power;
pub(crate) mod primes;
pub(crate) mod root;
#[cfg(feature = "alloc")]
pub(crate) mod rough;
pub(crate) mod square;
#[cfg(feature = "alloc")]
pub(crate) mod two_adic;
