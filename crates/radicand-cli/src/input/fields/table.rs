//! One column of a table, with tabs, semicolons, bars, commas or spaces between its cells.
//!
//! Lines are held until the first row is known. From the header or that row on, each line is answered, refused or
//! named, whether the column was chosen by its name or by its number.

use super::comments::{is_comment, without_comment};
use super::titles::{is_rule, is_title};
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

const TWO_COLUMNS: &str =
    "two columns have this name; the first is read, and --column N picks another";
const UNCLEAR_COLUMNS: &str =
    "commas or spaces may part these columns; add a header, and name the column";
const COMMENTED_ROW: &str = "note: skipping a comment that could be a row";
const OPEN_QUOTE: &str = "a quote is never closed";
const QUOTE_IT: &str = "quote a number that holds a separator";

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

/// The form that a line gives as the header with this name, and whether it has the name twice.
fn named(line: &str, name: &str) -> Option<(Form, bool)> {
    let line = line.trim_start_matches('\u{feff}');
    let line = line.strip_prefix('#').filter(|_| !name.starts_with('#')).unwrap_or(line);
    let is_alone = trim(line).eq_ignore_ascii_case(name);
    let delimiter = if is_alone { NO_DELIMITER } else { delimiter_of(line) };
    let cells = cells(line, delimiter);
    let is_exact = cells.iter().any(|cell| cell.text == name);
    let folded = |text: &str| if is_exact { text.into() } else { text.to_lowercase() };
    let mut named = (0..cells.len()).filter(|&index| folded(cells[index].text) == folded(name));
    Some((Form { delimiter, width: cells.len(), index: named.next()? }, named.next().is_some()))
}

#[derive(Clone, Copy, PartialEq)]
struct Form {
    delimiter: u8,
    width: usize,
    index: usize,
}

/// A line that may yet turn out to be a title, the header or a row.
struct Held {
    number: u64,
    text: String,
    form: Form,
    /// It has a number in the column, or no words at all.
    may_be_row: bool,
    /// It has words in the column, and no number anywhere.
    may_be_header: bool,
    has_words: bool,
}

pub(super) struct Table<'a> {
    column: &'a Column,
    syntax: Syntax,
    /// What every row has in common, from the header or the first row on.
    form: Option<Form>,
    held: Vec<Held>,
    /// The lines so far of a row with a line break in a cell.
    open_row: Option<(u64, String)>,
}

impl<'a> Table<'a> {
    pub(super) fn new(column: &'a Column, syntax: Syntax) -> Self {
        Self { column, syntax, form: None, held: Vec::new(), open_row: None }
    }

    pub(super) fn has_started(&self) -> bool {
        self.form.is_some()
    }

    pub(super) fn take(&mut self, out: &mut Batcher, number: u64, line: &str) {
        let is_empty = trim(line).trim_matches([',', ';', '\t', '|', ' ', '"']).is_empty();
        match (self.form, self.column) {
            _ if self.open_row.is_none() && (is_empty || is_rule(trim(line))) => {}
            (Some(form), _) => self.read_row(out, form, number, line),
            (_, Column::Name(name)) => self.find_header(out, self.hold(number, line, 0), name),
            (_, &Column::Index(index)) => self.find_first_row(out, self.hold(number, line, index)),
        }
    }

    fn hold(&self, number: u64, line: &str, index: usize) -> Held {
        let delimiter = delimiter_of(line);
        let is_words = |it: &str| it.chars().all(char::is_alphabetic) || is_title(it, self.syntax);
        let cells = Vec::from_iter(cells(line, delimiter).iter().map(|cell| cell.text));
        let cell = cells.get(index).filter(|cell| !cell.is_empty());
        let has_words = cells.iter().any(|cell| !cell.is_empty() && is_words(cell));
        let may_be_row = !is_remark(line) && (!has_words || cell.is_some_and(|it| !is_words(it)));
        let may_be_header =
            !is_remark(line) && cell.is_some() && cells.iter().all(|it| is_words(it));
        let form = Form { delimiter, width: cells.len(), index };
        Held { number, text: line.into(), form, may_be_row, may_be_header, has_words }
    }

    /// Starts the rows at this held line, and takes those above it for titles.
    fn start(&mut self, out: &mut Batcher, form: Option<Form>, first_row: usize) {
        self.form = form;
        for (at, line) in std::mem::take(&mut self.held).into_iter().enumerate() {
            match form.filter(|_| at >= first_row) {
                Some(form) => self.read_row(out, form, line.number, &line.text),
                None if is_remark(&line.text) => {}
                None => out.title(line.number, trim(&line.text), true),
            }
        }
    }

    /// In a sentence or a comment, the name is only a word. Such a line is the header if a row as wide follows it.
    fn find_header(&mut self, out: &mut Batcher, line: Held, name: &str) {
        let above = self.held.last().and_then(|above| named(&above.text, name));
        let fits = |above: &Form| line.form.delimiter == b' ' && line.form.width >= above.width;
        match named(&line.text, name) {
            Some((form, is_repeated)) if form.delimiter != b' ' => {
                self.start(out, Some(form), usize::MAX);
                if is_repeated {
                    out.error(line.number, trim(&line.text), TWO_COLUMNS);
                }
            }
            None if is_remark(&line.text) => {}
            None if above.is_some_and(|(above, _)| fits(&above)) => {
                self.held = vec![line];
                self.start(out, above.map(|(form, _)| form), 0);
            }
            _ => {
                self.start(out, None, 0);
                self.held.push(line);
            }
        }
    }

