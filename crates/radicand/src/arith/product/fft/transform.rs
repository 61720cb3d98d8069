//! The walk down the tree and up again, depth first, so that each part is finished while it is in
//! the cache.

use super::butterflies::{DOWN, UP, quarters, radix_2, radix_4, splat};
use super::carries;
use super::coefficients;
use super::complex::{Stored, stored};
use super::leaves::{Work, work_on_group};
use super::parallel::{is_shared, join};
use super::plan::{BLOCK_LEAVES, Plan};
use super::twiddles::{ROOT_NODE, of_node};
use crate::arch::scratch::Buffer;
use crate::arch::simd::Simd;
use crate::arch::{Kernel, dispatch};
use crate::arith::linear::add_signed;

#[derive(Clone, Copy)]
struct Tree {
    kernel: Kernel,
    plan: Plan,
}

impl Tree {
    fn block_words(self) -> usize {
        2 * BLOCK_LEAVES * self.plan.degree
    }

    fn group_words(self) -> usize {
        self.block_words() * self.kernel.lanes()
    }

    /// Fills `words` with the coefficients from `first` on.
    fn load(self, words: &mut [u64], limbs: &[u64], first: usize) {
        if is_shared(words.len()) {
            let (low, high) = words.split_at_mut(words.len() / 2);
            let middle = first + low.len() / 2;
            join(|| self.load(low, limbs, first), || self.load(high, limbs, middle));
        } else {
            let (points, bits) = (self.plan.points(), self.plan.digit_bits);
            dispatch!(self.kernel, |simd| coefficients::load(
                simd, words, limbs, first, points, bits
            ));
        }
    }

    fn level<const IS_DOWN: bool>(self, parts: [&mut [u64]; 4], node: usize) {
        if is_shared(2 * parts[0].len()) {
            let [a, b, c, d] = parts.map(|part| part.split_at_mut(part.len() / 2));
            join(
                || self.level::<IS_DOWN>([a.0, b.0, c.0, d.0], node),
                || self.level::<IS_DOWN>([a.1, b.1, c.1, d.1], node),
            );
        } else {
            dispatch!(self.kernel, |simd| level::<_, IS_DOWN>(simd, parts, node));
        }
    }

    /// Does the work on the polynomial at `node`. `lanes` has room for one group.
    fn walk(self, words: &mut [u64], node: usize, work: Work, lanes: &mut [u64]) {
        if words.len() <= 2 * lanes.len() {
            return dispatch!(self.kernel, |simd| self.finish(simd, words, node, work, lanes));
        }
        self.level::<DOWN>(quarters(words), node);
        let (len, (low, high)) = (words.len() / 4, words.split_at_mut(words.len() / 2));
        let walk_two = |half: &mut [u64], first: usize, lanes: &mut [u64]| {
            let (left, right) = half.split_at_mut(len);
            for (child, part) in [(first, left), (first + 1, right)] {
                self.walk(part, 4 * node + child, work.part(child * len, len), lanes);
            }
        };
        if is_shared(2 * len) {
            join(
                || walk_two(low, 0, lanes),
                || walk_two(high, 2, &mut Buffer::new(self.group_words())),
            );
        } else {
            walk_two(low, 0, lanes);
            walk_two(high, 2, lanes);
        }
        if !matches!(work, Work::Keep) {
            self.level::<UP>(quarters(words), node);
        }
    }

