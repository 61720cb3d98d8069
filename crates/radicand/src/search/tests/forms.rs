//! Conditions, systems, rounding and each kind of unknown, against a loop over values by their definition. And the planner.

use num_bigint_04::BigInt;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Ranges, by_loop, check, hits, of, points, problem, solution, ten_to};
use crate::formula::polynomial::Polynomial;
use crate::formula::zeros::integer_zeros;
use crate::search::{Answer, Degree, Problem, Solution};
use crate::testing::formulas::{Draw, Term, ours, whole};
use crate::testing::rng;
use crate::{Integer, Natural};

type Point = [(char, BigInt)];

fn is_zero(term: &Term, point: &Point) -> bool {
    term.value(point).is_some_and(|value| value.0 == BigInt::ZERO)
}

/// A condition's text, and its test.
fn condition(draw: &mut Draw) -> (String, impl Fn(&Point) -> bool + use<>) {
    let (left, right) = (draw.rounded(1), draw.term(0));
    let sign = *["<", "<=", ">", "≥", "!=", "=", "isprime"].choose(draw.rng).unwrap();
    let text = match sign {
        "isprime" => format!("isprime({})", left.text()),
        _ => format!("{} {sign} {}", left.text(), right.text()),
    };
    let holds = move |point: &Point| {
        let is_prime =
            |value: BigInt| u64::try_from(value).is_ok_and(num_prime::nt_funcs::is_prime64);
        let Some((top, bottom)) =
            left.clone().with('-', right.clone()).value(point).filter(|_| sign != "isprime")
        else {
            return sign == "isprime" && left.value(point).and_then(whole).is_some_and(is_prime);
        };
        let order = (top * bottom).cmp(&BigInt::ZERO);
        match sign {
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            "≥" => order.is_ge(),
            "!=" => order.is_ne(),
            _ => order.is_eq(),
        }
    };
    (text, holds)
}

/// A zero multiple of each letter keeps it in the text.
fn with_letters(term: &Term, ranges: &Ranges) -> String {
    ranges.iter().fold(term.text(), |text, (letter, _)| format!("{text} + 0*{letter}"))
}

#[test]
fn conditions_and_rounding() {
    let (mut rng, mut with_hits) = (rng(88), 0);
    for round in 0..240 {
        let ranges: Ranges = match round % 3 {
            0 => vec![('x', -60..=1500)],
            _ => vec![('a', -7..=12), ('x', -15..=40)],
        };
        let letters: Vec<char> = ranges.iter().map(|range| range.0).collect();
        let mut draw = Draw { rng: &mut rng, letters: &letters, has_sequences: round % 3 == 2 };
        let (term, (text, holds)) = (draw.rounded(2), condition(&mut draw));
        let degree = Degree::Fixed(1 + round / 3 % 3);
        let is_met = |hit: &Solution| {
            holds(&Vec::from_iter(
                letters
                    .iter()
                    .copied()
                    .zip(hit.values.iter().map(crate::testing::formulas::theirs)),
            ))
        };
        let expected: Vec<Solution> =
            by_loop(&term, &ranges, degree).into_iter().filter(is_met).collect();
        let text = format!("{}, {text}", with_letters(&term, &ranges));
        check(&problem(&text, &ranges).degree(degree), &ranges, &expected, &text);
        with_hits += usize::from(!expected.is_empty());
    }
    assert!(with_hits > 90, "{with_hits}");
}

/// The planner may solve for any letter, by any equation, and take the others in any order.
#[test]
fn systems_with_their_ranges_in_any_order() {
    let (mut rng, mut with_hits) = (rng(89), 0);
    for round in 0..24 {
        let mut ranges: Ranges = vec![
            ('a', -3..=5),
            ('b', -20..=25),
            ('x', -30..=if round % 2 == 0 { 150 } else { 40 }),
        ];
        ranges.shuffle(&mut rng);
        let planted: Vec<(char, BigInt)> = ranges
            .iter()
            .map(|(letter, range)| (*letter, rng.random_range(range.clone()).into()))
            .collect();
        let mut draw =
            Draw { rng: &mut rng, letters: &['a', 'b', 'x'], has_sequences: round % 2 == 1 };
        let mut equation = || {
            let term = draw.term(2).with('+', draw.term(1));
            let value = term.value(&planted).and_then(whole).unwrap_or_default();
            term.with('-', Term::number(value))
        };
        let equations: Vec<Term> = (0..=round % 3 / 2).map(|_| equation()).collect();
        let is_hit = |point: &Vec<_>| equations.iter().all(|equation| is_zero(equation, point));
        let expected: Vec<_> = points(&ranges)
            .into_iter()
            .filter(is_hit)
            .map(|point| solution(&point, Answer::Holds))
            .collect();
        let text = Vec::from_iter(
            equations.iter().map(|equation| format!("{} = 0", with_letters(equation, &ranges))),
        )
        .join(" and ");
        check(&problem(&text, &ranges), &ranges, &expected, &text);
        with_hits += usize::from(!expected.is_empty());
    }
    assert!(with_hits > 12, "{with_hits}");
}

