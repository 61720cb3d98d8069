//! The one reader for numbers. A form with one meaning is read, and a form with two is refused
//! with its cause.
//!
//! `lines` decodes a file, `records` and `table` find each number's text in order, and `number`,
//! `expression` and `literal` give that text its value, on any thread.

mod batch;
mod expression;
pub(crate) mod lines;
mod literal;
pub(crate) mod number;
mod records;
mod table;

use std::io::Read;
use std::path::Path;

pub use batch::{Batch, Item};
pub(crate) use literal::from_digits;
pub use number::read_number;
pub use records::Layout;
pub(crate) use records::is_comment;
pub use table::Column;

use batch::Batcher;
use lines::Lines;
use records::Records;

/// How numbers are written.
#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    /// The radix of digits without a prefix.
    pub radix: u32,
    /// Commas, spaces and a lone point separate groups.
    pub grouped: bool,
    /// No number, and no value inside an expression, may have more bits.
    pub max_bits: u64,
    /// The limit is that of `explain`, which no option changes.
    pub explains: bool,
}

/// Where a number's text stood, which decides what its commas and spaces can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// It is known to be one number.
    Argument,
    /// A line of a file, which might hold columns.
    Line,
    /// A cell of a table, in which a comma might be a decimal comma.
    Cell,
    /// A cell in quotes.
    QuotedCell,
}

impl Syntax {
    /// Decimal numbers of up to `max_bits` bits.
    #[must_use]
    pub fn plain(max_bits: u64) -> Self {
        Self { radix: 10, grouped: false, max_bits, explains: false }
    }

    pub(crate) fn too_long(self) -> String {
        let (bits, digits) = (self.max_bits, (self.max_bits as f64 * 2f64.log10()) as u64);
        match self.explains {
            true => format!(
                "the number is over explain's limit of {bits} bits ({digits} digits) for this degree; `radicand root` has no such limit"
            ),
            false if bits.is_power_of_two() && bits > 1 << 16 => format!(
                "the number is over the limit of 2^{} ({bits}) bits; --max-bits changes it",
                bits.ilog2()
            ),
            false => format!("the number is over the limit of {bits} bits; --max-bits changes it"),
        }
    }
}

/// Reads one file. A batch is handed over when it is full, and before every wait for more input.
pub fn read_stream(
    name: &str,
    source: impl Read,
    layout: &Layout,
    emit: &mut dyn FnMut(Batch, u64),
) {
    let mut batcher = Batcher::new(Some(name), layout.batch_bytes, emit);
    let mut records = Records::new(layout);
    let mut lines = Lines::new(source, layout.syntax);
    loop {
        match lines.read(|number, line| records.take(&mut batcher, number, line)) {
            Ok(Some(bytes)) => batcher.count_input(bytes),
            Ok(None) => break records.finish(&mut batcher),
            Err(cause) => break batcher.error(0, "", &cause),
        }
        batcher.flush();
    }
    batcher.flush();
}

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path, layout: &Layout, emit: &mut dyn FnMut(Batch, u64)) {
    match lines::open(path) {
        (name, Ok(source)) => read_stream(&name, source, layout, emit),
        (name, Err(cause)) => {
            let mut batcher = Batcher::new(Some(&name), 0, emit);
            batcher.error(0, "", &cause);
            batcher.flush();
        }
    }
}

/// Hands over an argument. Its text is known to be one number.
pub fn read_argument(position: u64, text: &str, emit: &mut dyn FnMut(Batch, u64)) {
    let mut batcher = Batcher::new(None, 0, emit);
    batcher.number(position, text.trim(), Place::Argument);
    batcher.flush();
}
