//! Writes the saved results into `docs/performance.md`, below its marker, and draws the pictures. A kernel
//! that this CPU lacks keeps its section.

use std::fmt::{self, Write};
use std::fs;
use std::process::Command;

use crate::measure::results::{Row, load};
use crate::measure::timing::{readable, size_name};
use crate::plane::race::Plane;
use crate::report::{heat_map, losses, speed_chart};
use crate::sections::growth::Growth;
use crate::sections::{common_sizes, searches};

const PAGE: &str = "../docs/performance.md";
const MARKER: &str =
    "<!-- `bench/run report` writes everything below this line, except the section on neon. -->\n";
const KERNELS: [&str; 4] = ["avx512", "avx2", "neon", "portable"];
const HEADLINES: [&str; 5] = [
    "Root of a true square",
    "Root of a true cube",
    "Floor square root",
    "Floor cube root",
    "perfect_power, no factor below 20,000",
];
const MOST_LOSSES: usize = 6;
const HEADLINE_BITS: [u32; 5] = [256, 2048, 131_072, 1 << 20, 1 << 24];
const COMMON_BITS: [u32; 7] = [128, 256, 1024, 2048, 4096, 16_384, 65_536];
/// The rows whose times are given: their section, their work and their size.
const TIMED: [(&str, &str, Option<u32>); 10] = [
    ("words", "u64::is_square, random", None),
    (common_sizes::SECTION, common_sizes::FLOOR, Some(256)),
    (common_sizes::SECTION, common_sizes::FLOOR, Some(2048)),
    ("big", "Floor square root", Some(1 << 24)),
    ("big", "perfect_power, no factor below 20,000", Some(2048)),
    ("python", "is_square", Some(64)),
    ("python", "floor_root", Some(256)),
    ("python", "floor_root", Some(4096)),
    ("python", "10^7 digits of the square root of 2", None),
    ("python", "100 digits of a root of 1.02, k = 365", None),
];

/// All that was measured on one kernel.
struct Results {
    kernel: String,
    plane: Plane,
    rows: Vec<Row>,
}

fn header(page: &mut String, columns: &[&str], numbers_from: usize) -> fmt::Result {
    let rule = "---|".repeat(numbers_from) + &"---:|".repeat(columns.len() - numbers_from);
    writeln!(page, "\n| {} |\n|{rule}", columns.join(" | "))
}

fn summary(page: &mut String, Results { kernel, plane, .. }: &Results) -> fmt::Result {
    let [worst, tenth, median] = [0.0, 0.1, 0.5].map(|share| plane.quantile(share));
    let lost = plane.count_below(1.0);
    writeln!(
        page,
        "\nOn {} random tasks from seed {}, the median ratio to GMP is {median:.1}. Nine tasks in ten are above
{tenth:.2}, and the worst is {worst:.2}. GMP is faster in {} of them.

![The worst ratio to GMP on {kernel}, by question and size](plane-{kernel}.svg)",
        plane.cells.len(),
        plane.seed,
        if lost == 0 { "none".to_owned() } else { lost.to_string() },
    )
}

/// A table of ratios, with a line for each title and a column for each size.
fn by_size(page: &mut String, sizes: &[u32], lines: &[(String, Vec<&Row>)]) -> fmt::Result {
    let names: Vec<_> = sizes.iter().map(|&bits| size_name(bits)).collect();
    header(
        page,
        &["Bits"].into_iter().chain(names.iter().map(String::as_str)).collect::<Vec<_>>(),
        1,
    )?;
    lines.iter().try_for_each(|(title, rows)| {
        let ratio = |&bits| {
            let row = rows.iter().find(|row| row.bits == Some(bits));
            row.map_or(String::new(), |row| short_ratio(row.ratio()))
        };
        writeln!(page, "| {title} | {} |", sizes.iter().map(ratio).collect::<Vec<_>>().join(" | "))
    })
}

fn short_ratio(ratio: f64) -> String {
    match ratio {
        ..1.0 => format!("{ratio:.2}"),
        ..10.0 => format!("{ratio:.1}"),
        ..1e4 => format!("{ratio:.0}"),
        _ => format!("{ratio:.0e}"),
    }
}

