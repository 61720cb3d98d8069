//! The questions on limbs: reduce, screen, lift from the low end, prove.
//!
//! Every function here takes `k >= 1` and allows leading zero limbs.

mod estimate;
mod exact;
mod fixed;
mod floor;
mod lift;
mod perfect_power;
mod screen;
mod short_floor_cbrt;
mod short_floor_sqrt;
mod short_lift;
mod short_sqrt;

pub(crate) use exact::exact_root;
pub(crate) use floor::{root_rem, rounded_root};
pub(crate) use perfect_power::perfect_power;

#[cfg(test)]
mod lookalikes;
#[cfg(test)]
mod tests;
