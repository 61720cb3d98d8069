//! A run of inputs in one allocation, ready for another thread.

use super::layout::Layout;
use super::marks::{Meanings, Shown, shown_by};
use super::syntax::{Place, Syntax};

/// So much text may wait for a number that settles what a comma or a point means.
const MAX_WAITING_BYTES: usize = 1 << 20;
const SECOND_MEANING: &str =
    "a comma or a point here has another meaning than in the numbers above";

#[derive(Clone, Copy)]
enum Kind {
    Number(Place),
    /// The cause takes this many bytes, and the input follows it.
    Error(usize),
    Remark,
}

/// What a line turned out to be.
pub enum Item<'a> {
    /// The text of a number.
    Number(&'a str, Place),
    /// An input that cannot be read.
    Error {
        /// The input, where there is one to show.
        input: &'a str,
        /// What is wrong with it.
        cause: &'a str,
    },
    /// A note or a warning, with that word in front.
    Remark(&'a str),
}

/// Items of one file, in order.
pub struct Batch {
    /// `None` for an argument.
    pub file: Option<String>,
    text: String,
    /// Each item's line, kind and end in the text.
    entries: Vec<(u64, Kind, usize)>,
}

impl Batch {
    /// Each item with its line, which is zero for the whole file.
    pub fn items(&self) -> impl Iterator<Item = (u64, Item<'_>)> {
        let mut start = 0;
        self.entries.iter().map(move |&(line, kind, end)| {
            let text = &self.text[std::mem::replace(&mut start, end)..end];
            let item = match kind {
                Kind::Number(place) => Item::Number(text, place),
                Kind::Error(len) => Item::Error { input: &text[len..], cause: &text[..len] },
                Kind::Remark => Item::Remark(text),
            };
            (line, item)
        })
    }

    /// The bytes of text in all items.
    #[must_use]
    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

pub(super) struct Batcher<'a> {
    batch: Batch,
    full_bytes: usize,
    input_bytes: u64,
    emit: &'a mut dyn FnMut(Batch, u64),
    syntax: Syntax,
    /// Its lines of one number each are a column too.
    is_column: bool,
    meanings: Meanings,
    /// The entries whose mark has no meaning yet. The batch waits for them.
    waiting: Vec<(usize, char)>,
    /// Whether a number or an error has come.
    pub(super) has_inputs: bool,
}

impl<'a> Batcher<'a> {
    pub(super) fn new(
        file: Option<&str>,
        layout: &Layout,
        emit: &'a mut dyn FnMut(Batch, u64),
    ) -> Self {
        let batch =
            Batch { file: file.map(String::from), text: String::new(), entries: Vec::new() };
        let syntax = layout.syntax;
        let meanings =
            if syntax.decimal_comma { Meanings::of(',', true) } else { Meanings::default() };
        let is_column =
            syntax.decimal_comma || layout.column.is_some() || (syntax.rational && file.is_some());
        let full_bytes = layout.batch_bytes;
        Self {
            batch,
            full_bytes,
            input_bytes: 0,
            emit,
            syntax,
            is_column,
            meanings,
            waiting: Vec::new(),
            has_inputs: false,
        }
    }

    #[inline]
    fn push(&mut self, line: u64, kind: Kind, text: &str) {
        self.has_inputs |= !matches!(kind, Kind::Remark);
        self.batch.text.push_str(text);
        self.batch.entries.push((line, kind, self.batch.text.len()));
        if self.batch.text.len() >= self.full_bytes {
            self.flush();
        }
    }

    /// A line of nothing but digits.
    #[inline]
    pub(super) fn digits(&mut self, line: u64, digits: &str) {
        self.push(line, Kind::Number(Place::Line), digits);
    }

    pub(super) fn number(&mut self, line: u64, text: &str, mut place: Place) {
        // On a line of its own, a comma may part columns.
        let may_part = place == Place::Line
            && text.contains([',', ' '])
            && !self.syntax.grouped
            && !self.syntax.decimal_comma;
        let is_in_column = (self.is_column || place == Place::Item) && !may_part;
        let shown = match is_in_column.then(|| shown_by(text)).flatten() {
            Some(Shown::Sure(shown)) => Some(shown),
            Some(Shown::Either(mark))
                if self.syntax.grouped && !(self.syntax.decimal_comma && mark == ',') =>
            {
                Some(Meanings::of(mark, false))
            }
            Some(Shown::Either(mark)) => {
                let known = self.meanings.is_decimal(mark);
                // Outside a table, the point of a fraction is decimal at once, so that each line gets its answer.
                let is_plain = mark == '.'
                    && self.syntax.rational
                    && matches!(place, Place::Line | Place::Item);
                self.waiting.extend(
                    (known.is_none() && !is_plain).then_some((self.batch.entries.len(), mark)),
                );
                known.or(is_plain.then_some(true)).map(|is_decimal| Meanings::of(mark, is_decimal))
            }
            None => None,
        };
        if let Some(shown) = shown {
            if !self.meanings.learn(shown) {
                return self.error(line, text, SECOND_MEANING);
            }
            place = Place::Marked(shown.decimal_mark());
            self.settle();
        }
        // A short expression can stand for a huge number, so its length says nothing of its cost.
        let may_be_huge = memchr::memchr3(b'^', b'*', b'!', text.as_bytes()).is_some()
            || (text.len() < 100 && (text.contains(['e', 'E', '<']) || !text.is_ascii()));
        // A number that may end the process for want of memory takes no earlier answer with it.
        let waits =
            self.waiting.last().is_some_and(|&(index, _)| index == self.batch.entries.len());
        if !waits && (may_be_huge || text.len() >= self.full_bytes) {
            self.flush();
        }
        self.push(line, Kind::Number(place), text);
        if may_be_huge {
            self.flush();
        }
    }

    pub(super) fn error(&mut self, line: u64, input: &str, cause: &str) {
        self.batch.text.push_str(cause);
        self.push(line, Kind::Error(cause.len()), input);
    }

    pub(super) fn remark(&mut self, line: u64, text: &str) {
        self.push(line, Kind::Remark, text);
    }

    /// Adds to the progress that the next batch stands for.
    pub(super) fn count_input(&mut self, bytes: usize) {
        self.input_bytes += bytes as u64;
    }

    /// Gives each waiting number the meaning that is known. With none, a quoted comma of an integer parts groups, the
    /// point of a fraction is decimal, and any other is refused.
    fn settle(&mut self) {
        for (index, mark) in std::mem::take(&mut self.waiting) {
            let kind = &mut self.batch.entries[index].1;
            let is_quoted = matches!(kind, Kind::Number(Place::QuotedCell));
            let usual = if self.syntax.rational {
                (mark == '.').then_some(true)
            } else {
                (mark == ',' && is_quoted).then_some(false)
            };
            let meaning = self
                .meanings
                .is_decimal(mark)
                .or(usual)
                .map(|is_decimal| Meanings::of(mark, is_decimal));
            let place = meaning
                .filter(|&meaning| self.meanings.learn(meaning))
                .map(|it| Place::Marked(it.decimal_mark()));
            *kind = Kind::Number(place.unwrap_or(Place::Cell));
        }
    }

    pub(super) fn finish(&mut self) {
        self.settle();
        self.flush();
    }

    pub(super) fn flush(&mut self) {
        if self.batch.entries.is_empty()
            || (!self.waiting.is_empty() && self.batch.text.len() < MAX_WAITING_BYTES)
        {
            return;
        }
        self.settle();
        let next = Batch {
            file: self.batch.file.clone(),
            text: String::with_capacity(self.batch.text.len().min(2 * self.full_bytes)),
            entries: Vec::with_capacity(self.batch.entries.len()),
        };
        (self.emit)(
            std::mem::replace(&mut self.batch, next),
            std::mem::take(&mut self.input_bytes),
        );
    }
}
