//! The search for a degree that has a root.

use super::degrees::{BANKS, DEGREES, FLOAT_DEGREES, PRIMES, TABLED, degrees_up_to};
use super::multiplicity::{multiple_of_degrees, set_bits};
use crate::arch::simd::{MAX_LANES, Simd, Vector};
use crate::arch::{Kernel, dispatch};
use crate::arith::fold::fold;
use crate::arith::leading::Leading;
use crate::arith::linear::{bit_len, limb_at, low_u128, trailing_zeros, trim};
use crate::arith::radix::Limbs;
use crate::arith::residues::Halves;
use crate::number::Natural;
use crate::roots::exact::screen::{self, FOLD_DEGREES, Folded};
use crate::roots::exact::{exact_root, unscreened};
use crate::runtime::scratch::Scratch;
use crate::settings::switches::is_on;
use crate::settings::thresholds::{REAL_LOG_ROOT_BITS, SMALL_BASE_BITS, WORD_LIMBS};
use crate::word::error_bounds::{HIGHER_ORDER, U};
use crate::word::float::{INPUT_LOG2_ERROR, LOG2_ERROR, log2, root_error};
use crate::word::float_lanes::{EXP2_LANES_ERROR, exp2_lanes};
use crate::word::power::{self, Exponents};
use crate::word::two_adic::Logarithm;

/// The relative error of `log2(n) / log2(base)`, as `small_bases` forms it.
///
/// `log2(n) >= 128` and `log2(base) > 1.5`, which turns their absolute errors into relative ones. There are four
/// roundings: the sum of each logarithm's two parts, the reciprocal and the product.
const EXPONENT_ERROR: f64 = HIGHER_ORDER * (INPUT_LOG2_ERROR / 128.0 + LOG2_ERROR / 1.5 + 4.0 * U);
/// The relative error of `2^(log2(n) / k)`, as `small_roots` forms it.
const ROOT_ERROR: f64 = root_error(REAL_LOG_ROOT_BITS, INPUT_LOG2_ERROR, EXP2_LANES_ERROR);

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
#[inline]
pub(crate) fn perfect_power(
    kernel: impl FnOnce() -> Kernel,
    n: &[u64],
    exponents: Exponents,
) -> Option<(Natural, u32)> {
    if limb_at(n, 0) % 4 == 2 { None } else { take_roots(kernel(), n, exponents) }
}

fn take_roots(kernel: Kernel, n: &[u64], exponents: Exponents) -> Option<(Natural, u32)> {
    let mut base = None::<Natural>;
    let mut exponent = 1u32;
    loop {
        let current = base.as_ref().map_or_else(|| trim(n), Natural::as_limbs);
        if current.len() <= WORD_LIMBS {
            let last = power::perfect_power(low_u128(current), exponents);
            if let Some((root, total)) =
                last.and_then(|(root, k)| Some((root, exponent.checked_mul(k)?)))
            {
                return Some((root.into(), total));
            }
            break;
        }
        let search = Search { kernel, n: current, exponents, most: u32::MAX / exponent };
        let Some((root, k)) = (if current[0].is_multiple_of(2) {
            search.among_divisors(trailing_zeros(current))
        } else {
            search.odd()
        }) else {
            break;
        };
        base = Some(root);
        exponent *= k;
    }
    base.map(|base| (base, exponent))
}

/// A small bound on the prime degrees of a number such as `10^n + 1`, whose low limb is 1 or -1.
///
/// An odd power is a bijection on the odd residues modulo `2^t`. So if the number is ±1 there, its root of an odd degree k
/// is too, and is at least `2^t - 1`. Then the number is above `2^(k (t - 1))`.
#[inline]
fn largest_prime_degree(n: &[u64], bits: u64) -> Option<u32> {
    /// Each degree up to here takes a pass over the number.
    const MOST: u64 = 16;
    let filler = match n[0] {
        1 => 0,
        u64::MAX => u64::MAX,
        _ => return None,
    };
    let whole_limbs = 1 + n[1..].iter().take_while(|&&limb| limb == filler).count();
    let t =
        64 * whole_limbs as u64 + u64::from((limb_at(n, whole_limbs) ^ filler).trailing_zeros());
    Some(bits / (t - 1)).filter(|&most| most <= MOST).map(|most| most.max(2) as u32)
}

/// A search for any degree up to `most` that gives a root.
#[derive(Clone, Copy)]
struct Search<'a> {
    kernel: Kernel,
    n: &'a [u64],
    exponents: Exponents,
    most: u32,
}

type Found = Option<(Natural, u32)>;

