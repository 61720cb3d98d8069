//! Square roots of one and two words, from the CPU's square root.
//!
//! Write ρ for the real root, and u for the unit roundoff. An integer `r` that is less than 1 away from ρ is the floor
//! or one more, and is ρ if that is an integer. Its square says which.

use super::error_bounds::{HIGHER_ORDER, U, two_to};
use super::float::INPUT_ERROR;
use crate::arch::portable::{cold_path, float_sqrt};
use crate::arch::simd::ROUNDER;

/// The relative error of the double that estimates ρ: half of the input's, and one rounding.
pub(super) const SQRT_ERROR: f64 = HIGHER_ORDER * (INPUT_ERROR / 2.0 + U);
/// Up to this many bits, a number's estimate needs only to be rounded.
const ONE_ROUNDING_BITS: u32 = 98;

const _: () = assert!(SQRT_ERROR * two_to(ONE_ROUNDING_BITS as i64 / 2) < 0.25);

/// 16 * 9 * 5 * 7 * 13. One residue in 49 is a square.
const SCREEN_MODULUS: u64 = 65_520;

static SQUARE_RESIDUES: [u64; 1024] = {
    let mut bits = [0; 1024];
    let mut root = 0;
    while root <= SCREEN_MODULUS / 2 {
        let residue = root * root % SCREEN_MODULUS;
        bits[residue as usize / 64] |= 1 << (residue % 64);
        root += 1;
    }
    bits
};

/// An integer within 3/4 of ρ, by the assertion above. It may be 2^32.
#[inline]
fn nearest_sqrt(n: u64) -> u64 {
    (float_sqrt(n as f64) + ROUNDER).to_bits() - ROUNDER.to_bits()
}

#[inline]
pub(crate) fn exact_sqrt_u64(n: u64) -> Option<u64> {
    let residue = n % SCREEN_MODULUS;
    if SQUARE_RESIDUES[residue as usize / 64] >> (residue % 64) & 1 == 0 {
        return None;
    }
    // The square of 2^32 wraps to 0, and 0 has the estimate 0.
    let root = nearest_sqrt(n);
    (root.wrapping_mul(root) == n).then_some(root)
}

#[inline]
pub(crate) fn floor_sqrt_u64(n: u64) -> u64 {
    let root = nearest_sqrt(n).min(u32::MAX.into());
    root - u64::from(root * root > n)
}

/// A double within a relative `INPUT_ERROR` of `n >= 2^64`. Signed conversions are single instructions.
///
/// Both parts are positive, so their two roundings cost u together. The sum costs u, and the two lowest bits 0.002u.
#[inline(always)]
pub(super) const fn wide_to_float(n: u128) -> f64 {
    (n >> 65) as i64 as f64 * (1u128 << 65) as f64 + ((n >> 2) as i64 & i64::MAX) as f64 * 4.0
}

/// An integer within 3/4 of ρ, for `n` from 2^64 to below `2^ONE_ROUNDING_BITS`.
#[inline(always)]
fn nearest_sqrt_wide(n: u128) -> u64 {
    (float_sqrt(wide_to_float(n)) + ROUNDER).to_bits() - ROUNDER.to_bits()
}

