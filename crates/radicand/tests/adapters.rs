//! The shared suite on each adapter whose feature is on. rug's runs from `bench/`, which has GMP.

mod support;

use num_bigint_04::BigInt;
use radicand::{Integer, Natural};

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

/// Converts numbers around each power of two there and back. `fits` says which the type holds.
macro_rules! check_conversions {
    ($type:ty, $fits:expr) => {
        for (bits, step, sign) in
            (0..300u32).flat_map(|bits| [(bits, 0, 1), (bits, 1, 1), (bits, 0, -1), (bits, -1, -1)])
        {
            let value: BigInt = ((BigInt::from(1) << bits) - step) * sign;
            let integer: Integer = value.to_string().parse().unwrap();
            #[allow(
                clippy::unnecessary_fallible_conversions,
                reason = "some types hold every number"
            )]
            let theirs = <$type as TryFrom<_>>::try_from(&integer).ok();
            assert_eq!(theirs.is_some(), $fits(&value), "{value}");
            assert!(theirs.is_none_or(|theirs| Integer::from(theirs) == integer), "{value}");
            if let Ok(natural) = Natural::try_from(&integer) {
                #[allow(clippy::unnecessary_fallible_conversions, reason = "the same")]
                let back = <$type as TryFrom<_>>::try_from(natural).ok().map(Integer::from);
                assert_eq!(back, $fits(&value).then_some(integer), "{value}");
            }
        }
    };
}

#[test]
fn conversions_both_ways() {
    macro_rules! primitives {
        ($($type:ty)*) => {$(check_conversions!($type, |n| <$type>::try_from(n).is_ok());)*};
    }
    primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    #[allow(unused_variables, reason = "every adapter is optional")]
    let (all, unsigned) = (|_: &BigInt| true, |n: &BigInt| *n >= BigInt::ZERO);
    #[cfg(feature = "num-bigint-0_4")]
    {
        check_conversions!(BigInt, all);
        check_conversions!(num_bigint_04::BigUint, unsigned);
    }
    #[cfg(feature = "num-bigint-0_5")]
    check_conversions!(num_bigint_05::BigInt, all);
    #[cfg(feature = "dashu-0_6")]
    {
        check_conversions!(dashu_int::IBig, all);
        check_conversions!(dashu_int::UBig, unsigned);
    }
    #[cfg(feature = "malachite-0_14")]
    {
        check_conversions!(malachite_nz::integer::Integer, all);
        check_conversions!(malachite_nz::natural::Natural, unsigned);
    }
    #[cfg(feature = "ruint-1")]
    check_conversions!(ruint::Uint<200, 4>, |n: &BigInt| unsigned(n) && n.bits() <= 200);
    #[cfg(feature = "crypto-bigint-0_7")]
    {
        check_conversions!(crypto_bigint::U256, |n: &BigInt| unsigned(n) && n.bits() <= 256);
        check_conversions!(crypto_bigint::I128, |n| i128::try_from(n).is_ok());
        check_conversions!(crypto_bigint::BoxedUint, unsigned);
    }
}
