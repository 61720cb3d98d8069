//! Every allocation that grows with the input. If one fails while some thread is inside
//! `memory::guarded`, the stack unwinds. Otherwise the process ends, as is usual in Rust.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, alloc_zeroed, handle_alloc_error};
use alloc::string::String;
use alloc::vec::Vec;

/// A type whose zero bytes are a value.
///
/// # Safety
///
/// Zero bytes must be a valid value of the type, and its size must not be zero.
pub(crate) unsafe trait Zeroable: Copy {}
// SAFETY: zero bytes are the integer 0.
unsafe impl Zeroable for u64 {}
// SAFETY: a zero byte is the integer 0.
unsafe impl Zeroable for u8 {}
// SAFETY: a zero byte is `false`.
unsafe impl Zeroable for bool {}

/// `len` zeros. The pages of a long vector are not touched.
pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Vec<T> {
    if len == 0 {
        return Vec::new();
    }
    let Ok(layout) = Layout::array::<T>(len) else { run_out::<T>(len) };
    // SAFETY: neither `len` nor the size of `T` is zero.
    let start = may_fail(|| unsafe { alloc_zeroed(layout) });
    if start.is_null() {
        run_out::<T>(len);
    }
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    prefer_huge_pages(start, layout.size());
    // SAFETY: the global allocator gave this block for `len` values, and zero bytes are values.
    unsafe { Vec::from_raw_parts(start.cast(), len, len) }
}

/// `len` zeros of working memory. Where threads share the work, they also share the clearing.
pub(super) fn working_words(len: usize) -> Vec<u64> {
    // Each thread gets half.
    #[cfg(feature = "rayon")]
    if super::parallel::is_shared(len / 2) {
        use rayon::iter::{ParallelExtend, repeat_n};
        let mut words: Vec<u64> = with_capacity(len);
        #[cfg(all(target_os = "linux", not(miri)))]
        prefer_huge_pages(words.as_mut_ptr().cast(), 8 * len);
        words.par_extend(repeat_n(0, len));
        return words;
    }
    zeroed(len)
}

/// Faulting in a small page costs more than transforming it.
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
fn prefer_huge_pages(start: *mut u8, bytes: usize) {
    use core::ffi::{c_int, c_void};
    const HUGE_PAGE: usize = 1 << 21;
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    if bytes >= 2 * HUGE_PAGE {
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        // SAFETY: the range is inside the block, and this advice changes no byte. It may be refused.
        unsafe {
            madvise(
                start.add(skipped).cast(),
                (bytes - skipped) / HUGE_PAGE * HUGE_PAGE,
                MADV_HUGEPAGE,
            )
        };
    }
}

/// `Vec::try_reserve_exact` would cost as much again as a short allocation.
#[inline]
pub(crate) fn with_capacity<T>(len: usize) -> Vec<T> {
    let Ok(layout) = Layout::array::<T>(len) else { run_out::<T>(len) };
    if layout.size() == 0 {
        return Vec::new();
    }
    // SAFETY: the size is not zero.
    let start = may_fail(|| unsafe { alloc(layout) });
    if start.is_null() {
        run_out::<T>(len);
    }
    // SAFETY: the global allocator gave this block for `len` values, and the vector claims none.
    unsafe { Vec::from_raw_parts(start.cast(), 0, len) }
}

#[inline]
pub(crate) fn copied<T: Copy>(values: &[T]) -> Vec<T> {
    let mut copy = with_capacity(values.len());
    copy.extend_from_slice(values);
    copy
}

#[inline]
pub(crate) fn push<T>(values: &mut Vec<T>, value: T) {
    if values.len() == values.capacity() && may_fail(|| values.try_reserve(1)).is_err() {
        run_out::<T>(values.len() + 1);
    }
    values.push(value);
}

pub(crate) fn collected<T>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut all = with_capacity(items.size_hint().0);
    items.for_each(|item| push(&mut all, item));
    all
}

/// Fails as any allocation here does, unless `bytes` bytes can be had now.
pub(crate) fn require(bytes: u64) {
    let bytes = usize::try_from(bytes).unwrap_or(usize::MAX).min(isize::MAX as usize);
    // An allocation that nothing reads may be optimised away.
    core::hint::black_box(with_capacity::<u8>(bytes));
}

/// An empty string with room for `len` bytes.
pub(crate) fn text_with_capacity(len: usize) -> String {
    String::from_utf8(with_capacity(len)).unwrap_or_default()
}

#[cold]
fn run_out<T>(len: usize) -> ! {
    #[cfg(feature = "std")]
    guard::unwind_if_guarded();
    handle_alloc_error(Layout::array::<T>(len).expect("the number is too long for this host"))
}

#[cfg(feature = "std")]
pub(crate) mod guard {
    use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    /// The calls of [`catch`] under way. It is not kept for each thread, since a root hands parts
    /// of its work to others.
    static GUARDS: AtomicUsize = AtomicUsize::new(0);
    static ALWAYS_UNWINDS: AtomicBool = AtomicBool::new(false);

    struct RanOut;

    pub(super) fn unwind_if_guarded() {
        let is_guarded = GUARDS.load(Ordering::SeqCst) > 0 || ALWAYS_UNWINDS.load(Ordering::SeqCst);
        if cfg!(panic = "unwind") && is_guarded {
            resume_unwind(Box::new(RanOut));
        }
    }

    /// `None` if memory ran out. Any other panic goes on.
    pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Option<T> {
        GUARDS.fetch_add(1, Ordering::SeqCst);
        let outcome = catch_unwind(AssertUnwindSafe(work));
        GUARDS.fetch_sub(1, Ordering::SeqCst);
        match outcome {
            Ok(result) => Some(result),
            Err(cause) if is_out_of_memory(&*cause) => None,
            Err(cause) => resume_unwind(cause),
        }
    }

    /// Makes every later failure unwind. It is for a program that catches them in all its calls.
    #[cfg(feature = "unstable-host")]
    pub(crate) fn unwind_from_now_on() {
        ALWAYS_UNWINDS.store(true, Ordering::SeqCst);
    }

    /// Whether a panic with this cause is the unwinding for a failed allocation.
    pub fn is_out_of_memory(cause: &(dyn core::any::Any + Send)) -> bool {
        cause.is::<RanOut>()
    }
}

#[cfg(not(feature = "unstable-allocator"))]
#[inline(always)]
pub(super) fn may_fail<T>(request: impl FnOnce() -> T) -> T {
    request()
}

#[cfg(feature = "unstable-allocator")]
pub(super) use super::last_resort::may_fail;
