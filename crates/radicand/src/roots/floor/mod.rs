//! The floor root and the remainder, from the top down.
//!
//! `route` asks for an estimate with a proven bound. Nearly always that settles the floor. Where it
//! leaves an integer within reach, or the remainder is wanted, `shortfall` forms the power.
//!
//! | Root | Degree | Estimate |
//! |---|---|---|
//! | Up to two limbs | 2 | None: `word::square` has the remainder at once |
//! | Up to hundreds of limbs | 2 | `square_columns`, a digit at a time |
//! | Up to about 35 bits | From 3 | `one_double` |
//! | From a few limbs to a few dozen | 3 to 6, and 8 | `chain_columns`, a digit at a time |
//! | Otherwise up to about 15 limbs | From 3 | `by_floats`, by Newton's method on floats of fixed size |
//! | Longer | Any | `by_newton`, which goes on from there |

mod by_floats;
mod by_newton;
mod chain_columns;
mod column_sums;
mod fraction;
mod one_double;
mod route;
mod shortfall;
mod signed_digits;
mod square_columns;

pub(super) use one_double::{exact_root as one_double_root, settles as one_double_settles};
pub(super) use route::{exact_sqrt_from_top, exact_word_root};
pub(crate) use route::{root_rem, rounded_root};

#[cfg(test)]
mod tests;
