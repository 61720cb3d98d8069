//! The JSON that all versions share.

use core::fmt;
use std::borrow::Cow;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::error::Error;

/// The primes below 2^20.
pub(super) const MAX_WORDS: usize = 82_025;

/// The value of a key. Whatever no certificate holds is skipped, so that reading takes no more memory
/// than the text.
#[derive(Default)]
pub(super) enum Field<'a> {
    #[default]
    Other,
    Word(u64),
    Text(Cow<'a, str>),
    /// An array of up to [`MAX_WORDS`] words.
    Words(Vec<u64>),
}

impl Field<'_> {
    pub(super) fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// A JSON number, or a string of digits.
    fn word(&self) -> Option<u64> {
        if let &Self::Word(word) = self { Some(word) } else { self.as_str()?.parse().ok() }
    }
}

struct FieldVisitor;

macro_rules! visits {
    ($($method:ident($value:pat => $type:ty) = $field:expr;)*) => {$(
        fn $method<E>(self, $value: $type) -> Result<Field<'a>, E> {
            Ok($field)
        }
    )*};
}

impl<'a> Visitor<'a> for FieldVisitor {
    type Value = Field<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visits! {
        visit_u64(word => u64) = Field::Word(word);
        visit_borrowed_str(text => &'a str) = Field::Text(text.into());
        visit_str(text => &str) = Field::Text(text.to_owned().into());
        visit_i64(_ => i64) = Field::Other;
        visit_f64(_ => f64) = Field::Other;
        visit_bool(_ => bool) = Field::Other;
    }

    fn visit_unit<E>(self) -> Result<Field<'a>, E> {
        Ok(Field::Other)
    }

    fn visit_map<A: MapAccess<'a>>(self, map: A) -> Result<Field<'a>, A::Error> {
        IgnoredAny.visit_map(map).map(|_| Field::Other)
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Field<'a>, A::Error> {
        let mut words = Vec::new();
        while let Some(entry) = array.next_element::<Field>()? {
            match entry.word() {
                Some(word) if words.len() < MAX_WORDS => words.push(word),
                _ => return IgnoredAny.visit_seq(array).map(|_| Field::Other),
            }
        }
        Ok(Field::Words(words))
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Field<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FieldVisitor)
    }
}

/// A repeated key of `T` is an error, and an unknown one is ignored.
pub(super) fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    if !text.trim_start().starts_with('{') {
        return Err(Error::new("a certificate is a JSON object"));
    }
    serde_json::from_str(text).map_err(|error| Error::new(format!("malformed JSON: {error}")))
}

/// What says how the rest is read.
#[derive(Default, serde::Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
pub(super) struct Header<'a> {
    pub(super) version: Field<'a>,
    pub(super) kind: Field<'a>,
}

pub(super) fn version(value: &Field) -> Result<u64, Error> {
    match *value {
        Field::Word(version @ 1..=3) => Ok(version),
        Field::Word(version) => Err(Error::new(format!(
            "unknown version {version}: this release reads versions 1 to 3"
        ))),
        _ => Err(Error::new("\"version\" must be the number 1, 2 or 3")),
    }
}

pub(super) fn expect_version(value: &Field, expected: u64) -> Result<(), Error> {
    match version(value)? {
        found if found == expected => Ok(()),
        found => Err(Error::new(format!(
            "this is version {found}, not version {expected}; AnyCertificate reads each"
        ))),
    }
}

pub(super) fn not_decimal(key: &str) -> Error {
    Error::new(format!("\"{key}\" must be a string of decimal digits"))
}

/// The significant digits of an integer's text.
pub(super) fn digit_count(text: &str, key: &str) -> Result<usize, Error> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(not_decimal(key));
    }
    Ok(digits.trim_start_matches('0').len())
}

pub(super) fn small(value: &Field, key: &str, least: u32, most: u32) -> Result<u32, Error> {
    let fitting = value
        .word()
        .and_then(|number| u32::try_from(number).ok())
        .filter(|number| (least..=most).contains(number));
    fitting
        .ok_or_else(|| Error::new(format!("\"{key}\" must be an integer from {least} to {most}")))
}
