//! `radicand search`: from its options to a search, and following that to its end.

use std::io::IsTerminal;
use std::sync::Arc;
use std::task::Poll;

use radicand::certificate::SearchCertificate;
use radicand::formula::{Error, ErrorKind};
use radicand::search::{Problem, Solutions, Summary};
use radicand::{Integer, memory};

use super::hits::{assignments, write_denial, write_hit, write_plan, write_summary};
use crate::arguments::{Query, Style};
use crate::input::{read_formula, read_option};
use crate::interrupt::{Interrupts, advise};
use crate::output::{self, Report};
use crate::pipeline;
use crate::progress::Progress;
use crate::terminal::{printable, shortened};

/// The letter of `L=TEXT`, and that text.
fn assignment<'a>(option: &str, text: &'a str, form: &str) -> Result<(char, &'a str), String> {
    let split =
        text.split_once('=').and_then(|(letter, rest)| Some((letter.trim().parse().ok()?, rest)));
    split.ok_or_else(|| format!("{option} takes {form}, and not \"{}\"", shortened(text)))
}

/// What `start` makes of the problem that the options state.
fn started<T>(query: &Query, start: fn(&Problem) -> Result<T, Error>) -> Result<T, String> {
    let max_bits = query.limit.max_bits;
    let explained = |error: Error| {
        let advice = match error.kind() {
            ErrorKind::NoRange => "; give --to or --for, or --first to stop after so many hits",
            ErrorKind::TooLarge => "; --max-bits changes it",
            _ => "",
        };
        format!("\"{}\": {error}{advice}", shortened(query.formula.trim()))
    };
    let mut problem = Problem::new(&read_formula(&query.formula, max_bits).map_err(explained)?)
        .max_bits(max_bits);
    let read = |option, text: Option<&str>| {
        text.map(|text| read_option(option, text, max_bits)).transpose()
    };
    let (from, to) = (read("--from", query.from.as_deref())?, read("--to", query.to.as_deref())?);
    if to.as_ref().is_some_and(|to| *to < from.clone().unwrap_or_default()) {
        return Err("--to is below --from, which is 0 unless it is given".into());
    } else if query.first == Some(0) {
        return Err("--first must be 1 or more".into());
    }
    problem = if query.first.is_some() { problem.stopping_early() } else { problem.everywhere() };
    problem = from.into_iter().fold(problem, Problem::from);
    problem = to.into_iter().fold(problem, Problem::to);
    problem = query.k.into_iter().fold(problem, Problem::degree);
    for range in &query.ranges {
        let (letter, ends) =
            assignment("--for", range, "a letter and its two ends, as in n=1..100")?;
        let (first, last) = ends.split_once("..").unwrap_or((ends, ends));
        if [first, last]
            .iter()
            .any(|end| read_formula(end, max_bits).is_ok_and(|end| !end.letters().is_empty()))
        {
            return Err(format!(
                "the range of {letter} cannot depend on a letter; add a condition such as \", {letter} <= x\" to the formula"
            ));
        }
        let first = read_option("--for", first, max_bits)?;
        problem = match read("--for", Some(last).filter(|it| !it.trim().is_empty()))? {
            Some(last) if last < first => {
                return Err(format!("the range of {letter} ends before it starts"));
            }
            Some(last) => problem.range(letter, first..=last),
            None => problem.range_from(letter, first),
        };
    }
    let value = |text| {
        let (letter, value) =
            assignment("--resume", text, "letters and their values, as in a=1,b=2")?;
        Ok((letter, read_option("--resume", value, max_bits)?))
    };
    let point = query.resume.iter().flat_map(|it| it.split(',')).map(value);
    start(&problem.resume_at(&point.collect::<Result<Vec<_>, String>>()?)).map_err(explained)
}

/// What is needed to say where a search stands. A signal's thread keeps a copy.
struct Standing {
    summary: Summary,
    /// One letter has its range from `--from` and `--to`.
    has_from: bool,
    first: Option<u64>,
    /// The style of the summary, if one is wanted.
    style: Option<Style>,
}

impl Standing {
    /// The options to add to the same command, so that it goes on from a point after so many hits.
    fn resumption(&self, point: &[Integer], hits: u64) -> String {
        let letters: Vec<char> = self.summary.ranges.iter().map(|&(letter, _)| letter).collect();
        let place = match point {
            [only] if self.has_from => format!("--from {only}"),
            _ => format!("--resume {}", assignments(&letters, point, "=", ",")),
        };
        let first =
            self.first.filter(|_| hits > 0).map(|first| format!(" --first {}", first - hits));
        place + &first.unwrap_or_default()
    }

