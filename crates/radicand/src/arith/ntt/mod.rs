//! Cyclic convolution of limbs by a number-theoretic transform modulo three or four primes.
//!
//! It is exact for two reasons. No modular operation is ever rounded (`field.rs`), and each
//! column of the convolution is below the product of the primes (`primes.rs`).

#[cfg(test)]
mod bounds;
mod columns;
#[cfg_attr(not(x86_kernels), allow(dead_code))]
mod field;
mod parallel;
mod primes;
mod recompose;
mod rows;
mod twiddles;

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use crate::arch::scratch::Buffer;
use crate::arch::{Isa, Kernel};
use field::Backend;
use parallel::each_chunk;
#[cfg(test)]
pub(super) use primes::THREE_PRIME_LIMBS;
use primes::{Direction, PRIMES};
use rows::Row;
use twiddles::Twiddles;

/// A row holds at least one square of vectors.
const MIN_ROW: usize = 64;
/// Tables for rows up to this length are built once and kept. Longer ones cost little beside
/// their transforms.
const SHARED_ROW: usize = 1 << 15;

/// Evaluates `$body` with `$backend` bound to the kernel's instruction set.
macro_rules! with_backend {
    ($kernel:expr, |$backend:ident| $body:expr) => {
        match $kernel.isa {
            Isa::Portable($backend) => $body,
            #[cfg(x86_kernels)]
            Isa::Avx2($backend) => $body,
            #[cfg(x86_kernels)]
            Isa::Avx512($backend) => $body,
        }
    };
}

/// The shortest transform of at least `limbs` limbs.
pub(super) fn length_for(limbs: usize) -> usize {
    let with_rows = |rows: usize| rows * limbs.div_ceil(rows).next_power_of_two().max(MIN_ROW);
    with_rows(1).min(with_rows(3)).min(with_rows(5))
}

/// The shape of a transform, with its tables where the shared ones do not reach.
struct Plan {
    len: usize,
    primes: usize,
    twiddles: Option<Twiddles>,
}

impl Plan {
    fn new<B: Backend>(backend: B, len: usize, primes: usize) -> Self {
        let row_len = 1 << len.trailing_zeros();
        assert!(primes::ORDER.is_multiple_of(len as u64), "a product of over 2^30 limbs");
        let own = row_len > SHARED_ROW || primes > 3 || !B::SHARES_TABLES;
        let twiddles = own.then(|| Twiddles::new(backend, primes, row_len));
        Self { len, primes, twiddles }
    }

    fn rows(&self) -> usize {
        self.len >> self.len.trailing_zeros()
    }

    fn row<B: Backend>(
        &self,
        backend: B,
        prime: usize,
        index: usize,
        direction: Direction,
    ) -> Row<'_, B> {
        static SHARED: [OnceBox<Twiddles>; 4] = [const { OnceBox::new() }; 4];
        let twiddles = self.twiddles.as_ref().unwrap_or_else(|| {
            let build = || Box::new(Twiddles::new(backend, 3, SHARED_ROW));
            SHARED[B::LANES.ilog2() as usize].get_or_init(build)
        });
        // Modulo 15, the inverse of `LANES` is `16 / LANES`.
        let exponent = 15 / self.rows() * index * (16 / B::LANES) % 15;
        let exponent = match direction {
            Direction::Forward => exponent,
            Direction::Inverse => (15 - exponent) % 15,
        };
        let table = twiddles.table(prime, direction);
        Row::new(backend, &PRIMES[prime], table, PRIMES[prime].odd_roots[exponent])
    }

    /// The transform of `limbs` modulo one prime.
    fn forward<B: Backend>(&self, backend: B, index: usize, data: &mut [u64], limbs: &[u64]) {
        let prime = &PRIMES[index];
        backend.enter(
            #[inline(always)]
            || match self.rows() {
                1 => columns::split::<_, 1>(backend.field(prime), prime, data, limbs),
                3 => columns::split::<_, 3>(backend.field(prime), prime, data, limbs),
                _ => columns::split::<_, 5>(backend.field(prime), prime, data, limbs),
            },
        );
        each_chunk(data, self.rows(), |row, data| {
            self.row(backend, index, row, Direction::Forward).forward(data, 0);
        });
    }

    /// The inverse transform of `data * factor`, or of its square, times the length.
    fn inverse<B: Backend>(
        &self,
        backend: B,
        index: usize,
        data: &mut [u64],
        factor: Option<&[u64]>,
    ) {
        each_chunk(data, self.rows(), |row, data| {
            let factor = factor.map(|factor| &factor[row * data.len()..][..data.len()]);
            self.row(backend, index, row, Direction::Inverse).inverse(data, factor, 0);
        });
        let prime = &PRIMES[index];
        backend.enter(
            #[inline(always)]
            || match self.rows() {
                1 => {}
                3 => columns::join::<_, 3>(backend.field(prime), prime, data),
                _ => columns::join::<_, 5>(backend.field(prime), prime, data),
            },
        );
    }

    fn spectrum<B: Backend>(&self, backend: B, limbs: &[u64]) -> Buffer {
        let mut spectrum = Buffer::new(self.primes * self.len);
        each_chunk(&mut spectrum, self.primes, |prime, data| {
            self.forward(backend, prime, data, limbs)
        });
        spectrum
    }

    /// The columns of `limbs` times the factor.
    fn residues<B: Backend>(&self, backend: B, limbs: &[u64], factor: Factor) -> Buffer {
        let mut residues = Buffer::new(self.primes * self.len);
        each_chunk(&mut residues, self.primes, |prime, data| {
            self.forward(backend, prime, data, limbs);
            match factor {
                Factor::Itself => self.inverse(backend, prime, data, None),
                Factor::Spectrum(spectrum) => {
                    self.inverse(backend, prime, data, Some(&spectrum[prime * self.len..]))
                }
                Factor::Limbs(other) => {
                    let mut spectrum = Buffer::new(self.len);
                    self.forward(backend, prime, &mut spectrum, other);
                    self.inverse(backend, prime, data, Some(&spectrum));
                }
            }
        });
        residues
    }
}

