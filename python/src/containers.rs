//! Tells an integer from a container. Lists are answered here, and the rest in Python.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyTuple};

use crate::convert::{Object, loaded, with_stored};
use crate::questions::{Question, answer_stored};
use crate::raw;

/// The items between two looks at pending signals. A short one takes under 50 microseconds.
const SIGNAL_ITEMS: usize = 256;

/// Each library, its container, and our module for it.
const CONTAINERS: [(&str, &str, &str); 4] = [
    ("numpy", "ndarray", "radicand._arrays"),
    ("pandas", "Series", "radicand._series"),
    ("pyarrow", "Array", "radicand._arrow"),
    ("pyarrow", "ChunkedArray", "radicand._arrow"),
];

/// `library.name`. A library that is not loaded has made no object, and nothing imports it.
fn member<'py>(py: Python<'py>, library: &str, name: &str) -> PyResult<Option<Object<'py>>> {
    loaded(py, library)?.map_or(Ok(None), |module| module.getattr_opt(name))
}

/// Whether an item of a container is None, NaN, pandas.NA or numpy.ma.masked.
fn is_missing(item: &Object<'_>) -> PyResult<bool> {
    if item.is_instance_of::<PyInt>() {
        return Ok(false);
    }
    let is =
        |library, name| member(item.py(), library, name).map(|it| it.is_some_and(|it| it.is(item)));
    Ok(item.is_none()
        || item.cast::<PyFloat>().is_ok_and(|float| float.value().is_nan())
        || is("pandas", "NA")?
        || is("numpy.ma", "masked")?)
}

fn answer_integer<'py, Q: Question>(n: &Object<'py>, k: u32) -> PyResult<Object<'py>> {
    with_stored(n, |stored| answer_stored::<Q>(n.py(), stored, k))
}

/// Replaces each item of a list of our own by its answer.
#[inline(always)]
fn answer_items<Q: Question>(list: &Bound<'_, PyList>, k: u32) -> PyResult<()> {
    let py = list.py();
    for (index, item) in list.iter().enumerate() {
        let answer = match raw::in_place(&item, |n| answer_stored::<Q>(py, n, k)) {
            Some(answer) => answer?,
            None if is_missing(&item)? => py.None().into_bound(py),
            None => answer_integer::<Q>(&item, k)?,
        };
        list.set_item(index, answer)?;
        if index % SIGNAL_ITEMS == 0 {
            py.check_signals()?;
        }
    }
    Ok(())
}

pub fn answer<'py, Q: Question>(n: &Object<'py>, k: u32) -> PyResult<Object<'py>> {
    let py = n.py();
    if let Some(answer) = raw::in_place(n, |n| answer_stored::<Q>(py, n, k)) {
        return answer;
    }
    if n.is_instance_of::<PyInt>() || !n.hasattr(intern!(py, "__len__"))? {
        return answer_integer::<Q>(n, k);
    }
    let is_sequence = n.is_instance_of::<PyList>() || n.is_instance_of::<PyTuple>();
    if is_sequence && !n.hasattr(intern!(py, "__index__"))? {
        let list = py.get_type::<PyList>().call1((n,))?.cast_into()?;
        if k == 2 { answer_items::<Q>(&list, 2) } else { answer_items::<Q>(&list, k) }?;
        return Ok(list.into_any());
    }
    for (library, class, module) in CONTAINERS {
        if member(py, library, class)?.map_or(Ok(false), |class| n.is_instance(&class))? {
            return py.import(module)?.call_method1("answer", (Q::NAME, n, k));
        }
    }
    answer_integer::<Q>(n, k)
}
