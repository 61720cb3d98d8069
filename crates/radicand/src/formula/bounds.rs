//! What is sure about a tree's value at every point of a box where it is defined: between which integers it lies, whether
//! it is an integer, and how often a prime divides it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::interval::{End, Interval};
use super::rounding::Function;
use super::tree::{Node, Operation, recurrence_parts};
use crate::number::division::strip;
use crate::{Integer, IntegerRoots};

/// A base gives its least prime factor if that is below this.
const MAX_PRIME: u64 = 1 << 12;

#[derive(Clone)]
pub(crate) struct Bounds {
    pub(crate) values: Interval,
    pub(crate) is_integer: bool,
}

/// The values of each letter.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a>(pub(crate) &'a [Interval]);

fn from_zero_if(is_so: bool) -> Interval {
    if is_so { Interval::from_on(0) } else { Interval::ALL }
}

fn power(base: &Interval, exponent: &Interval) -> Interval {
    let fixed = exponent.as_value().and_then(|value| u32::try_from(value).ok());
    match fixed {
        Some(exponent) => base.pow(exponent),
        None if base.is_from(1) => {
            // The power then grows with its exponent. With one that is not negative, it grows with its base too.
            let least =
                if exponent.is_from(0) { base.least.raised(&exponent.least) } else { End::from(0) };
            Interval::rounded(least, base.most.raised((&exponent.most).max(&End::from(0))))
        }
        None => from_zero_if(base.is_from(0)),
    }
}

fn of_function(function: Function, operands: &[Bounds]) -> Bounds {
    let (first, last) = (&operands[0].values, &operands[operands.len() - 1].values);
    let root = |end: &End, root: fn(&Integer, u32) -> Option<Integer>| match end {
        End::At(value) => End::At(root(value, 2).unwrap_or_default()),
        endless => endless.clone().max(End::from(0)),
    };
    let values = match function {
        Function::Floor | Function::Ceil => first.clone(),
        Function::FloorSqrt | Function::CeilSqrt => Interval {
            least: root(&first.least, Integer::floor_root),
            most: root(&first.most, Integer::ceil_root),
        },
        Function::Abs => first.sizes(),
        Function::Gcd => Interval::from_on(0),
        Function::Mod => last.hull(&Interval::only(0)),
    };
    Bounds {
        values,
        is_integer: function.rounds()
            || function == Function::Gcd
            || operands.iter().all(|operand| operand.is_integer),
    }
}

impl Region<'_> {
    pub(crate) fn bounds(self, node: &Node) -> Bounds {
        let integers = |values| Bounds { values, is_integer: true };
        let operands: Vec<Bounds> =
            node.operands.iter().map(|operand| self.bounds(operand)).collect();
        let joined = |values| Bounds {
            values,
            is_integer: operands.iter().all(|operand| operand.is_integer),
        };
        let each = operands.iter().map(|operand| &operand.values);
        match &node.operation {
            Operation::Number(value) => integers(Interval::only((**value).clone())),
            &Operation::Letter(index) => integers(self.0[index].clone()),
            Operation::Sum => joined(each.fold(Interval::only(0), |sum, term| sum.plus(term))),
            Operation::Negative => joined(operands[0].values.negated()),
            Operation::Product => {
                // Dividing by a number loses less than multiplying by the bounds of its reciprocal.
                let (mut product, mut divisor) = (Interval::only(1), Integer::from(1));
                for (factor, values) in node.operands.iter().zip(each) {
                    match (&factor.operation, factor.operands.first().and_then(Node::as_number)) {
                        (Operation::Reciprocal, Some(number)) if *number > 0.into() => {
                            divisor = divisor.times(number)
                        }
                        _ => product = product.times(values),
                    }
                }
                joined(product.over(divisor.magnitude()))
            }
            Operation::Reciprocal => {
                let Bounds { values, is_integer } = &operands[0];
                let sizes = if *is_integer { Interval::new(0, 1) } else { Interval::from_on(0) };
                let signs = Interval::new(
                    -i8::from(!values.is_from(0)),
                    i8::from(!values.negated().is_from(0)),
                );
                Bounds { values: sizes.times(&signs), is_integer: false }
            }
            Operation::Power => {
                let (base, exponent) = (&operands[0], &operands[1].values);
                let is_integer =
                    base.is_integer && (exponent.is_from(0) || base.values.is_within_one());
                Bounds { values: power(&base.values, exponent), is_integer }
            }
            Operation::Factorial => integers(Interval {
                least: operands[0].values.least.clone().max(End::from(1)),
                most: End::Above,
            }),
            Operation::Binomial => integers(from_zero_if(operands[0].values.is_from(0))),
            Operation::Recurrence => {
                // A term of negative index is divided by the last weight.
                let (index, weights, _) = recurrence_parts(&operands);
                Bounds {
                    values: from_zero_if(operands.iter().all(|operand| operand.values.is_from(0))),
                    is_integer: index.values.is_from(0)
                        || weights[weights.len() - 1].values.is_within_one(),
                }
            }
            &Operation::Function(function) => of_function(function, &operands),
        }
    }

    /// The exponent of a prime in the value. That of 0 is endless.
    fn valuation(self, node: &Node, prime: u64) -> Interval {
        let mut operands = node.operands.iter().map(|operand| self.valuation(operand, prime));
        let mut first = || operands.next().expect("it has an operand");
        let found = match &node.operation {
            Operation::Number(value) if !value.is_zero() => {
                Interval::only(strip(value.magnitude(), &prime.into()).1)
            }
            Operation::Negative => first(),
            Operation::Reciprocal => first().negated(),
            Operation::Power => first().times(&self.bounds(&node.operands[1]).values),
            Operation::Product => operands.fold(Interval::only(0), |sum, term| sum.plus(&term)),
            // Of two terms whose exponents differ, the lesser is that of the sum.
            Operation::Sum => {
                let join = |a: Interval, b: Interval| {
                    let (low, high) = if a.least <= b.least { (a, b) } else { (b, a) };
                    if low.most < high.least { low } else { Interval { most: End::Above, ..low } }
                };
                operands.reduce(join).expect("it has a term")
            }
            Operation::Number(_)
            | Operation::Letter(_)
            | Operation::Factorial
            | Operation::Binomial
            | Operation::Recurrence
            | Operation::Function(_) => Interval::ALL,
        };
        let Bounds { values, is_integer: true } = self.bounds(node) else { return found };
        let sizes = values.sizes();
        let most = match &sizes.most {
            End::At(size) if sizes.is_from(1) => {
                found.most.min(End::from(size.magnitude().bit_len()))
            }
            _ => found.most,
        };
        Interval { least: found.least.max(End::from(0)), most }
    }

    /// Whether the value is an integer at no point, since a prime from the base of a power stays in its denominator.
    pub(crate) fn is_fraction(self, tree: &Node) -> bool {
        let least_prime =
            |number: &Integer| (2..MAX_PRIME).find(|&divisor| number.residue(divisor) == 0);
        let mut primes = BTreeSet::new();
        tree.visit(&mut |node| {
            if node.operation == Operation::Power
                && !self.bounds(&node.operands[1]).values.is_from(0)
            {
                node.operands[0]
                    .visit(&mut |part| primes.extend(part.as_number().and_then(least_prime)));
            }
        });
        primes.into_iter().any(|prime| self.valuation(tree, prime).most < End::from(0))
    }
}
