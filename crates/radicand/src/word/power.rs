//! Perfect powers of one and two words.

use super::primes::{first_primes, power_residues};
use super::root::exact_root;

/// The primes below 128: every prime degree that a two-word power can have.
const DEGREES: [u32; 31] = first_primes();

/// Each of the first seven degrees has a bit in a screen. The rest share the last.
const SHARED_BIT: usize = 7;

const fn degree_bit(index: usize) -> u8 {
    1 << if index < SHARED_BIT { index } else { SHARED_BIT }
}

/// For each residue modulo `M`, the degrees of the one-word powers that have it. Powers of degree
/// 7 and more are so few that they are simply listed.
const fn screen<const M: usize>() -> [u8; M] {
    let mut table = power_residues(&[2, 3, 5]);
    let mut index = 3;
    while index < DEGREES.len() {
        let mut base = 2u64;
        while let Some(power) = base.checked_pow(DEGREES[index]) {
            table[(power % M as u64) as usize] |= degree_bit(index);
            base += 1;
        }
        index += 1;
    }
    table
}

static FIRST_SCREEN: [u8; 9 * 5 * 7 * 13] = screen();
static SECOND_SCREEN: [u8; 11 * 19 * 31] = screen();
static THIRD_SCREEN: [u8; 41 * 61] = screen();

/// The degrees that `n` may still have, by [`degree_bit`]. None is left for 99 words in 100.
#[inline(always)]
pub(crate) fn possible_degrees(n: u64) -> u8 {
    let look_up = |screen: &[u8]| screen[(n % screen.len() as u64) as usize];
    look_up(&FIRST_SCREEN) & look_up(&SECOND_SCREEN) & look_up(&THIRD_SCREEN)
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
    let possible = u64::try_from(n).map_or(u8::MAX, possible_degrees);
    if possible == 0 { None } else { take_roots(n, possible, exponents) }
}

/// Takes each prime root for as long as there is one. A degree that `n` cannot have is none of
/// its roots' either.
fn take_roots(n: u128, possible: u8, exponents: Exponents) -> Option<(u128, u32)> {
    let (mut base, mut exponent) = (n, 1);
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
        }
    }
    (exponent > 1).then_some((base, exponent))
}
