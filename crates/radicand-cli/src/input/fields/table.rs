//! One column of a table, with tabs, semicolons, bars, commas or spaces between its cells.
//!
//! Lines are held until the first row is known. From the header or that row on, each line is answered, refused or
//! named, whether the column was chosen by its name or by its number.

use super::comments::{is_comment, without_comment};
use super::titles::{Titles, is_rule, is_title};
use super::tokens::{Token, token};
use crate::input::batch::Batcher;
use crate::input::layout::Column;
use crate::input::shapes::{is_decimal, is_in_threes, trim};
use crate::input::syntax::{Place, Syntax};

/// Cells can hold the later ones of these, so the first that a line has outside quotes is its delimiter.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// The delimiter of a table of one column. No line has it.
const NO_DELIMITER: u8 = b'\n';
/// A row with a stray quote would otherwise swallow the rest of the file.
const MAX_OPEN_ROW: usize = 1 << 16;
const MAX_HELD_LINES: usize = 100;

fn cells(line: &str, delimiter: u8) -> Vec<Token<'_>> {
    // A table in Markdown has a bar before its first cell too.
    let framed = trim(line).strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
    let mut rest = Some(match delimiter {
        b'|' => framed.unwrap_or(line),
        b' ' if !is_comment(trim(line)) => trim(without_comment(line)),
        _ => line,
    });
    let next = || {
        // A spreadsheet keeps all the digits of a number that is written `="144"`.
        let text = rest?.strip_prefix('=').filter(|text| text.starts_with('"')).unwrap_or(rest?);
        let cell = token(text, false, |at| text.as_bytes()[at] == delimiter);
        rest = text.get(cell.end + 1..);
        Some(cell)
    };
    std::iter::from_fn(next).collect()
}

fn delimiter_of(line: &str) -> u8 {
    let unquoted: String = line.trim_matches(' ').split('"').step_by(2).collect();
    DELIMITERS.into_iter().find(|&it| unquoted.as_bytes().contains(&it)).unwrap_or(NO_DELIMITER)
}

/// A comment, unless `#1` numbers a row.
fn is_remark(line: &str) -> bool {
    is_comment(trim(line)) && !trim(line)[1..].starts_with(|first: char| first.is_ascii_digit())
}

/// What every row has in common.
#[derive(Clone, Copy)]
struct Form {
    delimiter: u8,
    index: usize,
    width: usize,
}

impl Form {
    fn of(line: &str, index: usize) -> Self {
        let delimiter = delimiter_of(line);
        Self { delimiter, index, width: cells(line, delimiter).len() }
    }
}

pub(super) struct Table<'a> {
    column: &'a Column,
    syntax: Syntax,
    form: Option<Form>,
    /// The lines that may yet turn out to be the header or rows, each with its number.
    held: Vec<(u64, String)>,
    /// The lines so far of a row with a line break in a cell.
    open_row: Option<(u64, String)>,
}

impl<'a> Table<'a> {
    pub(super) fn new(column: &'a Column, syntax: Syntax) -> Self {
        Self { column, syntax, form: None, held: Vec::new(), open_row: None }
    }

    /// Whether its header or its first row has come.
    pub(super) fn has_started(&self) -> bool {
        self.form.is_some()
    }

    pub(super) fn take(&mut self, out: &mut Batcher, titles: &mut Titles, number: u64, line: &str) {
        let is_blank = trim(line).trim_matches([',', ';', '\t', '|', ' ', '"']).is_empty()
            || is_rule(trim(line));
        match (self.form, self.column) {
            (Some(form), _) if self.open_row.is_some() || !is_blank => {
                self.read_row(out, form, number, line)
            }
            _ if is_blank => {}
            (_, Column::Name(name)) => self.find_header(out, titles, number, line, name),
            (_, &Column::Index(index)) => self.find_first_row(out, titles, number, line, index),
        }
    }

    /// Starts the rows at this held line, and takes those above it for titles.
    fn start(
        &mut self,
        out: &mut Batcher,
        titles: &mut Titles,
        form: Option<Form>,
        first_row: usize,
    ) {
        let held = std::mem::take(&mut self.held);
        for (number, line) in held[..first_row].iter().filter(|(_, line)| !is_remark(line)) {
            titles.skip(out, *number, trim(line));
        }
        self.form = form;
        if let Some(form) = form {
            titles.end(out);
            held[first_row..]
                .iter()
                .for_each(|(number, line)| self.read_row(out, form, *number, line));
        }
    }

