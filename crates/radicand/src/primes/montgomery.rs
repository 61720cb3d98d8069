//! Arithmetic modulo an odd `n`, on our products. With `R = B^len`, the residue of `x` is `x R mod n`.

use alloc::vec::Vec;

use dashu_int::UBig;

use crate::arch::heap;
use crate::arch::scratch::Scratch;
use crate::arith::linear::{add_on, compare, sub_on};
use crate::arith::product::{Factors, MIN_LOW_DIGITS, Multiply, Transformed};
use crate::number::foreign::to_natural;

/// `len` digits, with a value below `n`.
pub(super) type Residue = Vec<u64>;

pub(super) struct Ring<'a, R> {
    radix: R,
    modulus: Transformed<'a>,
    /// Of the modulus, modulo `R`.
    inverse: Transformed<'a>,
    product: Vec<u64>,
    quotient: Vec<u64>,
}

fn digits<R: Multiply>(radix: R, value: &UBig, len: usize) -> Vec<u64> {
    let mut digits = heap::zeroed(len);
    radix.read_limbs(&mut digits, to_natural(value).as_limbs(), 0);
    digits
}

/// Calls `work` with the ring of `n`, in which a sum of two residues has no carry.
pub(super) fn with_ring<R: Multiply, T>(
    radix: R,
    n: &UBig,
    bits: u64,
    work: impl FnOnce(&mut Ring<R>) -> T,
) -> T {
    let len = R::digits_for(bits + 1).max(MIN_LOW_DIGITS);
    // Each step doubles the bits in which `n * inverse` is 1.
    let mut inverse = UBig::ONE;
    let mut known_bits = 1;
    while known_bits < len * R::BITS as usize {
        known_bits = (2 * known_bits).min(len * R::BITS as usize);
        let mask = (UBig::ONE << known_bits) - 1u8;
        inverse = (&inverse * (&mask + 3u8 - (((n & &mask) * &inverse) & &mask))) & mask;
    }
    let modulus = digits(radix, n, len);
    let inverse = digits(radix, &inverse, len);
    let (modulus, inverse) = (Transformed::new(&modulus), Transformed::new(&inverse));
    work(&mut Ring {
        radix,
        modulus,
        inverse,
        product: heap::zeroed(2 * len),
        quotient: heap::zeroed(len),
    })
}

impl<R: Multiply> Ring<'_, R> {
    pub(super) fn residue(&self, value: &UBig, n: &UBig) -> Residue {
        let len = self.quotient.len();
        digits(self.radix, &((value << (len * R::BITS as usize)) % n), len)
    }

    /// `a * b`, or `a * a`. With `q = product / n` modulo `R`, the low halves of the product and of `q n`
    /// are equal. So the difference of their high halves, each below `n`, is the product over `R`.
    pub(super) fn multiply(&mut self, a: &mut [u64], b: Option<&[u64]>) {
        self.radix.window(
            &mut self.product,
            b.map_or(Factors::Square(a), |b| Factors::Pair(a, b)),
            0,
        );
        let (low, high) = self.product.split_at(a.len());
        self.radix.window(&mut self.quotient, Factors::Kept(low, &self.inverse), 0);
        let mut scratch = Scratch::new();
        let multiple = self.radix.upper(
            Factors::Kept(&self.quotient, &self.modulus),
            low,
            a.len(),
            &mut scratch,
        );
        a.copy_from_slice(high);
        self.subtract(a, multiple);
    }

    pub(super) fn subtract(&self, a: &mut [u64], b: &[u64]) {
        if sub_on(self.radix, a, b) {
            add_on(self.radix, a, self.modulus.digits());
        }
    }

    pub(super) fn add(&self, a: &mut [u64], b: &[u64]) {
        add_on(self.radix, a, b);
        if compare(a, self.modulus.digits()).is_ge() {
            sub_on(self.radix, a, self.modulus.digits());
        }
    }
}
