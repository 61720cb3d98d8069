//! Conics, and the claim that a search has found all hits.

use num_bigint_04::BigInt;
use rand::Rng;

use super::{hits, of, ten_to};
use crate::search::{Answer, Coverage, Degree, Problem};
use crate::testing::formulas::{ours, theirs};
use crate::testing::rng;
use crate::{Integer, IntegerRoots};

/// The integer y at which `c y² + linear y + constant` is 0. `None` stands for all.
fn zeros(c: i64, linear: i64, constant: i64) -> Option<Vec<i64>> {
    let root = (linear * linear - 4 * c * constant).max(0).isqrt();
    let mut near = match (c, linear) {
        (0, 0) => return (constant != 0).then(Vec::new),
        (0, _) => vec![-constant / linear],
        _ => vec![(-linear - root) / (2 * c), (-linear + root) / (2 * c)],
    };
    near.retain(|y| (c * y + linear) * y + constant == 0);
    near.sort_unstable();
    near.dedup();
    Some(near)
}

/// Small coefficients give every degenerate kind. The range is long, so that no sieve takes it.
#[test]
fn conics_against_a_loop() {
    const WINDOW: i64 = 600;
    let (mut rng, mut kinds) = (rng(92), [0; 3]);
    for round in 0..200 {
        let size = [1, 2, 4, 12][round % 4];
        let [a, b, c, d, e] =
            [(); 5].map(|()| rng.random_range(-size..=size) * [1, 1, 1, 3, 4][round % 5]);
        let [x, y] = [(); 2].map(|()| rng.random_range(-30i64..30));
        let f = if round % 3 == 0 {
            rng.random_range(-size..=size)
        } else {
            -(a * x * x + b * x * y + c * y * y + d * x + e * y)
        };
        let text = format!("({a})x^2 + ({b})x*y + ({c})y^2 + ({d})x + ({e})y + ({f}) = 0");
        let answers = |x: i64| {
            let found = zeros(c, b * x + e, (a * x + d) * x + f);
            let found = found.map_or(vec![Answer::Every], |all| {
                all.into_iter().map(|y| Answer::Unknown(y.into())).collect()
            });
            found.into_iter().map(move |answer| (Integer::from(x), answer))
        };
        let near = |problem: Problem, first: i64| {
            let mut search = problem.solutions().unwrap();
            let all =
                search.by_ref().map(Result::unwrap).map(|hit| (hit.values[0].clone(), hit.answer));
            let found: Vec<_> = all
                .skip_while(|(x, _)| *x < first.into())
                .take_while(|(x, _)| *x <= WINDOW.into())
                .collect();
            assert!(
                found.into_iter().eq((first..=WINDOW).flat_map(answers)),
                "{text} from {first}"
            );
        };
        let first = [-WINDOW, -17, 0, 5][round / 4 % 4];
        near(of(&text).range_from('x', first), first);
        // A claim of all hits, or of endless ones, is held against a longer loop.
        let mut far = (WINDOW..8 * WINDOW).flat_map(|x| [x, -x]).flat_map(answers);
        match of(&text).everywhere().solutions() {
            Ok(mut search) => {
                let found: Vec<_> = search.by_ref().map(Result::unwrap).collect();
                assert_eq!(search.summary().covers, Coverage::All);
                // Either letter may be the unknown.
                let is_found = |(x, answer): (Integer, Answer)| {
                    found.iter().any(|hit| match search.unknown() {
                        Some('y') => hit.values[0] == x && hit.answer == answer,
                        _ => [Answer::Every, Answer::Unknown(x.clone())].contains(&hit.answer),
                    })
                };
                assert!(far.chain((-WINDOW..WINDOW).flat_map(answers)).all(is_found), "{text}");
                kinds[0] += 1;
            }
            Err(error) if error.cause().contains("endless") => {
                let beyond = |problem: Problem| {
                    problem.solutions().is_ok_and(|mut search| search.next().is_some())
                };
                let mirrored = text.replace('x', "(-x)");
                assert!(
                    far.next().is_some()
                        || [&text, &mirrored]
                            .into_iter()
                            .any(|text| beyond(of(text).range_from('x', ten_to(30)))),
                    "{text}"
                );
                kinds[1] += 1;
            }
            Err(_) => kinds[2] += 1,
        }
    }
    assert!(kinds[0] > 60 && kinds[1] > 50 && kinds[2] < 30, "{kinds:?}");
}

