//! The period of a periodic tree modulo a prime.
//!
//! # Why the screen gives one verdict for a whole class
//!
//! The letters stand only in exponents and indices, each defined at every point, and a polynomial over a divisor of `D`.
//! Take a prime p, and a `P` for which `x^P = 1` modulo p and each recurrence's characteristic polynomial. Each base that
//! is a number has `P` as a period too. If there is any other base, then `p - 1` divides `P`.
//!
//! 1. Adding `D P` to a letter adds a multiple of `P` to each exponent and index. So it is an integer at both points or at
//!    neither.
//! 2. The screen takes an exponent only modulo `p - 1`, whatever its sign, so a power has the same residues at both. Where
//!    p divides a base or a divisor, it does so at both, and the screen passes both.
//! 3. As `x^P = 1`, p does not divide the last weight. So the terms of a recurrence have the period `P` in both
//!    directions, negative indices included.
//! 4. Hence the screen gives one verdict for all points that are congruent modulo `D P`, or modulo a multiple of it.
//!
//! A recurrence whose last weights are 0 is periodic only after as many terms, and `0^n` is such a recurrence. From
//! there on it is a shorter recurrence, which takes its place in the *periodic part*. That changes the value only at
//! the n that give one of those first terms, the *exceptions*. Before them, it is undefined.

use alloc::vec::Vec;

use crate::arith::divide::remainder;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::shape::Shape;
use crate::formula::tree::{Node, Operation, recurrence_parts};
use crate::search::screen::{Screen, has_period};
use crate::search::target::MAX_FOLDED_BITS;
use crate::word::modular::Field;
use crate::word::primes::word_gcd;
use crate::{Integer, Natural};

/// The period of a prime below this is short whatever its field, so it is tried until it fits.
pub(super) const SMALL_PRIME: u64 = 1 << 8;
const MAX_DENOMINATOR: u64 = 1 << 15;
const TOO_LONG: &str = "a number in the formula is too long to compute";

#[derive(Clone, Debug)]
pub(in crate::search) struct Periods {
    letters: usize,
    pub(super) periodic_part: Node,
    /// `D`.
    pub(super) denominator: u64,
    /// The weights of each recurrence. The powers of a number are one too.
    recurrences: Vec<Vec<Integer>>,
    /// Whether a base is no plain number.
    has_other_bases: bool,
    /// There are none with several letters.
    pub(super) exceptions: Vec<Integer>,
}

