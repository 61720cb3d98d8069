//! From any text to what it says: it is made plain where it needs to be, and then parsed.

use super::doubts;
use super::error::Error;
use super::notation::Notation;
use super::parse::{Parser, Reading};
use super::tex::{Translation, is_tex};
use super::typeset::PlainText;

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
        let differs = shown.is_ok_and(|shown| {
            shown.sides != reading.sides || shown.conditions != reading.conditions
        });
        reading.warn(at, differs.then_some(doubts::BARE_BRACES));
    }
    reading.warn(tex.long_exponent.unwrap_or(0), tex.long_exponent.map(|_| doubts::LONG_EXPONENT));
    Ok(reading)
}
