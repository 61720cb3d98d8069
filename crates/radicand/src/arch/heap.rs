//! Every allocation that grows with the input. If one fails while some thread is inside
//! `memory::guarded`, the stack unwinds. Otherwise the process ends, as is usual in Rust.

use alloc::alloc::{Layout, alloc, alloc_zeroed, handle_alloc_error};
use alloc::vec::Vec;

/// A type whose zero bytes are a value.
///
/// # Safety
///
/// Zero bytes must be a valid value of the type, and its size must not be zero.
pub(crate) unsafe trait Zeroable: Copy {}
// SAFETY: zero bytes are the integer 0.
unsafe impl Zeroable for u64 {}
// SAFETY: the same.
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

#[cold]
fn run_out<T>(len: usize) -> ! {
    #[cfg(feature = "std")]
    guard::unwind_if_guarded();
    handle_alloc_error(Layout::array::<T>(len).expect("the number is too long for this host"))
}

#[cfg(feature = "std")]
pub(crate) mod guard {
    use core::sync::atomic::{AtomicUsize, Ordering};
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    /// The calls of [`catch`] under way. It is not kept for each thread, since a root hands parts
    /// of its work to others.
    static GUARDS: AtomicUsize = AtomicUsize::new(0);

    struct RanOut;

    pub(super) fn unwind_if_guarded() {
        if cfg!(panic = "unwind") && GUARDS.load(Ordering::SeqCst) > 0 {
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
            Err(cause) if cause.is::<RanOut>() => None,
            Err(cause) => resume_unwind(cause),
        }
    }
}

#[cfg(not(feature = "unstable-allocator"))]
#[inline(always)]
fn may_fail<T>(request: impl FnOnce() -> T) -> T {
    request()
}

#[cfg(feature = "unstable-allocator")]
use last_resort::may_fail;

#[cfg(feature = "unstable-allocator")]
pub(crate) mod last_resort {
    use core::cell::Cell;
    use std::alloc::{GlobalAlloc, Layout, System};

    std::thread_local!(static MAY_FAIL: Cell<bool> = const { Cell::new(false) });

    /// Marks a request whose caller handles a failure.
    #[inline]
    pub(super) fn may_fail<T>(request: impl FnOnce() -> T) -> T {
        MAY_FAIL.set(true);
        let outcome = request();
        MAY_FAIL.set(false);
        outcome
    }

    /// The system's allocator. Where a failure would abort the process, it calls this function to
    /// end it instead.
    pub struct LastResort(pub extern "C" fn() -> !);

    impl LastResort {
        #[inline]
        fn checked(&self, block: *mut u8) -> *mut u8 {
            if block.is_null() && !MAY_FAIL.get() {
                self.0();
            }
            block
        }
    }

    // SAFETY: every call goes to the system's allocator unchanged, and a function with the C
    // calling convention cannot unwind.
    unsafe impl GlobalAlloc for LastResort {
        #[inline]
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            self.checked(unsafe { System.alloc(layout) })
        }

        #[inline]
        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            self.checked(unsafe { System.alloc_zeroed(layout) })
        }

        #[inline]
        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            self.checked(unsafe { System.realloc(block, layout, size) })
        }

        #[inline]
        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            // SAFETY: the caller keeps the same contract.
            unsafe { System.dealloc(block, layout) }
        }
    }
}
