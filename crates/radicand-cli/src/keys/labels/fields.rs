//! Moduli that have a name: a JWK's `n`, XML's `Modulus`, OpenSSL's dumps and `n = …`.
//!
//! Braces and XML's key elements say which fields belong together. Nothing else of JSON or XML is
//! parsed, so a repeated name or a fault elsewhere hides no key.

use super::values::{self, Form, Value};
use crate::keys::numbers;
use crate::keys::sighting::{Basis, Key, MIN_BITS, Sighting};
use crate::keys::text::{from_base64, is_hex};

/// A value in base64 of this many digits is no word, name or hash.
const UNMISTAKABLE: usize = 160;

struct Modulus {
    start: usize,
    value: Value,
    /// It is called `modulus`, and not only `n`.
    is_named: bool,
    /// It is in XML, or as OpenSSL writes it.
    is_standard: bool,
}

/// The fields between two braces, or outside all.
#[derive(Default)]
struct Object {
    start: usize,
    /// The place of `kty`, and whether it says RSA.
    kind: Option<(usize, bool)>,
    moduli: Vec<Modulus>,
    has_exponent: bool,
    has_secret: bool,
}

impl Modulus {
    fn key(&self, is_jwk: bool, has_exponent: bool) -> Option<Key> {
        let Value { digits, form, .. } = &self.value;
        let is_sure = is_jwk || (self.is_standard && !digits.is_empty());
        let n = match form {
            Form::Broken => None,
            Form::Dump => numbers::in_radix(digits, 16),
            Form::Enclosed if is_jwk && digits.len() >= 32 && is_hex(digits) => {
                return Some(Key::unreadable("the JWK's \"n\" is in digits, not base64url"));
            }
            Form::Bare if self.is_standard && digits.len() < 64 => {
                return numbers::in_radix(digits, 16).map(Key::Rsa);
            }
            _ if numbers::is_number(digits) && (digits.len() >= 32 || !is_sure) => {
                numbers::value(digits)
            }
            // Mostly digits: a damaged number, which would pass for base64.
            _ if digits.len() >= 64
                && digits.iter().filter(|byte| !byte.is_ascii_hexdigit()).count() * 8
                    < digits.len()
                && !digits.windows(8).any(|eight| eight == b"AAAAAAAA") =>
            {
                None
            }
            Form::Bare if digits.len() < 43 => return None,
            _ if is_sure || self.is_named || has_exponent || digits.len() >= UNMISTAKABLE => {
                let bytes =
                    from_base64(digits).filter(|bytes| !bytes.is_empty() && digits.len() % 4 != 1);
                bytes.as_deref().map(crate::keys::sighting::from_be_bytes)
            }
            _ => return None,
        };
        match n {
            Some(n) => {
                (is_sure || n.bit_len() >= MIN_BITS || (*form == Form::Dump && self.is_named))
                    .then_some(Key::Rsa(n))
            }
            None => (is_sure
                || (digits.len() >= 64 && (self.is_named || has_exponent))
                || digits.len() >= UNMISTAKABLE)
                .then(|| Key::unreadable("the modulus is malformed or cut short")),
        }
    }
}

impl Object {
    fn finish(self, end: usize, found: &mut Vec<Sighting>) {
        let label = |span, key| Sighting::new(span, key, Basis::Label);
        let is_jwk = matches!(self.kind, Some((_, true)));
        let keys = self.moduli.iter().filter_map(|modulus| {
            let span = modulus.start..modulus.value.end;
            Some(label(span, modulus.key(is_jwk, self.has_exponent)?))
        });
        let mut keys: Vec<Sighting> = keys.collect();
        match (self.kind, &mut keys[..]) {
            // Several moduli outside braces are several keys, of which only some may be private.
            (_, [only]) if self.has_secret => only.key = Key::private(),
            (Some((at, _)), []) if self.has_secret => keys.push(label(at..at + 1, Key::private())),
            (Some((at, false)), []) => keys.push(label(at..at + 1, Key::not_rsa())),
            // It gives way to a certificate that is found among its fields.
            (Some((_, true)), []) => {
                keys.push(label(self.start..end, Key::unreadable("the JWK has no \"n\"")))
            }
            _ => {}
        }
        found.append(&mut keys);
    }
}

