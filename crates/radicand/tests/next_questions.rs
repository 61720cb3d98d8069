//! Nearest roots, fractions, digits and the sequence of powers, against their definitions.

use std::collections::BTreeMap;

use num_bigint_04::BigUint;
use radicand::{Fraction, Integer, IntegerRoots, Natural, powers, root_digits};

fn natural(n: &BigUint) -> Natural {
    Natural::from_le_bytes(&n.to_bytes_le())
}

fn fraction(numerator: i64, denominator: u64) -> Fraction {
    Fraction::new(numerator.into(), denominator.into()).unwrap()
}

#[test]
fn the_nearest_root_turns_at_the_halfway_point() {
    let roots = [1u8, 2, 3, 15]
        .map(BigUint::from)
        .into_iter()
        .chain([15, 31, 42, 63, 64, 200, 5000].map(|bits| (BigUint::from(1u8) << bits) - 1u8));
    for root in roots {
        for k in [2, 3, 4, 5, 7, 31, 63, 64, 65, 96, 127, 128, 129, 218, 219, 220, 400] {
            let below: BigUint = (&root * 2u8 + 1u8).pow(k) >> k;
            for (n, nearest) in [(&below + 1u8, &root + 1u8), (below, root.clone())] {
                assert_eq!(natural(&n).nearest_root(k), Some(natural(&nearest)), "{root} {k}");
                if let Ok(n) = u128::try_from(&n) {
                    assert_eq!(n.nearest_root(k).map(BigUint::from), Some(nearest));
                }
            }
        }
    }
    assert_eq!([0, 1, 2, 3].map(|k| (-16i8).nearest_root(k)), [None, Some(-16), None, Some(-3)]);
    assert_eq!(
        [1, 2, u32::MAX].map(|k| u128::MAX.nearest_root(k)),
        [u128::MAX, 1 << 64, 1].map(Some)
    );
    assert_eq!(
        (0u8.nearest_root(3), Natural::from(3u8).pow(900).nearest_root(u32::MAX)),
        (Some(0), Some(1u8.into()))
    );
}

#[test]
fn the_sequence_agrees_with_a_table() {
    let mut table = BTreeMap::new();
    for base in (2..=300u64).rev() {
        table.extend(
            (2..17).map_while(|k| Some((base.checked_pow(k).filter(|&n| n <= 90_000)?, (base, k)))),
        );
    }
    for n in 0..5000 {
        let above = table.range(n + 1..).next();
        let below = table.range(..n).next_back();
        assert_eq!(Some(powers::next(&n.into())), above.map(|(&n, _)| n.into()));
        assert_eq!(powers::previous(&n.into()), below.map(|(&n, _)| n.into()));
        assert_eq!(
            powers::count(&n.into(), &(17 * n).into()),
            table.range(n..=17 * n).count().into()
        );
    }
    for first in [0u64, 4, 5, 64, 65] {
        let listed = powers::from(&first.into()).map(|power| (power.n, power.base, power.exponent));
        assert!(
            table
                .range(first..)
                .zip(listed)
                .all(|((&n, &(base, k)), found)| found == (n.into(), base.into(), k))
        );
    }
    assert_eq!(powers::count(&9u8.into(), &8u8.into()), 0u8.into());
}

#[test]
fn long_powers_are_found_from_both_sides() {
    for (base, k) in [(2u32, 1009), (3, 1001), (10, 1000), (1_000_003, 77)] {
        let n = BigUint::from(base).pow(k);
        let [before, power, after] = [&n - 1u8, n.clone(), &n + 1u8].map(|n| natural(&n));
        assert_eq!(
            (powers::next(&before), powers::previous(&after)),
            (power.clone(), Some(power.clone()))
        );
        assert_eq!(powers::from(&before).next().map(|found| found.exponent), Some(k));
        let previous = powers::previous(&power).unwrap();
        let next = powers::next(&power);
        assert_eq!(powers::count(&previous, &next), 3u8.into());
    }
}

#[test]
fn fractions() {
    let text = |found: Option<(Fraction, u32)>| found.map(|(base, k)| format!("{base} {k}"));
    let cases = [
        (64, 729, "2/3 6"),
        (-64, 729, "-4/9 3"),
        (16, 729, "4/27 2"),
        (1, 64, "1/2 6"),
        (-1, 64, "-1/4 3"),
        (18, 2, "3 2"),
    ];
    for (above, below, expected) in cases {
        assert_eq!(text(fraction(above, below).perfect_power()).as_deref(), Some(expected));
    }
    for (above, below) in [(8, 9), (-4, 9), (-1, 4), (2, 9), (9, 2), (0, 4), (4, 4)] {
        assert_eq!(fraction(above, below).perfect_power(), None);
    }
    assert_eq!(
        [8, -8, 6].map(|above| fraction(above, 18).exact_root(2)),
        [Some(fraction(2, 3)), None, None]
    );
    assert_eq!(Fraction::new(Integer::from(1), 0u8.into()), None);
}

#[test]
fn every_digit_is_right() {
    for (above, below, k, decimals) in
        [(2, 1, 2, 30_000), (1, 3, 7, 500), (999_999, 1_000_000, 3, 40), (7, 1 << 60, 1, 30)]
    {
        let text = root_digits(&fraction(above, below), k, decimals).unwrap();
        let (whole, places) = text.split_once('.').unwrap();
        let root: BigUint = [whole, places].concat().parse().unwrap();
        let scaled = BigUint::from(10u8).pow(k * decimals) * above as u64;
        assert!(
            places.len() == decimals as usize
                && root.pow(k) * below <= scaled
                && scaled < (root + 1u8).pow(k) * below
        );
    }
    let digits = |above, below, k, decimals| root_digits(&fraction(above, below), k, decimals);
    assert_eq!(digits(-1, 1_000_000, 3, 4).as_deref(), Some("-0.0100"));
    assert_eq!(
        [digits(-1, 1_000_000, 3, 1), digits(0, 1, 2, 1), digits(99, 1, 2, 0)].map(Option::unwrap),
        ["0.0", "0.0", "9"]
    );
    assert_eq!([digits(-4, 1, 2, 1), digits(4, 1, 0, 1)], [None, None]);
}
