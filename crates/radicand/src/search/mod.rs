//! Where a formula is a `k`-th power, and where an equation holds. Nothing here is constant-time.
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

// # Why no hit is missed
//
// A *point* gives each letter a value, and `space` numbers the points in order. `solutions` asks a `source` for *pieces*:
// runs of consecutive points, each with its *survivors*. The pieces cover the space with no gap. `goal` judges each
// survivor in exact arithmetic on the formula as it was written, so no hit is false. A survivor that is too large for
// that is an error, unless a residue rules it out after all. So it remains to show that every hit survives.
//
// 1. `goal` gives a *target*: two trees and a degree. At every hit both trees are defined, and `numerator = denominator * y^k`
//    for a rational y. That y is an integer if the target says so. For a formula, y is the root. `unknown` shows it for
//    an equation, and where that has no unknown, y is 0. With any degree, it holds for some prime k, and `bundle`
//    joins the sources of all that can occur.
// 2. Where the trees are quotients of polynomials, `line/simplify` finds an equation `g(x) = D y^k` that holds in
//    integers at every hit. It then holds modulo every number. The tables of `line/residues` assume only that, and
//    `line/sieve` and `grid` drop a point only where a table does.
// 3. Where g is monotone, `line/walk` instead solves that equation for each y that its values allow.
// 4. For any trees, `screen` drops a point only if the target is undefined there, or if its value is known modulo a prime
//    and is no k-th power modulo that prime.
// 5. `classes` drops a whole class of n only if `screen` drops one member for a prime, and the class is one class of
//    the period modulo that prime.

mod answer;
mod arguments;
mod coefficients;
mod conditions;
mod estimate;
mod goal;
mod methods;
mod narrow;
mod plan;
mod planner;
mod problem;
mod roles;
mod scan;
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
pub use plan::Plan;
pub use problem::Problem;
pub use solutions::Solutions;
pub use summary::{Coverage, Summary};
pub use target::Degree;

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
#[cfg(test)]
mod tests_of_forms;
