//! Digit roots, and the classes modulo 18 that they stand for.

use alloc::string::ToString;

use crate::Natural;
use crate::word::primes::pow_mod;

/// The residues modulo 18 with no factor 2 or 3.
pub(super) const CLASSES: [u8; 6] = [1, 5, 7, 11, 13, 17];

/// The sum of the decimal digits, the sum of that sum's digits, and so on down to one digit.
pub(super) fn digit_sums(n: &Natural) -> impl Iterator<Item = u64> {
    let sum = |digits: &str| digits.bytes().map(|digit| u64::from(digit - b'0')).sum();
    core::iter::successors(Some(sum(&n.to_string())), move |&last: &u64| {
        (last > 9).then(|| sum(&last.to_string()))
    })
}

/// The decimal digits, summed until one is left.
///
/// ```
/// assert_eq!(radicand::libby::digit_root(&512_346_251u32.into()), 2);
/// ```
#[must_use]
pub fn digit_root(n: &Natural) -> u8 {
    digit_sums(n).last().unwrap_or(0) as u8
}

/// The class modulo 18 of a number with no factor 2 or 3, from its digit root: that root if it is
/// odd, and otherwise 9 more.
///
/// ```
/// assert_eq!(radicand::libby::class(&512_346_251u32.into()), Some(11));
/// assert_eq!(radicand::libby::class(&15u32.into()), None);
/// ```
#[must_use]
pub fn class(n: &Natural) -> Option<u8> {
    let root = n.as_limbs().first().filter(|&low| low % 2 == 1).map(|_| digit_root(n))?;
    CLASSES.into_iter().find(|&class| class == root || class == root + 9)
}

/// The power table: the class of `a^k` modulo 18.
///
/// ```
/// assert_eq!(radicand::libby::power_class(5, 4), 13);
/// ```
#[must_use]
pub const fn power_class(a: u8, k: u32) -> u8 {
    pow_mod(a as u64, k as u64, 18) as u8
}
