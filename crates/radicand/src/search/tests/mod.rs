//! Whole searches, against a plain loop over values by their definition.

mod all_hits;
mod claims;
mod forms;

use core::ops::RangeInclusive;
use core::task::Poll;

use num_bigint_04::{BigInt, Sign};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use super::{Answer, Degree, Problem, Solution};
use crate::testing::formulas::{Draw, Term, ours, theirs, whole};
use crate::testing::{kernels, rng};
use crate::{Integer, Natural};

type Ranges = Vec<(char, RangeInclusive<i64>)>;

fn points(ranges: &Ranges) -> Vec<Vec<(char, BigInt)>> {
    ranges.iter().fold(vec![Vec::new()], |points, (letter, range)| {
        let longer = |point: &Vec<_>| {
            range
                .clone()
                .map(|it| [point.clone(), vec![(*letter, it.into())]].concat())
                .collect::<Vec<_>>()
        };
        points.iter().flat_map(longer).collect()
    })
}

fn root(value: &BigInt, k: u32) -> Option<BigInt> {
    let root = (k % 2 == 1 || value.sign() != Sign::Minus).then(|| value.nth_root(k))?;
    (root.pow(k) == *value).then_some(root)
}

fn solution(point: &[(char, BigInt)], answer: Answer) -> Solution {
    Solution { values: point.iter().map(|it| ours(&it.1)).collect(), answer }
}

fn by_loop(term: &Term, ranges: &Ranges, degree: Degree) -> Vec<Solution> {
    let hit = |point: &Vec<(char, BigInt)>| {
        let value = whole(term.value(point)?)?;
        let degrees = if let Degree::Fixed(k) = degree { k..=k } else { 2..=value.bits() as u32 };
        let (root, k) = degrees.rev().find_map(|k| Some((root(&value, k)?, k)))?;
        Some(solution(point, Answer::Power { root: ours(&root), k }))
    };
    points(ranges).iter().filter_map(hit).collect()
}

fn problem(text: &str, ranges: &Ranges) -> Problem {
    let problem = Problem::new(&text.parse().unwrap());
    ranges.iter().fold(problem, |problem, (letter, range)| problem.range(*letter, range.clone()))
}

/// Searches on each kernel, and once more from a point in the middle. A formula that is refused has no hit.
fn check(problem: &Problem, ranges: &Ranges, expected: &[Solution], text: &str) {
    for kernel in kernels() {
        let found: Vec<_> =
            problem.solutions_on(kernel).into_iter().flatten().map(Result::unwrap).collect();
        let wrong = found.iter().zip(expected).find(|(a, b)| a != b);
        assert!(
            found == expected,
            "{text} on {ranges:?}: {} for {}, {wrong:?}",
            found.len(),
            expected.len()
        );
    }
    let middle: Vec<_> = ranges
        .iter()
        .map(|(letter, it)| (*letter, Integer::from(it.start().midpoint(*it.end()))))
        .collect();
    let is_late = |hit: &&Solution| hit.values.iter().ge(middle.iter().map(|it| &it.1));
    let resumed = problem.clone().resume_at(&middle).solutions();
    assert!(
        resumed
            .into_iter()
            .flatten()
            .map(Result::unwrap)
            .eq(expected.iter().filter(is_late).cloned()),
        "{text} from {middle:?}"
    );
}

/// The term with every letter in it, and a constant that makes a point at an end or inside a hit.
fn planted(rng: &mut Pcg64, term: Term, ranges: &Ranges, k: u32) -> Term {
    let mut pick = |range: &RangeInclusive<i64>| {
        *[*range.start(), *range.end(), rng.random_range(range.clone())].choose(rng).unwrap()
    };
    let point: Vec<_> =
        ranges.iter().map(|(letter, range)| (*letter, BigInt::from(pick(range)))).collect();
    let missing = ranges.iter().filter(|it| {
        !term.text().replace("binomial", "").replace("linear_recurrence", "").contains(it.0)
    });
    let term = missing.fold(term.clone(), |term, it| term.with('+', Term::Letter(it.0)));
    match term.value(&point).and_then(whole).filter(|_| rng.random_ratio(3, 4)) {
        Some(value) => {
            term.with('+', Term::number(BigInt::from(rng.random_range(0..30)).pow(k) - value))
        }
        None => term,
    }
}

