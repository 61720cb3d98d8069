//! A random comparison with GMP, on sizes spread evenly in the logarithm.

use rug::ops::Pow;
use rug::{Complete, Integer};

use crate::inputs::{Source, natural};
use crate::peers::{Question, assert_agreement};

/// Uniform, or in long runs of ones and zeros.
fn patterned(source: &mut Source, bits: u32) -> Integer {
    if source.below(2) == 0 {
        return source.bits(bits);
    }
    let mut n = (Integer::from(1) << bits) - 1u32;
    for _ in 0..source.below(7) {
        n ^= (Integer::from(1) << source.below(bits)) - 1u32;
    }
    n
}

fn below_power_of_two(source: &mut Source, max_exponent: u32) -> u32 {
    let floor = 1 << source.below(max_exponent);
    floor + source.below(floor)
}

/// One power of up to `2^max_exponent` bits, and the numbers around it.
pub fn one_case(source: &mut Source, max_exponent: u32) {
    let bits = below_power_of_two(source, max_exponent);
    let k = [2, 2, 3, 3, 5, 7, 2 + source.below(30), 1 + below_power_of_two(source, 15)]
        [source.below(8) as usize];
    let shift = [0, source.below(4), source.below(200)][source.below(3) as usize].min(bits / k);
    let power = (patterned(source, (bits / k).max(1)) << shift).pow(k);
    let flipped = (Integer::from(1) << source.below(power.significant_bits())) ^ &power;
    // This one passes the residue screens, so the lift and the proof must refuse it.
    let screened =
        (Integer::from((1u64 << 60) - 1) << source.below(power.significant_bits())) + &power;
    for n in [
        (&power - 1u32).complete(),
        (&power + 1u32).complete(),
        flipped,
        screened,
        patterned(source, bits),
        power,
    ] {
        for question in [Question::IsSquare, Question::ExactRoot(k), Question::FloorRoot(k)] {
            assert_agreement(question, &n);
        }
        let (ours, (root, rest)) = (natural(&n), n.clone().root_rem(Integer::new(), k));
        assert!(
            radicand::IntegerRoots::root_rem(&ours, k) == Some((natural(&root), natural(&rest))),
            "{n:#x}, degree {k}"
        );
        if bits < 1 << 18 {
            assert_agreement(Question::PerfectPower, &n);
        }
        if source.below(8) == 0 {
            let text = n.to_string();
            assert!(ours.to_string() == text && text.parse() == Ok(ours), "{n:#x}");
        }
    }
}

pub fn run(seconds: u64, seed: u64) {
    let (start, mut source, mut cases) = (std::time::Instant::now(), Source::new(seed), 0u64);
    while start.elapsed().as_secs() < seconds {
        one_case(&mut source, [22, 16, 16, 12, 12, 12][(cases % 200).min(1 + cases % 5) as usize]);
        cases += 1;
    }
    println!("{} numbers agree with GMP on {}, seed {seed}", 6 * cases, radicand::kernel_name());
}

#[test]
fn a_short_run_agrees_with_gmp() {
    let mut source = Source::new(1);
    (0..3000).for_each(|_| one_case(&mut source, 15));
}
