//! The exact square root, one limb at a time from the low end. The products that find the root
//! add up to its square, so the remainder, and with it the proof, falls out on the way.
//!
//! For an odd root `2u + 1`, the equation is `u² + u = N >> 2`. Its derivative is the root, which
//! is odd, so each limb of `u` is one product by a fixed inverse.

use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch_rows};
use crate::arith::linear;
use crate::arith::radix::Limbs;
use crate::arith::unrolled::unrolled;
use crate::number::Natural;
use crate::word::two_adic::half_sqrt;

/// Finds the `root.len()` low limbs of a solution `u`.
///
/// `rest` starts as the complement of `N >> 2`, so that adding to it subtracts. It ends with `u`
/// in its low limbs, and above them the complement of `(N >> 2) - u² - u`. `root` ends as
/// `2u + 1`, whose top bit is returned. `rest` has twice the limbs of `root` if `WHOLE`, and
/// otherwise as many.
#[cfg_attr(optimised, inline(always))]
fn sweep<const WHOLE: bool>(rows: impl Rows, rest: &mut [u64], root: &mut [u64]) -> u64 {
    let (first, inverse) = half_sqrt(!rest[0]);
    let mut carries = Carries { spill: 1, pending: false };
    take_limb::<WHOLE>(rows, rest, root, 0, first, &mut carries);
    if WHOLE {
        unrolled!(for j in [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23] below root.len()
            => take_limb::<WHOLE>(rows, rest, root, j, (!rest[j]).wrapping_mul(inverse), &mut carries));
    } else {
        for j in 1..root.len() {
            take_limb::<WHOLE>(rows, rest, root, j, (!rest[j]).wrapping_mul(inverse), &mut carries);
        }
    }
    carries.spill
}

struct Carries {
    /// The bit of `2u + 1` above the limbs found so far.
    spill: u64,
    /// The carry out of the last limb of `rest` that was touched.
    pending: bool,
}

/// Limb `j` adds `limb * B^j * (root so far + limb * B^j)` to `u² + u`.
#[cfg_attr(optimised, inline(always))]
fn take_limb<const WHOLE: bool>(
    rows: impl Rows,
    rest: &mut [u64],
    root: &mut [u64],
    j: usize,
    limb: u64,
    carries: &mut Carries,
) {
    let len = if WHOLE { j } else { j.min(rest.len() - j) };
    let carry = rows.add_row(&mut rest[j..], &root[..len], limb);
    let (low, high) = limb.carrying_mul_add(limb, limb & carries.spill.wrapping_neg(), carry);
    if WHOLE || 2 * j + 1 < rest.len() {
        let pair = &mut rest[2 * j..2 * j + 2];
        (pair[0], carries.pending) = pair[0].carrying_add(low, carries.pending);
        (pair[1], carries.pending) = pair[1].carrying_add(high, carries.pending);
    } else if let Some(sum) = rest.get_mut(2 * j) {
        *sum = sum.carrying_add(low, carries.pending).0;
    }
    rest[j] = limb;
    (root[j], carries.spill) = (limb << 1 | carries.spill, limb >> 63);
}

/// Replaces the even `quarter` by a `u` with `u² + u = quarter`, modulo B to its length.
pub(super) fn lift(kernel: Kernel, quarter: &mut [u64]) {
    linear::complement::<Limbs>(quarter);
    let mut scratch = Scratch::new();
    let root = scratch.take(quarter.len());
    dispatch_rows!(kernel, |rows| sweep::<false>(rows, quarter, root));
}

/// Decides with `rest` as [`sweep`] takes it, twice as long as `root`, and leaves the root there.
#[cfg_attr(optimised, inline(always))]
pub(super) fn decide(rows: impl Rows, rest: &mut [u64], root: &mut [u64]) -> bool {
    // A true root fits its limbs. If this one does not, the other solution `!u = B^len - 1 - u`
    // does. Its `u² + u` is lower by `(2u + 1) * B^len` modulo `B^(2 * len)`, and both sides of
    // the equation are below that modulus.
    let flip = sweep::<true>(rows, rest, root).wrapping_neg();
    root[0] ^= 1;
    let (upper, mut mismatch) = (&rest[root.len()..], 0);
    for (limb, &rest) in root.iter_mut().zip(upper) {
        mismatch |= rest ^ (*limb | !flip);
        *limb ^= flip;
    }
    root[0] |= 1;
    mismatch == 0
}

/// The square root of `n = odd << twos`, where `twos` is even, `odd` is 1 modulo 8, and a root of
/// `odd` would have `len` limbs.
pub(super) fn exact_sqrt(kernel: Kernel, n: &[u64], twos: u64, len: usize) -> Option<Natural> {
    dispatch_rows!(kernel, |rows| {
        let mut scratch = Scratch::new();
        let [rest, root] = scratch.split([2 * len, len]);
        linear::shift_right(rest, n, twos + 2);
        linear::complement::<Limbs>(rest);
        if decide(rows, rest, root) { Some(Natural::shifted(root, twos / 2)) } else { None }
    })
}
