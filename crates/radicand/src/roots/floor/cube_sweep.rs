//! The floor cube root, one limb at a time from the top.
//!
//! The number is scaled so that its root `r` of `m` limbs lies in [1/2, 1). All values are
//! fractions of `m + 2` limbs. A new limb `d` of the root gives
//!
//! ```text
//! rest -= d * (square + d * r) + d³ / 3      where rest is (n - r³) / 3
//! square += d * r + d * (r + d)
//! ```
//!
//! 1. Every product is cut below, so `square` is never above `r²`.
//! 2. Limb `j` reads `square` from its limb `j + 1` up, where it lacks less than 3 units.
//! 3. So each limb takes too little from `rest`, by less than 6 units of its limb 1.
//! 4. At the end, a `rest` above `6m` such units shows `r³ < n`, and one below the top limb of
//!    `square` shows that the next root's cube is above `n`.
//!
//! The limbs come from estimates. If one is wrong, step 4 fails, and the general method takes over.

use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::divide::LimbEstimator;
use crate::arith::leading::Leading;
use crate::arith::linear;
use crate::arith::radix::{Limbs, Radix};
use crate::number::Natural;

/// Continues a division by 3 from the remainder `above`, and returns the new remainder.
/// `B = 3 * THIRD + 1`, so the chain between limbs is short.
#[inline]
fn divide_by_three(limbs: &mut [u64], above: u64) -> u64 {
    const THIRD: u64 = u64::MAX / 3;
    limbs.iter_mut().rev().fold(above, |above, limb| {
        let rest = above + *limb % 3;
        *limb = above * THIRD + *limb / 3 + u64::from(rest >= 3);
        rest.min(rest.wrapping_sub(3))
    })
}

/// Adds `limb` times the top of `root` to `square`, for limb `j` of the root.
#[cfg_attr(optimised, inline(always))]
fn grow_square(rows: impl Rows, square: &mut [u64], root: &[u64], j: usize, limb: u64) {
    let top = square.len() - 1 - j;
    let Some(room) = top.checked_sub(j) else { return };
    let len = root.len().min(room);
    let carry = rows.add_row(&mut square[top - len..], &root[root.len() - len..], limb);
    linear::add::<Limbs>(&mut square[top..], &[carry]);
}

/// Adds `limb³ / 3` to the complemented `rest`. The cubes of all limbs stand side by side, so they
/// share one long division, whose remainder is `thirds`.
#[inline]
fn take_cube(rest: &mut [u64], j: usize, limb: u64, thirds: &mut u64) -> bool {
    let Some(end) = rest.len().checked_sub(2 * j) else { return false };
    let (low, high) = limb.carrying_mul(limb, 0);
    let mut cube = [low, high, 0];
    cube[2] = linear::scale::<Limbs>(&mut cube[..2], limb, 0);
    *thirds = divide_by_three(&mut cube, *thirds);
    linear::add::<Limbs>(&mut rest[end.saturating_sub(3)..], &cube[3 - end.min(3)..])
}

/// Fills `root`, and says whether it is proven. Limb `i` of `rest` and of `square` weighs
/// `B^(i - len)`, and limb `i` of `root` weighs `B^(i - m)`. So turn `j` finds the limb of weight
/// `B^-(j + 1)`, and clears the top limb of what is left of `rest`.
#[cfg_attr(optimised, inline(always))]
fn sweep(rows: impl Rows, [rest, square, root]: [&mut [u64]; 3], first: u64) -> bool {
    let (m, len) = (root.len(), rest.len());
    let (mut limb, mut estimator, mut zeros) = (first, LimbEstimator::default(), 0);
    let mut thirds = 0;
    for j in 0..m {
        let rest = &mut rest[..len - j];
        if j == 1 || j == 2 {
            let top = linear::low_u128(&square[len - 2..]);
            zeros = u32::from(top >> 127 == 0);
            estimator = LimbEstimator::new(top << zeros | 1 << 127);
        }
        if j > 0 {
            let mut scaled =
                estimator.scaled_quotient(!linear::low_u128(&rest[len - j - 2..]) << zeros);
            if j == 1 {
                // Here `d * r` still matters beside the square: it lowers `d` by `d² / r`.
                let quotient = (scaled >> 65) as i64 as f64;
                let lower = quotient * quotient / (first >> 1) as i64 as f64;
                scaled = scaled.saturating_sub(((lower / 4.0) as i64 as u128) << 3);
            }
            limb = (scaled >> 64) as u64;
        }
        root[m - 1 - j] = limb;
        grow_square(rows, square, &root[m - j..], j, limb);
        let carry = rows.add_row(rest, &square[j + 1..], limb);
        let is_negative = linear::add::<Limbs>(&mut rest[len - 1 - j..], &[carry])
            | take_cube(rest, j, limb, &mut thirds);
        if is_negative || rest[len - 1 - j] != u64::MAX {
            return false;
        }
        grow_square(rows, square, &root[m - j..], j, limb);
        if let Some(end) = len.checked_sub(2 * j) {
            let (low, high) = limb.carrying_mul(limb, 0);
            linear::add::<Limbs>(
                &mut square[end.saturating_sub(2)..],
                &[low, high][2 - end.min(2)..],
            );
        }
    }
    (6 * m as u64 + 1..square[len - 1] - 1).contains(&!rest[1])
}

/// The floor root of a number that is no cube, for a root of `root_bits > 96` bits. It declines
/// every cube, and about one other number in 2^30.
pub(crate) fn floor_cbrt(
    kernel: Kernel,
    n: &[u64],
    top: Leading,
    root_bits: u64,
) -> Option<Natural> {
    let m = Limbs::digits_for(root_bits);
    let extra = 64 * m as u64 - root_bits;
    let first = top.root(3, 94).shifted(64 - root_bits as i64);
    let first = (first.top_bit == 64).then(|| first.floor() as u64)?;
    dispatch!(kernel, |rows| {
        let mut scratch = Scratch::new();
        let [rest, square, root] = scratch.split([m + 2, m + 2, m]);
        linear::shift_right(rest, n, 128 * (m as u64 - 1) - 3 * extra);
        divide_by_three(rest, 0);
        linear::complement::<Limbs>(rest);
        square.fill(0);
        sweep(rows, [rest, square, root], first)
            .then(|| Natural::build(m, |limbs| linear::shift_right(limbs, root, extra)))
    })
}
