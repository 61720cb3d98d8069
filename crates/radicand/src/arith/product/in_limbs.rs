//! Products in radix 2^64: picks the schoolbook, Karatsuba or the transform by a count of work.

use super::factors::Factors;
use super::multiply::{MIN_LOW_DIGITS, Multiply, upper_by_window};
use super::ntt::{self, Convolution, Second};
use super::{karatsuba, schoolbook};
use crate::arch::dispatch;
use crate::arch::scratch::{Buffer, Scratch};
use crate::arith::linear::{self, copy_padded};
use crate::arith::radix::Limbs;

#[derive(PartialEq)]
enum Method {
    Schoolbook,
    Karatsuba,
    Transform,
}

/// The limb products in the columns below `end` of an `a` by `b` product.
fn products_below(a: usize, b: usize, end: usize) -> f32 {
    let triangle = |side: usize| (side as f64) * (side as f64 + 1.0) / 2.0;
    let beyond = |start: usize| triangle(end.saturating_sub(start));
    (beyond(0) - beyond(a) - beyond(b) + beyond(a + b)) as f32
}

impl Limbs {
    /// The cost of Karatsuba's method, in limb products. A level saves a quarter of them, and
    /// its additions take back part of that.
    fn karatsuba_cost(self, long: usize, short: usize) -> f32 {
        let threshold = self.0.thresholds.karatsuba.max(karatsuba::MIN_LIMBS);
        let (mut cost, mut len) = (long as f32 * short as f32, short);
        while len >= threshold {
            cost *= 0.75 + 0.24 * threshold as f32 / len as f32;
            len /= 2;
        }
        cost
    }

    #[inline]
    fn is_short(self, factors: Factors) -> bool {
        let thresholds = self.0.thresholds;
        factors.lens().1 < thresholds.karatsuba.min(thresholds.transform / 2).max(1)
    }

    /// The cheapest way to the columns `first..end`, which a transform of `cycle` limbs gives.
    fn method(self, factors: Factors, first: usize, end: usize, cycle: usize) -> Method {
        let (long, short) = factors.lens();
        let schoolbook = products_below(long, short, end) - products_below(long, short, first);
        let karatsuba = self.karatsuba_cost(long, short);
        // At the threshold, three transforms of twice its length cost one direct product.
        let threshold = self.0.thresholds.transform.max(1);
        let per_limb = self.karatsuba_cost(threshold, threshold) / (2.0 * threshold as f32);
        let share = match factors {
            Factors::Square(_) => 1.3,
            Factors::Kept(_, kept) if kept.spectrum.is_ready() => 0.7,
            _ => 1.0,
        };
        if share * per_limb * (ntt::length_for(cycle) as f32) < schoolbook.min(karatsuba) {
            Method::Transform
        } else if karatsuba < schoolbook && short >= karatsuba::MIN_LIMBS {
            Method::Karatsuba
        } else {
            Method::Schoolbook
        }
    }

    fn long_window(self, out: &mut [u64], factors: Factors, first: usize) {
        let (long, short) = factors.lens();
        let columns = long + short - 1;
        let end = columns.min(first + out.len());
        // Columns may wrap around as long as they land below the window.
        let cycle = end.max(columns.saturating_sub(first)).max(long);
        // A product that just misses a shorter transform gets its lowest limbs separately.
        let shorter = ntt::length_for((columns + 1) - (columns + 1) / 32);
        let is_near_miss = shorter < cycle && shorter >= long;
        match self.method(factors, first, end, if is_near_miss { shorter } else { cycle }) {
            Method::Transform if is_near_miss => {
                let mut product = Buffer::new(columns + 1);
                let (low, high) = product.split_at_mut(columns + 1 - shorter);
                let [a, b] = factors.digits();
                self.mul(low, a, b);
                self.wrapped_upper(high, factors, low, shorter);
                copy_padded(out, product.get(first..).unwrap_or(&[]));
            }
            Method::Transform if first < end => {
                let (digits, rest) = out.split_at_mut(end - first);
                let carry = self.convolve(factors, cycle).recompose(digits, first);
                copy_padded(rest, &carry);
            }
            Method::Karatsuba if first == 0 && out.len() == columns + 1 => {
                karatsuba::product(self.0, out, factors);
            }
            Method::Karatsuba => {
                let mut scratch = Scratch::new();
                let product = scratch.take(columns + 1);
                karatsuba::product(self.0, product, factors);
                copy_padded(out, product.get(first..).unwrap_or(&[]));
            }
            _ => schoolbook::window(self.0, out, factors, first),
        }
    }

