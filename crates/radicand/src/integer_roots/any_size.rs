//! `IntegerRoots` for `Natural` and `Integer`.

use super::signs::{Magnitude, SignMagnitude, integer_roots_for};
use crate::arch::Kernel;
use crate::word::power::Exponents;
use crate::{Integer, Natural, roots};

impl Magnitude for [u64] {
    type Owned = Natural;

    #[inline(always)]
    fn exact(&self, k: u32) -> Option<Natural> {
        roots::exact_root(Kernel::active, self, k)
    }

    #[inline]
    fn rounded(&self, k: u32, up: bool) -> Option<Natural> {
        roots::rounded_root(Kernel::active, self, k, up)
    }

    #[inline]
    fn with_remainder(&self, k: u32) -> Option<(Natural, Natural)> {
        roots::root_rem(Kernel::active, self, k)
    }

    #[inline]
    fn largest_power(&self, exponents: Exponents) -> Option<(Natural, u32)> {
        roots::perfect_power(Kernel::active, self, exponents)
    }
}

impl SignMagnitude for Natural {
    type Magnitude = [u64];

    #[inline(always)]
    fn is_below_zero(&self) -> bool {
        false
    }

    #[inline(always)]
    fn with_magnitude<T>(&self, question: impl FnOnce(&[u64]) -> T) -> T {
        question(self.as_limbs())
    }

    #[inline(always)]
    fn with_same_sign(&self, magnitude: Self) -> Self {
        magnitude
    }

    #[inline(always)]
    fn with_same_sign_if_any(&self, magnitude: Option<Self>) -> Option<Self> {
        magnitude
    }

    #[inline(always)]
    fn pair_with_same_sign(&self, pair: Option<(Self, Self)>) -> Option<(Self, Self)> {
        pair
    }
}

impl SignMagnitude for Integer {
    type Magnitude = [u64];

    #[inline(always)]
    fn is_below_zero(&self) -> bool {
        self.is_negative()
    }

    #[inline(always)]
    fn with_magnitude<T>(&self, question: impl FnOnce(&[u64]) -> T) -> T {
        question(self.magnitude().as_limbs())
    }

    #[inline(always)]
    fn with_same_sign(&self, magnitude: Natural) -> Self {
        Self::new(self.is_negative(), magnitude)
    }
}

integer_roots_for!(Natural);
integer_roots_for!(Integer);
