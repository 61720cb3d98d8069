//! Every crossover between two algorithms. `bench/run tune` measures them.
//!
//! Each is the size in limbs from which the second algorithm is used. A wrong value costs time,
//! never correctness.

/// The crossovers of one kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// Operand size: scalar rows, then IFMA with a conversion for each product.
    pub ifma_product: usize,
    /// Operand size: schoolbook, then Karatsuba.
    pub karatsuba: usize,
    /// Operand size of a full product: direct, then the transform.
    pub transform: usize,
    /// Root size: an exact square root limb by limb, then by Newton's method.
    pub newton_sqrt: usize,
    /// Root size: a lift by exact divisions, then by products with a running inverse.
    pub inverse_lift: usize,
    /// Root size: a floor square root limb by limb, then by Newton's method.
    pub newton_floor_sqrt: usize,
    /// Input size: Newton's method in radix 2^64, then in radix 2^52.
    pub radix_52: usize,
    /// Input size: Newton's method in radix 2^52, then in radix 2^64 again.
    pub radix_64: usize,
    /// Input size: the residue modulo 2^60 - 1 in scalar code, then in vectors.
    pub vector_fold: usize,
}

const NEVER: usize = usize::MAX;

pub(super) const PORTABLE: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 28,
    transform: 1200,
    newton_sqrt: 600,
    inverse_lift: 200,
    newton_floor_sqrt: 900,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 30,
};

#[cfg(x86_kernels)]
pub(super) const AVX2: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 32,
    transform: 100,
    newton_sqrt: 300,
    inverse_lift: 120,
    newton_floor_sqrt: 400,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 16,
};

#[cfg(x86_kernels)]
pub(super) const AVX512: Thresholds = Thresholds {
    ifma_product: 10,
    karatsuba: 200,
    transform: 200,
    newton_sqrt: 40,
    inverse_lift: 16,
    newton_floor_sqrt: 50,
    radix_52: 48,
    radix_64: 800,
    vector_fold: 12,
};
