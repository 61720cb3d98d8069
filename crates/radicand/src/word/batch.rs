//! The word questions in vector lanes.

use super::float::{cbrt_lanes, exp2_lanes, log2_lanes};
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

/// For `2 <= k <= 64`, an estimate of each root, the integer nearest to it, and that integer's power
/// modulo 2^64. Each estimate is within 2^-19 of the real root, and for `k > 2` within a relative 2^-46.
#[inline(always)]
fn nearest_roots<S: Simd>(simd: S, n: S::Vector, k: u32) -> [S::Vector; 3] {
    let (high, low) = simd.float_halves(n);
    let value = high + low;
    let estimate = if k == 2 {
        value.sqrt()
    } else if k == 3 {
        cbrt_lanes(simd, value)
    } else {
        let is_zero = value.int_sub(simd.splat_bits(1));
        let log = log2_lanes(simd, is_zero.select(simd.splat(1.0), value));
        is_zero.select(simd.splat(0.0), exp2_lanes(simd, log * simd.splat(1.0 / f64::from(k))))
    };
    // Only a square root can be 2^32. Its square is 0 here, which is right.
    let root = simd.round_to_int(estimate);
    let mut power = root.int_mul_halves(root);
    for _ in 2..k {
        let high = power.shift_right(32).int_mul_halves(root);
        power = power.int_mul_halves(root).int_add(high.shift_left(32));
    }
    [estimate, root, power]
}

/// The candidates of one vector, and the mask of those that are roots. A yes needs `root^k = n` modulo
/// 2^64 and `root <= largest`, which make the power equal to `n`. For squares the first is enough,
/// since 0 has the estimate 0.
#[inline(always)]
fn roots_of<S: Simd>(simd: S, n: S::Vector, k: u32, largest: S::Vector) -> (S::Vector, u32) {
    let [estimate, root, power] = nearest_roots(simd, n, k);
    (
        root,
        power.same_bits(n) & if k == 2 { u32::MAX } else { simd.round(estimate).at_most(largest) },
    )
}

/// The nearest integer, less one where its power is above `n`. A square or a cube is within 2^44 of `n`, and any other
/// power within a relative 2^-37 if the estimate is within a relative 2^-44 of the integer. Then the wrapped
/// difference has the right sign. Otherwise the estimate itself is on the right side.
#[inline(always)]
fn floor_roots_of<S: Simd>(simd: S, n: S::Vector, k: u32) -> S::Vector {
    let [estimate, root, power] = nearest_roots(simd, n, k);
    let mut sign = n.int_sub(power);
    if k > 3 {
        let (offset, reach) =
            (estimate - simd.round(estimate), estimate * simd.splat(1.0 / (1u64 << 44) as f64));
        sign = (reach * reach - offset * offset).select(offset, sign);
    }
    root.int_sub(sign.shift_right(63))
}

#[inline(always)]
fn floor_roots_on<S: Simd, T: From<u64>>(simd: S, inputs: &[u64], k: u32, answers: &mut [T]) {
    let (whole, mut lanes) = (inputs.len() / S::LANES * S::LANES, [0; MAX_LANES]);
    for start in (0..whole).step_by(S::LANES) {
        floor_roots_of(simd, simd.load(&inputs[start..]), k).store(&mut lanes);
        for (answer, &root) in answers[start..][..S::LANES].iter_mut().zip(&lanes) {
            *answer = root.into();
        }
    }
    floor_roots_of(simd, simd.load_padded(&inputs[whole..]), k).store(&mut lanes);
    answers[whole..].iter_mut().zip(lanes).for_each(|(answer, root)| *answer = root.into());
}

/// The floor root of each input for `k >= 2`. The slices have one length.
pub(crate) fn floor_roots<T: From<u64>>(kernel: Kernel, inputs: &[u64], k: u32, answers: &mut [T]) {
    if k == 2 {
        dispatch!(kernel, |simd| floor_roots_on(simd, inputs, 2, answers));
    } else if k == 3 {
        dispatch!(kernel, |simd| floor_roots_on(simd, inputs, 3, answers));
    } else {
        // From degree 64 on, the roots are 0 and 1.
        dispatch!(kernel, |simd| floor_roots_on(simd, inputs, k.min(64), answers));
    }
}

#[inline(always)]
fn exact_roots_on<S: Simd, A: Answer>(simd: S, inputs: &[u64], k: u32, answers: &mut [A]) {
    let largest = simd.splat(super::root::rounded_root(u64::MAX.into(), k, false) as u64 as f64);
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
    } else if k == 3 {
        dispatch!(kernel, |simd| exact_roots_on(simd, inputs, 3, answers));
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
