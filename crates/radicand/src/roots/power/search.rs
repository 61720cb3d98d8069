//! The search for a degree that has a root.

use alloc::borrow::Cow;

use crate::arch::scratch::Scratch;
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::thresholds::TRIAL_LIMBS;
use crate::arch::{Kernel, dispatch, heap};
use crate::arith::fold::fold;
use crate::arith::leading::Leading;
use crate::arith::linear::{bit_len, low_u128, trailing_zeros, trim};
use crate::arith::radix::Limbs;
use crate::arith::residues::{Halves, Lanes};
use crate::number::Natural;
use crate::roots::exact::screen::{self, Bank, FOLD_DEGREES, Folded};
use crate::roots::exact::{exact_root, unscreened};
use crate::word::float::{exp2_lanes, log2};
use crate::word::power::{self, Exponents};
use crate::word::primes::first_primes;
use crate::word::two_adic::Logarithm;

const TABLED: usize = 1024;
const PRIMES: [u32; TABLED] = first_primes();
/// The primes from 7 on.
static DEGREES: &[u32] = PRIMES.split_at(FOLD_DEGREES.len()).1;

/// The same as floats. The last one repeats, to fill a vector.
static FLOAT_DEGREES: [u64; TABLED + MAX_LANES] = {
    let mut floats = [(PRIMES[TABLED - 1] as f64).to_bits(); TABLED + MAX_LANES];
    let mut index = 0;
    while index < DEGREES.len() {
        floats[index] = (DEGREES[index] as f64).to_bits();
        index += 1;
    }
    floats
};

/// One prime for each degree up to 1,500. Past that, a lift costs less than a pass at every size.
static BANKS: [Bank; 30] = {
    let mut banks = [Bank::EMPTY; 30];
    let mut index = 0;
    while index < 8 * banks.len() {
        banks[index / 8].assign(index % 8, DEGREES[index], 0);
        index += 1;
    }
    banks
};

/// The primes from 7 on, as trial divisors.
const TRIALS: &[Lanes] = PRIMES.split_at(FOLD_DEGREES.len()).1.as_chunks().0;

const FLOAT_ROOT_BITS: u64 = 36;
const SMALL_BASE_BITS: u64 = 7;

/// `1 / log2(base)` for the odd bases from 3 to 129.
static INVERSE_LOGS: [u64; 1 << (SMALL_BASE_BITS - 1)] = {
    let mut table = [0; _];
    let mut index = 0;
    while index < table.len() {
        let (whole, fraction) = log2((2 * index + 3) as f64);
        table[index] = (1.0 / (whole as f64 + fraction)).to_bits();
        index += 1;
    }
    table
};

/// The base and the largest exponent, if that is at least 2. An exponent stays below 2^32.
pub(crate) fn perfect_power(
    kernel: Kernel,
    n: &[u64],
    exponents: Exponents,
) -> Option<(Natural, u32)> {
    let (mut base, mut exponent) = (None::<Natural>, 1u32);
    let least = if exponents == Exponents::Odd { 3 } else { 2 };
    loop {
        let current = base.as_ref().map_or_else(|| trim(n), Natural::as_limbs);
        if current.len() <= 2 {
            let last = power::perfect_power(low_u128(current), exponents);
            if let Some((root, total)) =
                last.and_then(|(root, k)| Some((root, exponent.checked_mul(k)?)))
            {
                return Some((root.into(), total));
            }
            break;
        }
        let search = Search { kernel, n: current, least, most: u32::MAX / exponent };
        let Some((root, k)) = (if current[0] % 2 == 0 { search.even() } else { search.odd() })
        else {
            break;
        };
        (base, exponent) = (Some(root), exponent * k);
    }
    base.map(|base| (base, exponent))
}

/// A search for any degree from `least` to `most` that gives a root.
#[derive(Clone, Copy)]
struct Search<'a> {
    kernel: Kernel,
    n: &'a [u64],
    least: u32,
    most: u32,
}

type Found = Option<(Natural, u32)>;

/// The primes from 7 up to at least `limit`.
fn degrees_up_to(limit: u32) -> Cow<'static, [u32]> {
    if limit <= PRIMES[TABLED - 1] {
        return Cow::Borrowed(DEGREES);
    }
    // Entry i stands for 2i + 1.
    let mut composite = heap::zeroed::<bool>(limit as usize / 2 + 1);
    for odd in (3..=limit.isqrt() as usize + 1).step_by(2) {
        if !composite[odd / 2] {
            composite.iter_mut().skip(odd * odd / 2).step_by(odd).for_each(|entry| *entry = true);
        }
    }
    let indices = (3..composite.len()).filter(|&index| !composite[index]);
    let mut degrees = heap::with_capacity(indices.clone().count());
    degrees.extend(indices.map(|index| 2 * index as u32 + 1));
    Cow::Owned(degrees)
}

