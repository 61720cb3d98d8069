//! Comments, on their own line or after a number.

use crate::input::shapes::{is_sheet_error, trim};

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
