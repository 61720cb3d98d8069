//! Python integers as ours: in place where `raw` knows the layout, or else through bytes.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};
use radicand::{Integer, Natural};

use crate::guard::guarded;
use crate::objects::{Object, attribute, call, error, imported, kept, loaded, member, text};
use crate::raw;
use crate::stored::Stored;

/// The exact `int` of anything with `__index__`. A float has none, and raises `TypeError`.
fn index<'py>(object: &Object<'py>) -> PyResult<Object<'py>> {
    if object.is_exact_instance_of::<PyInt>() {
        return Ok(object.clone());
    }
    let py = object.py();
    call(kept!(py, imported(py, "operator", "index"))?, [object.clone()])
}

/// Looks at gmpy2 when the first `mpz` comes. One that we do not know is read through `__index__`.
fn notice_mpz(object: &Object<'_>) -> PyResult<()> {
    static NOTICED: PyOnceLock<()> = PyOnceLock::new();
    let py = object.py();
    let class = object.get_type();
    if NOTICED.get(py).is_none()
        && member(py, "gmpy2", "mpz")?.is_some_and(|mpz| mpz.is(&class))
        && let Some(gmpy2) = loaded(py, "gmpy2")?
    {
        let read = |name| attribute(&gmpy2, name);
        let enable = || {
            let version = read("version")?.call0()?;
            let limb_bits = read("mp_limbsize")?.call0()?;
            let size = attribute(&class, "__basicsize__")?;
            let layout = (version.extract()?, limb_bits.extract()?, size.extract()?);
            raw::enable_mpz(&class, layout, &read("_C_API")?)
        };
        NOTICED.get_or_init(py, || drop(enable()));
    }
    Ok(())
}

fn through_bytes(value: &Object<'_>) -> PyResult<Integer> {
    let py = value.py();
    let method = |name| attribute(&py.get_type::<PyInt>(), name);
    let bits: u64 = call(kept!(py, method("bit_length"))?, [value.clone()])?.extract()?;
    if bits < 64 {
        return Ok(value.extract::<i64>()?.into());
    }
    let negative = value.lt(raw::new_word(py, 0)?)?;
    let magnitude = if negative { value.abs()? } else { value.clone() };
    let len = raw::new_word(py, bits.div_ceil(8))?;
    let order = kept!(py, text(py, "little"))?.clone();
    let bytes = call(kept!(py, method("to_bytes"))?, [magnitude, len, order])?;
    let bytes = bytes.cast::<PyBytes>()?.as_bytes();
    guarded(|| Integer::new(negative, Natural::from_le_bytes(bytes)))
}

/// Calls `read` on the value of anything with `__index__`.
pub fn with_stored<T>(
    object: &Object<'_>,
    read: impl Fn(Stored<'_>) -> PyResult<T>,
) -> PyResult<T> {
    if let Some(result) = raw::in_place(object, &read) {
        return result;
    }
    if !object.is_instance_of::<PyInt>() {
        notice_mpz(object)?;
    }
    let value = index(object)?;
    raw::in_place(&value, &read).unwrap_or_else(|| read((&through_bytes(&value)?).into()))
}

/// An integer argument that we own.
pub struct Int(pub Integer);

impl Int {
    pub fn bits(&self) -> u64 {
        self.0.magnitude().bit_len()
    }

    pub fn non_negative(&self) -> Option<&Natural> {
        (!self.0.is_negative()).then(|| self.0.magnitude())
    }
}

impl<'py> FromPyObject<'_, 'py> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        with_stored(&object, |n| n.to_integer()).map(Self)
    }
}

/// A degree, from 1 to 2^32 - 1.
#[derive(Clone, Copy)]
pub struct Degree(pub u32);

impl<'py> FromPyObject<'_, 'py> for Degree {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let degree = index(&object)?.extract().ok().filter(|&k| k > 0);
        degree.map(Self).ok_or_else(|| {
            error::<PyValueError>(object.py(), "the degree must be from 1 to 2**32 - 1")
        })
    }
}

/// A round of Fermat's method.
#[derive(Clone, Copy)]
pub struct Round(pub u64);

impl<'py> FromPyObject<'_, 'py> for Round {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        index(&object)?
            .extract()
            .map(Self)
            .map_err(|_| error::<PyValueError>(object.py(), "a round must be from 0 to 2**64 - 1"))
    }
}
