//! `IntegerRoots` for other crates' integers, and conversions to and from ours, one file for each crate.

use crate::integer_roots::signs::SignMagnitude;
use crate::{Integer, Natural};

/// Implements the trait for a type with 64-bit limbs, from its three conversions.
#[allow(unused_macros, reason = "every adapter is optional")]
macro_rules! adapter {
    (
        $type:ty $(, [$($generics:tt)*])?;
        $n:ident: negative = $negative:expr, limbs = $limbs:expr, from($magnitude:ident) = $from:expr $(,)?
    ) => {
        impl$(<$($generics)*>)? $crate::integer_roots::signs::SignMagnitude for $type {
            type Magnitude = [u64];

            #[inline]
            #[allow(unused_variables, reason = "an unsigned type has no sign to look at")]
            fn is_below_zero(&self) -> bool {
                let $n = self;
                $negative
            }

            #[inline]
            fn with_magnitude<T>(&self, question: impl FnOnce(&[u64]) -> T) -> T {
                let $n = self;
                question(&$limbs)
            }

            #[inline]
            #[allow(unused_variables, reason = "an unsigned type has no sign to look at")]
            fn with_same_sign(&self, magnitude: $crate::Natural) -> Self {
                let $n = self;
                let $magnitude = magnitude.as_limbs();
                $from
            }

            /// The answer is read where it was written, since moving it takes as long as a short root.
            #[inline]
            #[allow(unused_variables, reason = "an unsigned type has no sign to look at")]
            fn with_same_sign_if_any(&self, find: impl FnOnce() -> Option<$crate::Natural>) -> Option<Self> {
                let $n = self;
                let found = find();
                let $magnitude = found.as_ref()?.as_limbs();
                Some($from)
            }
        }

        $crate::integer_roots::signs::integer_roots_for!($type $(, $($generics)*)?);
    };
}

/// Implements the conversions from an adapted type to our integers.
#[allow(unused_macros, reason = "every adapter is optional")]
macro_rules! to_ours {
    ($([$($generics:tt)*])? unsigned $type:ty) => {
        $crate::number::convert::convert!($([$($generics)*])? from n: $type => $crate::Natural = super::integer(n).into_magnitude());
        $crate::number::convert::convert!($([$($generics)*])? from n: $type => $crate::Integer = super::integer(n));
    };
    ($([$($generics:tt)*])? signed $type:ty) => {
        $crate::number::convert::convert!($([$($generics)*])? from n: $type => $crate::Integer = super::integer(n));
        $crate::number::convert::convert!(
            $([$($generics)*])? try_from n: $type => $crate::Natural = super::integer(n).try_into().ok()
        );
    };
}

/// Implements the conversions both ways for a type of any size, given how it is made from limbs.
#[allow(unused_macros, reason = "every adapter is optional")]
macro_rules! conversions {
    (unsigned $type:ty, |$limbs:ident| $from:expr) => {
        to_ours!(unsigned $type);
        $crate::number::convert::convert!(from n: $crate::Natural => $type = { let $limbs = n.as_limbs(); $from });
        $crate::number::convert::convert!(try_from n: $crate::Integer => $type = n.non_negative().map(Into::into));
    };
    (signed $type:ty, |$limbs:ident| $from:expr) => {
        to_ours!(signed $type);
        $crate::number::convert::convert!(from n: $crate::Natural => $type = { let $limbs = n.as_limbs(); $from });
        $crate::number::convert::convert!(from n: $crate::Integer => $type = {
            let magnitude: Self = n.magnitude().into();
            if n.is_negative() { -magnitude } else { magnitude }
        });
    };
}

#[allow(dead_code, reason = "every adapter is optional")]
fn integer(n: &impl SignMagnitude<Magnitude = [u64]>) -> Integer {
    Integer::new(n.is_below_zero(), n.with_magnitude(Natural::from_limbs))
}

#[cfg(feature = "crypto-bigint-0_7")]
mod crypto_bigint;
#[cfg(feature = "dashu-0_6")]
mod dashu;
#[cfg(feature = "malachite-0_14")]
mod malachite;
#[cfg(any(feature = "num-bigint-0_4", feature = "num-bigint-0_5"))]
mod num_bigint;
#[cfg(feature = "rug-1")]
mod rug;
#[cfg(feature = "ruint-1")]
mod ruint;
