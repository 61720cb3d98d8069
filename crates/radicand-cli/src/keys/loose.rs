//! Keys outside blocks: SSH keys, hexadecimal moduli, and base64 that has lost its armour.
//!
//! Whatever looks like key material is either read or reported, so that no key is passed over
//! because another one stood beside it.

use super::{Key, asn1, base64, ssh, text};
use crate::input::number::{is_colon_hex, is_hex, openssl_modulus, trim};
use crate::input::{Syntax, from_digits, is_comment, without_comment};

/// So many letters and digits in a row are no word and no hash.
const MATERIAL: usize = 132;
/// Tools wrap long numbers at widths in this range.
const WRAP_WIDTHS: std::ops::RangeInclusive<usize> = 30..=100;
const UNKNOWN_LINE: &str = "this line is no SSH key and no hexadecimal modulus";

/// The lines of a text, whichever way they end.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = memchr::memchr2(b'\n', b'\r', text.as_bytes());
        rest = end.map(|end| &text[end + if text[end..].starts_with("\r\n") { 2 } else { 1 }..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() | matches!(byte, b'+' | b'/' | b'=' | b'-' | b'_')
}

fn unreadable(cause: &str) -> Vec<Key> {
    vec![Key::Unreadable(cause.into())]
}

/// A modulus, or a whole DER object, in hexadecimal.
fn hexadecimal(digits: &str) -> Vec<Key> {
    let Ok(n) = from_digits(digits, 16, Syntax::plain(u64::MAX)) else {
        return unreadable("the modulus is not hexadecimal");
    };
    if digits.starts_with("30") {
        let bytes: Vec<u8> = n.to_le_bytes().into_iter().rev().collect();
        if asn1::starts_file(&bytes) && asn1::is_one_object(&bytes) {
            return asn1::read_all(&bytes);
        }
    }
    vec![Key::Rsa(n)]
}

/// The digits of a line of a list of moduli, and whether the line says that they are hexadecimal.
fn listed_digits(line: &str) -> Option<(&str, bool)> {
    let line = line.trim_end_matches([',', ';']).trim_matches('"');
    let marked = openssl_modulus(line)
        .or_else(|| line.strip_prefix("0x"))
        .or_else(|| line.strip_prefix("0X"));
    marked.map(|digits| (digits, true)).or_else(|| is_hex(line).then_some((line, false)))
}

fn listed_modulus(line: &str) -> Option<Vec<Key>> {
    Some(match listed_digits(line)? {
        (digits, false)
            if digits.len() >= 40 && digits.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            unreadable(
                "decimal, or hexadecimal? A modulus is read in hexadecimal; write 0x in front to say so",
            )
        }
        (digits, _) => hexadecimal(digits),
    })
}

/// A long line of hexadecimal digits that can be neither decimal nor DER. It means the same in any
/// surroundings.
pub(super) fn plain_modulus(line: &[u8]) -> Option<Key> {
    let digits = std::str::from_utf8(line.trim_ascii_end()).ok()?;
    let is_plain = digits.len() >= MATERIAL
        && !digits.starts_with("30")
        && digits.bytes().take(40).any(|byte| byte.is_ascii_alphabetic());
    is_plain.then(|| from_digits(digits, 16, Syntax::plain(u64::MAX)).ok().map(Key::Rsa))?
}

/// Base64 of DER, of PEM as Kubernetes stores it, or of an SSH key.
fn encoded(digits: &str) -> Option<Vec<Key>> {
    let bytes = base64(digits)?;
    if asn1::starts_file(&bytes) {
        return Some(asn1::read_all(&bytes));
    }
    if bytes.starts_with(b"\0\0\0") {
        return Some(vec![ssh::read_blob(&bytes)]);
    }
    let inner = std::str::from_utf8(&bytes).ok().filter(|inner| inner.contains("-BEGIN "))?;
    Some(text::read(inner).into_iter().map(|(_, key)| key).collect())
}

fn material(digits: &str) -> Vec<Key> {
    encoded(digits)
        .unwrap_or_else(|| unreadable("this looks like a key, in a form that is not read"))
}

/// Short lines of one width of which some could not be moduli: those are odd and have no leading 0.
fn looks_wrapped(run: &[(u64, &str)]) -> bool {
    let width = run[0].1.len();
    let is_piece = |line: &str| {
        listed_digits(line).is_some_and(|(digits, _)| {
            digits.starts_with('0') || digits.ends_with(|last| "02468aceACE".contains(last))
        })
    };
    run.len() > 2
        && WRAP_WIDTHS.contains(&width)
        && run[..run.len() - 1]
            .iter()
            .all(|(_, line)| line.len() == width && listed_digits(line).is_some())
        && (run[run.len() - 1].1.len() + 2 < width || run.iter().any(|(_, line)| is_piece(line)))
}

