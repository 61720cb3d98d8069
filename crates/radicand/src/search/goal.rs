//! The judge: what is asked at each point, and its exact answer.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::answer::{Answer, Finding, Open, Solution, Undecided, defined};
use super::conditions::{Check, all_hold};
use super::narrow;
use super::screen;
use super::sieve::congruence::Congruence;
use super::size::{Size, bits_of};
use super::space::Span;
use super::target::{Degree, Form, Target};
use super::unknown::Unknown;
use crate::arch::Kernel;
use crate::formula::bounds::Region;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::interval::Interval;
use crate::formula::tree::Node;
use crate::runtime::heap;
use crate::{Integer, IntegerRoots};

/// A step must stay short, so the factorials of a value that is too large get no more factors: about half a second.
const MAX_WITNESS_FACTORS: u64 = 1 << 26;

/// Where an equation holds for every value of its unknown, so many are tried against the conditions.
const MAX_TRIED: u64 = 1 << 16;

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
    /// The unknown is the letter after those of a point.
    pub(super) checks: Vec<Check>,
    pub(super) kernel: Kernel,
    pub(super) max_bits: u64,
}

impl Goal {
    pub(super) fn target(&self) -> Target {
        match &self.claim {
            Claim::Coefficients(Congruence { polynomial, denominator, k, .. }) => Target {
                denominator: Node::number(denominator.clone()),
                ..Target::of(Expansion::new(1, 0).tree(polynomial), Form::Power(*k))
            },
            Claim::Power(tree, degree) => Target::of(tree.clone(), (*degree).into()),
            Claim::Zero(tree) => Target::of(tree.clone(), Form::Zero),
            Claim::Solvable(unknown) => unknown.target.clone(),
        }
    }

    /// The formula, or the difference of the sides.
    pub(super) fn tree(&self) -> Node {
        if let Claim::Solvable(unknown) = &self.claim {
            unknown.difference.clone()
        } else {
            self.target().tree()
        }
    }

    /// Narrows the values of the letters, and of the unknown after them, to what the bounds of the trees allow.
    pub(super) fn narrow(&self, region: &mut [Interval]) {
        let signs: &[Ordering] = match self.claim {
            Claim::Power(_, Degree::Fixed(k)) if k % 2 == 0 => {
                &[Ordering::Equal, Ordering::Greater]
            }
            Claim::Power(..) | Claim::Coefficients(_) => {
                &[Ordering::Less, Ordering::Equal, Ordering::Greater]
            }
            Claim::Zero(_) | Claim::Solvable(_) => &[Ordering::Equal],
        };
        let own = Check { tree: self.tree(), signs: Some(signs) };
        narrow::by_bounds(
            region,
            &[core::slice::from_ref(&own), &self.checks].concat(),
            Some(&own.tree),
        );
    }

    /// What the claim alone gives at a point. An unknown's values come in rising order.
    fn claimed(&self, point: &[Integer]) -> Result<Vec<Answer>, Open> {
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
        let intervals: Vec<Interval> = point
            .iter()
            .map(|value| Interval::only(value.clone()))
            .chain([Interval::ALL])
            .collect();
        let is_integer = target.is_integral && target.denominator.as_number().is_some();
        let equations =
            self.checks.iter().filter(|check| check.is_equation() && !check.tree.has(point.len()));
        let mut targets = [target.clone()]
            .into_iter()
            .chain(equations.map(|check| Target::of(check.tree.clone(), Form::Zero)));
        (is_integer && Region(&intervals).is_fraction(&target.numerator))
            || targets.any(|target| {
                screen::witness(self.kernel, &target, point, MAX_WITNESS_FACTORS).is_some()
            })
    }

