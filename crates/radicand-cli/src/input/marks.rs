//! The meanings of the comma and the point. In a column or a list, each has only one.

use super::shapes::{is_decimal, is_in_threes};

const MARKS: [char; 2] = [',', '.'];

/// Whether each of [`MARKS`] is decimal, and not a group separator, where that is known.
#[derive(Clone, Copy, Default)]
pub(super) struct Meanings([Option<bool>; 2]);

/// What one number shows of itself.
#[derive(Clone, Copy)]
pub(super) enum Shown {
    Sure(Meanings),
    /// It has this mark once, as in `3,142`.
    Either(char),
}

/// `None` for an expression, and for a number with neither mark.
pub(super) fn shown_by(text: &str) -> Option<Shown> {
    let text = text.trim_start_matches(['+', '-', '−']);
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    let last = digits.rfind(MARKS).map(|at| char::from(digits.as_bytes()[at]))?;
    let is_plain = digits
        .chars()
        .all(|letter| letter.is_numeric() || ",. '_\u{a0}\u{202f}\u{2009}’".contains(letter));
    let is_lone = digits.matches(last).count() == 1;
    if !is_plain || !(exponent.is_empty() || is_decimal(exponent.trim_start_matches(['+', '-']))) {
        return None;
    }
    let is_grouped =
        is_in_threes(digits, last) && digits.split(last).all(is_decimal) && exponent.is_empty();
    let meaning = |mark| digits.contains(mark).then_some(mark == last && is_lone);
    match (is_lone, is_grouped) {
        (true, true) => Some(Shown::Either(last)),
        (false, false) => None,
        _ => Some(Shown::Sure(Meanings(MARKS.map(meaning)))),
    }
}

impl Meanings {
    pub(super) fn of(mark: char, is_decimal: bool) -> Self {
        Self(MARKS.map(|other| (other == mark).then_some(is_decimal)))
    }

    /// Where only the other mark is known, this one has the other meaning.
    pub(super) fn is_decimal(self, mark: char) -> Option<bool> {
        let index = usize::from(mark == '.');
        self.0[index].or(self.0[1 - index].map(|other| !other))
    }

    pub(super) fn decimal_mark(self) -> char {
        if self.is_decimal(',') == Some(true) { ',' } else { '.' }
    }

    /// Takes in what a number shows, unless that gives a mark a second meaning.
    pub(super) fn learn(&mut self, shown: Self) -> bool {
        let agrees =
            (0..2).all(|index| self.0[index].zip(shown.0[index]).is_none_or(|(a, b)| a == b));
        self.0 = [0, 1].map(|index| self.0[index].or(shown.0[index].filter(|_| agrees)));
        agrees
    }
}
