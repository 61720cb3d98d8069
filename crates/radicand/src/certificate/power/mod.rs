//! Version 2: a base, its exponent, and for each prime degree a modulus that shows the base to be
//! no such power.
//!
//! `claim` asks the engine for the base. `json` and `check` use none of the engine's
//! arithmetic, not even to read decimal digits.

mod check;
mod claim;
mod json;

pub use claim::PowerCertificate;
