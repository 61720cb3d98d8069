//! `radicand verify`.

use std::path::{Path, PathBuf};

use radicand::certificate::AnyCertificate;
use radicand::memory;

use super::numbers::total_bytes;
use super::wording::power_name;
use crate::arguments::Style;
use crate::input::lines::{self, Line, Lines};
use crate::input::shapes::trim;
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
        // A certificate holds two numbers, and up to 2 MiB of moduli.
        let mut lines = Lines::new(source, Syntax::plain(max_bits + max_bits / 8 + (1 << 21)));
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
            Line::Whole(text) | Line::Piece(text) => text,
            Line::TooLong => {
                self.open = None;
                return self.refuse(number, &self.syntax.too_long());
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
        let checked = memory::guarded(|| match AnyCertificate::from_json(&text) {
            Ok(certificate) if certificate.n().magnitude().bit_len() > self.syntax.max_bits => {
                self.refuse(line, &self.syntax.too_long())
            }
            Ok(certificate) => self.judge(line, &certificate),
            Err(error) => self.refuse(line, &error.to_string()),
        });
        checked.unwrap_or_else(|cause| self.refuse(line, &cause.to_string()));
    }

    fn refuse(&mut self, line: u64, cause: &str) {
        self.count += 1;
        self.report.error_with(Origin { file: Some(self.file), line }, "", cause, |out| {
            out.key("valid").show(false);
        });
    }

    fn judge(&mut self, line: u64, certificate: &AnyCertificate) {
        let verdict = certificate.verify();
        if let Some(limit) = verdict.as_ref().err().filter(|fault| fault.is_over_limit()) {
            return self.refuse(line, &limit.to_string());
        }
        let claim = verdict.map(|()| Claim::of(certificate));
        let out = &mut self.report;
        self.count += 1;
        out.answer(claim.is_ok());
        if out.style.json {
            out.raw("{\"valid\":").show(claim.is_ok());
            out.key("file").string(self.file).key("line").count(line);
        }
        match claim {
            Ok(claim) if out.style.json => claim.write_json(out).raw("}"),
            Err(fault) if out.style.json => out.key("reason").string(&fault.to_string()).raw("}"),
            Ok(claim) => claim.write_text(out.coloured(GOOD, |out| out.raw("valid")).raw(": ")),
            Err(fault) => {
                let origin = Origin { file: Some(self.file), line };
                out.coloured(BAD, |out| out.raw("invalid"))
                    .show(format_args!(": {origin}: {fault}"))
            }
        }
        .raw("\n");
    }
}

/// What a valid certificate proves, with its long numbers as text.
enum Claim {
    Root { n: String, k: u32, is_power: bool },
    Power { n: String, base: String, exponent: u32 },
    Search { formula: String, hits: usize, words: String },
}

impl Claim {
    fn of(certificate: &AnyCertificate) -> Self {
        let n = certificate.n().to_string();
        match certificate {
            AnyCertificate::Root(root) => Self::Root { n, k: root.k(), is_power: root.is_power() },
            AnyCertificate::Power(power) => {
                Self::Power { n, base: power.base().to_string(), exponent: power.exponent() }
            }
            AnyCertificate::Search(search) => Self::Search {
                formula: search.formula().into(),
                hits: search.hit_count(),
                words: search.to_string(),
            },
            _ => unreachable!("the command is built with the library of its release"),
        }
    }

    fn write_json<'a>(&self, out: &'a mut Report) -> &'a mut Report {
        match self {
            Self::Root { n, k, is_power } => {
                out.key("n").string(n).key("k").count(*k).key("is_power").show(is_power)
            }
            Self::Power { n, base, exponent } => {
                out.key("n").string(n).key("base").string(base).key("exponent").count(*exponent);
                out.key("is_power").show(*exponent > 1)
            }
            Self::Search { formula, hits, words } => out
                .key("formula")
                .string(formula)
                .key("hits")
                .count(*hits)
                .key("claim")
                .string(words),
        }
    }

    fn write_text<'a>(&self, out: &'a mut Report) -> &'a mut Report {
        match self {
            Self::Root { n, k, is_power } => {
                out.echo(n).raw(if *is_power { " is " } else { " is not " }).raw(&power_name(*k))
            }
            Self::Power { n, .. } if ["0", "1", "-1"].contains(&n.as_str()) => {
                out.echo(n).raw(" has no largest exponent")
            }
            Self::Power { n, exponent: 1, .. } => out.echo(n).raw(" is not a perfect power"),
            Self::Power { n, base, exponent } => {
                let (open, close) = if base.starts_with('-') { ("(", ")") } else { ("", "") };
                out.echo(n).raw(" = ").raw(open).echo(base).raw(close).raw("^").count(*exponent);
                out.raw(", and no exponent is larger")
            }
            Self::Search { words, .. } => out.raw(words),
        }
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
