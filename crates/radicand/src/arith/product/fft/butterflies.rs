//! One level of the tree, down or up. Going up undoes going down, times the radix.

use super::complex::{Complex, Stored};
use super::twiddles::Powers;
use crate::arch::simd::{Simd, Vector};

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

pub(super) trait Direction {
    /// The order in which a pass takes two levels.
    const ORDER: [Level; 2];

    /// Between the halves of a polynomial and its residues modulo `x^n - u²` and `x^n + u²`.
    fn butterfly_2<V: Vector>(values: [Complex<V>; 2], square: Complex<V>) -> [Complex<V>; 2];

    /// Between the quarters of a polynomial and its residues modulo `x^n` less `u`, `-u`, `iu` and `-iu`.
    fn butterfly_4<V: Vector>(values: [Complex<V>; 4], turns: [Complex<V>; 3]) -> [Complex<V>; 4];
}

#[derive(Clone, Copy)]
pub(super) enum Level {
    Upper,
    Lower,
}

/// From a polynomial to its residues.
pub(super) struct Down;
/// From the residues to the polynomial.
pub(super) struct Up;

impl Direction for Down {
    const ORDER: [Level; 2] = [Level::Upper, Level::Lower];

    #[inline(always)]
    fn butterfly_2<V: Vector>([x0, x1]: [Complex<V>; 2], square: Complex<V>) -> [Complex<V>; 2] {
        let x1 = x1 * square;
        [x0 + x1, x0 - x1]
    }

    #[cfg_attr(optimised, inline(always))]
    fn butterfly_4<V: Vector>(
        [x0, x1, x2, x3]: [Complex<V>; 4],
        [u, square, cube]: [Complex<V>; 3],
    ) -> [Complex<V>; 4] {
        let [x1, x2, x3] = [x1 * u, x2 * square, x3 * cube];
        let [even_sum, even_difference] = [x0 + x2, x0 - x2];
        let [odd_sum, odd_difference] = [x1 + x3, x1 - x3];
        [
            even_sum + odd_sum,
            even_sum - odd_sum,
            even_difference.plus_i(odd_difference),
            even_difference.minus_i(odd_difference),
        ]
    }
}

impl Direction for Up {
    const ORDER: [Level; 2] = [Level::Lower, Level::Upper];

    #[inline(always)]
    fn butterfly_2<V: Vector>([x0, x1]: [Complex<V>; 2], square: Complex<V>) -> [Complex<V>; 2] {
        [x0 + x1, (x0 - x1).times_conjugate(square)]
    }

    #[cfg_attr(optimised, inline(always))]
    fn butterfly_4<V: Vector>(
        [x0, x1, x2, x3]: [Complex<V>; 4],
        [u, square, cube]: [Complex<V>; 3],
    ) -> [Complex<V>; 4] {
        let [low_sum, low_difference] = [x0 + x1, x0 - x1];
        let [high_sum, high_difference] = [x2 + x3, x2 - x3];
        [
            low_sum + high_sum,
            low_difference.minus_i(high_difference).times_conjugate(u),
            (low_sum - high_sum).times_conjugate(square),
            low_difference.plus_i(high_difference).times_conjugate(cube),
        ]
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn radix_2<S: Simd, D: Direction>(values: &mut [Stored<S>], turns: Turns<S>) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for index in 0..low.len() {
        let [y0, y1] =
            D::butterfly_2([Complex::of(low[index]), Complex::of(high[index])], turns[1]);
        low[index] = y0.parts();
        high[index] = y1.parts();
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn radix_4<S: Simd, D: Direction>([a, b, c, d]: [&mut [Stored<S>]; 4], turns: Turns<S>) {
    let (b, c, d) = (&mut b[..a.len()], &mut c[..a.len()], &mut d[..a.len()]);
    for index in 0..a.len() {
        let values = [
            Complex::of(a[index]),
            Complex::of(b[index]),
            Complex::of(c[index]),
            Complex::of(d[index]),
        ];
        let [y0, y1, y2, y3] = D::butterfly_4(values, turns);
        a[index] = y0.parts();
        b[index] = y1.parts();
        c[index] = y2.parts();
        d[index] = y3.parts();
    }
}
