//! The number less the power of a root that is nearly right.

use super::by_floats::degree_bits;
use super::one_double::power_len;
use crate::arch::portable::Portable;
use crate::arch::rows::Rows;
use crate::arch::scratch::Scratch;
use crate::arch::{Kernel, dispatch_rows};
use crate::arith::linear::{self, limb_at, trim};
use crate::arith::power::Base;
use crate::arith::product::{LOW_SQUARE_ROOM, Multiply, Near, low_square};
use crate::arith::radix::{Limbs, Radix, in_best_radix};
use crate::arith::word_power::{power_room, word_power};

/// The limbs that hold a shortfall from a number of `bits` bits, with two bits to spare.
///
/// For the real root ρ and a candidate `r > ρ - 1`, `n - r^k` is below both `n` and `kn / ρ`. A candidate
/// above ρ exceeds it by less than 1/2, and by less than a relative 2^-45. So `r^k - n` is below both too.
#[inline(always)]
pub(super) fn len_for(bits: u64, k: u32, root_bits: u64) -> usize {
    Limbs::digits_for(bits.min(bits + degree_bits(k) + 1 - root_bits) + 2)
}

/// The limbs that [`subtract_power`] needs for a shortfall of `len`.
#[inline(always)]
pub(super) fn room_for(len: usize, k: u32) -> usize {
    if k == 2 { len + LOW_SQUARE_ROOM } else { len }
}

/// `n - root^k` in two's complement, in the first `len` limbs of `room`.
#[inline(always)]
pub(super) fn subtract_power<'a>(
    kernel: Kernel,
    room: &'a mut [u64],
    len: usize,
    n: &[u64],
    root: &[u64],
    k: u32,
) -> &'a mut [u64] {
    match trim(root) {
        root if k == 2 && len > 4 && Limbs(kernel).is_short_low_square(root.len()) => {
            low_square(kernel, room, root, len);
            linear::subtract_from(&mut room[..len], &n[..len]);
        }
        root @ [_, _, ..] if len <= 8 => {
            let subtract = match len {
                ..=4 => subtract_short_power::<4>,
                5 | 6 => subtract_short_power::<6>,
                _ => subtract_short_power::<8>,
            };
            subtract(kernel, &mut room[..len], n, root, k);
        }
        root => subtract_long_power(kernel, &mut room[..len], n, root, k),
    }
    &mut room[..len]
}

/// For a shortfall of at most `LEN` limbs, where calls would take longer than the products.
#[inline(never)]
fn subtract_short_power<const LEN: usize>(
    kernel: Kernel,
    out: &mut [u64],
    n: &[u64],
    root: &[u64],
    k: u32,
) {
    #[inline(always)]
    fn low_product<const LEN: usize>(a: [u64; LEN], b: &[u64]) -> [u64; LEN] {
        let mut product = [0; LEN];
        for index in 0..b.len() {
            Portable.add_row(&mut product[index..], &a[..LEN - index], b[index]);
        }
        product
    }
    dispatch_rows!(kernel, |_rows| {
        let root: [u64; LEN] = core::array::from_fn(|index| limb_at(root, index));
        let (mut power, mut borrow) = (root, false);
        for bit in (0..k.ilog2()).rev() {
            power = low_product(power, &power);
            if k >> bit & 1 == 1 {
                power = low_product(power, &root);
            }
        }
        for (index, (out, limb)) in out.iter_mut().zip(power).enumerate() {
            (*out, borrow) = limb_at(n, index).borrowing_sub(limb, borrow);
        }
    });
}

#[inline(never)]
fn subtract_long_power(kernel: Kernel, out: &mut [u64], n: &[u64], root: &[u64], k: u32) {
    if let &[word] = root {
        let mut scratch = Scratch::new();
        let power = scratch.take(power_room(power_len(n)));
        let used = word_power(kernel, power, word, k);
        linear::copy_padded(out, &power[..used]);
        Near { digits: n, zeros: 0 }.subtract_from(Limbs(kernel), out, 0);
    } else {
        in_best_radix!(kernel, if k == 2 { 0 } else { n.len() }, |radix| excess(
            radix, out, n, root, k
        ));
    }
    linear::negate::<Limbs>(out);
}

/// `root^k - n`.
fn excess<R: Multiply>(radix: R, out: &mut [u64], n: &[u64], root: &[u64], k: u32) {
    let [mut root_space, mut target_space, mut power_space, mut scratch] =
        [(); 4].map(|()| Scratch::new());
    let (root, target) =
        (radix.digits_of(root, &mut root_space), radix.digits_of(n, &mut target_space));
    let base = Base::new(root, k);
    let factors = base.last_factors(radix, usize::MAX, &mut power_space);
    let near = Near { digits: target, zeros: 0 };
    if R::BITS == 64 {
        return radix.difference(out, factors, 0, near);
    }
    let digits = scratch.take(R::digits_for(64 * out.len() as u64));
    radix.difference(digits, factors, 0, near);
    radix.write_limbs(out, digits);
}
