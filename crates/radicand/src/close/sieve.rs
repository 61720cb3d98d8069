//! The rounds whose `(p + q)² - 4n` is a square for several small moduli.
//!
//! Round `r` holds the sums `2(s + r) - 1` and `2(s + r)`. For each parity, a modulus `m` allows a
//! set of rounds with period `m`. With one bit for a round, that is a cycle of `m` words.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::arch::scratch::Scratch;
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::arith::divide::remainder;
use crate::arith::fold::fold;
use crate::arith::linear::limb_at;

type Pattern = fn([u64; 2], u64, bool) -> Option<u128>;

macro_rules! patterns {
    ($($modulus:literal)*) => { &[$(($modulus, pattern::<$modulus>)),*] };
}

/// Each modulus lets about half the rounds pass. These divide 2^60 - 1, so their residues are cheap.
const FOLDED_MODULI: &[(usize, Pattern)] = patterns!(9 7 11 13 25 31 41 61);
const OTHER_MODULI: &[(usize, Pattern)] = patterns!(17 19 23 29 37 43 47 53 59);
const OTHER_MULTIPLE: u64 = 17 * 19 * 23 * 29 * 37 * 43 * 47 * 53 * 59;
/// More moduli cost more than the survivors that they save.
const MAX_MODULI: usize = 14;

static IS_SQUARE_BYTE: [u8; 256] = crate::word::primes::power_residues(&[2]);

/// The words that are sieved together. They stay in the first-level cache.
const BLOCK_WORDS: usize = 1024;

/// The sums of one parity.
struct Track {
    is_odd: bool,
    /// Modulo 256 the period is 64 rounds, so one word serves. For an odd number it lets
    /// one round in 4 pass, or fewer.
    low_bits: u64,
    /// Each modulus in use, and its word from every round on.
    cycles: Vec<(usize, u128)>,
}

pub(super) struct Sieve {
    kernel: Kernel,
    rounds: RangeInclusive<u64>,
    tracks: Vec<Track>,
}

/// Bit `i` says whether round `first + i` passes modulo `M`, given the residues of the number and
/// of its floor root. A modulus that divides the number lets every round pass, and has no pattern.
fn pattern<const M: u64>([n, floor]: [u64; 2], first: u64, is_odd: bool) -> Option<u128> {
    // The masks of the squares, twice over.
    let squares = const {
        let mut mask = 0u128;
        let mut root = 0;
        while root < M {
            mask |= (1 << M | 1) << (root * root % M);
            root += 1;
        }
        mask
    };
    let allowed = (squares >> (M - Some(n % M * 4 % M).filter(|&deficit| deficit != 0)?)) as u64;
    // Bit x is for the sum 2x. An odd sum is twice a residue too, since `M` is odd.
    let bits = (0..M).fold(0, |bits, x| bits | (allowed >> (4 * x * x % M) & 1) << x);
    let start = (floor % M + first % M + if is_odd { M / 2 } else { 0 }) % M;
    let rotated = (u128::from(bits) << M | u128::from(bits)) >> start & ((1 << M) - 1);
    Some((0..128).step_by(M as usize).fold(0, |repeated, shift| repeated | rotated << shift))
}

impl Sieve {
    /// `rounds` is not empty.
    pub(super) fn new(
        kernel: Kernel,
        n: &[u64],
        floor: &[u64],
        rounds: RangeInclusive<u64>,
    ) -> Self {
        let first = *rounds.start();
        let low = limb_at(n, 0);
        // An odd number has only even sums, and twice an odd number only odd ones.
        let parities = [true, false]
            .into_iter()
            .filter(|&is_odd| if is_odd { low % 2 == 0 } else { low % 4 != 2 });
        let track = |is_odd: bool| {
            let sum =
                (limb_at(floor, 0).wrapping_add(first) << 1).wrapping_sub(is_odd.into()) as u8;
            let squared_gap = |round: u8| {
                sum.wrapping_add(2 * round).wrapping_pow(2).wrapping_sub((low << 2) as u8)
            };
            let low_bits = (0..64)
                .map(|round| u64::from(IS_SQUARE_BYTE[usize::from(squared_gap(round))]) << round)
                .sum();
            Track { is_odd, low_bits, cycles: Vec::with_capacity(MAX_MODULI) }
        };
        let mut tracks: Vec<Track> = parities.map(track).collect();

        // Moduli are added until a survivor is rarer than a modulus is dear.
        let wanted = ((rounds.end() - first).max(2).ilog2() as usize - 1).min(MAX_MODULI);
        let mut add = |moduli: &[(usize, Pattern)], residue: &dyn Fn(&[u64]) -> u64| {
            if tracks[0].cycles.len() < wanted {
                let residues = [residue(n), residue(floor)];
                for Track { is_odd, cycles, .. } in &mut tracks {
                    let usable = moduli.iter().filter_map(|(modulus, pattern)| {
                        Some((*modulus, pattern(residues, first, *is_odd)?))
                    });
                    cycles.extend(usable.take(wanted - cycles.len()));
                }
            }
        };
        add(FOLDED_MODULI, &|limbs| fold(kernel, limbs));
        add(OTHER_MODULI, &|limbs| remainder(limbs, OTHER_MULTIPLE));
        Self { kernel, rounds, tracks }
    }

