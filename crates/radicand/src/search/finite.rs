//! A bound on the hits of a quotient of polynomials in one letter x, where one can be proven.
//!
//! At a hit, `f = d y^k`. Each case names polynomials that are not 0. Beyond the
//! [bound](Polynomial::sign_bound) of each, it has the sign of its leading term.
//!
//! 1. **A quotient.** Let y be an integer, and `s f = q d + r` with a number s and an r that is not 0, of lower degree than d.
//!    At a hit d divides f, and so r. Then r is 0 there, or `d² - r²` is not positive. Neither is so beyond their bounds.
//!
//! Otherwise `simplify` gives `g = D y^k` in integers, with a g that varies.
//!
//! 2. **A sign.** If k is even and D is not 0, g is not negative at a hit. That bounds each side on which it falls without end.
//!    `simplify` turns `g = 0`, and a power of a polynomial times a number that is no power, into `-h² = y²`.
//! 3. **Runge's method.** Let j divide k and the degree. Then `G = g D^(j - 1)` is the j-th power of an integer. Let its
//!    leading coefficient be one too. The top of the series of its j-th root gives a number S and a polynomial P, for which
//!    `R = S^j G - P^j` has a lower degree than `P^(j - 1)`. Suppose that R is not 0. The leading terms of
//!    `(P ± 1)^j - S^j G` are those of `±j P^(j - 1)`. So beyond their bounds, `S^j G` lies strictly between `(P - 1)^j` and
//!    `(P + 1)^j`. The only j-th power there is `P^j`, and beyond the bound of R it is not that.

use super::sieve::congruence::Congruence;
use super::sieve::simplify::{cancelled, cleared, divided, root_part, without_common_powers};
use super::size::Size;
use super::target::{Form, Target};
use super::tuning::SET_UP_COST;
use crate::formula::interval::{End, Interval};
use crate::formula::polynomial::Polynomial;
use crate::{Integer, IntegerRoots};

/// A polynomial of a higher degree takes too long to raise to a power.
const MAX_RUNGE_DEGREE: u32 = 200;

/// No hit is outside these values, for this reason.
pub(super) type Bound = (Interval, &'static str);

fn within(polynomials: &[Polynomial]) -> Interval {
    let bound =
        Integer::from(polynomials.iter().map(Polynomial::sign_bound).max().unwrap_or_default());
    Interval::new(bound.negated(), bound)
}

fn by_runge(Congruence { polynomial: g, denominator, k, .. }: &Congruence) -> Option<Interval> {
    let degree = Some(g.degree_in(0)).filter(|&degree| degree <= MAX_RUNGE_DEGREE)?;
    (2..=degree).filter(|j| k % j == 0 && degree % j == 0).find_map(|j| {
        let whole = g.scaled(&denominator.pow(j - 1).into());
        let (root, scale) = root_part(&whole, j)?;
        let scaled = whole.scaled(&scale.pow(j)).negated();
        let gaps =
            [-1, 0, 1].map(|step| root.plus(&Polynomial::constant(step)).pow(j).plus(&scaled));
        (!gaps[1].terms.is_empty()).then(|| within(&gaps))
    })
}

fn of_congruence(congruence: Congruence) -> Option<Bound> {
    let congruence = without_common_powers(congruence);
    let Congruence { polynomial: g, k, .. } = &congruence;
    if let Some(value) = g.as_constant() {
        let is_hit = value
            .exact_over(&congruence.denominator.clone().into())
            .is_some_and(|power| power.is_power(*k));
        return (!is_hit)
            .then(|| (Interval::new(1, 0), "the letter drops out, and what is left fails"));
    } else if let Some(values) = by_runge(&congruence) {
        return Some((
            values,
            "beyond a bound, the value lies strictly between two neighbouring powers",
        ));
    }
    let (falls_upward, near) =
        (g.terms[0].coefficient.is_negative(), within(core::slice::from_ref(g)));
    let falls_downward = falls_upward == (g.degree_in(0) % 2 == 0);
    let values = Interval::new(
        if falls_downward { near.least } else { End::Below },
        if falls_upward { near.most } else { End::Above },
    );
    (k % 2 == 0 && values != Interval::ALL)
        .then_some((values, "beyond a bound, what must be a square is negative"))
}

/// The bound for a target in one letter, if it has one and multiplying it out takes less than this time.
pub(super) fn bound(target: &Target, max_bits: u64, budget: f64) -> Option<Bound> {
    let is_cheap = || Size::expansion_cost(&target.tree()) < budget.min(SET_UP_COST);
    let is_suited = target.shape().as_algebraic().is_ok()
        && (target.form.is_power() || target.form == Form::Zero);
    let quotient = (is_suited && is_cheap()).then(|| target.polynomials(1, max_bits))??;
    if let Some((.., rest)) = divided(&quotient, target).filter(|(.., rest)| !rest.terms.is_empty())
    {
        let gap = quotient.denominator.pow(2).plus(&rest.pow(2).negated());
        return Some((
            within(&[gap, rest]),
            "beyond a bound, the divisor is larger than the rest that it would have to divide",
        ));
    }
    of_congruence(cleared(&cancelled(quotient, target), target.form, target.is_integral)?)
}
