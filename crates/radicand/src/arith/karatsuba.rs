//! Karatsuba's full product on limbs.

use super::linear::{self, compare, copy_padded};
use super::radix::{Limbs, Radix};
use super::schoolbook;
use crate::arch::Kernel;
use crate::arch::scratch::Scratch;

/// Below this a half would be empty.
pub(super) const MIN_LIMBS: usize = 4;

/// Fills `out` with `a * b`. It has their lengths together.
pub(super) fn product(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64]) {
    // A level takes twice its length and a limb or two, and the next level is half as long.
    let len = a.len().max(b.len()).min(2 * a.len().min(b.len()));
    multiply(kernel, out, a, b, Scratch::new().take(4 * len + 5 * len.ilog2() as usize + 5));
}

fn multiply(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < kernel.thresholds.karatsuba.max(MIN_LIMBS) {
        schoolbook::window(kernel, out, a, b, 0);
    } else if short.len() > long.len().div_ceil(2) {
        by_halves(kernel, out, long, short, scratch);
    } else {
        out.fill(0);
        let (part, scratch) = scratch.split_at_mut(2 * short.len());
        for (index, piece) in long.chunks(short.len()).enumerate() {
            let part = &mut part[..piece.len() + short.len()];
            multiply(kernel, part, piece, short, scratch);
            Limbs(kernel).add(&mut out[index * short.len()..], part);
        }
    }
}

/// `|low - high|`, and whether `low` is the smaller. `low` is at least as long.
fn distance(kernel: Kernel, out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let negative = compare(low, high).is_lt();
    let (larger, smaller) = if negative { (high, low) } else { (low, high) };
    copy_padded(out, larger);
    Limbs(kernel).sub(out, smaller);
    negative
}

/// The middle term is `a0*b0 + a1*b1 - (a0 - a1)(b0 - b1)`.
fn by_halves(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    let (a_gap, b_gap) = middle[..2 * half].split_at_mut(half);
    let a_negative = distance(kernel, a_gap, a0, a1);
    let cross_negative = if core::ptr::eq(a, b) {
        multiply(kernel, cross, a_gap, a_gap, scratch);
        false
    } else {
        let b_negative = distance(kernel, b_gap, b0, b1);
        multiply(kernel, cross, a_gap, b_gap, scratch);
        a_negative != b_negative
    };
    let (low, high) = out.split_at_mut(2 * half);
    multiply(kernel, low, a0, b0, scratch);
    multiply(kernel, high, a1, b1, scratch);
    copy_padded(middle, low);
    Limbs(kernel).add(middle, high);
    if cross_negative {
        Limbs(kernel).add(middle, cross);
    } else {
        Limbs(kernel).sub(middle, cross);
    }
    Limbs(kernel).add(&mut out[half..], linear::trim(middle));
}
