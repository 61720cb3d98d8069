//! The factors of a number within a budget, and the square roots modulo it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::number::division::{divide, strip};
use crate::number::gcd;
use crate::word::modular::{MAX_PRIME, is_large_prime};
use crate::word::primes::first_primes;
use crate::{Integer, IntegerRoots, Natural};

/// A longer number is not tested for being a prime.
const MAX_BITS: u64 = 1 << 11;

/// Each prime, with its exponent.
pub(super) type Factors = Vec<(Natural, u32)>;

/// Above 2^64, a yes is only probable. Without the feature for primes, there is none above 2^48.
fn is_prime(n: &Natural) -> bool {
    match u64::try_from(n) {
        Ok(word @ ..MAX_PRIME) => is_large_prime(word),
        #[cfg(feature = "primes")]
        _ => crate::primes::is_prime(n),
        #[cfg(not(feature = "primes"))]
        _ => false,
    }
}

fn times(a: &Natural, b: &Natural, modulus: &Natural) -> Natural {
    divide(&a.times(b), modulus).1
}

/// A proper factor by Pollard's rho, with Brent's search for the cycle. Each product takes one from the budget for each limb.
fn by_rho(n: &Natural, budget: &mut u64) -> Option<Natural> {
    const BATCH: u64 = 32;
    for shift in 1u64.. {
        let (mut x, mut saved, mut steps) = (Natural::from(2u8), Natural::ZERO, 0u64);
        loop {
            *budget = budget.checked_sub(2 * BATCH * n.as_limbs().len().pow(2) as u64)?;
            if steps == 0 || (steps / BATCH).is_power_of_two() {
                saved = x.clone();
            }
            let mut gaps = Vec::new();
            for _ in 0..BATCH {
                x = times(&x, &x, n).plus(&shift.into());
                gaps.push(Integer::from(x.clone()).minus(&saved.clone().into()).into_magnitude());
            }
            steps += BATCH;
            if !gcd(&gaps.iter().fold(1u8.into(), |product, gap| times(&product, gap, n)), n)
                .is_one()
            {
                match gaps
                    .iter()
                    .map(|gap| gcd(gap, n))
                    .find(|factor| !factor.is_one() && factor != n)
                {
                    Some(factor) => return Some(factor),
                    None => break,
                }
            }
        }
    }
    None
}

/// The factors of a number that is not 0, by trial division and then at most so many products of limbs.
pub(super) fn factors(n: &Natural, mut budget: u64) -> Option<Factors> {
    const PRIMES: [u32; 168] = first_primes();
    let (mut rest, mut found) = (n.clone(), BTreeMap::<Natural, u32>::new());
    for prime in PRIMES {
        if crate::arith::divide::remainder(rest.as_limbs(), prime.into()) == 0 {
            let count;
            (rest, count) = strip(&rest, &prime.into());
            found.insert(prime.into(), count.try_into().ok()?);
        }
    }
    let mut parts = Vec::from([(rest, 1)]);
    while let Some((part, exponent)) = parts.pop() {
        if let Some((base, power)) = part.perfect_power() {
            parts.push((base, exponent * power));
        } else if part.bit_len() > MAX_BITS {
            return None;
        } else if is_prime(&part) {
            *found.entry(part).or_default() += exponent;
        } else if !part.is_one() {
            let factor = by_rho(&part, &mut budget)?;
            parts.extend([(divide(&part, &factor).0, exponent), (factor, exponent)]);
        }
    }
    Some(found.into_iter().collect())
}

/// Every divisor, unless there are more than `most`.
pub(super) fn divisors(factors: &[(Natural, u32)], most: usize) -> Option<Vec<Natural>> {
    factors.iter().try_fold(Vec::from([1u8.into()]), |all: Vec<Natural>, (prime, exponent)| {
        let powers = (0..=*exponent).map(|exponent| prime.pow(exponent));
        let multiples =
            powers.flat_map(|power| all.iter().map(move |divisor| divisor.times(&power)));
        (all.len().saturating_mul(*exponent as usize + 1) <= most).then(|| multiples.collect())
    })
}

