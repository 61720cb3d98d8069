//! radicand beside its peers. Start it with `bench/run`.

mod measure;
mod plane;
mod report;
mod sections;
mod tune;

use clap::{Parser, Subcommand};

use measure::results::{self, Run};
use sections::{adapters, big_numbers, common_sizes, growth, jobs, scripts, searches, words};

/// Prints how many times faster radicand is than its fastest peer. RADICAND_KERNEL picks the kernel.
#[derive(Parser)]
#[command(name = "bench/run")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Only the rows whose name contains this, or one of the sections big, common, words, jobs, search, adapters,
    /// command, python and c
    #[arg(long)]
    only: Vec<String>,
    /// In the section big, only these of the six standard sizes
    #[arg(long, value_delimiter = ',')]
    bits: Vec<u32>,
    /// Skip 1.1 and 1.5 times each size
    #[arg(long)]
    quick: bool,
    /// Keep the rows for the report
    #[arg(long, hide = true)]
    save: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Race GMP on random cells of question, size, degree and shape
    Plane(plane::race::Options),
    /// Race a loop in PARI on random searches, with their ranges in any order
    Searches(plane::searches::Options),
    /// Turn each path of the engine off in turn, and print what it is worth
    #[cfg(feature = "switches")]
    Paths(plane::paths::Options),
    /// Measure every kernel that this CPU has, and the growth, then write the report
    All,
    /// Write the results of the last `all` into docs/
    Report,
    /// Measure time and peak memory beside GMP's, up to 2^30 bits
    Growth,
    #[command(hide = true)]
    GrowthPoint {
        work: usize,
        #[arg(long)]
        gmp: bool,
    },
    /// Measure the thresholds of the active kernel
    Tune,
    /// Race GMP in simulated cycles on two ARM cores. `bench/run simulate --help` has its options
    Simulate,
    /// Compare answers with GMP's on random numbers
    Compare {
        #[arg(long, default_value_t = 60)]
        seconds: u64,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
}

fn measure_all() {
    let kernels = radicand::tuning::Engine::kernel_names();
    for (index, kernel) in kernels.iter().enumerate() {
        let rows = if index == 0 {
            "--save"
        } else {
            "--save --quick --only big --only common --only words --only jobs --only search"
        };
        for arguments in ["plane --save", rows] {
            let mut child = std::process::Command::new(std::env::current_exe().unwrap());
            assert!(
                child
                    .env("RADICAND_KERNEL", kernel)
                    .args(arguments.split(' '))
                    .status()
                    .unwrap()
                    .success()
            );
        }
    }
    results::save("kernels", &kernels);
    results::save("growth", &growth::run());
    results::save("machine", &report::page::machine());
    report::page::run();
}

fn main() {
    // Every row is on one thread, unless it makes a pool of its own.
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let arguments = Arguments::parse();
    match arguments.command {
        Some(Command::Plane(options)) => plane::race::run(&options),
        #[cfg(feature = "switches")]
        Some(Command::Paths(options)) => plane::paths::run(&options),
        Some(Command::Searches(options)) => plane::searches::run(&options),
        Some(Command::All) => measure_all(),
        Some(Command::Report) => report::page::run(),
        Some(Command::Growth) => drop(growth::run()),
        Some(Command::GrowthPoint { work, gmp }) => growth::measure_here(work, gmp),
        Some(Command::Simulate) => unreachable!("`bench/run` starts `simulate/run` for this"),
        Some(Command::Tune) => tune::run(),
        Some(Command::Compare { seconds, seed }) => plane::compare::run(seconds, seed),
        None => {
            println!("kernel {}", radicand::kernel_name());
            let mut run = Run { only: arguments.only, rows: Vec::new() };
            big_numbers::run(&mut run, &arguments.bits, !arguments.quick);
            common_sizes::run(&mut run);
            words::run(&mut run);
            jobs::run(&mut run);
            searches::run(&mut run);
            adapters::run(&mut run);
            scripts::run(&mut run);
            println!(
                "{} of {} rows miss their target",
                run.rows.iter().filter(|row| row.is_missed()).count(),
                run.rows.len()
            );
            if arguments.save {
                results::save(radicand::kernel_name(), &run.rows);
            }
        }
    }
}
