//! The questions on limbs: reduce, screen, lift from the low end, prove.
//!
//! Every function here takes `k >= 1` and allows leading zero limbs.

mod estimate;
mod exact;
mod floor;
mod lift;
mod perfect_power;
mod screen;
mod short_floor_sqrt;
mod short_sqrt;

pub(crate) use exact::exact_root;
pub(crate) use floor::{floor_root, root_rem};
pub(crate) use perfect_power::perfect_power;

#[cfg(test)]
mod tests;
