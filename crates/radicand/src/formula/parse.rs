//! From text to a tree, with the usual precedence:
//!
//! ```text
//! sides   = sum (("=" | "==") sum)?
//! sum     = product (("+" | "-") product)* | product "<<" signed
//! product = signed (("*" | "/") signed | power)*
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

use super::doubts;
use super::error::Error;
use super::notation::{BOTH_SIGNS, FUNCTIONS, MAX_DEPTH, Notation, function_at};
use super::tex::{Translation, is_tex};
use super::tree::{MAX_LETTERS, NAMED_RECURRENCES, Node, Operation};
use super::typeset::{PlainText, attachment, is_letter};
use crate::runtime::heap;

const MAX_WARNINGS: usize = 8;
const MAX_ORDER: usize = 100;
const SHIFT_ORDER: &str = "languages differ on whether << comes before + and *; add brackets";
const AFTER_DIVISOR: &str =
    "two readings: is this a factor of the divisor? Write * or add brackets";
const AFTER_EXPONENT: &str =
    "two readings: is this a part of the exponent? Write * or add brackets";
const DEFINITION: &str =
    "two readings: a definition, or a product? Give only the right side, or write *";

type Outcome = Result<Node, Error>;

/// What a text says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) letters: Vec<char>,
    /// One side, or the two of an equation.
    pub(crate) sides: Vec<Node>,
    pub(crate) warnings: Vec<String>,
}

impl Reading {
    fn warn(&mut self, at: usize, doubt: Option<impl Into<Cow<'static, str>>>) {
        let doubt = doubt.filter(|_| self.warnings.len() < MAX_WARNINGS);
        self.warnings.extend(doubt.map(|doubt| Error::at(at, doubt).to_string()));
    }
}

struct Parser<'a> {
    text: &'a str,
    /// For each byte, the character that it came from. It is empty for a text in ASCII.
    positions: &'a [usize],
    notation: &'a dyn Notation,
    is_tex: bool,
    rest: &'a str,
    /// Where the symbol stands that was read last.
    last: usize,
    depth: usize,
    is_argument: bool,
    /// The length of the rest after the last exponent in brackets.
    after_exponent: usize,
    /// The letter and the place of each number such as `2e+1`.
    signed_exponents: Vec<(char, usize)>,
    reading: Reading,
}

pub(super) fn read(text: &str, notation: &dyn Notation) -> Result<Reading, Error> {
    let has_letters = notation.has_letters();
    let is_tex = has_letters && is_tex(text);
    if text.is_ascii() && !is_tex {
        return Parser::new(text, &[], notation, false).whole();
    }
    let parse = |marks: &mut dyn Iterator<Item = (char, usize)>| {
        let plain = PlainText::new(marks, text.chars().count() + 1, has_letters)?;
        Parser::new(&plain.text, &plain.positions, notation, is_tex).whole()
    };
    if !is_tex {
        return parse(&mut text.chars().zip(1..));
    }
    let tex = Translation::new(text, true)?;
    let mut reading = parse(&mut tex.plain.into_iter())?;
    if let Some(at) = tex.bare_braces {
        let shown = parse(&mut Translation::new(text, false)?.plain.into_iter());
        let differs = shown.is_ok_and(|shown| shown.sides != reading.sides);
        reading.warn(at, differs.then_some(doubts::BARE_BRACES));
    }
    reading.warn(tex.long_exponent.unwrap_or(0), tex.long_exponent.map(|_| doubts::LONG_EXPONENT));
    Ok(reading)
}

/// Whether an equation looks like `a(n) = n^2 + 1`.
fn is_definition(left: &str, sides: &[Node]) -> bool {
    let is_letter = |node: &Node| matches!(node.operation, Operation::Letter(_));
    let is_call = matches!(&sides[0].operands[..], [name, of] if is_letter(name) && is_letter(of));
    is_call && left.trim_start().chars().nth(1) == Some('(') && !sides[1].has(0)
}

