//! From `f = d y^k`, with polynomials f and d, to a congruence `g = D y^k` that the sieve is good at.
//!
//! Each step keeps every hit. It may add others, which the judge then refutes.

use alloc::vec::Vec;

use super::congruence::Congruence;
use crate::arith::divide::remainder;
use crate::formula::expand::{Limits, MAX_DEGREE, Quotient};
use crate::formula::polynomial::Polynomial;
use crate::number::division::strip;
use crate::number::gcd;
use crate::search::target::{Form, Target};
use crate::word::primes::first_primes;
use crate::{Fraction, Integer, IntegerRoots, Natural};

/// A longer content is only taken out whole.
const MAX_FACTORED_BITS: u64 = 1 << 16;
/// Polynomials are not multiplied or divided if all their coefficients could then have more bits.
const MAX_BITS: u64 = 1 << 24;

/// A congruence in any number of letters. `None` if its polynomial is over the limits.
///
/// From `f = d y^k` follows `f d^(k - 1) = (d y)^k`. That root is rational, and so an integer, as its power is one.
pub(in crate::search) fn cleared(
    quotient: &Quotient,
    form: Form,
    is_integral: bool,
) -> Option<Congruence> {
    let Quotient { numerator: f, denominator: d } = quotient;
    let limits = Limits { at: 0, max_bits: MAX_BITS };
    Some(match (form, d.as_constant()) {
        (Form::AnyPower, _) => return None,
        (Form::Zero | Form::HasZero, _) => Congruence {
            has_unknown: form == Form::HasZero,
            ..Congruence::new(f.clone(), &0.into(), 1)
        },
        (Form::PowerOf(base), constant) => {
            Congruence { base: Some(base), ..Congruence::new(f.clone(), &constant?, 1) }
        }
        (Form::Power(k), Some(constant)) if is_integral => Congruence::new(f.clone(), &constant, k),
        (Form::Power(k), _) => Congruence::new(
            limits.any_product(f, &limits.power(d, k - 1).ok()?).ok()?,
            &1.into(),
            k,
        ),
    })
}

/// The pseudo-division of a quotient in one letter whose root is an integer, if its divisor varies and that is cheap.
pub(in crate::search) fn divided(
    quotient: &Quotient,
    target: &Target,
) -> Option<(Integer, Polynomial, Polynomial)> {
    let Quotient { numerator: f, denominator: d } = quotient;
    // Each step may lengthen every coefficient by the bits of d.
    let steps = u64::from(f.degree().saturating_sub(d.degree()) + 1);
    let is_cheap = (steps * u64::from(f.degree())).saturating_mul(d.value_bits(0)) <= MAX_BITS;
    (d.degree() > 0 && target.is_integral && target.form.is_power() && is_cheap)
        .then(|| f.pseudo_division(d))
}

/// The quotient without a divisor that goes into it. That must be the formula's own, so that no hit has it 0.
pub(in crate::search) fn cancelled(quotient: Quotient, target: &Target) -> Quotient {
    match target.denominator.is_constant().then(|| divided(&quotient, target)).flatten() {
        Some((scale, whole, rest)) if rest.terms.is_empty() => {
            Quotient { numerator: whole, denominator: Polynomial::constant(scale) }
        }
        _ => quotient,
    }
}

/// The part of the series `g^(1/k)` from the top down to the constant term, as a polynomial and a positive number to divide it
/// by. There is one if k divides the degree, and the leading coefficient is a k-th power. It follows from `k g h' = g' h`.
pub(in crate::search) fn root_part(g: &Polynomial, k: u32) -> Option<(Polynomial, Integer)> {
    let degree =
        Some(g.degree_in(0)).filter(|&degree| degree % k == 0 && degree <= 2 * MAX_DEGREE)?;
    let leading = &g.terms[0].coefficient;
    let (mut root, mut scale) = (Vec::from([leading.exact_root(k)?]), Integer::from(1));
    for place in 1..=i64::from(degree / k) {
        let terms = g.terms[1..].iter().filter_map(|term| {
            let down = i64::from(degree - term.powers.of(0));
            let weight = Integer::from((i64::from(k) + 1) * down - i64::from(k) * place);
            Some(
                root.get(usize::try_from(place - down).ok()?)?
                    .times(&term.coefficient)
                    .times(&weight),
            )
        });
        let sum = terms.fold(Integer::default(), |sum, term| sum.plus(&term));
        let divisor = leading.times(&(i64::from(k) * place).into());
        let common = Integer::new(divisor.is_negative(), gcd(sum.magnitude(), divisor.magnitude()));
        let factor = divisor.exact_over(&common)?;
        if factor != 1.into() {
            scale = Some(scale.times(&factor))
                .filter(|scale| scale.magnitude().bit_len() * u64::from(degree) < MAX_BITS / 16)?;
            root.iter_mut().for_each(|earlier| *earlier = earlier.times(&factor));
        }
        root.push(sum.exact_over(&common)?);
    }
    Some((Polynomial::of_coefficients(root.into_iter().rev()), scale))
}

/// The content without the `k`-th powers of small primes, or 1 if it is itself such a power.
fn without_powers(mut content: Natural, k: u32) -> Natural {
    const PRIMES: [u32; 128] = first_primes();
    if content.is_power(k) {
        return 1u8.into();
    }
    for prime in PRIMES {
        let bits = content.bit_len();
        if bits > MAX_FACTORED_BITS
            || u64::from(k) >= bits
            || remainder(content.as_limbs(), prime.into()) != 0
        {
            continue;
        }
        content = strip(&content, &Natural::from(prime).pow(k)).0;
    }
    content
}

/// A congruence in one letter that holds just where the polynomial is 0, and in which the walk finds that.
fn zeros_of(polynomial: &Polynomial) -> Congruence {
    Congruence::new(polynomial.times(polynomial).negated(), &1.into(), 2)
}

/// Takes out of a congruence in one letter what every small modulus would let pass.
pub(in crate::search) fn without_common_powers(congruence: Congruence) -> Congruence {
    let Congruence { polynomial: g, denominator, k, has_unknown, .. } = &congruence;
    if denominator.bit_len() == 0 && !has_unknown {
        return zeros_of(g);
    } else if *k == 1 || g.degree_in(0) == 0 {
        return congruence;
    }
    let (content, is_falling) = (g.content(), g.terms[0].coefficient.is_negative());
    let primitive = if is_falling { g.over(&content).negated() } else { g.over(&content) };
    let factor = Fraction::new(Integer::new(is_falling, content), denominator.clone())
        .expect("D is not zero");
    let root = root_part(&primitive, *k)
        .filter(|(root, scale)| *scale == 1.into() && root.pow(*k) == primitive);
    match (root.map(|(root, _)| root), factor.exact_root(*k)) {
        // `factor h^k` is a power only where h is 0, or else wherever it is an integer.
        (Some(h), None) => zeros_of(&h),
        (Some(h), Some(root)) => {
            Congruence::new(h.scaled(root.numerator()), &root.denominator().clone().into(), 1)
        }
        // If `s^k` divides the factor's numerator, then it is prime to the denominator, and s divides y.
        (None, _) => {
            let rest = Integer::new(
                is_falling,
                without_powers(factor.numerator().magnitude().clone(), *k),
            );
            Congruence::new(primitive.scaled(&rest), &factor.denominator().clone().into(), *k)
        }
    }
}
