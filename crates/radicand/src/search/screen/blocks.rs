//! A block of points goes through one prime after another.

use alloc::vec::Vec;

use super::columns::{Column, Points, State};
use super::field::Vectors;
use crate::word::modular::{Field, MAX_PRIME, is_large_prime};
use super::parts::{Inputs, Part, Ranged, Round, SHORT_PRODUCT};
use super::ranges::{Moduli, PRIMES, Walker};
use crate::arch::Kernel;
use crate::arch::simd::ROUNDER;
use crate::formula::tree::Node;
use crate::search::space::Space;
use crate::{Integer, Natural};

/// The residues of a block's factorials stay in the second-level cache.
pub(super) const BLOCK: usize = 1024;
/// A formula's numbers, such as `1000!`, tend to have the smaller primes as factors.
const LEAST_PRIME: u64 = 1 << 20;
/// New primes are at least this many times the largest factor so far, since their factorials must be found afresh.
const PRIME_HEADROOM: u64 = 8;
/// One call takes about so many factors at most.
pub(super) const MAX_FACTORS: u64 = 1 << 22;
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
    /// The limbs of its long exponents and indices.
    pub(super) fn long_limbs(&self) -> u64 {
        let long = self
            .columns
            .iter()
            .filter_map(|it| if let Column::Long(all) = it { Some(all) } else { None });
        long.flatten().map(|it| it.magnitude().as_limbs().len() as u64).sum()
    }

    fn largest_factor(&self, index: usize) -> u64 {
        self.ranges.iter().map(|ranges| ranges[index].1).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(in crate::search) struct Screen {
    kernel: Kernel,
    k: u32,
    max_bits: u64,
    root: Part,
    inputs: Inputs,
    /// Each prime, with the numbers modulo it. There are none before the first point.
    pub(super) primes: Vec<(Field, Vec<u64>)>,
    pub(super) moduli: Option<Moduli>,
    pub(super) walkers: Vec<Walker>,
}

impl Screen {
    /// For a `k` from 2.
    pub(in crate::search) fn new(kernel: Kernel, tree: &Node, k: u32, max_bits: u64) -> Self {
        let mut inputs = Inputs::default();
        let (root, max_bits) = (inputs.compile(tree), max_bits.clamp(1 << 16, MAX_EXACT_BITS));
        Self {
            kernel,
            k,
            max_bits,
            root,
            inputs,
            primes: Vec::new(),
            moduli: None,
            walkers: Vec::new(),
        }
    }

    /// Whether a binomial coefficient with this lower number needs only the residue of the upper one.
    pub(in crate::search) fn is_short_product(lower: &Node) -> bool {
        lower.as_number().is_some_and(|it| u64::try_from(it).is_ok_and(|it| it <= SHORT_PRODUCT))
    }

    fn set_primes(&mut self, primes: impl Iterator<Item = u64>) {
        let fields: Vec<Field> = primes.map(Field::new).collect();
        let numbers =
            |field: Field| self.inputs.numbers.iter().map(|number| number.residue(field.modulus)).collect();
        self.primes = fields.iter().map(|&field| (field, numbers(field))).collect();
        self.moduli = (!self.inputs.ranged.is_empty()).then(|| Moduli::new(self.kernel, &fields));
        self.walkers.clear();
    }

    /// Takes the first odd primes above `least` that are 1 modulo k.
    fn set_primes_above(&mut self, least: u64) {
        let stride = u64::from(self.k) << (self.k % 2);
        let numbers = (least.min(MAX_PRIME / 2) / stride + 1..).map(|times| times * stride + 1);
        self.set_primes(
            numbers.take_while(|&it| it < MAX_PRIME).filter(|&it| is_large_prime(it)).take(PRIMES),
        );
    }

    pub(super) fn block(&mut self, points: &Points) -> Block {
        let mut states = alloc::vec![State::Known; points.len()];
        let columns: Vec<Column> = self
            .inputs
            .columns
            .iter()
            .map(|it| Column::of(it, points, self.max_bits, &mut states))
            .collect();
        let (mut signs, mut ranges) = (Vec::new(), Vec::new());
        for &ranged in &self.inputs.ranged {
            match ranged {
                Ranged::Factorial(n) => ranges.push(columns[n].factorial_ranges(&mut states)),
                Ranged::Binomial(upper, lower) => {
                    let (sign, both) = columns[upper].binomial_ranges(&columns[lower], &mut states);
                    signs.push(sign);
                    ranges.extend(both);
                }
            }
        }
        Block { states, columns, signs, ranges }
    }

    /// Moves the factorials toward the block's first point by at most `budget` factors each. It gives the distance
    /// that is left.
    fn approach(&mut self, block: &Block, budget: u64) -> u64 {
        self.walkers.resize_with(block.ranges.len(), Walker::default);
        let Some(moduli) = &self.moduli else { return 0 };
        self.walkers
            .iter_mut()
            .zip(&block.ranges)
            .map(|(walker, ranges)| walker.approach(moduli, ranges[0], budget))
            .sum()
    }

    /// [`Self::approach`], with new primes first if the point needs them. A factorial is 0 modulo the primes below it.
    pub(super) fn prepare(&mut self, block: &Block, budget: u64) -> u64 {
        let largest = block.largest_factor(0);
        if self.primes.first().is_none_or(|(least, _)| least.modulus <= largest) {
            // Euler's exponent then has few bits that are set.
            let exponent = LEAST_PRIME.max(PRIME_HEADROOM * largest).div_ceil(self.k.into());
            self.set_primes_above(exponent.next_power_of_two() * u64::from(self.k));
        }
        self.approach(block, budget)
    }

    /// How many of the block's first points are below the primes and within reach, and what is left of the budget.
    fn within_reach(&self, block: &Block, budget: &mut u64) -> usize {
        let Some(moduli) = &self.moduli else { return block.states.len() };
        let mut count = block.states.len();
        for (walker, ranges) in self.walkers.iter().zip(&block.ranges) {
            let mut from = walker.ends();
            let is_reached = |&&range: &&(u64, u64)| {
                let distance =
                    Walker::distance(moduli, core::mem::replace(&mut from, range), range);
                let rest =
                    budget.checked_sub(distance).filter(|_| range.1 < self.primes[0].0.modulus);
                rest.map(|rest| *budget = rest).is_some()
            };
            count = ranges[..count].iter().take_while(is_reached).count();
        }
        count
    }

    /// The first `count` points of the block that pass, and the last prime that dropped any.
    fn passing(&mut self, block: &Block, count: usize) -> (Vec<u32>, Option<u64>) {
        for (walker, ranges) in self.walkers.iter_mut().zip(&block.ranges) {
            walker.walk(self.moduli.as_ref().expect("walkers have moduli"), &ranges[..count]);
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
            if let Some(denominator) = &value.denominator {
                vectors.multiply(&mut value.numerator, &vectors.pow(denominator, u64::from(self.k) - 1));
            }
            let powers = vectors.pow(&value.numerator, (field.modulus - 1) / u64::from(self.k));
            let (prime, mut kept) = (field.modulus as i64, 0);
            for (&index, &power) in indices.iter().zip(&powers) {
                // The low bits of this sum are the lane's integer.
                let power = (f64::from_bits(power) + ROUNDER)
                    .to_bits()
                    .wrapping_sub(ROUNDER.to_bits()) as i64;
                let residue = power + (prime & power >> 63);
                passed[kept] = index;
                kept += usize::from((residue <= 1) | (residue == prime));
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
    pub(super) fn filter_block(
        &mut self,
        space: &Space,
        start: &Natural,
        offsets: &[u64],
        budget: &mut u64,
        passed: &mut Vec<u64>,
    ) -> usize {
        let block = self.block(&Points::of(space, start, offsets));
        if self.primes.is_empty() {
            self.prepare(&block, 0);
        }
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

    /// Keeps the items whose value of the one letter passes one odd prime, which is 1 modulo k. The tree has no factorial.
    pub(in crate::search) fn keep_passing<T: Copy>(
        &mut self,
        prime: u64,
        items: &mut Vec<T>,
        value: impl Fn(&T) -> i128,
    ) {
        self.set_primes([prime].into_iter());
        let mut passed = Vec::new();
        for some in items.chunks(BLOCK) {
            let block = self
                .block(&Points::Short { letters: 1, values: some.iter().map(&value).collect() });
            passed.extend(
                self.passing(&block, some.len()).0.iter().map(|&index| some[index as usize]),
            );
        }
        *items = passed;
    }
}

/// A prime modulo which the tree is no `k`-th power at this point. The small primes come first, and then others than a
/// stream has. It gives up on factorials of more than `most_factors`.
pub(in crate::search) fn witness(
    kernel: Kernel,
    tree: &Node,
    point: &[Integer],
    k: u32,
    most_factors: u64,
) -> Option<u64> {
    let mut screen = Screen::new(kernel, tree, Some(k).filter(|&k| k > 1)?, MAX_EXACT_BITS);
    let block = screen.block(&Points::Long([point.to_vec()].into()));
    [0, 3 * LEAST_PRIME.max(block.largest_factor(0))].into_iter().find_map(|least| {
        screen.set_primes_above(least);
        (screen.approach(&block, 0) <= most_factors).then(|| screen.approach(&block, u64::MAX))?;
        screen.passing(&block, 1).1
    })
}
