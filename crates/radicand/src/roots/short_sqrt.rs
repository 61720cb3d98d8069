//! The exact square root, one limb at a time from the low end. The products that find the root
//! add up to its square, so the remainder, and with it the proof, falls out on the way.
//!
//! For an odd root `2u + 1`, the equation is `u² + u = N >> 2`. Its derivative is the root, which
//! is odd, so each limb of `u` is one product by a fixed inverse.

use crate::arch::portable::Portable;
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::linear::{self, funnel, word_at};
use crate::arith::radix::Limbs;
use crate::natural::Natural;
use crate::word::two_adic::half_sqrt;

/// Finds the `root.len()` low limbs of a solution `u`.
///
/// `rest` starts as the complement of `N >> 2`, so that adding to it subtracts. It ends with `u`
/// in its low limbs, and above them the complement of `(N >> 2) - u² - u`, as far as it reaches.
/// `root` ends as `2u + 1`, whose top bit is returned.
#[inline(always)]
fn sweep(rows: impl Rows, rest: &mut [u64], root: &mut [u64]) -> u64 {
    let (first, inverse) = half_sqrt(!rest[0]);
    let (mut spill, mut pending) = (1, false);
    for j in 0..root.len() {
        // Limb j adds `limb * B^j * (root so far + limb * B^j)` to `u² + u`.
        let limb = if j == 0 { first } else { (!rest[j]).wrapping_mul(inverse) };
        let len = j.min(rest.len() - j);
        let carry = rows.add_row(&mut rest[j..], &root[..len], limb);
        let (low, high) = limb.carrying_mul_add(limb, limb * spill, carry);
        if let Some(sum) = rest.get_mut(2 * j) {
            (*sum, pending) = sum.carrying_add(low, pending);
        }
        if let Some(sum) = rest.get_mut(2 * j + 1) {
            (*sum, pending) = sum.carrying_add(high, pending);
        }
        rest[j] = limb;
        (root[j], spill) = (limb << 1 | spill, limb >> 63);
    }
    spill
}

/// Replaces the even `quarter` by a `u` with `u² + u = quarter`, modulo B to its length.
pub(super) fn lift(kernel: Kernel, quarter: &mut [u64]) {
    linear::complement::<Limbs>(quarter);
    let mut scratch = Scratch::new();
    let root = scratch.take(quarter.len());
    dispatch!(kernel, |rows| sweep(rows, quarter, root));
}

/// Decides with `rest` as [`sweep`] takes it, twice as long as `u`, and leaves the root in `root`,
/// which has one limb more than `u`. A true `u` has exactly `bits` bits.
#[inline(always)]
fn decide(rows: impl Rows, rest: &mut [u64], root: &mut [u64], bits: u64) -> bool {
    let len = root.len() - 1;
    root[len] = sweep(rows, rest, &mut root[..len]);
    // The other solution is `!u = B^len - 1 - u`. Its `u² + u` is lower by `(2u + 1) * B^len`
    // modulo `B^(2 * len)`, and both sides of the equation are below that modulus.
    let flip = (rest[len - 1] >> ((bits - 1) % 64) & 1).wrapping_sub(1);
    root[0] ^= 1;
    let mut mismatch = 0;
    for (limb, &rest) in root.iter_mut().zip(&rest[len..]) {
        mismatch |= rest ^ (*limb | !flip);
        *limb ^= flip;
    }
    root[0] |= 1;
    root[len] ^= flip & 1;
    mismatch == 0
}

/// For a `u` of `LEN - 1` limbs: unrolled, in registers, and without an allocation.
#[inline(always)]
fn fixed<const LEN: usize>(n: &[u64], twos: u64, bits: u64) -> Option<Natural> {
    let (mut rest, mut root) = ([[0; LEN]; 2], [0; LEN]);
    let rest = &mut rest.as_flattened_mut()[..2 * (LEN - 1)];
    for (index, limb) in rest.iter_mut().enumerate() {
        *limb = !word_at(n, twos + 2 + 64 * index as u64);
    }
    if !decide(Portable, rest, &mut root, bits) {
        return None;
    }
    if twos >= 128 {
        return Some(Natural::shifted(&root, twos / 2));
    }
    // The top limb is 0 or 1, so this shift loses nothing.
    let shift = twos as u32 / 2;
    Some(Natural::from_array::<LEN>(core::array::from_fn(|index| {
        let below = if index == 0 { 0 } else { root[index - 1] };
        root[index] << shift | funnel(0, below >> 1, 63 - shift)
    })))
}

/// Up to this many limbs of `u`, the code has a fixed size.
pub(super) const FIXED_LIMBS: usize = 4;

/// The square root of `n = odd << twos`, where `twos` is even, `odd` is 1 modulo 8, and a root of
/// `odd` would have `bits + 1 >= 2` bits.
#[inline]
pub(super) fn exact_sqrt(kernel: Kernel, n: &[u64], twos: u64, bits: u64) -> Option<Natural> {
    match bits.div_ceil(64) as usize {
        1 => dispatch!(kernel, |_simd| fixed::<2>(n, twos, bits)),
        2 => dispatch!(kernel, |_simd| fixed::<3>(n, twos, bits)),
        3 => dispatch!(kernel, |_simd| fixed::<4>(n, twos, bits)),
        4 => dispatch!(kernel, |_simd| fixed::<5>(n, twos, bits)),
        len => dispatch!(kernel, |rows| any_size(rows, n, twos, bits, len)),
    }
}

#[inline(always)]
fn any_size(rows: impl Rows, n: &[u64], twos: u64, bits: u64, len: usize) -> Option<Natural> {
    let mut scratch = Scratch::new();
    let [rest, root] = scratch.split([2 * len, len + 1]);
    linear::shift_right(rest, n, twos + 2);
    linear::complement::<Limbs>(rest);
    decide(rows, rest, root, bits).then(|| Natural::shifted(root, twos / 2))
}
