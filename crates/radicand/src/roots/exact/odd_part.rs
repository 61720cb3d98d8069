//! The root of a number's odd part: a lift gives the one candidate, and its power is the proof.

use super::newton_lift;
use crate::arch::{Kernel, dispatch};
use crate::arith::leading::Leading;
use crate::arith::linear::{self, bit_len, bits_of_trimmed, trim, word_at};
use crate::arith::power::{Base, Keep, buffer_lens, power};
use crate::arith::product::{MIN_LOW_DIGITS, Multiply};
use crate::arith::radix::{Limbs, Radix, in_best_radix};
use crate::number::Natural;
use crate::runtime::scratch::{Scratch, make_room};

/// The number `n >> twos`, whose `k`-th root would have exactly `root_bits` bits.
pub(super) struct OddPart<'a> {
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

impl<'a> OddPart<'a> {
    /// The number has no leading zero limb, `k` divides `twos`, and the low bits of the odd part allow a root.
    #[inline(always)]
    pub(super) fn new(kernel: Kernel, n: &'a [u64], k: u32, twos: u64) -> Self {
        let shift = if twos == 0 { 0 } else { twos / u64::from(k) };
        Self {
            kernel,
            n,
            twos,
            shift,
            k,
            root_bits: (bits_of_trimmed(n) - twos).div_ceil(k.into()),
        }
    }

    pub(super) fn sqrt(&self) -> Option<Natural> {
        let len = Limbs::digits_for(self.root_bits - 1);
        let mut scratch = Scratch::new();
        let root = scratch.take(len + 1);
        dispatch!(self.kernel, |_simd| {
            let half = &mut root[..len];
            linear::shift_right(half, self.n, self.twos + 2);
            newton_lift::lift(self.kernel, 2, half);
            // The solutions are `u` and `!u`, and the true one has its top bit set.
            if !bit(half, self.root_bits - 2) {
                linear::complement::<Limbs>(half);
            }
            root[len] = linear::scale::<Limbs>(half, 2, 1);
        });
        self.proven(self.candidate(root)?, &mut scratch, len)
    }

    /// An odd power is a bijection on odd residues, so there is one candidate.
    pub(super) fn odd_root(&self) -> Option<Natural> {
        let mut scratch = Scratch::new();
        let root = scratch.take(Limbs::digits_for(self.root_bits));
        linear::shift_right(root, self.n, self.twos);
        newton_lift::lift(self.kernel, self.k, root);
        let len = root.len();
        self.proven(self.candidate(root)?, &mut scratch, len)
    }

    /// Takes the odd part of `k`, then one square root after another. Each costs a bit at the top,
    /// and the one that is 1 modulo 4 is the one that can be a square again.
    pub(super) fn even_root(&self) -> Option<Natural> {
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
        // Only the top `halvings < 64` bits are lost, so the equation holds in all limbs but the last.
        root[len - 1] &= u64::MAX >> halvings;
        self.proven(self.candidate(root)?, &mut scratch, len - 1)
    }

    /// The root of the number itself, if the size and the top bits of this `root` of the odd part allow that.
    fn candidate(&self, root: &[u64]) -> Option<Natural> {
        let top_bits_agree = || {
            let top = Leading::<1>::of(self.n).shifted(-(self.twos as i64));
            top.may_equal(Leading::<1>::of(trim(root)).pow(self.k), self.k)
        };
        make_room(root.len());
        (bit_len::<Limbs>(root) == self.root_bits && top_bits_agree())
            .then(|| dispatch!(self.kernel, |_simd| Natural::shifted(root, self.shift)))
    }

    /// The candidate, if its power is the number. The odd parts of the two agree in the low `known_limbs`, and
    /// multiplying both by `2^twos` keeps that.
    #[inline(always)]
    fn proven(
        &self,
        candidate: Natural,
        scratch: &mut Scratch,
        known_limbs: usize,
    ) -> Option<Natural> {
        let (mut root, mut n) = (candidate.as_limbs(), self.n);
        scratch.release();
        // A few twos cost less than a copy without them.
        if self.twos >= 64 {
            let lens = [self.root_bits, bits_of_trimmed(n) - self.twos].map(Limbs::digits_for);
            let [odd_root, odd_part] = scratch.split(lens);
            dispatch!(self.kernel, |_simd| {
                linear::shift_right(odd_root, root, self.shift);
                linear::shift_right(odd_part, n, self.twos);
            });
            (root, n) = (odd_root, odd_part);
        }
        in_best_radix!(self.kernel, self.n.len(), |radix| is_power_of(
            radix,
            n,
            root,
            self.k,
            known_limbs
        ))
        .then_some(candidate)
    }
}

/// Whether `n = root^k`, where the two agree in their low `known_limbs` and in their top bits. So the power is less than
/// `2n`, and `len` digits hold both.
fn is_power_of<R: Multiply>(radix: R, n: &[u64], root: &[u64], k: u32, known_limbs: usize) -> bool {
    let [mut root_space, mut target_space, mut power_space, mut upper_space] =
        [(); 4].map(|()| Scratch::new());
    let len = R::digits_for(bits_of_trimmed(n) + 1);
    let (root, target) =
        (radix.digits_of(root, &mut root_space), radix.digits_of(n, &mut target_space));
    let known_digits = (known_limbs as u64 * 64 / u64::from(R::BITS)) as usize;
    if known_digits < MIN_LOW_DIGITS {
        let buffers = power_space.split(buffer_lens(k, len));
        return power(radix, root, k, Keep::Low, buffers).digits == target;
    }
    let (low, high) = target.split_at(known_digits);
    let base = Base::of_whole_root(radix, root, k);
    let factors = base.last_factors(radix, len, &mut power_space);
    trim(radix.upper(factors, low, len - known_digits, &mut upper_space)) == high
}
