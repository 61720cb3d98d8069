//! Moduli that have a name: a JWK's `n`, XML's `Modulus`, OpenSSL's dumps and `n = …`.
//!
//! Braces and XML's key elements say which fields belong together. Nothing else of JSON or XML is
//! parsed, so a repeated name or a fault elsewhere hides no key.

use super::values::{self, Form, Value};
use crate::numbers::{self, is_plausible, named_key};
use crate::sighting::{Basis, Key, Sighting, from_be_bytes};
use crate::text::{from_base64, is_hex, make_room};

/// A value in base64 of this many digits is no word, name or hash.
const UNMISTAKABLE: usize = 160;

struct Modulus {
    start: usize,
    value: Value,
    /// It is called `modulus`, and not only `n`.
    is_named: bool,
    /// It is written as XML's keys or OpenSSL write it.
    is_standard: bool,
}

/// The fields between two braces or in a key's element, or those outside all.
#[derive(Default)]
struct Object {
    start: usize,
    /// The place of `kty` or of the element, and whether it says RSA.
    kind: Option<(usize, bool)>,
    moduli: Vec<Modulus>,
    has_exponent: bool,
    has_secret: bool,
    /// The header of a private key's dump has come, and its private exponent has not.
    is_in_private_dump: bool,
}

impl Modulus {
    fn key(&self, is_rsa: bool, has_exponent: bool, file_is_named: bool) -> Option<Key> {
        let Value { digits, form, .. } = &self.value;
        let is_standard = is_rsa || (self.is_standard && !digits.is_empty());
        let may_be_base64 =
            is_standard || self.is_named || has_exponent || digits.len() >= UNMISTAKABLE;
        let strays = digits.iter().filter(|byte| !byte.is_ascii_hexdigit()).count();
        let n = match form {
            Form::Broken => None,
            Form::Dump => numbers::in_radix(digits, 16),
            Form::Enclosed if is_rsa && !self.is_named && digits.len() >= 32 && is_hex(digits) => {
                return Some(Key::unreadable("the JWK's \"n\" is in digits, not base64url"));
            }
            Form::Bare if self.is_standard && digits.len() < 64 => {
                Some(numbers::in_radix(digits, 16)?)
            }
            _ if numbers::is_number(digits) && (digits.len() >= 32 || !is_standard) => {
                numbers::value(digits)
            }
            // Mostly digits: a damaged number, which would pass for base64.
            _ if digits.len() >= 64
                && 8 * strays < digits.len()
                && !digits.windows(8).any(|eight| eight == b"AAAAAAAA") =>
            {
                None
            }
            _ if !may_be_base64 || (*form == Form::Bare && digits.len() < 43) => return None,
            _ => from_base64(digits)
                .filter(|bytes| !bytes.is_empty() && digits.len() % 4 != 1)
                .as_deref()
                .map(from_be_bytes),
        };
        let Some(n) = n else {
            let is_announced = is_standard
                || (may_be_base64 && digits.len() >= 86 && (file_is_named || self.is_named));
            let cause = "the modulus is malformed or cut short";
            let is_digits = digits.len() >= 64 && 8 * strays < digits.len();
            let verdict = if is_announced { Key::Unreadable } else { Key::Skipped };
            return (is_announced || is_digits).then(|| verdict(cause.into()));
        };
        // In a folder, a short value that has a small factor is a placeholder.
        let is_real =
            || file_is_named || n.bit_len() >= 512 || (n.bit_len() >= 64 && is_plausible(&n));
        if is_standard && is_real() {
            return Some(Key::Rsa(n));
        }
        // A long word may pass for base64, so that is never an error.
        named_key(n, file_is_named && numbers::is_number(digits))
    }
}

