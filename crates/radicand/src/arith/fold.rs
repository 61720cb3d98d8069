//! The residues modulo 2^60 - 1 and 2^64 - 1, by additions alone.
//!
//! For the first, limb `i` has weight `2^(4i)`, which repeats after 15 limbs, and a product by a power of two is
//! a rotation of 60 bits.

use super::linear::limb_at;
use super::unrolled::unrolled;
use crate::arch::simd::{Simd, Vector};
use crate::arch::{Kernel, dispatch};

/// 3² * 5² * 7 * 11 * 13 * 31 * 41 * 61 * 151 * 331 * 1321.
pub(crate) const MODULUS: u64 = (1 << 60) - 1;
const PERIOD: usize = 15;
/// So few periods that no sum of half limbs passes 2^60.
const MAX_VECTOR_LIMBS: usize = PERIOD << 24;

/// A word congruent to the number modulo [`MODULUS`].
#[inline(always)]
pub(crate) fn fold(kernel: Kernel, limbs: &[u64]) -> u64 {
    if limbs.len() <= PERIOD && limbs.len() < kernel.thresholds.vector_fold {
        fold_period(limbs)
    } else if (kernel.thresholds.vector_fold..=MAX_VECTOR_LIMBS).contains(&limbs.len()) {
        dispatch!(kernel, |simd| fold_lanes(simd, limbs))
    } else {
        fold_in_parts(kernel, limbs)
    }
}

#[inline(never)]
fn fold_in_parts(kernel: Kernel, limbs: &[u64]) -> u64 {
    let part_len = if limbs.len() > MAX_VECTOR_LIMBS { MAX_VECTOR_LIMBS } else { PERIOD };
    let fold_part =
        |part: &[u64]| if part.len() <= PERIOD { fold_period(part) } else { fold(kernel, part) };
    narrow(limbs.chunks(part_len).map(|part| u128::from(fold_part(part))).sum())
}

/// Shrinks a value below 2^123 to a word.
#[inline]
fn narrow(value: u128) -> u64 {
    (value as u64 & MODULUS) + (value >> 60) as u64
}

/// [`fold`] for at most 15 limbs.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn fold_period(limbs: &[u64]) -> u64 {
    debug_assert!(limbs.len() <= PERIOD);
    // In straight code, each shift is a constant.
    let mut sum = u128::from(limb_at(limbs, 0));
    unrolled!(for index in [1 2 3 4 5 6 7 8 9 10 11 12 13 14] below limbs.len() => {
        sum += u128::from(limbs[index]) << (4 * index);
    });
    narrow(sum)
}

/// For each limb's half that starts at bit `offset`, the two shifts of its rotation: to the left, and back to the right.
/// Lane 15 repeats the next period's first limb, and is shifted away.
const fn rotations(offset: u64) -> [[u64; 16]; 2] {
    let [mut left, mut right] = [[64; 16]; 2];
    let mut lane = 0;
    while lane < PERIOD {
        left[lane] = (4 * lane as u64 + offset) % 60;
        right[lane] = 60 - left[lane];
        lane += 1;
    }
    [left, right]
}

static ROTATIONS: [[[u64; 16]; 2]; 2] = [rotations(0), rotations(32)];

#[inline(always)]
fn fold_lanes<S: Simd>(simd: S, mut limbs: &[u64]) -> u64 {
    let (zero, modulus) = (simd.splat_bits(0), simd.splat_bits(MODULUS));
    let vectors = 16 / S::LANES;
    // The wrapping sums of the limbs, and the exact sums of their high halves.
    let (mut sums, mut highs) = ([zero; 8], [zero; 8]);
    while let Some(period) = limbs.first_chunk::<16>() {
        for index in 0..vectors {
            let words = simd.load(&period[index * S::LANES..]);
            sums[index] = sums[index].int_add(words);
            highs[index] = highs[index].int_add(words.shift_right(32));
        }
        limbs = &limbs[PERIOD..];
    }
    let mut total = zero;
    for index in 0..vectors {
        let lane = index * S::LANES;
        let words = simd.load_padded(&limbs[lane.min(limbs.len())..]);
        let high = highs[index].int_add(words.shift_right(32));
        let low = sums[index].int_add(words).int_sub(high.shift_left(32));
        let mut sum = zero;
        for (half, [left, right]) in [(low, &ROTATIONS[0]), (high, &ROTATIONS[1])] {
            let wrapped = half.shift_right_each(simd.load(&right[lane..]));
            sum = sum.int_add(half.shift_left_each(simd.load(&left[lane..])) & modulus | wrapped);
        }
        // Fifteen lanes of at most 2^60 each fit a word.
        total = total.int_add(sum & modulus).int_add(sum.shift_right(60));
    }
    total.int_sum()
}

/// A word congruent to a number of fewer than 2^31 limbs modulo 2^64 - 1.
#[inline(always)]
pub(crate) fn plain_sum<S: Simd>(simd: S, limbs: &[u64]) -> u64 {
    let vectors = limbs.chunks_exact(S::LANES);
    let mut sum = simd.load_padded(vectors.remainder());
    let mut high = sum.shift_right(32);
    for words in vectors {
        let words = simd.load(words);
        sum = sum.int_add(words);
        high = high.int_add(words.shift_right(32));
    }
    let high = high.int_sum();
    let (total, carry) =
        high.rotate_left(32).overflowing_add(sum.int_sum().wrapping_sub(high << 32));
    total + u64::from(carry)
}
