//! Python integers to ours and back: in place where `raw` knows the layout, or else through bytes.

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyInt};
use pyo3::{IntoPyObjectExt, intern};
use radicand::{Integer, Natural, memory};

use crate::raw;
use crate::stored::{DETACH_BITS, Stored};

pub type Object<'py> = Bound<'py, PyAny>;

/// Runs `work`, and raises `MemoryError` if the library cannot get its memory.
pub fn guarded<T>(work: impl FnOnce() -> T) -> PyResult<T> {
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

/// The module of this name, if the program has imported it.
fn loaded<'py>(py: Python<'py>, name: &str) -> PyResult<Option<Object<'py>>> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    Ok(MODULES.import(py, "sys", "modules")?.get_item(name)?.filter(|module| !module.is_none()))
}

/// `library.name`. A library that is not loaded has made no object, and nothing imports it.
pub fn member<'py>(py: Python<'py>, library: &str, name: &str) -> PyResult<Option<Object<'py>>> {
    loaded(py, library)?.map_or(Ok(None), |module| module.getattr_opt(name))
}

pub fn is_a(object: &Object<'_>, library: &str, class: &str) -> PyResult<bool> {
    member(object.py(), library, class)?.map_or(Ok(false), |class| object.is_instance(&class))
}

/// Looks at gmpy2 when the first `mpz` comes. One that we do not know is read through `__index__`.
fn notice_mpz(object: &Object<'_>) -> PyResult<()> {
    static NOTICED: PyOnceLock<()> = PyOnceLock::new();
    let (py, class) = (object.py(), object.get_type());
    if NOTICED.get(py).is_none()
        && let Some(gmpy2) = loaded(py, "gmpy2")?
        && gmpy2.getattr(intern!(py, "mpz")).is_ok_and(|mpz| mpz.is(&class))
    {
        NOTICED.get_or_init(py, || drop(raw::enable_mpz(&gmpy2, &class)));
    }
    Ok(())
}

fn through_bytes(value: &Object<'_>) -> PyResult<Integer> {
    let py = value.py();
    let bits: usize = method(py, &BIT_LENGTH, "bit_length")?.call1((value,))?.extract()?;
    if bits < 64 {
        return Ok(value.extract::<i64>()?.into());
    }
    let negative = value.lt(0)?;
    let magnitude = if negative { &value.abs()? } else { value };
    let arguments = (magnitude, bits.div_ceil(8), intern!(py, "little"));
    let bytes = method(py, &TO_BYTES, "to_bytes")?.call1(arguments)?;
    let bytes = bytes.cast::<PyBytes>()?.as_bytes();
    let read = || Natural::from_le_bytes(bytes);
    let magnitude = if (bits as u64) < DETACH_BITS { read() } else { guarded(read)? };
    Ok(Integer::new(negative, magnitude))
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

/// An answer, which becomes plain Python objects.
pub trait Answer: Send {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>>;
}

macro_rules! primitive_answers {
    ($($type:ty)*) => {$(
        impl Answer for $type {
            #[inline(always)]
            fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                self.into_bound_py_any(py)
            }
        }
    )*};
}

primitive_answers!(bool u32);

impl Answer for u64 {
    #[inline(always)]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        // Python's constructor for signed words is the quicker one.
        match i64::try_from(*self) {
            Ok(signed) => signed.into_bound_py_any(py),
            Err(_) => self.into_bound_py_any(py),
        }
    }
}

impl Answer for Natural {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        new_int(py, false, self.as_limbs())
    }
}

impl Answer for Integer {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        new_int(py, self.is_negative(), self.magnitude().as_limbs())
    }
}

impl<T: Answer> Answer for Option<T> {
    #[inline(always)]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.as_ref().map_or_else(|| Ok(py.None().into_bound(py)), |answer| answer.to_python(py))
    }
}

impl<A: Answer, B: Answer> Answer for (A, B) {
    #[inline(always)]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        (self.0.to_python(py)?, self.1.to_python(py)?).into_bound_py_any(py)
    }
}

fn new_int<'py>(py: Python<'py>, negative: bool, limbs: &[u64]) -> PyResult<Object<'py>> {
    let magnitude = match limbs {
        [] => 0u64.to_python(py)?,
        [word] => word.to_python(py)?,
        _ => {
            #[cfg(known_layout)]
            if let Some(int) = raw::new_int(py, negative, limbs) {
                return int;
            }
            let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
                let pairs = bytes.as_chunks_mut().0.iter_mut().zip(limbs);
                pairs.for_each(|(bytes, limb)| *bytes = limb.to_le_bytes());
                Ok(())
            })?;
            method(py, &FROM_BYTES, "from_bytes")?.call1((bytes, intern!(py, "little")))?
        }
    };
    if negative { magnitude.neg() } else { Ok(magnitude) }
}

/// An integer argument or result that we own.
pub struct Int(pub Integer);

impl Int {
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
        with_stored(&object, |n| n.to_integer()).map(Self)
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.0.to_python(py)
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
