//! The JSON that all versions share.

use serde::Deserialize;
use serde_json::Value;

use super::error::Error;

/// A repeated key of `T` is an error, and an unknown one is ignored.
pub(super) fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    if !text.trim_start().starts_with('{') {
        return Err(Error("a certificate is a JSON object".into()));
    }
    serde_json::from_str(text).map_err(|error| Error(format!("malformed JSON: {error}")))
}

pub(super) fn version(value: &Value) -> Result<u64, Error> {
    match value.as_u64() {
        Some(version @ (1 | 2)) => Ok(version),
        Some(version) => {
            Err(Error(format!("unknown version {version}: this release reads versions 1 and 2")))
        }
        None => Err(Error("\"version\" must be the number 1 or 2".into())),
    }
}

pub(super) fn expect_version(value: &Value, expected: u64) -> Result<(), Error> {
    match version(value)? {
        found if found == expected => Ok(()),
        found => Err(Error(format!(
            "this is version {found}, not version {expected}; AnyCertificate reads both"
        ))),
    }
}

pub(super) fn not_decimal(key: &str) -> Error {
    Error(format!("\"{key}\" must be a string of decimal digits"))
}

/// A JSON number, or a string of digits.
pub(super) fn word(value: &Value) -> Option<u64> {
    value.as_u64().or_else(|| value.as_str()?.parse().ok())
}

pub(super) fn small(value: &Value, key: &str, least: u32, most: u32) -> Result<u32, Error> {
    let fitting = word(value)
        .and_then(|number| u32::try_from(number).ok())
        .filter(|number| (least..=most).contains(number));
    fitting.ok_or_else(|| Error(format!("\"{key}\" must be an integer from {least} to {most}")))
}
