//! The one analysis of a tree: how it depends on its letters. A new operation must be given its shape here.

use super::tree::{Node, Operation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Constant,
    /// Its coefficients are rational.
    Polynomial,
    /// A quotient of polynomials.
    Quotient,
    /// The letters stand only in exponents and indices, and those are polynomials.
    Periodic,
    /// With what keeps it from being any of those.
    Other(&'static str),
}

use Shape::{Constant, Other, Periodic, Polynomial, Quotient};

impl Shape {
    /// The shape in all its letters, of a tree whose constants are folded.
    pub(crate) fn of(node: &Node) -> Self {
        Self::in_letters(node, &|_| true)
    }

    /// The shape where only some letters vary.
    pub(crate) fn in_letters(node: &Node, varies: &impl Fn(usize) -> bool) -> Self {
        let joined = |nodes: &[Node]| {
            nodes.iter().map(|node| Self::in_letters(node, varies)).fold(Constant, Self::join)
        };
        let (first, others) = node.operands.split_at(node.operands.len().min(1));
        let is_inverse = || others[0].as_number().is_some_and(crate::Integer::is_negative);
        match (&node.operation, joined(first), joined(others)) {
            (&Operation::Letter(letter), ..) if varies(letter) => Polynomial,
            (Operation::Letter(_) | Operation::Number(_), ..) | (_, Constant, Constant) => Constant,
            (_, Other(cause), _) | (_, _, Other(cause)) => Other(cause),
            (Operation::Sum | Operation::Product | Operation::Negative, first, others) => {
                first.join(others)
            }
            (Operation::Reciprocal, divisor, _) => divisor.inverted(),
            (Operation::Power, base, Constant) if is_inverse() => base.inverted(),
            (Operation::Power | Operation::Binomial, first, Constant) => first,
            (Operation::Power, Constant | Periodic, Polynomial) => Periodic,
            (Operation::Power, _, Polynomial) => {
                Other("a letter stands in a base, and one in its exponent")
            }
            (Operation::Power, ..) => Other("an exponent is no polynomial"),
            (Operation::Recurrence, Polynomial, Constant) => Periodic,
            (Operation::Recurrence, _, Constant) => Other("an index is no polynomial"),
            (Operation::Recurrence, ..) => {
                Other("the weights or the first terms of a recurrence vary")
            }
            (Operation::Function(_), ..) => {
                Other("residues do not show through floor, ceil, abs, gcd or mod")
            }
            (Operation::Factorial, ..) => Other("a letter stands under a factorial"),
            (Operation::Binomial, ..) => {
                Other("a letter stands in the lower number of a binomial coefficient")
            }
        }
    }

    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Other(cause), _) | (_, Other(cause)) => Other(cause),
            (Constant, shape) | (shape, Constant) => shape,
            (Periodic, Periodic) => Periodic,
            (Periodic, _) | (_, Periodic) => {
                Other("letters stand both inside and outside of exponents or indices")
            }
            (Polynomial, Polynomial) => Polynomial,
            (Polynomial | Quotient, Polynomial | Quotient) => Quotient,
        }
    }

    fn inverted(self) -> Self {
        if self == Polynomial { Quotient } else { self }
    }

    /// Why it is no quotient of polynomials, if it is none.
    pub(crate) fn as_algebraic(self) -> Result<(), &'static str> {
        match self {
            Constant | Polynomial | Quotient => Ok(()),
            Periodic => Err("a letter stands in an exponent or an index"),
            Other(cause) => Err(cause),
        }
    }
}
