//! radicand beside its peers. Start it with `bench/run`.

mod big_numbers;
mod inputs;
mod peers;
mod results;
mod timing;
mod tune;
mod words;

use clap::{Parser, Subcommand};

use results::Run;

/// Prints how many times faster radicand is than its fastest peer. RADICAND_KERNEL picks the kernel.
#[derive(Parser)]
#[command(name = "bench/run")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Only the rows whose name contains this, or the section big, words, jobs, adapters or python
    #[arg(long)]
    only: Vec<String>,
    /// Only these of the six standard sizes
    #[arg(long, value_delimiter = ',')]
    bits: Vec<u32>,
    /// Skip 1.1 and 1.5 times each size
    #[arg(long)]
    quick: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Measure the thresholds of the active kernel
    Tune,
}

fn main() {
    let arguments = Arguments::parse();
    match arguments.command {
        Some(Command::Tune) => tune::run(),
        None => {
            println!("kernel {}", radicand::kernel_name());
            let is_whole =
                arguments.only.is_empty() && arguments.bits.is_empty() && !arguments.quick;
            let mut run = Run { only: arguments.only, rows: Vec::new() };
            big_numbers::run(&mut run, &arguments.bits, !arguments.quick);
            words::run(&mut run);
            if is_whole {
                results::save(radicand::kernel_name(), &run.rows);
            }
        }
    }
}
