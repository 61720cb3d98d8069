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

use alloc::vec::Vec;

use super::answer::{Answer, TooLarge, defined};
use super::size::Size;
use super::target::{Form, Target};
use crate::formula::Error;
use crate::formula::evaluate::{Evaluator, Ratio};
use crate::formula::expand::{Expansion, Limits};
use crate::formula::polynomial::Polynomial;
use crate::formula::tree::Node;
use crate::{Integer, IntegerRoots};

#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// Its place in a point, or the place after the last.
    pub(super) letter: usize,
    /// The left side less the right.
    difference: Node,
    pub(super) target: Target,
    k: u32,
    /// `a`, `b` and `c`. In the first form, `b` is 0.
    coefficients: [Node; 3],
    /// The equation is undefined at no more values of the unknown than this, unless it is so at all.
    poles: u64,
}

impl Unknown {
    /// An error does not name the letter. `letters` counts it too.
    pub(super) fn new(
        difference: Node,
        letter: usize,
        letters: usize,
        max_bits: u64,
    ) -> Result<Self, Error> {
        let mut expansion = Expansion::new(letters, max_bits);
        let numerator = expansion.of(&difference)?.numerator;
        if let Some(atom) =
            expansion.atoms.iter().chain(&expansion.fractional).find(|atom| atom.has(letter))
        {
            return Err(Error::at(
                atom.place_of(letter),
                "an unknown cannot stand in a power whose exponent varies, or in a function",
            ));
        }
        let k = numerator.degree_in(letter).max(1);
        if k > 2 && numerator.terms.iter().any(|term| term.powers.of(letter) % k != 0) {
            return Err(Error::at(
                difference.place_of(letter),
                "the unknown has too high a degree",
            ));
        }
        let [a, c] = [k, 0].map(|power| numerator.coefficient_of(letter, power));
        let b = if k == 2 { numerator.coefficient_of(letter, 1) } else { Polynomial::default() };
        let target = if b.terms.is_empty() {
            Target {
                denominator: expansion.tree(&a),
                ..Target::of(expansion.tree(&c.negated()), Form::Power(k))
            }
        } else {
            let limits = Limits { at: 0, max_bits };
            let discriminant =
                limits.any_product(&b, &b)?.plus(&limits.any_product(&a, &c)?.scaled(&(-4).into()));
            Target {
                is_integral: false,
                ..Target::of(expansion.tree(&discriminant), Form::Power(2))
            }
        };
        let coefficients = [&a, &b, &c].map(|it| expansion.tree(it));
        Ok(Self { letter, difference, target, k, coefficients, poles: expansion.poles })
    }

    /// The time to solve at a point whose letters have so many bits.
    pub(super) fn cost(&self, letters: &[f64]) -> f64 {
        2.0 * Size::of(&self.difference, letters).judge_cost()
    }

    /// The integers at which the numerator is 0, or `None` for all.
    fn zeros(&self, [a, b, c]: [Integer; 3]) -> Option<Vec<Integer>> {
        let zeros = match (a.is_zero(), b.is_zero()) {
            (true, true) => return (!c.is_zero()).then(Vec::new),
            (true, false) => [c.negated().exact_over(&b), None],
            (false, true) => {
                let root = c.negated().exact_over(&a).and_then(|power| power.exact_root(self.k));
                [root.as_ref().filter(|_| self.k.is_multiple_of(2)).map(Integer::negated), root]
            }
            (false, false) => {
                let root = b.times(&b).minus(&a.times(&c).times(&4.into())).exact_sqrt();
                let zero = |root: Integer| root.minus(&b).exact_over(&a.plus(&a));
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
            let mut point = point.to_vec();
            point.resize(point.len().max(self.letter + 1), Integer::default());
            point[self.letter] = y.clone();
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