fn pow(base: &Natural, exponent: &Natural, modulus: &Natural) -> Natural {
    (0..exponent.bit_len()).rev().fold(1u8.into(), |power, bit| {
        let square = times(&power, &power, modulus);
        if crate::arith::linear::word_at(exponent.as_limbs(), bit) & 1 == 1 {
            times(&square, base, modulus)
        } else {
            square
        }
    })
}

/// The inverse of a unit modulo a power of a prime, by Euler's theorem.
fn inverse(unit: &Natural, prime: &Natural, power: &Natural) -> Natural {
    pow(unit, &power.minus(&divide(power, prime).0).minus(&1u8.into()), power)
}

/// A square root of a unit modulo an odd prime, by the method of Tonelli and Shanks.
fn root_modulo_prime(unit: &Natural, prime: &Natural) -> Option<Natural> {
    let order = prime.minus(&1u8.into());
    let is_square = |n: &Natural| pow(n, &Natural::scaled(order.as_limbs(), -1), prime).is_one();
    let (odd, mut twos) = is_square(unit).then(|| strip(&order, &2u8.into()))?;
    let mut generator = pow(&(2u64..).map(Natural::from).find(|n| !is_square(n))?, &odd, prime);
    // The root squared is the unit times the error. The order of the error is a lower power of 2 than the generator's.
    let (mut root, mut error) = (
        pow(unit, &Natural::scaled(odd.successor().as_limbs(), -1), prime),
        pow(unit, &odd, prime),
    );
    while !error.is_one() {
        let squares =
            core::iter::successors(Some(error.clone()), |power| Some(times(power, power, prime)));
        let order_twos = squares.take(twos as usize).position(|power| power.is_one())? as u64;
        let step = pow(&generator, &Natural::shifted(&[1], twos - order_twos - 1), prime);
        (generator, root, twos) =
            (times(&step, &step, prime), times(&root, &step, prime), order_twos);
        error = times(&error, &generator, prime);
    }
    Some(root)
}

/// Every z from 0 with `z² = a` modulo each power of a prime, from exponent 0 to this one, a digit at a time. If the prime
/// is large, its square does not divide both a and that power.
pub(super) fn roots_modulo_powers(
    a: &Integer,
    prime: &Natural,
    exponent: u32,
) -> Vec<Vec<Natural>> {
    let (mut all, mut power) = (Vec::from([Vec::from([Natural::ZERO])]), Natural::from(1u8));
    let unit = a.modulo(prime);
    for known in 0..exponent {
        let next = power.times(prime);
        let excess = |z: &Natural| a.minus(&z.pow(2).into()).modulo(&next);
        let lifted = |z: &Natural| -> Vec<Natural> {
            let with_digit = |digit: Natural| z.plus(&digit.times(&power));
            if *prime == 2u8.into() {
                [z.clone(), z.plus(&power)].into()
            } else if unit.bit_len() == 0 {
                // Every digit then gives the same square.
                (known == 0).then_some(Natural::ZERO).into_iter().collect()
            } else if known == 0 {
                root_modulo_prime(&unit, prime)
                    .into_iter()
                    .flat_map(|root| [prime.minus(&root), root])
                    .collect()
            } else {
                [with_digit(times(
                    &divide(&excess(z), &power).0,
                    &inverse(&z.plus(z), prime, prime),
                    prime,
                ))]
                .into()
            }
        };
        let roots = all[known as usize]
            .iter()
            .flat_map(lifted)
            .filter(|z| excess(z).bit_len() == 0)
            .collect();
        all.push(roots);
        power = next;
    }
    all
}

/// Every number below `modulus * power` that is one of the first list modulo `modulus`, and one of the second modulo the power
/// of a prime that does not divide that.
pub(super) fn combined(
    first: &[Natural],
    modulus: &Natural,
    second: &[Natural],
    [prime, power]: [&Natural; 2],
) -> Vec<Natural> {
    let scale = if power.is_one() { Natural::ZERO } else { inverse(modulus, prime, power) };
    let both = |a: &Natural, b: &Natural| {
        let gap = Integer::from(b.clone()).minus(&a.clone().into()).modulo(power);
        a.plus(&times(&gap, &scale, power).times(modulus))
    };
    first.iter().flat_map(|a| second.iter().map(|b| both(a, b))).collect()
}
