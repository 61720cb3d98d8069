//! Text that is nothing but PEM blocks and SSH lines. It has no name, brace or header that could change
//! the meaning of later text, so it can be searched apart from that.

use super::text::{all, is_base64};

fn is_marker(line: &[u8], start: &[u8]) -> bool {
    let label = line.strip_prefix(start).and_then(|rest| rest.strip_suffix(b"-----"));
    label.is_some_and(|label| all(label, |byte| byte.is_ascii_alphanumeric() | (byte == b' ')))
}

fn is_digits(word: &[u8]) -> bool {
    let word = word.strip_suffix(b"=").unwrap_or(word);
    all(word.strip_suffix(b"=").unwrap_or(word), is_base64)
}

fn is_ssh_line(line: &[u8]) -> bool {
    let Some(start) = memchr::memchr(b' ', line).filter(|_| line.starts_with(b"ssh-")) else {
        return false;
    };
    let kind = &line[..start];
    let rest = &line[start + 1..];
    let (key, comment) = rest.split_at(memchr::memchr(b' ', rest).unwrap_or(rest.len()));
    let is_plain =
        |words: &[u8]| words.iter().all(|&byte| is_base64(byte) || b" @.".contains(&byte));
    key.starts_with(b"AAAA") && is_digits(key) && is_plain(kind) && is_plain(comment)
}

/// The length of the whole blocks and lines that `text` starts with, or `None` if it has any other line.
pub(super) fn whole_len(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    let mut len = 0;
    let mut is_in_block = false;
    for end in memchr::memchr_iter(b'\n', text) {
        let line = text[start..end].trim_ascii_end();
        if is_marker(line, if is_in_block { b"-----END " } else { b"-----BEGIN " }) {
            is_in_block = !is_in_block;
        } else if !(line.is_empty()
            || if is_in_block { is_digits(line) } else { is_ssh_line(line) })
        {
            return None;
        }
        start = end + 1;
        len = if is_in_block { len } else { start };
    }
    Some(len)
}
