//! An estimate of a root of degree `k >= 3`, one signed digit at a time from the top.
//!
//! The power is a chain of squarings and products by the root. The root and each link's value are a top
//! word of 62 bits, plus digits of weight `β^-j`. All advance by one column together: a link sums its
//! column, passes a digit on and keeps the rest. The chain is run without the root's new digit, what
//! the last link then misses of the number gives that digit, and the chain is run again with it.
//!
//! Sizes are relative to the top word. Write `u = 2^-61` and `U = βu`. A link of exponent `m` has factors
//! whose exponents multiply to at most `q = ⌊k²/4⌋`. For `d` digits and `J >= max(d + 1, 4)`, β is at most
//! `1 / (32qJu)`. Invariant: each digit of exponent `m` is below `5.64 mU`, and the `gap` between the number's
//! columns and the last link's is below `(1.64k - 1) u`.
//!
//! 1. The root's top word is within `0.51u`, also where it is clamped. Each link cuts less than `u`, which
//!    later squarings double, so the cuts add up to less than `(k - 1)u`. The number's top word is cut by
//!    less than `u`, which acts in the other direction. That starts the gap.
//! 2. A link's digit is the sum of its factors' digits, and a part of its own: less than `U` from its rest,
//!    and less than `U` from its cut and at most `d` products of earlier digits, as `5.64² < 32`. The own
//!    parts add up to less than `2(m - 1)U`.
//! 3. So the first run misses less than `(3.64k - 2) U`, with the gap and the number's digit. The root's
//!    digit is a `k`-th of that, which with step 2 bounds the others.
//! 4. That digit is off by `u / 2` from rounding, by `0.05u` from the reciprocal, and by `0.09u` because
//!    each top word is cut. The two runs' cuts differ by less than `(k - 1)u`. That bounds the new gap.
//! 5. After digit `d`, a link is within `2.01u β^-d` of its factors' product, by its rest and the later
//!    columns. With the gap and the number's unread digits, the root is within `3.7u β^-d < 2^-59 β^-d`.
//!    Its top word is worth at most `2^root_bits`, even where the start has one bit more.

use core::hint::black_box;

use super::by_floats;
use super::signed_digits::{field_from, join, product};
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch_rows};
use crate::arith::linear::word_at;
use crate::arith::power::chain;

const TOP_BITS: u32 = 62;
/// The bits of the top word that step 5 can vouch for.
const SURE_BITS: u64 = 59;
/// The estimate has at least these. From 10 on, the last digit could start below the limb of the fraction.
const LEAST_FRACTION_BITS: u64 = 8;
/// A longer chain is quicker by floats. So `k <= 8`, and `q <= 16`.
const MAX_LINKS: usize = 3;
/// No threshold counts above this. It keeps a digit at 45 bits or more.
const MAX_WORK: usize = 160;
/// Products are summed four at a time, so each row of digits has room for three more at both ends.
const PAD: usize = 3;

/// Whether this is the quickest way. A column of a product by the root is twice the work of a squaring's.
#[inline(always)]
pub(super) fn serves(kernel: Kernel, root_bits: u64, k: u32) -> bool {
    let (limbs, work) = (root_bits / 64, u64::from(k.ilog2() + 2 * (k.count_ones() - 1)));
    (3..=8).contains(&k)
        && chain(k).0 <= MAX_LINKS
        && limbs >= work
        && limbs * work < kernel.thresholds.newton_floor_root.min(MAX_WORK) as u64
}

/// The bits of β for `J = root_bits / 44 + 3`. They are from 45 to 52, so `J > d`.
#[inline(always)]
fn digit_bits(root_bits: u64, k: u32) -> u32 {
    55 - (u64::from(k * k / 4) * (root_bits / 44 + 3) - 1).ilog2()
}

#[derive(Clone, Copy, Default)]
struct Link {
    /// What the new digits of its input and of the root are multiplied by.
    input_weight: u64,
    root_weight: u64,
    /// Its columns are raised by 2 or 3 bits, which makes their high word the digit and the low one the rest.
    raised_bits: u32,
    rest: u64,
}

/// The sum of `a[i] * b[count - 1 - i]` for `i < count`. The zeros before `a` cancel what follows in `b`.
#[inline(always)]
fn crosswise(rows: impl Rows, padded_a: &[u64], b: &[u64], count: usize) -> i128 {
    let len = count.next_multiple_of(4);
    rows.add_crosswise(
        0,
        padded_a[PAD + count - len..][..len].as_chunks().0,
        b[..len].as_chunks().0,
    )
}

