//! What the sources sieve for.

use crate::Integer;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::{Expansion, Quotient};
use crate::formula::tree::{Node, Operation};

/// Which powers are hits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// The `k`-th powers.
    Fixed(u32),
    /// The numbers for which [`perfect_power`](crate::IntegerRoots::perfect_power) has an answer, and so not 0, 1 or -1.
    Any,
}

/// At every hit, `numerator = denominator * y^k` for a rational y.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) numerator: Node,
    /// It may be 0 at a hit.
    pub(super) denominator: Node,
    pub(super) degree: Degree,
    /// Whether y is sure to be an integer.
    pub(super) is_integral: bool,
}

impl Target {
    pub(super) fn of(formula: Node, degree: Degree) -> Self {
        Self { numerator: formula, denominator: Node::number(1), degree, is_integral: true }
    }

    /// A target whose trees say nothing, for polynomials that are already known.
    pub(super) fn of_degree(k: u32) -> Self {
        Self::of(Node::number(0), Degree::Fixed(k))
    }

    /// The degree, where a residue can say anything about it.
    pub(super) fn screened_degree(&self) -> Option<u32> {
        if let Degree::Fixed(k @ 2..) = self.degree { Some(k) } else { None }
    }

    /// A tree for the screen, which drops no point at which a divisor is 0.
    pub(super) fn tree(&self) -> Node {
        match self.denominator == Node::number(1) {
            true => self.numerator.clone(),
            false => Node::product([self.numerator.clone(), self.denominator.clone().reciprocal()].into()),
        }
    }

    /// Polynomials in the letters alone for which `numerator = denominator * y^k` holds at every hit, if there are such.
    pub(super) fn polynomials(&self, letters: usize, max_bits: u64) -> Option<Quotient> {
        let mut expansion = Expansion::new(letters, max_bits);
        let (numerator, denominator) = (expansion.of(&self.numerator).ok()?, expansion.of(&self.denominator).ok()?);
        let (numerator, denominator) = (numerator.numerator.times(&denominator.denominator), numerator.denominator.times(&denominator.numerator));
        expansion.atoms.is_empty().then_some(Quotient { numerator, denominator })
    }

    /// The target in one letter, where the others have the values of this point. `None` if it is then undefined.
    pub(super) fn along(&self, letter: usize, point: &[Integer], max_bits: u64) -> Option<Self> {
        let value = |it: usize| {
            if it == letter { Node::letter(0) } else { Node::number(point[it].clone()) }
        };
        let fixed =
            |tree: &Node| Evaluator::new(&[], max_bits).folded(&tree.substituted(&value)).ok();
        Some(Self { numerator: fixed(&self.numerator)?, denominator: fixed(&self.denominator)?, ..*self })
    }
}

/// Whether a tree is a quotient of polynomials in one letter, or in all.
pub(super) fn is_algebraic(node: &Node, letter: Option<usize>) -> bool {
    let varies = |node: &Node| letter.map_or(!node.is_constant(), |letter| node.has(letter));
    let is_fixed = match node.operation {
        Operation::Power | Operation::Binomial => !varies(&node.operands[1]),
        Operation::Factorial | Operation::Recurrence => !varies(node),
        _ => true,
    };
    is_fixed && node.operands.iter().all(|operand| is_algebraic(operand, letter))
}
