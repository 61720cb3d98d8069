//! The questions of `IntegerRoots`. They are native functions because a Python wrapper would cost
//! as much as the root of a 2,048-bit number.

use pyo3::prelude::*;
use pyo3::types::PyInt;
use pyo3::{IntoPyObjectExt, intern};
use radicand::{Integer, IntegerRoots};

use crate::convert::{Degree, Int};

type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// Without NumPy loaded, nothing is an array, and nothing imports it.
fn is_array(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    let py = object.py();
    if object.is_instance_of::<PyInt>() || !object.hasattr(intern!(py, "ndim"))? {
        return Ok(false);
    }
    let numpy = py.import("sys")?.getattr("modules")?.call_method1("get", ("numpy",))?;
    Ok(!numpy.is_none() && object.is_instance(&numpy.getattr("ndarray")?)?)
}

/// Answers for an integer, or hands an array to the function of this name in `_arrays`.
#[inline]
fn answer<'py, T: Send + IntoPyObject<'py>>(
    n: &Bound<'py, PyAny>,
    name: &str,
    k: Option<Degree>,
    question: impl FnOnce(&Integer) -> T + Send,
) -> Answer<'py> {
    let py = n.py();
    if !is_array(n)? {
        return Int::read(n)?.ask(py, question)?.into_bound_py_any(py);
    }
    let function = py.import("radicand._arrays")?.getattr(name)?;
    k.map_or_else(|| function.call1((n,)), |k| function.call1((n, k.0)))
}

/// Whether n is the square of an integer.
#[pyfunction]
pub fn is_square<'py>(n: &Bound<'py, PyAny>) -> Answer<'py> {
    is_power(n, Degree(2))
}

/// Whether n is the k-th power of an integer.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn is_power<'py>(n: &Bound<'py, PyAny>, k: Degree) -> Answer<'py> {
    answer(n, "is_power", Some(k), |n| n.is_power(k.0))
}

/// The non-negative square root of n, or None if it is not an integer.
#[pyfunction]
pub fn exact_sqrt<'py>(n: &Bound<'py, PyAny>) -> Answer<'py> {
    exact_root(n, Degree(2))
}

/// The k-th root of n, non-negative for an even k, or None if it is not an integer.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn exact_root<'py>(n: &Bound<'py, PyAny>, k: Degree) -> Answer<'py> {
    answer(n, "exact_root", Some(k), |n| n.exact_root(k.0).map(Int))
}

/// The k-th root rounded toward minus infinity, or None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn floor_root<'py>(n: &Bound<'py, PyAny>, k: Degree) -> Answer<'py> {
    answer(n, "floor_root", Some(k), |n| n.floor_root(k.0).map(Int))
}

/// The k-th root rounded toward plus infinity, or None for an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn ceil_root<'py>(n: &Bound<'py, PyAny>, k: Degree) -> Answer<'py> {
    answer(n, "ceil_root", Some(k), |n| n.ceil_root(k.0).map(Int))
}

/// (root, remainder) with n == root**k + remainder and the root rounded toward zero, or None for
/// an even root of a negative n.
#[pyfunction]
#[pyo3(signature = (n, k = Degree(2)), text_signature = "(n, k=2)")]
pub fn root_rem<'py>(n: &Bound<'py, PyAny>, k: Degree) -> Answer<'py> {
    answer(n, "root_rem", Some(k), |n| n.root_rem(k.0).map(|(root, rest)| (Int(root), Int(rest))))
}

/// (base, exponent) with the largest exponent, the largest odd one for a negative n, or None if
/// that is below 2. 0, 1 and -1 give None.
#[pyfunction]
pub fn perfect_power<'py>(n: &Bound<'py, PyAny>) -> Answer<'py> {
    answer(n, "perfect_power", None, |n| {
        n.perfect_power().map(|(base, exponent)| (Int(base), exponent))
    })
}

/// The kernel in use: "portable", "neon", "avx2" or "avx512".
#[pyfunction]
pub fn kernel_name() -> &'static str {
    radicand::kernel_name()
}
