//! The checker's own form of a formula. A difference is a sum with a factor -1, and a divisor has the exponent -1.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::limits::limbs;
use crate::certificate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Sum,
    Product,
    Power,
    Factorial,
    Binomial,
    /// Of a recurrence: the index, the weights from the latest term's back, and as many terms from index 0.
    Term,
    Floor,
    Ceil,
    FloorSqrt,
    CeilSqrt,
    Abs,
    Gcd,
    Mod,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tree {
    Number(RBig),
    /// By its place among the ranges. The unknown comes after them.
    Letter(usize),
    Node(Operation, Vec<Tree>),
}

/// Why a tree has no value.
pub(super) enum Stop {
    /// No hit is there.
    Undefined,
    Refused(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// `None` where a tree is undefined.
pub(super) fn defined<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Error> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Undefined) => Ok(None),
        Err(Stop::Refused(error)) => Err(error),
    }
}

/// The bits of the longer of a fraction's terms.
pub(super) fn bits(number: &RBig) -> usize {
    number.numerator().bit_len().max(number.denominator().bit_len())
}

impl Tree {
    pub(super) fn number(value: impl Into<RBig>) -> Self {
        Self::Number(value.into())
    }

    pub(super) fn node(operation: Operation, operands: impl Into<Vec<Self>>) -> Self {
        Self::Node(operation, operands.into())
    }

    pub(super) fn times(self, factor: impl Into<RBig>) -> Self {
        Self::node(Operation::Product, [Self::number(factor), self])
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self::node(Operation::Sum, [self, other.times(-1)])
    }

    pub(super) fn as_number(&self) -> Option<&RBig> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }

    /// The first thing that `pick` finds in this node, or in one below it.
    pub(super) fn find<'a, T>(&'a self, pick: &mut impl FnMut(&'a Self) -> Option<T>) -> Option<T> {
        pick(self).or_else(|| match self {
            Self::Node(_, operands) => operands.iter().find_map(|operand| operand.find(pick)),
            Self::Number(_) | Self::Letter(_) => None,
        })
    }

    /// The exponent of a power, or the index of a term.
    pub(super) fn index(&self) -> Option<&Self> {
        match self {
            Self::Node(Operation::Power, operands) => Some(&operands[1]),
            Self::Node(Operation::Term, operands) => Some(&operands[0]),
            _ => None,
        }
    }

    /// Whether its form shows that it is an integer wherever it is defined.
    fn is_whole(&self) -> bool {
        let Self::Node(operation, operands) = self else {
            return self.as_number().is_none_or(RBig::is_int);
        };
        match operation {
            Operation::Sum | Operation::Product | Operation::Abs | Operation::Mod => {
                operands.iter().all(Self::is_whole)
            }
            Operation::Power => {
                operands[0].is_whole() && operands[1].as_number().is_some_and(|e| *e >= RBig::ZERO)
            }
            Operation::Term => false,
            _ => true,
        }
    }

    /// Whether something in it must be an integer, and may be none. A value such as `4^(1/2)` exists, but is no hit.
    pub(super) fn needs_integers(&self) -> bool {
        let mut is_doubtful = |node: &Self| {
            let arguments = match node {
                Self::Node(Operation::Power, operands) => &operands[1..],
                Self::Node(
                    Operation::Factorial | Operation::Binomial | Operation::Term | Operation::Gcd,
                    operands,
                ) => operands,
                _ => return None,
            };
            (!arguments.iter().all(Self::is_whole)).then_some(())
        };
        self.find(&mut is_doubtful).is_some()
    }

    /// Its nodes, and the limbs of its numbers. A fraction counts thrice.
    pub(super) fn size(&self) -> u64 {
        match self {
            Self::Number(value) => limbs(bits(value)) * if value.is_int() { 1 } else { 3 },
            Self::Letter(_) => 1,
            Self::Node(_, operands) => 1 + operands.iter().map(Self::size).sum::<u64>(),
        }
    }
}