impl Object {
    fn finish(self, end: usize, is_named: bool, found: &mut Vec<Sighting>) {
        let label = |span, key| Sighting::new(span, key, Basis::Label);
        let is_rsa = matches!(self.kind, Some((_, true)));
        let keys = self.moduli.iter().filter_map(|modulus| {
            Some(label(
                modulus.start..modulus.value.end,
                modulus.key(is_rsa, self.has_exponent, is_named)?,
            ))
        });
        let mut keys: Vec<Sighting> = keys.collect();
        match (self.kind, &mut keys[..]) {
            (Some((_, true)), [only]) if self.has_secret => only.key = Key::private(),
            (Some((at, _)), []) if self.has_secret => keys.push(label(at..at + 1, Key::private())),
            (Some((at, false)), []) => keys.push(label(at..at + 1, Key::not_rsa())),
            // It gives way to a certificate that is found among its fields.
            (Some((_, true)), []) if is_named => {
                keys.push(label(self.start..end, Key::unreadable("the RSA key has no modulus")))
            }
            _ => {}
        }
        make_room(found, keys.len());
        found.append(&mut keys);
    }

    /// Notes a field. Gives the end of a modulus.
    fn take_field(
        &mut self,
        text: &[u8],
        start: usize,
        name: &[u8],
        sign: usize,
        found: &mut Vec<Sighting>,
    ) -> Option<usize> {
        let is = |other: &str| name.eq_ignore_ascii_case(other.as_bytes());
        let is_named = has_modulus(name);
        if is_named || has_part_n(name) {
            let value = values::after(text, sign);
            let mut end = value.end;
            let is_list = value.digits.is_empty() && text.get(end) == Some(&b'[');
            let is_openssl = name == b"Modulus" && text[start + name.len()] == b'=';
            let is_standard = is_openssl
                || (is("modulus") && value.form == Form::Dump)
                || (text[sign] == b'>' && name == b"Modulus" && value.digits.len() >= 16);
            make_room(&mut self.moduli, 1);
            self.moduli.push(Modulus { start: sign, value, is_named, is_standard });
            // Each long number of a list has the list's name.
            while is_list && matches!(text.get(end), Some(b'[' | b',')) {
                let start = values::after_comments(text, end + 1) - 1;
                let value = values::after(text, start);
                end = values::after_comments(text, value.end);
                if value.digits.len() >= 64 && numbers::is_number(&value.digits) {
                    make_room(&mut self.moduli, 1);
                    self.moduli.push(Modulus { start, value, is_named, is_standard: false });
                }
            }
            return Some(end);
        }
        if name == b"Private-Key"
            || name == b"Private-key-format"
            || name.starts_with(b"PuTTY-User-Key-File-")
        {
            let is_encrypted = text[sign..text.len().min(sign + 60)]
                .windows(15)
                .any(|part| part == b"Encryption: aes");
            let key = if is_encrypted { Key::ENCRYPTED_PRIVATE } else { Key::private() };
            found.push(Sighting::new(start..sign, key, Basis::Label));
            self.is_in_private_dump = true;
        } else if is("privateExponent") && std::mem::take(&mut self.is_in_private_dump) {
            self.moduli.pop_if(|last| sign < last.value.end + 100);
        } else if is("e") || is("exponent") {
            self.has_exponent = true;
        } else if is("d") || name == b"k" {
            let Value { digits, form, .. } = values::after(text, sign);
            let is_rsa = matches!(self.kind, Some((_, true)));
            self.has_secret |= !digits.is_empty()
                && (form == Form::Enclosed || digits.len() >= 64)
                && !(is_rsa && name == b"k");
        } else if name == b"kty" {
            let Value { digits, form, .. } = values::after(text, sign);
            let is_rsa = digits.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"RSA"));
            if form == Form::Enclosed || (is_rsa && self.kind.is_none()) {
                self.kind = Some((start, is_rsa || self.kind.is_some_and(|(_, was_rsa)| was_rsa)));
            }
        }
        None
    }
}

pub(super) fn has_modulus(name: &[u8]) -> bool {
    let is_word = |word: &[u8]| name.windows(word.len()).any(|it| it.eq_ignore_ascii_case(word));
    is_word(b"modulus") || is_word(b"moduli")
}

/// Whether `n` is a part of a name, as in `N`, `n1000`, `rsa_n` and `publicN`. The end of a line of base64 is no name.
pub(super) fn has_part_n(name: &[u8]) -> bool {
    let is_part = |at: usize| {
        let starts = at == 0
            || b"_-".contains(&name[at - 1])
            || (name[at] == b'N' && name[at - 1].is_ascii_lowercase());
        let ends = name.get(at + 1).is_none_or(|next| {
            !next.is_ascii_alphabetic() || (name[at] == b'n' && next.is_ascii_uppercase())
        });
        starts && ends
    };
    name.len() < 32
        && !name.iter().any(|byte| b"+/".contains(byte))
        && memchr::memchr2_iter(b'n', b'N', name).any(is_part)
}

