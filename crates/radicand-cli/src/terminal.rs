//! What reaches a person's screen: escaping, shortening, colour and messages.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstyle::{AnsiColor, Style};

use crate::progress;

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Control characters, and those that break lines or reorder the text around them.
pub fn is_unprintable(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Whether the text is printable ASCII with no quote or backslash. It has no early exit, so that
/// it runs in vector code.
pub fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| {
        all & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
    })
}

pub fn printable(text: &str) -> Cow<'_, str> {
    if is_plain(text) {
        return text.into();
    }
    let escaped = |letter: char| {
        if is_unprintable(letter) { letter.escape_default().to_string() } else { letter.into() }
    };
    text.chars().map(escaped).collect()
}

/// An input as it is echoed: printable, and cut to its ends if long.
pub fn shortened(text: &str) -> Cow<'_, str> {
    const KEPT: usize = 20;
    if text.len() <= 4 * KEPT || text.chars().nth(4 * KEPT).is_none() {
        return printable(text);
    }
    let head = &text[..text.ceil_char_boundary(KEPT)];
    let tail = &text[text.floor_char_boundary(text.len() - KEPT)..];
    let unit = if text.bytes().all(|byte| byte.is_ascii_digit()) { "digits" } else { "characters" };
    format!("{}...{} ({} {unit})", printable(head), printable(tail), text.chars().count()).into()
}

/// One line on standard error. If that fails there is nowhere left to say so.
pub fn say(message: impl Display) {
    let _ = progress::hidden(|| io::stderr().write_all(format!("{message}\n").as_bytes()));
}

pub fn say_error(message: impl Display) {
    let style = if has_colour(&io::stderr()) { BAD } else { Style::new() };
    say(format_args!("radicand: {style}error:{style:#} {message}"));
}

/// The system's words for an error, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