impl Search<'_> {
    #[inline]
    fn admits(self, k: u32) -> bool {
        (2..=self.most).contains(&k) && (k % 2 == 1 || self.exponents == Exponents::All)
    }

    /// Lifts and proves one degree that the screens have left.
    fn attempt(self, k: u32) -> Found {
        if !self.admits(k) || !screen::passes_deep(self.kernel, self.n, k) {
            return None;
        }
        Some((unscreened(self.kernel, self.n, k)?, k))
    }

    /// The largest divisor of `k` that the sign allows.
    #[inline]
    fn allowed_part(self, k: u64) -> u64 {
        if self.exponents == Exponents::Odd { k >> k.trailing_zeros() } else { k }
    }

    /// Every degree divides `multiple`, which is not zero.
    fn among_divisors(self, multiple: u64) -> Found {
        let root = |k: u64| {
            let k = u32::try_from(k).ok().filter(|&k| self.admits(k))?;
            Some((exact_root(|| self.kernel, self.n, k)?, k))
        };
        let mut rest = self.allowed_part(multiple);
        let mut factor = 2;
        // A root of one word is quick to find or rule out, and saves one for each prime factor.
        if rest >= self.n.len() as u64
            && let Some(found) = u32::try_from(rest).ok().and_then(|k| self.attempt(k))
        {
            return Some(found);
        }
        while rest > 1 {
            if factor * factor > rest {
                factor = rest;
            }
            if rest.is_multiple_of(factor)
                && let Some(found) = root(factor)
            {
                return Some(found);
            }
            while rest.is_multiple_of(factor) {
                rest /= factor;
            }
            factor += 1 + factor % 2;
        }
        None
    }

    fn odd(self) -> Found {
        let folded = Folded::new(fold(self.kernel, self.n));
        if folded.has_lone_factor() {
            return None;
        }
        let bits = bit_len::<Limbs>(self.n);
        if let Some(most) = largest_prime_degree(self.n, bits)
            .filter(|_| is_on!("power: next to a multiple of a high power of 2"))
        {
            let mut degrees = PRIMES.iter().take_while(|&&k| k <= most);
            let is_allowed = |k: u32| !FOLD_DEGREES.contains(&k) || folded.allows(k);
            return degrees.find_map(|&k| is_allowed(k).then(|| self.attempt(k))?);
        }
        let (whole, fraction) = Leading::<1>::of(self.n).log2();
        let log = whole as f64 + fraction;
        if let Some(found) = dispatch!(self.kernel, |simd| self.small_bases(simd, log)) {
            return Some(found);
        }
        for k in FOLD_DEGREES {
            if folded.allows(k)
                && let Some(found) = self.attempt(k)
            {
                return Some(found);
            }
        }
        if let Some(multiple) = multiple_of_degrees(self.kernel, self.n, folded) {
            return self.among_divisors(multiple);
        }
        // The degrees below these have roots of more bits than that.
        let first_with =
            |root_bits: u64| u32::try_from(bits.div_ceil(root_bits)).unwrap_or(u32::MAX);
        let (first_word, first_float) = (first_with(64), first_with(REAL_LOG_ROOT_BITS as u64));
        let degrees = degrees_up_to(first_float);

        let mut index = 0;
        if degrees[0] < first_word {
            let mut scratch = Scratch::new();
            let halves = Halves::new(self.kernel, self.n, &mut scratch);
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
        let search =
            Self { most: (bits / SMALL_BASE_BITS as u64).min(self.most.into()) as u32, ..self };
        dispatch!(self.kernel, |simd| search.small_roots(simd, log, index, first_float))
    }

    /// For a power of a small base, `log2(n) / log2(base)` is within a relative [`EXPONENT_ERROR`] of the
    /// exponent. That is tried whole, or its odd part for a negative number.
    #[inline(always)]
    fn small_bases<S: Simd>(self, simd: S, log: f64) -> Found {
        let mut near = 0u64;
        for start in (0..INVERSE_LOGS.len()).step_by(S::LANES) {
            let exponents = simd.splat(log) * simd.load(&INVERSE_LOGS[start..]);
            near |= u64::from(near_integers(simd, exponents, EXPONENT_ERROR)) << start;
        }
        set_bits(near).find_map(|index| {
            let exponent = (log * f64::from_bits(INVERSE_LOGS[index]) + 0.5) as u64;
            self.attempt(u32::try_from(self.allowed_part(exponent)).ok()?)
        })
    }

    /// Tries the tabled degrees from `index` on, and past the table every odd number from `first`.
    ///
    /// These roots have at most `REAL_LOG_ROOT_BITS` bits, so the estimate of an exact one is within a relative
    /// [`ROOT_ERROR`] of an integer.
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
            let near = near_integers(simd, exp2_lanes(simd, simd.splat(log) / degrees), ROOT_ERROR);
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

/// The mask of the lanes that may be an integer with this relative error. The test allows twice the error, which covers
/// its own three roundings.
#[inline(always)]
fn near_integers<S: Simd>(simd: S, values: S::Vector, error: f64) -> u32 {
    let distance = values - simd.round(values);
    let tolerance = values * simd.splat(2.0 * error);
    (distance * distance).at_most(tolerance * tolerance)
}
