//! Brocard's problem: for which n up to 5,000 is n! + 1 a square? The factorial is a plain vector
//! of limbs, as it might be in any other big-integer code.
//!
//! `cargo run --release -p radicand --example brocard`

fn main() {
    let mut factorial = vec![2u64];
    for n in 3..=5000 {
        let mut carry = 0;
        for limb in &mut factorial {
            (*limb, carry) = limb.carrying_mul(n, carry);
        }
        factorial.extend((carry > 0).then_some(carry));

        // The factorial is even, so adding one only sets its lowest bit.
        factorial[0] ^= 1;
        if let Some(root) = radicand::limbs::exact_sqrt(&factorial) {
            println!("{n}! + 1 = {root}^2");
        }
        factorial[0] ^= 1;
    }
}