fn check_random(
    seed: u64,
    rounds: usize,
    shapes: &[Ranges],
    draw: impl Fn(&mut Pcg64, &[char]) -> Term,
) {
    let (mut rng, mut hits) = (rng(seed), 0);
    for round in 0..rounds {
        let ranges = &shapes[round % shapes.len()];
        let k = *[1, 2, 2, 2, 3, 4, 5, 8].choose(&mut rng).unwrap();
        let term = draw(&mut rng, &ranges.iter().map(|it| it.0).collect::<Vec<_>>());
        let term = planted(&mut rng, term, ranges, k);
        let degree = if round % 7 == 6 && !term.text().contains(['!', '^', '[']) {
            Degree::Any
        } else {
            Degree::Fixed(k)
        };
        let expected = by_loop(&term, ranges, degree);
        check(
            &problem(&term.text(), ranges).degree(degree),
            ranges,
            &expected,
            &format!("{} {degree:?}", term.text()),
        );
        hits += usize::from(!expected.is_empty());
    }
    assert!(2 * hits > rounds, "only {hits} had a hit");
}

#[test]
fn quotients_of_polynomials() {
    let shapes = [vec![('x', -40..=40)], vec![('x', -2100..=2100)], vec![('x', 5..=9000)]];
    check_random(81, 240, &shapes, |rng, letters| {
        Draw { rng, letters, has_sequences: false }.term(3)
    });
}

#[test]
fn several_letters() {
    let shapes = [
        vec![('a', -9..=9), ('x', -70..=70)],
        vec![('x', -400..=400), ('a', 3..=5)],
        vec![('a', 0..=3), ('x', -1000..=1100)],
        vec![('a', -6..=6), ('b', 1..=40), ('x', -3..=3)],
    ];
    check_random(82, 160, &shapes, |rng, letters| {
        Draw { rng, letters, has_sequences: false }.term(3)
    });
}

#[test]
fn sequences_of_any_kind() {
    let shapes = [
        vec![('n', -12..=90)],
        vec![('a', -3..=6), ('n', -3..=20)],
        vec![('n', 0..=30), ('a', 0..=4)],
    ];
    check_random(83, 450, &shapes, |rng, letters| {
        Draw { rng, letters, has_sequences: true }.term(2)
    });
}

/// The loop covers the start of a range that is long enough for classes. The search stops after that.
#[test]
fn periodic_sequences() {
    let (mut rng, mut hits) = (rng(84), 0);
    for round in 0..200 {
        let ranges: Ranges = vec![('n', if round % 2 == 0 { -15..=130 } else { 40..=200 })];
        let k = *[2, 2, 3, 4].choose(&mut rng).unwrap();
        let term = Draw { rng: &mut rng, letters: &['n'], has_sequences: true }.periodic(2);
        let term = planted(&mut rng, term, &ranges, k);
        let expected = by_loop(&term, &ranges, Degree::Fixed(k));
        let long = Problem::new(&term.text().parse().unwrap())
            .from(*ranges[0].1.start())
            .degree(Degree::Fixed(k));
        let Ok(mut search) = long.solutions_on(kernels()[round % kernels().len()]) else {
            assert!(expected.is_empty());
            continue;
        };
        let (end, mut found) = (Integer::from(*ranges[0].1.end()), Vec::new());
        while search.resume_at()[0] <= end {
            if let Poll::Ready(Some(hit)) = search.step() {
                found.extend(Some(hit.unwrap()).filter(|hit| hit.values[0] <= end));
            }
        }
        assert_eq!(found, expected, "{}, degree {k}", term.text());
        hits += usize::from(!found.is_empty());
    }
    assert!(hits > 100, "{hits}");
}

#[test]
fn equations() {
    let mut rng = rng(85);
    let (mut hits, mut every) = (0, 0);
    for round in 0..300 {
        let ranges: Ranges =
            [vec![('x', -9..=9)], vec![('a', -2..=2), ('x', -3..=4)]][round % 2].clone();
        let letters: Vec<char> = ranges.iter().map(|it| it.0).collect();
        let mut draw = Draw { rng: &mut rng, letters: &letters, has_sequences: round % 3 == 0 };
        let y = |k: u32| Term::Letter('y').with('^', Term::number(k));
        let [a, b, c] = [1, 0, 1].map(|depth| {
            draw.term(depth).with('*', Term::Letter(letters[depth as usize % letters.len()]))
        });
        let left = match round % 5 {
            0 => a.with('*', y(3)).with('+', b),
            1 => a.with('*', y(1)).with('+', b.with('/', y(1).with('-', Term::number(1)))),
            _ => a.with('*', y(2)).with('+', b.with('*', y(1))),
        };
        let Ok(search) = problem(&format!("{} = {}", left.text(), c.text()), &ranges).solutions()
        else {
            continue;
        };
        let found: Vec<Solution> = search.map(Result::unwrap).collect();
        let difference = left.with('-', c);
        for point in points(&ranges) {
            let holds = |y: BigInt| {
                difference
                    .value(&[point.clone(), vec![('y', y)]].concat())
                    .is_some_and(|it| it.0 == BigInt::ZERO)
            };
            let expected: Vec<i64> = (-40..=40).filter(|&y| holds(y.into())).collect();
            let here =
                found.iter().filter(|hit| hit.values == solution(&point, Answer::Every).values);
            let answers: Vec<&Answer> = here.map(|hit| &hit.answer).collect();
            if expected.len() > 3 {
                assert_eq!(answers, [&Answer::Every], "{}", difference.text());
                every += 1;
                continue;
            }
            let value = |answer: &&Answer| {
                if let Answer::Unknown(y) = answer {
                    theirs(y)
                } else {
                    panic!("{}", difference.text())
                }
            };
            assert!(answers.iter().map(value).all(holds));
            let near = answers
                .iter()
                .map(value)
                .filter_map(|y| i64::try_from(y).ok())
                .filter(|y| y.abs() <= 40);
            assert!(near.eq(expected.iter().copied()), "{} at {point:?}", difference.text());
            hits += expected.len();
        }
    }
    assert!(hits > 500 && every > 50, "{hits}, {every}");
}

