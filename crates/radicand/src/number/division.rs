//! The quotient of two numbers.

use super::integer::Integer;
use super::natural::Natural;
use crate::arch::Kernel;
use crate::arith::divide::{long_division, remainder};

/// The quotient and the remainder, for a divisor that is not zero.
pub(crate) fn divide(n: &Natural, divisor: &Natural) -> (Natural, Natural) {
    if let (Ok(n), Ok(divisor)) = (u128::try_from(n), u128::try_from(divisor)) {
        return ((n / divisor).into(), (n % divisor).into());
    }
    let (limbs, divisor) = (n.as_limbs(), divisor.as_limbs());
    if divisor == [1] {
        return (n.clone(), Natural::ZERO);
    }
    let mut quotient = Natural::ZERO;
    let rest = Natural::build(limbs.len(), |rest| {
        rest.copy_from_slice(limbs);
        quotient = Natural::build((limbs.len() + 1).saturating_sub(divisor.len()), |quotient| {
            long_division(Kernel::active(), quotient, rest, divisor);
        });
    });
    (quotient, rest)
}

pub(crate) fn exact_quotient(n: &Natural, divisor: &Natural) -> Option<Natural> {
    let (quotient, rest) = divide(n, divisor);
    (rest.bit_len() == 0).then_some(quotient)
}

/// A number that is not 0 without all its factors `factor`, which is at least 2, and how many those were.
pub(crate) fn strip(n: &Natural, factor: &Natural) -> (Natural, u64) {
    // The powers are squared while they divide, and are then tried again on the way down.
    let (mut rest, mut count, mut powers) = (n.clone(), 0, alloc::vec![factor.clone()]);
    while let Some(quotient) = exact_quotient(&rest, &powers[powers.len() - 1]) {
        (rest, count) = (quotient, count + (1 << (powers.len() - 1)));
        powers.push(powers[powers.len() - 1].pow(2));
    }
    for (doublings, power) in powers.iter().enumerate().rev() {
        if let Some(quotient) = exact_quotient(&rest, power) {
            (rest, count) = (quotient, count + (1 << doublings));
        }
    }
    (rest, count)
}

impl Integer {
    /// The quotient by a divisor that is not zero, if that is an integer.
    pub(crate) fn exact_over(&self, divisor: &Self) -> Option<Self> {
        let size = exact_quotient(self.magnitude(), divisor.magnitude())?;
        Some(Self::new(self.is_negative() != divisor.is_negative(), size))
    }

    /// The quotient, rounded down.
    pub(crate) fn floor_over(&self, divisor: &Natural) -> Self {
        let (size, rest) = divide(self.magnitude(), divisor);
        let is_lowered = self.is_negative() && rest.bit_len() > 0;
        Self::new(self.is_negative(), if is_lowered { size.successor() } else { size })
    }

    /// The residue that is not negative.
    pub(crate) fn modulo(&self, modulus: &Natural) -> Natural {
        let size = divide(self.magnitude(), modulus).1;
        if self.is_negative() && size.bit_len() > 0 { modulus.minus(&size) } else { size }
    }

    /// The same modulo a word.
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        let size = remainder(self.magnitude().as_limbs(), modulus);
        if self.is_negative() && size > 0 { modulus - size } else { size }
    }
}

#[test]
fn quotients_at_and_beside_each_multiple() {
    use crate::testing::{big, random_limbs, rng};

    let mut rng = rng(51);
    let lens = [1, 2, 3, 4, 9, 15, 16, 17, 33, 100, 700];
    for (len, quotient_len) in lens.into_iter().flat_map(|a| lens.map(|b| (a, b - 1))) {
        for _ in 0..20 {
            let divisor = big(&random_limbs(&mut rng, len)) + 1u8;
            let quotient = big(&random_limbs(&mut rng, quotient_len));
            for rest in [0u8.into(), &divisor - 1u8, big(&random_limbs(&mut rng, len)) % &divisor] {
                let [n, divisor] = [&(&quotient * &divisor + &rest), &divisor]
                    .map(|n| Natural::from_limbs(&n.to_u64_digits()));
                let found = <[_; 2]>::from(divide(&n, &divisor)).map(|n| big(n.as_limbs()));
                assert_eq!(found, [quotient.clone(), rest]);
            }
        }
    }
}
