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

use core::hint::black_box;

use crate::arch::rows::Rows;
use crate::arith::linear::word_at;
use crate::word::square::nearest_sqrt_wide;

const DIGIT_BITS: u32 = 58;
const TOP_BITS: u64 = 63;
/// With fewer bits below the point, an integer would too often be within reach. With more, the last
/// digit could start below the first limb of the fraction.
const LEAST_FRACTION_BITS: u64 = 7;
pub(super) const MAX_ROOT_LIMBS: usize = 1800;

/// The 64 bits of `n` from `position` on, with zeros below the number. It has a limb above them.
#[inline(always)]
fn word_from(n: &[u64], position: i64) -> u64 {
    let Ok(position) = u64::try_from(position) else { return n[0].unbounded_shl(-position as u32) };
    let pair = &n[(position / 64) as usize..][..2];
    ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (position % 64)) as u64
}

#[inline(always)]
fn product(a: u64, b: u64) -> i128 {
    i128::from(a as i64) * i128::from(b as i64)
}

/// The sum of `digits[i] * digits[len - 1 - i]`.
#[inline(always)]
fn crosswise(rows: impl Rows, digits: &[u64]) -> i128 {
    let (low, rest) = digits.split_at(digits.len() / 8 * 4);
    let (mut digits, high) = rest.split_at(digits.len() % 8);
    let mut sum = rows.signed_crosswise(low.as_chunks().0, high.as_chunks().0);
    if let [a, b, inner @ .., c, d] = digits {
        (sum, digits) = (sum + product(*a, *d) + product(*b, *c), inner);
    }
    if let [a, inner @ .., b] = digits {
        (sum, digits) = (sum + product(*a, *b), inner);
    }
    if let [middle] = digits { 2 * sum + product(*middle, *middle) } else { 2 * sum }
}

/// The digits after `T` for a root of `root_bits > 64` bits.
#[inline(always)]
pub(super) fn digit_count(root_bits: u64) -> usize {
    (root_bits + LEAST_FRACTION_BITS - TOP_BITS).div_ceil(DIGIT_BITS.into()) as usize
}

/// Fills `out` with the estimate, and returns its bits. Entry `j - 1` of `digits` will be `q[j]`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn estimate(
    rows: impl Rows,
    out: &mut [u64],
    digits: &mut [u64],
    n: &[u64],
    root_bits: u64,
) -> u64 {
    const MASK: u64 = (1 << DIGIT_BITS) - 1;
    let mut position = 2 * (root_bits - TOP_BITS) as i64;
    let leading =
        u128::from(word_at(n, position as u64 + 64)) << 64 | u128::from(word_from(n, position));
    // A compiler that knows these two to be positive makes each signed product of three unsigned ones.
    let top = black_box(nearest_sqrt_wide(leading).min(i64::MAX as u64));
    // `2^125 / T`, too small by at most 1 and so by at most a relative 2^-62.
    let reciprocal = black_box((((1u128 << 125) - 1) / u128::from(top)) as u64);
    let mut rest = leading as i128 - product(top, top);
    // `ahead` has the products of the next column whose digits are known.
    let mut next_digit = core::convert::identity(
        #[inline(always)]
        |later: i128, ahead: i128| {
            position -= i64::from(DIGIT_BITS);
            let value = ((rest << DIGIT_BITS) | i128::from(word_from(n, position) & MASK)) - later;
            let cut = (value >> 60) as i64 - (ahead >> (60 + DIGIT_BITS)) as i64;
            let digit = (((product(cut as u64, reciprocal) >> 64) as i64 + 2) >> 2) as u64;
            rest = value - product(top, digit << 1);
            digit
        },
    );
    let first = next_digit(0, 0);
    let mut later = product(first, first);
    digits[0] = first;
    for index in 1..digits.len() {
        let ahead = crosswise(rows, &digits[1..index]);
        digits[index] = next_digit(later, ahead);
        later = ahead + product(first << 1, digits[index]);
    }

    // The digits join from the lowest up. `open` has `place` bits of the next limb.
    let fraction_bits = TOP_BITS + digits.len() as u64 * u64::from(DIGIT_BITS) - root_bits;
    let (mut open, mut place, mut carry, mut filled) = (0, 64 - fraction_bits as u32, 0, 0);
    for &digit in digits.iter().rev() {
        let sum = digit as i64 + carry;
        carry = sum >> DIGIT_BITS;
        (open, place) = (open | (sum as u64 & MASK) << place, place + DIGIT_BITS);
        if place >= 64 {
            (out[filled], filled, place) = (open, filled + 1, place - 64);
            open = (sum as u64 & MASK) >> (DIGIT_BITS - place);
        }
    }
    let top = u128::from(top.wrapping_add_signed(carry)) << (place % 64) | u128::from(open);
    out[filled] = top as u64;
    if let Some(last) = out.get_mut(filled + 1) {
        *last = (top >> 64) as u64;
    }
    fraction_bits
}
