//! An equation `g = D t` in integers, which then holds modulo every number. Mostly t is `y^k`.

use crate::arch::Kernel;
use crate::formula::polynomial::Polynomial;
use crate::integer_roots::signs::has_real_root;
use crate::number::division::exact_quotient;
use crate::search::size::product_cost;
use crate::search::tuning::{LONG_NODE_COST, SHORT_NODE_COST};
use crate::word::primes::word_gcd;
use crate::{Integer, Natural, roots};

#[derive(Clone, Debug)]
pub(in crate::search) struct Congruence {
    /// `g`. A sieve runs along its variable 0.
    pub(in crate::search) polynomial: Polynomial,
    /// `D`. Where it is 0, so is g.
    pub(in crate::search) denominator: Natural,
    pub(in crate::search) k: u32,
    /// With a base, t is a power of that instead. With a negative exponent, it is taken modulo the numbers prime to the base.
    pub(in crate::search) base: Option<i64>,
    /// Whether g has one variable more than there are letters, which may have any value.
    pub(in crate::search) has_unknown: bool,
}

impl Congruence {
    pub(in crate::search) fn new(g: Polynomial, denominator: &Integer, k: u32) -> Self {
        let polynomial = if denominator.is_negative() { g.negated() } else { g };
        Self {
            polynomial,
            denominator: denominator.magnitude().clone(),
            k,
            base: None,
            has_unknown: false,
        }
    }

    /// One that every point satisfies.
    pub(in crate::search) fn of_all() -> Self {
        Self::new(Polynomial::default(), &1.into(), 1)
    }

    /// Modulo any other power of a prime, every residue is `D y^k`.
    pub(in crate::search) fn can_rule_out(&self, prime: u32, is_higher_power: bool) -> bool {
        if let Some(base) = self.base {
            return base % i64::from(prime) != 0;
        }
        let has_few_powers =
            is_higher_power || word_gcd(self.k.into(), (prime * (prime - 1)).into()) > 1;
        (self.k > 1 && has_few_powers)
            || crate::arith::divide::remainder(self.denominator.as_limbs(), prime.into()) == 0
    }

    /// Whether it is `g = D y^k` with a D that is not 0.
    pub(in crate::search) fn is_power(&self) -> bool {
        self.denominator.bit_len() > 0 && self.base.is_none()
    }

    /// How many values of g one entry of a table takes.
    pub(in crate::search) fn values_for_an_entry(&self, modulus: u32) -> f64 {
        if self.has_unknown { modulus.into() } else { 1.0 }
    }

    /// The time for one value modulo a small number.
    pub(in crate::search) fn residue_cost(&self) -> f64 {
        self.polynomial
            .horner_steps()
            .map(|(_, gap)| 1.0 + 2.0 * f64::from(gap.max(1).ilog2()))
            .sum()
    }

    /// The time for one exact value and its root, where x has so many bits.
    pub(in crate::search) fn value_cost(&self, x_bits: u64) -> f64 {
        let (bits, terms) =
            (self.polynomial.value_bits(x_bits) as f64, self.polynomial.terms.len() as f64);
        LONG_NODE_COST
            + match bits < 127.0 {
                true => terms * SHORT_NODE_COST,
                false => {
                    terms * (LONG_NODE_COST / 2.0 + product_cost(bits, x_bits as f64))
                        + product_cost(bits, bits) / 4.0
                }
            }
    }

    /// The engine's exact root of `g(x) / D`, for one variable and a D that is not 0.
    pub(in crate::search) fn root_at(&self, kernel: Kernel, x: &Integer) -> Option<Integer> {
        let value = Some(self.polynomial.value_at(x))
            .filter(|value| has_real_root(value.is_negative(), self.k))?;
        let is_negative = value.is_negative();
        let size = match self.denominator.is_one() {
            true => value.into_magnitude(),
            false => exact_quotient(value.magnitude(), &self.denominator)?,
        };
        Some(Integer::new(is_negative, roots::exact_root(|| kernel, size.as_limbs(), self.k)?))
    }
}
