//! Expressions, with the usual precedence:
//!
//! ```text
//! sum     = product (("+" | "-") product)* | product "<<" signed
//! product = signed (("*" | "/") signed)*
//! signed  = ("+" | "-") signed | power
//! power   = atom "!"? (("^" | "**") signed)?
//! atom    = literal | type? "(" sum ")"
//! ```
//!
//! A first pass computes the small values and only sizes up the others, so that a syntax error or
//! a value over the limit is refused before any long work.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use radicand::{Integer, Natural, memory};

use super::literal;
use super::spelling::after_type;
use crate::input::syntax::{Place, Syntax};

const SHIFT_ORDER: &str = "languages differ on whether << comes before + and *; add brackets";
const MAX_DEPTH: usize = 256;
const FIRST_PASS_BITS: f64 = 65_536.0;

#[derive(Clone)]
enum Value {
    Exact(IBig),
    /// A numerator and a denominator that is not zero, in any terms.
    Ratio(IBig, IBig),
    /// A value that the first pass left out. Its magnitude is at least 2 to this power, which may
    /// be minus infinity.
    AtLeast(f64),
}

use Value::{AtLeast, Exact, Ratio};

/// A numerator, and a denominator unless it is 1.
pub(in crate::input) type Terms = (Integer, Option<Natural>);

type Outcome = Result<Value, String>;

/// dashu cannot give up when memory runs out, so what it is sure to need is asked for beforehand.
fn make_room(bits: u64, copies: u64) {
    if bits as f64 > FIRST_PASS_BITS {
        memory::require(bits / 8 * copies);
    }
}

fn to_dashu(n: &Natural) -> UBig {
    let bytes = n.to_le_bytes();
    make_room(n.bit_len(), 1);
    UBig::from_le_bytes(&bytes)
}

fn to_natural(n: &UBig) -> Natural {
    make_room(n.bit_len() as u64, 1);
    Natural::from_le_bytes(&n.to_le_bytes())
}

impl Value {
    /// A lower bound on the base-2 logarithm of the magnitude, tight to a relative 10^-12, and
    /// exact for a power of two.
    fn log2(&self) -> f64 {
        match self {
            Exact(value) => {
                let magnitude = value.unsigned_abs();
                let dropped = magnitude.bit_len().saturating_sub(64);
                let top = u64::try_from(magnitude >> dropped).unwrap_or(u64::MAX);
                if top.is_power_of_two() {
                    f64::from(top.ilog2()) + dropped as f64
                } else {
                    ((top as f64).log2() + dropped as f64) * (1.0 - 1e-13)
                }
            }
            Ratio(..) => f64::NEG_INFINITY,
            &AtLeast(log) => log,
        }
    }

    fn terms(self) -> (Self, Self) {
        match self {
            Ratio(above, below) => (Exact(above), Exact(below)),
            whole => (whole, Exact(IBig::ONE)),
        }
    }

    /// The quotient of two integers. It is an integer again if it can be.
    fn over(self, divisor: Self) -> Outcome {
        Ok(match (self, divisor) {
            (_, Exact(divisor)) if divisor.is_zero() => return Err("this divides by zero".into()),
            (Exact(a), Exact(b)) => match (&a).div_rem(&b) {
                (quotient, rest) if rest.is_zero() => Exact(quotient),
                _ => Ratio(a, b),
            },
            _ => AtLeast(f64::NEG_INFINITY),
        })
    }
}

struct Parser<'a> {
    rest: &'a str,
    place: Place,
    syntax: Syntax,
    depth: usize,
    /// Values of more bits than this are sized up and not computed.
    computed_bits: f64,
}

pub(super) fn evaluate(text: &str, place: Place, syntax: Syntax) -> Result<Terms, String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if token_len(unsigned, syntax) == unsigned.len() && !unsigned.is_empty() {
        // A plain literal may be huge, and is read only once.
        let literal = literal::read(unsigned, place, syntax)?;
        if literal.exponent == 0 {
            return Ok((Integer::new(text.starts_with('-'), literal.digits), None));
        }
    }
    let pass = |syntax, computed_bits| {
        let mut parser = Parser { rest: text, place, syntax, depth: 0, computed_bits };
        let value = parser.sum()?;
        if parser.rest.trim_start().is_empty() { Ok(value) } else { Err(parser.unexpected()) }
    };
    // An option that would not help is not named.
    let without_advice = |cause: String| match cause.split_once("; --max-bits") {
        Some((limit, _))
            if pass(Syntax { max_bits: 1 << 32, ..syntax }, FIRST_PASS_BITS).is_err() =>
        {
            limit.into()
        }
        _ => cause,
    };
    for computed_bits in [FIRST_PASS_BITS, f64::INFINITY] {
        let value = pass(syntax, computed_bits).map_err(without_advice)?;
        let is_whole = matches!(value, Exact(_));
        if let (Exact(above), Exact(below)) = value.terms() {
            let numerator =
                Integer::new(above.sign() != below.sign(), to_natural(&above.unsigned_abs()));
            return Ok((numerator, (!is_whole).then(|| to_natural(&below.unsigned_abs()))));
        }
    }
    unreachable!("the second pass computes every value")
}

