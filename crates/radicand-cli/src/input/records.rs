//! From lines to the text of each number: comments, titles, and numbers that span lines.

use super::batch::Batcher;
use super::lines::Line;
use super::number::{is_colon_hex, is_sheet_error, is_title, trim};
use super::table::{Column, Table};
use super::{Place, Syntax};
use crate::terminal::shortened;

/// How a file is laid out.
pub struct Layout {
    /// How its numbers are written.
    pub syntax: Syntax,
    /// It is a table, and this is the column to read.
    pub column: Option<Column>,
    /// It is one number.
    pub join: bool,
    /// A person is typing it, so it has no title.
    pub is_typed: bool,
    /// The text that makes a batch full.
    pub batch_bytes: usize,
}

/// Wrapped numbers have lines of at least this length.
const WRAPPED_LINE: usize = 40;

/// A number whose last line has not come yet.
struct Unfinished {
    line: u64,
    /// `None` once it has been refused for its length.
    text: Option<String>,
    is_colon_hex: bool,
}

/// Watches for long lines of one length with a shorter last one.
#[derive(Default)]
struct Shape {
    count: u64,
    first: usize,
    last: usize,
    is_ragged: bool,
}

impl Shape {
    #[inline]
    fn add(&mut self, len: usize) {
        self.is_ragged |= self.last != self.first;
        if self.count == 0 {
            self.first = len;
        }
        (self.count, self.last) = (self.count + 1, len);
    }

    fn looks_wrapped(&self) -> bool {
        self.count > 2 && !self.is_ragged && self.first >= WRAPPED_LINE && self.last < self.first
    }
}

/// The lines above the first number.
#[derive(Default)]
pub(super) struct Titles {
    /// The first one's line and text, and how many there are.
    skipped: Option<(u64, String, u64)>,
    /// A number, or a bad line, has come.
    have_ended: bool,
}

impl Titles {
    pub(super) fn skip(&mut self, line: u64, text: &str) {
        self.skipped.get_or_insert_with(|| (line, shortened(text).into(), 0)).2 += 1;
    }

    /// Says, once, what was skipped.
    #[inline]
    pub(super) fn end(&mut self, out: &mut Batcher) {
        if !std::mem::replace(&mut self.have_ended, true)
            && let Some((line, text, count)) = self.skipped.take()
        {
            let more = if count > 1 {
                format!(
                    ", and the {} after it",
                    if count == 2 { "line".into() } else { format!("{} lines", count - 1) }
                )
            } else {
                String::new()
            };
            out.remark(line, &format!("note: skipping the title or header \"{text}\"{more}"));
        }
    }
}

pub(super) struct Records<'a> {
    layout: &'a Layout,
    table: Option<Table<'a>>,
    titles: Titles,
    unfinished: Option<Unfinished>,
    /// The last number was one of OpenSSL's, so its `Exponent:` line may follow.
    after_colon_hex: bool,
    shape: Shape,
    has_lines: bool,
}

/// The fence around text that was copied from Markdown counts as a comment.
pub(crate) fn is_comment(line: &str) -> bool {
    (line.starts_with('#') && !is_sheet_error(line))
        || line.starts_with("//")
        || line.strip_prefix("```").is_some_and(|name| name.chars().all(char::is_alphabetic))
}

/// Cuts a comment off the end. `13#+1` is a primorial and `9 // 2` a quotient, so those stay, and
/// are refused.
pub(crate) fn without_comment(line: &str) -> &str {
    let Some(at) = [line.find('#'), line.find("//")].into_iter().flatten().min() else {
        return line;
    };
    let (before, comment) = line.split_at(at);
    if is_sheet_error(comment) {
        return line;
    }
    let words = comment.trim_start_matches(['#', '/', ' ']);
    let is_spaced_hash = comment.starts_with('#') && before.ends_with(char::is_whitespace);
    let is_operand = words
        .starts_with(|first: char| first.is_ascii_digit() || "(+-".contains(first))
        && !words.contains(char::is_alphabetic);
    let is_operator =
        if comment.starts_with('#') { !words.starts_with(char::is_alphabetic) } else { is_operand };
    if is_spaced_hash || !is_operator { trim(before) } else { line }
}

