//! The keys of a file, each with its line.

use std::io::{self, BufRead, BufReader, Read};

use super::labels::lone_modulus;
use super::scan::scan;
use super::sighting::Key;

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

/// The most that is held in memory.
const MAX_BYTES: u64 = 1 << 30;

/// Hands over every key of a file, in order. A plain list of moduli streams, at any length.
pub(crate) fn read(source: impl Read, emit: &mut impl FnMut(Found)) -> io::Result<()> {
    let mut source = BufReader::with_capacity(1 << 16, source).take(MAX_BYTES);
    // The last listed key stays with the rest of the file, which is then known to be a list too.
    let (mut rest, mut held, mut listed) = (Vec::new(), None, 0);
    loop {
        let start = rest.len();
        source.set_limit(MAX_BYTES);
        source.read_until(b'\n', &mut rest)?;
        let Some(key) = lone_modulus(&rest[start..]) else { break };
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

/// The line ends in `file[start..end]`. In UTF-16 and UTF-32, zeros stand between CR and LF.
fn line_ends(file: &[u8], start: usize, end: usize) -> u64 {
    let is_lone =
        |at: &usize| file[start + at + 1..].iter().take(4).find(|&&byte| byte != 0) != Some(&b'\n');
    let part = &file[start..end];
    (memchr::memchr_iter(b'\n', part).count()
        + memchr::memchr_iter(b'\r', part).filter(is_lone).count()) as u64
}

/// Every key in a file, in order.
#[must_use]
pub fn find(file: &[u8]) -> Vec<Found> {
    let (sightings, has_lines) = scan(file);
    let (mut line, mut counted_to) = (1, 0);
    let placed = (1..).zip(sightings).map(|(index, sighting)| {
        let at = sighting.shown.min(file.len());
        line += line_ends(file, std::mem::replace(&mut counted_to, at), at);
        Found { line: if has_lines { line } else { 0 }, index, key: sighting.key }
    });
    placed.collect()
}
