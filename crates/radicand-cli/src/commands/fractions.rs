//! `root --rational` and `power --rational`.

use radicand::Fraction;

use super::numbers::{Number, Plan, answer_each};
use super::wording::power_name;
use crate::arguments::Job;
use crate::input::Syntax;
use crate::output::Report;
use crate::terminal::GOOD;

fn answer_fractions(job: &Job, answer: impl Fn(&mut Report, Number) + Sync) {
    answer_each(
        &job.input,
        Syntax { rational: true, ..job.input.syntax() },
        job.style,
        Plan::quick(job),
        answer,
    );
}

fn write<'a>(out: &'a mut Report, n: &Fraction) -> &'a mut Report {
    out.integer(n.numerator());
    if n.denominator().bit_len() > 1 { out.raw("/").natural(n.denominator()) } else { out }
}

fn write_json<'a>(out: &'a mut Report, n: Option<&Fraction>) -> &'a mut Report {
    match n {
        Some(n) => write(out.raw("\""), n).raw("\""),
        None => out.raw("null"),
    }
}

fn write_power<'a>(
    out: &'a mut Report,
    input: &str,
    base: &Fraction,
    exponent: u32,
) -> &'a mut Report {
    let power =
        out.echo(input).raw(" = ").coloured(GOOD, |out| match base.denominator().bit_len() {
            1 => out.power(base.numerator(), exponent),
            _ => write(out.raw("("), base).raw(")^").count(exponent),
        });
    power.raw("\n")
}

pub fn root(k: u32, job: &Job) {
    let denial = format!(" is not {}\n", power_name(k));
    answer_fractions(job, |out, number| {
        match &number.fraction().exact_root(k) {
            root if !out.answer(root.is_some()) => out,
            root if out.style.json => {
                write_json(out.object(number.text).key("k").count(k).key("root"), root.as_ref())
                    .raw("}\n")
            }
            Some(root) if out.style.bare => write(out, root).raw("\n"),
            None if out.style.bare => out.raw("\n"),
            Some(root) => write_power(out, number.text, root, k),
            None => out.echo(number.text).raw(&denial),
        };
    });
}

pub fn power(job: &Job) {
    answer_fractions(job, |out, number| {
        let fraction = number.fraction();
        match &fraction.perfect_power() {
            found if !out.answer(found.is_some()) => out,
            found if out.style.json => {
                let (base, exponent) =
                    found.as_ref().map(|(base, exponent)| (base, *exponent)).unzip();
                write_json(out.object(number.text).key("base"), base)
                    .key("exponent")
                    .json_count(exponent)
                    .raw("}\n")
            }
            Some((base, exponent)) if out.style.bare => {
                write(out, base).raw(" ").count(*exponent).raw("\n")
            }
            None if out.style.bare => out.raw("\n"),
            Some((base, exponent)) => write_power(out, number.text, base, *exponent),
            None if number.denominator.is_none() && number.value.magnitude().bit_len() <= 1 => {
                out.echo(number.text).raw(" has no largest exponent\n")
            }
            None => out.echo(number.text).raw(" is not a perfect power\n"),
        };
    });
}
