//! Sends each line to its reader, and reads those that hold one number or a part of one.

use super::comments::{is_comment, without_comment};
use super::labels::{self, Picker};
use super::lists::{self, List};
use super::table::Table;
use super::titles::{Titles, is_title};
use crate::input::batch::Batcher;
use crate::input::layout::{Column, Layout};
use crate::input::lines::Line;
use crate::input::shapes::{is_colon_hex, is_decimal, trim};
use crate::input::syntax::{Place, Syntax};

/// Wrapped numbers have lines of at least this length.
const WRAPPED_LINE: usize = 40;
const LIST_MARK: &str =
    "a sign, or the mark of a list? Write a sign with no space, or use --column 2 for marks";

/// Text whose last line has not come yet: its first line, and `None` once it has been refused.
type Unfinished = Option<(u64, Option<String>)>;

fn append(
    unfinished: &mut Unfinished,
    out: &mut Batcher,
    syntax: Syntax,
    number: u64,
    piece: &str,
) {
    let (line, text) = unfinished.get_or_insert((number, Some(String::new())));
    if text.take_if(|text| text.len() + piece.len() > syntax.max_bytes(text.as_bytes())).is_some() {
        out.error(*line, "", &syntax.too_long());
    }
    text.iter_mut().for_each(|text| text.push_str(piece));
}

fn abandon(unfinished: &mut Unfinished, out: &mut Batcher) {
    if let Some((line, Some(text))) = unfinished.take() {
        out.error(line, &text, "digits are missing: the number continues, but no line follows it");
    }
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
        self.first = if self.count == 0 { len } else { self.first };
        self.count += 1;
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
    titles: Titles,
    /// Lines that end in a backslash.
    continued: Unfinished,
    /// The lines of `--join`, or those of OpenSSL's colon hex.
    wrapped: Unfinished,
    /// The last number was one of OpenSSL's, so its `Exponent:` line may follow.
    after_colon_hex: bool,
    shape: Shape,
}

