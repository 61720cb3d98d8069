//! Roots of numbers of one or two words. Nothing here allocates.
//!
//! | Job | File |
//! |---|---|
//! | Degree 2, on the CPU's square root | `square` |
//! | Higher degrees, on `tables` or on the logarithm and exponential of `float` | `root` |
//! | The largest exponent, behind screens of `residue_table` | `power` |
//! | All of these in vector lanes, on `float_lanes` | `batch` |
//! | The first limb of a longer root | `two_adic` |
//! | Residues, for the search | `modular` |
#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

pub(crate) mod batch;
pub(crate) mod error_bounds;
pub(crate) mod float;
pub(crate) mod float_lanes;
pub(crate) mod modular;
pub(crate) mod power;
pub(crate) mod primes;
pub(crate) mod residue_table;
pub(crate) mod root;
pub(crate) mod rounding;
pub(crate) mod square;
pub(crate) mod tables;
pub(crate) mod two_adic;
