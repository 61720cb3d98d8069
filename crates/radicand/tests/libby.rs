//! The method against the figures in the paper, and against the engine.

mod support;

use num_bigint_04::BigInt;
use radicand::libby::{self, Format, Method, Start};
use radicand::primes::{self, TwinType};
use radicand::{Integer, IntegerRoots, Natural};
use rand::Rng;

/// The columns `N_i`, digit root, `b`, `p`, `frac` and `f` of one candidate.
fn columns(n: u64, k: u32, a: u8) -> [Vec<i64>; 6] {
    let method = Method::new(&n.into(), k);
    let candidate = method.candidates().iter().find(|candidate| candidate.a() == a).unwrap();
    let mut columns = [const { Vec::new() }; 6];
    for step in candidate.steps() {
        let cells: [&dyn ToString; 6] =
            [&step.n, &step.digit_root, &step.b, &step.p, &step.frac, &step.f];
        columns
            .iter_mut()
            .zip(cells)
            .for_each(|(column, cell)| column.push(cell.to_string().parse().unwrap()));
    }
    columns
}

#[test]
fn both_square_tables() {
    let [n, roots, b, p, frac, f] = columns(1_429_822_969, 2, 13);
    assert_eq!(n, [39_717_300, 4_413_020, 489_700, 49_382]);
    assert_eq!([roots, b, p], [[3, 5, 1, 8], [3, 8, 7, 2], [3, 75, 642, 2100]]);
    assert_eq!([frac, f], [[4_413_029, 490_324, 54_401, 5484], [9, 624, 5019, 5484]]);

    let [n, roots, b, p, frac, f] = columns(1_429_822_969, 2, 5);
    assert_eq!(n, [39_717_304, 4_413_006, 489_510, 46_276]);
    assert_eq!([roots, b, p], [[7, 9, 9, 7], [5, 9, 9, 5], [5, 86, 815, 4460]]);
    assert_eq!(frac[3] - f[3], -21_236);
    assert_eq!([frac, f], [[4_413_031, 490_329, 54_385, 5139], [25, 819, 8109, 26_375]]);
}

#[test]
fn the_cube_table() {
    let [n, roots, b, p, frac, f] = columns(6_177_847_762_549, 3, 7);
    assert_eq!(n, [114_404_588_189, 12_711_620_747, 1_412_260_428, 153_305_851]);
    assert_eq!([roots, b], [[8, 2, 3, 4], [2, 5, 3, 1]]);
    assert_eq!(frac, [12_711_620_899, 1_412_402_278, 156_917_809, 17_033_978]);
    assert_eq!((f, p[3]), (vec![152, 141_850, 3_611_958, 17_033_978], 1019));

    let method = Method::new(&6_177_847_762_549u64.into(), 3);
    let starts: Vec<_> =
        method.candidates().iter().map(|candidate| (candidate.a(), candidate.start())).collect();
    assert_eq!(starts, [(1, Start::Fractional), (7, Start::Loop), (13, Start::Fractional)]);
    assert_eq!(method.root(), Some(18_349.into()));
}

#[test]
fn the_power_table_and_the_digit_root_example() {
    let by_degree = [
        [1; 6],
        [1, 5, 7, 11, 13, 17],
        [1, 7, 13, 13, 7, 1],
        [1, 17, 1, 17, 1, 17],
        [1, 13, 7, 7, 13, 1],
        [1, 11, 13, 5, 7, 17],
    ];
    for k in 0..24 {
        assert_eq!(
            [1, 5, 7, 11, 13, 17].map(|a| libby::power_class(a, k)),
            by_degree[k as usize % 6]
        );
    }
    let n = Natural::from(512_346_251u32);
    assert_eq!((libby::digit_root(&n), libby::class(&n)), (2, Some(11)));
    assert!(
        Method::new(&n.into(), 2)
            .explanation(Format::Text, false)
            .to_string()
            .contains("29, then 11, then 2")
    );
    for n in 0..2000u32 {
        assert_eq!(libby::class(&n.into()), (n % 2 == 1 && n % 3 != 0).then_some((n % 18) as u8));
    }
}

