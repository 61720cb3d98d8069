//! Answers as text or JSON, and the exit status that they add up to.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::time::Duration;

use radicand::{Integer, Natural};

use crate::arguments::Style;
use crate::progress;
use crate::terminal::{self, is_plain, is_unprintable, printable, shortened};

/// The exit status. The worst one wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes,
    No,
    Unreadable,
}

/// The longest that a line waits for others before it is printed.
pub const PATIENCE: Duration = Duration::from_millis(50);

static WORST: AtomicU8 = AtomicU8::new(0);
/// Work is under way that has no answer yet, so no status would be true.
static IS_UNANSWERED: AtomicBool = AtomicBool::new(false);
static COLOUR: LazyLock<bool> = LazyLock::new(|| terminal::has_colour(&io::stdout()));

/// The worst status of the reports that have been published.
pub fn status() -> Status {
    [Status::Yes, Status::No, Status::Unreadable][usize::from(WORST.load(Ordering::Relaxed))]
}

pub fn set_unanswered(is_unanswered: bool) {
    IS_UNANSWERED.store(is_unanswered, Ordering::Relaxed);
}

fn end_early() -> ! {
    let status = if IS_UNANSWERED.load(Ordering::Relaxed) { Status::Unreadable } else { status() };
    std::process::exit(status as i32)
}

/// Says what is wrong with the run as a whole.
pub fn fail(message: impl Display) {
    terminal::say_error(message);
    WORST.fetch_max(Status::Unreadable as u8, Ordering::Relaxed);
}

/// Writes to standard output, or ends the process: quietly if the reader has gone.
pub fn write_out(bytes: &[u8]) {
    let mut stdout = io::stdout().lock();
    if let Err(error) = progress::hidden(|| stdout.write_all(bytes).and_then(|()| stdout.flush())) {
        progress::clear();
        if error.kind() != io::ErrorKind::BrokenPipe {
            fail(format_args!("cannot write the output: {}", terminal::describe(&error)));
        }
        end_early();
    }
}

/// Ends the process quietly if the reader of its output has gone. Long work with nothing to write calls it now and then.
pub fn end_if_unread() {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let stdout = io::stdout();
        let mut pipe = [PollFd::new(&stdout, PollFlags::OUT)];
        _ = poll(&mut pipe, Some(&Timespec::default()));
        if pipe[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
            && !io::IsTerminal::is_terminal(&stdout)
        {
            progress::clear();
            end_early();
        }
    }
}

/// Where an input stands.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    /// `None` for an argument.
    pub file: Option<&'a str>,
    /// From 1. Zero stands for the whole file.
    pub line: u64,
}

impl Display for Origin<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.file.map(printable), self.line) {
            (None, position) => write!(f, "argument {position}"),
            (Some(file), 0) => write!(f, "{file}"),
            (Some(file), line) => write!(f, "{file}: line {line}"),
        }
    }
}

/// The output for a run of inputs, held until its turn comes.
pub struct Report {
    pub style: Style,
    /// Of the input that is being answered.
    pub line: u64,
    text: Vec<u8>,
    /// Lines for standard error, each with its place in the text and whether it is an error.
    asides: Vec<(usize, bool, String)>,
    status: Status,
    colour: bool,
}

impl Report {
    pub fn new(style: Style) -> Self {
        let colour = *COLOUR && !style.json && !style.bare;
        Self { style, line: 0, text: Vec::new(), asides: Vec::new(), status: Status::Yes, colour }
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    /// The bytes of text that are held.
    #[inline]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Takes back an answer that could not be finished.
    pub fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
    }

    /// Prints what is held.
    pub fn publish(&mut self) {
        WORST.fetch_max(self.status as u8, Ordering::Relaxed);
        if self.text.is_empty() && self.asides.is_empty() {
            return end_if_unread();
        }
        let mut start = 0;
        for (end, is_error, message) in self.asides.drain(..) {
            write_out(&self.text[start..end]);
            if is_error {
                terminal::say_error(message)
            } else {
                terminal::say(format_args!("radicand: {message}"))
            }
            start = end;
        }
        write_out(&self.text[start..]);
        self.text.clear();
    }

    /// Prints what is held, but for a last line that could not be finished.
    pub fn publish_whole_lines(&mut self) {
        self.text.truncate(memchr::memrchr(b'\n', &self.text).map_or(0, |end| end + 1));
        self.publish();
    }

