//! From the residues of the columns back to limbs: Garner's method in lanes, then the carries.

use super::field::{Backend, Field};
use super::parallel;
use super::primes::{COUNT, PRIMES};
use crate::arith::linear;
use crate::arith::radix::Limbs;

/// What flows out of the top of a run of columns.
pub(crate) type Carry = [u64; COUNT];

/// Columns pass from the vector code to the scalar code in batches of this many.
const BATCH: usize = 32;

/// Fills `out` with the sum of the columns from `first` on. `residues` holds all columns, times
/// their number, for each of `P` primes.
pub(super) fn recompose<B: Backend, const P: usize>(
    backend: B,
    residues: &[u64],
    out: &mut [u64],
    first: usize,
) -> Carry {
    if !parallel::is_shared(out.len()) {
        return backend.enter(
            #[inline(always)]
            || recompose_run::<B, P>(backend, residues, out, first),
        );
    }
    let middle = out.len() / 2;
    let (low, high) = out.split_at_mut(middle);
    let (from_low, mut carry) = parallel::join(
        || recompose::<B, P>(backend, residues, low, first),
        || recompose::<B, P>(backend, residues, high, first + middle),
    );
    if linear::add::<Limbs>(high, &from_low) {
        linear::add::<Limbs>(&mut carry, &[1]);
    }
    carry
}

#[inline(always)]
fn recompose_run<B: Backend, const P: usize>(
    backend: B,
    residues: &[u64],
    mut out: &mut [u64],
    first: usize,
) -> Carry {
    let len = residues.len() / P;
    let mut fields = [backend.field(&PRIMES[0]); P];
    let mut scales = [fields[0].constant(0); P];
    for i in 0..P {
        let field = backend.field(&PRIMES[i]);
        let inverse_len = field.constant((1 - PRIMES[i].value) / len as i64);
        scales[i] = field.reduce(field.mul(inverse_len, field.constant(PRIMES[i].garner[0])));
        fields[i] = field;
    }
    let mut carry = [0; COUNT];
    let (mut start, mut skipped) = (first - first % BATCH, first % BATCH);
    while !out.is_empty() {
        // A column is `digits[0] + p0 * (digits[1] + p1 * (...))`, with `digits[i] < p_i`.
        let mut digits = [[0; BATCH]; P];
        for i in 0..P {
            let (field, residues) = (fields[i], &residues[i * len + start..][..BATCH]);
            for lane in (0..BATCH).step_by(B::LANES) {
                let mut digit = field.mul(field.load(&residues[lane..]), scales[i]);
                for (j, lower) in digits[..i].iter().enumerate() {
                    let lower = field.load_canonical(&lower[lane..]);
                    digit = field.sub(digit, field.mul(lower, field.constant(PRIMES[i].garner[j])));
                }
                field.store_canonical(&mut digits[i][lane..], digit);
            }
        }
        let batch;
        (batch, out) = out.split_at_mut(out.len().min(BATCH - skipped));
        for (limb, column) in batch.iter_mut().zip(skipped..BATCH) {
            let mut value = [0; P];
            value[0] = digits[P - 1][column];
            for i in (0..P - 1).rev() {
                let mut high = digits[i][column];
                for word in &mut value[..P - 1 - i] {
                    (*word, high) = word.carrying_mul(PRIMES[i].value as u64, high);
                }
                value[P - 1 - i] = high;
            }
            // The top word is below 2^22, so the sum fits.
            let mut overflow;
            (*limb, overflow) = value[0].overflowing_add(carry[0]);
            for i in 1..P {
                let above = if i + 1 < P { carry[i] } else { 0 };
                (carry[i - 1], overflow) = value[i].carrying_add(above, overflow);
            }
        }
        (start, skipped) = (start + BATCH, 0);
    }
    carry
}
