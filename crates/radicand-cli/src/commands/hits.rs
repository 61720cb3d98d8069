//! What `radicand search` prints: each hit, or that there is none, the summary, and the plan.

use radicand::Integer;
use radicand::search::{Answer, Degree, Plan, Solution, Solutions, Summary};
use serde_json::json;

use super::wording::power_name;
use crate::arguments::{Query, Style};
use crate::output::{Report, Status};
use crate::terminal::{self, GOOD, shortened};

/// Such as `a = 1, b = 2`.
pub fn assignments(letters: &[char], values: &[Integer], sign: &str, separator: &str) -> String {
    let each: Vec<String> = letters
        .iter()
        .zip(values)
        .map(|(letter, value)| format!("{letter}{sign}{value}"))
        .collect();
    each.join(separator)
}

fn letter(out: &mut Report, letter: char) -> &mut Report {
    out.raw(letter.encode_utf8(&mut [0; 4]))
}

fn write_json(out: &mut Report, search: &Solutions, Solution { values, answer, .. }: &Solution) {
    out.raw("{");
    if let [only] = &values[..] {
        out.raw("\"x\":").json_integer(Some(only)).raw(",");
    }
    if let Answer::Power { root, .. } = answer {
        out.raw("\"root\":").json_integer(Some(root)).raw(",");
    }
    if out.style.line_number {
        let line = out.line;
        out.raw("\"line\":").count(line).raw(",");
    }
    match answer {
        Answer::Power { k, .. } => _ = out.raw("\"k\":").count(*k).raw(","),
        Answer::Every => search
            .unknown()
            .into_iter()
            .for_each(|it| _ = letter(out.raw("\"every\":\""), it).raw("\",")),
        _ => {}
    }
    out.raw("\"values\":{");
    let solved = if let Answer::Unknown(value) = answer { Some(value) } else { None };
    let pairs = search.letters().iter().copied().zip(values.iter().map(Some));
    for (index, (name, value)) in pairs.chain(search.unknown().map(|it| (it, solved))).enumerate() {
        letter(out.raw(if index == 0 { "\"" } else { ",\"" }), name).raw("\":").json_integer(value);
    }
    out.raw("}}\n");
}

pub fn write_hit(out: &mut Report, query: &Query, search: &Solutions, hit: &Solution) {
    out.line += 1;
    out.answer(true);
    if out.style.json {
        return write_json(out, search, hit);
    }
    let is_bare = out.style.bare;
    for (index, (&name, value)) in search.letters().iter().zip(&hit.values).enumerate() {
        let is_last = index + 1 == hit.values.len() && search.unknown().is_none();
        if is_bare { &mut *out } else { letter(out, name).raw(" = ") }.integer(value);
        if !(is_last && hit.answer == Answer::Holds) {
            out.raw(if is_bare || is_last { " " } else { ", " });
        }
    }
    match (&hit.answer, search.unknown()) {
        (Answer::Power { root, k }, _) if is_bare && query.k == Some(Degree::Any) => {
            out.integer(root).raw(" ").count(*k)
        }
        (Answer::Power { root: value, .. } | Answer::Unknown(value), _) if is_bare => {
            out.integer(value)
        }
        (Answer::Power { root, k }, _) => {
            out.raw("gives ").coloured(GOOD, |out| out.power(root, *k))
        }
        (Answer::Unknown(value), Some(name)) => {
            letter(out, name).raw(" = ").coloured(GOOD, |out| out.integer(value))
        }
        (Answer::Holds, _) => out,
        (_, Some(name)) if !is_bare => out.coloured(GOOD, |out| letter(out.raw("every "), name)),
        _ => out.raw("every"),
    }
    .raw("\n");
}

/// As JSON on standard output, or as text on standard error.
pub fn write_summary(style: Style, summary: &Summary) {
    if !style.json {
        return terminal::say(summary);
    }
    let mut out = Report::new(Style { output_radix: 10, ..style });
    out.raw("{\"summary\":{\"formula\":").string(&summary.formula).key("ranges").raw("{");
    for (index, (name, [first, last])) in summary.ranges.iter().enumerate() {
        letter(out.raw(if index == 0 { "\"" } else { ",\"" }), *name).raw("\":[");
        out.json_integer(first.as_ref()).raw(",").json_integer(last.as_ref()).raw("]");
    }
    out.raw("}").key("hits").count(summary.hits).key("method");
    out.string(&summary.method_and_reason());
    out.key("covers").string(&summary.covers.to_string()).raw("}}\n").publish();
}

pub fn write_plan(style: Style, plan: &Plan) {
    let mut out = Report::new(style);
    plan.warnings
        .iter()
        .for_each(|warning| out.remark(format!("warning: {}", terminal::printable(warning))));
    let Plan { question, unknown, method, declined, seconds, .. } = plan;
    let parts = json!({"question": question, "unknown": unknown, "method": method, "declined": declined, "seconds": seconds});
    if style.json { out.show(json!({"plan": parts})) } else { out.show(plan) }.raw("\n").publish();
}

pub fn write_denial(out: &mut Report, query: &Query, search: &Solutions) {
    out.record(Status::No);
    let summary = search.summary();
    let claim = match summary.degree {
        None => "has no solution".into(),
        Some(Degree::Fixed(k)) => format!("is not {}", power_name(k)),
        Some(_) => "is not a perfect power".into(),
    };
    let claim = format!("{} {claim}", shortened(query.formula.trim()));
    let letters: Vec<String> = search.letters().iter().map(char::to_string).collect();
    let is_text = !(out.style.json || out.style.bare || out.style.only_yes);
    if let Some(reason) = &summary.reason {
        let is_whole = search.obstruction().is_some()
            || summary.ranges.iter().all(|(_, [first, _])| first.is_none());
        let scope = match &letters[..] {
            [only] if is_whole => format!("for any integer {only}"),
            _ if is_whole => "in any integers".into(),
            _ => format!("from {} on", assignments(search.letters(), search.start(), " = ", ", ")),
        };
        let doubt = if summary.has_probable_primes {
            ", if a probable prime above 2^64 is one"
        } else {
            ""
        };
        let proviso = if summary.formula.contains("&&") { " under its conditions" } else { "" };
        let proof = format!("{claim} {scope}{proviso}{doubt}: {reason}");
        return if is_text { _ = out.raw(&proof).raw("\n") } else { out.remark(proof) };
    } else if !is_text {
        return;
    }
    let start = search.start();
    match (&summary.ranges[..], start) {
        ([], _) => out.raw(&claim).raw(" in the integers"),
        ([(only, [_, last])], [first]) => {
            out.show(format_args!("{claim} for any {only} from ")).integer(first).raw(" to ");
            if let Some(last) = last { out.integer(last) } else { out.raw("the limit of a range") }
        }
        _ => {
            let resumed = query.resume.as_ref().map(|_| {
                format!(", from {} on", assignments(search.letters(), start, " = ", ", "))
            });
            let letters = letters.join(" and ");
            out.show(format_args!(
                "{claim} for any {letters} in their ranges{}",
                resumed.unwrap_or_default()
            ))
        }
    }
    .raw("\n");
}
