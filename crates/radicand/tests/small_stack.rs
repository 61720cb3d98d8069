//! Every path fits a quarter of the smallest usual stack. `scripts/test-more` also runs this without
//! optimisation, on each kernel.

use radicand::search::Search;
use radicand::{Fraction, Integer, IntegerRoots, Natural, close, root_digits};

fn on_a_small_stack(ask: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(ask).unwrap().join().unwrap();
}

#[test]
fn roots_fit_a_small_stack() {
    on_a_small_stack(|| {
        for (exponent, k) in [
            (150, 2),
            (150, 3),
            (600, 2),
            (960, 64),
            (1200, 3),
            (1200, 4),
            (4200, 2),
            (4200, 3),
            (9000, 2),
            (9000, 5),
            (210_000, 2),
            (210_000, 7),
        ] {
            let n = Natural::from(3u8).pow(exponent);
            let root = Natural::from(3u8).pow(exponent / k);
            assert!(n.exact_root(k).as_ref() == Some(&root));
            assert_eq!(n.perfect_power(), Some((3u8.into(), exponent)));

            // An even power of 3 is 1 modulo 8, so this adds 2.
            let mut limbs = n.as_limbs().to_vec();
            limbs[0] |= 2;
            let above = Natural::from_limbs(&limbs);
            assert!(above.root_rem(k) == Some((root.clone(), 2u8.into())));
            assert!(above.perfect_power().is_none() && n.floor_root(k) == Some(root));
            assert!(n.to_string().parse() == Ok(n));
        }
    });
}

#[test]
fn searches_and_digits_fit_a_small_stack() {
    on_a_small_stack(|| {
        let fraction = |n: i32| Fraction::from(Integer::from(n));
        let range = Integer::from(-2)..=Integer::from(100_000_000);
        assert_eq!(Search::new(&[17, 0, 0, 1].map(fraction), 2, range).unwrap().count(), 8);

        let prime = Natural::from((1u128 << 127) - 1);
        assert!(close::close_factors(&prime, 100_000_000).is_none());

        assert!(root_digits(&fraction(2), 2, 20_000).unwrap().starts_with("1.414213562373"));
        assert!(root_digits(&fraction(2), 1200, 20_000).unwrap().starts_with("1.000577789506"));
    });
}
