//! The floor square root, one limb at a time from the top, as in long division.
//!
//! The number is shifted to `2m` limbs with one of its top two bits set. The working value is half
//! the remainder, so that its divisor is the root itself, whose top bit is set. It has one limb
//! below the point, and is kept complemented, so that adding to it subtracts.

use crate::arch::portable::Portable;
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::divide::TwoLimbs;
use crate::arith::linear::{self, bit_len};
use crate::arith::radix::Limbs;
use crate::natural::Natural;
use crate::word::square::floor_sqrt_wide;

#[inline]
pub(super) fn applies(kernel: Kernel, n: &[u64], k: u32) -> bool {
    k == 2 && n.len() > 2 && n.len().div_ceil(2) < kernel.thresholds.newton_floor_sqrt
}

/// Adds `limb * (root + limb / 2)` to `rest`, for the limbs `root` above the new one. `rest` starts
/// one limb below the square's place and is three limbs longer than `root`. Returns the
/// carry, which says that the remainder went negative.
#[inline(always)]
fn take_limb(rows: impl Rows, rest: &mut [u64], root: &[u64], limb: u64) -> bool {
    let (low, high) = limb.carrying_mul(limb, 0);
    let mut overflow = false;
    for (sum, term) in rest.iter_mut().zip([low << 63, low >> 1 | high << 63]) {
        (*sum, overflow) = sum.carrying_add(term, overflow);
    }
    let (rest, top) = rest[2..].split_at_mut(root.len());
    let carry = rows.add_row_carrying(rest, root, limb, (high >> 1) + u64::from(overflow));
    (top[0], overflow) = top[0].overflowing_add(carry);
    overflow
}

/// Undoes one unit of `limb`: subtracts `root + limb - 1/2`. Returns whether that was enough.
#[inline]
fn give_back(rest: &mut [u64], root: &[u64], limb: u64) -> bool {
    linear::sub::<Limbs>(rest, &[1 << 63, limb - 1]) | linear::sub::<Limbs>(&mut rest[2..], root)
}

/// Fills `root` from `rest`, which has twice its limbs and one more.
#[inline(always)]
fn sweep(rows: impl Rows, rest: &mut [u64], root: &mut [u64]) {
    let m = root.len();
    let top =
        |rest: &[u64], index: usize| !(u128::from(rest[index]) << 64 | u128::from(rest[index - 1]));
    let first = floor_sqrt_wide(top(rest, 2 * m) << 1 | u128::from(!rest[2 * m - 2] >> 63));
    root[m - 1] = first;
    take_limb(rows, &mut rest[2 * m - 2..], &[], first);
    // An estimate from the top limbs is never too small, and seldom too large.
    let leading = top(rest, 2 * m - 1);
    let mut limb = if (leading >> 64) as u64 >= first {
        u64::MAX
    } else {
        (leading / u128::from(first)) as u64
    };
    let mut divisor = const { TwoLimbs::new(1 << 63, 0) };
    for j in (0..m - 1).rev() {
        if j + 2 < m {
            if j + 3 == m {
                divisor = TwoLimbs::new(root[m - 1], root[m - 2]);
            }
            let leading = top(rest, m + j + 1);
            limb = if leading >= divisor.value() {
                u64::MAX
            } else {
                divisor.divide(leading, !rest[m + j - 1]).0
            };
        }
        let (rest, known) = (&mut rest[2 * j..m + j + 2], &root[j + 1..]);
        let mut negative = take_limb(rows, rest, known, limb);
        while negative {
            negative = !give_back(rest, known, limb);
            limb -= 1;
        }
        root[j] = limb;
    }
}

/// Runs the sweep, and hands `finish` half the remainder, the root, and the root's extra bits.
#[inline(always)]
fn shifted_sqrt<T>(
    rows: impl Rows,
    n: &[u64],
    [rest, root]: [&mut [u64]; 2],
    finish: impl FnOnce(&mut [u64], &[u64], u64) -> T,
) -> T {
    let extra = (128 * root.len() as u64 - bit_len::<Limbs>(n)) / 2;
    linear::shift_left(rest, n, 2 * extra + 63);
    linear::complement::<Limbs>(rest);
    sweep(rows, rest, root);
    let rest = &mut rest[..root.len() + 2];
    linear::complement::<Limbs>(rest);
    finish(rest, root, extra)
}

#[inline(always)]
fn solve<T>(kernel: Kernel, n: &[u64], finish: impl FnOnce(&mut [u64], &[u64], u64) -> T) -> T {
    match n.len().div_ceil(2) {
        2 => {
            dispatch!(kernel, |_simd| shifted_sqrt(Portable, n, [&mut [0; 5], &mut [0; 2]], finish))
        }
        3 => {
            dispatch!(kernel, |_simd| shifted_sqrt(Portable, n, [&mut [0; 7], &mut [0; 3]], finish))
        }
        4 => {
            dispatch!(kernel, |_simd| shifted_sqrt(Portable, n, [&mut [0; 9], &mut [0; 4]], finish))
        }
        m => dispatch!(kernel, |rows| shifted_sqrt(
            rows,
            n,
            Scratch::new().split([2 * m + 1, m]),
            finish
        )),
    }
}

#[inline(always)]
fn unshifted(root: &[u64], extra: u64) -> Natural {
    Natural::build(root.len(), |limbs| linear::shift_right(limbs, root, extra))
}

/// The root, and whether it is exact.
pub(super) fn floor_sqrt(kernel: Kernel, n: &[u64]) -> (Natural, bool) {
    solve(
        kernel,
        n,
        #[inline(always)]
        |rest, root, extra| (unshifted(root, extra), rest.iter().all(|&limb| limb == 0)),
    )
}

/// With `cut` the root's extra bits, `remainder + 2 * cut * root` is the true remainder times
/// `4^extra`, plus `cut²`, which the shift drops.
pub(super) fn sqrt_rem(kernel: Kernel, n: &[u64]) -> (Natural, Natural) {
    solve(kernel, n, |rest, root, extra| {
        let carry = Portable.add_row(&mut rest[1..], root, root[0] & ((1 << extra) - 1));
        rest[root.len() + 1] += carry;
        let remainder = Natural::build(root.len() + 1, |limbs| {
            linear::shift_right(limbs, rest, 2 * extra + 63)
        });
        (unshifted(root, extra), remainder)
    })
}
