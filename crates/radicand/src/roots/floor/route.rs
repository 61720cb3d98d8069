//! The three questions that a floor root answers, each sent to its method.
//!
//! Each answer is built in the type that the caller returns, because moving a `Natural` takes as long as a short root.

use super::definition::is_rounded_root;
use super::method::{Method, choose};
use super::{long_root, word_root};
use crate::arch::Kernel;
use crate::arith::linear::{low_u128, trim};
use crate::number::Natural;
use crate::word;
use crate::word::rounding::Rounding;
use crate::word::square::sqrt_rem_double;

/// The answer, which a debug build first holds to the definition. Any other build does not move it.
macro_rules! checked {
    ($is_right:expr, $answer:expr) => {
        if cfg!(debug_assertions) {
            $answer.inspect(|answer| assert!($is_right(answer), "an error bound has failed"))
        } else {
            $answer
        }
    };
}

/// The root, rounded down or up. Degree 0 has none.
pub(crate) fn rounded_root(
    kernel: impl Fn() -> Kernel,
    n: &[u64],
    k: u32,
    rounding: Rounding,
) -> Option<Natural> {
    if k == 0 {
        return None;
    }
    let n = trim(n);
    let is_right = |root: &Natural| is_rounded_root(kernel(), n, k, rounding, root);
    checked!(
        is_right,
        match choose(&kernel, n, k) {
            Method::Word => Some(word::root::rounded_root(low_u128(n), k, rounding).into()),
            Method::Copy => Some(Natural::from_limbs(n)),
            Method::OneDivision => {
                let (floor, remainder) = sqrt_rem_double(low_u128(&n[2..]), low_u128(n));
                let is_raised = rounding == Rounding::Up && remainder != [0; 3];
                let (root, carry) = floor.overflowing_add(is_raised.into());
                Some(Natural::copy_of(&[root as u64, (root >> 64) as u64, carry.into()]))
            }
            Method::WordRoot(estimate) =>
                Some(word_root::rounded(kernel(), n, k, estimate, rounding).into()),
            Method::LongRoot(estimate) => long_root::rounded(kernel(), n, k, estimate, rounding),
        }
    )
}

/// The floor root, and `n` less its power. Degree 0 has none.
pub(crate) fn root_rem(
    kernel: impl Fn() -> Kernel,
    n: &[u64],
    k: u32,
) -> Option<(Natural, Natural)> {
    if k == 0 {
        return None;
    }
    let n = trim(n);
    let is_right =
        |(root, _): &(Natural, Natural)| is_rounded_root(kernel(), n, k, Rounding::Down, root);
    checked!(
        is_right,
        match choose(&kernel, n, k) {
            Method::Word => {
                let (root, remainder) = word::root::root_rem(low_u128(n), k);
                Some((root.into(), remainder.into()))
            }
            Method::Copy => Some((Natural::from_limbs(n), Natural::ZERO)),
            Method::OneDivision => {
                let (root, remainder) = sqrt_rem_double(low_u128(&n[2..]), low_u128(n));
                Some((root.into(), Natural::copy_of(&remainder)))
            }
            Method::WordRoot(estimate) => word_root::with_remainder(kernel(), n, k, estimate),
            Method::LongRoot(estimate) => long_root::with_remainder(kernel(), n, k, estimate),
        }
    )
}

/// The exact root, by way of an estimate. The number has no leading zero limb.
#[inline(always)]
pub(crate) fn exact_from_top(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    #[inline(never)]
    fn by_remainder(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
        root_rem(|| kernel, n, k)
            .and_then(|(root, remainder)| (remainder == Natural::ZERO).then_some(root))
    }
    match choose(|| kernel, n, k) {
        Method::WordRoot(estimate) => word_root::exact(kernel, n, k, estimate),
        Method::LongRoot(estimate) => long_root::exact(kernel, n, k, estimate),
        _ => by_remainder(kernel, n, k),
    }
}
