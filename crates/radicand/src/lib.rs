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
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | `no_std`, no allocator: the primitive integers, [`batch`] and [`constant`] |
//! | `alloc` | [`Natural`], [`Integer`], [`Fraction`], [`digits`], [`powers`], [`limbs`], [`libby`], [`formula`], [`search`] and [`close`] |
//! | `std` (default) | [`memory`], the choice of kernel at run time, and reused scratch space |
//! | `certificate` (default) | [`certificate`] |
//! | `primes` (default) | [`primes`] |
//! | `rayon` | One huge root uses the threads of the current rayon pool |
//! | `num-bigint-0_4`, `num-bigint-0_5` | [`IntegerRoots`] for `BigUint` and `BigInt` |
//! | `dashu-0_6` | The same for `UBig` and `IBig` |
//! | `malachite-0_14` | The same for its `Natural` and `Integer`. malachite is under the LGPL |
//! | `rug-1` | The same for its `Integer`. rug and GMP are under the LGPL |
//! | `crypto-bigint-0_7` | The same for `Uint`, `Int` and `BoxedUint` |
//! | `ruint-1` | The same for its `Uint` |
//!
//! Where a type has a method of the same name, as rug has `root_rem`, write
//! `IntegerRoots::root_rem(&n, k)`.
#![cfg_attr(not(any(feature = "std", test)), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod adapters;
mod arch;
#[cfg(feature = "alloc")]
mod arith;
pub mod batch;
#[cfg(feature = "certificate")]
pub mod certificate;
#[cfg(feature = "alloc")]
pub mod close;
pub mod constant;
#[cfg(feature = "alloc")]
pub mod digits;
#[cfg(feature = "alloc")]
pub mod formula;
#[cfg(feature = "alloc")]
mod fraction;
#[cfg(feature = "unstable-host")]
#[doc(hidden)]
pub mod host;
mod integer_roots;
#[cfg(feature = "alloc")]
pub mod libby;
#[cfg(feature = "alloc")]
pub mod limbs;
#[cfg(feature = "std")]
pub mod memory;
#[cfg(feature = "alloc")]
mod number;
#[cfg(feature = "alloc")]
pub mod powers;
#[cfg(feature = "primes")]
pub mod primes;
#[cfg(feature = "alloc")]
mod roots;
#[cfg(feature = "alloc")]
mod runtime;
#[cfg(feature = "alloc")]
pub mod search;
mod settings;
#[cfg(test)]
mod testing;
#[cfg(feature = "unstable-tuning")]
#[doc(hidden)]
pub mod tuning;
mod word;

#[cfg(feature = "alloc")]
pub use digits::root_digits;
#[cfg(feature = "alloc")]
pub use fraction::Fraction;
pub use integer_roots::IntegerRoots;
#[cfg(feature = "alloc")]
pub use number::{Integer, Natural, OutOfRange, ParseError};
#[cfg(all(feature = "unstable-signals", unix))]
#[doc(hidden)]
pub use runtime::signals::is_ignored as is_signal_ignored;

/// The kernel that this process uses: `"portable"`, `"neon"`, `"avx2"` or `"avx512"`.
///
/// It is the fastest that the CPU has, unless the environment variable `RADICAND_KERNEL` names a
/// slower one. Without `std`, the compiler's target features decide.
///
/// ```
/// assert!(["portable", "neon", "avx2", "avx512"].contains(&radicand::kernel_name()));
/// ```
#[must_use]
pub fn kernel_name() -> &'static str {
    arch::Kernel::active().name()
}
