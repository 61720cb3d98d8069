//! A congruence modulo one small number, and the residues of its variable 0 that it allows.
//!
//! A point at which g is congruent to no `D y^k` is no hit.

use alloc::vec::Vec;

use super::congruence::Congruence;
use crate::arith::divide::remainder;
use crate::runtime::heap;
use crate::word::modular::Divisor;
use crate::word::primes::word_gcd;

/// The numbers of a congruence modulo a multiple of several moduli, which is below 2^48. So one pass over a long
/// coefficient serves them all.
pub(in crate::search) struct Reduced<'a> {
    congruence: &'a Congruence,
    coefficients: Vec<u64>,
    denominator: u64,
}

impl<'a> Reduced<'a> {
    pub(in crate::search) fn new(congruence: &'a Congruence, multiple: u64) -> Self {
        let terms = &congruence.polynomial.terms;
        let mut coefficients = heap::with_capacity(terms.len());
        coefficients.extend(terms.iter().map(|term| term.coefficient.residue(multiple)));
        Self {
            congruence,
            coefficients,
            denominator: remainder(congruence.denominator.as_limbs(), multiple),
        }
    }

    /// Writes g at `first`, `first + 1` and so on, where the variables from 1 have the residues `others`. It goes by
    /// Horner's rule. There are no more values than the modulus, and `first` is below twice that.
    fn write_values(&self, modulus: Divisor, others: &[u32], first: u32, values: &mut [u32]) {
        let polynomial = &self.congruence.polynomial;
        let steps = polynomial.terms.iter().zip(&self.coefficients).zip(polynomial.horner_steps());
        let mut sum = 0;
        values.fill(0);
        for ((term, &coefficient), (_, gap)) in steps {
            let factors =
                term.powers.of_others().iter().zip(others).filter(|(power, _)| **power > 0);
            let times = |product, (&power, &base)| modulus.times(product, modulus.pow(base, power));
            sum = modulus.times(sum + factors.fold(modulus.reduce(coefficient), times), 1);
            let each = values.iter_mut().zip(first..);
            let power = |x: u32| modulus.pow(modulus.reduce(x.into()), gap);
            match gap {
                0 => continue,
                1 => each.for_each(|(value, x)| *value = modulus.times(*value + sum, x)),
                _ => each.for_each(|(value, x)| *value = modulus.times(*value + sum, power(x))),
            }
            sum = 0;
        }
        values.iter_mut().for_each(|value| *value = modulus.times(*value + sum, 1));
    }

    /// For a modulus that [can rule anything out](Congruence::can_rule_out).
    pub(in crate::search) fn table(&self, modulus: Divisor) -> Table<'_> {
        let (k, denominator) = (self.congruence.k, modulus.reduce(self.denominator));
        let mut is_target = heap::with_capacity(modulus.value as usize + 1);
        is_target.resize(modulus.value as usize + 1, false);
        if let Some(base) =
            self.congruence.base.map(|base| base.rem_euclid(modulus.value.into()) as u32)
        {
            // The base is a unit, so its powers come round to 1, and are all those of its inverse.
            let powers = core::iter::successors(Some(denominator), |&power| {
                Some(modulus.times(power, base))
            });
            powers
                .take(modulus.value as usize)
                .for_each(|target| is_target[target as usize] = true);
        } else {
            // Every residue is that of some `y` or `-y` with `y` up to half the modulus.
            for root in 0..=modulus.value / 2 {
                let target = modulus.times(modulus.pow(root, k), denominator);
                is_target[target as usize] = true;
                is_target[(modulus.value - target) as usize] |= k % 2 == 1;
            }
        }
        Table { reduced: self, modulus, is_target }
    }

    /// Whether each residue from `first` on is allowed, one at a time by Euler's criterion. It needs one variable, and
    /// a prime that does not divide D.
    pub(in crate::search) fn verdicts(
        &self,
        prime: Divisor,
        first: u32,
    ) -> Option<impl Iterator<Item = bool>> {
        let exponent =
            (prime.value - 1) / word_gcd(self.congruence.k.into(), (prime.value - 1).into()) as u32;
        let denominator = prime.reduce(self.denominator);
        // A unit is a `k`-th power exactly if its power of this exponent is 1.
        let target = prime.pow(denominator, exponent);
        let verdict = move |index| {
            let mut value = [0];
            self.write_values(prime, &[], first + index, &mut value);
            value == [0] || prime.pow(value[0], exponent) == target
        };
        (denominator != 0 && self.congruence.is_power()).then(|| (0..prime.value).map(verdict))
    }
}

pub(in crate::search) struct Table<'a> {
    reduced: &'a Reduced<'a>,
    modulus: Divisor,
    /// Whether each residue is `D y^k` for some y. One entry more is there, which means nothing.
    is_target: Vec<bool>,
}

impl Table<'_> {
    /// Writes whether each residue from `first` on is allowed, where the variables from 1 have the residues `others`.
    pub(in crate::search) fn write_row(&self, others: &[u32], first: u32, allowed: &mut [bool]) {
        allowed.fill(false);
        if !self.reduced.congruence.has_unknown {
            return self.allow_row(others, first, allowed);
        }
        let mut all = [others, &[0]].concat();
        for unknown in 0..self.modulus.value {
            all[others.len()] = unknown;
            self.allow_row(&all, first, allowed);
        }
    }

    fn allow_row(&self, others: &[u32], first: u32, allowed: &mut [bool]) {
        let mut values = [0; 64];
        for (first, places) in (first..).step_by(values.len()).zip(allowed.chunks_mut(values.len()))
        {
            let values = &mut values[..places.len()];
            self.reduced.write_values(self.modulus, others, first, values);
            places
                .iter_mut()
                .zip(values)
                .for_each(|(place, value)| *place |= self.is_target[*value as usize]);
        }
    }

    /// A whole period of such a row.
    pub(in crate::search) fn row(&self, others: &[u32], first: u32) -> Vec<bool> {
        let mut allowed = heap::with_capacity(self.modulus.value as usize);
        allowed.resize(self.modulus.value as usize, false);
        self.write_row(others, first, &mut allowed);
        allowed
    }
}
