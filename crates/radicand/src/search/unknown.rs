//! An equation, solved for one letter y.
//!
//! Its two sides differ by a quotient of polynomials in the letters and the atoms, whose numerator is 0 at every solution.
//! That numerator must be a polynomial in one *variable* t, with coefficients that are free of y. Either t is y itself, or it
//! is an atom `b^e` in which only the exponent has y. Where y is the base of a power whose exponent has other letters, that
//! holds once those have values.
//!
//! | The numerator | Its target |
//! |---|---|
//! | `a y^k + c` | `-c = a y^k` |
//! | `a y² + b y + c` | `b² - 4ac = (2ay + b)²`, whether or not a is 0. An atom such as `2^-1` is a fraction, so this root need not be an integer |
//! | Any other polynomial in y | It has an integer zero |
//! | `a b^e + c`, with a number b | `-c = a b^e` |
//!
//! Each value that a zero gives is put into the equation as it was written, which may be undefined there.

use alloc::vec::Vec;

use super::answer::{Answer, Open, defined};
use super::size::Size;
use super::target::{Form, MAX_FOLDED_BITS, Target};
use crate::formula::Error;
use crate::formula::evaluate::{Evaluator, Ratio};
use crate::formula::expand::{Expansion, Limits};
use crate::formula::polynomial::Polynomial;
use crate::formula::shape::Shape;
use crate::formula::tree::{Node, Operation};
use crate::formula::zeros::integer_zeros;
use crate::number::division::strip;
use crate::{Fraction, Integer};

const UNSOLVABLE: &str = "an unknown can stand in a polynomial, a quotient and the base of a power, or else in just one exponent";
/// Where an exponent is not always an integer, it is one at some value up to here, or is taken to be open.
const MAX_TRIED_EXPONENT: u64 = 1 << 10;

#[derive(Clone, Debug)]
enum Variable {
    Itself,
    /// The base and the exponent.
    Power(Node, Node),
    /// It shows only where the other letters have values.
    Later,
}

#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// Its place in a point, or the place after the last.
    pub(super) letter: usize,
    /// The left side less the right.
    pub(super) difference: Node,
    pub(super) target: Target,
    variable: Variable,
    /// Each power of the variable that the numerator has, from the highest, with its coefficient.
    coefficients: Vec<(u32, Node)>,
    /// If the variable is y, the equation is undefined at no more of its values than this, unless it is so at all.
    poles: u64,
}

