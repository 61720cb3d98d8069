//! From lines to the text of each number: comments, titles, labels, and numbers that span lines.

use super::comments::{is_comment, without_comment};
use super::labels::{self, Picker};
use super::lists::{self, Entry, List};
use super::table::Table;
use super::titles::{Titles, is_title};
use crate::input::batch::Batcher;
use crate::input::layout::{Column, Layout};
use crate::input::lines::Line;
use crate::input::shapes::{is_colon_hex, is_decimal, trim};
use crate::input::syntax::{Place, Syntax};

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
        self.count = self.count + 1;
        self.last = len;
    }

    fn looks_wrapped(&self) -> bool {
        self.count > 2 && !self.is_ragged && self.first >= WRAPPED_LINE && self.last < self.first
    }
}

pub(in crate::input) struct Records<'a> {
    layout: &'a Layout,
    table: Option<Table<'a>>,
    picker: Option<Picker<'a>>,
    list: List,
    /// A piece of the current line has gone to the list.
    is_in_line: bool,
    has_numbers: bool,
    titles: Titles,
    unfinished: Option<Unfinished>,
    /// The last number was one of OpenSSL's, so its `Exponent:` line may follow.
    after_colon_hex: bool,
    shape: Shape,
    has_lines: bool,
}

impl<'a> Records<'a> {
    pub(in crate::input) fn new(layout: &'a Layout) -> Self {
        let table = layout.column.as_ref().map(|column| Table::new(column, layout.syntax));
        let titles = if layout.is_typed { Titles::ended() } else { Titles::default() };
        let picker = match &layout.column {
            Some(Column::Name(name)) => Some(Picker::new(name)),
            _ => None,
        };
        Self {
            layout,
            table,
            picker,
            list: List::default(),
            is_in_line: false,
            has_numbers: false,
            titles,
            unfinished: None,
            after_colon_hex: false,
            shape: Shape::default(),
            has_lines: false,
        }
    }

    #[inline]
    pub(in crate::input) fn take(&mut self, out: &mut Batcher, number: u64, line: Line) {
        self.has_lines |= line != Line::Whole("");
        let is_list = self.unfinished.is_none() && self.table.is_none() && !self.layout.join;
        match line {
            Line::Piece(text) => self.take_list(out, number, text, false),
            Line::Whole(text) if self.list.is_open() || self.is_in_line => {
                self.take_list(out, number, text, true)
            }
            Line::Whole(digits) if is_list && is_decimal(digits) => {
                self.has_numbers = true;
                self.titles.end(out);
                self.shape.add(digits.len());
                out.digits(number, digits);
            }
            Line::Whole(text) if self.starts_list(text) => self.take_list(out, number, text, true),
            Line::Whole(text) => self.take_other(out, number, text),
            Line::TooLong => {
                self.titles.end(out);
                // The rest of a number that has lost a line must not pass for a number.
                self.unfinished = self.layout.join.then_some(Unfinished {
                    line: number,
                    text: None,
                    is_colon_hex: false,
                });
                out.error(number, "", &self.layout.syntax.too_long());
            }
        }
    }

    /// Whether a line that starts so is read as a list, and may come in pieces.
    pub(in crate::input) fn takes_pieces(&self, start: &str) -> bool {
        self.list.is_open() || self.is_in_line || self.starts_list(start)
    }

    fn starts_list(&self, line: &str) -> bool {
        let text = trim(line);
        if self.unfinished.is_some() || self.layout.join || is_comment(text) {
            return false;
        }
        if let Some(table) = &self.table {
            let has_labels = |(label, list): (&str, &str)| {
                !label.is_empty() || list.contains('{') || list == "["
            };
            return self.picker.is_some()
                && !table.has_started()
                && lists::opening(text).is_some_and(has_labels);
        }
        let is_listed = || {
            let start = &text[..text.floor_char_boundary(200)];
            let first = start.split([',', ';']).next().unwrap_or(start);
            self.titles.have_ended
                || !is_title(start, self.layout.syntax)
                || labels::split_number(first, self.layout.syntax).is_some()
        };
        lists::opening(text).is_some() || (self.layout.list && !text.is_empty() && is_listed())
    }

    fn take_list(&mut self, out: &mut Batcher, number: u64, mut text: &str, ends_line: bool) {
        if !std::mem::replace(&mut self.is_in_line, !ends_line) && !self.list.is_open() {
            let label;
            text = text.trim_start_matches(['\u{feff}', ' ', '\t']);
            // The labels are trimmed, and a piece must keep the space at its end.
            let rest;
            (label, rest) =
                lists::opening(text).or_else(|| labels::split(text)).unwrap_or(("", text));
            text = &text[rest.as_ptr().addr() - text.as_ptr().addr()..];
            self.list.set_label(label);
            if self.picker.is_none() {
                self.titles.end(out);
            }
        }
        let (picker, has_numbers) = (&mut self.picker, &mut self.has_numbers);
        let mut take = |line, entry: Entry| {
            *has_numbers = true;
            pass_on(out, picker.as_mut(), line, entry);
        };
        self.list.read(number, text, self.layout.list, self.layout.syntax, &mut take);
        if ends_line {
            self.list.end_line(self.layout.list, &mut take);
        }
    }