impl<'a> Parser<'a> {
    fn new(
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
            reading: Reading::default(),
        }
    }

    fn whole(mut self) -> Result<Reading, Error> {
        let mut sides = Vec::from([self.sum()?]);
        let left = self.behind();
        if self.notation.has_letters() && (self.eat("==") || self.eat("=")) {
            if left.strip_suffix('!').is_some_and(|left| left.ends_with(char::is_whitespace)) {
                return Err(Error::at(
                    self.last,
                    "only an equation can be searched, and != is none",
                ));
            }
            sides.push(self.sum()?);
            if is_definition(left, &sides) {
                return Err(Error::at(sides[0].at, DEFINITION));
            }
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

    fn ahead(&self) -> &'a str {
        self.rest.trim_start()
    }

    /// The position of the next symbol.
    fn position(&self) -> usize {
        let byte = self.ahead().as_ptr().addr() - self.text.as_ptr().addr();
        self.positions.get(byte).copied().unwrap_or(byte + 1)
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let rest = self.ahead().strip_prefix(symbol);
        rest.map(|rest| (self.last, self.rest) = (self.position(), rest)).is_some()
    }

    fn eat_sign(&mut self, sign: &str) -> bool {
        let is_there = self.eat(sign);
        if is_there {
            self.doubt(self.last, doubts::two_signs);
        }
        is_there
    }

    fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Error {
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
            (Some('/'), _) if self.behind().ends_with('+') => BOTH_SIGNS.into(),
            (Some(found), _) => match attachment(found).filter(|_| self.notation.has_letters()) {
                Some(cause) => cause.into(),
                None => format!("unexpected {found:?}").into(),
            },
        };
        Error::at(self.position(), cause)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Outcome) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(Error::too_deep(self.last));
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        node
    }

    fn sum(&mut self) -> Outcome {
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
            let term = if self.eat_sign("+") {
                self.product()?
            } else if self.eat_sign("-") {
                self.product()?.negative()
            } else {
                return Ok(Node::chain(Operation::Sum, terms, at));
            };
            heap::push(&mut terms, term);
        }
    }

    fn has_unmarked_factor(&self) -> bool {
        let follows_digit = || self.behind().ends_with(|last: char| last.is_ascii_digit());
        let takes_number =
            self.rest.len() == self.after_exponent || (self.is_tex && !follows_digit());
        let starts_factor =
            |next: char| next == '(' || is_letter(next) || (takes_number && next.is_ascii_digit());
        self.notation.has_letters() && self.ahead().starts_with(starts_factor)
    }

    fn product(&mut self) -> Outcome {
        let mut factors = Vec::from([self.signed()?]);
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
                self.signed()?
            } else if self.eat("/") {
                let at = self.last;
                let divisor = self.signed()?;
                if self.has_unmarked_factor() {
                    return Err(Error::at(self.position(), AFTER_DIVISOR));
                }
                divisor.reciprocal().placed(at)
            } else {
                return Ok(Node::chain(Operation::Product, factors, at));
            };
            heap::push(&mut factors, factor);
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
        if self.eat("!") {
            if is_braced {
                return Err(Error::at(
                    self.last,
                    "of what is this the factorial? Use round brackets",
                ));
            }
            base = Node::new(Operation::Factorial, [base].into(), self.last);
            if self.eat("!") {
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

    /// Letters before a bracket are factors, as in `xy(x+y)`, unless they look like the name of a function: there are
    /// three or more, or one capital, and some do not stand elsewhere.
    fn unknown_function(&self) -> Option<&'a str> {
        let text = self.ahead();
        let is_part = |part: char| is_letter(part) || part == '_';
        let len = text.char_indices().take(40).find(|it| !is_part(it.1)).map(|it| it.0)?;
        let (name, after) = text.split_at(len);
        let call = &text[..len + usize::from(after.starts_with(['(', '[']))];
        let is_factor = |it: char| {
            self.reading.letters.contains(&it) || after.split(call).any(|part| part.contains(it))
        };
        let has_known_end = name.char_indices().any(|(at, _)| function_at(&text[at..]).is_some());
        let is_word = name.chars().count() > 2
            || ["ln", "lg"].contains(&name)
            || matches!(name.as_bytes(), [b'A'..=b'Z']);
        (after.starts_with(['(', '[']) && is_word && !has_known_end && !name.chars().all(is_factor))
            .then_some(name)
    }

    fn letter(&mut self, at: usize) -> Outcome {
        if let Some(name) = self.unknown_function() {
            let cause = format!(
                "unknown function {name}; write * for a product. These are known: {}",
                FUNCTIONS.join(", ")
            );
            return Err(Error::at(at, cause));
        }
        let mut rest = self.ahead().chars();
        let letter = rest.next().expect("a letter stands here");
        self.rest = rest.as_str();
        let index = self.reading.letters.iter().position(|&it| it == letter).unwrap_or_else(|| {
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

    fn call(&mut self, name: &str, at: usize) -> Outcome {
        let was_argument = core::mem::replace(&mut self.is_argument, true);
        let close = if self.eat("[") { "]" } else { self.expect("(").map(|()| ")")? };
        let named = NAMED_RECURRENCES.iter().find(|(known, _)| *known == name);
        let (operation, count, more) = match (name, named) {
            ("binomial", _) => (Operation::Binomial, 2, Vec::new()),
            ("factorial", _) => (Operation::Factorial, 1, Vec::new()),
            (_, Some((_, numbers))) => (Operation::Recurrence, 1, numbers.map(Node::number).into()),
            (_, None) => (Operation::Recurrence, 1, self.recurrence(at)?),
        };
        let mut operands = self.arguments()?;
        self.expect(close)?;
        self.is_argument = was_argument;
        if operands.len() != count {
            let wanted = if count == 1 { "one number" } else { "two numbers" };
            return Err(Error::at(at, format!("{name} takes {wanted} here")));
        }
        operands.extend(more);
        Ok(Node::new(operation, operands, at))
    }

    /// What a type's name is called with: in brackets, in quotes, or both.
    fn wrapped(&mut self) -> Outcome {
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
