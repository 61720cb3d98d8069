//! The Baillie-PSW test: a strong test to base 2, then a strong Lucas test with Selfridge's parameters.
//!
//! Every prime passes. No composite below 2^64 does: Feitsma and Galway listed the pseudoprimes to base 2 in that range,
//! and each of them fails the Lucas test.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::montgomery::{Ring, WordRing, with_ring};
use crate::arch::Kernel;
use crate::arith::divide::remainder;
use crate::arith::radix::in_best_radix;
use crate::number::foreign::to_ubig;
use crate::{IntegerRoots, Natural};

/// Takes the share of the work that is done.
pub(super) type Watch<'a, E> = &'a mut dyn FnMut(f64) -> Result<(), E>;

/// Counts steps, of which each half has one for each bit.
struct Steps<'a, E> {
    watch: Watch<'a, E>,
    bits: usize,
    done: usize,
}

impl<E> Steps<'_, E> {
    #[inline(always)]
    fn count(&mut self) -> Result<(), E> {
        self.done += 1;
        if self.bits > 64 && self.done.is_multiple_of((1 << 21) / self.bits + 1) {
            (self.watch)(self.done as f64 / (2 * self.bits + 2) as f64)
        } else {
            Ok(())
        }
    }
}

/// Whether a bit within the number is set.
fn bits_of(n: &UBig) -> impl Fn(usize) -> bool {
    const BITS: usize = dashu_int::Word::BITS as usize;
    let words = n.as_words();
    move |bit| words[bit / BITS] >> (bit % BITS) & 1 == 1
}

/// With `n - 1 = d 2^s` and `d` odd, whether `2^d` is 1, or `2^(d 2^r)` is -1 for an `r < s`.
fn passes_base_2<E>(ring: &mut impl Ring, n: &UBig, steps: &mut Steps<E>) -> Result<bool, E> {
    let even = n - 1u8;
    let twos = even.trailing_zeros().unwrap_or(0);
    let [one, minus_one] = [&UBig::ONE, &even].map(|value| ring.residue(value));
    let mut power = one.clone();
    let is_set = bits_of(&even);
    for bit in (1..even.bit_len()).rev() {
        ring.multiply(&mut power, None);
        ring.double_if(is_set(bit), &mut power);
        if (bit == twos && power == one) || (bit <= twos && power == minus_one) {
            return Ok(true);
        }
        steps.count()?;
    }
    Ok(false)
}

/// The Jacobi symbol of `a` over an odd `m`.
fn jacobi(mut a: u64, mut m: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        let odd = a >> a.trailing_zeros();
        if (twos % 2 == 1 && matches!(m % 8, 3 | 5)) != (odd % 4 == 3 && m % 4 == 3) {
            sign = -sign;
        }
        a = m % odd;
        m = odd;
    }
    if m == 1 { sign } else { 0 }
}

/// `1 / Q` modulo `n`, for `Q = (1 - D) / 4` and the first `D` of 5, -7, 9, … whose symbol over `n` is -1.
/// `None` if `n` is a square, or shares a factor with a `D` that was tried. Then `n` is composite, if it is above that `|D|`.
fn selfridge(n: &Natural, modulus: &UBig) -> Option<UBig> {
    if n.is_square() {
        return None;
    }
    // Each `D` is 1 modulo 4, so its symbol over `n` is that of `n` over its size.
    let symbol = |size: u64| jacobi(remainder(n.as_limbs(), size), size);
    let size =
        (5..).step_by(2).find(|&size| symbol(size) < 1).filter(|&size| symbol(size) == -1)?;
    let q = (size + 1) / 4;
    let rest = remainder(n.as_limbs(), (size + 1) / 4);
    let times = (0..q).find(|times| (times * rest + 1).is_multiple_of(q))?;
    let inverse = (modulus * times + 1u8) / q;
    Some(if size % 4 == 3 { inverse } else { modulus - inverse })
}

/// With `n + 1 = d 2^s` and `d` odd, whether `U(d)` is 0, or `V(d 2^r)` is for an `r < s`.
///
/// It follows `W(m) = V(2m) / Q^m`, the sequence `V` of the parameters `1 / Q - 2` and 1, which takes two
/// products for each bit. For `d = 2m + 1`, up to units, `U(d)` is `W(m + 1) - W(m)`, `V(d)` is their sum, and
/// `V(d 2^r)` is `W(d 2^(r - 1))`. `D` is a unit because its symbol is -1, and `Q` because it has an inverse.
fn passes_lucas<E>(
    ring: &mut impl Ring,
    n: &UBig,
    inverse_q: &UBig,
    steps: &mut Steps<E>,
) -> Result<bool, E> {
    let even = n + 1u8;
    let twos = even.trailing_zeros().unwrap_or(0);
    let [zero, two] = [0u8, 2].map(|value| ring.residue(&value.into()));
    let mut first = ring.residue(inverse_q);
    ring.subtract(&mut first, &two);
    let (mut low, mut high) = (two.clone(), first.clone());
    let is_set = bits_of(&even);
    for bit in (twos + 1..even.bit_len()).rev() {
        // From `m` to `2m`. With the two swapped, the same step leads to `2m + 1`.
        ring.swap_if(is_set(bit), &mut low, &mut high);
        ring.multiply(&mut high, Some(&low));
        ring.subtract(&mut high, &first);
        ring.multiply(&mut low, None);
        ring.subtract(&mut low, &two);
        ring.swap_if(is_set(bit), &mut low, &mut high);
        steps.count()?;
    }
    let mut sum = low.clone();
    ring.add(&mut sum, &high);
    if low == high || sum == zero {
        return Ok(true);
    }
    ring.multiply(&mut low, Some(&high));
    ring.subtract(&mut low, &first);
    for _ in 1..twos {
        if low == zero {
            return Ok(true);
        }
        ring.multiply(&mut low, None);
        ring.subtract(&mut low, &two);
        steps.count()?;
    }
    Ok(false)
}

