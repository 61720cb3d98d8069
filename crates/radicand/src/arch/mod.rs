//! The instruction sets, and the choice among them. All of the crate's `unsafe` is in here.
//!
//! `kernel` picks `portable`, `neon`, `avx2` or `avx512`. Each implements `simd` for vectors, and `rows` and
//! `strips` for scalar products, on x86 by `adx`. `avx512` adds `ifma` and `carry`, and tests can run it on `emulated` intrinsics. `thresholds` has the
//! sizes at which one method hands over to the next. `scratch`, `pool` and `heap` give all working memory,
//! and `parallel` the threads. `rounding`, `reserve`, `last_resort` and `thread_end` keep the library right and
//! alive inside the programs that are built on it.
#![allow(unsafe_code)]
#![cfg_attr(radicand_emulate_avx512, allow(unused_unsafe))]
// Without an allocator only the word batches use the kernels.
#![cfg_attr(not(all(feature = "alloc", x86_kernels)), allow(dead_code))]

#[cfg(x86_kernels)]
mod adx;
pub(crate) mod ascii;
#[cfg(x86_kernels)]
pub(crate) mod avx2;
#[cfg(avx512_kernel)]
pub(crate) mod avx512;
#[cfg(avx512_kernel)]
mod carry;
#[cfg(all(avx512_kernel, radicand_emulate_avx512))]
mod emulated;
#[cfg(all(test, x86_kernels, target_os = "linux"))]
mod guard_pages;
#[cfg(feature = "alloc")]
pub(crate) mod heap;
#[cfg(avx512_kernel)]
pub(crate) mod ifma;
mod kernel;
#[cfg(feature = "unstable-allocator")]
pub(crate) mod last_resort;
#[cfg(neon_kernel)]
pub(crate) mod neon;
#[cfg(feature = "alloc")]
pub(crate) mod parallel;
#[cfg(feature = "std")]
mod pool;
pub(crate) mod portable;
#[cfg(feature = "unstable-host")]
pub(crate) mod reserve;
#[cfg(feature = "unstable-host")]
pub(crate) mod rounding;
pub(crate) mod rows;
mod scalar;
#[cfg(feature = "alloc")]
pub(crate) mod scratch;
pub(crate) mod simd;
pub(crate) mod strips;
#[cfg(feature = "alloc")]
pub(crate) mod switches;
#[cfg(feature = "std")]
mod thread_end;
pub(crate) mod thresholds;
#[cfg(test)]
mod vector_tests;

pub(crate) use kernel::{Isa, Kernel, dispatch};
#[cfg(feature = "alloc")]
pub(crate) use {kernel::dispatch_rows, scalar::Scalar};
