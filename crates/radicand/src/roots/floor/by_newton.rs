//! An estimate of a long root, by Newton's method on the root and on the inverse of its slope.
//!
//! Write ρ for the real root. At precision `s`, with `e = 2^-s`, the invariant is `x = ρ(1 + δ)` with
//! `k|δ| <= e / 8`, and `y = (1 + η) / (kρ^(k-1))` with `|η| <= e`. A step goes to a precision
//! `w <= 2s - 2`, and `E = 2^-w >= 4e²`. The root's step is `x - (x^k - n) y`:
//!
//! 1. `x^k - n = nkδ(1 + θ)`, where `|θ| < e / 15`. So exact arithmetic leaves `k|δ| < 1.07 e² / 8`,
//!    which is below `0.034 E`.
//! 2. `x^(k-1)` loses less than `E / 128` as a power and as much when it is cut, and the defect is within
//!    `E n / 64`. They add less than `0.032 E` to `k|δ|`.
//! 3. The product by `y` is within `E / 64k` of `x`, and cutting `x` for the next step loses
//!    `E / 128k`. They add less than `0.024 E`, and the sum of all is below `E / 8`.
//!
//! The step of `y` is taken with the next power, which makes a slope `p = k x^(k-1)`:
//!
//! 4. `p` is within a relative `E / 7.9 + E / 128 + E / 64 < 0.16 E` of the slope at ρ.
//! 5. So `|py - 1| < 1.01 e`, and `refine_reciprocal` ends within `0.26 E + E / 8` of `1 / p`. That
//!    leaves `|η| < 0.55 E`.
//! 6. The last step of `y` is left out. With that step's `E`, a division by `p` in two parts is within `0.3 E`, so it
//!    acts as a `y` with `|η| < 0.47 E`. The buffer of `x` cuts the first part 64 bits lower than step 3 needs.

use super::by_floats::{self, degree_bits};
use crate::arch::scratch::Scratch;
use crate::arith::newton::{Defect, Estimate, Precision, schedule};
use crate::arith::power::{Base, Keep, Scaled, high_len};
use crate::arith::product::{Factors, Multiply};

/// Fills `out` with an estimate of precision `wanted_bits`, which the floats do not reach.
pub(super) fn estimate<R: Multiply>(
    radix: R,
    out: &mut [u64],
    n: &[u64],
    k: u32,
    wanted_bits: u64,
) {
    // A relative error of this many bits is below `2^-precision / 128k`.
    let kept_bits = |precision: u64| precision + degree_bits(k) + 7;
    // The start has a few bits more than the invariant needs, which leave room for its cuts. Its `y` is a
    // step behind.
    let mut steps = schedule(by_floats::most_precision(k) - 5, wanted_bits).peekable();
    let start_bits = steps.peek().expect("the start is short of the end").known_bits;
    let mut behind = Precision { known_bits: start_bits.div_ceil(2) + 1, wanted_bits: start_bits };
    let (start, start_inverse) = by_floats::start(radix.kernel(), n, k, start_bits + 5);

    let [mut scratch, mut target_space, mut defect_space, mut old_space] =
        [(); 4].map(|()| Scratch::new());
    let [x, y] = scratch.split([
        Estimate::buffer_len::<R>(kept_bits(wanted_bits) + 64),
        // `y` stops two steps behind, at up to `wanted_bits / 4 + 3`, and its step needs 6 more.
        Estimate::buffer_len::<R>(wanted_bits / 4 + 9),
    ]);
    let (mut x, mut y) = (Estimate::new(radix, x, start), Estimate::new(radix, y, start_inverse));
    y.truncate::<R>(behind.known_bits + 1);
    let target = Scaled::leading(radix, n, kept_bits(wanted_bits) + 192, &mut target_space);

    // Each turn finds the root's defect. The turn after it applies that, and then refines `y`, with
    // one transform of the old `y` for all three products. The last turn applies its own.
    let mut pending: Option<Defect> = None;
    while let Some(step) = steps.next() {
        let (old, old_exponent) = y.snapshot(&mut old_space);
        if let Some(defect) = pending.take() {
            x.correct(radix, defect, (&old, old_exponent), kept_bits(behind.wanted_bits));
        }
        x.truncate::<R>(kept_bits(step.known_bits));
        let (mut power_space, value) = (Scratch::new(), x.value());
        let (base, len) = (Base::new(value.digits, k), high_len::<R>(kept_bits(step.wanted_bits)));
        let mut factor = base.partial(radix, (k - 1, Keep::High), len, &mut power_space);
        factor.exponent += value.exponent * i64::from(k - 1);
        let top = factor.truncated::<R>(behind.wanted_bits + 6);
        let factor = factor.truncated::<R>(step.wanted_bits + 7);
        let product = match k {
            2 => (Factors::Square(value.digits), 2 * value.exponent),
            _ => (base.times(factor.digits), factor.exponent + value.exponent),
        };
        let inverse = (&old, old_exponent);
        if steps.peek().is_none() {
            let defect = Defect::of(radix, product, target, step, &mut defect_space);
            drop(base);
            let mut spaces = [(); 2].map(|()| Scratch::new());
            let [quotient, rest] =
                defect.divide_in_part(radix, (top, k), inverse, behind, &mut spaces);
            x.subtract(radix, quotient);
            x.correct(radix, rest, inverse, kept_bits(step.wanted_bits));
            break;
        }
        y.refine_reciprocal(radix, top.times_word::<R>(k, &mut defect_space), behind, inverse);
        drop(old);
        pending = Some(Defect::of(radix, product, target, step, &mut defect_space));
        behind = step;
    }

    let whole;
    (whole, out[0]) = x.split_at_point::<R>();
    radix.write_limbs(&mut out[1..], whole);
}
