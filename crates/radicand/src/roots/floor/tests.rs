use num_bigint_04::BigUint;
use rand::Rng;
use rand_pcg::Pcg64;

use super::long_root::LongRoot;
use super::method::LongEstimate::{CubeColumns, Floats, Newton, SquareColumns, TwoSqrts};
use super::method::Method::{self, WordRoot};
use super::method::WordEstimate::{OneDouble, Tables, WordFloats};
use super::method::choose;
use super::{fraction, residual};
use crate::arch::Kernel;
use crate::testing::{big, engines, kernels, random_number, rng};

#[test]
fn each_row_of_the_tables_is_chosen_in_its_range() {
    let kernel = Kernel::available().next().unwrap();
    let thresholds = kernel.thresholds;
    let cases = [
        (2, 3, Method::Word),
        (3, 1, Method::Copy),
        (4, 2, Method::OneDivision),
        (5, 2, Method::LongRoot(SquareColumns)),
        (2 * thresholds.newton_floor_sqrt - 1, 2, Method::LongRoot(SquareColumns)),
        (2 * thresholds.newton_floor_sqrt, 2, Method::LongRoot(Newton)),
        (3, 16, WordRoot(Tables)),
        (3, 15, WordRoot(OneDouble)),
        (65, 1000, WordRoot(OneDouble)),
        (19, 35, WordRoot(OneDouble)),
        (19, 34, WordRoot(WordFloats)),
        (5, 5, WordRoot(WordFloats)),
        (6, 5, Method::LongRoot(Floats)),
        (8, 3, Method::LongRoot(Floats)),
        (9, 3, Method::LongRoot(CubeColumns)),
        (3 * thresholds.newton_floor_cbrt, 3, Method::LongRoot(Newton)),
        (7, 4, Method::LongRoot(Floats)),
        (8, 4, Method::LongRoot(TwoSqrts)),
        (70, 5, Method::LongRoot(Floats)),
        (75, 5, Method::LongRoot(Newton)),
    ];
    for (limbs, k, method) in cases {
        assert_eq!(
            choose(|| kernel, &vec![u64::MAX; limbs], k),
            method,
            "{limbs} limbs, degree {k}"
        );
    }
    use residual::Method::{FixedSize, General, LowSquare};
    let end = thresholds.low_square();
    for (len, k, method) in [
        (4, 2, FixedSize),
        (5, 2, LowSquare),
        (end - 1, 2, LowSquare),
        (end, 2, General),
        (8, 3, FixedSize),
        (9, 3, General),
    ] {
        assert_eq!(residual::choose(kernel, len, k), method, "{len} limbs, degree {k}");
    }
}

/// Holds the estimate to the error bound that it claims, by the powers of both ends of its range.
fn check_bound(kernels: &[Kernel], n: &BigUint, k: u32) {
    let limbs = n.to_u64_digits();
    let scaled = n << (64 * k);
    for &kernel in kernels {
        let method = if let Method::LongRoot(method) = choose(|| kernel, &limbs, k) {
            method
        } else {
            Floats
        };
        let question = LongRoot::new(kernel, &limbs, k, method);
        let mut estimate = vec![1; question.estimate_len()];
        let error = fraction::error_bound(
            question.estimate(&mut estimate, &mut vec![1; question.spare_len()]),
        );
        let [low, high] = [big(&estimate) - error, big(&estimate) + error].map(|end| end.pow(k));
        assert!(low < scaled && scaled < high, "{n:#x}, degree {k}, {kernel:?}");
    }
}

/// Random numbers, those at both ends of a size, and those whose roots repeat a pattern.
fn hard_numbers(rng: &mut Pcg64, bits: u64) -> [BigUint; 5] {
    let top = BigUint::from(1u8) << bits;
    let divisor = [9u32, 25, 27, 49, 81][rng.random_range(0..5)];
    let nudge = random_number(rng, rng.clone().random_range(1..bits - 1));
    [random_number(rng, bits), &top - &nudge, &top + &nudge, &top - 1u8, (top << 7u8) / divisor]
}

#[test]
fn estimates_of_every_size_keep_their_bounds() {
    let mut rng = rng(50);
    let engines = engines();
    for root_bits in (2..900).chain((900..4000).step_by(37)) {
        for k in [2, 3, 4, rng.random_range(5..9), rng.random_range(9..70)] {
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
    let mut rng = rng(51);
    let kernels = kernels();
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

#[test]
fn cube_and_fourth_roots_whose_digits_are_all_large() {
    let engines = engines();
    for (k, digit_bits, lengths) in
        [(3, 50u8, [3, 4, 9, 20, 44, 125]), (4, 58, [2, 3, 9, 20, 44, 400])]
    {
        for (digits, top) in lengths.into_iter().flat_map(|digits| {
            [1u64 << 62, 0x5a82_7999_fcef_3242, (1 << 63) - 1].map(|top| (digits, top))
        }) {
            for digit in [0, (1u64 << (digit_bits - 1)) - 1, (1 << digit_bits) - 1] {
                let root =
                    (0..digits).fold(BigUint::from(top), |root, _| (root << digit_bits) + digit);
                let power = root.pow(k);
                check_bound(&engines, &(&power - 1u8), k);
                check_bound(&engines, &power, k);
            }
        }
    }
}
