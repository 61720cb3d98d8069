//! Keys in text: PEM blocks, and between them SSH keys and hexadecimal moduli, line by line.

use super::{Key, pem, ssh};
use crate::input::number::{is_colon_hex, is_hex, openssl_modulus, trim};
use crate::input::{Syntax, from_digits, without_comment};

/// A word of this length is no prose, and a hexadecimal one no accident.
const LONG_WORD: usize = 64;

/// The lines of a text, whichever way they end.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

fn line_ends(text: &str) -> u64 {
    lines(text).count() as u64 - 1
}

fn hexadecimal(digits: &str) -> Key {
    from_digits(digits, 16, Syntax::plain(u64::MAX))
        .map_or_else(|_| Key::Unreadable("the modulus is not hexadecimal".into()), Key::Rsa)
}

/// A line of a list of moduli.
fn listed_modulus(line: &str) -> Option<Key> {
    let line = line.trim_end_matches([',', ';']).trim_matches('"');
    let marked = openssl_modulus(line)
        .or_else(|| line.strip_prefix("0x"))
        .or_else(|| line.strip_prefix("0X"));
    match marked {
        Some(digits) => Some(hexadecimal(digits)),
        None if line.len() >= 40 && line.bytes().all(|byte| byte.is_ascii_digit()) => {
            Some(Key::Unreadable("decimal, or hexadecimal? A modulus is read in hexadecimal; write 0x in front to say so".into()))
        }
        None if is_hex(line) => Some(hexadecimal(line)),
        None => (is_colon_hex(line, false) && !line.ends_with(':')).then(|| hexadecimal(&line.replace(':', ""))),
    }
}

/// The reader of the lines outside blocks.
#[derive(Default)]
struct Loose {
    keys: Vec<(u64, Key)>,
    /// The text is prose, or a dump by `openssl -text`, so only unmistakable keys count in it.
    is_prose: bool,
    /// A dump that comes with its PEM block repeats the key.
    has_blocks: bool,
    /// The first line and the digits so far of a modulus in a dump.
    dumped: Option<(u64, String)>,
}

impl Loose {
    fn read(&mut self, text: &str, first_line: u64) {
        for (number, line) in (first_line..).zip(lines(text).chain([""])) {
            let line = trim(line);
            if let Some((first, mut digits)) = self.dumped.take() {
                if is_colon_hex(line, true) {
                    digits.push_str(line);
                    self.dumped = Some((first, digits));
                    continue;
                }
                let cut_short = || Key::Unreadable("the modulus is cut short".into());
                self.keys.push((
                    first,
                    if digits.ends_with(':') {
                        cut_short()
                    } else {
                        hexadecimal(&digits.replace(':', ""))
                    },
                ));
            }
            if line.eq_ignore_ascii_case("Modulus:") && self.is_prose && !self.has_blocks {
                self.dumped = Some((number, String::new()));
            } else if !line.is_empty() && !line.starts_with('#') && !line.starts_with("//") {
                let key = self.read_line(line);
                self.keys.extend(key.map(|key| (number, key)));
            }
        }
    }

    fn read_line(&self, line: &str) -> Option<Key> {
        let bare = if is_hex(line) { line } else { without_comment(line) };
        let is_long = || line.split_whitespace().any(|word| word.len() >= LONG_WORD);
        if self.is_prose {
            return ssh::read_line(line).or_else(|| {
                listed_modulus(bare).filter(|_| bare.len() >= 2 * LONG_WORD && !bare.contains(':'))
            });
        }
        // Above the first key, short words are a title.
        let is_title = self.keys.is_empty() && !is_long();
        let unknown = || {
            (!is_title).then(|| {
                Key::Unreadable("this line is no SSH key and no hexadecimal modulus".into())
            })
        };
        let is_word = is_title && bare.len() < 8 && bare.chars().all(char::is_alphabetic);
        listed_modulus(bare).filter(|_| !is_word).or_else(|| ssh::read_line(line)).or_else(unknown)
    }
}

/// Each key with its line.
pub(super) fn read(text: &str) -> Vec<(u64, Key)> {
    let mut markers = pem::markers(text).peekable();
    let has_blocks = markers.peek().is_some();
    if !has_blocks && (text.starts_with("PuTTY-User-Key-File") || text.contains("privateExponent:"))
    {
        return vec![(1, Key::private())];
    }
    let is_dump = text.contains("odulus:") && text.contains("xponent:");
    let mut loose = Loose { is_prose: has_blocks || is_dump, has_blocks, ..Loose::default() };
    let (mut read_to, mut line) = (0, 1);
    while let Some(marker) = markers.next() {
        loose.read(&text[read_to..marker.start], line);
        line += line_ends(&text[read_to..marker.start]);
        let end = markers.next_if(|next| marker.begins && !next.begins);
        let keys = match marker.begins {
            true => {
                pem::read_block(marker.label, end.as_ref().map(|end| &text[marker.end..end.start]))
            }
            false => vec![Key::Unreadable(format!("the {} block has no BEGIN line", marker.label))],
        };
        loose.keys.extend(keys.into_iter().map(|key| (line, key)));
        read_to = end.unwrap_or(marker).end;
        line += line_ends(&text[marker.start..read_to]);
    }
    loose.read(&text[read_to..], line);
    // Stray long words alone do not make a file a list of keys.
    let has_no_key = loose
        .keys
        .iter()
        .all(|(_, key)| matches!(key, Key::Unreadable(cause) if cause.starts_with("this line")));
    if has_no_key { Vec::new() } else { loose.keys }
}
