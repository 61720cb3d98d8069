//! The parser's rules for what has a name: functions, types and conditions.

use alloc::format;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::condition::{Condition, RELATIONS};
use super::doubts;
use super::error::Error;
use super::notation::function_at;
use super::parse::{Outcome, Parser};
use super::rounding::Function;
use super::tree::{NAMED_RECURRENCES, Node, Operation};
use super::typeset::is_letter;
use crate::runtime::heap;

const MAX_ORDER: usize = 100;

impl<'a> Parser<'a> {
    /// Letters before a bracket are factors, as in `xy(x+y)`, unless they look like the name of a function: there are
    /// three or more, or one capital, and some do not stand elsewhere.
    pub(super) fn unknown_function(&self) -> Option<&'a str> {
        let text = self.ahead();
        let is_part = |part: char| is_letter(part) || part == '_';
        let len =
            text.char_indices().take(40).find(|&(_, part)| !is_part(part)).map(|(at, _)| at)?;
        let (name, after) = text.split_at(len);
        let call = &text[..len + usize::from(after.starts_with(['(', '[']))];
        let is_factor = |letter: char| {
            self.reading.letters.contains(&letter)
                || after.split(call).any(|part| part.contains(letter))
        };
        let has_known_end = name.char_indices().any(|(at, _)| function_at(&text[at..]).is_some());
        let is_word = name.chars().count() > 2
            || ["ln", "lg"].contains(&name)
            || matches!(name.as_bytes(), [b'A'..=b'Z']);
        (after.starts_with(['(', '[']) && is_word && !has_known_end && !name.chars().all(is_factor))
            .then_some(name)
    }

    /// One sum or more, between commas.
    fn arguments(&mut self) -> Result<Vec<Node>, Error> {
        let mut all = Vec::from([self.nested(Self::sum)?]);
        while self.eat(",") {
            heap::push(&mut all, self.nested(Self::sum)?);
        }
        Ok(all)
    }

    /// The weights and the first terms of a recurrence, up to its index.
    fn recurrence(&mut self, at: usize) -> Result<Vec<Node>, Error> {
        let mut list = || {
            self.expect("[")?;
            let items = self.arguments()?;
            self.expect("]").and_then(|()| self.expect(",")).map(|()| items)
        };
        let (weights, first) = (list()?, list()?);
        if weights.len() != first.len() || weights.len() > MAX_ORDER {
            let cause =
                format!("a recurrence has as many first terms as weights, up to {MAX_ORDER}");
            return Err(Error::at(at, cause));
        }
        Ok([weights, first].concat())
    }

    /// The arguments of a function whose name has been read.
    fn called<T>(
        &mut self,
        arguments: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let was_argument = core::mem::replace(&mut self.is_argument, true);
        let close = if self.eat("[") { "]" } else { self.expect("(").map(|()| ")")? };
        let all = arguments(self)?;
        self.is_argument = was_argument;
        self.expect(close).map(|()| all)
    }

    pub(super) fn call(&mut self, name: &str, at: usize) -> Outcome {
        let named = NAMED_RECURRENCES.iter().find(|(known, _)| *known == name);
        let (more, mut operands) = self.called(|parser| {
            let more =
                if name == "linear_recurrence" { parser.recurrence(at)? } else { Vec::new() };
            Ok((
                named.map_or(more, |(_, numbers)| numbers.map(Node::number).into()),
                parser.arguments()?,
            ))
        })?;
        let is_root = self.loose_roots.last() == Some(&operands[0].at)
            && operands[0].operation == Operation::Function(Function::FloorSqrt);
        let (operation, count) = match name {
            "floor" | "ceil" if is_root && operands.len() == 1 => {
                self.loose_roots.pop();
                operands = operands.swap_remove(0).operands;
                (
                    Operation::Function(if name == "ceil" {
                        Function::CeilSqrt
                    } else {
                        Function::FloorSqrt
                    }),
                    1,
                )
            }
            "sqrt" => {
                self.loose_roots.push(at);
                (Operation::Function(Function::FloorSqrt), 1)
            }
            "gcd" if (2..=MAX_ORDER).contains(&operands.len()) => {
                let gcd = |a, b| Node::new(Operation::Function(Function::Gcd), [a, b].into(), at);
                return Ok(operands.into_iter().reduce(gcd).expect("it has operands"));
            }
            "isprime" => {
                return Err(Error::at(
                    at,
                    "isprime can only be a whole condition, after a formula and a comma",
                ));
            }
            "floor" => (Operation::Function(Function::Floor), 1),
            "ceil" => (Operation::Function(Function::Ceil), 1),
            "abs" => (Operation::Function(Function::Abs), 1),
            "gcd" => (Operation::Function(Function::Gcd), 2),
            "Mod" => (Operation::Function(Function::Mod), 2),
            "binomial" => (Operation::Binomial, 2),
            "factorial" => (Operation::Factorial, 1),
            _ => (Operation::Recurrence, 1),
        };
        if operands.len() != count {
            let wanted = if count == 1 { "one number" } else { "two numbers" };
            return Err(Error::at(at, format!("{name} takes {wanted} here")));
        }
        operands.extend(more);
        Ok(Node::new(operation, operands, at))
    }

    /// One condition, or those of a chain.
    pub(super) fn condition(&mut self) -> Result<Vec<Condition>, Error> {
        let (at, mut chain) = (self.position(), Vec::new());
        if let Some(("isprime", rest)) = function_at(self.ahead()) {
            self.rest = rest;
            return match cfg!(feature = "primes") {
                true => {
                    Ok([Condition::Prime(self.called(|parser| parser.nested(Self::sum))?)].into())
                }
                false => Err(Error::at(at, "isprime needs the feature `primes`")),
            };
        }
        let mut left = self.sum()?;
        while let Some((_, orders)) = RELATIONS.into_iter().find(|(sign, _)| self.eat(sign)) {
            if let Some(at) = self.spaced_factor.filter(|_| !chain.is_empty()) {
                return Err(Error::at(
                    at,
                    "two readings: a factor, or the next condition? Write * or a comma",
                ));
            }
            let right = self.right_side(orders == [Ordering::Equal])?;
            let differs = |orders: &[Ordering]| orders == [Ordering::Less, Ordering::Greater];
            let is_repeated = differs(orders)
                && matches!(chain.last(), Some(Condition::Compare(_, last)) if differs(last));
            self.reading.warn(at, is_repeated.then_some(doubts::CHAIN_OF_UNEQUALS));
            chain.push(Condition::Compare(
                [core::mem::replace(&mut left, right.clone()), right],
                orders,
            ));
        }
        let is_ended = self.ahead().is_empty()
            || self.ahead().starts_with([',', '&'])
            || self.word_ahead("and");
        match chain.is_empty() {
            true if is_ended => Err(Error::at(
                at,
                "this condition has no comparison; write one, as in x > 0, or isprime(x)",
            )),
            true => Err(self.unexpected()),
            false => Ok(chain),
        }
    }

    /// What a type's name is called with: in brackets, in quotes, or both.
    pub(super) fn wrapped(&mut self) -> Outcome {
        let has_brackets = self.eat("(");
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        let start = self.rest;
        let inner = match quote.and_then(|quote| start.split_once(quote)) {
            Some((quoted, rest)) => {
                self.rest = quoted;
                let inner = self.sum()?;
                if !self.ahead().is_empty() {
                    return Err(self.unexpected());
                }
                self.rest = rest;
                inner
            }
            None if quote.is_some() => return Err(Error::at(self.last, "a quote is never closed")),
            None => self.sum()?,
        };
        let read = &start[..start.len() - self.rest.len()];
        let has_comma = quote.is_none() && read.contains(',') && function_at(read).is_none();
        if has_comma || self.ahead().starts_with(',') {
            return Err(Error::at(
                self.position(),
                "a second argument, such as a radix, is not read",
            ));
        }
        if has_brackets { self.expect(")").map(|()| inner) } else { Ok(inner) }
    }
}
