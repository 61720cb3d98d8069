//! Arithmetic on slices of digits, least significant first. A limb is a digit in radix 2^64.

pub(crate) mod decimal;
pub(crate) mod divide;
pub(crate) mod fold;
mod karatsuba;
pub(crate) mod leading;
pub(crate) mod linear;
pub(crate) mod newton;
pub(crate) mod ntt;
pub(crate) mod power;
mod product;
pub(crate) mod radix;
pub(crate) mod residues;
mod schoolbook;

#[cfg(test)]
mod tests;
