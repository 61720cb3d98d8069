//! Every way to multiply. `multiply` says what a product can be asked, in either radix.
//!
//! | Shorter factor | Method |
//! |---|---|
//! | Up to tens of limbs, or 160 on IFMA | `basecase`: by `strips`, or `converting` for IFMA |
//! | From there | `karatsuba` |
//! | From about a hundred limbs, or several hundred without vectors | `fft`, by way of `wraparound` |
//!
//! `in_limbs` picks among them by a count of work. In radix 2^52 there is only the basecase.

mod basecase;
#[cfg(avx512_kernel)]
mod converting;
mod factors;
mod fft;
#[cfg(avx512_kernel)]
mod in_digits_52;
mod in_limbs;
mod karatsuba;
mod multiply;
mod strips;
mod wraparound;

pub(crate) use basecase::{LOW_SQUARE_ROOM, low_square};
pub(crate) use factors::{Factors, Transformed};
pub(crate) use multiply::{MIN_LOW_DIGITS, Multiply, Near};
