//! The survivors of a quadratic that is to be a square, and of a quotient with a constant rest, from the factors of a number.
//!
//! **A quotient.** If `s f = q d + r` with a number r that is not 0, and the root is an integer, then at a hit d divides f, and so r.
//! That makes d not 0, and x a zero of `d ± e` for a divisor e of r.
//!
//! **A quadratic.** At a hit, `g D = A x² + B x + C` is a square. Let h be the greatest common divisor of 2A and B, with
//! the sign of A. Let `Y = t x + b` with the positive `t = 2A/h`, and `b = B/h`. Then `W² - A Y² = N` for an integer W, with `N = t² C - A b²`. The case
//! N = 0 is left to the other methods. Where a prime's square divides A and N, the prime divides W. Then W is divided by it, and
//! A and N by its square. The square roots of A modulo m rely on that, for every odd prime.
//!
//! 1. If A is a square `s²`, then `W - s Y` is a divisor e of N, and `2 s Y = N/e - e`. The divisor -e gives -Y.
//! 2. Otherwise all is multiplied by 4 if `|A| < 5`, so that A is above 4 or below -1. Take W not negative, and Y positive: 0 and both signs
//!    of each Y survive. With f as their common divisor, `w² - A y² = m` for `m = N/f²`, `w = W/f` and `y = Y/f`.
//! 3. y is prime to m. So `w = |m| u - z y` for an integer u that is prime to y, and a z with `z² = A` modulo m.
//! 4. For a positive A, `u/y` is within `1/(y (w + y √A))` of `(z + √A)/|m|`. For a negative one, it is within `w/(m y)` of `z/m`,
//!    and `m > 2 w y`. Both are below `1/(2y²)`, so by Legendre's theorem `u/y` is a convergent of that number. A fraction has a
//!    second expansion beside Euclid's. Its one further convergent fails the strict bound, as Euclid's last quotient is 2 or more.
//! 5. Write the number's complete quotients as `(P + √A)/Q`. At a convergent, `w² - A y²` is `±|m|` times the next Q. So for a
//!    positive A, a denominator survives only if that Q is 1 in size.
//!
//! This is the method of Lagrange, as Matthews and Mollin give it. An expansion stops where Y passes the range, so neither its
//! period nor a fundamental unit is needed.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;

use super::factors::{Factors, combined, divisors, factors, roots_modulo_powers};
use crate::formula::polynomial::Polynomial;
use crate::formula::zeros::integer_zeros;
use crate::number::division::divide;
use crate::number::gcd;
use crate::search::sieve::simplify::{cancelled, cleared, divided};
use crate::search::space::{Piece, Span};
use crate::search::target::{Form, Target};
use crate::search::tuning::{CONVERGENT_COST, FACTORING_PRODUCTS, PIECE_COST};
use crate::{Integer, IntegerRoots, Natural};

/// There are at most so many divisors, or continued fractions.
const MAX_COUNT: usize = 1 << 17;
const NO_CONIC: &str =
    "it is no quadratic that is to be a square, and no quotient with a constant rest";
const UNFACTORED: &str = "its constant cannot be factored within the budget";
const TOO_MANY: &str = "its constant has too many divisors";

/// The continued fraction of `(P + √A)/Q`, with the denominators of the last two convergents times f.
#[derive(Clone, Debug)]
struct Expansion {
    p: Integer,
    q: Integer,
    denominators: [Natural; 2],
}

impl Expansion {
    /// Takes the next partial quotient. `root` is the floor of `√A`.
    fn advance(&mut self, a: &Integer, root: &Integer) {
        let floor = self.p.plus(root).floor_over(self.q.magnitude());
        // `√A` is irrational, so the ceiling is one more than the floor.
        let quotient = if self.q.is_negative() { floor.plus(&1.into()).negated() } else { floor };
        self.p = quotient.times(&self.q).minus(&self.p);
        self.q = a.minus(&self.p.pow(2)).exact_over(&self.q).expect("Q divides A - P²");
        // Only the first quotient can be negative, and it multiplies 0.
        self.denominators.swap(0, 1);
        self.denominators[1] =
            self.denominators[1].plus(&self.denominators[0].times(quotient.magnitude()));
    }
}

