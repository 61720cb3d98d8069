//! The grid: the survivors of `g = D y^k` in several letters.
//!
//! A *row* is the points at which all letters but the last have fixed values. For each residue of those outer letters, a
//! modulus has the pattern that it allows along a row. They are built once and kept, so a row has no set-up: its blocks are
//! ANDed with one modulus after another, until no bit is left. Moduli are added as the search goes on, while each saves
//! more work of the judge than it costs.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Natural;
use crate::arch::simd::Simd;
use crate::arch::{Kernel, dispatch};
use crate::runtime::heap;
use crate::search::sieve::congruence::Congruence;
use crate::search::sieve::patterns::{self, Crowded, block_of, common_bits, keep, write_pattern};
use crate::search::sieve::residues::Reduced;
use crate::search::size::Size;
use crate::search::space::{Piece, Space};
use crate::search::target::Form;
use crate::search::tuning::*;
use crate::word::modular::Divisor;
use crate::word::primes::{first_primes, word_gcd};

const PRIMES: [u32; 96] = first_primes();
/// The small primes are taken to their highest power up to here.
const MAX_PRIME_POWER: u32 = 32;
/// All tables together have at most so many words.
const MAX_WORDS: usize = 1 << 22;
/// A row of so many blocks takes its moduli in an order of its own.
const LEAST_SORTED_BLOCKS: u64 = 16;
const FIRST_BLOCKS: u64 = 64;

/// The lengths of a grid, and what its tables cost.
#[derive(Clone, Debug)]
pub(in crate::search) struct Layout {
    /// The number of values of each outer letter. No search comes to more than a word holds.
    lens: Vec<u64>,
    row_len: u64,
    block_words: usize,
    size: Size,
    form: Form,
}

impl Layout {
    pub(in crate::search) fn new(
        space: &Space,
        size: Size,
        form: Form,
    ) -> Result<Self, &'static str> {
        let short = |len: &Natural| u64::try_from(len).unwrap_or(u64::MAX).min(1 << 63);
        let mut lens: Vec<u64> = space.spans.iter().map(|span| short(&span.len)).collect();
        let row_len =
            lens.pop().filter(|len| len >> 32 == 0).ok_or("a row has 2^32 points or more")?;
        let block_words = match row_len.div_ceil(64) {
            ..=2 => 1,
            3..=24 => 8,
            _ => 32,
        };
        Ok(Self { lens, row_len, block_words, size, form })
    }

    fn row_blocks(&self) -> u64 {
        self.row_len.div_ceil(64 * self.block_words as u64)
    }

    /// The number of keys of a modulus, and the words of each.
    fn shape(&self, modulus: u32) -> (usize, usize) {
        let keys = self
            .lens
            .iter()
            .fold(1, |keys: usize, &len| keys.saturating_mul(len.min(modulus.into()) as usize));
        (
            keys,
            (self.row_blocks() as usize * self.block_words)
                .min(modulus as usize + self.block_words),
        )
    }

    /// The modulus of a prime, and the time for its table. `None` if that takes too long, or more than the free words.
    fn offer(&self, prime: u32, used_words: usize) -> Option<(u32, f64)> {
        let modulus = prime.pow(MAX_PRIME_POWER.ilog(prime).max(1));
        let (keys, words) = self.shape(modulus);
        let values =
            self.row_len.min(modulus.into()) as f64 * (2.0 + self.size.degree.min(self.size.terms));
        let key_cost = TABLE_COST
            + self.size.terms * SHORT_NODE_COST
            + values
            + words as f64 * PATTERN_WORD_COST;
        let cost =
            keys as f64 * key_cost * if self.form == Form::HasZero { modulus.into() } else { 1.0 };
        (cost < SET_UP_COST && keys.saturating_mul(words) <= MAX_WORDS - used_words)
            .then_some((modulus, cost))
    }

    fn block_cost(&self) -> f64 {
        // A long row finds its keys once, and a short one for each block.
        let keys = self.lens.len() as f64 * GRID_KEY_COST
            / self.row_blocks().div_ceil(LEAST_SORTED_BLOCKS / 2) as f64;
        GRID_BLOCK_COST + self.block_words as f64 + keys
    }

    fn survivor_cost(&self) -> f64 {
        if self.form == Form::HasZero {
            10.0 * MAX_SURVIVOR_COST
        } else {
            self.size.judge_cost().min(MAX_SURVIVOR_COST)
        }
    }

    /// The time for so many points, if each prime lets as many pass as it would of random values.
    pub(in crate::search) fn cost(&self, points: f64) -> f64 {
        let (mut cost, mut survivors, mut words) = (0.0, points, 0);
        for prime in PRIMES {
            let powers = match self.form {
                Form::Zero => prime.into(),
                Form::Power(k) => word_gcd(k.into(), (prime - 1).into()) as f64,
                Form::AnyPower | Form::HasZero | Form::PowerOf(_) => 1.7,
            };
            let offer = self
                .offer(prime, words)
                .filter(|&(_, cost)| cost < survivors * self.survivor_cost() / 3.0);
            if let Some((modulus, table_cost)) = offer.filter(|_| powers > 1.0) {
                let (keys, key_words) = self.shape(modulus);
                (cost, survivors, words) =
                    (cost + table_cost, survivors * 1.1 / powers, words + keys * key_words);
            }
        }
        let blocks = points / self.row_len as f64 * self.row_blocks() as f64;
        cost + blocks * self.block_cost() + survivors * self.survivor_cost()
    }
}

