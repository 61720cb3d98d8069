//! The largest exponent: finds some degree with a root, and starts afresh on that root. Only a search
//! that has ruled out every prime degree ends the loop, so the order of the finds does not matter.
//!
//! A prime factor of known `multiplicity` leaves only the divisors of that. Otherwise the size of
//! the root decides how `search` rules a degree out:
//!
//! | Root | Test |
//! |---|---|
//! | over 64 bits, small degree | a power residue, eight degrees to a pass |
//! | over 64 bits, large degree | a short lift, and its top bits |
//! | up to 64 bits | one exponential of the 2-adic logarithm, and its size |
//! | up to 36 bits | one exponential of the real logarithm, in vector lanes |
//! | below 128 | the real logarithm over that of each odd base, in vector lanes |

mod degrees;
mod multiplicity;
mod search;

pub(crate) use search::perfect_power;
