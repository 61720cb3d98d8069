//! From text to a tree, with the usual precedence:
//!
//! ```text
//! text    = sum (("=" | "==") sum)? (("," | "and" | "&&") check)*
//! check   = "isprime" "(" sum ")" | sum (relation sum)+
//! sum     = product (("+" | "-") product)* | product "<<" signed
//! product = signed (("*" | "/" | "%" | "mod") signed | power)*
//! signed  = ("+" | "-") signed | power
//! power   = atom "!"? (("^" | "**") signed)?
//! atom    = literal | letter | function "(" arguments ")" | type? "(" sum ")" | "{" sum "}"
//! ```
//!
//! A factor without `*` starts with a letter or a bracket. In LaTeX and after an exponent in brackets, it may be a number.
//! It is refused after a divisor, and right after an exponent that has no brackets, where it could as well belong to that
//! divisor or exponent.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::condition::Condition;
use super::doubts;
use super::error::Error;
use super::notation::{BOTH_SIGNS, CONGRUENCE, FUNCTIONS, MAX_DEPTH, Notation, function_at};
use super::rounding::Function;
use super::tree::{MAX_LETTERS, Node, Operation};
use super::typeset::{attachment, is_letter};
use crate::runtime::heap;

const MAX_RESIDUES: usize = 3;
const MAX_WARNINGS: usize = 8;
const SHIFT_ORDER: &str = "languages differ on whether << comes before + and *; add brackets";
const AFTER_DIVISOR: &str =
    "two readings: is this a factor of the divisor? Write * or add brackets";
const AFTER_EXPONENT: &str =
    "two readings: is this a part of the exponent? Write * or add brackets";
const BAR: &str =
    "'|' is not read; write abs(a) for |a|, and b/a = m for a | b, with a new letter m";
const CONDITIONS: &str =
    "one is isprime(f) or a comparison, such as n mod 2 = 1, and a product needs its *";
const DEFINITION: &str =
    "two readings: a definition, or a product? Give only the right side, or write *";

pub(super) type Outcome = Result<Node, Error>;

/// What a text says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) letters: Vec<char>,
    /// One side, or the two of an equation.
    pub(crate) sides: Vec<Node>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) warnings: Vec<String>,
}

impl Reading {
    pub(super) fn warn(&mut self, at: usize, doubt: Option<impl Into<Cow<'static, str>>>) {
        let doubt = doubt.filter(|_| self.warnings.len() < MAX_WARNINGS);
        self.warnings.extend(doubt.map(|doubt| Error::at(at, doubt).to_string()));
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    /// For each byte, the character that it came from. It is empty for a text in ASCII.
    positions: &'a [usize],
    notation: &'a dyn Notation,
    is_tex: bool,
    pub(super) rest: &'a str,
    /// Where the symbol stands that was read last.
    pub(super) last: usize,
    depth: usize,
    pub(super) is_argument: bool,
    is_condition: bool,
    /// The length of the rest after the last exponent in brackets.
    after_exponent: usize,
    /// The letter and the place of each number such as `2e+1`.
    signed_exponents: Vec<(char, usize)>,
    /// The place of each `sqrt` that is not yet known to stand directly inside `floor` or `ceil`.
    pub(super) loose_roots: Vec<usize>,
    /// Where a factor stood that only a space joined to the one before, outside of brackets.
    pub(super) spaced_factor: Option<usize>,
    /// Where the word `mod` was last read, and at which depth.
    last_mod: Option<(usize, usize)>,
    pub(super) reading: Reading,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        positions: &'a [usize],
        notation: &'a dyn Notation,
        is_tex: bool,
    ) -> Self {
        Self {
            text,
            positions,
            notation,
            is_tex,
            rest: text,
            last: 0,
            depth: 0,
            is_argument: false,
            after_exponent: usize::MAX,
            signed_exponents: Vec::new(),
            loose_roots: Vec::new(),
            spaced_factor: None,
            last_mod: None,
            is_condition: false,
            reading: Reading::default(),
        }
    }

