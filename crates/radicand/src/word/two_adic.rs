//! The first word of a lift: roots and inverses modulo 2^64.

/// The inverse of an odd word. The start is right to 5 bits, and each step doubles that.
#[inline]
pub(crate) const fn inverse(odd: u64) -> u64 {
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut error = 1u64.wrapping_sub(odd.wrapping_mul(inverse));
    let mut bits = 5;
    while bits < 64 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
        bits *= 2;
    }
    inverse
}

/// The inverse of the slope `k * root^(k-1)`, which is `k * n / root`.
#[inline]
pub(crate) const fn inverse_slope(n: u64, k: u32, root: u64) -> u64 {
    inverse(n.wrapping_mul(k as u64)).wrapping_mul(root)
}

/// Entry `i` is a `y` with `(8i + 1) * y² = 1` modulo 2^11.
static INVERSE_SQRT: [u16; 256] = {
    let mut table = [0; 256];
    let mut y = 1;
    while y < 512 {
        table[(inverse(y * y) % 2048 / 8) as usize] = y as u16;
        y += 2;
    }
    table
};

/// For an even `quarter`, a `u` with `u² + u = quarter` modulo 2^64, and the inverse of `2u + 1`.
/// Then `2u + 1` is a square root of `4 * quarter + 1`. The only other solution is `!u`.
#[inline(always)]
pub(crate) fn half_sqrt(quarter: u64) -> (u64, u64) {
    let n = quarter << 2 | 1;
    let mut y = u64::from(INVERSE_SQRT[(quarter >> 1) as usize % 256]);
    // n * y² = 1 to 11 bits, then to 20, then to 38.
    for _ in 0..2 {
        let error = 1u64.wrapping_sub(n.wrapping_mul(y).wrapping_mul(y));
        y = y.wrapping_add(y.wrapping_mul(error >> 1));
    }
    let u = n.wrapping_mul(y) >> 1;
    let residual = quarter.wrapping_sub(u.wrapping_mul(u)).wrapping_sub(u);
    let u = u.wrapping_add(y.wrapping_mul(residual));
    (u, y.wrapping_mul(2u64.wrapping_sub((u << 1 | 1).wrapping_mul(y))))
}

/// `256^i / divisors[i - 1]` modulo 2^64, for `i` from 1. With the divisors `i` or `i!`, it vanishes from `i = 9` on.
const fn series(divisors: [u64; 8]) -> [u64; 8] {
    let mut terms = [0; 8];
    let mut i = 1;
    while i <= terms.len() {
        let twos = divisors[i - 1].trailing_zeros();
        terms[i - 1] = inverse(divisors[i - 1] >> twos) << (8 * i as u32 - twos);
        i += 1;
    }
    terms
}

const LOG_SERIES: [u64; 8] = series([1, 2, 3, 4, 5, 6, 7, 8]);
const EXP_SERIES: [u64; 8] = series([1, 2, 6, 24, 120, 720, 5040, 40_320]);

/// The sum of `terms[i - 1] * x^i`.
#[inline]
const fn evaluate(terms: [u64; 8], x: u64) -> u64 {
    let square = x.wrapping_mul(x);
    let mut sum = 0u64;
    let mut end = terms.len();
    while end > 0 {
        let pair = terms[end - 1].wrapping_mul(x).wrapping_add(terms[end - 2]);
        sum = sum.wrapping_mul(square).wrapping_add(pair);
        end -= 2;
    }
    sum.wrapping_mul(x)
}

/// The logarithm of a word that is 1 modulo 256.
#[inline]
const fn log_near_one(n: u64) -> u64 {
    evaluate(LOG_SERIES, (n >> 8).wrapping_neg()).wrapping_neg()
}

/// A word that is 1 modulo 4, with its logarithm.
#[derive(Clone, Copy)]
struct Anchor {
    value: u64,
    log: u64,
}

/// The powers 5^0 to 5^63, by bits 2 to 7 of the value's inverse and by those of the logarithm.
static ANCHORS: [[Anchor; 64]; 2] = {
    // 5^64 is 1 modulo 256. Dividing its logarithm by 64 takes six more bits than a word has,
    // so the series runs on two words. Its terms vanish there from the tenth on.
    let x = 5u128.wrapping_pow(64) - 1;
    let mut log = 0u128;
    let mut i = 1u32;
    while i < 10 {
        let twos = i.trailing_zeros();
        let odd = (i >> twos) as u128;
        let half = inverse(odd as u64) as u128;
        let reciprocal = half.wrapping_mul(2u128.wrapping_sub(odd * half));
        let term = (x.wrapping_pow(i) >> twos).wrapping_mul(reciprocal);
        log = if i % 2 == 1 { log.wrapping_add(term) } else { log.wrapping_sub(term) };
        i += 1;
    }
    let mut tables = [[Anchor { value: 1, log: 0 }; 64]; 2];
    let mut exponent = 0;
    while exponent < 64 {
        let anchor = Anchor {
            value: 5u64.wrapping_pow(exponent),
            log: ((log >> 6) as u64).wrapping_mul(exponent as u64),
        };
        tables[0][inverse(anchor.value) as usize % 256 / 4] = anchor;
        tables[1][anchor.log as usize % 256 / 4] = anchor;
        exponent += 1;
    }
    tables
};

/// The 2-adic logarithm of an odd word. Each root of odd degree is one exponential away.
#[derive(Clone, Copy)]
pub(crate) struct Logarithm {
    /// 1 or -1, congruent to the word modulo 4.
    sign: u64,
    log: u64,
}

impl Logarithm {
    #[inline(always)]
    pub(crate) fn of(odd: u64) -> Self {
        let sign = 1u64.wrapping_sub(odd & 2);
        let n = odd.wrapping_mul(sign);
        let anchor = ANCHORS[0][n as usize % 256 / 4];
        let log = log_near_one(n.wrapping_mul(anchor.value)).wrapping_sub(anchor.log);
        Self { sign, log }
    }

    /// The only word whose `k`-th power is this one modulo 2^64, for an odd `k`.
    #[inline(always)]
    pub(crate) fn root(self, k: u32) -> u64 {
        let log = self.log.wrapping_mul(inverse(k.into()));
        let anchor = ANCHORS[1][log as usize % 256 / 4];
        let rest = evaluate(EXP_SERIES, log.wrapping_sub(anchor.log) >> 8);
        (rest | 1).wrapping_mul(anchor.value.wrapping_mul(self.sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    #[test]
    fn word_roots_satisfy_their_equations() {
        let mut rng = crate::testing::rng(2);
        let edges = (0..4096u64).chain(u64::MAX - 4096..=u64::MAX);
        for word in edges.chain((0..100_000).map(|_| rng.random())) {
            let (u, reciprocal) = half_sqrt(word & !1);
            assert_eq!(u.wrapping_mul(u).wrapping_add(u), word & !1);
            assert_eq!((u << 1 | 1).wrapping_mul(reciprocal), 1);
            for k in [1, 3, 5, 1009, u32::MAX] {
                assert_eq!(Logarithm::of(word | 1).root(k).wrapping_pow(k), word | 1);
            }
        }
    }
}
