//! The questions of [`IntegerRoots`](crate::IntegerRoots) on borrowed limbs: 64 bits each, least
//! significant first. A slice may be empty or have leading zeros.
//!
//! ```
//! let two_to_the_128 = [0, 0, 1];
//! assert_eq!(radicand::limbs::exact_sqrt(&two_to_the_128).unwrap().as_limbs(), [0, 1]);
//! ```

use crate::Natural;
use crate::integer_roots::signs::Magnitude;
use crate::word::power::Exponents;
use crate::word::rounding::Rounding;

/// Whether the number is a square.
///
/// ```
/// assert!(radicand::limbs::is_square(&[49, 0]));
/// ```
#[inline]
#[must_use]
pub fn is_square(n: &[u64]) -> bool {
    is_power(n, 2)
}

/// Whether the number is a `k`-th power.
///
/// ```
/// assert!(radicand::limbs::is_power(&[0, 4], 3));
/// ```
#[inline]
#[must_use]
pub fn is_power(n: &[u64], k: u32) -> bool {
    exact_root(n, k).is_some()
}

/// The square root, if it is an integer.
///
/// ```
/// assert_eq!(radicand::limbs::exact_sqrt(&[49]), Some(7u8.into()));
/// ```
#[inline]
#[must_use]
pub fn exact_sqrt(n: &[u64]) -> Option<Natural> {
    exact_root(n, 2)
}

/// The `k`-th root, if it is an integer.
///
/// ```
/// assert_eq!(radicand::limbs::exact_root(&[0, 1], 64), Some(2u8.into()));
/// ```
#[inline]
#[must_use]
pub fn exact_root(n: &[u64], k: u32) -> Option<Natural> {
    if k == 0 { None } else { n.exact(k) }
}

/// The `k`-th root rounded down, or `None` for degree 0.
///
/// ```
/// assert_eq!(radicand::limbs::floor_root(&[50], 2), Some(7u8.into()));
/// ```
#[inline]
#[must_use]
pub fn floor_root(n: &[u64], k: u32) -> Option<Natural> {
    n.rounded(k, Rounding::Down)
}

/// The `k`-th root rounded up, or `None` for degree 0.
///
/// ```
/// assert_eq!(radicand::limbs::ceil_root(&[50], 2), Some(8u8.into()));
/// ```
#[must_use]
pub fn ceil_root(n: &[u64], k: u32) -> Option<Natural> {
    n.rounded(k, Rounding::Up)
}

/// The integer nearest to the `k`-th root, or `None` for degree 0.
///
/// ```
/// assert_eq!(radicand::limbs::nearest_root(&[57], 2), Some(8u8.into()));
/// ```
#[must_use]
pub fn nearest_root(n: &[u64], k: u32) -> Option<Natural> {
    if k == 0 { None } else { n.nearest(k) }
}

/// The floor root and the remainder, or `None` for degree 0.
///
/// ```
/// assert_eq!(radicand::limbs::root_rem(&[50], 2), Some((7u8.into(), 1u8.into())));
/// ```
#[inline]
#[must_use]
pub fn root_rem(n: &[u64], k: u32) -> Option<(Natural, Natural)> {
    n.with_remainder(k)
}

/// The base and the largest exponent, if that is at least 2.
///
/// ```
/// assert_eq!(radicand::limbs::perfect_power(&[0, 0, 1]), Some((2u8.into(), 128)));
/// ```
#[must_use]
pub fn perfect_power(n: &[u64]) -> Option<(Natural, u32)> {
    n.largest_power(Exponents::All)
}