impl<'a> Records<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        let table = layout.column.as_ref().map(|column| Table::new(column, layout.syntax));
        let titles = Titles { have_ended: layout.is_typed, ..Titles::default() };
        Self {
            layout,
            table,
            titles,
            unfinished: None,
            after_colon_hex: false,
            shape: Shape::default(),
            has_lines: false,
        }
    }

    #[inline]
    pub(super) fn take(&mut self, out: &mut Batcher, number: u64, line: Line) {
        self.has_lines |= line != Ok("");
        let is_list = self.unfinished.is_none() && self.table.is_none() && !self.layout.join;
        match line {
            Ok(digits) if is_list && super::literal::is_decimal(digits) => {
                self.titles.end(out);
                self.shape.add(digits.len());
                out.digits(number, digits);
            }
            Ok(text) => self.take_other(out, number, text),
            Err(cause) => {
                self.titles.end(out);
                // The rest of a number that has lost a line must not pass for a number.
                self.unfinished = self.layout.join.then_some(Unfinished {
                    line: number,
                    text: None,
                    is_colon_hex: false,
                });
                out.error(number, "", &cause);
            }
        }
    }

    fn take_other(&mut self, out: &mut Batcher, number: u64, line: &str) {
        if let Some(table) = &mut self.table {
            let Some(text) =
                Self::continued(&mut self.unfinished, self.layout.syntax, out, number, line)
            else {
                return;
            };
            return table.take(out, &mut self.titles, text.0, &text.1);
        }
        let text = trim(line);
        if text.is_empty() || is_comment(text) {
            return;
        }
        // Spreadsheets pad rows with empty cells, and algebra systems end statements so.
        let text = without_comment(text);
        let text = if self.layout.join {
            text
        } else {
            trim(text.trim_end_matches([',', ';', '\t', ' ']))
        };
        if self.unfinished.as_ref().is_some_and(|open| open.is_colon_hex)
            && !is_colon_hex(text, true)
        {
            self.abandon(out);
        }
        if self.unfinished.is_none() && !self.starts_number(out, number, text) {
            return;
        }
        let continues_hex = text.ends_with(':') && is_colon_hex(text, self.unfinished.is_some());
        self.after_colon_hex =
            continues_hex || self.unfinished.as_ref().is_some_and(|open| open.is_colon_hex);
        let piece = text.strip_suffix('\\');
        if self.layout.join
            && let Some(open) = &mut self.unfinished
            && open
                .text
                .take_if(|start| text.starts_with(['+', '-', '−']) || start.ends_with('-'))
                .is_some()
        {
            out.error(
                number,
                text,
                "a sign or a hyphen stands between the lines, so they are not one wrapped number",
            );
        } else if self.layout.join || continues_hex || piece.is_some() {
            let is_colon_hex = continues_hex && !self.layout.join;
            let open = self.unfinished.get_or_insert(Unfinished {
                line: number,
                text: Some(String::new()),
                is_colon_hex,
            });
            open.append(out, self.layout.syntax, piece.unwrap_or(text));
        } else if let Some(mut open) = self.unfinished.take() {
            open.append(out, self.layout.syntax, text);
            open.text.iter().for_each(|text| out.number(open.line, text, Place::Line));
        } else {
            self.shape.add(text.len());
            let quoted = text
                .strip_prefix('=')
                .unwrap_or(text)
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|inner| !inner.contains('"'));
            out.number(
                number,
                quoted.map_or(text, trim),
                if quoted.is_some() { Place::QuotedCell } else { Place::Line },
            );
        }
    }

    /// Joins a row of a table that ends in a backslash to the next. Gives the whole row's first
    /// line and text.
    fn continued<'t>(
        unfinished: &mut Option<Unfinished>,
        syntax: Syntax,
        out: &mut Batcher,
        number: u64,
        line: &'t str,
    ) -> Option<(u64, std::borrow::Cow<'t, str>)> {
        let piece = line.trim_end().strip_suffix('\\').filter(|piece| {
            piece.ends_with(|last: char| last.is_ascii_digit()) && !is_comment(trim(line))
        });
        if piece.is_none() && unfinished.is_none() {
            return Some((number, line.into()));
        }
        let open = unfinished.get_or_insert(Unfinished {
            line: number,
            text: Some(String::new()),
            is_colon_hex: false,
        });
        open.append(out, syntax, piece.unwrap_or(line));
        let whole = unfinished.take_if(|_| piece.is_none())?;
        Some((whole.line, whole.text?.into()))
    }

    /// Skips a line that is no number and is in a place for such a line.
    fn starts_number(&mut self, out: &mut Batcher, number: u64, text: &str) -> bool {
        if text.is_empty()
            || text == "\"\""
            || (self.after_colon_hex && text.starts_with("Exponent:"))
        {
            return false;
        }
        if !self.titles.have_ended && is_title(text, self.layout.syntax) {
            self.titles.skip(number, text);
            return false;
        }
        self.titles.end(out);
        true
    }

    fn abandon(&mut self, out: &mut Batcher) {
        if let Some(Unfinished { line, text: Some(text), .. }) = self.unfinished.take() {
            out.error(
                line,
                &text,
                "digits are missing: the number continues, but no line follows it",
            );
        }
    }

    pub(super) fn finish(&mut self, out: &mut Batcher) {
        if let Some(open) = self.unfinished.take_if(|_| self.layout.join) {
            open.text.iter().for_each(|text| out.number(open.line, text, Place::Line));
        }
        let was_cut = self.unfinished.is_some();
        self.abandon(out);
        let missing = self.table.as_mut().and_then(|table| table.finish(out, &mut self.titles));
        if (!self.titles.have_ended || (self.layout.is_typed && !self.has_lines)) && !was_cut {
            self.titles.end(out);
            out.error(0, "", &missing.unwrap_or_else(|| "there is no number in it".into()));
        } else if self.shape.looks_wrapped() {
            out.remark(0, "warning: these lines were read as separate numbers; if they are one wrapped number, use --join");
        }
    }
}

impl Unfinished {
    fn append(&mut self, out: &mut Batcher, syntax: Syntax, piece: &str) {
        if self
            .text
            .take_if(|text| text.len() + piece.len() > syntax.max_bytes(text.as_bytes()))
            .is_some()
        {
            out.error(self.line, "", &syntax.too_long());
        }
        self.text.iter_mut().for_each(|text| text.push_str(piece));
    }
}
