//! The instruction sets, and the choice among them. All of the crate's `unsafe` is in here.
//!
//! `kernel` picks `portable`, `neon`, `avx2` or `avx512`. Each implements `simd` for vectors, and `rows` and
//! `strips` for scalar products, on x86 by `adx`. `avx512` adds `ifma` and `carry`. `thresholds` has the
//! sizes at which one method hands over to the next. `scratch` and `heap` give all working memory,
//! and `parallel` the threads.
#![allow(unsafe_code)]
// Without an allocator only the word batches use the kernels.
#![cfg_attr(not(all(feature = "alloc", x86_kernels)), allow(dead_code))]

#[cfg(x86_kernels)]
mod adx;
pub(crate) mod ascii;
#[cfg(x86_kernels)]
pub(crate) mod avx2;
#[cfg(x86_kernels)]
pub(crate) mod avx512;
#[cfg(x86_kernels)]
mod carry;
#[cfg(all(test, x86_kernels, target_os = "linux"))]
mod guard_pages;
#[cfg(feature = "alloc")]
pub(crate) mod heap;
#[cfg(x86_kernels)]
pub(crate) mod ifma;
mod kernel;
#[cfg(neon_kernel)]
pub(crate) mod neon;
#[cfg(feature = "alloc")]
pub(crate) mod parallel;
pub(crate) mod portable;
pub(crate) mod rows;
#[cfg(feature = "alloc")]
pub(crate) mod scratch;
pub(crate) mod simd;
pub(crate) mod strips;
pub(crate) mod thresholds;

pub(crate) use kernel::{Isa, Kernel, dispatch};
#[cfg(feature = "alloc")]
pub(crate) use kernel::{Scalar, dispatch_rows};
