//! Powers by repeated squaring, whole or cut to their low or high digits.

use super::linear::{self, bit_len, trim};
use super::product::{Factors, Multiply, Near};
use super::radix::{Limbs, Radix};
use crate::arch::portable::Portable;
use crate::arch::scratch::Scratch;
use crate::arch::strips::Strips;
use crate::arch::{Kernel, dispatch, dispatch_rows};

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

    /// A number in limbs, or at least its leading `bits` bits.
    #[inline]
    pub(crate) fn leading<R: Multiply>(
        radix: R,
        limbs: &'a [u64],
        bits: u64,
        scratch: &'a mut Scratch,
    ) -> Self {
        // So many limbs are a whole number of digits in either radix.
        const PERIOD: usize = 13;
        let periods = limbs.len().saturating_sub(Limbs::digits_for(bits) + 1) / PERIOD;
        let exponent = periods * (64 * PERIOD / R::BITS as usize);
        Self::new(radix.digits_of(&limbs[periods * PERIOD..], scratch), exponent as i64)
    }

    /// The position just above the top bit.
    #[inline]
    pub(crate) fn top_bit<R: Radix>(self) -> i64 {
        self.exponent * i64::from(R::BITS) + bit_len::<R>(self.digits) as i64
    }

    /// The part below `B^exponent`, and the rest in units of that.
    #[inline]
    pub(crate) fn split(self, exponent: i64) -> (Self, Near<'a>) {
        let below = (exponent - self.exponent).clamp(0, self.digits.len() as i64) as usize;
        let (low, digits) = self.digits.split_at(below);
        (
            Self::new(low, self.exponent),
            Near { digits, zeros: (self.exponent - exponent).max(0) as usize },
        )
    }

    /// The number cut to a relative error below `2^-bits`.
    #[inline]
    pub(crate) fn truncated<R: Radix>(self, bits: u64) -> Self {
        let spare = bit_len::<R>(self.digits).saturating_sub(bits + 1);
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

/// The links of the chain of products for a `k`-th power, and the mask of those that are no squarings.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn chain(k: u32) -> (usize, u64) {
    (0..k.ilog2()).rev().fold((0, 0), |(links, by_root), bit| {
        let set = k >> bit & 1;
        (links + 1 + set as usize, by_root | u64::from(set) << (links + 1))
    })
}

/// `a² * factor` for an `a` of `LEN` limbs, where that fits twice as many.
#[inline(always)]
fn square_times<const LEN: usize>(a: [u64; 8], factor: u64) -> [u64; 8] {
    let mut product = [0; 8];
    Portable.triangle::<LEN, true>(&mut product, &a[..LEN]);
    Portable.double_and_add_squares(product.as_chunks_mut().0, &a[..LEN]);
    linear::scale::<Limbs>(&mut product[..2 * LEN], factor, 0);
    product
}

/// `base^k` in `len` limbs, which must hold it, for a base that is not zero and `k >= 1`.
#[inline(always)]
pub(crate) fn word_power(
    kernel: Kernel,
    base: u64,
    k: u32,
    len: usize,
    scratch: &mut Scratch,
) -> &mut [u64] {
    if len > 8 {
        return long_word_power(kernel, base, k, len, scratch);
    }
    let power = scratch.take(8);
    short_word_power(kernel, power, base, k, len);
    &mut power[..len]
}

/// The same in the first 8 limbs of `out`. Each of the last bits of `k` doubles the limbs, from one.
#[inline(never)]
fn short_word_power(kernel: Kernel, out: &mut [u64], base: u64, k: u32, len: usize) {
    dispatch_rows!(kernel, |_rows| {
        let factor = |bit: u32| core::hint::select_unpredictable(k >> bit & 1 == 1, base, 1);
        let left = u32::from(len > 4);
        let start = [base.wrapping_pow(k >> (left + 2)), 0, 0, 0, 0, 0, 0, 0];
        let power = square_times::<2>(square_times::<1>(start, factor(left + 1)), factor(left));
        out[..8].copy_from_slice(&if len > 4 {
            square_times::<4>(power, factor(0))
        } else {
            power
        });
    });
}

fn long_word_power(
    kernel: Kernel,
    base: u64,
    k: u32,
    len: usize,
    scratch: &mut Scratch,
) -> &mut [u64] {
    // In a short power, a shift costs more than it saves.
    let twos = if len > 16 { base.trailing_zeros() } else { 0 };
    let (odd, shift) = (base >> twos, u64::from(twos) * u64::from(k));
    // The power of `odd` has at most these limbs, and without the last `left` bits of `k` at most 8.
    let odd_len = len - (shift / 64) as usize;
    let left = if odd == 1 { 0 } else { ((odd_len - 1) / 8 * 2 + 1).ilog2() };
    let [mut current, mut next] = scratch.split([len.max(8) + 1; 2]);
    short_word_power(kernel, current, odd, k >> left, odd_len.div_ceil(1 << left));
    let mut used = trim(&current[..8]).len();
    for bit in (0..left).rev() {
        Limbs(kernel).window(&mut next[..2 * used], Factors::Square(&current[..used]), 0);
        (current, next, used) = (next, current, 2 * used);
        used -= usize::from(current[used - 1] == 0);
        if k >> bit & 1 == 1 {
            current[used] = dispatch_rows!(kernel, |_rows| linear::scale::<Limbs>(
                &mut current[..used],
                odd,
                0
            ));
            used += usize::from(current[used] != 0);
        }
    }
    if shift > 0 {
        dispatch!(kernel, |_simd| linear::shift_left(&mut next[..len], &current[..used], shift));
        return &mut next[..len];
    }
    if used < len {
        current[used..len].fill(0);
    }
    &mut current[..len]
}
