//! The integer zeros of a polynomial in one variable, from their lowest digits up.
//!
//! 1. A zero is one modulo every prime p. Take a p modulo which the derivative is not 0 at any zero.
//! 2. By Hensel's lemma, each zero modulo p then lifts to just one modulo each power of p. A step of Newton's method doubles
//!    the number of its digits in base p, and one more does so for the inverse of the derivative.
//! 3. Once the power is over twice the bound on all zeros, an integer zero is the lift of least size. The exact value decides.
//!
//! A repeated factor may leave no such p. Without repeated factors, every p will do that does not divide the discriminant.

use alloc::vec::Vec;

use super::polynomial::Polynomial;
use crate::word::modular::{Field, is_large_prime};
use crate::{Integer, IntegerRoots};

/// After so many primes that will not do, the repeated factors are divided out.
const PRIMES_BEFORE_GCD: usize = 8;

fn reduced(value: &Integer, modulus: &Integer) -> Integer {
    value.modulo(modulus.magnitude()).into()
}

fn value_modulo(polynomial: &Polynomial, x: &Integer, modulus: &Integer) -> Integer {
    let times = |a: &Integer, b: &Integer| reduced(&a.times(b), modulus);
    polynomial.horner_steps().fold(Integer::default(), |sum, (coefficient, gap)| {
        let power = (0..u32::BITS - gap.leading_zeros()).rev().fold(1.into(), |power, bit| {
            let square = times(&power, &power);
            if gap >> bit & 1 == 1 { times(&square, x) } else { square }
        });
        times(&sum.plus(coefficient), &power)
    })
}

/// Each zero modulo a prime with the inverse of the derivative there, unless that is 0 at one of them.
fn simple_zeros(both: [&Polynomial; 2], prime: u64) -> Option<Vec<[Integer; 2]>> {
    let field = Field::new(prime);
    let [f, derivative] = both.map(|polynomial| {
        polynomial
            .horner_steps()
            .map(|(coefficient, gap)| (coefficient.residue(prime), gap))
            .collect::<Vec<_>>()
    });
    let value = |steps: &[(u64, u32)], x| {
        steps.iter().fold(0, |sum, &(coefficient, gap)| {
            field.times(sum + coefficient, field.pow(x, gap.into()))
        })
    };
    let with_inverse = |x: u64| {
        Some(value(&derivative, x))
            .filter(|&slope| slope != 0)
            .map(|slope| [x, field.pow(slope, prime - 2)].map(Integer::from))
    };
    (0..prime).filter(|&x| value(&f, x) == 0).map(with_inverse).collect()
}

fn primitive(polynomial: Polynomial) -> Polynomial {
    if polynomial.terms.is_empty() { polynomial } else { polynomial.over(&polynomial.content()) }
}

/// The polynomial over its greatest common divisor with its derivative.
fn without_repeated_factors(f: &Polynomial) -> Polynomial {
    let (mut a, mut b) = (f.clone(), f.derivative());
    while !b.terms.is_empty() {
        let rest = primitive(a.pseudo_division(&b).2);
        (a, b) = (b, rest);
    }
    primitive(f.pseudo_division(&a).1)
}

fn by_lifting(f: Polynomial) -> Vec<Integer> {
    let (mut f, bound) = (primitive(f.clone()), Integer::from(f.sign_bound()));
    let mut derivative = f.derivative();
    let mut primes = (3..).filter(|&number| is_large_prime(number)).enumerate();
    let (prime, starts) = loop {
        let (tried, prime) = primes.next().expect("the primes are endless");
        if tried == PRIMES_BEFORE_GCD {
            f = without_repeated_factors(&f);
            derivative = f.derivative();
        }
        if let Some(starts) = simple_zeros([&f, &derivative], prime) {
            break (prime, starts);
        }
    };
    let lifted = |[mut x, mut inverse]: [Integer; 2]| {
        let mut modulus = Integer::from(prime);
        while modulus <= bound.plus(&bound) {
            modulus = modulus.pow(2);
            x = reduced(&x.minus(&value_modulo(&f, &x, &modulus).times(&inverse)), &modulus);
            let error = value_modulo(&derivative, &x, &modulus).times(&inverse);
            inverse = reduced(&inverse.times(&Integer::from(2).minus(&error)), &modulus);
        }
        [x.minus(&modulus), x]
            .into_iter()
            .find(|x| x.magnitude() < bound.magnitude() && f.value_at(x).is_zero())
    };
    starts.into_iter().filter_map(lifted).collect()
}

/// The zeros in rising order, of a polynomial that is not 0. A pure power and a quadratic take one root of the engine instead.
pub(crate) fn integer_zeros(f: Polynomial) -> Vec<Integer> {
    let (k, zero) = (f.degree_in(0), Integer::default());
    let of = |power| {
        f.terms
            .iter()
            .find(|term| term.powers.of(0) == power)
            .map_or(&zero, |term| &term.coefficient)
    };
    let (a, c) = (of(k), of(0));
    let mut zeros: Vec<Integer> = if k == 0 {
        Vec::new()
    } else if f.terms.iter().all(|term| term.powers.of(0) % k == 0) {
        let root = c.negated().exact_over(a).and_then(|power| power.exact_root(k));
        root.iter().filter(|_| k % 2 == 0).map(Integer::negated).chain(root.clone()).collect()
    } else if k == 2 {
        let root = of(1).pow(2).minus(&a.times(c).times(&4.into())).exact_sqrt();
        let roots = root.iter().map(Integer::negated).chain(root.clone());
        roots.filter_map(|root| root.minus(of(1)).exact_over(&a.plus(a))).collect()
    } else {
        by_lifting(f)
    };
    zeros.sort_unstable();
    zeros.dedup();
    zeros
}
