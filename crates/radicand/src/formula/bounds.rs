//! What is sure about a tree's value at every point of a box where it is defined: between which integers it lies, whether
//! it is an integer, and how often a prime divides it.

use super::tree::{Node, Operation, recurrence_parts};
use crate::Integer;
use crate::arith::divide::remainder;
use crate::number::division::exact_quotient;

/// As the upper end of an interval it stands for no end, and so does its negative as the lower end.
const ENDLESS: i128 = i128::MAX;
/// A base gives its least prime factor if that is below this.
const MAX_PRIME: u64 = 1 << 12;
/// The factors of a number are counted no further.
const MAX_COUNT: i128 = 1 << 12;

/// Both ends belong to it. Every operation rounds outward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) least: i128,
    pub(crate) most: i128,
}

impl Interval {
    pub(crate) const ALL: Self = Self::from_on(-ENDLESS);

    const fn from_on(least: i128) -> Self {
        Self { least, most: ENDLESS }
    }

    const fn only(value: i128) -> Self {
        Self { least: value, most: value }
    }

    pub(crate) fn new(first: &Integer, last: &Integer) -> Self {
        let [least, most] = [first, last].map(|end| {
            let size = i128::try_from(end.magnitude()).unwrap_or(ENDLESS);
            if end.is_negative() { -size } else { size }
        });
        Self { least, most }
    }

    fn negated(self) -> Self {
        Self { least: -self.most, most: -self.least }
    }

    fn plus(self, other: Self) -> Self {
        let upper = |a: i128, b: i128| {
            if a.max(b) == ENDLESS { ENDLESS } else { a.saturating_add(b).max(-ENDLESS) }
        };
        Self { least: -upper(-self.least, -other.least), most: upper(self.most, other.most) }
    }

    fn times(self, other: Self) -> Self {
        let [a, b] = [self.least, self.most].map(|end| {
            [other.least, other.most].map(|factor| end.saturating_mul(factor).max(-ENDLESS))
        });
        Self { least: a[0].min(a[1]).min(b[0]).min(b[1]), most: a[0].max(a[1]).max(b[0]).max(b[1]) }
    }

    fn is_within_one(self) -> bool {
        self.least >= -1 && self.most <= 1
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) values: Interval,
    pub(crate) is_integer: bool,
}

/// The values of each letter.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a>(pub(crate) &'a [Interval]);

impl Region<'_> {
    pub(crate) fn bounds(self, node: &Node) -> Bounds {
        let integers = |values| Bounds { values, is_integer: true };
        let from_zero_if = |is_so: bool| if is_so { Interval::from_on(0) } else { Interval::ALL };
        let operands: alloc::vec::Vec<Bounds> =
            node.operands.iter().map(|operand| self.bounds(operand)).collect();
        let joined = |start: i128, join: fn(Interval, Interval) -> Interval| Bounds {
            values: operands.iter().map(|operand| operand.values).fold(Interval::only(start), join),
            is_integer: operands.iter().all(|operand| operand.is_integer),
        };
        match &node.operation {
            Operation::Number(value) => integers(Interval::new(value, value)),
            &Operation::Letter(index) => integers(self.0[index]),
            Operation::Sum => joined(0, Interval::plus),
            Operation::Product => joined(1, Interval::times),
            Operation::Negative => joined(-1, Interval::times),
            Operation::Reciprocal => {
                let Bounds { values, is_integer } = operands[0];
                let size = if is_integer { 1 } else { ENDLESS };
                let [least, most] =
                    [-size * i128::from(values.least < 0), size * i128::from(values.most > 0)];
                Bounds { values: Interval { least, most }, is_integer: false }
            }
            Operation::Power => {
                let (base, exponent) = (operands[0], operands[1].values);
                let is_even =
                    node.operands[1].as_number().is_some_and(|number| !number.magnitude().is_odd());
                let values = match base.values.least >= 1 && exponent.least >= 0 {
                    true => Interval::from_on(1),
                    false => from_zero_if(base.values.least >= 0 || is_even),
                };
                let is_integer =
                    base.is_integer && (exponent.least >= 0 || base.values.is_within_one());
                Bounds { values, is_integer }
            }
            Operation::Factorial => integers(Interval::from_on(1)),
            Operation::Binomial => integers(from_zero_if(operands[0].values.least >= 0)),
            Operation::Recurrence => {
                // A term of negative index is divided by the last weight.
                let (index, weights, _) = recurrence_parts(&operands);
                Bounds {
                    values: from_zero_if(operands.iter().all(|operand| operand.values.least >= 0)),
                    is_integer: index.values.least >= 0
                        || weights[weights.len() - 1].values.is_within_one(),
                }
            }
        }
    }

    /// The exponent of a prime in the value. That of 0 is endless.
    fn valuation(self, node: &Node, prime: u64) -> Interval {
        let mut operands = node.operands.iter().map(|operand| self.valuation(operand, prime));
        let mut first = || operands.next().expect("it has an operand");
        let found = match &node.operation {
            Operation::Number(value) => factors_of(value, prime),
            Operation::Negative => first(),
            Operation::Reciprocal => first().negated(),
            Operation::Power => first().times(self.bounds(&node.operands[1]).values),
            Operation::Product => operands.fold(Interval::only(0), Interval::plus),
            // Of two terms whose exponents differ, the lesser is that of the sum.
            Operation::Sum => operands.fold(Interval::only(ENDLESS), |a, b| {
                let (low, high) = if a.least <= b.least { (a, b) } else { (b, a) };
                if low.most < high.least { low } else { Interval::from_on(low.least) }
            }),
            Operation::Letter(_)
            | Operation::Factorial
            | Operation::Binomial
            | Operation::Recurrence => Interval::ALL,
        };
        let Bounds { values, is_integer: true } = self.bounds(node) else { return found };
        let size = values.most.max(-values.least);
        let is_short = size < ENDLESS && (values.least > 0 || values.most < 0);
        let most = if is_short { found.most.min(size.ilog2().into()) } else { found.most };
        Interval { least: found.least.max(0), most }
    }

    /// Whether the value is an integer at no point, since a prime from the base of a power stays in its denominator.
    pub(crate) fn is_fraction(self, tree: &Node) -> bool {
        let mut primes = alloc::collections::BTreeSet::new();
        tree.visit(&mut |node| {
            if node.operation == Operation::Power && self.bounds(&node.operands[1]).values.least < 0
            {
                node.operands[0]
                    .visit(&mut |part| primes.extend(part.as_number().and_then(least_prime)));
            }
        });
        primes.into_iter().any(|prime| self.valuation(tree, prime).most < 0)
    }
}

fn least_prime(number: &Integer) -> Option<u64> {
    (2..MAX_PRIME).find(|&divisor| remainder(number.magnitude().as_limbs(), divisor) == 0)
}

fn factors_of(number: &Integer, prime: u64) -> Interval {
    let mut rest = number.magnitude().clone();
    for count in 0..MAX_COUNT {
        match exact_quotient(&rest, &prime.into()) {
            Some(quotient) => rest = quotient,
            None => return Interval::only(count),
        }
    }
    Interval::from_on(MAX_COUNT)
}
