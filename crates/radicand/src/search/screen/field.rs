//! Arithmetic modulo one prime below 2^48, on *lanes*.
//!
//! Lanes are the bits of doubles. Each is an integer that is no larger in size than the prime, and so stands for its
//! residue with either sign. [`Simd::product_residue`] and [`Simd::reduce`] keep that bound.

use alloc::vec::Vec;

use crate::Integer;
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::formula::functions::{Ring, Shifts};
use crate::word::modular::Field;

/// Their number is a multiple of [`MAX_LANES`].
pub(super) type Lanes = Vec<u64>;

/// The lanes of these integers, and zeros after them.
pub(super) fn lanes_of(values: impl ExactSizeIterator<Item = u64>) -> Lanes {
    let mut lanes = Vec::with_capacity(values.len().next_multiple_of(MAX_LANES));
    lanes.extend(values);
    lanes.resize(lanes.len().next_multiple_of(MAX_LANES), 0);
    lanes
}

#[inline(always)]
pub(super) fn lane(residue: u64) -> u64 {
    (residue as i64 as f64).to_bits()
}

impl Ring for Field {
    type Element = u64;

    /// Each term is below 2^52, so a word holds the two hundred that a recurrence can give.
    #[inline]
    fn add_product(&self, sum: &u64, a: &u64, b: &u64) -> u64 {
        sum + if self.is_small() { a * b } else { self.times(*a, *b) }
    }

    #[inline]
    fn settled(&self, sum: u64) -> u64 {
        self.of_short(sum as i64)
    }
}

/// Whether `x^period` is 1 modulo the prime and the characteristic polynomial of these weights.
pub(in crate::search) fn has_period(field: Field, weights: &[Integer], period: u64) -> bool {
    let weights: Vec<u64> = weights.iter().map(|weight| weight.residue(field.modulus)).collect();
    let shifts = Shifts { ring: &field, weights: &weights };
    shifts.power(&period.into()) == shifts.reduced([1].into())
}

/// A field with the kernel that works on its lanes.
#[derive(Clone, Copy)]
pub(super) struct Vectors {
    pub(super) kernel: Kernel,
    pub(super) field: Field,
}

impl Vectors {
    /// The modulus and its reciprocal, in every lane.
    #[inline(always)]
    fn constants<S: Simd>(self, simd: S) -> [S::Vector; 2] {
        [simd.splat_bits(lane(self.field.modulus)), simd.splat(self.field.reciprocal)]
    }

    /// With a small prime, the product of two lanes is itself a double.
    #[inline(always)]
    fn product<S: Simd>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        [modulus, reciprocal]: [S::Vector; 2],
    ) -> S::Vector {
        match self.field.is_small() {
            true => simd.reduce(a * b, modulus, reciprocal),
            false => simd.product_residue(a, b, modulus, reciprocal),
        }
    }

    pub(super) fn add(self, sums: &mut [u64], terms: &[u64]) {
        dispatch!(self.kernel, |simd| {
            let [modulus, reciprocal] = self.constants(simd);
            for (sum, term) in pairs(simd, sums, terms) {
                simd.reduce(simd.load(sum) + simd.load(term), modulus, reciprocal).store(sum);
            }
        });
    }

    pub(super) fn multiply(self, products: &mut [u64], factors: &[u64]) {
        dispatch!(self.kernel, |simd| self.multiply_on(simd, products, factors));
    }

    #[inline(always)]
    fn multiply_on<S: Simd>(self, simd: S, products: &mut [u64], factors: &[u64]) {
        let [modulus, reciprocal] = self.constants(simd);
        for (a, b) in pairs(simd, products, factors) {
            self.product(simd, simd.load(a), simd.load(b), [modulus, reciprocal]).store(a);
        }
    }

    /// For an exponent from 1. Each pass goes over all lanes, so that no product waits for the one before.
    pub(super) fn pow(self, bases: &[u64], exponent: u64) -> Lanes {
        let mut powers = bases.to_vec();
        dispatch!(self.kernel, |simd| {
            let [modulus, reciprocal] = self.constants(simd);
            for bit in (0..exponent.ilog2()).rev() {
                for (power, _) in pairs(simd, &mut powers, bases) {
                    self.product(simd, simd.load(power), simd.load(power), [modulus, reciprocal])
                        .store(power);
                }
                if exponent >> bit & 1 == 1 {
                    self.multiply_on(simd, &mut powers, bases);
                }
            }
        });
        powers
    }

    /// Each lane has an exponent of its own, as an integer below the modulus.
    pub(super) fn pow_each(self, bases: &[u64], exponents: &[u64]) -> Lanes {
        let mut powers = alloc::vec![lane(1); bases.len()];
        let bits = u64::BITS - exponents.iter().fold(0, |all, it| all | it).leading_zeros();
        dispatch!(self.kernel, |simd| {
            let [modulus, reciprocal] = self.constants(simd);
            for bit in (0..bits).rev() {
                for (at, (power, base)) in pairs(simd, &mut powers, bases).enumerate() {
                    let is_set = simd.load(&exponents[at * base.len()..]).shift_left(63 - bit);
                    let factor = is_set.select(simd.load(base), simd.splat(1.0));
                    let square = self.product(
                        simd,
                        simd.load(power),
                        simd.load(power),
                        [modulus, reciprocal],
                    );
                    self.product(simd, square, factor, [modulus, reciprocal]).store(power);
                }
            }
        });
        powers
    }
}

/// The words of each vector of both.
#[inline(always)]
fn pairs<'a, S: Simd>(
    _: S,
    a: &'a mut [u64],
    b: &'a [u64],
) -> impl Iterator<Item = (&'a mut [u64], &'a [u64])> {
    a.chunks_exact_mut(S::LANES).zip(b.chunks_exact(S::LANES))
}