    /// Calls `test` with each surviving round and whether its sum is odd, by rising sum.
    pub(super) fn find_map<T>(&self, mut test: impl FnMut(u64, bool) -> Option<T>) -> Option<T> {
        let span = self.rounds.end() - self.rounds.start();
        let total = span / 64 + 1;
        let blocks = total.div_ceil(BLOCK_WORDS as u64);
        let len = (total.div_ceil(blocks) as usize).next_multiple_of(MAX_LANES);
        let mut scratch = Scratch::new();
        let [odd, even] = scratch.split([len; 2]);
        odd.fill(0);
        even.fill(0);
        for start in (0..total).step_by(len) {
            for track in &self.tracks {
                let words = if track.is_odd { &mut *odd } else { &mut *even };
                dispatch!(self.kernel, |simd| track.fill(simd, words, start, total - start));
            }
            let mut index = 0;
            while let Some(found) =
                dispatch!(self.kernel, |simd| next_survivor(simd, odd, even, index))
            {
                let mut left = odd[found] | even[found];
                while left != 0 {
                    let bit = left.trailing_zeros();
                    let offset = (start + found as u64).checked_mul(64)? + u64::from(bit);
                    let round =
                        self.rounds.start() + Some(offset).filter(|&offset| offset <= span)?;
                    let mut passing = [(odd[found], true), (even[found], false)]
                        .into_iter()
                        .filter(|(word, _)| word >> bit & 1 == 1);
                    if let Some(answer) = passing.find_map(|(_, is_odd)| test(round, is_odd)) {
                        return Some(answer);
                    }
                    left &= left - 1;
                }
                index = found + 1;
            }
        }
        None
    }
}

impl Track {
    /// Sieves the words from `start` on. Those past the first `needed` are left arbitrary.
    #[inline(always)]
    fn fill<S: Simd>(&self, simd: S, words: &mut [u64], start: u64, needed: u64) {
        words.fill(self.low_bits);
        let mut cycles = [[0; 2 * 64 + MAX_LANES]; 2];
        // Two moduli share each pass, in which their steps overlap. An odd one out is paired with itself.
        for pair in self.cycles.chunks(2) {
            let [(first, first_bits), (second, second_bits)] = [pair[0], pair[pair.len() - 1]];
            let moduli = [first, second];
            // A whole number of periods that is at least a vector long, and one vector more.
            let periods =
                moduli.map(|modulus| if modulus < MAX_LANES { 2 * modulus } else { modulus });
            let mut shifts = moduli.map(|modulus| (start % modulus as u64) as usize * 64 % modulus);
            let strides = moduli.map(|modulus| 64 % modulus);
            for index in 0..needed.min((periods[0].max(periods[1]) + MAX_LANES) as u64) as usize {
                for (side, bits) in [first_bits, second_bits].into_iter().enumerate() {
                    cycles[side][index % 128] = (bits >> (shifts[side] % 64)) as u64;
                    shifts[side] = wrapped(shifts[side] + strides[side], moduli[side]);
                }
            }
            let mut at = [0; 2];
            for vector in words.chunks_exact_mut(S::LANES) {
                let both =
                    simd.load(&cycles[0][at[0] % 128..]) & simd.load(&cycles[1][at[1] % 128..]);
                (simd.load(vector) & both).store(vector);
                at = [wrapped(at[0] + S::LANES, periods[0]), wrapped(at[1] + S::LANES, periods[1])];
            }
        }
    }
}

/// `place % period`, for a place below twice the period.
#[inline(always)]
fn wrapped(place: usize, period: usize) -> usize {
    place.min(place.wrapping_sub(period))
}

/// The first word from `index` on that has a bit set in either track.
#[inline(always)]
fn next_survivor<S: Simd>(simd: S, odd: &[u64], even: &[u64], index: usize) -> Option<usize> {
    let mut skipped = index % S::LANES;
    for start in (index - skipped..odd.len()).step_by(S::LANES) {
        let empty =
            (simd.load(&odd[start..]) | simd.load(&even[start..])).same_bits(simd.splat_bits(0));
        let lane = (empty | ((1 << skipped) - 1)).trailing_ones() as usize;
        if lane < S::LANES {
            return Some(start + lane);
        }
        skipped = 0;
    }
    None
}
