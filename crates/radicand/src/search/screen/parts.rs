//! A tree modulo a prime p, at many points at once.
//!
//! # Invariant
//!
//! Each part gives two residues, `numerator` and `denominator`. Wherever the part is defined and `denominator` is not 0, the part's value
//! v has no factor p in its denominator, and `numerator = v denominator`. So a `denominator` of 0 means that nothing is known, and every
//! operation hands that on:
//!
//! - A sum or a product has the product of its operands' `denominator`.
//! - The reciprocal of `a / b` is `b² / ab`, which is unknown where p divides the divisor.
//! - A power `(a / b)^e` takes e modulo `p - 1`, by Fermat's theorem. That is right for a unit, whatever the sign of e.
//!   So both terms are multiplied by `ab`, unless the base is a number that p does not divide.
//! - A recurrence runs backward by the inverse of its last weight. Without that, a negative index is unknown.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::columns::Column;
use super::field::{Lanes, Vectors, lane, lanes_of};
use super::ranges::{MAX_FACTOR, Residues, Walker};
use crate::Integer;
use crate::arith::linear::word_at;
use crate::formula::functions::{Ring, Shifts, rising_product};
use crate::formula::tree::{Node, Operation, recurrence_parts};
use crate::word::modular::Field;

/// A binomial coefficient with a lower number up to here is written out as a product.
pub(super) const SHORT_PRODUCT: u64 = 32;

#[derive(Clone, Debug)]
pub(super) enum Part {
    /// By its index among the numbers.
    Number(usize),
    /// By its index among the columns.
    Exact(usize),
    Sum(Vec<Part>),
    Product(Vec<Part>),
    Reciprocal(Box<Part>),
    /// With an exponent from 1.
    FixedPower(Box<Part>, u64),
    /// `v (v - 1) (v - 2) ...`, with a number of factors from 1.
    Falling(Box<Part>, u64),
    /// With the column of the exponent.
    Power(Box<Part>, usize),
    /// By the index of its walker.
    Range(usize),
    /// The sign of a binomial coefficient, by its index among those.
    Sign(usize),
    /// With a column for each operand.
    Recurrence(Vec<usize>),
}

/// Where the ranges of walkers come from, by columns. A binomial coefficient has two walkers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ranged {
    Factorial(usize),
    Binomial(usize, usize),
    /// With a number u above [`MAX_FACTOR`], and the lower number n. The coefficient is `(-1)^n / n!` times the product of
    /// `j - u - 1` for j from 1 to n.
    LongBinomial(usize, usize),
}

/// What the parts of a tree refer to.
#[derive(Clone, Debug, Default)]
pub(super) struct Inputs {
    pub(super) numbers: Vec<Integer>,
    pub(super) columns: Vec<Node>,
    pub(super) ranged: Vec<Ranged>,
}

fn index_in<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|known| *known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

impl Inputs {
    /// How many times larger than a range the primes are to be. One that is shifted may hold a multiple of any prime.
    pub(super) fn spare(&self) -> u64 {
        if self.ranged.iter().any(|ranged| matches!(ranged, Ranged::LongBinomial(..))) {
            8
        } else {
            1
        }
    }

    /// For each walker, what is added to its factors.
    pub(super) fn shifts(&self) -> impl Iterator<Item = Integer> {
        self.ranged.iter().flat_map(|&ranged| {
            let upper = if let Ranged::LongBinomial(upper, _) = ranged {
                self.columns[upper].as_number()
            } else {
                None
            };
            let first = upper.map(|upper| upper.plus(&1.into()).negated()).unwrap_or_default();
            [first]
                .into_iter()
                .chain((!matches!(ranged, Ranged::Factorial(_))).then(Integer::default))
        })
    }

    fn number(&mut self, value: impl Into<Integer>) -> Part {
        self.numbers.push(value.into());
        Part::Number(self.numbers.len() - 1)
    }

    fn column(&mut self, node: &Node) -> usize {
        index_in(&mut self.columns, node.clone())
    }

    /// The index of its first walker, and the number of binomial coefficients before it.
    fn ranged(&mut self, ranged: Ranged) -> (usize, usize) {
        let index = index_in(&mut self.ranged, ranged);
        let signs = self.ranged[..index]
            .iter()
            .filter(|before| !matches!(before, Ranged::Factorial(_)))
            .count();
        (index + signs, signs)
    }

