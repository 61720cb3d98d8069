//! Many numbers to a line: between square or curly brackets, or anywhere with `--list`.
//!
//! Only the item in hand is kept, so a line may come in pieces and have any length.

use super::labels;
use crate::input::shapes::{is_decimal, trim};
use crate::input::syntax::{Place, Syntax};

/// So much text with spaces and no comma is many numbers, and not one in groups.
const MAX_SPACED: usize = 4096;

pub(super) enum Entry<'a> {
    Number { label: &'a str, text: &'a str, place: Place },
    Error { text: &'a str, cause: &'a str },
}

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

#[derive(Default)]
pub(super) struct List {
    depth: usize,
    item: String,
    item_line: u64,
    /// It holds for the items that follow, in a list of their own too.
    label: String,
    round_brackets: usize,
    quote: Option<char>,
    was_quoted: bool,
    /// The rest of the line is a comment, or belongs to a constructor.
    skips_line: bool,
    /// The item was refused for its length.
    is_dropping: bool,
    has_commas: bool,
    has_spaces: bool,
    /// The last item could be the first group of a number.
    follows_group: bool,
    opened_at: u64,
    has_ended_line: bool,
    has_had_text: bool,
}

/// Where a space parts two numbers, and not a number from an operator.
fn first_gap(item: &str) -> Option<usize> {
    item.match_indices(' ').map(|(at, _)| at).find(|&at| {
        let before = &item[..at];
        let after = &item[at + 1..];
        let is_signed = after.starts_with(['-', '+', '−'])
            && after.chars().nth(1).is_some_and(char::is_numeric);
        before.ends_with(|last: char| last.is_alphanumeric() || ")!.".contains(last))
            && !before.ends_with("new")
            && (after.starts_with(|first: char| first.is_alphanumeric() || "(.…".contains(first))
                || is_signed)
    })
}

impl List {
    pub(super) fn is_open(&self) -> bool {
        self.depth > 0 || !self.item.is_empty()
    }

    pub(super) fn has_been_opened(&self) -> bool {
        self.has_had_text
    }

    pub(super) fn set_label(&mut self, label: &str) {
        self.label.replace_range(.., label);
    }

    fn give(&mut self, end: usize, take: &mut impl FnMut(u64, Entry)) {
        let text = trim(&self.item[..end]);
        let is_group = text.len() == 3 && text.starts_with('0') && is_decimal(text);
        if is_group && self.follows_group && !self.was_quoted {
            take(
                self.item_line,
                Entry::Error {
                    text,
                    cause: "a number, or a group of the one before it? Put a number with separators in quotes",
                },
            );
        } else if !text.is_empty() || self.was_quoted {
            let place = if self.was_quoted { Place::QuotedCell } else { Place::Argument };
            take(self.item_line, Entry::Number { label: &self.label, text, place });
        }
        self.follows_group = text.len() <= 3
            && is_decimal(text)
            && (!text.starts_with('0') || is_group && self.follows_group);
    }

    /// Gives the numbers that spaces part in the item, but for the last.
    fn split_at_spaces(&mut self, take: &mut impl FnMut(u64, Entry)) {
        while let Some(gap) = first_gap(&self.item).filter(|_| !self.was_quoted) {
            self.has_spaces = true;
            self.give(gap, take);
            self.item.drain(..=gap);
        }
    }

    fn end_item(&mut self, is_loose: bool, take: &mut impl FnMut(u64, Entry)) {
        if !std::mem::take(&mut self.is_dropping) {
            if is_loose || !self.has_commas {
                self.split_at_spaces(take);
            }
            if !self.item.is_empty() || self.was_quoted {
                self.give(self.item.len(), take);
            }
        }
        self.item.clear();
        self.was_quoted = false;
        self.round_brackets = 0;
        self.quote = None;
    }

