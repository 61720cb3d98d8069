//! Perfect powers of one and two words.

use super::primes::{first_primes, power_residues};
use super::residue_table::{look_up, reordered};
use super::root::exact_root;

/// The primes below 128: every prime degree that a two-word power can have.
const DEGREES: [u32; 31] = first_primes();

/// Each of the first seven degrees has a bit in a screen. The rest share the last.
const SHARED_BIT: usize = 7;

const fn degree_bit(index: usize) -> u8 {
    1 << if index < SHARED_BIT { index } else { SHARED_BIT }
}

/// For each residue modulo `M`, the degrees that a power up to `max` with that residue can have.
/// From the `listed`-th degree on, the powers are so few that they are simply listed.
const fn screen<const M: usize>(max: u128, listed: usize) -> [u8; M] {
    let mut table = power_residues(&[2, 3, 5]);
    let mut index = 0;
    while index < M {
        table[index] |= degree_bit(listed) - degree_bit(3);
        index += 1;
    }
    index = listed;
    while index < DEGREES.len() {
        let mut base = 2u128;
        while let Some(power) = base.checked_pow(DEGREES[index])
            && power <= max
        {
            table[(power % M as u128) as usize] |= degree_bit(index);
            base += 1;
        }
        index += 1;
    }
    reordered(table)
}

struct Screens([u8; 9 * 5 * 7 * 13], [u8; 11 * 19 * 31], [u8; 41 * 61]);

impl Screens {
    const fn new(max: u128, listed: usize) -> Self {
        Self(screen(max, listed), screen(max, listed), screen(max, listed))
    }

    /// `congruent` gives a word that is congruent to the number, for each modulus.
    #[inline(always)]
    fn look_up(&self, congruent: impl Fn(u64) -> u64) -> u8 {
        let entry = |screen: &[u8]| look_up(screen, congruent(screen.len() as u64));
        entry(&self.0) & entry(&self.1) & entry(&self.2)
    }
}

static ONE_WORD: Screens = Screens::new(u64::MAX as u128, 3);
static TWO_WORDS: Screens = Screens::new(u128::MAX, 5);

/// The degrees that `n` may still have, by [`degree_bit`]. None is left for 99 words in 100.
#[inline(always)]
pub(crate) fn possible_degrees(n: u64) -> u8 {
    ONE_WORD.look_up(|_| n)
}

fn possible_wide_degrees(n: u128) -> u8 {
    let high = (n >> 64) as u64;
    let low = n as u64;
    TWO_WORDS.look_up(|modulus| high % modulus * (u64::MAX % modulus + 1) + low % modulus)
}

/// Which exponents count. A negative number can only be an odd power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exponents {
    All,
    Odd,
}

/// The base and the largest exponent, if that is at least 2. 0 and 1 have none.
#[inline]
pub(crate) fn perfect_power(n: u128, exponents: Exponents) -> Option<(u128, u32)> {
    let possible = u64::try_from(n).map_or_else(|_| possible_wide_degrees(n), possible_degrees);
    if possible == 0 { None } else { take_roots(n, possible, exponents) }
}

/// Takes each prime root for as long as there is one. A degree that `n` cannot have is none of
/// its roots' either.
fn take_roots(n: u128, mut possible: u8, exponents: Exponents) -> Option<(u128, u32)> {
    let mut base = n;
    let mut exponent = 1;
    let degrees = DEGREES.iter().enumerate();
    for (index, &k) in degrees.skip(usize::from(exponents == Exponents::Odd)) {
        if base >> k == 0 || possible < degree_bit(index) {
            break;
        }
        while possible & degree_bit(index) != 0
            && let Some(root) = exact_root(base, k)
        {
            base = root;
            exponent *= k;
            possible &= u64::try_from(base).map_or(u8::MAX, possible_degrees);
        }
    }
    (exponent > 1).then_some((base, exponent))
}