    pub(super) fn compile(&mut self, node: &Node) -> Part {
        let operands = &node.operands[..];
        let small = |index: usize| {
            operands[index].as_number().and_then(|number| u64::try_from(number).ok())
        };
        let mut all = || operands.iter().map(|operand| self.compile(operand)).collect();
        match &node.operation {
            Operation::Sum => Part::Sum(all()),
            Operation::Product => Part::Product(all()),
            Operation::Number(value) => self.number((**value).clone()),
            Operation::Letter(_) | Operation::Function(_) => Part::Exact(self.column(node)),
            Operation::Negative => {
                Part::Product([self.number(-1), self.compile(&operands[0])].into())
            }
            Operation::Reciprocal => Part::Reciprocal(Box::new(self.compile(&operands[0]))),
            // No residue shows whether an exponent is 0.
            Operation::Power if operands[0] == Node::number(0) => Part::Exact(self.column(node)),
            Operation::Power => match (Box::new(self.compile(&operands[0])), small(1)) {
                (base, Some(exponent @ 1..)) => Part::FixedPower(base, exponent),
                (base, _) => Part::Power(base, self.column(&operands[1])),
            },
            Operation::Factorial => {
                let ranged = Ranged::Factorial(self.column(&operands[0]));
                Part::Range(self.ranged(ranged).0)
            }
            Operation::Binomial => match small(1) {
                Some(0) => self.number(1),
                Some(count @ ..=SHORT_PRODUCT) => {
                    let numerator = Part::Falling(Box::new(self.compile(&operands[0])), count);
                    let denominator = Box::new(self.number(rising_product(&0u8.into(), count)));
                    Part::Product([numerator, Part::Reciprocal(denominator)].into())
                }
                _ => {
                    let is_long =
                        operands[0].as_number().is_some_and(|upper| *upper > MAX_FACTOR.into());
                    let kind = if is_long { Ranged::LongBinomial } else { Ranged::Binomial };
                    let ranged = kind(self.column(&operands[0]), self.column(&operands[1]));
                    let (walker, sign) = self.ranged(ranged);
                    let denominator = Part::Reciprocal(Box::new(Part::Range(walker + 1)));
                    Part::Product([Part::Sign(sign), Part::Range(walker), denominator].into())
                }
            },
            Operation::Recurrence => {
                Part::Recurrence(operands.iter().map(|operand| self.column(operand)).collect())
            }
        }
    }
}

pub(super) struct Value {
    pub(super) numerator: Lanes,
    /// `None` stands for ones.
    pub(super) denominator: Option<Lanes>,
}

/// One prime, and the points of a block that have passed the primes before it.
pub(super) struct Round<'a> {
    pub(super) vectors: Vectors,
    /// The prime's place in a walker's residues.
    pub(super) place: usize,
    /// The numbers modulo the prime.
    pub(super) numbers: &'a [u64],
    pub(super) columns: &'a [Column],
    pub(super) signs: &'a [Column],
    pub(super) walkers: &'a [Walker],
    pub(super) indices: &'a [u32],
}

