//! A block of points goes through one prime after another.

use alloc::vec::Vec;

use super::columns::{Column, State};
use super::field::Vectors;
use super::parts::{Inputs, Part, Ranged, Round, SHORT_PRODUCT};
use super::ranges::{Moduli, PRIMES, Walker};
use crate::arch::Kernel;
use crate::arch::simd::ROUNDER;
use crate::formula::tree::Node;
use crate::runtime::heap;
use crate::search::space::Space;
use crate::search::target::{Form, Target};
use crate::search::words::{Points, Words};
use crate::word::modular::{Field, MAX_PRIME, is_large_prime};
use crate::{Integer, Natural};

/// The residues of a block's factorials stay in the second-level cache.
pub(in crate::search) const BLOCK: usize = 1024;
/// A formula's numbers, such as `1000!`, tend to have the smaller primes as factors.
const LEAST_PRIME: u64 = 1 << 20;
/// New primes are at least this many times the largest factor so far, since their factorials must be found afresh.
const PRIME_HEADROOM: u64 = 8;
/// One call takes about so many factors at most.
pub(in crate::search) const MAX_FACTORS: u64 = 1 << 22;
/// An exponent or an index of more bits is unknown.
const MAX_EXACT_BITS: u64 = 1 << 22;

/// The exact parts of a block of points.
pub(super) struct Block {
    states: Vec<State>,
    columns: Vec<Column>,
    signs: Vec<Column>,
    /// For each walker, its range at each point.
    ranges: Vec<Vec<(u64, u64)>>,
}

