//! Moduli without a name: alone on their lines, beside a remark, or in the rows of a table.

use std::ops::Range;

use radicand::Natural;

use super::fields::{has_modulus, has_part_n};
use super::values::{self, Form};
use crate::find::all as keys_in;
use crate::numbers::{
    self, MAX_WRAP_WIDTH, could_be_modulus, is_odd, is_plausible, is_rough, is_weak, named_key,
};
use crate::sighting::{Basis, Key, MIN_BITS, Sighting, Taken};
use crate::text::{count_while, find, from_hex, is_base64, is_text, lines, make_room};

const WRAPPED: &str = "one wrapped modulus, or several? Put each modulus on one line";
const HASH_DIGITS: [usize; 3] = [64, 96, 128];
const MIN_DIGITS: usize = MIN_BITS as usize / 4;

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Alone,
    /// Colon hex, over any number of lines.
    Dump,
    /// At the start of its line, or in a row.
    Remarked,
    /// After a name that is not a modulus's, or in a sentence.
    Named,
}

struct Entry {
    span: Range<usize>,
    setting: Setting,
    /// The header of its column, or the start of its line, names it as a modulus.
    is_headed: bool,
    /// It has no value if it is damaged.
    value: Option<Natural>,
}

/// What the text around an entry says of it.
#[derive(Clone, Copy)]
struct List {
    /// At least two lines in three have an entry, and each long one is odd.
    is_odd_list: bool,
    /// It has nothing but numbers and a title, in a file that was named.
    is_offered: bool,
    has_several: bool,
}

/// The delimiters outside quotes. Where there are none, spaces part the cells.
fn delimiters(row: &[u8]) -> Vec<usize> {
    let mut is_quoted = false;
    let marks = (0..row.len()).filter(|&at| {
        is_quoted ^= row[at] == b'"';
        !is_quoted
            && (b",;\t|".contains(&row[at]) || (at > 0 && row[at] == b' ' && row[at - 1] != b' '))
    });
    let (spaces, others): (Vec<_>, Vec<_>) = marks.take(1 << 12).partition(|&at| row[at] == b' ');
    if others.is_empty() { spaces } else { others }
}

/// For each cell of a line that may be a header, whether it names a modulus. `None` if no cell does.
fn header(line: &[u8]) -> Option<Vec<bool>> {
    let is_text = |byte: &u8| !b"=:(){}<>".contains(byte);
    let line =
        Some(line.trim_ascii_end()).filter(|it| it.len() < 1000 && it.iter().all(is_text))?;
    let mut start = 0;
    let cells = delimiters(line).into_iter().chain([line.len()]).map(|end| {
        let cell = &line[std::mem::replace(&mut start, end + 1)..end];
        let name = &cell[content(cell, &(0..cell.len()))];
        has_modulus(name) || (has_part_n(name) && !name.contains(&b' '))
    });
    Some(cells.collect::<Vec<bool>>()).filter(|cells| cells.contains(&true))
}

/// The place of a line without its comment, and the quotes and marks of a list.
fn content(text: &[u8], line: &Range<usize>) -> Range<usize> {
    let whole = &text[line.clone()];
    // `#2` and `#N/A` are cells if a long number follows them.
    let is_cell = |rest: &[u8]| {
        let tag = count_while(rest, is_base64);
        (1..MIN_DIGITS / 2).contains(&tag) && has_long_number(&rest[tag..])
    };
    let comment = memchr::memchr2(b'#', b'/', whole).filter(|&at| {
        whole[at..].starts_with(b"//") || (whole[at] == b'#' && !is_cell(&whole[at + 1..]))
    });
    let whole = &whole[..comment.unwrap_or(whole.len())];
    let is_mark = |byte: &&u8| !byte.is_ascii_graphic() || b"\"',;[]>".contains(byte);
    let rest = whole.trim_ascii_start().strip_prefix(b"- ").unwrap_or(whole);
    let rest = &rest[rest.iter().take_while(is_mark).count()..];
    let start = line.start + whole.len() - rest.len();
    start..start + rest.len() - rest.iter().rev().take_while(is_mark).count()
}

