//! What the search can suggest toward a certificate. Nothing here is believed by its checker.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::goal::{Claim, Goal};
use super::methods::classes::{Classes, Steps};
use super::methods::obstruction;
use super::methods::periods::Periods;
use super::planner::Planner;
use super::screen::Screen;
use super::space::{Space, space_of};
use super::target::{Degree, Form};
use super::tuning::SET_UP_COST;
use crate::Integer;
use crate::formula::interval::Interval;
use crate::formula::shape::Shape;

/// Each row has a proof of its own, so more would not be short.
const MAX_ROWS: u64 = 1000;

/// The evidence for one row.
pub(crate) enum Hint {
    Modulus(u64),
    Steps(Steps),
}

/// A problem that has been read, and not planned. It serves the command and the Python package, and is not a stable interface.
#[doc(hidden)]
#[derive(Debug)]
pub struct Outline {
    pub(crate) formula: String,
    pub(super) letters: Vec<char>,
    pub(super) ranges: Vec<Interval>,
    pub(crate) unknown: Option<char>,
    pub(super) goal: Goal,
    /// As those of a search.
    pub warnings: Vec<String>,
}

/// The values of the fixed letters, at their places.
type Row = Vec<Option<Integer>>;

impl Outline {
    pub(crate) fn k(&self) -> Option<u32> {
        if let Claim::Power(_, Degree::Fixed(k)) = self.goal.claim { Some(k) } else { None }
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = (char, [Option<Integer>; 2])> {
        self.letters.iter().copied().zip(self.ranges.iter().map(Interval::ends))
    }

    /// The letters that are fixed, and their rows. Where some letters stand only in exponents and indices, those are the others.
    pub(crate) fn rows(&self) -> Result<(Vec<usize>, Vec<Row>), String> {
        let (tree, space) = (self.goal.tree(), space_of(&self.ranges));
        let is_periodic =
            |letter: usize| Shape::in_letters(&tree, &|other| other == letter) == Shape::Periodic;
        let all = 0..self.letters.len();
        let is_sieved = all.clone().any(is_periodic);
        let is_fixed = |&letter: &usize| match is_sieved {
            true => !is_periodic(letter),
            false => space.spans[letter].len.is_one(),
        };
        let fixed: Vec<usize> = all.clone().filter(is_fixed).collect();
        let rows = space.select(&fixed);
        let open = self.ranges().find(|(_, ends)| is_sieved && ends.contains(&None));
        if self.goal.target().form == Form::AnyPower {
            return Err("the degree is not fixed".into());
        } else if let Some((letter, _)) = open {
            return Err(format!("the range of {letter} has no end"));
        }
        let count = u64::try_from(&rows.len).ok().filter(|&count| count <= MAX_ROWS);
        let count = count.ok_or_else(|| {
            let advice = if self.k().is_none() {
                ", though one with no range may be solved for"
            } else {
                ""
            };
            format!(
                "the letters outside of exponents and indices have over {MAX_ROWS} points{advice}"
            )
        })?;
        let row = |index: u64| {
            let mut values = rows.point_at(index.into()).into_iter();
            all.clone().map(|letter| fixed.contains(&letter).then(|| values.next())?).collect()
        };
        Ok((fixed.clone(), (0..count).map(row).collect()))
    }

    /// Each period is made a multiple of `denominator` times a period of the powers and the terms.
    pub(crate) fn hint(&self, row: &[Option<Integer>], denominator: u64) -> Result<Hint, String> {
        let Goal { kernel, max_bits, .. } = self.goal;
        let inner: Vec<usize> = (0..row.len()).filter(|&letter| row[letter].is_none()).collect();
        let point: Vec<Integer> =
            row.iter().map(|value| value.clone().unwrap_or_default()).collect();
        let whole = space_of(&self.ranges);
        let space: Space = whole.select(&inner);
        let target = Planner::new(&self.goal, &whole).target_of_row(0, &inner, &point);
        let Some(target) = target.filter(|_| !inner.is_empty() && space.len.bit_len() > 0) else {
            return Ok(Hint::Steps(Vec::new()));
        };
        if target.shape().as_algebraic().is_ok() {
            let modulus = obstruction::congruence_of(&target, inner.len(), max_bits)
                .and_then(|all| obstruction::find(&all, inner.len(), space.count(), SET_UP_COST));
            let cause = "no small modulus rules out every point, and no sieve on exponents or indices applies";
            return modulus.map(|modulus| Hint::Modulus(modulus.into())).ok_or(cause.into());
        }
        target.prime_stride()?;
        let periods = Periods::new(&target.tree(), inner.len())?.for_proof(denominator)?;
        let screen = Screen::new(kernel, &target, max_bits).expect("the primes have a stride");
        Ok(Hint::Steps(Classes::new(periods, screen, inner.len()).steps(&space)?))
    }
}
