//! An estimate of a long root from the top bits down.
//!
//! Newton's method runs on the root `r` and on `y = 1 / (k * r^(k-1))`, side by side. At precision
//! `s`, `y` is within a relative `e = 2^-s` and `k` times the relative error of `r` is within
//! `e / 8`. One step of each leaves `1.27 e²` and `0.15 e²`, so with the cuts below both hold again
//! for `2s - 2`.

use crate::arch::scratch::Scratch;
use crate::arith::leading::Leading;
use crate::arith::linear;
use crate::arith::newton::{Defect, Estimate, Precision, schedule};
use crate::arith::ntt::Reuse;
use crate::arith::power::{Keep, Scaled, buffer_lens, high_len, power};
use crate::arith::radix::{Limbs, Radix};
use crate::natural::Natural;

/// An estimate is within 2^-12 of the real root, so its integer part is seldom off by one.
pub(super) const SPARE_BITS: u64 = 12;

/// The integer part of an estimate of `n^(1/k)`, which has `root_bits` bits, at least 64.
pub(super) fn long_root<R: Radix>(radix: R, n: &[u64], k: u32, root_bits: u64) -> Natural {
    let degree_bits = u64::from(k.ilog2()) + 1;
    let root_precision = |s: u64| s + degree_bits + 7;
    let wanted = root_bits + SPARE_BITS - 4;

    let top = Leading::of::<R>(n);
    let mut steps = schedule(112 - degree_bits, wanted).peekable();
    let known = steps.peek().map_or(wanted, |step| step.known);
    let start = top.root(k, (known + degree_bits + 4) as u32);
    let start_slope = start.mul(top.mul(Leading::of_u128(k.into())).reciprocal(known as u32 + 3));
    let mut scratch = Scratch::new();
    let [root, slope] = scratch.split([
        Estimate::buffer_len::<R>(root_precision(wanted)),
        Estimate::buffer_len::<R>(wanted / 2 + 8),
    ]);
    let (mut root, mut slope) =
        (Estimate::new::<R>(root, start), Estimate::new::<R>(slope, start_slope));

    let (mut previous, mut reuse) = (None::<Precision>, Reuse::keeping());
    for step in steps {
        root.truncate::<R>(root_precision(step.known));
        let (mut power_space, mut defect_space) = (Scratch::new(), Scratch::new());
        let value = root.value();
        let buffers = buffer_lens(k - 1, high_len::<R>(root_precision(step.wanted)));
        let mut factor = power(radix, value.digits, k - 1, Keep::High, power_space.split(buffers));
        factor.exponent += value.exponent * i64::from(k - 1);
        if let Some(previous) = previous {
            let top = factor.truncated::<R>(previous.wanted + 6);
            let derivative = defect_space.take(top.digits.len() + 1);
            linear::copy_padded(derivative, top.digits);
            linear::scale::<R>(derivative, k.into(), 0);
            slope.refine_reciprocal(
                radix,
                Scaled::new(derivative, top.exponent),
                previous,
                &mut reuse,
            );
        }
        let factors = [factor.truncated::<R>(step.wanted + 7), value];
        let target = Scaled::new(n, 0);
        let defect =
            Defect::of(radix, factors, target, step, &mut defect_space, &mut Reuse::default());
        root.correct(radix, defect, Some(slope.value()), root_precision(step.wanted), &mut reuse);
        previous = Some(step);
    }

    let whole = root.integer_part();
    Natural::build(Limbs::digits_for(root_bits + 1), |limbs| radix.write_limbs(limbs, whole))
}
