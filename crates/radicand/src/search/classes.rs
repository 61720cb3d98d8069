//! The survivors of a sequence that is periodic modulo primes, by the sieve of Bugeaud, Mignotte and Siksek.
//!
//! # Method
//!
//! ```text
//! keep the classes of n modulo M that are not ruled out
//! loop until M is past the range:
//!     multiply M by a small prime, and split each class
//!     test the classes against primes whose period divides the new M, until many in a row rule out none
//! ```
//!
//! The members of the classes that are left go through the screen. Its primes have no special shape, so a constant that
//! is a power modulo all primes of one shape does not get through. Where hits are endless the classes multiply, and M
//! stops growing early.
//!
//! # Why a class that is dropped has no hit
//!
//! The letter n stands only in exponents and indices, each defined at every n, and a polynomial over a divisor of `D`.
//! Take a prime p, and a `P` for which `x^P = 1` modulo p and each recurrence's characteristic polynomial. Each base that
//! is a number has `P` as a period too. If there is any other base, then `p - 1` divides `P`.
//!
//! 1. Adding `D P` to n adds a multiple of `P` to each exponent and index. So it is an integer at both or at neither.
//! 2. The screen takes an exponent only modulo `p - 1`, whatever its sign, so a power has the same residues at both. Where
//!    p divides a base or a divisor, it does so at both, and the screen passes both.
//! 3. As `x^P = 1`, p does not divide the last weight. So the terms of a recurrence have the period `P` in both
//!    directions, negative indices included.
//! 4. Hence the screen gives one verdict for a whole class modulo `D P`, and so for a class modulo its multiple M.
//!
//! A recurrence whose last weights are 0 is periodic only after as many terms, and `0^n` is such a recurrence. From
//! there on it is a shorter recurrence, which takes its place in the test of the classes. That changes the value only at
//! the n that give one of those first terms, and these always survive. Before them, it is undefined.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::screen::{Screen, has_period};
use crate::word::modular::{Field, is_large_prime};
use super::space::{Context, Piece, Space, Span};
use super::target::{Target, is_algebraic};
use crate::arith::divide::remainder;
use crate::formula::expand::Expansion;
use crate::formula::tree::{Node, Operation, recurrence_parts};
use crate::number::division::{divide, exact_quotient};
use crate::number::gcd;
use crate::word::primes::{is_prime_power, least_factor, word_gcd};
use crate::{Integer, Natural};

/// M stops growing when a step would have to test more classes, or would leave more than the second number.
const MAX_SPLIT: u64 = 1 << 23;
const MAX_CLASSES: usize = 1 << 19;
/// So many classes are a sign of endless hits, if no prime has ruled out any of them for the last steps.
const MANY_CLASSES: usize = 1 << 10;
const IDLE_STEPS: u32 = 4;
/// A step ends when so many primes in a row rule out nothing, or so many numbers were tried for primes.
const IDLE_PRIMES: u32 = 10;
const MAX_TRIALS: u64 = 1 << 16;
/// A step with many classes takes no more primes than make so many tests.
const MAX_TESTS: usize = 1 << 20;
/// The period of a prime below this is short whatever its field, so it is tried until it fits.
const SMALL_PRIME: u64 = 1 << 8;
const MAX_DENOMINATOR: u64 = 1 << 12;
const SURVIVORS_OF_A_PIECE: usize = 1 << 12;

/// Whether a letter stands only in exponents and indices that are polynomials, and in one at least.
pub(super) fn is_periodic(node: &Node, letter: usize) -> bool {
    let is_index = |node: &Node| is_algebraic(node, Some(letter)) && !divides_by(node, letter);
    let is_allowed = |node: &Node| !node.has(letter) || is_periodic(node, letter);
    node.has(letter)
        && match (&node.operation, &node.operands[..]) {
            (Operation::Power, [base, exponent]) => is_allowed(base) && is_index(exponent),
            (Operation::Binomial, [upper, lower]) => {
                is_allowed(upper) && Screen::is_short_product(lower)
            }
            (Operation::Recurrence, [index, rest @ ..]) => {
                is_index(index) && !rest.iter().any(|it| it.has(letter))
            }
            (Operation::Letter(_) | Operation::Factorial, _) => false,
            (_, operands) => operands.iter().all(is_allowed),
        }
}

