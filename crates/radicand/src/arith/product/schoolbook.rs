//! Quadratic products on limbs, in the way that suits the kernel.

use super::columns;
use super::factors::Factors;
#[cfg(x86_kernels)]
use super::{converting, strips};
use crate::arch::{Isa, Kernel};

/// The window of a product, as `Multiply::window` defines it.
#[inline(always)]
pub(super) fn window(kernel: Kernel, out: &mut [u64], factors: Factors, first: usize) {
    match kernel.isa {
        Isa::Portable(_) => columns::window(out, factors, first),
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
