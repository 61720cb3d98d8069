//! One column of a table, with commas, semicolons, tabs, bars or spaces between its cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::comments::{is_comment, without_comment};
use super::titles::{Titles, is_rule, is_title};
use crate::input::batch::Batcher;
use crate::input::layout::Column;
use crate::input::shapes::trim;
use crate::input::syntax::{Place, Syntax};

/// Cells can hold the later ones of these, so the first that splits a row is its delimiter.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

struct Cell {
    text: String,
    is_quoted: bool,
}

/// A row, split at one delimiter.
struct Row {
    delimiter: usize,
    /// Without the empty ones at the end.
    cells: Vec<Cell>,
    /// It ends inside quotes, so the next line belongs to it.
    is_open: bool,
}

/// What every row has in common.
#[derive(Clone, Copy)]
struct Form {
    delimiter: usize,
    index: usize,
    width: usize,
}

pub(super) struct Table<'a> {
    column: &'a Column,
    syntax: Syntax,
    readers: [Reader; DELIMITERS.len()],
    form: Option<Form>,
    /// The last line that was skipped as a title.
    header: Option<Row>,
    /// A first row with words in it, such as `Table 2`. The next row shows whether it is a title.
    doubtful: Option<(u64, String)>,
    /// The lines so far of a row with a line break in a cell.
    open_row: Option<(u64, String)>,
}

/// A row with a stray quote would otherwise swallow the rest of the file.
const MAX_OPEN_ROW: usize = 1 << 16;

impl<'a> Table<'a> {
    pub(super) fn new(column: &'a Column, syntax: Syntax) -> Self {
        let readers = DELIMITERS.map(|delimiter| ReaderBuilder::new().delimiter(delimiter).build());
        Self { column, syntax, readers, form: None, header: None, doubtful: None, open_row: None }
    }

    /// Whether its header or its first row has come.
    pub(super) fn has_started(&self) -> bool {
        self.form.is_some()
    }

    fn split(&mut self, line: &str, delimiter: usize) -> Row {
        let is_spaced = DELIMITERS[delimiter] == b' ';
        // A table in Markdown has a bar before its first cell too.
        let is_framed = DELIMITERS[delimiter] == b'|' && trim(line).ends_with('|');
        let line = trim(line).strip_prefix('|').filter(|_| is_framed).unwrap_or(line);
        let line =
            [if is_spaced { without_comment(line) } else { line }.as_bytes(), b"\n"].concat();
        let reader = &mut self.readers[delimiter];
        let mut rest = &line[..];
        let mut field = vec![0; line.len()];
        reader.reset();
        let mut row = Row { delimiter, cells: Vec::new(), is_open: false };
        while !rest.is_empty() {
            // The parser knows a quote only as the first byte of a cell.
            rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
            let (result, read, written) = reader.read_field(rest, &mut field);
            let text = String::from_utf8_lossy(&field[..written]);
            // A spreadsheet keeps all the digits of a number that is written `="144"`.
            let text = trim(
                text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(&text),
            )
            .into();
            row.is_open = result == ReadFieldResult::InputEmpty && written > 0;
            row.cells.push(Cell { text, is_quoted: rest.starts_with(b"\"") });
            rest = &rest[read..];
        }
        while row.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        row
    }

    fn split_at_best(&mut self, line: &str) -> Row {
        let unquoted: String = line.split('"').step_by(2).collect();
        let found = DELIMITERS
            .iter()
            .position(|&delimiter| unquoted.trim_matches(' ').contains(char::from(delimiter)));
        self.split(line, found.unwrap_or(DELIMITERS.len() - 1))
    }

