//! `radicand audit`.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use radicand::close::{Factors, Search};
use radicand::{IntegerRoots, Natural};
use walkdir::WalkDir;

use super::close::search_in_parallel;
use crate::arguments::{Style, Threads};
use crate::input::lines;
use crate::keys::{self, Found, Key};
use crate::output::{self, Report, Status};
use crate::pipeline;
use crate::progress::Progress;
use crate::terminal::{self, BAD, GOOD, describe, printable};

const MAX_MODULUS_BITS: u64 = 65_536;
/// A file is read whole, since its form shows only in its content.
const MAX_FILE_BYTES: u64 = 1 << 30;

enum Verdict {
    Ok,
    Power(Natural, u32),
    Close(Factors),
    Skipped(String),
    Error(String),
}

const STATUSES: [&str; 4] = ["ok", "weak", "skipped", "error"];

impl Verdict {
    /// An index into [`STATUSES`].
    fn status(&self) -> usize {
        match self {
            Self::Ok => 0,
            Self::Power(..) | Self::Close(_) => 1,
            Self::Skipped(_) => 2,
            Self::Error(_) => 3,
        }
    }
}

fn check(modulus: &Natural, rounds: u64) -> Verdict {
    let bits = modulus.bit_len();
    if bits > MAX_MODULUS_BITS {
        return Verdict::Error(format!("the modulus has {bits} bits, over the limit of 65,536"));
    }
    if let Some((base, exponent)) = modulus.perfect_power() {
        return Verdict::Power(base, exponent);
    }
    match search_in_parallel(&Search::new(modulus), 0..=rounds, &Progress::NONE) {
        Some(factors) => Verdict::Close(factors),
        None if bits < 2 || modulus.as_limbs()[0].is_multiple_of(2) => {
            Verdict::Error("this is no RSA modulus: it is 1 or even".into())
        }
        None => Verdict::Ok,
    }
}

/// Keys of one file.
struct Batch {
    file: String,
    keys: Vec<Found>,
}

fn read_keys(path: &Path, was_named: bool) -> (String, Vec<Found>) {
    let (name, source) = lines::open(path);
    let mut bytes = Vec::new();
    let too_large = || "the file is over the limit of 1 GiB; split it".to_string();
    let read = source.and_then(|source| match path.metadata() {
        Ok(found) if found.len() > MAX_FILE_BYTES => Err(too_large()),
        found => {
            bytes.reserve_exact(found.map_or(0, |found| found.len() as usize + 1));
            source
                .take(MAX_FILE_BYTES + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| format!("cannot read it: {}", describe(&error)))
        }
    });
    let found = match read {
        Ok(len) if len as u64 > MAX_FILE_BYTES => {
            vec![Found::whole_file(Key::Unreadable(too_large()))]
        }
        Ok(_) => keys::find(&bytes),
        Err(cause) => vec![Found::whole_file(Key::Unreadable(cause))],
    };
    // A folder may hold other files too, but a file that was named should hold a key.
    let nothing =
        if was_named { Key::Unreadable } else { Key::Skipped }("no key was found in it".into());
    (name, if found.is_empty() { vec![Found::whole_file(nothing)] } else { found })
}

fn produce(paths: &[PathBuf], batch_len: usize, emit: &mut dyn FnMut(Batch, u64)) {
    let mut hand_over = |(file, found): (String, Vec<Found>)| {
        let mut found = found.into_iter().peekable();
        while found.peek().is_some() {
            let keys: Vec<Found> = found.by_ref().take(batch_len).collect();
            let count = keys.len() as u64;
            emit(Batch { file: file.clone(), keys }, count);
        }
    };
    for path in paths {
        if !path.is_dir() || path == "-" {
            hand_over(read_keys(path, true));
            continue;
        }
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    hand_over(read_keys(entry.path(), false))
                }
                // A link back to a folder that is being walked hides nothing.
                Err(error) if error.loop_ancestor().is_none() => {
                    let cause = format!(
                        "cannot open it: {}",
                        error.io_error().map(describe).unwrap_or_default()
                    );
                    hand_over((
                        error.path().unwrap_or(path).to_string_lossy().into(),
                        vec![Found::whole_file(Key::Unreadable(cause))],
                    ));
                }
                _ => {}
            }
        }
    }
}

