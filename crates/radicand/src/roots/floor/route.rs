//! The floor root and the remainder: estimate from the top, then settle by exact comparisons.

use super::{cube_sweep, estimate, square_sweep};
use crate::arch::Kernel;
use crate::arch::scratch::Scratch;
use crate::arith::leading::Leading;
use crate::arith::linear::{bit_len, compare, low_u128, sub_on, trim};
use crate::arith::power::{Keep, buffer_lens, high_len, power};
use crate::arith::product::Multiply;
use crate::arith::radix::{Limbs, Radix, in_best_radix};
use crate::number::Natural;
use crate::word;

/// Up to here, 128 leading bits both find a root and check it.
const SHORT_ROOT_BITS: u64 = 96;
/// The bounds on a shortfall are all tighter than this.
const MARGIN: f64 = 1.0 / 65536.0;

/// The root, rounded down or up.
#[inline]
pub(crate) fn rounded_root(kernel: Kernel, n: &[u64], k: u32, up: bool) -> Natural {
    let n = trim(n);
    if square_sweep::applies(kernel, n, k) {
        return square_sweep::rounded_sqrt(kernel, n, up);
    }
    let (floor, remainder) = solve(kernel, n, k, false);
    if up && remainder.is_none_or(|remainder| !remainder.as_limbs().is_empty()) {
        floor.successor()
    } else {
        floor
    }
}

/// The floor root, and `n` less its power.
pub(crate) fn root_rem(kernel: Kernel, n: &[u64], k: u32) -> (Natural, Natural) {
    let n = trim(n);
    if square_sweep::applies(kernel, n, k) {
        return square_sweep::sqrt_rem(kernel, n);
    }
    let (root, remainder) = solve(kernel, n, k, true);
    (root, remainder.expect("the remainder was asked for"))
}

/// The root, and the remainder if that is asked for or zero.
fn solve(kernel: Kernel, n: &[u64], k: u32, with_remainder: bool) -> (Natural, Option<Natural>) {
    if n.len() <= 2 {
        let root = word::root::floor_root(low_u128(n), k);
        return (root.into(), Some((low_u128(n) - root.pow(k)).into()));
    }
    if k == 1 {
        return (Natural::from_limbs(n), Some(Natural::ZERO));
    }
    let root_bits = bit_len::<Limbs>(n).div_ceil(k.into());
    if root_bits == 1 {
        return (1u8.into(), with_remainder.then(|| Natural::difference(n, &[1])));
    }
    let search = Search { kernel, n, top: Leading::of::<Limbs>(n), k, with_remainder };
    if root_bits <= SHORT_ROOT_BITS {
        let estimate = search.top.root(k, (root_bits + estimate::SPARE_BITS) as u32).floor();
        return search.settle(estimate.into(), |root| search.by_leading_bits(root));
    }
    if k == 3
        && Limbs::digits_for(root_bits) < kernel.thresholds.newton_floor_cbrt
        && let Some(root) = cube_sweep::floor_cbrt(kernel, n, search.top, root_bits)
    {
        return if with_remainder { search.settle(root, |_| None) } else { (root, None) };
    }
    in_best_radix!(kernel, n.len(), |radix| {
        let mut scratch = Scratch::new();
        let digits = radix.digits_of(n, &mut scratch);
        let estimate = estimate::long_root(radix, digits, k, root_bits);
        search.settle(estimate, |root| search.by_high_digits(radix, digits, root))
    })
}

/// How the power of a candidate stands to the number.
enum Standing {
    Above,
    /// Not above. Where `is_last` holds, the next candidate's power is above.
    Within {
        is_last: bool,
        remainder: Option<Natural>,
    },
}

struct Search<'a> {
    kernel: Kernel,
    n: &'a [u64],
    top: Leading,
    k: u32,
    with_remainder: bool,
}

