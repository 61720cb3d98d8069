//! The floor square root, one limb at a time from the top, as in long division.
//!
//! The number is shifted to `2m` limbs with one of its top two bits set. The working value is half
//! the remainder, so that its divisor is the root itself, whose top bit is set. It has one limb
//! below the point, and is kept complemented, so that adding to it subtracts.
//!
//! Without the remainder, the products below its top three limbs are left out, which is half of
//! them. They would lower it by less than `m` units of its second limb, so a top limb that is
//! neither zero nor as large as the root's still proves the root.

use crate::arch::portable::Portable;
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::divide::LimbEstimator;
use crate::arith::linear;
use crate::arith::radix::Limbs;
use crate::number::Natural;
use crate::word::square::floor_sqrt_wide;

#[inline]
pub(super) fn applies(kernel: Kernel, n: &[u64], k: u32) -> bool {
    k == 2 && n.len() > 2 && n.len().div_ceil(2) < kernel.thresholds.newton_floor_sqrt
}

/// Adds `limb * (root + limb / 2)` to `rest`, for the limbs `root` above the new one. `rest` starts
/// one limb below the square's place and is three limbs longer than `root`. What would go to its
/// first `cut` limbs is left out. Returns the carry, which says that the remainder went negative.
#[cfg_attr(optimised, inline(always))]
fn take_limb(rows: impl Rows, rest: &mut [u64], root: &[u64], limb: u64, cut: usize) -> bool {
    let (mut carry, mut overflow) = (0, false);
    if cut <= 2 {
        let (low, high) = limb.carrying_mul(limb, 0);
        for (sum, term) in rest.iter_mut().zip([low << 63, low >> 1 | high << 63]) {
            (*sum, overflow) = sum.carrying_add(term, overflow);
        }
        carry = (high >> 1) + u64::from(overflow);
    }
    let skipped = cut.saturating_sub(2);
    let (rest, top) = rest[2..].split_at_mut(root.len());
    carry = rows.add_row_carrying(&mut rest[skipped..], &root[skipped..], limb, carry);
    (top[0], overflow) = top[0].overflowing_add(carry);
    overflow
}

/// Undoes one unit of `limb`: subtracts `root + limb - 1/2`. Returns whether that was enough.
#[cold]
fn give_back(rest: &mut [u64], root: &[u64], limb: u64) -> bool {
    linear::sub::<Limbs>(rest, &[1 << 63, limb - 1]) | linear::sub::<Limbs>(&mut rest[2..], root)
}

/// The second limb of the root, or seldom one more, from the first and three limbs of `rest`.
#[cfg_attr(optimised, inline(always))]
fn second_limb(first: u64, leading: u128, below: u64) -> u64 {
    if (leading >> 64) as u64 >= first {
        return u64::MAX;
    }
    let limb = (leading / u128::from(first)) as u64;
    let left = u128::from((leading as u64).wrapping_sub(limb.wrapping_mul(first))) << 64
        | u128::from(below);
    limb - u64::from(left < (u128::from(limb) * u128::from(limb)) >> 1)
}

/// Fills `root` from `rest`, which has twice its limbs and one more, leaving out what falls below
/// limb `cut`. Gives up where a cut sweep has overshot.
#[cfg_attr(optimised, inline(always))]
fn sweep(rows: impl Rows, rest: &mut [u64], root: &mut [u64], cut: usize) -> bool {
    let m = root.len();
    let top =
        |rest: &[u64], index: usize| !(u128::from(rest[index]) << 64 | u128::from(rest[index - 1]));
    root[m - 1] = floor_sqrt_wide(top(rest, 2 * m) << 1 | u128::from(!rest[2 * m - 2] >> 63));
    take_limb(rows, &mut rest[2 * m - 2..], &[], root[m - 1], 0);
    let mut limb = second_limb(root[m - 1], top(rest, 2 * m - 1), !rest[2 * m - 3]);
    let (mut inverse, mut foreseen) = (LimbEstimator::default(), None);
    for j in (0..m - 1).rev() {
        if j + 3 == m {
            inverse = LimbEstimator::new(linear::low_u128(&root[m - 2..]));
        }
        if j + 3 <= m {
            // This is never too small, and seldom too large.
            limb = (inverse.scaled_quotient(foreseen.unwrap_or_else(|| top(rest, m + j + 1))) >> 64)
                as u64;
        }
        // The next limb need not wait for the whole row. Under a top limb of all ones, the excess
        // of this forecast could wrap around.
        foreseen = (j + 4 < m && root[m - 1] < u64::MAX)
            .then(|| top(rest, m + j).wrapping_sub(row_top(&root[m - 3..], limb)));
        let (rest, above) = (&mut rest[2 * j..m + j + 2], &root[j + 1..]);
        let mut negative = take_limb(rows, rest, above, limb, cut.saturating_sub(2 * j));
        if negative && cut > 2 * j {
            return false;
        }
        while negative {
            negative = !give_back(rest, above, limb);
            (limb, foreseen) = (limb - 1, None);
        }
        root[j] = limb;
    }
    true
}