#[derive(Clone, Debug)]
struct Table {
    divisor: Divisor,
    /// For each outer letter, what its offset modulo the modulus is multiplied by. The sum is a row's *key*.
    weights: Vec<usize>,
    /// The words of each key's pattern.
    stride: usize,
    words: Vec<u64>,
    densities: Vec<f32>,
    density: f64,
}

impl Table {
    #[inline(always)]
    fn key(&self, offsets: &[u64]) -> usize {
        let residues = offsets.iter().map(|&offset| self.divisor.reduce_any(offset) as usize);
        residues.zip(&self.weights).map(|(residue, weight)| residue * weight).sum()
    }

    #[inline(always)]
    fn pattern(&self, key: usize) -> &[u64] {
        &self.words[key * self.stride..]
    }
}

#[derive(Clone, Debug)]
pub(in crate::search) struct Grid {
    /// Its variables are the letters from the last to the first.
    congruence: Congruence,
    layout: Layout,
    tables: Vec<Table>,
    /// How many of [`PRIMES`] have been considered.
    tried: usize,
    done: Natural,
    next_blocks: u64,
}

impl Grid {
    pub(super) fn new(congruence: Congruence, layout: Layout) -> Self {
        Self {
            congruence,
            layout,
            tables: Vec::new(),
            tried: 0,
            done: Natural::ZERO,
            next_blocks: FIRST_BLOCKS,
        }
    }

    fn table(&self, space: &Space, divisor: Divisor) -> Table {
        let Layout { lens, row_len, .. } = &self.layout;
        let (size, (keys, stride)) = (divisor.value, self.layout.shape(divisor.value));
        let radices: Vec<usize> = lens.iter().map(|&len| len.min(size.into()) as usize).collect();
        let weights: Vec<usize> =
            (0..lens.len()).map(|letter| radices[letter + 1..].iter().product()).collect();
        let firsts: Vec<u64> =
            space.spans.iter().map(|span| span.first.residue(size.into())).collect();
        let reduced = Reduced::new(&self.congruence, size.into());
        let (table, used) = (reduced.table(divisor), *row_len.min(&size.into()) as usize);
        let (mut allowed, mut others, mut scratch) =
            (alloc::vec![false; size as usize], Vec::new(), Vec::new());
        let (mut words, mut densities) =
            (heap::with_capacity(keys * stride), heap::with_capacity(keys));
        for key in 0..keys {
            let residue = |letter: usize| {
                divisor.reduce((key / weights[letter] % radices[letter]) as u64 + firsts[letter])
            };
            others.clear();
            others.extend((0..lens.len()).rev().map(residue));
            table.write_row(&others, firsts[lens.len()] as u32, &mut allowed[..used]);
            write_pattern(&allowed, divisor, 1, stride, [&mut words, &mut scratch]);
            densities.push(allowed.iter().filter(|&&passes| passes).count() as f32 / used as f32);
        }
        let density =
            densities.iter().map(|&density| f64::from(density)).sum::<f64>() / keys as f64;
        Table { divisor, weights, stride, words, densities, density }
    }

    /// Adds the moduli that pay for themselves on so many points.
    fn add_tables(&mut self, space: &Space, points: f64) {
        let mut spent = 0.0;
        while let Some(&prime) = PRIMES.get(self.tried) {
            let words = self.tables.iter().map(|table| table.words.len()).sum();
            let offer = self.layout.offer(prime, words);
            if let Some((modulus, cost)) =
                offer.filter(|&(modulus, _)| self.congruence.can_rule_out(prime, modulus > prime))
            {
                let density: f64 = self.tables.iter().map(|table| table.density).product();
                if cost > points * density * self.layout.survivor_cost() / 3.0
                    || spent > SET_UP_COST
                {
                    break;
                }
                spent += cost;
                self.tables.extend(
                    Some(self.table(space, Divisor::new(modulus)))
                        .filter(|table| table.density < 0.95),
                );
            }
            self.tried += 1;
        }
        self.tables.sort_by(|a, b| a.density.total_cmp(&b.density));
    }

