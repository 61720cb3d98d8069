//! Many numbers to a line: between square or curly brackets, or anywhere with `--list`.
//!
//! Only the item in hand and a little after it are kept, so a line may come in pieces and have any length.

use super::labels;
use super::tokens::{Token, token};
use crate::input::layout::Layout;
use crate::input::shapes::{is_decimal, is_in_threes, trim};
use crate::input::syntax::Place;

/// What a comma or a space means is settled by so many bytes after it.
const LOOKAHEAD: usize = 4096;
const GROUPS: &str =
    "several numbers, or one in groups? Use --grouped for groups, or put a space after each comma";

/// An item's line, its label, its text, and its place or what is wrong with it.
pub(super) type Take<'a> = dyn FnMut(u64, &str, &str, Result<Place, &str>) + 'a;

/// The label and the text of a line that opens a list, from its bracket on.
pub(super) fn opening(line: &str) -> Option<(&str, &str)> {
    let (label, rest) = labels::split(line).unwrap_or(("", line));
    // A constructor, such as `array(` or `vec!`.
    let name = rest
        .bytes()
        .take(24)
        .take_while(|byte| byte.is_ascii_alphabetic() || b"._".contains(byte))
        .count();
    let list = rest[name..].strip_prefix(['(', '!']).filter(|_| name > 0).unwrap_or(rest);
    let inside = list.strip_prefix(['[', '{'])?.trim_start_matches(['[', '{', ' ', '\t']);
    let inside = inside.strip_prefix("new ").unwrap_or(inside);
    let word = inside
        .trim_start_matches(|letter: char| letter.is_alphanumeric() || "._:".contains(letter));
    let is_words = inside.starts_with(char::is_alphabetic)
        && !word.starts_with(['(', ',', '"'])
        && !inside[..inside.len() - word.len()].ends_with(':');
    (!is_words).then_some((label, list))
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LOOKAHEAD)]
}

/// Whether spaces stand between two numbers, and not between a number and an operator.
fn is_gap(before: &str, after: &str) -> bool {
    let after = after.trim_start_matches(' ');
    let signed =
        after.strip_prefix(['-', '+', '−']).is_some_and(|rest| rest.starts_with(char::is_numeric));
    before.ends_with(|last: char| last.is_alphanumeric() || ")!.".contains(last))
        && !before.ends_with("new")
        && (signed
            || after.starts_with(|first: char| first.is_alphanumeric() || "(.…".contains(first)))
}

#[derive(Default)]
pub(super) struct List {
    /// Text that has not been read, its line, and the length at which to try it again.
    pending: String,
    line: u64,
    retry_len: usize,
    /// The last item of a line in an open list. It waits for more text, since the file may have been cut inside it.
    held: Option<(u64, String, Place)>,
    /// It holds for the items that follow, in a list of their own too.
    pub(super) label: String,
    /// For each open bracket, the label before it and its line.
    open: Vec<(String, u64)>,
    /// What the first space between two numbers, and the first comma between two digits, turned out to do.
    spaces_part: Option<bool>,
    commas_part: Option<bool>,
    /// The byte that ended the item before, or 0 at the start of a line or a bracket.
    last_end: u8,
    follows_short_number: bool,
    skips_line: bool,
}

impl List {
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Whether the byte at `at`, which is outside quotes and round brackets, ends the item that `text` starts with.
    fn ends_item(&mut self, layout: &Layout, text: &str, at: usize) -> bool {
        let byte = text.as_bytes()[at];
        if !b",;[]{}:=#/ ".contains(&byte) {
            return false;
        }
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_digit = |letter: char| letter.is_ascii_digit();
        let syntax = layout.syntax;
        match byte {
            b',' if (syntax.grouped || syntax.decimal_comma)
                && before.ends_with(is_digit)
                && after.starts_with(is_digit) =>
            {
                let is_group = || after.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3;
                *self.commas_part.get_or_insert_with(|| !syntax.decimal_comma && !is_group())
            }
            b'[' | b'{' => !before.ends_with(char::is_numeric),
            b']' | b'}' => self.is_open(),
            b':' | b'=' => {
                let is_name = before.ends_with([' ', '"', '\''])
                    || before.trim_start_matches(' ').starts_with(char::is_alphabetic);
                (is_name && !after.starts_with(':') && !before.ends_with(':'))
                    || (byte == b'=' && before.is_empty())
            }
            b'#' => before.is_empty() || before.ends_with(' '),
            b'/' => {
                after.strip_prefix("/ ").is_some_and(|words| !words.starts_with(char::is_numeric))
            }
            b' ' if after.starts_with(['"', '\'']) || before.ends_with(['"', '\'']) => {
                !near(after).trim_start().starts_with([':', '='])
            }
            // Where other marks part the items, spaces stand between groups of digits.
            b' ' => {
                is_gap(before, after)
                    && *self.spaces_part.get_or_insert_with(|| {
                        let ahead = near(after).split([']', '}']).next().unwrap_or_default();
                        match syntax.grouped {
                            true => !ahead.contains(';') && !ahead.contains(", "),
                            false => layout.list || !ahead.contains(','),
                        }
                    })
            }
            _ => true,
        }
    }

