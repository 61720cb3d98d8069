//! One level of the tree, down or up. Going up undoes going down, times the radix.

use super::complex::{Complex, Stored};
use super::twiddles::Powers;
use crate::arch::simd::Simd;

pub(super) const DOWN: bool = true;
pub(super) const UP: bool = false;

/// `u`, `u²` and `u³`.
pub(super) type Turns<S> = [Complex<<S as Simd>::Vector>; 3];

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, [u, square, cube]: Powers<f64>) -> Turns<S> {
    [Complex::splat(simd, u), Complex::splat(simd, square), Complex::splat(simd, cube)]
}

#[inline(always)]
pub(super) fn quarters<T>(values: &mut [T]) -> [&mut [T]; 4] {
    let len = values.len() / 4;
    let (low, high) = values.split_at_mut(2 * len);
    let ((a, b), (c, d)) = (low.split_at_mut(len), high.split_at_mut(len));
    [a, b, c, &mut d[..len]]
}

/// Between a polynomial and its residues modulo `x^n - u²` and `x^n + u²`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn radix_2<S: Simd, const IS_DOWN: bool>(values: &mut [Stored<S>], turns: Turns<S>) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for index in 0..low.len() {
        let (x0, x1) = (Complex::of(low[index]), Complex::of(high[index]));
        let x1 = if IS_DOWN { x1 * turns[1] } else { x1 };
        low[index] = (x0 + x1).parts();
        high[index] = if IS_DOWN { x0 - x1 } else { (x0 - x1).times_conjugate(turns[1]) }.parts();
    }
}

/// Between the quarters of a polynomial and its residues modulo `x^n` less `u`, `-u`, `iu` and `-iu`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn radix_4<S: Simd, const IS_DOWN: bool>(
    [a, b, c, d]: [&mut [Stored<S>]; 4],
    [u, square, cube]: Turns<S>,
) {
    let (b, c, d) = (&mut b[..a.len()], &mut c[..a.len()], &mut d[..a.len()]);
    for index in 0..a.len() {
        let (x0, x1) = (Complex::of(a[index]), Complex::of(b[index]));
        let (x2, x3) = (Complex::of(c[index]), Complex::of(d[index]));
        if IS_DOWN {
            let (x1, x2, x3) = (x1 * u, x2 * square, x3 * cube);
            let (even_sum, even_gap, odd_sum, odd_gap) = (x0 + x2, x0 - x2, x1 + x3, x1 - x3);
            a[index] = (even_sum + odd_sum).parts();
            b[index] = (even_sum - odd_sum).parts();
            c[index] = even_gap.plus_i(odd_gap).parts();
            d[index] = even_gap.minus_i(odd_gap).parts();
        } else {
            let (low_sum, low_gap, high_sum, high_gap) = (x0 + x1, x0 - x1, x2 + x3, x2 - x3);
            a[index] = (low_sum + high_sum).parts();
            b[index] = low_gap.minus_i(high_gap).times_conjugate(u).parts();
            c[index] = (low_sum - high_sum).times_conjugate(square).parts();
            d[index] = low_gap.plus_i(high_gap).times_conjugate(cube).parts();
        }
    }
}
