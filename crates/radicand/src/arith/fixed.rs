//! Short products of a few limbs. Where every length is a constant, the loops unroll and the numbers stay in registers.

use super::linear::limb_at;
use crate::arch::portable::Portable;
use crate::arch::rows::Rows;

/// A number of `len <= ROOM` limbs. Those above are zero.
#[derive(Clone, Copy)]
pub(crate) struct Fixed<const ROOM: usize> {
    pub(crate) limbs: [u64; ROOM],
    len: usize,
}

impl<const ROOM: usize> Fixed<ROOM> {
    /// The low `len` limbs of a number.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(number: &[u64], len: usize) -> Self {
        let mut limbs = [0; ROOM];
        for index in 0..len {
            limbs[index] = limb_at(number, index);
        }
        Self { limbs, len }
    }

    /// The product modulo `B^limit`, for `limit <= ROOM`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn times(self, other: Self, limit: usize) -> Self {
        let mut limbs = [0; ROOM];
        for index in 0..other.len.min(limit) {
            let len = self.len.min(limit - index);
            let carry =
                Portable.add_row(&mut limbs[index..], &self.limbs[..len], other.limbs[index]);
            if index + len < limit {
                limbs[index + len] = carry;
            }
        }
        Self { limbs, len: limit.min(self.len + other.len) }
    }
}
