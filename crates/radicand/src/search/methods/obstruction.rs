//! A power of a prime modulo which a congruence has no solution at all.

use alloc::vec::Vec;

use crate::Natural;
use crate::search::sieve::congruence::Congruence;
use crate::search::sieve::moduli::{find_prime, powers};
use crate::search::sieve::residues::Reduced;
use crate::search::sieve::simplify::cleared;
use crate::search::size::Size;
use crate::search::space::{Space, Span};
use crate::search::target::Target;
use crate::search::tuning::{EULER_COST, SET_UP_COST, TABLE_COST};
use crate::word::modular::{Divisor, MAX_MODULUS};
use crate::word::primes::{is_prime_power, least_factor};

/// The moduli up to here are tried however few the points are.
const SMALL_MODULUS: u32 = 1 << 10;

/// What holds at every hit of a target, if that is a quotient of polynomials of moderate size.
pub(in crate::search) fn congruence_of(
    target: &Target,
    letters: usize,
    max_bits: u64,
) -> Option<Congruence> {
    target
        .shape()
        .as_algebraic()
        .ok()
        .filter(|()| Size::expansion_cost(&target.tree()) < SET_UP_COST)?;
    cleared(&target.polynomials(letters, max_bits)?, target.form, target.is_integral)
}

/// The look costs less than the search of so many points that it may save, and no more than the budget.
pub(in crate::search) fn find(
    congruence: &Congruence,
    letters: usize,
    points: f64,
    budget: f64,
) -> Option<u32> {
    let (value_cost, mut spent) = (congruence.residue_cost(), 0.0);
    // `None` gives the look up.
    let mut allows_none = |reduced: &Reduced, modulus: u32, is_prime: bool| {
        let divisor = Divisor::new(modulus);
        if let Some(verdicts) =
            (is_prime && letters < 2).then(|| reduced.verdicts(divisor, 0)).flatten()
        {
            let allows_any =
                verdicts.inspect(|_| spent += value_cost + EULER_COST).any(|passes| passes);
            return (spent < budget || !allows_any).then_some(!allows_any);
        }
        let rows: Space =
            (1..letters).map(|_| Span { first: 0.into(), len: modulus.into() }).collect();
        let table = reduced.table(divisor);
        for row in (0u64..).map(Natural::from).take_while(|row| *row < rows.len) {
            spent += TABLE_COST
                + f64::from(modulus) * value_cost * congruence.values_for_an_entry(modulus);
            let others: Vec<u32> =
                rows.offsets_at(row).iter().filter_map(|offset| offset.try_into().ok()).collect();
            if spent > budget {
                return None;
            } else if table.row(&others, 0).contains(&true) {
                return Some(false);
            }
        }
        Some(true)
    };
    let mut verdict =
        |reduced: &Reduced, modulus, is_prime| match allows_none(reduced, modulus, is_prime) {
            Some(allows_none) => allows_none.then_some(Some(modulus)),
            None => Some(None),
        };
    if letters > 1 {
        let mut moduli = (2..=SMALL_MODULUS).filter(|&modulus| {
            is_prime_power(modulus) && congruence.can_rule_out(least_factor(modulus), true)
        });
        return moduli.find_map(|modulus| {
            verdict(&Reduced::new(congruence, modulus.into()), modulus, false)
        })?;
    }
    let limit = ((libm::sqrt(points) / 4.0) as u32).clamp(SMALL_MODULUS, MAX_MODULUS);
    find_prime(congruence, [limit; 2], |prime, _, reduced| {
        powers(prime, limit).find_map(|power| verdict(reduced, power, power == prime))
    })?
}
