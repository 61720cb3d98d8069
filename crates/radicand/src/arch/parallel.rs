//! Spreads long pieces of work over rayon's threads, where that feature is on.

use super::thresholds::PARALLEL_WORDS;

/// Whether work on this many words is worth sharing.
#[inline]
pub(crate) fn is_shared(words: usize) -> bool {
    #[cfg(feature = "rayon")]
    let threads = rayon::current_num_threads;
    #[cfg(not(feature = "rayon"))]
    let threads = || 1;
    words >= PARALLEL_WORDS && threads() > 1
}

#[cfg(feature = "rayon")]
pub(crate) use rayon::join;

#[cfg(not(feature = "rayon"))]
pub(crate) fn join<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    (left(), right())
}
