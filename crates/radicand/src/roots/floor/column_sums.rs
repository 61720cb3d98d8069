//! The columns of the square of signed digits, each summed as soon as its digits are known.
//!
//! The column of `len` digits is the sum of `digits[i] * digits[len - 1 - i]`. A short one is summed in scalar
//! code. Long ones go in blocks of eight. At a `len` that is a multiple of 8, vector lanes sum the terms from
//! `i = 8` to below `len / 2`, for this column and the next seven. Those need no later digit.
//!
//! A digit is at most `0.77 * 2^58` in size. Its halves are then at most 2^28 and `0.78 * 2^29`, so 32 terms
//! of any one weight stay below `0.78 * 2^63`, and a carry adds less than 2^35. Up to 2,000 digits of at most
//! `0.76 * 2^58`, a whole column fits an `i128`.

use super::signed_digits::product;
use crate::arch::rows::Rows;
use crate::arch::simd::{Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::arith::unrolled::unrolled;

const BLOCK: usize = 8;
const HALF_BITS: u32 = 29;
const RUN_TERMS: usize = 32;

/// The least length of a column that is part of a block.
#[inline(always)]
pub(super) fn first_in_blocks(kernel: Kernel) -> usize {
    kernel.thresholds.vector_columns.max(2 * BLOCK) / BLOCK * BLOCK
}

/// A column in scalar code.
#[inline(always)]
pub(super) fn short_column(rows: impl Rows, digits: &[u64]) -> i128 {
    let (low, rest) = digits.split_at(digits.len() / 8 * 4);
    let (mut digits, high) = rest.split_at(digits.len() % 8);
    let mut sum = 0;
    if let [a, b, inner @ .., c, d] = digits {
        (sum, digits) = (product(*a, *d) + product(*b, *c), inner);
    }
    if let [a, inner @ .., b] = digits {
        (sum, digits) = (sum + product(*a, *b), inner);
    }
    sum = 2 * rows.add_crosswise(sum, low.as_chunks().0, high.as_chunks().0);
    if let [middle] = digits { sum + product(*middle, *middle) } else { sum }
}

/// The sums of a block of columns, and the digits so far, each as `low + high * 2^29` with both signed.
pub(super) struct Blocks<'a> {
    lows: &'a mut [u64],
    highs: &'a mut [u64],
    len: usize,
    /// Twice the first digits.
    doubled: [u64; BLOCK],
    /// Each column but for its terms with those.
    sums: [i128; BLOCK],
}

impl<'a> Blocks<'a> {
    /// The room has two words for each digit.
    #[inline(always)]
    pub(super) fn new(room: &'a mut [u64], digits: &[u64]) -> Self {
        let (lows, highs) = room.split_at_mut(room.len() / 2);
        Self {
            lows,
            highs,
            len: 0,
            doubled: core::array::from_fn(|index| digits[index] << 1),
            sums: [0; BLOCK],
        }
    }

    /// The next column. The first is at a multiple of 8 from 16 up, and each has one digit more.
    #[inline(always)]
    pub(super) fn column(&mut self, kernel: Kernel, rows: impl Rows, digits: &[u64]) -> i128 {
        let lane = digits.len() % BLOCK;
        if lane == 0 {
            self.start_block(kernel, rows, digits);
        }
        let last = digits[digits.len() - BLOCK..].as_chunks().0;
        rows.add_crosswise(self.sums[lane], self.doubled.as_chunks().0, last)
    }

    #[cfg_attr(optimised, inline(always))]
    fn start_block(&mut self, kernel: Kernel, rows: impl Rows, digits: &[u64]) {
        let [lows, highs] = dispatch!(kernel, |simd| {
            self.split(digits);
            self.sum(simd)
        });
        let side = |lane: usize| i128::from(highs[lane] as i64) << 64 | i128::from(lows[lane]);
        let middle = &digits[self.len / 2..][..BLOCK];
        self.sums[0] = side(0);
        unrolled!(for lane in [1 2 3 4 5 6 7] below BLOCK
            => self.sums[lane] = side(lane) + short_column(rows, &middle[..lane]));
    }

    /// Only the low 32 bits of a half count.
    #[inline(always)]
    fn split(&mut self, digits: &[u64]) {
        const BIAS: u64 = 1 << (HALF_BITS - 1);
        let halves = self.lows[self.len..].iter_mut().zip(&mut self.highs[self.len..]);
        for ((low, high), digit) in halves.zip(&digits[self.len..]) {
            let biased = digit.wrapping_add(BIAS);
            (*low, *high) = ((biased % (1 << HALF_BITS)).wrapping_sub(BIAS), biased >> HALF_BITS);
        }
        self.len = digits.len();
    }

