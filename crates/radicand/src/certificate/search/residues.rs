//! Whether a modulus m rules out a class, whose letters are known modulo a period.
//!
//! A tree gives a pair `(N, D)`. At each member at which the tree has a value v, there are integers congruent to them
//! modulo m with `N = v D`. So `(0, 0)` is always right, and says nothing. No period is believed: each power and each
//! recurrence is shown to come back to its start.

use dashu_int::IBig;
use dashu_int::ops::{ExtendedGcd, Gcd, RemEuclid};

use super::limits::{Budget, MAX_COMPOSITE, PERIOD_LIMIT, PRIME_LIMIT};
use super::target::{Form, Target};
use super::tree::{Operation, Stop, Tree, defined};
use crate::certificate::error::Error;
use crate::certificate::modular::{is_prime_modulus, mul_mod, pow_mod};

type Pair = [u64; 2];
const UNKNOWN: Pair = [0, 0];
/// Neighbouring classes share most of their exponents, so the latest powers and terms are kept.
const MEMO_BITS: u32 = 12;

pub(super) fn residue(number: &IBig, modulus: u64) -> u64 {
    u64::try_from(number.rem_euclid(IBig::from(modulus))).expect("it is below the modulus")
}

/// The work of a power, in products.
fn products(exponent: u64) -> u64 {
    2 * u64::from(u64::BITS - exponent.leading_zeros()) + 1
}

/// `x^exponent` modulo m and the characteristic polynomial, from the constant term up.
fn shift(weights: &[u64], exponent: u64, m: u64) -> Vec<u64> {
    let mut power = vec![0; weights.len()];
    power[0] = 1;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        let (mut square, times_x) = (vec![0; 2 * power.len()], (exponent >> bit & 1) as usize);
        let add = |sum: &mut u64, a, b| *sum = (*sum + mul_mod(a, b, m)) % m;
        for (i, &a) in power.iter().enumerate() {
            square[i + times_x..].iter_mut().zip(&power).for_each(|(sum, &b)| add(sum, a, b));
        }
        while let Some(top) = (square.len() > weights.len()).then(|| square.pop()).flatten() {
            square.iter_mut().rev().zip(weights).for_each(|(sum, &weight)| add(sum, top, weight));
        }
        power = square;
    }
    power
}

pub(super) struct Test<'a> {
    budget: &'a Budget,
    modulus: u64,
    period: u64,
    is_prime: bool,
    /// By the address of a node, its exponent or index, and its base.
    memo: Vec<([u64; 4], Pair)>,
    /// For a composite modulus: the latest d, and which residues are d times a power.
    multiples: (u64, Vec<bool>),
}

impl<'a> Test<'a> {
    pub(super) fn new(budget: &'a Budget, [modulus, period]: Pair) -> Result<Self, Error> {
        let is_prime = modulus < PRIME_LIMIT && is_prime_modulus(modulus);
        if !(is_prime || (2..=MAX_COMPOSITE).contains(&modulus)) {
            return Err(Error::new(format!("{modulus} cannot serve as a modulus")));
        } else if !(1..PERIOD_LIMIT).contains(&period) {
            return Err(Error::new(format!("{period} cannot serve as a period")));
        }
        budget.spend(2 << MEMO_BITS)?;
        let (memo, multiples) = (vec![([0; 4], UNKNOWN); 1 << MEMO_BITS], (0, Vec::new()));
        Ok(Self { budget, modulus, period, is_prime, memo, multiples })
    }

    /// What `compute` gives for a node and three words, at the price of so many products.
    fn kept(
        &mut self,
        (node, [a, b, c]): (&Tree, [u64; 3]),
        products: u64,
        compute: impl FnOnce() -> Pair,
    ) -> Result<Pair, Error> {
        let key = [core::ptr::from_ref(node).addr() as u64, a, b, c];
        let mix = |hash: u64, word: &u64| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let entry = &mut self.memo[(key.iter().fold(0, mix) >> (64 - MEMO_BITS)) as usize];
        if entry.0 != key {
            self.budget.spend(products)?;
            *entry = (key, compute());
        }
        Ok(entry.1)
    }

    /// r and s such that the index is r modulo s wherever it is an integer.
    fn index(&mut self, index: &Tree, point: &[u64]) -> Result<Pair, Stop> {
        let [n, d] = self.pair(index, self.period, point)?;
        if d == 1 {
            return Ok([n, self.period]);
        }
        self.budget.spend(products(d))?;
        let (common, inverse, _) = d.gcd_ext(self.period);
        let step = self.period / common;
        let inverse = i128::from(inverse).rem_euclid(step.into()) as u64;
        (n % common == 0).then(|| [mul_mod(n / common, inverse, step), step]).ok_or(Stop::Undefined)
    }

    /// What is known of a power or a term that has not come back to its start. One of a non-unit never does.
    fn aperiodic(&self, units: &[u64], m: u64) -> Result<Pair, Stop> {
        self.budget.spend(2 * products(m))?;
        if units.iter().any(|&unit| unit.gcd(m) > 1) {
            return Ok(UNKNOWN);
        }
        Err(Error::new(format!("{} is no period modulo {}", self.period, self.modulus)).into())
    }

