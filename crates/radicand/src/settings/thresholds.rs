//! Every crossover between two methods.
//!
//! A wrong value costs time, never correctness: where a method has a limit, its file asserts that the threshold
//! respects it. Each threshold is declared with the size that it is compared with, and the test
//! `both_sides_of_each_threshold` builds its inputs from those declarations.

/// What a threshold is compared with.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// The limbs of the number.
    Input,
    /// The limbs of the root.
    Root,
    /// The bits of the root.
    RootBits,
    /// The degree, or the exponent of a perfect power.
    Degree,
    /// The limbs of each factor of a product.
    Factor,
    /// The words of a transform.
    Transform,
    /// The limbs of a number that is read from decimal or printed.
    Decimal,
}

macro_rules! thresholds {
    (
        tuned { $($(#[$field_doc:meta])* $field:ident: $field_size:ident,)* }
        derived { $($(#[$method_doc:meta])* $method:ident($this:ident): $method_size:ident = $body:expr;)* }
        shared { $($(#[$constant_doc:meta])* $constant:ident: $constant_size:ident = $value:expr;)* }
    ) => {
        /// The crossovers of one kernel, which `bench/run tune` measures. Each is the size from which the second
        /// method is used.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Thresholds {
            $($(#[$field_doc])* pub $field: usize,)*
        }

        impl Thresholds {
            $(
                $(#[$method_doc])*
                #[inline(always)]
                pub(crate) fn $method(&self) -> usize {
                    let $this = self;
                    $body
                }
            )*

            /// The field of this name.
            #[cfg(feature = "unstable-tuning")]
            pub fn by_name(&mut self, name: &str) -> Option<&mut usize> {
                match name {
                    $(stringify!($field) => Some(&mut self.$field),)*
                    _ => None,
                }
            }

            #[cfg(test)]
            pub(crate) fn all(&self) -> Vec<(&'static str, Size, usize)> {
                vec![
                    $((stringify!($field), Size::$field_size, self.$field),)*
                    $((stringify!($method), Size::$method_size, self.$method()),)*
                    $((stringify!($constant), Size::$constant_size, $constant),)*
                ]
            }
        }

        $($(#[$constant_doc])* pub(crate) const $constant: usize = $value;)*
    };
}

thresholds! {
    tuned {
        /// A basecase product in scalar code, then on IFMA with a conversion each way.
        ifma_product: Factor,
        /// The basecase, then Karatsuba's method.
        karatsuba: Factor,
        /// Those two, then the transform.
        transform: Factor,
        /// A second factor is transformed whole, then a quarter at a time, which saves memory.
        by_quarters: Transform,
        /// An exact square root by the basecase lift, then by an estimate from the top.
        column_sqrt: Root,
        /// An exact square root by that estimate, then by Newton's lift.
        newton_sqrt: Root,
        /// The basecase lift, then Newton's.
        inverse_lift: Root,
        /// An estimate of a square or fourth root by columns, then by Newton's method.
        newton_floor_sqrt: Root,
        /// An estimate of a cube root by columns, then by Newton's method.
        newton_floor_cbrt: Root,
        /// A square root's columns term by term, then in pairs of terms. It counts digits of 58 bits.
        paired_columns: Root,
        /// Those columns in scalar code, then in vectors. It counts digits too.
        vector_columns: Root,
        /// Roots in radix 2^64, then in radix 2^52.
        radix_52: Input,
        /// Roots in radix 2^52, then in radix 2^64 again.
        radix_64: Input,
        /// The residue modulo 2^60 - 1 in scalar code, then in vectors.
        vector_fold: Input,
    }

    derived {
        /// `karatsuba` for a square, whose basecase has half the products to save from.
        karatsuba_square(this): Factor = this.karatsuba.saturating_add(this.karatsuba / 2);
        /// From here the transform is considered for a square. It saves a square one transform in three.
        transform_square(this): Factor = this.transform - this.transform / 3;
        /// From here the transform is considered for any other product. It may pay if that is lopsided, or kept.
        transform_lopsided(this): Factor = this.transform.div_ceil(2);
        /// The low half of a square by the basecase, then by the general product. Only the basecase can
        /// leave out the other half.
        low_square(this): Root =
            this.karatsuba.saturating_mul(3).min(this.transform.saturating_add(this.transform / 4));
        /// From here every product goes in pieces, which keeps its memory down.
        all_pieces(this): Factor = this.by_quarters.saturating_mul(32);
    }

    // These serve every kernel. Most depend on the mix of inputs, which the tuner does not model, so they were
    // set from the rows of the benchmark.
    shared {
        /// Up to here a number goes to `word`.
        WORD_LIMBS: Input = 2;
        /// From here a root of two words is estimated by tables, and not by a double.
        TWO_WORD_TABLES_DEGREE: Degree = 8;
        /// Up to here the power of a word's root is always formed, which saves a branch.
        ALWAYS_POWER_DEGREE: Degree = 12;

        /// Up to here a square root is found by rows, and not estimated by columns.
        SQUARE_ROWS_LIMBS: Input = 8;
        /// Up to here the rows serve where the remainder is wanted, which the rows leave and the columns do not.
        REMAINDER_ROWS_LIMBS: Input = 16;
        /// Up to here a root is estimated by tables, which leave at most one root in 64 near an integer.
        TABLES_ROOT_BITS: RootBits = 12;
        /// Tables serve only up to here. Beyond, the power that they sometimes need costs more than they save.
        TABLES_LIMBS: Input = 64;
        /// Up to here, less the logarithm of the number's limbs, a root is estimated by one double. The longer
        /// the power, the less often it may be needed.
        ONE_DOUBLE_ROOT_BITS: RootBits = 39;
        /// Up to here a root is one word, and so is the base of its power.
        WORD_ROOT_BITS: RootBits = 64;
        /// From here a cube root is estimated by columns, and not by floats.
        CUBE_COLUMNS_LIMBS: Root = 3;
        /// From here a fourth root is estimated by two square roots, and not by floats.
        TWO_SQRTS_LIMBS: Root = 2;
        /// The longest float. A root that needs more precision goes to Newton's method on slices.
        FLOAT_LIMBS: Root = 15;

        /// Up to here a square root's residual is not a low square. It is about as long as the root.
        SHORT_SQUARE_RESIDUAL_LIMBS: Root = 4;
        /// Up to here a residual is formed in products of fixed size. It is nearly as long as the number.
        FIXED_RESIDUAL_LIMBS: Input = 8;
        /// Up to here the power of a word is formed in straight code.
        STRAIGHT_POWER_LIMBS: Input = 16;

        /// Up to here exact roots of degree 2, 3, 5 and 7 are found in straight code, after one short screen.
        UNROLLED_LIMBS: Input = 8;
        /// Up to here a square is first screened by a plain sum. The rotations that end a fold cost as much as
        /// its pass.
        PLAIN_SUM_LIMBS: Input = 48;
        /// From here a root that one double finds needs no screen.
        UNSCREENED_DEGREE: Degree = 8;
        /// From here a screen by eight more primes costs a few percent of a true root.
        DEEP_ROOT_LIMBS: Root = 256;
        /// From here that screen comes before a square root from the top, which has no early way out.
        DEEP_SQRT_LIMBS: Root = 64;
        /// Up to this degree that screen has primes. Beyond, a lift costs less than a pass over the number.
        DEEP_DEGREE: Degree = 89;
        /// Up to here an even degree starts with an exact square root.
        SQRT_FIRST_LIMBS: Input = 36;

        /// A search for an exponent divides a number by sixteen more small primes for each so many limbs.
        TRIAL_LIMBS: Input = 14;
        /// Up to here it rules a degree out by a power residue. Beyond, a lift costs less at every size.
        RESIDUE_DEGREE: Degree = 1543;
        /// Up to here it rules a degree out by the real logarithm, and not by the 2-adic one.
        REAL_LOG_ROOT_BITS: RootBits = 36;
        /// Up to here it tries each base, and not each degree.
        SMALL_BASE_BITS: RootBits = 7;

        /// From here the remainder by a word is a sum of limbs times weights, and not a division for each limb.
        WEIGHTED_REMAINDER_LIMBS: Input = 24;
        /// From here a sum of limbs runs in AVX-512 vectors.
        VECTOR_CARRY_LIMBS: Root = 16;
        /// From here a sum of digits in radix 2^52 runs in them.
        VECTOR_CARRY_DIGITS: Root = 4;
        /// Up to here an answer's limbs are cleared by a copy. The allocator clears short blocks slowly.
        COPIED_ZEROS_LIMBS: Root = 128;
        /// From here a transform is too long for the second-level cache, and takes two levels in each pass.
        CACHED_WORDS: Transform = 1 << 17;
        /// From here work is worth handing to another thread.
        PARALLEL_WORDS: Transform = 1 << 16;

        /// Up to here a number is read from decimal in quadratic time.
        READ_LEAF: Decimal = 48;
        /// Up to here it is printed in quadratic time.
        PRINT_LEAF: Decimal = 128;
        /// Up to here printing clears a short buffer, and not one for `PRINT_LEAF` limbs.
        SHORT_PRINT_LIMBS: Decimal = 13;
    }
}

/// The weights by which a product's method is picked from a count of its work. They are no sizes, and the tests of
/// products draw every shape at random.
pub(crate) mod weights {
    /// What a level of Karatsuba's method leaves of the limb products.
    pub(crate) const KARATSUBA_PRODUCTS: f64 = 0.75;
    /// What its additions take back at the threshold. It falls with the length.
    pub(crate) const KARATSUBA_ADDITIONS: f64 = 0.24;
    /// The points of a transform for each limb of a factor, at the threshold.
    pub(crate) const POINTS_FOR_A_LIMB: f64 = 4.0;
    /// The cost of a point for a square, against a basecase that is counted as a product.
    pub(crate) const SQUARE_POINT: f64 = 1.2;
    /// The cost of a point where one factor's transform is kept.
    pub(crate) const KEPT_POINT: f64 = 0.7;
    /// A factor of this many times the other's length goes in pieces.
    pub(crate) const LOPSIDED: usize = 8;
    /// The length of a piece, over that of the shorter factor.
    pub(crate) const PIECE: usize = 3;
    /// A square needs this many times the work of a product before conversions to IFMA pay.
    pub(crate) const IFMA_SQUARE: usize = 3;
}

/// The crossovers of what is built on roots. They serve every kernel, and the tests beside each method call both sides.
pub(crate) mod general {
    /// Up to so many bits, a root's digits come from the number whose root they are, and not from an estimate.
    pub(crate) const FORMED_BITS: u64 = 1 << 12;
    /// Up to so many bits, dashu's quadratic method finds a common divisor sooner than halving does.
    pub(crate) const QUADRATIC_GCD_BITS: u64 = 1 << 18;
    /// Up to so many of Fermat's sums are screened one by one, which costs less than the tables of a sieve.
    pub(crate) const SCREENED_SUMS: u128 = 400;
    /// A shorter piece of a search is sieved sooner than a wheel is built.
    pub(crate) const LEAST_WHEEL_LEN: u64 = 1 << 15;
}

pub(crate) const NEVER: usize = usize::MAX;

pub(crate) const PORTABLE: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 34,
    transform: 320,
    by_quarters: 1 << 21,
    column_sqrt: 56,
    newton_sqrt: 780,
    inverse_lift: 80,
    newton_floor_sqrt: 820,
    newton_floor_cbrt: 95,
    paired_columns: 48,
    vector_columns: NEVER,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 100,
};

/// From `bench/run simulate`: a compromise between Neoverse N1, whose multiplier is slow, and V2.
#[cfg(neon_kernel)]
pub(crate) const NEON: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 32,
    transform: 68,
    by_quarters: 1 << 21,
    column_sqrt: 100,
    newton_sqrt: 780,
    inverse_lift: 36,
    newton_floor_sqrt: 560,
    newton_floor_cbrt: 64,
    paired_columns: 18,
    vector_columns: NEVER,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 100,
};

#[cfg(x86_kernels)]
pub(crate) const AVX2: Thresholds = Thresholds {
    ifma_product: NEVER,
    karatsuba: 40,
    transform: 84,
    by_quarters: 1 << 21,
    column_sqrt: 120,
    newton_sqrt: 460,
    inverse_lift: 30,
    newton_floor_sqrt: 540,
    newton_floor_cbrt: 62,
    paired_columns: NEVER,
    vector_columns: 16,
    radix_52: NEVER,
    radix_64: NEVER,
    vector_fold: 15,
};

#[cfg(avx512_kernel)]
pub(crate) const AVX512: Thresholds = Thresholds {
    ifma_product: 13,
    karatsuba: 203,
    transform: 183,
    by_quarters: 1 << 21,
    column_sqrt: 58,
    newton_sqrt: 91,
    inverse_lift: 32,
    newton_floor_sqrt: 204,
    newton_floor_cbrt: 55,
    paired_columns: NEVER,
    vector_columns: 23,
    radix_52: 17,
    radix_64: 1104,
    vector_fold: 17,
};
