//! A run of inputs in one allocation, ready for another thread.

use super::syntax::Place;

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
}

impl<'a> Batcher<'a> {
    pub(super) fn new(
        file: Option<&str>,
        full_bytes: usize,
        emit: &'a mut dyn FnMut(Batch, u64),
    ) -> Self {
        let batch =
            Batch { file: file.map(String::from), text: String::new(), entries: Vec::new() };
        Self { batch, full_bytes, input_bytes: 0, emit }
    }

    #[inline]
    fn push(&mut self, line: u64, kind: Kind, text: &str) {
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

    pub(super) fn number(&mut self, line: u64, text: &str, place: Place) {
        // A short expression can stand for a huge number, so its length says nothing of its cost.
        let may_be_huge = memchr::memchr3(b'^', b'*', b'!', text.as_bytes()).is_some()
            || (text.len() < 100 && (text.contains(['e', 'E', '<']) || !text.is_ascii()));
        // A number that may end the process for want of memory takes no earlier answer with it.
        if may_be_huge || text.len() >= self.full_bytes {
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

    pub(super) fn flush(&mut self) {
        if self.batch.entries.is_empty() {
            return;
        }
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
