//! Whether `g(x) / D` is a `k`-th power, for x of a known size.

use crate::arch::Kernel;
use crate::formula::polynomial::Polynomial;
use crate::integer_roots::signs::has_real_root;
use crate::number::division::exact_quotient;
use crate::{Integer, Natural, roots};

const SHORT_BITS: u64 = i128::BITS as u64 - 1;

#[derive(Clone, Debug)]
pub(in crate::search) struct Equation {
    pub(super) kernel: Kernel,
    /// `g`, in variable 0.
    pub(in crate::search) polynomial: Polynomial,
    /// `D`.
    pub(in crate::search) denominator: Natural,
    pub(in crate::search) k: u32,
    value_bits: u64,
    x_bits: u64,
}

impl Equation {
    /// For a denominator that is not zero, and `|x| < 2^x_bits`.
    pub(in crate::search) fn new(
        kernel: Kernel,
        numerator: Polynomial,
        denominator: &Integer,
        k: u32,
        x_bits: u64,
    ) -> Self {
        let polynomial = if denominator.is_negative() { numerator.negated() } else { numerator };
        let (value_bits, denominator) = (polynomial.value_bits(x_bits), denominator.magnitude().clone());
        Self { kernel, polynomial, denominator, k, value_bits, x_bits }
    }

    /// About how many nanoseconds [`Self::root_at`] takes. It steers the sieve, and no answer rests on it.
    pub(in crate::search) fn cost(&self) -> f32 {
        let terms = self.polynomial.terms.len() as f32;
        if self.value_bits <= SHORT_BITS {
            return 60.0 + 3.0 * terms;
        }
        let limbs = self.value_bits.div_ceil(64) as f32;
        let per_limb = terms * (1.0 + self.x_bits as f32 / 64.0) + limbs.min(256.0) / 4.0;
        80.0 + 30.0 * terms + limbs * per_limb
    }

    /// `g(x)`.
    pub(super) fn numerator_at(&self, x: &Integer) -> Integer {
        if self.value_bits > SHORT_BITS {
            return self.polynomial.value_at(x);
        }
        // Only a constant can have a longer x, and it takes no power of it.
        let x = i128::try_from(x).unwrap_or(0);
        let step = |sum: i128, (coefficient, gap): (&Integer, u32)| {
            (sum + i128::try_from(coefficient).expect("it is short")) * x.pow(gap)
        };
        self.polynomial.horner_steps().fold(0, step).into()
    }

    /// The engine's exact root of the value at `x`.
    pub(in crate::search) fn root_at(&self, x: &Integer) -> Option<Integer> {
        let numerator =
            Some(self.numerator_at(x)).filter(|it| has_real_root(it.is_negative(), self.k))?;
        let is_negative = numerator.is_negative();
        let size = match self.denominator.is_one() {
            true => numerator.into_magnitude(),
            false => exact_quotient(numerator.magnitude(), &self.denominator)?,
        };
        Some(Integer::new(is_negative, roots::exact_root(|| self.kernel, size.as_limbs(), self.k)?))
    }
}
