use core::ops::Range;

use num_bigint_04::{BigInt, Sign};
use rand::Rng;
use rand_pcg::Pcg64;

use super::line::FIRST_PIECES;
use super::wheel::Wheel;
use crate::arch::Kernel;
use crate::formula::polynomial::Polynomial;
use crate::search::sieve::congruence::Congruence;
use crate::search::sieve::moduli::choose;
use crate::search::space::Span;
use crate::search::{Error, Search};
use crate::testing::formulas::{ours, theirs};
use crate::testing::{kernels, random_number, rng};
use crate::word::modular::{Divisor, MAX_MODULUS};
use crate::{Fraction, Integer};

fn signed(rng: &mut Pcg64, most_bits: u64) -> BigInt {
    let bits = rng.random_range(1..=most_bits);
    BigInt::from(random_number(rng, bits)) * if rng.random() { -1 } else { 1 }
}

/// Whether `numerators(x) / denominator` is a `k`-th power.
#[derive(Clone, Debug)]
struct Case {
    numerators: Vec<BigInt>,
    denominator: u64,
    k: u32,
}

impl Case {
    fn new(numerators: &[i64], denominator: u64, k: u32) -> Self {
        Self { numerators: numerators.iter().map(|&n| n.into()).collect(), denominator, k }
    }

    fn numerator_at(&self, x: &BigInt) -> BigInt {
        self.numerators.iter().rev().fold(BigInt::ZERO, |sum, coefficient| sum * x + coefficient)
    }

    fn root_at(&self, x: &BigInt) -> Option<BigInt> {
        let numerator = self.numerator_at(x);
        let is_real = self.k % 2 == 1 || numerator.sign() != Sign::Minus;
        let root = is_real.then(|| (&numerator / self.denominator).nth_root(self.k))?;
        (root.pow(self.k) * self.denominator == numerator).then_some(root)
    }

    /// Changes the constant term so that `x` is a hit.
    fn plant(&mut self, x: &BigInt, root: &BigInt) {
        let error = root.pow(self.k) * self.denominator - self.numerator_at(x);
        self.numerators[0] += error;
    }

    fn polynomial(&self) -> Polynomial {
        Polynomial::of_coefficients(self.numerators.iter().map(ours))
    }

    fn search(&self, kernel: Kernel, first: &BigInt, len: u64) -> Search {
        let span = Span { first: ours(first), len: len.into() };
        Search::on(
            kernel,
            Congruence::new(self.polynomial(), &self.denominator.into(), self.k),
            span,
        )
    }

    fn hits(&self, kernel: Kernel, first: &BigInt, len: u64) -> Vec<(BigInt, BigInt)> {
        self.search(kernel, first, len).map(|hit| (theirs(&hit.x), theirs(&hit.root))).collect()
    }

    fn check_against_a_loop(&self, first: &BigInt, len: u64) -> usize {
        let hit = |x: BigInt| self.root_at(&x).map(|root| (x, root));
        let expected: Vec<_> = (0..len).filter_map(|offset| hit(first + offset)).collect();
        for kernel in kernels() {
            assert!(
                self.hits(kernel, first, len) == expected,
                "{self:?} from {first}, {len} values"
            );
        }
        expected.len()
    }
}

#[test]
fn remainders_by_products_are_exact_up_to_their_limit() {
    let top = (1u64 << Divisor::INPUT_BITS) - 1;
    for modulus in (2..300).chain(MAX_MODULUS - 300..=MAX_MODULUS) {
        let multiple = top - top % u64::from(modulus);
        for a in [0, 1, multiple - 1, multiple, top] {
            assert_eq!(u64::from(Divisor::new(modulus).reduce(a)), a % u64::from(modulus));
        }
    }
}

#[test]
fn random_polynomials_with_a_planted_hit() {
    let mut rng = rng(40);
    for _ in 0..500 {
        let bits = [3, 12, 40, 62, 200][rng.random_range(0..5)];
        let numerators = (0..rng.random_range(1..7))
            .map(|_| if rng.random_ratio(1, 4) { BigInt::ZERO } else { signed(&mut rng, bits) })
            .collect();
        let denominator = [1, 1, 2, 6, 67, 720, 1 << 40][rng.random_range(0..7)];
        let k = [1, 2, 2, 2, 3, 3, 4, 5, 6, 12, 31, 97][rng.random_range(0..12)];
        let mut case = Case { numerators, denominator, k };
        let first = signed(&mut rng, bits);
        let len = [1, 2, 64, 65, 2048, 2049, rng.random_range(1..5000)][rng.random_range(0..7)];
        let offset = [0, len - 1, rng.random_range(0..len)][rng.random_range(0..3)];
        case.plant(&(&first + offset), &(signed(&mut rng, bits.min(300 / u64::from(k))) / 2));
        assert!(case.check_against_a_loop(&first, len) > 0);
    }
}

