//! `radicand verify`.

use std::path::{Path, PathBuf};

use radicand::certificate::Certificate;

use super::numbers::total_bytes;
use super::power_name;
use crate::arguments::Style;
use crate::input::lines::{self, Line, Lines};
use crate::input::number::trim;
use crate::input::{Syntax, is_comment};
use crate::output::{Origin, Report};
use crate::progress::Progress;
use crate::terminal::{BAD, GOOD};

pub fn run(files: &[PathBuf], json: bool, max_bits: u64) {
    let standard_input = [PathBuf::from("-")];
    let files = if files.is_empty() { &standard_input[..] } else { files };
    let run = |progress: &Progress| {
        files.iter().for_each(|path| verify_file(path, json, max_bits, progress))
    };
    match total_bytes(files) {
        None if std::io::IsTerminal::is_terminal(&std::io::stdin()) => run(&Progress::NONE),
        total => Progress::during(total, "bytes", run),
    }
}

fn verify_file(path: &Path, json: bool, max_bits: u64, progress: &Progress) {
    let (name, source) = lines::open(path);
    let report = Report::new(Style { json, ..Style::default() });
    let mut checker =
        Checker { file: &name, report, syntax: Syntax::plain(max_bits), open: None, count: 0 };
    let outcome = source.and_then(|source| {
        // A certificate holds two numbers.
        let mut lines = Lines::new(source, Syntax::plain(max_bits.saturating_add(max_bits / 8)));
        while let Some(bytes) = lines.read(|number, line| checker.take(number, line))? {
            checker.report.publish();
            progress.advance(bytes as u64);
        }
        checker.close();
        if checker.count == 0 { Err("there is no certificate in it".into()) } else { Ok(()) }
    });
    outcome.unwrap_or_else(|cause| checker.refuse(0, &cause));
    checker.report.publish();
}

/// An object whose closing brace has not come yet.
struct Open {
    line: u64,
    text: String,
    depth: usize,
}

/// Cuts the input into JSON objects, one to a line or spread over several, alone or in an array.
struct Checker<'a> {
    file: &'a str,
    report: Report,
    syntax: Syntax,
    open: Option<Open>,
    count: u64,
}

impl Checker<'_> {
    fn take(&mut self, number: u64, line: Line) {
        let mut rest = match line {
            Ok(line) => line,
            Err(cause) => {
                self.open = None;
                return self.refuse(number, &cause);
            }
        };
        // A brace at the margin starts a certificate, so a broken one does not take the next along.
        if rest.starts_with('{') {
            self.close();
        }
        loop {
            if self.open.is_none() {
                rest = trim(rest).trim_start_matches(['[', ']', ',', ' ']);
                match rest.as_bytes() {
                    _ if rest.is_empty() || is_comment(rest) => return,
                    [b'{', ..] => {}
                    _ => return self.refuse(number, "a certificate is a JSON object"),
                }
            }
            let open =
                self.open.get_or_insert(Open { line: number, text: String::new(), depth: 0 });
            let end = open.scan(rest);
            open.text.push_str(&rest[..end.unwrap_or(rest.len())]);
            open.text.push('\n');
            if end.is_some() || open.text.len() / 2 > self.syntax.max_bytes(&[]) {
                self.close();
            }
            let Some(end) = end else { return };
            rest = &rest[end..];
        }
    }

    fn close(&mut self) {
        let Some(Open { line, text, .. }) = self.open.take() else { return };
        let longest =
            text.split(|letter: char| !letter.is_ascii_digit()).map(str::len).max().unwrap_or(0);
        if longest > 20 && (longest - 1) as f64 * 10f64.log2() > self.syntax.max_bits as f64 {
            return self.refuse(line, &self.syntax.too_long());
        }
        match Certificate::from_json(&text) {
            Ok(certificate) if certificate.n().magnitude().bit_len() > self.syntax.max_bits => {
                self.refuse(line, &self.syntax.too_long())
            }
            Ok(certificate) => self.judge(line, &certificate),
            Err(error) => self.refuse(line, &error.to_string()),
        }
    }

    fn refuse(&mut self, line: u64, cause: &str) {
        self.count += 1;
        self.report.error_with(Origin { file: Some(self.file), line }, "", cause, |out| {
            out.key("valid").show(false);
        });
    }

    fn judge(&mut self, line: u64, certificate: &Certificate) {
        let (out, verdict, n) =
            (&mut self.report, certificate.verify(), certificate.n().to_string());
        self.count += 1;
        out.answer(verdict.is_ok());
        if out.style.json {
            out.raw("{\"valid\":")
                .show(verdict.is_ok())
                .key("file")
                .string(self.file)
                .key("line")
                .count(line);
            match verdict {
                Ok(()) => out
                    .key("n")
                    .string(&n)
                    .key("k")
                    .count(certificate.k())
                    .key("is_power")
                    .show(certificate.is_power()),
                Err(fault) => out.key("reason").string(&fault.to_string()),
            };
            out.raw("}\n");
            return;
        }
        match verdict {
            Ok(()) => {
                let verb = if certificate.is_power() { " is " } else { " is not " };
                out.coloured(GOOD, |out| out.raw("valid"))
                    .raw(": ")
                    .echo(&n)
                    .raw(verb)
                    .raw(&power_name(certificate.k()))
            }
            Err(fault) => {
                let origin = Origin { file: Some(self.file), line };
                out.coloured(BAD, |out| out.raw("invalid"))
                    .show(format_args!(": {origin}: {fault}"))
            }
        }
        .raw("\n");
    }
}

impl Open {
    /// Follows the braces of one line. Returns the end of the object, if it is there.
    fn scan(&mut self, line: &str) -> Option<usize> {
        let (mut in_string, mut is_escaped) = (false, false);
        let closes = |byte| {
            match byte {
                _ if is_escaped => is_escaped = false,
                b'\\' => is_escaped = in_string,
                b'"' => in_string = !in_string,
                b'{' if !in_string => self.depth += 1,
                b'}' if !in_string => self.depth -= 1,
                _ => {}
            }
            self.depth == 0
        };
        line.bytes().position(closes).map(|index| index + 1)
    }
}
