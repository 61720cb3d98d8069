//! An estimate of a square root, one signed digit at a time from the top.
//!
//! Scale the number to `N = A + Σ a[j] β^-j`, where `β = 2^58` and `2^124 <= A < 2^126`. Its root is
//! `X = T + Σ q[j] β^-j`. Column `j` of `X²` is `2T q[j]` plus products of earlier digits, so each digit
//! is one quotient. Digits are signed and may overlap, so none is ever corrected.
//!
//! Invariant: after digit `j`, `rest` is `β^j` times what the columns up to `j` leave of `N` so far, and
//! `rest - later / β` is at most `0.75 * 2T` in size, where `later` is all of column `j + 1` but its
//! term with `T`. Every digit is below `0.76 β` in size.
//!
//! 1. `T` is within `1/2 + 2^-12` of `√A`, or at most 1 below it where it is clamped, which the next
//!    digit absorbs: `q[1]` is allowed up to `1.01 β`. Also `2T >= 2^63`.
//! 2. So the value that digit `j` divides is below `1.01 * 2Tβ < 2^123`, and fits a word in units of 2^60.
//! 3. The quotient is off by 1/2 from rounding, by less than `2^60 / 2T <= 1/8` from cutting that value
//!    and the products ahead, which err in opposite directions, and by `1.01 β / 2^62 < 0.064` from
//!    the reciprocal.
//! 4. It does not see the term `2 q[1] q[j]` of `later`, which is below `1.54 β² < 0.05 * 2Tβ`. With
//!    step 3 that gives the invariant for `rest`, and so the size of the next digit.
//! 5. Up to 2,000 digits, no sum of products passes 2^127, and the columns after `later`, with the
//!    unread `a[j]`, add less than `2^-40 * 2T`.
//! 6. So after the last digit `d`, `|N - X²| < 0.76 * 2T β^-d`, and `X` is within `β^-d` of `√N`.

use super::fraction::Fraction;
use crate::arch::scratch::Scratch;
use crate::arith::linear::{funnel, limb_at};
use crate::word::square::nearest_sqrt_wide;

const DIGIT_BITS: u32 = 58;
const TOP_BITS: u64 = 63;
/// With fewer bits below the point, an integer would too often be within reach. With more, the last
/// digit could start below the first limb of the fraction.
const LEAST_FRACTION_BITS: u64 = 7;
pub(super) const MAX_ROOT_LIMBS: usize = 1800;

/// The 64 bits of `n` from `position` on, with zeros below the number.
#[inline(always)]
fn word_from(n: &[u64], position: i64) -> u64 {
    let index = (position >> 6) as usize;
    funnel(limb_at(n, index.wrapping_add(1)), limb_at(n, index), position as u32 % 64)
}

#[inline(always)]
fn product(a: u64, b: u64) -> i128 {
    i128::from(a as i64) * i128::from(b as i64)
}

/// The sum of `digits[i] * digits[len - 1 - i]`.
#[inline(always)]
fn crosswise(digits: &[u64]) -> i128 {
    let (half, mut sums) = (digits.len() / 2, [0; 2]);
    let (low, high) = (&digits[..half], &digits[digits.len() - half..]);
    let ((low_pairs, low_rest), (high_rest, high_pairs)) =
        (low.as_chunks::<2>(), high.as_rchunks::<2>());
    for (low, high) in low_pairs.iter().zip(high_pairs.iter().rev()) {
        sums = [sums[0] + product(low[0], high[1]), sums[1] + product(low[1], high[0])];
    }
    if let ([low], [high]) = (low_rest, high_rest) {
        sums[0] += product(*low, *high);
    }
    let middle = if digits.len() % 2 == 1 { product(digits[half], digits[half]) } else { 0 };
    2 * (sums[0] + sums[1]) + middle
}

/// Fills `root` with the integer part. The root has `root_bits > 64` bits.
#[cfg_attr(optimised, inline(always))]
pub(super) fn estimate(root: &mut [u64], n: &[u64], root_bits: u64) -> Fraction {
    let count = (root_bits + LEAST_FRACTION_BITS - TOP_BITS).div_ceil(DIGIT_BITS.into());
    let mut scratch = Scratch::new();
    // Entry `j - 1` is `q[j]`.
    let digits = scratch.take(count as usize);
    let mut position = 2 * (root_bits - TOP_BITS) as i64;
    let leading =
        u128::from(word_from(n, position + 64)) << 64 | u128::from(word_from(n, position));
    let top = nearest_sqrt_wide(leading).min(i64::MAX as u64);
    // `2^125 / T`, too small by less than 1 and so by less than a relative 2^-62.
    let reciprocal = (((1u128 << 125) - 1) / u128::from(top)) as u64;
    let (mut rest, mut later) = (leading as i128 - product(top, top), 0i128);
    for j in 1..=digits.len() {
        position -= i64::from(DIGIT_BITS);
        let next = word_from(n, position) & ((1 << DIGIT_BITS) - 1);
        let value = (rest << DIGIT_BITS).wrapping_sub(later) + i128::from(next);
        // The products of column `j + 1` whose digits are known.
        let ahead = if j > 1 { crosswise(&digits[1..j - 1]) } else { 0 };
        let cut = (value >> 60) as i64 - (ahead >> (60 + DIGIT_BITS)) as i64;
        let digit = (((product(cut as u64, reciprocal) >> 64) as i64 + 2) >> 2) as u64;
        digits[j - 1] = digit;
        rest = value - product(top, digit << 1);
        later = ahead + product(digits[0], digit << u32::from(j > 1));
    }

    // The digits join from the lowest up. Bit 0 of `sum` stands at the start of the next limb.
    let fraction_bits = TOP_BITS + count * u64::from(DIGIT_BITS) - root_bits;
    let (mut sum, mut place, mut index) = (0i128, 64 - fraction_bits as u32, digits.len());
    let mut next_limb = || {
        while place < 64 && index <= digits.len() {
            index = index.wrapping_sub(1);
            sum += i128::from(*digits.get(index).unwrap_or(&top) as i64) << (place % 64);
            place += DIGIT_BITS;
        }
        let limb = sum as u64;
        (sum, place) = (sum >> 64, place.wrapping_sub(64));
        limb
    };
    let fraction = Fraction::within(next_limb(), fraction_bits);
    root.iter_mut().for_each(|limb| *limb = next_limb());
    fraction
}