    /// Reads a line or a piece of one. With `is_loose`, numbers need no brackets, and spaces always part them.
    pub(super) fn read(
        &mut self,
        line: u64,
        mut text: &str,
        is_loose: bool,
        syntax: Syntax,
        take: &mut impl FnMut(u64, Entry),
    ) {
        self.has_had_text = true;
        if !text.is_empty() && std::mem::take(&mut self.has_ended_line) {
            self.end_item(is_loose, take);
        }
        while let Some(letter) = text.chars().next().filter(|_| !self.skips_line) {
            let digits = text.bytes().take_while(u8::is_ascii_digit).count();
            let (piece, rest) = text.split_at(digits.max(letter.len_utf8()));
            let is_plain = self.quote.is_none() && self.round_brackets == 0;
            match letter {
                _ if self.quote == Some(letter) => self.quote = None,
                '"' | '\'' if is_plain && (self.item.is_empty() || self.item.ends_with(' ')) => {
                    self.end_item(is_loose, take);
                    self.quote = Some(letter);
                    self.was_quoted = true;
                    self.item_line = line;
                }
                '[' | '{' if is_plain && !self.item.ends_with(char::is_numeric) => {
                    self.end_item(is_loose, take);
                    if self.depth == 0 {
                        self.opened_at = line;
                        self.has_commas = false;
                        self.has_spaces = false;
                    }
                    self.depth += 1;
                }
                ']' | '}' if is_plain && self.depth > 0 && !self.item.contains('[') => {
                    self.end_item(is_loose, take);
                    self.depth = self.depth - 1;
                    self.follows_group = false;
                }
                ',' | ';' | '，' if is_plain => {
                    self.has_commas |= letter != ';' && self.depth > 0;
                    self.end_item(is_loose, take);
                }
                ':' | '='
                    if is_plain
                        && (self.was_quoted
                            || self
                                .item
                                .ends_with(|last: char| last.is_alphabetic() || last == ' ')
                            || self.item.starts_with(char::is_alphabetic))
                        && !rest.starts_with(':')
                        && !self.item.ends_with(':') =>
                {
                    self.split_at_spaces(take);
                    let label = std::mem::take(&mut self.item);
                    self.set_label(trim(&label));
                    self.was_quoted = false;
                    self.skips_line = self.depth == 0 && self.label == "dtype";
                }
                '=' if is_plain && self.item.is_empty() => {}
                '#' if is_plain && (self.item.is_empty() || self.item.ends_with(' ')) => {
                    self.skips_line = true
                }
                '/' if is_plain
                    && rest.starts_with("/ ")
                    && !rest[2..].starts_with(char::is_numeric) =>
                {
                    self.skips_line = true
                }
                ')' | '~' if is_plain && self.item.is_empty() && self.depth == 0 => {}
                _ if letter.is_whitespace() && (letter.is_ascii() || self.item.is_empty()) => {
                    if !self.item.is_empty() && !self.item.ends_with(' ') {
                        self.item.push(' ');
                    }
                }
                _ => {
                    // With the next digit in hand, what stands before a space is known to be whole.
                    let parts = is_plain && digits > 0 && self.item.ends_with([' ', '-']);
                    if self.item.is_empty() {
                        self.item_line = line;
                    }
                    self.round_brackets = (self.round_brackets + usize::from(letter == '('))
                        .saturating_sub(usize::from(letter == ')'));
                    self.item.push_str(piece);
                    if parts
                        && (is_loose
                            || (!self.has_commas
                                && (self.has_spaces || self.item.len() > MAX_SPACED)))
                    {
                        self.split_at_spaces(take);
                    }
                    if self.item.len() > 1 << 20
                        && self.item.len() > syntax.max_bytes(self.item.as_bytes())
                    {
                        if !std::mem::replace(&mut self.is_dropping, true) {
                            take(
                                self.item_line,
                                Entry::Error { text: "", cause: &syntax.too_long() },
                            );
                        }
                        self.item.truncate(self.item.ceil_char_boundary(1));
                    }
                }
            }
            text = rest;
        }
    }

    /// A backslash at the end of a line continues its last number. Any other last number of an open
    /// list waits for more text, since the file may have been cut inside it.
    pub(super) fn end_line(&mut self, is_loose: bool, take: &mut impl FnMut(u64, Entry)) {
        self.skips_line = false;
        match self.item.trim_end().strip_suffix('\\').map(str::len) {
            Some(len) => self.item.truncate(len),
            None if self.depth > 0 => self.has_ended_line = true,
            None => self.end_item(is_loose, take),
        }
    }

    pub(super) fn finish(&mut self, take: &mut impl FnMut(u64, Entry)) {
        if self.is_open() {
            if !self.has_commas {
                self.split_at_spaces(take);
            }
            let line = if self.item.is_empty() { self.opened_at } else { self.item_line };
            take(
                line,
                Entry::Error {
                    text: &self.item,
                    cause: "the list is never closed, so digits or numbers may be missing",
                },
            );
        }
    }
}
