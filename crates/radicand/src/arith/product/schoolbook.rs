//! Quadratic products on limbs: by scalar rows, or on IFMA with a conversion each way.

use super::factors::Factors;
use crate::arch::portable::Portable;
use crate::arch::rows::{Rows, STRIP};
use crate::arch::{Kernel, dispatch};
use crate::arith::linear;
use crate::arith::radix::Limbs;
use crate::arith::unrolled::unrolled;

/// The window of a product, as `Multiply::window` defines it.
#[inline]
pub(super) fn window(kernel: Kernel, out: &mut [u64], factors: Factors, first: usize) {
    let [a, b] = factors.digits();
    #[cfg(x86_kernels)]
    if let crate::arch::Isa::Avx512(simd) = kernel.isa
        && converting::pays(kernel, a.len(), b.len(), out.len())
    {
        return converting::window(simd, out, factors, first);
    }
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    macro_rules! by_width {
        ($($width:literal)*) => {
            match short.len() {
                $($width if matches!(factors, Factors::Square(_)) => dispatch!(kernel, |_simd| short_square::<$width>(out, a, first)),)*
                $($width => dispatch!(kernel, |_simd| narrow::<$width>(out, long, short, first)),)*
                _ if matches!(factors, Factors::Square(_)) && !a.is_empty() => dispatch!(kernel, |rows| square_by_rows(rows, out, a, first)),
                _ => dispatch!(kernel, |rows| by_rows(rows, out, long, short, first)),
            }
        };
    }
    by_width!(1 2 3 4 5 6 7 8);
}

/// The whole square of `LEN` limbs stays in registers.
#[inline(always)]
fn short_square<const LEN: usize>(out: &mut [u64], a: &[u64], first: usize) {
    let (a, mut square) = (&a[..LEN], [0; 2 * STRIP]);
    unrolled!(for index in [1 2 3 4 5 6 7] below LEN
        => square[index + LEN - 1] = Portable.add_row(&mut square[2 * index - 1..], &a[index..], a[index - 1]));
    let (mut shifted_out, mut carry) = (0, false);
    for index in 0..LEN {
        let ([low, high], (square_low, square_high)) =
            ([square[2 * index], square[2 * index + 1]], a[index].carrying_mul(a[index], 0));
        (square[2 * index], carry) = square_low.carrying_add(low << 1 | shifted_out, carry);
        (square[2 * index + 1], carry) = square_high.carrying_add(high << 1 | low >> 63, carry);
        shifted_out = high >> 63;
    }
    for index in 0..2 * LEN {
        if let Some(out) = out.get_mut(index.wrapping_sub(first)) {
            *out = square[index];
        }
    }
    if let Some(zeros @ [_, ..]) = out.get_mut((2 * LEN).saturating_sub(first)..) {
        zeros.fill(0);
    }
}

/// With a short operand of `WIDTH` limbs, the columns still open fit in registers.
#[inline(always)]
fn narrow<const WIDTH: usize>(out: &mut [u64], long: &[u64], short: &[u64], first: usize) {
    let (short, end) = (&short[..WIDTH], first + out.len());
    let mut open = [0; WIDTH];
    let start = first.saturating_sub(WIDTH - 1).min(long.len());
    for (column, &limb) in long.iter().enumerate().take(end).skip(start) {
        let carry = Portable.add_row(&mut open, short, limb);
        if let Some(out) = out.get_mut(column.wrapping_sub(first)) {
            *out = open[0];
        }
        open =
            core::array::from_fn(|index| if index + 1 < WIDTH { open[index + 1] } else { carry });
    }
    for (index, limb) in open.into_iter().enumerate() {
        if let Some(out) = out.get_mut((long.len() + index).wrapping_sub(first)) {
            *out = limb;
        }
    }
    if let Some(zeros @ [_, ..]) = out.get_mut((long.len() + WIDTH).saturating_sub(first)..) {
        zeros.fill(0);
    }
}

/// Adds the part of `limbs * factor * B^column` that falls in the window. Rows come in rising
/// order, so the limb that takes the carry is still zero.
#[inline(always)]
fn add_clipped(
    rows: impl Rows,
    out: &mut [u64],
    first: usize,
    limbs: &[u64],
    factor: u64,
    column: usize,
) {
    let (Some(limbs), Some(sum)) =
        (limbs.get(first.saturating_sub(column)..), out.get_mut(column.saturating_sub(first)..))
    else {
        return;
    };
    let len = limbs.len().min(sum.len());
    let carry = rows.add_row(sum, &limbs[..len], factor);
    if let Some(top) = sum.get_mut(len) {
        *top = carry;
    }
}

/// Adds the part of `long * limbs * B^column` that reaches the window.
#[inline(always)]
fn add_strip(
    rows: impl Rows,
    out: &mut [u64],
    first: usize,
    long: &[u64],
    limbs: &[u64; STRIP],
    column: usize,
) {
    let hidden = first.saturating_sub(column);
    let (below, inside) = long.split_at(hidden.min(long.len()));
    let Some(sum) = out.get_mut(column.saturating_sub(first)..) else { return };
    let mut open = [0; STRIP];
    for &factor in below.get(hidden.saturating_sub(STRIP - 1)..).unwrap_or(&[]) {
        rows.advance_strip(&mut open, limbs, factor, 0);
    }
    for (sum, &factor) in sum.iter_mut().zip(inside) {
        *sum = rows.advance_strip(&mut open, limbs, factor, *sum);
    }
    if let Some(above @ [_, ..]) = sum.get_mut(inside.len()..) {
        // A copy, so that the columns of the loop need no address.
        let last: [u64; STRIP] = core::array::from_fn(|index| open[index]);
        let last = &last[(hidden - below.len()).min(STRIP)..];
        linear::add::<Limbs>(above, &last[..last.len().min(above.len())]);
    }
}

