//! The exact root: reduce, `screen`, lift from the low end, prove. `route` picks the lift.
//!
//! | Size | Degree | Lift |
//! |---|---|---|
//! | Up to 512 bits | 2, 3, 5, 7 | `unrolled` |
//! | A root of one limb | From 3 | None: the estimate of `floor`, then its power |
//! | A root of tens of limbs | 2 | `square_lift`, whose remainder is the proof |
//! | Up to hundreds, without IFMA | 2 | None: the estimate of `floor`, then its square |
//! | A root of tens of limbs | Odd | `column_lift` |
//! | Longer | 2 or odd | `newton_lift` |
//!
//! Any other even degree is its odd part, then square roots.

mod column_lift;
mod newton_lift;
mod route;
pub(super) mod screen;
mod square_lift;
mod unrolled;

pub(crate) use route::exact_root;
pub(super) use route::unscreened;
