//! From our integers back to the primitive ones, and the macros with which the adapters convert.

use core::fmt;

use super::integer::Integer;
use super::natural::Natural;
use crate::arith::linear::low_u128;

/// The target of a conversion cannot hold the number.
///
/// ```
/// use radicand::{Integer, Natural};
///
/// assert_eq!(u8::try_from(Natural::from(255u32)), Ok(255));
/// assert!(u8::try_from(Natural::from(256u32)).is_err());
/// assert!(Natural::try_from(Integer::from(-1)).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfRange;

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the number is out of the type's range")
    }
}

impl core::error::Error for OutOfRange {}

/// Implements `From`, or `TryFrom` with an `Option`, for a value and for a reference to it.
macro_rules! convert {
    ($([$($generics:tt)*])? from $n:ident: $source:ty => $target:ty = $body:expr) => {
        impl$(<$($generics)*>)? From<&$source> for $target {
            #[inline]
            fn from($n: &$source) -> Self {
                $body
            }
        }

        impl$(<$($generics)*>)? From<$source> for $target {
            #[inline]
            fn from(n: $source) -> Self {
                (&n).into()
            }
        }
    };
    ($([$($generics:tt)*])? try_from $n:ident: $source:ty => $target:ty = $body:expr) => {
        impl$(<$($generics)*>)? TryFrom<&$source> for $target {
            type Error = $crate::number::OutOfRange;

            #[inline]
            fn try_from($n: &$source) -> Result<Self, Self::Error> {
                $body.ok_or($crate::number::OutOfRange)
            }
        }

        impl$(<$($generics)*>)? TryFrom<$source> for $target {
            type Error = $crate::number::OutOfRange;

            #[inline]
            fn try_from(n: $source) -> Result<Self, Self::Error> {
                (&n).try_into()
            }
        }
    };
}
#[allow(unused_imports, reason = "every adapter is optional")]
pub(crate) use convert;

#[inline]
fn primitive<T: TryFrom<u128> + TryFrom<i128>>(
    is_negative: bool,
    magnitude: &Natural,
) -> Option<T> {
    let limbs = magnitude.as_limbs();
    let magnitude = (limbs.len() <= 2).then(|| low_u128(limbs))?;
    if is_negative {
        0i128.checked_sub_unsigned(magnitude)?.try_into().ok()
    } else {
        magnitude.try_into().ok()
    }
}

macro_rules! to_primitives {
    ($($type:ty)*) => {$(
        convert!(try_from n: Natural => $type = primitive(false, n));
        convert!(try_from n: Integer => $type = primitive(n.is_negative(), n.magnitude()));
    )*};
}

to_primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
convert!(try_from n: Integer => Natural = n.non_negative().cloned());
