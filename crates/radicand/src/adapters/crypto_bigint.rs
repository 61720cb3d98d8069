//! crypto-bigint's own operations are constant-time. These are not.

use crypto_bigint::{BoxedUint, Int, Uint};

use crate::number::convert::convert;
use crate::number::foreign::Word;
use crate::{Integer, Natural};

/// Writes a number that is known to fit over zeros.
fn fill(words: &mut [crypto_bigint::Word], limbs: &[u64]) {
    words.iter_mut().zip(Word::from_limbs(limbs).iter()).for_each(|(word, value)| *word = *value);
}

fn fixed<const LIMBS: usize>(limbs: &[u64]) -> Uint<LIMBS> {
    let words = Word::from_limbs(limbs);
    Uint::from_words(core::array::from_fn(|index| words.get(index).copied().unwrap_or(0)))
}

adapter! { Uint<LIMBS>, [const LIMBS: usize];
    n: negative = false,
    limbs = Word::to_limbs(n.as_words()),
    from(limbs) = fixed(limbs),
}

adapter! { Int<LIMBS>, [const LIMBS: usize];
    n: negative = n.is_negative().into(),
    limbs = Word::to_limbs(n.abs().as_words()),
    from(limbs) = fixed(limbs).as_int().wrapping_neg_if(n.is_negative()),
}

adapter! { BoxedUint;
    n: negative = false,
    limbs = Word::to_limbs(n.as_words()),
    from(limbs) = {
        let mut number = Self::zero_with_precision(n.bits_precision());
        fill(number.as_mut_words(), limbs);
        number
    },
}

fn checked<const LIMBS: usize>(n: &Natural) -> Option<Uint<LIMBS>> {
    (n.bit_len() <= u64::from(Uint::<LIMBS>::BITS)).then(|| fixed(n.as_limbs()))
}

/// A magnitude that is too large comes out with the wrong sign.
fn signed<const LIMBS: usize>(is_negative: bool, magnitude: &Natural) -> Option<Int<LIMBS>> {
    let number = checked(magnitude)?.as_int().wrapping_neg_if(u8::from(is_negative).into());
    (bool::from(number.is_negative()) == is_negative).then_some(number)
}

/// It has the least precision that holds the number.
fn boxed(n: &Natural) -> Option<BoxedUint> {
    let bits = u32::try_from(n.bit_len().max(1).next_multiple_of(64)).ok()?;
    let mut number = BoxedUint::zero_with_precision(bits);
    fill(number.as_mut_words(), n.as_limbs());
    Some(number)
}

to_ours!([const LIMBS: usize] unsigned Uint<LIMBS>);
to_ours!([const LIMBS: usize] signed Int<LIMBS>);
to_ours!(unsigned BoxedUint);
convert!([const LIMBS: usize] try_from n: Natural => Uint<LIMBS> = checked(n));
convert!([const LIMBS: usize] try_from n: Integer => Uint<LIMBS> = n.non_negative().and_then(checked));
convert!([const LIMBS: usize] try_from n: Natural => Int<LIMBS> = signed(false, n));
convert!([const LIMBS: usize] try_from n: Integer => Int<LIMBS> = signed(n.is_negative(), n.magnitude()));
convert!(try_from n: Natural => BoxedUint = boxed(n));
convert!(try_from n: Integer => BoxedUint = n.non_negative().and_then(boxed));
