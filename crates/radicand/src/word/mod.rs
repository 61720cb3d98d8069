//! Roots of numbers of one or two words. Nothing here allocates.
//!
//! Degree 2 is in `square`, on the CPU's square root. Higher degrees are in `root`, on the tables of `rough`
//! for one word and on the logarithm and exponential of `float` for two. `power` finds the largest
//! exponent, `batch` asks all of these in vector lanes, and `two_adic` gives the first limb of a longer root.

pub(crate) mod batch;
pub(crate) mod float;
pub(crate) mod power;
pub(crate) mod primes;
pub(crate) mod residue_table;
pub(crate) mod root;
pub(crate) mod rough;
pub(crate) mod square;
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) mod two_adic;
