//! From an estimate to the floor root, the ceiling or the remainder.

use core::cmp::Ordering;

use super::by_floats::{self, degree_bits};
use super::{by_newton, chain_columns, fraction, one_double, shortfall, square_columns};
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch_rows};
use crate::arith::linear::{self, bit_len, low_u128, trim};
use crate::arith::radix::{Limbs, in_best_radix};
use crate::number::Natural;
use crate::word;

/// A root of at least two bits, of a number of at least three limbs, for `k >= 2`.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    kernel: Kernel,
    n: &'a [u64],
    k: u32,
    root_bits: u64,
    shortfall_len: usize,
}

impl<'a> Question<'a> {
    #[inline(always)]
    pub(super) fn new(kernel: Kernel, n: &'a [u64], k: u32) -> Self {
        let bits = bit_len::<Limbs>(n);
        let root_bits = bits.div_ceil(k.into());
        Self { kernel, n, k, root_bits, shortfall_len: shortfall::len_for(bits, k, root_bits) }
    }

    /// The root may be rounded up to one more bit, and has a limb below the point.
    #[inline(always)]
    pub(super) fn estimate_len(self) -> usize {
        (self.root_bits / 64) as usize + 2
    }

    /// The limbs that serve an estimate for its work, and then the shortfall.
    #[inline(always)]
    pub(super) fn spare_len(self) -> usize {
        let room = shortfall::room_for(self.shortfall_len, self.k);
        if self.k == 2 { room.max(square_columns::room_for(self.root_bits)) } else { room }
    }

    /// Fills `out` with an estimate, and returns its bits, as `fraction` defines them.
    #[inline(always)]
    pub(super) fn estimate(self, out: &mut [u64], spare: &mut [u64]) -> u64 {
        let Self { kernel, n, k, root_bits, .. } = self;
        if k == 2
            && out.len() < kernel.thresholds.newton_floor_sqrt.min(square_columns::MAX_ROOT_LIMBS)
        {
            return dispatch_rows!(kernel, |rows| square_columns::estimate(
                kernel, rows, out, spare, n, root_bits
            ));
        }
        self.estimate_by_steps(out)
    }

    #[inline(never)]
    fn estimate_by_steps(self, out: &mut [u64]) -> u64 {
        let Self { kernel, n, k, root_bits, .. } = self;
        if chain_columns::serves(kernel, root_bits, k) {
            return chain_columns::estimate(kernel, out, n, k, root_bits);
        }
        // The longer the power, the less often it may be needed.
        let mut precision = by_floats::precision_for(root_bits, 6 + u64::from(n.len().ilog2()), k);
        if precision <= by_floats::most_precision(k) {
            precision = by_floats::estimate(kernel, out, n, k, precision);
        } else {
            in_best_radix!(kernel, 2 * out.len(), |radix| by_newton::estimate(
                radix, out, n, k, precision
            ));
        }
        precision + 2 + degree_bits(k) - root_bits
    }

    #[inline(always)]
    fn shortfall<'s>(self, spare: &'s mut [u64], root: &[u64]) -> (&'s mut [u64], bool) {
        let rest =
            shortfall::subtract_power(self.kernel, spare, self.shortfall_len, self.n, root, self.k);
        let is_negative = linear::is_negative::<Limbs>(rest);
        (rest, is_negative)
    }

    /// How the number compares with the power of an integer that is within reach of its root.
    #[inline(always)]
    fn compare_power(self, spare: &mut [u64], root: &[u64]) -> Ordering {
        match self.shortfall(spare, root) {
            (_, true) => Ordering::Less,
            (rest, _) if rest.iter().all(|&limb| limb == 0) => Ordering::Equal,
            _ => Ordering::Greater,
        }
    }

    #[inline(always)]
    fn rounded(self, up: bool) -> Option<Natural> {
        let mut scratch = Scratch::new();
        let [estimate, spare] = scratch.split([self.estimate_len(), self.spare_len()]);
        let bits = self.estimate(estimate, spare);
        let (root, is_near) = fraction::round(estimate, bits);
        match if is_near { self.compare_power(spare, root) } else { Ordering::Greater } {
            Ordering::Less if !up => linear::add_signed(root, -1),
            Ordering::Greater if up => linear::add_signed(root, 1),
            _ => 0,
        };
        Some(Natural::copy_of(root))
    }

    #[inline(always)]
    fn exact(self) -> Option<Natural> {
        let mut scratch = Scratch::new();
        let [estimate, spare] = scratch.split([self.estimate_len(), self.spare_len()]);
        let bits = self.estimate(estimate, spare);
        let (root, is_near) = fraction::round(estimate, bits);
        (is_near && self.compare_power(spare, root).is_eq()).then(|| Natural::copy_of(root))
    }

    #[inline(always)]
    fn with_remainder(self) -> Option<(Natural, Natural)> {
        let mut scratch = Scratch::new();
        let [estimate, spare] = scratch.split([self.estimate_len(), self.spare_len()]);
        let bits = self.estimate(estimate, spare);
        let root = fraction::round(estimate, bits).0;
        let (rest, is_negative) = self.shortfall(spare, root);
        if is_negative && self.k == 2 {
            linear::add::<Limbs>(rest, root);
            linear::add_signed(root, -1);
            linear::add::<Limbs>(rest, root);
        } else if is_negative {
            linear::add_signed(root, -1);
            assert!(!self.shortfall(rest, root).1, "the estimate is outside its bound");
        }
        Some((Natural::copy_of(root), Natural::copy_of(rest)))
    }
}

