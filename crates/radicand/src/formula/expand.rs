//! A tree as a quotient of two polynomials.
//!
//! Their variables are the letters, and after those the *atoms*: the parts that are no polynomials, such as `2^n` and
//! `n!`. Wherever the tree is defined, the denominator is not zero, and the quotient is the tree's value.

use alloc::format;
use alloc::vec::Vec;

use super::error::Error;
use super::evaluate::Evaluator;
use super::functions::rising_product;
use super::polynomial::{Polynomial, Term};
use super::tree::{Node, Operation, balanced};
use crate::number::gcd;
use crate::{Integer, Natural};

/// No polynomial on the way may have a higher exponent, or more terms.
pub(crate) const MAX_DEGREE: u32 = 1000;
/// One of a few terms may have this degree.
const MAX_SPARSE_DEGREE: u64 = 1 << 24;
const MAX_TERMS: usize = 10_000;
/// A product of so many pairs of terms is refused before it is formed.
const MAX_PAIRS: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Quotient {
    pub(crate) numerator: Polynomial,
    pub(crate) denominator: Polynomial,
}

impl From<Polynomial> for Quotient {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::constant(1) }
    }
}

/// The products of polynomials, within the limits.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) at: usize,
    pub(crate) max_bits: u64,
}

impl Limits {
    fn too_many_terms(self) -> Error {
        Error::at(self.at, format!("the polynomial is over the limit of {MAX_TERMS} terms"))
    }

    /// Refuses a polynomial of this degree and so many terms, whose coefficients have about `bits` bits.
    fn allow(self, degree: u64, terms: u64, bits: u64) -> Result<(), Error> {
        if degree > u64::from(MAX_DEGREE) {
            return Err(Error::at(
                self.at,
                format!("the degree is over the limit of {MAX_DEGREE}"),
            ));
        } else if terms.saturating_mul(bits) > self.max_bits {
            return Err(Error::too_large(self.at, self.max_bits));
        }
        Ok(())
    }

