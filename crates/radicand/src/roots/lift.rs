//! Hensel lifting: the low limbs of a root from the low limbs of the number.
//!
//! The equation is `f(x) = target`, with `f(x) = x^k` for odd `k`. For `k = 2` it is
//! `f(u) = u² + u` and the target is `N >> 2`. Either way `f'` is odd, so a solution modulo `B^h`
//! has exactly one extension modulo `B^2h`: subtract `(f(x) - target) / f'(x)`.

use super::{short_lift, short_sqrt};
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::divide::negated_low_quotient;
use crate::arith::linear::{self, copy_padded};
use crate::arith::ntt::Reuse;
use crate::arith::power::{Keep, buffer_lens, power};
use crate::arith::radix::{GUARD, Limbs, Radix, in_best_radix};

/// Given the `low` digits of `f(root)`, at least [`GUARD`] of them, fills `upper[GUARD..]` with the
/// digits that follow, and `slope` with the low digits of `f'(root)`. For an even `k` above 2,
/// `f(x) = x^k` and there is no slope.
pub(super) fn evaluate<R: Radix>(
    radix: R,
    k: u32,
    root: &[u64],
    low: &[u64],
    [upper, slope]: [&mut [u64]; 2],
) {
    let known = low.len();
    let (mut scratch, mut reuse) = (Scratch::new(), Reuse::default());
    if k == 2 {
        let square_low = scratch.take(known);
        square_low.copy_from_slice(low);
        let borrow = radix.sub(square_low, &root[..known]);
        radix.upper(upper, root, root, square_low, &mut reuse);
        linear::add::<R>(&mut upper[GUARD..], &root[known..]);
        linear::add::<R>(&mut upper[GUARD..], &[borrow.into()]);
        dispatch!(radix.kernel(), |_simd| linear::double_plus_one::<R>(slope, root));
    } else {
        let partial = if k % 2 == 1 { k - 1 } else { k / 2 };
        let len = (known + upper.len() - GUARD).min(root.len().saturating_mul(partial as usize));
        let factor =
            power(radix, root, partial, Keep::Low, scratch.split(buffer_lens(partial, len))).digits;
        radix.upper(upper, factor, if k % 2 == 1 { root } else { factor }, low, &mut reuse);
        if !slope.is_empty() {
            copy_padded(slope, factor);
            linear::scale::<R>(slope, k.into(), 0);
        }
    }
}

/// The lengths before and after each doubling that ends at `len` and starts at most at `start`.
fn doublings(start: usize, len: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    let steps = len.div_ceil(start).next_power_of_two().ilog2();
    let after = move |left: u32| ((len - 1) >> left) + 1;
    (0..steps).rev().map(move |left| (after(left + 1), after(left)))
}

fn lift_short(kernel: Kernel, k: u32, target: &mut [u64]) {
    if k == 2 { short_sqrt::lift(kernel, target) } else { short_lift::lift(kernel, k, target) }
}

/// Extends `inverse = -1 / slope` from `known` digits to all of them, at most twice as many.
/// `slope * inverse` ends in all ones, and the digits above those, plus one, are the error.
fn extend_inverse<R: Radix>(
    radix: R,
    inverse: &mut [u64],
    known: usize,
    slope: &[u64],
    reuse: &mut Reuse,
) {
    let (old, new) = inverse.split_at_mut(known);
    let mut scratch = Scratch::new();
    let [ones, error] = scratch.split([known, GUARD + new.len()]);
    ones.fill(R::MASK);
    radix.upper(error, slope, old, ones, reuse);
    linear::add::<R>(&mut error[GUARD..], &[1]);
    radix.window(new, &error[GUARD..], old, 0, reuse);
    *reuse = Reuse::keeping();
}

/// Newton's method on the root and on the inverse of the slope, side by side. The transform of
/// the inverse serves three products: the root's step and both products of its own next step.
fn lift_long<R: Radix>(radix: R, k: u32, limbs: &mut [u64], start: usize) {
    let kernel = radix.kernel();
    let len = R::digits_for(64 * limbs.len() as u64);
    let half = len.div_ceil(2);
    let mut scratch = Scratch::new();
    let [target, root, inverse, slope, defect] =
        scratch.split([len, len, half, half, GUARD + half]);
    radix.read_limbs(target, limbs, 0);
    let (mut inverse_known, mut reuse) = (0, Reuse::keeping());
    for (known, wanted) in doublings(start, len) {
        let seed_len = Limbs::digits_for(known as u64 * u64::from(R::BITS));
        if inverse_known == 0 {
            lift_short(kernel, k, &mut limbs[..seed_len]);
            radix.read_limbs(&mut root[..known], limbs, 0);
        }
        let (defect, slope) = (&mut defect[..GUARD + wanted - known], &mut slope[..known]);
        let inverse = &mut inverse[..known];
        evaluate(radix, k, &root[..known], &target[..known], [defect, slope]);
        radix.sub(&mut defect[GUARD..], &target[known..wanted]);
        if inverse_known == 0 {
            let mut scratch = Scratch::new();
            let [quotient, divisor] = scratch.split([seed_len; 2]);
            // A lone step divides by the slope, and needs no inverse.
            let is_lone = wanted == len;
            radix.write_limbs(quotient, if is_lone { &defect[GUARD..] } else { &[1] });
            radix.write_limbs(divisor, slope);
            negated_low_quotient(kernel, quotient, divisor);
            radix.read_limbs(if is_lone { &mut root[known..] } else { inverse }, quotient, 0);
            if is_lone {
                break;
            }
        } else {
            extend_inverse(radix, inverse, inverse_known, slope, &mut reuse);
        }
        inverse_known = known;
        radix.window(&mut root[known..wanted], &defect[GUARD..], inverse, 0, &mut reuse);
    }
    radix.write_limbs(limbs, root);
}

/// Replaces `target` by a solution of `f(x) = target`, modulo B to its length. `k` is 2 and the
/// target even, or both are odd.
pub(super) fn lift(kernel: Kernel, k: u32, target: &mut [u64]) {
    let threshold = kernel.thresholds.inverse_lift.max(2 * GUARD);
    if target.len() < threshold {
        lift_short(kernel, k, target);
    } else {
        in_best_radix!(kernel, 2 * target.len(), |radix| lift_long(
            radix,
            k,
            target,
            threshold - 1
        ));
    }
}