/// For each f whose square divides N: f, `|m|`, and the roots of A modulo m.
fn root_classes(a: &Integer, factors: &Factors) -> Option<Vec<(Natural, Natural, Vec<Natural>)>> {
    let mut classes =
        Vec::from([(Natural::from(1u8), Natural::from(1u8), Vec::from([Natural::ZERO]))]);
    for (prime, exponent) in factors {
        let (roots, mut longer, mut count) =
            (roots_modulo_powers(a, prime, *exponent), Vec::new(), 0);
        for (f, modulus, known) in &classes {
            for taken in (0..=exponent / 2)
                .filter(|taken| !roots[(exponent - 2 * taken) as usize].is_empty())
            {
                let (power, new) =
                    (prime.pow(exponent - 2 * taken), &roots[(exponent - 2 * taken) as usize]);
                count =
                    Some(count + known.len() * new.len()).filter(|&count| count <= MAX_COUNT)?;
                longer.push((
                    f.times(&prime.pow(taken)),
                    modulus.times(&power),
                    combined(known, modulus, new, [prime, &power]),
                ));
            }
        }
        classes = longer;
    }
    Some(classes)
}

/// The denominators of the convergents of a fraction, by Euclid's algorithm.
fn convergents(
    numerator: &Natural,
    denominator: &Natural,
) -> impl Iterator<Item = Natural> + use<> {
    let (mut rests, mut denominators) =
        ([numerator.clone(), denominator.clone()], [1u8.into(), Natural::ZERO]);
    core::iter::from_fn(move || {
        let (quotient, rest) = (rests[1].bit_len() > 0).then(|| divide(&rests[0], &rests[1]))?;
        rests = [core::mem::take(&mut rests[1]), rest];
        denominators.swap(0, 1);
        denominators[1] = denominators[1].plus(&denominators[0].times(&quotient));
        Some(denominators[1].clone())
    })
}

#[derive(Clone, Debug, Default)]
pub(in crate::search) struct Conic {
    /// Whether a factor above 2^64 was taken for a prime.
    pub(super) is_probable: bool,
    /// The survivors that are known, and have not been handed on.
    found: BTreeSet<Integer>,
    /// For a positive A that is no square: A, the floor of its root, and t and b, of which t is positive.
    a: Integer,
    root: Integer,
    line: [Integer; 2],
    expansions: Vec<Expansion>,
    /// So many of the expansions have passed this Y. Each round squares it.
    passed: usize,
    reach: Natural,
    ready: VecDeque<Natural>,
    done: Natural,
}

