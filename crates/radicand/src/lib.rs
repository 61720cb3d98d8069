//! Whether an integer has an exact k-th root, from one word to hundreds of millions of digits.
//!
//! ```
//! use radicand::{IntegerRoots, Natural};
//!
//! assert_eq!(1_429_822_969u64.exact_sqrt(), Some(37_813));
//! assert_eq!((-64i32).perfect_power(), Some((-4, 3)));
//!
//! let huge = Natural::from(3u8).pow(300_000);
//! assert_eq!(huge.exact_root(100_000), Some(27u8.into()));
//! ```
//!
//! Every yes and no is exact. Nothing here is constant-time: do not give it secrets.
#![cfg_attr(not(any(feature = "std", test)), no_std)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod arch;
pub mod batch;
pub mod constant;
mod integer_roots;
mod primitive;
mod signed;
#[cfg(test)]
mod testing;
mod word;

pub use integer_roots::IntegerRoots;

#[cfg(feature = "alloc")]
mod arith;
#[cfg(feature = "alloc")]
mod integer;
#[cfg(feature = "alloc")]
pub mod limbs;
#[cfg(feature = "alloc")]
mod natural;
#[cfg(feature = "alloc")]
mod roots;
#[cfg(feature = "alloc")]
mod text;
#[cfg(feature = "unstable-tuning")]
#[doc(hidden)]
pub mod tuning;

#[cfg(feature = "alloc")]
pub use {integer::Integer, natural::Natural, text::ParseError};

/// The kernel that this process uses: `"portable"`, `"avx2"` or `"avx512"`. Not constant-time.
///
/// It is the fastest that the CPU has, unless the environment variable `RADICAND_KERNEL` names a
/// slower one. Without `std`, the compiler's target features decide.
///
/// ```
/// assert!(["portable", "avx2", "avx512"].contains(&radicand::kernel_name()));
/// ```
#[must_use]
pub fn kernel_name() -> &'static str {
    arch::Kernel::active().name()
}
