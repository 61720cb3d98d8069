//! A formula as a tree. A sum or a product of any length is one node, so the depth is that of the brackets.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::rounding::Function;
use crate::Integer;

/// Each letter is a bit of a word.
pub(crate) const MAX_LETTERS: usize = 32;

/// The two weights and the two first terms of the recurrences that have names.
pub(super) const NAMED_RECURRENCES: [(&str, [u8; 4]); 2] =
    [("fibonacci", [1, 1, 0, 1]), ("lucas", [1, 1, 2, 1])];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operation {
    Number(Box<Integer>),
    /// By its index in a point.
    Letter(usize),
    Sum,
    Negative,
    Product,
    Reciprocal,
    /// Of a base and an exponent.
    Power,
    Factorial,
    /// Of the upper and the lower number.
    Binomial,
    /// Of the index, then the weights with the latest term's first, then as many terms from index 0.
    Recurrence,
    Function(Function),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) operation: Operation,
    pub(crate) operands: Vec<Node>,
    /// The character that an error in it is about, or 0 for a node that was not read.
    pub(crate) at: usize,
    /// A bit for each letter in it.
    letters: u32,
}

/// Nodes are equal if they are the same formula, wherever they stand.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.operation == other.operation && self.operands == other.operands
    }
}

impl Node {
    pub(crate) fn new(operation: Operation, operands: Vec<Self>, at: usize) -> Self {
        let own = if let Operation::Letter(index) = operation { 1 << index } else { 0 };
        let letters = operands.iter().fold(own, |all, operand| all | operand.letters);
        Self { operation, operands, at, letters }
    }

    pub(crate) fn number(value: impl Into<Integer>) -> Self {
        Self::new(Operation::Number(Box::new(value.into())), Vec::new(), 0)
    }

    pub(crate) fn letter(index: usize) -> Self {
        Self::new(Operation::Letter(index), Vec::new(), 0)
    }

    pub(crate) fn sum(terms: Vec<Self>) -> Self {
        Self::chain(Operation::Sum, terms, 0)
    }

    pub(crate) fn product(factors: Vec<Self>) -> Self {
        Self::chain(Operation::Product, factors, 0)
    }

    /// A sum or a product. It is a node of its own only if it has two operands or more.
    pub(crate) fn chain(operation: Operation, mut operands: Vec<Self>, at: usize) -> Self {
        if operands.len() > 1 {
            return Self::new(operation, operands, at);
        }
        operands.pop().unwrap_or_else(|| Self::number(u8::from(operation == Operation::Product)))
    }

    pub(crate) fn negative(self) -> Self {
        Self::new(Operation::Negative, [self].into(), 0)
    }

    pub(crate) fn reciprocal(self) -> Self {
        Self::new(Operation::Reciprocal, [self].into(), 0)
    }

    pub(crate) fn power(self, exponent: Self) -> Self {
        Self::new(Operation::Power, [self, exponent].into(), 0)
    }

    pub(crate) fn placed(self, at: usize) -> Self {
        Self { at, ..self }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.letters == 0
    }

    pub(crate) fn has(&self, letter: usize) -> bool {
        self.letters.checked_shr(letter as u32).is_some_and(|rest| rest & 1 == 1)
    }

    pub(crate) fn letter_count(&self) -> u32 {
        self.letters.count_ones()
    }

    pub(crate) fn as_number(&self) -> Option<&Integer> {
        if let Operation::Number(value) = &self.operation { Some(value) } else { None }
    }

    /// Where a letter first stands.
    pub(crate) fn place_of(&self, letter: usize) -> usize {
        self.operands
            .iter()
            .find(|operand| operand.has(letter))
            .map_or(self.at, |operand| operand.place_of(letter))
    }

    /// Calls `see` on this node, and on each one below it.
    pub(crate) fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Self)) {
        see(self);
        self.operands.iter().for_each(|operand| operand.visit(see));
    }

    /// The same operation on other operands.
    pub(crate) fn with_operands(&self, operands: Vec<Self>) -> Self {
        Self::new(self.operation.clone(), operands, self.at)
    }

    /// The tree with something else in the place of each letter.
    pub(crate) fn substituted(&self, other: &impl Fn(usize) -> Self) -> Self {
        match self.operation {
            Operation::Letter(index) => other(index).placed(self.at),
            _ => self.with_operands(
                self.operands.iter().map(|operand| operand.substituted(other)).collect(),
            ),
        }
    }
}

/// The index, the weights and the first terms, from what stands for the operands of a recurrence.
pub(crate) fn recurrence_parts<T>(operands: &[T]) -> (&T, &[T], &[T]) {
    let (weights, first) = operands[1..].split_at(operands.len() / 2);
    (&operands[0], weights, first)
}

/// `leaf` of each item, joined as a balanced tree, so that long operands meet only at the top. There is at least one.
pub(crate) fn balanced<I, T, E>(
    items: &[I],
    leaf: &mut impl FnMut(&I) -> Result<T, E>,
    join: &impl Fn(T, T) -> Result<T, E>,
) -> Result<T, E> {
    if let [only] = items {
        return leaf(only);
    }
    let (left, right) = items.split_at(items.len() / 2);
    join(balanced(left, leaf, join)?, balanced(right, leaf, join)?)
}
