//! `fractions.Fraction` in and out, and the digits of a root.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use radicand::Fraction;

use crate::answer::Answer;
use crate::arguments::{Degree, Int};
use crate::guard::detached;
use crate::objects::{Object, attribute, error, is_a};

fn read(n: &Object<'_>) -> PyResult<Fraction> {
    let (above, below): (Int, Int) = attribute(n, "as_integer_ratio")?.call0()?.extract()?;
    let fraction = detached(n.py(), || Fraction::new(above.0, below.non_negative()?.clone()))?;
    fraction.ok_or_else(|| error::<PyValueError>(n.py(), "the denominator must be positive"))
}

/// The answer to the question of this name for a `Fraction`.
pub fn answer<'py>(question: &str, n: &Object<'py>, k: u32) -> PyResult<Object<'py>> {
    let py = n.py();
    let n = read(n)?;
    match question {
        "is_power" => detached(py, || n.exact_root(k).is_some())?.to_python(py),
        "exact_root" => detached(py, || n.exact_root(k))?.to_python(py),
        "perfect_power" => detached(py, || n.perfect_power())?.to_python(py),
        _ => Err(error::<PyTypeError>(
            py,
            &format!("{question} takes no Fraction; root_digits does"),
        )),
    }
}

/// The k-th root of an integer, Fraction or Decimal, as text with exactly `digits` decimals, cut
/// toward zero. None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, digits, k = Degree(2)), text_signature = "(n, digits, k=2)")]
pub fn root_digits<'py>(n: &Object<'py>, digits: Int, k: Degree) -> PyResult<Object<'py>> {
    const MAX_DIGITS: u64 = 1_290_000_000;
    let is_ratio = is_a(n, "fractions", "Fraction")? || is_a(n, "decimal", "Decimal")?;
    let fraction = if is_ratio { read(n)? } else { n.extract::<Int>()?.0.into() };
    let decimals = match digits.non_negative().map(|digits| digits.as_limbs()) {
        Some([]) => 0,
        Some(&[count]) if count <= MAX_DIGITS / u64::from(k.0) => count,
        _ => {
            return Err(error::<PyValueError>(n.py(), "k * digits must be from 0 to 1,290,000,000"));
        }
    };
    detached(n.py(), || radicand::root_digits(&fraction, k.0, decimals as u32))?.to_python(n.py())
}
