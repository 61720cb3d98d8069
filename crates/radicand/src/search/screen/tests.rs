use num_prime::nt_funcs::is_prime64;
use rand::Rng;

use super::field::Vectors;
use super::ranges::{Moduli, Walker};
use crate::testing::{kernels, rng};
use crate::word::modular::{Field, MAX_PRIME, is_large_prime};

fn residue(lane: u64, modulus: u64) -> u128 {
    let value = f64::from_bits(lane);
    assert!(value.fract() == 0.0 && value.abs() <= modulus as f64);
    (value as i128).rem_euclid(modulus.into()) as u128
}

#[test]
fn primes_agree_with_another_test() {
    // The least composites that pass the first one to six bases.
    let strong = [2047, 1_373_653, 25_326_001, 3_215_031_751, 2_152_302_898_747, 3_474_749_660_383];
    let near =
        [0, 1_000_000 - 999, 3_000_000_000 - 999, MAX_PRIME - 20_000].map(|it| it..it + 20_000);
    for n in near.into_iter().flatten().chain(strong) {
        assert_eq!(is_large_prime(n), is_prime64(n), "{n}");
    }
}

#[test]
fn lanes_are_exact_at_their_limits() {
    let mut rng = rng(86);
    for modulus in [3, 5, (1 << 26) - 5, (1 << 26) + 15, (1 << 47) + 5, MAX_PRIME - 59] {
        let (field, size) = (Field::new(modulus), modulus as i64);
        let mut draw = || -> Vec<u64> {
            let mut one = || {
                [size, -size, size - 1, size / 2, 0, rng.random_range(-size..size)]
                    [rng.random_range(0..6)]
            };
            (0..4096).map(|_| (one() as f64).to_bits()).collect()
        };
        let (a, b) = (draw(), draw());
        for kernel in kernels() {
            let (mut sums, mut products) = (a.clone(), a.clone());
            Vectors { kernel, field }.add(&mut sums, &b);
            Vectors { kernel, field }.multiply(&mut products, &b);
            for at in 0..a.len() {
                let [a, b, sum, product] =
                    [&a, &b, &sums, &products].map(|it| residue(it[at], modulus));
                assert_eq!([sum, product], [a + b, a * b].map(|it| it % u128::from(modulus)));
                assert_eq!(u128::from(field.times(a as u64, b as u64)), product);
            }
        }
        for n in [i64::MIN, i64::MAX, -1, size, -size] {
            assert_eq!(field.of_short(n) as i64, n.rem_euclid(size));
        }
    }
}

#[test]
fn a_range_moves_in_any_direction() {
    let mut rng = rng(87);
    let primes = [101, 65_537, MAX_PRIME - 59];
    let starts = [(0, 0), (MAX_PRIME / 4 - 200, 0), (0, 1u64 << 60)];
    for (kernel, (base, shift)) in
        kernels().into_iter().flat_map(|kernel| starts.map(|start| (kernel, start)))
    {
        let moduli = Moduli::new(kernel, &primes.map(Field::new), &shift.into());
        let mut draw = || {
            let low = base + rng.random_range(0..60);
            (low, low + rng.random_range(0..120))
        };
        let mut walker = Walker::default();
        for _ in 0..20 {
            let ranges: Vec<(u64, u64)> = (0..10).map(|_| draw()).collect();
            walker.approach(&moduli, draw(), 7);
            walker.walk(&moduli, &ranges);
            for (point, &(low, high)) in ranges.iter().enumerate() {
                for (place, prime) in primes.into_iter().enumerate() {
                    let term = |side: usize| {
                        walker.table[side].get(point).map_or(1, |it| residue(it.0[place], prime))
                    };
                    let product = (low + 1..=high).fold(term(1), |product, factor| {
                        product * u128::from(factor + shift) % u128::from(prime)
                    });
                    assert!(product == term(0) && (term(1) != 0 || prime < MAX_PRIME / 2));
                }
            }
        }
    }
}
