//! An expression has the value of its bracketed self, and plain digits have num-bigint's value.
#![no_main]

use radicand_cli::input::{Place, Syntax, read_number};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Above the first pass's size, so that both passes run.
    let read = |text: &str| read_number(text, Place::Argument, Syntax::plain(70_000));
    let Ok(value) = read(text) else { return };
    assert!(value.magnitude().bit_len() <= 70_000);
    if let Ok(bracketed) = read(&format!("({text})*1")) {
        assert_eq!(bracketed, value);
    }
    for same in [format!("mpz({text})"), format!("({text})<<0"), format!("({text})¹")] {
        assert!(read(&same).is_err() || read(&same).as_ref() == Ok(&value));
    }
    if let Ok(plain) = text.parse::<num_bigint::BigInt>() {
        assert_eq!(value.to_string(), plain.to_string());
    }
});
