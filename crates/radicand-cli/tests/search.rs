//! The search.

mod support;

use serde_json::json;
use support::{assert_prints, pipe, run};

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
        ("x^2+sin(x)", "character 5: unknown function sin"),
        ("1/2n", "character 4: two readings"),
        ("2^3n", "character 4: two readings"),
        ("sqrt(x)=y", "character 1: sqrt can stand only"),
        ("x,y", "character 3: this condition has no comparison"),
        ("x%0", "character 2: the modulus is 0"),
        ("x+y --for y=1..x", "cannot depend on a letter"),
        ("y^2=x^3+1 -k 3", "takes no degree"),
        ("x --for y=1..2", "y has a range, and is not in the formula"),
        ("x --for x=1..2", "but for no letter"),
        ("2e+1 --for e=1..2", "e has a range, and is not in the formula"),
        ("x+y --for y", "--for takes a letter"),
        ("2^(n^2) --from -10^1001", "limit of 10^1000"),
        ("n^2*3^(n^2)+1 --from -2^63", "2^63 values"),
        ("x^(1/2)", "must be an integer"),
        ("x/0", "by zero"),
        ("x+", "character 3: the expression ends"),
        ("x^4+17x+1 -k 3 --from -2^63", "2^63 values"),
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
    assert!(pipe("search x^3+1", "").err.contains("give --to"));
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
        ("2^n-7 --first 6", "the last n that it tried is 10^1000 - 1"),
        ("x^2+y^2 --for x=0.. --for y=1.. --first 1", "x may never move"),
        ("x^2+y^2=25,-5<=x --to 5", "x starts at 0, though"),
    ] {
        let outcome = pipe(&format!("search {arguments}"), "");
        assert!(
            outcome.err.starts_with("radicand: warning: ") && outcome.err.contains(warning),
            "{outcome:?}"
        );
    }
}

#[test]
fn conditions_and_unknowns_as_they_are_stated() {
    let search = |formula: &str, options: &str| {
        let outcome =
            run(&[&["search", formula, "--bare"], &*Vec::from_iter(options.split(' '))].concat());
        outcome.out.trim_end().replace('\n', "; ") + &outcome.err
    };
    for (formula, options, expected) in [
        ("x^2+y^2 = z^2, 0 < x < y < z, gcd(x,y) = 1", "--to 15", "3 4 5; 5 12 13; 8 15 17"),
        ("p^2-p+1, isprime(p)", "-k 3 --to 10^12", "19 7"),
        ("x^2+y^2 = z^2 && x+y+z = 1,000 && 0 < x < y", "--to 1000", "200 375 425"),
        ("x^2+y^2=25,y>0", "--for x=3", "3 4"),
        ("floor(n^3/7)", "--to 9", "0 0; 1 0; 2 1; 4 3; 7 7"),
        ("5^x+3 = 2^y", "--for x=0..10^5", "0 2; 1 3; 3 7"),
        ("3^x+10=13^y", "--to 10^100", "1 1; 7 3"),
        ("x^3+17, 40 < x <= 10^3", "--to 10^100", "43 282; 52 375"),
    ] {
        assert_eq!(search(formula, options), expected, "{formula}");
    }
    assert!(
        search("x^2, x < y", "--for x=1..9")
            .contains("character 10: y has no range, and stands only in a condition")
    );
    assert!(
        search("y*2^y = x", "--for x=1..9").contains("y has no range, and cannot be solved for")
    );
    assert!(search("n!+5, 1 <= n <= 9", "-k 2").contains("any integer n under its conditions: "));
    assert!(search("n, isprime(2^n-1)", "-k 1 --from 89 --to 89 --summary").contains("probable"));
    assert_prints("root floor(10^40/7)-floor(10^40/7)+gcd(72,108) 1000%96-15 --bare", "6; 5", 0);
}

#[test]
fn a_plan_searches_nothing() {
    let plan = pipe("search y^2=n!+1 --to 10^15 --plan", "");
    for part in [
        "search: y^2 = n! + 1, for n",
        "unknown: y",
        "a letter stands under a factorial",
        "time: about",
    ] {
        assert!(plan.out.contains(part) && plan.status == 0, "{plan:?}");
    }
    assert!(plan.err.contains("warning: to the end of its range, this search will take about"));
    assert_eq!(pipe("search n!+1 --to 10^15 --first 3", "").err, "");
}

#[test]
fn all_hits_need_no_range() {
    let all = pipe("search n^2+45 --bare", "");
    assert_eq!(all.out, "-22 23\n-6 9\n-2 7\n2 7\n6 9\n22 23\n");
    assert!(all.err.starts_with("radicand: these are all: beyond a bound"), "{all:?}");
    assert_prints("search n^2+45 --first 1 --bare", "2 7", 0);
    assert_prints("search n^2+45 --from 7 --bare", "22 23", 0);
    assert_prints("search n^2+45 --to 10^18 --bare", "2 7; 6 9; 22 23", 0);
    assert!(
        pipe("search n^2+45 --from 23", "")
            .out
            .starts_with("n^2+45 is not a square from n = 23 on: ")
    );
    assert!(pipe("search 2n^2-1", "").err.contains("its hits are endless; give --to"));
    assert_eq!(
        pipe("search x^2-Dy^2=1,x>0 --for D=2..1000 --for y=1..10^50", "")
            .out
            .lines()
            .filter(|line| line.starts_with("D = 991,"))
            .count(),
        1
    );
}
