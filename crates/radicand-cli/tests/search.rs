//! The search.

mod support;

use serde_json::json;
use support::{assert_prints, pipe};

#[test]
fn searches() {
    let hits = pipe("search x^3+17 --from -2 --to 10^11 --json", "");
    assert_eq!(hits.column("x"), json!(["-2", "-1", "2", "4", "8", "43", "52", "5234"]));
    assert_eq!(
        (&hits.objects()[7], hits.status),
        (&json!({"x": "5234", "root": "378661", "k": 2, "values": {"x": "5234"}}), 0)
    );
    assert_prints(
        "search n*(n+1)*(2*n+1)/6 --from 1 --to 1e9",
        "n = 1 gives 1^2; n = 24 gives 70^2",
        0,
    );
    assert_prints("search -x^2+25 --to 2^63-1 --first 3 --bare --threads 1", "0 5; 3 4; 4 3", 0);
    assert_prints(
        "search -k3 -k^3/8-0.0 --to 4 --bare --line-number",
        "1: 0 0; 2: 2 -1; 3: 4 -2",
        0,
    );
    assert_prints("search θ²+2e+1 --to 9 --bare --output-radix 16", "0x4 0x6", 0);
    assert_prints(
        "search (x/2+1/2)^2*x^0 --from 10^20 --to 10^20+1 --bare",
        "100000000000000000001 50000000000000000001",
        0,
    );
    assert_prints("search fibonacci(n)=144 --to 100", "n = 12", 0);
    assert_prints(
        "search (n+2)^1000/(3n+1)^500 -k 1000 --from 1 --to 5000",
        "n = 8 gives 2^1000",
        0,
    );
    assert!(pipe("search x*2^(10^12) --to 0", "").err.ends_with("changes that\n"));
    assert_prints("search x^3+7 --to 1000", "x^3+7 is not a square for any x from 0 to 1000", 1);
    assert_prints(
        "search 4*x+3 --to 1e18",
        "4*x+3 is not a square for any integer x: that is impossible modulo 4",
        1,
    );
    let quiet = pipe("search 1009*x+11 --to 1e18 --json", "");
    assert!(quiet.out.is_empty() && quiet.err.contains("modulo 1009") && quiet.status == 1);
}

#[test]
fn a_bad_search_is_refused_with_its_place() {
    for (arguments, cause) in [
        ("x^2+y", "character 5: y has no range; --for"),
        ("x^2+sin(x)", "character 5: unknown function sin"),
        ("1/2n", "character 4: two readings"),
        ("2^3n", "character 4: two readings"),
        ("x^2-61y^2=1", "x or y could be the unknown"),
        ("y^3+y=x^3+x", "character 1: the unknown y has too high a degree"),
        ("2^y=3^x+1", "cannot stand in an exponent"),
        ("y^2=x^3+1 -k 3", "takes no degree"),
        ("x --for y=1..2", "y has a range, and is not in the formula"),
        ("x --for x=1..2", "but for no letter"),
        ("2e+1 --for e=1..2", "e has a range, and is not in the formula"),
        ("x+y --for y", "--for takes a letter"),
        ("(a+b+c+d+x)^99 --for a=1..2 --for b=1..2 --for c=1..2 --for d=1..2", "10000 terms"),
        ("2^n --from -10^1001", "limit of 10^1000"),
        ("n!+1 --from -2^63", "2^63 values"),
        ("x^(1/2)", "must be an integer"),
        ("x/0", "by zero"),
        ("x+", "character 3: the expression ends"),
        ("(x+1)^1001", "limit of 1000"),
        ("((x+1)^1000*(x+2))^9^9^2", "character 12: the degree is over"),
        ("(x+10^10000)^1000", "over the limit"),
        ("x --from -2^63", "2^63 values"),
        ("x --from 10", "below --from"),
        ("x --from y", "--from: "),
    ] {
        let outcome = pipe(&format!("search {arguments} --to 9"), "");
        assert!(outcome.status == 2 && outcome.err.contains(cause), "{outcome:?}");
    }
}

