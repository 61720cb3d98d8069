//! No key file panics, and the keys come in the file's order.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    assert!(radicand_cli::keys::find(file).is_sorted_by_key(|found| found.line));
});