/// The length of the literal at the start of `text`, with its separators and its exponent.
fn token_len(text: &str, syntax: Syntax) -> usize {
    let bytes = text.as_bytes();
    let is_decimal = literal::radix_of(text, syntax).0 == 10;
    let mut len = 0;
    loop {
        len += bytes[len..]
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"_'.,".contains(byte))
            .count();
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

impl Parser<'_> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self) -> String {
        match self.rest.trim_start().chars().next() {
            None => "the expression ends too soon".into(),
            Some('#') => "'#' is no operator; in a file, it starts a comment after a space".into(),
            Some('<') if self.rest.trim_start().starts_with("<<") => SHIFT_ORDER.into(),
            Some(',') if self.place == Place::Line => literal::COLUMNS.into(),
            Some(found) => format!("unexpected {found:?}"),
        }
    }

    /// Refuses a value of at least `2^log` if that is over the limit, and otherwise computes it
    /// if this pass does.
    fn sized(&self, log: f64, compute: impl FnOnce() -> Outcome) -> Outcome {
        if log >= self.syntax.max_bits as f64 {
            return Err(self.syntax.too_long());
        }
        if log > self.computed_bits {
            return Ok(AtLeast(log));
        }
        make_room(log as u64, 2);
        match compute()? {
            Exact(value) if (&value).unsigned_abs().bit_len() as u64 > self.syntax.max_bits => {
                Err(self.syntax.too_long())
            }
            value => Ok(value),
        }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Outcome) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(format!(
                "the expression is over the limit of {MAX_DEPTH} levels of nesting"
            ));
        }
        self.depth += 1;
        let value = parse(self);
        self.depth -= 1;
        value
    }

    fn sum(&mut self) -> Outcome {
        let mut total = self.product()?;
        if self.eat("<<") {
            let places = self.nested(Self::signed)?;
            if self.rest.trim_start().starts_with(['+', '-', '*', '/']) {
                return Err(SHIFT_ORDER.into());
            }
            return self.multiply(total, self.power(Exact(2.into()), places)?);
        }
        while let Some(sign) = [("+", Sign::Positive), ("-", Sign::Negative)]
            .into_iter()
            .find(|(symbol, _)| self.eat(symbol))
        {
            let term = self.product()?;
            total = self.add(total, sign.1, term)?;
        }
        Ok(total)
    }

    fn add(&self, a: Value, sign: Sign, b: Value) -> Outcome {
        Ok(match (a, b) {
            (Exact(a), Exact(b)) => self.sized(0.0, || Ok(Exact(a + sign * b)))?,
            (AtLeast(log), small @ Exact(_)) | (small @ Exact(_), AtLeast(log))
                if small.log2() + 2.0 < log =>
            {
                AtLeast(log - 1.0)
            }
            (AtLeast(_), _) | (_, AtLeast(_)) => AtLeast(f64::NEG_INFINITY),
            (a, b) => {
                let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
                let above = self.add(
                    self.multiply(a, b_below.clone())?,
                    sign,
                    self.multiply(b, a_below.clone())?,
                )?;
                above.over(self.multiply(a_below, b_below)?)?
            }
        })
    }

    fn product(&mut self) -> Outcome {
        let mut total = self.signed()?;
        loop {
            if self.eat("//") {
                return Err(
                    "a quotient, or a comment? Write / for an exact quotient, or # for a comment"
                        .into(),
                );
            } else if self.eat("*") {
                let factor = self.signed()?;
                total = self.multiply(total, factor)?;
            } else if self.eat("/") {
                let divisor = self.signed()?;
                total = self.divide(total, divisor)?;
            } else {
                return Ok(total);
            }
        }
    }

    fn divide(&self, a: Value, b: Value) -> Outcome {
        let quotient = match (a, b) {
            (a @ Ratio(..), b) | (a, b @ Ratio(..)) => {
                let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
                self.multiply(a, b_below)?.over(self.multiply(a_below, b)?)?
            }
            (a, b) => a.over(b)?,
        };
        match quotient {
            Ratio(..) if !self.syntax.rational => Err("the quotient is not an integer".into()),
            quotient => Ok(quotient),
        }
    }

    fn multiply(&self, a: Value, b: Value) -> Outcome {
        if matches!((&a, &b), (Ratio(..), _) | (_, Ratio(..))) {
            let ((a, a_below), (b, b_below)) = (a.terms(), b.terms());
            return self.multiply(a, b)?.over(self.multiply(a_below, b_below)?);
        }
        let log = a.log2() + b.log2();
        self.sized(log, || {
            Ok(if let (Exact(a), Exact(b)) = (a, b) { Exact(a * b) } else { AtLeast(log) })
        })
    }

    fn signed(&mut self) -> Outcome {
        if self.eat("-") {
            return Ok(match self.nested(Self::signed)? {
                Exact(value) => Exact(-value),
                Ratio(above, below) => Ratio(-above, below),
                sized => sized,
            });
        }
        if self.eat("+") {
            return self.nested(Self::signed);
        }
        let mut base = self.atom()?;
        if self.eat("!") {
            if self.eat("!") {
                return Err(
                    "a double factorial, or a factorial twice? Write (n!)! for the second".into()
                );
            }
            base = self.factorial(base)?;
        }
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.power(base, exponent)
    }

    fn atom(&mut self) -> Outcome {
        if self.eat("(") {
            let value = self.nested(Self::sum)?;
            return if self.eat(")") { Ok(value) } else { Err(self.unexpected()) };
        }
        let text = self.rest.trim_start();
        if let Some(rest) = after_type(text) {
            self.rest = rest;
            return self.nested(Self::wrapped);
        }
        let (token, rest) = text.split_at(token_len(text, self.syntax));
        if token.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        let literal = literal::read(token, self.place, self.syntax)?;
        let digits = to_dashu(&literal.digits);
        if literal.exponent == 0 || digits.is_zero() {
            return Ok(Exact(digits.into()));
        }
        self.multiply(
            Exact(digits.into()),
            self.power(Exact(10.into()), Exact(literal.exponent.into()))?,
        )
    }

    /// What a type's name is called with: in brackets, in quotes, or both.
    fn wrapped(&mut self) -> Outcome {
        let has_brackets = self.eat("(");
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        let start = self.rest;
        let value = match quote.and_then(|quote| start.split_once(quote)) {
            Some((quoted, rest)) => {
                self.rest = quoted;
                let value = self.sum()?;
                if !self.rest.trim().is_empty() {
                    return Err(self.unexpected());
                }
                self.rest = rest;
                value
            }
            None if quote.is_some() => return Err("a quote is never closed".into()),
            None => self.sum()?,
        };
        if self.rest.trim_start().starts_with(',')
            || (quote.is_none() && start[..start.len() - self.rest.len()].contains(','))
        {
            return Err("a second argument, such as a radix, is not read".into());
        }
        if !has_brackets || self.eat(")") { Ok(value) } else { Err(self.unexpected()) }
    }

    fn power(&self, base: Value, exponent: Value) -> Outcome {
        match (base, exponent) {
            (_, Ratio(..)) => Err("an exponent must be an integer".into()),
            (base, Exact(exponent))
                if self.syntax.rational && exponent.sign() == Sign::Negative =>
            {
                self.divide(Exact(IBig::ONE), self.power(base, Exact(-exponent))?)
            }
            (Ratio(above, below), exponent) => self
                .whole_power(Exact(above), exponent.clone())?
                .over(self.whole_power(Exact(below), exponent)?),
            (base, exponent) => self.whole_power(base, exponent),
        }
    }

    fn whole_power(&self, base: Value, exponent: Value) -> Outcome {
        let times = match &exponent {
            Exact(exponent) => exponent.to_f64().value(),
            other => other.log2().exp2(),
        };
        let base_log = base.log2();
        let log = if base_log > 0.0 && times > 0.0 { base_log * times } else { f64::NEG_INFINITY };
        let is_unit = |base: &IBig| base.unsigned_abs().is_one();
        match (base, exponent) {
            (Exact(base), Exact(exponent)) if is_unit(&base) => {
                Ok(Exact(if exponent.bit(0) { base } else { IBig::ONE }))
            }
            (Exact(_), Exact(exponent)) if exponent.sign() == Sign::Negative => {
                Err("a negative power is not an integer".into())
            }
            (Exact(base), Exact(exponent)) if base.is_zero() => {
                Ok(Exact(exponent.is_zero().into()))
            }
            (Exact(base), Exact(exponent)) => self.sized(log, || {
                let exponent = u32::try_from(exponent)
                    .map_err(|_| "an exponent is over the limit of 2^32 - 1")?;
                let (sign, magnitude) = base.into_parts();
                let twos = magnitude.trailing_zeros().unwrap_or(0);
                let power = to_dashu(&to_natural(&(magnitude >> twos)).pow(exponent))
                    << (twos * exponent as usize);
                Ok(Exact(IBig::from_parts(
                    if exponent % 2 == 1 { sign } else { Sign::Positive },
                    power,
                )))
            }),
            _ => self.sized(log, || Ok(AtLeast(log))),
        }
    }

    fn factorial(&self, n: Value) -> Outcome {
        /// The product of the integers above `low`, up to `high`.
        fn product(low: u64, high: u64) -> UBig {
            match high - low {
                0..=8 => (low + 1..=high).fold(UBig::ONE, |product, factor| product * factor),
                count => product(low, low + count / 2) * product(low + count / 2, high),
            }
        }
        // Stirling's formula is a lower bound.
        let size = n.log2().exp2().clamp(1.0, 1e300);
        let log = size * (size / std::f64::consts::E).log2()
            + (std::f64::consts::TAU * size).log2() / 2.0;
        match n {
            Exact(n) if n.sign() == Sign::Negative => {
                Err("a negative number has no factorial".into())
            }
            Exact(n) => self.sized(log, || {
                Ok(Exact(product(0, n.try_into().map_err(|_| self.syntax.too_long())?).into()))
            }),
            Ratio(..) => Err("a fraction has no factorial".into()),
            AtLeast(_) => self.sized(log, || Ok(AtLeast(log))),
        }
    }
}
