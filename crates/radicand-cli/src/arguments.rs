//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use radicand::search;

use crate::input::{self, Column, Syntax};
use crate::terminal::printable;

pub const DEFAULT_ROUNDS: u64 = 100_000;

/// Exact integer roots and perfect powers, with proofs.
#[derive(Parser)]
#[command(
    name = "radicand",
    after_help = "\
Examples:
  radicand root 1429822969         1429822969 = 37813^2
  radicand power 2^10*3^15         2^10*3^15 = 108^5
  radicand root -k 3 -f cubes.txt  one answer for each line
  radicand help root               the options of one command

Exit status: 0 if every answer is yes, 1 if one is no, 2 if any input could not be read
or memory ran out.
RADICAND_KERNEL=portable, neon, avx2 or avx512 caps the instruction set."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the exact k-th root
    #[command(after_help = "\
Examples:
  radicand root 144 145
  radicand root -k 3 -27
  radicand root --rem '10^40+7'
  radicand root --digits 50 2
  radicand root -k 12 --significant 10 --round nearest 1.05
  radicand root --rational 8/18
  seq 1000 | radicand root --only-yes --bare
  radicand root --certify 145 | radicand verify")]
    Root {
        #[command(flatten)]
        degree: Degree,
        /// Also give N less the root's power. The answer is yes if that is zero
        #[arg(long)]
        rem: bool,
        /// Round the root: to an integer, or in the last of its digits [default: toward zero]
        #[arg(long, value_enum, conflicts_with = "certify")]
        round: Option<Rounding>,
        /// Give the root to this many places. It implies --rational
        #[arg(long, value_name = "D", value_parser = count::<u32>, conflicts_with_all = ["rem", "certify"])]
        digits: Option<u32>,
        /// Give the root to this many significant digits. It implies --rational
        #[arg(long, value_name = "S", value_parser = count::<u32>, conflicts_with_all = ["rem", "certify", "digits"])]
        significant: Option<u32>,
        /// Also read fractions and decimals, such as 4/9, 2.25 and 9e-30
        #[arg(long, conflicts_with_all = ["rem", "certify"])]
        rational: bool,
        /// Print a certificate of each answer, as JSON
        #[arg(long, conflicts_with_all = ["rem", "bare", "output_radix", "line_number"])]
        certify: bool,
        #[command(flatten)]
        job: Job,
    },
    /// Find the base and the largest exponent
    #[command(after_help = "\
Examples:
  radicand power 1024 -64
  radicand power --prime 81 36
  radicand power --certify 1000 1001 | radicand verify
  radicand power --only-yes --column 2 -f b000045.txt")]
    Power {
        /// Ask whether the number is a power of a prime. A prime is its own first power
        #[arg(long)]
        prime: bool,
        /// Also read fractions and decimals, such as 64/729
        #[arg(long, conflicts_with_all = ["prime", "certify"])]
        rational: bool,
        /// Print a certificate of each base and exponent, as JSON. A base can have up to 2^20 bits
        #[arg(long, conflicts_with_all = ["prime", "bare", "output_radix", "line_number"])]
        certify: bool,
        #[command(flatten)]
        job: Job,
    },
    /// List or count the perfect powers from 4 up
    #[command(after_help = "\
Examples:
  radicand powers --to 100
  radicand powers --from 10^30+1 --first 1
  radicand powers --count --to 10^18

1 is not counted, though OEIS counts it.")]
    Powers(Sequence),
    /// Find where a formula is a k-th power, or where an equation holds
    #[command(after_help = "\
Examples:
  radicand search 'n(n+1)(2n+1)/6' --from 1 --to 10^12
  radicand search 'y^2 = x^3+17' --from -2 --to 10^12
  radicand search 'y^2 = x^3+c' --for c=1..100 --for x=-10..10^6
  radicand search 'x^2+y^2 = z^2, 0 < x < y < z, gcd(x,y) = 1' --to 100
  radicand search '2^n-7' --to 10^100
  radicand search --certify 'fibonacci(n)' --to 10^100 > proof.json
  radicand search 'n!+1' --to 10^8
  radicand search -k any 'x^2+7' --to 10^9
  radicand search '991n^2+4n+1' --from 1 --first 1