/// The floor of a number from ρ to `ρ + 2 STEP_UNIT`, modulo 2^64, for `n >= 2^ONE_ROUNDING_BITS`. So it is the floor
/// root, unless ρ is just below an integer.
///
/// It is one step of Newton's method from a double. Let `σ = estimate * START_UNIT`. The assertions below define the
/// constants, and have the sums.
///
/// 1. Dropping 65 bits of `n` lowers its root by less than `2^65 / (2 LEAST_ROOT)`. `SHRINK` lowers it by a relative
///    `SHRINK / 2`, and the three roundings move it by a relative 2u. So σ rounds to a `start` below 2^64.
/// 2. `start` is σ rounded to a multiple of `START_UNIT`. So `d = ρ - start` is at most `DISTANCE` in size, and so is
///    `|ρ - σ| + |start - σ|`.
/// 3. The residual is `d (ρ + start)`, which is below `DISTANCE * 2^65` in size. So it survives wraparound, and fits a
///    signed word without its dropped bits.
/// 4. The residual over 2σ is `d`, times `(ρ + start) / 2σ`. By step 2, that factor is within `DISTANCE / 2σ` of 1.
/// 5. The dropped bits are worth less than `2^DROPPED_BITS / 2σ`. The conversion, the quotient and the product each add a
///    relative u, and rounding to a multiple of `STEP_UNIT` adds half of one.
/// 6. Steps 4 and 5 come to less than `STEP_UNIT`. One `STEP_UNIT` is added, so the step is never too low.
#[inline(always)]
pub(crate) fn guess_sqrt_long(n: u128) -> u64 {
    const START_BITS: i64 = 13;
    const DROPPED_BITS: i64 = 20;
    const STEP_BITS: i64 = 16;
    const SHRINK: f64 = two_to(-49);
    const _: () = {
        const START_UNIT: f64 = two_to(START_BITS);
        const STEP_UNIT: f64 = two_to(-STEP_BITS);
        const LEAST_ROOT: f64 = two_to(ONE_ROUNDING_BITS as i64 / 2);
        const DISTANCE: f64 = HIGHER_ORDER
            * (two_to(65) / (2.0 * LEAST_ROOT)
                + two_to(64) * (SHRINK / 2.0 + 2.0 * U)
                + START_UNIT / 2.0);
        // Steps 1 and 2. `ROUNDER` rounds what is below 2^51, and the shift drops its own bits.
        assert!(
            HIGHER_ORDER * (2.0 * U + START_UNIT / two_to(65)) < SHRINK / 2.0
                && START_BITS == 64 - 51
        );
        // Step 3.
        assert!(DISTANCE * two_to(65 - DROPPED_BITS) < two_to(63));
        // Steps 4 to 6.
        let by_slope = (DISTANCE * DISTANCE + two_to(DROPPED_BITS)) / (2.0 * LEAST_ROOT);
        assert!(HIGHER_ORDER * (by_slope + 3.0 * U * DISTANCE) + STEP_UNIT / 2.0 < STEP_UNIT);
    };

    let estimate =
        float_sqrt((n >> 65) as i64 as f64 * (two_to(65 - 2 * START_BITS) * (1.0 - SHRINK)));
    let start = (estimate + ROUNDER).to_bits() << START_BITS;
    let residual = n.wrapping_sub(u128::from(start) * u128::from(start));
    let inverse_slope = two_to(DROPPED_BITS + STEP_BITS - START_BITS - 1) / estimate;
    let step =
        ((residual >> DROPPED_BITS) as i64 as f64 * inverse_slope + (ROUNDER + 1.0)).to_bits();
    // `step` is the bits of `ROUNDER` plus a signed count of units. Those bits end in zeros, so the shift takes the floor.
    start.wrapping_sub(ROUNDER.to_bits() >> STEP_BITS).wrapping_add(step >> STEP_BITS)
}

/// The floor root and the remainder, for `n >= 2^ONE_ROUNDING_BITS`.
#[inline(always)]
pub(crate) fn sqrt_rem_long(n: u128) -> (u64, u128) {
    let root = guess_sqrt_long(n);
    let residual = n.wrapping_sub(u128::from(root) * u128::from(root));
    // A guess of 2^64 has wrapped to 0. Then `n` is above 2^127, so it reads as the negative residual that is due.
    if (residual as i128) < 0 {
        cold_path();
        let root = root.wrapping_sub(1);
        return (root, residual.wrapping_add(2 * u128::from(root) + 1));
    }
    (root, residual)
}

#[inline(always)]
pub(crate) fn sqrt_rem(n: u128) -> (u64, u128) {
    if n >> ONE_ROUNDING_BITS != 0 {
        return sqrt_rem_long(n);
    }
    if let Ok(word) = u64::try_from(n) {
        let root = floor_sqrt_u64(word);
        return (root, (word - root * root).into());
    }
    // The residual is below 2^51 in size, so one word holds it.
    let residual = |root: u64| (n as u64).wrapping_sub(root.wrapping_mul(root));
    let nearest = nearest_sqrt_wide(n);
    let root = nearest - (residual(nearest) >> 63);
    (root, residual(root).into())
}

#[inline]
pub(crate) fn exact_sqrt(n: u128) -> Option<u64> {
    if let Ok(word) = u64::try_from(n) {
        return exact_sqrt_u64(word);
    }
    if !low_word_allows_square(n as u64) {
        return None;
    }
    let root = if n >> ONE_ROUNDING_BITS == 0 { nearest_sqrt_wide(n) } else { guess_sqrt_long(n) };
    (u128::from(root) * u128::from(root) == n).then_some(root)
}

/// A square has an even number of trailing zeros, and the next three bits are 001. This rules out
/// five random words in six, without a branch.
#[inline(always)]
pub(crate) fn low_word_allows_square(low: u64) -> bool {
    let lowest = low & low.wrapping_neg();
    lowest & 0xaaaa_aaaa_aaaa_aaaa | low & lowest.wrapping_mul(6) == 0
}

/// The guess is nearest to failing at the ends of its range, and where ρ is a few of its units from an integer.
#[test]
fn guesses_at_the_ends_and_near_integers() {
    use rand::Rng;

    let mut rng = crate::testing::rng(53);
    for _ in 0..20_000 {
        let offset = rng.random::<u64>() >> rng.random_range(16..64);
        let anywhere = (rng.random::<u64>() | 1 << 63) >> rng.random_range(0..15);
        for root in [(1 << 49) + offset, u64::MAX - offset, anywhere].map(u128::from) {
            let near = (2 * root) >> rng.random_range(10..66);
            for remainder in [0, near, 2 * root - near, 2 * root] {
                let n = root * root + remainder;
                assert_eq!(sqrt_rem(n), (root as u64, remainder), "{n}");
                assert!(
                    guess_sqrt_long(n) == root as u64 || 2 * root - remainder < root >> 13,
                    "{n}"
                );
            }
        }
    }
}
