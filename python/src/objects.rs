//! Names, modules and calls. PyO3's own ways to them panic when memory runs out, and these raise.

use pyo3::PyTypeInfo;
use pyo3::exceptions::PyImportError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString};

use crate::raw;

pub type Object<'py> = Bound<'py, PyAny>;

pub fn text<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyString>> {
    PyString::from_bytes(py, text.as_bytes())
}

/// The object that `$make` gives the first time that it succeeds.
macro_rules! kept {
    ($py:expr, $make:expr) => {{
        static KEPT: pyo3::sync::PyOnceLock<Py<PyAny>> = pyo3::sync::PyOnceLock::new();
        KEPT.get_or_try_init($py, || $make.map(|object| object.into_any().unbind()))
            .map(|object| object.bind($py))
    }};
}
pub(crate) use kept;

pub fn attribute<'py>(object: &Object<'py>, name: &str) -> PyResult<Object<'py>> {
    object.getattr(text(object.py(), name)?)
}

pub fn type_name(object: &Object<'_>) -> PyResult<String> {
    attribute(object.get_type().as_any(), "__name__")?.extract()
}

/// `module.name`, which imports the module.
pub fn imported<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Object<'py>> {
    attribute(py.import(text(py, module)?)?.as_any(), name)
}

pub fn call<'py, const N: usize>(
    function: &Object<'py>,
    arguments: [Object<'py>; N],
) -> PyResult<Object<'py>> {
    function.call1(raw::new_tuple(function.py(), arguments)?)
}

/// An exception of type `E`. If there is no memory for it, that is the error.
pub fn error<E: PyTypeInfo>(py: Python<'_>, message: &str) -> PyErr {
    let made = text(py, message).and_then(|text| call(&py.get_type::<E>(), [text.into_any()]));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// The module of this name, if the program has imported it.
pub fn loaded<'py>(py: Python<'py>, name: &str) -> PyResult<Option<Object<'py>>> {
    let modules = kept!(py, imported(py, "sys", "modules"))?.cast::<PyDict>()?;
    Ok(modules.get_item(text(py, name)?)?.filter(|module| !module.is_none()))
}

/// `library.name`. A library that is not loaded has made no object, and nothing imports it.
pub fn member<'py>(py: Python<'py>, library: &str, name: &str) -> PyResult<Option<Object<'py>>> {
    loaded(py, library)?.map_or(Ok(None), |module| module.getattr_opt(text(py, name)?))
}

pub fn is_a(object: &Object<'_>, library: &str, class: &str) -> PyResult<bool> {
    member(object.py(), library, class)?.map_or(Ok(false), |class| object.is_instance(&class))
}

pub fn has_index(object: &Object<'_>) -> PyResult<bool> {
    let py = object.py();
    object.hasattr(kept!(py, text(py, "__index__"))?.cast::<PyString>()?)
}

/// What is kept belongs to the interpreter that first imports us, so any other is refused.
pub fn claim_interpreter(py: Python<'_>) -> PyResult<()> {
    // Each interpreter has a `sys` of its own, and the one that we hold is never freed.
    static FIRST: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let sys = py.import("sys")?;
    if FIRST.get_or_init(py, || sys.clone().unbind()).is(&sys) {
        return Ok(());
    }
    Err(error::<PyImportError>(py, "radicand can be imported by only one interpreter of a process"))
}