    pub(super) fn next_piece(&mut self, kernel: Kernel, space: &Space) -> Piece {
        let short = |n: &Natural| u64::try_from(n).unwrap_or(u64::MAX);
        let mut offsets: Vec<u64> = space.offsets_at(self.done.clone()).iter().map(short).collect();
        let skipped = offsets.pop().expect("a grid has letters");
        let start = self.done.minus(&skipped.into());
        let Layout { row_len, block_words, .. } = self.layout;
        let (row_blocks, block_len) = (self.layout.row_blocks(), 64 * block_words as u64);
        let rows_left = short(&space.len.minus(&start)).min(1 << 62) / row_len;
        let first = skipped / block_len;
        let blocks = first..(first + self.next_blocks).min(rows_left.saturating_mul(row_blocks));
        let end = blocks.end / row_blocks * row_len + blocks.end % row_blocks * block_len;
        self.add_tables(space, (4.0 * end as f64).min(rows_left as f64 * row_len as f64));

        let count = blocks.end - blocks.start;
        let cost = count as f64 * self.layout.block_cost();
        let sieved = patterns::in_parts(blocks, cost, |blocks, survivors| {
            dispatch!(kernel, |simd| match block_words {
                1 => self.sieve::<1>(simd, &offsets, blocks, survivors),
                8 => self.sieve::<8>(simd, &offsets, blocks, survivors),
                _ => self.sieve::<32>(simd, &offsets, blocks, survivors),
            })
        });
        let Ok(survivors) = sieved else {
            self.next_blocks = (count / PIECE_GROWTH).max(1);
            return Piece { end: self.done.clone(), ..Piece::default() };
        };
        let growth = (piece_budget() / cost).min(PIECE_SURVIVORS / survivors.len() as f64);
        self.next_blocks = ((count as f64 * growth.min(PIECE_GROWTH as f64)) as u64).max(1);
        self.done = start.plus(&end.into());
        Piece { start, survivors, end: self.done.clone() }
    }

    /// Moves the offsets of the outer letters on by so many rows.
    #[inline(always)]
    fn advance(&self, offsets: &mut [u64], mut rows: u64) {
        for (offset, &len) in offsets.iter_mut().zip(&self.layout.lens).rev() {
            *offset += rows;
            if *offset < len {
                return;
            }
            (rows, *offset) = (*offset / len, *offset % len);
        }
    }

    /// The blocks are numbered row by row, from the start of the row that has these offsets.
    #[inline(always)]
    fn sieve<const WORDS: usize>(
        &self,
        simd: impl Simd,
        offsets: &[u64],
        blocks: Range<u64>,
        survivors: &mut Vec<u64>,
    ) -> Result<(), Crowded> {
        let (row_len, row_blocks) = (self.layout.row_len, self.layout.row_blocks());
        let mut offsets = offsets.to_vec();
        self.advance(&mut offsets, blocks.start / row_blocks);
        let mut order: Vec<(&[u64], Divisor, f32)> = Vec::new();
        for row in blocks.start / row_blocks..blocks.end.div_ceil(row_blocks) {
            if row_blocks >= LEAST_SORTED_BLOCKS {
                order.clear();
                let keys = self.tables.iter().map(|table| (table, table.key(&offsets)));
                order.extend(
                    keys.map(|(table, key)| {
                        (table.pattern(key), table.divisor, table.densities[key])
                    }),
                );
                order.sort_unstable_by_key(|(.., density)| density.to_bits());
            }
            let first = row * row_blocks;
            for block in blocks.start.saturating_sub(first)..row_blocks.min(blocks.end - first) {
                let word = block * WORDS as u64;
                let take = |bit: u64| match 64 * word + bit {
                    place if place < row_len => keep(survivors, row * row_len + place),
                    _ => Ok(()),
                };
                common_bits::<_, WORDS>(
                    simd,
                    [self.tables.len(), 4],
                    #[inline(always)]
                    |index| match order.get(index) {
                        Some(&(words, divisor, _)) => block_of(words, divisor, word),
                        None => {
                            let table = &self.tables[index];
                            block_of(table.pattern(table.key(&offsets)), table.divisor, word)
                        }
                    },
                    take,
                )?;
            }
            self.advance(&mut offsets, 1);
        }
        Ok(())
    }
}
