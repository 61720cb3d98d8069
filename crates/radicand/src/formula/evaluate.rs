//! The exact value of a tree, within a limit on size.
//!
//! A first pass computes the small values and only sizes up the others, so that a value over the limit is refused
//! before any long work. An error that is not about size says that the formula is undefined.

use alloc::vec::Vec;

use super::error::Error;
use super::functions::{binomial_parts, recurrence_term, reversed, rising_product};
use super::rounding::Function;
use super::short;
use super::tree::{Node, Operation, balanced, recurrence_parts};
use crate::arith::linear::{trailing_zeros, word_at};
use crate::number::division::exact_quotient;
use crate::{Integer, Natural};
use Value::{AtLeast, Exact};

const FIRST_PASS_BITS: f64 = 65_536.0;
const UNSIZED: Value = AtLeast(f64::NEG_INFINITY);

/// A quotient in any terms, except that an integer has the denominator 1.
#[derive(Clone, Debug)]
pub(crate) struct Ratio {
    pub(crate) numerator: Integer,
    pub(crate) denominator: Natural,
}

impl Ratio {
    fn new(numerator: Integer, denominator: Natural) -> Self {
        match (!denominator.is_one())
            .then(|| exact_quotient(numerator.magnitude(), &denominator))
            .flatten()
        {
            Some(whole) => Integer::new(numerator.is_negative(), whole).into(),
            None => Self { numerator, denominator },
        }
    }

    pub(crate) fn into_integer(self) -> Option<Integer> {
        self.denominator.is_one().then_some(self.numerator)
    }
}

impl From<Integer> for Ratio {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: 1u8.into() }
    }
}

/// A lower bound on the binary logarithm, tight to a relative 10^-12, and exact for a power of two.
fn log2(n: &Natural) -> f64 {
    let dropped = n.bit_len().saturating_sub(64);
    match word_at(n.as_limbs(), dropped) {
        top if top.is_power_of_two() => f64::from(top.ilog2()) + dropped as f64,
        top => (libm::log2(top as f64) + dropped as f64) * (1.0 - 1e-13),
    }
}

#[allow(clippy::large_enum_variant, reason = "nearly every value is exact")]
enum Value {
    Exact(Ratio),
    /// A value that the first pass left out. Its magnitude is at least 2 to this power, which may be minus infinity.
    AtLeast(f64),
}

impl Value {
    fn log2(&self) -> f64 {
        match self {
            Exact(value) if value.denominator.is_one() => log2(value.numerator.magnitude()),
            Exact(_) => f64::NEG_INFINITY,
            &AtLeast(log) => log,
        }
    }

    fn is_zero(&self) -> bool {
        matches!(self, Exact(value) if value.numerator.is_zero())
    }
}