    pub(super) fn take(&mut self, out: &mut Batcher, titles: &mut Titles, number: u64, line: &str) {
        if let Some((number, start)) = self.open_row.take() {
            return self.take(out, titles, number, &[&start, " ", line].concat());
        }
        let text = trim(line);
        if text.trim_matches([',', ';', '\t', '|', ' ', '"']).is_empty() || is_rule(text) {
            return;
        }
        match (self.form, self.column) {
            (None, Column::Name(name)) => self.find_header(out, titles, number, line, name),
            // `#1` numbers a row.
            _ if is_comment(text)
                && !text
                    .strip_prefix('#')
                    .is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit())) => {
            }
            (None, &Column::Index(index)) => self.find_first_row(out, titles, number, line, index),
            (Some(form), _) => {
                titles.end(out);
                self.read_row(out, form, number, line);
            }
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
        let bare = line.trim_start_matches('\u{feff}');
        let bare = bare.strip_prefix("# ").unwrap_or(bare);
        let mut row = self.split_at_best(bare);
        if trim(bare).eq_ignore_ascii_case(name) {
            row = self.split(bare, 0);
        }
        let named = |same: fn(&str, &str) -> bool| {
            (0..row.cells.len()).filter(|&index| same(&row.cells[index].text, name)).collect()
        };
        let exact: Vec<usize> = named(|a, b| a == b);
        let found = if exact.is_empty() {
            named(|a, b| a.to_lowercase() == b.to_lowercase())
        } else {
            exact
        };
        // In a sentence or a comment, the name is only a word. A true header is followed by a row
        // at least as wide as itself.
        let is_prose = DELIMITERS[row.delimiter] == b' ' && row.cells.len() > 1;
        match found[..] {
            [] => match self.doubtful.take() {
                Some((header_number, header)) => {
                    let next = self.split_at_best(line);
                    let named = self.split(&header, DELIMITERS.len() - 1);
                    let index = named
                        .cells
                        .iter()
                        .position(|cell| cell.text.to_lowercase() == name.to_lowercase());
                    self.form = index
                        .filter(|_| {
                            next.delimiter == named.delimiter
                                && next.cells.len() >= named.cells.len()
                        })
                        .map(|index| Form {
                            delimiter: next.delimiter,
                            index,
                            width: named.cells.len(),
                        });
                    if self.form.is_none() {
                        titles.skip(header_number, &header);
                    }
                    self.take(out, titles, number, line);
                }
                None if is_comment(trim(line)) => {}
                None => titles.skip(number, trim(line)),
            },
            [_, ..] if is_prose => self.doubtful = Some((number, bare.into())),
            [index, ..] => {
                if let Some((number, title)) = self.doubtful.take() {
                    titles.skip(number, &title);
                }
                if found.len() > 1 {
                    out.error(number, trim(line), "two columns have this name; the first is read, and --column N picks another");
                }
                self.form = Some(Form { delimiter: row.delimiter, index, width: row.cells.len() });
            }
        }
    }

    fn is_words(&self, cell: &Cell) -> bool {
        cell.text.chars().all(char::is_alphabetic) || is_title(&cell.text, self.syntax)
    }

    /// The form that the line above gives, if that is a header and this line is a row under it.
    fn under_header(&mut self, line: &str, index: usize) -> Option<Form> {
        let header = self.header.as_ref().filter(|header| {
            header.cells.len() > index.max(1) && header.cells.iter().all(|cell| self.is_words(cell))
        })?;
        let form = Form { delimiter: header.delimiter, index, width: header.cells.len() };
        let row = self.split(line, form.delimiter);
        let is_as_wide = match DELIMITERS[form.delimiter] {
            // Words with spaces between them may be a title, which says nothing of the columns.
            b' ' => {
                row.cells.len() >= form.width
                    && self.split_at_best(line).delimiter == form.delimiter
            }
            delimiter => line.contains(char::from(delimiter)),
        };
        let number = if DELIMITERS[form.delimiter] == b' ' {
            &row.cells[row.cells.len().saturating_sub(1)..]
        } else {
            &row.cells
        };
        (is_as_wide && number.iter().any(|cell| !self.is_words(cell))).then_some(form)
    }

    fn find_first_row(
        &mut self,
        out: &mut Batcher,
        titles: &mut Titles,
        number: u64,
        line: &str,
        index: usize,
    ) {
        let has_words = |table: &Self, row: &Row| row.cells.iter().any(|cell| table.is_words(cell));
        if let Some((first_number, first_line)) = self.doubtful.take() {
            let first = self.split_at_best(&first_line);
            let row = self.split(line, first.delimiter);
            if has_words(self, &row)
                && row.cells.len() == first.cells.len()
                && !row.cells.iter().all(|cell| self.is_words(cell))
            {
                self.start_rows(out, titles, first_number, &first_line, index);
                return self.take(out, titles, number, line);
            }
            titles.skip(first_number, trim(&first_line));
            self.header = None;
        }
        if let Some(form) = self.under_header(line, index) {
            self.form = Some(form);
            return self.take(out, titles, number, line);
        }
        let row = self.split_at_best(line);
        if !has_words(self, &row) {
            self.start_rows(out, titles, number, line, index);
        } else if row.cells.get(index).is_some_and(|cell| !is_title(&cell.text, self.syntax))
            && !row.cells.iter().all(|cell| self.is_words(cell))
        {
            self.doubtful = Some((number, line.into()));
        } else {
            titles.skip(number, trim(line));
            self.header = Some(row);
        }
    }

    /// Takes the form of a table with no header from its first row.
    fn start_rows(
        &mut self,
        out: &mut Batcher,
        titles: &mut Titles,
        number: u64,
        line: &str,
        index: usize,
    ) {
        let row = self.split_at_best(line);
        titles.end(out);
        let is_two_numbers = |cell: &Cell| {
            !cell.is_quoted && cell.text.contains(' ') && !cell.text.contains(char::is_alphabetic)
        };
        if DELIMITERS[row.delimiter] == b',' && row.cells.first().is_some_and(is_two_numbers) {
            return out.error(
                number,
                trim(line),
                "commas or spaces could separate these columns; add a header, or quote the cells",
            );
        }
        let form =
            *self.form.insert(Form { delimiter: row.delimiter, index, width: row.cells.len() });
        self.read_row(out, form, number, line);
    }

    fn read_row(&mut self, out: &mut Batcher, form: Form, number: u64, line: &str) {
        let row = self.split(line, form.delimiter);
        let is_spaced = DELIMITERS[form.delimiter] == b' ';
        let cause = match row.cells.get(form.index).filter(|cell| !cell.text.is_empty()) {
            _ if row.is_open && line.len() < MAX_OPEN_ROW => {
                return self.open_row = Some((number, line.into()));
            }
            _ if row.is_open => "a quote is never closed".into(),
            // An unquoted group separator, or a missing cell, would shift the columns.
            _ if row.cells.len() > form.width || (is_spaced && row.cells.len() < form.width) => {
                format!(
                    "this row has {} cells where the table has {}; quote a number that holds a separator",
                    row.cells.len(),
                    form.width
                )
            }
            None => format!("this row has nothing in column {}", form.index + 1),
            Some(cell) if cell.is_quoted => {
                return out.number(number, &cell.text, Place::QuotedCell);
            }
            Some(cell) => return out.number(number, without_comment(&cell.text), Place::Cell),
        };
        out.error(number, trim(line), &cause);
    }

    /// Ends the table. Says what is missing if its column was never found.
    pub(super) fn finish(&mut self, out: &mut Batcher, titles: &mut Titles) -> Option<String> {
        if let (Some((number, line)), &Column::Index(index)) = (self.doubtful.take(), self.column) {
            self.start_rows(out, titles, number, &line, index);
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