fn divides_by(node: &Node, letter: usize) -> bool {
    (node.operation == Operation::Reciprocal && node.has(letter))
        || node.operands.iter().any(|it| divides_by(it, letter))
}

/// What the period of a tree in one letter depends on.
#[derive(Clone, Debug, Default)]
struct Periods {
    /// `D`.
    denominator: u64,
    /// The weights of each recurrence. The powers of a number are one too.
    recurrences: Vec<Vec<Integer>>,
    /// Whether a base is no plain number.
    has_other_bases: bool,
    /// The n that give a term before a recurrence's period.
    exceptions: Vec<Integer>,
}

impl Periods {
    /// Notes an exponent or an index, of which the first `early` values are exceptions.
    fn note_index(&mut self, index: &Node, early: usize) -> Option<()> {
        let mut expansion = Expansion::new(1, 1 << 24);
        let quotient = expansion.of(index).ok().filter(|_| expansion.is_total)?;
        let below = quotient.denominator.as_constant()?;
        let factor = divide(below.magnitude(), &gcd(below.magnitude(), &self.denominator.into())).0;
        self.denominator = u64::try_from(&factor.times(&self.denominator.into()))
            .ok()
            .filter(|&it| it <= MAX_DENOMINATOR)?;
        for value in 0..early {
            let part = |power| quotient.numerator.coefficient_of(0, power).as_constant();
            let slope = part(1).filter(|_| quotient.numerator.degree_in(0) == 1)?;
            let rise = below.times(&value.into()).minus(&part(0)?);
            let size = exact_quotient(rise.magnitude(), slope.magnitude());
            self.exceptions.extend(
                size.map(|size| Integer::new(rise.is_negative() != slope.is_negative(), size)),
            );
        }
        Some(())
    }

    /// The tree with each recurrence from its period on.
    fn periodic_part(&mut self, node: &Node) -> Option<Node> {
        match (&node.operation, &node.operands[..]) {
            // What is left of a constant was too large to compute.
            (Operation::Factorial, _) => None,
            (Operation::Binomial, [_, lower]) if !Screen::is_short_product(lower) => None,
            (Operation::Power, [base, exponent]) if *base == Node::number(0) => {
                self.note_index(exponent, 1).map(|()| Node::number(0))
            }
            (Operation::Power, [base, exponent]) => {
                self.note_index(exponent, 0)?;
                match base.as_number() {
                    _ if exponent.as_number().is_some() => {}
                    Some(number) => self.recurrences.push([number.clone()].into()),
                    None => self.has_other_bases = true,
                }
                Some(self.periodic_part(base)?.power(exponent.clone()))
            }
            (Operation::Recurrence, operands) => {
                let (index, weights, first) = recurrence_parts(operands);
                let early = weights.iter().rev().take_while(|it| **it == Node::number(0)).count();
                let weights = &weights[..weights.len() - early];
                self.note_index(index, early)?;
                if weights.is_empty() {
                    return Some(Node::number(0));
                }
                self.recurrences
                    .push(weights.iter().map(|it| it.as_number().cloned()).collect::<Option<_>>()?);
                let index = Node::sum([index.clone(), Node::number(early).negative()].into());
                Some(node.with_operands([&[index], weights, &first[early..]].concat()))
            }
            (_, operands) => Some(node.with_operands(
                operands.iter().map(|it| self.periodic_part(it)).collect::<Option<_>>()?,
            )),
        }
    }

    /// `P` for a prime, if there is one that divides `orders`.
    fn period(&self, prime: u64, orders: &Natural) -> Option<u64> {
        /// A root of unity seldom has a larger index, so a smaller `P` is not tried.
        const MAX_INDEX: u64 = 16;
        let field = Field::new(prime);
        // The roots of a characteristic polynomial may lie in a field of `p^j` elements.
        let degrees = self.recurrences.iter().map(Vec::len).max().unwrap_or(1).min(8) as u32;
        let sizes =
            (1..=degrees).map_while(|degree| prime.checked_pow(degree).filter(|it| it >> 48 == 0));
        let mut tried = 0;
        let mut periods = sizes.filter_map(|size| {
            let period = word_gcd(size - 1, remainder(orders.as_limbs(), size - 1));
            let is_likely = period > tried
                && (prime < SMALL_PRIME || period * MAX_INDEX >= (size / prime).max(prime));
            tried = tried.max(period);
            (is_likely && (!self.has_other_bases || period.is_multiple_of(prime - 1)))
                .then_some(period)
        });
        periods.find(|&period| {
            self.recurrences.iter().all(|weights| has_period(field, weights, period))
        })
    }
}