#[test]
fn awkward_polynomials() {
    let primorial: BigInt = (2..400u32).filter(|&n| (2..n).all(|d| n % d != 0)).product();
    let scaled =
        |factor: BigInt| Case { numerators: vec![&factor * 9, factor], denominator: 1, k: 2 };
    let cases = [
        (Case::new(&[], 1, 2), 6001),
        (Case::new(&[0, 0], 5, 3), 6001),
        (Case::new(&[49], 1, 2), 6001),
        (Case::new(&[-49], 1, 2), 0),
        (Case::new(&[-8], 1, 3), 6001),
        (Case::new(&[1], 4, 2), 0),
        (Case::new(&[1, 2, 1], 1, 2), 6001),
        (Case::new(&[3, 6, 3], 1, 2), 1),
        (Case::new(&[0, 0, 1], 4, 2), 3001),
        (Case::new(&[625, 0, -1], 1, 2), 11),
        (Case::new(&[0, 0, -1], 1, 2), 1),
        (Case::new(&[0, -1], 1, 4), 8),
        (Case::new(&[0, 1], 7, 1), 857),
        // No root can be more than 1 in size.
        (Case::new(&[5, 1], 1, 1_000_003), 3),
        (Case::new(&[0, 1], 1, 11), 5),
        (scaled(primorial.clone()), 1),
        (scaled(primorial.pow(2)), 55),
    ];
    for (case, hits) in cases {
        assert_eq!(case.check_against_a_loop(&(-3000).into(), 6001), hits, "{case:?}");
    }
}

#[test]
fn values_at_the_limit_of_two_words() {
    for x in [1u128 << 62, (1 << 63) - 2, 1 << 63, 1 << 126, (1 << 127) - 2, 1 << 127] {
        for first in [BigInt::from(x), -BigInt::from(x) - 1] {
            assert_eq!(Case::new(&[1, 2, 1], 1, 2).check_against_a_loop(&first, 2), 2);
            assert_eq!(Case::new(&[0, 1], 1, 1).check_against_a_loop(&first, 2), 2);
            assert_eq!(Case::new(&[9], 1, 2).check_against_a_loop(&first, 2), 2);
        }
    }
}

/// Each offset is tried against each table by a plain remainder.
#[test]
fn the_wheel_and_the_patterns_keep_just_what_the_tables_allow() {
    let mut rng = rng(41);
    for (len, k) in
        [(2047, 2), (100_000, 2), ((1 << 15) - 1, 3), (1 << 15, 2), (3_000_001, 2), (9_999_999, 3)]
    {
        let numerators = vec![signed(&mut rng, 9), 1.into(), signed(&mut rng, 9)];
        let mut case = Case { numerators, denominator: 1, k };
        case.plant(&(len - 1).into(), &3.into());
        for (kernel, kept_moduli) in kernels().into_iter().flat_map(|it| [(it, 9), (it, 12)]) {
            let equation = Congruence::new(case.polynomial(), &1.into(), k);
            // With few moduli, survivors stand at every kind of edge.
            let mut moduli = choose(&equation, &0.into(), 1 << 20, 100.0);
            moduli.truncate(kept_moduli);
            let tables: Vec<_> = moduli.iter().map(|modulus| modulus.allowed.clone()).collect();
            let sieve = Wheel::new(moduli, len, true);
            let passes = |x: &u64| tables.iter().all(|table| table[*x as usize % table.len()]);
            let expected: Vec<u64> = (0..sieve.len).filter(passes).collect();
            assert!(!expected.is_empty() && sieve.run(kernel).is_ok_and(|found| found == expected));
        }
    }
}

