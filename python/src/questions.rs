//! The questions of `IntegerRoots`. They are native functions because a Python wrapper would cost
//! as much as the root of a 2,048-bit number.

use pyo3::prelude::*;
use radicand::{Integer, IntegerRoots, Natural, batch, limbs};

use crate::containers::answer;
use crate::convert::{Answer, Degree, Object, detached};
use crate::stored::Stored;

/// The items of a list that are taken together.
pub const BLOCK: usize = 64;

pub trait Question {
    /// Its name in the module.
    const NAME: &str;
    /// The answer for a number that is no `k`-th power, if that alone decides.
    const NO: Option<Option<bool>>;
    fn ask<T: IntegerRoots + Answer>(n: &T, k: u32) -> impl Answer + use<Self, T>;
    fn ask_limbs(n: &[u64], k: u32) -> impl Answer + use<Self>;
    /// The answers to a block of words, in vector lanes where the library has that form.
    fn ask_words(words: &[u64], k: u32) -> [impl Answer + use<Self>; BLOCK];
}

macro_rules! questions {
    ($($type:ident, $no:expr, $name:ident($($k:ident)?), $batch:expr;)*) => {$(
        pub struct $type;

        #[allow(unused_variables, reason = "a perfect power has no degree")]
        impl Question for $type {
            const NAME: &str = stringify!($name);
            const NO: Option<Option<bool>> = $no;

            #[inline(always)]
            fn ask<T: IntegerRoots + Answer>(n: &T, k: u32) -> impl Answer + use<T> {
                $(let $k = k;)?
                n.$name($($k)?)
            }

            #[inline(always)]
            fn ask_limbs(n: &[u64], k: u32) -> impl Answer + use<> {
                $(let $k = k;)?
                limbs::$name(n $(, $k)?)
            }

            #[inline(always)]
            fn ask_words(words: &[u64], k: u32) -> [impl Answer + use<>; BLOCK] {
                let mut answers = [Default::default(); BLOCK];
                $(let $k = k;)?
                $batch(words, $($k,)? &mut answers);
                answers
            }
        }
    )*};
}

questions! {
    IsPower, Some(Some(false)), is_power(k), batch::is_power;
    ExactRoot, Some(None), exact_root(k), batch::exact_root;
    FloorRoot, None, floor_root(k), batch::floor_root::<u64>;
    CeilRoot, None, ceil_root(k), one_by_one(u64::ceil_root);
    NearestRoot, None, nearest_root(k), one_by_one(u64::nearest_root);
    RootRem, None, root_rem(k), one_by_one(u64::root_rem);
    PerfectPower, None, perfect_power(), batch::perfect_power;
}

#[inline(always)]
fn one_by_one<T>(ask: impl Fn(&u64, u32) -> T) -> impl Fn(&[u64], u32, &mut [T]) {
    move |words, k, answers| {
        answers.iter_mut().zip(words).for_each(|(answer, n)| *answer = ask(n, k))
    }
}

/// The answer, unless it takes long enough to let other threads run.
#[inline(always)]
pub fn answer_at_once<'py, Q: Question>(
    py: Python<'py>,
    n: Stored<'_>,
    k: u32,
) -> Option<PyResult<Object<'py>>> {
    if let Some(word) = n.as_word() {
        return Some(Q::ask(&word, k).to_python(py));
    }
    if let Some(no) = Q::NO
        && !n.low_word_allows_power(k)
    {
        return Some(no.to_python(py));
    }
    (!n.is_long()).then(|| answer_short::<Q>(py, n, k))
}

fn negative(limbs: &[u64]) -> Integer {
    Integer::new(true, Natural::from_limbs(limbs))
}

#[inline(never)]
fn answer_short<'py, Q: Question>(py: Python<'py>, n: Stored<'_>, k: u32) -> PyResult<Object<'py>> {
    n.with_limbs(|limbs| {
        if n.negative {
            Q::ask(&negative(limbs), k).to_python(py)
        } else {
            Q::ask_limbs(limbs, k).to_python(py)
        }
    })
}

#[inline(always)]
pub fn answer_stored<'py, Q: Question>(
    py: Python<'py>,
    n: Stored<'_>,
    k: u32,
) -> PyResult<Object<'py>> {
    answer_at_once::<Q>(py, n, k).unwrap_or_else(|| answer_long::<Q>(py, n, k))
}

#[inline(never)]
fn answer_long<'py, Q: Question>(py: Python<'py>, n: Stored<'_>, k: u32) -> PyResult<Object<'py>> {
    n.with_limbs(|limbs| {
        if n.negative {
            detached(py, || Q::ask(&negative(limbs), k))?.to_python(py)
        } else {
            detached(py, || Q::ask_limbs(limbs, k))?.to_python(py)
        }
    })
    .and_then(|answer| py.check_signals().map(|()| answer))
}

/// Whether n is the square of an integer.
#[pyfunction]
pub fn is_square<'py>(n: &Object<'py>) -> PyResult<Object<'py>> {
    is_power(n, Degree(2))
}

/// Whether n is the k-th power of an integer.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn is_power<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<IsPower>(n, k.0)
}

/// The non-negative square root of n, or None if it is not an integer.
#[pyfunction]
pub fn exact_sqrt<'py>(n: &Object<'py>) -> PyResult<Object<'py>> {
    exact_root(n, Degree(2))
}

/// The k-th root of n, non-negative for an even k, or None if it is not an integer.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn exact_root<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<ExactRoot>(n, k.0)
}

/// The k-th root rounded toward minus infinity, or None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn floor_root<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<FloorRoot>(n, k.0)
}

/// The k-th root rounded toward plus infinity, or None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn ceil_root<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<CeilRoot>(n, k.0)
}

/// The integer nearest to the k-th root, or None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn nearest_root<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<NearestRoot>(n, k.0)
}

/// (root, remainder) with n == root**k + remainder and the root rounded toward zero, or None for
/// an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn root_rem<'py>(n: &Object<'py>, k: Degree) -> PyResult<Object<'py>> {
    answer::<RootRem>(n, k.0)
}

/// (base, exponent) with the largest exponent, the largest odd one for a negative n, or None if
/// that is below 2. 0, 1 and -1 give None.
#[pyfunction]
pub fn perfect_power<'py>(n: &Object<'py>) -> PyResult<Object<'py>> {
    answer::<PerfectPower>(n, 2)
}

/// The kernel in use: "portable", "neon", "avx2" or "avx512".
#[pyfunction]
pub fn kernel_name() -> &'static str {
    radicand::kernel_name()
}
