//! A power or a function is computed only where its arguments are integers. Elsewhere a value may exist, as `4^(1/2)`
//! does, so a search that could meet such a point says so.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::space::{Space, Span};
use crate::formula::Error;
use crate::formula::bounds::Region;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::Expansion;
use crate::formula::rounding::{Function, ZERO_MODULUS};
use crate::formula::tree::{Node, Operation};

const MAX_TRIED_POINTS: u64 = 1 << 12;
const MAX_TRIED_BITS: u64 = 1 << 16;

/// A polynomial that is an integer on a grid one longer than its degree in each letter is one at all integers: its
/// coefficients in the basis of binomial coefficients are differences of those values.
fn is_integer_polynomial(node: &Node, letters: usize) -> bool {
    let mut expansion = Expansion::new(letters, MAX_TRIED_BITS);
    let Some(quotient) = expansion.of(node).ok().filter(|_| expansion.is_total) else {
        return false;
    };
    let side = |letter| Span::new(0.into(), &quotient.numerator.degree_in(letter).into());
    let grid = (0..letters).map(side).collect::<Space>();
    let is_integer_at = |index: u64| {
        let value = Evaluator::new(&grid.point_at(index.into()), MAX_TRIED_BITS).value(node);
        value.is_ok_and(|value| value.denominator.is_one())
    };
    u64::try_from(&grid.len).is_ok_and(|len| len <= MAX_TRIED_POINTS && (0..len).all(is_integer_at))
}

/// The warning for the first argument that may be no integer, in trees whose constants are folded.
///
/// # Errors
///
/// An argument is a number that is no integer, or a modulus is 0.
pub(super) fn check<'a>(
    trees: &[&'a Node],
    region: Region,
    max_bits: u64,
) -> Result<Option<String>, Error> {
    let (mut doubtful, mut zero_modulus) = (Vec::new(), None);
    let mut see = |node: &'a Node| {
        let (name, arguments) = match node.operation {
            Operation::Power => ("an exponent", &node.operands[1..]),
            Operation::Factorial => ("the number under a factorial", &node.operands[..]),
            Operation::Binomial => ("an argument of binomial", &node.operands[..]),
            Operation::Recurrence => ("an argument of a recurrence", &node.operands[..]),
            Operation::Function(Function::Gcd) => ("an argument of gcd", &node.operands[..]),
            Operation::Function(Function::Mod) if node.operands[1] == Node::number(0) => {
                return zero_modulus = Some(node.at);
            }
            Operation::Function(_)
            | Operation::Number(_)
            | Operation::Letter(_)
            | Operation::Sum
            | Operation::Negative
            | Operation::Product
            | Operation::Reciprocal => return,
        };
        let is_doubtful = |argument: &&Node| {
            !region.bounds(argument).is_integer && !is_integer_polynomial(argument, region.0.len())
        };
        doubtful
            .extend(arguments.iter().filter(is_doubtful).map(|argument| (name, node.at, argument)));
    };
    trees.iter().for_each(|tree| tree.visit(&mut see));
    let is_fraction = |(.., argument): &&(_, _, &Node)| {
        argument.is_constant() && Evaluator::new(&[], max_bits).value(argument).is_ok()
    };
    if let Some(at) = zero_modulus {
        return Err(Error::at(at, ZERO_MODULUS));
    } else if let Some(&(name, at, _)) = doubtful.iter().find(is_fraction) {
        return Err(Error::at(at, format!("{name} must be an integer")));
    }
    Ok(doubtful.first().map(|&(name, at, _)| {
        let cause = format!(
            "only the points at which {name} is an integer are tried, though the formula may have a value at others"
        );
        Error::at(at, cause).to_string()
    }))
}
