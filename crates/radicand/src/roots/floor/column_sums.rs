//! The columns of the square of signed digits, each summed as soon as its digits are known.
//!
//! The column of `len` digits is the sum of `digits[i] * digits[len - 1 - i]`, which the caller keeps within an `i128`.
//! A short one is summed term by term, and a longer one in pairs of terms. Where vectors are quicker, long ones go
//! in blocks of eight. At a `len` that is a multiple of 8, vector
//! lanes sum the terms from `i = 8` to below `len / 2`, for this column and the next seven. Those need no later digit.
//!
//! Lanes multiply 32 bits by 32, so a digit is split as `low + high * 2^29`, with `|low| <= 2^28`. The lanes keep one sum
//! for each weight, and pass carries on after each run of terms. No signed sum overflows:
//!
//! 1. `|high| <= MAX_DIGIT / 2^29 + 1`, and that is above 2^28.
//! 2. So a term adds at most `max(2 * 2^28, high) * high` to a sum. The 2 is for the middle weight, which takes two
//!    products.
//! 3. A sum starts a run below 2^29, and takes a carry of at most 2^34 after it. The top sum takes only carries.

use super::signed_digits::product;
use crate::arch::Kernel;
use crate::arch::rows::Rows;
use crate::arch::simd::{Simd, Vector};
use crate::word::error_bounds::two_to;

pub(super) const BLOCK: usize = 8;
const HALF_BITS: u32 = 29;
const RUN_TERMS: usize = 32;
/// The largest size of a digit.
pub(super) const MAX_DIGIT: f64 = 0.77 * two_to(2 * HALF_BITS as i64);

const _: () = {
    let high = MAX_DIGIT / two_to(HALF_BITS as i64) + 1.0;
    let term = two_to(HALF_BITS as i64).max(high) * high;
    assert!(high < two_to(31) && RUN_TERMS as f64 * term + two_to(35) < two_to(63));
};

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
        sum = product(*a, *d) + product(*b, *c);
        digits = inner;
    }
    if let [a, inner @ .., b] = digits {
        sum += product(*a, *b);
        digits = inner;
    }
    sum = 2 * rows.add_crosswise(sum, low.as_chunks().0, high.as_chunks().0);
    if let [middle] = digits { sum + product(*middle, *middle) } else { sum }
}

/// Winograd's inner product: `ab + cd = (a + d)(c + b) - ac - bd`. In a column, `a, c` and `d, b` are neighbours among the
/// digits, so the last two products serve every later column too. That halves the products. All sums are modulo 2^128.
pub(super) struct Pairs<'a> {
    /// Entry `i` is `digits[i - 1] * digits[i - 2] + digits[i - 3] * digits[i - 4] + …`.
    neighbours: &'a mut [[u64; 2]],
}

impl<'a> Pairs<'a> {
    /// The room has two words for each digit that it will take, and for one more.
    #[inline(always)]
    pub(super) fn new(room: &'a mut [u64], digits: &[u64]) -> Self {
        let mut pairs = Self { neighbours: room.as_chunks_mut().0 };
        pairs.neighbours[..2].fill([0; 2]);
        (2..=digits.len()).for_each(|len| pairs.push(&digits[..len]));
        pairs
    }

    #[inline(always)]
    fn below(&self, index: usize) -> i128 {
        let [low, high] = self.neighbours[index];
        i128::from(high) << 64 | i128::from(low)
    }

    #[inline(always)]
    fn push(&mut self, digits: &[u64]) {
        let len = digits.len();
        let sum = self.below(len - 2).wrapping_add(product(digits[len - 1], digits[len - 2]));
        self.neighbours[len] = [sum as u64, (sum >> 64) as u64];
    }

    /// `digits` has one more digit than in the call before, or than `new` took.
    #[inline(always)]
    pub(super) fn column(&mut self, rows: impl Rows, digits: &[u64]) -> i128 {
        self.push(digits);
        let (low, rest) = digits.split_at(digits.len() / 8 * 4);
        let (middle, high) = rest.split_at(digits.len() % 8);
        let mut sum = self.below(low.len() + middle.len()).wrapping_sub(self.below(low.len()));
        for (low, high) in low.as_chunks::<4>().0.iter().rev().zip(high.as_chunks::<4>().0) {
            for index in [0, 2] {
                let [a, c, d, b] = [low[2 - index], low[3 - index], high[index], high[index + 1]];
                sum = sum.wrapping_add(product(a.wrapping_add(d), c.wrapping_add(b)));
            }
        }
        2 * sum.wrapping_sub(self.below(digits.len())) + short_column(rows, middle)
    }
}

/// The digits of whole blocks, each as `low + high * 2^29` with both signed. Only the low 32 bits of a half count.
pub(super) struct Blocks<'a> {
    lows: &'a mut [u64],
    highs: &'a mut [u64],
    len: usize,
    /// Twice the first digits.
    doubled: [u64; BLOCK],
}

