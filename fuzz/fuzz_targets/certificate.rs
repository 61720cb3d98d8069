//! Whatever verifies is true, and whatever is read can be stored again.
#![no_main]

use radicand::IntegerRoots;
use radicand::certificate::{Certificate, PowerCertificate, SearchCertificate};
use radicand::search::{Degree, Problem};

/// A formula in n, its degree or 0, its last n, its hits, and one step. What verifies must have the search's own hits.
fn search(fields: [&str; 7]) -> Option<()> {
    let [formula, k, last, hits, factor, tests, _] = fields;
    let (k, last) = (k.parse::<u8>().ok()?, last.parse::<u8>().ok()?);
    let degree = if k == 0 { String::new() } else { format!(r#""k":{k},"#) };
    let mut hits: Vec<u8> = hits.bytes().map(|hit| hit % 16).collect();
    let listed = Vec::from_iter(hits.iter().map(|hit| format!(r#"{{"n":"{hit}"}}"#))).join(",");
    let tests =
        Vec::from_iter(tests.as_bytes().chunks_exact(2).map(|test| [test[0] % 64, test[1] % 64]));
    let steps = format!(
        r#"{{"factor":{factor},"tests":{tests:?},"left":999}},{{"factor":256,"tests":[],"left":999}}"#
    );
    let certificate = SearchCertificate::from_json(&format!(
        r#"{{"version":3,"kind":"search","formula":"{formula}",{degree}"ranges":{{"n":["0","{last}"]}},"hits":[{listed}],"fixed":[],"sieves":[[{steps}]]}}"#
    ));
    certificate.and_then(|certificate| certificate.verify()).ok()?;
    let problem = Problem::new(&formula.parse().ok()?).range('n', 0..=last).max_bits(1 << 16);
    let problem = if k == 0 { problem } else { problem.degree(Degree::Fixed(k.into())) };
    let found = problem.solutions().ok()?.map(|hit| Some(hit.ok()?.values[0].to_string()));
    hits.sort_unstable();
    assert_eq!(found.collect::<Option<Vec<_>>>()?, Vec::from_iter(hits.iter().map(u8::to_string)));
    Some(())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The short forms get a run without a corpus past the fixed keys.
    let fields: Vec<&str> = text.split(' ').collect();
    <[&str; 7]>::try_from(&fields[..]).ok().and_then(search);
    if let Ok(search) = SearchCertificate::from_json(text) {
        assert_eq!(SearchCertificate::from_json(&search.to_json()).as_ref(), Ok(&search));
        _ = search.verify();
    }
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
