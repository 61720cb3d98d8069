//! Runs the real transform on worst-case sizes in place of residues, against the contracts in
//! `field.rs`. The transform has no branch on data, so this covers every input.

use super::convolve::{Factor, Plan};
use super::field::{Backend, Field};
use super::primes::{Direction, PRIMES, Prime};
use super::recompose;
use crate::arch::simd::MAX_LANES;

/// Sizes in units of the prime: the integer contract with one lane, the float one with more.
#[derive(Clone, Copy)]
struct Sizes<const LANES: usize>;

impl<const LANES: usize> Sizes<LANES> {
    const REDUCED: f64 = if LANES == 1 { 0.52 } else { 0.5 + 1.0 / 65536.0 };
}

impl<const LANES: usize> Backend for Sizes<LANES> {
    const LANES: usize = LANES;
    const SHARES_TABLES: bool = false;
    type Field = Self;

    fn field(self, _: &Prime) -> Self {
        self
    }

    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl<const LANES: usize> Field for Sizes<LANES> {
    const LANES: usize = LANES;
    type Value = f64;

    fn constant(self, _: i64) -> f64 {
        0.5
    }

    fn splat(self, stored: u64) -> f64 {
        f64::from_bits(stored)
    }

    fn load(self, stored: &[u64]) -> f64 {
        stored[..LANES].iter().map(|&size| f64::from_bits(size)).fold(0.0, f64::max)
    }

    fn store(self, stored: &mut [u64], size: f64) {
        stored[..LANES].fill(size.to_bits());
    }

    fn load_limbs(self, _: &[u64]) -> f64 {
        Self::REDUCED
    }

    fn add(self, a: f64, b: f64) -> f64 {
        assert!(a + b < 8.0, "a sum of size {}", a + b);
        a + b
    }

    fn sub(self, a: f64, b: f64) -> f64 {
        self.add(a, b)
    }

    fn mul(self, a: f64, b: f64) -> f64 {
        assert!(a * b <= if LANES == 1 { 4.0 } else { 2.001 }, "a product of {a} and {b}");
        if LANES == 1 { Self::REDUCED } else { 0.5 + a * b / 4.002 }
    }

    fn reduce(self, _: f64) -> f64 {
        Self::REDUCED
    }

    fn store_canonical(self, integers: &mut [u64], _: f64) {
        integers[..LANES].fill(0);
    }

    fn load_canonical(self, _: &[u64]) -> f64 {
        1.002
    }

    fn transpose(self, rows: &mut [f64; MAX_LANES]) {
        *rows = [rows[..LANES].iter().copied().fold(0.0, f64::max); MAX_LANES];
    }
}

fn check_lengths<const LANES: usize>() {
    for rows in [1, 3, 5] {
        for row_len in (6..=16).map(|bits| 1 << bits) {
            let plan = Plan::new(Sizes::<LANES>, rows * row_len, 4);
            let spectrum = plan.spectrum(Sizes::<LANES>, &[]);
            let residues = plan.residues(Sizes::<LANES>, &[], Factor::Spectrum(&spectrum));
            recompose::recompose::<_, 4>(Sizes::<LANES>, &residues, &mut vec![0; plan.len], 0);
        }
    }
}

#[test]
fn no_value_can_leave_its_contract() {
    check_lengths::<1>();
    check_lengths::<4>();
    check_lengths::<8>();
}

/// Longer transforms only add `split_4` and `join_4` at the top. The steps before them give these
/// sizes, each maps these sizes to themselves, and the steps after them accept these sizes.
#[test]
fn the_levels_have_fixed_points_inside_the_contract() {
    fn check<const LANES: usize>(forward: f64, inverse: f64) {
        let (sizes, prime) = (Sizes::<LANES>, &PRIMES[0]);
        let nodes = [Sizes::<LANES>::REDUCED.to_bits(); 4];
        let largest =
            |block: &[u64]| block.iter().map(|&size| f64::from_bits(size)).fold(0.0, f64::max);
        for (rows, split) in [
            (1, super::columns::split::<_, 1> as fn(_, _, &mut _, _)),
            (3, super::columns::split::<_, 3>),
            (5, super::columns::split::<_, 5>),
        ] {
            let mut columns = vec![0; rows * 64];
            split(sizes, prime, &mut columns, &[]);
            assert!(largest(&columns) <= forward);
        }
        for node in [0, 1] {
            let mut block = vec![forward.to_bits(); 4 * LANES];
            super::butterflies::split_4(sizes, &mut block, &nodes, node);
            assert!(largest(&block) <= forward);
            block.fill(inverse.to_bits());
            super::butterflies::join_4(sizes, &mut block, &nodes, node);
            assert!(largest(&block) <= inverse);
        }
        // The leaves of long rows have one of these two lengths.
        for (len, node) in [1024, 2048].into_iter().flat_map(|len| [(len, 0), (len, 1)]) {
            let (plan, mut leaf) = (Plan::new(sizes, 3 * 2 * len, 3), vec![forward.to_bits(); len]);
            plan.row(sizes, 0, 1, Direction::Forward).forward(&mut leaf, node);
            plan.row(sizes, 0, 1, Direction::Inverse).inverse(&mut leaf, None, node);
            assert!(largest(&leaf) <= inverse);
        }
        let mut rows = vec![inverse.to_bits(); 3 * 64 * 4];
        super::columns::join::<_, 3>(sizes, prime, &mut rows);
        recompose::recompose::<_, 4>(sizes, &rows, &mut [0; 3 * 64], 0);
        super::columns::join::<_, 5>(sizes, prime, &mut vec![inverse.to_bits(); 5 * 64]);
    }
    check::<1>(3.0, 1.0);
    check::<4>(3.01, 1.0);
    check::<8>(3.01, 1.0);
}
