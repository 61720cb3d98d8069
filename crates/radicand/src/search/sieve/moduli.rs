//! Which moduli to sieve by. Each is a power of its own prime, and is chosen by what it rules out.

use alloc::vec::Vec;

use super::congruence::Congruence;
use super::residues::Reduced;
use crate::Integer;
use crate::runtime::heap;
use crate::search::tuning::{EULER_COST, MAX_SURVIVOR_COST, PIECE_SURVIVORS, TABLE_COST};
use crate::word::modular::{Divisor, MAX_MODULUS};
use crate::word::primes::{first_primes, is_prime};

/// The tables of one piece have at most this many residues in all.
const MAX_RESIDUES: u32 = 1 << 20;
/// Primes that rule out nothing may cost so many tables, and this share of the judge's work that they fail to save.
const WASTE: (f64, f64) = (5.0, 1.0 / 16.0);
/// A prime from the second number on gets no table if so many values in a row pass it.
const PROBES: (usize, u32) = (12, 64);

/// The residues of `x - origin` that a power of a prime allows.
pub(in crate::search) struct Modulus {
    pub(in crate::search) divisor: Divisor,
    pub(in crate::search) prime: u32,
    pub(in crate::search) allowed: Vec<bool>,
    /// The share of residues that pass.
    pub(in crate::search) density: f64,
}

impl Modulus {
    fn new(divisor: Divisor, prime: u32, allowed: Vec<bool>) -> Self {
        let passing: u32 = allowed.iter().map(|&passes| u32::from(passes)).sum();
        Self { divisor, prime, allowed, density: passing as f64 / divisor.value as f64 }
    }

    #[inline(always)]
    pub(in crate::search) fn allows(&self, offset: u64) -> bool {
        self.allowed[self.divisor.reduce(offset) as usize]
    }

    /// The power of the prime that rules out most for its size. One that is 16 times larger must let half as many pass.
    fn shortened(self) -> Self {
        let size = self.divisor.value / self.prime;
        if size == 1 || self.density == 0.0 {
            return self;
        }
        let mut allowed = heap::copied(&self.allowed[..size as usize]);
        for part in self.allowed.chunks(size as usize).skip(1) {
            allowed.iter_mut().zip(part).for_each(|(any, passes)| *any |= passes);
        }
        let shorter = Self::new(Divisor::new(size), self.prime, allowed).shortened();
        let penalty = |modulus: &Self| {
            let square = modulus.density * modulus.density;
            if square == 1.0 {
                f64::INFINITY
            } else {
                square * square * modulus.divisor.value as f64
            }
        };
        if penalty(&shorter) <= penalty(&self) { shorter } else { self }
    }
}

fn primes() -> impl Iterator<Item = u32> + Clone {
    const FIRST: [u32; 64] = first_primes();
    let later = (FIRST[63] + 2..MAX_MODULUS).step_by(2).filter(|&n| is_prime(n));
    FIRST.iter().copied().chain(later)
}

/// The powers of `prime` up to `limit`, and at least the prime itself.
pub(in crate::search) fn powers(prime: u32, limit: u32) -> impl Iterator<Item = u32> {
    core::iter::successors(Some(prime), move |&power| {
        power.checked_mul(prime).filter(|&next| next <= limit)
    })
}

/// Calls `visit` with each prime that can rule anything out, its highest power up to `limit`, and the congruence modulo a
/// multiple of that. It stops at the first `Some`.
pub(in crate::search) fn find_prime<T>(
    congruence: &Congruence,
    [last_prime, limit]: [u32; 2],
    mut visit: impl FnMut(u32, u32, &Reduced) -> Option<T>,
) -> Option<T> {
    /// The multiple stays an input of `Divisor::reduce` when one more modulus is multiplied in.
    const FULL: u64 = (1 << Divisor::INPUT_BITS) / MAX_MODULUS as u64;
    let mut rest = primes()
        .take_while(|&prime| prime <= last_prime)
        .filter(|&prime| congruence.can_rule_out(prime, prime <= limit / prime))
        .map(|prime| (prime, powers(prime, limit).last().unwrap_or(prime)));
    loop {
        let mut group = [(0, 0); 16];
        let mut len = 0;
        let mut multiple = 1;
        while multiple < FULL
            && let Some(next) = rest.next()
        {
            multiple *= u64::from(next.1);
            group[len] = next;
            len += 1;
        }
        if len == 0 {
            return None;
        }
        let reduced = Reduced::new(congruence, multiple);
        let found = group[..len].iter().find_map(|&(prime, power)| visit(prime, power, &reduced));
        if found.is_some() {
            return found;
        }
    }
}

/// Moduli for `len` values from `origin`, until one more would cost more than the exact values that it saves.
/// If the last has a density of 0, there is no hit at all.
pub(in crate::search) fn choose(
    congruence: &Congruence,
    origin: &Integer,
    len: u64,
    value_cost: f64,
) -> Vec<Modulus> {
    // No screen comes before the dear judge of a higher unknown.
    let survivor_cost = if congruence.has_unknown {
        10.0 * MAX_SURVIVOR_COST
    } else {
        value_cost.min(MAX_SURVIVOR_COST)
    };
    // An entry of a table takes a value of g, and a power.
    let entry_cost = congruence.residue_cost() + 2.0 + f64::from(congruence.k.ilog2());
    let mut moduli = heap::with_capacity(len.ilog2() as usize + 4);
    let (mut survivors, mut wasted, mut residues) = (len as f64, 0.0, 0);
    // No larger prime or power has a table that is worth its cost.
    let limits = [(survivors * survivor_cost / entry_cost) as u32, 4 << (len.ilog2() / 5)];
    find_prime(congruence, limits, |prime, power, reduced| {
        let table_cost =
            TABLE_COST + f64::from(power) * entry_cost * congruence.values_for_an_entry(power);
        let allowance =
            WASTE.0 * TABLE_COST + WASTE.1 * survivors.min(PIECE_SURVIVORS) * survivor_cost;
        if table_cost > survivors * survivor_cost / 3.0
            || wasted > allowance
            || residues + power > MAX_RESIDUES
        {
            return Some(());
        }
        let (divisor, first) = (Divisor::new(power), origin.residue(power.into()) as u32);
        if power == prime
            && prime >= PROBES.1
            && reduced
                .verdicts(divisor, first)
                .is_some_and(|all| all.take(PROBES.0).all(|passes| passes))
        {
            wasted += PROBES.0 as f64 * (entry_cost + EULER_COST);
            return None;
        }
        let modulus =
            Modulus::new(divisor, prime, reduced.table(divisor).row(&[], first)).shortened();
        if modulus.density > 0.9 {
            wasted += table_cost;
            return None;
        }
        survivors *= modulus.density;
        residues += modulus.divisor.value;
        heap::push(&mut moduli, modulus);
        (survivors == 0.0).then_some(())
    });
    moduli
}