A formula has + - * / ^ ! % and binomial, factorial, fibonacci, lucas, linear_recurrence,
floor, ceil, abs and gcd. Conditions follow it after commas: comparisons, and isprime(f).
Exit status: 0 if there is a hit, 1 if the range holds none, 2 for an error.")]
    Search(Query),
    /// Work through Vibeke Libby's base-9 method, step by step
    #[command(after_help = "\
Examples:
  radicand explain 1429822969
  radicand explain -k 3 --format latex 6,177,847,762,549

It takes up to 20,000 digits for squares, and fewer for higher degrees.")]
    Explain {
        #[command(flatten)]
        degree: Degree,
        /// Shorten no table and no number
        #[arg(long)]
        full: bool,
        /// How to write the explanation
        #[arg(long, value_enum, default_value = "text")]
        format: Format,
        /// Print one JSON object a line, with every step
        #[arg(long, conflicts_with = "format")]
        json: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Check certificates from `root`, `power` and `search` with --certify
    #[command(after_help = "\
Examples:
  radicand root --certify 144 145 > proofs.json
  radicand verify proofs.json")]
    Verify {
        /// Files of certificates; standard input if there is none, or for `-`
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        limit: Limit,
    },
    /// Decide whether a number is the product of twin primes
    #[command(after_help = "\
Examples:
  radicand twins 143 575
  seq 100000 | radicand twins --only-yes")]
    Twins {
        #[command(flatten)]
        job: Job,
    },
    /// Look for two close factors, by Fermat's method
    #[command(after_help = "\
Examples:
  radicand close 5959
  openssl x509 -in site.pem -noout -modulus | radicand close --rounds 1e9
  radicand close --start 1000000001 --rounds 2e9 -f modulus.txt

Round r holds the pairs with (p + q) / 2, rounded up, r above the floor square root.")]
    Close {
        /// The last round to search [default: 100000 past the first]
        #[arg(long, value_name = "R", value_parser = count::<u64>)]
        rounds: Option<u64>,
        /// The first round to search
        #[arg(long, value_name = "ROUND", value_parser = count::<u64>, default_value = "0", overrides_with = "start")]
        start: u64,
        #[command(flatten)]
        job: Job,
    },
    /// Check RSA public keys for perfect powers and close factors
    #[command(after_help = "\
Examples:
  radicand audit site.pem ~/.ssh/authorized_keys
  radicand audit --json --rounds 100 /etc/ssl/certs

Exit status: 0 if no key that was found is weak, 1 if one is, 2 if a key could not be read or none
was checked. Archives and compressed files are not opened.
`ok` means only that these two checks found nothing.")]
    Audit {
        /// Any files with certificates, public keys or moduli in them, or folders of
        /// such files; `-` is standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// The last round of the search for close factors
        #[arg(long, value_name = "R", value_parser = count::<u64>, default_value_t = DEFAULT_ROUNDS)]
        rounds: u64,
        /// Print one JSON object a line, and the summary on standard error
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        threads: Threads,
    },
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  radicand completions bash > ~/.local/share/bash-completion/completions/radicand")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "\
Examples:
  radicand man > radicand.1 && man ./radicand.1")]
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Rounding {
    /// Toward minus infinity
    Down,
    /// Toward plus infinity
    Up,
    /// To the nearest; a tie goes to the even digit
    Nearest,
}

#[derive(Args)]
pub struct Sequence {
    /// Start at this number
    #[arg(long, value_name = "A", default_value = "4")]
    pub from: String,
    /// End at this number
    #[arg(long, value_name = "B")]
    pub to: Option<String>,
    /// Print only so many from the start
    #[arg(long, value_name = "C", value_parser = count::<u64>)]
    pub first: Option<u64>,
    /// Print only so many from the end
    #[arg(long, value_name = "C", value_parser = count::<u64>, requires = "to", conflicts_with = "first")]
    pub last: Option<u64>,
    /// Print how many there are
    #[arg(long, requires = "to", conflicts_with_all = ["first", "last"])]
    pub count: bool,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Print only the numbers
    #[arg(long, conflicts_with = "json")]
    pub bare: bool,
    #[command(flatten)]
    pub limit: Limit,
}

#[derive(Args)]
pub struct Query {
    /// A formula such as 'x^3+17' or '2^n-7', or an equation such as 'y^2 = x^3+17'
    pub formula: String,
    /// The degree of the root, from 1 to 2^32 - 1, or `any`, for which 0, 1 and -1 are no hits [default: 2]
    #[arg(short, long = "degree", value_name = "K", value_parser = search_degree)]
    pub k: Option<search::Degree>,
    /// The first value of each letter that has no range of its own, and is not the unknown [default: 0]
    #[arg(long, value_name = "A", overrides_with = "from")]
    pub from: Option<String>,
    /// Its last value. It may be left out with --first
    #[arg(long, value_name = "B")]
    pub to: Option<String>,
    /// The range of a letter, with both ends, or its one value. The last one varies fastest. In an equation, the letter with no range is
    /// the unknown
    #[arg(long = "for", value_name = "L=A..B")]
    pub ranges: Vec<String>,
    /// Go on from this point, as a search with --for prints it when it is stopped
    #[arg(long, value_name = "L=A,M=B", overrides_with = "resume")]
    pub resume: Option<String>,
    /// Stop after so many hits
    #[arg(long, value_name = "C", value_parser = count::<u64>, overrides_with = "first")]
    pub first: Option<u64>,
    /// After the hits, say what was searched, how, and what that shows. A terminal gets this anyway
    #[arg(long)]
    pub summary: bool,
    /// Print the reading, the method and a rough time, and search nothing
    #[arg(long, conflicts_with = "summary")]
    pub plan: bool,
    /// Print a proof that these are exactly the hits, for `radicand verify`, if there is a short one
    #[arg(long, conflicts_with_all = ["first", "resume", "summary", "plan", "bare"])]
    pub certify: bool,
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub style: Style,
}

#[derive(Args)]
pub struct Degree {
    /// The degree of the root, from 1 to 2^32 - 1
    #[arg(short, long = "degree", value_name = "K", value_parser = degree, default_value = "2")]
    pub k: u32,
}

#[derive(Args)]
pub struct Limit {
    /// Refuse numbers of more bits than this, which can be up to 2^32
    #[arg(long, value_name = "BITS", value_parser = bit_limit, default_value = "2^30")]
    pub max_bits: u64,
}

#[derive(Args)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// Where the numbers come from, and how they are written.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Integers or expressions such as 0x90, 1_000_000 or 2^127-1. Without any, and without a
    /// file, standard input is read
    #[arg(value_name = "N")]
    pub numbers: Vec<OsString>,
    /// Read one number a line from this file; `-` is standard input
    #[arg(short, long = "file", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read this column of a table, by its name or its number from 1, or the numbers with this label
    #[arg(long, value_name = "NAME|N", conflicts_with_all = ["join", "numbers"])]
    pub column: Option<Column>,
    /// Read all the lines of each file as one number
    #[arg(long)]
    pub join: bool,
    /// Read many numbers to a line, between commas, semicolons or spaces
    #[arg(long, conflicts_with_all = ["join", "column"])]
    pub list: bool,
    /// Take commas, spaces and a lone point in a number for group separators
    #[arg(long)]
    pub grouped: bool,
    /// Take a comma in a number for the decimal mark
    #[arg(long)]
    pub decimal_comma: bool,
    /// Take a dash at the start of a line for a sign, and every comma in a list for a separator
    #[arg(long, conflicts_with_all = ["grouped", "decimal_comma"])]
    pub literal: bool,
    /// The radix of digits without a prefix
    #[arg(long, default_value = "10", value_parser = radix(&["2", "8", "10", "16"]))]
    pub radix: u32,
    #[command(flatten)]
    pub limit: Limit,
}

