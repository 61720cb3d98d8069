//! Products of twin primes, and powers of a prime.
//!
//! Primality is proven below 2^64. Above, it is probable: the number passes the Baillie-PSW test,
//! which no known composite does. A no is always exact.
//!
//! ```
//! let twins = radicand::primes::twins(&143u32.into()).unwrap();
//! assert_eq!((twins.smaller, twins.larger), (11u8.into(), 13u8.into()));
//! ```

mod baillie_psw;
mod montgomery;
mod questions;

pub(crate) use questions::is_prime;
pub use questions::{
    PrimePower, TwinType, Twins, prime_power, prime_power_watched, twins, twins_or_composite,
    twins_watched,
};
