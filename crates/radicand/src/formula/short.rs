//! The value of a tree in machine words: exactly where it fits, and modulo a word where it does not.
//!
//! `None` leaves the question open. The tree may then be too large, no integer, or undefined.

use alloc::vec::Vec;

use super::functions::{Ring, Shifts};
use super::tree::{Node, Operation, recurrence_parts};

/// No recurrence is stepped through further. One that grows has left two words by then.
const MAX_STEPS: usize = 256;
/// The residue of a longer factorial would take over half a second.
const MAX_FACTORS: u64 = 1 << 26;

/// The value, where every step is an integer of two words.
pub(crate) fn value(node: &Node, letter: &impl Fn(usize) -> Option<i128>) -> Option<i128> {
    let operand = |index: usize| value(&node.operands[index], letter);
    let mut operands = node.operands.iter();
    match &node.operation {
        Operation::Number(number) => i128::try_from(&**number).ok(),
        &Operation::Letter(index) => letter(index),
        Operation::Sum => {
            operands.try_fold(0i128, |sum, term| sum.checked_add(value(term, letter)?))
        }
        Operation::Negative => operand(0)?.checked_neg(),
        Operation::Product => operands.try_fold(1i128, |product, factor| match factor.operation {
            Operation::Reciprocal => {
                let divisor = value(&factor.operands[0], letter)?;
                (product.checked_rem(divisor)? == 0).then(|| product / divisor)
            }
            _ => product.checked_mul(value(factor, letter)?),
        }),
        Operation::Reciprocal => None,
        Operation::Function(function) if function.rounds() => {
            let (numerator, denominator) = quotient(&node.operands[0], letter)?;
            function.short(numerator, denominator)
        }
        Operation::Function(function) => {
            function.short(operand(0)?, operand(node.operands.len() - 1)?)
        }
        Operation::Power => operand(0)?.checked_pow(operand(1)?.try_into().ok()?),
        Operation::Factorial => {
            (1..=operand(0).filter(|&n| n >= 0)?).try_fold(1, i128::checked_mul)
        }
        Operation::Binomial => {
            let (upper, lower) = (operand(0).filter(|&upper| upper >= 0)?, operand(1)?);
            if !(0..=upper).contains(&lower) {
                return Some(0);
            }
            let step = |before: i128, index| Some(before.checked_mul(upper - index)? / (index + 1));
            (0..lower.min(upper - lower)).try_fold(1, step)
        }
        Operation::Recurrence => {
            let index = usize::try_from(operand(0)?).ok().filter(|&index| index < MAX_STEPS)?;
            let all: Vec<i128> = operands.map(|part| value(part, letter)).collect::<Option<_>>()?;
            let (_, weights, first) = recurrence_parts(&all);
            let mut terms = Vec::with_capacity(first.len() + index);
            terms.extend(first);
            while terms.len() <= index {
                let add = |sum: i128, (term, weight): (&i128, &i128)| {
                    sum.checked_add(term.checked_mul(*weight)?)
                };
                terms.push(terms.iter().rev().zip(weights).try_fold(0, add)?);
            }
            Some(terms[index])
        }
    }
}

/// The value as a numerator and a denominator that is not 0.
fn quotient(node: &Node, letter: &impl Fn(usize) -> Option<i128>) -> Option<(i128, i128)> {
    let mut operands = node.operands.iter().map(|operand| quotient(operand, letter));
    match node.operation {
        Operation::Sum => operands.try_fold((0i128, 1i128), |(a, b), term| {
            let (c, d) = term?;
            Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?))
        }),
        Operation::Product => operands.try_fold((1i128, 1i128), |(a, b), factor| {
            factor.and_then(|(c, d)| a.checked_mul(c).zip(b.checked_mul(d)))
        }),
        Operation::Negative => operands.next()?.and_then(|(a, b)| Some((a.checked_neg()?, b))),
        Operation::Reciprocal => operands.next()?.filter(|&(a, _)| a != 0).map(|(a, b)| (b, a)),
        _ => Some((value(node, letter)?, 1)),
    }
}

/// The integers modulo a word, which is at least 2.
#[derive(Clone, Copy)]
pub(crate) struct Modulo(pub(crate) u64);

impl Ring for Modulo {
    type Element = u64;

    /// Below 2^26, a word holds the few hundred products that a recurrence can give.
    #[inline]
    fn add_product(&self, sum: &u64, a: &u64, b: &u64) -> u64 {
        match self.0 >> 26 {
            0 => sum + a * b,
            _ => ((u128::from(*sum) + u128::from(*a) * u128::from(*b)) % u128::from(self.0)) as u64,
        }
    }

    #[inline]
    fn settled(&self, sum: u64) -> u64 {
        sum % self.0
    }
}

impl Modulo {
    /// The residue of a tree, which is then known to be an integer. A factorial takes a product for each factor.
    pub(crate) fn residue(
        self,
        node: &Node,
        letter: &impl Fn(usize) -> Option<i128>,
    ) -> Option<u64> {
        let add_product = |sum: u64, a: u64, b: u64| self.settled(self.add_product(&sum, &a, &b));
        let times = |a: u64, b: u64| add_product(0, a, b);
        let natural = |index: usize| u64::try_from(value(&node.operands[index], letter)?).ok();
        let mut operands = node.operands.iter().map(|operand| self.residue(operand, letter));
        match &node.operation {
            Operation::Number(number) => Some(number.residue(self.0)),
            Operation::Sum => operands.try_fold(0, |sum, term| Some(add_product(sum, term?, 1))),
            Operation::Product => {
                operands.try_fold(1, |product, factor| Some(times(product, factor?)))
            }
            Operation::Negative => Some(times(operands.next()??, self.0 - 1)),
            Operation::Power => {
                let (base, exponent) = (operands.next()??, natural(1)?);
                Some((0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
                    let square = times(power, power);
                    if exponent >> bit & 1 == 1 { times(square, base) } else { square }
                }))
            }
            Operation::Factorial => {
                let step = |product, factor| Some(times(product, factor)).filter(|&next| next > 0);
                Some(
                    (1..=Some(natural(0)?.min(self.0)).filter(|&count| count <= MAX_FACTORS)?)
                        .try_fold(1, step)
                        .unwrap_or(0),
                )
            }
            Operation::Recurrence => {
                let all: Vec<u64> = operands.collect::<Option<_>>()?;
                let (_, weights, first) = recurrence_parts(&all);
                let shift = Shifts { ring: &self, weights }.power(&natural(0)?.into());
                Some(shift.iter().zip(first).fold(0, |sum, (&a, &b)| add_product(sum, a, b)))
            }
            Operation::Letter(_)
            | Operation::Reciprocal
            | Operation::Binomial
            | Operation::Function(_) => Some(value(node, letter)?.rem_euclid(self.0.into()) as u64),
        }
    }
}