    fn find_header(
        &mut self,
        out: &mut Batcher,
        titles: &mut Titles,
        number: u64,
        line: &str,
        name: &str,
    ) {
        let header = |line: &str| {
            let line = line.trim_start_matches('\u{feff}');
            let line = line
                .strip_prefix("# ")
                .or(line.strip_prefix('#').filter(|_| !name.starts_with('#')))
                .unwrap_or(line);
            let delimiter = if trim(line).eq_ignore_ascii_case(name) {
                NO_DELIMITER
            } else {
                delimiter_of(line)
            };
            let cells = cells(line, delimiter);
            let is_exact = cells.iter().any(|cell| cell.text == name);
            let is_named = |cell: &str| {
                if is_exact { cell == name } else { cell.to_lowercase() == name.to_lowercase() }
            };
            let mut named = (0..cells.len()).filter(|&index| is_named(cells[index].text));
            named.next().map(|index| {
                (Form { delimiter, index, width: cells.len() }, named.next().is_some())
            })
        };
        let found = header(line);
        // In a sentence or a comment, the name is only a word. Such a line is the header if a row as wide follows it.
        let own = Form::of(line, 0);
        let above = self.held.last().and_then(|(_, above)| header(above)).map(|(form, _)| form);
        if found.is_none()
            && above.is_some_and(|form| {
                own.delimiter == b' ' && own.width >= form.width && !is_remark(line)
            })
        {
            self.held = vec![(number, line.into())];
            return self.start(out, titles, above, 0);
        }
        match found {
            Some((form, is_repeated)) if form.delimiter != b' ' => {
                self.start(out, titles, Some(form), self.held.len());
                if is_repeated {
                    out.error(number, trim(line), "two columns have this name; the first is read, and --column N picks another");
                }
            }
            None if is_remark(line) => {}
            _ => {
                self.start(out, titles, None, self.held.len());
                self.held.push((number, line.into()));
            }
        }
    }

    fn is_words(&self, cell: &Token) -> bool {
        cell.text.chars().all(char::is_alphabetic) || is_title(cell.text, self.syntax)
    }

    /// Whether a line has a number in the column or no words at all, and whether it has words.
    fn content(&self, line: &str, Form { delimiter, index, .. }: Form) -> (bool, bool) {
        let cells = cells(line, delimiter);
        let has_words = cells.iter().any(|cell| !cell.text.is_empty() && self.is_words(cell));
        let has_number = cells.get(index).is_some_and(|cell| !self.is_words(cell));
        (!is_remark(line) && (has_number || !has_words), has_words)
    }

    fn find_first_row(
        &mut self,
        out: &mut Batcher,
        titles: &mut Titles,
        number: u64,
        line: &str,
        index: usize,
    ) {
        let is_row = |line: &str| self.content(line, Form::of(line, index)).0;
        let earlier = self.held.iter().rposition(|(_, held)| is_row(held));
        let form = Form::of(line, index);
        let (has_number, has_words) = self.content(line, form);
        self.held.push((number, line.into()));
        let last = self.held.len() - 1;
        // Words and a number, such as `Table 2`, are a title if the next line with a number is of another kind.
        let earlier = earlier.filter(|&earlier| {
            let text = &self.held[earlier].1;
            let is_prose = form.delimiter == b' ' || text.contains(", ") || earlier + 1 < last;
            delimiter_of(text) == form.delimiter && (has_words || !is_prose)
        });
        if has_number && (earlier.is_some() || !has_words) {
            self.start_at_row(out, titles, earlier.unwrap_or(last), index);
        } else if last >= MAX_HELD_LINES {
            self.flush(out, titles, index);
        }
    }

    /// Settles the held lines without waiting for another.
    fn flush(&mut self, out: &mut Batcher, titles: &mut Titles, index: usize) {
        match self.held.iter().rposition(|(_, line)| self.content(line, Form::of(line, index)).0) {
            Some(row) => self.start_at_row(out, titles, row, index),
            None => self.start(out, titles, None, self.held.len()),
        }
    }

