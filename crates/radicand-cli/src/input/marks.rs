//! The meanings of the comma and the point. In a column or a list, each has only one.

use super::layout::Layout;
use super::shapes::{is_decimal, is_in_threes};
use super::syntax::{Place, Syntax};

const MARKS: [char; 2] = [',', '.'];
const COMMA: usize = 0;
const POINT: usize = 1;

pub(super) struct Marks {
    syntax: Syntax,
    /// Lines of one number each count as a column too.
    is_column: bool,
    /// Whether each of [`MARKS`] is decimal, and does not part groups, where that is known.
    meanings: [Option<bool>; 2],
    /// The numbers such as `3,142` that came before any meaning: each one's index, mark and place.
    waiting: Vec<(usize, usize, Place)>,
}

impl Marks {
    pub(super) fn new(layout: &Layout, is_file: bool) -> Self {
        let syntax @ Syntax { decimal_comma, rational, .. } = layout.syntax;
        let is_column = decimal_comma || layout.column.is_some() || (rational && is_file);
        let meanings = [decimal_comma.then_some(true), None];
        Self { syntax, is_column, meanings, waiting: Vec::new() }
    }

    pub(super) fn is_waiting(&self) -> bool {
        !self.waiting.is_empty() && self.meanings == [None; 2]
    }

    /// The place of a number whose last mark has this meaning. `None` if it has had the other.
    fn learn(&mut self, mark: usize, is_decimal: bool) -> Option<Place> {
        let agrees = *self.meanings[mark].get_or_insert(is_decimal) == is_decimal;
        agrees.then_some(Place::Marked(MARKS[if is_decimal { mark } else { 1 - mark }]))
    }

    /// Where only the other mark is known, this one has the other meaning.
    fn known(&self, mark: usize) -> Option<bool> {
        self.meanings[mark].or(self.meanings[1 - mark].map(|other| !other))
    }

    /// The place to read a number in. `None` if it gives a mark a second meaning.
    pub(super) fn read(&mut self, text: &str, place: Place, index: usize) -> Option<Place> {
        let Syntax { grouped, decimal_comma, rational, .. } = self.syntax;
        // On a line of its own, a comma may part columns.
        let may_part = place == Place::Line && !grouped && !decimal_comma && text.contains(',');
        let text = text.trim_start_matches(['+', '-', '−']);
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let is_digit = |it: char| it.is_numeric() || ",.'_\u{a0}\u{202f}\u{2009}’".contains(it);
        let is_plain = digits.chars().all(|it| is_digit(it) || (it == ' ' && place != Place::Line));
        let counts = (self.is_column || place == Place::Item) && !may_part && is_plain;
        let last = digits.rfind(MARKS).filter(|_| counts && exponent.parse::<i64>().is_ok());
        let Some(last) = last else { return Some(place) };
        let mark = usize::from(digits[last..].starts_with('.'));
        let is_lone = !digits[..last].contains(MARKS[mark]);
        let in_threes = is_in_threes(text, MARKS[mark]) && text.split(MARKS[mark]).all(is_decimal);
        // Outside a table, the point of a fraction is decimal at once, so that each line gets its answer.
        let is_prompt = rational && mark == POINT && matches!(place, Place::Line | Place::Item);
        match (is_lone, in_threes) {
            (false, false) => return Some(place),
            (true, false) if digits.contains(MARKS[1 - mark]) => _ = self.learn(1 - mark, false)?,
            (true, true) if grouped && !(decimal_comma && mark == COMMA) => {}
            (true, true) => {
                let known = self.known(mark).or(is_prompt.then_some(true));
                self.waiting.extend(known.is_none().then_some((index, mark, place)));
                return known.map_or(Some(place), |is_decimal| self.learn(mark, is_decimal));
            }
            _ => {}
        }
        self.learn(mark, !in_threes)
    }

    /// Gives each waiting number its place. Where nothing has settled it, the point of a fraction is decimal, the
    /// quoted comma of an integer parts groups, and any other is refused.
    pub(super) fn settle(&mut self, mut give: impl FnMut(usize, Place)) {
        for (index, mark, place) in std::mem::take(&mut self.waiting) {
            let is_grouped = mark == COMMA && place == Place::QuotedCell;
            let is_usual = if self.syntax.rational { mark == POINT } else { is_grouped };
            let meaning = self.known(mark).or(is_usual.then_some(self.syntax.rational));
            give(index, meaning.and_then(|it| self.learn(mark, it)).unwrap_or(Place::Cell));
        }
    }
}
