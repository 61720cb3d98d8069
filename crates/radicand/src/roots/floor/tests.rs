use num_bigint_04::BigUint;
use rand::Rng;
use rand_pcg::Pcg64;

use super::fraction;
use super::route::Question;
use crate::arch::Kernel;
use crate::testing::{big, engines, kernels, random_number, rng};

/// Holds the estimate to the error that it claims, by the powers of both ends of its range.
fn check_bound(kernels: &[Kernel], n: &BigUint, k: u32) {
    let (limbs, scaled) = (n.to_u64_digits(), n << (64 * k));
    for &kernel in kernels {
        let question = Question::new(kernel, &limbs, k);
        let (mut estimate, mut spare) =
            (vec![1; question.estimate_len()], vec![1; question.spare_len()]);
        let error = fraction::error(question.estimate(&mut estimate, &mut spare));
        let [low, high] = [big(&estimate) - error, big(&estimate) + error].map(|end| end.pow(k));
        assert!(error < 1 << 58 && low < scaled && scaled < high, "{n:#x}, degree {k}, {kernel:?}");
    }
}

/// Random numbers, those at both ends of a size, and those whose roots repeat a pattern.
fn hard_numbers(rng: &mut Pcg64, bits: u64) -> [BigUint; 5] {
    let (top, divisor) =
        (BigUint::from(1u8) << bits, [9u32, 25, 27, 49, 81][rng.random_range(0..5)]);
    let nudge = random_number(rng, rng.clone().random_range(1..bits - 1));
    [random_number(rng, bits), &top - &nudge, &top + &nudge, &top - 1u8, (top << 7u8) / divisor]
}

#[test]
fn estimates_of_every_size_keep_their_bounds() {
    let (mut rng, engines) = (rng(50), engines());
    for root_bits in (2..900).chain((900..4000).step_by(37)) {
        for k in [2, 3, rng.random_range(4..9), rng.random_range(9..70)] {
            let bits =
                u64::from(k) * root_bits - rng.random_range(0..2) * rng.random_range(0..k) as u64;
            if (130..16_000).contains(&bits) {
                let some = [engines[rng.random_range(0..engines.len())], Kernel::active()];
                hard_numbers(&mut rng, bits).iter().for_each(|n| check_bound(&some, n, k));
            }
        }
    }
}

#[test]
fn estimates_of_high_degrees_and_long_roots_keep_their_bounds() {
    let (mut rng, kernels) = (rng(51), kernels());
    for (k, root_bits) in
        [(2, 95_000), (3, 40_000), (200, 800), (1000, 100), (1023, 200), (4096, 36), (5000, 2)]
    {
        hard_numbers(&mut rng, u64::from(k) * root_bits)
            .iter()
            .for_each(|n| check_bound(&kernels, n, k));
    }
}

/// Digits of the largest size and one sign make the largest columns.
#[test]
fn square_roots_whose_signed_digits_are_all_large() {
    let kernels = kernels();
    for (digits, top) in [1, 2, 5, 50, 400, 1600]
        .into_iter()
        .flat_map(|digits| [1u64 << 62, (1 << 63) - 1].map(|top| (digits, top)))
    {
        for digit in [(1u64 << 57) - 1, 1 << 57, (1 << 58) - 1] {
            let root = (0..digits).fold(BigUint::from(top), |root, _| (root << 58u8) + digit);
            check_bound(&kernels, &(&root * &root), 2);
            check_bound(&kernels, &(&root * (&root + 1u8)), 2);
        }
    }
}

/// Each size of digit has its own worst roots: those whose digits in the chain's radix are all large.
#[test]
fn roots_of_low_degree_whose_digits_are_all_large() {
    let kernels = kernels();
    for (k, digit_bits) in (3..=8).flat_map(|k| (44..=52u8).map(move |bits| (k, bits))) {
        for (digits, top) in [2, 4, 9, 20, 36, 44, 70].into_iter().flat_map(|digits| {
            [1u64 << 61, 0x2d41_3ccc_fe77_9921, (1 << 62) - 1].map(|top| (digits, top))
        }) {
            for digit in [0, (1u64 << (digit_bits - 1)) - 1, (1 << digit_bits) - 1] {
                let root =
                    (0..digits).fold(BigUint::from(top), |root, _| (root << digit_bits) + digit);
                let power = root.pow(k);
                check_bound(&kernels[kernels.len() - 1..], &(&power - 1u8), k);
                check_bound(&kernels[..1], &power, k);
            }
        }
    }
}
