//! Finds the perfect powers among the first 20,000 Fibonacci numbers, on num-bigint's integers.
//!
//! `cargo run --release -p radicand --features num-bigint-0_4 --example fibonacci_powers`

use num_bigint_04::BigUint;
use radicand::IntegerRoots;

fn main() {
    let mut current = BigUint::ZERO;
    let mut next = BigUint::from(1u8);
    for index in 0..20_000 {
        if let Some((base, exponent)) = current.perfect_power() {
            println!("F({index}) = {current} = {base}^{exponent}");
        }
        current += &next;
        std::mem::swap(&mut current, &mut next);
    }
}
