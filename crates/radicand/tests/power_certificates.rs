//! Certificates of the largest exponent: made, stored, forged and oversized.

mod support;

use num_bigint_04::BigInt;
use radicand::certificate::{AnyCertificate, Certificate, PowerCertificate};
use radicand::{Integer, Natural};
use support::{integer, slow_perfect_power};

fn json(n: impl ToString, base: impl ToString, exponent: u64, moduli: &[u64]) -> String {
    let (n, base) = (n.to_string(), base.to_string());
    format!(
        r#"{{"version":2,"kind":"power","n":"{n}","base":"{base}","exponent":{exponent},"moduli":{moduli:?}}}"#
    )
}

fn fault(text: &str) -> Option<String> {
    let verdict = AnyCertificate::from_json(text).and_then(|certificate| certificate.verify());
    verdict.err().map(|error| error.to_string())
}

fn certified(n: &Integer) -> PowerCertificate {
    let certificate = PowerCertificate::new(n).unwrap();
    assert_eq!(PowerCertificate::from_json(&certificate.to_json()).as_ref(), Ok(&certificate));
    assert_eq!(certificate.verify(), Ok(()), "{n}");
    certificate
}

#[test]
fn every_number_has_a_certificate_of_its_largest_exponent() {
    let factorial: BigInt = (1..=300).map(BigInt::from).product();
    let long = [BigInt::from(-2_839_365_513_252_109i64).pow(7), &factorial + 1, -factorial];
    for n in (-1100..=1100).map(BigInt::from).chain(long) {
        let certificate = certified(&integer(&n));
        let (base, exponent) = slow_perfect_power(&n).unwrap_or((n, 1));
        assert_eq!((certificate.base(), certificate.exponent()), (&integer(&base), exponent));
        assert_eq!(certificate.is_power(), exponent > 1);
    }
}

/// These are the stored form of version 2. They must verify in every later release.
#[test]
fn version_2_stays_readable() {
    let stored = [
        r#"{"version":2,"kind":"power","n":"1000","base":"10","exponent":3,"moduli":[7,7]}"#,
        r#"{"version":2,"kind":"power","n":"-64","base":"-4","exponent":3,"moduli":[]}"#,
        r#"{"version":2,"kind":"power","n":"0","base":"0","exponent":1,"moduli":[]}"#,
    ];
    for text in stored {
        let certificate = PowerCertificate::from_json(text).unwrap();
        assert_eq!((certificate.verify(), certificate.to_json().as_str()), (Ok(()), text));
        assert!(Certificate::from_json(text).unwrap_err().to_string().contains("version 2"));
    }
}

#[test]
fn each_forgery_is_refused_for_its_own_reason() {
    let same_residue = BigInt::from(1000).pow(9) + (u64::MAX - 58);
    let cases = [
        (json(1001, 10, 3, &[7, 7]), "is not n"),
        (json(same_residue, 10, 27, &[7, 7]), "is not n"),
        (json(1000, 10, u32::MAX.into(), &[7, 7]), "is not n"),
        (json(-4, -2, 2, &[]), "is not n"),
        (json(0, 1, 1, &[]), "is not n"),
        (json(4, -2, 2, &[]), "sign"),
        (json(1, 1, 2, &[]), "must be 1"),
        (json(-1, -1, 3, &[]), "must be 1"),
        (json(1000, 10, 3, &[7]), "needs 2 moduli"),
        (json(1000, 10, 3, &[7, 7, 11]), "needs 2 moduli"),
        (json(-1000, -10, 3, &[7, 7]), "needs 1 moduli"),
        (json(1000, 10, 3, &[7, 11]), "1 modulo 3"),
        (json(1000, 10, 3, &[0, 7]), "not a prime"),
        (json(1000, 10, 3, &[1, 7]), "not a prime"),
        // 4^7 is 4 modulo 15, so a composite modulus would show 4 to be no square.
        (json(64, 4, 3, &[15]), "not a prime"),
        (json(1000, 10, 3, &[(1 << 48) + 21, 7]), "below 2^48"),
        (json(1000, 10, 3, &[5, 7]), "power of degree 2"),
        (json(512, 8, 3, &[3, 7]), "power of degree 3"),
        (json(8, 2, 0, &[]), "\"exponent\""),
        (json("1_000", 10, 3, &[7, 7]), "\"n\""),
        (json(8, "", 3, &[]), "\"base\""),
        (json(8, 2, 3, &[]).replace("[]", "[-3]"), "\"moduli\""),
        (json(8, 2, 3, &[]).replace("[]", r#"[3,{"":[[0]]},5]"#), "\"moduli\""),
        (json(8, 2, 3, &[3; 82_026]), "up to 82025"),
        (json(8, 2, 3, &[]).replace("power", "root"), "\"kind\""),
        (json(8, 2, 3, &[]).replace(":2,", ":3,"), "version 3"),
        (json(8, 2, 3, &[]).replace("}", r#","base":"2"}"#), "duplicate"),
    ];
    for (text, reason) in cases {
        assert!(
            fault(&text).is_some_and(|fault| fault.contains(reason)),
            "{text}: {:?}",
            fault(&text)
        );
    }
}

#[test]
fn no_modulus_shows_a_power_to_be_none() {
    for q in 0..3000 {
        assert!(
            fault(&json(9, 9, 1, &[q, 7])).is_some() && fault(&json(-8, -8, 1, &[q])).is_some()
        );
    }
}

#[test]
fn a_base_may_have_2_to_the_20_bits_and_no_more() {
    let mut limbs = vec![u64::MAX; 1 << 14];
    assert_eq!(certified(&Natural::from_limbs(&limbs).into()).exponent(), 1);
    limbs.push(1);
    let over = Natural::from_limbs(&limbs);
    assert!(PowerCertificate::new(&over.clone().into()).unwrap_err().to_string().contains("2^20"));
    for base in [over.to_string(), "9".repeat(3_000_000)] {
        assert!(fault(&json(&base, &base, 1, &[])).unwrap().contains("2^20"));
    }
}
