//! The claim about a search, and its words.

use core::fmt;

use dashu_int::IBig;
use serde::{Deserialize, Serialize};

use super::parse::Statement;
use crate::certificate::error::Error;
use crate::number::foreign::to_integer;
use crate::search::{domain, listed};

/// The first and the last value of a letter. `None` stands for no end.
pub(super) type Ends = [Option<IBig>; 2];

/// One step of a sieve on classes.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) struct Step {
    /// What the modulus of the classes is multiplied by. It is not 0.
    pub(super) factor: u64,
    /// Each is a modulus and a period.
    pub(super) tests: Vec<[u64; 2]>,
    /// No more classes are left after it. This ends the check of a false claim early.
    pub(super) left: u64,
}

/// A proof that a formula has exactly these hits in these ranges. It is displayed as that claim.
///
/// ```
/// use radicand::certificate::SearchCertificate;
/// use radicand::search::Problem;
///
/// let problem = Problem::new(&"2^n - 7".parse()?).to(10u64.pow(18));
/// let certificate = SearchCertificate::from_json(&SearchCertificate::new(&problem)?.to_json())?;
/// assert_eq!(certificate.verify(), Ok(()));
/// assert_eq!(
///     certificate.to_string(),
///     "the only squares are at n = 3, 4, 5, 7 and 15, for 2^n - 7 with n from 0 to 10^18"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SearchCertificate {
    pub(super) formula: String,
    /// It is not 0, and an equation has none.
    pub(super) k: Option<u32>,
    pub(super) ranges: Vec<(char, Ends)>,
    /// The one letter of an equation that has no range.
    pub(super) unknown: Option<char>,
    /// Each has a value for each range, and then one for the unknown.
    pub(super) hits: Vec<Vec<IBig>>,
    /// The distinct letters that have one value in each row, by their place among the ranges. The last varies fastest.
    pub(super) fixed: Vec<usize>,
    /// One for each row.
    pub(super) sieves: Vec<Vec<Step>>,
}

impl SearchCertificate {
    /// The formula, with its conditions.
    #[must_use]
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// How many hits it claims. Only [`verify`](Self::verify) says whether that holds.
    #[must_use]
    pub fn hit_count(&self) -> usize {
        self.hits.len()
    }

    pub(super) fn statement(&self) -> Result<Statement, Error> {
        Statement::read(&self.formula, &Vec::from_iter(self.ranges.iter().map(|range| range.0)))
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = char> {
        self.ranges.iter().map(|&(letter, _)| letter).chain(self.unknown)
    }

    /// Such as `n = 1 and 2`, or `(x, y) = (1, 2)`.
    pub(super) fn places(&self, hits: &[Vec<IBig>]) -> String {
        let tuple = |items: Vec<String>| match &items[..] {
            [only] => only.clone(),
            _ => format!("({})", items.join(", ")),
        };
        let values = hits.iter().map(|hit| tuple(hit.iter().map(IBig::to_string).collect()));
        let letters = tuple(self.letters().map(String::from).collect());
        format!("{letters} = {}", listed(&Vec::from_iter(values)))
    }
}

impl fmt::Display for SearchCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (noun, degree) = match self.k {
            None => ("solution", String::new()),
            Some(1) => ("integer", String::new()),
            Some(2) => ("square", String::new()),
            Some(3) => ("cube", String::new()),
            Some(k) => ("power", format!(" of degree {k}")),
        };
        match self.hits.len() {
            0 => write!(f, "there is no {noun}{degree}"),
            1 => write!(f, "the only {noun}{degree} is at {}", self.places(&self.hits)),
            _ => write!(f, "the only {noun}s{degree} are at {}", self.places(&self.hits)),
        }?;
        let range = |(letter, ends): &(char, Ends)| {
            (*letter, ends.each_ref().map(|end| end.as_ref().map(to_integer)))
        };
        let ranges = Vec::from_iter(self.ranges.iter().map(range));
        write!(f, ", for {} with {}", self.formula, domain(&ranges, self.unknown))?;
        let has_proviso = self.statement().is_ok_and(|Statement { tree, conditions, .. }| {
            tree.needs_integers() || conditions.iter().any(|(tree, _)| tree.needs_integers())
        });
        f.write_str(if has_proviso {
            ", where exponents and the arguments of !, binomial, gcd and recurrences are integers"
        } else {
            ""
        })
    }
}
