//! The survivors of a target that is periodic modulo primes, by the sieve of Bugeaud, Mignotte and Siksek.
//!
//! A *class* gives each letter an offset below a modulus M. Its *members* are the points whose offsets are congruent to those.
//!
//! ```text
//! keep the classes modulo M that are not ruled out, and have a member in the ranges
//! loop until M is past the ranges:
//!     multiply M by a small prime, and split each class in all its letters
//!     test the classes against primes whose period divides the new M, until many in a row rule out none
//! ```
//!
//! `periods` shows that a prime rules out all members of such a class or none, apart from its exceptions. Those, and the
//! members of the classes that are left, go through the screen. Its primes need no short period, so a constant that is a
//! power modulo all that have one does not get through. Where hits are endless the classes multiply, and M stops growing early.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::periods::{Periods, SMALL_PRIME};
use crate::Natural;
use crate::arith::divide::remainder;
use crate::number::division::divide;
use crate::runtime::heap;
use crate::search::screen::Screen;
use crate::search::size::{bits_of, count_of};
use crate::search::space::{Piece, Space};
use crate::search::tuning::{CLASS_COST, MEMBER_COST, STEP_COST};
use crate::search::words::Words;
use crate::word::modular::is_large_prime;
use crate::word::primes::{is_prime_power, least_factor, word_gcd};

/// M stops growing when a step would have to test more classes, or would leave more offsets than the second number.
const MAX_SPLIT: u64 = 1 << 23;
const MAX_OFFSETS: usize = 1 << 19;
/// So many classes are a sign of endless hits, if no prime has ruled out any of them for the last steps.
const MANY_CLASSES: usize = 1 << 10;
const IDLE_STEPS: u32 = 4;
/// A step ends when so many primes in a row rule out nothing, or so many numbers were tried for primes.
const IDLE_PRIMES: u32 = 10;
const MAX_TRIALS: u64 = 1 << 16;
/// After so many tests, one such prime ends a step that has many classes.
const MAX_TESTS: usize = 1 << 20;
const SURVIVORS_OF_A_PIECE: usize = 1 << 12;

/// For each step, the prime power that is new in it, and what `M / D` is made a multiple of. The first goes straight to the
/// period of the least prime that is 1 modulo `stride`.
fn schedule(stride: u32, after: u32) -> (u32, u64) {
    let mut multiples = (1..).map(|times| times * u64::from(stride));
    match after {
        0 => (1, multiples.find(|multiple| is_large_prime(multiple + 1)).unwrap_or(1)),
        _ => {
            let power = (after + 1..).find(|&power| is_prime_power(power)).unwrap_or(1);
            (power, u64::from(power) * u64::from(stride))
        }
    }
}

/// The time for a space, if a few classes live from step to step.
pub(in crate::search) fn cost(periods: &Periods, stride: u32, space: &Space) -> f64 {
    const LIVING: f64 = 3.0;
    let mut bits_left: Vec<f64> = space.spans.iter().map(|span| bits_of(&span.len)).collect();
    let (mut cost, mut power) = (0.0, 0);
    while bits_left.iter().any(|&bits| bits > 0.0) {
        let wanted;
        (power, wanted) = schedule(stride, power);
        let factor =
            if power == 1 { wanted * periods.denominator } else { least_factor(power).into() };
        let step_bits = libm::log2(factor as f64);
        let split = libm::exp2(bits_left.iter().map(|bits| bits.clamp(0.0, step_bits)).sum());
        if split > MAX_SPLIT as f64 {
            return cost
                + MEMBER_COST
                    * libm::exp2(
                        bits_left.iter().map(|bits| bits.clamp(0.0, 100.0)).sum::<f64>().min(600.0),
                    );
        }
        let search_for_primes =
            STEP_COST * libm::pow(periods.order() as f64, 3.0) * (1.0 + f64::from(power) / 100.0);
        cost += search_for_primes + LIVING * split * CLASS_COST;
        bits_left.iter_mut().for_each(|bits| *bits -= step_bits);
    }
    cost
}

/// The classes of one step. Each is the index of an old one, and a number whose digits are each letter's turns of the old M.
struct Split {
    modulus: Natural,
    /// For each letter, how many turns there are, and the place value of its digit.
    digits: Vec<(u32, u32)>,
    classes: Vec<(u32, u32)>,
    /// Each prime that has ruled out a class, with its period.
    tests: Vec<[u64; 2]>,
}

