//! Writes the saved results into `docs/performance.md`, below its marker, and draws the heat maps. A kernel
//! that this CPU lacks keeps its section.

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
const KERNELS: [&str; 4] = ["avx512", "avx2", "neon", "portable"];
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

fn summary(page: &mut String, Results { kernel, plane, .. }: &Results) -> fmt::Result {
    let [worst, tenth, median] = [0.0, 0.1, 0.5].map(|share| plane.quantile(share));
    let [least, least_tenth] = plane::targets(kernel);
    writeln!(
        page,
        "\nThe plane, from seed {}: worst {worst:.2} (target {least}), tenth percentile {tenth:.2} (target {least_tenth}),",
        plane.seed
    )?;
    writeln!(
        page,
        "median {median:.1}, and {} of {} cells under 1.",
        plane.count_below(1.0),
        plane.cells.len()
    )?;
    writeln!(page, "\n![The plane on {kernel}](plane-{kernel}.svg)")
}

fn headlines(page: &mut String, Results { rows, .. }: &Results) -> fmt::Result {
    let sizes = HEADLINE_BITS.map(size_name);
    header(page, &[&["Bits of N"], &sizes.each_ref().map(String::as_str)[..]].concat(), 1)?;
    HEADLINES.iter().try_for_each(|work| {
        let ratios = HEADLINE_BITS.map(|bits| {
            let row = rows.iter().find(|row| row.work == *work && row.bits == Some(bits));
            row.map_or(String::new(), |row| format!("{:.1}", row.ratio()))
        });
        writeln!(page, "| {work} | {} |", ratios.join(" | "))
    })
}

fn losses(page: &mut String, Results { kernel, plane, rows }: &Results) -> fmt::Result {
    header(page, &["What we lose", "Ratio", "Target"], 1)?;
    for timed in &plane.cells[..plane.count_below(1.0).min(3)] {
        writeln!(
            page,
            "| {} | {:.2} | {} |",
            timed.cell,
            timed.ratio(),
            plane::targets(kernel)[0]
        )?;
    }
    for row in rows.iter().filter(|row| row.is_missed()) {
        let size = row.bits.map_or(String::new(), |bits| format!(", {} bits", size_name(bits)));
        let section = if ["python", "c"].contains(&&*row.section) {
            format!("{}: ", row.section)
        } else {
            String::new()
        };
        let ratio = three_figures(row.ratio());
        let target = row.target.unwrap_or_default();
        writeln!(page, "| {section}{}{size} | {ratio} | {target} |", row.work)?;
    }
    Ok(())
}

fn longest_roots(page: &mut String) -> fmt::Result {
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

/// Measures of the whole process are taken on the fastest kernel alone.
fn section(results: &Results, is_fastest: bool) -> Result<String, fmt::Error> {
    let mut text = format!("{}\n\nMeasured on {}.\n", results.kernel, load::<String>("machine"));
    [summary, headlines, losses].iter().try_for_each(|part| part(&mut text, results))?;
    if is_fastest {
        longest_roots(&mut text)?;
    }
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