#[test]
fn formulas_as_they_are_stated() {
    assert_prints("search -k 3 8n^3+16n^2+72n+64 --to 10^9 --bare", "0 4; 7 16", 0);
    assert_prints("search 1,000n+mpz(24)+0u64+2e3n --to 1 --bare -k 1", "0 24; 1 3024", 0);
    assert_prints("search x^2+7 -k any --first 2 --bare", "1 2 3; 3 2 4", 0);
    assert_prints(
        "search a^2+b^2 --for a=3..4 --for b=1..4",
        "a = 3, b = 4 gives 5^2; a = 4, b = 3 gives 5^2",
        0,
    );
    assert_prints("search a^2+b^2 --for a=3..4 --for b=1..4 --resume a=4,b=1 --bare", "4 3 5", 0);
    assert_prints(
        "search y^2-y=x^5-x --from 4 --to 10^6",
        "x = 30, y = -4929; x = 30, y = 4930",
        0,
    );
    assert_prints("search y^2=49", "y = -7; y = 7", 0);
    assert_prints(
        "search y^2=x^3+7 --for x=-9..99",
        "y^2=x^3+7 has no solution for any x from -9 to 99",
        1,
    );
    assert_prints("search 2^n-7 --from 6 --to 10^1000 --bare", "7 11; 15 181", 0);
    assert_eq!(
        pipe("search (x-1)y=x^2-1 --for x=0..1 --json", "").objects(),
        [
            json!({"x": "0", "values": {"x": "0", "y": "1"}}),
            json!({"x": "1", "every": "y", "values": {"x": "1", "y": null}})
        ]
    );
    assert!(pipe("search x^2+1", "").err.contains("give --to"));
    assert_prints(
        "root binomial(50,3) fibonacci(12) linear_recurrence([1,1],[0,1],12) --bare",
        "140; 12; 12",
        0,
    );
    assert_eq!(
        pipe("root --bare", "fibonacci(1200)-fibonacci(1200)\nbinomial(50,3)").out,
        "0\n140\n"
    );
}

#[test]
fn a_value_that_is_too_large_is_an_error_unless_a_residue_rules_it_out() {
    let outcome = pipe("search 2^n --from 97 --to 10^30 --max-bits 100 --bare", "");
    assert_eq!((&*outcome.out, outcome.status), ("98 562949953421312\n", 2));
    assert!(
        ["n = 100 is undecided", "100 bits", "--from 101"]
            .iter()
            .all(|it| outcome.err.contains(it)),
        "{outcome:?}"
    );
    assert_eq!(pipe("root --json 2^(10^12)-7", "").column("modulus"), json!([17]));
    for arguments in ["root 2^(10^12)", "root --certify 2^(10^12)-7", "root --rem 2^(10^12)-7"] {
        assert_eq!(pipe(arguments, "").status, 2, "{arguments}");
    }
}

#[test]
fn a_summary_says_what_was_searched() {
    let summary = |arguments: &str| {
        let objects = pipe(&format!("search {arguments} --summary --json"), "").objects();
        let mut summary = objects.last().unwrap()["summary"].clone();
        assert!(summary["method"].take().is_string() && summary["hits"] == objects.len() - 1);
        summary
    };
    assert_eq!(
        summary("$x^{2}+7=2^{n}$ --to 10^20"),
        json!({
            "formula": "x^2 + 7 = 2^n",
            "ranges": {"n": ["0", "100000000000000000000"]},
            "hits": 10,
            "method": null,
            "covers": "range",
        })
    );
    assert_eq!(summary("x^3+17 --first 2")["ranges"], json!({"x": ["0", null]}));
    for (arguments, covers) in [
        ("x^3+7 --to 1000", "range"),
        ("4x+3 --to 9", "all"),
        ("x^3+17 --to 10^6 --first 2", "part"),
        ("2^n --from 97 --to 200 --max-bits 100", "part"),
    ] {
        assert_eq!(summary(arguments)["covers"], covers, "{arguments}");
    }
    let text = pipe("search 2ˣ+1=y² --to 100 --summary --bare", "");
    assert_eq!(text.out, "3 -3\n3 3\n");
    assert!(text.err.contains("2^x + 1 = y^2, for x from 0 to 100 and any integer y"), "{text:?}");
}

#[test]
fn no_other_question_is_answered_in_silence() {
    for (arguments, warning) in [
        ("2^n+-1 --to 9", "+- was read as a minus"),
        ("4^(n/2)+7 --to 10 --json", "only the points at which an exponent is an integer"),
        ("3ul+x --to 9", "ul was read as the type"),
        ("int(n/2) --to 9", "without rounding"),
        ("2^n-7 --first 6", "it tried every n below 10^1000"),
        ("x^2+y^2 --for x=0.. --for y=1.. --first 1", "x may stay 0 for ever"),
    ] {
        let outcome = pipe(&format!("search {arguments}"), "");
        assert!(
            outcome.err.starts_with("radicand: warning: ") && outcome.err.contains(warning),
            "{outcome:?}"
        );
    }
}
