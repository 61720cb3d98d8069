//! Expressions and formulas: the library reads them, with numbers as this command knows them.

use radicand::digits::MAX_TENS;
use radicand::formula::notation::{Literal, Notation, Plain, function_at};
use radicand::formula::{Error, Formula};
use radicand::{Integer, Natural};

use super::literal;
use super::spelling::{after_type, normalised};
use crate::input::syntax::{Place, Syntax};

/// `numerator / denominator * 10^tens`.
pub(crate) struct Terms {
    pub numerator: Integer,
    /// `None` stands for 1.
    pub denominator: Option<Natural>,
    /// It is 0 unless the syntax keeps exponents.
    pub tens: i64,
}

impl<T: Into<Integer>> From<T> for Terms {
    #[inline]
    fn from(n: T) -> Self {
        Self { numerator: n.into(), denominator: None, tens: 0 }
    }
}

struct Spelling {
    place: Place,
    syntax: Syntax,
    has_letters: bool,
}

impl Spelling {
    fn read(&self, token: &str) -> Result<Option<Literal>, String> {
        let read = (!token.is_empty()).then(|| literal::read(token, self.place, self.syntax));
        Ok(read.transpose()?.map(|it| Literal {
            len: token.len(),
            digits: it.digits,
            exponent: it.exponent,
        }))
    }
}

impl Notation for Spelling {
    fn has_letters(&self) -> bool {
        self.has_letters
    }

    fn literal(&self, text: &str, is_argument: bool) -> Result<Option<Literal>, String> {
        let mut token = &text[..token_len(text, self.syntax, !is_argument)];
        // In a formula, a comma that no digit follows stands before a condition.
        let is_separator = |&(at, _): &(usize, &str)| {
            !token[at + 1..].starts_with(|next: char| next.is_ascii_digit())
        };
        if let Some((at, _)) =
            token.match_indices(',').find(is_separator).filter(|_| self.has_letters)
        {
            token = token[..at].trim_end();
        }
        let (.., plain_len) = Plain::parts(token);
        let is_letter = |it: char| it.is_ascii_alphabetic();
        let Some(at) = token[plain_len..].find(is_letter).filter(|_| self.has_letters) else {
            return self.read(token);
        };
        // In a formula, letters after a number are factors, unless they are a longer suffix such as `u64`.
        let (digits, letters) = token.split_at(plain_len + at);
        self.read(token)
            .ok()
            .filter(|_| letters.len() > 1)
            .map_or_else(|| self.read(digits.trim_end()), Ok)
    }

    fn after_type<'a>(&self, text: &'a str) -> Option<&'a str> {
        after_type(text)
    }

    fn stray_comma(&self) -> Option<&'static str> {
        (self.place == Place::Line).then_some(literal::COLUMNS)
    }
}

/// A formula or an equation, which may have letters.
pub(crate) fn read_formula(text: &str, max_bits: u64) -> Result<Formula, Error> {
    let syntax = Syntax { rational: true, ..Syntax::plain(max_bits) };
    Formula::parse_in(
        &normalised(text.trim()),
        &Spelling { place: Place::Argument, syntax, has_letters: true },
    )
}

/// The expression of a number, without its value.
pub(crate) fn read_expression(text: &str, place: Place, syntax: Syntax) -> Result<Formula, Error> {
    Formula::parse_in(&normalised(text), &Spelling { place, syntax, has_letters: false })
}

pub(super) fn evaluate(text: &str, place: Place, syntax: Syntax) -> Result<Terms, String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_literal = token_len(unsigned, syntax, true) == unsigned.len() && !unsigned.is_empty();
    if is_literal && function_at(unsigned).is_none() {
        // A plain literal may be huge, and is read only once.
        let literal = literal::read(unsigned, place, syntax)?;
        let tens = if literal.digits.bit_len() == 0 { 0 } else { literal.exponent };
        if tens == 0 || (syntax.keeps_exponent && tens.unsigned_abs() <= MAX_TENS) {
            return Ok(Terms {
                tens,
                ..Integer::new(text.starts_with('-'), literal.digits).into()
            });
        }
    }
    let expression =
        read_expression(text, place, syntax).map_err(|error| error.cause().to_owned())?;
    match expression.terms(syntax.max_bits, !syntax.rational) {
        Ok((numerator, below)) => {
            Ok(Terms { denominator: Some(below).filter(|it| it.bit_len() > 1), ..numerator.into() })
        }
        Err(error) if !error.is_too_large() => Err(error.cause().into()),
        // An option that would not help is not named.
        Err(_) if expression.is_refused_at_once(1 << 32) => {
            Err(syntax.too_long().split("; --max-bits").next().unwrap_or_default().into())
        }
        Err(_) => Err(syntax.too_long()),
    }
}

/// The length of the literal at the start of `text`, with its separators and its exponent.
fn token_len(text: &str, syntax: Syntax, has_commas: bool) -> usize {
    let bytes = text.as_bytes();
    let is_decimal = literal::radix_of(text, syntax).0 == 10;
    let is_part = |&&byte: &&u8| {
        byte.is_ascii_alphanumeric() || b"_'.".contains(&byte) || (byte == b',' && has_commas)
    };
    let mut len = 0;
    loop {
        len += bytes[len..].iter().take_while(is_part).count();
        let spaces = bytes[len..].iter().take_while(|&&byte| byte == b' ').count();
        len += match (&bytes[..len], &bytes[len + spaces..]) {
            ([.., b'0'..=b'9' | b'.', b'e' | b'E'], [b'+' | b'-', b'0'..=b'9', ..])
                if is_decimal && spaces == 0 =>
            {
                1
            }
            ([_, ..], [next, ..]) if next.is_ascii_hexdigit() && spaces > 0 => spaces,
            _ => return len,
        };
    }
}
