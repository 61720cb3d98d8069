//! The values of expressions, and the operations on them within the limit of size.
//!
//! A first pass computes the small values and only sizes up the others, so that a syntax error or
//! a value over the limit is refused before any long work.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use radicand::{Natural, memory};

use super::polynomial::{MAX_DEGREE, Polynomial};
use crate::input::syntax::Syntax;

pub const FIRST_PASS_BITS: f64 = 65_536.0;

#[derive(Clone)]
pub enum Value {
    Exact(IBig),
    /// A numerator and a denominator that is not zero, in any terms.
    Ratio(IBig, IBig),
    /// A value that the first pass left out. Its magnitude is at least 2 to this power, which may
    /// be minus infinity.
    AtLeast(f64),
    /// A value that holds the variable: its degree as it is written, and in the second pass its coefficients.
    Varying(usize, Option<Polynomial>),
}

use Value::{AtLeast, Exact, Ratio, Varying};

pub type Outcome = Result<Value, String>;

/// dashu cannot give up when memory runs out, so what it is sure to need is asked for beforehand.
fn make_room(bits: u64, copies: u64) {
    if bits as f64 > FIRST_PASS_BITS {
        memory::require(bits / 8 * copies);
    }
}

pub fn to_dashu(n: &Natural) -> UBig {
    let bytes = n.to_le_bytes();
    make_room(n.bit_len(), 1);
    UBig::from_le_bytes(&bytes)
}

pub fn to_natural(n: &UBig) -> Natural {
    make_room(n.bit_len() as u64, 1);
    Natural::from_le_bytes(&n.to_le_bytes())
}

impl Value {
    /// A lower bound on the base-2 logarithm of the magnitude, tight to a relative 10^-12, and
    /// exact for a power of two.
    fn log2(&self) -> f64 {
        match self {
            Exact(value) => {
                let magnitude = value.unsigned_abs();
                let dropped = magnitude.bit_len().saturating_sub(64);
                let top = u64::try_from(magnitude >> dropped).unwrap_or(u64::MAX);
                if top.is_power_of_two() {
                    f64::from(top.ilog2()) + dropped as f64
                } else {
                    ((top as f64).log2() + dropped as f64) * (1.0 - 1e-13)
                }
            }
            Ratio(..) | Varying(..) => f64::NEG_INFINITY,
            &AtLeast(log) => log,
        }
    }

    /// An integer as a float, or a lower bound on its magnitude.
    fn size(&self) -> f64 {
        if let Exact(value) = self { value.to_f64().value() } else { self.log2().exp2() }
    }

    fn degree(&self) -> f64 {
        if let &Varying(degree, _) = self { degree as f64 } else { 0.0 }
    }

    pub fn polynomial(self) -> Option<Polynomial> {
        match self {
            Exact(value) => Some(Polynomial::constant(value, IBig::ONE)),
            Ratio(above, below) => Some(Polynomial::constant(above, below)),
            AtLeast(_) => None,
            Varying(_, expanded) => expanded,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Exact(value) => Exact(-value),
            Ratio(above, below) => Ratio(-above, below),
            Varying(degree, Some(terms)) => {
                Varying(degree, Some(terms.times(&Polynomial::constant(IBig::NEG_ONE, IBig::ONE))))
            }
            sized => sized,
        }
    }

    pub fn terms(self) -> (Self, Self) {
        match self {
            Ratio(above, below) => (Exact(above), Exact(below)),
            whole => (whole, Exact(IBig::ONE)),
        }
    }

    /// The quotient of two integers. It is an integer again if it can be.
    fn over(self, divisor: Self) -> Outcome {
        Ok(match (self, divisor) {
            (_, Exact(divisor)) if divisor.is_zero() => return Err("this divides by zero".into()),
            (Exact(a), Exact(b)) => match (&a).div_rem(&b) {
                (quotient, rest) if rest.is_zero() => Exact(quotient),
                _ => Ratio(a, b),
            },
            _ => AtLeast(f64::NEG_INFINITY),
        })
    }
}

