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
use crate::arith::power::{Keep, Scaled, buffer_lens, high_len, power};
use crate::arith::product::{Factors, Multiply};
use crate::arith::radix::{Limbs, Radix};
use crate::number::Natural;

/// An estimate is within 2^-12 of the real root, so its integer part is seldom off by one.
pub(super) const SPARE_BITS: u64 = 12;

/// The integer part of an estimate of `n^(1/k)`, which has `root_bits` bits, at least 64.
pub(super) fn long_root<R: Multiply>(radix: R, n: &[u64], k: u32, root_bits: u64) -> Natural {
    let degree_bits = u64::from(k.ilog2()) + 1;
    let root_precision = |s: u64| s + degree_bits + 7;
    let wanted_bits = root_bits + SPARE_BITS - 4;

    let top = Leading::of::<R>(n);
    let mut steps = schedule(112 - degree_bits, wanted_bits).peekable();
    let known_bits = steps.peek().map_or(wanted_bits, |step| step.known_bits);
    let start = top.root(k, (known_bits + degree_bits + 4) as u32);
    let start_inverse =
        start.mul(top.mul(Leading::of_u128(k.into())).reciprocal(known_bits as u32 + 3));
    let mut scratch = Scratch::new();
    let [root, inverse_slope] = scratch.split([
        Estimate::buffer_len::<R>(root_precision(wanted_bits)),
        Estimate::buffer_len::<R>(wanted_bits / 2 + 8),
    ]);
    let (mut root, mut inverse_slope) =
        (Estimate::new::<R>(root, start), Estimate::new::<R>(inverse_slope, start_inverse));

    // Each turn finds the root's defect. The turn after it applies that, and then refines `y`.
    let (mut defect_space, mut old_space) = (Scratch::new(), Scratch::new());
    let mut previous = None;
    loop {
        let (old, old_exponent) = inverse_slope.snapshot(&mut old_space);
        let done = previous.take().map(|(step, defect): (Precision, Defect)| {
            root.correct(radix, defect, (&old, old_exponent), root_precision(step.wanted_bits));
            step
        });
        let Some(step) = steps.next() else { break };
        root.truncate::<R>(root_precision(step.known_bits));
        let (mut power_space, value) = (Scratch::new(), root.value());
        let buffers = buffer_lens(k - 1, high_len::<R>(root_precision(step.wanted_bits)));
        let mut factor = power(radix, value.digits, k - 1, Keep::High, power_space.split(buffers));
        factor.exponent += value.exponent * i64::from(k - 1);
        if let Some(done) = done {
            let top = factor.truncated::<R>(done.wanted_bits + 6);
            let derivative = defect_space.take(top.digits.len() + 1);
            linear::copy_padded(derivative, top.digits);
            linear::scale::<R>(derivative, k.into(), 0);
            inverse_slope.refine_reciprocal(
                radix,
                Scaled::new(derivative, top.exponent),
                done,
                (&old, old_exponent),
            );
        }
        drop(old);
        let factor = factor.truncated::<R>(step.wanted_bits + 7);
        let factors = if k == 2 {
            Factors::Square(value.digits)
        } else {
            Factors::Pair(factor.digits, value.digits)
        };
        let exponent = value.exponent + if k == 2 { value.exponent } else { factor.exponent };
        previous = Some((
            step,
            Defect::of(radix, (factors, exponent), Scaled::new(n, 0), step, &mut defect_space),
        ));
    }

    let whole = root.integer_part();
    Natural::build(Limbs::digits_for(root_bits + 1), |limbs| radix.write_limbs(limbs, whole))
}