impl Conic {
    /// For a target in one letter, if its constant can be factored in so many products.
    pub(in crate::search) fn new(
        target: &Target,
        max_bits: u64,
        products: u64,
    ) -> Result<Self, &'static str> {
        let quotient = target.polynomials(1, max_bits).ok_or(NO_CONIC)?;
        let mut conic = Self::default();
        let mut factored = |n: &Integer| {
            let all = factors(n.magnitude(), products.min(FACTORING_PRODUCTS)).ok_or(UNFACTORED)?;
            conic.is_probable = all.iter().any(|(prime, _)| prime.bit_len() > 64);
            Ok::<_, &'static str>(all)
        };
        let rest = divided(&quotient, target).and_then(|(.., rest)| rest.as_constant());
        if let Some(rest) = rest.filter(|rest| !rest.is_zero()) {
            let all = divisors(&factored(&rest)?, MAX_COUNT)
                .ok_or(TOO_MANY)?
                .into_iter()
                .map(Integer::from);
            let zeros = |value: Integer| {
                integer_zeros(quotient.denominator.plus(&Polynomial::constant(value)))
            };
            conic.found =
                all.flat_map(|divisor| [divisor.negated(), divisor]).flat_map(zeros).collect();
            return Ok(conic);
        }
        let congruence = (target.form == Form::Power(2))
            .then(|| cleared(&cancelled(quotient, target), target.form, target.is_integral));
        let g = congruence
            .flatten()
            .map(|congruence| congruence.polynomial.scaled(&congruence.denominator.into()));
        let g = g.filter(|g| g.degree_in(0) == 2).ok_or(NO_CONIC)?;
        let [c, b, mut a] =
            [0, 1, 2].map(|power| g.coefficient_of(0, power).as_constant().unwrap_or_default());
        let h = Integer::new(a.is_negative(), gcd(a.plus(&a).magnitude(), b.magnitude()));
        let [t, b] =
            [a.plus(&a), b].map(|multiple| multiple.exact_over(&h).expect("h is a common divisor"));
        let n = Some(t.pow(2).times(&c).minus(&a.times(&b.pow(2))))
            .filter(|n| !n.is_zero())
            .ok_or(NO_CONIC)?;
        let mut all = factored(&n)?;
        for (prime, exponent) in &mut all {
            while let Some(smaller) = a.exact_over(&prime.pow(2).into()).filter(|_| *exponent >= 2)
            {
                (a, *exponent) = (smaller, *exponent - 2);
            }
        }
        (conic.line, conic.a) = ([t, b], a);
        conic.solve(n.is_negative(), all).ok_or(TOO_MANY).map(|()| conic)
    }

    /// Notes the x that belong to Y and to -Y.
    fn note(&mut self, y: &Natural) {
        let [t, b] = &self.line;
        self.found.extend(
            [false, true].into_iter().filter_map(|is_negative| {
                Integer::new(is_negative, y.clone()).minus(b).exact_over(t)
            }),
        );
    }

    /// Notes each Y of `W² - A Y² = N`, or starts the expansions that give them. N is given by its sign and its factors.
    fn solve(&mut self, is_negative: bool, mut factors: Factors) -> Option<()> {
        let size = factors.iter().fold(Natural::from(1u8), |product, (prime, exponent)| {
            product.times(&prime.pow(*exponent))
        });
        if let Some(root) = self.a.exact_sqrt() {
            for divisor in divisors(&factors, MAX_COUNT)? {
                let gap =
                    Integer::new(is_negative, divide(&size, &divisor).0).minus(&divisor.into());
                gap.exact_over(&root.plus(&root)).inspect(|y| self.note(y.magnitude()));
            }
            return Some(());
        } else if *self.a.magnitude() < 5u8.into() {
            self.a = self.a.times(&4.into());
            match factors.first_mut().filter(|(prime, _)| !prime.is_odd()) {
                Some((_, twos)) => *twos += 2,
                None => factors.push((2u8.into(), 2)),
            }
        }
        self.note(&Natural::ZERO);
        self.root = self.a.floor_root(2).unwrap_or_default();
        for (f, modulus, roots) in root_classes(&self.a, &factors)? {
            for z in roots {
                if !self.a.is_negative() {
                    self.expansions.push(Expansion {
                        p: z.into(),
                        q: modulus.clone().into(),
                        denominators: [f.clone(), Natural::ZERO],
                    });
                    continue;
                }
                let is_solution = |y: &Natural| {
                    Integer::from(modulus.clone()).plus(&self.a.times(&y.pow(2).into())).is_square()
                };
                convergents(&z, &modulus)
                    .filter(is_solution)
                    .collect::<Vec<_>>()
                    .iter()
                    .for_each(|y| self.note(&y.times(&f)));
            }
        }
        Some(())
    }

    /// The time for a range.
    pub(in crate::search) fn cost(&self, span: &Span) -> f64 {
        self.expansions.len() as f64 * span.largest().bit_len() as f64 * CONVERGENT_COST
    }

    /// Takes the expansions further. It says whether all have passed the reach.
    fn expand(&mut self) -> bool {
        for _ in 0..(PIECE_COST / CONVERGENT_COST) as u64 {
            let Some(expansion) = self.expansions.get_mut(self.passed) else { return true };
            if expansion.denominators[1] > self.reach {
                self.passed += 1;
                continue;
            }
            expansion.advance(&self.a, &self.root);
            if expansion.q.magnitude().is_one() {
                let y = expansion.denominators[1].clone();
                self.note(&y);
            }
        }
        false
    }

    pub(super) fn next_piece(&mut self, span: &Span) -> Piece {
        if self.ready.is_empty() {
            let [t, b] = self.line.clone();
            let size_at = |x: Integer| t.times(&x).plus(&b).into_magnitude();
            if self.passed == 0 {
                // Below 0, the first hits have the largest Y.
                let next = size_at(span.at(self.done.clone())).max(Natural::shifted(&[1], 32));
                self.reach = next
                    .pow(if self.done.bit_len() == 0 { 1 } else { 2 })
                    .min(size_at(span.last()))
                    .max(next);
            }
            if self.expand() {
                // Every x whose Y is at most the reach in size is now known.
                let last = match self.expansions.is_empty() {
                    true => span.last(),
                    false => Integer::from(self.reach.clone())
                        .minus(&b)
                        .floor_over(t.magnitude())
                        .min(span.last()),
                };
                let later = self.found.split_off(&last.plus(&1.into()));
                let offsets = core::mem::replace(&mut self.found, later)
                    .into_iter()
                    .filter_map(|x| x.minus(&span.first).non_negative().cloned());
                self.ready = offsets.filter(|offset| *offset >= self.done).collect();
                (self.done, self.passed) = (Span::new(span.first.clone(), &last).len, 0);
            }
        }
        Piece::take(&mut self.ready, &self.done)
    }
}
