//! Spreads long pieces of work over rayon's threads, where that feature is on.

use alloc::vec::Vec;
use core::ops::Range;

use crate::settings::thresholds::PARALLEL_WORDS;

#[inline]
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Whether work on this many words is worth sharing.
#[inline]
pub(crate) fn is_shared(words: usize) -> bool {
    words >= PARALLEL_WORDS && threads() > 1
}

/// Whether work of about this many nanoseconds is worth sharing.
#[inline]
pub(crate) fn is_worth_sharing(nanoseconds: f64) -> bool {
    nanoseconds > 1e5 && threads() > 1
}

/// `work` on a range that is not empty. If that is worth sharing, it is done in parts, whose results are joined in order.
pub(crate) fn in_parts<T: Send>(
    range: Range<u64>,
    nanoseconds: f64,
    work: &(impl Fn(Range<u64>) -> T + Sync),
    merge: &(impl Fn(T, T) -> T + Sync),
) -> T {
    const PARTS_FOR_A_THREAD: usize = 8;
    fn split<T: Send>(
        range: Range<u64>,
        parts: usize,
        work: &(impl Fn(Range<u64>) -> T + Sync),
        merge: &(impl Fn(T, T) -> T + Sync),
    ) -> T {
        let middle = range.start.midpoint(range.end);
        if parts < 2 || middle == range.start {
            return work(range);
        }
        let half = |range| split(range, parts / 2, work, merge);
        let (left, right) = join(|| half(range.start..middle), || half(middle..range.end));
        merge(left, right)
    }
    let parts = if is_worth_sharing(nanoseconds) { PARTS_FOR_A_THREAD * threads() } else { 1 };
    split(range, parts, work, merge)
}

/// `work` on each item, with its index counted from `first`. There is at least one item.
pub(crate) fn each<I: Send, T: Send>(
    items: &mut [I],
    first: usize,
    work: &(impl Fn(usize, &mut I) -> T + Sync),
) -> Vec<T> {
    if let [only] = items {
        return [work(first, only)].into();
    }
    let (left, right) = items.split_at_mut(items.len() / 2);
    let middle = first + left.len();
    let (mut all, later) = join(|| each(left, first, work), || each(right, middle, work));
    all.extend(later);
    all
}

#[cfg(feature = "rayon")]
pub(crate) use rayon::join;

#[cfg(not(feature = "rayon"))]
pub(crate) fn join<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    (left(), right())
}
