//! Decimal reading and printing of short numbers.

use crate::arch::thresholds::PRINT_LEAF;
use crate::arch::{Kernel, dispatch_rows};
use crate::arith::linear;
use crate::arith::radix::Limbs;

/// The digits that fit a limb.
pub(super) const CHUNK_DIGITS: usize = 19;
pub(super) const CHUNK: u64 = 10u64.pow(CHUNK_DIGITS as u32);
/// Printing works in groups that leave room for sums of their products.
pub(super) const GROUP_DIGITS: usize = 16;
const GROUP: u64 = 10u64.pow(GROUP_DIGITS as u32);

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

/// Fills the limbs of `block` with the value of as many chunks of ASCII digits.
#[inline]
pub(super) fn read(block: &mut [u64], digits: &[u8]) {
    for (len, chunk) in digits.rchunks(CHUNK_DIGITS).rev().enumerate() {
        block[len] = linear::scale::<Limbs>(&mut block[..len], CHUNK, read_chunk(chunk));
    }
}

/// The groups that hold any number of so many bits. A group has 53.15 bits.
pub(super) const fn groups_for(bits: usize) -> usize {
    bits * 1234 / 65_536 + 1
}

/// Groups are summed in pairs, which share their loads.
const PAIRS: usize = groups_for(64 * PRINT_LEAF).div_ceil(2);

/// The lowest limb whose weight `B^i` can reach this pair.
const fn first_limb(pair: usize) -> usize {
    (pair * 2048).div_ceil(1234)
}

const WEIGHT_COUNT: usize = {
    let (mut count, mut pair) = (0, 0);
    while pair < PAIRS {
        (count, pair) = (count + PRINT_LEAF - first_limb(pair), pair + 1);
    }
    count
};

/// For each pair in turn, those two groups of the weight of each limb from its first.
static WEIGHTS: [[u64; 2]; WEIGHT_COUNT] = {
    let (mut table, mut weight, mut limb) = ([[0; 2]; _], [0; 2 * PAIRS], 0);
    weight[0] = 1;
    while limb < PRINT_LEAF {
        let (mut group, mut start, mut carry) = (0, 0, 0u128);
        while group < 2 * PAIRS {
            let first = first_limb(group / 2);
            if limb >= first {
                table[start + limb - first][group % 2] = weight[group];
            } else {
                assert!(weight[group] == 0);
            }
            carry += (weight[group] as u128) << 64;
            (weight[group], carry) = ((carry % GROUP as u128) as u64, carry / GROUP as u128);
            (start, group) = (start + group % 2 * (PRINT_LEAF - first), group + 1);
        }
        limb += 1;
    }
    table
};

/// The quotient and remainder by 10^16, by the division of Möller and Granlund.
#[inline(always)]
fn divide_by_group(sum: u128) -> (u128, u64) {
    const SHIFT: u32 = GROUP.leading_zeros();
    const DIVISOR: u64 = GROUP << SHIFT;
    const RECIPROCAL: u64 = (u128::MAX / DIVISOR as u128) as u64;
    let (high, top) = ((sum >> 64) as u64 / GROUP, (sum >> 64) as u64 % GROUP);
    let dividend = (u128::from(top) << 64 | u128::from(sum as u64)) << SHIFT;
    let guess = (u128::from(RECIPROCAL) * (dividend >> 64)).wrapping_add(dividend);
    let low = ((guess >> 64) as u64).wrapping_add(1);
    let rest = (dividend as u64).wrapping_sub(low.wrapping_mul(DIVISOR));
    let is_over = rest > guess as u64;
    let low = low.wrapping_sub(is_over.into());
    let rest = core::hint::select_unpredictable(is_over, rest.wrapping_add(DIVISOR), rest);
    let (low, rest) = if rest >= DIVISOR { (low + 1, rest - DIVISOR) } else { (low, rest) };
    (u128::from(high) << 64 | u128::from(low), rest >> SHIFT)
}

/// The ASCII digits of a number below 10^8. Each step splits every field of a word in two.
#[inline(always)]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0xf_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

#[inline(always)]
fn write_group(digits: &mut [u8; GROUP_DIGITS], value: u64) {
    digits[..8].copy_from_slice(&eight_digits(value / 100_000_000));
    digits[8..].copy_from_slice(&eight_digits(value % 100_000_000));
}

/// Fills `digits`, whole groups that hold the number and are at most [`groups_for`] its limbs. Each is a
/// sum of limbs times weights, and there are fewer than 2^9 of those, each below 2^118.
pub(super) fn print(kernel: Kernel, digits: &mut [u8], number: &[u64]) {
    const { assert!(PRINT_LEAF < 1 << 9) };
    dispatch_rows!(kernel, |_rows| {
        let (mut groups, mut weights, mut carry) = (digits.as_chunks_mut().0, &WEIGHTS[..], 0);
        for pair in 0..groups.len().div_ceil(2) {
            let mut sums = [0u128; 2];
            for (&limb, weights) in number[first_limb(pair)..].iter().zip(weights) {
                sums[0] += u128::from(limb) * u128::from(weights[0]);
                sums[1] += u128::from(limb) * u128::from(weights[1]);
            }
            weights = &weights[PRINT_LEAF - first_limb(pair)..];
            for sum in sums {
                let Some(group) = groups.split_off_last_mut() else { break };
                // The top group holds all that is left.
                let value;
                (carry, value) = if groups.is_empty() {
                    (0, (sum + carry) as u64)
                } else {
                    divide_by_group(sum + carry)
                };
                write_group(group, value);
            }
        }
    });
}
