//! Products of consecutive integers, and the terms of a linear recurrence.

use alloc::vec::Vec;

use crate::arith::linear::word_at;
use crate::{Integer, Natural};

/// The product of the `count` integers after `low`.
pub(crate) fn rising_product(low: &Natural, count: u64) -> Natural {
    if let Some(high) = u64::try_from(low).ok().and_then(|low| low.checked_add(count))
        && count <= 32
    {
        // The factors are gathered in two words for as long as they fit.
        let (mut product, mut gathered) = (Natural::from(1u8), 1u128);
        for factor in (0..count).map(|index| u128::from(high - index)) {
            gathered = gathered.checked_mul(factor).unwrap_or_else(|| {
                product = product.times(&gathered.into());
                factor
            });
        }
        return product.times(&gathered.into());
    } else if count == 1 {
        return low.successor();
    } else if count == 0 {
        return 1u8.into();
    }
    let half = count / 2;
    rising_product(low, half).times(&rising_product(&low.plus(&half.into()), count - half))
}

/// A binomial coefficient as a sign and `rising_product(low, count) / count!`, or `None` if it is 0. As in SymPy, it is
/// the usual polynomial in `upper` wherever `lower` is not negative, and 0 elsewhere.
pub(crate) fn binomial_parts(upper: &Integer, lower: &Integer) -> Option<(bool, Natural, Natural)> {
    let count = lower.non_negative()?;
    if upper.is_negative() {
        let low = upper.magnitude().minus(&1u8.into());
        return Some((count.is_odd(), low, count.clone()));
    }
    (upper >= lower).then(|| (false, upper.magnitude().minus(count), count.clone()))
}

/// What the terms of a recurrence are computed in.
pub(crate) trait Ring {
    type Element: Clone + Default;
    /// `sum + a b`, for settled factors. A sum may take some hundred products before it is settled.
    fn add_product(
        &self,
        sum: &Self::Element,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Self::Element;

    /// `sum + 2 a b`.
    fn add_double_product(
        &self,
        sum: &Self::Element,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Self::Element {
        self.add_product(&self.add_product(sum, a, b), a, b)
    }

    fn settled(&self, sum: Self::Element) -> Self::Element {
        sum
    }
}

pub(super) struct Integers;

impl Ring for Integers {
    type Element = Integer;

    fn add_product(&self, sum: &Integer, a: &Integer, b: &Integer) -> Integer {
        match (b.magnitude().is_one() && !b.is_negative(), sum.is_zero()) {
            (true, _) => sum.plus(a),
            (false, true) => a.times(b),
            (false, false) => sum.plus(&a.times(b)),
        }
    }

    fn add_double_product(&self, sum: &Integer, a: &Integer, b: &Integer) -> Integer {
        self.add_product(sum, &a.plus(a), b)
    }
}

/// Polynomials in `x` modulo a recurrence's characteristic one, with the constant term first. If `x^n` is
/// `c_0 + c_1 x + ...`, then term `n` is `c_0` times term 0, plus `c_1` times term 1, and so on.
pub(crate) struct Shifts<'a, R: Ring> {
    pub(crate) ring: &'a R,
    /// The latest term's comes first.
    pub(crate) weights: &'a [R::Element],
}

impl<R: Ring> Shifts<'_, R> {
    pub(crate) fn reduced(&self, mut terms: Vec<R::Element>) -> Vec<R::Element> {
        while terms.len() > self.weights.len() {
            let top = self.ring.settled(terms.pop().unwrap_or_default());
            for (term, weight) in terms.iter_mut().rev().zip(self.weights) {
                *term = self.ring.add_product(term, &top, weight);
            }
        }
        terms.resize(self.weights.len(), R::Element::default());
        terms.iter_mut().for_each(|term| *term = self.ring.settled(core::mem::take(term)));
        terms
    }

    pub(crate) fn times(&self, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
        self.times_in(Vec::new(), a, b)
    }

    /// `x^index`.
    pub(crate) fn power(&self, index: &Natural) -> Vec<R::Element>
    where
        R::Element: From<u8>,
    {
        let (mut power, mut spare) = (self.reduced([1.into()].into()), Vec::new());
        for bit in (0..index.bit_len()).rev() {
            spare = self.square_in(spare, &power, word_at(index.as_limbs(), bit) & 1 == 1);
            core::mem::swap(&mut power, &mut spare);
        }
        power
    }

    /// `a²`, or `x a²`, in a vector that is used again.
    fn square_in(
        &self,
        mut square: Vec<R::Element>,
        a: &[R::Element],
        is_shifted: bool,
    ) -> Vec<R::Element> {
        let shift = usize::from(is_shifted);
        square.clear();
        square.resize(2 * a.len() - 1 + shift, R::Element::default());
        for (power, factor) in a.iter().enumerate() {
            square[2 * power + shift] =
                self.ring.add_product(&square[2 * power + shift], factor, factor);
            for (sum, term) in square[2 * power + 1 + shift..].iter_mut().zip(&a[power + 1..]) {
                *sum = self.ring.add_double_product(sum, factor, term);
            }
        }
        self.reduced(square)
    }

    /// The product, in a vector that is used again.
    pub(crate) fn times_in(
        &self,
        mut product: Vec<R::Element>,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Vec<R::Element> {
        product.clear();
        product.resize(a.len() + b.len() - 1, R::Element::default());
        for (power, factor) in a.iter().enumerate() {
            for (sum, term) in product[power..].iter_mut().zip(b) {
                *sum = self.ring.add_product(sum, factor, term);
            }
        }
        self.reduced(product)
    }
}

/// Term `index` of a recurrence. Where the numbers on the way pass `most_bits`, the error is about how long they would
/// have grown.
pub(super) fn recurrence_term(
    weights: &[Integer],
    first: &[Integer],
    index: &Natural,
    most_bits: f64,
) -> Result<Integer, f64> {
    let shifts = Shifts { ring: &Integers, weights };
    let (mut shift, mut spare) = (shifts.reduced([1.into()].into()), Vec::new());
    for bit in (0..index.bit_len()).rev() {
        let bits = shift.iter().map(|term| term.magnitude().bit_len()).max().unwrap_or(0) as f64;
        if bits > most_bits {
            return Err(bits * libm::exp2(bit as f64 + 1.0));
        }
        spare = shifts.square_in(spare, &shift, word_at(index.as_limbs(), bit) & 1 == 1);
        core::mem::swap(&mut shift, &mut spare);
    }
    Ok(shift
        .iter()
        .zip(first)
        .fold(Integer::default(), |sum, (a, b)| Integers.add_product(&sum, a, b)))
}

/// The weights and the first terms of `c^j a(d - 1 - j)`, for a recurrence `a` of order `d` whose last weight is `c`.
/// That runs backward through `a`, and stays in the integers.
pub(super) fn reversed(weights: &[Integer], first: &[Integer]) -> [Vec<Integer>; 2] {
    let (last, others) = weights.split_last().expect("a recurrence has a weight");
    let scaled = |(power, term): (u32, Integer)| term.times(&last.pow(power));
    let weights = others.iter().rev().map(Integer::negated).chain([1.into()]);
    [
        (0..).zip(weights).map(scaled).collect(),
        (0..).zip(first.iter().rev().cloned()).map(scaled).collect(),
    ]
}
