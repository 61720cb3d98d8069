//! What is asked at each point: its exact answer, and the target that the sources sieve for.

use alloc::vec::Vec;

use super::answer::{Answer, TooLarge, defined};
use super::line::Equation;
use super::target::{Degree, Target};
use super::unknown::Unknown;
use crate::formula::evaluate::{Evaluator, rough_size};
use crate::formula::expand::Expansion;
use crate::formula::tree::Node;
use crate::{Integer, IntegerRoots};

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a search has only one")]
pub(super) enum Goal {
    /// A polynomial in one letter, which is quicker to evaluate than its tree.
    Polynomial(Equation),
    Formula(Node, Degree),
    Equation(Unknown),
    /// The difference of the sides of an equation that has no unknown.
    Zero(Node),
}

/// 0 is a power of every degree. Few residues are powers of this one.
const DEGREE_OF_ZERO: u32 = 12;

impl Goal {
    pub(super) fn target(&self) -> Target {
        match self {
            Self::Polynomial(equation) => Target {
                denominator: Node::number(equation.denominator.clone()),
                ..Target::of(
                    Expansion::new(1, 0).tree(&equation.polynomial),
                    Degree::Fixed(equation.k),
                )
            },
            Self::Formula(tree, degree) => Target::of(tree.clone(), *degree),
            Self::Equation(unknown) => unknown.target.clone(),
            Self::Zero(tree) => Target::of(tree.clone(), Degree::Fixed(DEGREE_OF_ZERO)),
        }
    }

    /// Every answer at a point. An unknown's values come in rising order.
    pub(super) fn answers(
        &self,
        point: &[Integer],
        max_bits: u64,
    ) -> Result<Vec<Answer>, TooLarge> {
        let power = match self {
            Self::Polynomial(equation) => {
                equation.root_at(&point[0]).map(|root| (root, equation.k))
            }
            Self::Formula(tree, degree) => {
                let value = defined(Evaluator::new(point, max_bits).value(tree))?;
                value.and_then(|value| value.into_integer()).and_then(|value| match *degree {
                    Degree::Fixed(k) => value.exact_root(k).map(|root| (root, k)),
                    Degree::Any => value.perfect_power(),
                })
            }
            Self::Equation(unknown) => return unknown.solve(point, max_bits),
            Self::Zero(tree) => {
                let value = defined(Evaluator::new(point, max_bits).value(tree))?;
                return Ok(Vec::from_iter(
                    value.filter(|it| it.numerator.is_zero()).map(|_| Answer::Holds),
                ));
            }
        };
        Ok(power.map(|(root, k)| Answer::Power { root, k }).into_iter().collect())
    }

    /// About how many nanoseconds [`Self::answers`] takes. It steers the search, and no answer rests on it.
    pub(super) fn cost(&self, point: impl FnOnce() -> Vec<Integer>) -> f32 {
        let (bits, nodes) = match self {
            Self::Polynomial(equation) => return equation.cost(),
            Self::Formula(tree, _) | Self::Zero(tree) => rough_size(tree, &point()),
            Self::Equation(unknown) => rough_size(&unknown.difference, &point()),
        };
        100.0 + nodes * if bits < 127.0 { 10.0 } else { 100.0 + bits / 4.0 }
    }
}