/// For each step, what M was multiplied by, and its tests.
pub(crate) type Steps = Vec<(u64, Vec<[u64; 2]>)>;

#[derive(Clone, Debug)]
pub(in crate::search) struct Classes {
    stride: u32,
    periods: Periods,
    /// The screen of the periodic part, which takes one prime at a time, and that of the target itself.
    tester: Screen,
    screen: Screen,
    /// `M / D`, and the prime power of the last step.
    orders: Natural,
    last_power: u32,
    is_growing: bool,
    /// The steps since a class was last ruled out.
    idle_steps: u32,
    /// The small primes whose period does not divide M yet.
    small_primes: Vec<u64>,
    /// In the order of their points.
    classes: Vec<Vec<Natural>>,
    steps: Steps,
    done: Natural,
    ready: VecDeque<Natural>,
}

impl Classes {
    pub(in crate::search) fn new(periods: Periods, screen: Screen, letters: usize) -> Self {
        let small_numbers = (1..SMALL_PRIME).step_by(screen.stride() as usize);
        Self {
            small_primes: small_numbers.filter(|&number| screen.takes(number)).collect(),
            stride: screen.stride(),
            tester: screen.for_tree(&periods.periodic_part),
            screen,
            periods,
            orders: 1u8.into(),
            last_power: 0,
            is_growing: true,
            idle_steps: 0,
            classes: [alloc::vec![Natural::ZERO; letters]].into(),
            steps: Vec::new(),
            done: Natural::ZERO,
            ready: VecDeque::new(),
        }
    }

    fn modulus(&self) -> Natural {
        self.orders.times(&if self.last_power == 0 { 1 } else { self.periods.denominator }.into())
    }

    /// Once M has stopped growing, the time for the members.
    pub(super) fn outlook(&self, space: &Space) -> Option<f64> {
        let turns =
            space.spans.iter().map(|span| count_of(&divide(&span.len, &self.modulus()).0).max(1.0));
        (!self.is_growing).then(|| MEMBER_COST * self.classes.len() as f64 * turns.product::<f64>())
    }

    /// The numbers that are 1 modulo the stride, and whose period as a prime may have the factor `power`.
    fn candidates(&self, power: u64, orders: &Natural) -> impl Iterator<Item = u64> + use<> {
        let stride = u64::from(self.stride);
        let common_multiple = power / word_gcd(power, stride) * stride;
        let (has_recurrence, longest) =
            (self.periods.order() > 1, u64::try_from(orders).unwrap_or(u64::MAX));
        let pair = move |times: u64| {
            let multiple =
                common_multiple.checked_mul(times).filter(|multiple| multiple / 16 <= longest)?;
            // The period of a recurrence may divide `p + 1`.
            let other = Some(times * power - 1)
                .filter(|other| has_recurrence && other % stride == 1 % stride);
            Some([Some(multiple + 1), other])
        };
        (1..MAX_TRIALS).map_while(pair).flatten().flatten()
    }

    /// Keeps those of the split classes that a prime of this period passes.
    fn test(&mut self, space: &Space, prime: u64, period: u64, split: &mut Split) {
        let (count, residue) = (split.classes.len(), |n: &Natural| remainder(n.as_limbs(), period));
        let add = |a: u64, b: u64| (a + b).min((a + b).wrapping_sub(period));
        let turn = residue(&split.modulus);
        let tables =
            space.spans.iter().zip(&split.digits).enumerate().map(|(letter, (span, &digit))| {
                let turns = core::iter::successors(Some(span.first.residue(period)), |&sum| {
                    Some(add(sum, turn))
                });
                let old = self.classes.iter().map(|class| residue(&class[letter]));
                (digit, heap::collected(turns.take(digit.0 as usize)), heap::collected(old))
            });
        let tables: Vec<_> = tables.collect();
        let member = |letter: usize, &(class, turns): &(u32, u32)| {
            let ((count, place), turned, old) = &tables[letter];
            add(old[class as usize], turned[(turns / place % count) as usize]) as i64
        };
        if tables.len() == 1 && period < split.classes.len() as u64 {
            // Many classes then share each member.
            let mut passing = heap::collected(0..period as i64);
            self.tester.keep_passing(prime, &mut passing, |some| {
                [Words::Single(some.to_vec(), period)].into()
            });
            split.classes.retain(|class| passing.binary_search(&member(0, class)).is_ok());
        } else {
            self.tester.keep_passing(prime, &mut split.classes, |some| {
                let words = |letter| {
                    Words::Single(some.iter().map(|class| member(letter, class)).collect(), period)
                };
                (0..tables.len()).map(words).collect()
            });
        }
        split.tests.extend((split.classes.len() < count).then_some([prime, period]));
    }

