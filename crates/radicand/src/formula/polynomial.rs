//! Polynomials with integer coefficients, in any number of variables.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::number::gcd;
use crate::runtime::heap;
use crate::{Integer, Natural};

/// The exponent of each variable in a term. Variable 0 stands apart, so that a polynomial in it alone takes no allocation
/// for each term. The others have no zero at their end.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Powers(u32, Vec<u32>);

impl Powers {
    pub(crate) fn of(&self, variable: usize) -> u32 {
        variable.checked_sub(1).map_or(self.0, |index| self.1.get(index).copied().unwrap_or(0))
    }

    /// The exponents of the variables from 1, without the zeros at their end.
    pub(crate) fn of_others(&self) -> &[u32] {
        &self.1
    }

    /// Each variable that the term has, with its exponent.
    pub(crate) fn each(&self) -> impl Iterator<Item = (usize, u32)> {
        [self.0]
            .into_iter()
            .chain(self.1.iter().copied())
            .enumerate()
            .filter(|&(_, power)| power > 0)
    }

    fn from_fn(variables: usize, power: impl Fn(usize) -> u32) -> Self {
        let len = (1..variables).rfind(|&variable| power(variable) > 0).unwrap_or(0);
        Self(power(0), (1..=len).map(power).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) powers: Powers,
    /// It is not zero.
    pub(crate) coefficient: Integer,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial {
    /// From the highest power of variable 0 down.
    pub(crate) terms: Vec<Term>,
}

impl Polynomial {
    /// A polynomial in variable 0. The constant term comes first.
    pub(crate) fn of_coefficients(
        coefficients: impl DoubleEndedIterator<Item = Integer> + ExactSizeIterator,
    ) -> Self {
        let power =
            |power: usize| power.try_into().expect("a polynomial has fewer than 2^32 terms");
        Self::of_terms(
            coefficients.enumerate().rev().map(|(place, coefficient)| (power(place), coefficient)),
        )
    }

    /// A polynomial in variable 0, from its powers in falling order, each with its coefficient.
    pub(crate) fn of_terms(terms: impl ExactSizeIterator<Item = (u32, Integer)>) -> Self {
        let mut kept = heap::with_capacity(terms.len());
        let terms = terms.filter(|(_, coefficient)| !coefficient.is_zero());
        kept.extend(
            terms.map(|(power, coefficient)| Term {
                powers: Powers(power, Vec::new()),
                coefficient,
            }),
        );
        Self { terms: kept }
    }

    /// For a polynomial in variable 0.
    pub(crate) fn derivative(&self) -> Self {
        let lowered = |Term { powers, coefficient }: &Term| {
            (powers.0.saturating_sub(1), coefficient.times(&powers.0.into()))
        };
        Self::of_terms(self.terms.iter().map(lowered))
    }

    pub(crate) fn constant(value: impl Into<Integer>) -> Self {
        Self::of_coefficients([value.into()].into_iter())
    }

    pub(crate) fn monomial(coefficient: Integer, variable: usize, power: u32) -> Self {
        let powers =
            Powers::from_fn(variable + 1, |other| if other == variable { power } else { 0 });
        Self::gathered([Term { powers, coefficient }].into_iter())
    }

    fn gathered(terms: impl Iterator<Item = Term>) -> Self {
        let mut sums = BTreeMap::<Powers, Integer>::new();
        for Term { powers, coefficient } in terms {
            let sum = sums.entry(powers).or_default();
            *sum = sum.plus(&coefficient);
        }
        let terms = sums.into_iter().rev().filter(|(_, sum)| !sum.is_zero());
        Self { terms: terms.map(|(powers, coefficient)| Term { powers, coefficient }).collect() }
    }

    pub(crate) fn as_constant(&self) -> Option<Integer> {
        match &self.terms[..] {
            [] => Some(Integer::default()),
            [only] if only.powers == Powers::default() => Some(only.coefficient.clone()),
            _ => None,
        }
    }

    pub(crate) fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|term| term.powers.of(variable)).max().unwrap_or(0)
    }

    /// The highest exponent of any variable.
    pub(crate) fn degree(&self) -> u32 {
        self.terms
            .iter()
            .flat_map(|term| term.powers.each())
            .map(|(_, power)| power)
            .max()
            .unwrap_or(0)
    }

    /// What one power of a variable is multiplied by.
    pub(crate) fn coefficient_of(&self, variable: usize, power: u32) -> Self {
        let without = |term: &Term| {
            let others = |other| if other == variable { 0 } else { term.powers.of(other) };
            Term {
                powers: Powers::from_fn(term.powers.1.len() + 1, others),
                coefficient: term.coefficient.clone(),
            }
        };
        Self::gathered(
            self.terms.iter().filter(|term| term.powers.of(variable) == power).map(without),
        )
    }

    /// The polynomial whose terms have other coefficients.
    pub(crate) fn map(&self, other: impl Fn(&Term) -> Integer) -> Self {
        let changed = |term: &Term| Term { powers: term.powers.clone(), coefficient: other(term) };
        Self {
            terms: self
                .terms
                .iter()
                .map(changed)
                .filter(|term| !term.coefficient.is_zero())
                .collect(),
        }
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        self.map(|term| term.coefficient.times(factor))
    }

    pub(crate) fn negated(&self) -> Self {
        self.map(|term| term.coefficient.negated())
    }

