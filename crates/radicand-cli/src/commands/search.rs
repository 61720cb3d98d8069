//! `radicand search`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;
use std::time::Instant;

use radicand::search::{Hit, Search};
use radicand::{Integer, memory};
use signal_hook::consts::SIGINT;

use super::wording::power_name;
use crate::arguments::Query;
use crate::input::{self, read_option};
use crate::output::{self, PATIENCE, Report, Status};
use crate::progress::Progress;
use crate::terminal::{self, GOOD, printable, shortened};
use crate::{pipeline, progress};

/// A search that is ready to run.
struct Plan {
    search: Search,
    letter: char,
    ends: [Integer; 2],
}

fn plan(query: &Query) -> Result<Plan, String> {
    let max_bits = query.limit.max_bits;
    let (letter, coefficients) = input::read_polynomial(&query.polynomial, max_bits)
        .map_err(|cause| format!("\"{}\": {cause}", shortened(query.polynomial.trim())))?;
    let first = read_option("--from", &query.from, max_bits)?;
    let last = read_option("--to", &query.to, max_bits)?;
    if last < first {
        return Err("--to is below --from, which is 0 unless it is given".into());
    }
    if query.first == Some(0) {
        return Err("--first must be 1 or more".into());
    }
    let x_bits = first.magnitude().bit_len().max(last.magnitude().bit_len());
    if x_bits * (coefficients.len() as u64 - 1) > max_bits {
        return Err(format!("the polynomial's values are over the limit of {max_bits} bits"));
    }
    let search = Search::new(&coefficients, query.degree.k, first.clone()..=last.clone());
    let search = search.map_err(|cause| cause.to_string())?;
    Ok(Plan { search, letter: letter.unwrap_or('x'), ends: [first, last] })
}

fn write_hit(out: &mut Report, letter: char, Hit { x, root, .. }: &Hit, k: u32) {
    out.line += 1;
    out.answer(true);
    if out.style.json {
        out.raw("{\"x\":").json_integer(Some(x)).key("root").json_integer(Some(root));
        if out.style.line_number {
            let line = out.line;
            out.key("line").count(line);
        }
        out.key("k").count(k).raw("}\n");
    } else if out.style.bare {
        out.integer(x).raw(" ").integer(root).raw("\n");
    } else {
        out.raw(letter.encode_utf8(&mut [0; 4])).raw(" = ").integer(x).raw(" gives ");
        out.coloured(GOOD, |out| out.power(root, k)).raw("\n");
    }
}

fn write_denial(out: &mut Report, query: &Query, plan: &Plan) {
    out.record(Status::No);
    let Plan { letter, ends: [first, last], .. } = plan;
    let claim =
        format!("{} is not {}", shortened(query.polynomial.trim()), power_name(query.degree.k));
    let is_text = !(out.style.json || out.style.bare || out.style.only_yes);
    if let Some(modulus) = plan.search.obstruction() {
        let proof =
            format!("{claim} for any integer {letter}: that is impossible modulo {modulus}");
        if is_text { _ = out.raw(&proof).raw("\n") } else { out.remark(proof) }
    } else if is_text {
        out.show(format_args!("{claim} for any {letter} from ")).integer(first);
        out.raw(" to ").integer(last).raw("\n");
    }
}

/// Prints hits until the search ends or is stopped, and says whether it ended.
fn follow(
    out: &mut Report,
    query: &Query,
    plan: &mut Plan,
    stop: &AtomicBool,
    bar: &Progress,
) -> bool {
    let total = plan.search.remaining();
    let mut printed = Instant::now();
    while query.first != Some(out.line) {
        if stop.load(Ordering::Relaxed) {
            return false;
        }
        match plan.search.step() {
            Poll::Ready(None) => break,
            Poll::Ready(Some(hit)) => {
                write_hit(out, plan.letter, &hit, query.degree.k);
                out.spill();
                // The clock costs as much as a short hit.
                let is_quick =
                    !out.line.is_multiple_of(256) && hit.root.magnitude().bit_len() <= 1024;
                if is_quick || printed.elapsed() < PATIENCE {
                    continue;
                }
            }
            Poll::Pending => {}
        }
        out.publish();
        printed = Instant::now();
        bar.reach(total - plan.search.remaining());
    }
    true
}

/// The flag that a first Ctrl-C sets. A second one ends the process, which may be waiting to write.
fn catch_interrupt() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    // Without a handler, Ctrl-C still ends the search.
    _ = signal_hook::flag::register_conditional_default(SIGINT, flag.clone())
        .and_then(|_| signal_hook::flag::register(SIGINT, flag.clone()));
    flag
}

fn answer(out: &mut Report, query: &Query) -> Result<(), String> {
    let mut plan = plan(query)?;
    let stop = catch_interrupt();
    let total = plan.search.remaining();
    if !Progress::during(Some(total), "values", |bar| follow(out, query, &mut plan, &stop, bar)) {
        out.publish();
        progress::clear();
        terminal::say(format_args!(
            "radicand: interrupted; resume with --from {}",
            plan.search.resume_at()
        ));
        _ = signal_hook::low_level::emulate_default_handler(SIGINT);
        return Err("the search did not end".into());
    }
    if out.line == 0 {
        write_denial(out, query, &plan);
    }
    Ok(())
}

pub fn run(query: &Query) {
    pipeline::start_threads(&query.threads);
    let mut out = Report::new(query.style);
    let outcome = memory::guarded(|| answer(&mut out, query));
    out.publish();
    if let Err(cause) = outcome.map_err(|cause| cause.to_string()).flatten() {
        output::fail(printable(&cause));
    }
}