fn hits(problem: Problem) -> String {
    let values = |hit: Result<Solution, _>| {
        hit.unwrap().values.iter().map(Integer::to_string).collect::<Vec<_>>().join(",")
    };
    problem.solutions().unwrap().map(values).collect::<Vec<_>>().join(" ")
}

fn of(text: &str) -> Problem {
    Problem::new(&text.parse().unwrap())
}

fn ten_to(power: u32) -> Integer {
    Natural::from(10u8).pow(power).into()
}

#[test]
fn what_the_literature_knows() {
    for (text, k, last, expected) in [
        ("2^n-7", 2, ten_to(300), "3 4 5 7 15"),
        ("fibonacci(n)", 2, ten_to(100), "0 1 2 12"),
        ("lucas(n)", 2, ten_to(50), "1 3"),
        ("(10^n-1)/9", 3, ten_to(100), "0 1"),
        ("n!+1", 2, 3_000_000.into(), "4 5 7"),
        ("(n^5-1)/(n-1)", 2, ten_to(9), "0 3"),
        // 5 is a square modulo every prime for which the period divides p - 1.
        ("5fibonacci(n)^2", 2, ten_to(30), "0"),
    ] {
        assert_eq!(hits(of(text).degree(Degree::Fixed(k)).to(last)), expected, "{text}");
    }
    assert_eq!(hits(of("x^2+7").degree(Degree::Any).to(ten_to(10))), "1 3 5 11 181");
}

#[test]
fn equations_with_no_unknown() {
    for (text, last, expected) in [
        ("3^a - 2^b = 1", 400, "1,1 2,3"),
        ("a^2 + b^2 = 25", 3000, "0,5 3,4 4,3 5,0"),
        ("a! = b^3 - b", 300, "3,2 4,3 5,5 6,9"),
        // The sides differ by a twelfth power, or are undefined.
        ("(a - 2)^12 + b/b = 1", 3, "2,1 2,2 2,3"),
    ] {
        assert_eq!(hits(of(text).range('a', 0..=last).range('b', 0..=last)), expected, "{text}");
    }
    assert_eq!(hits(of("2^n = 1024").range('n', 0.into()..=ten_to(30))), "10");
}