fn has_long_number(line: &[u8]) -> bool {
    line.as_chunks::<{ MIN_DIGITS / 2 }>().0.iter().any(|block| numbers::is_number(block))
}

fn is_damaged(word: &[u8]) -> bool {
    word.len() > MAX_WRAP_WIDTH
        && word.iter().filter(|byte| !byte.is_ascii_hexdigit()).take(4).count() < 4
        && !word.iter().any(|byte| b" \t,;|:=".contains(byte))
        && find(word, "AAAAAAAA").is_none()
}

/// The length of the start of a line in which all long numbers have a modulus's name, as in `n <- …` and `n = p*q = …`.
fn named_len(row: &[u8]) -> usize {
    let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let start = row.trim_ascii_start();
    let (name, rest) = start.split_at(count_while(start, is_letter));
    let rest = rest.trim_ascii_start();
    if !(has_modulus(name) || has_part_n(name))
        || !matches!(rest, [b'=' | b':', ..] | [b'<', b'-', ..])
    {
        return 0;
    }
    let rest = &rest[..count_while(rest, |byte| is_letter(byte) || b" \t=:<-*,".contains(&byte))];
    let is_part = |word: &&[u8]| {
        let word = &word[..word.len() - usize::from(!is_letter(word[word.len() - 1]))];
        word.is_empty()
            || (numbers::is_number(word) && (word[0].is_ascii_digit() || word.len() >= MIN_DIGITS))
            || (word.len() == 1 && b"pqPQ".contains(&word[0]) && rest.contains(&b'*'))
    };
    let parts = rest.split_inclusive(|&byte| !is_letter(byte)).take_while(is_part);
    rest.as_ptr().addr() - row.as_ptr().addr() + parts.map(<[u8]>::len).sum::<usize>()
}

/// Whether a cell was meant as a long number: it has many digits of any script, or an exponent of three digits.
fn is_meant_long(cell: &[u8]) -> bool {
    let digits = String::from_utf8_lossy(cell).chars().filter(|it| it.is_numeric()).count();
    let is_exponent = |five: &[u8]| matches!(five, [b'E' | b'e', b'+', rest @ ..] if rest.iter().all(u8::is_ascii_digit));
    digits >= MIN_DIGITS || cell.windows(5).any(is_exponent)
}

/// The cells of a row that stand under a modulus's name, if the row has one for each of the `columns`.
fn headed_cells(text: &[u8], line: &Range<usize>, columns: &[bool]) -> Option<Vec<Range<usize>>> {
    // A tab at the end stands before an empty cell, but may also be a stray one.
    let row = &text[line.clone()];
    let mut all = [row.trim_ascii_end(), row].into_iter().map(delimiters);
    let ends = all.find(|ends| ends.len() + 1 == columns.len())?;
    let mut start = line.start;
    let ends = ends.iter().map(|end| line.start + end).chain([line.end]);
    let cells = ends.map(|end| std::mem::replace(&mut start, end + 1)..end).zip(columns);
    Some(cells.filter(|(_, is_headed)| **is_headed).map(|(span, _)| span).collect())
}

/// Whether a cell is empty, or has what a program writes for a missing value.
fn is_missing(cell: &[u8]) -> bool {
    let cell = String::from_utf8_lossy(cell.trim_ascii()).to_lowercase();
    let marks = "- ? n/a na <na> nan null none \\n #n/a #num! #ref! #value!";
    marks.split(' ').chain([""]).any(|mark| mark == cell.trim_matches(['"', '\'']))
}