    /// For a divisor of every coefficient.
    pub(crate) fn over(&self, divisor: &Natural) -> Self {
        let divisor = Integer::from(divisor.clone());
        self.map(|term| term.coefficient.exact_over(&divisor).expect("it is a divisor"))
    }

    /// The greatest common divisor of the coefficients, which is 0 if there are none.
    pub(crate) fn content(&self) -> Natural {
        let sizes = || self.terms.iter().map(|term| term.coefficient.magnitude());
        let least = sizes().min().cloned().unwrap_or_default();
        sizes()
            .fold(least, |common, size| if common.is_one() { common } else { gcd(&common, size) })
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::gathered(self.terms.iter().chain(&other.terms).cloned())
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let product = |a: &Term, b: &Term| {
            let variables = 1 + a.powers.1.len().max(b.powers.1.len());
            let powers = Powers::from_fn(variables, |variable| {
                a.powers.of(variable) + b.powers.of(variable)
            });
            Term { powers, coefficient: a.coefficient.times(&b.coefficient) }
        };
        Self::gathered(
            self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| product(a, b))),
        )
    }

    /// `scale self = quotient divisor + rest` in variable 0, where `scale` is not zero and `rest` has a lower degree than
    /// the divisor.
    pub(crate) fn pseudo_division(&self, divisor: &Self) -> (Integer, Self, Self) {
        let lead = &divisor.terms[0].coefficient;
        let (mut scale, mut quotient, mut rest) = (Integer::from(1), Self::default(), self.clone());
        while let Some(top) = rest.terms.first()
            && let Some(shift) = top.powers.of(0).checked_sub(divisor.degree_in(0))
        {
            let step = Self::monomial(top.coefficient.clone(), 0, shift);
            rest = rest.scaled(lead).plus(&step.times(divisor).negated());
            quotient = quotient.scaled(lead).plus(&step);
            scale = scale.times(lead);
        }
        (scale, quotient, rest)
    }

    /// From this size of variable 0 on, a polynomial that is not zero has the sign of its leading term.
    ///
    /// This is Fujiwara's bound. With `a_n` the leading coefficient, let `|x| >= 2^(1 + b)`, where
    /// `b (n - i) > bits(a_i) - bits(a_n)` for each other term. Then `|a_i / a_n| < (|x| / 2)^(n - i)`, so term `i`
    /// is below `2^-(n - i)` of the leading term. These sum to less than 1.
    pub(crate) fn sign_bound(&self) -> Natural {
        let (leading, others) = self.terms.split_first().expect("the polynomial is not zero");
        let needed = others.iter().map(|term| {
            let [bits, leading_bits] =
                [term, leading].map(|term| term.coefficient.magnitude().bit_len());
            (bits + 1)
                .saturating_sub(leading_bits)
                .div_ceil((leading.powers.of(0) - term.powers.of(0)).into())
        });
        Natural::shifted(&[1], 1 + needed.max().unwrap_or(0))
    }

    /// One factor at a time, since each product then has a short operand.
    pub(crate) fn pow(&self, exponent: u32) -> Self {
        match &self.terms[..] {
            [Term { powers, coefficient }] => {
                let powers =
                    Powers::from_fn(1 + powers.1.len(), |variable| powers.of(variable) * exponent);
                Self { terms: [Term { powers, coefficient: coefficient.pow(exponent) }].into() }
            }
            [] if exponent > 0 => Self::default(),
            _ => (0..exponent).fold(Self::constant(1), |power, _| power.times(self)),
        }
    }

    /// The absolute value is below 2 to this power wherever each variable is below `2^variable_bits` in size. So is every
    /// step of Horner's rule.
    pub(crate) fn value_bits(&self, variable_bits: u64) -> u64 {
        let bits = |term: &Term| {
            let degree: u64 = term.powers.each().map(|(_, power)| u64::from(power)).sum();
            term.coefficient
                .magnitude()
                .bit_len()
                .saturating_add(variable_bits.saturating_mul(degree))
        };
        let longest = self.terms.iter().map(bits).max().unwrap_or(0);
        longest.saturating_add(self.terms.len().next_power_of_two().ilog2().into())
    }

    /// Each coefficient, and the power of variable 0 to multiply by after adding it.
    pub(crate) fn horner_steps(&self) -> impl Iterator<Item = (&Integer, u32)> {
        self.terms.iter().enumerate().map(|(index, term)| {
            let next_power = self.terms.get(index + 1).map_or(0, |next| next.powers.0);
            (&term.coefficient, term.powers.0 - next_power)
        })
    }

    /// The value of a polynomial in variable 0.
    pub(crate) fn value_at(&self, x: &Integer) -> Integer {
        let short = i64::try_from(x).ok().and_then(|x| {
            self.horner_steps().try_fold(0i128, |sum, (coefficient, gap)| {
                sum.checked_add(coefficient.try_into().ok()?)?
                    .checked_mul(i128::from(x).checked_pow(gap)?)
            })
        });
        if let Some(value) = short {
            return value.into();
        }
        self.horner_steps().fold(Integer::default(), |sum, (coefficient, gap)| match gap {
            0 => sum.plus(coefficient),
            1 => sum.plus(coefficient).times(x),
            _ => sum.plus(coefficient).times(&x.pow(gap)),
        })
    }
}
