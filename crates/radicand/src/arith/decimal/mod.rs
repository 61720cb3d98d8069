//! Decimal reading and printing.
//!
//! `blocks` converts up to about a hundred limbs in quadratic time. `halves` splits longer numbers down
//! to that by powers of ten.

mod blocks;
mod halves;

pub(crate) use halves::{limbs_for, read, with_digits};
