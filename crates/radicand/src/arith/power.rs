//! Powers by repeated squaring, whole or cut to their low or high digits.

use super::linear::trim;
use super::product::{Factors, Multiply};
use super::radix::Radix;

/// The number `digits * B^exponent`, with no leading zero digit.
#[derive(Clone, Copy)]
pub(crate) struct Scaled<'a> {
    pub(crate) digits: &'a [u64],
    pub(crate) exponent: i64,
}

impl<'a> Scaled<'a> {
    #[inline]
    pub(crate) fn new(digits: &'a [u64], exponent: i64) -> Self {
        let digits = trim(digits);
        Self { digits, exponent }
    }

    /// The position just above the top bit.
    #[inline]
    pub(crate) fn top_bit<R: Radix>(self) -> i64 {
        self.exponent * i64::from(R::BITS) + super::linear::bit_len::<R>(self.digits) as i64
    }

    /// The number cut to a relative error below `2^-bits`.
    #[inline]
    pub(crate) fn truncated<R: Radix>(self, bits: u64) -> Self {
        let spare = super::linear::bit_len::<R>(self.digits).saturating_sub(bits + 1);
        let dropped = spare / u64::from(R::BITS);
        Self { digits: &self.digits[dropped as usize..], exponent: self.exponent + dropped as i64 }
    }
}

/// Which digits of each product survive.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// The power is exact modulo B to the length of the buffers.
    Low,
    /// With buffers of [`high_len`] digits for `bits`, the power is too small by a factor of at
    /// most `1 - k * 2^-bits`, and never too large.
    High,
}

/// A product is at least `B^(lengths - 2)`, and its window lacks at most `2 * length * B` units.
#[inline]
pub(crate) fn high_len<R: Radix>(bits: u64) -> usize {
    R::digits_for(bits + u64::from(bits.ilog2()) + 1) + 3
}

/// `base^k` for `k >= 1`. The two buffers have one length, and the result borrows from them.
pub(crate) fn power<'a, R: Multiply>(
    radix: R,
    base: &'a [u64],
    k: u32,
    keep: Keep,
    buffers: [&'a mut [u64]; 2],
) -> Scaled<'a> {
    let base = trim(base);
    if k == 1 || base.is_empty() {
        return Scaled::new(base, 0);
    }
    let multiply = |out: &mut [u64], factors: Factors| {
        let [a, b] = factors.digits();
        let len = out.len().min(a.len() + b.len());
        let first = if keep == Keep::High { a.len() + b.len() - len } else { 0 };
        radix.window(&mut out[..len], factors, first);
        (trim(&out[..len]).len(), first as i64)
    };
    let [mut current, mut next] = buffers;
    let (mut len, mut exponent) = multiply(current, Factors::Square(base));
    for bit in (0..k.ilog2()).rev() {
        if k >> bit & 1 == 1 {
            let (new_len, dropped) = multiply(next, Factors::Pair(&current[..len], base));
            (len, exponent) = (new_len, exponent + dropped);
            core::mem::swap(&mut current, &mut next);
        }
        if bit > 0 {
            let (new_len, dropped) = multiply(next, Factors::Square(&current[..len]));
            (len, exponent) = (new_len, 2 * exponent + dropped);
            core::mem::swap(&mut current, &mut next);
        }
    }
    Scaled::new(&current[..len], exponent)
}

/// The lengths of the buffers that [`power`] needs for a result of `len` digits.
#[inline]
pub(crate) fn buffer_lens(k: u32, len: usize) -> [usize; 2] {
    [if k > 1 { len } else { 0 }, if k > 2 { len } else { 0 }]
}
