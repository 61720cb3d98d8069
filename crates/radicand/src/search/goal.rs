//! The judge: what is asked at each point, and its exact answer.

use alloc::vec::Vec;

use super::answer::{Answer, Finding, Solution, TooLarge, Undecided, defined};
use super::screen;
use super::sieve::congruence::Congruence;
use super::size::{Size, bits_of};
use super::target::{Degree, Form, Target};
use super::unknown::Unknown;
use crate::arch::Kernel;
use crate::formula::bounds::{Interval, Region};
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::tree::Node;
use crate::runtime::heap;
use crate::{Integer, IntegerRoots};

/// A step must stay short, so the factorials of a value that is too large get no more factors: about half a second.
const MAX_WITNESS_FACTORS: u64 = 1 << 26;

/// What holds at a hit.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a search has only one")]
pub(super) enum Claim {
    /// A polynomial that was given by its coefficients is a power.
    Coefficients(Congruence),
    Power(Node, Degree),
    /// The difference of the sides of an equation that has no unknown is 0.
    Zero(Node),
    Solvable(Unknown),
}

#[derive(Clone, Debug)]
pub(super) struct Goal {
    pub(super) claim: Claim,
    pub(super) kernel: Kernel,
    pub(super) max_bits: u64,
}

impl Goal {
    pub(super) fn target(&self) -> Target {
        match &self.claim {
            Claim::Coefficients(Congruence { polynomial, denominator, k }) => Target {
                denominator: Node::number(denominator.clone()),
                ..Target::of(Expansion::new(1, 0).tree(polynomial), Form::Power(*k))
            },
            Claim::Power(tree, degree) => Target::of(tree.clone(), (*degree).into()),
            Claim::Zero(tree) => Target::of(tree.clone(), Form::Zero),
            Claim::Solvable(unknown) => unknown.target.clone(),
        }
    }

    /// Every answer at a point. An unknown's values come in rising order.
    fn answers(&self, point: &[Integer]) -> Result<Vec<Answer>, TooLarge> {
        let value = |tree| defined(Evaluator::new(point, self.max_bits).value(tree));
        let power = match &self.claim {
            Claim::Coefficients(congruence) => {
                congruence.root_at(self.kernel, &point[0]).map(|root| (root, congruence.k))
            }
            Claim::Power(tree, degree) => value(tree)?
                .and_then(|value| value.into_integer())
                .and_then(|value| match *degree {
                    Degree::Fixed(k) => value.exact_root(k).map(|root| (root, k)),
                    Degree::Any => value.perfect_power(),
                }),
            Claim::Zero(tree) => {
                return Ok(Vec::from_iter(
                    value(tree)?.filter(|value| value.numerator.is_zero()).map(|_| Answer::Holds),
                ));
            }
            Claim::Solvable(unknown) => return unknown.solve(point, self.max_bits),
        };
        Ok(power.map(|(root, k)| Answer::Power { root, k }).into_iter().collect())
    }

    /// Whether a point is no hit, for a reason that needs none of its long values.
    fn is_ruled_out(&self, point: &[Integer]) -> bool {
        let target = self.target();
        let intervals: Vec<Interval> =
            point.iter().map(|value| Interval::new(value, value)).collect();
        let is_integer = target.is_integral && target.denominator.as_number().is_some();
        (is_integer && Region(&intervals).is_fraction(&target.numerator))
            || screen::witness(self.kernel, &target, point, MAX_WITNESS_FACTORS).is_some()
    }

    pub(super) fn judge(&self, mut values: Vec<Integer>, findings: &mut Vec<Finding>) {
        let Ok(answers) = self.answers(&values) else {
            if !self.is_ruled_out(&values) {
                heap::push(findings, Err(Undecided { values, max_bits: self.max_bits }));
            }
            return;
        };
        let count = answers.len();
        for (index, answer) in answers.into_iter().enumerate() {
            let values =
                if index + 1 < count { values.clone() } else { core::mem::take(&mut values) };
            heap::push(findings, Ok(Solution { values, answer }));
        }
    }

    /// The time to judge a point whose letters have so many bits.
    pub(super) fn cost(&self, letters: &[f64]) -> f64 {
        match &self.claim {
            Claim::Coefficients(congruence) => congruence.value_cost(letters[0] as u64 + 1),
            Claim::Power(tree, _) | Claim::Zero(tree) => Size::of(tree, letters).judge_cost(),
            Claim::Solvable(unknown) => unknown.cost(letters),
        }
    }

    pub(super) fn cost_at(&self, point: &[Integer]) -> f64 {
        self.cost(&point.iter().map(|value| bits_of(value.magnitude())).collect::<Vec<_>>())
    }
}
