//! Formulas and equations, read from text and evaluated exactly.
//!
//! ```
//! use radicand::formula::Formula;
//!
//! let formula: Formula = "n(n+1)/2 + fibonacci(n)".parse()?;
//! assert_eq!(formula.evaluate(&[('n', 10.into())], 1 << 30)?.to_string(), "110");
//! assert_eq!("2^3n".parse::<Formula>().unwrap_err().position(), Some(4));
//! # Ok::<(), radicand::formula::Error>(())
//! ```
//!
//! A formula has numbers, letters, `+ - * / ^ ! %`, brackets, products without `*`, and the functions `binomial`,
//! `factorial`, `fibonacci`, `lucas`, `linear_recurrence`, `floor`, `ceil`, `abs`, `gcd` and `Mod`. An equation is two of
//! them, joined by `=`. Conditions such as `0 < x < y` and `isprime(p)` may follow, each after a comma.
//! [`search`](crate::search) finds where a formula is a power, and where an equation holds.

// `reading`: `tex` and `typeset` make a pasted text plain, `notation` reads single numbers, and `parse` and `calls` make a
// `tree` and each `condition`, with the warnings of `doubts`. `display` writes a tree out again.
// Values: `evaluate` gives the exact one, with `functions` and `rounding`, and `short` the one in words.
// Analysis: `shape` says how a tree depends on its letters, and `bounds` in which `interval` its values lie.
// Algebra: `expand` turns a tree into a quotient of two of `polynomial`, whose integer `zeros` can be found.
pub(crate) mod bounds;
mod calls;
pub(crate) mod condition;
pub(crate) mod display;
mod doubts;
mod error;
pub(crate) mod evaluate;
pub(crate) mod expand;
pub(crate) mod functions;
pub(crate) mod interval;
#[doc(hidden)]
pub mod notation;
mod parse;
pub(crate) mod polynomial;
mod reading;
pub(crate) mod rounding;
pub(crate) mod shape;
pub(crate) mod short;
mod tex;
pub(crate) mod tree;
mod typeset;
pub(crate) mod zeros;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use crate::{Fraction, Integer, Natural};
use condition::{Condition, RELATIONS};
use display::Written;
pub use error::{Error, ErrorKind};
use evaluate::Evaluator;
use notation::{Notation, Plain};
use tree::Node;

/// A formula or an equation. It is displayed as it was read, in a text that reads back to the same formula.
///
/// ```
/// let formula: radicand::formula::Formula = r"$\frac{n(n+1)}{2} = 2ᵏ +- 1$".parse()?;
/// assert_eq!(formula.to_string(), "(n*(n + 1))/2 = 2^k - 1");
/// assert!(formula.warnings()[0].contains("+- was read as a minus"));
/// # Ok::<(), radicand::formula::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) letters: Vec<char>,
    /// One side, or the two of an equation.
    pub(crate) sides: Vec<Node>,
    pub(crate) conditions: Vec<Condition>,
    warnings: Vec<String>,
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |node| Written { node, letters: &self.letters };
        ["", " = "]
            .into_iter()
            .zip(&self.sides)
            .try_for_each(|(sign, side)| write!(f, "{sign}{}", written(side)))?;
        self.conditions.iter().try_for_each(|condition| match condition {
            Condition::Prime(value) => write!(f, " && isprime({})", written(value)),
            Condition::Compare([left, right], orders) => {
                let (sign, _) =
                    RELATIONS.iter().rfind(|(_, known)| known == orders).expect("it was read");
                write!(f, " && {} {sign} {}", written(left), written(right))
            }
        })
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_in(text, &Plain)
    }
}

impl Formula {
    /// Reads a text whose numbers have another notation. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    pub fn parse_in(text: &str, notation: &dyn Notation) -> Result<Self, Error> {
        let parse::Reading { letters, sides, conditions, warnings } =
            reading::read(text, notation)?;
        Ok(Self { letters, sides, conditions, warnings })
    }

    /// For each place where the text has two meanings: which was taken, and how to write the other.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The letters, in the order in which they first stand in the text.
    #[must_use]
    pub fn letters(&self) -> &[char] {
        &self.letters
    }

    /// Whether it has two sides.
    #[must_use]
    pub fn is_equation(&self) -> bool {
        self.sides.len() == 2
    }

    /// The value where the letters have these values. That of an equation is its left side less its right. The
    /// conditions are left out, and a letter that stands only in them needs no value.
    ///
    /// # Errors
    ///
    /// A letter has no value, the formula is undefined there, or a value inside it has more than `max_bits` bits.
    /// Such a value is refused before it is computed, where its size can be foreseen.
    pub fn evaluate(&self, values: &[(char, Integer)], max_bits: u64) -> Result<Fraction, Error> {
        let tree = self.tree();
        let value_of = |(index, letter): (usize, &char)| {
            let value = values.iter().find(|(named, _)| named == letter);
            let missing = || Error::at(tree.place_of(index), format!("{letter} has no value"));
            let value = value.map(|(_, value)| value.clone());
            value.or((!tree.has(index)).then(Integer::default)).ok_or_else(missing)
        };
        let point = self.letters.iter().enumerate().map(value_of).collect::<Result<Vec<_>, _>>()?;
        let value = Evaluator::new(&point, max_bits).value(&tree)?;
        Ok(Fraction::new(value.numerator, value.denominator).expect("nothing was divided by zero"))
    }

    /// The numerator and the denominator of a formula with no letter, in any terms. With `is_integral`, every
    /// quotient inside it must be exact. It serves the command, and is not a stable interface.
    #[doc(hidden)]
    pub fn terms(&self, max_bits: u64, is_integral: bool) -> Result<(Integer, Natural), Error> {
        assert!(self.letters.is_empty() && !self.is_equation());
        let evaluator = Evaluator { is_integral, ..Evaluator::new(&[], max_bits) };
        evaluator.value(&self.sides[0]).map(|value| (value.numerator, value.denominator))
    }

    /// Whether [`Formula::terms`] would refuse it before any long work. It serves the command, and is not a stable
    /// interface.
    #[doc(hidden)]
    #[must_use]
    pub fn is_refused_at_once(&self, max_bits: u64) -> bool {
        self.letters.is_empty() && Evaluator::new(&[], max_bits).size_up(&self.sides[0]).is_err()
    }

    /// The sides, and what decides each condition.
    pub(crate) fn trees(&self) -> impl Iterator<Item = Node> {
        self.sides.iter().cloned().chain(self.conditions.iter().map(Condition::tree))
    }

    /// The formula, or the left side less the right.
    pub(crate) fn tree(&self) -> Node {
        match &self.sides[..] {
            [left, right] => Node::sum([left.clone(), right.clone().negative()].into()),
            sides => sides[0].clone(),
        }
    }
}

#[cfg(test)]
mod tests;