/// The name before a sign, and its start. It may be in quotes, or be followed by `(2048 bit)`.
fn name_before(text: &[u8], sign: usize) -> (usize, &[u8]) {
    let back = |end: usize, passes: fn(&u8) -> bool| {
        end - text[..end].iter().rev().take(40).take_while(|byte| passes(byte)).count()
    };
    let mut end = back(sign, |byte| b" \t\"'".contains(byte));
    if text[..end].ends_with(b" bit)") || text[..end].ends_with(b" bits)") {
        end = back(end, |byte| byte.is_ascii_digit() || b" (bits)".contains(byte));
        // That has also taken the last letter of `Modulus`.
        end += usize::from(text[end] == b's');
    }
    let start = back(end, |byte| byte.is_ascii_alphanumeric() || b"_+/-".contains(byte));
    let start = start + text[start..end].iter().take_while(|byte| b"+-".contains(byte)).count();
    (start, &text[start..end])
}

fn ends_with(name: &[u8], end: &str) -> bool {
    name.len() >= end.len() && name[name.len() - end.len()..].eq_ignore_ascii_case(end.as_bytes())
}

pub(super) fn read(text: &[u8]) -> Vec<Sighting> {
    let mut signs: Vec<usize> = memchr::memchr3_iter(b':', b'=', b'>', text).collect();
    signs.extend(memchr::memchr2_iter(b'{', b'}', text));
    signs.sort();
    let mut found = Vec::new();
    let mut outer = Vec::new();
    let mut object = Object::default();
    let mut read_to = 0;
    for sign in signs {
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
            is_tag && (ends_with(name, "RSAKeyValue") || ends_with(name, "RSAParameters"));
        if text[sign] == b'}' || (is_key_element && ends_element) {
            if let Some(parent) = outer.pop() {
                std::mem::replace(&mut object, parent).finish(sign, &mut found);
            }
        } else if text[sign] == b'{' || is_key_element {
            // Deeper braces than any key has count as none, which bounds the memory.
            if outer.len() < 1 << 12 {
                outer.push(std::mem::replace(
                    &mut object,
                    Object { start: sign, ..Object::default() },
                ));
            }
        } else if !is_tag || (tag.is_some() && !ends_element) {
            read_to = take_field(text, start, name, sign, &mut object).unwrap_or(read_to);
        }
    }
    // What follows an object that is never closed is not known to be in it.
    for object in [object].into_iter().chain(outer) {
        let end =
            if object.start == 0 && !text.starts_with(b"{") { text.len() } else { object.start };
        object.finish(end, &mut found);
    }
    found
}

/// Notes a field in its object. Gives the end of a modulus.
fn take_field(
    text: &[u8],
    start: usize,
    name: &[u8],
    sign: usize,
    object: &mut Object,
) -> Option<usize> {
    let is_tag = text[sign] == b'>';
    let is_named = ends_with(name, "modulus");
    let is_numbered = matches!(name, [b'n' | b'N', digits @ ..] if digits.len() < 4 && digits.iter().all(|byte| byte.is_ascii_digit() || *byte == b'_'));
    if is_named || is_numbered {
        let value = values::after(text, sign);
        let is_openssl = name == b"Modulus" && text[start + name.len()] == b'=';
        let end = value.end;
        object.moduli.push(Modulus {
            start: sign,
            value,
            is_named,
            is_standard: is_openssl || (is_tag && name == b"Modulus"),
        });
        return Some(end);
    }
    match name {
        b"e" | b"E" | b"Exponent" => object.has_exponent = true,
        b"d" | b"D" | b"k" => {
            let Value { digits, form, .. } = values::after(text, sign);
            let is_in_braces = object.start > 0 || text[0] == b'{';
            object.has_secret |= (form == Form::Enclosed && is_in_braces && !digits.is_empty())
                || digits.len() >= 64;
        }
        b"kty" => {
            let Value { digits, form, .. } = values::after(text, sign);
            let is_rsa = digits.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"RSA"));
            if form == Form::Enclosed || (is_rsa && object.kind.is_none()) {
                object.kind =
                    Some((start, is_rsa || object.kind.is_some_and(|(_, was_rsa)| was_rsa)));
            }
        }
        _ => {}
    }
    None
}