    fn power(
        &mut self,
        node: &Tree,
        operands: &[Tree],
        m: u64,
        point: &[u64],
    ) -> Result<Pair, Stop> {
        let [n, d] = self.pair(&operands[0], m, point)?;
        let raised = |test: &mut Self, e: u64| {
            let compute = || [n, d].map(|term| if term == 1 { 1 } else { pow_mod(term, e, m) });
            test.kept((node, [e, n, d]), products(e) * (1 + u64::from(d != 1)), compute)
        };
        let constant = operands[1].as_number().filter(|exponent| exponent.is_int());
        if let Some(e) = constant.and_then(|exponent| i64::try_from(exponent.numerator()).ok()) {
            let [n, d] = raised(self, e.unsigned_abs())?;
            return Ok(if e < 0 { [d, n] } else { [n, d] });
        }
        let [e, step] = self.index(&operands[1], point)?;
        if raised(self, step)? == [1, 1] {
            Ok(raised(self, e)?)
        } else {
            self.aperiodic(&[n, d], m)
        }
    }

    fn term(
        &mut self,
        node: &Tree,
        operands: &[Tree],
        m: u64,
        point: &[u64],
    ) -> Result<Pair, Stop> {
        let whole = |tree: &Tree| {
            tree.as_number().filter(|number| number.is_int()).map(|n| residue(n.numerator(), m))
        };
        let Some(numbers) = operands[1..].iter().map(whole).collect::<Option<Vec<u64>>>() else {
            return Ok(UNKNOWN);
        };
        let (weights, first) = numbers.split_at(numbers.len() / 2);
        // The term, and whether the recurrence is at its start there.
        let at = |test: &mut Self, index: u64| {
            let work = products(index) * (8 + 2 * (weights.len() as u64).pow(2));
            test.kept((node, [index, 0, 0]), work, || {
                let power = shift(weights, index, m);
                let add = |sum, (&a, &b)| (sum + mul_mod(a, b, m)) % m;
                let is_start = power[0] == 1 && power[1..].iter().all(|&other| other == 0);
                [power.iter().zip(first).fold(0, add), is_start.into()]
            })
        };
        let [index, step] = self.index(&operands[0], point)?;
        match at(self, step)? {
            [_, 1] => Ok([at(self, index)?[0], 1]),
            _ => self.aperiodic(&weights[weights.len() - 1..], m),
        }
    }

    /// Modulo the modulus, or inside an exponent or an index, modulo the period. So each node has only one m.
    pub(super) fn pair(&mut self, tree: &Tree, m: u64, point: &[u64]) -> Result<Pair, Stop> {
        let (operation, operands) = match tree {
            Tree::Node(operation, operands) => (operation, operands),
            Tree::Number(value) if value.is_int() => return Ok([residue(value.numerator(), m), 1]),
            Tree::Number(value) => {
                return Ok([residue(value.numerator(), m), value.denominator() % m]);
            }
            &Tree::Letter(letter) if self.period.is_multiple_of(m) => {
                return Ok([point[letter] % m, 1]);
            }
            Tree::Letter(_) => return Ok(UNKNOWN),
        };
        let times = |a, b| if b == 1 { a } else { mul_mod(a, b, m) };
        match operation {
            Operation::Sum => operands.iter().try_fold([0, 1], |[n, d], operand| {
                let [a, b] = self.pair(operand, m, point)?;
                Ok([(times(n, b) + times(a, d)) % m, times(d, b)])
            }),
            Operation::Product => operands.iter().try_fold([1, 1], |[n, d], operand| {
                self.pair(operand, m, point).map(|[a, b]| [times(a, n), times(d, b)])
            }),
            Operation::Power => self.power(tree, operands, m, point),
            Operation::Term => self.term(tree, operands, m, point),
            _ => Ok(UNKNOWN),
        }
    }

    /// Whether no integer y has `n = d y^k`.
    fn is_no_multiple_of_power(&mut self, [n, d]: Pair, k: u64) -> Result<bool, Error> {
        let m = self.modulus;
        if n == 0 || d == 0 {
            return Ok(n != 0);
        } else if self.is_prime {
            return self.differ([n, d], (m - 1) / k.gcd(m - 1));
        } else if self.multiples.0 != d {
            self.budget.spend(m * products(k))?;
            self.multiples = (d, vec![false; m as usize]);
            (0..m).for_each(|y| self.multiples.1[(d * pow_mod(y, k, m) % m) as usize] = true);
        }
        Ok(!self.multiples.1[n as usize])
    }

    /// Whether their h-th powers differ.
    fn differ(&self, [n, d]: Pair, h: u64) -> Result<bool, Error> {
        self.budget.spend(2 * products(h))?;
        Ok(pow_mod(n, h, self.modulus) != if d == 1 { 1 } else { pow_mod(d, h, self.modulus) })
    }

    /// For the letters' residues modulo the period. The caller pays for a pass over the trees.
    pub(super) fn rules_out(&mut self, target: &Target, point: &[u64]) -> Result<bool, Error> {
        let m = self.modulus;
        let Some(top) = defined(self.pair(&target.top, m, point))? else { return Ok(true) };
        let Some(bottom) = defined(self.pair(&target.bottom, m, point))? else { return Ok(true) };
        // At a hit, `n = d t`.
        let [n, d] = [top[0] * bottom[1] % m, top[1] * bottom[0] % m];
        match &target.form {
            Form::Power(k) => self.is_no_multiple_of_power([n, d], (*k).into()),
            Form::Discriminant(_) => self.is_no_multiple_of_power([n * d % m, 1], 2),
            Form::PowerOf(base) => {
                Ok(!self.differ([residue(base, m), 1], m / 2)? && self.differ([n, d], m / 2)?)
            }
        }
    }
}
