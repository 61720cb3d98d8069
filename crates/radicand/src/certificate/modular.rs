//! Primes and residues for the certificate, apart from those of the engine.

use dashu_int::UBig;

/// Every modulus is below this.
pub(super) const MODULUS_LIMIT: u64 = 1 << 48;

pub(super) fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    let long = || (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    a.checked_mul(b).map_or_else(long, |product| product % modulus)
}

/// For a modulus of at least 2.
pub(super) fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = mul_mod(power, power, modulus);
        if exponent >> bit & 1 == 1 { mul_mod(square, base, modulus) } else { square }
    })
}

/// Whether `n` is a prime below the limit. The least composite that is a strong probable prime to
/// these seven bases is 341,550,071,728,321 (Jaeschke, 1993), which is above 2^48.
pub(super) fn is_prime_modulus(n: u64) -> bool {
    const BASES: [u64; 7] = [2, 3, 5, 7, 11, 13, 17];
    if !(2..MODULUS_LIMIT).contains(&n) || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    BASES.into_iter().all(|base| {
        let first = pow_mod(base, (n - 1) >> twos, n);
        let squares = core::iter::successors(Some(first), |&x| Some(mul_mod(x, x, n)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The prime degrees that a base of `bits` bits could have as a power, in rising order.
pub(super) fn degrees(bits: usize, is_negative: bool) -> Vec<u64> {
    let mut is_composite = vec![false; bits];
    let mut primes = Vec::new();
    for candidate in 2..bits {
        if !is_composite[candidate] {
            is_composite.iter_mut().step_by(candidate).for_each(|entry| *entry = true);
            primes.extend((candidate > 2 || !is_negative).then_some(candidate as u64));
        }
    }
    primes
}

/// Whether a number with this residue is no power of degree `p`, for a prime `q = 1` modulo `p`.
/// The `(q - 1) / p`-th power of a `p`-th power is 0 or 1, by Fermat's little theorem.
pub(super) fn rules_out(residue: u64, p: u64, q: u64) -> bool {
    pow_mod(residue, (q - 1) / p, q) > 1
}

/// `n` modulo each of the moduli, none of which is zero, by a tree of remainders.
pub(super) fn residues(n: &UBig, moduli: &[u64]) -> Vec<u64> {
    const LEAF: usize = 32;
    let leaves = moduli.chunks(LEAF);
    let product = |leaf: &[u64]| leaf.iter().fold(UBig::ONE, |product, &modulus| product * modulus);
    let mut levels: Vec<Vec<UBig>> = vec![leaves.clone().map(product).collect()];
    while let Some(level) = levels.last().filter(|level| level.len() > 2) {
        levels.push(level.chunks(2).map(|pair| pair.iter().product()).collect());
    }
    let rests = levels.iter().rev().fold(vec![n.clone()], |above, level| {
        level.iter().enumerate().map(|(index, product)| &above[index / 2] % product).collect()
    });
    leaves.zip(&rests).flat_map(|(leaf, rest)| leaf.iter().map(move |&q| rest % q)).collect()
}

#[test]
fn primality_agrees_with_trial_division_and_refuses_strong_pseudoprimes() {
    for n in 0..20_000u64 {
        assert_eq!(is_prime_modulus(n), n > 1 && (2..=n.isqrt()).all(|divisor| n % divisor != 0));
    }
    // The least strong pseudoprimes to the first 2, 3, 4, 5, 6 and 7 prime bases.
    let pseudoprimes = [
        1_373_653,
        25_326_001,
        3_215_031_751,
        2_152_302_898_747,
        3_474_749_660_383,
        341_550_071_728_321,
    ];
    assert!(!pseudoprimes.into_iter().any(is_prime_modulus));
    assert!(is_prime_modulus((1 << 48) - 59) && !is_prime_modulus((1 << 48) + 21));
}