    /// Finds the header of this held row: the first line of words above it that has its form, or else the last one.
    fn start_at_row(&mut self, out: &mut Batcher, titles: &mut Titles, row: usize, index: usize) {
        let (number, line) = &self.held[row];
        let own = Form::of(line, index);
        let header = |at: usize| {
            let text = &self.held[at].1;
            let form = Form::of(text, index);
            let cells = cells(text, form.delimiter);
            let is_words = cells.iter().all(|cell| self.is_words(cell)) && !is_remark(text);
            (is_words && cells.get(index).is_some_and(|cell| !cell.text.is_empty()))
                .then_some((at + 1, form))
        };
        let is_alike = |&(after, form): &(usize, Form)| {
            let is_prose = form.delimiter == b' '
                || self.held[after - 1].1.contains(", ") != line.contains(", ");
            (form.delimiter, form.width) == (own.delimiter, own.width) && !is_prose
        };
        let fits = |(_, form): &(usize, Form)| match form.delimiter {
            b' ' => own.delimiter == b' ' && own.width >= form.width,
            NO_DELIMITER => own.delimiter == b',' && is_in_threes(trim(line), ','),
            delimiter => line.as_bytes().contains(&delimiter),
        };
        let above = (0..row).rfind(|&at| !is_remark(&self.held[at].1)).and_then(header);
        let found = (0..row).filter_map(header).find(is_alike).or(above.filter(fits));
        let first = &cells(line, own.delimiter)[0];
        let may_be_spaced = !first.is_quoted
            && first.text.contains(' ')
            && !first.text.contains(char::is_alphabetic);
        let may_be_decimal = self.syntax.rational
            && own.width == 2
            && above.is_some_and(|(_, form)| form.width == 1);
        if found.is_none() && own.delimiter == b',' && (may_be_spaced || may_be_decimal) {
            let cause = "commas or spaces could separate these columns, or none; add a header, and give its name";
            out.error(*number, trim(line), cause);
            self.held.remove(row);
            return;
        }
        // Without a header, the comments right above the row may be rows too.
        let is_like_row = |at: &usize| own.delimiter != b' ' && is_remark(&self.held[*at].1);
        let (first_row, form) =
            found.unwrap_or(((0..row).rev().take_while(is_like_row).last().unwrap_or(row), own));
        self.start(out, titles, Some(form), first_row);
    }

    fn read_row(&mut self, out: &mut Batcher, form: Form, number: u64, line: &str) {
        if let Some((number, start)) = self.open_row.take() {
            // Only a quote can end the cell, so other lines are not read again.
            let is_whole = line.contains('"') || start.len() >= MAX_OPEN_ROW;
            let line = start + " " + line;
            return if is_whole {
                self.read_row(out, form, number, &line)
            } else {
                self.open_row = Some((number, line))
            };
        }
        let cells = cells(line, form.delimiter);
        let text = |index: usize| cells.get(index).map_or("", |cell| cell.text);
        if is_remark(line) {
            let is_data = |index| {
                text(index).contains(char::is_numeric) && !is_title(text(index), self.syntax)
            };
            if is_data(form.index) || (form.delimiter == b' ' && is_data(form.index + 1)) {
                out.remark(number, "note: skipping a comment that could be a row");
            }
            return;
        }
        // An unquoted group separator, or a missing cell between spaces, would shift the columns.
        let may_be_group =
            |index| form.delimiter == b',' && text(index).len() == 3 && is_decimal(text(index));
        let is_shifted = (form.width..cells.len()).any(|index| !text(index).is_empty())
            || (cells.len() > form.width
                && !text(form.index + 1).is_empty()
                && (1..=form.index + 1).any(may_be_group))
            || (form.delimiter == b' ' && cells.len() < form.width);
        let cause = match cells.get(form.index).filter(|cell| !cell.text.is_empty()) {
            _ if cells.last().is_some_and(|cell| cell.is_open) && line.len() < MAX_OPEN_ROW => {
                return self.open_row = Some((number, line.into()));
            }
            _ if cells.last().is_some_and(|cell| cell.is_open) => "a quote is never closed".into(),
            _ if is_shifted => {
                let (count, width) = (cells.len(), form.width);
                format!(
                    "this row has {count} cells where the table has {width}; quote a number that holds a separator"
                )
            }
            None => format!("this row has nothing in column {}", form.index + 1),
            Some(cell) if cell.is_quoted => {
                return out.number(number, cell.text, Place::QuotedCell);
            }
            Some(cell) => return out.number(number, without_comment(cell.text), Place::Cell),
        };
        out.error(number, trim(line), &cause);
    }

    /// Ends the table. Says what is missing if its column was never found.
    pub(super) fn finish(&mut self, out: &mut Batcher, titles: &mut Titles) -> Option<String> {
        match *self.column {
            _ if self.has_started() => {}
            Column::Index(index) => self.flush(out, titles, index),
            Column::Name(_) => self.start(out, titles, None, self.held.len()),
        }
        if let Some((number, line)) = self.open_row.take() {
            out.error(number, &line, "a quote is never closed");
        }
        self.form.is_none().then(|| match self.column {
            Column::Name(name) => format!("no column and no label is named \"{name}\""),
            Column::Index(index) => format!("there is no number in column {}", index + 1),
        })
    }
}