/// Marks a row's entries that stand under a modulus's name, and adds one without a value for each such cell that was not
/// read.
fn read_headed(text: &[u8], cells: &[Range<usize>], row: &mut Vec<Entry>) {
    for span in cells.iter().cloned() {
        let inside = row.iter_mut().filter(|entry| span.contains(&entry.span.start));
        if inside.map(|entry| entry.is_headed = true).count() == 0
            && is_meant_long(&text[span.clone()])
        {
            row.push(Entry { span, setting: Setting::Remarked, is_headed: true, value: None });
            row.sort_by_key(|entry| entry.span.start);
        }
    }
}

/// Adds the long numbers of a line that has other words too. One that is named by a letter, as `c` and `p` are, is left out.
fn read_cells(text: &[u8], line: &Range<usize>, entries: &mut Vec<Entry>) {
    let row = &text[line.clone()];
    let is_row = row.iter().any(|byte| b",;\t|[".contains(byte))
        || (row.trim_ascii().split(|&byte| byte == b' ').count() == 2 && !row.contains(&b')'));
    let named_end = line.start + named_len(row);
    let mut start = line.start;
    while start < line.end {
        let span =
            start..start + count_while(&text[start..line.end], |byte| byte.is_ascii_alphanumeric());
        start = span.end + 1;
        let word = numbers::without_suffix(&text[span.clone()]);
        if word.len() >= MIN_DIGITS && numbers::is_number(word) {
            let mut before = text[line.start..span.start]
                .iter()
                .rev()
                .take(40)
                .filter(|byte| !b" \"'".contains(byte));
            let is_headed = span.end <= named_end;
            let setting = match before.next() {
                _ if is_headed => Setting::Named,
                Some(b':' | b'=' | b'>')
                    if before.clone().filter(|byte| byte.is_ascii_alphabetic()).count() < 2 =>
                {
                    continue;
                }
                Some(b':' | b'=' | b'>') => Setting::Named,
                Some(_) if !is_row => Setting::Named,
                _ => Setting::Remarked,
            };
            make_room(entries, 1);
            entries.push(Entry { span, setting, is_headed, value: numbers::value(word) });
        }
    }
}

impl Entry {
    fn key(self, text: &[u8], list: List, file_is_named: bool) -> Option<Key> {
        let is_sure_list = list.is_odd_list && list.has_several;
        let Some(n) = self.value else {
            let cause = "the modulus is malformed or cut short";
            let is_error = list.is_offered || is_sure_list || (self.is_headed && file_is_named);
            let verdict = if is_error { Key::Unreadable } else { Key::Skipped };
            return (is_error || self.is_headed).then(|| verdict(cause.into()));
        };
        if self.is_headed && n.bit_len() >= MIN_BITS {
            return named_key(n, file_is_named);
        }
        let is_hash = HASH_DIGITS.contains(&self.span.len());
        let is_long = n.bit_len() >= MIN_BITS && (!is_hash || is_plausible(&n));
        let is_marked = numbers::marked(&text[self.span]).is_some();
        let is_lone = self.setting == Setting::Alone && could_be_modulus(&n);
        let counts = match self.setting {
            _ if n.bit_len() > 1 << 16 && !list.is_offered => false,
            _ if could_be_modulus(&n) && is_sure_list => true,
            Setting::Alone | Setting::Dump if list.is_offered => is_long || is_marked,
            Setting::Dump | Setting::Named => false,
            _ if list.is_odd_list => is_long && (list.has_several || is_lone || is_rough(&n)),
            _ => could_be_modulus(&n) && if is_hash { is_weak(&n) } else { is_rough(&n) },
        };
        counts.then_some(Key::Rsa(n))
    }

    /// Whether the next entry could be the next line of the same wrapped digits.
    fn continues(&self, next: &Self, text: &[u8], width: usize) -> bool {
        let is_plain = |entry: &Self| {
            entry.setting == Setting::Alone && numbers::marked(&text[entry.span.clone()]).is_none()
        };
        let gap = || &text[self.span.end..next.span.start];
        let is_adjacent = || memchr::memchr_iter(b'\n', gap()).count() < 2;
        self.span.len() == width
            && next.span.len() <= width
            && is_plain(self)
            && is_plain(next)
            && is_adjacent()
    }
}

