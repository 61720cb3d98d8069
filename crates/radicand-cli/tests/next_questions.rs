//! Digits, fractions, rounding and the sequence of powers.

mod support;

use serde_json::json;
use support::pipe;

#[track_caller]
fn assert_prints(arguments: &str, out: &str, status: i32) {
    let outcome = pipe(arguments, "");
    assert_eq!(
        (outcome.out.trim_end().replace('\n', "; "), outcome.status),
        (out.into(), status),
        "{outcome:?}"
    );
}

#[test]
fn digits() {
    assert_prints("root --digits 10 2", "2 has the root 1.4142135623", 0);
    assert_prints(
        "root --digits 4 -k 3 --bare -1e-6 1/27 1.728 0",
        "-0.0100; 0.3333; 1.2000; 0.0000",
        0,
    );
    assert_eq!(pipe("root --digits 0 --json 99 -4", "").column("root"), json!(["9", null]));
    for too_much in ["--digits 4e9", "--digits 1e6 -k 1e6", "--digits 100 --max-bits 500"] {
        let outcome = pipe(&format!("root {too_much} 2"), "");
        assert!(outcome.status == 2 && outcome.err.contains("over the limit"), "{outcome:?}");
    }
}

#[test]
fn fractions() {
    assert_prints(
        "root --rational 8/18 2.25 16 1/2",
        "8/18 = (2/3)^2; 2.25 = (3/2)^2; 16 = 4^2; 1/2 is not a square",
        1,
    );
    assert_prints(
        "root --rational --bare 9e-4 1/9+1/16 (2/3)^-2 -4/-9 2^-2*9 1.44e4 (1/2)/(9/2)",
        "3/100; 5/12; 3/2; 2/3; 3/2; 120; 1/3",
        0,
    );
    assert_prints("power --rational 64/729 -1/8", "64/729 = (2/3)^6; -1/8 = (-1/2)^3", 0);
    assert_eq!(pipe("power --rational --json 64/729 8/9", "").column("base"), json!(["2/3", null]));
    for (arguments, cause) in [
        ("root 4/9", "--rational"),
        ("power 2.25", "--rational"),
        ("root --rational 1/0", "by zero"),
        ("root --rational 0^-1", "by zero"),
        ("root --rational 4^(1/2)", "exponent"),
        ("root --rational 1e-9999999999", "limit"),
    ] {
        let outcome = pipe(arguments, "");
        assert!(outcome.status == 2 && outcome.err.contains(cause), "{outcome:?}");
    }
    assert!(!pipe("twins 4/9", "").err.contains("--") && !pipe("root 1/0", "").err.contains("--"));
}

#[test]
fn rounding() {
    assert_prints("root --round nearest --bare 156 157", "12; 13", 1);
    assert_prints("root --round down -k 3 --bare -9 9", "-3; 2", 1);
    assert_prints("root --round up 144", "144 = 12^2", 0);
    assert_eq!(pipe("root --round up --json 145 -1", "").column("root"), json!(["13", null]));
}

#[test]
fn the_sequence_of_powers() {
    assert_prints("powers --to 16", "4 = 2^2; 8 = 2^3; 9 = 3^2; 16 = 2^4", 0);
    assert_prints("powers --from -5 --first 2 --bare", "4; 8", 0);
    assert_prints("powers --from 9 --to 32 --last 2 --bare", "27; 32", 0);
    assert_prints("powers --from 26 --to 33 --last 9 --bare", "27; 32", 0);
    assert_prints("powers --count --to 10^18 --json", r#"{"count":"1001003331"}"#, 0);
    assert_prints("powers --from 64 --first 1 --json", r#"{"n":"64","base":"2","exponent":6}"#, 0);
    assert_prints("powers --to x", "", 2);
}