impl Input {
    pub fn syntax(&self) -> Syntax {
        Syntax {
            radix: self.radix,
            grouped: self.grouped || self.join,
            decimal_comma: self.decimal_comma,
            ..Syntax::plain(self.limit.max_bits)
        }
    }
}

#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Output")]
pub struct Style {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Print only the numbers whose answer is yes
    #[arg(long)]
    pub only_yes: bool,
    /// Print only the values, and an empty line where there are none
    #[arg(long, conflicts_with = "json")]
    pub bare: bool,
    /// Start each answer with the line of its input, or the place of its argument
    #[arg(long)]
    pub line_number: bool,
    /// The radix of the answers; 16 is faster for huge ones
    #[arg(long, value_name = "RADIX", default_value = "10", value_parser = radix(&["10", "16"]))]
    pub output_radix: u32,
}

/// What every command that answers a stream of numbers takes.
#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub style: Style,
}

fn radix(choices: &'static [&'static str]) -> impl TypedValueParser<Value = u32> {
    PossibleValuesParser::new(choices).try_map(|text| text.parse())
}

/// A count goes through the number reader too, so `1e9` and `2^32-1` work.
fn count<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let number = input::read_number(text, input::Place::Argument, Syntax::plain(1024))?;
    let word = match number.magnitude().as_limbs() {
        _ if number.is_negative() => return Err("it cannot be negative".into()),
        [] => Some(0),
        &[word] => Some(word),
        _ => None,
    };
    word.and_then(|word| word.try_into().ok())
        .ok_or_else(|| format!("the limit is 2^{} - 1", 8 * size_of::<T>()))
}

