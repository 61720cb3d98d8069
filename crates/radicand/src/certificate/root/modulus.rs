//! The search for a small modulus that shows a number to be no power.

use crate::arith::divide::remainder;
use crate::word::primes::{is_prime, least_factor, pow_mod};

/// The largest modulus of a residue certificate, so that a plain loop can check it.
pub(super) const MAX_MODULUS: u32 = 1 << 20;

/// Small enough to list their powers. The prime powers also catch a wrong multiplicity.
const LISTED: [u32; 12] = [3, 4, 5, 7, 8, 9, 11, 13, 16, 25, 27, 49];
const LISTED_MULTIPLE: u64 = 16 * 27 * 25 * 49 * 11 * 13;

/// Each prime costs a pass over the number. This many limbs in all take about a second.
const WORK_LIMBS: usize = 1 << 28;
const MIN_PRIMES: usize = 64;

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A modulus for which no `k`-th power is congruent to `n`, for `k >= 2`.
pub(super) fn find(n: &[u64], k: u32) -> Option<u32> {
    let residue = remainder(n, LISTED_MULTIPLE);
    let no_power_fits =
        |modulus: u64| (0..modulus).all(|x| pow_mod(x, k.into(), modulus) != residue % modulus);
    LISTED.into_iter().find(|&modulus| no_power_fits(modulus.into())).or_else(|| {
        // Only a prime `1 + j * f`, for a prime factor `f` of `k`, has residues that are no powers.
        let rests = core::iter::successors(Some(k), |&rest| {
            Some(rest / least_factor(rest)).filter(|&rest| rest > 1)
        });
        let moduli = |factor: u32| (1..=(MAX_MODULUS - 1) / factor).map(move |j| 1 + j * factor);
        let primes = rests.map(least_factor).flat_map(moduli).filter(|&prime| is_prime(prime));
        let is_witness = |&prime: &u32| {
            let exponent = (prime - 1) / gcd(k, prime - 1);
            pow_mod(remainder(n, prime.into()), exponent.into(), prime.into()) > 1
        };
        primes.take((WORK_LIMBS / n.len()).max(MIN_PRIMES)).find(is_witness)
    })
}