/// One pass over an expression.
#[derive(Clone, Copy)]
pub struct Arithmetic {
    pub syntax: Syntax,
    /// Values of more bits than this are sized up and not computed.
    pub computed_bits: f64,
}

impl Arithmetic {
    /// Refuses a value of at least `2^log` if that is over the limit, and otherwise computes it
    /// if this pass does.
    fn sized(&self, log: f64, compute: impl FnOnce() -> Outcome) -> Outcome {
        if log >= self.syntax.max_bits as f64 {
            return Err(self.syntax.too_long());
        }
        if log > self.computed_bits {
            return Ok(AtLeast(log));
        }
        make_room(log as u64, 2);
        match compute()? {
            Exact(value) if (&value).unsigned_abs().bit_len() as u64 > self.syntax.max_bits => {
                Err(self.syntax.too_long())
            }
            value => Ok(value),
        }
    }

    /// A polynomial of this degree, whose coefficients have about `bits` bits. It is expanded if its parts are.
    fn varying<T>(
        &self,
        degree: f64,
        parts: Option<T>,
        bits: impl FnOnce(&T) -> u64,
        expand: impl FnOnce(T) -> Polynomial,
    ) -> Outcome {
        if degree > MAX_DEGREE as f64 {
            return Err(format!("the degree is over the limit of {MAX_DEGREE}"));
        }
        let all_bits = parts.as_ref().map_or(0, bits).saturating_mul(degree as u64 + 1);
        if all_bits > self.syntax.max_bits {
            return Err(self.syntax.too_long());
        }
        make_room(all_bits, 2);
        Ok(Varying(degree as usize, parts.map(expand)))
    }

    pub fn add(&self, a: Value, b: Value) -> Outcome {
        Ok(match (a, b) {
            (a @ Varying(..), b) | (a, b @ Varying(..)) => {
                let degree = a.degree().max(b.degree());
                self.varying(
                    degree,
                    a.polynomial().zip(b.polynomial()),
                    |_| 0,
                    |(a, b)| a.plus(&b),
                )?
            }
            (Exact(a), Exact(b)) => self.sized(0.0, || Ok(Exact(a + b)))?,
            (AtLeast(log), small @ Exact(_)) | (small @ Exact(_), AtLeast(log))
                if small.log2() + 2.0 < log =>
            {
                AtLeast(log - 1.0)
            }
            (AtLeast(_), _) | (_, AtLeast(_)) => AtLeast(f64::NEG_INFINITY),
            (a, b) => {
                let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
                let above = self
                    .add(self.multiply(a, b_below.clone())?, self.multiply(b, a_below.clone())?)?;
                above.over(self.multiply(a_below, b_below)?)?
            }
        })
    }

    pub fn divide(&self, a: Value, b: Value) -> Outcome {
        let quotient = match (a, b) {
            (_, Varying(..)) => return Err("a polynomial cannot divide by its variable".into()),
            (a @ Varying(..), b) => self.multiply(a, self.divide(Exact(IBig::ONE), b)?)?,
            (a @ Ratio(..), b) | (a, b @ Ratio(..)) => {
                let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
                self.multiply(a, b_below)?.over(self.multiply(a_below, b)?)?
            }
            (a, b) => a.over(b)?,
        };
        match quotient {
            Ratio(..) if !self.syntax.rational => Err("the quotient is not an integer".into()),
            quotient => Ok(quotient),
        }
    }

    pub fn multiply(&self, a: Value, b: Value) -> Outcome {
        if matches!((&a, &b), (Varying(..), _) | (_, Varying(..))) {
            let degree = a.degree() + b.degree();
            let parts = a.polynomial().zip(b.polynomial());
            return self.varying(
                degree,
                parts,
                |(a, b)| a.factor_bits() + b.factor_bits(),
                |(a, b)| a.times(&b),
            );
        }
        if matches!((&a, &b), (Ratio(..), _) | (_, Ratio(..))) {
            let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
            return self.multiply(a, b)?.over(self.multiply(a_below, b_below)?);
        }
        let log = a.log2() + b.log2();
        self.sized(log, || {
            Ok(if let (Exact(a), Exact(b)) = (a, b) { Exact(a * b) } else { AtLeast(log) })
        })
    }

