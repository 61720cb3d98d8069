//! The keys of a file, each with its line.

use std::io::{self, BufRead, BufReader, Read};

use super::bundles;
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

/// A part of this size is searched in the cache, while the keys of the one before are checked.
const PART_BYTES: u64 = 1 << 17;
/// The most that the comments above a list take, if it is to stream.
const HEADER_BYTES: usize = 1 << 12;

/// A file of which the start has been handed over.
struct Reading<R, E> {
    source: io::Take<BufReader<R>>,
    emit: E,
    rest: Vec<u8>,
    /// What came before `rest`, all of it text.
    bytes: usize,
    lines: u64,
    keys: u64,
}

impl<R: Read, E: FnMut(Found)> Reading<R, E> {
    fn give(&mut self, line: u64, key: Key) {
        self.keys += 1;
        (self.emit)(Found {
            line: if line > 0 { self.lines + line } else { 0 },
            index: self.keys,
            key,
        });
    }

    fn pass(&mut self, len: usize) {
        self.lines += line_ends(&self.rest, 0, len);
        self.bytes = self.bytes.saturating_add(len);
        self.rest.drain(..len);
    }

    fn search(&mut self, len: usize) {
        for Found { line, key, .. } in find_after(&self.rest[..len], self.bytes) {
            self.give(line, key);
        }
    }

    /// The last listed key stays with the rest of the file, which is then known to be a list too.
    fn stream_list(&mut self) -> io::Result<()> {
        let mut held = None;
        loop {
            let start = self.rest.len();
            self.source.set_limit(MAX_BYTES);
            self.source.read_until(b'\n', &mut self.rest)?;
            let line = &self.rest[start..];
            let is_comment = matches!(line, [b'#', .., b'\n'] | b"\n" | b"\r\n");
            if held.is_none() && is_comment && self.rest.len() < HEADER_BYTES {
                continue;
            }
            let Some(key) = lone_modulus(line) else { return Ok(()) };
            // A comment may hold a key, or say what the number is.
            let is_listed =
                |found: &Found| found.key == key && found.line > line_ends(&self.rest, 0, start);
            if held.is_none()
                && start > 0
                && !matches!(&find(&self.rest)[..], [only] if is_listed(only))
            {
                return Ok(());
            }
            if let Some(before) = held.replace(key) {
                self.give(1, before);
            }
            self.pass(start);
        }
    }

    /// The last part stays with the rest of the file, which is then known to be no list and no dump.
    fn stream_bundle(&mut self) -> io::Result<()> {
        let mut held_len = 0;
        loop {
            self.source.set_limit(PART_BYTES);
            let is_full = self.source.read_to_end(&mut self.rest)? == PART_BYTES as usize;
            let next = is_full.then(|| bundles::whole_len(&self.rest[held_len..])).flatten();
            let Some(len) = next.filter(|&len| len > 0) else { return Ok(()) };
            self.search(held_len);
            self.pass(std::mem::replace(&mut held_len, len));
        }
    }
}

/// Hands over every key of a file, in order. Plain lists of moduli, of PEM blocks and of SSH keys stream.
pub(crate) fn read(source: impl Read, emit: &mut impl FnMut(Found)) -> io::Result<()> {
    let source = BufReader::with_capacity(1 << 16, source).take(0);
    let mut file = Reading { source, emit, rest: Vec::new(), bytes: 0, lines: 0, keys: 0 };
    file.stream_list()?;
    file.stream_bundle()?;
    file.source.set_limit(MAX_BYTES.saturating_sub(file.rest.len() as u64));
    file.source.read_to_end(&mut file.rest)?;
    if file.source.limit() == 0 {
        return Err(io::Error::other("it is over the limit of 2^30 bytes"));
    }
    file.search(file.rest.len());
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
    find_after(file, 0)
}

/// The same in the end of a file, after so many bytes of text.
fn find_after(file: &[u8], text_before: usize) -> Vec<Found> {
    let (sightings, has_lines) = scan(file, text_before);
    let mut line = 1;
    let mut counted_to = 0;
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
    let listed = format!("{}\n", "c9".repeat(128));
    let (quoted, secret) =
        ("Content-Transfer-Encoding: quoted-printable\n", "-----BEGIN RSA PRIVATE KEY-----\n");
    let headers = [
        "",
        "\n# keys\n",
        &format!("# {ssh}"),
        &format!("# {secret}"),
        quoted,
        "{\"kty\": \"RSA\",\n",
    ];
    let tails = [
        pem.replace("MAk", ""),
        format!("{listed}{}", "\0".repeat(3000)),
        format!("n =3D 0x{listed}"),
        format!("\"n\": \"{}\"}}", "xyzw".repeat(43)),
    ];
    for item in [pem, &ssh, &listed, &listed.replace('\n', "\r\r\n")] {
        for (header, tail) in
            headers.iter().flat_map(|header| tails.iter().map(move |tail| (header, tail)))
        {
            let file = [header, &*item.repeat(4 * PART_BYTES as usize / item.len()), tail].concat();
            let mut in_parts = Vec::new();
            read(file.as_bytes(), &mut |found| in_parts.push(found)).unwrap();
            let [in_parts, whole] = [in_parts, find(file.as_bytes())].map(|all| {
                Vec::from_iter(all.into_iter().map(|found| (found.line, found.index, found.key)))
            });
            assert!(!whole.is_empty() && in_parts == whole, "{header}{item}{tail}");
        }
    }
}