/// The two limbs below the top one of `limb` times the root, never too large, from the root's top
/// three limbs. They lack at most 3.
#[cfg_attr(optimised, inline(always))]
fn row_top(root: &[u64], limb: u64) -> u128 {
    let product = |index: usize| u128::from(root[index]) * u128::from(limb);
    (product(2) << 64).wrapping_add(product(1) + (product(0) >> 64))
}

/// Shifts `n` into `rest`, and returns the number of extra bits that this gives the root.
#[cfg_attr(optimised, inline(always))]
fn prepare(rest: &mut [u64], n: &[u64]) -> u32 {
    let extra = (n[n.len() - 1].leading_zeros() + 64 * (n.len() as u32 % 2)) / 2;
    let odd_shift = 2 * extra + 63;
    // Constant offsets keep a short number in registers.
    match odd_shift / 64 {
        0 => linear::shift_left(rest, n, 63),
        1 => linear::shift_left(rest, n, u64::from(64 | (odd_shift % 64))),
        _ => linear::shift_left(rest, n, u64::from(128 | (odd_shift % 64))),
    }
    linear::complement::<Limbs>(rest);
    extra
}

/// The longest input with code of a fixed size.
const MAX_FIXED: usize = 8;

#[cfg_attr(optimised, inline(always))]
fn unshifted(root: &[u64], extra: u32) -> Natural {
    Natural::build(root.len(), |limbs| linear::shift_right(limbs, root, (extra % 64).into()))
}

#[cfg_attr(optimised, inline(always))]
fn rounded_fixed<const LEN: usize>(n: &[u64], up: bool) -> Natural {
    let (mut rest, mut root) = ([0; MAX_FIXED + 1], [0; MAX_FIXED + 1]);
    let m = LEN.div_ceil(2);
    let extra = prepare(&mut rest[..=2 * m], &n[..LEN]);
    sweep(Portable, &mut rest[..=2 * m], &mut root[..m], 0);
    for index in 0..m {
        root[index] = linear::funnel(root[index + 1], root[index], extra % 64);
    }
    if up && rest.iter().take(m + 2).any(|&limb| limb != u64::MAX) {
        return Natural::from_short(root, m).successor();
    }
    Natural::from_short(root, m)
}

#[cfg_attr(optimised, inline(always))]
fn floor_by_cut_sweep(rows: impl Rows, n: &[u64]) -> Option<Natural> {
    let (m, mut scratch) = (n.len().div_ceil(2), Scratch::new());
    let [rest, root] = scratch.split([2 * m + 1, m]);
    let extra = prepare(rest, n);
    let proven = sweep(rows, rest, root, m - 2)
        && (1..root[m - 1]).contains(&!rest[m])
        && rest[m + 1..].iter().fold(u64::MAX, |all, limb| all & limb) == u64::MAX;
    if proven { Some(unshifted(root, extra)) } else { None }
}

/// The root, rounded down or up.
#[inline]
pub(super) fn rounded_sqrt(kernel: Kernel, n: &[u64], up: bool) -> Natural {
    macro_rules! by_length {
        ($($len:literal)*) => {
            match n.len() {
                $($len => dispatch!(kernel, |_simd| rounded_fixed::<$len>(n, up)),)*
                _ => rounded_any_size(kernel, n, up),
            }
        };
    }
    by_length!(3 4 5 6 7 8)
}

fn rounded_any_size(kernel: Kernel, n: &[u64], up: bool) -> Natural {
    // A cut sweep that succeeds has shown that the shifted number, and so `n`, is no square.
    let (floor, is_exact) = match dispatch!(kernel, |rows| floor_by_cut_sweep(rows, n)) {
        Some(floor) => (floor, false),
        None => {
            let (floor, remainder) = sqrt_rem(kernel, n);
            (floor, remainder.as_limbs().is_empty())
        }
    };
    if up && !is_exact { floor.successor() } else { floor }
}

/// With `low` the root's extra bits, `remainder + 2 * low * root` is the true remainder times
/// `4^extra`, plus `low²`, which the shift drops.
pub(super) fn sqrt_rem(kernel: Kernel, n: &[u64]) -> (Natural, Natural) {
    dispatch!(kernel, |rows| {
        let (m, mut scratch) = (n.len().div_ceil(2), Scratch::new());
        let [rest, root] = scratch.split([2 * m + 1, m]);
        let extra = prepare(rest, n);
        sweep(rows, rest, root, 0);
        let rest = &mut rest[..m + 2];
        linear::complement::<Limbs>(rest);
        rest[m + 1] += rows.add_row(&mut rest[1..], root, root[0] & ((1 << extra) - 1));
        let shift = 2 * u64::from(extra) + 63;
        (
            unshifted(root, extra),
            Natural::build(m + 1, |limbs| linear::shift_right(limbs, rest, shift)),
        )
    })
}
