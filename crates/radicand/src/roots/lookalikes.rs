//! Inputs that look like the case of a shortcut and are not. What each assumes is written beside its code.

use num_bigint_04::BigUint;
use rand::Rng;
use rand_pcg::Pcg64;

use super::exact::unscreened;
use super::perfect_power;
use super::tests::check;
use crate::arch::Kernel;
use crate::testing::{big, engines, kernels, random_number, rng};
use crate::word::power::Exponents;

fn two_to(exponent: u64) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// The base and the largest exponent, by num-bigint's roots of every degree.
fn slow_power(n: &BigUint) -> (BigUint, u32) {
    let exact = |k| Some((n.nth_root(k), k)).filter(|(root, _)| root.pow(k) == *n);
    (2..n.bits() as u32).rev().find_map(exact).unwrap_or((n.clone(), 1))
}

/// Checks `base^exponent` as a positive number and as a negative one. The base may be a power.
fn check_power_of(kernels: &[Kernel], base: &BigUint, exponent: u32) {
    let limbs = base.pow(exponent).to_u64_digits();
    let (least, more) = slow_power(base);
    let total = more * exponent;
    let odd = total >> total.trailing_zeros();
    for (exponents, k) in [(Exponents::All, total), (Exponents::Odd, odd)] {
        let expected = (k > 1 && least.bits() > 1).then(|| (least.pow(total / k), k));
        for &kernel in kernels {
            let found = perfect_power(|| kernel, &limbs, exponents);
            let found = found.map(|(base, exponent)| (big(base.as_limbs()), exponent));
            assert!(found == expected, "{base}^{exponent}, {exponents:?}, {kernel:?}: {found:?}");
        }
    }
}

/// The power has the logarithm of a power of `b`, to a composite exponent.
#[test]
fn bases_near_a_root_of_a_power_of_a_small_number() {
    let kernels = kernels();
    check_power_of(&kernels, &2_839_365_513_252_109u64.into(), 77);
    for b in (3..=131u32).step_by(2) {
        for (p, q) in [(7, 11), (7, 13), (11, 13), (3, 7), (13, 7)] {
            for exponent in [32, 64, 128, 256] {
                let base = BigUint::from(b).pow(exponent).nth_root(p) | BigUint::from(1u8);
                if (40..130).contains(&base.bits()) {
                    check_power_of(&kernels, &base, p * q);
                }
            }
        }
    }
}

fn hard_base(rng: &mut Pcg64) -> BigUint {
    let (bits, k) = (rng.random_range(2..50), rng.random_range(2..8));
    let root = random_number(rng, bits);
    let small = BigUint::from(rng.random_range(2..200u8));
    let primes = [2u32, 3, 5, 7, 11, 13, 149, 151, 359, 367, 1009, 65_537, 131_071];
    match rng.random_range(0..7) {
        0 => root,
        1 => root.pow(k) + rng.random_range(0..5u8) - 2u8,
        2 => small.pow(rng.random_range(20..100)).nth_root(k) + rng.random_range(0..3u8),
        // Smooth, and with multiplicities that often share a factor.
        3 | 4 => {
            let step = rng.random_range(1..4);
            let factor = |_| {
                let prime = BigUint::from(primes[rng.random_range(0..primes.len())]);
                prime.pow(step * rng.random_range(1..4))
            };
            (0..k / 2).map(factor).product::<BigUint>()
                * if bits % 2 == 0 { small } else { 1u8.into() }
        }
        5 => root.pow(2) * small.pow(3),
        _ => root << rng.random_range(0..130),
    }
}

/// Their powers are next to a multiple of the same power of 2, and have the largest degree that this allows.
#[test]
fn bases_next_to_a_multiple_of_a_high_power_of_two() {
    let kernels = kernels();
    for (twos, times) in
        [63, 64, 65, 127, 128, 200].into_iter().flat_map(|twos| [1u8, 3].map(|times| (twos, times)))
    {
        for exponent in 1..=19 {
            check_power_of(&kernels, &(two_to(twos) * times + 1u8), exponent);
            check_power_of(&kernels, &(two_to(twos) * times - 1u8), exponent);
        }
    }
}

#[test]
fn exponents_of_two_and_three_prime_factors() {
    let mut rng = rng(26);
    let kernels = kernels();
    for _ in 0..1500 {
        let base = hard_base(&mut rng);
        let count = rng.random_range(0..=3);
        let primes = [2, 2, 3, 3, 5, 7, 7, 11, 13, 17, 19, 101];
        let exponent: u32 = (0..count).map(|_| primes[rng.random_range(0..12)]).product();
        if base.bits() * u64::from(exponent) < 60_000 {
            check_power_of(&kernels, &base, exponent);
        }
    }
}

/// The moduli of the screens for low degrees divide this.
fn screen_multiple() -> BigUint {
    let primes = (50_000..51_000).chain(2..620).filter(|&n| crate::word::primes::is_prime(n));
    primes.map(BigUint::from).product::<BigUint>() * u64::MAX * ((1u64 << 60) - 1)
}

