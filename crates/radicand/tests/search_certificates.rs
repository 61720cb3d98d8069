//! Version 3, against the search itself and against forgeries.
#![cfg(feature = "certificate")]

use radicand::certificate::{AnyCertificate, Error, SearchCertificate};
use radicand::search::{Answer, Degree, Problem};
use radicand::{Integer, Natural};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

fn of(text: &str) -> Problem {
    Problem::new(&text.parse().unwrap())
}

fn ten_to(power: u32) -> Integer {
    Natural::from(10u8).pow(power).into()
}

fn verdict(certificate: &Value) -> Result<(), Error> {
    AnyCertificate::from_json(&certificate.to_string())?.verify()
}

fn written(problem: &Problem) -> Result<Value, Error> {
    SearchCertificate::new(problem).map(|written| written.to_json().parse().unwrap())
}

/// The search's own hits, as a certificate lists them.
fn hits(problem: &Problem) -> Option<Value> {
    let search = problem.solutions().ok()?;
    let letters: Vec<char> = search.letters().iter().copied().chain(search.unknown()).collect();
    let entries = search.map(|hit| {
        let mut hit = hit.ok()?;
        hit.values.extend(if let Answer::Unknown(y) = hit.answer { Some(y) } else { None });
        let each = letters.iter().zip(&hit.values);
        Some(Value::from_iter(each.map(|(letter, value)| (letter.to_string(), value.to_string()))))
    });
    entries.collect()
}

/// A problem for each constant.
fn draw(rng: &mut Pcg64) -> impl Fn(i64) -> Problem + use<> {
    let mut sequence = |n: &str| {
        let [a, b, c] = [(); 3].map(|()| rng.random_range(2..8));
        let forms = [
            format!("{a}^{n}"),
            format!("{b}*(-{a})^({c}*{n}+1)"),
            format!("({a}^{n}-1)/{b}"),
            format!("fibonacci({n})"),
            format!("{a}*lucas({n}-{b})"),
            format!("linear_recurrence([{a},-{b}],[{c},1],{n})"),
            format!("({a}/{b})^({n}/{c})"),
            format!("binomial({a}^{n},2)"),
        ];
        forms.choose(rng).unwrap().clone()
    };
    let (f, g) = (sequence("n"), sequence("m"));
    let (kind, k, first) =
        (rng.random_range(0..9), rng.random_range(2..6), rng.random_range(-9..3));
    move |c| {
        let long = |text: String| of(&text).range('n', first.into()..=ten_to(18));
        match kind {
            0 => long(format!("{f}+({c})")),
            1 => long(format!("{f}+({c})")).degree(Degree::Fixed(k)),
            2 => long(format!("{f}+({c}), n != 1, isprime(n+1)")),
            3 => long(format!("{f}+({c}) = 3y^{k}")),
            4 => long(format!("{f}+({c}) = y^2+{k}y, y > -9")),
            5 => long(format!("{f}+({c}) = 11^y")),
            6 => of(&format!("{f}+{g}+({c})")).from(first).to(300),
            7 => of(&format!("{f}-{g} = {c}")).from(first).to(ten_to(6)),
            _ => of(&format!("{f}+a+({c})")).range('a', 0..=2).range('n', first.into()..=ten_to(9)),
        }
    }
}

#[test]
fn generated_searches_are_certified_and_no_false_claim_is() {
    let (mut rng, mut certified, mut forged) = (Pcg64::seed_from_u64(3), 0, 0);
    for _ in 0..120 {
        let (problem, c) = (draw(&mut rng), rng.random_range(-9..30));
        let Ok(true_one) = written(&problem(c)) else { continue };
        assert_eq!(verdict(&true_one), Ok(()), "{true_one}");
        assert_eq!(Some(&true_one["hits"]), hits(&problem(c)).as_ref(), "{true_one}");
        certified += 1;
        let mut rejects = |change: &dyn Fn(&mut Value)| {
            let mut forgery = true_one.clone();
            change(&mut forgery);
            assert!(verdict(&forgery).is_err(), "{forgery}");
            forged += 1;
        };
        if let Ok(other) = written(&problem(c + 1))
            && other["hits"] != true_one["hits"]
        {
            rejects(&|forgery| forgery["formula"] = other["formula"].clone());
            rejects(&|forgery| forgery["hits"] = other["hits"].clone());
        }
        let Some(last) = true_one["hits"].as_array().unwrap().last() else { continue };
        let drop_last = |forgery: &mut Value| _ = forgery["hits"].as_array_mut().unwrap().pop();
        rejects(&|forgery| forgery["hits"].as_array_mut().unwrap().push(last.clone()));
        rejects(&|forgery| forgery["ranges"]["n"][0] = "3001".into());
        rejects(&drop_last);
        // No change to the evidence can hide a hit.
        for _ in 0..8 {
            let [row, step, test, part, value] = [(); 5].map(|()| rng.random_range(0..1000usize));
            rejects(&|forgery| {
                drop_last(forgery);
                let row = row % forgery["sieves"].as_array().unwrap().len();
                let steps = forgery["sieves"][row].as_array_mut().unwrap();
                let at = step % steps.len().clamp(1, 4);
                let Some(step) = steps.get_mut(at) else { return };
                match step["tests"].get_mut(test % 2) {
                    Some(test) if part % 3 < 2 => test[part % 3] = (value % 13).into(),
                    _ => step["factor"] = (value % 4).into(),
                }
            });
        }
    }
    assert!(certified > 95 && forged > 500, "{certified} {forged}");
}

