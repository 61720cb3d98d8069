//! From `f = g y^k`, with polynomials f and g, to an equation that the sieve is good at.
//!
//! Each step keeps every hit. It may add others, which the proof then refutes.

use alloc::vec::Vec;

use super::equation::Equation;
use crate::arch::Kernel;
use crate::arith::divide::remainder;
use crate::formula::expand::{Limits, MAX_DEGREE, Quotient};
use crate::formula::polynomial::Polynomial;
use crate::number::division::exact_quotient;
use crate::search::space::Span;
use crate::search::target::Target;
use crate::settings::thresholds::general::LEAST_STRAND_LEN;
use crate::word::primes::first_primes;
use crate::{Fraction, Integer, IntegerRoots, Natural};

/// A longer content is only taken out whole.
const MAX_FACTORED_BITS: u64 = 1 << 16;
/// A quotient is not divided out if all its coefficients could then have more bits.
const MAX_DIVISION_BITS: u64 = 1 << 24;

pub(in crate::search) struct Simplified {
    pub(in crate::search) equation: Equation,
    /// Every hit is smaller in size than this.
    pub(in crate::search) x_bound: Option<Integer>,
}

/// A polynomial and a constant that is not zero, for which `polynomial = constant * y^k` holds in integers at every hit.
///
/// From `f = g y^k` follows `f g^(k - 1) = (g y)^k`. That root is rational, and so an integer, as its power is one.
/// `None` if that polynomial is over the limits.
pub(in crate::search) fn cleared(
    quotient: &Quotient,
    target: &Target,
    k: u32,
) -> Option<(Polynomial, Integer)> {
    let Quotient { numerator, denominator } = quotient;
    if let Some(constant) = denominator.as_constant().filter(|it| !it.is_zero() && target.is_integral) {
        return Some((numerator.clone(), constant));
    }
    let limits = Limits { at: 0, max_bits: 1 << 24 };
    Some((limits.any_product(numerator, &limits.power(denominator, k - 1).ok()?).ok()?, 1.into()))
}

/// `scale f = quotient g + rest`, where `scale` is not zero and `rest` has a lower degree than g.
fn pseudo_division(f: &Polynomial, g: &Polynomial) -> (Integer, Polynomial, Polynomial) {
    let lead = &g.terms[0].coefficient;
    let (mut scale, mut quotient, mut rest) = (Integer::from(1), Polynomial::default(), f.clone());
    while let Some(top) = rest.terms.first()
        && let Some(shift) = top.powers.of(0).checked_sub(g.degree_in(0))
    {
        let step = Polynomial::monomial(top.coefficient.clone(), 0, shift);
        rest = rest.scaled(lead).plus(&step.times(g).negated());
        quotient = quotient.scaled(lead).plus(&step);
        scale = scale.times(lead);
    }
    (scale, quotient, rest)
}

/// From this size of x on, a polynomial has the sign of its leading term, and so is not zero.
///
/// This is Fujiwara's bound. With `a_n` the leading coefficient, let `|x| >= 2^(1 + b)`, where
/// `b (n - i) > bits(a_i) - bits(a_n)` for each other term. Then `|a_i / a_n| < (|x| / 2)^(n - i)`, so term `i`
/// is below `2^-(n - i)` of the leading term. These sum to less than 1.
fn sign_bound(polynomial: &Polynomial) -> Natural {
    let (leading, others) = polynomial.terms.split_first().expect("the polynomial is not zero");
    let needed = others.iter().map(|term| {
        let [bits, leading_bits] = [term, leading].map(|it| it.coefficient.magnitude().bit_len());
        (bits + 1)
            .saturating_sub(leading_bits)
            .div_ceil((leading.powers.of(0) - term.powers.of(0)).into())
    });
    Natural::shifted(&[1], 1 + needed.max().unwrap_or(0))
}