    /// Tests the split classes against the primes whose period divides the new `M / D`, and did not divide the old.
    fn sieve(&mut self, space: &Space, new_power: u64, orders: &Natural, split: &mut Split) {
        if self.classes.len() > IDLE_PRIMES as usize {
            for prime in core::mem::take(&mut self.small_primes) {
                match self.periods.period(prime, orders) {
                    Some(period) => self.test(space, prime, period, split),
                    None => self.small_primes.push(prime),
                }
            }
        }
        let (mut idle, mut tests) = (0, 0);
        for prime in self.candidates(new_power, orders) {
            let count = split.classes.len();
            if idle == IDLE_PRIMES
                || count == 0
                || (idle > 0 && tests > MAX_TESTS && count > MANY_CLASSES)
            {
                break;
            } else if let Some(period) =
                self.tester.takes(prime).then(|| self.periods.period(prime, orders)).flatten()
            {
                self.test(space, prime, period, split);
                (idle, tests) =
                    (if split.classes.len() == count { idle + 1 } else { 0 }, tests + count);
            }
        }
    }

    fn grow(&mut self, space: &Space) {
        let (modulus, (power, wanted)) = (self.modulus(), schedule(self.stride, self.last_power));
        let factor = wanted / word_gcd(wanted, remainder(self.orders.as_limbs(), wanted));
        let turns = factor * if power == 1 { self.periods.denominator } else { 1 };
        let (mut digits, mut count) = (Vec::new(), 1u64);
        for span in &space.spans {
            let inside =
                divide(&span.len.minus(&1u8.into()), &modulus).0.successor().min(turns.into());
            let inside = u32::try_from(&inside).unwrap_or(u32::MAX);
            digits.push((inside, count as u32));
            count = count.saturating_mul(inside.into());
        }
        self.is_growing = count.saturating_mul(self.classes.len() as u64) <= MAX_SPLIT;
        if !self.is_growing || turns == 1 {
            self.last_power = if self.is_growing { power } else { self.last_power };
            return;
        }
        let old = 0..self.classes.len() as u32;
        let mut classes = heap::with_capacity(old.len() * count as usize);
        classes.extend(old.flat_map(|class| (0..count as u32).map(move |turns| (class, turns))));
        let (first_count, orders) = (classes.len(), self.orders.times(&factor.into()));
        let mut split = Split { modulus, digits, classes, tests: Vec::new() };
        // A period that is new has the whole power of this step's prime that `wanted` has.
        let step_prime = if power > 1 { least_factor(power).into() } else { 1 };
        let new_powers = (0..64).map_while(|exponent| u64::checked_pow(step_prime, exponent));
        self.sieve(
            space,
            new_powers.take_while(|power| wanted % power == 0).last().unwrap_or(1),
            &orders,
            &mut split,
        );

        self.idle_steps = if split.classes.len() == first_count { self.idle_steps + 1 } else { 0 };
        self.is_growing = split.classes.len() * space.spans.len() <= MAX_OFFSETS;
        if self.is_growing {
            let lifted = |&(class, turns): &(u32, u32)| {
                let each = self.classes[class as usize].iter().zip(&split.digits).zip(&space.spans);
                let offsets = each.map(|((old, (count, place)), span)| {
                    Some(split.modulus.times(&(turns / place % count).into()).plus(old))
                        .filter(|offset| *offset < span.len)
                });
                offsets.collect::<Option<Vec<Natural>>>()
            };
            self.classes = heap::collected(split.classes.iter().filter_map(lifted));
            self.classes.sort_unstable();
            (self.orders, self.last_power) = (orders, power);
            self.steps.push((turns, split.tests));
            let is_endless = self.idle_steps >= IDLE_STEPS && self.classes.len() >= MANY_CLASSES;
            let is_short = space.spans.iter().any(|span| self.modulus() < span.len);
            self.is_growing = !self.classes.is_empty() && !is_endless && is_short;
        }
    }

