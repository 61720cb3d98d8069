//! The suite that every adapter shares, on rug's integer.

#[path = "../../crates/radicand/tests/support/mod.rs"]
mod support;

#[test]
fn rug() {
    support::check_type(700, |n| n.to_string().parse::<rug::Integer>().ok());
}
