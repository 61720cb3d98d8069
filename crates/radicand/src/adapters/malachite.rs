use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::number::foreign::Word;

adapter! { Natural;
    n: negative = false,
    limbs = Word::to_limbs(n.as_limbs_asc()),
    from(limbs) = Self::from_limbs_asc(&Word::from_limbs(limbs)),
}

adapter! { Integer;
    n: negative = *n < 0,
    limbs = Word::to_limbs(n.unsigned_abs_ref().as_limbs_asc()),
    from(limbs) = Self::from_sign_and_abs(*n >= 0, Natural::from_limbs_asc(&Word::from_limbs(limbs))),
}

conversions!(unsigned Natural, |limbs| Self::from_limbs_asc(&Word::from_limbs(limbs)));
conversions!(signed Integer, |limbs| Natural::from_limbs_asc(&Word::from_limbs(limbs)).into());
