//! The primes of the transform, and their roots of unity.

/// Every length of a transform divides this, and so does each prime less one.
pub(super) const ORDER: u64 = 15 << 30;

pub(super) const COUNT: usize = 4;

/// Which way a transform runs. It indexes the tables.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Inverse,
}

/// A prime just below 2^50. Its constants are residues of least magnitude.
pub(super) struct Prime {
    pub(super) value: i64,
    pub(super) reciprocal: f64,
    /// `2^112 / value`, rounded down.
    pub(super) scaled_reciprocal: i64,
    /// By direction: entry `s` has order `2^(s + 2)`, and is the square of the next.
    pub(super) even_roots: [[i64; 29]; 2],
    /// The powers of a root of order 15.
    pub(super) odd_roots: [i64; 15],
    /// `(w^e + w^-e) / 2` and `(w^e - w^-e) / 2` for that root `w`.
    pub(super) cosines: [i64; 15],
    pub(super) sines: [i64; 15],
    /// Entry `j` inverts the product of the primes from the `j`-th up to this one, exclusive.
    pub(super) garner: [i64; COUNT],
}

const fn mul(a: i64, b: i64, prime: i64) -> i64 {
    let product = (a as i128 * b as i128).rem_euclid(prime as i128) as i64;
    if product > prime / 2 { product - prime } else { product }
}

const fn pow(mut base: i64, mut exponent: u64, prime: i64) -> i64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = mul(power, base, prime);
        }
        base = mul(base, base, prime);
        exponent /= 2;
    }
    power
}

/// The largest primes `c * ORDER + 1` below `2^50 - 2^40`, each with a generator of its group.
const SEEDS: [(u64, i64); COUNT] = [(69_828, 19), (69_827, 7), (69_823, 19), (69_820, 11)];

const fn prime(index: usize) -> Prime {
    let (cofactor, generator) = SEEDS[index];
    let value = (cofactor * ORDER + 1) as i64;
    let root = pow(generator, cofactor, value);
    let mut prime = Prime {
        value,
        reciprocal: 1.0 / value as f64,
        scaled_reciprocal: ((1 << 112) / value as i128) as i64,
        even_roots: [[0; 29]; 2],
        odd_roots: [0; 15],
        cosines: [0; 15],
        sines: [0; 15],
        garner: [1; COUNT],
    };
    let mut i = 0;
    while i < 29 {
        prime.even_roots[0][i] = pow(root, ORDER >> (i + 2), value);
        prime.even_roots[1][i] = pow(root, ORDER - (ORDER >> (i + 2)), value);
        i += 1;
    }
    i = 0;
    while i < 15 {
        let power = pow(root, ORDER / 15 * i as u64, value);
        let inverse = pow(power, 14, value);
        prime.odd_roots[i] = power;
        prime.cosines[i] = mul(power + inverse, value / 2 + 1, value);
        prime.sines[i] = mul(power - inverse, value / 2 + 1, value);
        i += 1;
    }
    let mut product = 1;
    i = index;
    while i > 0 {
        i -= 1;
        product = mul(product, (SEEDS[i].0 * ORDER + 1) as i64, value);
        prime.garner[i] = pow(product, value as u64 - 2, value);
    }
    prime
}

pub(super) static PRIMES: [Prime; COUNT] = [prime(0), prime(1), prime(2), prime(3)];

/// A column sums one product below 2^128 for each limb of the shorter operand. Up to this many
/// limbs, the sum is below the product of three primes. Four primes cover every length.
pub(crate) const THREE_PRIME_LIMBS: usize = {
    let [a, b, c] = [prime(0).value, prime(1).value, prime(2).value];
    ((((a as u128 * b as u128) >> 50) * c as u128) >> 78) as usize
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moduli_are_prime_and_their_roots_have_full_order() {
        for prime in &PRIMES {
            let p = prime.value;
            assert!(p < (1 << 50) - (1 << 40));
            assert_eq!(pow(prime.even_roots[0][28], 1 << 29, p), -1);
            assert_eq!(pow(prime.odd_roots[1], 15, p), 1);
            // Pocklington: an order of 2^30 modulo every factor makes each exceed the square root.
            assert!((1i64 << 30).pow(2) > p);
            assert!(prime.odd_roots[3] != 1 && prime.odd_roots[5] != 1);
        }
        assert_eq!(THREE_PRIME_LIMBS, 4_180_088);
    }
}
