//! The chart of ratio against size, as SVG.

use std::fmt::Write;

use crate::big_numbers::SIZES;
use crate::results::Row;

const SERIES: [(&str, &str); 5] = [
    ("perfect_power, no factor below 20,000", "#7b3294"),
    ("Root of a true square", "#0072b2"),
    ("Root of a true cube", "#d55e00"),
    ("Floor square root", "#009e73"),
    ("Floor cube root", "#b08800"),
];

fn x(bits: u32) -> f64 {
    70.0 + 40.0 * (f64::from(bits).log2() - 8.0)
}

fn y(ratio: f64) -> f64 {
    320.0 - 42.0 * ratio.log2()
}

pub fn draw(kernel: &str, rows: &[Row]) -> Result<String, std::fmt::Error> {
    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 470" font-family="sans-serif" font-size="13">"#
    )?;
    writeln!(svg, r#"<rect width="760" height="470" fill="white"/>"#)?;
    writeln!(
        svg,
        r#"<text x="70" y="30" font-size="16">Times faster than the fastest peer ({kernel} kernel, one thread)</text>"#
    )?;
    for ratio in [0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0] {
        let (at, stroke) = (y(ratio), if ratio == 1.0 { "#444" } else { "#ddd" });
        writeln!(
            svg,
            r#"<path d="M70 {at}H740" stroke="{stroke}"/><text x="62" y="{}" text-anchor="end">{ratio}×</text>"#,
            at + 4.0
        )?;
    }
    for bits in SIZES {
        writeln!(
            svg,
            r#"<text x="{}" y="392" text-anchor="middle">2^{} bits</text>"#,
            x(bits),
            bits.ilog2()
        )?;
    }
    for (index, (work, colour)) in SERIES.into_iter().enumerate() {
        let points: Vec<_> = rows
            .iter()
            .filter(|row| row.work == work)
            .filter_map(|row| Some((x(row.bits?), y(row.ratio()))))
            .collect();
        let path: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        writeln!(
            svg,
            r#"<g fill="{colour}"><polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#,
            path.join(" ")
        )?;
        for (x, y) in points {
            writeln!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3"/>"#)?;
        }
        let (left, top) =
            ([70, 370, 570][index.div_ceil(2)], 425 + 22 * (index.saturating_sub(1) % 2));
        writeln!(svg, r#"<text x="{left}" y="{top}">● {work}</text></g>"#)?;
    }
    writeln!(svg, "</svg>")?;
    Ok(svg)
}
