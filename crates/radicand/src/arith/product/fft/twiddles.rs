//! The roots of unity.
//!
//! Node `j` of the transform's tree holds a polynomial modulo `x^n - u⁴`, where `u = u(j)`. Radix 2
//! splits it by `u²` into nodes `2j` and `2j + 1`, and radix 4 by `u` into the nodes from `4j`.
//! `u(2^s)` has order `2^(s + 3)`, and `u(i + j) = u(i) * u(j)` for disjoint bits. So no table
//! depends on the length.
//!
//! Roots are computed in fixed point. Each part of a tabled one is within 6 units of 2^-62, and a
//! product of three is within 30 such units in size, or 0.06 * 2^-53. Rounding its parts to doubles
//! adds 2^-53 / √2. So each twiddle is within 0.79 * 2^-53.

use crate::arch::simd::MAX_LANES;

/// The node whose modulus is `x^n - i`.
pub(super) const ROOT_NODE: usize = 2;

const POINT: u32 = 62;
const ONE: i128 = 1 << POINT;
/// π, rounded.
const PI: i128 = 0xc90f_daa2_2168_c235;
const TABLE_BITS: usize = 9;
const TABLE_LEN: usize = 1 << TABLE_BITS;

/// `u`, `u²` and `u³`, each as its real and imaginary parts.
pub(super) type Powers<T> = [[T; 2]; 3];

/// `1 - x² / (n(n + 1)) * (1 - x² / ((n + 2)(n + 3)) * ...)`, for `x <= π / 4`.
const fn series(square: i128, first: i128) -> i128 {
    let mut sum = ONE;
    let mut n = first + 20;
    while n >= first {
        sum = ONE - ((square * sum / (n * (n + 1)) + ONE / 2) >> POINT);
        n -= 2;
    }
    sum
}

/// The point of the unit circle at `turn / 2^33` of the way round.
const fn on_circle(turn: u64) -> [i64; 2] {
    const EIGHTH: u64 = 1 << 30;
    let quarters = (turn + EIGHTH) / (2 * EIGHTH);
    let angle = (PI * (turn as i128 - (2 * EIGHTH * quarters) as i128) + (1 << 31)) >> 32;
    let square = (angle * angle + ONE / 2) >> POINT;
    let cosine = series(square, 1) as i64;
    let sine = ((angle * series(square, 2) + ONE / 2) >> POINT) as i64;
    [[cosine, sine], [-sine, cosine], [-cosine, -sine], [sine, -cosine]][quarters as usize % 4]
}

/// Entry `j` of table `t` is for node `j * TABLE_LEN^t`.
pub(super) static FIXED: [[Powers<i64>; TABLE_LEN]; 3] = {
    let mut tables = [[[[0; 2]; 3]; TABLE_LEN]; 3];
    let mut index = 0;
    while index < 3 * TABLE_LEN {
        let (table, entry) = (index / TABLE_LEN, index % TABLE_LEN);
        let turn = ((entry as u32) << (TABLE_BITS * table + 1)).reverse_bits() as u64;
        tables[table][entry] = [on_circle(turn), on_circle(2 * turn), on_circle(3 * turn)];
        index += 1;
    }
    tables
};

#[inline(always)]
const fn rounded([u, square, cube]: Powers<i64>) -> Powers<f64> {
    const fn parts([re, im]: [i64; 2]) -> [f64; 2] {
        [re as f64 / ONE as f64, im as f64 / ONE as f64]
    }
    [parts(u), parts(square), parts(cube)]
}

static FIRST_NODES: [Powers<f64>; TABLE_LEN] = {
    let mut table = [[[0.0; 2]; 3]; TABLE_LEN];
    let mut node = 0;
    while node < TABLE_LEN {
        table[node] = rounded(FIXED[0][node]);
        node += 1;
    }
    table
};

/// Lane `l` of entry 0 is for node `l`, and that of entry `1 + c` for its child `4l + c`.
pub(super) static LANE_NODES: [Powers<[u64; MAX_LANES]>; 5] = {
    let mut table = [[[[0; MAX_LANES]; 2]; 3]; 5];
    let mut index = 0;
    while index < 5 * 6 * MAX_LANES {
        let (entry, part, lane) = (index / MAX_LANES / 6, index / MAX_LANES % 6, index % MAX_LANES);
        let node = if entry == 0 { lane } else { 4 * lane + entry - 1 };
        table[entry][part / 2][part % 2][lane] = FIRST_NODES[node][part / 2][part % 2].to_bits();
        index += 1;
    }
    table
};

#[inline(always)]
fn times(a: Powers<i64>, b: &Powers<i64>) -> Powers<i64> {
    core::array::from_fn(|power| {
        let ([a, b], [c, d]) = (a[power].map(i128::from), b[power].map(i128::from));
        [((a * c - b * d) >> POINT) as i64, ((a * d + b * c) >> POINT) as i64]
    })
}

/// The twiddles of a node below 2^27.
#[inline(always)]
pub(super) fn of_node(node: usize) -> Powers<f64> {
    FIRST_NODES.get(node).copied().unwrap_or_else(|| of_later_node(node))
}

#[inline(never)]
fn of_later_node(node: usize) -> Powers<f64> {
    let low = times(FIXED[0][node % TABLE_LEN], &FIXED[1][node / TABLE_LEN % TABLE_LEN]);
    match node >> (2 * TABLE_BITS) {
        0 => rounded(low),
        high => rounded(times(low, &FIXED[2][high])),
    }
}
