//! Arithmetic modulo a prime p below 2^50, on signed residues that are not kept small.
//!
//! Sizes are in units of p. These are the two contracts, and `bounds.rs` checks that the transform
//! never asks for more:
//!
//! | | Floats | Integers |
//! |---|---|---|
//! | Every value is below | 8 | 8 |
//! | `reduce` and `load_limbs` give at most | 1/2 + 2^-16 | 0.52 |
//! | `mul` needs `a * b` at most | 2.001 | 4 |
//! | `mul` gives at most | 1/2 + `a * b` / 4.002 | 0.52 |
//!
//! In floats: `high = a * b` is rounded, and `low = a * b - high` is exact by a fused multiply-add.
//! The quotient is the integer nearest to `high / p` after two roundings of relative size 2^-53,
//! so it is within `1/2 + |a * b / p| * 2^-52` of `a * b / p`, which is below 2^51. Both
//! `high - quotient * p` and its sum with `low` are integers below 2^53, so neither is rounded.

use super::primes::Prime;
use crate::arch::portable::Portable;
use crate::arch::simd::{Fused, MAX_LANES, Vector};

/// An instruction set, as the transform sees it.
pub(super) trait Backend: Copy + Send + Sync {
    const LANES: usize;
    /// Whether its tables may be kept under its number of lanes.
    const SHARES_TABLES: bool = true;
    type Field: Field;
    fn field(self, prime: &Prime) -> Self::Field;
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;
}

pub(super) trait Field: Copy {
    const LANES: usize;
    type Value: Copy;

    /// A residue of least magnitude, in every lane.
    fn constant(self, value: i64) -> Self::Value;
    /// One stored lane, in every lane.
    fn splat(self, stored: u64) -> Self::Value;
    fn load(self, stored: &[u64]) -> Self::Value;
    fn store(self, stored: &mut [u64], value: Self::Value);
    /// The first limbs, or zeros past the end, as reduced residues.
    fn load_limbs(self, limbs: &[u64]) -> Self::Value;
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn reduce(self, a: Self::Value) -> Self::Value;
    /// Stores the residues as integers in `0..p`.
    fn store_canonical(self, integers: &mut [u64], a: Self::Value);
    /// Loads integers below 2^50.
    fn load_canonical(self, integers: &[u64]) -> Self::Value;
    fn transpose(self, rows: &mut [Self::Value; MAX_LANES]);
}

#[derive(Clone, Copy)]
pub(super) struct Floats<S: Fused> {
    simd: S,
    prime: S::Vector,
    reciprocal: S::Vector,
}

impl<S: Fused + Send + Sync> Backend for S {
    const LANES: usize = S::LANES;
    type Field = Floats<S>;

    #[inline(always)]
    fn field(self, prime: &Prime) -> Floats<S> {
        Floats {
            simd: self,
            prime: self.splat(prime.value as f64),
            reciprocal: self.splat(prime.reciprocal),
        }
    }

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        crate::arch::simd::Simd::enter(self, work)
    }
}

impl<S: Fused> Field for Floats<S> {
    const LANES: usize = S::LANES;
    type Value = S::Vector;

    #[inline(always)]
    fn constant(self, value: i64) -> S::Vector {
        self.simd.splat(value as f64)
    }

    #[inline(always)]
    fn splat(self, stored: u64) -> S::Vector {
        self.simd.splat_bits(stored)
    }

    #[inline(always)]
    fn load(self, stored: &[u64]) -> S::Vector {
        self.simd.load(stored)
    }

    #[inline(always)]
    fn store(self, stored: &mut [u64], value: S::Vector) {
        value.store(stored);
    }

    #[inline(always)]
    fn load_limbs(self, limbs: &[u64]) -> S::Vector {
        let words = match limbs.len() {
            0 => return self.simd.splat(0.0),
            len if len < S::LANES => self.simd.load_padded(limbs),
            _ => self.simd.load(limbs),
        };
        let (high, low) = self.simd.float_halves(words);
        self.reduce(high) + low
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let high = a * b;
        self.reduce(high) + self.simd.mul_sub(a, b, high)
    }

    #[inline(always)]
    fn reduce(self, a: S::Vector) -> S::Vector {
        self.simd.reduce(a, self.prime, self.reciprocal)
    }

    #[inline(always)]
    fn store_canonical(self, integers: &mut [u64], a: S::Vector) {
        let reduced = self.simd.round_to_int(self.reduce(a));
        let raised = reduced.int_add(self.simd.round_to_int(self.prime));
        reduced.select(raised, reduced).store(integers);
    }

    #[inline(always)]
    fn load_canonical(self, integers: &[u64]) -> S::Vector {
        self.simd.small_to_float(self.simd.load(integers))
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [S::Vector; MAX_LANES]) {
        self.simd.transpose(rows);
    }
}

/// One lane of integers, with Barrett's reduction.
#[derive(Clone, Copy)]
pub(super) struct Integers {
    prime: i64,
    /// `2^112 / prime`, rounded down.
    reciprocal: i64,
}

impl Backend for Portable {
    const LANES: usize = 1;
    type Field = Integers;

    #[inline(always)]
    fn field(self, prime: &Prime) -> Integers {
        Integers { prime: prime.value, reciprocal: prime.scaled_reciprocal }
    }

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl Integers {
    /// Reduces a value below 2^102. Cutting it and the product costs the quotient less than 2^-7.
    #[inline(always)]
    fn reduce_wide(self, value: i128) -> i64 {
        let scaled = (i128::from((value >> 40) as i64) * i128::from(self.reciprocal)) >> 64;
        let quotient = (scaled as i64 + 128) >> 8;
        (value as i64).wrapping_sub(quotient.wrapping_mul(self.prime))
    }
}

impl Field for Integers {
    const LANES: usize = 1;
    type Value = i64;

    #[inline(always)]
    fn constant(self, value: i64) -> i64 {
        value
    }

    #[inline(always)]
    fn splat(self, stored: u64) -> i64 {
        stored as i64
    }

    #[inline(always)]
    fn load(self, stored: &[u64]) -> i64 {
        stored[0] as i64
    }

    #[inline(always)]
    fn store(self, stored: &mut [u64], value: i64) {
        stored[0] = value as u64;
    }

    #[inline(always)]
    fn load_limbs(self, limbs: &[u64]) -> i64 {
        limbs.first().map_or(0, |&limb| self.reduce_wide(limb.into()))
    }

    #[inline(always)]
    fn add(self, a: i64, b: i64) -> i64 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: i64, b: i64) -> i64 {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: i64, b: i64) -> i64 {
        self.reduce_wide(i128::from(a) * i128::from(b))
    }

    /// The primes are within 2^-9 of 2^50, so a shift finds the quotient.
    #[inline(always)]
    fn reduce(self, a: i64) -> i64 {
        a - ((a + (1 << 49)) >> 50) * self.prime
    }

    #[inline(always)]
    fn store_canonical(self, integers: &mut [u64], a: i64) {
        let reduced = self.reduce(a);
        self.store(integers, reduced + (reduced >> 63 & self.prime));
    }

    #[inline(always)]
    fn load_canonical(self, integers: &[u64]) -> i64 {
        self.load(integers)
    }

    #[inline(always)]
    fn transpose(self, _: &mut [i64; MAX_LANES]) {}
}
