//! Whatever verifies is true, and whatever is read can be stored again.
#![no_main]

use radicand::IntegerRoots;
use radicand::certificate::{Certificate, PowerCertificate};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The short forms get a run without a corpus past the fixed keys.
    let fields: Vec<&str> = text.split(' ').collect();
    let filled = match fields[..] {
        [n, k, evidence, kind] => {
            let kind = ["root", "residue", "between", "sign"][kind.len() % 4];
            format!(
                r#"{{"version":1,"n":"{n}","k":{k},"kind":"{kind}","root":"{evidence}","modulus":"{evidence}"}}"#
            )
        }
        [n, base, exponent, moduli, _] => format!(
            r#"{{"version":2,"kind":"power","n":"{n}","base":"{base}","exponent":{exponent},"moduli":[{moduli}]}}"#
        ),
        _ => text.into(),
    };
    if let Ok(power) = PowerCertificate::from_json(&filled) {
        assert_eq!(PowerCertificate::from_json(&power.to_json()).as_ref(), Ok(&power));
        let claim = power.is_power().then(|| (power.base().clone(), power.exponent()));
        assert!(power.verify().is_err() || claim == power.n().perfect_power());
    }
    let Ok(certificate) = Certificate::from_json(&filled) else { return };
    assert_eq!(Certificate::from_json(&certificate.to_json()).as_ref(), Ok(&certificate));
    if certificate.verify().is_ok() {
        assert_eq!(certificate.is_power(), certificate.n().is_power(certificate.k()));
    }
});
