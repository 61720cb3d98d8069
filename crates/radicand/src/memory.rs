//! What a root needs, and how to live on when it cannot be had.
//!
//! ```
//! use radicand::{IntegerRoots, Natural, memory};
//!
//! let n = Natural::from(10u8).pow(1000);
//! assert_eq!(memory::guarded(|| n.is_square()), Ok(true));
//! ```

use crate::runtime::heap;
#[cfg(feature = "unstable-allocator")]
#[doc(hidden)]
pub use crate::runtime::last_resort::LastResort;

/// The allocator refused a request.
///
/// ```
/// let error = radicand::memory::guarded(|| radicand::memory::require(u64::MAX)).unwrap_err();
/// assert_eq!(error.to_string(), "memory ran out");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfMemory;

impl core::fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("memory ran out")
    }
}

impl core::error::Error for OutOfMemory {}

/// The most memory that a question of [`IntegerRoots`](crate::IntegerRoots) about a [`Natural`] of
/// `bits` bits takes, with the number itself: 16 times its size, and 33 MiB for the scratch memory
/// that a thread keeps.
///
/// ```
/// assert!(radicand::memory::peak_bytes(1 << 30) < 2_200_000_000);
/// ```
///
/// [`Natural`]: crate::Natural
#[must_use]
pub const fn peak_bytes(bits: u64) -> u64 {
    bits.saturating_mul(2).saturating_add(33 << 20)
}

/// Runs `work`. If a root, a power, a fraction or a conversion of this crate cannot get its memory, the
/// work is unwound and all that it held is freed.
///
/// Other code's allocations end the process when they fail, as they do anywhere, and so do all
/// under `panic = "abort"`. While one thread is in here, a failure on another unwinds too.
///
/// # Errors
///
/// Memory ran out.
///
/// ```
/// assert_eq!(radicand::memory::guarded(|| radicand::limbs::is_square(&[49])), Ok(true));
/// ```
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    heap::guard::catch(work).ok_or(OutOfMemory)
}

/// Fails as an allocation of this crate does, unless `bytes` bytes can be had now. Inside
/// [`guarded`], it stands before work whose own allocations cannot fail.
///
/// ```
/// use radicand::memory::{guarded, peak_bytes, require};
///
/// assert!(guarded(|| require(peak_bytes(1000))).is_ok());
/// ```
pub fn require(bytes: u64) {
    heap::require(bytes);
}
