//! num-bigint does not lend its limbs, so they are copied.

use crate::number::foreign::Word;

macro_rules! for_version {
    ($version:ident) => {
        adapter! { $version::BigUint;
            n: negative = false,
            limbs = n.to_u64_digits(),
            from(limbs) = Self::new(u32::from_limbs(limbs).into_owned()),
        }

        adapter! { $version::BigInt;
            n: negative = n.sign() == $version::Sign::Minus,
            limbs = n.magnitude().to_u64_digits(),
            from(limbs) = Self::new(n.sign(), u32::from_limbs(limbs).into_owned()),
        }

        conversions!(unsigned $version::BigUint, |limbs| Self::new(u32::from_limbs(limbs).into_owned()));
        conversions!(signed $version::BigInt, |limbs| {
            Self::new($version::Sign::Plus, u32::from_limbs(limbs).into_owned())
        });
    };
}

#[cfg(feature = "num-bigint-0_4")]
for_version!(num_bigint_04);
#[cfg(feature = "num-bigint-0_5")]
for_version!(num_bigint_05);
