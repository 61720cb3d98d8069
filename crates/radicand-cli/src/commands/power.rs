//! `radicand power`.

use radicand::certificate::PowerCertificate;
use radicand::primes::prime_power_watched;
use radicand::{Integer, IntegerRoots};

use super::numbers::{Plan, answer_each, answer_job};
use crate::arguments::Job;
use crate::input::Syntax;
use crate::progress::with_test;
use crate::terminal::GOOD;

pub fn run(prime: bool, job: &Job) {
    let denial = if prime { " is not a power of a prime\n" } else { " is not a perfect power\n" };
    let syntax = Syntax { has_rational: !prime, ..job.input.syntax() };
    let plan = if prime { Plan::slow(job) } else { Plan::quick(job) };
    answer_each(&job.input, syntax, job.style, plan, |out, number| {
        let (found, proven) = if prime {
            let power = Some(number.value)
                .filter(|n| !n.is_negative())
                .and_then(|n| with_test(|watch| prime_power_watched(n.magnitude(), watch)));
            let proven = power.as_ref().is_none_or(|power| power.proven);
            (power.map(|power| (Integer::from(power.prime), power.exponent)), proven)
        } else {
            (number.value.perfect_power(), true)
        };
        match found.as_ref().map(|(base, exponent)| (base, *exponent)) {
            found if !out.answer(found.is_some()) => out,
            found if out.style.json => {
                let (base, exponent) = found.unzip();
                out.object(number.text)
                    .key("base")
                    .json_integer(base)
                    .key("exponent")
                    .json_count(exponent);
                if prime { out.key("proven").show(proven) } else { out }.raw("}\n")
            }
            Some((base, exponent)) if out.style.bare => {
                out.integer(base).raw(" ").count(exponent).raw("\n")
            }
            None if out.style.bare => out.raw("\n"),
            Some((base, exponent)) => {
                out.echo(number.text).raw(" = ").coloured(GOOD, |out| out.power(base, exponent));
                out.raw(if proven { "\n" } else { " (the base is a probable prime)\n" })
            }
            None if number.value.magnitude().bit_len() <= 1 && !prime => {
                out.echo(number.text).raw(" has no largest exponent\n")
            }
            None => out.echo(number.text).raw(denial),
        };
    });
}

pub fn certify(mut job: Job) {
    job.style.json = true;
    answer_job(&job, Plan::slow(&job), |out, number| match PowerCertificate::new(number.value) {
        Ok(certificate) => {
            if out.answer(certificate.is_power()) {
                out.raw(&certificate.to_json()).raw("\n");
            }
        }
        Err(cause) => out.error(number.origin, number.text, &cause.to_string()),
    });
}