/// What adjacent lines of one width are, if together they look like one modulus. That is a guess, so it is an error
/// in a file that was named, and elsewhere it counts only if it is weak.
fn wrapped(block: &[Entry], text: &[u8], is_named: bool) -> Option<Key> {
    let may_be_wrapped =
        (2..600).contains(&block.len()) && (30..=MAX_WRAP_WIDTH).contains(&block[0].span.len());
    if !may_be_wrapped || block.iter().all(|entry| entry.value.as_ref().is_some_and(is_plausible)) {
        return None;
    }
    let whole: Vec<u8> =
        block.iter().flat_map(|entry| &text[entry.span.clone()]).copied().collect();
    let n = numbers::value(&whole).filter(|n| could_be_modulus(n) && is_plausible(n))?;
    let is_quoted = text[block[0].span.end..].starts_with(b"\"");
    match is_named {
        true => Some(Key::unreadable(WRAPPED)),
        false if !is_quoted && is_weak(&n) => Some(Key::Rsa(n)),
        false => block[0].is_headed.then(|| Key::Skipped(WRAPPED.into())),
    }
}

/// The modulus of a long odd number, unless its digits are a key or text in hexadecimal.
pub(crate) fn listed_modulus(word: &[u8]) -> Option<Key> {
    let digits = numbers::marked(word).unwrap_or(word);
    // Text, DER and SSH start below 0x80, and OpenPGP has a small version in its third or fourth byte.
    let is_usual = digits.len().is_multiple_of(128)
        && digits.len() <= 1024
        && digits[0] > b'7'
        && digits[4] != b'0'
        && digits[6] != b'0';
    let wraps_nothing = is_usual || {
        let bytes = from_hex(digits);
        let is_wide = bytes.iter().take(40).filter(|&&byte| byte == 0).count() > 8;
        // Long lists have numbers that look like private keys of OpenPGP.
        let is_key =
            |it: &Sighting| matches!(it.key, Key::Rsa(_)) || (it.shown == 0 && bytes[0] < 0x80);
        !is_wide && !is_text(&bytes) && !keys_in(&bytes, true).iter().any(is_key)
    };
    numbers::value(word).filter(|n| wraps_nothing && could_be_modulus(n)).map(Key::Rsa)
}

/// The lines of a long list, which need no unwrapping. Of the lines of wrapped digits, only half end in an odd one.
pub(super) fn certain_lines(text: &[u8]) -> Vec<Range<usize>> {
    let long = lines(text, 0)
        .filter(|line| line.len() > MAX_WRAP_WIDTH + 2)
        .map(|line| content(text, &line));
    let mut long: Vec<_> = long
        .filter(|word| word.len() > MAX_WRAP_WIDTH + 2 && numbers::is_number(&text[word.clone()]))
        .collect();
    let count = long.len();
    long.retain(|word| count >= 40 && listed_modulus(&text[word.clone()]).is_some());
    if 20 * long.len() > 19 * count { long } else { Vec::new() }
}