impl Search<'_> {
    #[inline]
    fn admits(self, k: u32) -> bool {
        (self.least..=self.most).contains(&k)
    }

    /// Lifts and proves one degree that the screens have left.
    fn attempt(self, k: u32) -> Found {
        if !self.admits(k) || !screen::passes_deep(self.kernel, self.n, k) {
            return None;
        }
        Some((unscreened(self.kernel, self.n, k)?, k))
    }

    /// The degree divides the multiplicity of 2.
    fn even(self) -> Found {
        let mut twos = trailing_zeros(self.n);
        let mut factor = 2;
        while twos > 1 {
            if factor * factor > twos {
                factor = twos;
            }
            if twos.is_multiple_of(factor) {
                let k = u32::try_from(factor).ok()?;
                if self.admits(k)
                    && let Some(root) = exact_root(|| self.kernel, self.n, k)
                {
                    return Some((root, k));
                }
                while twos.is_multiple_of(factor) {
                    twos /= factor;
                }
            }
            factor += 1;
        }
        None
    }

    fn odd(self) -> Found {
        let folded = Folded::new(fold(self.kernel, self.n));
        if folded.has_lone_factor() {
            return None;
        }
        for k in FOLD_DEGREES {
            if folded.allows(k)
                && let Some(found) = self.attempt(k)
            {
                return Some(found);
            }
        }
        let bits = bit_len::<Limbs>(self.n);
        let (whole, fraction) = Leading::of::<Limbs>(self.n).log2();
        let log = whole as f64 + fraction;
        if let Some(found) = dispatch!(self.kernel, |simd| self.small_bases(simd, log)) {
            return Some(found);
        }
        // The degrees below these have roots of more bits than that.
        let first_with =
            |root_bits: u64| u32::try_from(bits.div_ceil(root_bits)).unwrap_or(u32::MAX);
        let (first_word, first_float) = (first_with(64), first_with(FLOAT_ROOT_BITS));
        let degrees = degrees_up_to(first_float);

        let mut index = 0;
        if degrees[0] < first_word {
            let mut scratch = Scratch::new();
            let halves = Halves::new(self.kernel, self.n, &mut scratch);
            let is_lone = |(primes, _): (&Lanes, usize)| {
                let (once, twice) = halves.divisors(primes);
                once != twice
            };
            if TRIALS
                .iter()
                .zip(TRIAL_LIMBS)
                .take_while(|(_, limbs)| self.n.len() >= *limbs)
                .any(is_lone)
            {
                return None;
            }
            for (bank, degrees) in BANKS.iter().zip(degrees.chunks(8)) {
                if degrees[0] >= first_word {
                    break;
                }
                let passed = bank.passed(halves);
                if let Some(found) =
                    set_bits(passed.into()).find_map(|lane| self.attempt(degrees[lane]))
                {
                    return Some(found);
                }
                index += 8;
            }
        }
        let logarithm = Logarithm::of(self.n[0]);
        for &k in degrees[index..].iter().take_while(|&&k| k < first_float) {
            // A root of b bits has a power of more than k * (b - 1) and at most k * b bits.
            let fits = || {
                (u64::from(logarithm.root(k).ilog2() + 1) * u64::from(k)).wrapping_sub(bits)
                    < u64::from(k)
            };
            if (k < first_word || fits())
                && let Some(found) = self.attempt(k)
            {
                return Some(found);
            }
            index += 1;
        }
        let search = Self { most: (bits / SMALL_BASE_BITS).min(self.most.into()) as u32, ..self };
        dispatch!(self.kernel, |simd| search.small_roots(simd, log, index, first_float))
    }

    /// For a power of a small base, `log2(n) / log2(base)` is within a relative 2^-49 of the
    /// exponent. Its odd part is tried whole; squares have been tried before, or do not count.
    #[inline(always)]
    fn small_bases<S: Simd>(self, simd: S, log: f64) -> Found {
        let mut near = 0u64;
        for start in (0..INVERSE_LOGS.len()).step_by(S::LANES) {
            let exponents = simd.splat(log) * simd.load(&INVERSE_LOGS[start..]);
            near |= u64::from(near_integers(simd, exponents, 48)) << start;
        }
        set_bits(near).find_map(|index| {
            let exponent = (log * f64::from_bits(INVERSE_LOGS[index]) + 0.5) as u64;
            self.attempt(u32::try_from(exponent >> exponent.trailing_zeros()).ok()?)
        })
    }

    /// Tries the tabled degrees from `index` on, and past the table every odd number from `first`.
    ///
    /// `log2(n) / k` is at most 36, so two roundings leave it within 2^-46.8, and the estimate is
    /// within a relative 2^-46. A root must be that near an integer; the test allows twice that.
    #[inline(always)]
    fn small_roots<S: Simd>(self, simd: S, log: f64, mut index: usize, first: u32) -> Found {
        const STEPS: [u64; MAX_LANES] = [0, 2, 4, 6, 8, 10, 12, 14];

        let mut odd = u64::from(first.max(PRIMES[TABLED - 1] + 2) | 1);
        loop {
            let degrees;
            if let Some(&k) = DEGREES.get(index) {
                if k > self.most {
                    return None;
                }
                degrees = simd.load(&FLOAT_DEGREES[index..]);
                index += S::LANES;
            } else {
                if odd > u64::from(self.most) {
                    return None;
                }
                degrees = simd.small_to_float(simd.load(&STEPS).int_add(simd.splat_bits(odd)));
                odd += 2 * S::LANES as u64;
            }
            let near = near_integers(simd, exp2_lanes(simd, simd.splat(log) / degrees), 45);
            if near != 0 {
                let mut lanes = [0; MAX_LANES];
                degrees.store(&mut lanes);
                let found = set_bits(near.into())
                    .find_map(|lane| self.attempt(f64::from_bits(lanes[lane]) as u32));
                if found.is_some() {
                    return found;
                }
            }
        }
    }
}

/// The mask of the lanes that are within a relative `2^-bits` of an integer.
#[inline(always)]
fn near_integers<S: Simd>(simd: S, values: S::Vector, bits: u32) -> u32 {
    let (distance, tolerance) =
        (values - simd.round(values), values * simd.splat(1.0 / (1u64 << bits) as f64));
    (distance * distance).at_most(tolerance * tolerance)
}

fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}