/// The halves that `wanted` names, for an odd `n` with no small factor.
fn passes_halves<E>(
    kernel: Kernel,
    n: &Natural,
    wanted: [bool; 2],
    watch: Watch<E>,
) -> Result<bool, E> {
    fn in_ring<E>(
        ring: &mut impl Ring,
        (n, modulus): (&Natural, &UBig),
        wanted: [bool; 2],
        watch: Watch<E>,
    ) -> Result<bool, E> {
        let steps = &mut Steps { watch, bits: n.bit_len() as usize, done: 0 };
        if wanted[0] && !passes_base_2(ring, modulus, steps)? {
            return Ok(false);
        }
        match wanted[1].then(|| selfridge(n, modulus)) {
            Some(Some(inverse_q)) => passes_lucas(ring, modulus, &inverse_q, steps),
            other => Ok(other.is_none()),
        }
    }
    let modulus = &to_ubig(n);
    if let &[word] = n.as_limbs() {
        return in_ring(&mut WordRing::new(word), (n, modulus), wanted, watch);
    }
    // dashu sets up the ring, and its allocations cannot fail.
    crate::memory::require(2 * n.bit_len());
    in_best_radix!(kernel, 2 * n.as_limbs().len(), |radix| {
        with_ring(radix, modulus, n.bit_len(), |ring| in_ring(ring, (n, modulus), wanted, watch))
    })
}

pub(super) fn passes<E>(kernel: Kernel, n: &Natural, watch: Watch<E>) -> Result<bool, E> {
    passes_halves(kernel, n, [true; 2], watch)
}

#[cfg(test)]
mod tests {
    use num_bigint_04::BigUint;
    use num_prime::PrimalityUtils;
    use num_prime::nt_funcs::{is_prime64, next_prime};

    use super::*;
    use crate::testing::{kernels, random_number, rng};

    fn halves(kernel: Kernel, n: &BigUint) -> [bool; 2] {
        let n = Natural::from_le_bytes(&n.to_bytes_le());
        [[true, false], [false, true]]
            .map(|wanted| passes_halves::<()>(kernel, &n, wanted, &mut |_| Ok(())).unwrap())
    }

    #[test]
    fn each_half_is_fooled_by_its_own_pseudoprimes_alone() {
        let mut fooled = [vec![], vec![]];
        for n in (101..26_000u64).step_by(2) {
            for (list, passes) in fooled.iter_mut().zip(halves(Kernel::active(), &n.into())) {
                assert!(passes || !is_prime64(n), "{n}");
                list.extend((passes && !is_prime64(n)).then_some(n));
            }
        }
        assert_eq!(fooled[0], [2047, 3277, 4033, 4681, 8321, 15_841]);
        assert_eq!(fooled[1], [5459, 5777, 10_877, 16_109, 18_971, 22_499, 24_569, 25_199]);
    }

    #[test]
    fn long_numbers_agree_with_num_prime() {
        let mut rng = rng(17);
        let power = |bits: u32| BigUint::from(1u8) << bits;
        // Every composite Mersenne and Fermat number passes to base 2, and so does this square.
        let mut numbers: Vec<BigUint> =
            [67, 127, 257, 521, 523, 1277, 1279].map(|bits| power(bits) - 1u8).into();
        numbers.extend([power(128) + 1u8, power(1024) + 1u8, (1093u32 * 1093).into()]);
        for bits in [65, 103, 104, 127, 128, 191, 192, 415, 416, 512] {
            let prime = next_prime(&(random_number(&mut rng, bits) | power(bits as u32 - 1)), None)
                .unwrap();
            numbers.extend([&prime + 2u8, &prime * (&prime + 2u8), prime]);
        }
        for n in &numbers {
            let expected = [n.is_sprp(2u8.into()), n.is_slprp(None, None)];
            kernels().into_iter().for_each(|kernel| assert_eq!(halves(kernel, n), expected, "{n}"));
        }
    }

    #[test]
    fn products_of_every_kind_agree_with_division() {
        let mut rng = rng(18);
        for (kernel, bits) in kernels()
            .into_iter()
            .flat_map(|kernel| [3000, 9000, 20_000, 70_000].map(|bits| (kernel, bits)))
        {
            let all_ones = (BigUint::from(1u8) << bits) - 1u8;
            for n in [random_number(&mut rng, bits) | BigUint::from(1u8), all_ones] {
                let ubig = |value: &BigUint| UBig::from_le_bytes(&value.to_bytes_le());
                let modulus = ubig(&n);
                let a = &n - 1u8;
                let b = random_number(&mut rng, bits) % &n;
                in_best_radix!(kernel, bits as usize / 32, |radix| with_ring(
                    radix,
                    &modulus,
                    bits,
                    |ring| {
                        let mut found = ring.residue(&ubig(&a));
                        ring.multiply(&mut found, Some(&ring.residue(&ubig(&b))));
                        ring.multiply(&mut found, None);
                        assert_eq!(found, ring.residue(&ubig(&((&a * &b).pow(2) % &n))));
                    }
                ));
            }
        }
    }
}
