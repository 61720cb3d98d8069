//! Moduli without a name: alone on their lines, or in the rows of a table.
//!
//! In a file that is nothing but a list, every number of 256 bits or more counts. Elsewhere, and at
//! the length of a hash, one counts if it is plausible.

use std::ops::Range;

use super::values::{self, Form};
use crate::keys::find::all as keys_in;
use crate::keys::numbers::{self, MAX_WRAP_WIDTH, is_plausible};
use crate::keys::sighting::{Basis, Key, MIN_BITS, Sighting, Taken};
use crate::keys::text::{count_while, find, from_hex, is_text, lines};

const HASH_DIGITS: [usize; 3] = [64, 96, 128];
/// The digits of a modulus that shares its line.
const MIN_CELL: usize = 250;

struct Entry {
    line: Range<usize>,
    /// With any `0x`. Empty for a number that is damaged.
    word: Vec<u8>,
    is_dump: bool,
}

/// The line without its comment, and the quotes and marks of a list.
fn content(line: &[u8]) -> &[u8] {
    let comment = memchr::memchr2(b'#', b'/', line)
        .filter(|&at| line[at] == b'#' || line[at..].starts_with(b"//"));
    let mut line = &line[..comment.unwrap_or(line.len())];
    let is_mark = |byte: &u8| {
        !byte.is_ascii_alphanumeric() && (!byte.is_ascii_graphic() || b"\"',;[]>".contains(byte))
    };
    line = line.trim_ascii_start().strip_prefix(b"- ").unwrap_or(line);
    line = &line[line.iter().take_while(|byte| is_mark(byte)).count()..];
    &line[..line.len() - line.iter().rev().take_while(|byte| is_mark(byte)).count()]
}

fn is_damaged(word: &[u8]) -> bool {
    word.len() > MAX_WRAP_WIDTH
        && word.iter().filter(|byte| !byte.is_ascii_hexdigit()).take(4).count() < 4
        && !word.iter().any(|byte| b" \t,;|:=".contains(byte))
        && find(word, "AAAAAAAA").is_none()
}

/// The long numbers of a row that has other cells too. One that has a name of its own is no modulus.
fn read_cells(text: &[u8], line: Range<usize>, taken: &Taken, found: &mut Vec<Sighting>) {
    let row = &text[line.clone()];
    let is_row = row.iter().any(|byte| b",;\t|[".contains(byte))
        || row.trim_ascii().split(|&byte| byte == b' ').filter(|word| !word.is_empty()).count()
            == 2;
    let mut start = line.start;
    while is_row && start < line.end {
        let span =
            start..start + count_while(&text[start..line.end], |byte| byte.is_ascii_alphanumeric());
        start = span.end + 1;
        let before = || {
            text[line.start..span.start].iter().rev().take(40).find(|byte| !b" \"'".contains(byte))
        };
        if span.len() >= MIN_CELL
            && before().is_none_or(|byte| !b":=>".contains(byte))
            && !taken.meets(&span)
        {
            let n =
                numbers::value(numbers::without_suffix(&text[span.clone()])).filter(is_plausible);
            found.extend(n.map(|n| Sighting::new(span, Key::Rsa(n), Basis::Label)));
        }
    }
}

impl Entry {
    fn key(&self, is_list: bool) -> Option<Key> {
        let digits = if self.is_dump {
            numbers::in_radix(&self.word, 16)
        } else {
            numbers::value(&self.word)
        };
        let Some(n) = digits else {
            return is_list.then(|| Key::unreadable("the modulus is malformed or cut short"));
        };
        let counts = match self.word.len() {
            _ if self.is_dump && !is_list => false,
            _ if is_list && numbers::marked(&self.word).is_some() => true,
            _ if n.bit_len() < MIN_BITS => false,
            len if len > MAX_WRAP_WIDTH || (is_list && !HASH_DIGITS.contains(&len)) => true,
            _ => is_plausible(&n),
        };
        counts.then_some(Key::Rsa(n))
    }

    fn is_plausible(&self) -> bool {
        numbers::value(&self.word).is_some_and(|n| is_plausible(&n))
    }

    /// Whether the next entry could be the next line of the same wrapped digits.
    fn continues(&self, next: &Self, width: usize) -> bool {
        let is_plain = |entry: &Self| !entry.is_dump && numbers::marked(&entry.word).is_none();
        self.word.len() == width
            && (1..=width).contains(&next.word.len())
            && next.line.start <= self.line.end + 2
            && is_plain(self)
            && is_plain(next)
    }
}

