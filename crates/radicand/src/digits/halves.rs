//! The root of a quotient, counted exactly in halves of the last place. Every rounding follows from that count.
//!
//! # Goal
//!
//! With ρ the real root and `S` the scale, let `t = 2ρS`. Find the floor of `t`, and whether `t` is an integer.
//!
//! # Method
//!
//! For a square root or a short one, `t` is the root of `a (2S)^k / b`, which is formed. Otherwise:
//!
//! ```text
//! loop:
//!     T = floor(2^guard * 2S * an estimate of ρ)
//!     if no multiple of 2^guard is near T: t is no integer, and T gives its floor
//!     if the multiple c 2^guard is near, and t = c: that is the answer
//!     raise guard
//! ```
//!
//! # Proof
//!
//! 1. `t < 2^size`, and the estimate is within a relative `2^-(size + guard)`. So before it is rounded down, `T` is less
//!    than 1 away from `2^guard t`. That gives `T - 1 < 2^guard t < T + 2`.
//! 2. Write `T + 1 = c 2^guard + r`, with `0 <= r < 2^guard`. The upper bound gives `t < c + 1`.
//! 3. If `r >= 2`, the lower bound gives `t > c`. So does `c = 0`, as `t` is positive.
//! 4. Otherwise `t` is within `2^(1 - guard)` of `c`, and integers decide whether it is `c`. A `t` that is no integer is
//!    further than that from all of them once `guard` is large enough, so the loop ends.

use crate::arch::Kernel;
use crate::arith::linear::word_at;
use crate::number::foreign::divide;
use crate::number::gcd;
use crate::word::rounding::Rounding;
use crate::{Natural, roots};

/// Up to this many bits, it is faster to form the number whose root is `t`.
const FORMED_BITS: u64 = 1 << 12;
const FIRST_GUARD_BITS: u64 = 32;

/// The floor of `t`, and whether it is `t`.
#[derive(Debug, PartialEq)]
pub(super) struct Halves {
    pub(super) count: Natural,
    pub(super) is_exact: bool,
}

/// `S = 2^twos * 5^fives`. Both exponents have one sign.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) twos: i64,
    pub(super) fives: i64,
}

/// `(2S)^k`, as `above * 2^twos / below`. One of the terms is 1.
struct Factor {
    above: Natural,
    below: Natural,
    twos: i64,
}

impl Factor {
    fn new(scale: Scale, k: u32) -> Self {
        let fives = scale.fives.unsigned_abs() * u64::from(k);
        let five = Natural::from(5u8);
        let power = match u32::try_from(fives) {
            Ok(fives) => five.pow(fives),
            Err(_) => five
                .pow(1 << 31)
                .pow((fives >> 31) as u32)
                .times(&five.pow(fives as u32 % (1 << 31))),
        };
        let twos = (scale.twos + 1) * i64::from(k);
        match scale.fives {
            ..0 => Self { above: 1u8.into(), below: power, twos },
            _ => Self { above: power, below: 1u8.into(), twos },
        }
    }

    /// The terms of `a / b` times the factor.
    fn times(&self, a: &Natural, b: &Natural) -> [Natural; 2] {
        let term = |n: Natural, twos: i64| Natural::shifted(n.as_limbs(), twos.max(0) as u64);
        [term(self.above.times(a), self.twos), term(self.below.times(b), -self.twos)]
    }
}

/// The `k`-th root of `a / b`, for `k >= 1` and terms that are not zero.
#[derive(Clone, Copy)]
pub(super) struct Root<'a> {
    pub(super) kernel: Kernel,
    pub(super) a: &'a Natural,
    pub(super) b: &'a Natural,
    pub(super) k: u32,
}

impl Root<'_> {
    pub(super) fn halves(self, scale: Scale) -> Halves {
        // A factor of 5 has under 7/3 bits.
        let scale_bits = 1 + scale.twos.unsigned_abs() + scale.fives.unsigned_abs() * 7 / 3;
        if self.k <= 2 || scale_bits.saturating_mul(self.k.into()) <= FORMED_BITS {
            self.by_forming(scale)
        } else {
            self.by_estimate(scale)
        }
    }

    /// An integer's power is at most the quotient exactly if it is at most the quotient's floor.
    pub(super) fn by_forming(self, scale: Scale) -> Halves {
        let [above, below] = Factor::new(scale, self.k).times(self.a, self.b);
        let (whole, rest) =
            if below.as_limbs() == [1] { (above, Natural::ZERO) } else { divide(&above, &below) };
        let exact = (rest.bit_len() == 0)
            .then(|| roots::exact_root(|| self.kernel, whole.as_limbs(), self.k));
        let floor =
            || roots::rounded_root(|| self.kernel, whole.as_limbs(), self.k, Rounding::Down);
        match exact.flatten() {
            Some(count) => Halves { count, is_exact: true },
            None => Halves { count: floor().expect("the degree is not zero"), is_exact: false },
        }
    }

    /// For `k >= 2`.
    pub(super) fn by_estimate(self, scale: Scale) -> Halves {
        let factor = Factor::new(scale, 1);
        // A quotient is below 2 to this power.
        let quotient_bits = |a: &Natural, b: &Natural| a.bit_len() as i64 - b.bit_len() as i64 + 1;
        let root_bits = quotient_bits(self.a, self.b).div_euclid(self.k.into()) + 1;
        let size =
            (root_bits + quotient_bits(&factor.above, &factor.below) + factor.twos).max(0) as u64;
        let mut guard = FIRST_GUARD_BITS;
        loop {
            let (mantissa, exponent) =
                roots::real_root(self.kernel, self.a, self.b, self.k, size + guard);
            // The floor of a floor's quotient by an integer is the floor of the whole quotient.
            let shift = exponent + factor.twos + guard as i64;
            let scaled = Natural::scaled(mantissa.times(&factor.above).as_limbs(), shift);
            let raised = divide(&scaled, &factor.below).0.successor();
            let count = Natural::scaled(raised.as_limbs(), -(guard as i64));
            let is_near = count.bit_len() > 0 && is_clear(raised.as_limbs(), 1..guard);
            if !is_near || self.is_exactly(&count, &factor) {
                return Halves { count, is_exact: is_near };
            }
            guard = 2 * guard + size;
        }
    }

    /// Whether `t = count`, which is that `ρ = count / 2S`.
    ///
    /// With that as `u / v` in lowest terms, `u^k` would divide `a`, and `v^k` would divide `b`. So a power of
    /// twice its term's length is never formed.
    fn is_exactly(self, count: &Natural, factor: &Factor) -> bool {
        let [v, u] = factor.times(&1u8.into(), count);
        let common = gcd(&u, &v);
        let [u, v] = [u, v].map(|term| divide(&term, &common).0);
        let fits = |root: &Natural, term: &Natural| {
            (root.bit_len() - 1).saturating_mul(self.k.into()) < term.bit_len()
        };
        fits(&u, self.a)
            && fits(&v, self.b)
            && u.pow(self.k).times(self.b) == v.pow(self.k).times(self.a)
    }
}

/// Whether all these bits of the number are zero.
fn is_clear(limbs: &[u64], bits: core::ops::Range<u64>) -> bool {
    let end = bits.end;
    bits.step_by(64)
        .all(|start| u64::from(word_at(limbs, start).trailing_zeros()) >= (end - start).min(64))
}