    /// Words and a number, such as `Table 2`, are a title if the next line with a number is of another kind.
    fn find_first_row(&mut self, out: &mut Batcher, line: Held) {
        let earlier = self.held.iter().rposition(|held| held.may_be_row).filter(|&at| {
            let Held { text, form, .. } = &self.held[at];
            let is_headed = self.held[at..].iter().any(|held| held.may_be_header);
            let is_prose = form.delimiter == b' ' || text.contains(", ");
            let is_alike = line.has_words && form.width == line.form.width;
            let is_row = if is_prose { is_alike && !is_headed } else { is_alike || !is_headed };
            is_row && form.delimiter == line.form.delimiter
        });
        let is_settled = line.may_be_row && (earlier.is_some() || !line.has_words);
        self.held.push(line);
        if is_settled || self.held.len() > MAX_HELD_LINES {
            self.start_rows(out, earlier.filter(|_| is_settled));
        }
    }

    /// Starts at this held row, or else at the last one. Its header is the first line of words above it that has its
    /// form, or else the last if that fits.
    fn start_rows(&mut self, out: &mut Batcher, at: Option<usize>) {
        let Some(at) = at.or(self.held.iter().rposition(|line| line.may_be_row)) else {
            return self.start(out, None, 0);
        };
        let (above, Held { number, text, form, .. }) = (&self.held[..at], &self.held[at]);
        // A spreadsheet pads a title with empty cells, and a sentence has spaces where the rows have none.
        let is_alike = |line: &Held| {
            let is_padded =
                cells(&line.text, form.delimiter)[1..].iter().all(|it| it.text.is_empty());
            let is_prose =
                form.delimiter == b' ' || line.text.contains(", ") != text.contains(", ");
            line.form == *form && !is_padded && !is_prose
        };
        let fits = |&last: &usize| match above[last].form.delimiter {
            b' ' => form.delimiter == b' ' && form.width >= above[last].form.width,
            NO_DELIMITER => form.delimiter == b',' && is_in_threes(trim(text), ','),
            delimiter => text.as_bytes().contains(&delimiter),
        };
        let last_words = above.iter().rposition(|line| !is_remark(&line.text));
        let last = last_words.filter(|&last| above[last].may_be_header);
        let alike = above.iter().position(|line| line.may_be_header && is_alike(line));
        if let Some(header) = alike.or(last.filter(fits)) {
            return self.start(out, Some(above[header].form), header + 1);
        }
        let first = &cells(text, form.delimiter)[0];
        let is_bare = !first.is_quoted && !first.text.contains(char::is_alphabetic);
        let is_under_name = last.is_some_and(|last| above[last].form.width == 1);
        let may_be_decimal = self.syntax.rational && form.width == 2 && is_under_name;
        if form.delimiter == b',' && ((is_bare && first.text.contains(' ')) || may_be_decimal) {
            out.error(*number, trim(text), UNCLEAR_COLUMNS);
            return self.held.truncate(at);
        }
        // Without a header, the comments right above the row may be rows too.
        let first_row = if form.delimiter == b' ' { at } else { last_words.map_or(0, |it| it + 1) };
        self.start(out, Some(*form), first_row);
    }

    fn read_row(&mut self, out: &mut Batcher, form: Form, number: u64, line: &str) {
        if let Some((number, start)) = self.open_row.take() {
            return self.read_row(out, form, number, &(start + " " + line));
        }
        let Form { delimiter, width, index } = form;
        let cells = cells(line, delimiter);
        let count = cells.len();
        let text = |index: usize| cells.get(index).map_or("", |cell| cell.text);
        let is_data = |at| text(at).contains(char::is_numeric) && !is_title(text(at), self.syntax);
        // An unquoted group separator, or a missing cell between spaces, would shift the columns.
        let may_be_group = |at| delimiter == b',' && text(at).len() == 3 && is_decimal(text(at));
        let has_groups = !text(index + 1).is_empty() && (1..=index + 1).any(may_be_group);
        let is_shifted = (width..count).any(|at| has_groups || !text(at).is_empty());
        let is_open = cells.last().is_some_and(|cell| cell.is_open);
        let cause = if is_remark(line) {
            if is_data(index) || (delimiter == b' ' && is_data(index + 1)) {
                out.remark(number, COMMENTED_ROW);
            }
            return;
        } else if is_open && line.len() < MAX_OPEN_ROW {
            return self.open_row = Some((number, line.into()));
        } else if is_open {
            OPEN_QUOTE.into()
        } else if is_shifted || (delimiter == b' ' && count < width) {
            format!("this row has {count} cells where the table has {width}; {QUOTE_IT}")
        } else if text(index).is_empty() {
            format!("this row has nothing in column {}", index + 1)
        } else if cells[index].is_quoted {
            return out.number(number, text(index), Place::QuotedCell);
        } else {
            return out.number(number, without_comment(text(index)), Place::Cell);
        };
        out.error(number, trim(line), &cause);
    }

    pub(super) fn finish(&mut self, out: &mut Batcher) {
        match self.column {
            _ if self.has_started() => {}
            Column::Index(_) => self.start_rows(out, None),
            Column::Name(_) => self.start(out, None, 0),
        }
        self.open_row.iter().for_each(|(number, line)| out.error(*number, line, OPEN_QUOTE));
    }
}
