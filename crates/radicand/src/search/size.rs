//! About how large a tree's values are, and what they cost. This steers a search, and no answer rests on it.

use libm::{exp2, log2};

use super::tuning::{
    LIMB_PRODUCT_COST, LINEAR_PRODUCT_LIMBS, LONG_NODE_COST, POINT_COST, SHORT_NODE_COST, TERM_COST,
};
use crate::Natural;
use crate::arith::leading::Leading;
use crate::formula::shape::Shape;
use crate::formula::tree::{Node, Operation};

/// No figure is larger, so that none becomes infinite.
const MOST: f64 = 1e15;

/// The binary logarithm, and 0 for 0.
pub(super) fn bits_of(n: &Natural) -> f64 {
    if let Ok(word) = u64::try_from(n) {
        return log2(word.max(1) as f64);
    }
    let (whole, fraction) = Leading::<1>::of(n.as_limbs()).log2();
    whole as f64 + fraction
}

/// A number of points. Beyond 2^100, one is as endless as another.
pub(super) fn count_of(n: &Natural) -> f64 {
    u128::try_from(n).unwrap_or(u128::MAX).min(1 << 100) as f64
}

pub(super) fn product_cost(bits: f64, other_bits: f64) -> f64 {
    let (short, long) = (bits.min(other_bits) / 64.0 + 1.0, bits.max(other_bits) / 64.0 + 1.0);
    long * short.min(LINEAR_PRODUCT_LIMBS) * LIMB_PRODUCT_COST
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    /// The binary logarithm of the value, and of the largest on the way.
    pub(super) bits: f64,
    pub(super) most_bits: f64,
    pub(super) nodes: f64,
    /// The time of its long arithmetic.
    long_cost: f64,
    /// The products for its powers and recurrences, modulo a word, and the factors of its factorials.
    pub(super) products: f64,
    pub(super) factors: f64,
    /// Its degree and its terms, if it is multiplied out, and the products of terms that that takes.
    pub(super) degree: f64,
    pub(super) terms: f64,
    term_products: f64,
    /// Whether a function that residues do not show through has a long argument.
    pub(super) has_long_function: bool,
}

