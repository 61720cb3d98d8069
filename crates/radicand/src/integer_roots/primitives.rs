//! `IntegerRoots` for the primitive integers.

use super::signs::{Magnitude, SignMagnitude, integer_roots_for};
use crate::word::power::{self, Exponents};
use crate::word::root;

impl Magnitude for u128 {
    type Owned = Self;

    #[inline(always)]
    fn exact(&self, k: u32) -> Option<Self> {
        root::exact_root(*self, k)
    }

    #[inline(always)]
    fn rounded(&self, k: u32, up: bool) -> Option<Self> {
        Some(root::rounded_root(*self, k, up))
    }

    #[inline(always)]
    fn with_remainder(&self, k: u32) -> Option<(Self, Self)> {
        Some(root::root_rem(*self, k))
    }

    #[inline]
    fn largest_power(&self, exponents: Exponents) -> Option<(Self, u32)> {
        power::perfect_power(*self, exponents)
    }
}

macro_rules! primitives {
    ($($type:ty)*) => {$(
        impl SignMagnitude for $type {
            type Magnitude = u128;

            #[inline(always)]
            fn is_below_zero(&self) -> bool {
                self.cmp(&0).is_lt()
            }

            #[inline(always)]
            fn with_magnitude<T>(&self, question: impl FnOnce(&u128) -> T) -> T {
                question(&(self.abs_diff(0) as u128))
            }

            #[inline(always)]
            fn with_same_sign(&self, magnitude: u128) -> Self {
                (if self.is_below_zero() { magnitude.wrapping_neg() } else { magnitude }) as Self
            }
        }

        integer_roots_for!($type);
    )*};
}

primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
