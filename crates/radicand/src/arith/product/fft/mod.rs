//! Products modulo `B^L + 1` by a complex transform in doubles, on every kernel.
//!
//! `coefficients` splits each factor into `2N` signed digits, and packs two in each complex number.
//! `transform` multiplies those polynomials modulo `x^N - i`, with `butterflies` down to leaves of
//! 4 to 7 coefficients, which `leaves` multiplies directly. `carries` rounds the result and adds it
//! up. It is exact because `plan` picks the digits' size by a bound that holds for every input.

mod butterflies;
mod carries;
mod coefficients;
mod complex;
mod leaves;
mod plan;
mod transform;
mod twiddles;

pub(crate) use plan::Plan;
pub(crate) use transform::{Convolution, Spectrum};

#[cfg(test)]
mod tests;