fn headlines(page: &mut String, Results { rows, .. }: &Results) -> fmt::Result {
    let line = |work: &str| (work.into(), rows.iter().filter(|row| row.work == work).collect());
    writeln!(page, "\nThese ratios are to the fastest of GMP and the Rust crates:")?;
    by_size(page, &HEADLINE_BITS, &HEADLINES.map(line))?;
    writeln!(page, "\nThese are to GMP, on numbers that fill their limbs:")?;
    by_size(page, &COMMON_BITS, &[common_sizes::FLOOR, common_sizes::REMAINDER].map(line))
}

/// For each work and size, the row of the faster of FLINT and PARI.
fn other_systems(page: &mut String, Results { rows, .. }: &Results) -> fmt::Result {
    let mut lines = Vec::<(String, Vec<&Row>)>::new();
    for row in rows.iter().filter(|row| row.section == "c" && row.peer != "GMP") {
        match lines.iter_mut().find(|line| line.0 == row.work) {
            Some(line) => line.1.push(row),
            None => lines.push((row.work.clone(), vec![row])),
        }
    }
    lines.iter_mut().for_each(|line| line.1.sort_by(|a, b| a.ratio().total_cmp(&b.ratio())));
    writeln!(
        page,
        "\nThese are to the faster of FLINT and PARI, with all three libraries called from C:"
    )?;
    by_size(page, &[64, 256, 2048, 16_384, 1 << 20], &lines)
}

fn times(page: &mut String, Results { rows, .. }: &Results) -> fmt::Result {
    writeln!(page, "\n### Times")?;
    header(page, &["Work", "Peer", "Our time", "The peer's", "Ratio"], 2)?;
    let is_timed = |row: &&Row| TIMED.contains(&(&row.section, &row.work, row.bits));
    // A peer that covers only a part of the range gives no ratio that means much.
    let is_search = |row: &&Row| row.section == searches::SECTION && !row.peer.contains(", only ");
    for row in rows.iter().filter(|row| is_timed(row) || is_search(row)) {
        let size = row.bits.map_or(String::new(), |bits| format!(", {} bits", size_name(bits)));
        let [ours, theirs] = [row.ours, row.peer_time].map(readable);
        let ratio = short_ratio(row.ratio());
        writeln!(page, "| {}{size} | {} | {ours} | {theirs} | {ratio} |", row.title(), row.peer)?;
    }
    longest_roots(page)
}

fn what_we_lose(page: &mut String, Results { plane, rows, .. }: &Results) -> fmt::Result {
    writeln!(page, "\n### What we lose")?;
    let losses = losses::gather(plane, rows);
    if losses.is_empty() {
        return writeln!(page, "\nNo ratio of this run is under 1.");
    }
    if losses.len() > MOST_LOSSES {
        writeln!(page, "\nThese are the worst of {} kinds of work.", losses.len())?;
    }
    header(page, &["Work", "Bits", "Peer", "Worst ratio"], 3)?;
    losses.into_iter().take(MOST_LOSSES).try_for_each(|loss| {
        let bits = match loss.bits.map(|bits| bits.map(size_name)) {
            Some([least, most]) if least != most => format!("{least} to {most}"),
            Some([only, _]) => only,
            None => String::new(),
        };
        writeln!(page, "| {} | {bits} | {} | {:.2} |", loss.work, loss.peer, loss.worst)
    })
}

fn longest_roots(page: &mut String) -> fmt::Result {
    writeln!(page, "\n### The longest roots\n")?;
    writeln!(
        page,
        "Each work has one random size in each doubling, and each entry is the range over those sizes. Each library runs in a new
process. Memory is its peak beyond the input, in units of the input."
    )?;
    let columns =
        ["Work", "Million bits", "Ratio, first call", "Second call", "Our memory", "GMP's"];
    header(page, &columns, 1)?;
    load::<Vec<Growth>>("growth").chunk_by(|a, b| a.work == b.work).try_for_each(|rows| {
        let range = |decimals: usize, figure: fn(&Growth) -> f64| {
            let [least, most] =
                [f64::min, f64::max].map(|pick| rows.iter().map(figure).fold(f64::NAN, pick));
            format!("{least:.decimals$} to {most:.decimals$}")
        };
        let cells = [
            range(0, |row| f64::from(row.bits) / 1e6),
            range(1, |row| row.gmp.seconds[0] / row.ours.seconds[0]),
            range(1, |row| row.gmp.seconds[1] / row.ours.seconds[1]),
            range(1, |row| row.ours.memory),
            range(1, |row| row.gmp.memory),
        ];
        writeln!(page, "| {} | {} |", rows[0].work, cells.join(" | "))
    })
}

