//! Working memory: on the stack when short, from a per-thread pool when long.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use super::heap;
#[cfg(feature = "std")]
use super::pool;
use crate::arch::simd::MAX_LANES;

/// Enough for every question about a number of 512 bits.
const STACK_WORDS: usize = 192;

/// Room for one slice of words. It is aligned so that no store of a short fill straddles two pages, which would
/// take as long as a short root.
#[repr(C, align(64))]
pub(crate) struct Scratch {
    stack: [MaybeUninit<u64>; STACK_WORDS],
    heap: Option<Buffer>,
}

impl Scratch {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { stack: [const { MaybeUninit::uninit() }; STACK_WORDS], heap: None }
    }

    /// `len` words of arbitrary value.
    #[inline(always)]
    pub(crate) fn take(&mut self, len: usize) -> &mut [u64] {
        if len > STACK_WORDS {
            self.release();
            return self.heap.insert(Buffer::new(len));
        }
        // A fill of constant length is a few stores, where any other is a call.
        self.stack[..32].fill(MaybeUninit::new(STALE));
        if len > 32 {
            self.stack[32..len].fill(MaybeUninit::new(STALE));
        }
        let words = &mut self.stack[..len];
        // SAFETY: every word of the slice was written just above.
        unsafe { &mut *(core::ptr::from_mut(words) as *mut [u64]) }
    }

    /// Gives up the last slice, so that the pool can lend its words again.
    #[inline(always)]
    pub(crate) fn release(&mut self) {
        self.heap = None;
    }

    /// `len` zeros.
    #[inline(always)]
    pub(crate) fn zeros(&mut self, len: usize) -> &mut [u64] {
        let words = self.take(len);
        if len > STACK_WORDS || STALE != 0 {
            words.fill(0);
        }
        words
    }

    /// Slices of the given lengths, of arbitrary value.
    #[inline(always)]
    pub(crate) fn split<const N: usize>(&mut self, lens: [usize; N]) -> [&mut [u64]; N] {
        let mut rest = self.take(lens.iter().sum());
        let mut parts: [&mut [u64]; N] = core::array::from_fn(|_| Default::default());
        for (part, len) in parts.iter_mut().zip(lens) {
            (*part, rest) = rest.split_at_mut(len);
        }
        parts
    }
}

/// Stands before an allocation of so many words that does not come from the pool, so that idle buffers do not add to the peak.
#[inline(always)]
pub(crate) fn make_room(words: usize) {
    if words > STACK_WORDS {
        pool::shed();
    }
}

/// Fresh scratch is not zero under test, so that code which counts on zeros fails there.
const STALE: u64 = if cfg!(test) { 0xdead_beef_dead_beef } else { 0 };

/// Words of arbitrary value that start on a cache line and go back to the pool when dropped.
pub(crate) struct Buffer {
    storage: Vec<u64>,
    start: usize,
    len: usize,
}

impl Buffer {
    pub(crate) fn new(len: usize) -> Self {
        let padded = len + MAX_LANES - 1;
        let storage = pool::take(padded, || {
            let mut fresh = heap::working_words(padded);
            if cfg!(test) {
                fresh.fill(STALE);
            }
            fresh
        });
        let start = storage.as_ptr().addr().wrapping_neg() / 8 % MAX_LANES;
        Self { storage, start, len }
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.storage[self.start..][..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.storage[self.start..][..self.len]
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        pool::give(core::mem::take(&mut self.storage));
    }
}

/// Without `std` no buffer is kept.
#[cfg(not(feature = "std"))]
mod pool {
    use alloc::vec::Vec;

    pub(super) fn take(_: usize, fresh: impl FnOnce() -> Vec<u64>) -> Vec<u64> {
        fresh()
    }

    pub(super) fn give(_: Vec<u64>) {}

    pub(super) fn shed() {}
}