type Outcome = Result<Value, Error>;

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(super) point: &'a [Integer],
    pub(super) max_bits: u64,
    /// Every quotient must be exact.
    pub(super) is_integral: bool,
    /// Values of more bits than this are sized up and not computed.
    pub(super) computed_bits: f64,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(point: &'a [Integer], max_bits: u64) -> Self {
        Self { point, max_bits, is_integral: false, computed_bits: FIRST_PASS_BITS }
    }

    pub(crate) fn value(&self, node: &Node) -> Result<Ratio, Error> {
        let letter = |letter: usize| i128::try_from(&self.point[letter]).ok();
        if let Some(value) = short::value(node, &letter).filter(|_| self.max_bits >= 128) {
            return Ok(Integer::from(value).into());
        }
        for computed_bits in [FIRST_PASS_BITS, f64::INFINITY] {
            if let Exact(value) = (Self { computed_bits, ..*self }).pass(node)? {
                return Ok(value);
            }
        }
        unreachable!("the second pass computes every value")
    }

    pub(super) fn size_up(&self, node: &Node) -> Result<(), Error> {
        self.pass(node).map(drop)
    }

    /// The tree with each part that has no letter replaced by its value, unless that is too large.
    pub(crate) fn folded(&self, node: &Node) -> Result<Node, Error> {
        match node.is_constant().then(|| self.value(node)) {
            Some(Ok(Ratio { numerator, denominator })) if denominator.is_one() => {
                Ok(Node::number(numerator))
            }
            Some(Ok(Ratio { numerator, denominator })) => Ok(Node::product(
                [Node::number(numerator), Node::number(denominator).reciprocal()].into(),
            )),
            Some(Err(error)) if !error.is_too_large() => Err(error),
            _ => {
                let operands = node.operands.iter().map(|operand| self.folded(operand));
                let operands: Vec<Node> = operands.collect::<Result<_, _>>()?;
                Ok(if node.operation == Operation::Product {
                    divisors_last(operands).placed(node.at)
                } else {
                    node.with_operands(operands)
                })
            }
        }
    }

    /// Refuses a value of at least `2^log` if that is over the limit, and otherwise computes it if this pass does.
    fn sized(&self, at: usize, log: f64, compute: impl FnOnce() -> Value) -> Outcome {
        if log >= self.max_bits as f64 {
            return Err(Error::too_large(at, self.max_bits));
        }
        match if log > self.computed_bits { AtLeast(log) } else { compute() } {
            Exact(Ratio { numerator, denominator })
                if numerator.magnitude().max(&denominator).bit_len() > self.max_bits.max(1) =>
            {
                Err(Error::too_large(at, self.max_bits))
            }
            value => Ok(value),
        }
    }

    /// The operands as integers, or `None` if this pass left one out.
    fn integers(&self, node: &Node, cause: &'static str) -> Result<Option<Vec<Integer>>, Error> {
        let integer = |operand| match self.pass(operand)? {
            Exact(value) => {
                value.into_integer().map(Some).ok_or_else(|| Error::undefined(node.at, cause))
            }
            AtLeast(_) => Ok(None),
        };
        Ok(node.operands.iter().map(integer).collect::<Result<Vec<_>, _>>()?.into_iter().collect())
    }

    fn pass(&self, node: &Node) -> Outcome {
        let (operands, at) = (&node.operands[..], node.at);
        match &node.operation {
            Operation::Number(value) => Ok(Exact((**value).clone().into())),
            &Operation::Letter(index) => Ok(Exact(self.point[index].clone().into())),
            Operation::Sum => {
                let sum =
                    balanced(operands, &mut |term| self.pass(term), &|a, b| self.add(at, a, b))?;
                self.sized(at, f64::NEG_INFINITY, || sum)
            }
            Operation::Negative => Ok(match self.pass(&operands[0])? {
                Exact(value) => Exact(Ratio { numerator: value.numerator.negated(), ..value }),
                sized => sized,
            }),
            Operation::Product => self.product(node),
            Operation::Reciprocal => reciprocal(at, self.pass(&operands[0])?),
            Operation::Power => self.power(at, self.pass(&operands[0])?, self.pass(&operands[1])?),
            Operation::Factorial => self.factorial(at, self.pass(&operands[0])?),
            Operation::Binomial => match self.integers(node, "binomial takes integers")? {
                Some(both) => self.binomial(at, &both[0], &both[1]),
                None => Ok(UNSIZED),
            },
            Operation::Recurrence => match self.integers(node, "a recurrence takes integers")? {
                Some(all) => self.recurrence(at, &all),
                None => Ok(UNSIZED),
            },
            &Operation::Function(function) => self.function(node, function),
        }
    }

    fn function(&self, node: &Node, function: Function) -> Outcome {
        let inner = Self { is_integral: self.is_integral && !function.rounds(), ..*self };
        let mut operands = Vec::new();
        for operand in &node.operands {
            let Exact(value) = inner.pass(operand)? else { return Ok(UNSIZED) };
            operands.push((value.numerator, value.denominator));
        }
        let value = function.exact(&operands[0], &operands[operands.len() - 1]);
        let (numerator, denominator) = value.map_err(|cause| Error::undefined(node.at, cause))?;
        Ok(Exact(Ratio::new(numerator, denominator)))
    }

    fn add(&self, at: usize, a: Value, b: Value) -> Outcome {
        match (a, b) {
            (Exact(a), Exact(b)) if a.denominator == b.denominator => {
                Ok(Exact(Ratio::new(a.numerator.plus(&b.numerator), a.denominator)))
            }
            (Exact(a), Exact(b)) => {
                self.sized(at, log2(&a.denominator) + log2(&b.denominator), || {
                    let denominator = a.denominator.times(&b.denominator);
                    let numerator = a
                        .numerator
                        .times(&b.denominator.into())
                        .plus(&b.numerator.times(&a.denominator.into()));
                    Exact(Ratio::new(numerator, denominator))
                })
            }
            (AtLeast(log), Exact(small)) | (Exact(small), AtLeast(log))
                if log2(small.numerator.magnitude()) + 2.0 < log =>
            {
                Ok(AtLeast(log - 1.0))
            }
            _ => Ok(UNSIZED),
        }
    }

    fn multiply(&self, at: usize, a: Value, b: Value) -> Outcome {
        match (a, b) {
            (Exact(a), Exact(b)) => {
                let numerator = log2(a.numerator.magnitude()) + log2(b.numerator.magnitude());
                let is_whole = a.denominator.is_one() && b.denominator.is_one();
                let product = || {
                    Exact(Ratio::new(
                        a.numerator.times(&b.numerator),
                        a.denominator.times(&b.denominator),
                    ))
                };
                let value = self.sized(
                    at,
                    numerator.max(log2(&a.denominator) + log2(&b.denominator)),
                    product,
                )?;
                Ok(if is_whole || matches!(value, Exact(_)) { value } else { UNSIZED })
            }
            (a, b) => self.sized(at, a.log2() + b.log2(), || AtLeast(a.log2() + b.log2())),
        }
    }

    /// Where quotients must be exact, the factors are taken in runs that each end with a divisor.
    fn product(&self, node: &Node) -> Outcome {
        let is_divisor =
            |factor: &Node| self.is_integral && factor.operation == Operation::Reciprocal;
        let mut total = Exact(Integer::from(1).into());
        for run in node.operands.split_inclusive(is_divisor) {
            // After a zero, the other factors need only be defined, which only their exact values show.
            let mut is_zero = total.is_zero();
            let mut factor = |operand: &Node| {
                let value = self.pass(operand)?;
                is_zero |= value.is_zero();
                Ok(match value {
                    Exact(_) if is_zero => Exact(Integer::default().into()),
                    AtLeast(_) if is_zero => UNSIZED,
                    value => value,
                })
            };
            let part = balanced(run, &mut factor, &|a, b| self.multiply(node.at, a, b))?;
            total = if core::ptr::eq(&run[0], &node.operands[0]) {
                part
            } else {
                self.multiply(node.at, total, part)?
            };
            if self.is_integral && matches!(&total, Exact(value) if !value.denominator.is_one()) {
                return Err(Error::undefined(
                    run[run.len() - 1].at,
                    "the quotient is not an integer",
                ));
            }
        }
        Ok(total)
    }

    fn power(&self, at: usize, base: Value, exponent: Value) -> Outcome {
        let (base, exponent) = match (base, exponent) {
            (_, Exact(exponent)) if !exponent.denominator.is_one() => {
                return Err(Error::undefined(at, "an exponent must be an integer"));
            }
            (Exact(base), Exact(exponent)) => (base, exponent.numerator),
            (base, exponent) => {
                // The power of an integer, or else its reciprocal, is at least so long.
                let is_long = base.log2() > 0.0 && !exponent.is_zero();
                let log = if is_long { base.log2() * libm::exp2(exponent.log2()) } else { 0.0 };
                let is_growing =
                    matches!(&exponent, Exact(exponent) if !exponent.numerator.is_negative());
                let value = self.sized(at, log, || AtLeast(log))?;
                return Ok(if is_long && is_growing { value } else { UNSIZED });
            }
        };
        let longest = base.numerator.magnitude().max(&base.denominator);
        if exponent.is_negative() {
            if self.is_integral && !base.numerator.magnitude().is_one() {
                return Err(Error::undefined(at, "a negative power is not an integer"));
            }
            return self.power(at, reciprocal(at, Exact(base))?, Exact(exponent.negated().into()));
        } else if longest.is_one() || exponent.is_zero() {
            let times =
                if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.magnitude().is_odd()) };
            return Ok(Exact(base.numerator.pow(times).into()));
        }
        let times = u32::try_from(&exponent).map_err(|_| Error::too_large(at, self.max_bits))?;
        let power = |n: &Natural| {
            let twos = trailing_zeros(n.as_limbs());
            let odd = Natural::scaled(n.as_limbs(), -(twos as i64)).pow(times);
            if twos == 0 { odd } else { Natural::shifted(odd.as_limbs(), twos * u64::from(times)) }
        };
        let value = self.sized(at, log2(longest) * f64::from(times), || {
            let numerator = Integer::new(
                base.numerator.is_negative() && times % 2 == 1,
                power(base.numerator.magnitude()),
            );
            Exact(Ratio { numerator, denominator: power(&base.denominator) })
        })?;
        Ok(if base.denominator.is_one() || matches!(value, Exact(_)) { value } else { UNSIZED })
    }

    fn factorial(&self, at: usize, n: Value) -> Outcome {
        // Stirling's formula is a lower bound.
        let size = libm::exp2(n.log2()).clamp(1.0, 1e300);
        let log = size * libm::log2(size / core::f64::consts::E)
            + libm::log2(core::f64::consts::TAU * size) / 2.0;
        match n {
            Exact(n) if !n.denominator.is_one() => {
                Err(Error::undefined(at, "a fraction has no factorial"))
            }
            Exact(n) if n.numerator.is_negative() => {
                Err(Error::undefined(at, "a negative number has no factorial"))
            }
            Exact(n) => {
                let count =
                    u64::try_from(&n.numerator).map_err(|_| Error::too_large(at, self.max_bits))?;
                self.sized(at, log, || {
                    Exact(Integer::from(rising_product(&Natural::ZERO, count)).into())
                })
            }
            AtLeast(_) => self.sized(at, log, || AtLeast(log)),
        }
    }

    /// The numbers on the way to a function's value are longer than it is. They have a limit of their own.
    fn working_bits(&self) -> f64 {
        (self.max_bits as f64).max(4.0 * FIRST_PASS_BITS)
    }

    fn binomial(&self, at: usize, upper: &Integer, lower: &Integer) -> Outcome {
        let Some((is_negative, low, count)) = binomial_parts(upper, lower) else {
            return Ok(Exact(Integer::default().into()));
        };
        let (low, count) = (low.clone().max(count.clone()), low.min(count));
        let count = u64::try_from(&count).unwrap_or(u64::MAX);
        let log = count as f64 * log2(&low.successor());
        if log >= self.working_bits() {
            return Err(Error::too_large(at, self.max_bits));
        } else if log > self.computed_bits {
            return Ok(UNSIZED);
        }
        let value =
            exact_quotient(&rising_product(&low, count), &rising_product(&Natural::ZERO, count));
        let value = Integer::new(is_negative, value.expect("a binomial coefficient is an integer"));
        self.sized(at, 0.0, || Exact(value.into()))
    }

    fn recurrence(&self, at: usize, operands: &[Integer]) -> Outcome {
        let (index, weights, first) = recurrence_parts(operands);
        let term = |weights: &[Integer], first: &[Integer], index: &Natural| match recurrence_term(
            weights,
            first,
            index,
            self.computed_bits.min(self.working_bits()),
        ) {
            Ok(term) => Ok(Exact(term.into())),
            Err(bits) if bits >= self.working_bits() => Err(Error::too_large(at, self.max_bits)),
            Err(_) => Ok(UNSIZED),
        };
        let last = &weights[weights.len() - 1];
        if !index.is_negative() {
            return term(weights, first, index.magnitude())
                .and_then(|term| self.sized(at, 0.0, || term));
        } else if last.is_zero() {
            return Err(Error::undefined(
                at,
                "a recurrence whose last weight is 0 has no negative index",
            ));
        }
        let [weights, first] = reversed(weights, first);
        let steps = index.magnitude().plus(&(weights.len() - 1).into());
        let scale =
            self.power(at, Exact(last.clone().into()), Exact(Integer::from(steps.clone()).into()))?;
        match self.multiply(at, term(&weights, &first, &steps)?, reciprocal(at, scale)?)? {
            Exact(value) if self.is_integral && !value.denominator.is_one() => {
                Err(Error::undefined(at, "this term is not an integer"))
            }
            value => Ok(value),
        }
    }
}

/// A product in which each constant fraction is a factor and, at the end, a divisor. So it stays an integer where it can.
fn divisors_last(factors: Vec<Node>) -> Node {
    let is_fraction =
        |factor: &Node| factor.is_constant() && factor.operation == Operation::Product;
    let all = factors
        .into_iter()
        .flat_map(|factor| if is_fraction(&factor) { factor.operands } else { [factor].into() });
    let (divisors, others): (Vec<Node>, Vec<Node>) =
        all.partition(|factor| factor.is_constant() && factor.operation == Operation::Reciprocal);
    Node::product(
        others.into_iter().filter(|factor| *factor != Node::number(1)).chain(divisors).collect(),
    )
}

fn reciprocal(at: usize, value: Value) -> Outcome {
    match value {
        Exact(value) if value.numerator.is_zero() => {
            Err(Error::undefined(at, "this divides by zero"))
        }
        Exact(Ratio { numerator, denominator }) => Ok(Exact(Ratio::new(
            Integer::new(numerator.is_negative(), denominator),
            numerator.into_magnitude(),
        ))),
        AtLeast(_) => Ok(UNSIZED),
    }
}
