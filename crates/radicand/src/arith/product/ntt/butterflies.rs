//! The transform of one row, whose length is a power of two.
//!
//! A row is a polynomial in `y = x^LANES` with vectors for coefficients. It is split down to
//! single vectors, each a polynomial modulo `x^LANES - t^LANES`. Then each square of `LANES`
//! vectors is transposed, coefficient `i` is multiplied by `t^i`, and a short cyclic transform
//! ends the work. The spectrum stays in that order, which a pointwise product does not mind.

use super::field::{Backend, Field};
use super::parallel::each_chunk;
use super::primes::Prime;
use super::twiddles::Table;
use crate::arch::simd::MAX_LANES;

/// Blocks of up to this many words stay in the first-level cache through all their levels.
const LEAF_WORDS: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Row<'a, B> {
    backend: B,
    prime: &'a Prime,
    table: Table<'a>,
    /// The `t` of each vector of the first square.
    twists: [u64; MAX_LANES],
}

impl<'a, B: Backend> Row<'a, B> {
    /// `odd_root^LANES` is the root of odd order that this row stands for.
    pub(super) fn new(backend: B, prime: &'a Prime, table: Table<'a>, odd_root: i64) -> Self {
        let mut twists = [0; MAX_LANES];
        for (lane, twist) in twists.iter_mut().enumerate().take(B::LANES) {
            *twist = table.nodes[lane * B::LANES / 2];
        }
        if odd_root != 1 {
            backend.enter(
                #[inline(always)]
                || {
                    let field = backend.field(prime);
                    let product = field.mul(field.load(&twists), field.constant(odd_root));
                    field.store(&mut twists, field.reduce(product));
                },
            );
        }
        Self { backend, prime, table, twists }
    }

    /// Transforms the block at `node` of the tree, to reduced values.
    pub(super) fn forward(&self, block: &mut [u64], node: usize) {
        let is_leaf = block.len() <= LEAF_WORDS;
        self.backend.enter(
            #[inline(always)]
            || {
                let field = self.backend.field(self.prime);
                if is_leaf {
                    self.forward_leaf(field, block, node);
                } else {
                    split_4(field, block, self.table.nodes, node);
                }
            },
        );
        if !is_leaf {
            each_chunk(block, 4, |index, quarter| self.forward(quarter, 4 * node + index));
        }
    }

    /// Multiplies by the same block of `factor`, or squares without one, and transforms back.
    pub(super) fn inverse(&self, block: &mut [u64], factor: Option<&[u64]>, node: usize) {
        let is_leaf = block.len() <= LEAF_WORDS;
        if !is_leaf {
            each_chunk(block, 4, |index, quarter| {
                let factor = factor.map(|factor| &factor[index * quarter.len()..][..quarter.len()]);
                self.inverse(quarter, factor, 4 * node + index);
            });
        }
        self.backend.enter(
            #[inline(always)]
            || {
                let field = self.backend.field(self.prime);
                if is_leaf {
                    self.inverse_leaf(field, block, factor, node);
                } else {
                    join_4(field, block, self.table.nodes, node);
                }
            },
        );
    }

