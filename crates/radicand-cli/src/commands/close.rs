//! `radicand close`.

use std::convert::Infallible;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use radicand::close::{Factors, Search};

use super::numbers::{Number, Plan, answer_job};
use crate::arguments::{DEFAULT_ROUNDS, Job};
use crate::interrupt::{Interrupts, advise};
use crate::output::{self, Report};
use crate::progress::Progress;
use crate::terminal::GOOD;

/// A search of so many rounds may take long enough for all the threads and a progress bar.
const LONG_SEARCH: u64 = 1 << 32;

pub fn run(first: u64, last: Option<u64>, job: &Job) {
    let last = last.unwrap_or(first.saturating_add(DEFAULT_ROUNDS));
    if last < first {
        return output::fail(format_args!(
            "--rounds is the last round to search, and {last} is before --start {first}"
        ));
    }
    let is_long = last - first >= LONG_SEARCH;
    let plan = Plan::slow(job);
    // A long search has all the threads to itself, and its answer is printed when it ends.
    let plan =
        if is_long { Plan { threads: 1, batch_bytes: 0, has_own_progress: true } } else { plan };
    let has_answer = AtomicBool::new(false);
    answer_job(job, plan, |out, number| {
        let search = (!number.value.is_negative()).then(|| Search::new(number.value.magnitude()));
        let found = search.as_ref().and_then(|search| match is_long {
            true => Progress::during(Some(last - first), "rounds", |progress| {
                output::set_unanswered(!has_answer.swap(true, Relaxed));
                out.publish();
                let interrupts = Interrupts::catch();
                let reach = |done: u64| {
                    interrupts.checkpoint(move |_| advise(&format!("--start {done}")));
                    progress.reach(done.saturating_sub(first));
                    output::end_if_unread();
                    Ok::<(), Infallible>(())
                };
                let Ok(found) = reach(first).and_then(|()| search.run_watched(first..=last, reach));
                output::set_unanswered(false);
                found
            }),
            false => search.run(first..=last),
        });
        if out.answer(found.is_some()) {
            write_answer(out, &number, search.as_ref(), found.as_ref(), first..=last);
        }
    });
}

fn write_answer(
    out: &mut Report,
    number: &Number,
    search: Option<&Search>,
    found: Option<&Factors>,
    rounds: RangeInclusive<u64>,
) {
    let (first, last) = rounds.into_inner();
    let gap_at = |round| search.and_then(|search| search.gap_at(round));
    match found {
        _ if out.style.json => {
            out.object(number.text).key("factors").json_pair(found.map(|pair| (&pair.p, &pair.q)));
            out.key("round").json_count(found.map(|pair| pair.round));
            if found.is_none() {
                out.key("start")
                    .count(first)
                    .key("rounds")
                    .count(last)
                    .key("gap")
                    .json_integer(gap_at(last).map(Into::into).as_ref());
            }
            out.raw("}\n")
        }
        Some(pair) if out.style.bare => out.natural(&pair.p).raw(" ").natural(&pair.q).raw("\n"),
        None if out.style.bare => out.raw("\n"),
        Some(pair) => {
            out.echo(number.text)
                .raw(" = ")
                .coloured(GOOD, |out| out.natural(&pair.p).raw(" * ").natural(&pair.q));
            out.raw(" (round ").count(pair.round).raw(")\n")
        }
        None if search.is_none() => {
            out.echo(number.text).raw(" is negative, so it has no two positive factors\n")
        }
        None => {
            out.echo(number.text)
                .show(format_args!(" has no close factors in rounds {first} to {last}"));
            if let Some(gap) = gap_at(last) {
                out.raw(", which cover every gap q - p ");
                if let Some(below) = first.checked_sub(1).and_then(gap_at) {
                    out.raw("above ").natural(&below).raw(" and ");
                }
                out.raw("up to ").natural(&gap);
                if gap.bit_len() > 64 {
                    out.show(format_args!(" ({} bits)", gap.bit_len()));
                }
            }
            out.raw("\n")
        }
    };
}
