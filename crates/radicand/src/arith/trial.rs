//! Trial division by sixteen small primes in one pass, with the product of two in each lane.
//!
//! A product is below 2^26, so a weight is below 2^27. A block adds 18 products of a weight and half a limb,
//! which stay below 2^64.

use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::word::two_adic::inverse;

/// Every prime is odd and below this.
pub(crate) const PRIME_LIMIT: u32 = 1 << 13;
pub(crate) const PRIMES: usize = 2 * MAX_LANES;

const BLOCK_LIMBS: usize = 8;

/// The mask of the `primes` that divide the number.
pub(crate) fn divisors(kernel: Kernel, n: &[u64], primes: &[u32; PRIMES]) -> u32 {
    if kernel.lanes() > 2 {
        return dispatch!(kernel, |simd| divisors_on(simd, n, primes));
    }
    // A scalar product serves four primes, which is more than two lanes do. Division from the low end
    // needs no weights, and leaves `-n / B^len` modulo each product, of which the same primes are factors.
    let fours = primes.as_chunks::<4>().0;
    let moduli: [u64; 4] =
        core::array::from_fn(|index| fours[index].iter().map(|&prime| u64::from(prime)).product());
    let inverses = moduli.map(inverse);
    let mut rests = [0u64; 4];
    for &limb in n {
        for index in 0..4 {
            let (difference, borrow) = limb.overflowing_sub(rests[index]);
            let digit = difference.wrapping_mul(inverses[index]);
            rests[index] = digit.carrying_mul(moduli[index], 0).1 + u64::from(borrow);
        }
    }
    let divides =
        |index: usize| u32::from(rests[index / 4].is_multiple_of(primes[index].into())) << index;
    (0..PRIMES).map(divides).sum()
}

/// Each weight `2^(32j)`, as a positive integer.
#[inline(always)]
fn weights<S: Simd>(simd: S, modulus: S::Vector) -> [S::Vector; 2 * BLOCK_LIMBS + 2] {
    let reciprocal = simd.splat(1.0) / modulus;
    let mut weights = [simd.splat(1.0); _];
    weights[1] = simd.reduce(simd.splat(4_294_967_296.0), modulus, reciprocal);
    for j in 2..weights.len() {
        weights[j] = simd.reduce(weights[j / 2] * weights[j - j / 2], modulus, reciprocal);
    }
    for weight in &mut weights {
        *weight = simd.round_to_int(*weight + modulus);
    }
    weights
}

#[cfg_attr(optimised, inline(always))]
fn divisors_on<S: Simd>(simd: S, n: &[u64], primes: &[u32; PRIMES]) -> u32 {
    // Two vectors share each limb, unless one has all the primes.
    let vectors = (MAX_LANES / S::LANES).min(2);
    let primes = primes.map(|prime| f64::from(prime).to_bits());
    let mut found = 0;
    let (blocks, top) = n.as_chunks::<BLOCK_LIMBS>();
    let mut padded = [0; BLOCK_LIMBS];
    padded[..top.len()].copy_from_slice(top);
    for pass in 0..MAX_LANES / S::LANES / vectors {
        let lanes = [pass * vectors * S::LANES, ((pass + 1) * vectors - 1) * S::LANES];
        let first = simd.load(&primes[lanes[0]..]) * simd.load(&primes[MAX_LANES + lanes[0]..]);
        let second = simd.load(&primes[lanes[1]..]) * simd.load(&primes[MAX_LANES + lanes[1]..]);
        let weights = [weights(simd, first), weights(simd, second)];
        let mut sums = [simd.splat_bits(0); 2];
        for index in (0..blocks.len() + 1).rev() {
            let block = blocks.get(index).unwrap_or(&padded);
            let above = sums;
            for j in 0..=BLOCK_LIMBS {
                for vector in 0..vectors {
                    let words =
                        if j < BLOCK_LIMBS { simd.splat_bits(block[j]) } else { above[vector] };
                    let low = words.int_mul_halves(weights[vector][2 * j]);
                    let term = low
                        .int_add(words.shift_right(32).int_mul_halves(weights[vector][2 * j + 1]));
                    sums[vector] = if j == 0 { term } else { sums[vector].int_add(term) };
                }
            }
        }
        for vector in 0..vectors {
            // Folding the high half twice leaves less than 2^55, and a third time less than 2^51.
            let mut sum = sums[vector];
            for _ in 0..3 {
                let high = sum.shift_right(32).int_mul_halves(weights[vector][1]);
                sum = high.int_add(sum & simd.splat_bits(0xffff_ffff));
            }
            for lane in [lanes[vector], MAX_LANES + lanes[vector]] {
                let prime = simd.load(&primes[lane..]);
                let rest = simd.reduce(simd.small_to_float(sum), prime, simd.splat(1.0) / prime);
                found |= (rest * rest).at_most(simd.splat(0.0)) << lane;
            }
        }
    }
    found
}