/// A class of the new modulus: the index of an old one, and a number of turns of the old modulus.
type Split = (u32, u32);

#[derive(Clone, Debug)]
pub(super) struct Classes {
    space: Space,
    k: u32,
    periods: Periods,
    /// The screen of the periodic part, which takes one prime at a time, and that of the target itself.
    tester: Screen,
    screen: Screen,
    /// `M / D`, and the last prime power that it was made a multiple of, beside `k`.
    orders: Natural,
    last_power: u32,
    is_growing: bool,
    /// The steps since a class was last ruled out.
    idle_steps: u32,
    /// The small primes whose period does not divide M yet.
    small_primes: Vec<u64>,
    /// Offsets from the first n, in rising order.
    classes: Vec<Natural>,
    done: Natural,
    ready: VecDeque<Natural>,
}

impl Classes {
    pub(super) fn new(
        context: &Context,
        target: &Target,
        span: &Span,
        start: &Natural,
    ) -> Option<Self> {
        let k = target.screened_degree()?;
        let tree = Some(target.tree()).filter(|tree| is_periodic(tree, 0))?;
        let mut periods = Periods { denominator: 1, ..Periods::default() };
        let screen = |tree: &Node| Screen::new(context.kernel, tree, k, context.max_bits);
        Some(Self {
            space: Space::new([span.clone()].into()),
            k,
            tester: screen(&periods.periodic_part(&tree)?),
            screen: screen(&tree),
            orders: 1u8.into(),
            last_power: 0,
            is_growing: true,
            idle_steps: 0,
            small_primes: (1..SMALL_PRIME)
                .step_by(k as usize)
                .filter(|&it| it > 2 && is_large_prime(it))
                .collect(),
            classes: (0..periods.denominator).map(Natural::from).collect(),
            periods,
            done: start.clone(),
            ready: VecDeque::new(),
        })
    }

    fn modulus(&self) -> Natural {
        self.orders.times(&self.periods.denominator.into())
    }

    /// The primes that are 1 modulo `k` whose period may have the factor `power`, and so is new.
    fn candidates(&self, power: u64, orders: &Natural) -> impl Iterator<Item = u64> + use<> {
        let k = u64::from(self.k);
        let stride = power / word_gcd(power, k) * k;
        let has_recurrence = self.periods.recurrences.iter().any(|weights| weights.len() > 1);
        let longest = u64::try_from(orders).unwrap_or(u64::MAX);
        let above = (1..MAX_TRIALS)
            .map_while(move |times| stride.checked_mul(times).filter(|&it| it / 16 <= longest));
        let below =
            move |it: u64| Some(it - 1).filter(|it| has_recurrence && it % k == 1 && *it > 2);
        above
            .flat_map(move |it| [Some(it + 1), below(it / stride * power)])
            .flatten()
            .filter(|&it| is_large_prime(it))
    }

    /// The next prime power, and what `M / D` is to be made a multiple of.
    fn next_step(&self) -> (u32, u64) {
        let k = u64::from(self.k);
        if self.last_power == 0 {
            // The first step goes straight to the period of the least prime that says anything about the degree.
            return (
                1,
                (1..).map(|times| times * k).find(|it| is_large_prime(it + 1)).unwrap_or(k),
            );
        }
        let power = (self.last_power + 1..).find(|&it| is_prime_power(it)).unwrap_or(1);
        (power, u64::from(power) * k)
    }

    /// Keeps those of the split classes that a prime of this period passes, and gives the number of tests.
    fn test(&mut self, prime: u64, period: u64, turn: &Natural, split: &mut Vec<Split>) -> usize {
        let period = period * self.periods.denominator;
        let residue = |n: &Natural| u128::from(remainder(n.as_limbs(), period));
        let first = &self.space.spans[0].first;
        let origin = if first.is_negative() {
            u128::from(period) - residue(first.magnitude())
        } else {
            residue(first.magnitude())
        };
        let (old, turn): (Vec<u128>, _) =
            (self.classes.iter().map(residue).collect(), residue(turn));
        let member = |&(class, turns): &Split| {
            ((origin + old[class as usize] + turn * u128::from(turns)) % u128::from(period)) as i128
        };
        let count = split.len();
        if period >= count as u64 {
            self.tester.keep_passing(prime, split, member);
            return count;
        }
        // Many classes then share each member.
        let mut passing: Vec<i128> = (0..period.into()).collect();
        self.tester.keep_passing(prime, &mut passing, |&it| it);
        split.retain(|it| passing.binary_search(&member(it)).is_ok());
        period as usize
    }

