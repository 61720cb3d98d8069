//! Where a formula is a `k`-th power, and where an equation holds.
//!
//! ```
//! use radicand::search::Problem;
//!
//! let problem = Problem::new(&"2^n - 7".parse()?).to(radicand::Natural::from(10u8).pow(100));
//! let hits: Vec<String> = problem.solutions()?.map(|hit| hit.unwrap().values[0].to_string()).collect();
//! assert_eq!(hits, ["3", "4", "5", "7", "15"]);
//! # Ok::<(), radicand::formula::Error>(())
//! ```
//!
//! Each hit is proven by exact arithmetic, and a search that ends has found every hit of its range. [`Problem`] takes
//! a formula, and [`Search`] the coefficients of a polynomial.

// # The path of a question
//
// | Step | Files |
// |---|---|
// | The formula and its ranges become a goal | `problem`, with `roles`, `arguments`, `conditions` and `unknown` |
// | The ranges are cut to where a hit can be | `scope`, with `narrow` and `finite` |
// | A method is chosen | `planner`, with `estimate`, `size` and `tuning`; `plan` puts it in words |
// | The points are taken in order | `solutions`, then `slabs` of the `space`, then a `scan` of each row |
// | Points are ruled out | `methods`, with `sieve`, `screen` and `words` |
// | The survivors are judged | `goal` |
//
// `docs/architecture.md` follows one search through them, and explains their words.
//
// # Why no hit is false, and none is missed
//
// `goal` judges each survivor in exact arithmetic: a formula and its conditions as they were written, and a polynomial that
// was given by its coefficients by those. So no hit is false. A survivor that is too large for that is an error, unless a
// residue or a prime in its denominator rules it out after all. So it remains to show that every hit survives.
//
// 1. `scope` cuts off only points at which the bounds of a tree exclude a hit, and those beyond a bound of `finite`. A search
//    covers all integers only if that leaves finitely many, or if `methods/obstruction` finds a modulus that allows no hit.
// 2. The slabs cover what is left with no gap, the rows of a slab cover it, and a source's pieces cover its row. A slab that
//    is given up is searched again from its first point that has not been handed on.
// 3. A route's *target* holds at every hit. For a formula it is the formula, and for each equation of a system it is that
//    equation, or what `unknown` derives from it. Where a letter with a range is solved for, each solution goes to the judge.
//    The target's trees are defined at every hit, so a row in which they are undefined is passed over.
// 4. A method drops a point only if the target fails there:
//
//    | Method | Drops a point where | Proof |
//    |---|---|---|
//    | Conic | It is not among the solutions that the factors of a constant give | `methods/conic` |
//    | Classes | The screen drops a member of its class, for a prime whose period divides the modulus | `methods/periods` |
//    | Walk | No root that the values allow belongs to it | `methods/walk` |
//    | Wheel, grid | A congruence that holds at every hit has no solution modulo a small number | `sieve/simplify`, `sieve/residues` |
//    | Degrees | The wheel or the walk drops it for each prime degree that its size allows | `methods/mod`, at `Degrees` |
//    | Stream | Its value is known modulo a prime, and has the wrong form there | `screen` |
//    | Loop | Its value is known in words and has the wrong form, or its divisor does not divide it | `methods/plain` |
//
//    Where a sieve lets many points through, `scan` passes them through the loop's test and the screen before the judge.

mod answer;
mod arguments;
mod coefficients;
mod conditions;
mod estimate;
mod finite;
mod goal;
mod methods;
mod narrow;
#[cfg(feature = "certificate")]
mod outline;
mod plan;
mod planner;
mod problem;
mod roles;
mod scan;
mod scope;
mod screen;
mod sieve;
mod size;
mod slabs;
mod solutions;
mod space;
mod summary;
mod target;
mod tuning;
mod unknown;
mod words;

pub use answer::{Answer, Solution, Undecided};
pub(crate) use coefficients::Squares;
pub use coefficients::{Error, Hit, Search};
#[cfg(feature = "certificate")]
#[doc(hidden)]
pub use outline::Outline;
pub use plan::Plan;
pub use problem::Problem;
pub use solutions::Solutions;
pub use summary::{Coverage, Summary};
pub use target::Degree;
#[cfg(feature = "certificate")]
pub(crate) use {
    outline::Hint,
    summary::{domain, listed},
};

use crate::arch::Kernel;
use crate::formula::Formula;

/// A prime modulo which a formula with no letter is no `k`-th power. The value is never formed, so it may be far too
/// large for that. `None` leaves the question open.
///
/// ```
/// assert_eq!(radicand::search::rule_out(&"2^(10^12) - 7".parse()?, 2), Some(17));
/// # Ok::<(), radicand::formula::Error>(())
/// ```
#[must_use]
pub fn rule_out(formula: &Formula, k: u32) -> Option<u64> {
    /// The residues of a factorial of more factors would take over half a minute.
    const MAX_FACTORS: u64 = 1 << 32;
    let is_number = formula.letters().is_empty() && !formula.is_equation() && k > 0;
    let target = target::Target::of(formula.sides[0].clone(), target::Form::Power(k));
    is_number.then(|| screen::witness(Kernel::active(), &target, &[], MAX_FACTORS)).flatten()
}

#[cfg(test)]
mod tests;
