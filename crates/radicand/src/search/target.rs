//! What the methods sieve for.

use alloc::vec::Vec;

use crate::formula::evaluate::Evaluator;
use crate::formula::expand::{Expansion, Quotient};
use crate::formula::shape::Shape;
use crate::formula::tree::Node;

/// A longer constant of a row is left as a tree. The screen can take it so.
pub(super) const MAX_FOLDED_BITS: u64 = 1 << 20;

/// Which powers are hits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// The `k`-th powers.
    Fixed(u32),
    /// The numbers for which [`perfect_power`](crate::IntegerRoots::perfect_power) has an answer, and so not 0, 1 or -1.
    Any,
}

/// What a target's two trees are at every hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// `numerator = denominator * y^k` for a rational y.
    Power(u32),
    /// The same for some prime k, and an integer y of size 2 or more.
    AnyPower,
    /// The numerator is 0.
    Zero,
    /// The numerator is 0 for some integer value of one letter more, the unknown.
    HasZero,
    /// `numerator = denominator * b^e` for this b and an integer e.
    PowerOf(i64),
}

impl Form {
    pub(super) fn is_power(self) -> bool {
        matches!(self, Self::Power(_) | Self::AnyPower)
    }
}

impl From<Degree> for Form {
    fn from(degree: Degree) -> Self {
        match degree {
            Degree::Fixed(k) => Self::Power(k),
            Degree::Any => Self::AnyPower,
        }
    }
}

/// Two trees that are defined at every hit.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) numerator: Node,
    /// It may be 0 at a hit.
    pub(super) denominator: Node,
    pub(super) form: Form,
    /// Whether y is sure to be an integer.
    pub(super) is_integral: bool,
}

impl Target {
    pub(super) fn of(tree: Node, form: Form) -> Self {
        Self { numerator: tree, denominator: Node::number(1), form, is_integral: true }
    }

    /// One that every point meets.
    pub(super) fn of_all() -> Self {
        Self::of(Node::number(0), Form::Power(1))
    }

    /// The number that a prime must be 1 modulo, if its residues are to say anything.
    pub(super) fn prime_stride(&self) -> Result<u32, &'static str> {
        match self.form {
            Form::Power(1) => Err("residues do not show whether one value divides another"),
            Form::Power(k) => Ok(k),
            Form::AnyPower => Err("the degree is not fixed"),
            Form::Zero => Ok(1),
            Form::HasZero => Err("the unknown has a degree above 2"),
            // The screen takes only primes modulo which the base is a square.
            Form::PowerOf(_) => Ok(2),
        }
    }

    /// The quotient. A method that uses it drops no point at which a divisor is 0.
    pub(super) fn tree(&self) -> Node {
        match self.denominator == Node::number(1) {
            true => self.numerator.clone(),
            false => Node::product(
                [self.numerator.clone(), self.denominator.clone().reciprocal()].into(),
            ),
        }
    }

    pub(super) fn shape(&self) -> Shape {
        Shape::of(&self.tree())
    }

    /// Polynomials in the letters alone that can stand for the two trees at every hit, if there are such.
    pub(super) fn polynomials(&self, letters: usize, max_bits: u64) -> Option<Quotient> {
        let mut expansion =
            Expansion::new(letters + usize::from(self.form == Form::HasZero), max_bits);
        let (upper, lower) =
            (expansion.of(&self.numerator).ok()?, expansion.of(&self.denominator).ok()?);
        expansion.atoms.is_empty().then(|| Quotient {
            numerator: upper.numerator.times(&lower.denominator),
            denominator: upper.denominator.times(&lower.numerator),
        })
    }

    /// The target with a number or another letter in the place of each letter. `None` if it is then undefined.
    pub(super) fn restricted(&self, letters: &[Node]) -> Option<Self> {
        let restricted = |tree: &Node| {
            let tree = tree.substituted(&|letter| letters[letter].clone());
            Evaluator::new(&[], MAX_FOLDED_BITS).folded(&tree).ok()
        };
        let (numerator, denominator) =
            (restricted(&self.numerator)?, restricted(&self.denominator)?);
        Some(Self { numerator, denominator, ..*self })
    }

    /// The target with its letters in the opposite order. A sieve runs along letter 0, and a space along its last.
    pub(super) fn reversed(&self, letters: usize) -> Option<Self> {
        self.restricted(&(0..letters).rev().chain([letters]).map(Node::letter).collect::<Vec<_>>())
    }
}
