//! The primitive integers, their `const fn` twins and the batches.

mod support;

use std::collections::BTreeMap;

use num_bigint_04::BigInt;
use radicand::{IntegerRoots, batch, constant};
use rand::Rng;

/// The root toward zero by counting up, for a magnitude of 16 bits.
fn counted_root_rem(n: i32, k: u32) -> Option<(i32, i32)> {
    if k == 0 || (n < 0 && k.is_multiple_of(2)) {
        return None;
    }
    let fits = |root: &i32| root.checked_pow(k).is_some_and(|power| power <= n.abs());
    let root = n.signum() * if k == 1 { n.abs() } else { (0..).take_while(fits).last()? };
    Some((root, n - root.pow(k)))
}

macro_rules! exhaustive {
    ($($name:ident: $type:ident),*) => {$(
        #[test]
        fn $name() {
            for n in $type::MIN..=$type::MAX {
                let mut largest = None;
                // From 17 on, only the degree's parity matters.
                for k in (0..=18).chain([63, 64, 65, 128, u32::MAX - 1, u32::MAX]) {
                    let expected = counted_root_rem(n.into(), k);
                    let pair = expected.map(|(root, rest)| (root as $type, rest as $type));
                    let exact = pair.filter(|&(_, rest)| rest == 0).map(|(root, _)| root);
                    let floor = expected.map(|(root, rest)| (root - i32::from(rest < 0)) as $type);
                    let ceil = expected.map(|(root, rest)| (root + i32::from(rest > 0)) as $type);
                    let all = (pair, exact, floor, ceil);
                    assert_eq!((n.root_rem(k), n.exact_root(k), n.floor_root(k), n.ceil_root(k)), all, "{n}, {k}");
                    use constant::$type::*;
                    assert_eq!((root_rem(n, k), exact_root(n, k), floor_root(n, k), ceil_root(n, k)), all, "{n}, {k}");
                    assert_eq!(n.is_power(k), exact.is_some());
                    if k >= 2 && i32::from(n).abs() > 1 {
                        largest = exact.map(|root| (root, k)).or(largest);
                    }
                }
                assert_eq!(n.perfect_power(), largest, "{n}");
            }
        }
    )*};
}

exhaustive!(every_u8: u8, every_i8: i8, every_u16: u16, every_i16: i16);

macro_rules! suites {
    ($($type:ident)*) => {$(
        support::check_type($type::BITS.into(), |n| $type::try_from(n).ok());
        for (n, k) in [$type::MIN, $type::MAX, 0, 1].into_iter().flat_map(|n| (0..130).map(move |k| (n, k))) {
            support::check_roots(&BigInt::from(n), k, |n| $type::try_from(n).unwrap());
            assert_eq!(constant::$type::root_rem(n, k), n.root_rem(k));
        }
    )*};
}

