use num_bigint_04::BigUint;
use rand::Rng;
use rand_pcg::Pcg64;

use super::definition::is_rounded_root;
use super::long_root::LongRoot;
use super::method::LongEstimate::{CubeColumns, Floats, Newton, SquareColumns, TwoSqrts};
use super::method::Method::{self, WordRoot};
use super::method::WordEstimate::{OneDouble, Tables, WordFloats};
use super::method::{Wanted, choose};
use super::{fraction, residual};
use crate::arch::Kernel;
use crate::testing::{big, engines, kernels, random_number, rng};
use crate::word::rounding::Rounding;

#[test]
fn each_row_of_the_tables_is_chosen_in_its_range() {
    let kernel = Kernel::available().next().unwrap();
    let thresholds = kernel.thresholds;
    let cases = [
        (2, 3, Method::Word),
        (3, 1, Method::Copy),
        (3, 2, Method::SquareRows),
        (8, 2, Method::SquareRows),
        (9, 2, Method::LongRoot(SquareColumns)),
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
            choose(|| kernel, &vec![u64::MAX; limbs], k, Wanted::Root),
            method,
            "{limbs} limbs, degree {k}"
        );
    }
    for (limbs, method) in [(16, Method::SquareRows), (17, Method::LongRoot(SquareColumns))] {
        assert_eq!(choose(|| kernel, &vec![u64::MAX; limbs], 2, Wanted::Remainder), method);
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
        let method = if let Method::LongRoot(method) = choose(|| kernel, &limbs, k, Wanted::Root) {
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

/// A limb's first guess is too large where the number is just below a square, or where the root's limbs are extreme.
#[test]
fn short_square_roots_beside_squares_at_every_shift() {
    let mut rng = rng(52);
    for kernel in kernels() {
        for root_bits in (65..=512).flat_map(|bits| [bits; 12]) {
            let root = random_number(&mut rng, root_bits);
            let square = &root * &root;
            let below_bits = rng.random_range(1..root_bits);
            let below = random_number(&mut rng, below_bits);
            for n in [&square - below, &square - 1u8, &square + &root * 2u8, square] {
                let floor = n.sqrt();
                let remainder = &n - floor.pow(2);
                let ceiling = &floor + u8::from(remainder != BigUint::ZERO);
                let limbs = n.to_u64_digits();
                let (root, rest) = super::root_rem(|| kernel, &limbs, 2).unwrap();
                let [down, up] = [Rounding::Down, Rounding::Up]
                    .map(|rounding| super::rounded_root(|| kernel, &limbs, 2, rounding).unwrap());
                assert_eq!(
                    [root, rest, down, up].map(|it| big(it.as_limbs())),
                    [floor.clone(), remainder, floor, ceiling]
                );
            }
        }
    }
}

#[test]
fn the_definition_accepts_one_root_alone() {
    for (n, floor, ceiling) in [(0, 0, 0), (26, 2, 3), (27, 3, 3), (28, 3, 4)] {
        for (rounding, right) in [(Rounding::Down, floor), (Rounding::Up, ceiling)] {
            let is_accepted =
                |root: &u8| is_rounded_root(Kernel::active(), &[n], 3, rounding, &(*root).into());
            assert_eq!((0..6).filter(is_accepted).collect::<Vec<_>>(), [right]);
        }
    }
}
