//! Text that has two meanings, of which the parser takes one. Each warning says which, and how to write the other.
//!
//! A function here looks at the text around one place, and gives the warning that is due there.

use alloc::format;
use alloc::string::String;

use super::condition::Condition;
use super::notation::FUNCTIONS;
use super::tree::{Node, Operation};

pub(super) const BARE_BRACES: &str = "these braces were read as brackets, though LaTeX does not show them; write round brackets or none";
pub(super) const LONG_EXPONENT: &str = "all the digits after ^ were read as the exponent, though LaTeX raises only the first; write braces around the exponent";

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// `+-` and `-+`, which often stand for both signs. `before` ends with the first of them.
pub(super) fn two_signs(before: &str, rest: &str) -> Option<String> {
    let both = match (before.chars().last()?, rest.chars().next()?) {
        ('+', '-') => "+-",
        ('-', '+') => "-+",
        _ => return None,
    };
    // A program that joins terms by `+` writes `x^2+-3*x+-5`.
    let is_term = |after: &str| {
        after.starts_with(is_digit) && after.trim_start_matches(is_digit).starts_with('*')
    };
    let before = &before[..before.len() - 1];
    let is_joined = before.ends_with(|last: char| last.is_alphanumeric() || last == ')');
    let is_program = is_term(&rest[1..])
        || (rest[1..].starts_with(is_digit) && before.split("+-").nth(1).is_some_and(is_term));
    (!(both == "+-" && is_joined && is_program))
        .then(|| format!("{both} was read as a minus; for both signs, search with each in turn"))
}

/// A number in a formula with letters. `rest` follows it.
pub(super) fn number(literal: &str, rest: &str) -> Option<String> {
    let is_raised = rest.trim_start().starts_with('^') || rest.trim_start().starts_with("**");
    let is_not_zero = |digits: &str| digits.contains(|digit| matches!(digit, '1'..='9'));
    let suffix = literal.trim_start_matches(|part: char| is_digit(part) || part == '_');
    if literal.len() > 40 {
        None
    } else if let Some((start, exponent)) = literal.split_once(['+', '-']) {
        // Nobody writes the factor 1, or a term with a leading zero.
        let (factor, letter) = start.split_at(start.len() - 1);
        let rest = &literal[start.len()..];
        (factor != "1" && !exponent.starts_with('0')).then(|| {
            format!("{literal} was read as {factor}*10^({rest}); write {factor}*{letter}{rest} for the letter {letter}")
        })
    } else if let Some((whole, places)) = literal.split_once('.') {
        (is_raised && is_not_zero(whole) && is_not_zero(places)).then(|| {
            format!("{literal} was read as a decimal; write {whole}*{places} for a product")
        })
    } else {
        let is_type =
            !literal.starts_with('0') && suffix.bytes().all(|part| part.is_ascii_alphabetic());
        (is_type && !suffix.is_empty()).then(|| {
            format!(
                "{suffix} was read as the type of a number; write * before letters that multiply it"
            )
        })
    }
}

/// A factor without `*`, at the start of `rest`. The label of an equation, such as `(2)` or `(3.1)`, stands first or last.
pub(super) fn label(before: &str, rest: &str) -> Option<String> {
    fn as_label(text: &str) -> Option<&str> {
        let inner = text.strip_prefix('(')?.strip_suffix(')')?.trim();
        let is_number = inner.chars().all(|part| is_digit(part) || part == '.');
        (is_number && inner.starts_with(is_digit)).then_some(text)
    }
    let first = as_label(before.trim()).filter(|_| rest.starts_with(char::is_whitespace));
    let label = first.or_else(|| as_label(rest.trim()))?;
    Some(format!("{label} was read as a factor; leave it out if it is a label, or else write *"))
}

/// An exponent without brackets, at the start of `rest`.
pub(super) fn exponent(rest: &str) -> Option<String> {
    rest.starts_with("1/").then(|| "only the 1 was read as the exponent; an exponent must be an integer, so raise the other side of the equation instead".into())
}

/// The name of an integer type, around something that has letters.
pub(super) fn integer_type(name: &str) -> String {
    format!(
        "{name}(…) was read as its argument, without rounding; write floor to round, or * between letters"
    )
}

pub(super) const MOD_AFTER_SUM: &str =
    "mod was applied to the last term alone; write brackets around the sum or around that term";
pub(super) const MOD_AS_CONGRUENCE: &str =
    "mod was applied to the right side alone; for a congruence, write (a - b) % m = 0";
pub(super) const SHARED_BOUNDS: &str = "each comparison was read for its own letter alone; if both letters have both bounds, write a chain for each";
pub(super) const CHAIN_OF_UNEQUALS: &str =
    "only neighbours in this chain were taken to differ; write a condition for each other pair";

/// The word of mathematics that the letters at the start of `rest` spell.
pub(super) fn word<'a>(before: &str, rest: &'a str) -> Option<&'a str> {
    const WORDS: &str = "sqrt log ln sin cos tan exp choose lcm phi sigma re im div isprime prime odd even and or not if for where";
    let word = rest.trim_start().split(|part: char| !part.is_ascii_alphabetic()).next()?;
    let is_start =
        rest.starts_with(' ') || !before.ends_with(|last: char| last.is_ascii_alphabetic());
    (is_start && WORDS.split(' ').chain(FUNCTIONS).any(|known| known.eq_ignore_ascii_case(word)))
        .then_some(word)
}

/// A letter at the start of `rest` that looks like the name of a function, as in `d(n)` and `σ(n+1)`.
pub(super) fn call(rest: &str) -> Option<String> {
    let mut characters = rest.trim_start().chars();
    let name = characters.next()?;
    let mut inside = characters.as_str().strip_prefix('(')?.chars();
    let has_one_letter = inside.next().is_some_and(|first| first != name && first.is_alphabetic())
        && inside.next() == Some(')');
    (has_one_letter || "σϕφτωΩμπ".contains(name)).then(|| {
        format!(
            "{name}(…) was read as a product, since no such function is known; write * if it is one"
        )
    })
}

pub(super) const DIFFERS: &str =
    "!= was read as \"differs\"; for a factorial, write a space before the =";

/// Whether two conditions look like `0 < x, y < 9`, which may bound both letters on both sides.
pub(super) fn shares_bounds(before: &[Condition], chain: &[Condition]) -> bool {
    let (Some(Condition::Compare([low, a], first)), [Condition::Compare([b, _], second), ..]) =
        (before.last(), chain)
    else {
        return false;
    };
    let is_letter = |node: &Node| matches!(node.operation, Operation::Letter(_));
    low.is_constant()
        && is_letter(a)
        && is_letter(b)
        && a != b
        && first[0] == second[0]
        && first[0].is_ne()
}

/// Whether an equation looks like `a(n) = n^2 + 1`.
pub(super) fn is_definition(left: &str, sides: &[Node]) -> bool {
    let is_letter = |node: &Node| matches!(node.operation, Operation::Letter(_));
    let is_call = matches!(&sides[0].operands[..], [name, of] if is_letter(name) && is_letter(of));
    is_call && left.trim_start().chars().nth(1) == Some('(') && !sides[1].has(0)
}
