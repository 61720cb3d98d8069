//! One file for each command.

mod audit;
mod close;
mod explain;
mod manual;
mod numbers;
mod power;
mod root;
mod twins;
mod verify;

use crate::arguments::{Arguments, Command};
use crate::output::{self, Status};

pub fn run(arguments: Arguments) -> Status {
    match arguments.command {
        Command::Root { degree, certify: true, job, .. } => root::certify(degree.k, job),
        Command::Root { degree, rem: true, job, .. } => root::with_remainder(degree.k, &job),
        Command::Root { degree, job, .. } => root::exact(degree.k, &job),
        Command::Power { certify: true, job, .. } => power::certify(job),
        Command::Power { prime, job, .. } => power::run(prime, &job),
        Command::Explain { degree, full, format, json, input } => {
            explain::run(degree.k, (!json).then_some(format), full, &input)
        }
        Command::Verify { files, json, limit } => verify::run(&files, json, limit.max_bits),
        Command::Twins { job } => twins::run(&job),
        Command::Close { rounds, start, job } => close::run(start, rounds, &job),
        Command::Audit { files, rounds, json, threads } => {
            audit::run(&files, rounds, json, &threads)
        }
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    }
    output::status()
}

/// What a number is not, for a no.
fn power_name(k: u32) -> String {
    let ending = match (k % 10, k / 10 % 10) {
        (1, tens) if tens != 1 => "st",
        (2, tens) if tens != 1 => "nd",
        (3, tens) if tens != 1 => "rd",
        _ => "th",
    };
    match k {
        2 => "a square".into(),
        3 => "a cube".into(),
        _ => format!("a perfect {k}{ending} power"),
    }
}
