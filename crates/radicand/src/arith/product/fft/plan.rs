//! The shape of a transform, and the bound that makes it exact.
//!
//! Goal: each coefficient of the product is computed within less than 1/2. Write u = 2^-53 for the
//! relative error of one rounding to nearest. Sizes are complex moduli, and `|v|` is the 2-norm.
//!
//! 1. A sum errs by at most u of its size. A product errs by at most √5 u if nothing is fused (Brent,
//!    Percival and Zimmermann, 2007), and by 2u with one fused multiply-add in each part (Jeannerod,
//!    Kornerup, Louvet and Muller, 2017). A product by -1 or i is exact.
//! 2. A twiddle of a node is within 0.79u (`twiddles.rs`). One in a lane is the product of two of
//!    those, so it is within (2 * 0.79 + √5)u.
//! 3. A level of radix 2 or 4 is a product by twiddles and one or two rounds of sums. Each of these is
//!    a multiple of a unitary map, and changes each of its results by a relative error. So if `D` is
//!    the sum of those errors over the levels, the spectrum of `a` over `K` leaves has the norm
//!    `√K |a|`, and is computed within `D` of that.
//! 4. In a leaf of degree `d`, each part of a coefficient is a sum of at most `2d` real products, and
//!    the high half is then turned by a lane's twiddle and added. So the coefficient errs by at most
//!    `(2√2 d + 2 * 0.79 + 2√5 + 1)u = λ` times the product of the two leaves' norms.
//! 5. By Cauchy and Schwarz, in each leaf and then across them, coefficient `t` of all leaves has a
//!    total size of at most `K |a| |b|`, and a total error of at most `2D + λ` times that.
//! 6. A result of the inverse is the sum of coefficient `t` of all leaves, each with a weight of size 1.
//!    Each reaches it by one path, on which it gains a relative error of at most `D`. The division by
//!    `K`, a power of two, is exact. So the result is within `(3D + λ) |a| |b|`.
//! 7. That sum of errors is below 300u, so the terms of higher order add less than a relative 2^-44.
//!    Underflow adds less than 2^-1000. The constants below are rounded up by more than both.
//! 8. A digit of `s` bits is at most `2^(s-1)` in size, so `m` digits have `|a| <= √m 2^(s-1)`.

use crate::arch::Kernel;

const TWIDDLE: f64 = 0.79;
const PRODUCT: f64 = 2.2361;
const LANE_TWIDDLE: f64 = 2.0 * TWIDDLE + PRODUCT;

/// A block is split by two levels of radix 4 into this many leaves, one block in each lane.
pub(super) const BLOCK_LEAVES: usize = 16;
/// So many digits fill a whole number of limbs.
pub(super) const RUN_DIGITS: usize = 64;
pub(super) const MIN_DIGIT_BITS: u32 = 8;
pub(super) const MAX_DIGIT_BITS: u32 = 20;
/// The twiddles reach this far.
const MAX_LEVELS: u32 = 23;

/// `2^levels` blocks of leaves of one degree, on digits of one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub(super) levels: u32,
    pub(super) degree: usize,
    pub(super) digit_bits: u32,
}

impl Plan {
    /// The shortest exact plan whose cycle has at least `cycle_limbs`, and more than either factor.
    /// There is none for a cycle of over about 2^27 limbs.
    #[inline]
    pub(crate) fn new(
        kernel: Kernel,
        cycle_limbs: usize,
        factor_limbs: [usize; 2],
    ) -> Option<Self> {
        let cycle_limbs = cycle_limbs.max(factor_limbs[0].max(factor_limbs[1]) + 1);
        // A group has a block for each lane, and each half of the digits has whole runs.
        let least_blocks = kernel.lanes().max(RUN_DIGITS / BLOCK_LEAVES);
        // A block has half as many runs as its degree. No fewer runs than this can hold the cycle.
        let units = (2 * cycle_limbs.div_ceil(MAX_DIGIT_BITS as usize)).max(4 * least_blocks);
        let mut levels = units.ilog2() - 2;
        let mut degree = units >> levels;
        while levels <= MAX_LEVELS {
            let digit_bits = cycle_limbs.div_ceil(degree << (levels - 1)) as u32;
            let plan = Self { levels, degree, digit_bits: digit_bits.max(MIN_DIGIT_BITS) };
            if digit_bits <= MAX_DIGIT_BITS && plan.is_exact_for(factor_limbs) {
                return Some(plan);
            }
            (levels, degree) = if degree == 7 { (levels + 1, 4) } else { (levels, degree + 1) };
        }
        None
    }

    /// `N`, the number of complex values.
    #[inline]
    pub(crate) fn points(self) -> usize {
        (BLOCK_LEAVES * self.degree) << self.levels
    }

    /// The `L` of the modulus `B^L + 1`.
    #[inline]
    pub(crate) fn cycle_limbs(self) -> usize {
        2 * self.points() / RUN_DIGITS * self.digit_bits as usize
    }

    /// `3D + λ`, in units of u.
    #[inline]
    fn relative_error(self) -> f64 {
        let by_nodes = f64::from(self.levels / 2) * (TWIDDLE + PRODUCT + 2.0)
            + f64::from(self.levels % 2) * (TWIDDLE + PRODUCT + 1.0);
        let in_lanes = 2.0 * (LANE_TWIDDLE + PRODUCT + 2.0);
        let leaf = 2.83 * self.degree as f64 + LANE_TWIDDLE + PRODUCT + 1.0;
        3.0 * (by_nodes + in_lanes) + leaf
    }

    /// The square of the most by which a coefficient of the product can be off.
    #[inline]
    pub(super) fn squared_error(self, factor_limbs: [usize; 2]) -> f64 {
        // The digit above a factor's last whole one takes the rest, and a carry.
        let [a, b] =
            factor_limbs.map(|limbs| 64.0 * limbs as f64 / f64::from(self.digit_bits) + 1.0);
        let unit = (1u64 << (2 * self.digit_bits - 2)) as f64 * (f64::EPSILON / 2.0);
        let error = self.relative_error() * unit;
        error * error * a * b
    }

    /// Whether the cycle holds factors of these lengths, and their product is exact.
    #[inline]
    pub(crate) fn is_exact_for(self, factor_limbs: [usize; 2]) -> bool {
        factor_limbs[0].max(factor_limbs[1]) < self.cycle_limbs()
            && self.squared_error(factor_limbs) < 0.249
    }
}
