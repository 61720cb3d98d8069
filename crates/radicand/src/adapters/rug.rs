use rug::Integer;
use rug::integer::Order;

use crate::number::foreign::Word;

adapter! { Integer;
    n: negative = n.is_negative(),
    limbs = Word::to_limbs(n.as_limbs()),
    from(limbs) = {
        let magnitude = Self::from_digits(limbs, Order::Lsf);
        if n.is_negative() { -magnitude } else { magnitude }
    },
}

conversions!(signed Integer, |limbs| Self::from_digits(limbs, Order::Lsf));
