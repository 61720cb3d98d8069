//! From the coefficients of a product back to limbs.
//!
//! A run of 64 digits of `s` bits fills `s` limbs. Each lane rounds and carries its own run, and then
//! each run's carry is added to the next.

use super::plan::{MAX_DIGIT_BITS, MIN_DIGIT_BITS, Plan, RUN_DIGITS};
use crate::arch::simd::{MAX_LANES, ROUNDER, Simd, Vector};
use crate::arith::linear::add_signed;

const MAX_LIMBS: usize = MAX_DIGIT_BITS as usize * MAX_LANES;
const _: () = assert!(MIN_DIGIT_BITS as usize >= MAX_LANES);

/// Fills `limbs` with one run for each lane, from run `first` on. Returns their carries. A lane past
/// the last run repeats that one.
#[inline(always)]
fn carry_runs<S: Simd>(
    simd: S,
    plan: Plan,
    words: &[u64],
    first: usize,
    limbs: &mut [u64; MAX_LIMBS],
) -> [i64; MAX_LANES] {
    let bits = plan.digit_bits;
    let half_runs = plan.points() / RUN_DIGITS;
    let run_len = 2 * RUN_DIGITS / S::LANES;
    let vectors = simd.vectors(words);
    // A run is every second vector: the real parts in the low half, the imaginary ones in the high.
    let mut runs = [&vectors[..run_len - 1]; MAX_LANES];
    for lane in 0..S::LANES {
        let run = (first + lane).min(2 * half_runs - 1);
        let start = if run < half_runs { run * run_len } else { (run - half_runs) * run_len + 1 };
        runs[lane] = &vectors[start..][..run_len - 1];
    }
    // A coefficient is below 2^47 in size, so adding `rounder` leaves it in the low bits, rounded.
    // As an integer `rounder` is `bias * (2^s - 1)`, so a carry that holds `bias` passes it on.
    let bias = BIASES[bits as usize];
    let (rounder, mask) =
        (simd.splat_bits((bias << bits) - bias), simd.splat_bits((1 << bits) - 1));
    let scale = simd.splat(f64::from_bits(1f64.to_bits() - (u64::from(plan.levels + 4) << 52)));
    let mut carry = simd.splat_bits(bias);
    let mut open = simd.splat_bits(0);
    let mut open_bits = 0;
    let mut closed = [open; MAX_DIGIT_BITS as usize];
    let mut count = 0;
    let steps = simd.splat_bits(bits.into());
    let mut places = simd.splat_bits(0);
    for index in 0..RUN_DIGITS / S::LANES {
        let mut columns = [open; MAX_LANES];
        for lane in 0..S::LANES {
            columns[lane] = runs[lane][2 * index].mul_add(scale, rounder);
        }
        simd.transpose(&mut columns);
        for &column in &columns[..S::LANES] {
            let sum = column.int_add(carry);
            carry = sum.shift_right_all(steps);
            open = open | (sum & mask).shift_left_all(places);
            places = places.int_add(steps);
            open_bits += bits;
            if open_bits >= 64 {
                closed[count] = open;
                count += 1;
                open_bits -= 64;
                places = places.int_sub(simd.splat_bits(64));
                open = (sum & mask).shift_right_all(steps.int_sub(places));
            }
        }
    }
    let run_limbs = bits as usize;
    for index in 0..run_limbs.div_ceil(S::LANES) {
        let start = (index * S::LANES).min(run_limbs - S::LANES);
        let mut tile = [open; MAX_LANES];
        tile[..S::LANES].copy_from_slice(&closed[start..][..S::LANES]);
        simd.transpose(&mut tile);
        for lane in 0..S::LANES {
            tile[lane].store(&mut limbs[lane * run_limbs + start..]);
        }
    }
    let mut carries = [0; MAX_LANES];
    carry.int_sub(simd.splat_bits(bias)).store(&mut carries);
    carries.map(u64::cast_signed)
}

static BIASES: [u64; MAX_DIGIT_BITS as usize + 1] = {
    let mut biases = [0; _];
    let mut bits = 1;
    while bits < biases.len() {
        biases[bits] = ROUNDER.to_bits() / ((1 << bits) - 1);
        bits += 1;
    }
    biases
};

/// Adds up the runs from the one that holds limb `first`, and fills `out` with the sum's limbs from
/// there. Returns the carry out of the last run that `out` reaches.
#[cfg_attr(optimised, inline(always))]
pub(super) fn store<S: Simd>(
    simd: S,
    plan: Plan,
    words: &[u64],
    mut out: &mut [u64],
    first: usize,
) -> i64 {
    let run_limbs = plan.digit_bits as usize;
    let mut run = first / run_limbs;
    let mut skipped = first % run_limbs;
    let mut carry = 0;
    let mut limbs = [0; MAX_LIMBS];
    while !out.is_empty() {
        let carries = carry_runs(simd, plan, words, run, &mut limbs);
        let len = out.len().min(S::LANES * run_limbs - skipped);
        for (lane, &own) in carries[..S::LANES].iter().enumerate() {
            if lane * run_limbs < skipped + len {
                carry = own + add_signed(&mut limbs[lane * run_limbs..][..run_limbs], carry);
            }
        }
        let filled;
        (filled, out) = out.split_at_mut(len);
        filled.copy_from_slice(&limbs[skipped..][..len]);
        run += S::LANES;
        skipped = 0;
    }
    carry
}