    /// All the steps, and a last one that leaves single points. That has primes of any period, both small and large.
    #[cfg(feature = "certificate")]
    pub(in crate::search) fn steps(mut self, space: &Space) -> Result<Steps, &'static str> {
        const LAST_PRIMES: usize = 40;
        const MAX_MEMBERS: f64 = 1e5;
        while self.is_growing {
            self.grow(space);
        }
        if self.classes.is_empty() {
            return Ok(self.steps);
        }
        let longest = space.spans.iter().map(|span| span.len.minus(&1u8.into())).max();
        let turns = divide(&longest.unwrap_or_default(), &self.modulus()).0.successor();
        let is_few = self.outlook(space).is_some_and(|cost| cost <= MEMBER_COST * MAX_MEMBERS);
        let turns = u64::try_from(&turns).ok().filter(|_| is_few);
        let turns = turns.ok_or(
            "residues leave too many of its points, as they do where the hits are endless",
        )?;
        let stride = u64::from(self.stride);
        let from = |least: u64| {
            let numbers =
                (least / stride..).take(MAX_TRIALS as usize).map(|times| times * stride + 1);
            let primes = numbers.filter(|&number| self.tester.takes(number));
            primes
                .filter_map(|prime| Some([prime, self.periods.period(prime, &Natural::ZERO)?]))
                .take(LAST_PRIMES)
        };
        let last = (turns, from(0).chain(from(1 << 20)).collect());
        self.steps.push(last);
        Ok(self.steps)
    }

    /// Makes ready the next members of the classes, and the exceptions among them.
    fn gather(&mut self, space: &Space) {
        let modulus = self.modulus();
        let end = if self.is_growing { modulus.clone() } else { space.len.clone() };
        let mut members = Members { space, modulus, end, found: Vec::new() };
        if !self.classes.is_empty() {
            _ = members.add(
                &self.classes,
                0,
                Some(&space.offsets_at(self.done.clone())),
                &Natural::ZERO,
            );
        }
        let Members { end, mut found, .. } = members;
        let inside = self.periods.exceptions.iter().filter(|value| space.spans[0].contains(value));
        let exceptions = inside.map(|value| space.count_before(core::slice::from_ref(value)));
        found.extend(exceptions.filter(|index| self.done <= *index && *index < end));
        found.sort_unstable();
        found.dedup();
        (self.ready, self.done) = (found.into(), end);
    }

    /// With one letter, the points below M are handed on before M grows. So an early hit comes at once.
    pub(super) fn next_piece(&mut self, space: &Space) -> Piece {
        if self.ready.is_empty()
            && self.is_growing
            && (space.spans.len() > 1 || self.done >= self.modulus())
        {
            self.grow(space);
        } else if self.ready.is_empty() {
            self.gather(space);
        }
        let piece = Piece::take(&mut self.ready, &self.done);
        Piece { survivors: self.screen.filter(space, &piece.start, &piece.survivors), ..piece }
    }
}

/// The numbers of the members below `end`, in rising order. Where they are many, `end` is lowered.
struct Members<'a> {
    space: &'a Space,
    modulus: Natural,
    end: Natural,
    found: Vec<Natural>,
}

impl Members<'_> {
    /// For classes that agree before a letter. `prefix` numbers the earlier letters' values. Where those are the values of
    /// the offsets `from`, no member before that is added.
    fn add(
        &mut self,
        classes: &[Vec<Natural>],
        letter: usize,
        from: Option<&[Natural]>,
        prefix: &Natural,
    ) -> ControlFlow<()> {
        let Some(span) = self.space.spans.get(letter) else {
            if *prefix >= self.end || self.found.len() == SURVIVORS_OF_A_PIECE {
                self.end = prefix.min(&self.end).clone();
                return ControlFlow::Break(());
            }
            self.found.push(prefix.clone());
            return ControlFlow::Continue(());
        };
        let least = from.map_or(Natural::ZERO, |from| from[letter].clone());
        let inside = divide(&least, &self.modulus).1;
        let (mut turn, mut skipped) =
            (least.minus(&inside), classes.partition_point(|class| class[letter] < inside));
        loop {
            for group in classes[skipped..].chunk_by(|a, b| a[letter] == b[letter]) {
                let offset = turn.plus(&group[0][letter]);
                if offset >= span.len {
                    return ControlFlow::Continue(());
                }
                self.add(
                    group,
                    letter + 1,
                    from.filter(|_| offset == least),
                    &prefix.times(&span.len).plus(&offset),
                )?;
            }
            (turn, skipped) = (turn.plus(&self.modulus), 0);
        }
    }
}
