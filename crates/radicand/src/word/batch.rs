//! The word questions in vector lanes.
//!
//! Write ρ for the real root. Each lane estimates it within 1/4, and rounds that to a candidate `r`. So `r` is the floor
//! or one more, and is ρ if that is an integer. The power of `r` is formed modulo 2^64.

use core::f64::consts::LN_2;

use super::error_bounds::{HIGHER_ORDER, U, two_to};
use super::float::root_error;
use super::float_lanes::{
    CBRT_LANES_ERROR, EXP2_LANES_ERROR, LOG2_LANES_ERROR, cbrt_lanes, exp2_lanes, log2_lanes,
};
use super::power::{self, Exponents};
use super::root::{is_rounded_root, rounded_root};
use super::rounding::Rounding;
use super::square::SQRT_ERROR;
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};

/// From this degree on, the roots are 0 and 1, so it stands for all higher ones.
const MAX_DEGREE: u32 = u64::BITS;
/// The relative error of an estimate from degree 4, whose root has at most 16 bits. The number is rounded once.
const ROOT_ERROR: f64 =
    root_error(16, HIGHER_ORDER * U / LN_2 + LOG2_LANES_ERROR, EXP2_LANES_ERROR);
/// Such an estimate that is further than this from `r`, relative to its own size, is on the same side of `r` as ρ is.
const MARGIN: f64 = 2.0 * ROOT_ERROR;

const _: () = {
    assert!(SQRT_ERROR * two_to(32) < 0.25);
    assert!((CBRT_LANES_ERROR + U) * two_to(22) < 0.25);
    assert!(ROOT_ERROR * two_to(16) < 0.25);
    // Where it is not further, `r^k` is within a relative 2^-11 of `n`.
    assert!(MAX_DEGREE as f64 * (MARGIN + ROOT_ERROR) * HIGHER_ORDER < two_to(-11));
};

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

/// The estimate, the candidate and its power, for `2 <= k <= MAX_DEGREE`.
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

/// The candidate, less one where its power is above `n`.
///
/// `n - r^k` has the right sign after wraparound if it is below 2^63 in size. For a square or a cube it always is,
/// since `k (ρ + 1)^(k-1) < 2^46`. For a higher degree it is by the last assertion above, unless the estimate is
/// beyond the margin and so shows the side itself.
#[inline(always)]
fn floor_roots_of<S: Simd>(simd: S, n: S::Vector, k: u32) -> S::Vector {
    let [estimate, root, power] = nearest_roots(simd, n, k);
    let mut sign = n.int_sub(power);
    if k > 3 {
        let offset = estimate - simd.round(estimate);
        let margin = estimate * simd.splat(MARGIN);
        sign = (margin * margin - offset * offset).select(offset, sign);
    }
    let floors = root.int_sub(sign.shift_right(63));
    if cfg!(debug_assertions) {
        let mut lanes = [[0; MAX_LANES]; 2];
        n.store(&mut lanes[0]);
        floors.store(&mut lanes[1]);
        for (&n, &floor) in lanes[0].iter().zip(&lanes[1]) {
            assert!(is_rounded_root(n.into(), k, Rounding::Down, floor.into()));
        }
    }
    floors
}

#[inline(always)]
fn floor_roots_on<S: Simd, T: From<u64>>(simd: S, inputs: &[u64], k: u32, answers: &mut [T]) {
    let whole = inputs.len() / S::LANES * S::LANES;
    let mut lanes = [0; MAX_LANES];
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
        dispatch!(kernel, |simd| floor_roots_on(simd, inputs, k.min(MAX_DEGREE), answers));
    }
}

#[inline(always)]
fn exact_roots_on<S: Simd, A: Answer>(simd: S, inputs: &[u64], k: u32, answers: &mut [A]) {
    let largest = simd.splat(rounded_root(u64::MAX.into(), k, Rounding::Down) as u64 as f64);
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
        let k = k.min(MAX_DEGREE);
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
