//! `Natural`, `Integer` and `limbs`, through the public interface on the active kernel.

mod support;

use num_bigint_04::{BigInt, BigUint};
use radicand::{Integer, IntegerRoots, Natural, limbs};
use support::{integer, natural, random_bits};

fn two_to(exponent: u32) -> BigInt {
    BigInt::from(1) << exponent
}

#[test]
fn the_type_suite() {
    support::check_type(600, |n| Some(integer(n)));
    support::check_type(700, |n| n.to_biguint().as_ref().map(natural));
}

/// Each of these broke some other library.
#[test]
fn floats_ends_of_types_and_odd_degrees() {
    let one = || BigInt::from(1);
    let cases = [
        (two_to(52) + two_to(27), 2, Some((two_to(26), two_to(27)))),
        (two_to(62) - 1, 2, Some((two_to(31) - 1, two_to(32) - 2))),
        (
            two_to(127) - 1,
            2,
            Some((13_043_817_825_332_782_212u64.into(), 9_119_501_915_260_492_783u64.into())),
        ),
        (two_to(128) - 1, 2, Some((two_to(64) - 1, two_to(65) - 2))),
        (two_to(1100), 2, Some((two_to(550), 0.into()))),
        (0.into(), 3, Some((0.into(), 0.into()))),
        (9.into(), 1, Some((9.into(), 0.into()))),
        (123_456_789.into(), 0, None),
        (4.into(), u32::MAX, Some((one(), 3.into()))),
    ];
    for (n, k, expected) in cases {
        assert_eq!(
            integer(&n).root_rem(k),
            expected.map(|(root, rest)| (integer(&root), integer(&rest)))
        );
    }
    assert!(!60u32.pow(3).is_square() && 0u32.is_square());
    assert_eq!((865u64.pow(3).exact_root(3), (-1i8).exact_root(3)), (Some(865), Some(-1)));
    assert_eq!((676u16.perfect_power(), 1009u16.perfect_power()), (Some((26, 2)), None));
    assert_eq!(
        ((-64i8).perfect_power(), i64::MIN.perfect_power()),
        (Some((-4, 3)), Some((-2, 63)))
    );
    assert_eq!(integer(&two_to(571)).perfect_power(), Some((2.into(), 571)));
}

#[test]
fn a_million_digits_in_and_out() {
    let ten_to = |exponent: usize| format!("1{}", "0".repeat(exponent));
    let (root, remainder) = ten_to(1_000_000).parse::<Natural>().unwrap().root_rem(2).unwrap();
    assert!(root.to_string() == ten_to(500_000) && remainder.to_string() == "0");

    let root = random_bits(&mut support::rng(1), 1_107_400);
    let cube: Natural = natural(&root.pow(3)).to_string().parse().unwrap();
    assert!(cube.exact_root(3) == Some(natural(&root)));
}

#[test]
fn slices_may_be_empty_or_have_leading_zeros() {
    let mut rng = support::rng(2);
    let numbers = [
        BigUint::ZERO,
        1u8.into(),
        64u8.into(),
        random_bits(&mut rng, 50).pow(6),
        random_bits(&mut rng, 900),
    ];
    for (n, zeros) in numbers.iter().flat_map(|n| [0, 1, 2, 40].map(|zeros| (n, zeros))) {
        let padded = [n.to_u64_digits(), vec![0; zeros]].concat();
        let n = natural(n);
        assert_eq!(
            (limbs::is_square(&padded), limbs::exact_sqrt(&padded)),
            (n.is_square(), n.exact_sqrt())
        );
        assert_eq!(limbs::perfect_power(&padded), n.perfect_power());
        for k in [0, 1, 2, 3, 6, u32::MAX] {
            assert_eq!(
                (limbs::is_power(&padded, k), limbs::exact_root(&padded, k)),
                (n.is_power(k), n.exact_root(k))
            );
            assert_eq!(
                (limbs::floor_root(&padded, k), limbs::ceil_root(&padded, k)),
                (n.floor_root(k), n.ceil_root(k))
            );
            assert_eq!(limbs::root_rem(&padded, k), n.root_rem(k));
        }
    }
}

#[test]
fn text_bytes_order_and_powers_match_the_reference() {
    let mut rng = support::rng(3);
    let mut numbers: Vec<BigInt> =
        (1..700).step_by(7).map(|bits| random_bits(&mut rng, bits).into()).collect();
    numbers.extend(numbers.clone().into_iter().map(|n| -n).chain([
        0.into(),
        two_to(64),
        -two_to(127),
        -two_to(127) - 1,
        two_to(576) - 1,
    ]));
    for (n, other) in numbers.iter().zip(numbers.iter().cycle().skip(67)) {
        let value = integer(n);
        assert_eq!(n.to_string().parse(), Ok(value.clone()));
        assert_eq!(
            format!("{value} {value:+090} {value:#x} {value:?}"),
            format!("{n} {n:+090} {n:#x} {n}")
        );
        assert_eq!(value.cmp(&integer(other)), n.cmp(other));
        let bytes = value.magnitude().to_le_bytes();
        assert_eq!(&BigUint::from_bytes_le(&bytes), n.magnitude());
        assert_eq!(&Natural::from_le_bytes(&bytes), value.magnitude());
        for k in [0, 1, 2, 3, 10, 37] {
            assert_eq!(value.magnitude().pow(k), natural(&n.magnitude().pow(k)));
        }
    }
    assert_eq!(("-0".parse(), "+007".parse()), (Ok(Integer::from(0)), Ok(Integer::from(7))));
    for text in ["", "-", "+", "--1", "-+1", "1 ", "1_0", "0x1", "１"] {
        assert!(text.parse::<Integer>().is_err(), "{text:?}");
    }
    assert!("-1".parse::<Natural>().is_err());
}

#[test]
fn the_exponent_does_not_depend_on_which_degree_is_found_first() {
    for base in [2_839_365_513_252_109i64, -2_839_365_513_252_109] {
        assert_eq!(integer(&BigInt::from(base).pow(77)).perfect_power(), Some((base.into(), 77)));
    }
}
