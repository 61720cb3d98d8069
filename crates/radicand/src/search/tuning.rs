//! The search's costs and budgets. They decide how fast a search is, and never what it finds.
//!
//! Times are nanoseconds on one core of a Zen 3 with `avx2`. A *measured* one is fitted to whole searches in which that
//! part takes most of the time, and is right within a factor of about 3. `bench/run searches --each` prints each plan's
//! estimate beside its time. A *budget* is a choice between two evils, which its comment names.

// # The judge, measured on searches in which every point is a hit

/// A point whose values fit two words, and each node of its tree.
pub(super) const POINT_COST: f64 = 200.0;
pub(super) const SHORT_NODE_COST: f64 = 8.0;
/// A node in long arithmetic, and a product of two limbs there.
pub(super) const LONG_NODE_COST: f64 = 80.0;
pub(super) const LIMB_PRODUCT_COST: f64 = 0.7;
/// From so many limbs on, a product takes about so many limb products for each limb.
pub(super) const LINEAR_PRODUCT_LIMBS: f64 = 200.0;
/// One pair of terms in a product of polynomials.
pub(super) const TERM_COST: f64 = 200.0;

// # The methods, each measured with the quicker ones switched off

/// Fixing some letters, and planning for the others.
pub(super) const ROW_COST: f64 = 1e4;
/// Pricing every layout of a few letters.
pub(super) const PLANNING_COST: f64 = 1e5;
/// In the loop: a node at one point, in one word and in two; the test of a value, for one degree and for any; a
/// product modulo a divisor.
pub(super) const WORD_NODE_COSTS: [f64; 2] = [0.4, 2.5];
pub(super) const WORD_TEST_COST: f64 = 4.0;
pub(super) const ANY_DEGREE_COST: f64 = 20.0;
pub(super) const MODULAR_PRODUCT_COST: f64 = 8.0;
/// In the screen: finding its primes; a node or a product at one point; one factor of a factorial, for all primes.
pub(super) const SCREEN_START_COST: f64 = 5e4;
pub(super) const LANE_COST: f64 = 0.6;
pub(super) const FACTOR_COST: f64 = 8.0;
/// A step of the sieve on classes, for a recurrence of order 1; a test of one class; a member that is screened.
pub(super) const STEP_COST: f64 = 4e4;
pub(super) const CLASS_COST: f64 = 40.0;
pub(super) const MEMBER_COST: f64 = 300.0;
/// A wheel takes the first for each term of its polynomial, and then n to the power of the second for n values. That
/// never falls below the third for each value.
pub(super) const WHEEL_COSTS: [f64; 3] = [6e3, 0.7, 2e-4];
/// Solving for one root takes as long as so many values of the polynomial.
pub(super) const VALUES_FOR_A_ROOT: f64 = 6.0;
/// One partial quotient of a continued fraction.
pub(super) const CONVERGENT_COST: f64 = 300.0;

// # Inside the sieves, measured in a profile of `x^3+17`

/// A table, beside its values; a value that is tested by Euler's criterion.
pub(super) const TABLE_COST: f64 = 100.0;
pub(super) const EULER_COST: f64 = 60.0;
/// To AND 2,048 bits with one pattern; to build a word of a pattern; to try a bit that is left; to find the bits of a
/// block that has any.
pub(super) const BLOCK_COST: f64 = 2.5;
pub(super) const PATTERN_WORD_COST: f64 = 2.0;
pub(super) const BIT_COST: f64 = 5.0;
pub(super) const SCAN_COST: f64 = 40.0;
/// A block of a grid, beside its words.
pub(super) const GRID_BLOCK_COST: f64 = 20.0;
/// What each outer letter adds to that.
pub(super) const GRID_KEY_COST: f64 = 15.0;
/// A survivor of a sieve costs no more, since the screen comes before a dearer judge.
pub(super) const MAX_SURVIVOR_COST: f64 = 2000.0;

// # Budgets

/// The time of a piece on each thread, and of a step of the judge. Less would repeat set-ups, and more would delay hits.
pub(super) const PIECE_COST: f64 = 4e7;
pub(super) const JUDGE_STEP_COST: f64 = 2e6;
/// A piece is at most so many times longer than the one before, since its cost is only foreseen.
pub(super) const PIECE_GROWTH: u64 = 8;
/// A piece is cut so that about so many points survive, and is given up at four times as many. They take memory.
pub(super) const PIECE_SURVIVORS: f64 = 65_536.0;
/// The tables of one piece, or a look for an obstruction, may delay a search by this much.
pub(super) const SET_UP_COST: f64 = 1e8;
/// Factoring takes at most so many products of limbs, each at this cost. That finds most primes below 2^36.
pub(super) const FACTORING_PRODUCTS: u64 = 1 << 22;
pub(super) const FACTORING_PRODUCT_COST: f64 = 30.0;
/// The first slab has so many points, unless the plan starts sooner than this. So an early hit comes at once.
pub(super) const FIRST_SLAB: (u64, f64) = (1 << 10, 5e6);
/// A slab may take so many times as long as all before it. More would delay hits, and less would repeat set-ups.
pub(super) const SLAB_GROWTH: f64 = 6.0;
/// A slab takes longer than this only if that halves the time for a point, since an interruption loses its work.
pub(super) const SLAB_COST: f64 = 2e9;
/// The hits of a slab wait to be sorted. It is given up when they take so many bytes.
pub(super) const SLAB_BYTES: u64 = 1 << 25;
/// A plan whose hits must be sorted has to be so many times quicker, for the set-ups that its slabs repeat.
pub(super) const SORTING_PENALTY: f64 = 1.3;
/// A search that would take longer starts with a warning.
pub(super) const DAY: f64 = 86_400e9;

/// The time of a piece on all threads together.
pub(super) fn piece_budget() -> f64 {
    PIECE_COST * crate::runtime::parallel::threads() as f64
}
