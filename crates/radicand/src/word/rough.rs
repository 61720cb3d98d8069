//! A rough root in fixed point. It is ready three times sooner than a double.

use super::float::{exp2, log2};

/// The bits after the point, in the tables and in the result.
pub(crate) const POINT: u32 = 30;
const STEP_BITS: u32 = 10;

/// `log2(1 + x)` and `2^x` at 1,024 steps from 0 to 1, and at 1, rounded.
static TABLES: [[u32; (1 << STEP_BITS) + 1]; 2] = {
    let (mut tables, mut index) = ([[0; _]; 2], 0);
    while index <= 1 << STEP_BITS {
        let x = index as f64 / (1 << STEP_BITS) as f64;
        let (whole, fraction) = log2(1.0 + x);
        tables[0][index] = ((whole as f64 + fraction) * (1 << POINT) as f64 + 0.5) as u32;
        tables[1][index] = (exp2(x) * (1 << POINT) as f64 + 0.5) as u32;
        index += 1;
    }
    tables
};

/// A straight line between two entries, at the fraction `x / 2^bits`.
#[inline(always)]
const fn between_entries(table: &[u32; (1 << STEP_BITS) + 1], x: u64, bits: u32) -> u64 {
    let rest_bits = bits - STEP_BITS;
    let (index, rest) = ((x >> rest_bits) as usize % (1 << STEP_BITS), x % (1 << rest_bits));
    table[index] as u64 + (((table[index + 1] - table[index]) as u64 * rest) >> rest_bits)
}

/// The `k`-th root of a number of `top_bit` bits with these leading 64, times `2^POINT`. It is for `k >= 3`,
/// `1 <= top_bit <= 2^WHOLE_BITS`, `7 <= WHOLE_BITS <= 12` and a root below 2^32. Its relative error is
/// below `2^(WHOLE_BITS - 32) + 2^-24`.
///
/// The first line is too low by at most 2^-22.4, which lowers the root by a relative 2^-24.5. The second
/// raises it by at most 2^-24.05. The logarithm has half a word, and is cut before the division and after,
/// which lowers the root by less than `2^(WHOLE_BITS - 32)`. The tables' rounding is below 2^-29.
#[inline(always)]
pub(crate) const fn root<const WHOLE_BITS: u32>(leading: u64, top_bit: u32, k: u32) -> u64 {
    let log_point = 32 - WHOLE_BITS;
    let fraction = between_entries(&TABLES[0], leading >> (31 - STEP_BITS), 32 + STEP_BITS)
        >> (POINT - log_point);
    let log = (((top_bit - 1) << log_point) + fraction as u32) / k;
    between_entries(&TABLES[1], log as u64, log_point) << (log >> log_point)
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
        let (found, whole_bits) = if top_bit <= 128 {
            (root::<7>(leading, top_bit, k), 7)
        } else {
            (root::<12>(leading, top_bit, k), 12)
        };
        let bound = 2f64.powi(whole_bits - 32) + 2f64.powi(-24);
        assert!((found as f64 / expected - 1.0).abs() < bound, "{leading}, {top_bit}, {k}");
    }
}
