//! Ruling out points by residues modulo large primes, for any formula. No value is ever formed.
//!
//! `blocks` tests a block of points against one prime after another, in vector lanes, and those that pass go on to the next.
//! That is about two tests for each point. `columns` has the parts that are exact, `ranges` carries factorials from point
//! to point, and `parts` puts them together in the arithmetic of `field`.
//!
//! # Why a point that is dropped is no hit
//!
//! Each prime p is 1 modulo k. Let `parts` give `a` and `b` for the value v. If v is `y^k` for a rational y, and `b` is
//! not 0, then p does not divide the denominator of y, and `a b^(k - 1) = (b y)^k`. So that number is 0, or by Euler's
//! criterion its power of exponent `(p - 1) / k` is 1. Where `b` is 0, it is 0. A point is dropped only if neither holds,
//! whatever the sign of v, or if an exact part shows the formula to be undefined. Where v is a power of a base, k is 2, and that base
//! is a square modulo each prime, so v is one too. Where v must be 0, any odd prime will
//! do, and a point is dropped only if neither `a` nor `b` is 0.

mod blocks;
mod columns;
mod field;
mod parts;
mod ranges;

pub(super) use blocks::{BLOCK, MAX_FACTORS, Screen, witness};
pub(super) use field::has_period;

#[cfg(test)]
mod tests;