fn write_json(out: &mut Report, file: &str, found: &Found, bits: Option<u64>, verdict: &Verdict) {
    out.raw("{\"file\":")
        .string(file)
        .key("line")
        .json_count((found.line > 0).then_some(found.line));
    out.key("index")
        .json_count((found.index > 0).then_some(found.index))
        .key("status")
        .string(STATUSES[verdict.status()]);
    if let Some(bits) = bits {
        out.key("bits").count(bits);
    }
    match verdict {
        Verdict::Ok => out,
        Verdict::Power(base, exponent) => {
            out.key("base").json_natural(base).key("exponent").count(*exponent)
        }
        Verdict::Close(pair) => {
            out.key("factors").json_pair(Some((&pair.p, &pair.q))).key("round").count(pair.round)
        }
        Verdict::Skipped(reason) => out.key("reason").string(reason),
        Verdict::Error(cause) => out.key("error").string(cause),
    }
    .raw("}\n");
}

fn write_text(out: &mut Report, file: &str, found: &Found, bits: Option<u64>, verdict: &Verdict) {
    out.raw(&printable(file)).raw(": ");
    if found.line > 0 {
        out.raw("line ").count(found.line).raw(": ");
    }
    if found.index > 0 {
        out.raw("key ").count(found.index).raw(": ");
    }
    let colour = [GOOD, BAD, anstyle::Style::new(), BAD][verdict.status()];
    out.coloured(colour, |out| out.raw(STATUSES[verdict.status()])).raw(": ");
    if let Some(bits) = bits {
        out.count(bits).raw("-bit modulus");
    }
    match verdict {
        Verdict::Ok => out,
        Verdict::Power(base, exponent) => {
            out.raw(", a perfect power: ").natural(base).raw("^").count(*exponent)
        }
        Verdict::Close(pair) => out
            .raw(", close factors in round ")
            .count(pair.round)
            .raw(": ")
            .natural(&pair.p)
            .raw(" * ")
            .natural(&pair.q),
        Verdict::Skipped(text) | Verdict::Error(text) => out.raw(&printable(text)),
    }
    .raw("\n");
}

pub fn run(paths: &[PathBuf], rounds: u64, json: bool, threads: &Threads) {
    let counts = STATUSES.map(|_| AtomicU64::new(0));
    let work = |batch: Batch| {
        let mut out = Report::new(Style { json, ..Style::default() });
        for found in &batch.keys {
            let (bits, verdict) = match &found.key {
                Key::Rsa(modulus) => (Some(modulus.bit_len()), check(modulus, rounds)),
                Key::Skipped(reason) => (None, Verdict::Skipped(reason.clone())),
                Key::Unreadable(cause) => (None, Verdict::Error(cause.clone())),
            };
            counts[verdict.status()].fetch_add(1, Ordering::Relaxed);
            out.record(
                [Status::Yes, Status::No, Status::Yes, Status::Unreadable][verdict.status()],
            );
            let write = if json { write_json } else { write_text };
            write(&mut out, &batch.file, found, bits.filter(|_| verdict.status() < 2), &verdict);
        }
        out
    };
    let (threads, batch_len) =
        (pipeline::start_threads(threads), ((1 << 26) / rounds.max(1 << 18)).max(1) as usize);
    Progress::during(None, "keys", |progress| {
        pipeline::in_order(threads, progress, |emit| produce(paths, batch_len, emit), work)
    });

    let [ok, weak, skipped, errors] = counts.map(AtomicU64::into_inner);
    let keys = if ok + weak == 1 { "key" } else { "keys" };
    let summary = format!(
        "{} {keys} checked to round {rounds}: {ok} ok, {weak} weak; {skipped} skipped, {errors} unreadable",
        ok + weak
    );
    if json {
        terminal::say(summary)
    } else {
        output::write_out((summary + "\n").as_bytes())
    }
    if ok + weak == 0 {
        output::fail("no key was checked");
    }
}