/// The ends of the range, and where its pieces start.
fn edges(case: &Case, first: &BigInt, len: u64) -> Vec<u64> {
    let mut search = case.search(Kernel::active(), first, len);
    let mut edges = vec![0, len - 1];
    while search.step() != core::task::Poll::Ready(None) {
        edges.extend([len - search.remaining()].into_iter().filter(|&end| end < len));
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}

#[test]
fn hits_planted_at_the_edges_of_long_ranges() {
    let mut rng = rng(42);
    for k in [2, 3, 5] {
        let first = signed(&mut rng, 300);
        let len = 1 << 33;
        let numerators = vec![0.into(), signed(&mut rng, 200), 1.into()];
        let mut case = Case { numerators, denominator: 1, k };
        for round in 0..12 {
            let edges = edges(&case, &first, len);
            let offset = edges[round % edges.len()].saturating_sub(round as u64 / 6 % 2);
            let root = BigInt::from(random_number(&mut rng, 400));
            case.plant(&(&first + offset), &root);
            for kernel in kernels() {
                assert_eq!(case.hits(kernel, &first, len), [(&first + offset, root.clone())]);
            }
        }
    }
}

fn squares_after(shift: i64, roots: Range<i64>) -> Vec<(BigInt, BigInt)> {
    roots.map(|root| ((shift + root * root).into(), root.into())).collect()
}

#[test]
fn many_hits_come_in_order_through_every_piece() {
    for kernel in kernels() {
        let hits = Case::new(&[-1000, 1], 1, 2).hits(kernel, &0.into(), 1001 + 100_000 * 100_000);
        assert!(hits == squares_after(1000, 0..100_001));
    }
    let every_x =
        Case::new(&[0, 0, 1], 1, 2).search(Kernel::active(), &0.into(), 3 * FIRST_PIECES[0]);
    assert!(every_x.map(|hit| hit.root).eq((0..3 * FIRST_PIECES[0]).map(Integer::from)));
}

#[test]
fn hits_that_crowd_into_a_long_piece() {
    // The pieces grow long where the value is negative. Then 400,000 squares come close together.
    let shift = 4_000_000_000_000;
    let hits = Case::new(&[-shift, 1], 1, 2).hits(
        Kernel::active(),
        &0.into(),
        shift as u64 + 160_000_000_000,
    );
    assert!(hits == squares_after(shift, 0..400_000));
}

#[test]
fn a_search_resumes_where_it_says() {
    let case = Case::new(&[17, 0, 0, 1], 1, 2);
    let mut search = case.search(Kernel::active(), &(-2).into(), 1 << 24);
    loop {
        let rest = case.search(Kernel::active(), &theirs(&search.resume_at()), search.remaining());
        assert!(rest.eq(search.clone()));
        if search.step() == core::task::Poll::Ready(None) {
            break;
        }
    }
    assert_eq!((search.remaining(), search.resume_at()), (0, ((1 << 24) - 2).into()));
}

#[test]
fn a_modulus_that_allows_nothing_ends_the_search_and_is_named() {
    let cases = [
        (Case::new(&[3, 4], 1, 2), Some(4)),
        (Case::new(&[4, 9], 1, 3), Some(9)),
        (Case::new(&[1, 2], 2, 5), Some(2)),
        (Case::new(&[11, 1009], 1, 2), Some(1009)),
        (Case::new(&[101, 101 * 101], 1, 2), Some(101 * 101)),
        (Case::new(&[17, 65_521], 1, 2), Some(65_521)),
        // Modulo 1009 there are solutions, but their roots are too large.
        (Case::new(&[5, 1009], 1, 1_000_003), None),
    ];
    for (case, modulus) in cases {
        let mut search = case.search(
            Kernel::active(),
            &0.into(),
            if modulus.is_some() { 1 << 63 } else { 1 << 30 },
        );
        assert_eq!((search.next(), search.obstruction()), (None, modulus), "{case:?}");
    }
}

#[test]
fn the_longest_range_and_what_is_refused() {
    let coefficients = [625, 0, -1].map(|n| Fraction::from(Integer::from(n)));
    let new =
        |k, first: i128, last: i128| Search::new(&coefficients, k, first.into()..=last.into());
    assert_eq!(new(2, -1 << 62, (1 << 62) - 1).unwrap().count(), 11);
    assert_eq!(new(2, -1 << 62, 1 << 62).unwrap_err(), Error::RangeTooLong);
    assert_eq!(new(2, i128::MIN, i128::MAX).unwrap_err(), Error::RangeTooLong);
    assert_eq!(new(0, 0, 1).unwrap_err(), Error::ZeroDegree);
    assert_eq!(new(2, 25, 24).unwrap().count(), 0);
}
