//! The tables of roots of unity.
//!
//! Node `j` of the transform's tree holds a polynomial modulo `y^s - w(j)²`, and splits it with
//! `w(j)`, where `w(2^s)` has order `2^(s + 2)` and `w(i + j) = w(i) * w(j)` for disjoint bits.
//! The table does not depend on the length, so a longer one serves every shorter transform.

use super::field::{Backend, Field};
use super::primes::{Direction, PRIMES, Prime};
use crate::arch::scratch::Buffer;
use crate::arch::simd::MAX_LANES;

pub(super) struct Twiddles {
    /// For each prime and direction: the nodes, then the squares.
    words: Buffer,
    nodes: usize,
    squares: usize,
}

/// The tables of one prime and direction.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    /// `w(j)`.
    pub(super) nodes: &'a [u64],
    /// `w(b * LANES² / 2)`, for each square `b` of `LANES` vectors.
    pub(super) squares: &'a [u64],
}

/// Fills `table[j]` with the product of the `roots` at the set bits of `j`.
#[inline(always)]
fn fill<F: Field>(field: F, table: &mut [u64], roots: &[i64]) {
    let mut lanes = [0; MAX_LANES];
    field.store(&mut lanes, field.constant(1));
    table[0] = lanes[0];
    for (bit, &root) in roots.iter().enumerate().take(table.len().ilog2() as usize) {
        let (known, new) = table.split_at_mut(1 << bit);
        let root = field.constant(root);
        if known.len() < F::LANES {
            for (new, &known) in new.iter_mut().zip(&*known) {
                field.store(&mut lanes, field.reduce(field.mul(field.splat(known), root)));
                *new = lanes[0];
            }
        } else {
            for (new, known) in new.chunks_exact_mut(F::LANES).zip(known.chunks_exact(F::LANES)) {
                field.store(new, field.reduce(field.mul(field.load(known), root)));
            }
        }
    }
}

impl Twiddles {
    /// The tables for rows of up to `row_len` words, a power of two.
    pub(super) fn new<B: Backend>(backend: B, primes: usize, row_len: usize) -> Self {
        let square = B::LANES * B::LANES;
        let nodes = (row_len / B::LANES / 2).max(square / 2);
        let squares = if B::LANES == 1 { 0 } else { (row_len / square).max(MAX_LANES) };
        let mut words = Buffer::new(2 * primes * (nodes + squares));
        for (index, table) in words.chunks_exact_mut(nodes + squares).enumerate() {
            let prime: &Prime = &PRIMES[index / 2];
            let roots = &prime.even_roots[index % 2];
            let (nodes, squares) = table.split_at_mut(nodes);
            backend.enter(
                #[inline(always)]
                || {
                    fill(backend.field(prime), nodes, roots);
                    if B::LANES > 1 {
                        fill(backend.field(prime), squares, &roots[square.ilog2() as usize - 1..]);
                    }
                },
            );
        }
        Self { words, nodes, squares }
    }

    pub(super) fn table(&self, prime: usize, direction: Direction) -> Table<'_> {
        let len = self.nodes + self.squares;
        let table = &self.words[(2 * prime + direction as usize) * len..][..len];
        let (nodes, squares) = table.split_at(self.nodes);
        Table { nodes, squares }
    }
}
