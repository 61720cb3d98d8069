//! Other crates' words, which have 32 bits on some hosts, as our limbs.

use alloc::borrow::Cow;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, Sign, UBig};

use super::integer::Integer;
use super::natural::Natural;
use crate::runtime::heap;

pub(crate) trait Word: Copy {
    fn to_limbs(words: &[Self]) -> Cow<'_, [u64]>;
    /// The words, of which the last may be zero.
    fn from_limbs(limbs: &[u64]) -> Cow<'_, [Self]>;
}

impl Word for u64 {
    #[inline]
    fn to_limbs(words: &[u64]) -> Cow<'_, [u64]> {
        Cow::Borrowed(words)
    }

    #[inline]
    fn from_limbs(limbs: &[u64]) -> Cow<'_, [u64]> {
        Cow::Borrowed(limbs)
    }
}

impl Word for u32 {
    fn to_limbs(words: &[u32]) -> Cow<'_, [u64]> {
        let join =
            |pair: &[u32]| pair.iter().rev().fold(0, |limb, &word| limb << 32 | u64::from(word));
        words.chunks(2).map(join).collect()
    }

    #[inline]
    fn from_limbs(limbs: &[u64]) -> Cow<'_, [u32]> {
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()
    }
}

/// For numbers that are not both zero.
pub(super) fn quadratic_gcd(a: &Natural, b: &Natural) -> Natural {
    /// dashu cannot give up when memory runs out, so this multiple of the longer number is asked for beforehand. It is
    /// measured, in `tests/allocation.rs`.
    const COPIES: u64 = 16;
    let bits = a.bit_len().max(b.bit_len());
    // Two words need no allocation.
    if bits > 128 {
        heap::require(COPIES * bits.div_ceil(8));
    }
    to_natural(&to_ubig(a).gcd(to_ubig(b)))
}

pub(crate) fn to_ubig(n: &Natural) -> UBig {
    UBig::from_words(&Word::from_limbs(n.as_limbs()))
}

#[cfg(feature = "certificate")]
pub(crate) fn to_ibig(n: &Integer) -> IBig {
    IBig::from_parts(n.is_negative().into(), to_ubig(n.magnitude()))
}

pub(crate) fn to_integer(n: &IBig) -> Integer {
    let (sign, words) = n.as_sign_words();
    Integer::new(sign == Sign::Negative, Natural::from_limbs(&Word::to_limbs(words)))
}

pub(crate) fn to_natural(n: &UBig) -> Natural {
    Natural::from_limbs(&Word::to_limbs(n.as_words()))
}

#[test]
fn half_words_keep_their_order() {
    assert_eq!(*u32::to_limbs(&[1, 2, 3]), [2 << 32 | 1, 3]);
    assert_eq!(*u32::from_limbs(&[2 << 32 | 1, 3]), [1, 2, 3, 0]);
}
