//! The formula of a certificate. Its grammar is a small part of what a search reads, and has no text with two meanings.
//!
//! ```text
//! formula   = sum ["=" sum] {"&&" condition}
//! condition = "isprime(" sum ")" | sum relation sum
//! sum       = product {("+" | "-") product}
//! product   = signed {("*" | "/") signed}
//! signed    = "-" signed | atom ["!"] ["^" signed]
//! atom      = digits | letter | "(" sum ")" | name "(" arguments ")"
//! ```

use core::cmp::Ordering::{self, Equal, Greater, Less};

use dashu_int::UBig;

use super::limits::{MAX_DEPTH, MAX_FORMULA_BYTES, within};
use super::tree::{Operation, Tree};
use crate::certificate::error::Error;

/// A sign comes before those that it starts with.
const RELATIONS: [(&str, &[Ordering]); 6] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("<", &[Less]),
    (">", &[Greater]),
    ("=", &[Equal]),
];

/// What opens a call, how many arguments it has, and what closes it.
const CALLS: [(&str, Operation, usize, &str); 8] = [
    ("floor(sqrt(", Operation::FloorSqrt, 1, "))"),
    ("ceil(sqrt(", Operation::CeilSqrt, 1, "))"),
    ("floor(", Operation::Floor, 1, ")"),
    ("ceil(", Operation::Ceil, 1, ")"),
    ("abs(", Operation::Abs, 1, ")"),
    ("gcd(", Operation::Gcd, 2, ")"),
    ("Mod(", Operation::Mod, 2, ")"),
    ("binomial(", Operation::Binomial, 2, ")"),
];

/// Hangul's fillers count as alphabetic, and cannot be seen.
pub(super) fn is_letter(sign: char) -> bool {
    sign.is_alphabetic() && !['\u{115f}', '\u{1160}', '\u{3164}', '\u{ffa0}'].contains(&sign)
}

pub(super) struct Statement {
    /// The formula, or its left side less its right.
    pub(super) tree: Tree,
    pub(super) is_equation: bool,
    /// Each value, and how it may compare with 0. `None` if it must be a prime.
    pub(super) conditions: Vec<(Tree, Option<&'static [Ordering]>)>,
    /// Those that have a range, and then the unknown.
    pub(super) letters: Vec<char>,
}

struct Parser<'a> {
    rest: &'a str,
    letters: Vec<char>,
    depth: usize,
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start_matches(' ');
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn error(&self, wanted: &str) -> Error {
        let next: String = self.rest.chars().take(12).collect();
        Error::new(format!("\"formula\" needs {wanted} before {next:?}"))
    }

    fn expect(&mut self, sign: &str) -> Result<(), Error> {
        self.eat(sign).then_some(()).ok_or_else(|| self.error(sign))
    }

    /// Operands between two signs. The second sign inverts its operand.
    fn chain(
        &mut self,
        (operation, [sign, inverse]): (Operation, [&str; 2]),
        operand: fn(&mut Self) -> Result<Tree, Error>,
        inverted: fn(Tree) -> Tree,
    ) -> Result<Tree, Error> {
        let mut operands = vec![operand(self)?];
        loop {
            if self.eat(sign) {
                operands.push(operand(self)?);
            } else if self.eat(inverse) {
                operands.push(inverted(operand(self)?));
            } else if operands.len() == 1 {
                return Ok(operands.remove(0));
            } else {
                return Ok(Tree::Node(operation, operands));
            }
        }
    }

    fn sum(&mut self) -> Result<Tree, Error> {
        self.chain((Operation::Sum, ["+", "-"]), Self::product, |term| term.times(-1))
    }

    fn product(&mut self) -> Result<Tree, Error> {
        let reciprocal = |divisor| Tree::node(Operation::Power, [divisor, Tree::number(-1)]);
        self.chain((Operation::Product, ["*", "/"]), Self::signed, reciprocal)
    }

    /// Every bracket, sign and exponent leads back here, so this bounds the depth.
    fn signed(&mut self) -> Result<Tree, Error> {
        self.depth += 1;
        within(self.depth <= MAX_DEPTH, "the depth of the formula is", MAX_DEPTH)?;
        let tree = if self.eat("-") { self.signed()?.times(-1) } else { self.power()? };
        self.depth -= 1;
        Ok(tree)
    }

