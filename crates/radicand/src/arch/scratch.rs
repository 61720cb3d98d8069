//! Working memory: on the stack when short, from a per-thread pool when long.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use super::heap;
use super::simd::MAX_LANES;

/// Enough for every question about a number of 512 bits.
const STACK_WORDS: usize = 192;

/// Room for one slice of words.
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
            return self.heap.insert(Buffer::new(len));
        }
        // A fill of constant length is a few stores, where any other is a call.
        match len {
            0..=32 => self.stack[..32].fill(MaybeUninit::new(STALE)),
            _ => self.stack[..len].fill(MaybeUninit::new(STALE)),
        }
        let words = &mut self.stack[..len];
        // SAFETY: every word of the slice was written just above.
        unsafe { &mut *(core::ptr::from_mut(words) as *mut [u64]) }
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
        let storage = pool::take(padded).unwrap_or_else(|| {
            let mut fresh = heap::zeroed(padded);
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

/// Faulting in a fresh page costs about as much as transforming it, so buffers are kept.
#[cfg(feature = "std")]
mod pool {
    use core::cell::RefCell;
    use std::vec::Vec;

    const MAX_BUFFERS: usize = 32;
    /// 32 MiB a thread.
    const MAX_WORDS: usize = 1 << 22;

    std::thread_local! {
        /// The most recently used buffer is last.
        static SPARE: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
    }

    pub(super) fn take(len: usize) -> Option<Vec<u64>> {
        let find = |spare: &RefCell<Vec<Vec<u64>>>| {
            let mut spare = spare.borrow_mut();
            if let Some(last) = spare.pop_if(|last| (len..=2 * len).contains(&last.len())) {
                return Some(last);
            }
            let by_len = |index: &usize| spare[*index].len();
            let near = (0..spare.len())
                .filter(|index| (len / 8..=len.saturating_mul(8)).contains(&by_len(index)));
            // Without a fit, the longest short buffer is freed, so the pool grows in place.
            let index =
                near.min_by_key(|index| (by_len(index) < len, by_len(index).abs_diff(len)))?;
            Some(spare.remove(index)).filter(|buffer| buffer.len() >= len)
        };
        SPARE.try_with(find).ok().flatten()
    }

    pub(super) fn give(buffer: Vec<u64>) {
        if buffer.len() > MAX_WORDS {
            return;
        }
        // A thread that is ending has no pool, and the buffer is freed.
        let _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            spare.push(buffer);
            while spare.len() > MAX_BUFFERS || spare.iter().map(Vec::len).sum::<usize>() > MAX_WORDS
            {
                spare.remove(0);
            }
        });
    }
}

#[cfg(not(feature = "std"))]
mod pool {
    use alloc::vec::Vec;

    pub(super) fn take(_: usize) -> Option<Vec<u64>> {
        None
    }

    pub(super) fn give(_: Vec<u64>) {}
}
