//! Small primes, for use as degrees and moduli.

/// The least prime factor of `n >= 2`, by trial division.
pub(crate) const fn least_factor(n: u32) -> u32 {
    if n.is_multiple_of(2) {
        return 2;
    }
    let mut divisor = 3;
    while divisor <= n / divisor {
        if n.is_multiple_of(divisor) {
            return divisor;
        }
        divisor += 2;
    }
    n
}

pub(crate) const fn is_prime(n: u32) -> bool {
    n >= 2 && least_factor(n) == n
}

/// Whether `n >= 2` has only one prime factor.
#[cfg(feature = "alloc")]
pub(crate) fn is_prime_power(n: u32) -> bool {
    least_factor(n).pow(n.ilog(least_factor(n))) == n
}

#[cfg(feature = "alloc")]
pub(crate) fn word_gcd(a: u64, b: u64) -> u64 {
    // One division evens out the sizes, and Stein's method then needs none.
    let (small, large) = (a.min(b), a.max(b));
    let Some(rest @ 1..) = large.checked_rem(small) else {
        return if small == 0 { large } else { small };
    };
    let (mut a, mut b) = (small >> small.trailing_zeros(), rest >> rest.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> a.abs_diff(b).trailing_zeros());
    }
    a << (small | rest).trailing_zeros()
}

/// How many primes are at most `limit`.
pub(crate) const fn prime_count(limit: usize) -> usize {
    let mut count = 0;
    let mut candidate = 2;
    while candidate <= limit {
        count += is_prime(candidate as u32) as usize;
        candidate += 1;
    }
    count
}

/// The first `N` primes.
pub(crate) const fn first_primes<const N: usize>() -> [u32; N] {
    let mut primes = [0; N];
    let mut count = 0;
    let mut candidate = 2;
    while count < N {
        if is_prime(candidate) {
            primes[count] = candidate;
            count += 1;
        }
        candidate += 1;
    }
    primes
}

/// `base^exponent` modulo `modulus`, for a modulus of at most 2^32.
pub(crate) const fn pow_mod(base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let (mut square, mut power) = (base % modulus, 1 % modulus);
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = power * square % modulus;
        }
        square = square * square % modulus;
        exponent >>= 1;
    }
    power
}

/// For each residue modulo `M`, bit `i` says whether it is a power of degree `degrees[i]`.
pub(crate) const fn power_residues<const M: usize>(degrees: &[u64]) -> [u8; M] {
    let mut table = [0; M];
    let mut base = 0;
    while base < M as u64 {
        let mut index = 0;
        while index < degrees.len() {
            table[pow_mod(base, degrees[index], M as u64) as usize] |= 1 << index;
            index += 1;
        }
        base += 1;
    }
    table
}
