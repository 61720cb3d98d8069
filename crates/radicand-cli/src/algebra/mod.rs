//! The arithmetic that expressions stand for, on integers, fractions and polynomials. It reads no text.

pub mod arithmetic;
pub mod polynomial;