#[test]
fn the_twelve_twin_pairs_and_no_others() {
    use TwinType::{A, B, C};
    let smaller = [5, 11, 17, 29, 41, 59, 71, 101, 107, 137, 149, 179];
    let typed = smaller.into_iter().zip([A, B, C, B, A, A, C, B, C, B, A, C].map(Some));
    let expected: Vec<_> = [(3u32, None)]
        .into_iter()
        .chain(typed)
        .map(|(p, kind)| (p * (p + 2), p.into(), kind))
        .collect();
    let found = |n: u32| primes::twins(&n.into()).map(|twins| (n, twins.smaller, twins.kind));
    assert_eq!((0..190 * 190).filter_map(found).collect::<Vec<_>>(), expected);
}

#[test]
fn primality_is_proven_only_below_two_to_the_64() {
    let proven = |p: u128| {
        primes::twins(&support::natural(&(num_bigint_04::BigUint::from(p) * (p + 2))))
            .map(|twins| twins.proven)
    };
    assert_eq!(proven(18_446_744_073_709_550_771), Some(true));
    assert_eq!(proven(18_446_744_073_709_552_421), Some(false));
    assert_eq!(proven(18_446_744_073_709_552_427), None);

    let power = |n: Natural| primes::prime_power(&n).map(|power| (power.exponent, power.proven));
    let mersenne = Natural::from(u128::MAX >> 1);
    assert_eq!((power(mersenne.pow(6)), power(mersenne)), (Some((6, false)), Some((1, false))));
    // Strong pseudoprimes: to the first nine prime bases, and to the first twelve.
    for composite in [3_825_123_056_546_413_051u128, 318_665_857_834_031_151_167_461] {
        assert_eq!(power(Natural::from(composite).pow(2)), None);
    }
    for n in 0..3000u32 {
        let prime = (2..=n).find(|&p| n.is_multiple_of(p));
        let exponent =
            prime.map(|p| n.ilog(p)).filter(|&exponent| prime.unwrap().pow(exponent) == n);
        assert_eq!(power(n.into()), exponent.map(|exponent| (exponent, true)), "{n}");
    }
}

#[test]
fn every_number_to_200_000_agrees_with_the_engine() {
    for n in (-3000..=200_000).map(Integer::from) {
        for k in 0..=12 {
            assert_eq!(Method::new(&n, k).root(), n.exact_root(k), "{n}, degree {k}");
        }
    }
}

#[test]
fn large_numbers_agree_with_the_engine() {
    let mut rng = support::rng(1);
    for k in (1..=40).chain([64, 65, 72, 101]) {
        for _ in 0..12 {
            let bits = rng.random_range(1..=1500 / u64::from(k));
            let power = BigInt::from(support::random_bits(&mut rng, bits)).pow(k);
            // Such a multiple keeps `N0` whole, so the loop itself has to say no.
            let near = &power + BigInt::from(support::random_bits(&mut rng, bits)) * 18 * k;
            for n in [-&power, power, near].iter().map(support::integer) {
                assert_eq!(Method::new(&n, k).root(), n.exact_root(k), "{n}, degree {k}");
            }
        }
    }
    for n in [1, 19, 37, -1].map(Integer::from) {
        assert_eq!(Method::new(&n, u32::MAX).root(), n.exact_root(u32::MAX));
    }
}

#[test]
fn long_explanations_are_shortened_unless_full() {
    let root = Natural::from(7u8).pow(80);
    let method = Method::new(&root.pow(2).into(), 2);
    let rows: usize = method.candidates().iter().map(|candidate| candidate.steps().count()).sum();
    for format in [Format::Text, Format::Markdown, Format::Latex, Format::Html] {
        let [short, full] = [false, true].map(|full| method.explanation(format, full).to_string());
        assert!(short.contains(&root.to_string()) && short.lines().count() < rows);
        assert!(full.lines().count() > rows && !full.contains("...") && !full.contains("ldots"));
    }
}
