//! What the estimates by columns share: digits that have a sign and may overlap.

use crate::arch::simd::as_bytes;
use crate::arith::linear::word_at;

/// At least 57 bits of `n` from `position` on, and 58 from an even one. Below the number there are zeros. It
/// must have eight bytes from the one that holds `position`.
#[inline(always)]
pub(super) fn field_from(n: &[u64], position: i64) -> u64 {
    let Ok(position) = u64::try_from(position) else { return n[0].unbounded_shl(-position as u32) };
    if cfg!(target_endian = "big") {
        return word_at(n, position);
    }
    // One load from the field's byte is quicker than a shift across two limbs.
    let bytes = as_bytes(n)[(position / 8) as usize..].first_chunk().expect("a limb follows");
    u64::from_le_bytes(*bytes) >> (position % 8)
}

#[inline(always)]
pub(super) fn product(a: u64, b: u64) -> i128 {
    i128::from(a as i64) * i128::from(b as i64)
}

/// Fills `out`, whose lowest limb is below the point, with the exact sum of `top` and the `digits` after it.
///
/// The last digit's unit is `2^-fraction_bits`, for 1 to 64 such bits. The unit of `top` lies in one of the last two
/// limbs, and the sum fits.
#[inline(always)]
pub(super) fn join(out: &mut [u64], top: u64, digits: &[u64], digit_bits: u32, fraction_bits: u32) {
    // The digits join from the lowest up. `open` has `place` bits of the next limb.
    let mut open = 0;
    let mut place = 64 - fraction_bits;
    let mut carry = 0;
    let mut filled = 0;
    for &digit in digits.iter().rev() {
        let sum = digit as i64 + carry;
        let bits = sum as u64 & ((1 << digit_bits) - 1);
        carry = sum >> digit_bits;
        open |= bits << place;
        place += digit_bits;
        if place >= 64 {
            out[filled] = open;
            filled += 1;
            place -= 64;
            open = bits >> (digit_bits - place);
        }
    }
    let top = u128::from(top.wrapping_add_signed(carry)) << (place % 64) | u128::from(open);
    out[filled] = top as u64;
    if let Some(last) = out.get_mut(filled + 1) {
        *last = (top >> 64) as u64;
    }
}
