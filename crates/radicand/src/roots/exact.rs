//! The exact root: reduce, screen, lift, prove.

use super::{lift, screen, short_sqrt};
use crate::arch::Kernel;
use crate::arch::scratch::Scratch;
use crate::arith::leading::Leading;
use crate::arith::linear::{self, bit_len, low_u128, trim, word_at};
use crate::arith::power::{Keep, buffer_lens, power};
use crate::arith::radix::{GUARD, Limbs, Radix, in_best_radix};
use crate::natural::Natural;
use crate::word;

/// Whether the low limb allows a `k`-th power, without a branch. It rules out five random
/// numbers in six as squares.
#[inline(always)]
fn low_limb_allows(low: u64, k: u32) -> bool {
    let twos = low.trailing_zeros();
    // An odd number to the power `2^a * m` is 1 modulo `2^(a + 2)`.
    let ones = if k.is_multiple_of(2) { (4 << k.trailing_zeros()) - 2 } else { 0 };
    (low == 0) | (twos.is_multiple_of(k) & (low.wrapping_shr(twos) & ones == 0))
}

#[inline(always)]
pub(crate) fn exact_root(kernel: impl FnOnce() -> Kernel, n: &[u64], k: u32) -> Option<Natural> {
    if !low_limb_allows(linear::limb_at(n, 0), k) {
        return None;
    }
    if k == 2 { screened_sqrt(kernel(), n) } else { screened_root(kernel(), n, k) }
}

fn screened_sqrt(kernel: Kernel, n: &[u64]) -> Option<Natural> {
    screened(kernel, n, 2)
}

fn screened_root(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    screened(kernel, n, k)
}

#[inline(always)]
fn screened(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    let n = trim(n);
    if n.len() <= 2 {
        return word::root::exact_root(low_u128(n), k).map(Natural::from);
    }
    if k == 1 {
        return Some(Natural::from_limbs(n));
    }
    if screen::passes(kernel, n, k) { unscreened(kernel, n, k) } else { None }
}

/// The root of a number that is not zero, for `k >= 2`. It reads only the ends of the number
/// unless a candidate needs its proof.
#[inline(always)]
pub(super) fn unscreened(kernel: Kernel, n: &[u64], k: u32) -> Option<Natural> {
    let twos = linear::trailing_zeros(n);
    if !twos.is_multiple_of(k.into()) || !low_limb_allows(word_at(n, twos), k) {
        return None;
    }
    let (odd_bits, shift) = (bit_len::<Limbs>(n) - twos, twos / u64::from(k));
    let root_bits = odd_bits.div_ceil(k.into());
    if root_bits == 1 {
        return (odd_bits == 1).then(|| Natural::shifted(&[1], shift));
    }
    let short_limbs = kernel.thresholds.newton_sqrt.max(short_sqrt::FIXED_LIMBS + 1);
    if k == 2 && Limbs::digits_for(root_bits - 1) < short_limbs {
        return short_sqrt::exact_sqrt(kernel, n, twos, root_bits - 1);
    }
    let odd = OddPart { kernel, n, twos, k, root_bits };
    match k {
        2 => odd.sqrt(),
        _ if k % 2 == 1 => odd.odd_root(),
        _ => odd.even_root(),
    }
}

/// The number `n >> twos`, whose `k`-th root would have exactly `root_bits` bits.
struct OddPart<'a> {
    kernel: Kernel,
    n: &'a [u64],
    twos: u64,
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
        linear::shift_right(half, self.n, self.twos + 2);
        lift::lift(self.kernel, 2, half);
        // The solutions are `u` and `!u`, and the true one has its top bit set.
        if !bit(half, self.root_bits - 2) {
            linear::complement::<Limbs>(half);
        }
        linear::shift_left(root, half, 1);
        root[0] |= 1;
        self.accept(root, half, len)
    }

    /// An odd power is a bijection on odd residues, so there is one candidate.
    fn odd_root(&self) -> Option<Natural> {
        let mut scratch = Scratch::new();
        let root = scratch.take(Limbs::digits_for(self.root_bits));
        linear::shift_right(root, self.n, self.twos);
        lift::lift(self.kernel, self.k, root);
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
            lift::lift(self.kernel, self.k >> halvings, root);
        }
        for _ in 0..halvings {
            linear::shift_right(half, root, 2);
            lift::lift(self.kernel, 2, half);
            if half[0] % 2 == 1 {
                linear::complement::<Limbs>(half);
            }
            linear::shift_left(root, half, 1);
            root[0] |= 1;
        }
        if bit(root, self.root_bits) {
            linear::negate::<Limbs>(root);
        }
        root[len - 1] &= u64::MAX >> halvings;
        self.accept(root, root, len - 1)
    }

    /// Checks the size and top bits of `root`, then proves it. `solution` is the root, or `u` for a
    /// square root, and its equation is known to hold in the low `known` limbs.
    fn accept(&self, root: &[u64], solution: &[u64], known: usize) -> Option<Natural> {
        let (kernel, k) = (self.kernel, self.k);
        let proven = bit_len::<Limbs>(root) == self.root_bits
            && Leading::of::<Limbs>(self.n)
                .shifted(-(self.twos as i64))
                .may_equal(Leading::of::<Limbs>(root).pow(k), k)
            && in_best_radix!(kernel, self.n.len(), |radix| self.proves(radix, solution, known));
        proven.then(|| Natural::shifted(root, self.twos / u64::from(k)))
    }

    /// Whether the equation holds in all digits. The top bits agree, so both sides have at most
    /// one bit more than the number.
    fn proves<R: Radix>(&self, radix: R, solution: &[u64], known_limbs: usize) -> bool {
        let shift = self.twos + if self.k == 2 { 2 } else { 0 };
        let (mut limb_space, mut scratch) = (Scratch::new(), Scratch::new());
        let mut limbs = &self.n[(shift / 64) as usize..];
        if !shift.is_multiple_of(64) {
            let shifted = limb_space.take(limbs.len());
            linear::shift_right(shifted, limbs, shift % 64);
            limbs = shifted;
        }
        let known = known_limbs * 64 / R::BITS as usize;
        let root_len = R::digits_for(64 * solution.len() as u64);
        let len = R::digits_for(bit_len::<Limbs>(limbs) + 2).max(root_len + 1);
        let [root, target, defect] = scratch.split([root_len, len, GUARD + len - known]);
        radix.read_limbs(root, solution, 0);
        radix.read_limbs(target, limbs, 0);
        if known < GUARD {
            let buffers = limb_space.split(buffer_lens(self.k, len));
            return power(radix, root, self.k, Keep::Low, buffers).digits == trim(target);
        }
        lift::evaluate(radix, self.k, root, target, known, [defect, &mut []]);
        defect[GUARD..].iter().fold(0, |bits, digit| bits | digit) == 0
    }
}
