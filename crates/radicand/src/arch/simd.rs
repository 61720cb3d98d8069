//! The small vector interface that every vector algorithm is written over.

use core::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

/// The most lanes that any kernel has. Buffers and tables are padded to a multiple of it.
pub(crate) const MAX_LANES: usize = 8;

/// Adding this to a float of magnitude below 2^51 rounds it to an integer, which then stands in
/// the low bits of the sum.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

const TWO_52: f64 = (1u64 << 52) as f64;
const TWO_84: f64 = (1u128 << 84) as f64;

/// An instruction set. Holding a value proves that the CPU has it.
///
/// Code that is generic over this trait must be `#[inline(always)]` and must not put vector
/// operations in closures: only code inlined into [`Simd::enter`] is compiled for the set. Large
/// functions ask for that only in optimised builds, for the reason given in `build.rs`.
pub(crate) trait Simd: Copy {
    const LANES: usize;
    type Vector: Vector;

    /// Runs `work` with this instruction set enabled.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;
    fn splat_bits(self, bits: u64) -> Self::Vector;
    /// The first `LANES` words of `words`.
    fn load(self, words: &[u64]) -> Self::Vector;
    /// The same, with zeros where `words` runs out.
    fn load_padded(self, words: &[u64]) -> Self::Vector;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        self.splat_bits(value.to_bits())
    }

    /// Each integer lane as two exact floats: its high half times 2^32, and its low half.
    #[inline(always)]
    fn float_halves(self, words: Self::Vector) -> (Self::Vector, Self::Vector) {
        let (high_bias, low_bias) = (self.splat(TWO_84), self.splat(TWO_52));
        let high = (words.shift_right(32) | high_bias) - high_bias;
        let low = ((words & self.splat_bits(0xffff_ffff)) | low_bias) - low_bias;
        (high, low)
    }

    /// The nearest integer to each lane, which must be below 2^51 in magnitude.
    #[inline(always)]
    fn round(self, values: Self::Vector) -> Self::Vector {
        (values + self.splat(ROUNDER)) - self.splat(ROUNDER)
    }

    /// The same as an integer lane, in two's complement.
    #[inline(always)]
    fn round_to_int(self, values: Self::Vector) -> Self::Vector {
        (values + self.splat(ROUNDER)).int_sub(self.splat(ROUNDER))
    }

    /// Integer lanes below 2^51 as floats.
    #[inline(always)]
    fn small_to_float(self, integers: Self::Vector) -> Self::Vector {
        integers.int_add(self.splat(ROUNDER)) - self.splat(ROUNDER)
    }

    /// An integer congruent to `values` modulo `modulus`, of magnitude at most
    /// `modulus / 2 + |values| / 2^52`. Needs `|values| + modulus < 2^53` unless the set is
    /// [`Fused`], and `|values| / modulus < 2^51`.
    #[inline(always)]
    fn reduce(
        self,
        values: Self::Vector,
        modulus: Self::Vector,
        reciprocal: Self::Vector,
    ) -> Self::Vector {
        let quotient = values.mul_add(reciprocal, self.splat(ROUNDER)) - self.splat(ROUNDER);
        quotient.neg_mul_add(modulus, values)
    }
}

/// Lanes of 64 bits. The arithmetic operators read them as floats.
pub(crate) trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
{
    /// Writes the lanes to the start of `words`.
    fn store(self, words: &mut [u64]);
    /// `self * factor + term`, rounded once or twice.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `term - self * factor`, rounded once or twice.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    /// Bit `i` is set where float lane `i` is at most that of `other`.
    fn at_most(self, other: Self) -> u32;
    /// Bit `i` is set where lane `i` has the same bits as that of `other`.
    fn same_bits(self, other: Self) -> u32;
    /// `if_set` where the top bit of `self` is set, `if_clear` elsewhere.
    fn select(self, if_set: Self, if_clear: Self) -> Self;
    fn int_add(self, other: Self) -> Self;
    fn int_sub(self, other: Self) -> Self;
    /// The full product of the low 32 bits of each lane.
    fn int_mul_halves(self, other: Self) -> Self;
    /// The wrapping sum of the integer lanes.
    fn int_sum(self) -> u64;
    /// A count of 64 or more gives zero, here and in the other shifts.
    fn shift_left(self, count: u32) -> Self;
    fn shift_right(self, count: u32) -> Self;
    fn shift_left_each(self, counts: Self) -> Self;
    fn shift_right_each(self, counts: Self) -> Self;
}

/// An instruction set whose multiply-adds round once, as the float transform needs.
pub(crate) trait Fused: Simd {
    /// `a * b - c`, rounded once.
    fn mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// Transposes the square of the first `LANES` vectors.
    fn transpose(self, rows: &mut [Self::Vector; MAX_LANES]);
}

/// Asks the CPU where there is `std`, and the compiler's flags where there is not.
#[cfg(x86_kernels)]
macro_rules! cpu_has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let found = $(std::arch::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),*));
        found
    }};
}

/// Writes the methods of a vector type that are one expression of intrinsics each.
#[cfg(x86_kernels)]
macro_rules! intrinsic_methods {
    ($($name:ident($($argument:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument)*) -> $result {
            // SAFETY: a token or a vector of this instruction set exists only where the CPU has
            // the set, and none of these intrinsics touches memory.
            unsafe { $body }
        }
    )*};
}

/// Implements the operators that [`Vector`] requires, each by one intrinsic.
#[cfg(x86_kernels)]
macro_rules! intrinsic_operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident,)*) => {$(
        impl core::ops::$operator for $vector {
            type Output = Self;
            intrinsic_methods! {
                $method(self, other: Self) -> Self = Self($intrinsic(self.0, other.0));
            }
        }
    )*};
}

#[cfg(x86_kernels)]
pub(super) use {cpu_has, intrinsic_methods, intrinsic_operators};
