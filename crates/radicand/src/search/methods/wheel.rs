//! The wheel: the offsets in one piece of a line that every modulus allows.
//!
//! With `W` the size of the wheel, an offset is `spoke + W j`, and `j` is the number of a bit in that spoke's row.
//! A block of a row is ANDed in registers with the patterns of the best moduli. The few bits that are left are then
//! tried against the other moduli, one at a time.

use alloc::vec::Vec;
use core::ops::Range;

use super::spokes::Spokes;
use crate::arch::simd::Simd;
use crate::arch::{Kernel, dispatch};
use crate::runtime::heap;
use crate::search::sieve::moduli::Modulus;
use crate::search::sieve::patterns::{self, Crowded, block_of, common_bits, keep, write_pattern};
use crate::search::tuning::*;
use crate::settings::thresholds::general::LEAST_WHEEL_LEN;
use crate::word::modular::Divisor;

const BLOCK_WORDS: usize = 32;
const BLOCK_BITS: u64 = 64 * BLOCK_WORDS as u64;
/// An offset is an input of [`Divisor::reduce`].
pub(super) const MAX_LEN: u64 = 1 << (Divisor::INPUT_BITS - 1);

/// The words of every row for one odd modulus `m` that does not divide `W`.
///
/// Bit `b` of word `i` says whether `W (64 i + b)` is allowed. Word `w` of a row stands for `spoke + 64 W w`, which is
/// `64 W (w + spoke / 64 W)` modulo `m`.
struct Pattern {
    divisor: Divisor,
    /// `1 / 64 W` modulo `m`.
    inverse: u32,
    words: Vec<u64>,
}

impl Pattern {
    fn new(modulus: &Modulus, wheel_size: u32, scratch: &mut Vec<u64>) -> Self {
        let divisor = modulus.divisor;
        let (stride, count) =
            (divisor.reduce(wheel_size.into()), divisor.value as usize + BLOCK_WORDS);
        let mut words = heap::with_capacity(count);
        write_pattern(&modulus.allowed, divisor, stride, count, [&mut words, scratch]);
        let totient = divisor.value - divisor.value / modulus.prime;
        Self { divisor, inverse: divisor.pow(divisor.times(stride, 64), totient - 1), words }
    }

    #[inline(always)]
    fn block(&self, spoke: u32, first_word: u64) -> &[u64; BLOCK_WORDS] {
        // The product is below 2^47, since a wheel is below 2^31.
        block_of(&self.words, self.divisor, u64::from(spoke) * u64::from(self.inverse) + first_word)
    }
}

pub(super) struct Wheel {
    /// The offsets are those below this.
    pub(super) len: u64,
    spokes: Spokes,
    patterns: Vec<Pattern>,
    others: Vec<Modulus>,
    /// The time for the whole piece, and about how many values pass.
    pub(super) cost: f64,
    pub(super) survivors: f64,
}

impl Wheel {
    /// A wheel for up to `wanted` values. It takes fewer if those would leave too many, or to end with a whole turn
    /// unless they are the last.
    pub(super) fn new(mut moduli: Vec<Modulus>, wanted: u64, is_last: bool) -> Self {
        let density: f64 = moduli.iter().map(|modulus| modulus.density).product();
        let mut len = wanted.min((PIECE_SURVIVORS / density) as u64);
        let limit = if len < LEAST_WHEEL_LEN { 1 } else { (len / BLOCK_BITS).min(i32::MAX as u64) };
        let spokes = Spokes::take(&mut moduli, limit as u32);
        let turn = u64::from(spokes.size) * BLOCK_BITS;
        if !(is_last && len == wanted) && len > turn {
            len -= len % turn;
        }
        let blocks = spokes.count() as f64 * len.div_ceil(turn) as f64;

        moduli.sort_unstable_by(|a, b| a.density.total_cmp(&b.density));
        let mut bits_left = len as f64 * spokes.density;
        let left_cost = |bits: f64| bits * BIT_COST + bits * blocks / (bits + blocks) * SCAN_COST;
        let (mut patterns, mut others, mut scratch) = (
            heap::with_capacity(moduli.len()),
            heap::with_capacity(moduli.len()),
            heap::with_capacity(8),
        );
        for modulus in moduli {
            let words = modulus.allowed.len() + BLOCK_WORDS;
            let cost = blocks * BLOCK_COST + words as f64 * PATTERN_WORD_COST + TABLE_COST;
            if modulus.prime != 2
                && cost < left_cost(bits_left) - left_cost(bits_left * modulus.density)
            {
                patterns.push(Pattern::new(&modulus, spokes.size, &mut scratch));
                bits_left *= modulus.density;
            } else {
                others.push(modulus);
            }
        }
        let cost = blocks * BLOCK_COST * (2 + patterns.len()) as f64 + left_cost(bits_left);
        Self { len, spokes, patterns, others, cost, survivors: len as f64 * density }
    }

    /// A length for the next piece: as long as can be, without keeping a caller waiting.
    pub(super) fn next_len(&self) -> u64 {
        let growth = (piece_budget() / self.cost).min(PIECE_GROWTH as f64);
        ((self.len as f64 * growth) as u64).clamp(BLOCK_BITS, MAX_LEN)
    }

    /// The survivors, in rising order.
    pub(super) fn run(&self, kernel: Kernel) -> Result<Vec<u64>, Crowded> {
        let row_blocks = self.len.div_ceil(u64::from(self.spokes.size) * BLOCK_BITS);
        let blocks = self.spokes.count() as u64 * row_blocks;
        let mut survivors = patterns::in_parts(0..blocks, self.cost, |blocks, survivors| {
            dispatch!(kernel, |simd| self.sieve(simd, blocks, row_blocks, survivors))
        })?;
        survivors.sort_unstable();
        Ok(survivors)
    }

    /// The blocks are numbered row by row.
    #[inline(always)]
    fn sieve(
        &self,
        simd: impl Simd,
        blocks: Range<u64>,
        row_blocks: u64,
        survivors: &mut Vec<u64>,
    ) -> Result<(), Crowded> {
        let mut spokes = self.spokes.starting_at((blocks.start / row_blocks) as usize);
        let mut spoke = spokes.next().expect("a wheel has a spoke");
        let mut first_word = blocks.start % row_blocks * BLOCK_WORDS as u64;
        for _ in blocks {
            if first_word == row_blocks * BLOCK_WORDS as u64 {
                (spoke, first_word) = (spokes.next().expect("each row has its spoke"), 0);
            }
            let take = |bit: u64| {
                let offset =
                    u64::from(spoke) + u64::from(self.spokes.size) * (64 * first_word + bit);
                // Several moduli share a branch, which no CPU can predict.
                let passes = |some: &[Modulus]| {
                    some.iter().fold(true, |all, modulus| all & modulus.allows(offset))
                };
                if offset < self.len && self.others.chunks(4).all(passes) {
                    keep(survivors, offset)
                } else {
                    Ok(())
                }
            };
            common_bits(
                simd,
                [self.patterns.len(); 2],
                #[inline(always)]
                |index| self.patterns[index].block(spoke, first_word),
                take,
            )?;
            first_word += BLOCK_WORDS as u64;
        }
        Ok(())
    }
}