/// The polynomial whose `k`-th power this is, if there is one. Its coefficients are those of the power series
/// `g^(1/k)` from the top, which follow from `k g h' = g' h`.
fn polynomial_root(g: &Polynomial, k: u32) -> Option<Polynomial> {
    let degree = Some(g.degree_in(0)).filter(|&it| it % k == 0 && it <= 2 * MAX_DEGREE)?;
    let leading = &g.terms[0].coefficient;
    let mut root = Vec::from([leading.exact_root(k)?]);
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
        let size = exact_quotient(
            sum.magnitude(),
            leading.times(&(i64::from(k) * place).into()).magnitude(),
        )?;
        root.push(Integer::new(sum.is_negative(), size));
    }
    Some(Polynomial::of_coefficients(root.into_iter().rev())).filter(|root| root.pow(k) == *g)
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
        // The powers double while they divide, and are then tried again on the way down.
        let mut powers = Vec::from([Natural::from(prime).pow(k)]);
        let mut is_rising = true;
        while let Some(power) = powers.last() {
            match exact_quotient(&content, power) {
                Some(rest) if is_rising => (content, _) = (rest, powers.push(power.pow(2))),
                Some(rest) => (content, _) = (rest, powers.pop()),
                None => (is_rising, _) = (false, powers.pop()),
            }
        }
    }
    content
}

/// An equation that holds just where the polynomial is 0.
fn zeros_of(polynomial: &Polynomial) -> (Polynomial, Integer, u32) {
    (polynomial.times(polynomial).negated(), 1.into(), 2)
}

/// Takes out of `g = D y^k` what every small modulus would let pass.
fn without_common_powers(
    g: Polynomial,
    denominator: Integer,
    k: u32,
) -> (Polynomial, Integer, u32) {
    if k == 1 || g.degree_in(0) == 0 {
        return (g, denominator, k);
    }
    let (content, is_falling) = (g.content(), g.terms[0].coefficient.is_negative());
    let primitive = if is_falling { g.over(&content).negated() } else { g.over(&content) };
    let factor = Integer::new(is_falling != denominator.is_negative(), content);
    let factor = Fraction::new(factor, denominator.into_magnitude()).expect("D is not zero");
    match (polynomial_root(&primitive, k), factor.exact_root(k)) {
        // `factor h^k` is a power only where h is 0, or else wherever it is an integer.
        (Some(h), None) => zeros_of(&h),
        (Some(h), Some(root)) => (h.scaled(root.numerator()), root.denominator().clone().into(), 1),
        // If `s^k` divides the factor's numerator, then it is prime to the denominator, and s divides y.
        (None, _) => {
            let rest = without_powers(factor.numerator().magnitude().clone(), k);
            let rest = Integer::new(factor.numerator().is_negative(), rest);
            (primitive.scaled(&rest), factor.denominator().clone().into(), k)
        }
    }
}

impl Simplified {
    pub(in crate::search) fn new(
        kernel: Kernel,
        quotient: &Quotient,
        target: &Target,
        k: u32,
        span: &Span,
    ) -> Self {
        let Quotient { numerator: f, denominator: g } = quotient;
        let is_long = span.len >= LEAST_STRAND_LEN.into();
        let mut x_bound = None;
        let mut divided = None;
        // Each step of the division may lengthen every coefficient by the bits of g.
        let steps = u64::from(f.degree().saturating_sub(g.degree()) + 1);
        let is_cheap =
            (steps * u64::from(f.degree())).saturating_mul(g.value_bits(0)) <= MAX_DIVISION_BITS;
        if g.degree_in(0) > 0 && target.is_integral && is_long && is_cheap {
            let (scale, whole, rest) = pseudo_division(f, g);
            if !rest.terms.is_empty() {
                // At a hit g divides f, and so the rest. Then the rest is 0, or no smaller in size than g.
                let gap = g.times(g).plus(&rest.times(&rest).negated());
                x_bound = Some(sign_bound(&gap).max(sign_bound(&rest)).into());
            } else if target.denominator.is_constant() {
                // Here g is the formula's own divisor, and no hit has it 0.
                divided = Some((whole, scale));
            }
        }
        let (polynomial, denominator, k) = match divided.or_else(|| cleared(quotient, target, k)) {
            _ if g.terms.is_empty() => zeros_of(f),
            Some((polynomial, denominator)) if is_long => {
                without_common_powers(polynomial, denominator, k)
            }
            Some((polynomial, denominator)) => (polynomial, denominator, k),
            None => (Polynomial::default(), 1.into(), 1),
        };
        Self { equation: Equation::new(kernel, polynomial, &denominator, k, span.bits()), x_bound }
    }
}
