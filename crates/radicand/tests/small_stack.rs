//! Every path fits a quarter of the smallest usual stack. `scripts/test` also runs this without
//! optimisation.

use radicand::{IntegerRoots, Natural};

#[test]
fn roots_fit_a_small_stack() {
    let ask = || {
        for (exponent, k) in [
            (150, 2),
            (150, 3),
            (960, 64),
            (1200, 3),
            (9000, 2),
            (9000, 5),
            (210_000, 2),
            (210_000, 7),
        ] {
            let n = Natural::from(3u8).pow(exponent);
            let root = Natural::from(3u8).pow(exponent / k);
            assert!(n.exact_root(k).as_ref() == Some(&root) && n.floor_root(k) == Some(root));
            assert_eq!(n.perfect_power(), Some((3u8.into(), exponent)));
            assert!(n.to_string().parse() == Ok(n));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(ask).unwrap().join().unwrap();
}
