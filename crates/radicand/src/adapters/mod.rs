//! `IntegerRoots` for other crates' integers, one file for each crate.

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
        }

        $crate::integer_roots::signs::integer_roots_for!($type $(, $($generics)*)?);
    };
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
