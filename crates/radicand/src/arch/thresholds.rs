//! Every crossover between two algorithms. `bench/run tune` measures those of each kernel.
//!
//! Each is the size in limbs from which the second algorithm is used. A wrong value costs time,
//! never correctness.

/// The crossovers of one kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// Operand size: scalar rows, then IFMA with a conversion for each product.
    pub ifma_product: usize,
    /// Operand size: schoolbook, then Karatsuba. A square changes at one and a half times this, and
    /// a square root's remainder from three times.
    pub karatsuba: usize,
    /// Operand size of a full product: direct, then the transform. A square root's remainder changes from
    /// a quarter more.
    pub transform: usize,
    /// Size of the longer operand from which one of three times the other's length is cut in
    /// pieces. From 1,024 times this, every product is.
    pub pieces: usize,
    /// Root size: an exact square root limb by limb from below, then by columns from the top.
    pub column_sqrt: usize,
    /// Root size: an exact square root by those columns, then by Newton's method.
    pub newton_sqrt: usize,
    /// Root size: a lift limb by limb, then by Newton's method with a running inverse.
    pub inverse_lift: usize,
    /// Root size: a floor square root digit by digit, then by Newton's method.
    pub newton_floor_sqrt: usize,
    /// The same for a low degree, with the size times the work of a column of the power.
    pub newton_floor_root: usize,
    /// Digits in a column of a square root, cut to a multiple of 8 from 16 up: scalar code, then vectors.
    pub vector_columns: usize,
    /// Input size: Newton's method in radix 2^64, then in radix 2^52.
    pub radix_52: usize,
    /// Input size: Newton's method in radix 2^52, then in radix 2^64 again.
    pub radix_64: usize,
    /// Input size: the residue modulo 2^60 - 1 in scalar code, then in vectors.
    pub vector_fold: usize,
}

// These serve every kernel. They were set from the rows of the benchmark, since most depend on the
// mix of inputs, which the tuner does not model.

/// Input size up to which a square is first screened by a plain sum: the rotations that end a fold
/// cost as much as its pass.
pub(crate) const PLAIN_SUM_LIMBS: usize = 48;
/// Root size from which a screen by eight more primes costs a few percent of a true root.
pub(crate) const DEEP_ROOT_LIMBS: usize = 256;
/// Input size up to which an even degree starts with a square root.
pub(crate) const SHORT_LIMBS: usize = 36;
/// A number is divided by sixteen more small primes for each so many limbs that it has.
pub(crate) const TRIAL_LIMBS: usize = 14;
/// The longest blocks that are read from decimal, and printed, in quadratic time.
pub(crate) const READ_LEAF: usize = 48;
pub(crate) const PRINT_LEAF: usize = 128;
/// Lengths from which sums run in AVX-512 vectors, in radix 2^64 and in radix 2^52.
pub(crate) const VECTOR_CARRY: [usize; 2] = [16, 4];
/// Transform size from which work is worth handing to another thread.
pub(crate) const PARALLEL_WORDS: usize = 1 << 16;

const NEVER: usize = usize::MAX;

pub(super) const PORTABLE: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 34,
    transform: 320,
    pieces: 1 << 16,
    column_sqrt: 56,
    newton_sqrt: 660,
    inverse_lift: 80,
    newton_floor_sqrt: 540,
    newton_floor_root: 159,
    vector_columns: NEVER,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 100,
};

/// Not measured. All are borrowed from the portable kernel on x86-64, which has the same scalar code and
/// as many lanes.
#[cfg(neon_kernel)]
pub(super) const NEON: Thresholds = PORTABLE;

#[cfg(x86_kernels)]
pub(super) const AVX2: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 40,
    transform: 84,
    pieces: 1 << 16,
    column_sqrt: 120,
    newton_sqrt: 460,
    inverse_lift: 30,
    newton_floor_sqrt: 490,
    newton_floor_root: 140,
    vector_columns: 16,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 15,
};

/// `vector_columns` is borrowed from AVX2, whose narrower vectors pay from the first block.
#[cfg(avx512_kernel)]
pub(super) const AVX512: Thresholds = Thresholds {
    ifma_product: 13,
    karatsuba: 226,
    transform: 183,
    pieces: 1 << 16,
    column_sqrt: 65,
    newton_sqrt: 65,
    inverse_lift: 22,
    newton_floor_sqrt: 180,
    newton_floor_root: 108,
    vector_columns: 16,
    radix_52: 14,
    radix_64: 1104,
    vector_fold: 15,
};
