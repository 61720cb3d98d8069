//! Quadratic products in plain Rust, a column at a time. A column's sum stays in three registers.

use super::factors::Factors;
use crate::arith::column::Column;

#[inline(always)]
pub(super) fn window(out: &mut [u64], factors: Factors, first: usize) {
    match (factors, factors.digits()) {
        (Factors::Square(a), _) => square(out, a, first),
        (_, [a, b]) => product(out, a, b, first),
    }
}

#[inline(never)]
fn product(out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    let mut sum = Column::default();
    for (column, out) in (first..).zip(out) {
        let (from, to) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
        if from < to {
            sum.add_crosswise(&a[from..to], &b[column + 1 - to..=column - from]);
        }
        *out = sum.take_limb();
    }
}

#[inline(never)]
fn square(out: &mut [u64], a: &[u64], first: usize) {
    let mut sum = Column::default();
    for (column, out) in (first..).zip(out) {
        let from = (column + 1).saturating_sub(a.len());
        if 2 * from <= column {
            sum.add_mirrored(&a[from..=column - from]);
        }
        *out = sum.take_limb();
    }
}
