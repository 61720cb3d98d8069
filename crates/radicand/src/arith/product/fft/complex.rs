//! A complex number in each lane. In memory, the vector of real parts comes first.

use core::ops::{Add, Mul, Sub};

use crate::arch::simd::{Simd, Vector};

#[derive(Clone, Copy)]
pub(super) struct Complex<V> {
    pub(super) re: V,
    pub(super) im: V,
}

/// A [`Complex`] in memory.
pub(super) type Stored<S> = [<S as Simd>::Vector; 2];

#[inline(always)]
pub(super) fn stored<S: Simd>(simd: S, words: &mut [u64]) -> &mut [Stored<S>] {
    simd.vectors_mut(words).as_chunks_mut().0
}

impl<V: Vector> Complex<V> {
    #[inline(always)]
    pub(super) fn of([re, im]: [V; 2]) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub(super) fn parts(self) -> [V; 2] {
        [self.re, self.im]
    }

    #[inline(always)]
    pub(super) fn splat<S: Simd<Vector = V>>(simd: S, [re, im]: [f64; 2]) -> Self {
        Self { re: simd.splat(re), im: simd.splat(im) }
    }

    /// `self + i * other`.
    #[inline(always)]
    pub(super) fn plus_i(self, other: Self) -> Self {
        Self { re: self.re - other.im, im: self.im + other.re }
    }

    /// `self - i * other`.
    #[inline(always)]
    pub(super) fn minus_i(self, other: Self) -> Self {
        Self { re: self.re + other.im, im: self.im - other.re }
    }

    #[inline(always)]
    pub(super) fn times_conjugate(self, other: Self) -> Self {
        Self {
            re: self.im.mul_add(other.im, self.re * other.re),
            im: self.re.neg_mul_add(other.im, self.im * other.re),
        }
    }

    /// `self + a * b`, a real product at a time.
    #[inline(always)]
    pub(super) fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: a.im.neg_mul_add(b.im, a.re.mul_add(b.re, self.re)),
            im: a.im.mul_add(b.re, a.re.mul_add(b.im, self.im)),
        }
    }
}

impl<V: Vector> Add for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Vector> Sub for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<V: Vector> Mul for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.im.neg_mul_add(other.im, self.re * other.re),
            im: self.im.mul_add(other.re, self.re * other.im),
        }
    }
}