impl Round<'_> {
    fn scaled(&self, mut lanes: Lanes, factor: Option<&Lanes>) -> Lanes {
        factor.into_iter().for_each(|factor| self.vectors.multiply(&mut lanes, factor));
        lanes
    }

    fn product(&self, a: Option<Lanes>, b: Option<Lanes>) -> Option<Lanes> {
        match a {
            Some(a) => Some(self.scaled(a, b.as_ref())),
            None => b,
        }
    }

    pub(super) fn value(&self, part: &Part) -> Value {
        let Vectors { field, .. } = self.vectors;
        let whole = |numerator| Value { numerator, denominator: None };
        let joined = |parts: &[Part], join: &dyn Fn(Value, Value) -> Value| {
            parts.iter().map(|part| self.value(part)).reduce(join).expect("it has an operand")
        };
        match part {
            &Part::Number(index) => {
                whole(lanes_of(core::iter::repeat_n(lane(self.numbers[index]), self.indices.len())))
            }
            &Part::Exact(column) => whole(self.columns[column].residues(field, self.indices, lane)),
            &Part::Sign(sign) => whole(self.signs[sign].residues(field, self.indices, lane)),
            Part::Sum(parts) => joined(parts, &|a, b| {
                let mut numerator = self.scaled(a.numerator, b.denominator.as_ref());
                self.vectors.add(&mut numerator, &self.scaled(b.numerator, a.denominator.as_ref()));
                Value { numerator, denominator: self.product(a.denominator, b.denominator) }
            }),
            Part::Product(parts) => joined(parts, &|a, b| Value {
                numerator: self.scaled(a.numerator, Some(&b.numerator)),
                denominator: self.product(a.denominator, b.denominator),
            }),
            Part::Reciprocal(part) => {
                let Value { numerator, denominator } = self.value(part);
                let square = denominator.as_ref().map_or_else(
                    || alloc::vec![lane(1); numerator.len()],
                    |lanes| self.vectors.pow(lanes, 2),
                );
                Value {
                    numerator: square,
                    denominator: Some(self.scaled(numerator, denominator.as_ref())),
                }
            }
            Part::FixedPower(base, exponent) => {
                let Value { numerator, denominator } = self.value(base);
                Value {
                    numerator: self.vectors.pow(&numerator, *exponent),
                    denominator: denominator.map(|lanes| self.vectors.pow(&lanes, *exponent)),
                }
            }
            Part::Falling(upper, count) => {
                let Value { numerator: mut factor, denominator } = self.value(upper);
                let minus_one = alloc::vec![lane(field.modulus - 1); factor.len()];
                let (step, mut numerator) =
                    (self.scaled(minus_one, denominator.as_ref()), factor.clone());
                for _ in 1..*count {
                    self.vectors.add(&mut factor, &step);
                    self.vectors.multiply(&mut numerator, &factor);
                }
                Value {
                    numerator,
                    denominator: denominator.map(|lanes| self.vectors.pow(&lanes, *count)),
                }
            }
            Part::Power(base, column) => self.power(base, &self.columns[*column]),
            &Part::Range(walker) => {
                let [numerator, denominator] = &self.walkers[walker].table;
                let gathered = |table: &[Residues]| {
                    lanes_of(self.indices.iter().map(|&point| table[point as usize].0[self.place]))
                };
                Value {
                    numerator: gathered(numerator),
                    denominator: (!denominator.is_empty()).then(|| gathered(denominator)),
                }
            }
            Part::Recurrence(columns) => self.recurrence(columns),
        }
    }

    fn power(&self, base: &Part, exponents: &Column) -> Value {
        let field = self.vectors.field;
        let mut exponents = exponents.residues(
            Field::new(field.modulus - 1),
            self.indices,
            core::convert::identity,
        );
        if let Part::Number(index) = *base
            && let base @ 1.. = self.numbers[index]
        {
            // Neighbouring points have exponents that differ only in their low bits.
            let least = exponents[..self.indices.len()].iter().copied().min().unwrap_or(0);
            exponents.iter_mut().for_each(|exponent| *exponent = exponent.saturating_sub(least));
            let [bases, start] = [base, field.pow(base, least)]
                .map(|residue| alloc::vec![lane(residue); exponents.len()]);
            return Value {
                numerator: self.scaled(self.vectors.pow_each(&bases, &exponents), Some(&start)),
                denominator: None,
            };
        }
        let Value { numerator, denominator } = self.value(base);
        let power = |base: &Lanes| self.vectors.pow_each(base, &exponents);
        let unit = self.scaled(numerator.clone(), denominator.as_ref());
        Value {
            numerator: self.scaled(power(&numerator), Some(&unit)),
            denominator: self.product(Some(unit), denominator.as_ref().map(power)),
        }
    }

    /// Where the indices lie close together, all the terms between them are found by the recurrence itself.
    fn neighbouring_terms(&self, columns: &[usize]) -> Option<Lanes> {
        let (field, (index, weights, first)) = (self.vectors.field, recurrence_parts(columns));
        let (least, distances) =
            self.columns[*index].distances(self.indices, 4 * self.indices.len() as u64)?;
        let residue = |&column: &usize| self.columns[column].at(0).residue(field.modulus);
        let [weights, first] =
            [weights, first].map(|columns| columns.iter().map(residue).collect::<Vec<_>>());
        let sum = |terms: &mut dyn Iterator<Item = (&u64, &u64)>| {
            field.settled(terms.fold(0, |sum, (a, b)| field.add_product(&sum, a, b)))
        };
        let mut place = Place::new(field, weights.clone());
        let start = |step: usize| {
            Some(sum(&mut place.reach(field, least.plus(&step.into()))?.iter().zip(&first)))
        };
        let mut terms: Vec<u64> = (0..weights.len()).map(start).collect::<Option<_>>()?;
        for _ in terms.len()..=*distances.iter().max()? {
            let each = terms.iter().rev().zip(&weights);
            terms.push(field.settled(
                each.fold(0, |sum, (term, weight)| field.add_product(&sum, term, weight)),
            ));
        }
        Some(lanes_of(distances.iter().map(|&distance| lane(terms[distance]))))
    }

    /// Each point's term is reached from that of the next lower index, as long as the weights stay the same.
    fn recurrence(&self, columns: &[usize]) -> Value {
        let field = self.vectors.field;
        let (index, weights, first) = recurrence_parts(columns);
        let is_fixed = |columns: &[usize]| {
            columns.iter().all(|&column| matches!(self.columns[column], Column::Same(_)))
        };
        let has_fixed_weights = is_fixed(weights);
        if let Some(terms) =
            is_fixed(&columns[1..]).then(|| self.neighbouring_terms(columns)).flatten()
        {
            return Value { numerator: terms, denominator: None };
        }
        let residues = |&column: &usize| {
            self.columns[column].residues(field, self.indices, core::convert::identity)
        };
        let [weights, first] =
            [weights, first].map(|columns| columns.iter().map(residues).collect::<Vec<_>>());
        let mut place = Place::default();
        let mut order: Vec<(usize, u32)> = self.indices.iter().copied().enumerate().collect();
        if let (Column::Short(values), true) = (&self.columns[*index], has_fixed_weights) {
            order.sort_unstable_by_key(|&(_, point)| values[point as usize]);
        }
        let [mut numerator, mut known] =
            [0, lane(1)].map(|bits| lanes_of(core::iter::repeat_n(bits, order.len())));
        let mut is_all_known = true;
        for (at, point) in order {
            if !weights.iter().map(|column| &column[at]).eq(&place.weights) {
                place = Place::new(field, weights.iter().map(|column| column[at]).collect());
            }
            let shift = place.reach(field, self.columns[*index].at(point as usize));
            let term = shift.map(|shift| {
                shift.iter().zip(&first).fold(0, |sum, (&a, b)| sum + field.times(a, b[at]))
            });
            numerator[at] = lane(field.of_short(term.unwrap_or(0) as i64));
            if term.is_none() {
                (known[at], is_all_known) = (0, false);
            }
        }
        Value { numerator, denominator: (!is_all_known).then_some(known) }
    }
}

