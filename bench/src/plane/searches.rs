//! Random searches beside the obvious loop in PARI, whose hits they must have.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use super::problems::{Drawn, FAMILIES, unit};
use crate::measure::inputs::Source;
use crate::measure::timing::readable;

/// The ranges grow until PARI takes from one to ten times so many seconds.
const LEAST_PEER_TIME: f64 = 0.02;
/// Then they are made longer until a search takes so many seconds, to compare their orders.
const LONG: f64 = 0.03;

#[derive(clap::Args)]
pub struct Options {
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The problems of each family
    #[arg(long, default_value_t = 20)]
    problems: usize,
    /// Only families whose name contains this
    #[arg(long, default_value = "")]
    only: String,
    /// Print every problem, with its plan's estimate
    #[arg(long)]
    each: bool,
    /// Turn this method off, such as "search: grid"
    #[arg(long)]
    off: Option<String>,
}

/// One problem.
struct Outcome {
    family: String,
    /// PARI's time over ours.
    ratio: f64,
    /// With longer ranges, the time in their slowest order over that in their quickest.
    spread: f64,
}

/// The seconds that PARI's loop takes, and the points that it finds.
fn in_pari(drawn: &Drawn) -> (f64, Vec<String>) {
    let mut command = Command::new("gp");
    command
        .args(["-qf", "-D", "nbthreads=1", "-s", "400M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(drawn.script().as_bytes()).unwrap();
    let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let mut lines = printed.lines();
    let milliseconds: f64 = lines
        .next()
        .and_then(|line| line.parse().ok())
        .unwrap_or_else(|| panic!("PARI failed on {drawn}"));
    (milliseconds / 1e3, lines.map(String::from).collect())
}

/// The least time of up to five runs, from the text to the last hit.
fn seconds(drawn: &Drawn) -> f64 {
    let start = Instant::now();
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(drawn.problem().solutions().unwrap().count());
        start.elapsed().as_secs_f64()
    };
    (0..5)
        .take_while(|&run| run == 0 || start.elapsed().as_secs_f64() < LONG)
        .map(once)
        .fold(f64::MAX, f64::min)
}

fn shuffled(drawn: &Drawn, source: &mut Source) -> Drawn {
    let mut drawn = drawn.clone();
    (1..drawn.ranges.len())
        .for_each(|last| drawn.ranges.swap(last, source.below(last as u32 + 1) as usize));
    drawn
}

fn race(mut drawn: Drawn, source: &mut Source, is_shown: bool) -> Outcome {
    let least_time = LEAST_PEER_TIME * 10f64.powf(unit(source));
    let (mut peer_time, mut expected) = in_pari(&drawn);
    while peer_time < least_time {
        drawn = drawn.scaled(if peer_time < least_time / 20.0 { 4.0 } else { 2.0 });
        (peer_time, expected) = in_pari(&drawn);
    }
    let drawn = &drawn;
    let hits = drawn.problem().solutions().unwrap().map(|hit| {
        format!(
            "{:?}",
            Vec::from_iter(hit.unwrap().values.iter().map(|value| i64::try_from(value).unwrap()))
        )
    });
    let mut found: Vec<String> = hits.collect();
    found.dedup();
    assert!(
        found == expected,
        "{drawn} has {} points with a hit, and in PARI {}",
        found.len(),
        expected.len()
    );
    let (time, plan) = (seconds(drawn), drawn.problem().plan().unwrap());
    let (mut long, mut times) = (drawn.clone(), vec![time]);
    if drawn.ranges.len() > 1 {
        while times[0] < LONG && long.ranges.iter().all(|(.., last)| *last < 1 << 40) {
            long = long.scaled(4.0);
            times = vec![seconds(&long)];
        }
        times.extend([seconds(&long.reversed()), seconds(&shuffled(&long, source))]);
    }
    times.sort_by(f64::total_cmp);
    let (ratio, spread) = (peer_time / time, times[times.len() - 1] / times[0]);
    if is_shown || ratio < 1.0 || spread > 3.0 {
        let [time, estimate] = [time, plan.seconds].map(readable);
        println!(
            "{ratio:>8.1} {drawn}: {} hits, {time} for {estimate} by {}",
            found.len(),
            plan.method
        );
        if spread > 2.0 {
            println!("         the orders of {long} differ by {spread:.1}");
        }
    }
    Outcome { family: drawn.family.into(), ratio, spread }
}

/// For each family and for all: the least ratio, the median, the share above 10, and the largest spread.
fn table(outcomes: &[Outcome]) -> String {
    let row = |name: &str| {
        let chosen = outcomes.iter().filter(|outcome| [&*outcome.family, "All"].contains(&name));
        let mut ratios: Vec<f64> = chosen.clone().map(|outcome| outcome.ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let (least, median) = (ratios.first()?, ratios[ratios.len() / 2]);
        let share = 100 * ratios.iter().filter(|&&ratio| ratio >= 10.0).count() / ratios.len();
        let spread = chosen.map(|outcome| outcome.spread).fold(1.0, f64::max);
        Some(format!("| {name} | {least:.1} | {median:.0} | {share}% | {spread:.1} |\n"))
    };
    let rows: String =
        FAMILIES.iter().map(|family| family.name).chain(["All"]).filter_map(row).collect();
    format!(
        "| Family | Least ratio | Median | Above 10 | Order |\n|---|---:|---:|---:|---:|\n{rows}"
    )
}

pub fn run(options: &Options) {
    assert!(Command::new("../scripts/require").arg("gp:pari-gp").status().unwrap().success());
    #[cfg(feature = "switches")]
    radicand::tuning::turn_off(options.off.as_deref());
    let (mut source, mut outcomes) = (Source::new(options.seed), Vec::new());
    for family in FAMILIES.iter().filter(|family| family.name.contains(&options.only)) {
        for _ in 0..options.problems {
            let drawn = shuffled(&Drawn::new(family, &mut source), &mut source);
            outcomes.push(race(drawn, &mut source, options.each));
        }
    }
    print!("{}", table(&outcomes));
}