    pub(super) fn whole(mut self) -> Result<Reading, Error> {
        let mut sides = Vec::from([self.sum()?]);
        let left = self.behind();
        if self.notation.has_letters() && (self.eat("==") || self.eat("=")) {
            if left.strip_suffix('!').is_some_and(|left| left.ends_with(char::is_whitespace)) {
                return Err(Error::at(
                    self.last,
                    "only an equation can be searched, and != is none",
                ));
            }
            sides.push(self.right_side(true)?);
            if doubts::is_definition(left, &sides) {
                return Err(Error::at(sides[0].at, DEFINITION));
            }
        }
        self.is_condition = true;
        while self.notation.has_letters() && self.eat_separator() {
            let (at, is_comma, chain) =
                (self.last, self.behind().ends_with(','), self.condition()?);
            let is_shared = is_comma && doubts::shares_bounds(&self.reading.conditions, &chain);
            self.reading.warn(at, is_shared.then_some(doubts::SHARED_BOUNDS));
            self.reading.conditions.extend(chain);
        }
        if let Some(&at) = self.loose_roots.first() {
            return Err(Error::at(
                at,
                "sqrt can stand only directly inside floor or ceil; elsewhere, square both sides",
            ));
        }
        let is_also_letter = |(letter, _): &&(char, usize)| self.reading.letters.contains(letter);
        if let Some(&(_, at)) = self.signed_exponents.iter().find(is_also_letter) {
            return Err(Error::at(
                at,
                "two readings: a power of 10, or the letter? Write * or 10^",
            ));
        } else if !self.ahead().is_empty() {
            return Err(self.unexpected());
        }
        Ok(Reading { sides, ..self.reading })
    }

    /// Whether a word of the grammar comes next, and is not a part of a longer run of letters.
    pub(super) fn word_ahead(&self, word: &str) -> bool {
        let is_apart =
            self.rest.starts_with(char::is_whitespace) || !self.behind().ends_with(is_letter);
        let after = self
            .ahead()
            .strip_prefix(word)
            .filter(|after| is_apart && !after.starts_with(is_letter));
        after.is_some_and(|after| {
            after
                .trim_start()
                .starts_with(|next: char| next.is_alphanumeric() || "(-".contains(next))
        })
    }

