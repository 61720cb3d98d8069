//! Decimal reading and printing, by halves.
//!
//! Nineteen digits fit a limb, so a block of `h` limbs holds `19h` digits at every level, and both
//! directions work in place on one array.

use alloc::vec::Vec;

use super::divide::{Divisor, TwoLimbs};
use super::linear::{self, copy_padded, trim};
use super::product::{Factors, Multiply, Transformed};
use super::radix::Limbs;
use crate::arch::scratch::Scratch;
use crate::arch::thresholds::{PRINT_LEAF, READ_LEAF};
use crate::arch::{Kernel, heap};

const CHUNK_DIGITS: usize = 19;
const CHUNK: u64 = 10u64.pow(CHUNK_DIGITS as u32);

/// `10^(19 * block)`, as `limbs * B^zeros`.
struct TenPower {
    limbs: Vec<u64>,
    zeros: usize,
    block: usize,
}

/// The block length at the leaves, and the powers that join blocks until one holds all `chunks`.
fn powers(kernel: Kernel, chunks: usize, max_leaf: usize) -> (usize, Vec<TenPower>) {
    let levels = chunks.div_ceil(max_leaf).next_power_of_two().ilog2();
    let leaf = chunks.div_ceil(1 << levels);
    let mut powers: Vec<TenPower> = Vec::new();
    for level in 0..levels {
        let (limbs, zeros) = if let Some(half) = powers.last() {
            let mut square = heap::zeroed(2 * half.limbs.len());
            Limbs(kernel).square(&mut square, &half.limbs);
            (square, 2 * half.zeros)
        } else {
            let mut limbs = heap::zeroed(leaf + 1);
            limbs[0] = 1;
            for len in 1..=leaf {
                limbs[len] = linear::scale::<Limbs>(&mut limbs[..len], CHUNK, 0);
            }
            (limbs, 0)
        };
        let new_zeros = (linear::trailing_zeros(&limbs) / 64) as usize;
        let limbs = heap::copied(trim(&limbs[new_zeros..]));
        powers.push(TenPower { limbs, zeros: zeros + new_zeros, block: leaf << level });
    }
    (leaf, powers)
}

/// The value of at most 19 ASCII digits, eight at a time.
#[inline]
fn read_chunk(digits: &[u8]) -> u64 {
    let (head, groups) = digits.as_rchunks::<8>();
    let start = head.iter().fold(0, |value, digit| value * 10 + u64::from(digit & 15));
    groups.iter().fold(start, |value, group| {
        let ones = u64::from_le_bytes(*group) & 0x0f0f_0f0f_0f0f_0f0f;
        let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let quads = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value * 100_000_000 + (quads & 0xffff) * 10_000 + (quads >> 32)
    })
}

/// The limbs that [`read`] needs.
pub(crate) fn limbs_for(digits: usize) -> usize {
    digits.div_ceil(CHUNK_DIGITS)
}

/// Fills `limbs` with the value of one or more ASCII digits.
pub(crate) fn read(kernel: Kernel, limbs: &mut [u64], digits: &[u8]) {
    let (leaf, powers) = powers(kernel, limbs.len(), READ_LEAF);
    for (block, digits) in limbs.chunks_mut(leaf).zip(digits.rchunks(leaf * CHUNK_DIGITS)) {
        for (len, chunk) in digits.rchunks(CHUNK_DIGITS).rev().enumerate() {
            block[len] = linear::scale::<Limbs>(&mut block[..len], CHUNK, read_chunk(chunk));
        }
    }
    for power in powers {
        let (mut scratch, factor) = (Scratch::new(), Transformed::new(&power.limbs));
        let product = scratch.take(2 * power.block - power.zeros);
        for pair in limbs.chunks_mut(2 * power.block).filter(|pair| pair.len() > power.block) {
            let product = &mut product[..pair.len() - power.zeros];
            Limbs(kernel).window(product, Factors::Kept(&pair[power.block..], &factor), 0);
            pair[power.block..].fill(0);
            linear::add::<Limbs>(&mut pair[power.zeros..], product);
        }
    }
}

fn print_chunk(digits: &mut [u8], mut chunk: u64) {
    for pair in digits[1..].rchunks_exact_mut(2) {
        let value = (chunk % 100) as u8;
        pair.copy_from_slice(&[b'0' + value / 10, b'0' + value % 10]);
        chunk /= 100;
    }
    digits[0] = b'0' + chunk as u8;
}

/// The ASCII digits of a number, with some leading zeros.
pub(crate) fn print(kernel: Kernel, number: &[u64]) -> Vec<u8> {
    // 10^19 is above 2^63.
    let mut limbs = heap::zeroed((linear::bit_len::<Limbs>(number) / 63) as usize + 1);
    copy_padded(&mut limbs, number);
    let (leaf, mut powers) = powers(kernel, limbs.len(), PRINT_LEAF);
    while let Some(power) = powers.pop() {
        let mut reciprocal_space = Scratch::new();
        let divisor = Divisor::new(kernel, &power.limbs, power.block, &mut reciprocal_space);
        let mut scratch = Scratch::new();
        let quotient = scratch.take(power.block + 1);
        for pair in limbs.chunks_mut(2 * power.block).filter(|pair| pair.len() > power.block) {
            divisor.divide(quotient, &mut pair[power.zeros..]);
            copy_padded(&mut pair[power.block..], quotient);
        }
    }
    let mut digits = heap::zeroed(limbs.len() * CHUNK_DIGITS);
    for (block, digits) in limbs.chunks_mut(leaf).zip(digits.rchunks_mut(leaf * CHUNK_DIGITS)) {
        for (done, digits) in digits.rchunks_mut(CHUNK_DIGITS).enumerate() {
            let mut rest = 0;
            for limb in block.iter_mut().rev().skip(done) {
                (*limb, rest) =
                    const { TwoLimbs::new(CHUNK, 0) }.divide(rest | u128::from(*limb), 0);
            }
            print_chunk(digits, (rest >> 64) as u64);
        }
    }
    digits
}