    fn convolve(self, factors: Factors, cycle: usize) -> Convolution {
        let second = match factors {
            Factors::Square(_) => Second::Itself,
            Factors::Pair(_, b) => Second::Limbs(b, None),
            Factors::Kept(_, b) => Second::Limbs(b.digits(), Some(&b.spectrum)),
        };
        ntt::convolve(self.0, factors.digits()[0], second, cycle)
    }

    /// The product less `less`, modulo `B^L - 1`, in `L >= cycle` limbs. Zero may come as all ones.
    fn wrapped_difference(self, factors: Factors, less: &[u64], cycle: usize) -> Buffer {
        let convolution = self.convolve(factors, cycle);
        let mut residue = Buffer::new(convolution.len());
        let carry = convolution.recompose(&mut residue, 0);
        if linear::add::<Limbs>(&mut residue, &carry) {
            linear::add::<Limbs>(&mut residue, &[1]);
        }
        for period in less.chunks(residue.len()) {
            if linear::sub_on(self, &mut residue, period) {
                linear::sub::<Limbs>(&mut residue, &[1]);
            }
        }
        residue
    }

    /// The digits above `low`, from a product modulo `B^L - 1`. They form a number below
    /// `B^L - 1`, so their residue is their value, and a product by `B^-h` is a rotation.
    fn wrapped_upper(self, out: &mut [u64], factors: Factors, low: &[u64], cycle: usize) {
        let mut residue = self.wrapped_difference(factors, low, cycle);
        if residue.iter().all(|&limb| limb == u64::MAX) {
            residue.fill(0);
        }
        let (wrapped, straight) = residue.split_at(low.len());
        let (below, above) = out.split_at_mut(straight.len().min(out.len()));
        below.copy_from_slice(&straight[..below.len()]);
        copy_padded(above, wrapped);
    }
}

impl Multiply for Limbs {
    #[inline]
    fn read_limbs(self, digits: &mut [u64], limbs: &[u64], shift: u32) {
        dispatch!(self.0, |_simd| linear::shift_right(digits, limbs, shift.into()));
    }

    #[inline]
    fn write_limbs(self, limbs: &mut [u64], digits: &[u64]) {
        copy_padded(limbs, digits);
    }

    #[inline]
    fn window(self, out: &mut [u64], factors: Factors, first: usize) {
        if self.is_short(factors) {
            schoolbook::window(self.0, out, factors, first);
        } else {
            self.long_window(out, factors, first);
        }
    }

    fn wrapped_square_excess(self, out: &mut [u64], a: &[u64], near: &[u64]) -> bool {
        let (cycle, factors) = (out.len().max(a.len()), Factors::Square(a));
        if self.is_short(factors) || self.method(factors, 0, out.len(), cycle) != Method::Transform
        {
            return false;
        }
        // The residue is the difference in ones' complement.
        let residue = self.wrapped_difference(factors, near, cycle);
        out.copy_from_slice(&residue[..out.len()]);
        linear::add::<Limbs>(out, &[linear::is_negative::<Limbs>(&residue).into()]);
        true
    }

    #[inline]
    fn upper<'s>(
        self,
        factors: Factors,
        low: &[u64],
        len: usize,
        scratch: &'s mut Scratch,
    ) -> &'s mut [u64] {
        if !self.is_short(factors) {
            // Past the longer operand's length the upper digits can be all ones: one more limb.
            let (long, short) = factors.lens();
            let upper = (long + short).saturating_sub(low.len()) + usize::from(low.len() > long);
            let cycle = upper.max(long).max(low.len());
            if self.method(factors, low.len() - MIN_LOW_DIGITS, low.len() + len, cycle)
                == Method::Transform
            {
                let out = scratch.take(len);
                self.wrapped_upper(out, factors, low, cycle);
                return out;
            }
        }
        upper_by_window(self, factors, low, len, scratch)
    }
}
