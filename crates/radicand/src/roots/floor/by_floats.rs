//! An estimate of a short root of any degree, by Newton's method on floats of growing size.
//!
//! Write ρ for the real root. An estimate `x = ρ(1 + δ)` has precision `s` when `k|δ| <= 2^-s / 8`.
//! Let `e = 2^-s`. A step from `H` limbs to `W` is `x + (n - x^k) * xz`, where `z` is within a relative
//! `e / 2` of `1 / (kn)`. It reaches precision `2s - 1`, or `64W - 12 - degree_bits` if that is less. So
//! `s <= 64H - 12` always holds.
//!
//! 1. `x^k - n = nkδ(1 + θ)`, where `|θ| < e / 15`.
//! 2. The last two products are on `H` limbs, and with the cut of the difference they lose less than
//!    `e / 16`. So the factors act as `ρ / (kn)` within a relative `e / 16 + e / 2 + e / 16`.
//! 3. That leaves an error below `0.7 e |δ|`, which is `0.35` of what the new precision allows.
//! 4. `n - x^k` is formed within `(k + 1) ε n`, for the ε of `W` limbs, and the sum within `ε / 4`. They
//!    add less than `2ε` to δ, which is a quarter of what it allows.
//! 5. The first `x` has `s = 45 - degree_bits`, and the first `z` is within 2^-51. So on 1, 2, 3, 4, 6 and 8
//!    limbs, `s` is at most 43, 85, 169, 242, 337 and 483, and `z` is within 2^-51, 2^-100, 2^-183,
//!    2^-247, 2^-362 and 2^-490. The `z` on 6 limbs comes from the one on 3.

use crate::arch::{Kernel, dispatch_rows};
use crate::arith::leading::Leading;
use crate::word::float::exp2;

/// The bits of `k`, so that `k < 2^degree_bits <= 2k`.
#[inline(always)]
pub(super) fn degree_bits(k: u32) -> u64 {
    u64::from(k.ilog2()) + 1
}

/// The precision that puts an estimate of a root of `root_bits` bits within `2^-fraction_bits`.
#[inline(always)]
pub(super) fn precision_for(root_bits: u64, fraction_bits: u64, k: u32) -> u64 {
    (root_bits + fraction_bits).saturating_sub(2 + degree_bits(k))
}

/// The precision after a step to each of these sizes in turn.
#[inline(always)]
fn precision_after(sizes: &[u64], k: u32) -> u64 {
    let step =
        |precision: u64, limbs: &u64| (2 * precision - 1).min(64 * limbs - 12 - degree_bits(k));
    sizes.iter().fold(45 - degree_bits(k), step)
}

#[inline(always)]
pub(super) fn most_precision(k: u32) -> u64 {
    precision_after(&[2, 3, 4, 8, 15], k)
}

/// The root of `n >= 1` within a relative 2^-48. The logarithm of its mantissa is within
/// `2^-49`, its share within `2^-50 + 3 * 2^-53`, and `exp2` adds 2^-49.
#[inline(always)]
fn first_root(n: Leading<1>, k: u32) -> Leading<1> {
    let (whole, fraction) = n.log2();
    let (quotient, rest) = (whole as u64 / u64::from(k), whole as u64 % u64::from(k));
    Leading::of_float(exp2((rest as i64 as f64 + fraction) * (1.0 / f64::from(k))))
        .shifted(quotient as i64)
}

/// `x` on `H` limbs, and `z` on the limbs of the step before.
#[derive(Clone, Copy)]
struct Rung<const H: usize, const G: usize>(Leading<H>, Leading<G>);

impl<const H: usize, const G: usize> Rung<H, G> {
    #[inline(always)]
    fn reciprocal(&self, n: Leading<H>, k: u32) -> Leading<H> {
        if H == G {
            self.1.resized()
        } else {
            Leading::<1>::of(&[k.into()]).resized().mul(n).refine_reciprocal(self.1)
        }
    }

    #[inline(never)]
    fn step<const W: usize>(&self, kernel: Kernel, n: &[u64], k: u32) -> Rung<W, H> {
        dispatch_rows!(kernel, |_rows| {
            let (n, root) = (Leading::<W>::of(n), self.0);
            let reciprocal = self.reciprocal(n.resized(), k);
            Rung(
                root.resized().plus_product(n.minus(root.pow(k)), root.mul(reciprocal)),
                reciprocal,
            )
        })
    }
}

#[inline(never)]
fn first_rung(n: &[u64], k: u32) -> Rung<1, 1> {
    let top = Leading::of(n);
    Rung(first_root(top, k), top.mul(Leading::of(&[k.into()])).rough_reciprocal())
}

/// The root to a precision of `89 - 2 * degree_bits`.
#[inline(always)]
pub(super) fn two_limbs(kernel: Kernel, n: &[u64], k: u32) -> Leading<2> {
    first_rung(n, k).step::<2>(kernel, n, k).0
}

impl<const W: usize, const H: usize> Rung<W, H> {
    /// `x` and `xz`, in the largest sizes.
    fn with_inverse_slope(self) -> (Leading<15>, Leading<8>) {
        (self.0.resized(), self.0.resized().mul(self.1).resized())
    }
}

/// Evaluates `$body` at the top of the first ladder of sizes that reaches the `$wanted` precision.
macro_rules! with_rung {
    ($kernel:ident, $n:ident, $k:ident, $wanted:ident, |$rung:ident, $precision:ident| $body:expr, $([$($limbs:literal),*])*) => {
        $(if let $precision = precision_after(&[$($limbs),*], $k) && $precision >= $wanted {
            let $rung = first_rung($n, $k)$(.step::<$limbs>($kernel, $n, $k))*;
            $body
        } else)* {
            unreachable!("the last ladder reaches this precision")
        }
    };
}

/// For a longer method to go on from: `x` of at least the `wanted` precision, and `1 / (kρ^(k-1))`. By steps
/// 2 and 5, that is within `2^-s` for the `s >= (wanted + 1) / 2` of the step before the last.
pub(super) fn start(kernel: Kernel, n: &[u64], k: u32, wanted: u64) -> (Leading<15>, Leading<8>) {
    with_rung!(kernel, n, k, wanted, |rung, _precision| rung.with_inverse_slope(), [2, 3, 4, 8] [2, 3, 6, 12] [2, 3, 4, 8, 15])
}

/// Fills `out` with an estimate of at least the `wanted` precision, which is at most [`most_precision`].
/// Returns the precision that it has.
pub(super) fn estimate(kernel: Kernel, out: &mut [u64], n: &[u64], k: u32, wanted: u64) -> u64 {
    with_rung!(kernel, n, k, wanted, |rung, precision| {
        rung.0.shifted(64).write(out);
        precision
    }, [2] [2, 3] [2, 3, 4] [2, 3, 6] [2, 3, 4, 8] [2, 3, 6, 12] [2, 3, 4, 8, 15])
}
