//! Roots of up to about 35 bits, of numbers of at least three limbs.
//!
//! The logarithm of such a root is below 38, and is found within `3 * 38 * 2^-53` plus `2^-49 / k`. So the
//! estimate is within a relative 2^-46, and an integer that is further than 2^-45 from it is not the root.

use core::cmp::Ordering;

use crate::arch::Kernel;
use crate::arch::scratch::Scratch;
use crate::arch::simd::ROUNDER;
use crate::arith::leading::Leading;
use crate::arith::linear::{self, bit_len, trim_many};
use crate::arith::radix::Limbs;
use crate::arith::word_power::{SHORT_LIMBS, power_room, subtract_short, word_power};
use crate::number::{INLINE_LIMBS, Natural};
use crate::word::float::exp2;
use crate::word::rough;

/// Up to these sizes, the estimate is most of the time. A rough one is within a relative 2^-19.9. It leaves
/// an integer within reach at most once in 64, whose power is within `(1 + 2^-18)^4096` of the number, or is 1.
const ROUGH_ROOT_BITS: u64 = 12;
const ROUGH_LIMBS: usize = 64;

/// The longer the power, the less often an integer may be within reach by chance.
#[inline(always)]
pub(crate) fn settles(n: &[u64], k: u32) -> bool {
    // The first test implies the second, and needs no count of leading zeros.
    n.len() as u64 * 8 <= u64::from(k)
        || bit_len::<Limbs>(n) <= u64::from(k) * u64::from(39 - n.len().ilog2().min(31))
}

/// The integer nearest to the root, and how the number compares with its power if the estimate shows.
#[inline(always)]
fn nearest(n: &[u64], k: u32) -> (u64, Option<Ordering>) {
    let top = Leading::<1>::of(n);
    if n.len() <= ROUGH_LIMBS && top.top_bit as u64 <= ROUGH_ROOT_BITS * u64::from(k) {
        let estimate = rough::root::<12>(top.top_limb(), top.top_bit as u32, k);
        let root = (estimate + (1 << (rough::POINT - 1))) >> rough::POINT;
        let is_clear = estimate.abs_diff(root << rough::POINT) > estimate >> 19;
        return (root, is_clear.then(|| estimate.cmp(&(root << rough::POINT))));
    }
    let (whole, fraction) = top.log2();
    let estimate = exp2((whole as f64 + fraction) * (1.0 / f64::from(k)));
    let (rounded, reach) = (estimate + ROUNDER, estimate / (1u64 << 45) as f64);
    let offset = estimate - (rounded - ROUNDER);
    let side = if offset < 0.0 { Ordering::Less } else { Ordering::Greater };
    (rounded.to_bits() - ROUNDER.to_bits(), (offset.abs() > reach).then_some(side))
}

/// The limbs that hold the number and the power of an integer within reach, which is less than twice it.
#[inline(always)]
pub(super) fn power_len(n: &[u64]) -> usize {
    n.len() + (n[n.len() - 1] >> 63) as usize
}

#[inline(always)]
fn compare_power(kernel: Kernel, n: &[u64], root: u64, k: u32) -> Ordering {
    #[inline(never)]
    fn long(kernel: Kernel, n: &[u64], root: u64, k: u32) -> Ordering {
        let mut scratch = Scratch::new();
        let power = scratch.take(power_room(power_len(n)));
        let used = word_power(kernel, power, root, k);
        // Most numbers that get here are a power or next to one, and equality is the quicker test.
        match (n, &power[..used]) {
            ([low, above @ ..], [power_low, power_above @ ..]) if above == power_above => {
                low.cmp(power_low)
            }
            (n, power) => linear::compare(n, power),
        }
    }
    if power_len(n) > SHORT_LIMBS {
        return long(kernel, n, root, k);
    }
    subtract_short(kernel, &mut [0; SHORT_LIMBS][..n.len()], n, (root, k), power_len(n))
}

#[inline(never)]
pub(super) fn rounded_root(kernel: Kernel, n: &[u64], k: u32, up: bool) -> u64 {
    let (root, side) = nearest(n, k);
    let side = side.unwrap_or_else(|| compare_power(kernel, n, root, k));
    if up { root + u64::from(side.is_gt()) } else { root - u64::from(side.is_lt()) }
}

#[inline(always)]
pub(super) fn root_rem(kernel: Kernel, n: &[u64], k: u32) -> Option<(Natural, Natural)> {
    if power_len(n) <= SHORT_LIMBS {
        root_rem_of::<true>(kernel, n, k)
    } else {
        root_rem_of::<false>(kernel, n, k)
    }
}

#[inline(never)]
fn root_rem_of<const IS_SHORT: bool>(
    kernel: Kernel,
    n: &[u64],
    k: u32,
) -> Option<(Natural, Natural)> {
    let (nearest, side) = nearest(n, k);
    let mut root = nearest - u64::from(side == Some(Ordering::Less));
    if root == 1 {
        return Some((1u8.into(), Natural::difference(n, &[1])));
    }
    // Writes `n - root^k` over `len` zeros, and returns its sign. A long one calls zero positive.
    let len = if IS_SHORT { n.len() } else { power_room(power_len(n)) };
    let subtract = |rest: &mut [u64], root: u64| {
        if IS_SHORT {
            return subtract_short(kernel, rest, n, (root, k), power_len(n));
        }
        let is_negative = word_power(kernel, rest, root, k) > n.len()
            || linear::subtract_from(&mut rest[..n.len()], n);
        if is_negative { Ordering::Less } else { Ordering::Greater }
    };
    // Unless the number is close to a power, the remainder is about as long, and is formed in place.
    if side.is_some() && len > INLINE_LIMBS {
        let fill = |rest: &mut [u64]| {
            assert!(subtract(rest, root).is_ge(), "the estimate is outside its bound")
        };
        return Some((root.into(), Natural::build(len, fill)));
    }
    for _ in 0..2 {
        let (mut short, mut scratch);
        let rest = if IS_SHORT {
            short = [0; SHORT_LIMBS];
            &mut short[..len]
        } else {
            scratch = Scratch::new();
            scratch.zeros(len)
        };
        match subtract(rest, root) {
            Ordering::Less => root -= 1,
            Ordering::Equal => return Some((root.into(), Natural::ZERO)),
            Ordering::Greater => {
                return Some((
                    root.into(),
                    Natural::copy_of(if IS_SHORT { rest } else { trim_many(rest) }),
                ));
            }
        }
    }
    unreachable!("the estimate is outside its bound")
}

/// For an integer that is within reach of the real root.
#[inline(always)]
pub(super) fn is_root(kernel: Kernel, n: &[u64], root: u64, k: u32) -> bool {
    compare_power(kernel, n, root, k).is_eq()
}

#[inline(never)]
pub(crate) fn exact_root(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    let (root, side) = nearest(n, k);
    if side.is_none() && is_root(kernel, n, root, k) { Some(root.into()) } else { None }
}