    #[cfg_attr(optimised, inline(always))]
    fn forward_leaf<F: Field>(&self, field: F, leaf: &mut [u64], node: usize) {
        let vectors = leaf.len() / F::LANES;
        let mut blocks = 1;
        if vectors.ilog2() % 2 == 1 {
            split_2(field, leaf, self.table.nodes[node]);
            blocks = 2;
        }
        while blocks < vectors {
            for (index, block) in leaf.chunks_exact_mut(leaf.len() >> blocks.ilog2()).enumerate() {
                split_4(field, block, self.table.nodes, node * blocks + index);
            }
            blocks *= 4;
        }
        let first_square = node * (vectors / F::LANES);
        for (index, square) in leaf.chunks_exact_mut(F::LANES * F::LANES).enumerate() {
            let mut rows = load_square(field, square);
            field.transpose(&mut rows);
            self.twist(field, &mut rows, first_square + index);
            split_lanes(field, &mut rows, self.table.nodes);
            store_square(field, square, &rows);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn inverse_leaf<F: Field>(
        &self,
        field: F,
        leaf: &mut [u64],
        factor: Option<&[u64]>,
        node: usize,
    ) {
        let vectors = leaf.len() / F::LANES;
        let first_square = node * (vectors / F::LANES);
        for (index, square) in leaf.chunks_exact_mut(F::LANES * F::LANES).enumerate() {
            let mut rows = load_square(field, square);
            let other = match factor {
                Some(factor) => &factor[index * square.len()..][..square.len()],
                None => &*square,
            };
            for row in 0..F::LANES {
                rows[row] = field.mul(rows[row], field.load(&other[row * F::LANES..]));
            }
            join_lanes(field, &mut rows, self.table.nodes);
            self.twist(field, &mut rows, first_square + index);
            field.transpose(&mut rows);
            store_square(field, square, &rows);
        }
        let mut blocks = vectors / 4;
        while blocks > 0 {
            for (index, block) in leaf.chunks_exact_mut(leaf.len() >> blocks.ilog2()).enumerate() {
                join_4(field, block, self.table.nodes, node * blocks + index);
            }
            blocks /= 4;
        }
        if vectors.ilog2() % 2 == 1 {
            join_2(field, leaf, self.table.nodes[node]);
        }
    }

    /// Multiplies row `i` by `t^i`.
    #[cfg_attr(optimised, inline(always))]
    fn twist<F: Field>(&self, field: F, rows: &mut [F::Value; MAX_LANES], square: usize) {
        rows[0] = field.reduce(rows[0]);
        if F::LANES > 1 {
            let twist =
                field.mul(field.load(&self.twists), field.splat(self.table.squares[square]));
            let mut powers = [twist; MAX_LANES];
            for i in 2..F::LANES {
                powers[i] = field.mul(powers[i / 2], powers[i - i / 2]);
            }
            for i in 1..F::LANES {
                rows[i] = field.mul(rows[i], powers[i]);
            }
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn load_square<F: Field>(field: F, square: &[u64]) -> [F::Value; MAX_LANES] {
    let mut rows = [field.load(square); MAX_LANES];
    for row in 1..F::LANES {
        rows[row] = field.load(&square[row * F::LANES..]);
    }
    rows
}

#[cfg_attr(optimised, inline(always))]
fn store_square<F: Field>(field: F, square: &mut [u64], rows: &[F::Value; MAX_LANES]) {
    for row in 0..F::LANES {
        field.store(&mut square[row * F::LANES..], rows[row]);
    }
}

/// One level of a cyclic transform across the rows, on pairs that are `HALF` apart.
#[cfg_attr(optimised, inline(always))]
fn lane_level<F: Field, const HALF: usize, const SPLIT: bool>(
    field: F,
    rows: &mut [F::Value; MAX_LANES],
    nodes: &[u64],
) {
    for low in 0..F::LANES {
        if low & HALF == 0 && HALF < F::LANES {
            let node = low / (2 * HALF);
            let (a, mut b) = (rows[low], rows[low + HALF]);
            if SPLIT && node > 0 {
                b = field.mul(b, field.splat(nodes[node]));
            }
            (rows[low], rows[low + HALF]) = (field.add(a, b), field.sub(a, b));
            if !SPLIT && node > 0 {
                rows[low + HALF] = field.mul(rows[low + HALF], field.splat(nodes[node]));
            }
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn split_lanes<F: Field>(field: F, rows: &mut [F::Value; MAX_LANES], nodes: &[u64]) {
    lane_level::<F, 4, true>(field, rows, nodes);
    lane_level::<F, 2, true>(field, rows, nodes);
    lane_level::<F, 1, true>(field, rows, nodes);
    if F::LANES > 1 {
        for row in &mut rows[..F::LANES] {
            *row = field.reduce(*row);
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn join_lanes<F: Field>(field: F, rows: &mut [F::Value; MAX_LANES], nodes: &[u64]) {
    lane_level::<F, 1, false>(field, rows, nodes);
    lane_level::<F, 2, false>(field, rows, nodes);
    lane_level::<F, 4, false>(field, rows, nodes);
    // This row is a plain sum of all of them, and too large for a product.
    if F::LANES == 8 {
        rows[4] = field.reduce(rows[4]);
    }
}

/// The vectors at one offset in each half of a block.
#[cfg_attr(optimised, inline(always))]
fn halves(block: &mut [u64], lanes: usize) -> impl Iterator<Item = (&mut [u64], &mut [u64])> {
    let (low, high) = block.split_at_mut(block.len() / 2);
    low.chunks_exact_mut(lanes).zip(high.chunks_exact_mut(lanes))
}

#[cfg_attr(optimised, inline(always))]
fn split_2<F: Field>(field: F, block: &mut [u64], twiddle: u64) {
    let twiddle = field.splat(twiddle);
    for (low, high) in halves(block, F::LANES) {
        let (a, b) = (field.reduce(field.load(low)), field.mul(field.load(high), twiddle));
        field.store(low, field.add(a, b));
        field.store(high, field.sub(a, b));
    }
}

#[cfg_attr(optimised, inline(always))]
fn join_2<F: Field>(field: F, block: &mut [u64], twiddle: u64) {
    let twiddle = field.splat(twiddle);
    for (low, high) in halves(block, F::LANES) {
        let (a, b) = (field.load(low), field.load(high));
        field.store(low, field.reduce(field.add(a, b)));
        field.store(high, field.mul(field.sub(a, b), twiddle));
    }
}

/// The twiddles of a node and of its two children.
#[cfg_attr(optimised, inline(always))]
fn family<F: Field>(field: F, nodes: &[u64], node: usize) -> [F::Value; 3] {
    [field.splat(nodes[node]), field.splat(nodes[2 * node]), field.splat(nodes[2 * node + 1])]
}

/// A product by a twiddle. Those of the root node and its left child are 1, where a reduction does
/// the same for half the work.
#[cfg_attr(optimised, inline(always))]
fn turn<F: Field, const IS_ONE: bool>(field: F, value: F::Value, twiddle: F::Value) -> F::Value {
    if IS_ONE { field.reduce(value) } else { field.mul(value, twiddle) }
}

/// Two levels down the tree.
#[cfg_attr(optimised, inline(always))]
pub(super) fn split_4<F: Field>(field: F, block: &mut [u64], nodes: &[u64], node: usize) {
    let twiddles = family(field, nodes, node);
    if node == 0 {
        split_quarters::<F, true>(field, block, twiddles)
    } else {
        split_quarters::<F, false>(field, block, twiddles)
    }
}

#[cfg_attr(optimised, inline(always))]
fn split_quarters<F: Field, const IS_ROOT: bool>(
    field: F,
    block: &mut [u64],
    [parent, left, right]: [F::Value; 3],
) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for ((a, b), (c, d)) in halves(low, F::LANES).zip(halves(high, F::LANES)) {
        let (x0, x1) = (field.reduce(field.load(a)), field.load(b));
        let (x2, x3) = (
            turn::<F, IS_ROOT>(field, field.load(c), parent),
            turn::<F, IS_ROOT>(field, field.load(d), parent),
        );
        let (y0, y1) = (field.add(x0, x2), turn::<F, IS_ROOT>(field, field.add(x1, x3), left));
        let (y2, y3) = (field.sub(x0, x2), field.mul(field.sub(x1, x3), right));
        field.store(a, field.add(y0, y1));
        field.store(b, field.sub(y0, y1));
        field.store(c, field.add(y2, y3));
        field.store(d, field.sub(y2, y3));
    }
}

/// Two levels up the tree.
#[cfg_attr(optimised, inline(always))]
pub(super) fn join_4<F: Field>(field: F, block: &mut [u64], nodes: &[u64], node: usize) {
    let twiddles = family(field, nodes, node);
    if node == 0 {
        join_quarters::<F, true>(field, block, twiddles)
    } else {
        join_quarters::<F, false>(field, block, twiddles)
    }
}

#[cfg_attr(optimised, inline(always))]
fn join_quarters<F: Field, const IS_ROOT: bool>(
    field: F,
    block: &mut [u64],
    [parent, left, right]: [F::Value; 3],
) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for ((a, b), (c, d)) in halves(low, F::LANES).zip(halves(high, F::LANES)) {
        let (x0, x1, x2, x3) = (field.load(a), field.load(b), field.load(c), field.load(d));
        let (y0, y1) = (field.add(x0, x1), field.sub(x0, x1));
        let y1 = if IS_ROOT { y1 } else { field.mul(y1, left) };
        let (y2, y3) = (field.add(x2, x3), field.mul(field.sub(x2, x3), right));
        field.store(a, field.reduce(field.add(y0, y2)));
        field.store(b, field.reduce(field.add(y1, y3)));
        field.store(c, turn::<F, IS_ROOT>(field, field.sub(y0, y2), parent));
        field.store(d, turn::<F, IS_ROOT>(field, field.sub(y1, y3), parent));
    }
}
