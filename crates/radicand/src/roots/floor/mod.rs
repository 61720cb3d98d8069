//! The floor root and the remainder, from the top down. `route` picks the method.
//!
//! | Root | Degree | Method |
//! |---|---|---|
//! | Up to hundreds of limbs | 2 | `square_sweep`, a limb at a time |
//! | Up to 96 bits | From 3 | 128-bit floats |
//! | Up to hundreds of limbs | 3 | `cube_sweep`, a limb at a time |
//! | Any other | Any | `estimate`, by Newton's method |

pub(super) mod cube_sweep;
mod estimate;
mod route;
mod square_sweep;

pub(crate) use route::{root_rem, rounded_root};