/// These agree with a power in their low half, in their top bits and in every screen.
#[test]
fn powers_with_a_change_that_only_the_proof_can_see() {
    let mut rng = rng(27);
    let kernels = kernels();
    let change = screen_multiple();
    for (k, bits) in [
        (2, 5000),
        (2, 17_000),
        (3, 3000),
        (3, 17_000),
        (6, 900),
        (7, 800),
        (101, 60),
        (701, 7),
        (3001, 2),
    ] {
        for shift in [0u8, 3] {
            let power = ((random_number(&mut rng, bits) | BigUint::from(1u8)) << shift).pow(k);
            let room = power.bits() - change.bits() - 200;
            for place in [room / 2, room] {
                let n = &power + (&change << place);
                check(&kernels, &n, k);
                for &kernel in &kernels {
                    assert!(perfect_power(|| kernel, &n.to_u64_digits(), Exponents::All).is_none());
                }
            }
        }
    }
}

/// The proof takes the low limbs from the lift, and keeps fewer than 64 twos. No bit between the two may go unseen.
#[test]
fn powers_with_one_bit_changed_where_the_lift_ends() {
    let mut rng = rng(38);
    let engines = engines();
    for (k, bits) in [(2u32, 640), (2, 641), (3, 320), (3, 700), (6, 445), (8, 380), (11, 70)] {
        for shift in [0, 63 / k, 63 / k + 1] {
            let root = (random_number(&mut rng, bits) | BigUint::from(1u8)) << shift;
            let power = root.pow(k);
            for &kernel in &engines {
                let found = |n: &BigUint| unscreened(kernel, &n.to_u64_digits(), k);
                assert_eq!(found(&power).map(|root| big(root.as_limbs())), Some(root.clone()));
                for place in (bits - 66..bits + 200).step_by(3) {
                    assert_eq!(found(&(&power ^ two_to(place))), None, "{root}^{k}, bit {place}");
                }
            }
        }
    }
}

/// Modulo small primes these are a small power, as `n! + 1` is. Some are true powers, and some are not.
#[test]
fn long_numbers_that_are_small_modulo_the_screens() {
    let mut rng = rng(30);
    let kernels = kernels();
    for (k, bits) in [(2, 5000), (2, 17_000), (3, 17_000), (6, 17_000)] {
        let multiple = random_number(&mut rng, bits) * ((1u64 << 60) - 1) * 64u8;
        for root in [&multiple + 1u8, &multiple + 5u8, &multiple - 3u8] {
            check(&kernels, &root.pow(k), k);
            check(&kernels, &(root.pow(k) + &multiple), k);
        }
    }
}

/// The real root is above or below an integer by every power of two, so each margin of a float or
/// of a short product is met from both sides.
#[test]
fn real_roots_at_every_distance_from_an_integer() {
    let mut rng = rng(28);
    let engines = engines();
    for bits in [2, 7, 20, 33, 40, 47, 64, 90, 96, 97, 128, 200, 256, 700, 1500] {
        for k in [2, 3, 5, 12, 67].into_iter().filter(|&k| u64::from(k) * bits < 9000) {
            let root = random_number(&mut rng, bits);
            let power = root.pow(k);
            let slope = root.pow(k - 1) * k;
            for distance in
                (2u8..140).step_by(if bits < 300 { 1 } else { 3 }).map(|bits| &slope >> bits)
            {
                if distance < power && distance.bits() > 0 {
                    check(&engines, &(&power + &distance), k);
                    check(&engines, &(&power - &distance), k);
                }
            }
        }
    }
}

/// The last step of Newton's method finds two quarters of a root, and either may be zero or carry all through.
#[test]
fn roots_with_a_quarter_of_zeros_or_ones() {
    let mut rng = rng(39);
    let engines = engines();
    for (bits, k) in (300..4400).step_by(170).flat_map(|bits| [2, 3, 5].map(|k| (bits, k))) {
        for quarter in 0..4 {
            let low = (quarter * bits / 4).max(102) - 100;
            let high = (quarter + 1) * bits / 4 + 100;
            let run = two_to(high.min(bits - 1)) - two_to(low);
            let random: Vec<u64> = (0..70).map(|_| rng.random()).collect();
            let ones = (big(&random) % two_to(bits)) | two_to(bits - 1) | two_to(0) | &run;
            for root in [&ones ^ &run, ones] {
                let power = root.pow(k);
                check(&engines, &(&power - 1u8), k);
                check(&engines, &power, k);
            }
        }
    }
}

/// A root of `2^t * m` needs the right `t` and the right low bits of `m`, across a limb's end too.
#[test]
fn powers_times_every_power_of_two() {
    let mut rng = rng(29);
    let kernels = kernels();
    for (k, bits) in
        [(2, 1), (2, 30), (2, 100), (2, 400), (3, 50), (4, 40), (5, 200), (8, 70), (64, 3)]
    {
        let power = (random_number(&mut rng, bits) | BigUint::from(1u8)).pow(k);
        for twos in 0..200 {
            for n in [
                &power << twos,
                (&power + 4u8) << twos,
                (&power << twos) + two_to(twos + power.bits()),
            ] {
                check(&kernels, &n, k);
            }
        }
    }
}
