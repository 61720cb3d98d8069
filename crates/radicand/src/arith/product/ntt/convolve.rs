//! One convolution: its plan, its transforms, and its columns.

use alloc::boxed::Box;
use core::cell::RefCell;

use once_cell::race::OnceBox;

use super::butterflies::Row;
use super::field::Backend;
use super::parallel::each_chunk;
use super::primes::{self, Direction, PRIMES};
use super::twiddles::Twiddles;
use super::{columns, recompose};
use crate::arch::scratch::Buffer;
use crate::arch::{Isa, Kernel};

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
pub(crate) fn length_for(limbs: usize) -> usize {
    let with_rows = |rows: usize| rows * limbs.div_ceil(rows).next_power_of_two().max(MIN_ROW);
    with_rows(1).min(with_rows(3)).min(with_rows(5))
}

/// The shape of a transform, with its tables where the shared ones do not reach.
pub(super) struct Plan {
    pub(super) len: usize,
    primes: usize,
    twiddles: Option<Twiddles>,
}

impl Plan {
    pub(super) fn new<B: Backend>(backend: B, len: usize, primes: usize) -> Self {
        let row_len = 1 << len.trailing_zeros();
        assert!(primes::ORDER.is_multiple_of(len as u64), "a product of over 2^30 limbs");
        let own = row_len > SHARED_ROW || primes > 3 || !B::SHARES_TABLES;
        let twiddles = own.then(|| Twiddles::new(backend, primes, row_len));
        Self { len, primes, twiddles }
    }

    fn rows(&self) -> usize {
        self.len >> self.len.trailing_zeros()
    }

    pub(super) fn row<B: Backend>(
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

    pub(super) fn spectrum<B: Backend>(&self, backend: B, limbs: &[u64]) -> Buffer {
        let mut spectrum = Buffer::new(self.primes * self.len);
        each_chunk(&mut spectrum, self.primes, |prime, data| {
            self.forward(backend, prime, data, limbs)
        });
        spectrum
    }

    /// The columns of `limbs` times the factor.
    pub(super) fn residues<B: Backend>(&self, backend: B, limbs: &[u64], factor: Factor) -> Buffer {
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
pub(super) enum Factor<'a> {
    Itself,
    /// Transformed for one prime at a time, which takes less memory.
    Limbs(&'a [u64]),
    Spectrum(&'a [u64]),
}

/// The transform of one operand, once a product has needed it.
#[derive(Default)]
pub(crate) struct KeptSpectrum(RefCell<Option<Box<(Plan, Buffer)>>>);

impl KeptSpectrum {
    #[inline]
    pub(crate) fn is_ready(&self) -> bool {
        self.0.borrow().is_some()
    }
}

/// The second operand of a convolution, as its caller has it.
#[derive(Clone, Copy)]
pub(crate) enum Second<'a> {
    Itself,
    Limbs(&'a [u64], Option<&'a KeptSpectrum>),
}

/// The columns of a cyclic convolution.
pub(crate) struct Convolution {
    kernel: Kernel,
    primes: usize,
    residues: Buffer,
}

/// Convolves over a cycle of at least `cycle` limbs, which neither operand exceeds.
pub(crate) fn convolve(kernel: Kernel, a: &[u64], second: Second, cycle: usize) -> Convolution {
    let len = length_for(cycle);
    let shorter = if let Second::Limbs(b, _) = second { a.len().min(b.len()) } else { a.len() };
    let primes = if shorter <= primes::THREE_PRIME_LIMBS { 3 } else { 4 };
    let residues = with_backend!(kernel, |backend| match second {
        Second::Itself => Plan::new(backend, len, primes).residues(backend, a, Factor::Itself),
        Second::Limbs(b, None) =>
            Plan::new(backend, len, primes).residues(backend, a, Factor::Limbs(b)),
        Second::Limbs(b, Some(kept)) => {
            let mut kept = kept.0.borrow_mut();
            // Two transforms at up to 1.5 times the length cost no more than three.
            kept.take_if(|kept| {
                kept.0.primes != primes || !(len..=len + len / 2).contains(&kept.0.len)
            });
            let (plan, spectrum) = &**kept.get_or_insert_with(|| {
                let plan = Plan::new(backend, len, primes);
                let spectrum = plan.spectrum(backend, b);
                Box::new((plan, spectrum))
            });
            plan.residues(backend, a, Factor::Spectrum(spectrum))
        }
    });
    Convolution { kernel, primes, residues }
}

impl Convolution {
    pub(crate) fn len(&self) -> usize {
        self.residues.len() / self.primes
    }

    /// Fills `out` with the sum of the columns from `first` on, and returns the limbs above it.
    pub(crate) fn recompose(&self, out: &mut [u64], first: usize) -> recompose::Carry {
        with_backend!(self.kernel, |backend| match self.primes {
            3 => recompose::recompose::<_, 3>(backend, &self.residues, out, first),
            _ => recompose::recompose::<_, 4>(backend, &self.residues, out, first),
        })
    }
}