#[test]
fn every_type_at_its_ends() {
    suites!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn two_word_powers_and_their_neighbours() {
    let mut rng = support::rng(1);
    for round in 0..600_000 {
        let k = [2, 2, 2, 3, 3, 5, 7, 13][round % 8];
        let largest = u128::MAX.floor_root(k).unwrap();
        let root = match round / 8 % 3 {
            0 => largest - rng.random_range(0..largest.min(20_000) - 2),
            _ => (rng.random_range(0..=largest) >> rng.random_range(0..128 / k)).max(2),
        };
        let power = root.pow(k);
        assert_eq!((power.exact_root(k), power.root_rem(k)), (Some(root), Some((root, 0))));
        assert_eq!(((power - 1).exact_root(k), (power - 1).floor_root(k)), (None, Some(root - 1)));
        assert_eq!(((power + 1).exact_root(k), (power + 1).floor_root(k)), (None, Some(root)));
        assert_eq!(power.perfect_power().unwrap().1 % k, 0);
    }
}

/// Every one-word power of degree 4 and up, and the cubes of a sample of bases, by enumeration.
fn one_word_powers() -> BTreeMap<u64, (u64, u32)> {
    let mut powers = BTreeMap::new();
    for base in (2..70_000u64).chain([2_642_243, 2_642_245, (1 << 32) - 5, (1 << 32) - 1]) {
        if !powers.contains_key(&base) {
            powers.extend((2..64).map_while(|k| Some((base.checked_pow(k)?, (base, k)))));
        }
    }
    powers
}

#[test]
fn one_word_perfect_powers_match_an_enumeration() {
    let powers = one_word_powers();
    let inputs: Vec<u64> = powers.keys().flat_map(|&n| [n, n + 1]).collect();
    let mut answers = vec![Some((0, 0)); inputs.len()];
    batch::perfect_power(&inputs, &mut answers);
    for (n, answer) in inputs.iter().zip(answers) {
        let expected = powers.get(n).copied();
        assert_eq!((n.perfect_power(), answer), (expected, expected), "{n}");
    }
}

#[test]
fn batches_agree_with_single_words() {
    let mut rng = support::rng(2);
    let near = one_word_powers().into_keys().flat_map(|n| [n - 1, n, n + 1]);
    let edges = [0, 1, 1 << 63, u64::MAX, u64::MAX - 1];
    let inputs: Vec<u64> =
        edges.into_iter().chain(near).chain((0..1000).map(|_| rng.random())).collect();
    for k in (0..=9).chain([16, 31, 40, 41, 63, 64, 65, u32::MAX]) {
        let mut flags = vec![k == 0; inputs.len()];
        let mut roots = vec![Some(7); inputs.len()];
        batch::is_power(&inputs, k, &mut flags);
        batch::exact_root(&inputs, k, &mut roots);
        let mut floors = vec![Some(7); inputs.len()];
        batch::floor_root(&inputs, k, &mut floors);
        assert!(floors.into_iter().eq(inputs.iter().map(|n| n.floor_root(k))), "degree {k}");
        for (index, n) in inputs.iter().enumerate() {
            assert_eq!((flags[index], roots[index]), (n.is_power(k), n.exact_root(k)), "{n}, {k}");
        }
    }
}

#[test]
fn batches_of_unequal_lengths_answer_the_common_part() {
    for (inputs, answers) in
        (0..20).flat_map(|inputs| (0..20).map(move |answers| (inputs, answers)))
    {
        let (mut flags, mut roots, mut powers) =
            (vec![false; answers], vec![None; answers], vec![None; answers]);
        batch::is_square(&vec![9; inputs], &mut flags);
        batch::exact_sqrt(&vec![9; inputs], &mut roots);
        batch::perfect_power(&vec![9; inputs], &mut powers);
        for index in 0..answers {
            let answered = index < inputs;
            assert_eq!(
                (flags[index], roots[index], powers[index]),
                (answered, answered.then_some(3), answered.then_some((3, 2)))
            );
        }
    }
}

#[test]
#[ignore = "walks all 2^32 squares; run with --release -- --ignored"]
fn every_u64_square_and_its_two_neighbours() {
    const BLOCK: u64 = 1 << 12;
    let mut inputs = Vec::new();
    let mut roots = [None; 3 * BLOCK as usize];
    for start in (0..1u64 << 32).step_by(BLOCK as usize) {
        let block = start.max(2)..start + BLOCK;
        inputs.clear();
        inputs
            .extend(block.clone().flat_map(|root| [root * root - 1, root * root, root * root + 1]));
        batch::exact_sqrt(&inputs, &mut roots);
        for ((root, inputs), roots) in
            block.zip(inputs.as_chunks::<3>().0).zip(roots.as_chunks::<3>().0)
        {
            assert_eq!(*roots, [None, Some(root), None]);
            assert_eq!(inputs.map(|n| n.exact_sqrt()), *roots);
            assert_eq!(inputs.map(|n| n.floor_root(2)), [root - 1, root, root].map(Some));
        }
    }
}