    /// The length of a number in threes that `text` starts with, if its commas may not part items: one of its groups
    /// starts with 0, or spaces part it from its neighbour.
    fn doubtful_groups(&self, text: &str) -> Option<usize> {
        let len =
            near(text).find(|letter: char| !letter.is_ascii_digit() && !",.-".contains(letter));
        let run = text[..len.unwrap_or(near(text).len())].trim_end_matches(',');
        let next = text[run.len()..].trim_start_matches([',', ';']).strip_prefix(' ');
        let is_spaced = self.last_end == b' '
            || next.is_some_and(|next| near(next).trim_start().starts_with(char::is_numeric));
        let whole = run.trim_start_matches('-').split('.').next()?;
        (is_in_threes(whole, ',') && whole.contains(',') && (is_spaced || whole.contains(",0")))
            .then_some(run.len())
    }

    /// Reads one item or label and what ends it, and gives their length. `None` if more text could change it.
    fn step(
        &mut self,
        layout: &Layout,
        whole: &str,
        ends_line: bool,
        take: &mut Take,
    ) -> Option<usize> {
        let text = whole.trim_start_matches(' ');
        let spaces = whole.len() - text.len();
        if spaces > 0 {
            self.last_end = if b",;".contains(&self.last_end) { b' ' } else { self.last_end };
            return Some(spaces);
        }
        let Token { text: item, is_quoted, end, .. } =
            token(text, true, |at| self.ends_item(layout, text, at));
        let ending = text.as_bytes().get(end).copied();
        if !ends_line && end + LOOKAHEAD > text.len() {
            return None;
        }
        let may_start_groups = ending == Some(b',')
            && self.last_end != b','
            && self.commas_part.is_none()
            && !is_quoted;
        if may_start_groups && let Some(len) = self.doubtful_groups(text) {
            take(self.line, &self.label, &text[..len], Err(GROUPS));
            return Some(len);
        }
        let is_short = item.len() <= 3 && is_decimal(item) && !is_quoted;
        let is_group =
            is_short && item.len() == 3 && item.starts_with('0') && self.follows_short_number;
        self.follows_short_number = is_short && (is_group || !item.starts_with('0'));
        if matches!(ending, Some(b':' | b'=')) {
            if !item.is_empty() {
                self.label.replace_range(.., item);
            }
            self.skips_line = !self.is_open() && item == "dtype";
        } else if is_group {
            take(self.line, &self.label, item, Err(GROUPS));
        } else if is_quoted || !item.trim_matches([')', '~']).is_empty() {
            let place = if is_quoted { Place::QuotedCell } else { Place::Item };
            match ending {
                None if self.is_open() => self.held = Some((self.line, item.into(), place)),
                _ => take(self.line, &self.label, item, Ok(place)),
            }
        }
        self.last_end = ending.unwrap_or(0);
        match ending {
            Some(b'[' | b'{') => {
                self.spaces_part = self.spaces_part.filter(|_| self.is_open());
                self.open.push((self.label.clone(), self.line));
            }
            Some(b']' | b'}') => self.label = self.open.pop().unwrap_or_default().0,
            Some(b',') if !layout.list && !layout.syntax.grouped => {
                _ = self.spaces_part.get_or_insert(false)
            }
            Some(b'#' | b'/') => self.skips_line = true,
            _ => {}
        }
        self.follows_short_number &= matches!(ending, Some(b',' | b' '));
        Some(text.len().min(end + 1))
    }

    fn read_pending(&mut self, layout: &Layout, ends_line: bool, take: &mut Take) {
        let mut pending = std::mem::take(&mut self.pending);
        let mut start = 0;
        while !self.skips_line
            && start < pending.len()
            && let Some(len) = self.step(layout, &pending[start..], ends_line, take)
        {
            start += len;
        }
        pending.drain(..if self.skips_line { pending.len() } else { start });
        if pending.len() > layout.syntax.max_bytes(pending.as_bytes()) {
            let cause = layout.syntax.too_long() + ". The rest of the line is not read";
            take(self.line, &self.label, "", Err(&cause));
            pending = String::new();
            self.skips_line = true;
        }
        // A long item is tried again when it has doubled, which keeps the time linear.
        self.retry_len = 2 * pending.len();
        self.pending = pending;
    }

    /// Reads a line, or a piece of one.
    pub(super) fn read(
        &mut self,
        layout: &Layout,
        line: u64,
        text: &str,
        ends_line: bool,
        take: &mut Take,
    ) {
        if let Some((line, item, place)) = self.held.take_if(|_| !trim(text).is_empty()) {
            take(line, &self.label, &item, Ok(place));
        }
        self.line = line;
        self.pending += &text.replace('\t', " ").replace('，', ",");
        if ends_line || self.pending.len() >= self.retry_len {
            self.read_pending(layout, ends_line, take);
        }
        if ends_line {
            self.skips_line = false;
            self.last_end = 0;
        }
    }

    pub(super) fn finish(&mut self, take: &mut Take) {
        if let Some(&(_, opened_at)) = self.open.first() {
            let (line, item, _) =
                self.held.take().unwrap_or((opened_at, String::new(), Place::Item));
            let cause = "the list is never closed, so digits or numbers may be missing";
            take(line, &self.label, &item, Err(cause));
        }
    }
}