/// Fills `out` with the estimate, and returns its bits.
pub(super) fn estimate(kernel: Kernel, out: &mut [u64], n: &[u64], k: u32, root_bits: u64) -> u64 {
    let (start, digit_bits) = (by_floats::two_limbs(kernel, n, k), digit_bits(root_bits, k));
    let count = (root_bits + LEAST_FRACTION_BITS - SURE_BITS).div_ceil(digit_bits.into()) as usize;
    let root = Root {
        top: (((start.top_limb() >> 1) + 1) >> 1).min((1 << TOP_BITS) - 1),
        top_unit: start.top_bit - i64::from(TOP_BITS),
        count,
        digit_bits,
    };
    // A constant length keeps the links in registers.
    match chain(k).0 {
        2 => dispatch_rows!(kernel, |rows| root.find::<2>(rows, out, n, k)),
        _ => dispatch_rows!(kernel, |rows| root.find::<MAX_LINKS>(rows, out, n, k)),
    }
    SURE_BITS + count as u64 * u64::from(digit_bits) - root_bits
}

/// `top * 2^top_unit`, and the `count` digits that are to follow.
#[derive(Clone, Copy)]
struct Root {
    top: u64,
    top_unit: i64,
    count: usize,
    digit_bits: u32,
}

impl Root {
    #[cfg_attr(optimised, inline(always))]
    fn find<const LINKS: usize>(self, rows: impl Rows, out: &mut [u64], n: &[u64], k: u32) {
        let Self { top, top_unit, count, digit_bits } = self;
        let (mask, mut links) = (chain(k).1, [Link::default(); LINKS]);
        let is_by_root = |index: usize| index > 0 && mask >> index & 1 == 1;
        // The power so far is `value * 2^unit`.
        let (mut value, mut unit) = (top, top_unit);
        for (index, link) in links.iter_mut().enumerate() {
            let (other, other_unit, input_weight, root_weight) = if is_by_root(index) {
                (top, top_unit, top, value)
            } else {
                (value, unit, 2 * value, 0)
            };
            let raised_bits =
                ((product(value, other) >> 64) as u64).leading_zeros() - (64 - TOP_BITS);
            let raised = u128::from(value << 1) * u128::from(other << (raised_bits - 1));
            *link = Link { input_weight, root_weight, raised_bits, rest: raised as u64 };
            (value, unit) =
                ((raised >> 64) as u64, unit + other_unit + i64::from(64 - raised_bits));
        }
        // A compiler that knows a factor to be positive makes a signed product of three unsigned ones.
        let reciprocal =
            black_box(((u128::from(top) << 63) / u128::from(value)) as u64 / u64::from(k));
        let (mut links, mut gap) = (black_box(links), word_at(n, unit as u64).wrapping_sub(value));

        // Row `i` has the digits of the input of link `i`, and row 0 those of the root.
        let mut scratch = Scratch::new();
        let mut digits = scratch.split([count + 2 * PAD; LINKS]);
        digits.iter_mut().for_each(|row| row[..PAD].fill(0));
        for known in 0..count {
            let (mut sums, mut digit) = ([0; LINKS], 0u64);
            for (index, link) in links.iter().enumerate() {
                let row = &*digits[index];
                let earlier = if is_by_root(index) {
                    crosswise(rows, digits[0], &row[PAD..], known)
                } else {
                    let middle = row[PAD + known / 2] & (known as u64 % 2).wrapping_neg();
                    2 * crosswise(rows, row, &row[PAD + known.div_ceil(2)..], known / 2)
                        + product(middle, middle)
                };
                sums[index] =
                    raised(earlier, link.raised_bits) + raised(link.rest.into(), digit_bits);
                let sum = sums[index]
                    + if index > 0 {
                        product(link.input_weight, digit << link.raised_bits)
                    } else {
                        0
                    };
                digit = (sum >> 64) as u64;
            }
            unit -= i64::from(digit_bits);
            gap = (gap << digit_bits) | (field_from(n, unit) & ((1 << digit_bits) - 1));
            let root_digit =
                ((product(gap.wrapping_sub(digit) << 1, reciprocal) + (1 << 63)) >> 64) as u64;
            digit = root_digit;
            for (index, link) in links.iter_mut().enumerate() {
                digits[index][PAD + known] = digit;
                let mut sum = sums[index] + product(link.input_weight, digit << link.raised_bits);
                if index > 0 {
                    sum += product(link.root_weight, root_digit << link.raised_bits);
                }
                (digit, link.rest) = ((sum >> 64) as u64, sum as u64);
            }
            gap = gap.wrapping_sub(digit);
            let in_units =
                |word: u64| (word as i64 as f64 / value as f64).abs() * (1u64 << 61) as f64;
            debug_assert!(in_units(gap) < 1.64 * f64::from(k) - 1.0);
            debug_assert!(in_units(digit) < 5.64 * (u64::from(k) << digit_bits) as f64);
        }
        let fraction_bits = (count as i64 * i64::from(digit_bits) - top_unit) as u32;
        join(out, top, &digits[0][PAD..][..count], digit_bits, fraction_bits);
    }
}

/// `sum << bits`, for 1 to 63 bits. Shifts of single words are the quicker ones.
#[inline(always)]
fn raised(sum: i128, bits: u32) -> i128 {
    let (high, low) = ((sum >> 64) as u64, sum as u64);
    i128::from((high << bits | low.wrapping_shr(bits.wrapping_neg())) as i64) << 64
        | i128::from(low << bits)
}
