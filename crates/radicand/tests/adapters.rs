//! The shared suite on each adapter whose feature is on. rug's runs from `bench/`, which has GMP.

mod support;

#[cfg(feature = "num-bigint-0_4")]
#[test]
fn num_bigint_0_4() {
    support::check_type(700, |n| Some(n.clone()));
    support::check_type(700, |n| n.to_biguint());
}

/// A test for types that read decimal text, and refuse what they cannot hold.
macro_rules! through_text {
    ($($feature:literal $name:ident: $($type:ty, $bits:literal);*.)*) => {$(
        #[cfg(feature = $feature)]
        #[test]
        fn $name() {
            $(support::check_type($bits, |n| n.to_string().parse::<$type>().ok());)*
        }
    )*};
}

through_text! {
    "num-bigint-0_5" num_bigint_0_5: num_bigint_05::BigUint, 700; num_bigint_05::BigInt, 700 .
    "dashu-0_6" dashu: dashu_int::UBig, 700; dashu_int::IBig, 700 .
    "malachite-0_14" malachite: malachite_nz::natural::Natural, 700; malachite_nz::integer::Integer, 700 .
    "ruint-1" ruint: ruint::aliases::U256, 256; ruint::Uint<777, 13>, 777; ruint::Uint<2, 1>, 2; ruint::Uint<0, 0>, 0 .
}

#[cfg(feature = "crypto-bigint-0_7")]
#[test]
fn crypto_bigint() {
    use crypto_bigint::{BoxedUint, U256, U704};

    support::check_type(704, |n| U704::from_str_radix_vartime(&n.to_string(), 10).ok());
    support::check_type(704, |n| {
        BoxedUint::from_str_radix_with_precision_vartime(&n.to_string(), 10, 704).ok()
    });
    support::check_type(256, |n| {
        let mut bytes = n.to_signed_bytes_le();
        let extension = if n.sign() == num_bigint_04::Sign::Minus { 0xff } else { 0 };
        (bytes.len() <= 32).then(|| {
            bytes.resize(32, extension);
            *U256::from_le_slice(&bytes).as_int()
        })
    });
}
