//! Certificates: made, stored, forged and malformed.

mod support;

use num_bigint_04::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use radicand::certificate::{Certificate, Evidence};
use radicand::{Integer, IntegerRoots, Natural};

fn json(n: impl std::fmt::Display, k: u64, rest: &str) -> String {
    format!(r#"{{"version":1,"n":"{n}","k":{k},{rest}}}"#)
}

fn certified(n: &Integer, k: u32) -> Certificate {
    let certificate = Certificate::new(n, k).unwrap();
    assert_eq!(Certificate::from_json(&certificate.to_json()).as_ref(), Ok(&certificate));
    assert_eq!(
        (certificate.verify(), certificate.is_power()),
        (Ok(()), n.is_power(k)),
        "{n}, degree {k}"
    );
    certificate
}

#[test]
fn every_answer_has_a_certificate_that_holds() {
    for n in (-500..=2000).map(Integer::from) {
        for k in [1, 2, 3, 4, 5, 6, 7, 12, 101, 4_294_967_291] {
            let certificate = certified(&n, k);
            assert!(k > 101 || !matches!(certificate.evidence(), Evidence::Between(_)));
        }
    }
    assert_eq!(Certificate::new(&1.into(), 0), None);
}

#[test]
fn a_modulus_is_found_past_every_small_one() {
    let factorial: BigInt = (1..=300).map(BigInt::from).product();
    let certificate = certified(&support::integer(&(factorial + 1)), 2);
    assert!(matches!(certificate.evidence(), Evidence::Residue(301..400)));
    let coprime = Natural::from(1_000_003u32).pow(5).into();
    assert_eq!(certified(&coprime, 1_000_003).evidence(), &Evidence::Between(1u8.into()));
}

/// These are the stored form of version 1. They must verify in every later release.
#[test]
fn version_1_stays_readable() {
    let stored = [
        r#"{"version":1,"n":"-27","k":3,"kind":"root","root":"-3"}"#,
        r#"{"version":1,"n":"145","k":2,"kind":"residue","modulus":7}"#,
        r#"{"version":1,"n":"-30","k":3,"kind":"between","root":"3"}"#,
        r#"{"version":1,"n":"-4","k":2,"kind":"sign"}"#,
    ];
    for text in stored {
        let certificate = Certificate::from_json(text).unwrap();
        assert_eq!((certificate.verify(), certificate.to_json().as_str()), (Ok(()), text));
    }
}

#[test]
fn huge_degrees_with_large_roots_are_refused_without_the_power() {
    let large = "9".repeat(5000);
    for kind in ["root", "between"] {
        let forged = json(&large, u32::MAX.into(), &format!(r#""kind":"{kind}","root":"{large}""#));
        assert!(Certificate::from_json(&forged).unwrap().verify().is_err());
    }
}

#[test]
fn malformed_certificates_name_their_fault() {
    let cases = [
        (r#"{"version":2,"n":"9","k":2,"kind":"root","root":"3"}"#.into(), "version 2"),
        (r#"{"n":"9","k":2,"kind":"root","root":"3"}"#.into(), "version"),
        (r#"[1,"9",2,"root","3"]"#.into(), "object"),
        (json(2, 2, r#""kind":"residue","modulus":0"#), "modulus"),
        (json(2, 2, r#""kind":"residue","modulus":1048577"#), "modulus"),
        (json(2, 0, r#""kind":"sign""#), "\"k\""),
        (json(2, 1 << 32, r#""kind":"sign""#), "\"k\""),
        (json("1e3", 2, r#""kind":"sign""#), "\"n\""),
        (json(9, 2, r#""kind":"root","root":3"#), "\"root\""),
        (json(9, 2, r#""kind":"between","root":"-2""#), "negative"),
        (json(9, 2, r#""kind":"hunch""#), "kind"),
        (json(9, 2, r#""kind":"root","root":"3","n":"10""#), "duplicate"),
    ];
    for (text, fault) in cases {
        assert!(Certificate::from_json(&text).unwrap_err().to_string().contains(fault), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn only_a_true_claim_verifies(root in -12i64..12, k in 1u32..6, offset in -1i64..=1, other in -13i64..40, kind in 0usize..4) {
        let n = root.pow(k) + offset;
        let kind = ["root", "residue", "between", "sign"][kind];
        let text = json(n, k.into(), &format!(r#""kind":"{kind}","root":"{other}","modulus":{other}"#));
        let holds = match kind {
            "root" => other.pow(k) == n,
            "residue" => other > 1 && (0..other).all(|x| (x.pow(k) - n) % other != 0),
            "between" => other >= 0 && other.pow(k) < n.abs() && n.abs() < (other + 1).pow(k),
            _ => n < 0 && k % 2 == 0,
        };
        prop_assert_eq!(Certificate::from_json(&text).is_ok_and(|certificate| certificate.verify().is_ok()), holds);
        prop_assert!(!holds || n.is_power(k) == (kind == "root"));
    }

    #[test]
    fn a_damaged_certificate_never_proves_a_falsehood(n in -99i32..999, k in 1u32..5, at in 0usize..70, patch in "[-0-9a-z\",:{}\\[ .]{0,3}") {
        let mut text = Certificate::new(&n.into(), k).unwrap().to_json();
        let at = at % text.len();
        text.replace_range(at..=at, &patch);
        if let Ok(read) = Certificate::from_json(&text) && read.verify().is_ok() {
            prop_assert_eq!(read.is_power(), read.n().is_power(read.k()));
        }
    }
}
