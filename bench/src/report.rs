//! Writes the saved results into `docs/performance.md`, below its marker, and draws the heat maps.

use std::fmt::{self, Write};
use std::fs;
use std::process::Command;

use crate::growth::{self, Point};
use crate::heat_map;
use crate::plane::{self, Plane};
use crate::results::{Row, load};
use crate::timing::three_figures;

const PAGE: &str = "../docs/performance.md";
const MARKER: &str = "<!-- `bench/run report` writes everything below this line. -->\n";
const HEADLINES: [&str; 5] = [
    "Root of a true square",
    "Root of a true cube",
    "Floor square root",
    "Floor cube root",
    "perfect_power, no factor below 20,000",
];
const HEADLINE_BITS: [u32; 4] = [2048, 131_072, 1 << 20, 1 << 24];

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

fn size_name(bits: u32) -> String {
    if bits >= 1 << 20 && bits.is_power_of_two() {
        format!("2^{}", bits.ilog2())
    } else {
        bits.to_string()
    }
}

fn planes(page: &mut String, all: &[Results]) -> fmt::Result {
    writeln!(page, "\n## The plane")?;
    header(page, &["Kernel", "Worst", "Tenth percentile", "Median", "Cells under 1", "Seed"], 1)?;
    for Results { kernel, plane, .. } in all {
        let ([worst, tenth, median], targets) =
            ([0.0, 0.1, 0.5].map(|share| plane.quantile(share)), plane::targets(kernel));
        write!(
            page,
            "| {kernel} | {worst:.2} ({}) | {tenth:.2} ({}) | {median:.1} ",
            targets[0], targets[1]
        )?;
        writeln!(page, "| {} of {} | {} |", plane.count_below(1.0), plane.cells.len(), plane.seed)?;
    }
    writeln!(page, "\nTargets are in brackets.")?;
    all.iter().try_for_each(|Results { kernel, .. }| {
        writeln!(page, "\n![The plane on {kernel}](plane-{kernel}.svg)")
    })
}

fn headlines(page: &mut String, all: &[Results]) -> fmt::Result {
    let kernels: Vec<_> = all.iter().map(|results| &*results.kernel).collect();
    writeln!(page, "\n## Headline rows\n\nEach entry has the ratios on {}.", kernels.join(", "))?;
    let ratios = |work: &str, bits: Option<u32>| {
        let rows = all.iter().filter_map(|results| {
            results.rows.iter().find(|row| row.work == work && row.bits == bits)
        });
        rows.map(|row| format!("{:.1}", row.ratio())).collect::<Vec<_>>().join(", ")
    };
    let sizes = HEADLINE_BITS.map(size_name);
    header(page, &[&["Bits of N"], &sizes.each_ref().map(String::as_str)[..]].concat(), 1)?;
    for work in HEADLINES {
        writeln!(
            page,
            "| {work} | {} |",
            HEADLINE_BITS.map(|bits| ratios(work, Some(bits))).join(" | ")
        )?;
    }
    let growth = load::<Vec<Vec<Point>>>("growth");
    let long = growth
        .iter()
        .flat_map(|points| growth::EXPONENTS.iter().zip(points))
        .filter(|(exponent, _)| **exponent >= 24);
    let most = long.map(|(_, point)| point.memory).fold(0.0, f64::max);
    let last = growth[0].last().expect("there are points");
    writeln!(
        page,
        "\nThe first root of a true square of 2^28 bits in a new process takes {:.1} s. From 2^24 bits up, the",
        last.seconds
    )?;
    writeln!(page, "highest peak of memory is {most:.1} times the input, which it includes.")
}

fn losses(page: &mut String, all: &[Results]) -> fmt::Result {
    writeln!(
        page,
        "\n## What we lose\n\nThe three worst cells under 1 on each kernel, then every row that misses its target."
    )?;
    header(page, &["Kernel", "Work", "Ratio", "Target"], 2)?;
    for Results { kernel, plane, .. } in all {
        for timed in &plane.cells[..plane.count_below(1.0).min(3)] {
            writeln!(
                page,
                "| {kernel} | {} | {:.2} | {} |",
                timed.cell,
                timed.ratio(),
                plane::targets(kernel)[0]
            )?;
        }
    }
    for Results { kernel, rows, .. } in all {
        for row in rows.iter().filter(|row| row.is_missed()) {
            let size = row.bits.map_or(String::new(), |bits| format!(", {} bits", size_name(bits)));
            let section = if ["python", "c"].contains(&&*row.section) {
                format!("{}: ", row.section)
            } else {
                String::new()
            };
            writeln!(
                page,
                "| {kernel} | {section}{}{size} | {} | {} |",
                row.work,
                three_figures(row.ratio()),
                row.target.unwrap_or_default()
            )?;
        }
    }
    Ok(())
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().map(|output| output.stdout);
    String::from_utf8_lossy(&output.unwrap_or_default()).trim().into()
}

/// The CPU, the compiler and GMP's version.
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
        "{cpu} with {} cores, with {} and GMP {VERSION}.{VERSION_MINOR}.{VERSION_PATCHLEVEL}",
        std::thread::available_parallelism().map_or(1, usize::from),
        output_of("rustc", &["--version"]).split(" (").next().unwrap_or_default(),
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
    let head = old.split_once(MARKER).expect("the page has its marker").0;
    let mut page = format!("{head}{MARKER}\nMeasured on {}.\n", load::<String>("machine"));
    [planes, headlines, losses].iter().try_for_each(|section| section(&mut page, &all)).unwrap();
    fs::write(PAGE, page).unwrap();
    for Results { kernel, plane, .. } in &all {
        fs::write(format!("../docs/plane-{kernel}.svg"), heat_map::draw(kernel, plane).unwrap())
            .unwrap();
    }
}