    /// The low and the high words of twice the sums.
    #[cfg_attr(optimised, inline(always))]
    fn sum<S: Simd>(&self, simd: S) -> [[u64; BLOCK]; 2] {
        let (zero, mask) = (simd.splat_bits(0), simd.splat_bits((1 << HALF_BITS) - 1));
        let (sign, shifted_sign) =
            (simd.splat_bits(1 << 63), simd.splat_bits(1 << (63 - HALF_BITS)));
        // For each vector of columns, the sums of weight 1, 2^29, 2^58 and 2^87.
        let (mut sums, mut stop) = ([[zero; 4]; BLOCK / 2], self.len / 2);
        // The newest digits come last, when their stores are done.
        while stop > BLOCK {
            let start = stop.saturating_sub(RUN_TERMS).max(BLOCK);
            let partners = self.len - stop..self.len - start + BLOCK - 1;
            let partners =
                self.lows[partners.clone()].windows(BLOCK).zip(self.highs[partners].windows(BLOCK));
            let own = self.lows[start..stop].iter().zip(&self.highs[start..stop]).rev();
            for ((&low, &high), (lows, highs)) in own.zip(partners) {
                let (low, high) = (simd.splat_half(low as u32), simd.splat_half(high as u32));
                for (vector, sums) in sums[..BLOCK / S::LANES].iter_mut().enumerate() {
                    let (lows, highs) = (
                        simd.load(&lows[vector * S::LANES..]),
                        simd.load(&highs[vector * S::LANES..]),
                    );
                    let middle = low.signed_mul_halves(highs).int_add(high.signed_mul_halves(lows));
                    sums[0] = sums[0].int_add(low.signed_mul_halves(lows));
                    sums[1] = sums[1].int_add(middle);
                    sums[2] = sums[2].int_add(high.signed_mul_halves(highs));
                }
            }
            for sums in &mut sums[..BLOCK / S::LANES] {
                for weight in 0..3 {
                    let carry =
                        sums[weight].int_add(sign).shift_right(HALF_BITS).int_sub(shifted_sign);
                    (sums[weight], sums[weight + 1]) =
                        (sums[weight] & mask, sums[weight + 1].int_add(carry));
                }
            }
            stop = start;
        }
        let mut words = [[0; BLOCK]; 2];
        for (vector, sums) in sums[..BLOCK / S::LANES].iter().enumerate() {
            let low = sums[0].shift_left(1)
                | sums[1].shift_left(HALF_BITS + 1)
                | sums[2].shift_left(2 * HALF_BITS + 1);
            let high =
                sums[2].shift_right(63 - 2 * HALF_BITS) | sums[3].shift_left(3 * HALF_BITS - 63);
            low.store(&mut words[0][vector * S::LANES..]);
            high.store(&mut words[1][vector * S::LANES..]);
        }
        words
    }
}

#[test]
fn blocks_sum_the_largest_digits_as_scalar_code_does() {
    use rand::Rng;
    const MOST: i64 = (0.77 * (1u64 << 58) as f64) as i64 >> HALF_BITS << HALF_BITS;
    let (mut rng, rows) = (crate::testing::rng(52), crate::arch::portable::Portable);
    let extremes = [MOST - (1 << 28), MOST - (1 << 28) - 1, (1 << 28) - MOST, (1 << 28) - 1 - MOST];
    for kernel in crate::testing::kernels() {
        // The first 150 digits have one style and the rest another, so long runs of terms share a sign.
        for styles in (0..25).map(|style| [style % 5, style / 5]) {
            let digits: [u64; 300] = core::array::from_fn(|index| {
                *extremes.get(styles[index / 150]).unwrap_or(&rng.random_range(-MOST..MOST)) as u64
            });
            let mut room = [0; 600];
            let mut blocks = Blocks::new(&mut room, &digits);
            for known in (2 * BLOCK..=digits.len()).map(|len| &digits[..len]) {
                let plain: i128 =
                    known.iter().zip(known.iter().rev()).map(|(&a, &b)| product(a, b)).sum();
                assert_eq!(
                    [blocks.column(kernel, rows, known), short_column(rows, known)],
                    [plain; 2]
                );
            }
        }
    }
}
