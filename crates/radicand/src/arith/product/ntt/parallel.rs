//! Spreads long pieces of a transform over rayon's threads, where that feature is on.

use crate::arch::thresholds::PARALLEL_WORDS;

/// Whether work on this many words is worth sharing.
#[inline]
pub(super) fn is_shared(words: usize) -> bool {
    #[cfg(feature = "rayon")]
    let threads = rayon::current_num_threads;
    #[cfg(not(feature = "rayon"))]
    let threads = || 1;
    words >= PARALLEL_WORDS && threads() > 1
}

#[cfg(feature = "rayon")]
pub(super) use rayon::join;

#[cfg(not(feature = "rayon"))]
pub(super) fn join<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    (left(), right())
}

/// Cuts `words` into `count` equal chunks, and calls `work` on each with its index.
#[inline]
pub(super) fn each_chunk(
    words: &mut [u64],
    count: usize,
    work: impl Fn(usize, &mut [u64]) + Send + Sync,
) {
    let len = words.len() / count;
    #[cfg(feature = "rayon")]
    if is_shared(words.len()) {
        use rayon::prelude::*;
        return words.par_chunks_mut(len).enumerate().for_each(|(index, chunk)| work(index, chunk));
    }
    words.chunks_mut(len).enumerate().for_each(|(index, chunk)| work(index, chunk));
}
