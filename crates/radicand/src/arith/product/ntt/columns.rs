//! The transform of odd length `M` across the rows, which gives the lengths 3 * 2^n and 5 * 2^n.
//!
//! `M` and the number of vectors in a row are coprime, so vector `i` of the input belongs to
//! column `i mod n` with exponent `i mod M`, and no twiddles stand between the two transforms.

use super::field::Field;
use super::primes::Prime;

/// The constants of a transform of length `M`. An inverse transform has `sign = -1`.
struct Circle<F: Field, const M: usize> {
    cosines: [F::Value; M],
    sines: [F::Value; M],
}

impl<F: Field, const M: usize> Circle<F, M> {
    #[cfg_attr(optimised, inline(always))]
    fn new(field: F, prime: &Prime, sign: i64) -> Self {
        let (mut cosines, mut sines) = ([field.constant(0); M], [field.constant(0); M]);
        for e in 1..M {
            cosines[e] = field.constant(prime.cosines[15 / M * e]);
            sines[e] = field.constant(sign * prime.sines[15 / M * e]);
        }
        Self { cosines, sines }
    }

    /// Inputs `e` and `M - e` share their products, and so do the outputs `j` and `M - j`.
    #[cfg_attr(optimised, inline(always))]
    fn transform(&self, field: F, x: [F::Value; M]) -> [F::Value; M] {
        let mut y = [x[0]; M];
        for j in 1..=M / 2 {
            y[0] = field.add(y[0], field.add(x[j], x[M - j]));
            let (mut even, mut odd) = (x[0], x[0]);
            for e in 1..=M / 2 {
                even =
                    field.add(even, field.mul(field.add(x[e], x[M - e]), self.cosines[e * j % M]));
                let term = field.mul(field.sub(x[e], x[M - e]), self.sines[e * j % M]);
                odd = if e == 1 { term } else { field.add(odd, term) };
            }
            (y[j], y[M - j]) = (field.add(even, odd), field.sub(even, odd));
        }
        y
    }
}

/// Where the input vector with each exponent stands, for the first column.
#[cfg_attr(optimised, inline(always))]
fn first_offsets<const M: usize>(row_len: usize, lanes: usize) -> [usize; M] {
    let mut offsets = [0; M];
    for row in 0..M {
        offsets[row * (row_len / lanes) % M] = row * row_len;
    }
    offsets
}

/// One column to the right, each vector has the next exponent.
#[cfg_attr(optimised, inline(always))]
fn next_offsets<const M: usize>(offsets: [usize; M], lanes: usize) -> [usize; M] {
    core::array::from_fn(|e| offsets[(e + M - 1) % M] + lanes)
}

/// Fills the `M` rows of `data` from `limbs`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn split<F: Field, const M: usize>(
    field: F,
    prime: &Prime,
    data: &mut [u64],
    limbs: &[u64],
) {
    let row_len = data.len() / M;
    let circle = Circle::<F, M>::new(field, prime, 1);
    let mut offsets = first_offsets::<M>(row_len, F::LANES);
    for column in (0..row_len).step_by(F::LANES) {
        let mut x = [field.constant(0); M];
        for e in 0..M {
            x[e] = field.load_limbs(limbs.get(offsets[e]..).unwrap_or(&[]));
        }
        let y = circle.transform(field, x);
        for row in 0..M {
            field.store(&mut data[row * row_len + column..], y[row]);
        }
        offsets = next_offsets(offsets, F::LANES);
    }
}

/// Puts the coefficients back in their order.
#[cfg_attr(optimised, inline(always))]
pub(super) fn join<F: Field, const M: usize>(field: F, prime: &Prime, data: &mut [u64]) {
    let row_len = data.len() / M;
    let circle = Circle::<F, M>::new(field, prime, -1);
    let mut offsets = first_offsets::<M>(row_len, F::LANES);
    for column in (0..row_len).step_by(F::LANES) {
        let mut y = [field.constant(0); M];
        for row in 0..M {
            y[row] = field.load(&data[row * row_len + column..]);
        }
        let x = circle.transform(field, y);
        for e in 0..M {
            field.store(&mut data[offsets[e]..], if M > 3 { field.reduce(x[e]) } else { x[e] });
        }
        offsets = next_offsets(offsets, F::LANES);
    }
}
