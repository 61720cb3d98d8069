//! The floor root and the remainder, from the top down.
//!
//! An estimate comes with a proven error bound. If no integer is within that bound, the estimate settles the floor, and
//! no power is formed. If one is, or if the remainder is wanted, the residual `n - r^k` is formed.
//!
//! `method::choose` takes the first row that applies, and `route` calls it.
//!
//! | Applies to | Method | File |
//! |---|---|---|
//! | A number of up to two limbs | `Word` | `word::root` |
//! | Degree 1 | `Copy` | |
//! | Degree 2, up to eight limbs, or 16 with the remainder | `SquareRows` | `square_rows` |
//! | Degree 2, up to hundreds of limbs | `SquareColumns` | `square_columns` |
//! | A root of up to 12 bits, of a number of up to 64 limbs | `Tables` | `word::tables` |
//! | A root of up to about 35 bits | `OneDouble` | `word::float` |
//! | A root of one word | `WordFloats` | `by_floats` |
//! | Degree 3, from a number of nine limbs to a root of tens | `CubeColumns` | `cube_columns` |
//! | Degree 4, from a number of eight limbs to a root of hundreds | `TwoSqrts` | `two_sqrts` |
//! | A root of up to about 15 limbs | `Floats` | `by_floats` |
//! | Any other | `Newton` | `by_newton` |
//!
//! `word_root` turns the estimates of one word into answers, and `long_root` the others, with `fraction` and
//! `residual`. Debug builds check every answer in `definition`. `real_root` gives the estimate itself, for a quotient.

mod by_floats;
mod by_newton;
mod column_sums;
mod cube_columns;
mod definition;
mod fraction;
mod long_root;
mod method;
mod real_root;
mod residual;
mod route;
mod signed_digits;
mod square_columns;
mod square_rows;
mod two_sqrts;
mod word_root;

pub(super) use method::one_double_serves;
pub(crate) use real_root::real_root;
pub(super) use route::exact_from_top;
pub(crate) use route::{root_rem, rounded_root};

#[cfg(test)]
mod tests;
