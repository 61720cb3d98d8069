//! The product of a range of integers, modulo all the screen's primes at once, as the range moves from point to point.
//!
//! It is kept as a quotient. A factor that joins the range is multiplied in above, and one that leaves it below. So the
//! product times `denominator` is `numerator`, whatever the primes divide.

use alloc::vec::Vec;
use core::ops::Range;

use super::field::lane;
use crate::Integer;
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::runtime::parallel;
use crate::search::tuning::FACTOR_COST;
use crate::word::modular::{Field, MAX_PRIME};

/// A number that is no power passes each prime about half the time at most.
pub(super) const PRIMES: usize = 6 * MAX_LANES;
/// No factor is larger, so that there are primes above it.
pub(super) const MAX_FACTOR: u64 = MAX_PRIME / 4;

/// A lane for each prime. A vector that crossed a cache line would delay the next factor.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Residues(pub(super) [u64; PRIMES]);

#[inline(always)]
fn lanes_in<S: Simd>(_: S) -> usize {
    S::LANES
}

fn ones() -> Residues {
    Residues([lane(1); PRIMES])
}

#[derive(Clone, Debug)]
pub(super) struct Moduli {
    kernel: Kernel,
    primes: Residues,
    reciprocals: Residues,
    largest: u64,
    /// What is added to each factor. It is not positive, and smaller in size than its prime.
    shifts: Option<Residues>,
}

impl Moduli {
    /// Each integer of a range stands for itself plus `shift`.
    pub(super) fn new(kernel: Kernel, fields: &[Field], shift: &Integer) -> Self {
        let field = |index: usize| fields[index % fields.len()];
        let lowered = |index| (-(shift.negated().residue(field(index).modulus) as f64)).to_bits();
        Self {
            shifts: (!shift.is_zero()).then(|| Residues(core::array::from_fn(lowered))),
            kernel,
            primes: Residues(core::array::from_fn(|index| lane(field(index).modulus))),
            reciprocals: Residues(core::array::from_fn(|index| field(index).reciprocal.to_bits())),
            largest: fields.iter().map(|field| field.modulus).max().unwrap_or(0),
        }
    }

    #[inline(always)]
    fn multiply_lane<S: Simd>(
        &self,
        simd: S,
        product: &mut Residues,
        at: usize,
        factor: S::Vector,
    ) {
        let (prime, reciprocal) =
            (simd.load(&self.primes.0[at..]), simd.load(&self.reciprocals.0[at..]));
        simd.product_residue(simd.load(&product.0[at..]), factor, prime, reciprocal)
            .store(&mut product.0[at..]);
    }

    /// Multiplies by each integer above `range.start`, up to `range.end`.
    #[inline(always)]
    fn multiply<S: Simd>(&self, simd: S, product: &mut Residues, range: Range<u64>) {
        for before in range {
            let factor = simd.splat_bits(lane(before + 1));
            for index in 0..PRIMES / S::LANES {
                let at = index * S::LANES;
                let shifted = self
                    .shifts
                    .as_ref()
                    .map_or(factor, |shifts| factor + simd.load(&shifts.0[at..]));
                self.multiply_lane(simd, product, at, shifted);
            }
        }
    }

    /// [`Self::multiply`] on all threads.
    fn multiply_shared(&self, product: &mut Residues, range: Range<u64>) {
        let part = |range: Range<u64>| {
            let mut part = ones();
            dispatch!(self.kernel, |simd| self.multiply(simd, &mut part, range));
            part
        };
        let join = |mut a: Residues, b: Residues| {
            dispatch!(self.kernel, |simd| self.multiply_all(simd, &mut a, &b));
            a
        };
        if !range.is_empty() {
            let cost = (range.end - range.start) as f64 * FACTOR_COST;
            *product = join(*product, parallel::in_parts(range, cost, &part, &join));
        }
    }

    #[inline(always)]
    fn multiply_all<S: Simd>(&self, simd: S, product: &mut Residues, factors: &Residues) {
        for at in (0..PRIMES).step_by(S::LANES) {
            self.multiply_lane(simd, product, at, simd.load(&factors.0[at..]));
        }
    }
}

