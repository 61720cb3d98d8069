//! Quadratic products on limbs, in strips of up to eight limbs whose open columns stay in registers.
//!
//! Strips come in rising order, so the columns that one leaves open at its end are still empty.

use super::factors::Factors;
use crate::arch::rows::{Rows, STRIP};
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch_rows};

/// The window of a product, as `Multiply::window` defines it.
#[inline]
pub(super) fn window(kernel: Kernel, out: &mut [u64], factors: Factors, first: usize) {
    let [a, b] = factors.digits();
    #[cfg(x86_kernels)]
    if let crate::arch::Isa::Avx512(simd) = kernel.isa
        && super::converting::pays(kernel, factors, out.len())
    {
        return super::converting::window(simd, out, factors, first);
    }
    match factors {
        Factors::Square(a) if first == 0 => low_square(kernel, out, a),
        Factors::Square(a) if a.len() > 2 * STRIP => high_square(kernel, out, a, first),
        _ if a.len() < b.len() => product(kernel, out, b, a, first),
        _ => product(kernel, out, a, b, first),
    }
}

/// Stores as many of the first `WIDTH` open columns as fit.
#[inline(always)]
fn close<const WIDTH: usize>(out: &mut [u64], open: &[u64; STRIP]) {
    if let Some(whole) = out.first_chunk_mut::<WIDTH>() {
        whole.copy_from_slice(&open[..WIDTH]);
    } else {
        for index in 0..WIDTH - 1 {
            if let Some(out) = out.get_mut(index) {
                *out = open[index];
            }
        }
    }
}

/// Adds the first `WIDTH` limbs times `factors` to `sum`, whose limbs count as zeros if it `IS_EMPTY`.
#[inline(always)]
fn run<const WIDTH: usize, const IS_EMPTY: bool>(
    rows: impl Rows,
    sum: &mut [u64],
    limbs: &[u64],
    factors: &[u64],
    open: &mut [u64; STRIP],
) {
    let (limbs, (inside, above)) =
        (&limbs[..WIDTH], sum.split_at_mut(factors.len().min(sum.len())));
    for (sum, &factor) in inside.iter_mut().zip(factors) {
        *sum = rows.advance::<WIDTH>(open, limbs, factor, if IS_EMPTY { 0 } else { *sum });
    }
    close::<WIDTH>(above, open);
}

/// Adds the strip that starts at `column`, from its first row that reaches the window.
#[inline(always)]
fn strip<const WIDTH: usize, const IS_EMPTY: bool>(
    rows: impl Rows,
    out: &mut [u64],
    limbs: &[u64],
    long: &[u64],
    column: usize,
    first: usize,
) {
    let (limbs, mut open) = (&limbs[..WIDTH], [0; STRIP]);
    if column >= first {
        return run::<WIDTH, IS_EMPTY>(rows, &mut out[column - first..], limbs, long, &mut open);
    }
    let hidden = first - column;
    let (below, inside) = long.split_at(hidden.min(long.len()));
    for &factor in below.get(hidden.saturating_sub(WIDTH - 1)..).unwrap_or(&[]) {
        rows.advance::<WIDTH>(&mut open, limbs, factor, 0);
    }
    // Where the rows end below the window, the lowest open columns do too.
    for _ in below.len()..hidden.min(below.len() + WIDTH) {
        rows.advance::<WIDTH>(&mut open, limbs, 0, 0);
    }
    run::<WIDTH, IS_EMPTY>(rows, out, limbs, inside, &mut open);
}

#[inline(never)]
fn product(kernel: Kernel, out: &mut [u64], long: &[u64], short: &[u64], first: usize) {
    let filled =
        if short.is_empty() { 0 } else { (long.len() + short.len()).saturating_sub(first) };
    if let Some(zeros @ [_, ..]) = out.get_mut(filled..) {
        zeros.fill(0);
    }
    let head = short.len().wrapping_sub(1) % STRIP + 1;
    macro_rules! by_width {
        ($($width:literal)*) => {
            match head {
                _ if short.is_empty() => return,
                $($width => dispatch_rows!(kernel, |rows| strip::<$width, true>(rows, out, short, long, 0, first)),)*
                _ => unreachable!("a strip has 1 to 8 limbs"),
            }
        };
    }
    by_width!(1 2 3 4 5 6 7 8);
    if head < short.len() {
        let end = short.len().min(first + out.len());
        dispatch_rows!(kernel, |rows| {
            let mut column = head;
            while column < end {
                strip::<STRIP, false>(rows, out, &short[column..], long, column, first);
                column += STRIP;
            }
        });
    }
}

/// Adds the products of each of the first eight limbs with all later ones. `sum` starts at the column of
/// the first limb's square. The strip grows by a limb in each row until it has all eight.
#[inline(always)]
fn triangle(rows: impl Rows, sum: &mut [u64], limbs: &[u64]) {
    let mut open = [0; STRIP];
    macro_rules! grow {
        ($($width:literal)*) => {$(
            let (Some(&factor), Some(closed)) = (limbs.get($width), sum.get_mut($width)) else {
                return close::<$width>(&mut sum[$width..], &open);
            };
            *closed = rows.advance::<$width>(&mut open, limbs, factor, *closed);
        )*};
    }
    grow!(1 2 3 4 5 6 7);
    run::<STRIP, false>(rows, &mut sum[STRIP..], limbs, &limbs[STRIP..], &mut open);
}

/// Doubles the products of different limbs, and adds the squares. `sum` starts at the first limb's.
#[inline(always)]
fn finish_square(rows: impl Rows, sum: &mut [u64], limbs: &[u64]) {
    let (pairs, odd_end) = sum.as_chunks_mut();
    let carry = rows.double_and_add_squares(pairs, limbs);
    if let ([last], Some(&limb)) = (odd_end, limbs.get(pairs.len())) {
        *last = (*last << 1).wrapping_add(carry).wrapping_add(limb.wrapping_mul(limb));
    }
}

#[inline(never)]
fn low_square(kernel: Kernel, out: &mut [u64], a: &[u64]) {
    dispatch_rows!(kernel, |rows| {
        out.fill(0);
        let mut start = 0;
        while start < a.len() && 2 * start < out.len() {
            triangle(rows, &mut out[2 * start..], &a[start..]);
            start += STRIP;
        }
        finish_square(rows, out, a);
    });
}

/// The sum starts at a block of eight limbs, so far below the window that the triangles of the blocks
/// before it do not matter.
#[inline(never)]
fn high_square(kernel: Kernel, out: &mut [u64], a: &[u64], first: usize) {
    let (mut scratch, base) =
        (Scratch::new(), (first / (2 * STRIP) * STRIP).min(a.len() / STRIP * STRIP));
    let sum = scratch.take(first - 2 * base + out.len());
    dispatch_rows!(kernel, |rows| {
        sum.fill(0);
        for start in (0..base).step_by(STRIP) {
            strip::<STRIP, false>(
                rows,
                sum,
                &a[start..],
                &a[start + STRIP..],
                2 * start + STRIP,
                2 * base,
            );
        }
        for start in (base..a.len().min(base + sum.len().div_ceil(2))).step_by(STRIP) {
            triangle(rows, &mut sum[2 * (start - base)..], &a[start..]);
        }
        finish_square(rows, sum, &a[base..]);
    });
    out.copy_from_slice(&sum[first - 2 * base..]);
}