/// The values of the unknown that are to be tried. `None` stands for all.
type Candidates = Option<Vec<Integer>>;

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
        let is_algebraic =
            |node: &Node| Shape::in_letters(node, &|other| other == letter).as_algebraic().is_ok();
        let atoms: Vec<(usize, &Node)> =
            (letters..).zip(&expansion.atoms).filter(|(_, atom)| atom.has(letter)).collect();
        let (variable, index) = match atoms[..] {
            _ if expansion.fractional.iter().any(|upper| upper.has(letter)) => {
                return Err(Error::at(difference.place_of(letter), UNSOLVABLE));
            }
            [] => (Variable::Itself, letter),
            _ if is_algebraic(&difference) => (Variable::Later, letter),
            [(index, Node { operation: Operation::Power, operands, .. })]
                if !operands[0].has(letter)
                    && is_algebraic(&operands[1])
                    && numerator.degree_in(letter) == 0 =>
            {
                (Variable::Power(operands[0].clone(), operands[1].clone()), index)
            }
            [.., (_, atom)] => return Err(Error::at(atom.place_of(letter), UNSOLVABLE)),
        };
        let mut powers: Vec<u32> =
            numerator.terms.iter().map(|term| term.powers.of(index)).collect();
        powers.sort_unstable_by(|a, b| b.cmp(a));
        powers.dedup();
        let (k, of) =
            (numerator.degree_in(index).max(1), |power| numerator.coefficient_of(index, power));
        let is_pure = powers.iter().all(|power| power % k == 0);
        let quotient = |form| Target {
            denominator: expansion.tree(&of(k)),
            ..Target::of(expansion.tree(&of(0).negated()), form)
        };
        let target = match &variable {
            Variable::Itself if is_pure => quotient(Form::Power(k)),
            Variable::Itself if k == 2 => {
                let limits = Limits { at: 0, max_bits };
                let [square, product] =
                    [limits.any_product(&of(1), &of(1))?, limits.any_product(&of(2), &of(0))?];
                let discriminant = expansion.tree(&square.plus(&product.scaled(&(-4).into())));
                Target { is_integral: false, ..Target::of(discriminant, Form::Power(2)) }
            }
            Variable::Itself => Target::of(expansion.tree(&numerator), Form::HasZero),
            Variable::Power(base, _) => {
                match base.as_number().and_then(|base| i64::try_from(base).ok()) {
                    Some(base @ (..-1 | 2..)) if is_pure => {
                        Target { is_integral: false, ..quotient(Form::PowerOf(base)) }
                    }
                    _ => Target::of_all(),
                }
            }
            Variable::Later => Target::of_all(),
        };
        let coefficients =
            powers.into_iter().map(|power| (power, expansion.tree(&of(power)))).collect();
        Ok(Self { letter, difference, target, variable, coefficients, poles: expansion.poles })
    }

    /// Whether it is a pure power or a quadratic in the unknown.
    pub(super) fn is_simple(&self) -> bool {
        matches!((&self.variable, self.target.form), (Variable::Itself, Form::Power(_)))
    }

    /// The equation with a number or another letter in the place of each letter. The unknown becomes letter `place`.
    fn restricted(&self, letters: &[Node], place: usize, max_bits: u64) -> Result<Self, Error> {
        let tree = self.difference.substituted(&|letter| {
            if letter == self.letter { Node::letter(place) } else { letters[letter].clone() }
        });
        Self::new(Evaluator::new(&[], max_bits).folded(&tree)?, place, place + 1, max_bits)
    }

    /// [`Target::restricted`], for a row in which so many letters vary.
    pub(super) fn target_of_row(&self, letters: &[Node], varying: usize) -> Option<Target> {
        match self.variable {
            Variable::Itself => self.target.restricted(letters),
            _ => Some(
                self.restricted(letters, varying, MAX_FOLDED_BITS)
                    .map_or_else(|_| Target::of_all(), |row| row.target),
            ),
        }
    }

    /// The time to solve at a point whose letters have so many bits.
    pub(super) fn cost(&self, letters: &[f64]) -> f64 {
        Size::of(&self.difference, letters).judge_cost() * if self.is_simple() { 2.0 } else { 20.0 }
    }

    /// The numerator at a point, with integer coefficients. `None` if it is undefined there.
    fn numerator_at(&self, evaluator: Evaluator) -> Result<Option<Polynomial>, Open> {
        let values = self.coefficients.iter().map(|(_, tree)| defined(evaluator.value(tree)));
        let Some(values) = values.collect::<Result<Option<Vec<Ratio>>, _>>()? else {
            return Ok(None);
        };
        let cleared = |(index, value): (usize, &Ratio)| {
            let others = values
                .iter()
                .enumerate()
                .filter(|(other, value)| *other != index && !value.denominator.is_one());
            (
                self.coefficients[index].0,
                others.fold(value.numerator.clone(), |product, (_, other)| {
                    product.times(&other.denominator.clone().into())
                }),
            )
        };
        Ok(Some(Polynomial::of_terms(values.iter().enumerate().map(cleared))))
    }

    /// The values of an exponent at which a power of a base is a zero of f, among perhaps others. `None` stands for all.
    fn exponents(f: Polynomial, base: &Fraction) -> Result<Candidates, Open> {
        let height = |fraction: &Fraction| {
            fraction.numerator().magnitude().max(fraction.denominator()).clone()
        };
        if f.terms.is_empty() {
            return Ok(None);
        } else if height(base).is_one() {
            // The powers of 0, 1 and -1 are that base and 1.
            return match [base.numerator(), &1.into()].map(|power| f.value_at(power).is_zero()) {
                [false, false] => Ok(Some(Vec::new())),
                [true, true] => Ok(None),
                [false, true] if base.numerator().is_zero() => Ok(Some([0.into()].into())),
                _ => Err(Open::Endless),
            };
        }
        // With a as the leading coefficient, `a t` is an integer at each rational zero t.
        let (degree, lead) = (f.degree_in(0), f.terms[0].coefficient.clone());
        let monic = f.map(|term| match degree - term.powers.of(0) {
            0 => 1.into(),
            gap => term.coefficient.times(&lead.pow(gap - 1)),
        });
        let zeros = integer_zeros(monic)
            .into_iter()
            .filter_map(|zero| Fraction::new(zero, lead.magnitude().clone()));
        // In lowest terms, the larger term of a power is that power of the base's.
        let sizes = zeros
            .map(|zero| strip(&height(&zero), &height(base)))
            .filter(|(rest, _)| rest.is_one());
        Ok(Some(sizes.flat_map(|(_, size)| [Integer::from(size).negated(), size.into()]).collect()))
    }

    fn candidates(&self, point: &[Integer], max_bits: u64) -> Result<Candidates, Open> {
        let evaluator = Evaluator::new(point, max_bits);
        let Some(f) = self.numerator_at(evaluator)? else { return Ok(Some(Vec::new())) };
        let Variable::Power(base, exponent) = &self.variable else {
            return Ok((!f.terms.is_empty()).then(|| integer_zeros(f)));
        };
        let Some(Ratio { numerator, denominator }) = defined(evaluator.value(base))? else {
            return Ok(Some(Vec::new()));
        };
        let base = Fraction::new(numerator, denominator).expect("nothing was divided by zero");
        let Some(exponents) = Self::exponents(f, &base)? else { return Ok(None) };
        let mut all = Vec::new();
        for value in exponents {
            let difference = Node::sum([exponent.clone(), Node::number(value.negated())].into());
            for answer in (Self { difference, variable: Variable::Later, ..self.clone() })
                .solve(point, max_bits)?
            {
                let Answer::Unknown(y) = answer else { return Ok(None) };
                all.push(y);
            }
        }
        all.sort_unstable();
        all.dedup();
        Ok(Some(all))
    }

    /// The point with a value for the unknown.
    pub(super) fn put(&self, point: &[Integer], y: Integer) -> Vec<Integer> {
        let mut whole = Vec::with_capacity(point.len() + 1);
        whole.extend_from_slice(point);
        whole.resize(point.len().max(self.letter + 1), Integer::default());
        whole[self.letter] = y;
        whole
    }

    /// Whether the equation holds at a point that has the unknown too.
    pub(super) fn holds(&self, whole: &[Integer], max_bits: u64) -> Result<bool, Open> {
        let difference = defined(Evaluator::new(whole, max_bits).value(&self.difference))?;
        Ok(difference.is_some_and(|difference| difference.numerator.is_zero()))
    }

    /// The values of the unknown in rising order, or that all are solutions.
    pub(super) fn solve(&self, point: &[Integer], max_bits: u64) -> Result<Vec<Answer>, Open> {
        if let Variable::Later = self.variable {
            let letters: Vec<Node> = point.iter().cloned().map(Node::number).collect();
            return match self.restricted(&letters, 0, max_bits) {
                Ok(Self { variable: Variable::Later, .. }) => Err(Open::TooLarge),
                Ok(here) => here.solve(&[], max_bits),
                Err(error) if error.is_undefined() => Ok(Vec::new()),
                Err(_) => Err(Open::TooLarge),
            };
        }
        let holds = |y: &Integer| self.holds(&self.put(point, y.clone()), max_bits);
        let mut answers = Vec::new();
        let Some(candidates) = self.candidates(point, max_bits)? else {
            // The equation then holds wherever it is defined, if it does anywhere.
            let is_power = matches!(self.variable, Variable::Power(..));
            let mut tried = (0..=self.poles + MAX_TRIED_EXPONENT * u64::from(is_power))
                .map(|y| holds(&y.into()));
            return match tried.find(|holds| !matches!(holds, Ok(false))) {
                Some(holds) => holds.map(|_| [Answer::Every].into()),
                None if is_power => Err(Open::Endless),
                None => Ok(answers),
            };
        };
        for y in candidates {
            answers.extend(holds(&y)?.then_some(Answer::Unknown(y)));
        }
        Ok(answers)
    }
}
