//! From typeset text to the plain text that the parser reads: Unicode's signs and raised letters, and through `tex`, LaTeX.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::error::Error;

/// A character, and the position in the user's text that it came from.
pub(super) type Mark = (char, usize);

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ𐞥ʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵅᵝᵞᵟᶿᵠᵡ";
const LOWERED: &str = "0123456789+-()abcdefghijklmnopqrstuvwxyzABDEGHIJKLMNOPRTUVWαβγδθφχ";

/// A letter is what Unicode files as a letter that modifies no other, unless it is blank, or passes for a sign or an exponent.
pub(super) fn is_letter(character: char) -> bool {
    use GeneralCategory::{LowercaseLetter, OtherLetter, TitlecaseLetter, UppercaseLetter};
    let is_impostor = matches!(
        character,
        'ª' | 'º' | 'ǀ'..='ǃ' | '\u{115f}' | '\u{1160}' | '\u{1400}'..='\u{167f}' | '\u{3164}' | '\u{ffa0}'
    );
    let category = character.general_category();
    matches!(category, LowercaseLetter | UppercaseLetter | TitlecaseLetter | OtherLetter)
        && !is_impostor
}

/// Why a character that belongs to the letter before it is not read.
pub(super) fn attachment(character: char) -> Option<&'static str> {
    use GeneralCategory::{EnclosingMark, NonspacingMark, SpacingMark};
    if matches!(character, '_' | '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ') {
        return Some(
            "a subscript is not read; give each variable a letter of its own, and write Fₙ as fibonacci(n)",
        );
    }
    matches!(character.general_category(), NonspacingMark | SpacingMark | EnclosingMark)
        .then_some("a combining mark is not read; give each variable a letter of its own")
}

/// A text whose operators are ASCII.
pub(super) struct PlainText {
    pub(super) text: String,
    /// For each byte, and for the end, the position that it came from.
    pub(super) positions: Vec<usize>,
}

impl PlainText {
    /// Each run of raised characters becomes an exponent in brackets. `end` is the position after the text.
    pub(super) fn new(
        marks: impl Iterator<Item = Mark>,
        end: usize,
        has_letters: bool,
    ) -> Result<Self, Error> {
        let (mut text, mut positions) = (String::new(), Vec::new());
        let (mut last_raised, mut follows_power) = (None::<char>, false);
        let mut marks = marks.chain([(' ', end)]).peekable();
        while let Some((character, position)) = marks.next() {
            let raised = RAISED.chars().position(|raised| raised == character);
            let lowered = raised.and_then(|index| LOWERED.chars().nth(index));
            let is_double_star = character == '*' && matches!(marks.peek(), Some(('*', _)));
            if follows_power && (matches!(character, '!' | '^') || is_double_star) {
                return Err(Error::at(
                    position,
                    "the power before this sign needs brackets around it",
                ));
            }
            follows_power = lowered.is_some() || (follows_power && character.is_whitespace());
            text.push_str(match (core::mem::replace(&mut last_raised, lowered), lowered) {
                (None, Some(_)) => "^(",
                (Some(_), None) => ")",
                // A raised `2e+1` is no power of 10.
                (Some('0'..='9'), Some(letter)) if is_letter(letter) => "*",
                _ => "",
            });
            let mut bytes = [0; 4];
            text.push_str(match lowered.unwrap_or(character) {
                '−' => "-",
                // Among plain numbers, a dash may as well mark a range.
                '–' if has_letters => "-",
                '×' | '⋅' | '·' | '∗' => "*",
                '≤' | '⩽' => "<=",
                '≥' | '⩾' => ">=",
                '≠' => " != ",
                '⌊' => " floor(",
                '⌈' => " ceil(",
                '⌋' | '⌉' => ")",
                other => other.encode_utf8(&mut bytes),
            });
            positions.resize(text.len(), position);
        }
        text.pop();
        Ok(Self { text, positions })
    }
}
