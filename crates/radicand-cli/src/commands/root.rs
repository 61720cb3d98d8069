//! `radicand root`.

use radicand::certificate::Certificate;
use radicand::{Integer, IntegerRoots};

use super::numbers::{Plan, answer_each, answer_job};
use super::wording::{NO_REAL_ROOT, power_name};
use crate::arguments::{Job, Rounding};
use crate::input::Syntax;
use crate::output::Report;
use crate::terminal::GOOD;

/// Writes the answer in JSON or bare, if that is the style, and says whether it did.
#[inline]
fn write_for_programs(out: &mut Report, text: &str, k: u32, root: Option<&Integer>) -> bool {
    match root {
        _ if out.style.json => {
            out.object(text).key("k").count(k).key("root").json_integer(root).raw("}\n")
        }
        _ if !out.style.bare => return false,
        Some(root) => out.integer(root).raw("\n"),
        None => out.raw("\n"),
    };
    true
}

pub fn exact(k: u32, job: &Job) {
    let denial = format!(" is not {}\n", power_name(k));
    let syntax = Syntax { has_rational: true, ..job.input.syntax() };
    answer_each(&job.input, syntax, job.style, Plan::quick(job), |out, number| {
        let root = number.value.exact_root(k);
        if out.answer(root.is_some()) && !write_for_programs(out, number.text, k, root.as_ref()) {
            let out = out.echo(number.text);
            match &root {
                Some(root) => out.raw(" = ").coloured(GOOD, |out| out.power(root, k)).raw("\n"),
                None => out.raw(&denial),
            };
        }
    });
}

pub fn with_remainder(k: u32, job: &Job) {
    answer_job(job, Plan::quick(job), |out, number| {
        let pair = number.value.root_rem(k);
        let is_exact = pair.as_ref().is_some_and(|(_, rest)| rest.magnitude().bit_len() == 0);
        match pair.as_ref().map(|(root, rest)| (root, rest)) {
            _ if !out.answer(is_exact) => out,
            pair if out.style.json => {
                let (root, rest) = pair.unzip();
                out.object(number.text)
                    .key("k")
                    .count(k)
                    .key("root")
                    .json_integer(root)
                    .key("remainder")
                    .json_integer(rest)
                    .raw("}\n")
            }
            Some((root, rest)) if out.style.bare => {
                out.integer(root).raw(" ").integer(rest).raw("\n")
            }
            None if out.style.bare => out.raw("\n"),
            Some((root, rest)) => {
                let sign = if rest.is_negative() { " - " } else { " + " };
                out.echo(number.text)
                    .raw(" = ")
                    .power(root, k)
                    .raw(sign)
                    .natural(rest.magnitude())
                    .raw("\n")
            }
            None => out.echo(number.text).raw(NO_REAL_ROOT),
        };
    });
}

pub fn rounded(k: u32, rounding: Rounding, job: &Job) {
    let (round, remark): (fn(&Integer, u32) -> _, _) = match rounding {
        Rounding::Down => (Integer::floor_root, ", rounded down\n"),
        Rounding::Up => (Integer::ceil_root, ", rounded up\n"),
        Rounding::Nearest => (Integer::nearest_root, ", rounded to the nearest\n"),
    };
    answer_job(job, Plan::quick(job), |out, number| {
        let exact = number.value.exact_root(k);
        let is_exact = exact.is_some();
        let root = exact.or_else(|| round(number.value, k));
        if out.answer(is_exact) && !write_for_programs(out, number.text, k, root.as_ref()) {
            let out = out.echo(number.text);
            match &root {
                Some(root) if is_exact => out.raw(" = ").power(root, k).raw("\n"),
                Some(root) => out.raw(" has the root ").integer(root).raw(remark),
                None => out.raw(NO_REAL_ROOT),
            };
        }
    });
}

pub fn certify(k: u32, mut job: Job) {
    job.style.json = true;
    answer_job(&job, Plan::quick(&job), |out, number| {
        let certificate = Certificate::new(number.value, k).expect("the degree is not zero");
        if out.answer(certificate.is_power()) {
            out.raw(&certificate.to_json()).raw("\n");
        }
    });
}
