//! crypto-bigint's own operations are constant-time. These are not.

use crypto_bigint::{BoxedUint, Int, Uint};

use crate::number::foreign::Word;

/// Writes a number that is known to fit over zeros.
fn fill(words: &mut [crypto_bigint::Word], limbs: &[u64]) {
    words.iter_mut().zip(Word::from_limbs(limbs).iter()).for_each(|(word, value)| *word = *value);
}

fn fixed<const LIMBS: usize>(limbs: &[u64]) -> Uint<LIMBS> {
    let mut number = Uint::ZERO;
    fill(number.as_mut_words(), limbs);
    number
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
