//! `radicand root`, for the exact root of an integer.

use radicand::IntegerRoots;
use radicand::certificate::Certificate;

use super::numbers::{Plan, answer_each, answer_job};
use super::wording::power_name;
use crate::arguments::Job;
use crate::input::Syntax;
use crate::terminal::GOOD;

pub fn exact(k: u32, job: &Job) {
    let denial = format!(" is not {}\n", power_name(k));
    let syntax = Syntax { has_rational: true, ..job.input.syntax() };
    answer_each(&job.input, syntax, job.style, Plan::quick(job), |out, number| {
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

pub fn certify(k: u32, mut job: Job) {
    job.style.json = true;
    answer_job(&job, Plan::quick(&job), |out, number| {
        let certificate = Certificate::new(number.value, k).expect("the degree is not zero");
        if out.answer(certificate.is_power()) {
            out.raw(&certificate.to_json()).raw("\n");
        }
    });
}
