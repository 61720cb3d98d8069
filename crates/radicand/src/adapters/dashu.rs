use dashu_int::{IBig, Sign, UBig};

use crate::number::foreign::Word;

adapter! { UBig;
    n: negative = false,
    limbs = Word::to_limbs(n.as_words()),
    from(limbs) = Self::from_words(&Word::from_limbs(limbs)),
}

adapter! { IBig;
    n: negative = n.sign() == Sign::Negative,
    limbs = Word::to_limbs(n.as_sign_words().1),
    from(limbs) = Self::from_parts(n.sign(), UBig::from_words(&Word::from_limbs(limbs))),
}

conversions!(unsigned UBig, |limbs| Self::from_words(&Word::from_limbs(limbs)));
conversions!(signed IBig, |limbs| UBig::from_words(&Word::from_limbs(limbs)).into());