    /// A comma between two digits is none.
    fn eat_separator(&mut self) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let is_grouping = self.behind().ends_with(is_digit)
            && self.rest.strip_prefix(',').is_some_and(|after| after.starts_with(is_digit));
        let has_comma = !is_grouping && self.eat(",");
        (self.word_ahead("and") && self.eat("and")) || has_comma || self.eat("&&")
    }

    pub(super) fn right_side(&mut self, is_equation: bool) -> Outcome {
        (self.last_mod, self.spaced_factor) = (None, None);
        let side = self.sum()?;
        if let Some((at, 0)) = self.last_mod.filter(|_| is_equation) {
            self.reading.warn(at, Some(doubts::MOD_AS_CONGRUENCE));
        }
        Ok(side)
    }

    /// Notes a second meaning of the text at this position. A plain number has no warnings.
    fn doubt(&mut self, at: usize, doubt: impl FnOnce(&'a str, &'a str) -> Option<String>) {
        if self.notation.has_letters() {
            self.reading.warn(at, doubt(self.behind(), self.rest));
        }
    }

    /// The text that has been read.
    fn behind(&self) -> &'a str {
        &self.text[..self.rest.as_ptr().addr() - self.text.as_ptr().addr()]
    }

    pub(super) fn ahead(&self) -> &'a str {
        self.rest.trim_start()
    }

    /// The position of the next symbol.
    pub(super) fn position(&self) -> usize {
        let byte = self.ahead().as_ptr().addr() - self.text.as_ptr().addr();
        self.positions.get(byte).copied().unwrap_or(byte + 1)
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let rest = self.ahead().strip_prefix(symbol);
        rest.map(|rest| (self.last, self.rest) = (self.position(), rest)).is_some()
    }

    /// In a condition, `!=` means that two sides differ.
    fn eat_factorial(&mut self) -> bool {
        let is_relation =
            self.is_condition && self.ahead().starts_with("!=") && !self.ahead().starts_with("!==");
        let has_factorial = || self.text.replace("!=", "").contains('!');
        if is_relation && self.rest.starts_with('!') && has_factorial() {
            self.reading.warn(self.position(), Some(doubts::DIFFERS));
        }
        !is_relation && self.eat("!")
    }

    fn eat_sign(&mut self, sign: &str) -> bool {
        let is_there = self.eat(sign);
        if is_there {
            self.doubt(self.last, doubts::two_signs);
        }
        is_there
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected()) }
    }

    pub(super) fn unexpected(&self) -> Error {
        let cause: Cow<str> = match (self.ahead().chars().next(), self.notation.stray_comma()) {
            (None, _) => "the expression ends too soon".into(),
            (Some('#'), _) => {
                "'#' is no operator; in a file, it starts a comment after a space".into()
            }
            (Some('<'), _) if self.ahead().starts_with("<<") => SHIFT_ORDER.into(),
            (Some(','), Some(cause)) => cause.into(),
            (Some(found @ '0'..='9'), _) if self.notation.has_letters() => {
                format!("unexpected {found:?}; write * before a factor, or ^ before an exponent")
                    .into()
            }
            (Some('±' | '∓'), _) => BOTH_SIGNS.into(),
            (Some('≡'), _) => CONGRUENCE.into(),
            (Some('|' | '∣'), _) if self.notation.has_letters() => BAR.into(),
            (Some('<' | '>'), _) if self.notation.has_letters() => {
                "a comparison can only be a condition, after a formula or an equation and a comma"
                    .into()
            }
            (Some('/'), _) if self.behind().ends_with('+') => BOTH_SIGNS.into(),
            (Some(found), _) => match attachment(found).filter(|_| self.notation.has_letters()) {
                Some(cause) => cause.into(),
                None => format!("unexpected {found:?}").into(),
            },
        };
        Error::at(self.position(), cause)
    }

    pub(super) fn nested(&mut self, parse: fn(&mut Self) -> Outcome) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(Error::too_deep(self.last));
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        node
    }

    pub(super) fn sum(&mut self) -> Outcome {
        let first = self.product()?;
        let at = self.position();
        if self.eat("<<") {
            let factor = Node::number(2).power(self.nested(Self::signed)?).placed(at);
            if self.ahead().starts_with(['+', '-', '*', '/']) {
                return Err(Error::at(at, SHIFT_ORDER));
            }
            return Ok(Node::chain(Operation::Product, [first, factor].into(), at));
        }
        let mut terms = Vec::from([first]);
        loop {
            let start = self.position();
            let term = if self.eat_sign("+") {
                self.product()?
            } else if self.eat_sign("-") {
                self.product()?.negative()
            } else {
                return Ok(Node::chain(Operation::Sum, terms, at));
            };
            let is_last_mod = |&(at, depth): &(usize, usize)| at > start && depth == self.depth;
            if let Some((at, _)) =
                self.last_mod.filter(is_last_mod).filter(|_| self.notation.has_letters())
            {
                self.reading.warn(at, Some(doubts::MOD_AFTER_SUM));
            } else if let Some((at, _)) = self.last_mod.filter(is_last_mod) {
                return Err(Error::at(
                    at,
                    "two readings: does mod take the whole sum? Add brackets",
                ));
            }
            heap::push(&mut terms, term);
        }
    }

    fn has_unmarked_factor(&self) -> bool {
        let follows_digit = || self.behind().ends_with(|last: char| last.is_ascii_digit());
        let takes_number =
            self.rest.len() == self.after_exponent || (self.is_tex && !follows_digit());
        let starts_factor =
            |next: char| next == '(' || is_letter(next) || (takes_number && next.is_ascii_digit());
        self.notation.has_letters()
            && self.ahead().starts_with(starts_factor)
            && !self.word_ahead("and")
            && !self.word_ahead("mod")
    }

    fn product(&mut self) -> Outcome {
        let (mut factors, mut residues) = (Vec::from([self.signed()?]), 0);
        let at = self.position();
        loop {
            let factor = if self.eat("//") {
                let cause =
                    "a quotient, or a comment? Write / for an exact quotient, or # for a comment";
                return Err(Error::at(self.last, cause));
            } else if self.eat("*") {
                self.signed()?
            } else if self.has_unmarked_factor() {
                self.doubt(self.position(), doubts::label);
                if self.depth == 0 && self.rest.starts_with(char::is_whitespace) {
                    self.spaced_factor = Some(self.position());
                }
                self.signed()?
            } else if self.eat("/") {
                let at = self.last;
                self.divisor()?.reciprocal().placed(at)
            } else if self.eat("%") || (self.word_ahead("mod") && self.eat("mod")) {
                let (sign, is_word) = (self.last, self.behind().ends_with('d'));
                let both = [
                    Node::chain(Operation::Product, core::mem::take(&mut factors), at),
                    self.divisor()?,
                ];
                self.last_mod = if is_word { Some((sign, self.depth)) } else { self.last_mod };
                // Each residue of a residue is one level deeper in the tree.
                residues += 1;
                if residues > MAX_RESIDUES {
                    return Err(Error::at(sign, "so many residues in a row need brackets"));
                }
                Node::new(Operation::Function(Function::Mod), both.into(), sign)
            } else {
                return Ok(Node::chain(Operation::Product, factors, at));
            };
            heap::push(&mut factors, factor);
        }
    }

    fn divisor(&mut self) -> Outcome {
        let divisor = self.signed()?;
        if self.has_unmarked_factor() {
            Err(Error::at(self.position(), AFTER_DIVISOR))
        } else {
            Ok(divisor)
        }
    }

    fn signed(&mut self) -> Outcome {
        if self.eat_sign("-") {
            return self.nested(Self::signed).map(Node::negative);
        }
        if self.eat_sign("+") {
            return self.nested(Self::signed);
        }
        let mut base = self.atom()?;
        let is_braced = self.behind().ends_with('}');
        if self.eat_factorial() {
            if is_braced {
                return Err(Error::at(
                    self.last,
                    "of what is this the factorial? Use round brackets",
                ));
            }
            base = Node::new(Operation::Factorial, [base].into(), self.last);
            if self.eat_factorial() {
                let cause = "a double factorial, or a factorial twice? Write (n!)! for the second";
                return Err(Error::at(self.last, cause));
            }
        }
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let (at, is_bracketed) = (self.last, self.ahead().starts_with(['(', '{']));
        self.doubt(at, |_, rest| doubts::exponent(rest));
        let exponent = self.nested(Self::signed)?;
        if is_bracketed && self.behind().ends_with([')', '}']) {
            self.after_exponent = self.rest.len();
        }
        if self.has_unmarked_factor()
            && !is_bracketed
            && !self.rest.starts_with(char::is_whitespace)
        {
            return Err(Error::at(self.position(), AFTER_EXPONENT));
        }
        Ok(base.power(exponent).placed(at))
    }

    fn atom(&mut self) -> Outcome {
        let (text, at) = (self.ahead(), self.position());
        if self.eat("(") {
            let inner = self.nested(Self::sum)?;
            return self.expect(")").map(|()| inner);
        } else if self.notation.has_letters() && self.eat("{") {
            let inner = self.nested(Self::sum)?;
            return self.expect("}").map(|()| inner);
        } else if let Some((name, rest)) = function_at(text) {
            self.rest = rest;
            return self.call(name, at);
        } else if let Some(rest) = self.notation.after_type(text) {
            self.rest = rest;
            let inner = self.nested(Self::wrapped)?;
            let name = &text[..text.len() - rest.len()];
            self.doubt(at, |_, _| (!inner.is_constant()).then(|| doubts::integer_type(name)));
            return Ok(inner);
        } else if self.notation.has_letters() && text.starts_with(is_letter) {
            return self.letter(at);
        }
        let literal = self.notation.literal(text, self.is_argument);
        let literal =
            literal.map_err(|cause| Error::at(at, cause))?.ok_or_else(|| self.unexpected())?;
        self.rest = &text[literal.len..];
        self.doubt(at, |_, rest| doubts::number(&text[..literal.len], rest));
        if let Some((start, _)) = text[..literal.len].split_once(['+', '-']) {
            self.signed_exponents.extend(start.chars().last().map(|letter| (letter, at)));
        }
        if literal.exponent == 0 || literal.digits.bit_len() == 0 {
            return Ok(Node::number(literal.digits).placed(at));
        }
        let tens = Node::number(literal.exponent.unsigned_abs());
        let tens = if literal.exponent < 0 { tens.negative() } else { tens };
        let scale = Node::number(10).power(tens).placed(at);
        Ok(Node::chain(Operation::Product, [Node::number(literal.digits), scale].into(), at))
    }

    fn letter(&mut self, at: usize) -> Outcome {
        let word = doubts::word(self.behind(), self.rest);
        self.reading.warn(
            at,
            word.map(|word| {
                format!(
                    "{word} was read as a product of letters; write * between them if it is one"
                )
            }),
        );
        self.doubt(at, |_, rest| doubts::call(rest));
        if self.word_ahead("mod") && self.behind().trim_end().ends_with('(') {
            return Err(Error::at(at, CONGRUENCE));
        } else if let Some(word) = word.filter(|_| self.is_condition) {
            return Err(Error::at(at, format!("{word} is not read in a condition: {CONDITIONS}")));
        } else if let Some(name) = self.unknown_function() {
            let cause = format!(
                "unknown function {name}; write * for a product. These are known: {}",
                FUNCTIONS.join(", ")
            );
            return Err(Error::at(at, cause));
        }
        let mut rest = self.ahead().chars();
        let letter = rest.next().expect("a letter stands here");
        self.rest = rest.as_str();
        let index =
            self.reading.letters.iter().position(|&known| known == letter).unwrap_or_else(|| {
                self.reading.letters.push(letter);
                self.reading.letters.len() - 1
            });
        if index == MAX_LETTERS {
            return Err(Error::at(
                at,
                format!("the formula is over the limit of {MAX_LETTERS} letters"),
            ));
        }
        Ok(Node::letter(index).placed(at))
    }
}