/// The product of the integers above `low`, up to `high`.
#[derive(Clone, Debug)]
pub(super) struct Walker {
    low: u64,
    high: u64,
    numerator: Residues,
    /// `None` stands for ones.
    denominator: Option<Residues>,
    /// The two terms at each point of a block. The second list is empty if it would have only ones.
    pub(super) table: [Vec<Residues>; 2],
}

impl Default for Walker {
    fn default() -> Self {
        Self { low: 0, high: 0, numerator: ones(), denominator: None, table: Default::default() }
    }
}

impl Walker {
    /// A copy without the table.
    pub(super) fn copy_from(&mut self, other: &Self) {
        (self.low, self.high, self.numerator, self.denominator) =
            (other.low, other.high, other.numerator, other.denominator);
    }

    /// How many factors it takes to reach a range: by moving, or by starting anew. Each prime divides the product of a
    /// range that is as long as the largest, which takes none.
    #[inline(always)]
    pub(super) fn distance(moduli: &Moduli, from: (u64, u64), (low, high): (u64, u64)) -> u64 {
        if high - low >= moduli.largest {
            0
        } else {
            (from.0.abs_diff(low) + from.1.abs_diff(high)).min(high - low)
        }
    }

    pub(super) fn ends(&self) -> (u64, u64) {
        (self.low, self.high)
    }

    /// Moves toward a range by at most `budget` factors. It grows before it shrinks, so its ends never cross.
    #[inline(always)]
    fn step(
        &mut self,
        (low, high): (u64, u64),
        mut budget: u64,
        mut multiply: impl FnMut(&mut Residues, Range<u64>),
    ) {
        if high - low < self.low.abs_diff(low) + self.high.abs_diff(high) {
            (self.low, self.high, self.numerator, self.denominator) = (low, low, ones(), None);
        }
        let mut take = |distance: u64| {
            let taken = distance.min(budget);
            budget -= taken;
            taken
        };
        let (raised, lowered) = (
            self.high + take(high.saturating_sub(self.high)),
            self.low - take(self.low.saturating_sub(low)),
        );
        multiply(&mut self.numerator, self.high..raised);
        multiply(&mut self.numerator, lowered..self.low);
        (self.low, self.high) = (
            lowered + take(low.saturating_sub(lowered)),
            raised - take(raised.saturating_sub(high)),
        );
        if (self.low, self.high) != (lowered, raised) {
            let denominator = self.denominator.get_or_insert_with(ones);
            multiply(denominator, lowered..self.low);
            multiply(denominator, self.high..raised);
        }
    }

    /// Moves toward a range on all threads, and gives the distance that is left.
    pub(super) fn approach(&mut self, moduli: &Moduli, range: (u64, u64), budget: u64) -> u64 {
        if Self::distance(moduli, self.ends(), range) > 0 {
            self.step(range, budget, |product, range| moduli.multiply_shared(product, range));
        }
        Self::distance(moduli, self.ends(), range)
    }

    /// Fills the table for these ranges.
    pub(super) fn walk(&mut self, moduli: &Moduli, ranges: &[(u64, u64)]) {
        self.table[0].resize(self.table[0].len().max(ranges.len()), ones());
        self.table[1].clear();
        dispatch!(moduli.kernel, |simd| for (point, &(low, high)) in ranges.iter().enumerate() {
            let is_zero = high - low >= moduli.largest;
            // A factorial's range only grows at its top.
            if !is_zero && low == self.low && high >= self.high {
                moduli.multiply(simd, &mut self.numerator, self.high..high);
                self.high = high;
            } else if !is_zero {
                self.step(
                    (low, high),
                    u64::MAX,
                    #[inline(always)]
                    |product, range| moduli.multiply(simd, product, range),
                );
            }
            let [numerator, denominator] = &mut self.table;
            if self.denominator.is_some() || !denominator.is_empty() {
                denominator.resize(point, ones());
                denominator.push(self.denominator.unwrap_or_else(ones));
            }
            let kept = simd.splat_bits(if is_zero { 0 } else { u64::MAX });
            let lanes = lanes_in(simd);
            for at in (0..PRIMES / lanes).map(|index| index * lanes) {
                (simd.load(&self.numerator.0[at..]) & kept).store(&mut numerator[point].0[at..]);
            }
        });
    }
}