    /// The answers where an equation holds for endlessly many values of its unknown, or all, and conditions have that letter.
    fn among_endless(
        &self,
        unknown: &Unknown,
        point: &[Integer],
        is_every: bool,
    ) -> Result<Vec<Answer>, Open> {
        let (letter, max_bits) = (unknown.letter, self.max_bits);
        let equations =
            self.checks.iter().filter(|check| check.is_equation() && check.tree.has(letter));
        let solved = |check: &Check| {
            Unknown::new(check.tree.clone(), letter, letter + 1, max_bits)
                .ok()?
                .solve(point, max_bits)
                .ok()
        };
        let mut region: Vec<Interval> =
            point.iter().cloned().map(Interval::only).chain([Interval::ALL]).collect();
        narrow::by_bounds(&mut region, &self.checks, None);
        let is_hit = |y: &Integer| {
            let whole = unknown.put(point, y.clone());
            Ok(unknown.holds(&whole, max_bits)? && all_hold(self.checks.iter(), &whole, max_bits)?)
        };
        let (first, last) = (region[letter].least.value(), region[letter].most.value());
        let span = first.zip(last).map(|(first, last)| Span::new(first.clone(), last));
        let listed = span.and_then(|span| {
            Some(
                (0..u64::try_from(&span.len).ok().filter(|&len| len <= MAX_TRIED)?)
                    .map(|offset| Answer::Unknown(span.at(offset)))
                    .collect(),
            )
        });
        let Some(mut answers) =
            equations.filter_map(solved).find(|answers| *answers != [Answer::Every]).or(listed)
        else {
            // They are too many to list, so one is enough. It is looked for on both sides of a bound, or of 0.
            let centre = first.or(last).cloned().unwrap_or_default();
            let mut near = (0..MAX_TRIED as i64)
                .flat_map(|distance| [distance, -distance])
                .map(|step| centre.plus(&step.into()));
            return if is_every && near.any(|y| is_hit(&y) == Ok(true)) {
                Ok([Answer::Every].into())
            } else {
                Err(Open::Endless)
            };
        };
        let mut open = None;
        answers.retain(|answer| matches!(answer, Answer::Unknown(y) if is_hit(y).unwrap_or_else(|cause| open.replace(cause).is_some())));
        open.map_or(Ok(answers), Err)
    }

    /// The answers that meet the conditions. A condition in words is tested before the claim, and any other after it.
    fn answers(&self, point: &[Integer]) -> Result<Vec<Answer>, Open> {
        let mut left = Vec::new();
        for check in &self.checks {
            match check.in_words(point) {
                Some(false) => return Ok(Vec::new()),
                verdict => left.extend(verdict.is_none().then_some(check)),
            }
        }
        let (later, now): (Vec<&Check>, _) =
            left.into_iter().partition(|check| check.tree.has(point.len()));
        let claimed = self.claimed(point);
        if claimed.as_ref().is_ok_and(Vec::is_empty)
            || !all_hold(now.into_iter(), point, self.max_bits)?
        {
            return Ok(Vec::new());
        }
        let (Claim::Solvable(unknown), false) = (&self.claim, later.is_empty()) else {
            return claimed;
        };
        if claimed == Err(Open::Endless) {
            return self.among_endless(unknown, point, false);
        }
        let mut answers = Vec::new();
        for answer in claimed? {
            let Answer::Unknown(y) = &answer else {
                return self.among_endless(unknown, point, true);
            };
            let holds =
                all_hold(later.iter().copied(), &unknown.put(point, y.clone()), self.max_bits)?;
            answers.extend(holds.then_some(answer));
        }
        Ok(answers)
    }

    pub(super) fn judge(&self, mut values: Vec<Integer>, findings: &mut Vec<Finding>) {
        let answers = match self.answers(&values) {
            Ok(answers) => answers,
            Err(_) if self.is_ruled_out(&values) => return,
            Err(cause) => {
                return heap::push(
                    findings,
                    Err(Undecided { values, max_bits: self.max_bits, cause }),
                );
            }
        };
        let count = answers.len();
        for (index, answer) in answers.into_iter().enumerate() {
            let values =
                if index + 1 < count { values.clone() } else { core::mem::take(&mut values) };
            heap::push(findings, Ok(Solution { values, answer }));
        }
    }

    /// Whether a hit rests on a probable prime.
    pub(super) fn is_probable(&self, Solution { values, answer }: &Solution) -> bool {
        let point = || {
            values
                .iter()
                .chain(if let Answer::Unknown(y) = answer { Some(y) } else { None })
                .cloned()
                .collect::<Vec<_>>()
        };
        self.checks
            .iter()
            .any(|check| check.signs.is_none() && check.is_probable(&point(), self.max_bits))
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