    /// The same for one or two groups.
    #[cfg_attr(optimised, inline(always))]
    fn finish<S: Simd>(
        self,
        simd: S,
        words: &mut [u64],
        node: usize,
        work: Work,
        lanes: &mut [u64],
    ) {
        let groups = if words.len() == lanes.len() { 1 } else { 2 };
        let levels = (groups * S::LANES).ilog2();
        if levels % 2 == 1 {
            radix_2::<S, DOWN>(stored(simd, words), splat(simd, of_node(node)));
        }
        for step in 0..levels / 2 {
            across::<S, DOWN>(simd, stored(simd, words), node, levels % 2 + 2 * step);
        }
        for index in 0..groups {
            let (start, len) = (index * lanes.len(), lanes.len());
            let first_block = (node << levels) + index * S::LANES;
            let (group, work) = (&mut words[start..][..len], work.part(start, len));
            macro_rules! by_degree {
                ($($degree:literal)*) => {
                    match self.plan.degree {
                        $($degree => simd.enter(#[inline(always)] || work_on_group::<S, $degree>(simd, group, first_block, work, lanes)),)*
                        _ => unreachable!("no plan has this degree"),
                    }
                };
            }
            by_degree!(4 5 6 7);
        }
        if matches!(work, Work::Keep) {
            return;
        }
        for step in (0..levels / 2).rev() {
            across::<S, UP>(simd, stored(simd, words), node, levels % 2 + 2 * step);
        }
        if levels % 2 == 1 {
            radix_2::<S, UP>(stored(simd, words), splat(simd, of_node(node)));
        }
    }

    fn run(self, limbs: &[u64], work: Work) -> Buffer {
        let len = 2 * self.plan.points();
        let mut buffer = Buffer::new(len + self.group_words());
        let (words, lanes) = buffer.split_at_mut(len);
        self.load(words, limbs, 0);
        self.walk(words, ROOT_NODE, work, lanes);
        buffer
    }
}

#[cfg_attr(optimised, inline(always))]
fn level<S: Simd, const IS_DOWN: bool>(simd: S, [a, b, c, d]: [&mut [u64]; 4], node: usize) {
    let parts = [stored(simd, a), stored(simd, b), stored(simd, c), stored(simd, d)];
    radix_4::<S, IS_DOWN>(parts, splat(simd, of_node(node)));
}

/// A level of radix 4 on each node that is `depth` levels below `node`.
#[cfg_attr(optimised, inline(always))]
fn across<S: Simd, const IS_DOWN: bool>(
    simd: S,
    values: &mut [Stored<S>],
    node: usize,
    depth: u32,
) {
    let len = values.len() >> depth;
    for index in 0..1 << depth {
        let turns = splat(simd, of_node((node << depth) + index));
        radix_4::<S, IS_DOWN>(quarters(&mut values[index * len..][..len]), turns);
    }
}

/// The transform of a factor.
pub(crate) struct Spectrum {
    tree: Tree,
    factor_limbs: usize,
    words: Buffer,
}

/// A product modulo `B^L + 1`, before its carries.
pub(crate) struct Convolution {
    tree: Tree,
    words: Buffer,
}

impl Spectrum {
    pub(crate) fn new(kernel: Kernel, plan: Plan, limbs: &[u64]) -> Self {
        let tree = Tree { kernel, plan };
        Self { tree, factor_limbs: limbs.len(), words: tree.run(limbs, Work::Keep) }
    }

    pub(crate) fn plan(&self) -> Plan {
        self.tree.plan
    }

    pub(crate) fn times(&self, limbs: &[u64]) -> Convolution {
        assert!(self.plan().is_exact_for([self.factor_limbs, limbs.len()]));
        Convolution { tree: self.tree, words: self.tree.run(limbs, Work::Times(&self.words)) }
    }
}

impl Convolution {
    pub(crate) fn square(kernel: Kernel, plan: Plan, limbs: &[u64]) -> Self {
        assert!(plan.is_exact_for([limbs.len(); 2]));
        let tree = Tree { kernel, plan };
        Self { tree, words: tree.run(limbs, Work::Square) }
    }

    /// Fills `out` with the limbs from `first` on of the sum of the coefficients. Those of the runs
    /// below `first` are left out, and add up to less than `2^48 * B^first` in size. If `out` ends
    /// with the cycle, the result is the signed word above it.
    pub(crate) fn store(&self, out: &mut [u64], first: usize) -> i64 {
        let Tree { kernel, plan } = self.tree;
        if !is_shared(4 * out.len()) {
            return dispatch!(kernel, |simd| carries::store(simd, plan, &self.words, out, first));
        }
        let middle = (first + out.len() / 2).next_multiple_of(plan.digit_bits as usize);
        let (low, high) = out.split_at_mut(middle - first);
        let (from_low, from_high) = join(|| self.store(low, first), || self.store(high, middle));
        from_high + add_signed(high, from_low)
    }

    /// Each coefficient's distance from the nearest integer.
    #[cfg(test)]
    pub(super) fn errors(&self) -> impl Iterator<Item = f64> {
        let (plan, words) = (self.tree.plan, self.words.iter());
        let leaves = (BLOCK_LEAVES << plan.levels) as f64;
        let values = words.take(2 * plan.points()).map(move |&word| f64::from_bits(word) / leaves);
        values.map(|value| (value - value.round()).abs())
    }
}
