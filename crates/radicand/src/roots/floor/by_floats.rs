//! An estimate of a short root of any degree, by Newton's method on floats of growing size.
//!
//! Write ρ for the real root. An estimate `x = ρ(1 + δ)` has precision `s` when `k|δ| <= 2^-s / 8`.
//! Beside it, `z` is within a relative `2^-t / 2` of `1 / (kn)`. A step on `W` limbs is
//! `x + (n - x^k) * xz`, with the last two products on `H` limbs. Let `e = 2^-min(s, t)`.
//!
//! 1. `x^k - n = nkδ(1 + θ)`, where `|θ| < e / 15`.
//! 2. The factors on `H` limbs are cut or multiplied four times, and `t <= 64H - 12` makes that less than
//!    `e / 16`. So they act as `ρ / (kn)` within a relative `e / 16 + e / 2 + e / 16`.
//! 3. That leaves an error below `0.7 e |δ|`, which is `0.35` of what precision `s + min(s, t) - 1` allows.
//! 4. `n - x^k` is formed within `(k + 1) ε n`, for the ε of `W` limbs, and the sum within `ε / 4`. They
//!    add less than `2ε` to δ, which is a quarter of what precision `64W - 12 - degree_bits` allows.
//! 5. A step on `z` takes `2^-t / 2` to `2^-2t / 4 + 4ε`, with the errors of `kn`. So `t` doubles, up to
//!    `64H - 12`.

use super::fraction::Fraction;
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

/// The most precision that `limbs` limbs hold.
#[inline(always)]
const fn capacity(limbs: usize, degree_bits: u64) -> u64 {
    64 * limbs as u64 - 12 - degree_bits
}

const WIDEST: usize = 12;

/// The most precision that is worth reaching here.
#[inline(always)]
pub(super) fn most_precision(k: u32) -> u64 {
    capacity(WIDEST, degree_bits(k))
}

/// `x` on `W` limbs and `z` on `H`, with their precisions.
#[derive(Clone, Copy)]
pub(super) struct Rung<const W: usize, const H: usize> {
    pub(super) root: Leading<W>,
    pub(super) root_precision: u64,
    reciprocal: Leading<H>,
    reciprocal_precision: u64,
}

/// The root of `n >= 1` within a relative 2^-48. The logarithm of its mantissa is within
/// `2^-50 + 3 * 2^-53`, and `exp2` adds 2^-49.
#[inline(always)]
fn first_root(n: Leading<1>, k: u32) -> Leading<1> {
    let (whole, fraction) = n.log2();
    let (quotient, rest) = (whole as u64 / u64::from(k), whole as u64 % u64::from(k));
    Leading::of_float(exp2((rest as i64 as f64 + fraction) * (1.0 / f64::from(k))))
        .shifted(quotient as i64)
}

#[inline(always)]
fn first_precision(k: u32) -> u64 {
    45 - degree_bits(k)
}

impl Rung<1, 1> {
    #[inline(always)]
    fn first(n: &[u64], k: u32) -> Self {
        let top = Leading::of(n);
        Self {
            root: first_root(top, k),
            root_precision: first_precision(k),
            reciprocal: top.mul(Leading::of(&[k.into()])).rough_reciprocal(),
            reciprocal_precision: 50,
        }
    }
}

impl<const W: usize, const H: usize> Rung<W, H> {
    /// Moves to larger sizes, and takes steps until the precision is `wanted`, or is worth larger ones.
    #[inline(never)]
    fn climb<const V: usize, const G: usize>(&self, n: &[u64], k: u32, wanted: u64) -> Rung<V, G> {
        let (n, mut reciprocal) = (Leading::<V>::of(n), self.reciprocal.resized::<G>());
        let mut reciprocal_precision = self.reciprocal_precision;
        if G > H {
            reciprocal = n.resized().mul(Leading::of(&[k.into()])).refine_reciprocal(reciprocal);
            reciprocal_precision = (2 * reciprocal_precision).min(capacity(G, 0));
        }
        let (mut root, mut precision) = (self.root.resized::<V>(), self.root_precision);
        let most = capacity(V, degree_bits(k));
        let goal = if wanted <= most { wanted } else { most * 5 / 8 };
        while precision < goal {
            root = root.plus_product(n.minus(root.pow(k)), root.resized().mul(reciprocal));
            precision = most.min(precision + precision.min(reciprocal_precision) - 1);
        }
        Rung { root, root_precision: precision, reciprocal, reciprocal_precision }
    }

    /// `1 / (k ρ^(k-1))`, and the bits of its relative error, by step 2.
    pub(super) fn inverse_slope(&self) -> (Leading<H>, u64) {
        (
            self.root.resized().mul(self.reciprocal),
            self.root_precision.min(self.reciprocal_precision),
        )
    }
}

/// An estimate of at least this precision, for a longer one to start from.
pub(super) fn start(n: &[u64], k: u32, wanted: u64) -> Rung<WIDEST, 6> {
    let narrow = Rung::first(n, k).climb::<2, 1>(n, k, wanted).climb::<3, 2>(n, k, wanted);
    narrow.climb::<6, 3>(n, k, wanted).climb(n, k, wanted)
}

#[inline(always)]
fn written<const W: usize>(
    root: &mut [u64],
    x: Leading<W>,
    precision: u64,
    k: u32,
    root_bits: u64,
) -> Fraction {
    let mut below = [0];
    x.write(root);
    x.shifted(64).write(&mut below);
    Fraction::within(below[0], precision + 2 + degree_bits(k) - root_bits)
}

/// Fills `root` with the integer part of an estimate with a precision of up to [`most_precision`].
#[inline(always)]
pub(super) fn estimate(
    root: &mut [u64],
    n: &[u64],
    k: u32,
    root_bits: u64,
    wanted: u64,
) -> Fraction {
    if wanted <= first_precision(k) {
        return written(root, first_root(Leading::of(n), k), first_precision(k), k, root_bits);
    }
    by_steps(root, n, k, root_bits, wanted)
}

fn by_steps(root: &mut [u64], n: &[u64], k: u32, root_bits: u64, wanted: u64) -> Fraction {
    let rung = Rung::first(n, k);
    macro_rules! ladder {
        ($(($limbs:tt, $half:tt))*) => {$(
            let rung = rung.climb::<$limbs, $half>(n, k, wanted);
            if rung.root_precision >= wanted {
                return written(root, rung.root, rung.root_precision, k, root_bits);
            }
        )*};
    }
    ladder!((2, 1)(3, 2)(6, 3)(WIDEST, 6));
    unreachable!("the widest floats hold this precision")
}
