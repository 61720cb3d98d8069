//! Python integers to ours and back, through bytes.

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{IntoPyObjectExt, intern};
use radicand::{Integer, Natural, memory};

/// From this size on, a call lasts long enough to let other threads run.
const DETACH_BITS: u64 = 1 << 15;

/// Runs `work`, and raises `MemoryError` if the library cannot get its memory.
fn guarded<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    memory::guarded(work).map_err(|error| PyMemoryError::new_err(error.to_string()))
}

/// The same without the interpreter's lock.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| guarded(work))
}

/// Before work on `bits` bits that uses other crates, whose allocations cannot fail.
pub fn require_peak(bits: u64) {
    if bits >= DETACH_BITS {
        memory::require(memory::peak_bytes(bits));
    }
}

/// The exact `int` of anything with `__index__`. A float has none, and raises `TypeError`.
fn index<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if object.is_exact_instance_of::<PyInt>() {
        return Ok(object.clone());
    }
    INDEX.import(object.py(), "operator", "index")?.call1((object,))
}

type Method = PyOnceLock<Py<PyAny>>;

static BIT_LENGTH: Method = Method::new();
static TO_BYTES: Method = Method::new();
static FROM_BYTES: Method = Method::new();

/// A method of `int`, looked up once.
#[inline]
fn method<'py>(
    py: Python<'py>,
    kept: &'static Method,
    name: &str,
) -> PyResult<&'py Bound<'py, PyAny>> {
    Ok(kept
        .get_or_try_init(py, || py.get_type::<PyInt>().getattr(name).map(Bound::unbind))?
        .bind(py))
}

/// An integer argument or result.
pub struct Int(pub Integer);

impl Int {
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (py, value) = (object.py(), index(object)?);
        let bits: usize = method(py, &BIT_LENGTH, "bit_length")?.call1((&value,))?.extract()?;
        if bits < 64 {
            return Ok(Self(value.extract::<i64>()?.into()));
        }
        let negative = value.lt(0)?;
        let magnitude = if negative { value.abs()? } else { value };
        let bytes = method(py, &TO_BYTES, "to_bytes")?.call1((
            magnitude,
            bits.div_ceil(8),
            intern!(py, "little"),
        ))?;
        let bytes = bytes.cast::<PyBytes>()?.as_bytes();
        let read = || Natural::from_le_bytes(bytes);
        let magnitude = if (bits as u64) < DETACH_BITS { read() } else { guarded(read)? };
        Ok(Self(Integer::new(negative, magnitude)))
    }

    /// Asks the question, without the interpreter's lock if the number is long.
    #[inline]
    pub fn ask<T: Send>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&Integer) -> T + Send,
    ) -> PyResult<T> {
        if self.bits() < DETACH_BITS {
            Ok(question(&self.0))
        } else {
            detached(py, || question(&self.0))
        }
    }

    pub fn bits(&self) -> u64 {
        self.0.magnitude().bit_len()
    }

    pub fn non_negative(&self) -> Option<&Natural> {
        (!self.0.is_negative()).then(|| self.0.magnitude())
    }
}

impl From<Natural> for Int {
    fn from(n: Natural) -> Self {
        Self(n.into())
    }
}

impl<'py> FromPyObject<'_, 'py> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Self::read(&object)
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let magnitude = match self.0.magnitude().as_limbs() {
            [] => 0.into_bound_py_any(py)?,
            &[word] => word.into_bound_py_any(py)?,
            limbs => {
                let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
                    bytes
                        .as_chunks_mut()
                        .0
                        .iter_mut()
                        .zip(limbs)
                        .for_each(|(bytes, limb)| *bytes = limb.to_le_bytes());
                    Ok(())
                })?;
                method(py, &FROM_BYTES, "from_bytes")?.call1((bytes, intern!(py, "little")))?
            }
        };
        if self.0.is_negative() { magnitude.neg() } else { Ok(magnitude) }
    }
}

/// A degree, from 1 to 2^32 - 1.
#[derive(Clone, Copy)]
pub struct Degree(pub u32);

impl<'py> FromPyObject<'_, 'py> for Degree {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let degree = index(&object)?.extract().ok().filter(|&k| k > 0);
        degree
            .map(Self)
            .ok_or_else(|| PyValueError::new_err("the degree must be from 1 to 2**32 - 1"))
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
            .map_err(|_| PyValueError::new_err("a round must be from 0 to 2**64 - 1"))
    }
}
