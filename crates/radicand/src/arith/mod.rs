//! Arithmetic on slices of digits, least significant first. A limb is a digit in radix 2^64.
//!
//! | Job | File |
//! |---|---|
//! | The two radices; one pass over the digits | `radix`, `linear` |
//! | The leading limbs, as a float; short products of a few limbs | `leading`, `fixed` |
//! | Every way to multiply; powers, and those of one word | `product`, `power`, `word_power` |
//! | Steps from the top bits down; quotients; decimal text | `newton`, `divide`, `decimal` |
//! | Residues modulo 2^60 - 1, and modulo small primes | `fold`, `residues`, `trial` |

pub(crate) mod decimal;
pub(crate) mod divide;
pub(crate) mod fixed;
pub(crate) mod fold;
pub(crate) mod leading;
pub(crate) mod linear;
pub(crate) mod newton;
pub(crate) mod power;
pub(crate) mod product;
pub(crate) mod quotient;
pub(crate) mod radix;
pub(crate) mod residues;
pub(crate) mod trial;
pub(crate) mod unrolled;
pub(crate) mod word_power;

#[cfg(test)]
pub(crate) mod tests;