/// What the columns of one block share.
pub(super) struct Block {
    /// The low and the high words of twice their terms from the vector lanes.
    sums: [[u64; BLOCK]; 2],
    middle: [u64; BLOCK],
}

impl<'a> Blocks<'a> {
    /// Starts with one or more blocks. The room has two words for each digit that it will take.
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, room: &'a mut [u64], digits: &[[u64; BLOCK]]) -> Self {
        let (lows, highs) = room.split_at_mut(room.len() / 2);
        let mut blocks = Self { lows, highs, len: 0, doubled: digits[0].map(|digit| digit << 1) };
        for block in digits {
            blocks.push(simd, block);
        }
        blocks
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, digits: &[u64; BLOCK]) {
        let (bias, mask) =
            (simd.splat_bits(1 << (HALF_BITS - 1)), simd.splat_bits((1 << HALF_BITS) - 1));
        let (lows, highs) =
            (&mut self.lows[self.len..][..BLOCK], &mut self.highs[self.len..][..BLOCK]);
        for vector in 0..BLOCK / S::LANES {
            let biased = simd.load(&digits[vector * S::LANES..]).int_add(bias);
            (biased & mask).int_sub(bias).store(&mut lows[vector * S::LANES..]);
            biased.shift_right(HALF_BITS).store(&mut highs[vector * S::LANES..]);
        }
        self.len += BLOCK;
    }

    /// Takes one more block, which `digits` ends with.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next<S: Simd>(&mut self, simd: S, digits: &[u64]) -> Block {
        self.push(simd, digits.last_chunk().expect("there is a block"));
        let middle = *digits[self.len / 2..].first_chunk().expect("there are two blocks");
        Block { sums: self.sum(simd), middle }
    }

    /// The column that has `lane` digits more than the block's first, and ends with `last`.
    #[inline(always)]
    pub(super) fn column(&self, rows: impl Rows, block: &Block, lane: usize, last: &[u64]) -> i128 {
        let Block { sums: [lows, highs], middle } = block;
        let mut sum = i128::from(highs[lane] as i64) << 64 | i128::from(lows[lane]);
        for index in 0..lane.div_ceil(2) {
            let partner = lane - 1 - index;
            sum += product(middle[index] << u32::from(index < partner), middle[partner]);
        }
        rows.add_crosswise(sum, self.doubled.as_chunks().0, last[..BLOCK].as_chunks().0)
    }

    /// The low and the high words of twice the sums.
    #[cfg_attr(optimised, inline(always))]
    fn sum<S: Simd>(&self, simd: S) -> [[u64; BLOCK]; 2] {
        let zero = simd.splat_bits(0);
        let mask = simd.splat_bits((1 << HALF_BITS) - 1);
        let sign = simd.splat_bits(1 << 63);
        let shifted_sign = simd.splat_bits(1 << (63 - HALF_BITS));
        // For each vector of columns, the sums of weight 1, 2^29, 2^58 and 2^87.
        let mut sums = [[zero; 4]; BLOCK / 2];
        let mut stop = self.len / 2;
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
fn each_way_sums_the_largest_digits_exactly() {
    use rand::Rng;
    const MOST: i64 = MAX_DIGIT as i64 >> HALF_BITS << HALF_BITS;
    let mut rng = crate::testing::rng(52);
    let rows = crate::arch::portable::Portable;
    let extremes = [MOST - (1 << 28), MOST - (1 << 28) - 1, (1 << 28) - MOST, (1 << 28) - 1 - MOST];
    for kernel in crate::testing::kernels() {
        // The first 150 digits have one style and the rest another, so long runs of terms share a sign.
        for styles in (0..25).map(|style| [style % 5, style / 5]) {
            let digits: [u64; 304] = core::array::from_fn(|index| {
                *extremes
                    .get(styles[usize::from(index >= 150)])
                    .unwrap_or(&rng.random_range(-MOST..MOST)) as u64
            });
            crate::arch::dispatch!(kernel, |simd| {
                let mut room = [0; 600];
                let mut blocks = Blocks::new(simd, &mut room, digits[..BLOCK].as_chunks().0);
                let mut pairs_room = [0; 610];
                let mut pairs = Pairs::new(&mut pairs_room, &digits[..2 * BLOCK - 1]);
                for start in (2 * BLOCK..digits.len()).step_by(BLOCK) {
                    let block = blocks.next(simd, &digits[..start]);
                    for (lane, known) in (0..BLOCK).map(|lane| (lane, &digits[..start + lane])) {
                        let plain: i128 = known
                            .iter()
                            .zip(known.iter().rev())
                            .map(|(&a, &b)| product(a, b))
                            .sum();
                        let in_block =
                            blocks.column(rows, &block, lane, &known[known.len() - BLOCK..]);
                        assert_eq!(
                            [in_block, pairs.column(rows, known), short_column(rows, known)],
                            [plain; 3]
                        );
                    }
                }
            });
        }
    }
}
