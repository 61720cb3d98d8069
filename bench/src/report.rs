//! Writes the saved results into `docs/performance.md`, below its marker, and draws the chart.

use std::fmt::{self, Write};
use std::fs;

use crate::growth::{self, Point};
use crate::results::{Row, load};
use crate::timing::{readable, three_figures};
use crate::{adapters, big_numbers, chart, jobs, words};

pub const KERNELS: [&str; 3] = ["avx512", "avx2", "portable"];
const PAGE: &str = "../docs/performance.md";
const MARKER: &str = "<!-- `bench/run report` writes everything below this line. -->\n";

fn ratio(row: &Row) -> String {
    let ratio = if row.ratio() < 0.01 {
        format!("1/{:.0}", 1.0 / row.ratio())
    } else {
        three_figures(row.ratio())
    };
    let ratio = match row.target {
        Some(target) if row.is_missed() => format!("**{ratio} < {target}**"),
        Some(target) => format!("{ratio} ≥ {target}"),
        None => ratio,
    };
    row.over_power.map_or(ratio.clone(), |powers| format!("{ratio} ({powers:.1})"))
}

fn header(
    page: &mut String,
    title: &str,
    columns: impl IntoIterator<Item = impl fmt::Display>,
) -> fmt::Result {
    let columns: Vec<_> = columns.into_iter().map(|column| column.to_string()).collect();
    writeln!(
        page,
        "\n| {title} | {} |\n|---|{}",
        columns.join(" | "),
        "---:|".repeat(columns.len())
    )
}

fn size_name(bits: u32) -> String {
    if bits >= 1 << 20 { format!("2^{}", bits.ilog2()) } else { bits.to_string() }
}

/// A line for each work and each multiple of the sizes, and a column for each size.
fn by_size(
    page: &mut String,
    rows: &[&Row],
    sizes: &[u32],
    cell: fn(&Row) -> String,
) -> fmt::Result {
    header(page, "Bits of N", sizes.iter().map(|&bits| size_name(bits)))?;
    let mut works: Vec<&str> = Vec::new();
    for row in rows.iter().filter(|row| row.bits.is_some()) {
        works.extend((!works.contains(&&*row.work)).then_some(&*row.work));
    }
    for (work, tenths) in works.iter().flat_map(|work| [10, 11, 15].map(|tenths| (work, tenths))) {
        let find = |bits: &u32| {
            rows.iter().find(|row| row.work == *work && row.bits == Some(bits * tenths / 10))
        };
        let cells: Vec<_> =
            sizes.iter().map(|bits| find(bits).map(|row| cell(row)).unwrap_or_default()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            let name = if tenths == 10 {
                work.to_string()
            } else {
                format!("… at 1.{} times the size", tenths - 10)
            };
            writeln!(page, "| {name} | {} |", cells.join(" | "))?;
        }
    }
    Ok(())
}

/// A line for each work, with the times on the first kernel and the ratio on each.
fn by_kernel(page: &mut String, runs: &[Vec<Row>], section: &str) -> fmt::Result {
    header(
        page,
        "Work",
        ["radicand", "Peer"].into_iter().chain(KERNELS.into_iter().take(runs.len())),
    )?;
    for row in runs[0].iter().filter(|row| row.section == section && row.bits.is_none()) {
        let ratios: Vec<_> = runs
            .iter()
            .map(|run| {
                run.iter().find(|other| other.work == row.work).map(ratio).unwrap_or_default()
            })
            .collect();
        let note = if row.note.is_empty() { String::new() } else { format!(", {}", row.note) };
        writeln!(
            page,
            "| {} | {}{note} | {} {} | {} |",
            row.work,
            readable(row.ours),
            row.peer,
            readable(row.peer_time),
            ratios.join(" | ")
        )?;
    }
    Ok(())
}

fn section<'a>(rows: &'a [Row], name: &str) -> Vec<&'a Row> {
    rows.iter().filter(|row| row.section == name).collect()
}

