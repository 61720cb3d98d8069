//! Headings, paragraphs and tables in each output format.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

/// How an explanation is written.
///
/// ```
/// use radicand::libby::{Format, Method};
///
/// let latex = Method::new(&361.into(), 2).explanation(Format::Latex, false).to_string();
/// assert!(latex.contains(r"\begin{tabular}"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, with aligned columns.
    Text,
    /// Markdown, with pipe tables.
    Markdown,
    /// A LaTeX fragment that needs no package.
    Latex,
    /// An HTML fragment.
    Html,
}

pub(super) struct Page<'a, 'b> {
    pub(super) out: &'a mut Formatter<'b>,
    pub(super) format: Format,
    pub(super) is_blank: bool,
}

const TEXT_WIDTH: usize = 96;

impl Page<'_, '_> {
    /// Formulas stand between backticks in the text. This gives them the format's own markup.
    fn marked_up(&self, text: &str) -> String {
        let formula = |formula: &str| match self.format {
            Format::Text => formula.to_owned(),
            Format::Markdown => ["`", formula, "`"].concat(),
            Format::Html => {
                ["<code>", &formula.replace('<', "&lt;").replace('>', "&gt;"), "</code>"].concat()
            }
            Format::Latex => ["$", &latex_formula(formula), "$"].concat(),
        };
        let parts = text.split('`').enumerate();
        parts
            .map(|(index, part)| if index % 2 == 1 { formula(part) } else { part.to_owned() })
            .collect()
    }

    /// A blank line between blocks.
    fn separate(&mut self) -> fmt::Result {
        if core::mem::take(&mut self.is_blank) { Ok(()) } else { writeln!(self.out) }
    }

    pub(super) fn heading(&mut self, text: &str) -> fmt::Result {
        self.separate()?;
        let text = self.marked_up(text);
        match self.format {
            Format::Text => writeln!(self.out, "{text}\n{}", "-".repeat(text.len())),
            Format::Markdown => writeln!(self.out, "### {text}"),
            Format::Latex => writeln!(self.out, r"\subsection*{{{text}}}"),
            Format::Html => writeln!(self.out, "<h4>{text}</h4>"),
        }
    }

    pub(super) fn paragraph(&mut self, text: &str) -> fmt::Result {
        self.separate()?;
        match self.format {
            Format::Text => self.wrapped(text),
            Format::Html => writeln!(self.out, "<p>{}</p>", self.marked_up(text)),
            _ => writeln!(self.out, "{}", self.marked_up(text)),
        }
    }

    /// Breaks lines between words, but never inside a formula.
    fn wrapped(&mut self, text: &str) -> fmt::Result {
        let mut column = 0;
        let mut in_formula = false;
        let is_break = |letter| {
            in_formula ^= letter == '`';
            letter == ' ' && !in_formula
        };
        for word in text.split(is_break).map(|word| word.replace('`', "")) {
            let gap = match column {
                0 => "",
                _ if column + 1 + word.len() > TEXT_WIDTH => "\n",
                _ => " ",
            };
            column = if gap == " " { column + 1 } else { 0 } + word.len();
            write!(self.out, "{gap}{word}")?;
        }
        writeln!(self.out)
    }

    /// A table whose cells are formulas, or empty. Plain text goes over `rows` twice, first for the
    /// widths, so that a long table is never held whole.
    pub(super) fn table(
        &mut self,
        header: &[String],
        rows: impl Iterator<Item = Vec<String>> + Clone,
    ) -> fmt::Result {
        self.separate()?;
        let mut widths: Vec<usize> = header.iter().map(String::len).collect();
        if self.format == Format::Text {
            for row in rows.clone() {
                widths
                    .iter_mut()
                    .zip(row)
                    .for_each(|(width, cell)| *width = cell.len().max(*width));
            }
        }
        match self.format {
            Format::Latex => {
                writeln!(self.out, r"\begin{{tabular}}{{{}}}", "r".repeat(header.len()))?
            }
            Format::Html => writeln!(self.out, "<table>")?,
            _ => {}
        }
        self.row(header, &widths, "th")?;
        match self.format {
            Format::Markdown => writeln!(self.out, "|{}", "---:|".repeat(header.len()))?,
            Format::Latex => writeln!(self.out, r"\hline")?,
            _ => {}
        }
        for row in rows {
            self.row(&row, &widths, "td")?;
        }
        match self.format {
            Format::Latex => writeln!(self.out, r"\end{{tabular}}"),
            Format::Html => writeln!(self.out, "</table>"),
            _ => Ok(()),
        }
    }

    fn row(&mut self, cells: &[String], widths: &[usize], tag: &str) -> fmt::Result {
        let cell = |(cell, width): (&String, &usize)| match self.format {
            Format::Text => " ".repeat(2 + width - cell.len()) + cell,
            Format::Latex if !cell.is_empty() => ["$", &latex_formula(cell), "$"].concat(),
            Format::Html => alloc::format!("<{tag}>{cell}</{tag}>"),
            _ => cell.clone(),
        };
        let cells: Vec<String> = cells.iter().zip(widths).map(cell).collect();
        match self.format {
            Format::Text => writeln!(self.out, "{}", cells.concat().trim_end()),
            Format::Markdown => writeln!(self.out, "| {} |", cells.join(" | ")),
            Format::Latex => writeln!(self.out, r"{} \\", cells.join(" & ")),
            Format::Html => writeln!(self.out, "<tr>{}</tr>", cells.concat()),
        }
    }
}

/// Braces the exponents and subscripts, and sets the words upright.
fn latex_formula(formula: &str) -> String {
    let mut latex = String::new();
    let mut rest = formula;
    while let Some(at) = rest.find(['^', '_']) {
        let (before, after) = rest.split_at(at + 1);
        let (script, end) = match after.strip_prefix('(').and_then(|inner| inner.split_once(')')) {
            Some(parts) => parts,
            None => after.split_at(
                after.find(|letter: char| !letter.is_ascii_alphanumeric()).unwrap_or(after.len()),
            ),
        };
        latex += &[before, "{", script, "}"].concat();
        rest = end;
    }
    let words = [
        ("*", r"\cdot"),
        ("...", r"\ldots{}"),
        ("frac", r"\mathrm{frac}"),
        ("DR", r"\mathrm{DR}"),
        (" mod ", r" \bmod "),
        ("log", r"\log"),
    ];
    words.into_iter().fold(latex + rest, |latex, (plain, set)| latex.replace(plain, set))
}