    /// A product whose degree has no limit.
    pub(crate) fn any_product(self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Error> {
        let product = (a.terms.len() * b.terms.len() <= MAX_PAIRS).then(|| a.times(b));
        product
            .filter(|product| product.terms.len() <= MAX_TERMS)
            .ok_or_else(|| self.too_many_terms())
    }

    fn product(self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Error> {
        let terms = a.terms.len().max(b.terms.len()) as u64;
        self.allow(0, terms, (a.value_bits(0) + b.value_bits(0)).saturating_sub(2))?;
        let product = self.any_product(a, b)?;
        let is_sparse = a.terms.len().min(b.terms.len()) < 3 && product.terms.len() < 8;
        let is_allowed = is_sparse && u64::from(product.degree()) <= MAX_SPARSE_DEGREE;
        self.allow(if is_allowed { 0 } else { product.degree().into() }, 0, 0).map(|()| product)
    }

    pub(crate) fn power(self, base: &Polynomial, exponent: u32) -> Result<Polynomial, Error> {
        let times = u64::from(exponent);
        let (degree, bits) = (
            u64::from(base.degree()) * times,
            base.value_bits(0).saturating_sub(1).saturating_mul(times),
        );
        if let [_] | [] = base.terms[..]
            && degree <= MAX_SPARSE_DEGREE
        {
            return self.allow(0, 1, bits).map(|()| base.pow(exponent));
        }
        self.allow(degree, 1 + times * base.terms.len().saturating_sub(1) as u64, bits)?;
        (0..exponent).try_fold(Polynomial::constant(1), |power, _| self.any_product(&power, base))
    }

    fn times(self, a: Quotient, b: Quotient) -> Result<Quotient, Error> {
        Ok(Quotient {
            numerator: self.product(&a.numerator, &b.numerator)?,
            denominator: self.product(&a.denominator, &b.denominator)?,
        })
    }

    fn plus(self, a: Quotient, b: Quotient) -> Result<Quotient, Error> {
        let common = gcd(&a.denominator.content(), &b.denominator.content());
        let (numerator, denominator) = match [&a, &b].map(|term| term.denominator.over(&common)) {
            [of_a, of_b] if of_a == of_b => (a.numerator.plus(&b.numerator), a.denominator),
            [of_a, of_b] => {
                let numerator =
                    self.product(&a.numerator, &of_b)?.plus(&self.product(&b.numerator, &of_a)?);
                (numerator, self.product(&a.denominator, &of_b)?)
            }
        };
        if numerator.terms.len() > MAX_TERMS {
            Err(self.too_many_terms())
        } else {
            Ok(Quotient { numerator, denominator })
        }
    }
}

pub(crate) struct Expansion {
    letters: usize,
    max_bits: u64,
    pub(crate) atoms: Vec<Node>,
    /// The upper numbers of binomial coefficients that may be no integers.
    pub(crate) fractional: Vec<Node>,
    /// The sum of the degrees of the divisors. With all letters but one fixed, and that one in neither list above, the
    /// tree is undefined at no more of its values than this, or else at all.
    pub(crate) poles: u64,
    /// Whether the tree is defined at every point, so that the quotient can stand in for it.
    pub(crate) is_total: bool,
}

impl Expansion {
    pub(crate) fn new(letters: usize, max_bits: u64) -> Self {
        Self {
            letters,
            max_bits,
            atoms: Vec::new(),
            fractional: Vec::new(),
            poles: 0,
            is_total: true,
        }
    }

    /// For a tree whose constants are folded.
    pub(crate) fn of(&mut self, node: &Node) -> Result<Quotient, Error> {
        let limits = Limits { at: node.at, max_bits: self.max_bits };
        let operands = &node.operands[..];
        match (&node.operation, self.fixed_operand(node)?) {
            (Operation::Number(value), _) => Ok(Polynomial::constant((**value).clone()).into()),
            (&Operation::Letter(index), _) => Ok(Polynomial::monomial(1.into(), index, 1).into()),
            (Operation::Sum, _) => {
                balanced(operands, &mut |operand| self.of(operand), &|a, b| limits.plus(a, b))
            }
            (Operation::Product, _) => {
                balanced(operands, &mut |operand| self.of(operand), &|a, b| limits.times(a, b))
            }
            (Operation::Negative, _) => self
                .of(&operands[0])
                .map(|inner| Quotient { numerator: inner.numerator.negated(), ..inner }),
            (Operation::Reciprocal, _) => {
                self.of(&operands[0]).and_then(|divisor| self.reciprocal(node.at, divisor))
            }
            (Operation::Power, Some(exponent)) => {
                let base = self.of(&operands[0])?;
                let base =
                    if exponent.is_negative() { self.reciprocal(node.at, base)? } else { base };
                let times = u32::try_from(exponent.magnitude()).unwrap_or(u32::MAX);
                limits.allow(
                    if u64::from(times) <= MAX_SPARSE_DEGREE { 0 } else { times.into() },
                    0,
                    0,
                )?;
                Ok(Quotient {
                    numerator: limits.power(&base.numerator, times)?,
                    denominator: limits.power(&base.denominator, times)?,
                })
            }
            (Operation::Binomial, Some(lower)) if !lower.is_negative() => {
                let count = u32::try_from(&lower).unwrap_or(u32::MAX);
                limits.allow(count.into(), 0, 0)?;
                let was_total = core::mem::replace(&mut self.is_total, true);
                let upper = self.of(&operands[0])?;
                let is_integer = self.is_total && upper.denominator == Polynomial::constant(1);
                self.fractional.extend((!is_integer).then(|| operands[0].clone()));
                self.is_total = was_total && is_integer;
                let denominator =
                    Polynomial::constant(rising_product(&Natural::ZERO, count.into()));
                (0..count).try_fold(
                    Quotient { numerator: Polynomial::constant(1), denominator },
                    |product, index| {
                        let step = Polynomial::constant(-i64::from(index)).into();
                        limits.times(product, limits.plus(upper.clone(), step)?)
                    },
                )
            }
            _ => {
                self.is_total = false;
                let index = self.atoms.iter().position(|atom| atom == node).unwrap_or_else(|| {
                    self.atoms.push(node.clone());
                    self.atoms.len() - 1
                });
                Ok(Polynomial::monomial(1.into(), self.letters + index, 1).into())
            }
        }
    }

    /// The exponent of a power, or the lower number of a binomial coefficient, if only the other operand has letters.
    fn fixed_operand(&self, node: &Node) -> Result<Option<Integer>, Error> {
        let (Operation::Power | Operation::Binomial, [varying, fixed]) =
            (&node.operation, &node.operands[..])
        else {
            return Ok(None);
        };
        if varying.is_constant() || !fixed.is_constant() {
            return Ok(None);
        }
        let cause = if node.operation == Operation::Power {
            "an exponent must be an integer"
        } else {
            "binomial takes integers"
        };
        let value = Evaluator::new(&[], self.max_bits).value(fixed)?;
        value.into_integer().map(Some).ok_or_else(|| Error::undefined(node.at, cause))
    }

    fn reciprocal(
        &mut self,
        at: usize,
        Quotient { numerator, denominator }: Quotient,
    ) -> Result<Quotient, Error> {
        if numerator.terms.is_empty() {
            return Err(Error::undefined(at, "this divides by zero"));
        }
        self.poles += u64::from(numerator.degree());
        self.is_total &= numerator.as_constant().is_some();
        Ok(Quotient { numerator: denominator, denominator: numerator })
    }

    /// A polynomial of this expansion as a tree again.
    pub(crate) fn tree(&self, polynomial: &Polynomial) -> Node {
        let factor = |(variable, power): (usize, u32)| {
            let atom = variable.checked_sub(self.letters).map(|index| self.atoms[index].clone());
            let base = atom.unwrap_or_else(|| Node::letter(variable));
            if power == 1 { base } else { base.power(Node::number(power)) }
        };
        let term = |term: &Term| {
            let number = Some(term.coefficient.clone())
                .filter(|number| *number != 1.into())
                .map(Node::number);
            Node::product(number.into_iter().chain(term.powers.each().map(factor)).collect())
        };
        Node::sum(polynomial.terms.iter().map(term).collect())
    }
}