/// The second operand of a convolution.
#[derive(Clone, Copy)]
enum Factor<'a> {
    Itself,
    /// Transformed for one prime at a time, which takes less memory.
    Limbs(&'a [u64]),
    Spectrum(&'a [u64]),
}

/// The transform of a product's second operand. The default keeps none.
#[derive(Default)]
pub(crate) struct Reuse {
    keeps: bool,
    kept: Option<Box<(Plan, Buffer)>>,
}

impl Reuse {
    /// For one operand of several products. Make a new one when that operand changes.
    #[inline]
    pub(crate) fn keeping() -> Self {
        Self { keeps: true, kept: None }
    }

    #[inline]
    pub(super) fn is_ready(&self) -> bool {
        self.kept.is_some()
    }
}

/// The columns of a cyclic convolution.
pub(super) struct Convolution {
    kernel: Kernel,
    primes: usize,
    residues: Buffer,
}

/// Convolves over a cycle of at least `cycle` limbs, which neither operand exceeds.
pub(super) fn convolve(
    kernel: Kernel,
    a: &[u64],
    b: &[u64],
    cycle: usize,
    reuse: &mut Reuse,
) -> Convolution {
    let len = length_for(cycle);
    let primes = if a.len().min(b.len()) <= primes::THREE_PRIME_LIMBS { 3 } else { 4 };
    let residues = with_backend!(kernel, |backend| if core::ptr::eq(a, b) {
        Plan::new(backend, len, primes).residues(backend, a, Factor::Itself)
    } else if !reuse.keeps {
        Plan::new(backend, len, primes).residues(backend, a, Factor::Limbs(b))
    } else {
        // Two transforms at up to 1.5 times the length cost no more than three.
        reuse.kept.take_if(|kept| {
            kept.0.primes != primes || !(len..=len + len / 2).contains(&kept.0.len)
        });
        let (plan, spectrum) = &**reuse.kept.get_or_insert_with(|| {
            let plan = Plan::new(backend, len, primes);
            let spectrum = plan.spectrum(backend, b);
            Box::new((plan, spectrum))
        });
        plan.residues(backend, a, Factor::Spectrum(spectrum))
    });
    Convolution { kernel, primes, residues }
}

impl Convolution {
    pub(super) fn len(&self) -> usize {
        self.residues.len() / self.primes
    }

    /// Fills `out` with the sum of the columns from `first` on, and returns the limbs above it.
    pub(super) fn recompose(&self, out: &mut [u64], first: usize) -> recompose::Carry {
        with_backend!(self.kernel, |backend| match self.primes {
            3 => recompose::recompose::<_, 3>(backend, &self.residues, out, first),
            _ => recompose::recompose::<_, 4>(backend, &self.residues, out, first),
        })
    }
}
