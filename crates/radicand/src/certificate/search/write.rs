//! Writing a certificate. The search suggests the steps, and the checker finds the hits and keeps the tests that it needs.

use dashu_int::ops::Gcd;

use super::check::Shown;
use super::claim::{SearchCertificate, Step};
use super::exact::Exact;
use super::limits::{Budget, MAX_COMPOSITE, PERIOD_LIMIT, PRIME_LIMIT};
use super::residues::Test;
use super::tree::{Tree, defined};
use crate::Integer;
use crate::certificate::error::Error;
use crate::number::foreign::to_ibig;
use crate::search::{Hint, Outline, Problem};

fn no_proof(cause: impl ToString) -> Error {
    Error::new(format!("this search has no short proof: {}", cause.to_string()))
}

impl SearchCertificate {
    /// Searches, and proves the result.
    ///
    /// # Errors
    ///
    /// The problem is refused, or has no short proof. There is one if a modulus rules out every point, or if the letters with
    /// long ranges stand only in exponents and indices, and the hits are few.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Self::of(&problem.outline().map_err(|error| Error::new(error.to_string()))?)
    }

    /// The same for a problem that has been read. It serves the command and the Python package, and is not a stable interface.
    #[doc(hidden)]
    pub fn of(outline: &Outline) -> Result<Self, Error> {
        let ends =
            |ends: &[Option<Integer>; 2]| ends.each_ref().map(|end| end.as_ref().map(to_ibig));
        let (fixed, rows) = outline.rows().map_err(no_proof)?;
        let mut claim = Self {
            formula: outline.formula.clone(),
            k: outline.k(),
            ranges: outline.ranges().map(|(letter, given)| (letter, ends(&given))).collect(),
            unknown: outline.unknown,
            hits: Vec::new(),
            fixed,
            sieves: Vec::new(),
        };
        let mut hints = Vec::new();
        for row in &rows {
            let (denominator, is_solved) = claim.needs(row).map_err(no_proof)?;
            let hint = outline.hint(row, denominator).map_err(no_proof)?;
            if !is_solved && matches!(&hint, Hint::Steps(steps) if !steps.is_empty()) {
                return Err(no_proof(
                    "the unknown stands neither in one power, nor in a quadratic, nor alone in an exponent",
                ));
            }
            hints.push(hint);
        }
        // The search clears a denominator in another way, so the checker may need a higher power of its prime.
        let mut raised = (0..4).map(|times| {
            claim.sieves = hints.iter().map(|hint| steps(hint, times)).collect();
            claim.replay()
        });
        let first = raised.next().expect("there are four");
        let has_modulus = hints.iter().any(|hint| matches!(hint, Hint::Modulus(_)));
        let again = |error| raised.take_while(|_| has_modulus).find_map(Result::ok).ok_or(error);
        let Shown { hits, mut sieves } = first.or_else(again).map_err(no_proof)?;
        for steps in &mut sieves {
            steps.retain(|step| step.factor > 1 || !step.tests.is_empty());
        }
        // Reading it back applies the limits on its size.
        Self::from_json(&Self { hits, sieves, ..claim }.to_json()).map_err(no_proof)
    }

    /// A common multiple of the denominators that the checker finds in a row's exponents and indices, and whether it solves
    /// for the unknown, if there is one.
    fn needs(&self, row: &[Option<Integer>]) -> Result<(u64, bool), Error> {
        let (budget, statement) = (Budget::new(), self.statement()?);
        let values: Vec<_> = row.iter().map(|value| value.as_ref().map(to_ibig)).collect();
        let fixed: Vec<_> = values.iter().map(Option::as_ref).chain([None]).collect();
        let Some(target) = defined(self.target(&statement, Exact { budget: &budget }, &fixed))?
        else {
            return Ok((1, true));
        };
        let (mut test, mut all) = (Test::new(&budget, [2, PERIOD_LIMIT - 1])?, 1u64);
        let mut note = |node: &Tree| {
            let [_, d] = test.pair(node.index()?, PERIOD_LIMIT - 1, &vec![0; fixed.len()]).ok()?;
            all = (all / all.gcd(d)).saturating_mul(d.max(1));
            None::<()>
        };
        target.top.find(&mut note).or_else(|| target.bottom.find(&mut note));
        Ok((all, self.unknown.is_some() == target.solved.is_some()))
    }
}

/// A modulus is multiplied so many times by its prime.
fn steps(hint: &Hint, times: u32) -> Vec<Step> {
    let step = |factor, tests| Step { factor, tests, left: u64::MAX };
    match hint {
        &Hint::Modulus(modulus) => {
            let prime = (2..modulus).find(|&prime| modulus % prime == 0).unwrap_or(modulus);
            let modulus = modulus.saturating_mul(prime.saturating_pow(times)).min(MAX_COMPOSITE);
            vec![step(modulus, vec![[modulus; 2]])]
        }
        Hint::Steps(steps) => {
            let fits = |&[prime, period]: &[u64; 2]| prime < PRIME_LIMIT && period < PERIOD_LIMIT;
            let fitting = |tests: &[[u64; 2]]| tests.iter().copied().filter(fits).collect();
            steps.iter().map(|(factor, tests)| step(*factor, fitting(tests))).collect()
        }
    }
}
