//! Quadratic products on limbs, in the way that suits the kernel.

#[cfg(x86_kernels)]
use super::converting;
use super::factors::Factors;
use super::strips;
use crate::arch::{Isa, Kernel};

/// The window of a product, as `Multiply::window` defines it.
#[inline(always)]
pub(super) fn window(kernel: Kernel, out: &mut [u64], factors: Factors, first: usize) {
    match kernel.isa {
        Isa::Portable(simd) => strips::window(simd, out, factors, first),
        #[cfg(x86_kernels)]
        Isa::Avx512(simd) if converting::pays(kernel, factors, out.len()) => {
            converting::window(simd, out, factors, first)
        }
        #[cfg(x86_kernels)]
        Isa::Avx2(simd) | Isa::Avx512(crate::arch::avx512::Avx512(simd)) => {
            strips::window(simd, out, factors, first)
        }
    }
}
