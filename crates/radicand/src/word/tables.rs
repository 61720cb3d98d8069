//! A root from two tables, in fixed point. It is ready three times sooner than a double.

use core::f64::consts::LN_2;

use super::error_bounds::{HIGHER_ORDER, bits_of, two_to};
use super::float::{exp2, log2};

/// The bits after the point, in the tables and in the estimate.
const POINT: u32 = 30;
const STEP_BITS: u32 = 10;

/// `log2(1 + x)` and `2^x` at 1,024 steps from 0 to 1, and at 1. Each is within `0.501 * 2^-POINT`.
static TABLES: [[u32; (1 << STEP_BITS) + 1]; 2] = {
    let mut tables = [[0; _]; 2];
    let mut index = 0;
    while index <= 1 << STEP_BITS {
        let x = index as f64 / (1 << STEP_BITS) as f64;
        let (whole, fraction) = log2(1.0 + x);
        tables[0][index] = ((whole as f64 + fraction) * (1 << POINT) as f64 + 0.5) as u32;
        tables[1][index] = (exp2(x) * (1 << POINT) as f64 + 0.5) as u32;
        index += 1;
    }
    tables
};

/// The chord between two entries, rounded down, at the fraction in the low `bits` bits of `x`.
#[inline(always)]
const fn between_entries(table: &[u32; (1 << STEP_BITS) + 1], x: u64, bits: u32) -> u64 {
    let rest_bits = bits - STEP_BITS;
    let index = (x >> rest_bits) as usize % (1 << STEP_BITS);
    let rest = x % (1 << rest_bits);
    table[index] as u64 + (((table[index + 1] - table[index]) as u64 * rest) >> rest_bits)
}

/// Roots of degree `k >= 3` that are below 2^32, of numbers of up to `2^WHOLE_BITS` bits.
pub(crate) struct Tables<const WHOLE_BITS: u32>;

impl<const WHOLE_BITS: u32> Tables<WHOLE_BITS> {
    /// The logarithm is held in 32 bits, of which these are after the point.
    const LOG_POINT: u32 = 32 - WHOLE_BITS;

    /// The relative error of [`Self::estimate`], which is `2^(log2(n) / k)` with a chord for each function.
    ///
    /// With the step `h = 2^-10`, a chord is within `h² / 8` times the function's largest second derivative. An
    /// error δ in the logarithm is a relative `δ ln 2 / k` in the root.
    ///
    /// 1. `log2(1 + x)` is concave, and its second derivative is at most `1 / ln 2` in size. So its chord lowers the
    ///    root by at most a relative `h² / 24`.
    /// 2. The logarithm is truncated before its division by `k` and after it. That is the same as one truncation
    ///    after it, which lowers the root by less than a relative `2^-LOG_POINT ln 2`.
    /// 3. `2^x` is convex, and its second derivative is `(ln 2)²` times itself. So its chord raises the root by at most
    ///    a relative `2^h (h ln 2)² / 8`, and `2^h < HIGHER_ORDER`.
    /// 4. The rounding of a table and of its chord come to `1.501 * 2^-30`. That counts fully for the second table, and
    ///    `ln 2 / 3` times for the first. The leading bits are read within a relative 2^-42. All this is below 2^-29.
    pub(crate) const ERROR: f64 = {
        let chord = two_to(-2 * STEP_BITS as i64) / 8.0;
        let lowered = chord / 3.0 + two_to(-(Self::LOG_POINT as i64)) * LN_2;
        let raised = HIGHER_ORDER * chord * LN_2 * LN_2;
        HIGHER_ORDER * (lowered.max(raised) + two_to(1 - POINT as i64))
    };

    /// An estimate that is further than `2^-MARGIN_BITS` from an integer, relative to its own size, is on the same
    /// side of that integer as the root is. The margin is a power of two, from 1.5 to 3 times the error.
    const MARGIN_BITS: u32 = bits_of(1.5 * Self::ERROR);
    /// An integer that is not further than that is within this relative distance of the root.
    pub(crate) const NEAR: f64 = HIGHER_ORDER * (two_to(-(Self::MARGIN_BITS as i64)) + Self::ERROR);

    /// The root times `2^POINT`, for a number of `bits` bits whose leading 64 are `leading`.
    #[inline(always)]
    const fn estimate(leading: u64, bits: u32, k: u32) -> u64 {
        const { assert!(Self::LOG_POINT >= STEP_BITS && Self::LOG_POINT <= POINT) };
        let fraction = between_entries(&TABLES[0], leading >> (31 - STEP_BITS), 32 + STEP_BITS)
            >> (POINT - Self::LOG_POINT);
        let log = (((bits - 1) << Self::LOG_POINT) + fraction as u32) / k;
        between_entries(&TABLES[1], log as u64, Self::LOG_POINT) << (log >> Self::LOG_POINT)
    }

    /// The integer nearest to the estimate, and a number with the sign of the root less that integer. Without such
    /// a sign, the integer is [`Self::NEAR`] the root.
    #[inline(always)]
    pub(crate) const fn nearest_root(leading: u64, bits: u32, k: u32) -> (u64, Option<i64>) {
        let estimate = Self::estimate(leading, bits, k);
        let nearest = (estimate + (1 << (POINT - 1))) >> POINT;
        let offset = estimate.wrapping_sub(nearest << POINT) as i64;
        let is_clear = offset.unsigned_abs() > estimate >> Self::MARGIN_BITS;
        (nearest, if is_clear { Some(offset) } else { None })
    }
}

#[test]
fn the_error_stays_inside_its_bound() {
    use rand::Rng;
    let mut rng = crate::testing::rng(3);
    for _ in 0..1_000_000 {
        let leading = [rng.random::<u64>() | 1 << 63, u64::MAX << rng.random_range(0..64)]
            [rng.random_range(0..2)];
        let top_bit = (rng.random_range(1..=4096u32) >> rng.random_range(0..10)).max(1);
        let k = 3.max(top_bit / rng.random_range(1..24));
        let expected = (((leading as f64).log2() + f64::from(top_bit) - 64.0) / f64::from(k)
            + f64::from(POINT))
        .exp2();
        let (found, bound) = if top_bit <= 128 {
            (Tables::<7>::estimate(leading, top_bit, k), Tables::<7>::ERROR)
        } else {
            (Tables::<12>::estimate(leading, top_bit, k), Tables::<12>::ERROR)
        };
        assert!((found as f64 / expected - 1.0).abs() < bound, "{leading}, {top_bit}, {k}");
    }
}