/// The name before a sign, and its start. It may be in quotes or emphasis, have an index, or be followed by `(2048 bit)`
/// or `(bits 2048)`.
fn name_before(text: &[u8], sign: usize) -> (usize, &[u8]) {
    let back = |end: usize, passes: fn(&u8) -> bool| {
        end - text[..end].iter().rev().take(40).take_while(|byte| passes(byte)).count()
    };
    let mut end = back(sign, |byte| b" \t\"'`*]".contains(byte));
    // The first value of `n, e = …` is that of `n`, unless another name stands before it.
    for tail in [&b", e"[..], b",e", b" (n)"] {
        if let Some(rest @ [.., b'n' | b'N' | b's']) = text[..end].strip_suffix(tail) {
            let before =
                back(rest.len(), |byte| byte.is_ascii_alphanumeric() || b"_ ".contains(byte));
            end = if text[..before].ends_with(b",") { end } else { rest.len() };
        }
    }
    if text[..end].ends_with(b" bit)") || text[..end].ends_with(b" bits)") {
        end = back(end, |byte| byte.is_ascii_digit() || b" (bits)".contains(byte));
        // That has also taken the last letter of `Modulus`.
        end += usize::from(text[end] == b's');
    }
    if let Some(rest) = text[..end].strip_suffix(b")") {
        let before_digits = &text[..back(rest.len(), u8::is_ascii_digit)];
        end = before_digits.strip_suffix(b" (bits ").map_or(end, <[u8]>::len);
    }
    let start = back(end, |byte| byte.is_ascii_alphanumeric() || b"_+/-[".contains(byte));
    let start = start + text[start..end].iter().take_while(|byte| b"+-[".contains(byte)).count();
    (start, &text[start..end])
}

pub(super) fn read(text: &[u8], is_named: bool) -> Vec<Sighting> {
    let mut braces = memchr::memchr2_iter(b'{', b'}', text).peekable();
    let mut signs = memchr::memchr3_iter(b':', b'=', b'>', text).peekable();
    let mut found = Vec::new();
    let mut outer = Vec::new();
    let mut object = Object::default();
    let mut read_to = 0;
    while let Some(sign) = braces
        .next_if(|brace| signs.peek().is_none_or(|sign| brace < sign))
        .or_else(|| signs.next())
    {
        if sign < read_to {
            continue;
        }
        let (start, name) = name_before(text, sign);
        let is_tag = text[sign] == b'>';
        // `/` is a letter of a name, so an end tag has it unless a prefix stands between them.
        let tag = &text[start.saturating_sub(16)..sign];
        let tag =
            tag.iter().rposition(|&byte| byte == b'<').map(|open| &tag[open..]).filter(|_| is_tag);
        let ends_element = tag.is_some_and(|tag| tag.starts_with(b"</"));
        let is_key_element =
            is_tag && (name.ends_with(b"RSAKeyValue") || name.ends_with(b"RSAParameters"));
        if text[sign] == b'}' || (is_key_element && ends_element) {
            if let Some(parent) = outer.pop() {
                std::mem::replace(&mut object, parent).finish(sign, is_named, &mut found);
            }
        } else if text[sign] == b'{' || is_key_element {
            // Deeper braces than any key has count as none, which bounds the memory.
            if outer.len() < 1 << 12 {
                let kind = is_key_element.then_some((start, true));
                outer.push(std::mem::replace(
                    &mut object,
                    Object { start: sign, kind, ..Object::default() },
                ));
            }
        } else if !is_tag || (tag.is_some() && !ends_element) {
            read_to = object.take_field(text, start, name, sign, &mut found).unwrap_or(read_to);
        }
    }
    // What follows an object that is never closed is not known to be in it.
    for object in [object].into_iter().chain(outer) {
        let end =
            if object.start == 0 && !text.starts_with(b"{") { text.len() } else { object.start };
        object.finish(end, is_named, &mut found);
    }
    found
}
