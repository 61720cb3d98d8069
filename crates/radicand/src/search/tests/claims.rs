//! A search claims no more than it has shown.

use super::{hits, of};
use crate::search::Coverage::{All, Part, Range};
use crate::search::{Problem, Solution, Undecided, rule_out};

#[test]
fn a_value_that_is_too_large_is_neither_dropped_nor_a_hit() {
    let findings: Vec<_> =
        of("2^n").from(997).to(1004).max_bits(1000).solutions().unwrap().collect();
    let place = |finding: &Result<Solution, Undecided>| match finding {
        Ok(hit) => hit.values[0].to_string(),
        Err(undecided) => format!("{}?", undecided.values[0]),
    };
    assert_eq!(findings.iter().map(place).collect::<Vec<_>>(), ["998", "1000?", "1002?", "1004?"]);
    let ruled_out = |text: &str, k| rule_out(&text.parse().unwrap(), k).is_some();
    assert!(
        ruled_out("2^(10^12)-7", 2) && ruled_out("(10^13)!+2", 2) && ruled_out("-4^(10^12)", 2)
    );
    for power in [
        "(3^(10^12)+1)^6",
        "fibonacci(10^40)^6/7^(-6)",
        "(10^5)!^6",
        "(2^(10^12)*17^(10^13))^6",
        "1/(2^(10^12)-2^(10^12))",
    ] {
        assert!(![1, 2, 3, 6].into_iter().any(|k| ruled_out(power, k)), "{power}");
    }
}

#[test]
fn a_small_modulus_is_named_for_any_range() {
    let obstruction = |problem: Problem| {
        let mut search = problem.solutions().unwrap();
        (search.next().is_none(), search.obstruction())
    };
    assert_eq!(obstruction(of("4x+3").to(0)), (true, Some(4)));
    assert_eq!(obstruction(of("y^2 = 7x+3").to(5)), (true, Some(7)));
    assert_eq!(
        obstruction(of("z^3 = 4 - x^3 - y^3").range('x', 0..=9).range('y', 0..=9)),
        (true, Some(9))
    );
    assert_eq!(obstruction(of("x^2+y^2").range('x', 1..=2).range('y', 1..=2)), (true, None));
}

#[test]
fn a_point_whose_value_is_not_computed_is_never_passed_over_in_silence() {
    let start = |text: &str, first: i32| {
        let formula: crate::formula::Formula = text.parse().unwrap();
        let ranged = |problem: Problem, &letter: &char| problem.range(letter, first..=30);
        formula.letters().iter().fold(Problem::new(&formula), ranged).solutions()
    };
    for text in ["(x^2+y^2)^(1/2) = z", "x^0.5 + 2^x", "binomial(1/2, n)", "binomial(2^n, 3/2)"] {
        assert!(start(text, 1).unwrap_err().cause().contains("must be an integer"), "{text}");
    }
    for text in ["4^(n/2)+7", "n^(1/n)", "(n/2)!", "binomial(n/2, 2)", "16^(2^n)", "2^(n(n+1)/4)"] {
        assert!(start(text, -3).unwrap().warnings()[0].contains("only the points"), "{text}");
    }
    for text in ["2^(n(n+1)/2)", "2^(2^(n-1)-1)", "2^n! + 3^fibonacci(n-5)", "(2n)!/2^(-n)"] {
        assert!(start(text, 1).unwrap().warnings().is_empty(), "{text}");
    }
}

#[test]
fn a_value_that_is_plainly_no_integer_is_not_undecided() {
    let far = -10i64.pow(10);
    assert_eq!(hits(of("2^n").from(far).to(5)), "0 2 4");
    assert_eq!(hits(of("n^2*4^n + 3^n").from(far).to(0)), "0");
    assert_eq!(hits(of("x^2+7 = 2^n").from(far).to(3)), "3 3");
    assert_eq!(hits(of("2*2^(n+40)").from(far).to(-39)), "-41 -39");
    assert_eq!(hits(of("c*4^n").range('c', 1..=1).range('n', far..=far + 9)), "");
    // Here the fractions cancel.
    assert_eq!(hits(of("2^n + 9 - 2^n").from(-70).to(-69)), "-70 -69");
}

#[test]
fn a_summary_claims_no_more_than_was_shown() {
    let ended = |problem: Problem| {
        let mut search = problem.solutions().unwrap();
        assert_eq!(search.summary().covers, Part);
        let hits = search.by_ref().flatten().count() as u64;
        assert_eq!(search.summary().hits, hits);
        (search.summary().covers, search.warnings().join("\n"))
    };
    assert_eq!(ended(of("x^3+17").to(100)), (Range, String::new()));
    assert_eq!(ended(of("4x+3")), (All, String::new()));
    assert_eq!(ended(of("y^2 = 49")).0, All);
    assert_eq!(ended(of("x^3+17").to(100).resume_at(&[('x', 3.into())])).0, Part);
    assert_eq!(ended(of("2^n").from(997).to(1004).max_bits(1000)).0, Part);
    let (covers, warnings) = ended(of("2^n-7"));
    assert!(
        covers == Part && warnings.contains("the last n that it tried is 10^1000 - 1"),
        "{warnings}"
    );
    let both = of("x^2+y^2").range_from('x', 1).range_from('y', 1).solutions().unwrap();
    assert!(both.warnings()[0].starts_with("y has no end, so x may never move"));
    for quiet in [of("x^3+y^3+z^3 = 4"), of("x+9, x > -1").to(9), of("x+9, x > -5").from(0).to(9)] {
        assert!(quiet.solutions().unwrap().warnings().is_empty());
    }
}
