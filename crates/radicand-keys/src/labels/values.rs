//! The value that follows a name, in quotes, in an XML element or bare.

use crate::text::{count_while, is_base64, is_hex, line_at, lines};

use crate::numbers::{self, MAX_WRAP_WIDTH};

pub(super) struct Value {
    /// Without spaces, colons and padding.
    pub(super) digits: Vec<u8>,
    pub(super) end: usize,
    pub(super) form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Bare,
    /// In quotes, or in an element.
    Enclosed,
    /// Bytes in hexadecimal, with colons between them.
    Dump,
    /// It has no end, or holds what is no digit.
    Broken,
}

fn after_spaces(text: &[u8], at: usize) -> usize {
    at + count_while(&text[at..], |byte| byte.is_ascii_whitespace())
}

/// The place after any spaces, and any comments that run to the end of their lines.
pub(super) fn after_comments(text: &[u8], mut at: usize) -> usize {
    loop {
        at = after_spaces(text, at);
        if !matches!(text[at..], [b'#', ..] | [b'/', b'/', ..]) {
            return at;
        }
        at += count_while(&text[at..], |byte| !b"\r\n".contains(&byte));
    }
}

fn is_quote(byte: u8) -> bool {
    b"\"'`".contains(&byte)
}

/// Bytes with colons, over any number of lines. It is broken if it ends with a colon.
pub(super) fn dump(text: &[u8], mut at: usize) -> Option<Value> {
    let pair = |at: usize| {
        text.get(at..at + 2)
            .filter(|pair| is_hex(pair) && !text.get(at + 2).is_some_and(u8::is_ascii_alphanumeric))
    };
    let mut digits = Vec::new();
    while let Some(byte) = pair(at) {
        digits.extend_from_slice(byte);
        if text.get(at + 2) != Some(&b':') {
            return (digits.len() > 2).then_some(Value { digits, end: at + 2, form: Form::Dump });
        }
        at += 3;
        // A mail or a comment may have put its mark before each line.
        let next = at
            + count_while(&text[at..], |byte| byte.is_ascii_whitespace() || b">#*".contains(&byte));
        at = if pair(next).is_some() { next } else { at };
    }
    (digits.len() > 2).then_some(Value { digits, end: at, form: Form::Broken })
}

/// A dump under a name. GnuTLS writes 16 bytes to each line, and no colon at its end.
fn named_dump(text: &[u8], at: usize) -> Option<Value> {
    let mut whole = dump(text, at)?;
    let mut last_len = whole.digits.len();
    while last_len == 32 && whole.form == Form::Dump {
        // A mail or a comment may have put its mark before each line.
        let is_gap = |byte: u8| byte.is_ascii_whitespace() || b">#*".contains(&byte);
        let next = whole.end + count_while(&text[whole.end..], is_gap);
        let is_below = text[whole.end..next].iter().any(|byte| b"\r\n".contains(byte));
        let last_byte = || {
            let rest = &text[next..];
            let is_alone =
                count_while(rest, |byte| byte.is_ascii_graphic()) == 2 && is_hex(&rest[..2]);
            is_alone.then(|| Value { digits: rest[..2].to_vec(), end: next + 2, form: Form::Dump })
        };
        let Some(line) = dump(text, next).or_else(last_byte).filter(|_| is_below) else { break };
        last_len = line.digits.len();
        whole.digits.extend(line.digits);
        (whole.end, whole.form) = (line.end, line.form);
    }
    Some(whole)
}

/// Up to a closing quote or tag. Strings that follow each other are one.
fn enclosed(text: &[u8], mut at: usize, close: u8) -> Value {
    let mut digits = Vec::new();
    loop {
        let mut end = at;
        loop {
            let len = count_while(&text[end..], is_base64);
            digits.extend_from_slice(&text[end..end + len]);
            let gap = count_while(&text[end + len..], |byte| {
                byte.is_ascii_whitespace() || b"=>#".contains(&byte)
            });
            end += len + gap;
            // No digit follows padding, so that `=` is an escape that was not undone. A line end may split it.
            let is_escape =
                || text[end - gap..end].contains(&b'=') && text[end..].starts_with(b"3D");
            if gap == 0 || text[end - 1] == b'=' || is_escape() {
                break;
            }
        }
        if text.get(end) != Some(&close) {
            return Value { digits, end, form: Form::Broken };
        }
        let next = end
            + 1
            + count_while(&text[end + 1..], |byte| byte.is_ascii_whitespace() || byte == b'+');
        let more = count_while(text.get(next + 1..).unwrap_or_default(), is_base64);
        let is_name = text.get(next + more + 2) == Some(&b':');
        if !is_quote(close) || text.get(next) != Some(&close) || more == 0 || is_name {
            return Value { digits, end: end + 1, form: Form::Enclosed };
        }
        at = next + 1;
    }
}

