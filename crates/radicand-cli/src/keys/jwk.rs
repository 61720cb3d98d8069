//! JSON Web Keys, alone, in sets or nested in other JSON.

use serde_json::{Deserializer, Map, Value};

use super::{Key, asn1, base64, text};
use crate::input::number::is_hex;

fn read_key(key: &Map<String, Value>) -> Vec<Key> {
    let bytes = |value: &Value| value.as_str().and_then(base64).filter(|bytes| !bytes.is_empty());
    let unreadable = |cause: &str| vec![Key::Unreadable(cause.into())];
    if key.contains_key("d") || key.contains_key("k") {
        return vec![Key::private()];
    }
    let mut keys = match (key.get("kty").and_then(Value::as_str), key.get("n")) {
        (None, _) => unreadable("the JWK has no \"kty\""),
        (Some(kind), _) if !kind.eq_ignore_ascii_case("RSA") => vec![Key::not_rsa()],
        (_, Some(Value::String(digits))) if digits.len() >= 32 && is_hex(digits) => {
            unreadable("the JWK's \"n\" is in digits, not base64url")
        }
        (_, Some(modulus)) => bytes(modulus).map_or_else(
            || unreadable("the JWK's \"n\" is not base64url"),
            |bytes| vec![Key::from_modulus(&bytes)],
        ),
        (_, None) => Vec::new(),
    };
    // The first certificate of the chain repeats the key, and its issuers follow.
    for certificate in key.get("x5c").and_then(Value::as_array).into_iter().flatten() {
        let found = bytes(certificate).map_or_else(
            || unreadable("the JWK's \"x5c\" is not base64"),
            |der| asn1::read_all(&der),
        );
        let new: Vec<Key> = found.into_iter().filter(|key| !keys.contains(key)).collect();
        keys.extend(new);
    }
    if keys.is_empty() { unreadable("the JWK has no \"n\"") } else { keys }
}

/// The JSON parser bounds the depth.
fn collect(value: &Value, keys: &mut Vec<Key>) {
    match value {
        Value::Object(key)
            if key.contains_key("kty") || (key.contains_key("n") && key.contains_key("e")) =>
        {
            keys.extend(read_key(key))
        }
        Value::Object(members) => members.values().for_each(|value| collect(value, keys)),
        Value::Array(items) => items.iter().for_each(|value| collect(value, keys)),
        Value::String(string)
            if string.contains("-BEGIN ")
                || string.contains(" AAAA")
                || string.starts_with("MII")
                || string.starts_with("LS0t") =>
        {
            keys.extend(text::read(string).into_iter().map(|(_, key)| key))
        }
        _ => {}
    }
}

/// The keys of a JSON file, or `None` if this is none.
pub(super) fn read(text: &str) -> Option<Vec<Key>> {
    if !text.trim_start().starts_with(['{', '[']) {
        return None;
    }
    let (mut keys, mut rest) = (Vec::new(), text);
    loop {
        let mut values = Deserializer::from_str(rest).into_iter::<Value>();
        let Some(error) =
            values.by_ref().find_map(|value| value.map(|value| collect(&value, &mut keys)).err())
        else {
            return Some(keys);
        };
        // A line of `known_hosts` may start with a bracket too.
        if keys.is_empty() && !text.contains("\"kty\"") {
            return None;
        }
        let line = text[..text.len() - rest.len()].matches('\n').count() + error.line();
        keys.push(Key::Unreadable(format!("malformed JSON at line {line}")));
        // With one key to a line, the later ones can still be read.
        let broken = rest[values.byte_offset()..].trim_start();
        rest = broken.find("\n{").map_or("", |at| &broken[at + 1..]);
    }
}