fn tables(page: &mut String, runs: &[Vec<Row>]) -> fmt::Result {
    writeln!(page, "\nMeasured on {}.", load::<String>("machine"))?;
    for (kernel, rows) in KERNELS.iter().zip(runs) {
        writeln!(page, "\n## Big numbers: {kernel}")?;
        by_size(page, &section(rows, big_numbers::SECTION), &big_numbers::SIZES, ratio)?;
    }
    writeln!(
        page,
        "\n## Times behind the ratios\n\nOur time on avx512, then the fastest peer and its time."
    )?;
    let mut timed = section(&runs[0], big_numbers::SECTION);
    timed.retain(|row| {
        row.bits.is_some_and(u32::is_power_of_two)
            && ["square", "cube", "20,000", "root"].iter().any(|end| row.work.ends_with(end))
    });
    by_size(page, &timed, &big_numbers::SIZES, |row| {
        format!("{}; {} {}", readable(row.ours), row.peer, readable(row.peer_time))
    })?;

    writeln!(page, "\n## Words")?;
    by_kernel(page, runs, words::SECTION)?;
    writeln!(page, "\n## Whole jobs")?;
    by_kernel(page, runs, jobs::SECTION)?;
    writeln!(
        page,
        "\n## The command\n\nTimes are for each number or key, on one thread unless stated."
    )?;
    by_kernel(page, &runs[..1], "command")?;

    writeln!(
        page,
        "\n## Growth\n\nOne cold call on avx512: its time, and its peak memory as a multiple of the input, which it"
    )?;
    writeln!(page, "includes. The target from 2^24 bits up is at most {}.", growth::MEMORY_TARGET)?;
    header(page, "Bits of N", growth::EXPONENTS.map(|exponent| size_name(1 << exponent)))?;
    for ((work, ..), points) in growth::WORKS.iter().zip(load::<Vec<Vec<Point>>>("growth")) {
        writeln!(
            page,
            "| {work} | {} |",
            points.iter().map(Point::to_string).collect::<Vec<_>>().join(" | ")
        )?;
    }

    writeln!(
        page,
        "\n## Adapters\n\nExact roots on avx512, beside the library's own function, conversions included."
    )?;
    by_size(page, &section(&runs[0], adapters::SECTION), &adapters::SIZES, ratio)?;
    writeln!(page, "\n## Python\n\nOn plain `int`, on avx512, beside gmpy2 unless stated.")?;
    by_size(page, &section(&runs[0], "python"), &adapters::SIZES, ratio)?;
    by_kernel(page, &runs[..1], "python")
}

/// The CPU, the compiler and GMP's version.
pub fn machine() -> String {
    let cpu = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        cpu.lines()
            .find_map(|line| Some(line.strip_prefix(name)?.trim_start().strip_prefix(':')?.trim()))
            .unwrap_or("unknown")
    };
    let compiler = std::process::Command::new("rustc")
        .arg("--version")
        .output()
        .map(|output| output.stdout)
        .unwrap_or_default();
    use gmp_mpfr_sys::gmp::{VERSION, VERSION_MINOR, VERSION_PATCHLEVEL};
    format!(
        "{} (family {}, model {}, {} MHz) with {} cores,\nwith {} and GMP {VERSION}.{VERSION_MINOR}.{VERSION_PATCHLEVEL}",
        field("model name"),
        field("cpu family"),
        field("model"),
        field("cpu MHz").split('.').next().unwrap_or_default(),
        std::thread::available_parallelism().map_or(1, usize::from),
        String::from_utf8_lossy(&compiler).split(" (").next().unwrap_or_default(),
    )
}

pub fn run() {
    let runs = KERNELS.map(load::<Vec<Row>>);
    let old = fs::read_to_string(PAGE).expect("the page exists");
    let mut page = old
        .split_inclusive(MARKER)
        .next()
        .filter(|head| head.ends_with(MARKER))
        .expect("the page has its marker")
        .to_string();
    tables(&mut page, &runs).unwrap();
    fs::write(PAGE, page).unwrap();
    fs::write("../docs/ratios.svg", chart::draw(KERNELS[0], &runs[0]).unwrap()).unwrap();
}
