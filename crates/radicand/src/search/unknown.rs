//! An equation, solved for one letter.
//!
//! Its two sides differ by a quotient of polynomials, whose numerator is 0 at every solution. That numerator is
//! `a y^k + c`, or `a y² + b y + c`, where `a`, `b` and `c` are free of the unknown `y`.
//!
//! - In the first form, `-c = a y^k` is the target.
//! - In the second, `b² - 4ac = (2ay + b)²` is, whether or not `a` is 0. An atom such as `2^-1` is a fraction, so this
//!   root need not be an integer.
//!
//! Each value that these forms give is put into the equation as it was written, which may be undefined there.

use alloc::format;
use alloc::vec::Vec;

use super::answer::{Answer, TooLarge, defined};
use super::target::{Degree, Target};
use crate::formula::Error;
use crate::formula::evaluate::{Evaluator, Ratio};
use crate::formula::expand::{Expansion, Limits};
use crate::formula::polynomial::Polynomial;
use crate::formula::tree::Node;
use crate::number::division::exact_quotient;
use crate::{Integer, IntegerRoots};

/// The unknown is the letter after those of a point.
#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// The left side less the right.
    pub(super) difference: Node,
    pub(super) target: Target,
    k: u32,
    /// `a`, `b` and `c`. In the first form, `b` is 0.
    coefficients: [Node; 3],
    /// The equation is undefined at no more values of the unknown than this, unless it is so at all.
    poles: u64,
}

/// The highest power of a letter in the numerator, if the equation can be solved for it.
pub(super) fn solvable_degree(
    expansion: &Expansion,
    numerator: &Polynomial,
    (letter, name): (usize, char),
    difference: &Node,
) -> Result<u32, Error> {
    let mut opaque = expansion.atoms.iter().chain(&expansion.fractional);
    if let Some(atom) = opaque.find(|atom| atom.has(letter)) {
        let cause = format!(
            "{name} has no range, and an unknown cannot stand in an exponent or a function, but for binomial of a polynomial with integer coefficients"
        );
        return Err(Error::at(atom.place_of(letter), cause));
    }
    let k = numerator.degree_in(letter);
    if k > 2 && numerator.terms.iter().any(|term| term.powers.of(letter) % k != 0) {
        let cause = format!(
            "the unknown {name} has too high a degree: it may be quadratic, or stand only as {name}^{k}; or give it a range too"
        );
        return Err(Error::at(difference.place_of(letter), cause));
    }
    Ok(k.max(1))
}

fn quotient(n: &Integer, divisor: &Integer) -> Option<Integer> {
    let size = exact_quotient(n.magnitude(), divisor.magnitude())?;
    Some(Integer::new(n.is_negative() != divisor.is_negative(), size))
}

impl Unknown {
    pub(super) fn new(
        difference: Node,
        letter: usize,
        name: char,
        max_bits: u64,
    ) -> Result<Self, Error> {
        let mut expansion = Expansion::new(letter + 1, max_bits);
        let numerator = expansion.of(&difference)?.numerator;
        let k = solvable_degree(&expansion, &numerator, (letter, name), &difference)?;
        let [a, c] = [k, 0].map(|power| numerator.coefficient_of(letter, power));
        let b = if k == 2 { numerator.coefficient_of(letter, 1) } else { Polynomial::default() };
        let target = if b.terms.is_empty() {
            Target {
                denominator: expansion.tree(&a),
                ..Target::of(expansion.tree(&c.negated()), Degree::Fixed(k))
            }
        } else {
            let limits = Limits { at: 0, max_bits };
            let discriminant =
                limits.any_product(&b, &b)?.plus(&limits.any_product(&a, &c)?.scaled(&(-4).into()));
            Target {
                is_integral: false,
                ..Target::of(expansion.tree(&discriminant), Degree::Fixed(2))
            }
        };
        let coefficients = [&a, &b, &c].map(|it| expansion.tree(it));
        Ok(Self { difference, target, k, coefficients, poles: expansion.poles })
    }

    /// The integers at which the numerator is 0, or `None` for all.
    fn zeros(&self, [a, b, c]: [Integer; 3]) -> Option<Vec<Integer>> {
        let zeros = match (a.is_zero(), b.is_zero()) {
            (true, true) => return (!c.is_zero()).then(Vec::new),
            (true, false) => [quotient(&c.negated(), &b), None],
            (false, true) => {
                let root = quotient(&c.negated(), &a).and_then(|power| power.exact_root(self.k));
                [root.as_ref().filter(|_| self.k.is_multiple_of(2)).map(Integer::negated), root]
            }
            (false, false) => {
                let root = b.times(&b).minus(&a.times(&c).times(&4.into())).exact_sqrt();
                let zero = |root: Integer| quotient(&root.minus(&b), &a.plus(&a));
                [root.as_ref().map(Integer::negated).and_then(zero), root.and_then(zero)]
            }
        };
        let mut zeros: Vec<Integer> = zeros.into_iter().flatten().collect();
        zeros.sort_unstable();
        zeros.dedup();
        Some(zeros)
    }

    pub(super) fn solve(&self, point: &[Integer], max_bits: u64) -> Result<Vec<Answer>, TooLarge> {
        let value = |index: usize| {
            defined(Evaluator::new(point, max_bits).value(&self.coefficients[index]))
        };
        let (Some(a), Some(b), Some(c)) = (value(0)?, value(1)?, value(2)?) else {
            return Ok(Vec::new());
        };
        let cleared = |term: &Ratio, others: [&Ratio; 2]| match others.map(|it| &it.denominator) {
            [first, second] if first.is_one() && second.is_one() => term.numerator.clone(),
            [first, second] => term.numerator.times(&first.times(second).into()),
        };
        let holds = |y: &Integer| {
            let point = [point, core::slice::from_ref(y)].concat();
            let difference = defined(Evaluator::new(&point, max_bits).value(&self.difference))?;
            Ok(difference.is_some_and(|it| it.numerator.is_zero()))
        };
        let mut answers = Vec::new();
        match self.zeros([cleared(&a, [&b, &c]), cleared(&b, [&a, &c]), cleared(&c, [&a, &b])]) {
            Some(zeros) => {
                for y in zeros {
                    answers.extend(holds(&y)?.then_some(Answer::Unknown(y)));
                }
            }
            None => {
                let found =
                    (0..=self.poles).map(|y| holds(&y.into())).find(|it| !matches!(it, Ok(false)));
                answers.extend(found.transpose()?.map(|_| Answer::Every));
            }
        }
        Ok(answers)
    }
}