/// A claim of no hit for n from 0 to 10^9, with one step.
fn denial(formula: &str, factor: u64, tests: Value) -> Value {
    let mut denial = json!({
        "version": 3, "kind": "search", "formula": formula, "ranges": {"n": ["0", "1000000000"]}, "hits": [],
        "fixed": [], "sieves": [[{"factor": factor, "tests": tests, "left": u64::MAX}]],
    });
    if !formula.contains('=') {
        denial["k"] = 2.into();
    }
    denial
}

#[test]
fn what_looks_like_a_proof_and_is_not() {
    assert_eq!(verdict(&denial("4*n + 3", 4, json!([[4, 4]]))), Ok(()));
    assert_eq!(verdict(&denial("3*9^n", 2, json!([[5, 2]]))), Ok(()));
    // Each has a hit, and its first classes fail the test.
    for (formula, factor, test) in [
        ("2*2^n", 1, [5, 1]),
        ("2*2^n", 1, [5, 4]),
        ("2*2^n", 0, [5, 4]),
        ("4*n + 3 + n", 1, [4, 1]),
        ("2^n + 1", 2, [4, 2]),
        ("0^n + 1", 2, [3, 2]),
        ("2*2^(n/2)", 2, [3, 2]),
        ("(3*n + 2)/2", 3, [3, 3]),
        ("(3*n + 6)/3", 3, [3, 3]),
        ("fibonacci(n) + 2", 1, [5, 1]),
        ("linear_recurrence([3], [1], n) + 1", 2, [3, 2]),
        ("linear_recurrence([1, 0], [2, 1], n)", 1, [3, 1]),
        ("floor(n/4) + 2", 4, [4, 4]),
        ("binomial(n, 2) + 2", 2, [2, 2]),
        ("2*2^(2^n)/2", 2, [3, 2]),
        ("3*n + 2 = 2^y", 3, [3, 3]),
        ("15*n + 2 = 2^y", 15, [15, 15]),
        ("3*n = 3^y", 3, [3, 3]),
        ("3*n + 1 = y^2 + y/2 - 4", 3, [3, 3]),
        ("3*n + 2 = y^2 + y^3", 3, [3, 3]),
        ("n*y = 0", 1, [3, 1]),
    ] {
        assert!(verdict(&denial(formula, factor, json!([test]))).is_err(), "{formula}");
    }
    let mut longer = written(&of("2^n - 2^500 + 9").to(400)).unwrap();
    for end in [json!("500"), Value::Null] {
        longer["ranges"]["n"][1] = end;
        assert!(verdict(&longer).is_err());
    }
}

#[test]
fn a_strangers_certificate_meets_its_limits() {
    let none = json!([]);
    let mut many_rows = denial("n", 1, none.clone());
    many_rows["fixed"] = json!(["n"]);
    assert!(verdict(&many_rows).is_err());
    for certificate in [
        denial("n", 1 << 40, none.clone()),
        denial("n", 1 << 22, none.clone()),
        denial("n + 9^(9^9)", 1, none.clone()),
        denial("n + (10^18)!", 1, none.clone()),
        denial("n + fibonacci(10^18)", 1, none.clone()),
        denial("binomial(n, 10^18)", 1, none.clone()),
        denial(&format!("{}n{}", "binomial(".repeat(30), ", 9)".repeat(30)), 1, none.clone()),
        denial(&format!("{}n", "-".repeat(9999)), 1, none.clone()),
        denial(&format!("n{}", "+n".repeat(1 << 16)), 1, none.clone()),
        denial(&format!("n{}", "+n".repeat(1 << 14)), 1 << 20, json!([[3, 1]])),
        denial("n", 1, json!(vec![[3, 1]; 1 << 20])),
        denial(
            &format!("{}n{}", "binomial(n, 9000)*gcd(n, ".repeat(20), ")".repeat(20)),
            1,
            none.clone(),
        ),
        denial(&format!("2^(n{})", "+1/3".repeat(16000)), 1 << 15, json!([[2, 1 << 15]])),
    ] {
        assert!(verdict(&certificate).unwrap_err().is_over_limit(), "{}", certificate["formula"]);
    }
}

#[test]
fn a_search_with_no_short_proof_is_refused_with_its_cause() {
    for (problem, cause) in [
        (of("x^3+17").to(ten_to(9)), "no small modulus"),
        (of("n!+1").to(ten_to(9)), "factorial"),
        (of("2^n-7"), "has no end"),
        (of("2^n-7").to(99).degree(Degree::Any), "degree"),
        (of("2^n").to(ten_to(30)), "endless"),
        (of("0^n+2^n").to(99), "is 0"),
        (of("2^(y+1) = 3^n+1").range('n', 0..=999), "the unknown"),
        (of("2^n+c").to(ten_to(9)), "1000 points"),
    ] {
        let error = written(&problem).unwrap_err().to_string();
        assert!(error.contains("no short proof") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_claim_names_the_points_that_it_leaves_out() {
    let claim = |text| SearchCertificate::new(&of(text).to(99)).unwrap().to_string();
    assert!(claim("4^(n/2) = 8").contains(", where exponents and the arguments of"));
    assert!(claim("4^(2n^2) = 8").ends_with("with n from 0 to 99"));
}

/// Every later release must accept these as they stand.
#[test]
fn stored_certificates_still_hold() {
    let stored = include_str!("support/search_certificates.jsonl");
    assert!(stored.lines().count() > 5);
    for line in stored.lines() {
        let certificate = SearchCertificate::from_json(line).unwrap();
        assert_eq!((certificate.verify(), &*certificate.to_json()), (Ok(()), line));
    }
}
