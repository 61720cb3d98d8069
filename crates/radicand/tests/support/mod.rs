//! A slow reference that shares no algorithm with the crate: bisection on num-bigint's powers.
#![allow(dead_code, reason = "each test binary uses a part")]

use std::fmt::Debug;

use num_bigint_04::{BigInt, BigUint, Sign};
use radicand::IntegerRoots;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

pub fn rng(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

/// A number of exactly `bits >= 1` bits.
pub fn random_bits(rng: &mut Pcg64, bits: u64) -> BigUint {
    let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| rng.random()).collect();
    let mut number = BigUint::from_bytes_le(&bytes) >> (bits.wrapping_neg() % 8);
    number.set_bit(bits - 1, true);
    number
}

pub fn natural(n: &BigUint) -> radicand::Natural {
    radicand::Natural::from_limbs(&n.to_u64_digits())
}

pub fn integer(n: &BigInt) -> radicand::Integer {
    radicand::Integer::new(n.sign() == Sign::Minus, natural(n.magnitude()))
}

/// The root toward zero and the remainder, one bit at a time.
pub fn slow_root_rem(n: &BigInt, k: u32) -> Option<(BigInt, BigInt)> {
    if k == 0 || (n.sign() == Sign::Minus && k.is_multiple_of(2)) {
        return None;
    }
    let mut root = BigUint::ZERO;
    for bit in (0..n.bits().div_ceil(k.into())).rev() {
        root.set_bit(bit, true);
        if root.pow(k) > *n.magnitude() {
            root.set_bit(bit, false);
        }
    }
    let root = BigInt::from_biguint(n.sign(), root);
    let remainder = n - root.pow(k);
    Some((root, remainder))
}

pub fn slow_perfect_power(n: &BigInt) -> Option<(BigInt, u32)> {
    let exact =
        |k| slow_root_rem(n, k).filter(|(_, rest)| rest.bits() == 0).map(|(root, _)| (root, k));
    (2..n.bits() as u32).rev().find_map(exact)
}

/// Holds every method with a degree to the reference. `convert` makes the type under test.
pub fn check_roots<T: IntegerRoots + PartialEq + Debug>(
    n: &BigInt,
    k: u32,
    convert: impl Fn(&BigInt) -> T,
) {
    let value = convert(n);
    let expected = slow_root_rem(n, k);
    let rounded = |away: Sign| {
        let step = |rest: &BigInt| {
            if rest.sign() == away { BigInt::from_biguint(away, 1u8.into()) } else { BigInt::ZERO }
        };
        expected.as_ref().map(|(root, rest)| convert(&(root + step(rest))))
    };
    let exact =
        expected.as_ref().filter(|(_, rest)| rest.bits() == 0).map(|(root, _)| convert(root));
    let pair = expected.as_ref().map(|(root, rest)| (convert(root), convert(rest)));
    assert_eq!(value.root_rem(k), pair, "root_rem({n}, {k})");
    assert_eq!(value.floor_root(k), rounded(Sign::Minus), "floor_root({n}, {k})");
    assert_eq!(value.ceil_root(k), rounded(Sign::Plus), "ceil_root({n}, {k})");
    assert_eq!(value.is_power(k), exact.is_some(), "is_power({n}, {k})");
    assert_eq!(value.exact_root(k), exact, "exact_root({n}, {k})");
    if k == 2 {
        assert_eq!((value.is_square(), value.exact_sqrt()), (exact.is_some(), exact), "{n}");
    }
}

/// The suite for an integer type. `convert` gives `None` for a number that the type cannot hold,
/// and `bits` is the most that it can.
pub fn check_type<T: IntegerRoots + PartialEq + Debug>(
    bits: u64,
    convert: impl Fn(&BigInt) -> Option<T>,
) {
    let mut rng = rng(bits);
    let mut numbers: Vec<BigInt> = (0..=10).map(BigInt::from).collect();
    for edge in [bits.saturating_sub(1), bits, 63, 64, 128] {
        numbers.push(BigInt::from(1) << edge.min(bits));
    }
    for k in [2, 2, 3, 4, 5, 6, 7, 11, 30] {
        for root_bits in
            [bits / k, rng.random_range(0..=bits / k), rng.random_range(0..=bits / k / 4)]
        {
            numbers.push(random_bits(&mut rng, root_bits.max(1)).pow(k as u32).into());
        }
    }
    let held = |n: &BigInt| convert(n).expect("a root is no larger than its number");
    for n in numbers.iter().flat_map(|n| [n - 1, n.clone(), n + 1]).flat_map(|n: BigInt| [-&n, n]) {
        let Some(value) = convert(&n) else { continue };
        for k in [0, 1, 2, 3, 4, 5, 6, 7, 11, 30, 64, 127, 128, u32::MAX - 1, u32::MAX] {
            check_roots(&n, k, held);
        }
        let expected = slow_perfect_power(&n).map(|(base, exponent)| (held(&base), exponent));
        assert_eq!(value.perfect_power(), expected, "perfect_power({n})");
    }
}
