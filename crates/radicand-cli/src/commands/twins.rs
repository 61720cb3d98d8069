//! `radicand twins`.

use radicand::primes::twins_watched;
use radicand::{Natural, libby};

use super::numbers::{Plan, answer_job};
use crate::arguments::Job;
use crate::progress::with_test;
use crate::terminal::GOOD;

/// What the paper's rule says about a number that is no product of twin primes.
fn by_class(n: &Natural) -> String {
    match libby::class(n) {
        Some(17) => {
            "class 17 mod 18 allows it, but N + 1 is not the square of a number between two primes"
                .into()
        }
        Some(class @ (1 | 7 | 13)) => {
            format!("class {class} mod 18 holds squares, and only class 17 holds such products")
        }
        Some(class) => format!("class {class} mod 18 holds neither squares nor such products"),
        None => "it has a factor 2 or 3, and is not 15".into(),
    }
}

pub fn run(job: &Job) {
    answer_job(job, Plan::slow(job), |out, number| {
        let positive = Some(number.value).filter(|n| !n.is_negative()).map(|n| n.magnitude());
        match positive.and_then(|n| with_test(|watch| twins_watched(n, watch))) {
            found if !out.answer(found.is_some()) => out,
            found if out.style.json => {
                out.object(number.text)
                    .key("factors")
                    .json_pair(found.as_ref().map(|pair| (&pair.smaller, &pair.larger)))
                    .key("type");
                match found.as_ref().and_then(|pair| pair.kind) {
                    Some(kind) => out.string(&format!("{kind:?}")),
                    None => out.raw("null"),
                };
                out.key("proven").show(found.is_none_or(|pair| pair.proven));
                out.key("class").json_count(positive.and_then(libby::class)).raw("}\n")
            }
            Some(pair) if out.style.bare => {
                out.natural(&pair.smaller).raw(" ").natural(&pair.larger).raw("\n")
            }
            None if out.style.bare => out.raw("\n"),
            Some(pair) => {
                out.echo(number.text).raw(" = ").coloured(GOOD, |out| {
                    out.natural(&pair.smaller).raw(" * ").natural(&pair.larger)
                });
                let kind = pair
                    .kind
                    .map_or("no type".into(), |kind| format!("class 17 mod 18, type {kind:?}"));
                out.show(format_args!(
                    " (twin primes, {kind}, {})\n",
                    if pair.proven { "proven" } else { "probable" }
                ))
            }
            None => {
                let reason = positive.map_or("it is negative".into(), by_class);
                out.echo(number.text)
                    .show(format_args!(" is not a product of twin primes: {reason}\n"))
            }
        };
    });
}
