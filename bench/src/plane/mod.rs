//! Work on random cells of question, size, degree and shape, and on random searches.

pub mod cells;
pub mod compare;
#[cfg(feature = "switches")]
pub mod paths;
mod problems;
pub mod race;
pub mod searches;
