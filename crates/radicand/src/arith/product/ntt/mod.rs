//! Cyclic convolution of limbs by a number-theoretic transform modulo three or four primes.
//!
//! It is exact for two reasons. No modular operation is ever rounded (`field.rs`), and each
//! column of the convolution is below the product of the primes (`primes.rs`).

#[cfg(test)]
mod bounds;
mod butterflies;
mod columns;
mod convolve;
#[cfg_attr(not(x86_kernels), allow(dead_code))]
mod field;
mod parallel;
mod primes;
mod recompose;
mod twiddles;

pub(crate) use convolve::{Convolution, KeptSpectrum, Second, convolve, length_for};
#[cfg(test)]
pub(crate) use primes::THREE_PRIME_LIMBS;
