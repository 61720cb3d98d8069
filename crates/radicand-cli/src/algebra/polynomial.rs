//! Polynomials with rational coefficients, as the expression reader expands them.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// No polynomial, and none inside an expression, may have a higher degree.
pub const MAX_DEGREE: usize = 1000;

#[derive(Clone)]
pub struct Polynomial {
    /// The constant term comes first, and is always there.
    pub numerators: Vec<IBig>,
    pub denominator: UBig,
}

impl Polynomial {
    /// For a denominator that is not zero.
    pub fn constant(numerator: IBig, denominator: IBig) -> Self {
        let (sign, denominator) = denominator.into_parts();
        Self { numerators: vec![sign * numerator], denominator }
    }

    pub fn variable() -> Self {
        Self { numerators: vec![IBig::ZERO, IBig::ONE], denominator: UBig::ONE }
    }

    /// About what the polynomial adds to the bits of each coefficient of a product.
    pub fn factor_bits(&self) -> u64 {
        let sum: UBig = self.numerators.iter().map(UnsignedAbs::unsigned_abs).sum();
        sum.bit_len().max(self.denominator.bit_len()) as u64
    }

    pub fn plus(&self, other: &Self) -> Self {
        let common = (&self.denominator).gcd(&other.denominator);
        let scales = [&other.denominator / &common, &self.denominator / common];
        let mut numerators = vec![IBig::ZERO; self.numerators.len().max(other.numerators.len())];
        for (part, scale) in [self, other].into_iter().zip(&scales) {
            numerators
                .iter_mut()
                .zip(&part.numerators)
                .for_each(|(sum, term)| *sum += term * scale);
        }
        Self { numerators, denominator: &self.denominator * &scales[0] }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut numerators = vec![IBig::ZERO; self.numerators.len() + other.numerators.len() - 1];
        for (power, factor) in other.numerators.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
            let sums = numerators[power..].iter_mut();
            sums.zip(&self.numerators).for_each(|(sum, term)| *sum += term * factor);
        }
        Self { numerators, denominator: &self.denominator * &other.denominator }
    }

    /// One factor at a time, since each product then has a short operand.
    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::constant(IBig::ONE, IBig::ONE), |power, _| power.times(self))
    }
}
