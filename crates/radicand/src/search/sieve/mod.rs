//! What the wheel, the grid and the look for an obstruction share: a sieve by moduli up to 2^16.
//!
//! `simplify` turns a target into a `congruence`. `residues` makes its table for one modulus, `moduli` chooses the moduli
//! for one letter, and `patterns` has the tables as rows of bits, and finds the bits that all rows have.

pub(super) mod congruence;
pub(super) mod moduli;
pub(super) mod patterns;
pub(super) mod residues;
pub(super) mod simplify;
