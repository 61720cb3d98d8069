//! The bottom of the tree. A group has one block for each lane. It is transposed, so that each lane
//! works on its own block: two more levels, and then the products of the leaves.

use super::butterflies::{DOWN, Turns, UP, quarters, radix_4, splat};
use super::complex::{Complex, Stored, stored};
use super::twiddles::{LANE_NODES, Powers, of_node};
use crate::arch::simd::{MAX_LANES, Simd, Vector};

/// What is done at the leaves.
#[derive(Clone, Copy)]
pub(super) enum Work<'a> {
    /// They stay as they are, as a spectrum, and nothing goes back up.
    Keep,
    Square,
    /// They are multiplied by this part of a spectrum.
    Times(&'a [u64]),
    /// They are the squares of this part of a spectrum, and nothing comes down.
    SquareOf(&'a [u64]),
}

impl Work<'_> {
    /// The same work on `len` words from `start`.
    #[inline(always)]
    pub(super) fn part(self, start: usize, len: usize) -> Self {
        match self {
            Self::Times(other) => Self::Times(&other[start..][..len]),
            Self::SquareOf(other) => Self::SquareOf(&other[start..][..len]),
            _ => self,
        }
    }

    #[inline(always)]
    pub(super) fn goes_down(self) -> bool {
        !matches!(self, Self::SquareOf(_))
    }

    #[inline(always)]
    pub(super) fn goes_up(self) -> bool {
        !matches!(self, Self::Keep)
    }
}

/// Copies between blocks that stand one after the other, and blocks that stand one in each lane.
#[cfg_attr(optimised, inline(always))]
fn transpose<S: Simd, const TO_LANES: bool>(
    simd: S,
    blocks: &mut [Stored<S>],
    lanes: &mut [Stored<S>],
) {
    let block_len = blocks.len() / S::LANES;
    for index in 0..block_len {
        let square = &mut lanes[index * S::LANES..][..S::LANES];
        let (mut re, mut im) = ([simd.splat(0.0); MAX_LANES], [simd.splat(0.0); MAX_LANES]);
        for row in 0..S::LANES {
            [re[row], im[row]] =
                if TO_LANES { blocks[row * block_len + index] } else { square[row] };
        }
        simd.transpose(&mut re);
        simd.transpose(&mut im);
        for row in 0..S::LANES {
            *if TO_LANES { &mut square[row] } else { &mut blocks[row * block_len + index] } =
                [re[row], im[row]];
        }
    }
}

/// The twiddles of the lanes' nodes, from those of the first lane's block or of its first child.
#[inline(always)]
fn lane_turns<S: Simd>(simd: S, first: Powers<f64>, entry: usize) -> Turns<S> {
    let mut turns = splat(simd, first);
    for (power, [re, im]) in LANE_NODES[entry].iter().enumerate() {
        turns[power] = turns[power] * Complex { re: simd.load(re), im: simd.load(im) };
    }
    turns
}

/// Multiplies a leaf by another, or squares it, modulo `x^DEGREE - modulus`.
#[cfg_attr(optimised, inline(always))]
fn multiply<V: Vector, const DEGREE: usize>(
    leaf: &mut [[V; 2]],
    other: Option<&[[V; 2]]>,
    modulus: Complex<V>,
) {
    let (mut a, mut b) = ([modulus; DEGREE], [modulus; DEGREE]);
    for i in 0..DEGREE {
        a[i] = Complex::of(leaf[i]);
        b[i] = if let Some(other) = other { Complex::of(other[i]) } else { a[i] + a[i] };
    }
    macro_rules! columns {
        ($($column:literal)*) => {$(
            if $column < DEGREE {
                let mut sum = column(&a, &b, $column, other.is_none());
                if $column + 1 < DEGREE {
                    sum = sum + column(&a, &b, $column + DEGREE, other.is_none()) * modulus;
                }
                leaf[$column] = sum.parts();
            }
        )*};
    }
    columns!(0 1 2 3 4 5 6);
}

/// A coefficient of the plain product. For a square, `b` is twice `a`, and each pair comes once.
#[inline(always)]
fn column<V: Vector, const DEGREE: usize>(
    a: &[Complex<V>; DEGREE],
    b: &[Complex<V>; DEGREE],
    index: usize,
    is_square: bool,
) -> Complex<V> {
    let first = (index + 1).saturating_sub(DEGREE);
    let last = if is_square { index / 2 } else { index - first };
    let mut sum =
        a[last] * if is_square && index.is_multiple_of(2) { a[last] } else { b[index - last] };
    for i in first..last {
        sum = sum.plus_product(a[i], b[index - i]);
    }
    sum
}

/// Does the work on a group whose first block is at `node`. `lanes` is as long as the group.
#[cfg_attr(optimised, inline(always))]
pub(super) fn work_on_group<S: Simd, const DEGREE: usize>(
    simd: S,
    group: &mut [u64],
    node: usize,
    work: Work,
    lanes: &mut [u64],
) {
    let (group, lanes) =
        (&mut stored(simd, group)[..16 * DEGREE], &mut stored(simd, lanes)[..16 * DEGREE]);
    let (blocks, children) = (of_node(node), of_node(4 * node));
    if work.goes_down() {
        transpose::<S, true>(simd, group, lanes);
        radix_4::<S, DOWN>(quarters(lanes), lane_turns(simd, blocks, 0));
    }
    for child in 0..4 {
        let (range, turns) =
            (4 * DEGREE * child..4 * DEGREE * (child + 1), lane_turns(simd, children, 1 + child));
        let leaves = &mut lanes[range.clone()];
        if let Work::SquareOf(kept) = work {
            leaves.copy_from_slice(&simd.vectors(kept).as_chunks().0[range.clone()]);
        } else {
            radix_4::<S, DOWN>(quarters(leaves), turns);
        }
        let (u, zero) = (turns[0], Complex::splat(simd, [0.0; 2]));
        let moduli = [u, zero - u, zero.plus_i(u), zero.minus_i(u)];
        match work {
            Work::Keep => {
                for index in 0..4 * DEGREE {
                    group[range.start + index] = leaves[index];
                }
                continue;
            }
            Work::Square | Work::SquareOf(_) => {
                for index in 0..4 {
                    multiply::<_, DEGREE>(&mut leaves[index * DEGREE..], None, moduli[index]);
                }
            }
            Work::Times(others) => {
                let others = &simd.vectors(others).as_chunks().0[range];
                for index in 0..4 {
                    let other = Some(&others[index * DEGREE..]);
                    multiply::<_, DEGREE>(&mut leaves[index * DEGREE..], other, moduli[index]);
                }
            }
        }
        radix_4::<S, UP>(quarters(leaves), turns);
    }
    if work.goes_up() {
        radix_4::<S, UP>(quarters(lanes), lane_turns(simd, blocks, 0));
        transpose::<S, false>(simd, group, lanes);
    }
}