    pub fn record(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Records an answer, and says whether to print it. If so, it writes the line number.
    #[inline]
    pub fn answer(&mut self, yes: bool) -> bool {
        self.record(if yes { Status::Yes } else { Status::No });
        let is_printed = yes || !self.style.only_yes;
        if is_printed && self.style.line_number && !self.style.json {
            self.count(self.line).raw(": ");
        }
        is_printed
    }

    pub fn remark(&mut self, message: String) {
        self.asides.push((self.text.len(), false, message));
    }

    /// Reports an input that could not be read. `more` adds keys to its JSON object.
    pub fn error_with(
        &mut self,
        origin: Origin,
        input: &str,
        cause: &str,
        more: impl FnOnce(&mut Self),
    ) {
        self.record(Status::Unreadable);
        if !self.style.json {
            let quoted = if input.is_empty() {
                String::new()
            } else {
                format!("\"{}\": ", shortened(input))
            };
            return self.asides.push((
                self.text.len(),
                true,
                format!("{origin}: {quoted}{}", printable(cause)),
            ));
        }
        self.raw("{\"error\":").string(cause);
        if !input.is_empty() {
            self.key("input").string(input);
        }
        if let Some(file) = origin.file {
            self.key("file").string(file);
        }
        if origin.line > 0 {
            self.key(if origin.file.is_some() { "line" } else { "argument" }).count(origin.line);
        }
        more(self);
        self.raw("}\n");
    }

    pub fn error(&mut self, origin: Origin, input: &str, cause: &str) {
        self.error_with(origin, input, cause, |_| {});
    }

    #[inline]
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.text.extend_from_slice(text.as_bytes());
        self
    }

    pub fn show(&mut self, value: impl Display) -> &mut Self {
        write!(self.text, "{value}").expect("a vector takes every write");
        self
    }

    #[inline]
    pub fn count(&mut self, count: impl itoa::Integer) -> &mut Self {
        self.raw(itoa::Buffer::new().format(count))
    }

    /// A number in the output radix. It is never shortened.
    #[inline]
    pub fn natural(&mut self, n: &Natural) -> &mut Self {
        match n.as_limbs() {
            _ if self.style.output_radix == 16 => self.show(format_args!("{n:#x}")),
            &[word] => self.count(word),
            _ => self.show(n),
        }
    }

    #[inline]
    pub fn integer(&mut self, n: &Integer) -> &mut Self {
        if n.is_negative() {
            self.raw("-");
        }
        self.natural(n.magnitude())
    }

    /// `base^exponent`, with brackets around a negative base.
    #[inline]
    pub fn power(&mut self, base: &Integer, exponent: u32) -> &mut Self {
        if base.is_negative() { self.raw("(").integer(base).raw(")") } else { self.integer(base) }
            .raw("^")
            .count(exponent)
    }

    #[inline]
    pub fn coloured(
        &mut self,
        style: anstyle::Style,
        write: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        if self.colour { write(self.show(style)).show(style.render_reset()) } else { write(self) }
    }

    /// The start of a line of text: the input, shortened.
    #[inline]
    pub fn echo(&mut self, input: &str) -> &mut Self {
        self.raw(&shortened(input))
    }

    /// The start of a JSON object: the input, whole.
    #[inline]
    pub fn object(&mut self, input: &str) -> &mut Self {
        if self.style.line_number {
            let line = self.line;
            return self.raw("{\"line\":").count(line).key("input").string(input);
        }
        self.raw("{\"input\":").string(input)
    }

    /// A key after the first.
    #[inline]
    pub fn key(&mut self, key: &str) -> &mut Self {
        self.raw(",\"").raw(key).raw("\":")
    }

    /// A JSON string that is also safe to show on a terminal.
    pub fn string(&mut self, text: &str) -> &mut Self {
        if is_plain(text) {
            return self.raw("\"").raw(text).raw("\"");
        }
        for letter in serde_json::Value::from(text).to_string().chars() {
            if is_unprintable(letter) {
                self.show(format_args!("\\u{:04x}", u32::from(letter)))
            } else {
                self.show(letter)
            };
        }
        self
    }

    /// A number of any size in JSON: a string, or null.
    #[inline]
    pub fn json_integer(&mut self, n: Option<&Integer>) -> &mut Self {
        match n {
            Some(n) => self.raw("\"").integer(n).raw("\""),
            None => self.raw("null"),
        }
    }

    pub fn json_natural(&mut self, n: &Natural) -> &mut Self {
        self.raw("\"").natural(n).raw("\"")
    }

    pub fn json_pair(&mut self, pair: Option<(&Natural, &Natural)>) -> &mut Self {
        match pair {
            Some((first, second)) => {
                self.raw("[").json_natural(first).raw(",").json_natural(second).raw("]")
            }
            None => self.raw("null"),
        }
    }

    pub fn json_count(&mut self, count: Option<impl itoa::Integer>) -> &mut Self {
        match count {
            Some(count) => self.count(count),
            None => self.raw("null"),
        }
    }

    /// Prints what is held if that is much. Only for a report whose turn it is.
    pub fn spill(&mut self) {
        if self.text.len() > 1 << 16 {
            self.publish();
        }
    }
}

/// Long text that is printed as it is written, by a report whose turn it is.
pub struct Spilling<'a>(pub &'a mut Report);

impl std::fmt::Write for Spilling<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0.raw(text).spill();
        Ok(())
    }
}
