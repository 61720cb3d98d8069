//! A table as a row of bits, and the bits that many such rows have in common.

use alloc::vec::Vec;
use core::ops::Range;

use crate::arch::simd::{Simd, Vector};
use crate::arith::linear::word_at;
use crate::runtime::{heap, parallel};
use crate::search::tuning::PIECE_SURVIVORS;
use crate::word::modular::Divisor;

/// Appends so many words of a pattern, whose bit `b` says whether the residue `stride * b` is allowed. The words repeat
/// after as many as the modulus. `bits` is working memory.
pub(in crate::search) fn write_pattern(
    allowed: &[bool],
    modulus: Divisor,
    stride: u32,
    count: usize,
    [words, bits]: [&mut Vec<u64>; 2],
) {
    let size = modulus.value as usize;
    // One period of the bits, and a word more.
    bits.clear();
    let mut residue = 0;
    for first in (0..size).step_by(64) {
        heap::push(
            bits,
            (0..64.min(size - first)).fold(0, |word, place| {
                let bit = u64::from(allowed[residue]);
                residue += stride as usize;
                residue = residue.min(residue.wrapping_sub(size));
                word | bit << place
            }),
        );
    }
    let mut start = bits[0];
    for doubling in (0..6).take_while(|&doubling| size << doubling < 64) {
        start |= start << (size << doubling);
    }
    (0..2).for_each(|_| heap::push(bits, 0));
    bits[size / 64] |= start << (size % 64);
    bits[size / 64 + 1] |= start >> 1 >> (63 - size % 64);
    words.extend((0..count as u64).map(|word| word_at(bits, modulus.reduce(64 * word).into())));
}

/// The words of a pattern from number `first` on. It has a block more than its period.
#[inline(always)]
pub(in crate::search) fn block_of<const WORDS: usize>(
    words: &[u64],
    modulus: Divisor,
    first: u64,
) -> &[u64; WORDS] {
    let start = modulus.reduce(first) as usize;
    words[start..start + WORDS].try_into().expect("that is its length")
}

/// Calls `take` with each bit that so many blocks all have, in rising order, until it fails. After each group of blocks
/// it stops if no bit is left: they share that branch, which no CPU can predict.
#[inline(always)]
pub(in crate::search) fn common_bits<'a, S: Simd, const WORDS: usize>(
    simd: S,
    [count, group_len]: [usize; 2],
    block: impl Fn(usize) -> &'a [u64; WORDS],
    mut take: impl FnMut(u64) -> Result<(), Crowded>,
) -> Result<(), Crowded> {
    // A block that is shorter than a vector is held in words.
    let (vectors, mut words) = (WORDS / S::LANES, [u64::MAX; WORDS]);
    let (mut left, zero) = ([simd.splat_bits(u64::MAX); WORDS], simd.splat_bits(0));
    let mut next = 0;
    while next < count {
        let end = count.min(next.saturating_add(group_len));
        for index in core::mem::replace(&mut next, end)..end {
            let block = block(index);
            for vector in 0..vectors {
                left[vector] = left[vector] & simd.load(&block[vector * S::LANES..]);
            }
            for word in vectors * S::LANES..WORDS {
                words[word] &= block[word];
            }
        }
        let mut any = zero;
        for vector in 0..vectors {
            any = any | left[vector];
        }
        let has_word = words[vectors * S::LANES..].iter().any(|&word| word != 0);
        if !has_word && (vectors == 0 || any.same_bits(zero) == (1 << S::LANES) - 1) {
            return Ok(());
        }
    }
    let mut kept = [0; WORDS];
    kept[vectors * S::LANES..].copy_from_slice(&words[vectors * S::LANES..]);
    for vector in 0..vectors {
        left[vector].store(&mut kept[vector * S::LANES..]);
    }
    each_bit(&kept, &mut take)
}

#[inline(never)]
fn each_bit(
    words: &[u64],
    take: &mut impl FnMut(u64) -> Result<(), Crowded>,
) -> Result<(), Crowded> {
    for (mut word, index) in words.iter().copied().zip(0..) {
        while word != 0 {
            take(64 * index + u64::from(word.trailing_zeros()))?;
            word &= word - 1;
        }
    }
    Ok(())
}

/// More points survived than are kept. A shorter piece must be tried.
pub(in crate::search) struct Crowded;

pub(in crate::search) fn keep(survivors: &mut Vec<u64>, offset: u64) -> Result<(), Crowded> {
    if survivors.len() == 4 * PIECE_SURVIVORS as usize {
        return Err(Crowded);
    }
    heap::push(survivors, offset);
    Ok(())
}

/// The survivors that `sieve` finds in these blocks, on all threads if they take long enough.
pub(in crate::search) fn in_parts(
    blocks: Range<u64>,
    cost: f64,
    sieve: impl Fn(Range<u64>, &mut Vec<u64>) -> Result<(), Crowded> + Sync,
) -> Result<Vec<u64>, Crowded> {
    let part = |blocks: Range<u64>| {
        let mut survivors = Vec::new();
        sieve(blocks, &mut survivors).map(|()| survivors)
    };
    let join = |earlier: Result<Vec<u64>, Crowded>, later: Result<Vec<u64>, Crowded>| {
        let mut all = earlier?;
        later?.into_iter().try_for_each(|offset| keep(&mut all, offset)).map(|()| all)
    };
    parallel::in_parts(blocks, cost, &part, &join)
}
