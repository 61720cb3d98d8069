//! An equation modulo one small number, and the residues of x that it allows.
//!
//! At a hit, `g(x) = D y^k` in integers, where `D` is the denominator and `y` the root. That holds modulo every
//! number too. So an x whose `g(x)` is congruent to no `D y^k` is no hit.

use alloc::vec::Vec;

use super::equation::Equation;
use crate::arith::divide::remainder;
use crate::runtime::heap;
use crate::word::primes::word_gcd;
use crate::{Integer, Natural};

pub(in crate::search) use crate::word::modular::{Divisor, MAX_MODULUS};

impl Divisor {
    pub(in crate::search) fn residue_of(self, n: &Integer) -> u32 {
 n.residue(self.value.into()) as u32
 }

    /// Whether each residue is `D y^k` for some y. One entry more is there, which means nothing.
    pub(in crate::search) fn targets(self, k: u32, denominator: u32) -> Vec<bool> {
        let mut is_target = heap::with_capacity(self.value as usize + 1);
        is_target.resize(self.value as usize + 1, false);
        // Every residue is that of some `y` or `-y` with `y` up to half the modulus.
        for root in 0..=self.value / 2 {
            let target = self.times(self.pow(root, k), denominator);
            is_target[target as usize] = true;
            is_target[(self.value - target) as usize] |= k % 2 == 1;
        }
        is_target
    }

}

/// The numbers of an equation modulo a multiple of several moduli, which is below 2^48. So one pass over a long
/// coefficient serves them all.
pub(in crate::search) struct Reduced {
    k: u32,
    /// Each coefficient, and the power of x to multiply by after adding it.
    steps: Vec<(u64, u32)>,
    denominator: u64,
    /// The x from which residues are counted.
    origin: u64,
}

impl Reduced {
    pub(in crate::search) fn new(equation: &Equation, origin: &Integer, multiple: u64) -> Self {
        let of_natural = |n: &Natural| remainder(n.as_limbs(), multiple);
        let of_integer = |n: &Integer| match of_natural(n.magnitude()) {
            rest if n.is_negative() => multiple - rest,
            rest => rest,
        };
        let polynomial = &equation.polynomial;
        let mut steps = heap::with_capacity(polynomial.terms.len());
        steps.extend(polynomial.horner_steps().map(|(term, gap)| (of_integer(term), gap)));
        let denominator = of_natural(&equation.denominator);
        Self { k: equation.k, steps, denominator, origin: of_integer(origin) }
    }

    /// From the residues of all coefficients, with the constant term first. Only its values are asked for.
    pub(in crate::search) fn of_row(k: u32, coefficients: &[u64], origin: u32) -> Self {
        let steps =
            coefficients.iter().enumerate().rev().map(|(power, &it)| (it, u32::from(power > 0)));
        Self { k, steps: steps.collect(), denominator: 1, origin: origin.into() }
    }

    /// Writes `g(origin + first + i)` at each place `i`. `first + i` is below the modulus.
    pub(in crate::search) fn write_values(&self, modulus: Divisor, first: u32, values: &mut [u32]) {
        let residue = |word: u64| modulus.reduce(word);
        let start = residue(self.origin) + first;
        values.fill(0);
        for &(coefficient, gap) in &self.steps {
            let coefficient = residue(coefficient);
            let power = |x: u32| modulus.pow(modulus.reduce(x.into()), gap);
            let each = values.iter_mut().zip(start..);
            match gap {
                0 => each.for_each(|(value, _)| *value = modulus.times(*value + coefficient, 1)),
                1 => each.for_each(|(value, x)| *value = modulus.times(*value + coefficient, x)),
                _ => each
                    .for_each(|(value, x)| *value = modulus.times(*value + coefficient, power(x))),
            }
        }
    }

    /// Whether each residue of `x - origin` is allowed.
    pub(super) fn table(&self, modulus: Divisor) -> Vec<bool> {
        let is_target = modulus.targets(self.k, modulus.reduce(self.denominator));
        let mut allowed = heap::with_capacity(modulus.value as usize);
        allowed.resize(modulus.value as usize, false);
        let mut values = [0; 32];
        for (first, places) in (0..).step_by(values.len()).zip(allowed.chunks_mut(values.len())) {
            let values = &mut values[..places.len()];
            self.write_values(modulus, first, values);
            places
                .iter_mut()
                .zip(values)
                .for_each(|(place, value)| *place = is_target[*value as usize]);
        }
        allowed
    }

    /// The entries of [`Self::table`], one at a time by Euler's criterion. `None` if the prime divides `D`.
    pub(in crate::search) fn verdicts(&self, prime: Divisor) -> Option<impl Iterator<Item = bool>> {
        let exponent = (prime.value - 1) / word_gcd(self.k.into(), (prime.value - 1).into()) as u32;
        let denominator = prime.reduce(self.denominator);
        // A unit is a `k`-th power exactly if its power of this exponent is 1.
        let target = prime.pow(denominator, exponent);
        let verdict = move |index| {
            let mut value = [0];
            self.write_values(prime, index, &mut value);
            value == [0] || prime.pow(value[0], exponent) == target
        };
        (denominator != 0).then(|| (0..prime.value).map(verdict))
    }
}