/// Measures of the whole process are taken on the fastest kernel alone.
fn section(results: &Results, is_fastest: bool) -> Result<String, fmt::Error> {
    let mut text = format!("{}\n\nMeasured on {}.\n", results.kernel, load::<String>("machine"));
    summary(&mut text, results)?;
    if is_fastest {
        headlines(&mut text, results)?;
        other_systems(&mut text, results)?;
        times(&mut text, results)?;
    }
    what_we_lose(&mut text, results)?;
    Ok(text)
}

/// The old page with these sections in the place of its own. Each starts with a line that names its kernel.
fn with_sections(old: &str, sections: &[String]) -> String {
    let (head, body) = old.split_once(MARKER).expect("the page has its marker");
    let chosen = KERNELS.iter().filter_map(|kernel| {
        let mut all = sections.iter().map(String::as_str).chain(body.split("\n## "));
        all.find(|text| text.lines().next() == Some(kernel))
    });
    chosen.fold(format!("{head}{MARKER}"), |page, text| page + "\n## " + text)
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().map(|output| output.stdout);
    String::from_utf8_lossy(&output.unwrap_or_default()).trim().into()
}

/// The CPU, the compiler, GMP's version and our commit.
pub fn machine() -> String {
    use gmp_mpfr_sys::gmp::{VERSION, VERSION_MINOR, VERSION_PATCHLEVEL};
    let details = output_of("lscpu", &[]);
    let field = |name: &str| {
        details.lines().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
    };
    let cpu = match (field("Model name"), field("CPU family"), field("Model")) {
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        (Some(name), ..) => name.into(),
        _ => output_of("sysctl", &["-n", "machdep.cpu.brand_string"]),
    };
    format!(
        "{cpu} with {} cores, with {} and GMP {VERSION}.{VERSION_MINOR}.{VERSION_PATCHLEVEL}, at commit {}",
        std::thread::available_parallelism().map_or(1, usize::from),
        output_of("rustc", &["--version"]).split(" (").next().unwrap_or_default(),
        output_of("git", &["rev-parse", "--short", "HEAD"]),
    )
}

pub fn run() {
    let results = |kernel: String| Results {
        plane: load(&format!("plane-{kernel}")),
        rows: load(&kernel),
        kernel,
    };
    let all: Vec<_> = load::<Vec<String>>("kernels").into_iter().map(results).collect();
    let old = fs::read_to_string(PAGE).expect("the page exists");
    let sections: Vec<_> = all
        .iter()
        .enumerate()
        .map(|(index, results)| section(results, index == 0).unwrap())
        .collect();
    fs::write(PAGE, with_sections(&old, &sections)).unwrap();
    fs::write("../docs/speed.svg", speed_chart::draw(&all[0].kernel, &all[0].rows).unwrap())
        .unwrap();
    for Results { kernel, plane, .. } in &all {
        fs::write(format!("../docs/plane-{kernel}.svg"), heat_map::draw(kernel, plane).unwrap())
            .unwrap();
    }
}

#[test]
fn a_kernel_that_was_not_measured_keeps_its_section() {
    let page = |sections: &str| format!("# Method\n\n{MARKER}{sections}");
    let old = page("\n## avx512\n\nold\n\n## portable\n\nold\n");
    assert_eq!(
        with_sections(&old, &["portable\n\nnew\n".into(), "avx2\n\nnew\n".into()]),
        page("\n## avx512\n\nold\n\n## avx2\n\nnew\n\n## portable\n\nnew\n")
    );
}
