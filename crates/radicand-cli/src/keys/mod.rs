//! Finds the keys in a file by its content.
//!
//! Only the path to each modulus is parsed. A validating parser would refuse a key for its size, a
//! long serial number or a bad date, and weak keys tend to come with such faults.

mod asn1;
mod jwk;
mod loose;
mod pem;
mod ssh;
mod text;

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use radicand::Natural;

use crate::input::lines;

/// What stood at one place in a file. No message holds any of a key's content.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// The modulus of a public key.
    Rsa(Natural),
    /// Something that is no RSA public key.
    Skipped(String),
    /// Something that may be a key, but cannot be read.
    Unreadable(String),
}

/// A key and its position.
#[derive(Debug)]
pub struct Found {
    /// From 1, or 0 where the format has no lines.
    pub line: u64,
    /// The key's place in its file, from 1, or 0 for the file as a whole.
    pub index: u64,
    /// The key.
    pub key: Key,
}

impl Found {
    pub(crate) fn whole_file(key: Key) -> Self {
        Self { line: 0, index: 0, key }
    }
}

impl Key {
    /// From big-endian bytes. A missing sign byte does not hide the modulus.
    fn from_modulus(bytes: &[u8]) -> Self {
        Self::Rsa(Natural::from_le_bytes(&bytes.iter().rev().copied().collect::<Vec<u8>>()))
    }

    fn private() -> Self {
        Self::Skipped("a private key".into())
    }

    fn not_rsa() -> Self {
        Self::Skipped("not an RSA key".into())
    }
}

/// Base64 in either alphabet, with or without padding.
fn base64(text: &str) -> Option<Vec<u8>> {
    const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    static ENGINES: [GeneralPurpose; 2] = [
        GeneralPurpose::new(&base64::alphabet::STANDARD, CONFIG),
        GeneralPurpose::new(&base64::alphabet::URL_SAFE, CONFIG),
    ];
    ENGINES.iter().find_map(|engine| engine.decode(text).ok())
}

/// Keys are written in ASCII, so dropping zero bytes and byte-order marks reads UTF-16 and UTF-32
/// alike, even where a shell has appended one to a file in another encoding.
fn without_wide_encoding(bytes: &[u8]) -> Cow<'_, [u8]> {
    match memchr::memchr(0, bytes) {
        None => bytes.into(),
        Some(_) => bytes.iter().copied().filter(|byte| !matches!(byte, 0 | 0xfe | 0xff)).collect(),
    }
}

/// The most that is held in memory. A file's form shows only in its whole content.
const MAX_BYTES: u64 = 1 << 30;

/// Hands over every key of a file, in order. A plain list of moduli streams, at any length.
pub(crate) fn read(source: impl Read, emit: &mut impl FnMut(Found)) -> io::Result<()> {
    let mut source = BufReader::with_capacity(1 << 16, source).take(MAX_BYTES);
    // The last listed key stays with the rest of the file, so that a bad line there is no title.
    let (mut rest, mut held, mut listed) = (Vec::new(), None, 0);
    loop {
        let start = rest.len();
        source.set_limit(MAX_BYTES);
        source.read_until(b'\n', &mut rest)?;
        let Some(key) = loose::plain_modulus(&rest[start..]) else { break };
        if let Some(key) = held.replace(key) {
            listed += 1;
            emit(Found { line: listed, index: listed, key });
        }
        rest.drain(..start);
    }
    source.read_to_end(&mut rest)?;
    if source.limit() == 0 {
        return Err(io::Error::other("it is over the limit of 2^30 bytes"));
    }
    for Found { line, index, key } in find(&rest) {
        emit(Found { line: line + listed, index: index + listed, key });
    }
    Ok(())
}

/// Every key in a file, in order. There are none if nothing in it looks like one.
#[must_use]
pub fn find(bytes: &[u8]) -> Vec<Found> {
    let unlined = |keys: Vec<Key>| keys.into_iter().map(|key| (0, key)).collect();
    let keys: Vec<(u64, Key)> = if asn1::starts_file(bytes) {
        unlined(asn1::read_all(bytes))
    } else {
        let plain = without_wide_encoding(bytes);
        let text = lines::decode(&plain);
        // The identifier's bytes are not UTF-8.
        let holds_binary_key = matches!(text, Cow::Owned(_)) && asn1::names_rsa(bytes);
        let text = text.trim_start_matches('\u{feff}');
        let mut keys: Vec<_> = jwk::read(text).map_or_else(|| text::read(text), unlined);
        if holds_binary_key {
            let line = keys.last().map_or(0, |(line, _)| *line);
            keys.push((
                line,
                Key::Unreadable(
                    "the file holds an RSA key in binary, in a form that is not read".into(),
                ),
            ));
        }
        keys
    };
    (1..).zip(keys).map(|(index, (line, key))| Found { line, index, key }).collect()
}
