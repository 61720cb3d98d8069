//! The trait `IntegerRoots`, and its way down to the engine.
//!
//! `signs` turns each question into one about an absolute value. `primitives` sends those of up to
//! 128 bits to `word`, and `any_size` sends slices of limbs to `roots`.

#[cfg(feature = "alloc")]
mod any_size;
mod primitives;
pub(crate) mod questions;
pub(crate) mod signs;

pub use questions::IntegerRoots;
