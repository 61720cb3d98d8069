//! An estimate of a square root, one signed digit at a time from the top.
//!
//! Scale the number to `N = A + Σ a[j] β^-j`, where `β = 2^58` and `2^124 <= A < 2^126`. Its root is
//! `X = T + Σ q[j] β^-j`. Column `j` of `X²` is `2T q[j]` plus products of earlier digits, so each digit
//! is one quotient. Digits are signed and may overlap, so none is ever corrected.
//!
//! Invariant: after digit `j`, `rest` is `β^j` times what the columns up to `j` leave of `N` so far, and
//! `rest - later / β` is at most `0.75 * 2T` in size, where `later` is all of column `j + 1` but its
//! term with `T`. Every digit after `q[1]` is below `0.76 β` in size, as `column_sums` needs.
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

use super::column_sums::{BLOCK, Blocks, first_in_blocks, short_column};
use super::signed_digits::{field_from, join, product};
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::linear::word_at;
use crate::arith::unrolled::unrolled;
use crate::word::square::nearest_sqrt_wide;

const DIGIT_BITS: u32 = 58;
const TOP_BITS: u64 = 63;
/// With fewer bits below the point, an integer would too often be within reach. With more, the last
/// digit could start below the first limb of the fraction.
const LEAST_FRACTION_BITS: u64 = 7;
pub(super) const MAX_ROOT_LIMBS: usize = 1800;

/// The digits after `T` for a root of `root_bits > 64` bits.
#[inline(always)]
fn digit_count(root_bits: u64) -> usize {
    (root_bits + LEAST_FRACTION_BITS - TOP_BITS).div_ceil(DIGIT_BITS.into()) as usize
}

/// The room for those, and for the rest of their last block.
#[inline(always)]
pub(super) fn room_for(root_bits: u64) -> usize {
    digit_count(root_bits) + BLOCK
}

/// What leads from one digit to the next.
#[derive(Clone, Copy)]
struct Sweep<'a> {
    n: &'a [u64],
    /// Where the number's last digit that was read starts.
    position: i64,
    /// 16 times what the next digit divides: `β * rest - later` above, plus the number's digit. So its high
    /// word is in units of 2^60. By step 2 it fits, and its terms may be summed modulo 2^128.
    value: i128,
    /// `2^125 / T`, too small by at most 1 and so by at most a relative 2^-62.
    reciprocal: u64,
    /// From `q[2]` on, a digit takes itself times `16 (2Tβ + 2 q[1])` from the next value. One product by
    /// that, in two signed words, is the shortest way from a digit to the next.
    weight: [u64; 2],
}

impl Sweep<'_> {
    #[inline(always)]
    fn read_column(&mut self) {
        const MASK: u64 = (1 << DIGIT_BITS) - 1;
        self.position -= i64::from(DIGIT_BITS);
        // The value is a multiple of 16, so the two parts share no bit.
        self.value =
            self.value << DIGIT_BITS | i128::from((field_from(self.n, self.position) & MASK) << 4);
    }

    /// `ahead` has the products of the next column whose digits are known.
    #[inline(always)]
    fn digit(&self, ahead: i128) -> u64 {
        let cut = (self.value >> 64) as i64 - (ahead >> (60 + DIGIT_BITS)) as i64;
        (((product(cut as u64, self.reciprocal) >> 64) as i64 + 2) >> 2) as u64
    }

    #[inline(always)]
    fn advance(&mut self, ahead: i128) -> u64 {
        let digit = self.digit(ahead);
        self.read_column();
        let high = i128::from(digit.wrapping_mul(self.weight[1])) << 64;
        let without_digit = self.value.wrapping_sub(ahead << 4);
        self.value = without_digit.wrapping_sub(high).wrapping_sub(product(digit, self.weight[0]));
        digit
    }

    /// Fills `later` from `first_in_blocks + 1` to below `end`. Its entry `i` is `q[i + 3]`.
    #[inline(never)]
    fn in_blocks(
        self,
        kernel: Kernel,
        rows: impl Rows,
        doubled: u64,
        later: &mut [u64],
        end: usize,
    ) {
        dispatch!(kernel, |simd| {
            let (mut sweep, mut scratch, mut len) = (self, Scratch::new(), first_in_blocks(kernel));
            let mut blocks =
                Blocks::new(simd, scratch.take(2 * end), later[..len - BLOCK].as_chunks().0);
            let mut newest = later[len];
            loop {
                // Read from memory, its words need not each be moved out of a vector.
                let block = blocks.next(simd, &later[..len]);
                let block = black_box(&block);
                let window = &mut later[len - BLOCK..][..2 * BLOCK + 1];
                unrolled!(for turn in [1 2 3 4 5 6 7 8] below BLOCK + 1 => {
                    let column = blocks.column(rows, block, turn - 1, &window[turn - 1..]);
                    newest = sweep.advance(column + product(doubled, newest));
                    window[BLOCK + turn] = newest;
                    if len + turn + 1 == end {
                        return;
                    }
                });
                len += BLOCK;
            }
        })
    }
}

/// Fills `out` with the estimate, and returns its bits. `digits` has [`room_for`] words, and its entry
/// `j - 1` will be `q[j]`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn estimate(
    kernel: Kernel,
    rows: impl Rows,
    out: &mut [u64],
    digits: &mut [u64],
    n: &[u64],
    root_bits: u64,
) -> u64 {
    let (count, position) = (digit_count(root_bits), 2 * (root_bits - TOP_BITS));
    let leading = u128::from(word_at(n, position + 64)) << 64 | u128::from(word_at(n, position));
    // A compiler that knows how a factor was made would form each signed product of three unsigned ones.
    let top = black_box(nearest_sqrt_wide(leading).min(i64::MAX as u64));
    let mut sweep = Sweep {
        n,
        position: position as i64,
        value: (leading as i128 - product(top, top)) << 4,
        reciprocal: black_box((((1u128 << 125) - 1) / u128::from(top)) as u64),
        weight: [0; 2],
    };
    sweep.read_column();
    let (first, [first_slot, second_slot, later @ ..]) = (sweep.digit(0), &mut *digits) else {
        unreachable!("there is room for a block")
    };
    *first_slot = first;
    if count > 1 {
        sweep.value -= product(top, first << 1) * 16;
        sweep.read_column();
        sweep.value = sweep.value.wrapping_sub(product(first, first << 4));
        let weight = (i128::from(top) << (DIGIT_BITS + 5)) + (i128::from(first as i64) << 5);
        sweep.weight = [black_box(weight as u64), ((weight + (1 << 63)) >> 64) as u64];
        *second_slot = sweep.advance(0);
    }
    if count > 2 {
        let (end, in_blocks, second) = (count - 2, first_in_blocks(kernel) + 1, *second_slot);
        let (doubled, mut newest) =
            (black_box(second << 1), sweep.advance(product(second, second)));
        later[0] = newest;
        // The term with the newest digit joins last, so that the rest of the column need not wait for it.
        let short = &mut later[..end.min(in_blocks)];
        unrolled!(for known in [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] below short.len() => {
            newest = sweep.advance(short_column(rows, &short[..known - 1]) + product(doubled, newest));
            short[known] = newest;
        });
        if end > in_blocks {
            sweep.in_blocks(kernel, rows, doubled, later, end);
        }
    }
    let fraction_bits = TOP_BITS + count as u64 * u64::from(DIGIT_BITS) - root_bits;
    join(out, top, &digits[..count], DIGIT_BITS, fraction_bits as u32);
    fraction_bits
}