#[test]
fn quadratics_with_a_hit_planted_far_out() {
    let mut rng = rng(93);
    for round in 0..60 {
        // A unit of the form takes a small point far out, and leaves the constant small.
        let unit = rng.random_range(2..40i64);
        let (a, shift, scale) =
            (unit * unit - 1, rng.random_range(-99..99), [1, 4, 9 * 49][round % 3]);
        let (mut w, mut y) = (
            BigInt::from(rng.random_range(0..1_000_000)),
            BigInt::from(rng.random_range(1..1_000_000)),
        );
        let n = &w * &w - a * &y * &y;
        for _ in 0..rng.random_range(0..60) {
            (w, y) = (unit * &w + a * &y, &w + unit * &y);
        }
        let x = if round % 2 == 0 { y } else { -y } - shift;
        let search = of(&format!("{scale}({a}(x + {shift})^2 + {n})"))
            .from(ten_to(130).negated())
            .to(ten_to(130));
        let found: Vec<BigInt> =
            search.solutions().unwrap().map(|hit| theirs(&hit.unwrap().values[0])).collect();
        assert!(found.contains(&x) && found.is_sorted(), "{a}, {n}");
        let window =
            of(&format!("{a}(x + {shift})^2 + {n}")).from(ours(&x)).to(ours(&x).plus(&ten_to(25)));
        assert_eq!(window.solutions().unwrap().next().unwrap().unwrap().values, [ours(&x)]);
    }
}

#[test]
fn runges_bound_against_a_loop() {
    let (mut rng, mut count) = (rng(94), 0);
    for round in 0..200 {
        let (k, half) = [(2, 2), (2, 3), (3, 1), (3, 2), (4, 1)][round % 5];
        let [a, b, c, zero] = [(); 4].map(|()| rng.random_range(-9i128..9));
        let (lead, divisor) = (1 + round as i128 % 3, [1, 1, 2][round % 3]);
        // The rest has a zero far beyond the other hits, which is a hit only through that.
        let value = |x: i128| {
            ((lead * x.pow(half) + a).pow(k)
                + b * x.pow(half * k - 1) * (round as i128 % 2)
                + c * (x - 400 * zero))
                * divisor
        };
        let text = format!(
            "(({lead}x^{half} + {a})^{k} + {b}*{}x^{} + {c}(x - {}))*{divisor}/{divisor}",
            round % 2,
            half * k - 1,
            400 * zero
        );
        let Ok(mut search) = of(&text).degree(Degree::Fixed(k)).everywhere().solutions() else {
            continue;
        };
        let found: Vec<i128> =
            search.by_ref().map(|hit| i128::try_from(&hit.unwrap().values[0]).unwrap()).collect();
        let expected = (-40_000..=40_000).filter(|&x| (value(x) / divisor).is_power(k));
        assert!(expected.eq(found.iter().copied().filter(|x| x.abs() <= 40_000)), "{text}");
        count += usize::from(search.summary().covers == Coverage::All);
    }
    assert!(count > 150, "{count}");
}

#[test]
fn known_answers_among_all_integers() {
    for (text, expected) in [
        ("n^2+45", "-22 -6 -2 2 6 22"),
        ("n^4+2n^3+2n^2+n+7", "-3 2"),
        ("n^4+n^3+n^2+n+1", "-1 0 3"),
        ("x^2+xy+y^2 = 1729, 0 < x < y", "3 8 15 23"),
        ("1/x+1/y = 1/12, 0 < x <= y", "13 14 15 16 18 20 21 24"),
        ("1/x+1/y = 1/(10^9+7), x > 0, y > 0", "1000000008 2000000014 1000000015000000056"),
        ("x^2+y^2 = 1000000009*998244353, 0 < x < y", "6349244 241271156"),
        ("2(x^2-9)^2", "-3 3"),
        ("n^3+17, 40 < n < 10^4", "43 52 5234"),
    ] {
        assert_eq!(hits(of(text).everywhere()), expected, "{text}");
    }
    assert_eq!(hits(of("x^2+c").range('c', 8..=9).everywhere()), "8,-1 8,1 9,-4 9,0 9,4");
    let first = of("991n^2+1").from(1).solutions().unwrap().next().unwrap().unwrap();
    assert_eq!(first.values[0].to_string(), "12055735790331359447442538767");
    for (text, cause) in [
        ("x^3+17", "no bound"),
        ("2x^4+7", "no bound"),
        ("2^n-7", "no bound"),
        ("binomial(n,3)", "no bound"),
        ("binomial(x,2) = binomial(y,3)", "no bound"),
        ("binomial(n,2)", "endless"),
        ("2n^2-1, isprime(n)", "no bound"),
        ("x^2+45+binomial(x,-1)", "no bound"),
        ("2n^2-1", "endless"),
        ("(n^2+1)^2", "no bound"),
        ("n^4+n+10^60", "too far"),
    ] {
        let error = of(text).everywhere().solutions().unwrap_err();
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
    assert!(
        of("n*(n+2^40)")
            .max_bits(64)
            .everywhere()
            .solutions()
            .unwrap_err()
            .cause()
            .contains("no bound")
    );
    let unfactored = of("n^2 + (10^20+39)(10^21+117)").to(ten_to(17)).plan().unwrap().to_string();
    assert!(
        unfactored.contains("cannot be factored") && unfactored.contains("method: a sieve"),
        "{unfactored}"
    );
    let mut probable = of("n^2 + 10^30+57").from(0).everywhere().solutions().unwrap();
    assert!(probable.by_ref().count() == 1 && probable.summary().has_probable_primes);
}
