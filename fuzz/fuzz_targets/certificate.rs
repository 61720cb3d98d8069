//! Whatever verifies is true, and whatever is read can be stored again.
#![no_main]

use radicand::IntegerRoots;
use radicand::certificate::Certificate;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The second form gets a run without a corpus past the fixed keys.
    let fields: Vec<&str> = text.split(' ').collect();
    let filled = match fields[..] {
        [n, k, evidence, kind] => {
            let kind = ["root", "residue", "between", "sign"][kind.len() % 4];
            format!(
                r#"{{"version":1,"n":"{n}","k":{k},"kind":"{kind}","root":"{evidence}","modulus":"{evidence}"}}"#
            )
        }
        _ => text.into(),
    };
    let Ok(certificate) = Certificate::from_json(&filled) else { return };
    assert_eq!(Certificate::from_json(&certificate.to_json()).as_ref(), Ok(&certificate));
    if certificate.verify().is_ok() {
        assert_eq!(certificate.is_power(), certificate.n().is_power(certificate.k()));
    }
});
