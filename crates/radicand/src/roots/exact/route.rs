//! The exact root: reduce, screen, lift, prove.

use super::{newton_lift, screen, square_lift, unrolled};
use crate::arch::scratch::Scratch;
use crate::arch::thresholds::SHORT_LIMBS;
use crate::arch::{Kernel, dispatch};
use crate::arith::leading::Leading;
use crate::arith::linear::{self, bit_len, low_u128, trim, word_at};
use crate::arith::power::{Keep, buffer_lens, power};
use crate::arith::product::{MIN_LOW_DIGITS, Multiply};
use crate::arith::radix::{Limbs, Radix, in_best_radix};
use crate::number::Natural;
use crate::roots::floor::{
    exact_sqrt_from_top, exact_word_root, one_double_root, one_double_settles,
};
use crate::word;

/// Whether the low limb allows a `k`-th power, without a branch on its value.
#[cfg_attr(optimised, inline(always))]
fn low_limb_allows(low: u64, k: u32) -> bool {
    if k == 2 {
        return word::square::low_word_allows_square(low);
    }
    let twos = low.trailing_zeros();
    // An odd number to the power `2^a * m` is 1 modulo `2^(a + 2)`.
    let ones = if k.is_multiple_of(2) { (4 << k.trailing_zeros()) - 2 } else { 0 };
    (low == 0) | (twos.is_multiple_of(k) & (low.wrapping_shr(twos) & ones == 0))
}

#[cfg_attr(optimised, inline(always))]
pub(crate) fn exact_root(kernel: impl FnOnce() -> Kernel, n: &[u64], k: u32) -> Option<Natural> {
    if !low_limb_allows(linear::limb_at(n, 0), k) {
        return None;
    }
    if n.len() <= 2 {
        return two_words(low_u128(n), k);
    }
    let kernel = kernel();
    // The screens of the two commonest degrees are compiled for a constant.
    let passes = match k {
        2 => screen::passes::<2>(kernel, n, k),
        3 => screen::passes::<3>(kernel, n, k),
        // One double costs less than a screen.
        8.. if n[n.len() - 1] != 0 && one_double_settles(n, k) => {
            return one_double_root(kernel, n, k);
        }
        _ => screen::passes::<0>(kernel, n, k),
    };
    if passes { screened(kernel, n, k) } else { None }
}

#[inline(never)]
fn screened(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    match trim(n) {
        n if n.len() <= 2 => two_words(low_u128(n), k),
        n if k == 1 => Some(Natural::from_limbs(n)),
        n => unscreened(kernel, n, k),
    }
}

#[inline(never)]
fn two_words(n: u128, k: u32) -> Option<Natural> {
    Some(word::root::exact_root(n, k)?.into())
}

/// The root of a number that is not zero, for `k >= 2`. It reads only the ends of the number
/// unless a candidate needs its proof.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn unscreened(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    if !unrolled::applies(n, k) {
        any_size(kernel, n, k)
    } else if low_limb_allows(n[0], k) {
        unrolled::exact_root(kernel, n, k)
    } else {
        None
    }
}

fn any_size(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    let twos = linear::trailing_zeros(n);
    let shift = if twos == 0 { 0 } else { twos / u64::from(k) };
    if shift * u64::from(k) != twos
        || (k.is_multiple_of(2) && !low_limb_allows(word_at(n, twos), k))
    {
        return None;
    }
    let odd_bits = bit_len::<Limbs>(n) - twos;
    let root_bits = odd_bits.div_ceil(k.into());
    if root_bits == 1 {
        return (odd_bits == 1).then(|| Natural::shifted(&[1], shift));
    }
    let odd = OddPart { kernel, n, twos, shift, k, root_bits };
    match (k, Limbs::digits_for(root_bits)) {
        (2, len) if len < kernel.thresholds.column_sqrt.max(3) => {
            square_lift::exact_sqrt(kernel, n, twos, len)
        }
        (2, _) if n.len() / 2 < kernel.thresholds.newton_sqrt => {
            exact_sqrt_from_top(kernel, trim(n))
        }
        (2, _) => odd.sqrt(),
        _ if root_bits + shift <= 64 && n.len() > 2 => exact_word_root(kernel, n, k),
        _ if k % 2 == 1 => odd.odd_root(),
        _ if n.len() <= SHORT_LIMBS => {
            exact_root(|| kernel, unscreened(kernel, n, 2)?.as_limbs(), k / 2)
        }
        _ => odd.even_root(),
    }
}

/// The number `n >> twos`, whose `k`-th root would have exactly `root_bits` bits.
struct OddPart<'a> {
    kernel: Kernel,
    n: &'a [u64],
    twos: u64,
    /// `twos / k`.
    shift: u64,
    k: u32,
    root_bits: u64,
}

fn bit(limbs: &[u64], position: u64) -> bool {
    word_at(limbs, position) & 1 == 1
}

