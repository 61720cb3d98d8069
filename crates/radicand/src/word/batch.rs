//! The word questions in vector lanes.

use super::float::{exp2_lanes, log2_lanes};
use super::power::{self, Exponents};
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};

/// What a batch stores for each input.
pub(crate) trait Answer: Sized {
    /// Stores one vector's answers. Bit `i` of `exact` says that lane `i` of `roots` is a root.
    fn store(answers: &mut [Self], roots: impl Vector, exact: u32);
}

static MASK_AS_BOOLS: [[bool; MAX_LANES]; 256] = {
    let mut table = [[false; MAX_LANES]; 256];
    let mut index = 0;
    while index < 256 * MAX_LANES {
        table[index / 8][index % 8] = (index / 8) >> (index % 8) & 1 == 1;
        index += 1;
    }
    table
};

impl Answer for bool {
    #[inline(always)]
    fn store(answers: &mut [Self], _: impl Vector, exact: u32) {
        answers.copy_from_slice(&MASK_AS_BOOLS[exact as usize % 256][..answers.len()]);
    }
}

impl Answer for Option<u64> {
    #[inline(always)]
    fn store(answers: &mut [Self], roots: impl Vector, exact: u32) {
        let mut lanes = [0; MAX_LANES];
        roots.store(&mut lanes);
        for (lane, answer) in answers.iter_mut().enumerate() {
            *answer = (exact >> lane & 1 == 1).then_some(lanes[lane]);
        }
    }
}

/// The candidates of one vector, and the mask of those that are roots. `2 <= k <= 64`.
///
/// Each estimate is within 2^-19 of the real root, so rounding finds every integer root. A yes
/// needs `root^k = n` modulo 2^64 and `root <= largest`, which make the power equal to `n`.
#[inline(always)]
fn roots_of<S: Simd>(simd: S, n: S::Vector, k: u32, largest: S::Vector) -> (S::Vector, u32) {
    let (high, low) = simd.float_halves(n);
    let value = high + low;
    if k == 2 {
        // 2^32 squares to 0 here, and 0 has the estimate 0.
        let root = simd.round_to_int(value.sqrt());
        return (root, root.int_mul_halves(root).same_bits(n));
    }
    let zero = simd.splat(0.0);
    let is_zero = value.int_sub(simd.splat_bits(1));
    let log = log2_lanes(simd, is_zero.select(simd.splat(1.0), value));
    let estimate = exp2_lanes(simd, log * simd.splat(1.0 / f64::from(k)));
    let estimate = simd.round(is_zero.select(zero, estimate));
    let root = simd.round_to_int(estimate);
    let mut power = root.int_mul_halves(root);
    for _ in 2..k {
        let high = power.shift_right(32).int_mul_halves(root);
        power = power.int_mul_halves(root).int_add(high.shift_left(32));
    }
    (root, power.same_bits(n) & estimate.at_most(largest))
}

#[inline(always)]
fn exact_roots_on<S: Simd, A: Answer>(simd: S, inputs: &[u64], k: u32, answers: &mut [A]) {
    let largest = simd.splat(super::root::floor_root(u64::MAX.into(), k) as u64 as f64);
    let mut inputs = inputs.chunks_exact(S::LANES);
    let mut answers = answers.chunks_exact_mut(S::LANES);
    for (n, answers) in inputs.by_ref().zip(answers.by_ref()) {
        let (roots, exact) = roots_of(simd, simd.load(n), k, largest);
        A::store(answers, roots, exact);
    }
    if !inputs.remainder().is_empty() {
        let (roots, exact) = roots_of(simd, simd.load_padded(inputs.remainder()), k, largest);
        A::store(answers.into_remainder(), roots, exact);
    }
}

/// Answers each input for `k >= 2`. The slices have one length.
pub(crate) fn exact_roots<A: Answer>(kernel: Kernel, inputs: &[u64], k: u32, answers: &mut [A]) {
    if k == 2 {
        dispatch!(kernel, |simd| exact_roots_on(simd, inputs, 2, answers));
    } else {
        // From degree 64 on, the powers are 0 and 1.
        let k = k.min(64);
        dispatch!(kernel, |simd| exact_roots_on(simd, inputs, k, answers));
    }
}

/// Screens a block of inputs without a branch, then decides the few that are left.
pub(crate) fn perfect_powers(kernel: Kernel, inputs: &[u64], answers: &mut [Option<(u64, u32)>]) {
    for (inputs, answers) in inputs.chunks(64).zip(answers.chunks_mut(64)) {
        let mut left = 0u64;
        dispatch!(kernel, |_simd| for &n in inputs.iter().rev() {
            left = left << 1 | u64::from(power::possible_degrees(n) != 0);
        });
        answers.fill(None);
        while left != 0 {
            let index = left.trailing_zeros() as usize;
            answers[index] = power::perfect_power(inputs[index].into(), Exponents::All)
                .map(|(base, exponent)| (base as u64, exponent));
            left &= left - 1;
        }
    }
}