#[inline(always)]
fn by_rows(rows: impl Rows, out: &mut [u64], long: &[u64], short: &[u64], first: usize) {
    out.fill(0);
    let (head, strips) = short.as_rchunks();
    for (column, &factor) in head.iter().enumerate() {
        add_clipped(rows, out, first, long, factor, column);
    }
    for (index, limbs) in strips.iter().enumerate() {
        add_strip(rows, out, first, long, limbs, head.len() + STRIP * index);
    }
}

/// The sum of the products of two different limbs.
#[inline(always)]
fn triangle(block: &[u64; STRIP]) -> [u64; 2 * STRIP] {
    let mut sum = [0; 2 * STRIP];
    unrolled!(for index in [1 2 3 4 5 6 7] below STRIP
        => sum[index + STRIP - 1] = Portable.add_row(&mut sum[2 * index - 1..], &block[index..], block[index - 1]));
    sum
}

#[inline(always)]
fn square_by_rows(rows: impl Rows, out: &mut [u64], a: &[u64], first: usize) {
    out.fill(0);
    // The products of two different limbs of one block, then those of two blocks.
    let (blocks, tail) = a.as_chunks::<STRIP>();
    for (column, block) in (0..).step_by(2 * STRIP).zip(blocks) {
        if column + 2 * STRIP > first && column < first + out.len() {
            let triangle = triangle(block);
            match out.get_mut(column.wrapping_sub(first)..).and_then(<[u64]>::first_chunk_mut) {
                Some(whole) => *whole = triangle,
                None => {
                    let inside = &triangle[first.saturating_sub(column)..];
                    out[column.saturating_sub(first)..]
                        .iter_mut()
                        .zip(inside)
                        .for_each(|(out, limb)| *out = *limb);
                }
            }
        }
    }
    for index in 1..tail.len() {
        add_clipped(
            rows,
            out,
            first,
            &tail[index..],
            tail[index - 1],
            2 * (a.len() - tail.len() + index) - 1,
        );
    }
    for (start, limbs) in (0..).step_by(STRIP).zip(blocks) {
        add_strip(rows, out, first, &a[start + STRIP..], limbs, 2 * start + STRIP);
    }
    // Double, and add the squares. They start on even columns.
    let (odd_start, pairs) = out.split_at_mut((first % 2).min(out.len()));
    let mut shifted_out = 0;
    if let [limb] = odd_start {
        (*limb, shifted_out) = (*limb << 1, *limb >> 63);
    }
    let mut diagonal = a.iter().skip(first.div_ceil(2));
    let mut carry = 0;
    let mut finish = |[low, high]: [u64; 2]| {
        let limb = diagonal.next().copied().unwrap_or(0);
        let (low_sum, square_high) = limb.carrying_mul_add(limb, low << 1 | shifted_out, carry);
        let (high_sum, overflow) = square_high.overflowing_add(high << 1 | low >> 63);
        (shifted_out, carry) = (high >> 63, u64::from(overflow));
        [low_sum, high_sum]
    };
    let (pairs, odd_end) = pairs.as_chunks_mut();
    for pair in pairs {
        *pair = finish(*pair);
    }
    if let [limb] = odd_end {
        *limb = finish([*limb, 0])[0];
    }
}

#[cfg(x86_kernels)]
mod converting {
    use super::Factors;
    use crate::arch::Kernel;
    use crate::arch::avx512::Avx512;
    use crate::arch::ifma::MAX_SHORTER_DIGITS;
    use crate::arch::scratch::Scratch;

    /// 13 limbs are 16 digits.
    fn digits_in(limbs: usize) -> usize {
        (limbs * 16).div_ceil(13)
    }

    #[inline]
    pub(super) fn pays(kernel: Kernel, a: usize, b: usize, out: usize) -> bool {
        let (shorter, threshold) = (a.min(b), kernel.thresholds.ifma_product);
        shorter >= threshold / 2
            && shorter * out / 2 >= threshold.saturating_mul(threshold)
            && digits_in(shorter) <= MAX_SHORTER_DIGITS
    }

    pub(super) fn window(simd: Avx512, out: &mut [u64], factors: Factors, first: usize) {
        let [a, b] = factors.digits();
        let square = matches!(factors, Factors::Square(_));
        // The radices share a boundary every 13 limbs. Lengths count from the last one.
        let (skipped_limbs, boundary) = (first % 13, first / 13 * 16);
        let skipped_digits = skipped_limbs * 16 / 13;
        let span = skipped_limbs + out.len();
        let mut scratch = Scratch::new();
        let [a_digits, b_digits, product, limbs] = scratch.split([
            digits_in(a.len()),
            if square { 0 } else { digits_in(b.len()) },
            digits_in(span),
            if skipped_limbs == 0 { 0 } else { span },
        ]);
        simd.digits_from_limbs(a_digits, a, 0);
        simd.digits_from_limbs(b_digits, b, 0);
        let (zeros, digits) = product.split_at_mut(skipped_digits);
        zeros.fill(0);
        if square {
            simd.digit_square_window(digits, a_digits, boundary + skipped_digits);
        } else {
            simd.digit_window(digits, a_digits, b_digits, boundary + skipped_digits);
        }
        if skipped_limbs == 0 {
            simd.limbs_from_digits(out, product);
        } else {
            simd.limbs_from_digits(limbs, product);
            out.copy_from_slice(&limbs[skipped_limbs..]);
        }
    }
}
