//! The three questions on limbs, one folder each: `exact`, `floor` and `power`.
//!
//! Every function here takes `k >= 1` and allows leading zero limbs. Each hands a number of up to
//! two limbs to `word`.

mod exact;
mod floor;
mod power;

pub(crate) use exact::exact_root;
pub(crate) use exact::screen::Folded;
pub(crate) use floor::{real_root, root_rem, rounded_root};
pub(crate) use power::perfect_power;

#[cfg(test)]
mod lookalikes;
#[cfg(test)]
mod tests;