    fn grow(&mut self) {
        let (power, wanted) = self.next_step();
        let factor = wanted / word_gcd(wanted, remainder(self.orders.as_limbs(), wanted));
        self.last_power = power;
        self.is_growing = factor.saturating_mul(self.classes.len() as u64) <= MAX_SPLIT;
        if !self.is_growing || factor == 1 {
            return;
        }
        let (turn, orders) = (self.modulus(), self.orders.times(&factor.into()));
        let old = 0..self.classes.len() as u32;
        let mut split: Vec<Split> =
            (0..factor as u32).flat_map(|turns| old.clone().map(move |it| (it, turns))).collect();
        let (first_count, mut idle, mut tests) = (split.len(), 0, 0);
        let mut small = core::mem::take(&mut self.small_primes);
        small.retain(|&prime| {
            let period = (self.classes.len() > IDLE_PRIMES as usize)
                .then(|| self.periods.period(prime, &orders));
            period.flatten().map(|period| self.test(prime, period, &turn, &mut split)).is_none()
        });
        self.small_primes = small;
        // The factor of a period that is new is the whole power of this step's prime.
        let step_prime = if power > 1 { least_factor(power).into() } else { 1 };
        let new_power = (0..64)
            .map_while(|it| u64::checked_pow(step_prime, it))
            .take_while(|it| wanted % it == 0)
            .last();
        for prime in self.candidates(new_power.unwrap_or(1), &orders) {
            if idle == IDLE_PRIMES || split.is_empty() || tests > MAX_TESTS {
                break;
            } else if let Some(period) = self.periods.period(prime, &orders) {
                let count = split.len();
                tests += self.test(prime, period, &turn, &mut split);
                idle = if split.len() == count { idle + 1 } else { 0 };
            }
        }
        self.idle_steps = if split.len() == first_count { self.idle_steps + 1 } else { 0 };
        self.is_growing = split.len() <= MAX_CLASSES;
        if self.is_growing {
            let offset = |&(class, turns): &Split| {
                turn.times(&turns.into()).plus(&self.classes[class as usize])
            };
            (self.classes, self.orders) = (split.iter().map(offset).collect(), orders);
            let is_endless = self.idle_steps >= IDLE_STEPS && split.len() >= MANY_CLASSES;
            self.is_growing = !split.is_empty() && !is_endless && self.modulus() < self.space.len;
        }
    }

    /// Makes ready the next members of the classes, and the exceptions among them.
    fn gather(&mut self) {
        let modulus = self.modulus();
        let mut end = if self.is_growing {
            modulus.clone().min(self.space.len.clone())
        } else {
            self.space.len.clone()
        };
        let inside = divide(&self.done, &modulus).1;
        let (mut turn, mut index) =
            (self.done.minus(&inside), self.classes.partition_point(|it| *it < inside));
        let mut ready = Vec::new();
        while !self.classes.is_empty() {
            if index == self.classes.len() {
                (turn, index) = (turn.plus(&modulus), 0);
            }
            let member = turn.plus(&self.classes[index]);
            if member >= end || ready.len() == SURVIVORS_OF_A_PIECE {
                end = end.min(member);
                break;
            }
            ready.push(member);
            index += 1;
        }
        let exceptions = self
            .periods
            .exceptions
            .iter()
            .filter_map(|n| self.space.index_of(core::slice::from_ref(n)));
        ready.extend(exceptions.filter(|it| self.done <= *it && *it < end));
        ready.sort_unstable();
        ready.dedup();
        (self.ready, self.done) = (ready.into(), end);
    }

    pub(super) fn next_piece(&mut self) -> Piece {
        if self.ready.is_empty() && self.is_growing && self.done >= self.modulus() {
            self.grow();
        } else if self.ready.is_empty() {
            self.gather();
        }
        let piece = Piece::take(&mut self.ready, &self.done);
        Piece {
            survivors: self.screen.filter(&self.space, &piece.start, &piece.survivors),
            ..piece
        }
    }
}