impl OddPart<'_> {
    fn sqrt(&self) -> Option<Natural> {
        let len = Limbs::digits_for(self.root_bits - 1);
        let mut scratch = Scratch::new();
        let [half, root] = scratch.split([len, len + 1]);
        dispatch!(self.kernel, |_simd| {
            linear::shift_right(half, self.n, self.twos + 2);
            newton_lift::lift(self.kernel, 2, half);
            // The solutions are `u` and `!u`, and the true one has its top bit set.
            if !bit(half, self.root_bits - 2) {
                linear::complement::<Limbs>(half);
            }
            root[len] = half[len - 1] >> 63;
            linear::double_plus_one::<Limbs>(&mut root[..len], half);
        });
        self.accept(root, half, len)
    }

    /// An odd power is a bijection on odd residues, so there is one candidate.
    fn odd_root(&self) -> Option<Natural> {
        let mut scratch = Scratch::new();
        let root = scratch.take(Limbs::digits_for(self.root_bits));
        linear::shift_right(root, self.n, self.twos);
        newton_lift::lift(self.kernel, self.k, root);
        self.accept(root, root, root.len())
    }

    /// Takes the odd part of `k`, then one square root after another. Each costs a bit at the top,
    /// and the one that is 1 modulo 4 is the one that can be a square again.
    fn even_root(&self) -> Option<Natural> {
        let halvings = self.k.trailing_zeros();
        let len = Limbs::digits_for(self.root_bits + u64::from(halvings) + 1);
        let mut scratch = Scratch::new();
        let [root, half] = scratch.split([len; 2]);
        linear::shift_right(root, self.n, self.twos);
        if self.k >> halvings > 1 {
            newton_lift::lift(self.kernel, self.k >> halvings, root);
        }
        for _ in 0..halvings {
            linear::shift_right(half, root, 2);
            newton_lift::lift(self.kernel, 2, half);
            if half[0] % 2 == 1 {
                linear::complement::<Limbs>(half);
            }
            linear::double_plus_one::<Limbs>(root, half);
        }
        if bit(root, self.root_bits) {
            linear::negate::<Limbs>(root);
        }
        root[len - 1] &= u64::MAX >> halvings;
        self.accept(root, root, len - 1)
    }

    /// Checks the size and top bits of `root`, then proves it. `solution` is the root, or `u` for a
    /// square root, and its equation is known to hold in the low `known_limbs` limbs.
    fn accept(&self, root: &[u64], solution: &[u64], known_limbs: usize) -> Option<Natural> {
        let (kernel, k) = (self.kernel, self.k);
        let top_bits_agree = || {
            let top = Leading::<2>::of(self.n).shifted(-(self.twos as i64));
            top.may_equal(Leading::<2>::of(trim(root)).pow(k), k)
        };
        // A short number of low degree has passed its screen, and its proof costs little more.
        let proven = bit_len::<Limbs>(root) == self.root_bits
            && ((k <= 7 && self.n.len() <= 2 * SHORT_LIMBS) || top_bits_agree())
            && in_best_radix!(kernel, self.n.len(), |radix| self.proves(
                radix,
                solution,
                known_limbs
            ));
        if proven {
            dispatch!(kernel, |_simd| Some(Natural::shifted(root, self.shift)))
        } else {
            None
        }
    }

    /// Whether the equation holds in all digits. The root's size or its top bits agree, so its
    /// power has at most 7 bits more than the number.
    fn proves<R: Multiply>(&self, radix: R, solution: &[u64], known_limbs: usize) -> bool {
        let shift = self.twos + if self.k == 2 { 2 } else { 0 };
        let (mut limb_space, mut scratch) = (Scratch::new(), Scratch::new());
        let mut limbs = &self.n[(shift / 64) as usize..];
        // The conversion itself can shift by up to 3 bits.
        let mut shift = shift % 64;
        if shift > 3 {
            let shifted = limb_space.take(limbs.len());
            dispatch!(self.kernel, |_simd| linear::shift_right(shifted, limbs, shift));
            (limbs, shift) = (shifted, 0);
        }
        let known_digits = (known_limbs as u64 * 64 / u64::from(R::BITS)) as usize;
        let root_len = R::digits_for(64 * solution.len() as u64);
        let len = R::digits_for(bit_len::<Limbs>(limbs) - shift + 7).max(root_len + 1);
        let is_in_place = R::BITS == 64 && shift == 0 && limbs.len() > root_len;
        let [root, target] = scratch.split([root_len, if is_in_place { 0 } else { len }]);
        radix.read_limbs(root, solution, 0);
        let target = if is_in_place {
            limbs
        } else {
            radix.read_limbs(target, limbs, shift as u32);
            target
        };
        if known_digits < MIN_LOW_DIGITS {
            let mut power_space = Scratch::new();
            let buffers = power_space.split(buffer_lens(self.k, len));
            return power(radix, root, self.k, Keep::Low, buffers).digits == trim(target);
        }
        let ((low, high), mut upper_space) = (target.split_at(known_digits), Scratch::new());
        let upper = newton_lift::evaluate(
            radix,
            self.k,
            root,
            low,
            len - known_digits,
            &mut [],
            &mut upper_space,
        );
        trim(upper) == trim(high)
    }
}
