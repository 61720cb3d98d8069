//! From an estimate to the floor root, the ceiling or the remainder.

use core::cmp::Ordering;

use super::fraction::Fraction;
use super::{by_floats, by_newton, shortfall, square_columns};
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch};
use crate::arith::linear::{self, bit_len, low_u128, trim};
use crate::arith::radix::{Limbs, Radix, in_best_radix};
use crate::number::Natural;
use crate::word;

/// A root of at least two bits, of a number of at least three limbs, for `k >= 2`.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    kernel: Kernel,
    n: &'a [u64],
    k: u32,
    root_bits: u64,
}

impl<'a> Question<'a> {
    #[inline(always)]
    pub(super) fn new(kernel: Kernel, n: &'a [u64], k: u32) -> Self {
        let below_top = bit_len::<Limbs>(n) - 1;
        let root_bits = 1 + if k == 2 { below_top / 2 } else { below_top / u64::from(k) };
        Self { kernel, n, k, root_bits }
    }

    /// The root may be rounded up to one more bit.
    #[inline(always)]
    pub(super) fn root_len(self) -> usize {
        Limbs::digits_for(self.root_bits + 1)
    }

    /// Fills `root` with the integer part of an estimate.
    #[inline(always)]
    pub(super) fn estimate(self, root: &mut [u64]) -> Fraction {
        let Self { kernel, n, k, root_bits } = self;
        if k == 2
            && root.len() < kernel.thresholds.newton_floor_sqrt.min(square_columns::MAX_ROOT_LIMBS)
        {
            return dispatch!(kernel, |_simd| square_columns::estimate(root, n, root_bits));
        }
        // The longer the power, the less often it may be needed.
        let wanted = by_floats::precision_for(root_bits, 6 + u64::from(n.len().ilog2()), k);
        if wanted <= by_floats::most_precision(k) {
            by_floats::estimate(root, n, k, root_bits, wanted)
        } else {
            self.estimate_long(root, wanted)
        }
    }

    #[inline(never)]
    fn estimate_long(self, root: &mut [u64], wanted: u64) -> Fraction {
        let Self { kernel, n, k, root_bits } = self;
        in_best_radix!(kernel, 2 * root.len(), |radix| by_newton::estimate(
            radix, root, n, k, root_bits, wanted
        ))
    }

    #[inline(always)]
    fn shortfall_len(self) -> usize {
        shortfall::len_for(self.n, self.k, self.root_bits)
    }

    /// How the number compares with the power of an integer that is within reach of its root.
    #[inline(always)]
    fn compare_power(self, root: &[u64]) -> Ordering {
        let mut scratch = Scratch::new();
        let rest = scratch.take(self.shortfall_len());
        match shortfall::subtract_power(self.kernel, rest, self.n, root, self.k) {
            true => Ordering::Less,
            false if rest.iter().fold(0, |all, limb| all | limb) == 0 => Ordering::Equal,
            false => Ordering::Greater,
        }
    }

    #[inline(never)]
    fn rounded(self, up: bool) -> Natural {
        Natural::build(
            self.root_len(),
            #[inline(always)]
            |root| {
                let is_near = self.estimate(root).reaches_integer(root);
                match if is_near { self.compare_power(root) } else { Ordering::Greater } {
                    Ordering::Less if !up => linear::sub::<Limbs>(root, &[1]),
                    Ordering::Greater if up => linear::add::<Limbs>(root, &[1]),
                    _ => false,
                };
            },
        )
    }

    #[inline(always)]
    fn fill_with_remainder(self, root: &mut [u64], rest: &mut [u64]) {
        let Self { kernel, n, k, .. } = self;
        self.estimate(root).reaches_integer(root);
        if !shortfall::subtract_power(kernel, rest, n, root, k) {
            return;
        }
        if k == 2 {
            linear::add::<Limbs>(rest, root);
            linear::sub::<Limbs>(root, &[1]);
            linear::add::<Limbs>(rest, root);
        } else {
            linear::sub::<Limbs>(root, &[1]);
            self.subtract_again(rest, root);
        }
    }

    #[inline(never)]
    fn subtract_again(self, rest: &mut [u64], root: &[u64]) {
        let is_negative = shortfall::subtract_power(self.kernel, rest, self.n, root, self.k);
        assert!(!is_negative, "the estimate is outside its bound");
    }

    #[inline(never)]
    fn with_remainder(self) -> (Natural, Natural) {
        let mut pair = (Natural::ZERO, Natural::ZERO);
        pair.0.rebuild(
            self.root_len(),
            #[inline(always)]
            |root| {
                pair.1.rebuild(
                    self.shortfall_len(),
                    #[inline(always)]
                    |rest| self.fill_with_remainder(root, rest),
                );
            },
        );
        pair
    }
}

/// The root, rounded down or up.
#[inline]
pub(crate) fn rounded_root(
    kernel: impl FnOnce() -> Kernel,
    n: &[u64],
    k: u32,
    up: bool,
) -> Natural {
    match trim(n) {
        n if n.len() <= 2 => word::root::rounded_root(low_u128(n), k, up).into(),
        n if k == 1 => Natural::from_limbs(n),
        n if bit_len::<Limbs>(n) <= u64::from(k) => (1 + u8::from(up)).into(),
        n => Question::new(kernel(), n, k).rounded(up),
    }
}

/// The floor root, and `n` less its power.
#[inline]
pub(crate) fn root_rem(kernel: impl FnOnce() -> Kernel, n: &[u64], k: u32) -> (Natural, Natural) {
    match trim(n) {
        n if n.len() <= 2 => {
            let (root, rest) = word::root::root_rem(low_u128(n), k);
            (root.into(), rest.into())
        }
        n if k == 1 => (Natural::from_limbs(n), Natural::ZERO),
        n if bit_len::<Limbs>(n) <= u64::from(k) => (1u8.into(), Natural::difference(n, &[1])),
        n => Question::new(kernel(), n, k).with_remainder(),
    }
}

/// The exact root, where it would have 2 to 64 bits, of a number of at least three limbs.
pub(crate) fn exact_word_root(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    let (question, mut root) = (Question::new(kernel, n, k), [0; 2]);
    let is_root = question.estimate(&mut root).reaches_integer(&mut root)
        && root[0].wrapping_pow(k) == n[0]
        && question.compare_power(&root).is_eq();
    is_root.then(|| root[0].into())
}
