use num_bigint_04::BigUint;
use rand::Rng;

use super::Search;
use crate::Natural;
use crate::testing::{big, kernels, random_number, rng};

/// Every pair with its round, closest first, by trial division.
fn pairs(n: u64) -> Vec<(u64, u64, u64)> {
    let divisors = (2..=n.isqrt()).rev().filter(|p| n.is_multiple_of(*p));
    divisors.map(|p| (p, n / p, (p + n / p).div_ceil(2) - n.isqrt())).collect()
}

fn check_against_trial_division(n: u64) {
    let pairs = pairs(n);
    for kernel in kernels() {
        let search = Search::on(kernel, &n.into());
        let edges = pairs
            .iter()
            .take(4)
            .flat_map(|&(_, _, round)| [round.saturating_sub(1), round, round + 1]);
        let edges: Vec<u64> =
            edges.chain([0, if n < 1 << 24 { u64::MAX } else { 1 << 22 }]).collect();
        for (first, last) in edges
            .iter()
            .flat_map(|&edge| [(0, edge), (edge, edge), (edge, edge.saturating_add(300))])
        {
            let expected = pairs.iter().find(|(_, _, round)| (first..=last).contains(round));
            let found = search
                .run(first..=last)
                .map(|pair| (pair.p.as_limbs()[0], pair.q.as_limbs()[0], pair.round));
            assert_eq!(
                found.as_ref(),
                expected,
                "{n}, rounds {first} to {last}, {}",
                kernel.name()
            );
        }
        for &(p, q, round) in &pairs {
            assert!(search.gap_at(round) >= Some((q - p).into()));
            assert!(round == 0 || search.gap_at(round - 1) < Some((q - p).into()));
        }
    }
}

#[test]
fn every_small_number() {
    (0..20_000).for_each(check_against_trial_division);
}

#[test]
fn long_searches_on_one_word() {
    let mut rng = rng(30);
    for _ in 0..150 {
        check_against_trial_division(rng.random_range(2..3000) * rng.random_range(2..3_000_000));
    }
    // A prime that divides the number rules out no round.
    check_against_trial_division(9 * 7 * 11 * 13 * 25 * 31 * 17 * 19 * 1009);
}

#[test]
fn halves_that_share_a_prime_or_are_equal() {
    for (n, p, q) in
        [(2063u64 * 2063 * 4127 * 4129, 8_514_001u64, 8_518_127u64), (257 * 257, 257, 257)]
    {
        let pair = super::close_factors(&n.into(), 100).unwrap();
        assert_eq!((pair.p, pair.q), (p.into(), q.into()));
    }
}

#[test]
fn long_factors_at_their_round_and_not_before() {
    let mut rng = rng(31);
    for (bits, gap_bits) in
        [(1024, 200), (1024, 515), (1024, 524), (1024, 540), (64, 40), (300, 183), (4000, 2010)]
    {
        for parities in 0..4u8 {
            let p: BigUint = (random_number(&mut rng, bits - 1) << 1u8) + parities % 2;
            let q: BigUint = &p + (random_number(&mut rng, gap_bits - 1) << 1u8) + parities / 2;
            let n = &p * &q;
            let Ok(round) = u64::try_from((&p + &q + 1u8) / 2u8 - n.sqrt()) else { continue };
            for kernel in kernels() {
                let search = Search::on(kernel, &Natural::from_limbs(&n.to_u64_digits()));
                let first = round.saturating_sub(rng.random_range(1..5_000_000));
                let pair = search.run(first..=round).unwrap();
                // Patterned factors can leave a closer pair, which is then the right answer.
                assert_eq!(big(pair.p.as_limbs()) * big(pair.q.as_limbs()), n);
                assert!(big(pair.p.as_limbs()) >= p && pair.round <= round);
                // These ranges are on both sides of the longest that is screened, for an even and for an odd number.
                for before in [0, 1, 199, 200, 399, 400] {
                    let start = pair.round.saturating_sub(before).max(first);
                    assert_eq!(search.run(start..=pair.round).as_ref(), Some(&pair));
                }
                assert!(pair.round == first || search.run(first..=pair.round - 1).is_none());
                assert!(search.run(u64::MAX - 1000..=u64::MAX).is_none_or(|far| far.round > round));
            }
        }
    }
}

#[test]
fn a_factorial_and_a_far_round() {
    // No prime up to 300 rules out a round of the first number.
    let factorial: BigUint = (1..=300u32).map(BigUint::from).product();
    let odd = random_number(&mut rng(32), 1024) | BigUint::from(1u8);
    for p in [factorial, odd] {
        let gap = (&p * 8u8 * 30_000_000_000u64).sqrt() >> 1u8 << 1u8;
        let n = &p * (&p + &gap);
        let round = u64::try_from(&p + gap / 2u8 - n.sqrt()).unwrap();
        let pair =
            super::close_factors(&Natural::from_limbs(&n.to_u64_digits()), u64::MAX).unwrap();
        assert_eq!((big(pair.p.as_limbs()), pair.round), (p, round));
    }
}
