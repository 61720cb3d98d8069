//! From bytes in any usual encoding to lines of text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::syntax::Syntax;
use crate::terminal::describe;

const BLOCK_BYTES: usize = 1 << 16;

/// The name to show for a path, and the open file or why there is none. `-` is standard input.
pub fn open(path: &Path) -> (String, Result<Box<dyn Read>, String>) {
    if path == "-" {
        return ("standard input".into(), Ok(Box::new(io::stdin())));
    }
    let source = match File::open(path) {
        _ if path.is_dir() => Err("this is a folder, not a file".into()),
        Ok(file) => Ok(Box::new(file) as Box<dyn Read>),
        Err(error) => Err(format!("cannot open it: {}", describe(&error))),
    };
    (path.to_string_lossy().into(), source)
}

/// The encoding of a file that starts so, or why it is no text. UTF-8 stands for legacy code pages
/// too, which [`decode`] finds line by line.
pub fn sniff(start: &[u8]) -> Result<&'static Encoding, String> {
    if matches!(start, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
        return Err("this is UTF-32; save it as UTF-8 or UTF-16".into());
    }
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Ok(encoding);
    }
    let start = &start[..start.len().min(4096)];
    let is_control = |byte: &u8| *byte < b' ' && !b"\t\n\x0b\x0c\r\x1b".contains(byte);
    let (pairs, _) = start.as_chunks::<2>();
    for (encoding, high) in [(UTF_16LE, 1), (UTF_16BE, 0)] {
        let latin =
            pairs.iter().filter(|pair| pair[high] == 0 && !is_control(&pair[1 - high])).count();
        if 3 * latin > 2 * pairs.len() {
            return Ok(encoding);
        }
    }
    let controls = start.iter().filter(|byte| is_control(byte)).count();
    let is_packed = [&b"\x1f\x8b"[..], b"PK\x03\x04", b"%PDF-", b"\x7fELF", b"\x89PNG"]
        .iter()
        .any(|magic| start.starts_with(magic));
    if is_packed || (controls >= 3 && 16 * controls > start.len()) {
        return Err("this is a binary file, not text".into());
    }
    Ok(UTF_8)
}

/// Bytes that are not UTF-8 are taken for Windows-1252. Digits are the same in every code page.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> Result<usize, String> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => {
                return result.map_err(|error| format!("cannot read it: {}", describe(&error)));
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Line<'a> {
    /// A line, or the rest of one that came in pieces.
    Whole(&'a str),
    /// A part of a line that has not ended.
    Piece(&'a str),
    /// It was not kept.
    TooLong,
}

pub struct Lines<'a> {
    source: Box<dyn Read + 'a>,
    is_sniffed: bool,
    syntax: Syntax,
    block: Vec<u8>,
    /// The start of a line whose end has not come yet.
    partial: Vec<u8>,
    /// The current line was refused for its length, and the rest of it is dropped.
    is_dropping: bool,
    /// The last byte was a carriage return, so a line feed now ends no line.
    after_return: bool,
    number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a, syntax: Syntax) -> Self {
        let source = Box::new(source);
        let block = vec![0; BLOCK_BYTES];
        Self {
            source,
            is_sniffed: false,
            syntax,
            block,
            partial: Vec::new(),
            is_dropping: false,
            after_return: false,
            number: 0,
        }
    }

    /// Looks at the first bytes, without waiting past the end of a line that a person has typed.
    fn start(&mut self) -> Result<(), String> {
        let mut len = 0;
        let mut has_ended = false;
        while len < 4 && !has_ended && !self.block[..len].contains(&b'\n') {
            let read = read_some(&mut self.source, &mut self.block[len..])?;
            len += read;
            has_ended = read == 0;
        }
        let start = &self.block[..len];
        let encoding = sniff(start)?;
        let mark = Encoding::for_bom(start).map_or(0, |(_, mark)| mark);
        let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
        // A terminal reports its end once, and would wait again if asked.
        let whole = Cursor::new(start[mark..].to_vec()).chain(rest.take(if has_ended {
            0
        } else {
            u64::MAX
        }));
        self.source = match encoding == UTF_8 {
            true => Box::new(whole),
            false => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole))
            }
        };
        Ok(())
    }

    /// Waits for input once, and passes on each line that it completes, with its number. Returns
    /// the bytes read, or `None` at the end.
    #[inline]
    pub fn read(&mut self, mut take: impl FnMut(u64, Line)) -> Result<Option<usize>, String> {
        if !std::mem::replace(&mut self.is_sniffed, true) {
            self.start()?;
        }
        let len = read_some(&mut self.source, &mut self.block)?;
        if len == 0 {
            if !self.partial.is_empty() {
                take(self.number + 1, Line::Whole(&decode(&self.partial)));
            }
            return Ok(None);
        }
        let block = &self.block[..len];
        let mut start = 0;
        let text = std::str::from_utf8(block).ok();
        for end in memchr::memchr2_iter(b'\n', b'\r', block) {
            let line = std::mem::replace(&mut start, end + 1)..end;
            let after_return = std::mem::replace(&mut self.after_return, block[end] == b'\r');
            if after_return && line.is_empty() && block[end] == b'\n' {
                continue;
            }
            self.number += 1;
            match text {
                _ if self.is_dropping => self.is_dropping = false,
                Some(text) if self.partial.is_empty() => {
                    take(self.number, Line::Whole(&text[line]))
                }
                _ => {
                    self.partial.extend_from_slice(&block[line]);
                    take(self.number, Line::Whole(&decode(&std::mem::take(&mut self.partial))));
                }
            }
        }
        self.after_return &= start == len;
        if self.partial.len() + (len - start) > self.syntax.max_bytes(&self.partial) {
            self.partial = Vec::new();
            self.is_dropping = true;
            take(self.number + 1, Line::TooLong);
        } else if !self.is_dropping {
            self.partial.extend_from_slice(&block[start..]);
        }
        Ok(Some(len))
    }

    /// The start of a long line that has not ended.
    pub fn long_start(&self) -> Option<Cow<'_, str>> {
        (self.partial.len() >= BLOCK_BYTES / 2)
            .then(|| String::from_utf8_lossy(&self.partial[..1024]))
    }

    /// Passes on that line up to a digit near its end, which keeps every letter and operator whole.
    pub fn take_piece(&mut self, take: impl FnOnce(u64, Line)) {
        let end = self.partial.len().saturating_sub(1);
        if let Some(last) =
            self.partial[..end].iter().rposition(|&byte| byte.is_ascii_digit() || byte == b',')
        {
            take(self.number + 1, Line::Piece(&decode(&self.partial[..=last])));
            self.partial.drain(..=last);
        }
    }
}
