//! From limbs to the coefficients of a polynomial.
//!
//! Digit `j` is bits `js` to `js + s - 1`, read with a sign, plus the bit below them. That bit made
//! the digit below negative, so the digits add up to the number, and none exceeds `2^(s-1)` in size.
//! Coefficient `j` of `N` is digit `j`, plus `i` times digit `j + N`.

use super::complex::{Stored, stored};
use crate::arch::simd::{FIELD_REACH_LIMBS, ROUNDER, Simd, Vector};

/// So many digits fill a whole number of bytes.
const UNIT_DIGITS: usize = 8;

struct Reader<S: Simd> {
    simd: S,
    unit_bytes: usize,
    /// For each vector of a unit, from the byte below the unit.
    fields: [S::Fields; UNIT_DIGITS / 2],
    sign: S::Vector,
    mask: S::Vector,
    offset: S::Vector,
}

impl<S: Simd> Reader<S> {
    #[inline(always)]
    fn new(simd: S, digit_bits: u32) -> Self {
        let mut fields = [simd.fields(7, digit_bits); UNIT_DIGITS / 2];
        for (index, vector) in fields.iter_mut().enumerate().take(UNIT_DIGITS / S::LANES).skip(1) {
            *vector = simd.fields(7 + (index * S::LANES) as u32 * digit_bits, digit_bits);
        }
        let sign = 1 << digit_bits;
        let offset = simd.splat_bits(ROUNDER.to_bits() + sign / 2);
        Self {
            simd,
            unit_bytes: digit_bits as usize,
            fields,
            sign: simd.splat_bits(sign),
            mask: simd.splat_bits(2 * sign - 1),
            offset,
        }
    }

    /// Stores the unit that starts after `byte`, in one part of `out`.
    #[inline(always)]
    fn read_unit<const PART: usize>(&self, out: &mut [Stored<S>], limbs: &[u64], byte: usize) {
        let rounding = self.simd.splat_bits(2 * ROUNDER.to_bits() + 1);
        for index in 0..UNIT_DIGITS / S::LANES {
            let bits = self.simd.load_fields(self.fields[index], limbs, byte);
            // With its sign bit flipped, a field is its signed value plus `2^s`.
            let digits = (bits.int_add(self.sign) & self.mask).int_add(rounding).shift_right(1);
            out[index][PART] = digits - self.offset;
        }
    }
}

/// The limbs from the one below `limb`, with zeros past both ends.
#[inline(always)]
fn padded(limbs: &[u64], limb: usize) -> [u64; 3 * FIELD_REACH_LIMBS] {
    let mut copy = [0; _];
    let start = limb.saturating_sub(1).min(limbs.len());
    let part =
        &limbs[start..limbs.len().min(start + 3 * FIELD_REACH_LIMBS - usize::from(limb == 0))];
    copy[usize::from(limb == 0)..][..part.len()].copy_from_slice(part);
    copy
}

/// Fills one part of each coefficient with the digits that start at `first_byte`.
#[cfg_attr(optimised, inline(always))]
fn load_part<S: Simd, const PART: usize>(
    reader: &Reader<S>,
    mut out: &mut [Stored<S>],
    limbs: &[u64],
    mut first_byte: usize,
) {
    // A unit reads from the byte below it, so the last one may start just past the number.
    while !out.is_empty() && first_byte <= 8 * limbs.len() {
        let copy = &mut None;
        let is_inside = first_byte > 0 && first_byte / 8 + FIELD_REACH_LIMBS < limbs.len();
        let (source, start) = if is_inside {
            (limbs, first_byte - 1)
        } else {
            (&copy.insert(padded(limbs, first_byte.div_ceil(8)))[..], (first_byte + 7) % 8)
        };
        let mut byte = start;
        while byte < 8 * (source.len() - FIELD_REACH_LIMBS) && !out.is_empty() {
            let unit;
            (unit, out) = out.split_at_mut(UNIT_DIGITS / S::LANES);
            reader.read_unit::<PART>(unit, source, byte);
            byte += reader.unit_bytes;
        }
        first_byte += byte - start;
    }
    for value in out {
        value[PART] = reader.simd.splat(0.0);
    }
}

/// Fills `words` with the coefficients from `first` on, which is a multiple of 8, of `points` in all.
#[cfg_attr(optimised, inline(always))]
pub(super) fn load<S: Simd>(
    simd: S,
    words: &mut [u64],
    limbs: &[u64],
    first: usize,
    points: usize,
    digit_bits: u32,
) {
    let reader = Reader::new(simd, digit_bits);
    let out = stored(simd, words);
    let byte_of = |digit: usize| digit / UNIT_DIGITS * digit_bits as usize;
    load_part::<S, 0>(&reader, out, limbs, byte_of(first));
    load_part::<S, 1>(&reader, out, limbs, byte_of(first + points));
}
