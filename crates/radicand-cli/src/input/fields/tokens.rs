//! The tokenizer of tables and lists. It reads each byte once.

use crate::input::shapes::trim;

#[derive(Clone, Copy)]
enum State {
    /// Only spaces have come.
    Start,
    /// Inside so many round brackets.
    Bare(usize),
    Quoted(u8),
    /// The byte after a backslash, or the second of two quotes.
    Escaped(u8),
    /// After the closing quote.
    Closed,
}

/// A cell of a row, or an item or a label of a list.
pub(super) struct Token<'a> {
    /// Without spaces and quotes around it.
    pub(super) text: &'a str,
    pub(super) is_quoted: bool,
    /// The text ended inside quotes.
    pub(super) is_open: bool,
    /// The place of the byte that ended it, or the length of the text.
    pub(super) end: usize,
}

/// Reads up to the first byte outside quotes at which `ends` is true. In `code`, which a table is not, single quotes
/// and backslashes count too, and nothing ends a token inside round brackets.
#[inline(always)]
pub(super) fn token(text: &str, code: bool, mut ends: impl FnMut(usize) -> bool) -> Token<'_> {
    let bytes = text.as_bytes();
    let mut state = State::Start;
    let mut end = 0;
    while let Some(&byte) = bytes.get(end) {
        state = match (state, byte) {
            (State::Bare(_), b'0'..=b'9') => state,
            (State::Escaped(quote), _) => State::Quoted(quote),
            (State::Quoted(quote), b'\\') if code => State::Escaped(quote),
            (State::Quoted(quote), _) if byte != quote => state,
            (State::Quoted(quote), _) if bytes.get(end + 1) == Some(&quote) => {
                State::Escaped(quote)
            }
            (State::Quoted(_), _) => State::Closed,
            (State::Start, b' ') => state,
            (State::Start, b'"') => State::Quoted(byte),
            (State::Start, b'\'') if code => State::Quoted(byte),
            (State::Bare(depth @ 1..), b')') => State::Bare(depth - 1),
            (State::Bare(depth @ 1..), _) => State::Bare(depth + usize::from(byte == b'(')),
            _ if ends(end) => break,
            (State::Closed, b' ') => state,
            _ => State::Bare(usize::from(code && byte == b'(')),
        };
        end += 1;
    }
    let whole = trim(&text[..end]);
    let is_quoted = matches!(state, State::Closed);
    let text = if is_quoted { trim(&whole[1..whole.len() - 1]) } else { whole };
    Token { text, is_quoted, is_open: matches!(state, State::Quoted(_) | State::Escaped(_)), end }
}