pub(super) fn read(text: &[u8], taken: &Taken, is_named: bool) -> Vec<Sighting> {
    let mut entries = Vec::new();
    let mut missing = Vec::new();
    let mut other_lines = 0;
    let mut read_to = 0;
    let (mut columns, mut is_in_table, mut row) = (None::<Vec<bool>>, false, Vec::new());
    for line in lines(text, 0) {
        let whole = &text[line.clone()];
        let span = content(text, &line);
        let word = numbers::without_suffix(&text[span.clone()]);
        let cells = columns.as_ref().and_then(|columns| headed_cells(text, &line, columns));
        if !whole.trim_ascii().is_empty() {
            make_room(&mut missing, cells.as_ref().map_or(0, Vec::len));
            missing.extend(
                cells.iter().flatten().filter(|&cell| is_missing(&text[cell.clone()])).cloned(),
            );
        }
        if line.start < read_to || word.is_empty() {
            // `#,n` is a header, and no comment.
            if whole.starts_with(b"#") && !whole.contains(&b' ') {
                columns = header(whole).or(columns);
            }
            continue;
        } else if numbers::is_number(word) || is_damaged(word) {
            row.push(Entry {
                span: span.start..span.start + word.len(),
                setting: Setting::Alone,
                is_headed: false,
                value: numbers::value(word),
            });
        } else if let Some(dump) =
            values::dump(text, span.start).filter(|dump| dump.digits.len() >= 30)
        {
            read_to = dump.end;
            let value = numbers::in_radix(&dump.digits, 16).filter(|_| dump.form == Form::Dump);
            let span = span.start..dump.end;
            row.push(Entry { span, setting: Setting::Dump, is_headed: false, value });
        } else if has_long_number(whole) {
            read_cells(text, &line, &mut row);
        }
        let fits = cells.map(|cells| read_headed(text, &cells, &mut row)).is_some();
        // A row with a cell too many or too few is still one, unless it may be prose in a folder.
        if let [only] = &mut row[..] {
            only.is_headed |= is_in_table && !fits;
        }
        is_in_table = (fits || is_in_table) && row.iter().any(|entry| entry.is_headed);
        if row.is_empty() {
            other_lines += 1;
            if let Some(new) = header(whole) {
                is_in_table = is_named && new.len() > 1;
                columns = Some(new);
            }
        }
        make_room(&mut entries, row.len());
        entries.append(&mut row);
    }
    let long = entries.iter().filter(|it| it.span.len() >= MIN_DIGITS && !taken.meets(&it.span));
    let mut long = long.filter_map(|entry| entry.value.as_ref());
    let has = |setting| entries.iter().any(|entry| entry.setting == setting);
    let most_others = if has(Setting::Dump) { 1 } else { 1 + entries.len() / 2 };
    let list = List {
        is_odd_list: other_lines <= most_others && long.clone().all(is_odd),
        is_offered: is_named && other_lines <= 1 && !has(Setting::Named),
        has_several: long.nth(1).is_some(),
    };
    let mut found = Vec::new();
    // A column with no modulus at all may be about something else, or be prose.
    if entries.iter().any(|entry| entry.is_headed && entry.span.len() >= MIN_DIGITS) {
        make_room(&mut found, missing.len());
        found.extend(missing.into_iter().map(|Range { start, end }| {
            let key = Key::Skipped("the cell has no modulus".into());
            Sighting::new(start.min(end - 1)..end, key, Basis::Label)
        }));
    }
    let mut rest = entries.into_iter();
    while let all @ [first, ..] = rest.as_slice() {
        let block = &all[..=all
            .windows(2)
            .take_while(|pair| pair[0].continues(&pair[1], text, first.span.len()))
            .count()];
        let span = first.span.start..block[block.len() - 1].span.end;
        // The lines of a wrapped object are no numbers, though long ones beside it may be.
        let is_object = taken.meets(&span);
        let whole = wrapped(block, text, is_named).filter(|_| !is_object);
        let (len, is_whole) = (block.len(), whole.is_some());
        found.extend(whole.map(|key| Sighting::new(span, key, Basis::Label)));
        for entry in rest.by_ref().take(len).filter(|entry| !is_whole && !taken.meets(&entry.span))
        {
            if !is_object
                || (entry.span.len() > MAX_WRAP_WIDTH
                    && entry.value.as_ref().is_some_and(is_plausible))
            {
                let span = entry.span.clone();
                make_room(&mut found, 1);
                found.extend(
                    entry
                        .key(text, list, is_named)
                        .map(|key| Sighting::new(span, key, Basis::Label)),
                );
            }
        }
    }
    found
}