    /// Whether `--column` reads this line by its label, and not as a row.
    fn is_picked(&mut self, out: &mut Batcher, number: u64, line: &str) -> bool {
        let is_table = self.table.as_ref().is_some_and(Table::has_started);
        let Some(picker) = self.picker.as_mut().filter(|_| !is_table) else { return false };
        let text = without_comment(trim(line));
        let labelled = labels::split_number(text, self.layout.syntax);
        if let Some((label, value)) = labelled {
            let (value, place) = unquoted(value);
            picker.offer(out, number, label, value, place);
            self.titles.skip(number, text);
        }
        labelled.is_some() || picker.has_started()
    }

    fn take_other(&mut self, out: &mut Batcher, number: u64, line: &str) {
        if self.table.is_some() {
            let whole =
                Self::continued(&mut self.unfinished, self.layout.syntax, out, number, line);
            if let Some((number, line)) = whole
                && !self.is_picked(out, number, &line)
                && let Some(table) = &mut self.table
            {
                table.take(out, &mut self.titles, number, &line);
            }
            return;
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
        let is_exponent = self.after_colon_hex && text.starts_with("Exponent:");
        let labelled = labels::split_number(text, self.layout.syntax)
            .filter(|_| self.unfinished.is_none() && !is_exponent);
        let text = labelled.map_or(text, |(_, value)| value);
        if labelled.is_some() {
            self.titles.end(out);
        } else if self.unfinished.is_none()
            && (is_exponent || !self.starts_number(out, number, text))
        {
            return;
        }
        self.has_numbers = true;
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
            let (text, place) = unquoted(text);
            out.number(number, text, place);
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
        if text.is_empty() || text == "\"\"" {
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

    pub(in crate::input) fn finish(&mut self, out: &mut Batcher) {
        if let Some(open) = self.unfinished.take_if(|_| self.layout.join) {
            open.text.iter().for_each(|text| out.number(open.line, text, Place::Line));
        }
        self.list.finish(&mut |line, entry| {
            self.has_numbers = true;
            pass_on(out, self.picker.as_mut(), line, entry);
        });
        if let Some(picker) = &mut self.picker
            && !self.table.as_ref().is_some_and(Table::has_started)
        {
            picker.start(out);
            if picker.has_started() {
                return self.abandon(out);
            }
        }
        let was_cut = self.unfinished.is_some();
        self.abandon(out);
        let missing = self.table.as_mut().and_then(|table| table.finish(out, &mut self.titles));
        let is_empty_list = self.list.has_been_opened() && !self.has_numbers;
        let is_empty =
            !self.titles.have_ended || is_empty_list || (self.layout.is_typed && !self.has_lines);
        if is_empty && !was_cut {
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

/// The text between quotes, also as a spreadsheet writes it.
fn unquoted(text: &str) -> (&str, Place) {
    let inner = text
        .strip_prefix('=')
        .unwrap_or(text)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.contains('"'))
        .map_or((text, Place::Line), |inner| (trim(inner), Place::QuotedCell))
}

fn pass_on(out: &mut Batcher, picker: Option<&mut Picker>, line: u64, entry: Entry) {
    match (entry, picker) {
        (Entry::Error { text, cause }, _) => out.error(line, text, cause),
        (Entry::Number { label, text, place }, Some(picker)) => {
            picker.offer(out, line, label, text, place)
        }
        (Entry::Number { text, .. }, None) if is_decimal(text) => out.digits(line, text),
        (Entry::Number { text, place, .. }, None) => out.number(line, text, place),
    }
}

/// An argument is one number, with or without a label, unless it is a list.
pub(in crate::input) fn take_argument(
    out: &mut Batcher,
    layout: &Layout,
    position: u64,
    text: &str,
) {
    if !layout.join && (layout.list || lists::opening(text).is_some()) {
        let layout = Layout { is_typed: true, ..layout.clone() };
        let mut records = Records::new(&layout);
        text.lines().for_each(|line| records.take(out, position, Line::Whole(line)));
        return records.finish(out);
    }
    let text = labels::split_number(text, layout.syntax).map_or(text, |(_, value)| value);
    let threes = text.split(',').filter(|group| group.len() == 3 && is_decimal(group)).count();
    if threes >= 5 && !layout.syntax.grouped && !text.contains(",0") {
        out.remark(position, "note: this was read as one number; if it is several, use --list");
    }
    out.number(position, text, Place::Argument);
}
