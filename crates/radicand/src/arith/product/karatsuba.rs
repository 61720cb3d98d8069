//! Karatsuba's full product on limbs.

use super::factors::Factors;
use super::schoolbook;
use crate::arch::Kernel;
use crate::arch::scratch::Scratch;
use crate::arith::linear::{self, add_on, compare, copy_padded, sub_on};
use crate::arith::radix::Limbs;

/// Below this a half would be empty.
pub(super) const MIN_LIMBS: usize = 4;

/// Fills `out` with the product. It has the lengths of the factors together.
pub(super) fn product(kernel: Kernel, out: &mut [u64], factors: Factors) {
    // A level takes twice its length and a limb or two, and the next level is half as long.
    let len = factors.lens().0.min(2 * factors.lens().1);
    multiply(kernel, out, factors, Scratch::new().take(4 * len + 5 * len.ilog2() as usize + 5));
}

fn multiply(kernel: Kernel, out: &mut [u64], factors: Factors, scratch: &mut [u64]) {
    let [a, b] = factors.digits();
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < kernel.thresholds.karatsuba.max(MIN_LIMBS) {
        schoolbook::window(kernel, out, factors, 0);
    } else if short.len() > long.len().div_ceil(2) {
        by_halves(kernel, out, factors, scratch);
    } else {
        out.fill(0);
        let (part, scratch) = scratch.split_at_mut(2 * short.len());
        for (index, piece) in long.chunks(short.len()).enumerate() {
            let part = &mut part[..piece.len() + short.len()];
            multiply(kernel, part, Factors::Pair(piece, short), scratch);
            add_on(Limbs(kernel), &mut out[index * short.len()..], part);
        }
    }
}

/// `|low - high|`, and whether `low` is the smaller. `low` is at least as long.
fn distance(kernel: Kernel, out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let negative = compare(low, high).is_lt();
    let (larger, smaller) = if negative { (high, low) } else { (low, high) };
    copy_padded(out, larger);
    sub_on(Limbs(kernel), out, smaller);
    negative
}

/// The middle term is `a0*b0 + a1*b1 - (a0 - a1)(b0 - b1)`.
fn by_halves(kernel: Kernel, out: &mut [u64], factors: Factors, scratch: &mut [u64]) {
    let ([a, b], half) = (factors.digits(), factors.lens().0.div_ceil(2));
    let is_square = matches!(factors, Factors::Square(_));
    let alike = |a, b| if is_square { Factors::Square(a) } else { Factors::Pair(a, b) };
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    let (a_gap, b_gap) = middle[..2 * half].split_at_mut(half);
    let a_negative = distance(kernel, a_gap, a0, a1);
    let cross_negative = if is_square {
        multiply(kernel, cross, Factors::Square(a_gap), scratch);
        false
    } else {
        let b_negative = distance(kernel, b_gap, b0, b1);
        multiply(kernel, cross, Factors::Pair(a_gap, b_gap), scratch);
        a_negative != b_negative
    };
    let (low, high) = out.split_at_mut(2 * half);
    multiply(kernel, low, alike(a0, b0), scratch);
    multiply(kernel, high, alike(a1, b1), scratch);
    copy_padded(middle, low);
    add_on(Limbs(kernel), middle, high);
    if cross_negative {
        add_on(Limbs(kernel), middle, cross);
    } else {
        sub_on(Limbs(kernel), middle, cross);
    }
    add_on(Limbs(kernel), &mut out[half..], linear::trim(middle));
}