    pub fn power(&self, base: Value, exponent: Value) -> Outcome {
        match (base, exponent) {
            (_, Varying(..)) => Err("a polynomial cannot have its variable in an exponent".into()),
            (_, Ratio(..)) => Err("an exponent must be an integer".into()),
            (base, Exact(exponent))
                if self.syntax.rational && exponent.sign() == Sign::Negative =>
            {
                self.divide(Exact(IBig::ONE), self.power(base, Exact(-exponent))?)
            }
            (Varying(_, _), Exact(exponent)) if exponent.is_zero() => Ok(Exact(IBig::ONE)),
            (Varying(degree, base), exponent) => {
                let times = exponent.size();
                let bits = |base: &Polynomial| base.factor_bits() * times as u64;
                self.varying(degree as f64 * times, base, bits, |base| base.pow(times as usize))
            }
            (Ratio(above, below), exponent) => self
                .whole_power(Exact(above), exponent.clone())?
                .over(self.whole_power(Exact(below), exponent)?),
            (base, exponent) => self.whole_power(base, exponent),
        }
    }

    fn whole_power(&self, base: Value, exponent: Value) -> Outcome {
        let times = exponent.size();
        let base_log = base.log2();
        let log = if base_log > 0.0 && times > 0.0 { base_log * times } else { f64::NEG_INFINITY };
        let is_unit = |base: &IBig| base.unsigned_abs().is_one();
        match (base, exponent) {
            (Exact(base), Exact(exponent)) if is_unit(&base) => {
                Ok(Exact(if exponent.bit(0) { base } else { IBig::ONE }))
            }
            (Exact(_), Exact(exponent)) if exponent.sign() == Sign::Negative => {
                Err("a negative power is not an integer".into())
            }
            (Exact(base), Exact(exponent)) if base.is_zero() => {
                Ok(Exact(exponent.is_zero().into()))
            }
            (Exact(base), Exact(exponent)) => self.sized(log, || {
                let exponent = u32::try_from(exponent)
                    .map_err(|_| "an exponent is over the limit of 2^32 - 1")?;
                let (sign, magnitude) = base.into_parts();
                let twos = magnitude.trailing_zeros().unwrap_or(0);
                let power = to_dashu(&to_natural(&(magnitude >> twos)).pow(exponent))
                    << (twos * exponent as usize);
                Ok(Exact(IBig::from_parts(
                    if exponent % 2 == 1 { sign } else { Sign::Positive },
                    power,
                )))
            }),
            _ => self.sized(log, || Ok(AtLeast(log))),
        }
    }

    pub fn factorial(&self, n: Value) -> Outcome {
        /// The product of the integers above `low`, up to `high`.
        fn product(low: u64, high: u64) -> UBig {
            match high - low {
                0..=8 => (low + 1..=high).fold(UBig::ONE, |product, factor| product * factor),
                count => product(low, low + count / 2) * product(low + count / 2, high),
            }
        }
        // Stirling's formula is a lower bound.
        let size = n.log2().exp2().clamp(1.0, 1e300);
        let log = size * (size / std::f64::consts::E).log2()
            + (std::f64::consts::TAU * size).log2() / 2.0;
        match n {
            Exact(n) if n.sign() == Sign::Negative => {
                Err("a negative number has no factorial".into())
            }
            Exact(n) => self.sized(log, || {
                Ok(Exact(product(0, n.try_into().map_err(|_| self.syntax.too_long())?).into()))
            }),
            Ratio(..) => Err("a fraction has no factorial".into()),
            Varying(..) => Err("a polynomial cannot have its variable in a factorial".into()),
            AtLeast(_) => self.sized(log, || Ok(AtLeast(log))),
        }
    }
}