/// `x^index`, modulo a prime and a characteristic polynomial.
#[derive(Default)]
struct Place {
    weights: Vec<u64>,
    index: Integer,
    shift: Vec<u64>,
    spare: Vec<u64>,
    /// `x^(2^i)` and `x^-(2^i)`, as far as they have been needed. The second list is empty if x has no inverse.
    strides: [Vec<Vec<u64>>; 2],
}

impl Place {
    fn new(field: Field, weights: Vec<u64>) -> Self {
        let shifts = Shifts { ring: &field, weights: &weights };
        let (&last, others) = weights.split_last().expect("a recurrence has a weight");
        // `x (x^(d-1) - w_1 x^(d-2) - ... - w_(d-1))` is the last weight.
        let scale = field.pow(last, field.modulus - 2);
        let terms = others.iter().rev().map(|&weight| field.negated(weight)).chain([1]);
        let inverse = (last != 0).then(|| terms.map(|term| field.times(term, scale)).collect());
        let strides = [[shifts.reduced([0, 1].into())].into(), inverse.into_iter().collect()];
        Self {
            shift: shifts.reduced([1].into()),
            index: Integer::default(),
            spare: Vec::new(),
            strides,
            weights,
        }
    }

    fn reach(&mut self, field: Field, index: Integer) -> Option<&[u64]> {
        let shifts = Shifts { ring: &field, weights: &self.weights };
        if index < self.index && self.strides[1].is_empty() {
            index.non_negative()?;
            (self.index, self.shift) = (Integer::default(), shifts.reduced([1].into()));
        }
        let gap = index.minus(&self.index);
        let strides = &mut self.strides[usize::from(gap.is_negative())];
        for bit in 0..gap.magnitude().bit_len() as usize {
            if bit == strides.len() {
                strides.push(shifts.times(&strides[bit - 1], &strides[bit - 1]));
            }
            if word_at(gap.magnitude().as_limbs(), bit as u64) & 1 == 1 {
                let product =
                    shifts.times_in(core::mem::take(&mut self.spare), &self.shift, &strides[bit]);
                self.spare = core::mem::replace(&mut self.shift, product);
            }
        }
        self.index = index;
        Some(&self.shift)
    }
}
