//! The keys of a file, each with its line.

use std::io::{self, BufRead, BufReader, Read};

use super::labels::lone_modulus;
use super::scan::scan;
use super::sighting::Key;
use super::text::is_text;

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

/// A part of this size is searched in the cache, while the keys of the one before are checked.
const PART_BYTES: u64 = 1 << 17;
/// The most that the comments above a list take, if it is to stream.
const HEADER_BYTES: usize = 1 << 12;

/// Hands over every key of a file, in order. Lists of moduli, of PEM blocks and of SSH keys stream.
pub(crate) fn read(source: impl Read, emit: &mut impl FnMut(Found)) -> io::Result<()> {
    let mut source = BufReader::with_capacity(1 << 16, source).take(MAX_BYTES);
    // The lines and the keys before `rest`. The last listed key stays with the rest of the file, which is
    // then known to be a list too.
    let (mut rest, mut held, mut lines, mut keys) = (Vec::new(), None, 0, 0);
    loop {
        let start = rest.len();
        source.set_limit(MAX_BYTES);
        source.read_until(b'\n', &mut rest)?;
        let line = &rest[start..];
        if held.is_none()
            && rest.len() < HEADER_BYTES
            && matches!(line, [b'#', .., b'\n'] | b"\n" | b"\r\n")
        {
            continue;
        }
        let is_listed = |_: &Key| held.is_some() || find(&rest[..start]).is_empty();
        let Some(key) = lone_modulus(line).filter(is_listed) else { break };
        lines += line_ends(&rest, 0, start);
        if let Some(key) = held.replace(key) {
            keys += 1;
            emit(Found { line: lines, index: keys, key });
        }
        rest.drain(..start);
    }
    let mut is_all_text = is_text(&rest);
    loop {
        let start = rest.len();
        source.set_limit(PART_BYTES);
        let has_ended = source.read_to_end(&mut rest)? < PART_BYTES as usize;
        if rest.len() as u64 >= MAX_BYTES {
            return Err(io::Error::other("it is over the limit of 2^30 bytes"));
        }
        is_all_text &= !has_ended && is_text(&rest[start..]);
        let cut = is_all_text.then(|| between_keys(&rest[start..])).flatten();
        let Some(end) = cut.map(|cut| start + cut).or(has_ended.then_some(rest.len())) else {
            continue;
        };
        for Found { line, key, .. } in find(&rest[..end]) {
            keys += 1;
            emit(Found { line: if line > 0 { line + lines } else { 0 }, index: keys, key });
        }
        if has_ended {
            return Ok(());
        }
        lines += line_ends(&rest, 0, end);
        rest.drain(..end);
    }
}

/// A late place in a text that no key spans: after the last line of a PEM block, or between two SSH lines.
fn between_keys(text: &[u8]) -> Option<usize> {
    let mut ends = memchr::memrchr_iter(b'\n', text).map(|end| end + 1).peekable();
    while let (Some(end), Some(&start)) = (ends.next(), ends.peek()) {
        let line = text[start..end].trim_ascii_end();
        let ends_block =
            line.starts_with(b"-----END ") && line.ends_with(b"-----") && line.len() < 64;
        if ends_block || (line.starts_with(b"ssh-") && text[end..].starts_with(b"ssh-rsa AAAA")) {
            return Some(end);
        }
    }
    None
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

#[test]
fn a_file_in_parts_gives_what_it_gives_whole() {
    use base64::Engine;
    let ssh = [&b"\0\0\0\x07ssh-rsa\0\0\0\x01\x03\0\0\0\x40"[..], &[0x75; 64]].concat();
    let ssh = format!("ssh-rsa {} ann\r\n", base64::engine::general_purpose::STANDARD.encode(ssh));
    let pem = "-----BEGIN RSA PUBLIC KEY-----\nMAkCAhdHAgMBAAE=\n-----END RSA PUBLIC KEY-----\n";
    let listed = format!("{}\n", "e7".repeat(128));
    let damaged = pem.replace("MAk", "");
    for (header, item) in
        [("", pem), ("\n# keys\n", &listed), (&format!("# {ssh}"), &listed), ("x\n", &ssh)]
    {
        let count = 3 * PART_BYTES as usize / item.len();
        let file = [header, &item.repeat(count), &damaged, pem].concat();
        let mut in_parts = Vec::new();
        read(file.as_bytes(), &mut |found| in_parts.push(found)).unwrap();
        let [in_parts, whole] = [in_parts, find(file.as_bytes())].map(|all| {
            Vec::from_iter(all.into_iter().map(|found| (found.line, found.index, found.key)))
        });
        assert!(in_parts.len() >= count + 2 && in_parts == whole, "{header}{item}");
    }
}