    fn power(&mut self) -> Result<Tree, Error> {
        let mut tree = self.atom()?;
        if !self.rest.trim_start_matches(' ').starts_with("!=") && self.eat("!") {
            tree = Tree::node(Operation::Factorial, [tree]);
        }
        Ok(if self.eat("^") { Tree::node(Operation::Power, [tree, self.signed()?]) } else { tree })
    }

    fn list(&mut self, close: &str) -> Result<Vec<Tree>, Error> {
        let mut items = vec![self.sum()?];
        while self.eat(",") {
            items.push(self.sum()?);
        }
        self.expect(close).map(|()| items)
    }

    /// The weights and the first terms of a recurrence, if one starts here.
    fn recurrence(&mut self) -> Result<Option<Vec<Tree>>, Error> {
        for (name, numbers) in [("fibonacci(", [1, 1, 0, 1]), ("lucas(", [1, 1, 2, 1])] {
            if self.eat(name) {
                return Ok(Some(numbers.map(Tree::number).into()));
            }
        }
        if !self.eat("linear_recurrence(") {
            return Ok(None);
        }
        let mut list = || {
            let items = self.expect("[").and_then(|()| self.list("]"))?;
            self.expect(",").map(|()| items)
        };
        let (weights, first) = (list()?, list()?);
        (weights.len() == first.len())
            .then(|| Some([weights, first].concat()))
            .ok_or_else(|| self.error("as many first terms as weights"))
    }

    fn atom(&mut self) -> Result<Tree, Error> {
        if self.eat("(") {
            return self.sum().and_then(|tree| self.expect(")").map(|()| tree));
        } else if let Some(mut operands) = self.recurrence()? {
            operands.insert(0, self.sum()?);
            return self.expect(")").map(|()| Tree::Node(Operation::Term, operands));
        } else if let Some(&(_, operation, count, close)) =
            CALLS.iter().find(|(open, ..)| self.eat(open))
        {
            let operands = Some(self.list(close)?).filter(|operands| operands.len() == count);
            let call = operands.map(|operands| Tree::Node(operation, operands));
            return call.ok_or_else(|| self.error("another number of arguments"));
        }
        let after_digits = self.rest.trim_start_matches(|next: char| next.is_ascii_digit());
        if let Ok(number) = self.rest[..self.rest.len() - after_digits.len()].parse::<UBig>() {
            self.rest = after_digits;
            return Ok(Tree::number(number));
        }
        let letter = self.rest.chars().next().filter(|&next| is_letter(next));
        let letter = letter.ok_or_else(|| self.error("a number, a letter or a bracket"))?;
        self.rest = &self.rest[letter.len_utf8()..];
        let known = self.letters.iter().position(|&other| other == letter);
        self.letters.extend(known.is_none().then_some(letter));
        Ok(Tree::Letter(known.unwrap_or(self.letters.len() - 1)))
    }

    fn condition(&mut self) -> Result<(Tree, Option<&'static [Ordering]>), Error> {
        if self.eat("isprime(") {
            return self.sum().and_then(|tree| self.expect(")").map(|()| (tree, None)));
        }
        let left = self.sum()?;
        let relation = RELATIONS.iter().find(|(sign, _)| self.eat(sign));
        let &(_, signs) = relation.ok_or_else(|| self.error("a comparison"))?;
        Ok((left.minus(self.sum()?), Some(signs)))
    }
}

impl Statement {
    /// `ranged` are the letters that have a range.
    pub(super) fn read(text: &str, ranged: &[char]) -> Result<Self, Error> {
        within(text.len() <= MAX_FORMULA_BYTES, "the formula is", "2^16 bytes")?;
        let mut parser = Parser { rest: text, letters: ranged.to_vec(), depth: 0 };
        let (left, is_equation) = (parser.sum()?, parser.eat("="));
        let tree = if is_equation { left.minus(parser.sum()?) } else { left };
        let mut conditions = Vec::new();
        while parser.eat("&&") {
            conditions.push(parser.condition()?);
        }
        match parser.letters.get(ranged.len() + usize::from(is_equation)) {
            _ if !parser.rest.is_empty() => Err(parser.error("a sign")),
            _ if parser.letters.is_empty() => Err(Error::new("a search needs a letter")),
            Some(letter) => Err(Error::new(format!("{letter} has no range"))),
            None => Ok(Self { tree, is_equation, conditions, letters: parser.letters }),
        }
    }
}
