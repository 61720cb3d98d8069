//! A rough root in fixed point, for roots of a few bits. It is ready three times sooner than a double.

use super::float::{exp2, log2};

/// The bits after the point, in the tables and in the result.
pub(crate) const POINT: u32 = 24;
/// The same for a logarithm with its integer part, which then fits half a word.
const LOG_POINT: u32 = 18;
const STEP_BITS: u32 = 8;
pub(crate) const MAX_TOP_BIT: u64 = 1 << (32 - LOG_POINT);

/// `log2(1 + x)` and `2^x` at 256 steps from 0 to 1, and at 1, rounded.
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

/// A straight line between two entries, at the fraction `x / 2^32`.
#[inline(always)]
fn between_entries(table: &[u32; (1 << STEP_BITS) + 1], x: u32) -> u32 {
    let (index, rest) = ((x >> (32 - STEP_BITS)) as usize, x << STEP_BITS);
    table[index] + ((u64::from(table[index + 1] - table[index]) * u64::from(rest)) >> 32) as u32
}

/// The `k`-th root of a number with these leading 64 bits, times `2^POINT`, within a relative 2^-17. It is
/// for `k >= 3`, `1 <= top_bit < MAX_TOP_BIT` and a root below 2^32.
///
/// The line costs the logarithm 2^-18.4, and cutting it 2^-18. After the division that is 2^-18.7, and
/// the quotient is cut by 2^-18. The second line and the tables add less than a relative 2^-19.5.
#[inline(always)]
pub(crate) fn root(leading: u64, top_bit: u64, k: u32) -> u64 {
    let fraction = between_entries(&TABLES[0], (leading >> 31) as u32) >> (POINT - LOG_POINT);
    let log = (((top_bit as u32 - 1) << LOG_POINT) + fraction) / k;
    u64::from(between_entries(&TABLES[1], log << (32 - LOG_POINT))) << (log >> LOG_POINT)
}

#[test]
fn the_error_stays_inside_its_bound() {
    use rand::Rng;
    let mut rng = crate::testing::rng(3);
    for _ in 0..1_000_000 {
        let (leading, top_bit) = (
            rng.random::<u64>() | 1 << 63,
            rng.random_range(1..MAX_TOP_BIT) >> rng.random_range(0..8) | 1,
        );
        let k = 3.max(top_bit as u32 / rng.random_range(1..30));
        let expected = (((leading as f64).log2() + top_bit as f64 - 64.0) / f64::from(k)
            + f64::from(POINT))
        .exp2();
        assert!(
            (root(leading, top_bit, k) as f64 / expected - 1.0).abs() < 0.5f64.powi(17),
            "{leading}, {top_bit}, {k}"
        );
    }
}
