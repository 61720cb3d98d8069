//! `radicand root`.

use radicand::IntegerRoots;
use radicand::certificate::Certificate;

use super::numbers::{Plan, answer_job};
use super::power_name;
use crate::arguments::Job;
use crate::terminal::GOOD;

pub fn exact(k: u32, job: &Job) {
    let denial = format!(" is not {}\n", power_name(k));
    answer_job(job, Plan::quick(job), |out, number| {
        let root = number.value.exact_root(k);
        match &root {
            _ if !out.answer(root.is_some()) => out,
            root if out.style.json => out
                .object(number.text)
                .key("k")
                .count(k)
                .key("root")
                .json_integer(root.as_ref())
                .raw("}\n"),
            Some(root) if out.style.bare => out.integer(root).raw("\n"),
            None if out.style.bare => out.raw("\n"),
            Some(root) => {
                out.echo(number.text).raw(" = ").coloured(GOOD, |out| out.power(root, k)).raw("\n")
            }
            None => out.echo(number.text).raw(&denial),
        };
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
            None => out.echo(number.text).raw(" is negative, so it has no root of even degree\n"),
        };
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
