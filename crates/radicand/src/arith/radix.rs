//! The two radices that roots are computed in, and the products that each offers.
//!
//! B is the radix. A product is a square when both operands are the same slice.

use super::linear;
use super::ntt::Reuse;
use crate::arch::Kernel;
use crate::arch::scratch::Scratch;

/// A window's low digits that the missing carries can reach.
pub(crate) const GUARD: usize = 2;

pub(crate) trait Radix: Copy {
    const BITS: u32;
    const MASK: u64 = u64::MAX >> (64 - Self::BITS);

    fn kernel(self) -> Kernel;

    /// Fills `digits` with the low digits of `limbs >> shift`, for a shift below 4.
    fn read_limbs(self, digits: &mut [u64], limbs: &[u64], shift: u32);

    /// All the digits of `limbs`.
    #[inline]
    fn digits_of<'a>(self, limbs: &'a [u64], scratch: &'a mut Scratch) -> &'a [u64] {
        if Self::BITS == 64 {
            return limbs;
        }
        let digits = scratch.take(Self::digits_for(linear::bit_len::<Limbs>(limbs)));
        self.read_limbs(digits, limbs, 0);
        digits
    }

    /// Fills `limbs` with the low limbs of `digits`.
    fn write_limbs(self, limbs: &mut [u64], digits: &[u64]);

    /// Fills `out` with the low digits of `floor(a * b / B^first) - e`. The error `e` is the carry
    /// from the columns below `first`: zero if `first` is, and otherwise at least zero and at most
    /// B times twice the shorter length.
    ///
    /// `reuse` keeps the transform of `b` from one call to the next.
    fn window(self, out: &mut [u64], a: &[u64], b: &[u64], first: usize, reuse: &mut Reuse);

    /// Given the exact low digits of `a * b`, at least [`GUARD`] of them, fills `out[GUARD..]`
    /// with the exact digits that follow.
    #[inline]
    fn upper(self, out: &mut [u64], a: &[u64], b: &[u64], low: &[u64], reuse: &mut Reuse) {
        self.window(out, a, b, low.len() - GUARD, reuse);
        restore_carry::<Self>(out, low);
    }

    /// Fills `out` with `a² - near` in two's complement, where that difference fits, if a
    /// wrap-around product is the faster way. Returns whether it did.
    #[inline]
    fn wrapped_square_excess(self, _out: &mut [u64], _a: &[u64], _near: &[u64]) -> bool {
        false
    }

    /// Fills `out` with the exact low digits of `a * b`.
    #[inline]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        self.window(out, a, b, 0, &mut Reuse::default());
    }

    /// `a += b`, as [`linear::add`] but in vectors where the kernel has the instructions.
    #[inline]
    fn add(self, a: &mut [u64], b: &[u64]) -> bool {
        carry_chain::<Self, false>(self.kernel(), a, b)
    }

    /// `a -= b`, likewise.
    #[inline]
    fn sub(self, a: &mut [u64], b: &[u64]) -> bool {
        carry_chain::<Self, true>(self.kernel(), a, b)
    }

    /// The number of digits that hold `bits` bits.
    #[inline]
    fn digits_for(bits: u64) -> usize {
        // On a 32-bit host, a length that does not fit must fail to allocate, not wrap around.
        usize::try_from(bits.div_ceil(Self::BITS.into())).unwrap_or(usize::MAX / 8)
    }
}

#[inline]
#[cfg_attr(not(x86_kernels), allow(unused_variables))]
fn carry_chain<R: Radix, const SUBTRACT: bool>(kernel: Kernel, a: &mut [u64], b: &[u64]) -> bool {
    let scalar = if SUBTRACT { linear::sub::<R> } else { linear::add::<R> };
    #[cfg(x86_kernels)]
    if let crate::arch::Isa::Avx512(simd) = kernel.isa
        && b.len() >= crate::arch::thresholds::VECTOR_CARRY[usize::from(R::BITS == 52)]
    {
        let carry = match R::BITS {
            64 => simd.carry_chain::<64, SUBTRACT>(a, b),
            _ => simd.carry_chain::<52, SUBTRACT>(a, b),
        };
        return carry && (a.len() == b.len() || scalar(&mut a[b.len()..], &[1]));
    }
    scalar(a, b)
}

/// A window's error is far below B², so it borrowed from the digits above the guard exactly when
/// the top guard digit came out above its true value.
#[inline]
pub(super) fn restore_carry<R: Radix>(window: &mut [u64], low: &[u64]) {
    if window[GUARD - 1] > low[low.len() - 1] && window.len() > GUARD {
        linear::add::<R>(&mut window[GUARD..], &[1]);
    }
}

/// Radix 2^64, for every kernel and size. Its products are in `product.rs`.
#[derive(Clone, Copy)]
pub(crate) struct Limbs(pub(crate) Kernel);

/// Radix 2^52, for roots whose products are all schoolbook products on IFMA.
#[cfg(x86_kernels)]
#[derive(Clone, Copy)]
pub(crate) struct Digits52(Kernel, crate::arch::avx512::Avx512);

#[cfg(x86_kernels)]
impl Digits52 {
    /// The radix for a root of a number of `limbs` limbs, where it is the faster one.
    #[inline]
    pub(crate) fn for_input(kernel: Kernel, limbs: usize) -> Option<Self> {
        // The shorter operand of a product has little more than half the input's length.
        let end = kernel.thresholds.radix_64.min(crate::arch::ifma::MAX_SHORTER_DIGITS * 3 / 2);
        match kernel.isa {
            crate::arch::Isa::Avx512(simd)
                if (kernel.thresholds.radix_52..end).contains(&limbs) =>
            {
                Some(Self(kernel, simd))
            }
            _ => None,
        }
    }
}

#[cfg(x86_kernels)]
impl Radix for Digits52 {
    const BITS: u32 = 52;

    #[inline]
    fn kernel(self) -> Kernel {
        self.0
    }

    #[inline]
    fn read_limbs(self, digits: &mut [u64], limbs: &[u64], shift: u32) {
        self.1.digits_from_limbs(digits, limbs, shift);
    }

    #[inline]
    fn write_limbs(self, limbs: &mut [u64], digits: &[u64]) {
        self.1.limbs_from_digits(limbs, digits);
    }

    #[inline]
    fn window(self, out: &mut [u64], a: &[u64], b: &[u64], first: usize, _: &mut Reuse) {
        self.1.digit_window(out, a, b, first);
    }
}

/// Evaluates `$body` with `$radix` bound to the faster radix for an input of `$limbs` limbs.
macro_rules! in_best_radix {
    ($kernel:expr, $limbs:expr, |$radix:ident| $body:expr) => {{
        #[cfg(x86_kernels)]
        let result = match $crate::arith::radix::Digits52::for_input($kernel, $limbs) {
            Some($radix) => $body,
            None => {
                let $radix = $crate::arith::radix::Limbs($kernel);
                $body
            }
        };
        #[cfg(not(x86_kernels))]
        let result = {
            let $radix = $crate::arith::radix::Limbs($kernel);
            $body
        };
        result
    }};
}
pub(crate) use in_best_radix;
