//! Residues modulo a number that is known only at run time: a [`Divisor`] up to 2^16, and a [`Field`] below 2^48.

pub(crate) const MAX_PRIME: u64 = 1 << 48;
pub(crate) const MAX_MODULUS: u32 = 1 << 16;

/// Remainders by two products, after Lemire, Kaser and Kurz.
///
/// `scaled` is `(2^64 + e) / m` with `0 <= e < m`. The low word of `a * scaled` is then `(2^64 (a mod m) + a e) / m`,
/// and the high word of `m` times that is `a mod m`, provided that `a e < 2^64`. That holds for `a < 2^48`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    pub(crate) value: u32,
    scaled: u64,
}

impl Divisor {
    pub(crate) const INPUT_BITS: u32 = u64::BITS - MAX_MODULUS.ilog2();

    pub(crate) fn new(value: u32) -> Self {
        assert!((2..=MAX_MODULUS).contains(&value));
        Self { value, scaled: u64::MAX / u64::from(value) + 1 }
    }

    #[inline(always)]
    pub(crate) fn reduce(self, a: u64) -> u32 {
        debug_assert!(a >> Self::INPUT_BITS == 0);
        ((u128::from(a.wrapping_mul(self.scaled)) * u128::from(self.value)) >> 64) as u32
    }

    #[inline(always)]
    pub(crate) fn reduce_any(self, a: u64) -> u32 {
        if a >> Self::INPUT_BITS == 0 { self.reduce(a) } else { (a % u64::from(self.value)) as u32 }
    }

    #[inline(always)]
    pub(crate) fn times(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// For a reduced base, and an exponent from 1.
    #[inline(always)]
    pub(crate) fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }
}

/// Any modulus below [`MAX_PRIME`] will do, except where a method speaks of the prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) modulus: u64,
    pub(crate) reciprocal: f64,
}

/// The test of Miller and Rabin, whose first seven bases leave no composite below 2^48. Larger numbers get a no.
pub(crate) fn is_large_prime(n: u64) -> bool {
    const BASES: [u64; 7] = [2, 3, 5, 7, 11, 13, 17];
    if !(2..MAX_PRIME).contains(&n) || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let (field, twos) = (Field::new(n), (n - 1).trailing_zeros());
    // The least composites that pass the first two and the first four bases are above 10^6 and 3 * 10^9.
    let count = if n < 1_000_000 {
        2
    } else if n < 3_000_000_000 {
        4
    } else {
        BASES.len()
    };
    BASES[..count].iter().all(|&base| {
        let first = field.pow(base, (n - 1) >> twos);
        let squares = core::iter::successors(Some(first), |&power| Some(field.times(power, power)));
        first == 1 || squares.take(twos as usize).any(|square| square == n - 1)
    })
}

impl Field {
    pub(crate) fn new(modulus: u64) -> Self {
        Self { modulus, reciprocal: 1.0 / modulus as f64 }
    }

    /// Whether the product of two residues is below 2^52.
    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        self.modulus >> 26 == 0
    }

    /// The residue of a number below 2^96 whose quotient fits a word, from the number modulo 2^64 and as a float. The
    /// quotient is only a guess, off by at most 1 and a relative 2^-50. So the rest is below 2^49, and exact in a word.
    #[inline(always)]
    fn rest(self, wrapped: i64, rough: f64) -> u64 {
        let modulus = self.modulus as i64;
        let rest = wrapped.wrapping_sub(((rough * self.reciprocal) as i64).wrapping_mul(modulus));
        (if (0..modulus).contains(&rest) { rest } else { rest.rem_euclid(modulus) }) as u64
    }

    #[inline(always)]
    pub(crate) fn of_short(self, n: i64) -> u64 {
        self.rest(n, n as f64)
    }

    pub(crate) fn negated(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.modulus - a }
    }

    #[inline(always)]
    pub(crate) fn times(self, a: u64, b: u64) -> u64 {
        self.rest(a.wrapping_mul(b) as i64, a as i64 as f64 * b as i64 as f64)
    }

    pub(crate) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }
}
