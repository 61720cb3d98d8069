//! Tables by residue modulo their odd length `m`, in the order that is quickest to look up.
//!
//! The least multiple of `m` whose low word is `n` is `n + i * 2^64`, with `i < m`. So two products give `i`,
//! which stands for the residue `-i * 2^64`. A remainder takes twice the steps.

use super::two_adic::inverse;

/// The table that [`look_up`] needs, from one whose index is the residue.
pub(crate) const fn reordered<const M: usize>(by_residue: [u8; M]) -> [u8; M] {
    assert!(M % 2 == 1);
    let mut table = [0; M];
    let mut index = 0;
    while index < M {
        table[index] = by_residue[((((M - index) as u128) << 64) % M as u128) as usize];
        index += 1;
    }
    table
}

/// The entry for the residue of `n`.
#[inline(always)]
pub(crate) fn look_up(table: &[u8], n: u64) -> u8 {
    let modulus = table.len() as u64;
    table[n.wrapping_mul(inverse(modulus)).carrying_mul(modulus, 0).1 as usize]
}
