//! Version 1: a number is, or is not, a `k`-th power.

mod check;
mod claim;
mod json;
mod modulus;

pub use claim::{Certificate, Evidence};
