//! Memory, threads, and the guards for host programs.
//!
//! `scratch`, `pool` and `heap` give all working memory, `ascii` turns it into text, and `parallel` gives the threads.
//! `rounding`, `reserve`, `last_resort`, `signals` and `thread_end` keep the library right and alive inside the programs that are
//! built on it.

pub(crate) mod ascii;
pub(crate) mod heap;
#[cfg(feature = "unstable-allocator")]
pub(crate) mod last_resort;
pub(crate) mod parallel;
#[cfg(feature = "std")]
mod pool;
#[cfg(feature = "unstable-host")]
pub(crate) mod reserve;
#[cfg(feature = "unstable-host")]
pub(crate) mod rounding;
pub(crate) mod scratch;
#[cfg(all(feature = "unstable-signals", unix))]
pub(crate) mod signals;
#[cfg(feature = "std")]
mod thread_end;
