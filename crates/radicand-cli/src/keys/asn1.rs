//! Keys in DER: certificates, requests, public keys and PKCS#7 bundles, told apart by their shape.

use der::asn1::{AnyRef, ObjectIdentifier};
use der::{Decode, Reader, SliceReader, Tag, Tagged};

use super::Key;

/// Every algorithm under PKCS#1 has an RSA key, PSS and OAEP among them.
const PKCS_1: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1");
const X500_RSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("2.5.8.1.1");
const SIGNED_DATA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.7.2");

/// A sequence with a long length, or a short one that starts as keys do. No text starts so.
pub(super) fn starts_file(bytes: &[u8]) -> bool {
    match bytes {
        [0x30, 0x80..=0x84, ..] | [0x30, _, 0x02 | 0x06, ..] => true,
        [0x30, _, 0x30, _, 0x06, len, ..] => *len < 0x20,
        _ => false,
    }
}

pub(super) fn is_one_object(bytes: &[u8]) -> bool {
    AnyRef::from_der(bytes).is_ok()
}

/// Whether an RSA algorithm's identifier stands anywhere in the bytes.
pub(super) fn names_rsa(bytes: &[u8]) -> bool {
    memchr::memmem::find(bytes, PKCS_1.as_bytes()).is_some()
}

/// The elements that follow each other in `bytes`, and the fault that ends them early.
fn elements(bytes: &[u8]) -> (Vec<AnyRef<'_>>, Option<der::Error>) {
    let mut found = Vec::new();
    let outcome = SliceReader::new(bytes).and_then(|mut reader| {
        while !reader.is_finished() {
            found.push(AnyRef::decode(&mut reader)?);
        }
        Ok(())
    });
    (found, outcome.err())
}

/// The elements of a structure, as far as they can be read.
fn children(parent: AnyRef<'_>) -> Vec<AnyRef<'_>> {
    if parent.tag().is_constructed() { elements(parent.value()).0 } else { Vec::new() }
}

fn tags(elements: &[AnyRef]) -> Vec<Tag> {
    elements.iter().map(Tagged::tag).collect()
}

fn unreadable(what: impl std::fmt::Display) -> Key {
    Key::Unreadable(format!("malformed DER: {what}"))
}

/// The key, if `element` has the shape of a SubjectPublicKeyInfo.
fn public_key(element: AnyRef) -> Option<Key> {
    let [algorithm, bits] = children(element)[..] else { return None };
    let algorithm: ObjectIdentifier =
        children(algorithm).first()?.decode_as().ok().filter(|_| bits.tag() == Tag::BitString)?;
    if algorithm.parent() != Some(PKCS_1) && algorithm != X500_RSA {
        return Some(Key::not_rsa());
    }
    let inner =
        bits.value().strip_prefix(&[0]).and_then(|bytes| elements(bytes).0.first().copied());
    let numbers = inner.map(children).unwrap_or_default();
    Some(match tags(&numbers)[..] {
        [Tag::Integer, Tag::Integer] => Key::from_modulus(numbers[0].value()),
        _ => unreadable("the RSA key is not a modulus and an exponent"),
    })
}

/// A certificate, a request or a revocation list.
fn signed_object(body: AnyRef) -> Key {
    let fields = children(body);
    let has_time =
        fields.iter().any(|field| matches!(field.tag(), Tag::UtcTime | Tag::GeneralizedTime));
    match fields.into_iter().find_map(public_key) {
        Some(key) => key,
        None if has_time => Key::Skipped("a revocation list".into()),
        None => unreadable("the signed object holds no public key"),
    }
}

fn bundle(content: AnyRef) -> Vec<Key> {
    let fields = children(content).first().copied().map(children).unwrap_or_default();
    match fields
        .iter()
        .find(|field| field.tag().is_context_specific() && field.tag().number().value() == 0)
    {
        // A bundle inside a bundle is no certificate, so this does not recurse.
        Some(certificates) => {
            read_each(certificates.value(), |element| {
                vec![children(element).first().map_or_else(
                    || unreadable("an empty certificate"),
                    |&body| signed_object(body),
                )]
            })
        }
        None => {
            vec![Key::Unreadable("the PKCS#7 bundle holds no certificate that can be read".into())]
        }
    }
}

fn read_element(element: AnyRef) -> Vec<Key> {
    let parts = children(element);
    vec![match tags(&parts)[..] {
        [Tag::Integer, Tag::Integer] => Key::from_modulus(parts[0].value()),
        [Tag::Sequence, Tag::BitString] => {
            public_key(element).unwrap_or_else(|| unreadable("the key names no algorithm"))
        }
        [Tag::Sequence, Tag::Sequence, Tag::BitString] => signed_object(parts[0]),
        [Tag::ObjectIdentifier, _] if parts[0].decode_as() == Ok(SIGNED_DATA) => {
            return bundle(parts[1]);
        }
        // A small version number starts PKCS#1, PKCS#8, SEC1 and PKCS#12 private keys.
        [Tag::Integer, _, ..] if parts[0].value().len() == 1 => Key::private(),
        [Tag::Sequence, Tag::OctetString] => Key::private(),
        _ => unreadable("this is no certificate, request or key"),
    }]
}

fn read_each(bytes: &[u8], read: impl Fn(AnyRef) -> Vec<Key>) -> Vec<Key> {
    let (found, fault) = elements(bytes.trim_ascii_start());
    let used: usize = found
        .iter()
        .map(|element| der::Encode::encoded_len(element).and_then(usize::try_from).unwrap_or(0))
        .sum();
    // A line end or padding after the last element is no key.
    let is_padding =
        bytes[used.min(bytes.len())..].iter().all(|byte| byte.is_ascii_whitespace() || *byte == 0);
    found
        .into_iter()
        .flat_map(read)
        .chain(fault.filter(|_| !is_padding).map(|fault| unreadable(fault.kind())))
        .collect()
}

/// The keys of all the objects that follow each other in `bytes`.
pub(super) fn read_all(bytes: &[u8]) -> Vec<Key> {
    let keys = read_each(bytes, read_element);
    if keys.is_empty() { vec![unreadable("it is empty")] } else { keys }
}