/// The first group of digits must not pass for the value, nor the start of a product, a power or a sum of numbers.
fn goes_on(text: &[u8], first: &Value) -> Option<Value> {
    let marks: &[u8] = if first.digits.len() <= 8 { b"*^+-<," } else { b"*^+-<" };
    let rest = &text[first.end..];
    let gap = count_while(rest, |byte| byte == b' ' || marks.contains(&byte));
    let is_group = first.digits.len() <= 8 && gap == 1;
    let operand = count_while(&rest[gap..], |byte| byte.is_ascii_alphanumeric() || byte == b'(');
    // In `- 2048 bits`, the dash starts a remark.
    let is_number = count_while(&rest[gap..], |byte| byte.is_ascii_digit()) > 0
        && !rest[gap + operand..].get(1..).is_some_and(|it| it.starts_with(b"bit"));
    let is_operand = match rest[..gap].trim_ascii() {
        b"*" | b"**" | b"^" => operand > 0,
        b"+" | b"-" | b"<<" => is_number,
        _ => false,
    };
    if !(is_group || is_operand) {
        return None;
    }
    let len = count_while(rest, |it| it.is_ascii_hexdigit() || it == b' ' || marks.contains(&it));
    let mut digits = [&first.digits, &rest[..len]].concat();
    digits.retain(u8::is_ascii_hexdigit);
    (digits.len() >= 64).then_some(Value { digits, end: first.end + len, form: Form::Broken })
}

/// One word, or the lines that it was wrapped into if together they look like a modulus.
fn bare(text: &[u8], at: usize) -> Value {
    let end = at + count_while(&text[at..], is_base64);
    let mut digits = numbers::without_suffix(&text[at..end]).to_vec();
    digits.retain(|&byte| byte != b'_');
    if !numbers::is_number(&digits) {
        return Value { digits: text[at..end].into(), end, form: Form::Bare };
    }
    let first = Value { digits, end, form: Form::Bare };
    if let Some(whole) = goes_on(text, &first) {
        return whole;
    }
    if !(16..=MAX_WRAP_WIDTH).contains(&(end - at)) || !matches!(text.get(end), Some(b'\r' | b'\n'))
    {
        return first;
    }
    let mut whole = Value { digits: first.digits.clone(), ..first };
    for line in lines(text, line_at(text, end).start).skip(1).take(256) {
        let piece = text[line.clone()].trim_ascii();
        if !is_hex(piece) || piece.len() > MAX_WRAP_WIDTH {
            break;
        }
        whole.digits.extend_from_slice(piece);
        whole.end = line.end;
    }
    let is_plausible =
        |value: &Value| numbers::value(&value.digits).is_some_and(|n| numbers::is_plausible(&n));
    if whole.end > end && (is_plausible(&whole) || !is_plausible(&first)) { whole } else { first }
}

/// The value after the sign at `sign`, which is `:`, `=`, or the end of a tag.
pub(super) fn after(text: &[u8], sign: usize) -> Value {
    let mut at = sign + 1;
    if text[sign] == b'>' {
        let data = text[at..].starts_with(b"<![CDATA[");
        return if data { enclosed(text, at + 9, b']') } else { enclosed(text, at, b'<') };
    }
    // `:=`, `=>`, a block of YAML, a bracket, or the mark of a quoted line.
    at += count_while(&text[at..], |byte| byte.is_ascii_whitespace() || b"=>|(#".contains(&byte));
    // A type, as in `n: int = …`.
    let kind = count_while(&text[at..text.len().min(at + 24)], |byte| {
        byte.is_ascii_alphanumeric() || b"._&' ".contains(&byte)
    });
    let is_on_line =
        text[sign] == b':' && !text[sign..at].iter().any(|byte| b"\r\n".contains(byte));
    if is_on_line && kind > 1 && text[at + kind - 1..].starts_with(b" = ") {
        at += kind + 2;
    }
    // A constructor, such as `new BigInteger(`.
    let call = count_while(&text[at..text.len().min(at + 24)], |byte| {
        byte.is_ascii_alphanumeric() || b"._ ".contains(&byte)
    });
    if text.get(at + call) == Some(&b'(') && text[at].is_ascii_alphabetic() {
        at = after_spaces(text, at + call + 1);
    }
    match text.get(at) {
        Some(&quote) if is_quote(quote) => {
            dump(text, at + 1).unwrap_or_else(|| enclosed(text, at + 1, quote))
        }
        _ => named_dump(text, at).unwrap_or_else(|| bare(text, at)),
    }
}