fn degree(text: &str) -> Result<u32, String> {
    Some(count(text)?).filter(|&k| k > 0).ok_or_else(|| "a degree is from 1 to 2^32 - 1".into())
}

fn search_degree(text: &str) -> Result<search::Degree, String> {
    if text == "any" { Ok(search::Degree::Any) } else { degree(text).map(search::Degree::Fixed) }
}

/// Up to 2^32 bits, every exponent fits the 32 bits that the library gives it.
fn bit_limit(text: &str) -> Result<u64, String> {
    Some(count(text)?).filter(|&bits| bits <= 1 << 32).ok_or_else(|| "the limit is 2^32".into())
}

pub fn command() -> clap::Command {
    Arguments::command().version(format!(
        "{} (kernel {})",
        env!("CARGO_PKG_VERSION"),
        radicand::kernel_name()
    ))
}

/// No option starts with a digit or a bracket, so such an argument is a negative number. A space
/// in front keeps it from the option parser, and the number reader trims it again.
fn is_negative_number(argument: &[u8]) -> bool {
    matches!(argument, [b'-', b'0'..=b'9' | b'(' | b'.' | b' ' | 0x80.., ..])
}

/// Whether an argument of `search` is a formula with a minus sign. Its only short options are `-k` and `-h`.
fn is_negative_formula(argument: &[u8]) -> bool {
    match argument {
        [b'-', b'k' | b'h', next @ ..] => {
            next.first().is_some_and(|next| b"^*/+- (!".contains(next))
        }
        [b'-', letter, ..] => letter.is_ascii_alphabetic(),
        _ => false,
    }
}

pub fn parse() -> Arguments {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let options = words.iter().position(|word| word == "--").unwrap_or(words.len());
    let is_search = words.get(1).is_some_and(|word| word == "search");
    for word in &mut words[..options] {
        let bytes = word.as_encoded_bytes();
        if is_negative_number(bytes) || (is_search && is_negative_formula(bytes)) {
            *word = [" ".into(), std::mem::take(word)].into_iter().collect();
        }
    }
    let parsed = command()
        .try_get_matches_from(words)
        .and_then(|matches| Arguments::from_arg_matches(&matches));
    parsed.unwrap_or_else(|mut error| {
        for kind in
            [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
        {
            if let Some(ContextValue::String(typed)) = error.get(kind) {
                error.insert(kind, ContextValue::String(printable(typed.trim_start()).into()));
            }
        }
        error.exit()
    })
}