#[test]
fn what_looks_like_a_shortcut_and_is_not() {
    let long: Ranges = vec![('x', -3000..=3000)];
    let x = || Term::Letter('x');
    let power = |term: Term, k: u32| term.with('^', Term::number(k));
    let primorial: BigInt = (2..300u32).filter(|&n| (2..n).all(|d| n % d != 0)).product();
    for (term, k) in [
        (Term::number(16).with('*', power(x().with('-', Term::number(2999)), 8)), 8),
        (power(x(), 2).with('/', Term::number(49 * 16)), 2),
        (power(x().with('+', Term::number(1)), 2).with('+', Term::number(1)), 2),
        (Term::number(-27).with('*', power(power(x(), 2).with('-', Term::number(9)), 3)), 3),
        (Term::number(primorial.pow(2) * 6).with('*', x()).with('/', Term::number(35)), 2),
        (power(x(), 2).with('-', Term::number(1)).with('/', x().with('-', Term::number(1))), 2),
        // The rest of the division is 0 far outside the bound that its size gives.
        (x().with('-', Term::number(2500)).with('/', power(x(), 2).with('+', Term::number(1))), 2),
        (
            power(x(), 2)
                .with('+', Term::number(2_999_000))
                .with('/', x().with('+', Term::number(1))),
            1,
        ),
    ] {
        let degree = Degree::Fixed(k);
        check(
            &problem(&term.text(), &long).degree(degree),
            &long,
            &by_loop(&term, &long, degree),
            &term.text(),
        );
    }
    // An exponent is a polynomial, but undefined at some members of a class.
    assert!(hits(of("2^((n^-1)^-1)-2^55440").from(1).to(100_000)).contains("55440"));
    assert!(hits(of("2^(n*binomial(n/7,0))-2^700").from(1).to(100_000)).contains("700"));
    assert_eq!(hits(of("0^n+2^n-1").from(ten_to(20).negated()).to(ten_to(20))), "0 1");
    // A base that is 0 only from some index on.
    for base in ["0^n", "0^n+0^n", "3*0^n", "linear_recurrence([0],[1],n)"] {
        assert_eq!(hits(of(&format!("({base})^(n-5)+2^n-7")).from(1).to(ten_to(6))), "7 15");
    }
    // This holds for every odd y, and is undefined for every even one.
    assert!(of("x*binomial((y+1)/2,2) = 0").range('x', 0..=0).solutions().is_err());
    assert_eq!(hits(of("(n-70000)/(2^n-2^70000)").from(69_999).to(70_001)), "");
    let nested = format!("{}2^n{}", "binomial(".repeat(6), ",32)".repeat(6));
    assert_eq!(hits(of(&nested).to(3)), "0 1 2 3");
    // The leading coefficient and the constant vanish together, far from 0.
    assert_eq!(hits(of("(x-4000)y^2 = (x-4000)(x^2+3)").to(9000)), "1 1 4000");
    // An outer letter makes the coefficients fractions, and the discriminant too.
    assert_eq!(
        hits(of("2^a y^2 + 2^a y = 2^a (x^3+6)").range('a', -3..=-3).range('x', 0..=9000)),
        hits(of("y^2 + y = x^3+6 + 0a").range('a', -3..=-3).range('x', 0..=9000))
    );
}

#[test]
fn hits_planted_far_out() {
    for n in [4095, 4096, 30_011] {
        for text in
            ["3^n", "fibonacci(n)*2^n", "n*2^n", "n!", "binomial(2n,n)", "binomial(40000,n)"]
        {
            let planted = format!(
                "{text} - {} + 12345^2",
                text.replace('n', &format!("({n})"))
                    .replace(&format!("({n})a"), "na")
                    .replace(&format!("i({n})o"), "ino")
            );
            let last = if text.contains('^') && !text.starts_with('n') {
                ten_to(40)
            } else {
                32_000.into()
            };
            let found = hits(of(&planted).from(4000).to(last));
            assert!(
                found.split(' ').any(|it| it == n.to_string()) && found.len() < 12,
                "{planted}: {found}"
            );
        }
    }
    // The ends of rows that have a wheel of their own, along the last letter and along the first.
    let end = (1i64 << 27) + 5;
    let text = format!("(x^3 + 17)(a - 2)(a - 3)(a - 4) + x(x - {end}) + 9");
    let along = hits(of(&text).range('a', 2..=4).range('x', 0..=end));
    let across = hits(of(&text).range('x', 0..=end).range('a', 2..=4));
    assert_eq!(along, format!("2,0 2,{end} 3,0 3,{end} 4,0 4,{end}"));
    assert_eq!(across, format!("0,2 0,3 0,4 {end},2 {end},3 {end},4"));
    assert_eq!(
        hits(of("2^n + c").range('n', 0.into()..=ten_to(30)).range('c', -7..=-6)),
        "3,-7 4,-7 5,-7 7,-7 15,-7"
    );
}

#[test]
fn few_roots_are_all_found() {
    let fifth =
        |root: i64| Some(i128::from(root).pow(5) - 2).filter(|it| it % 6 == 0).map(|it| it / 6);
    let expected: Vec<String> = (-6000..6000)
        .filter_map(fifth)
        .filter(|it| it.abs() <= 10i128.pow(18))
        .map(|it| it.to_string())
        .collect();
    assert_eq!(
        hits(of("6n+2").degree(Degree::Fixed(5)).from(-10i64.pow(18)).to(ten_to(18))),
        expected.join(" ")
    );
    // It rises and falls again, and its top is a hit.
    let arch =
        hits(of("2^62 - (x - 10^15)^2 + 7^31 - 2^62").degree(Degree::Fixed(31)).to(ten_to(16)));
    assert!(arch.split(' ').any(|it| it == "1000000000000000"), "{arch}");
    assert_eq!(
        hits(of("x^2/10^18").from(1).to(3 * 10i64.pow(9))),
        "1000000000 2000000000 3000000000"
    );
}