    fn last_words(&self, point: Vec<Integer>, hits: u64, can_print: bool) {
        advise(&self.resumption(&point, hits));
        if let Some(style) = self.style.filter(|_| can_print) {
            let mut summary = self.summary.clone();
            (summary.hits, summary.resume_at) = (hits, Some(point));
            write_summary(style, &summary);
        }
    }
}

/// Prints hits until the search ends.
fn follow(
    out: &mut Report,
    query: &Query,
    search: &mut Solutions,
    standing: &Arc<Standing>,
    bar: &Progress,
) -> Result<(), String> {
    let interrupts = Interrupts::catch();
    let letters = search.letters().to_vec();
    let (mut warned, mut is_ended) = (0, false);
    while query.first != Some(out.line) {
        if !search.has_finding() {
            for warning in &search.warnings()[warned..] {
                out.remark(format!("warning: {}", printable(warning)));
            }
            warned = search.warnings().len();
            if is_ended {
                break;
            }
            output::set_unanswered(out.line == 0);
            out.publish();
            let point = search.resume_at();
            bar.show(|| {
                let place = shortened(&assignments(&letters, &point, " = ", ", ")).into_owned();
                let prepared = search.share_prepared();
                let prepared =
                    prepared.map(|share| format!(", finding its residues: {:.0}%", 100.0 * share));
                (search.share_done(), place + &prepared.unwrap_or_default())
            });
            let (standing, hits) = (standing.clone(), out.line);
            interrupts.checkpoint(move |can_print| standing.last_words(point, hits, can_print));
        }
        let step = search.step();
        interrupts.print();
        match step {
            Poll::Ready(None) => is_ended = true,
            Poll::Ready(Some(Err(undecided))) => {
                let place = assignments(&letters, &undecided.values, " = ", ", ");
                let place = if place.is_empty() { "the equation" } else { &place };
                let advice = search.summary().resume_at.map(|point| {
                    format!(
                        ". To go on after it, resume with {}",
                        standing.resumption(&point, out.line)
                    )
                });
                let advice = advice.unwrap_or_default();
                let remedy =
                    if undecided.is_too_large() { "; --max-bits changes that" } else { "" };
                return Err(format!("{place} is undecided: {undecided}{remedy}{advice}"));
            }
            Poll::Ready(Some(Ok(hit))) => {
                write_hit(out, query, search, &hit);
                output::set_unanswered(false);
                out.spill();
            }
            Poll::Pending => {}
        }
    }
    Ok(())
}

fn certify(query: &Query) -> Result<(), String> {
    let (outline, mut out) = (started(query, Problem::outline)?, Report::new(query.style));
    for warning in &outline.warnings {
        out.remark(format!("warning: {}", printable(warning)));
    }
    out.publish();
    let certificate = SearchCertificate::of(&outline).map_err(|cause| {
        let formula = shortened(query.formula.trim());
        format!(
            "\"{formula}\": {cause}; without --certify, --summary says what a search has covered"
        )
    })?;
    if out.answer(certificate.hit_count() > 0) {
        out.raw(&certificate.to_json()).raw("\n");
    }
    out.publish();
    Ok(())
}

fn answer(query: &Query) -> Result<(), String> {
    if query.certify {
        return certify(query);
    } else if query.plan {
        return started(query, Problem::plan).map(|plan| write_plan(query.style, &plan));
    }
    let mut search = started(query, Problem::solutions)?;
    let is_shown = query.summary || std::io::stderr().is_terminal();
    let standing = Arc::new(Standing {
        summary: search.summary(),
        has_from: query.ranges.is_empty() && query.resume.is_none(),
        first: query.first,
        style: is_shown.then_some(Style { json: query.summary && query.style.json, ..query.style }),
    });
    let mut out = Report::new(query.style);
    let outcome = memory::guarded(|| {
        Progress::of_share(|bar| follow(&mut out, query, &mut search, &standing, bar))?;
        if out.line == 0 {
            write_denial(&mut out, query, &search);
        } else if let Some(reason) =
            search.summary().reason.filter(|_| !is_shown && query.first.is_none())
        {
            let doubt = if search.summary().has_probable_primes {
                ", if a probable prime above 2^64 is one"
            } else {
                ""
            };
            out.remark(format!("these are all{doubt}: {reason}"));
        }
        Ok(())
    });
    output::set_unanswered(false);
    out.publish_whole_lines();
    if let Err(cause) = outcome.map_err(|cause| cause.to_string()).flatten() {
        output::fail(printable(&cause));
    }
    standing.style.into_iter().for_each(|style| write_summary(style, &search.summary()));
    Ok(())
}

pub fn run(query: &Query) {
    pipeline::start_threads(&query.threads);
    let outcome = memory::guarded(|| answer(query));
    if let Err(cause) = outcome.map_err(|cause| cause.to_string()).flatten() {
        output::fail(printable(&cause));
    }
}