impl Block {
    fn largest_factor(&self, index: usize) -> u64 {
        self.ranges.iter().map(|ranges| ranges[index].1).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(in crate::search) struct Screen {
    kernel: Kernel,
    /// The degree, or 1 where the value must be 0. Each prime is 1 modulo this.
    stride: u32,
    /// Where the value is a power of this, it is a square modulo the primes that this is one for.
    base: Option<i64>,
    max_bits: u64,
    root: Part,
    inputs: Inputs,
    /// Each prime, with the numbers modulo it. There are none before the first point.
    primes: Vec<(Field, Vec<u64>)>,
    /// One for each walker.
    moduli: Vec<Moduli>,
    walkers: Vec<Walker>,
}

impl Screen {
    /// `None` if residues say nothing about the target.
    pub(in crate::search) fn new(kernel: Kernel, target: &Target, max_bits: u64) -> Option<Self> {
        let max_bits = max_bits.clamp(1 << 16, MAX_EXACT_BITS);
        let base = if let Form::PowerOf(base) = target.form { Some(base) } else { None };
        let (stride, mut inputs) = (target.prime_stride().ok()?, Inputs::default());
        let (root, primes, moduli, walkers) =
            (inputs.compile(&target.tree()), Vec::new(), Vec::new(), Vec::new());
        Some(Self { kernel, stride, base, max_bits, root, inputs, primes, moduli, walkers })
    }

    /// The same test of another tree, for a screen that has not been used.
    pub(in crate::search) fn for_tree(&self, tree: &Node) -> Self {
        let mut inputs = Inputs::default();
        Self { root: inputs.compile(tree), inputs, ..self.clone() }
    }

    /// Whether a number that is 1 modulo the stride is a prime that can serve.
    pub(in crate::search) fn takes(&self, number: u64) -> bool {
        let is_square = |base: i64| {
            Field::new(number).pow(base.rem_euclid(number as i64) as u64, number / 2) == 1
        };
        number > 2 && is_large_prime(number) && self.base.is_none_or(is_square)
    }

    pub(in crate::search) fn stride(&self) -> u32 {
        self.stride
    }

    /// Takes the primes and the factorials of a screen of the same tree.
    pub(in crate::search) fn copy_from(&mut self, other: &Self) {
        (self.primes, self.moduli) = (other.primes.clone(), other.moduli.clone());
        self.walkers.resize_with(other.walkers.len(), Walker::default);
        self.walkers
            .iter_mut()
            .zip(&other.walkers)
            .for_each(|(walker, other)| walker.copy_from(other));
    }

    /// The limbs of the long exponents and indices at these points.
    pub(in crate::search) fn long_limbs(&self, points: &Points) -> u64 {
        let limbs = |column: &Column| match column {
            Column::Long(values) => {
                values.iter().map(|value| value.magnitude().as_limbs().len() as u64).sum()
            }
            Column::Same(_) | Column::Short(_) => 0,
        };
        self.block(points).columns.iter().map(limbs).sum()
    }

    /// Whether a binomial coefficient with this lower number needs only the residue of the upper one.
    pub(in crate::search) fn is_short_product(lower: &Node) -> bool {
        lower
            .as_number()
            .is_some_and(|lower| u64::try_from(lower).is_ok_and(|count| count <= SHORT_PRODUCT))
    }

    fn set_primes(&mut self, primes: impl Iterator<Item = u64>) {
        let fields: Vec<Field> = primes.map(Field::new).collect();
        let numbers = |field: Field| {
            self.inputs.numbers.iter().map(|number| number.residue(field.modulus)).collect()
        };
        self.primes = fields.iter().map(|&field| (field, numbers(field))).collect();
        self.moduli =
            self.inputs.shifts().map(|shift| Moduli::new(self.kernel, &fields, &shift)).collect();
        self.walkers.clear();
    }

    /// Takes the first odd primes above `least` that are 1 modulo the stride.
    fn set_primes_above(&mut self, least: u64) {
        let stride = u64::from(self.stride) << (self.stride % 2);
        let numbers = (least.min(MAX_PRIME / 2) / stride + 1..).map(|times| times * stride + 1);
        let primes =
            numbers.take_while(|&number| number < MAX_PRIME).filter(|&number| self.takes(number));
        self.set_primes(primes.take(PRIMES).collect::<Vec<_>>().into_iter());
    }

    fn block(&self, points: &Points) -> Block {
        let mut states = alloc::vec![State::Known; points.len];
        let columns: Vec<Column> = self
            .inputs
            .columns
            .iter()
            .map(|node| Column::of(node, points, self.max_bits, &mut states))
            .collect();
        let (mut signs, mut ranges) = (Vec::new(), Vec::new());
        for &ranged in &self.inputs.ranged {
            let (sign, both) = match ranged {
                Ranged::Factorial(n) => {
                    ranges.push(columns[n].factorial_ranges(&mut states));
                    continue;
                }
                Ranged::Binomial(upper, lower) => {
                    columns[upper].binomial_ranges(&columns[lower], &mut states)
                }
                Ranged::LongBinomial(_, lower) => columns[lower].long_binomial_ranges(&mut states),
            };
            signs.push(sign);
            ranges.extend(both);
        }
        Block { states, columns, signs, ranges }
    }

    /// Moves the factorials toward the block's first point by at most `budget` factors each. It gives the distance
    /// that is left.
    fn approach(&mut self, block: &Block, budget: u64) -> u64 {
        self.walkers.resize_with(block.ranges.len(), Walker::default);
        let each = self.walkers.iter_mut().zip(&self.moduli).zip(&block.ranges);
        each.map(|((walker, moduli), ranges)| walker.approach(moduli, ranges[0], budget)).sum()
    }

    /// The primes serve factors below this.
    fn reach(&self) -> u64 {
        self.primes.first().map_or(0, |(least, _)| least.modulus / self.inputs.spare())
    }

    /// [`Self::approach`], with new primes first if the point needs them. A factorial is 0 modulo the primes below it.
    pub(in crate::search) fn prepare(&mut self, points: &Points, budget: u64) -> u64 {
        let block = &self.block(points);
        let largest = block.largest_factor(0);
        if self.reach() <= largest {
            // Euler's exponent then has few bits that are set.
            let exponent = LEAST_PRIME
                .max(PRIME_HEADROOM * self.inputs.spare() * largest)
                .div_ceil(self.stride.into());
            self.set_primes_above(exponent.next_power_of_two() * u64::from(self.stride));
        }
        self.approach(block, budget)
    }

    /// How many of the block's first points are below the primes and within reach, and what is left of the budget.
    fn within_reach(&self, block: &Block, budget: &mut u64) -> usize {
        let (mut count, reach) = (block.states.len(), self.reach());
        for ((walker, moduli), ranges) in self.walkers.iter().zip(&self.moduli).zip(&block.ranges) {
            let mut from = walker.ends();
            let is_reached = |&&range: &&(u64, u64)| {
                let distance =
                    Walker::distance(moduli, core::mem::replace(&mut from, range), range);
                let rest = budget.checked_sub(distance).filter(|_| range.1 < reach);
                rest.map(|rest| *budget = rest).is_some()
            };
            count = ranges[..count].iter().take_while(is_reached).count();
        }
        count
    }

    /// The first `count` points of the block that pass, and the last prime that dropped any.
    fn passing(&mut self, block: &Block, count: usize) -> (Vec<u32>, Option<u64>) {
        for ((walker, moduli), ranges) in
            self.walkers.iter_mut().zip(&self.moduli).zip(&block.ranges)
        {
            walker.walk(moduli, &ranges[..count]);
        }
        let in_state =
            |state| (0..count as u32).filter(move |&index| block.states[index as usize] == state);
        let is_all_known =
            block.states.iter().fold(true, |all, &state| all & (state == State::Known));
        let mut indices: Vec<u32> = if is_all_known {
            (0..count as u32).collect()
        } else {
            in_state(State::Known).collect()
        };
        let mut passed = indices.clone();
        let mut witness = None;
        for (place, &(field, ref numbers)) in self.primes.iter().enumerate() {
            if indices.is_empty() {
                break;
            }
            let vectors = Vectors { kernel: self.kernel, field };
            let Block { columns, signs, .. } = block;
            let round = Round {
                vectors,
                place,
                numbers,
                columns,
                signs,
                walkers: &self.walkers,
                indices: &indices,
            };
            let mut value = round.value(&self.root);
            let k = u64::from(self.stride);
            if let Some(denominator) = &value.denominator {
                vectors.multiply(&mut value.numerator, &vectors.pow(denominator, (k - 1).max(1)));
            }
            let powers = if k > 1 {
                vectors.pow(&value.numerator, (field.modulus - 1) / k)
            } else {
                value.numerator
            };
            let most = i64::from(k > 1);
            let (prime, mut kept) = (field.modulus as i64, 0);
            for (&index, &power) in indices.iter().zip(&powers) {
                // The low bits of this sum are the lane's integer.
                let power = (f64::from_bits(power) + ROUNDER)
                    .to_bits()
                    .wrapping_sub(ROUNDER.to_bits()) as i64;
                let residue = power + (prime & power >> 63);
                passed[kept] = index;
                kept += usize::from((residue <= most) | (residue == prime));
            }
            witness = if kept < indices.len() { Some(field.modulus) } else { witness };
            core::mem::swap(&mut indices, &mut passed);
            indices.truncate(kept);
        }
        if !is_all_known {
            indices.extend(in_state(State::Unknown));
            indices.sort_unstable();
        }
        (indices, witness)
    }

    /// Tests up to a block of points, at these distances from number `start`, and adds those that pass to the list. It
    /// gives how many it came to, which is fewer only where a factorial is over the budget or the primes.
    pub(in crate::search) fn filter_block(
        &mut self,
        space: &Space,
        start: &Natural,
        offsets: &[u64],
        budget: &mut u64,
        passed: &mut Vec<u64>,
    ) -> usize {
        if self.primes.is_empty() {
            self.prepare(&Points::of(space, start, &offsets[..1]), 0);
        }
        let block = self.block(&Points::of(space, start, offsets));
        let count = self.within_reach(&block, budget);
        passed.extend(self.passing(&block, count).0.iter().map(|&index| offsets[index as usize]));
        count
    }

    /// The points at these distances from number `start` that pass, or that it does not come to.
    pub(in crate::search) fn filter(
        &mut self,
        space: &Space,
        start: &Natural,
        offsets: &[u64],
    ) -> Vec<u64> {
        let (mut passed, mut budget) = (Vec::new(), MAX_FACTORS);
        for some in offsets.chunks(BLOCK) {
            let count = self.filter_block(space, start, some, &mut budget, &mut passed);
            passed.extend(&some[count..]);
        }
        passed
    }

    /// Keeps the items whose points pass one odd prime, which is 1 modulo the stride. The tree has no factorial.
    pub(in crate::search) fn keep_passing<T: Copy>(
        &mut self,
        prime: u64,
        items: &mut Vec<T>,
        letters: impl Fn(&[T]) -> Vec<Words>,
    ) {
        self.set_primes([prime].into_iter());
        let mut passed = Vec::new();
        for some in items.chunks(BLOCK) {
            let block = self.block(&Points::of_words(some.len(), letters(some)));
            self.passing(&block, some.len())
                .0
                .iter()
                .for_each(|&index| heap::push(&mut passed, some[index as usize]));
        }
        *items = passed;
    }
}

/// A prime that rules a point out. The small primes come first, and then others than a stream has. It gives up on
/// factorials of more than `most_factors`.
pub(in crate::search) fn witness(
    kernel: Kernel,
    target: &Target,
    point: &[Integer],
    most_factors: u64,
) -> Option<u64> {
    let mut screen = Screen::new(kernel, target, MAX_EXACT_BITS)?;
    let block = screen.block(&Points::of_integers([point.to_vec()].into()));
    [0, 3 * LEAST_PRIME.max(block.largest_factor(0))].into_iter().find_map(|least| {
        screen.set_primes_above(least);
        (screen.approach(&block, 0) <= most_factors).then(|| screen.approach(&block, u64::MAX))?;
        screen.passing(&block, 1).1
    })
}
