//! What every error bound on a double is written in. Bounds are constants, and their relations are asserted at
//! compile time.

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("radicand needs SSE2 on x86: x87 floats round twice, which breaks its error bounds");

/// The unit roundoff u. A sum, product, quotient, square root or conversion is within a relative u of its true
/// value. The operation `mul_add` of a kernel counts as two roundings.
pub(crate) const U: f64 = two_to(-53);

/// A bound that adds up small relative errors is multiplied by this. It covers their products with each other,
/// and the step from `x` to `e^x - 1`, as long as their sum is below 2^-11.
pub(crate) const HIGHER_ORDER: f64 = 1.001;

/// For an exponent from -1,022 to 1,023.
pub(crate) const fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The largest `bits` with `error < 2^-bits`.
pub(crate) const fn bits_of(error: f64) -> u32 {
    1022 - (error.to_bits() >> 52) as u32
}