/// Adjacent lines of one width are several numbers, one wrapped number, or a wrapped object.
fn read_block(block: &[Entry], is_list: bool, taken: &Taken, found: &mut Vec<Sighting>) {
    let span = block[0].line.start..block[block.len() - 1].line.end;
    let width = block[0].word.len();
    let is_object = taken.meets(&span);
    if !is_object
        && block.len() > 1
        && (30..=MAX_WRAP_WIDTH).contains(&width)
        && !block.iter().all(Entry::is_plausible)
    {
        let whole: Vec<u8> = block.iter().flat_map(|entry| &entry.word).copied().collect();
        if numbers::value(&whole).is_some_and(|n| is_plausible(&n)) {
            let cause = "one wrapped modulus, or several? Put each modulus on one line";
            return found.push(Sighting::new(span, Key::unreadable(cause), Basis::Label));
        }
    }
    for entry in block.iter().filter(|entry| !taken.meets(&entry.line)) {
        if !is_object || (entry.word.len() > MAX_WRAP_WIDTH && entry.is_plausible()) {
            found.extend(
                entry.key(is_list).map(|key| Sighting::new(entry.line.clone(), key, Basis::Label)),
            );
        }
    }
}

/// Whether a long number is no key, or text, in hexadecimal.
fn wraps_nothing(word: &[u8]) -> bool {
    let digits = numbers::marked(word).unwrap_or(word);
    // Text, DER and SSH start below 0x80, and OpenPGP has a small version in its third or fourth byte.
    let is_usual = digits.len().is_multiple_of(128)
        && digits.len() <= 1024
        && digits[0] > b'7'
        && digits[4] != b'0'
        && digits[6] != b'0';
    is_usual || {
        let bytes = from_hex(digits);
        let is_wide = bytes.iter().take(40).filter(|&&byte| byte == 0).count() > 8;
        !is_wide && !is_text(&bytes) && keys_in(&bytes).is_empty()
    }
}

/// A line with one long number, which means the same in any surroundings.
pub(in crate::keys) fn lone_modulus(line: &[u8]) -> Option<Key> {
    let line = line.trim_ascii_end();
    let word = line.strip_prefix(b"Modulus=").unwrap_or(line);
    let is_lone =
        word.len() > MAX_WRAP_WIDTH + 2 && numbers::is_number(word) && wraps_nothing(word);
    is_lone.then(|| numbers::value(word).map(Key::Rsa))?
}

/// The lines of a long list. Of the lines of wrapped digits, only half end in an odd one.
pub(super) fn certain_lines(text: &[u8]) -> Vec<Range<usize>> {
    let word = |line: &Range<usize>| content(&text[line.clone()]);
    let is_long = |line: &Range<usize>| {
        line.len() > MAX_WRAP_WIDTH + 2 && word(line).len() > MAX_WRAP_WIDTH + 2
    };
    let mut long: Vec<_> =
        lines(text, 0).filter(|line| is_long(line) && numbers::is_number(word(line))).collect();
    let even = long
        .iter()
        .filter(|line| word(line).last().is_some_and(|last| b"02468aceACE".contains(last)))
        .count();
    let is_list = long.len() >= 40 && even * 20 < long.len();
    long.retain(|line| is_list && wraps_nothing(word(line)));
    long
}

pub(super) fn read(text: &[u8], taken: &Taken) -> Vec<Sighting> {
    let mut found = Vec::new();
    let mut entries = Vec::new();
    let mut other_lines = 0;
    let mut read_to = 0;
    for line in lines(text, 0) {
        let whole = &text[line.clone()];
        // Base64 is the commonest line, and shows itself at once.
        let is_base64 = whole.len() < MIN_CELL
            && whole.first_chunk::<8>().is_some_and(|start| {
                start.iter().all(u8::is_ascii_alphanumeric) && !numbers::is_number(start)
            });
        let word = if is_base64 { whole } else { numbers::without_suffix(content(whole)) };
        if line.start < read_to || word.is_empty() {
            continue;
        }
        if !is_base64 && (numbers::is_number(word) || is_damaged(word)) {
            let word = if numbers::is_number(word) { word.into() } else { Vec::new() };
            entries.push(Entry { line, word, is_dump: false });
        } else if let Some(dump) = values::dump(text, line.end - whole.trim_ascii_start().len())
            .filter(|dump| dump.digits.len() >= 30)
        {
            read_to = dump.end;
            let word = if dump.form == Form::Dump { dump.digits } else { Vec::new() };
            entries.push(Entry { line: line.start..dump.end, word, is_dump: true });
        } else {
            other_lines += 1;
            if line.len() >= MIN_CELL
                && whole.as_chunks::<64>().0.iter().any(|block| numbers::is_number(block))
            {
                read_cells(text, line, taken, &mut found);
            }
        }
    }
    let is_list = other_lines <= 1 + entries.len() / 2
        && !entries.iter().any(|entry| entry.is_dump && other_lines > 1);
    let mut rest = &entries[..];
    while let [first, ..] = rest {
        let len = 1 + rest
            .windows(2)
            .take_while(|pair| pair[0].continues(&pair[1], first.word.len()))
            .count();
        read_block(&rest[..len], is_list, taken, &mut found);
        rest = &rest[len..];
    }
    found
}