#[derive(Default)]
pub(super) struct Reader {
    keys: Vec<(u64, Key)>,
    /// The text is prose, or a dump by `openssl -text`, so only unmistakable keys count in it.
    is_prose: bool,
    /// The next run is the body of a block that never ends.
    pub(super) skips_next_run: bool,
    /// The number of keys before the last run, and the run's last line.
    last_run: (usize, u64),
}

impl Reader {
    pub(super) fn new(is_prose: bool) -> Self {
        Self { is_prose, ..Self::default() }
    }

    pub(super) fn read(&mut self, text: &str, first_line: u64) {
        // Adjacent lines of one word each, which may belong together.
        let (mut run, mut is_labelled) = (Vec::new(), false);
        for (number, line) in (first_line..).zip(lines(text).chain([""])) {
            let line = trim(line);
            let is_word = line
                .bytes()
                .fold(true, |all, byte| all & (is_base64(byte) | (byte == b':') | (byte == b'\\')));
            if is_word
                && !line.is_empty()
                && !line.ends_with("odulus:")
                && (!line.contains(':') || is_colon_hex(line, true))
            {
                run.push((number, line));
                continue;
            }
            if let Some(&(last, _)) = run.last() {
                self.last_run = (self.keys.len(), last);
                if !std::mem::take(&mut self.skips_next_run) {
                    self.read_run(&run, is_labelled);
                }
                run.clear();
            }
            is_labelled = line == "Modulus:";
            if !line.is_empty() && !is_labelled && !is_comment(line) {
                self.read_line(number, line);
            }
        }
    }

    /// Takes back the run that ends just above `line`.
    pub(super) fn forget_run_before(&mut self, line: u64) {
        if self.last_run.1 + 1 >= line {
            self.keys.truncate(self.last_run.0);
        }
    }

    fn add(&mut self, line: u64, keys: Vec<Key>) {
        self.keys.extend(keys.into_iter().map(|key| (line, key)));
    }

    fn read_run(&mut self, run: &[(u64, &str)], is_labelled: bool) {
        let (first, start) = run[0];
        let joined = |lines: &[(u64, &str)]| {
            lines.iter().flat_map(|(_, line)| line.split([':', '\\'])).collect::<String>()
        };
        if looks_wrapped(run) && !start.ends_with(['\\', ':']) {
            return self.add(
                first,
                unreadable("one wrapped modulus, or several? Put each modulus on one line"),
            );
        }
        let is_encoded = start.len() >= *WRAP_WIDTHS.start()
            && listed_digits(start).is_none()
            && !start.ends_with(['\\', ':']);
        if is_encoded
            && run.iter().map(|(_, line)| line.len()).sum::<usize>() >= MATERIAL
            && run.iter().all(|(_, line)| line.len() <= start.len().min(MATERIAL))
        {
            return self.add(first, material(&joined(run)));
        }
        for number in run.split_inclusive(|(_, line)| !line.ends_with([':', '\\'])) {
            let ((first, start), (_, end)) = (number[0], number[number.len() - 1]);
            match start.contains(':') {
                // A dump also holds serial numbers, signatures and points on curves.
                true if self.is_prose && !is_labelled => {}
                _ if end.ends_with([':', '\\']) => {
                    self.add(first, unreadable("the modulus is cut short"))
                }
                true => self.add(first, hexadecimal(&joined(number))),
                false if number.len() == 1 => self.read_line(first, start),
                false => self.read_line(first, &joined(number)),
            }
        }
    }

    fn read_line(&mut self, number: u64, line: &str) {
        let bare = if is_hex(line) { line } else { without_comment(line) };
        // Above the first key, a short word such as "face" is a title.
        let is_word =
            bare.len() < 8 && self.keys.is_empty() && bare.chars().all(char::is_alphabetic);
        let is_listed = if self.is_prose { bare.len() >= MATERIAL - 4 } else { !is_word };
        let mut keys =
            listed_modulus(bare).filter(|_| is_listed).unwrap_or_else(|| ssh::read_line(line));
        if keys.is_empty() {
            let words = line.split(|letter: char| !letter.is_ascii() || !is_base64(letter as u8));
            keys.extend(
                words
                    .filter(|word| word.len() >= MATERIAL && !word.starts_with(['-', '=', '_']))
                    .flat_map(material),
            );
        }
        let is_title =
            self.keys.is_empty() && !line.split_whitespace().any(|word| word.len() >= 64);
        self.add(
            number,
            if keys.is_empty() && !self.is_prose && !is_title {
                unreadable(UNKNOWN_LINE)
            } else {
                keys
            },
        );
    }

    /// Stray lines alone do not make a file a list of keys.
    pub(super) fn finish(self) -> Vec<(u64, Key)> {
        let is_stray =
            |(_, key): &(u64, Key)| matches!(key, Key::Unreadable(cause) if cause == UNKNOWN_LINE);
        if self.keys.iter().all(is_stray) { Vec::new() } else { self.keys }
    }
}
