//! How the numbers of a formula are written. The command has a notation of its own, with groups of digits and the
//! types of programming languages. This is not a stable interface.

use alloc::string::String;

use crate::Natural;

/// Brackets, signs and exponents nest no deeper.
pub(super) const MAX_DEPTH: usize = 256;
pub(super) const BOTH_SIGNS: &str = "both signs cannot be read at once; search with each in turn";
pub(super) const CONGRUENCE: &str = "a congruence is not read; write (a - b) % m = 0";

/// The names of the functions, which are SymPy's.
pub(super) const FUNCTIONS: [&str; 10] = [
    "binomial",
    "factorial",
    "fibonacci",
    "lucas",
    "linear_recurrence",
    "floor",
    "ceil",
    "abs",
    "gcd",
    "Mod",
];
/// Other programs' names for them, and the two that stand only in certain places.
const ALIASES: [(&str, &str); 6] = [
    ("LucasL", "lucas"),
    ("ceiling", "ceil"),
    ("sqrt", "sqrt"),
    ("isprime", "isprime"),
    ("is_prime", "isprime"),
    ("PrimeQ", "isprime"),
];

/// The function whose name and opening bracket `text` starts with, and what follows that name. The bracket is round, or
/// square as in Mathematica.
#[must_use]
pub fn function_at(text: &str) -> Option<(&'static str, &str)> {
    FUNCTIONS.map(|name| (name, name)).into_iter().chain(ALIASES).find_map(|(spelling, name)| {
        let (start, rest) = text.split_at_checked(spelling.len())?;
        (start.eq_ignore_ascii_case(spelling) && rest.trim_start().starts_with(['(', '[']))
            .then_some((name, rest))
    })
}

/// A number as it stands in a text.
pub struct Literal {
    /// Its bytes in the text.
    pub len: usize,
    /// Its digits, without their point.
    pub digits: Natural,
    /// The power of 10 to multiply them by.
    pub exponent: i64,
}

/// A way to write numbers.
pub trait Notation {
    /// Whether the text may have letters, products without `*`, and two sides.
    fn has_letters(&self) -> bool {
        true
    }

    /// The number that `text` starts with, if any. Among a function's arguments, a comma ends it.
    ///
    /// # Errors
    ///
    /// Why the number cannot be read.
    fn literal(&self, text: &str, is_argument: bool) -> Result<Option<Literal>, String>;

    /// What follows the name of an integer type, such as `mpz`, if `text` starts with one.
    fn after_type<'a>(&self, _text: &'a str) -> Option<&'a str> {
        None
    }

    /// Why a comma cannot stand outside a function, where there is more to say than that it is unexpected.
    fn stray_comma(&self) -> Option<&'static str> {
        None
    }
}

/// Numbers as Python writes them: `1_000`, `0xff`, `2.5` and `2e3`.
pub struct Plain;

impl Plain {
    /// The radix of the number that `text` starts with, its digits before and after the point, its exponent, and its
    /// length.
    #[must_use]
    pub fn parts(text: &str) -> (u32, [&str; 3], usize) {
        let run = |from: usize, radix: u32| {
            let rest = &text[from..];
            let len =
                rest.find(|part: char| !part.is_digit(radix) && part != '_').unwrap_or(rest.len());
            if rest.starts_with('_') { "" } else { rest[..len].trim_end_matches('_') }
        };
        let radix = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o' | b'O', ..] => 8,
            [b'0', b'b' | b'B', ..] => 2,
            _ => 10,
        };
        if radix != 10 && !run(2, radix).is_empty() {
            return (radix, [run(2, radix), "", ""], 2 + run(2, radix).len());
        }
        let whole = run(0, 10);
        let has_point = text[whole.len()..].starts_with('.');
        let places = if has_point { run(whole.len() + 1, 10) } else { "" };
        let len = whole.len() + usize::from(has_point) + places.len();
        let exponent = text[len..].strip_prefix(['e', 'E']).map_or("", |rest| {
            let sign = usize::from(rest.starts_with(['+', '-']));
            let digits = run(len + 1 + sign, 10).len();
            if digits > 0 { &rest[..sign + digits] } else { "" }
        });
        (10, [whole, places, exponent], len + exponent.len() + usize::from(!exponent.is_empty()))
    }
}

impl Notation for Plain {
    fn literal(&self, text: &str, _: bool) -> Result<Option<Literal>, String> {
        let (radix, parts, len) = Self::parts(text);
        let [whole, places, exponent] = parts.map(|part| part.replace('_', ""));
        let Some(digits) = Natural::from_digits((whole + &places).as_bytes(), radix) else {
            return Ok(None);
        };
        let exponent = if exponent.is_empty() { Ok(0) } else { exponent.parse::<i64>() };
        let exponent = exponent.map_err(|_| "the exponent is too large")?;
        Ok(Some(Literal { len, digits, exponent: exponent.saturating_sub(places.len() as i64) }))
    }
}