#[test]
fn an_unknown_in_any_place() {
    let (mut rng, mut count) = (rng(90), 0);
    for round in 0..80 {
        let ranges: Ranges = vec![('n', -2..=5), ('x', -12..=12)];
        let mut draw = Draw { rng: &mut rng, letters: &['n', 'x'], has_sequences: false };
        let (y, number) = (Term::Letter('y'), |n: i32| Term::number(n));
        let power = |k: i32| y.clone().with('^', number(k));
        let base = [
            number(2),
            number(-3),
            number(2).with('/', number(3)),
            Term::Letter('x').with('^', number(2)).with('+', number(2)),
        ];
        let exponent =
            [y.clone(), power(2).with('-', Term::Letter('n')), y.clone().with('/', number(2))];
        let raised = base
            .choose(draw.rng)
            .unwrap()
            .clone()
            .with('^', exponent.choose(draw.rng).unwrap().clone());
        let left = match round % 5 {
            0 => power(5).with('+', draw.term(1).with('*', power(2))).with('-', y.clone()),
            1 => y
                .clone()
                .with('-', draw.term(0))
                .with('^', number(3))
                .with('*', y.clone().with('+', Term::Letter('x'))),
            2 => y
                .clone()
                .with('+', draw.term(0))
                .with('^', Term::Letter('n'))
                .with('+', y.clone().with('*', draw.term(0))),
            3 => raised.with('*', draw.term(0)),
            _ => raised.clone().with('^', number(2)).with('-', raised),
        };
        let difference = left.with('-', draw.term(1));
        let (text, is_met) = condition(&mut Draw { letters: &['x', 'y'], ..draw });
        let (text, has_condition) = (
            format!("{} = 0, y^2 <= 100", with_letters(&difference, &ranges))
                + &if round % 2 == 0 { format!(", {text}") } else { String::new() },
            round % 2 == 0,
        );
        let mut expected = Vec::new();
        for (point, y) in points(&ranges)
            .into_iter()
            .flat_map(|point| (-10..=10).map(move |y| (point.clone(), BigInt::from(y))))
        {
            let whole = [point.clone(), vec![('y', y.clone())]].concat();
            expected.extend(
                (is_zero(&difference, &whole) && (!has_condition || is_met(&whole)))
                    .then(|| solution(&point, Answer::Unknown(ours(&y)))),
            );
        }
        check(&problem(&text, &ranges), &ranges, &expected, &text);
        count += expected.len();
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn the_zeros_of_a_polynomial_that_is_built_from_them() {
    let mut rng = rng(91);
    let primorial: Integer =
        Natural::from(3u64 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37).into();
    for round in 0..300 {
        // Zeros that agree modulo every small prime look like a repeated one.
        let mut zero = || {
            Integer::from(rng.random_range(-9..9)).times(&primorial.pow(round % 3)).plus(&1.into())
        };
        let mut zeros: Vec<Integer> = (0..round % 7).map(|_| zero()).collect();
        let linear =
            |zero: &Integer| Polynomial::of_coefficients([zero.negated(), 1.into()].into_iter());
        // The first has a zero modulo every prime, and the second a rational one.
        let other =
            Polynomial::of_coefficients([-36, 0, 36, 0, -11, 0, 1].map(Integer::from).into_iter());
        let other =
            other.times(&Polynomial::of_coefficients([1, 105].map(Integer::from).into_iter()));
        let product = zeros.iter().fold(other, |product, zero| product.times(&linear(zero)));
        zeros.sort_unstable();
        zeros.dedup();
        assert_eq!(integer_zeros(product), zeros);
    }
}

#[test]
fn each_kind_of_unknown_is_sieved_without_loss() {
    let thue = of("x^3+x^2 y-2x y^2-y^3 = 1").range('y', -10i64.pow(8)..=10i64.pow(8));
    assert_eq!(hits(thue), "-9 -1 -1 -1 0 1 2 4 5");
    assert_eq!(
        hits(of("x^2+7 = y^n, y > 0").range('n', 3..=20).range('x', 1..=10i64.pow(9))),
        "3,1 3,181 4,3 5,5 5,181 7,11 15,181"
    );
    assert_eq!(hits(of("5^x+3 = 2^y").range('x', 0.into()..=ten_to(12))), "0 1 3");
    assert_eq!(hits(of("x^2+7 = 2^n").range('x', 0..=10i64.pow(9))), "1 3 5 11 181");
    assert_eq!(
        hits(of("x*6^n = 36^9").range('x', 10i64.pow(5)..=10i64.pow(8))),
        "279936 1679616 10077696 60466176"
    );
    assert_eq!(hits(of("x^2 = y^n").range('n', 5000..=5000).range('x', 1..=99)), "5000,1 5000,1");
    // The base -1 gives every even exponent.
    assert!(of("x^y = 1").range('x', -1..=-1).solutions().unwrap().next().unwrap().is_err());
}

#[test]
fn each_row_of_the_planner() {
    let two = |text: &str, last: i64| of(text).range('a', 0..=last).range('b', 0..=last);
    for (problem, method) in [
        (of("2^n - 7").to(ten_to(100)), "a sieve on classes of exponents and indices"),
        (of("2^a + 3^b").to(ten_to(24)), "a sieve on classes of exponents and indices"),
        (of("6n + 2").degree(Degree::Fixed(5)).to(ten_to(25)), "going through the roots"),
        (of("x^3 + 17").to(ten_to(12)), "a sieve by small moduli, with a wheel"),
        (of("x^3 + 7").degree(Degree::Any).to(ten_to(10)), "a sieve for each prime degree"),
        (two("a^3 + 2b^3", 10_000), "a sieve by small moduli, on a grid"),
        (of("n! + 1").to(ten_to(6)), "a test of each point modulo large primes"),
        (of("(x + 10^300)^1000 + 1").to(10), "a test of each point modulo large primes"),
        (of("(2^n + 1)/n^2").degree(Degree::Fixed(1)).to(ten_to(6)), "computing each point"),
        (of("floor(n^3/7)").to(ten_to(6)), "computing each point"),
        (of("x^3 + 17").to(100), "computing each point"),
        (
            of("x^3 + c").range('x', 0..=10i64.pow(9)).range('c', 1..=99),
            "a sieve by small moduli, with a wheel, for each c in turn",
        ),
        (
            two("a^3 + 17 = b^2", 10i64.pow(12)),
            "a sieve by small moduli, with a wheel, solving for b",
        ),
    ] {
        let plan = problem.plan().unwrap();
        assert_eq!(plan.method, method, "{plan}");
    }
    let plan = of("floor(n^3/7)").to(ten_to(6)).plan().unwrap().to_string();
    assert!(plan.contains("with a wheel: residues do not show through floor"), "{plan}");
}

#[test]
fn a_search_that_takes_over_a_day_says_so() {
    let warnings = |problem: Problem, steps: usize| {
        let mut search = problem.solutions().unwrap();
        (0..steps)
            .take_while(|_| {
                search.warnings().is_empty() && search.step() != core::task::Poll::Ready(None)
            })
            .count();
        search.warnings().concat()
    };
    assert!(
        warnings(of("n!+1").to(ten_to(15)), 0).contains("as a letter stands under a factorial")
    );
    assert!(
        warnings(of("2^n-7").degree(Degree::Fixed(1_000_003)).to(ten_to(100)), 0)
            .contains("classes would be too many")
    );
    // Only the search itself shows that the classes of these multiply.
    assert!(
        warnings(of("2^(n^2)+17").to(ten_to(100)), 5000).contains("will take over a billion years")
    );
    assert_eq!(warnings(of("4x^3+3").to(ten_to(18)), 0) + &warnings(of("x^3+17"), 9), "");
    assert!(of("x^3+17").to(ten_to(19)).solutions().unwrap_err().cause().contains("2^63"));
    assert_eq!(
        of("10^27+k").degree(Degree::Fixed(3)).from(1).solutions().unwrap().take(10).count(),
        10
    );
}

/// The slabs of these are given up: for too many hits, and for a point at which every value is a solution.
#[test]
fn hits_that_crowd_into_a_slab_keep_their_order() {
    let crowded =
        of("x^2 + c*(3x^2+2)").range('x', 0..=10i64.pow(9)).range('c', 0..=1).solutions().unwrap();
    assert!(
        crowded
            .take(400_000)
            .map(|hit| hit.unwrap().values)
            .eq((0..400_000).map(|x| [x.into(), 0.into()]))
    );
    let every = of("(x - 5000)(y - 7) = 0").range('x', 0..=6000).range('y', 0..=9999);
    let expected = (0..=6000)
        .flat_map(|x| if x == 5000 { 0..=9999 } else { 7..=7 }.map(move |y| [x.into(), y.into()]));
    assert!(every.solutions().unwrap().map(|hit| hit.unwrap().values).eq(expected));
}