impl Search<'_> {
    /// Walks from the estimate to the root. The answer rests on the comparisons alone, and an
    /// estimate outside its bound is a panic, never a long walk. `quick` may decline, and then the whole power decides.
    #[inline]
    fn settle(
        &self,
        mut root: Natural,
        quick: impl Fn(&[u64]) -> Option<Standing>,
    ) -> (Natural, Option<Natural>) {
        let standing = |root: &Natural, whole: bool| {
            let verdict = if whole { None } else { quick(root.as_limbs()) };
            verdict.unwrap_or_else(|| self.by_whole_power(root))
        };
        let (mut moves, mut next_is_above) = (0, false);
        loop {
            root = match standing(&root, self.with_remainder) {
                Standing::Above => {
                    next_is_above = true;
                    Natural::difference(root.as_limbs(), &[1])
                }
                Standing::Within { is_last, remainder } if is_last || next_is_above => {
                    return (root, remainder);
                }
                Standing::Within { remainder, .. } => {
                    let next = root.successor();
                    if matches!(standing(&next, false), Standing::Above) {
                        return (root, remainder);
                    }
                    next
                }
            };
            moves += 1;
            assert!(moves <= 1, "the estimate is off by more than one");
        }
    }

    /// `(r + 1)^k >= r^k * (1 + k / r)`, which is above `n` when `(n - r^k) * (r + k) < k * n`.
    fn is_last(
        &self,
        root: &[u64],
        shortfall: &[u64],
        scale: impl FnOnce(&[u64]) -> Leading,
    ) -> bool {
        if trim(shortfall).is_empty() {
            return true;
        }
        // Past one limb, leaving `k` out of the sum is within the margin.
        let sum = match *root {
            [limb] => Leading::of_u128(u128::from(limb) + u128::from(self.k)),
            _ => Leading::of::<Limbs>(root),
        };
        scale(shortfall).mul(sum).excess(self.top.mul(Leading::of_u128(self.k.into()))) < -MARGIN
    }

    /// The leading bits give `n / r^k - 1` to within `k * 2^-120`.
    fn by_leading_bits(&self, root: &[u64]) -> Option<Standing> {
        let (root, k) = (low_u128(root), f64::from(self.k));
        let excess = self.top.excess(Leading::of_u128(root).pow(self.k));
        if excess.abs() <= k / (1u128 << 102) as f64 {
            return None;
        }
        let is_last = excess < 0.5 && excess * root as f64 <= k * (1.0 - MARGIN);
        Some(if excess < 0.0 {
            Standing::Above
        } else {
            Standing::Within { is_last, remainder: None }
        })
    }

    /// The high digits of the power are too small by at most `k * 2^-bits` of it.
    fn by_high_digits<R: Multiply>(&self, radix: R, n: &[u64], root: &[u64]) -> Option<Standing> {
        let bits = bit_len::<Limbs>(root) + 36;
        let [mut root_space, mut power_space, mut scratch] =
            [Scratch::new(), Scratch::new(), Scratch::new()];
        let buffers = power_space.split(buffer_lens(self.k, high_len::<R>(bits)));
        let low = power(radix, radix.digits_of(root, &mut root_space), self.k, Keep::High, buffers);
        let high_digits = n.get(low.exponent as usize..).unwrap_or(&[]);
        if compare(low.digits, high_digits).is_gt() {
            return Some(Standing::Above);
        }
        let shortfall = scratch.take(high_digits.len());
        shortfall.copy_from_slice(high_digits);
        sub_on(radix, shortfall, low.digits);
        // The shortfall must be 2^18 times its error, which includes the cut digits of `n`.
        let error_bits =
            (bit_len::<R>(high_digits) + u64::from(self.k.ilog2()) + 2).saturating_sub(bits);
        if bit_len::<R>(shortfall) <= error_bits + 19 {
            return None;
        }
        let scale =
            |digits: &[u64]| Leading::of::<R>(digits).shifted(low.exponent * i64::from(R::BITS));
        Some(Standing::Within { is_last: self.is_last(root, shortfall, scale), remainder: None })
    }

    fn by_whole_power(&self, root: &Natural) -> Standing {
        // This keeps a candidate of 2 or 3 from a power far longer than the number.
        if Leading::of::<Limbs>(root.as_limbs()).pow(self.k).top_bit > self.top.top_bit {
            return Standing::Above;
        }
        let power = root.pow_on(self.kernel, self.k);
        if compare(power.as_limbs(), self.n).is_gt() {
            return Standing::Above;
        }
        let remainder = Natural::difference(self.n, power.as_limbs());
        let is_last = self.is_last(root.as_limbs(), remainder.as_limbs(), Leading::of::<Limbs>);
        Standing::Within { is_last, remainder: Some(remainder) }
    }
}

#[test]
#[should_panic(expected = "the estimate is off")]
fn a_bad_estimate_ends_the_walk() {
    let n = &[0, 0, 0, 1];
    let top = Leading::of::<Limbs>(n);
    Search { kernel: Kernel::active(), n, top, k: 3, with_remainder: false }
        .settle(5u8.into(), |_| None);
}
