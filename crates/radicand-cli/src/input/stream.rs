//! A file or an argument, as batches of the texts of its numbers.

use std::io::Read;
use std::path::Path;

use super::batch::{Batcher, Emit};
use super::fields::{Records, take_argument};
use super::layout::Layout;
use super::lines::{self, Lines};

/// Reads one file. A batch is handed over when it is full, and before every wait for more input.
pub fn read_stream(name: &str, source: impl Read, layout: &Layout, emit: Emit) {
    let mut batcher = Batcher::new(Some(name), layout, emit);
    let mut records = Records::new(layout);
    let mut lines = Lines::new(source, layout.syntax);
    loop {
        match lines.read(|number, line| records.take(&mut batcher, number, line)) {
            Ok(Some(bytes)) => batcher.input_bytes += bytes as u64,
            Ok(None) => break records.finish(&mut batcher),
            Err(cause) => break batcher.error(0, "", &cause),
        }
        if lines.long_start().is_some_and(|start| records.is_list(&batcher, &start)) {
            lines.take_piece(|number, piece| records.take(&mut batcher, number, piece));
        }
        batcher.flush();
    }
    batcher.finish();
}

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path, layout: &Layout, emit: Emit) {
    match lines::open(path) {
        (name, Ok(source)) => read_stream(&name, source, layout, emit),
        (name, Err(cause)) => {
            let mut batcher = Batcher::new(Some(&name), layout, emit);
            batcher.error(0, "", &cause);
            batcher.flush();
        }
    }
}

/// Hands over an argument.
pub fn read_argument(position: u64, text: &str, layout: &Layout, emit: Emit) {
    let mut batcher = Batcher::new(None, layout, emit);
    take_argument(&mut batcher, layout, position, text.trim());
    batcher.finish();
}