impl Periods {
    pub(in crate::search) fn new(tree: &Node, letters: usize) -> Result<Self, &'static str> {
        match Shape::of(tree) {
            Shape::Periodic => {}
            Shape::Other(cause) => return Err(cause),
            Shape::Constant | Shape::Polynomial | Shape::Quotient => {
                return Err("no letter stands in an exponent or an index");
            }
        }
        let (periodic_part, recurrences, exceptions) = (Node::number(0), Vec::new(), Vec::new());
        let mut periods = Self {
            letters,
            periodic_part,
            denominator: 1,
            recurrences,
            has_other_bases: false,
            exceptions,
        };
        periods.periodic_part = periods.periodic(tree)?;
        Ok(periods)
    }

    /// The same for a checker that knows no exceptions, and wants D to be a multiple of a number.
    #[cfg(feature = "certificate")]
    pub(in crate::search) fn for_proof(mut self, denominator: u64) -> Result<Self, &'static str> {
        self.note_denominator(denominator)?;
        self.exceptions.is_empty().then_some(self).ok_or("a base or a last weight is 0")
    }

    fn note_denominator(&mut self, size: u64) -> Result<(), &'static str> {
        self.denominator =
            (size / word_gcd(size, self.denominator)).saturating_mul(self.denominator);
        let fits = self.denominator <= MAX_DENOMINATOR;
        fits.then_some(()).ok_or("an exponent or an index has too large a denominator")
    }

    /// The highest order of a recurrence.
    pub(super) fn order(&self) -> usize {
        self.recurrences.iter().map(Vec::len).max().unwrap_or(1)
    }

    /// Notes an exponent or an index, of which the first `early` values are exceptions.
    fn note_index(&mut self, index: &Node, early: usize) -> Result<(), &'static str> {
        let mut expansion = Expansion::new(self.letters, 1 << 24);
        let quotient = expansion
            .of(index)
            .ok()
            .filter(|_| expansion.is_total)
            .ok_or("an exponent or an index is no polynomial of moderate size")?;
        let divisor = quotient.denominator.as_constant().ok_or(TOO_LONG)?;
        self.note_denominator(u64::try_from(divisor.magnitude()).unwrap_or(u64::MAX))?;
        let part =
            |power| quotient.numerator.coefficient_of(0, power).as_constant().unwrap_or_default();
        if early > 0 && (self.letters > 1 || quotient.numerator.degree_in(0) != 1) {
            return Err("a base or a last weight is 0, and the index is not linear in one letter");
        }
        self.exceptions.extend(
            (0..early).filter_map(|value| {
                divisor.times(&value.into()).minus(&part(0)).exact_over(&part(1))
            }),
        );
        Ok(())
    }

    /// The tree with each recurrence from its period on.
    fn periodic(&mut self, node: &Node) -> Result<Node, &'static str> {
        let operands = &node.operands[..];
        match node.operation {
            Operation::Factorial | Operation::Function(_) => Err(TOO_LONG),
            Operation::Binomial if !Screen::is_short_product(&operands[1]) => {
                Err("the lower number of a binomial coefficient is large")
            }
            Operation::Power => {
                // The base may be 0 only in its periodic part, as that of `(0^n)^n` is.
                let base = self.periodic(&operands[0])?;
                let base = Evaluator::new(&[], MAX_FOLDED_BITS).folded(&base).unwrap_or(base);
                let is_fixed = operands[1].as_number().is_some();
                if base == Node::number(0) && !is_fixed {
                    return self.note_index(&operands[1], 1).map(|()| base);
                }
                self.note_index(&operands[1], 0)?;
                match base.as_number() {
                    _ if is_fixed => {}
                    Some(base) => self.recurrences.push([base.clone()].into()),
                    None => self.has_other_bases = true,
                }
                Ok(base.power(operands[1].clone()))
            }
            Operation::Recurrence => {
                let (index, weights, first) = recurrence_parts(operands);
                let early =
                    weights.iter().rev().take_while(|weight| **weight == Node::number(0)).count();
                let weights = &weights[..weights.len() - early];
                self.note_index(index, early)?;
                if weights.is_empty() {
                    return Ok(Node::number(0));
                }
                let numbers = weights.iter().map(|weight| weight.as_number().cloned());
                self.recurrences.push(numbers.collect::<Option<_>>().ok_or(TOO_LONG)?);
                let index = Node::sum([index.clone(), Node::number(early).negative()].into());
                let index = if early == 0 { &operands[0] } else { &index };
                Ok(node.with_operands(
                    [core::slice::from_ref(index), weights, &first[early..]].concat(),
                ))
            }
            Operation::Letter(_) => {
                unreachable!("in a periodic tree, a letter stands only in an exponent or an index")
            }
            Operation::Number(_)
            | Operation::Sum
            | Operation::Negative
            | Operation::Product
            | Operation::Reciprocal
            | Operation::Binomial => Ok(node.with_operands(
                operands.iter().map(|operand| self.periodic(operand)).collect::<Result<_, _>>()?,
            )),
        }
    }

    /// `D P` for a prime, if there is a `P` that divides `orders`.
    pub(super) fn period(&self, prime: u64, orders: &Natural) -> Option<u64> {
        /// A root of unity seldom has a larger index, so a smaller `P` is not tried.
        const MAX_INDEX: u64 = 16;
        // The roots of a characteristic polynomial may lie in a field of `p^j` elements.
        let sizes = (1..=self.order().min(8) as u32)
            .map_while(|degree| prime.checked_pow(degree).filter(|size| size >> 48 == 0));
        let mut tried = 0;
        let mut periods = sizes.filter_map(|size| {
            let period = word_gcd(size - 1, remainder(orders.as_limbs(), size - 1));
            let is_likely = period > tried
                && (prime < SMALL_PRIME || period * MAX_INDEX >= (size / prime).max(prime));
            tried = tried.max(period);
            (is_likely && (!self.has_other_bases || period.is_multiple_of(prime - 1)))
                .then_some(period)
        });
        let is_period = |&period: &u64| {
            self.recurrences.iter().all(|weights| has_period(Field::new(prime), weights, period))
        };
        periods.find(is_period).map(|period| period * self.denominator)
    }
}