// Each answer is built in the type that the caller returns, because moving a `Natural` takes as long as
// a short root. The square root has its own copy of the long route, with the degree as a constant.

/// The root, rounded down or up. Degree 0 has none.
pub(crate) fn rounded_root(
    kernel: impl FnOnce() -> Kernel,
    n: &[u64],
    k: u32,
    up: bool,
) -> Option<Natural> {
    #[inline(never)]
    fn long<const IS_SQUARE: bool>(kernel: Kernel, n: &[u64], k: u32, up: bool) -> Option<Natural> {
        dispatch_rows!(kernel, |_rows| Question::new(kernel, n, if IS_SQUARE { 2 } else { k })
            .rounded(up))
    }
    match trim(n) {
        _ if k == 0 => None,
        n if n.len() <= 2 => Some(word::root::rounded_root(low_u128(n), k, up).into()),
        n if k == 2 && n.len() <= 4 => {
            let (floor, rest) = word::square::sqrt_rem_double(low_u128(&n[2..]), low_u128(n));
            let (root, carry) = floor.overflowing_add((up && rest != [0; 3]).into());
            Some(Natural::copy_of(&[root as u64, (root >> 64) as u64, carry.into()]))
        }
        n if k == 2 => long::<true>(kernel(), n, k, up),
        n if k == 1 => Some(Natural::from_limbs(n)),
        n if one_double::settles(n, k) => Some(one_double::rounded_root(kernel(), n, k, up).into()),
        n => long::<false>(kernel(), n, k, up),
    }
}

/// The floor root, and `n` less its power. Degree 0 has none.
pub(crate) fn root_rem(
    kernel: impl FnOnce() -> Kernel,
    n: &[u64],
    k: u32,
) -> Option<(Natural, Natural)> {
    #[inline(never)]
    fn long<const IS_SQUARE: bool>(
        kernel: Kernel,
        n: &[u64],
        k: u32,
    ) -> Option<(Natural, Natural)> {
        dispatch_rows!(kernel, |_rows| Question::new(kernel, n, if IS_SQUARE { 2 } else { k })
            .with_remainder())
    }
    match trim(n) {
        _ if k == 0 => None,
        n if n.len() <= 2 => {
            let (root, rest) = word::root::root_rem(low_u128(n), k);
            Some((root.into(), rest.into()))
        }
        n if k == 2 && n.len() <= 4 => {
            let (root, rest) = word::square::sqrt_rem_double(low_u128(&n[2..]), low_u128(n));
            Some((root.into(), Natural::copy_of(&rest)))
        }
        n if k == 2 => long::<true>(kernel(), n, k),
        n if k == 1 => Some((Natural::from_limbs(n), Natural::ZERO)),
        n if one_double::settles(n, k) => one_double::root_rem(kernel(), n, k),
        n => long::<false>(kernel(), n, k),
    }
}

/// The exact square root of a number of at least five limbs, of which the top one is not zero.
#[inline(never)]
pub(crate) fn exact_sqrt_from_top(kernel: Kernel, n: &[u64]) -> Option<Natural> {
    Question::new(kernel, n, 2).exact()
}

/// The exact root, where it would have at most 64 bits, of a number of at least three limbs.
#[inline]
pub(crate) fn exact_word_root(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    if one_double::settles(n, k) {
        return one_double::exact_root(kernel, n, k);
    }
    let (question, mut estimate) = (Question::new(kernel, n, k), [0; 3]);
    let bits = question.estimate_by_steps(&mut estimate);
    let (root, is_near) = fraction::round(&mut estimate, bits);
    // A number below `B^k` is not the power of B.
    (is_near && root[1] == 0 && one_double::is_root(kernel, n, root[0], k)).then(|| root[0].into())
}