impl<'a> Records<'a> {
    pub(in crate::input) fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            table: layout.column.as_ref().map(|column| Table::new(column, layout.syntax)),
            picker: if let Some(Column::Name(name)) = &layout.column {
                Some(Picker::new(name))
            } else {
                None
            },
            list: List::default(),
            is_in_line: false,
            titles: Titles::new(layout.is_typed),
            continued: None,
            wrapped: None,
            after_colon_hex: false,
            shape: Shape::default(),
        }
    }

    #[inline]
    pub(in crate::input) fn take(&mut self, out: &mut Batcher, number: u64, line: Line) {
        let is_busy = self.continued.is_some()
            || self.wrapped.is_some()
            || self.is_in_line
            || self.list.is_open();
        match line {
            Line::Whole(digits)
                if !is_busy && self.table.is_none() && !self.layout.join && is_decimal(digits) =>
            {
                self.titles.end(out);
                self.shape.add(digits.len());
                out.digits(number, digits);
            }
            Line::Whole(text) => self.take_part(out, number, text),
            Line::Piece(text) => {
                let start = self.continued.take().and_then(|(_, start)| start).unwrap_or_default();
                self.take_list(out, number, &(start + text), false);
            }
            Line::TooLong => {
                self.titles.end(out);
                // The rest of a number that has lost a line must not pass for a number.
                self.wrapped = self.layout.join.then_some((number, None));
                self.continued = None;
                out.error(number, "", &self.layout.syntax.too_long());
            }
        }
    }

    /// A backslash at the end of a line joins it to the next. In a table, it must follow a digit.
    fn take_part(&mut self, out: &mut Batcher, number: u64, line: &str) {
        let is_continued = |piece: &&str| {
            !is_comment(trim(line))
                && (self.table.is_none() || piece.ends_with(|last: char| last.is_ascii_digit()))
        };
        let piece = line.trim_end().strip_suffix('\\').filter(is_continued);
        if piece.is_none() && self.continued.is_none() {
            return self.take_line(out, number, line);
        }
        let text = piece.unwrap_or(line);
        let text = if self.continued.is_some() { text.trim_start_matches(' ') } else { text };
        append(&mut self.continued, out, self.layout.syntax, number, text);
        if let Some((number, Some(whole))) =
            self.continued.take_if(|_| piece.is_none() && !trim(line).is_empty())
        {
            self.take_line(out, number, &whole);
        }
    }

    fn take_line(&mut self, out: &mut Batcher, number: u64, line: &str) {
        if self.takes_pieces(line) {
            return self.take_list(out, number, line, true);
        }
        let Some(table) = &mut self.table else { return self.take_number(out, number, trim(line)) };
        if let Some(picker) = self.picker.as_mut().filter(|_| !table.has_started()) {
            let is_labelled = picker.read_line(out, number, trim(line));
            if picker.has_started() {
                return;
            }
            if is_labelled
                || labels::split_number(without_comment(trim(line)), self.layout.syntax).is_some()
            {
                return self.titles.skip_quietly(number, trim(line));
            }
        }
        table.take(out, &mut self.titles, number, line);
    }

    /// Whether a line that starts so is read as a list, and may come in pieces.
    pub(in crate::input) fn takes_pieces(&self, line: &str) -> bool {
        let text = trim(line);
        let is_listed = || {
            let start = &text[..text.floor_char_boundary(200)];
            let first = start.split([',', ';']).next().unwrap_or(start);
            let syntax = self.layout.syntax;
            self.titles.have_ended
                || !is_title(start, syntax)
                || labels::split_number(first, syntax).is_some()
        };
        let has_labels =
            |(label, list): (&str, &str)| !label.is_empty() || list.contains('{') || list == "[";
        match &self.table {
            _ if self.list.is_open() || self.is_in_line => true,
            _ if self.wrapped.is_some()
                || self.layout.join
                || is_comment(text)
                || text.starts_with("- ") =>
            {
                false
            }
            Some(table) => {
                self.picker.is_some()
                    && !table.has_started()
                    && lists::opening(text).is_some_and(has_labels)
            }
            None => {
                lists::opening(text).is_some()
                    || (self.layout.list && !text.is_empty() && is_listed())
            }
        }
    }

    fn take_list(&mut self, out: &mut Batcher, number: u64, mut text: &str, ends_line: bool) {
        if !std::mem::replace(&mut self.is_in_line, !ends_line) && !self.list.is_open() {
            text = text.trim_start_matches(['\u{feff}', ' ', '\t']);
            let (label, rest) =
                lists::opening(text).or_else(|| labels::split(text)).unwrap_or(("", text));
            // The labels are trimmed, and a piece must keep the space at its end.
            text = &text[rest.as_ptr().addr() - text.as_ptr().addr()..];
            self.list.label = label.into();
            if self.picker.is_none() {
                self.titles.end(out);
            }
        }
        self.list.read(self.layout, number, text, ends_line, &mut pass_on(out, &mut self.picker));
    }

    fn take_number(&mut self, out: &mut Batcher, number: u64, text: &str) {
        if text.is_empty() || is_comment(text) {
            return;
        }
        let Layout { join, syntax, .. } = *self.layout;
        // Spreadsheets pad rows with empty cells, and algebra systems end statements so.
        let text = without_comment(text);
        let mut text = if join { text } else { trim(text.trim_end_matches([',', ';', '\t', ' '])) };
        if !join && !is_colon_hex(text, true) {
            abandon(&mut self.wrapped, out);
        }
        if self.wrapped.is_none() {
            match labels::split_number(text, syntax) {
                _ if self.after_colon_hex && text.starts_with("Exponent:") => return,
                Some((_, value)) => text = value,
                None if text.is_empty() || text == "\"\"" => return,
                None if !self.titles.have_ended && is_title(text, syntax) => {
                    return self.titles.skip(out, number, text);
                }
                None => {}
            }
            self.titles.end(out);
        }
        let continues_hex = text.ends_with(':') && is_colon_hex(text, self.wrapped.is_some());
        self.after_colon_hex = continues_hex || self.wrapped.is_some();
        let is_signed =
            |start: &mut String| text.starts_with(['+', '-', '−']) || start.ends_with('-');
        if self.wrapped.as_mut().is_some_and(|(_, start)| start.take_if(is_signed).is_some()) {
            out.error(
                number,
                text,
                "a sign or a hyphen stands between the lines, so they are not one wrapped number",
            );
        } else if join || self.after_colon_hex {
            append(&mut self.wrapped, out, syntax, number, text);
            if let Some((line, Some(whole))) = self.wrapped.take_if(|_| !join && !continues_hex) {
                out.number(line, &whole, Place::Line);
            }
        } else if text.starts_with("- ") {
            out.error(number, text, LIST_MARK);
        } else {
            self.shape.add(text.len());
            let (text, place) = labels::unquoted(text);
            out.number(number, text, place);
        }
    }

    pub(in crate::input) fn finish(&mut self, out: &mut Batcher) {
        let is_whole = self.layout.join && self.continued.is_none();
        if let Some((line, Some(whole))) = self.wrapped.take_if(|_| is_whole) {
            out.number(line, &whole, Place::Line);
        }
        self.list.finish(&mut pass_on(out, &mut self.picker));
        let has_table = self.table.as_ref().is_some_and(Table::has_started);
        let has_picked = self.picker.as_mut().is_some_and(|picker| !has_table && picker.start(out));
        abandon(&mut self.wrapped, out);
        abandon(&mut self.continued, out);
        let table = self.table.as_mut().filter(|_| !has_picked);
        let missing = table.and_then(|table| table.finish(out, &mut self.titles));
        if !out.has_inputs {
            self.titles.end(out);
            out.error(0, "", missing.as_deref().unwrap_or("there is no number in it"));
        } else if self.shape.looks_wrapped() {
            out.remark(0, "warning: these lines were read as separate numbers; if they are one wrapped number, use --join");
        }
    }
}

fn pass_on(
    out: &mut Batcher,
    picker: &mut Option<Picker>,
) -> impl FnMut(u64, &str, &str, Result<Place, &str>) {
    move |line, label, text, place| match (place, picker.as_mut()) {
        (Err(cause), _) => out.error(line, text, cause),
        (Ok(place), Some(picker)) => picker.offer(out, line, label, text, place),
        (Ok(_), None) if is_decimal(text) => out.digits(line, text),
        (Ok(place), None) => out.number(line, text, place),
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