impl Size {
    /// Where each letter has so many bits. Any others have none.
    pub(super) fn of(node: &Node, letters: &[f64]) -> Self {
        let mut all = node.operands.iter().map(|operand| Self::of(operand, letters));
        let first = all.next().unwrap_or(Self { terms: 1.0, ..Self::default() });
        let most_terms = |degree: f64| libm::pow(degree + 1.0, node.letter_count().into());
        let mut size = match &node.operation {
            Operation::Number(value) => Self { bits: bits_of(value.magnitude()), ..first },
            &Operation::Letter(index) => {
                Self { bits: letters.get(index).copied().unwrap_or(0.0), degree: 1.0, ..first }
            }
            Operation::Negative | Operation::Reciprocal => first,
            Operation::Sum => all.fold(first, |a, b| Self {
                bits: a.bits.max(b.bits) + log2(1.0 + exp2(-(a.bits - b.bits).abs())),
                degree: a.degree.max(b.degree),
                terms: a.terms + b.terms,
                ..a.with(b, 0.0, b.terms)
            }),
            Operation::Product => all.fold(first, |a, b| Self {
                bits: a.bits + b.bits,
                degree: a.degree + b.degree,
                terms: (a.terms * b.terms).min(most_terms(a.degree + b.degree)),
                ..a.with(b, product_cost(a.bits, b.bits), a.terms * b.terms)
            }),
            Operation::Power | Operation::Binomial => {
                let second = all.next().unwrap_or(first);
                let is_power = node.operation == Operation::Power;
                let is_fixed = node.operands[1].is_constant();
                let times = exp2(if is_power || is_fixed {
                    second.bits
                } else {
                    second.bits.min(first.bits)
                })
                .min(MOST);
                let (bits, base_terms) = (first.bits * times, first.terms + f64::from(!is_power));
                let degree = if is_fixed { first.degree * times } else { 1.0 };
                let choices = libm::lgamma(times + base_terms)
                    - libm::lgamma(times + 1.0)
                    - libm::lgamma(base_terms);
                let terms = if is_fixed && base_terms > 1.0 {
                    libm::exp(choices).min(most_terms(degree))
                } else {
                    1.0
                };
                let (factors, cost) = match is_power {
                    true => (0.0, product_cost(bits, bits) / 2.0),
                    false => {
                        (2.0 * times, 4.0 * product_cost(bits, bits) + 2.0 * times * LONG_NODE_COST)
                    }
                };
                let size = first.with(
                    second,
                    cost,
                    f64::from(is_fixed && base_terms > 1.0) * times * terms * base_terms / 2.0,
                );
                let products = size.products + 2.0 * second.bits;
                Self { bits, degree, terms, products, factors: size.factors + factors, ..size }
            }
            Operation::Function(_) => {
                let both = all
                    .fold(first, |a, b| Self { bits: a.bits.max(b.bits), ..a.with(b, 0.0, 0.0) });
                let long_cost = both.long_cost + product_cost(both.bits, both.bits.min(1e3));
                // In words, it takes a division or several.
                Self {
                    long_cost,
                    nodes: both.nodes + 10.0,
                    has_long_function: both.has_long_function || !both.is_short(),
                    ..both
                }
            }
            Operation::Factorial => {
                let n = exp2(first.bits).min(MOST);
                let bits = n * (first.bits - 1.0).max(0.0);
                let long_cost =
                    first.long_cost + 2.0 * product_cost(bits, bits) + n * LONG_NODE_COST;
                Self {
                    bits,
                    long_cost,
                    factors: first.factors + n,
                    degree: 1.0,
                    terms: 1.0,
                    ..first
                }
            }
            Operation::Recurrence => {
                let pairs = libm::pow((node.operands.len() / 2) as f64, 2.0);
                let bits = exp2(first.bits) * all.fold(0.7, |most, other| other.bits.max(most));
                let products = first.products + 2.0 * pairs * first.bits;
                let long_cost =
                    pairs * product_cost(bits, bits) / 2.0 + 2.0 * products * LONG_NODE_COST;
                Self { bits, long_cost, products, degree: 1.0, terms: 1.0, ..first }
            }
        };
        for figure in [&mut size.bits, &mut size.long_cost, &mut size.degree, &mut size.terms] {
            *figure = figure.min(MOST);
        }
        Self { most_bits: size.most_bits.max(size.bits), nodes: size.nodes + 1.0, ..size }
    }

    /// The work for two operands, and for what joins them.
    fn with(self, other: Self, long_cost: f64, term_products: f64) -> Self {
        Self {
            most_bits: self.most_bits.max(other.most_bits),
            nodes: self.nodes + other.nodes,
            long_cost: self.long_cost + other.long_cost + long_cost,
            products: self.products + other.products,
            factors: self.factors + other.factors,
            term_products: self.term_products + other.term_products + term_products,
            has_long_function: self.has_long_function || other.has_long_function,
            ..self
        }
    }

    pub(super) fn is_short(&self) -> bool {
        self.most_bits < 126.0
    }

    /// The time to judge a point.
    pub(super) fn judge_cost(&self) -> f64 {
        match self.is_short() {
            true => POINT_COST + self.nodes * SHORT_NODE_COST,
            false => {
                POINT_COST + self.nodes * (LONG_NODE_COST + self.bits / 256.0) + self.long_cost
            }
        }
    }

    /// The time to multiply a tree out.
    pub(super) fn expansion_cost(node: &Node) -> f64 {
        let size = Self::of(node, &[]);
        let factor_bits = size.most_bits / size.degree.max(1.0);
        // A quotient is also divided out, one term at a time.
        let division =
            if Shape::of(node) == Shape::Quotient { 2.0 * size.degree * size.degree } else { 0.0 };
        (size.nodes + size.term_products + division)
            * (TERM_COST + product_cost(size.most_bits / 2.0, factor_bits))
    }
}
