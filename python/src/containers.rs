//! Tells a number from a container. Lists are answered here, and the rest in Python.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyRange, PyString, PyTuple};

use crate::answer::Answer;
use crate::arguments::with_stored;
use crate::fractions::Kind;
use crate::guard::{guarded, room_for};
use crate::objects::{
    Object, call, error, has_index, imported, is_a, kept, member, text, type_name,
};
use crate::questions::{BLOCK, Question, answer_stored, try_short};
use crate::{fractions, raw};

/// Each library, its container, and our module for it.
const CONTAINERS: [(&str, &str, &str); 7] = [
    ("numpy", "ndarray", "radicand._arrays"),
    ("pandas", "Series", "radicand._series"),
    ("pandas", "Index", "radicand._series"),
    ("pandas.api.extensions", "ExtensionArray", "radicand._series"),
    ("polars", "Series", "radicand._polars"),
    ("pyarrow", "Array", "radicand._arrow"),
    ("pyarrow", "ChunkedArray", "radicand._arrow"),
];

pub enum Shape {
    Number,
    /// A list, a tuple or a range.
    Sequence,
    /// Another library's container, and our module for it.
    Foreign(&'static str),
}

pub fn shape(n: &Object<'_>) -> PyResult<Shape> {
    let py = n.py();
    if n.is_instance_of::<PyInt>()
        || fractions::is_fraction(n)?
        || !n.hasattr(kept!(py, text(py, "__len__"))?.cast::<PyString>()?)?
    {
        return Ok(Shape::Number);
    }
    let is_sequence = n.is_instance_of::<PyList>()
        || n.is_instance_of::<PyTuple>()
        || n.is_instance_of::<PyRange>();
    if is_sequence && !has_index(n)? {
        return Ok(Shape::Sequence);
    }
    for (library, class, module) in CONTAINERS {
        if is_a(n, library, class)? {
            return Ok(Shape::Foreign(module));
        }
    }
    if fractions::kind(n)? != Kind::Integer || has_index(n)? {
        return Ok(Shape::Number);
    }
    let taken =
        "a number, list, tuple or range, or an array or column of NumPy, pandas, Polars or PyArrow";
    Err(error::<PyTypeError>(py, &format!("n must be {taken}, not {}", type_name(n)?)))
}

/// Whether an item of a container is None, NaN, pandas.NA or numpy.ma.masked.
pub fn is_missing(item: &Object<'_>) -> PyResult<bool> {
    if item.is_instance_of::<PyInt>() {
        return Ok(false);
    }
    let is =
        |library, name| member(item.py(), library, name).map(|it| it.is_some_and(|it| it.is(item)));
    let is_float = item.is_instance_of::<PyFloat>() || is_a(item, "numpy", "floating")?;
    Ok(item.is_none()
        || (is_float && item.extract::<f64>()?.is_nan())
        || is("pandas", "NA")?
        || is("numpy.ma", "masked")?)
}

fn answer_number<'py, Q: Question>(n: &Object<'py>, k: u32) -> PyResult<Object<'py>> {
    match fractions::kind(n)? {
        Kind::Integer => with_stored(n, |stored| answer_stored::<Q>(n.py(), stored, k)),
        Kind::Rational => fractions::answer_rational(Q::NAME, n, k),
        Kind::Decimal => fractions::answer_decimal(Q::NAME, n, k),
    }
}

/// Writes the items as words, if they all are.
#[inline(always)]
fn read_words(items: &[Borrowed<'_, '_, PyAny>], words: &mut [u64]) -> Option<()> {
    for (item, word) in items.iter().zip(words) {
        *word = raw::in_place(
            item,
            #[inline(always)]
            |n| n.as_word(),
        )??;
    }
    Some(())
}

/// Answers the items up to the first that is no short integer, and returns that one. They share one guard, which
/// can cost more than an answer.
fn answer_short_run<'a, 'py, Q: Question>(
    items: &mut std::slice::Iter<'a, Borrowed<'_, 'py, PyAny>>,
    k: u32,
    answers: &mut Vec<Object<'py>>,
) -> Option<&'a Object<'py>> {
    for item in items {
        let Some(answer) = try_short::<Q>(item, k) else { return Some(item) };
        answers.push(answer);
    }
    None
}

/// A tuple cannot change while other code runs.
fn answer_items<'py, Q: Question>(tuple: &Bound<'py, PyTuple>, k: u32) -> PyResult<Object<'py>> {
    let py = tuple.py();
    let mut rest = tuple.iter_borrowed();
    let mut answers = room_for(rest.len())?;
    let mut items = room_for(BLOCK)?;
    let mut words = [0; BLOCK];
    while rest.len() > 0 {
        items.clear();
        items.extend(rest.by_ref().take(BLOCK));
        if read_words(&items, &mut words).is_some() {
            for answer in &guarded(|| Q::ask_words(&words[..items.len()], k))?[..items.len()] {
                answers.push(answer.to_python(py)?);
            }
        } else {
            let mut items = items.iter();
            while let Some(item) = guarded(|| answer_short_run::<Q>(&mut items, k, &mut answers))? {
                answers.push(if is_missing(item)? {
                    py.None().into_bound(py)
                } else {
                    answer_number::<Q>(item, k)?
                });
            }
        }
        py.check_signals()?;
    }
    raw::new_list(py, answers)
}

pub fn answer<'py, Q: Question>(n: &Object<'py>, k: u32) -> PyResult<Object<'py>> {
    let py = n.py();
    if let Some(answer) = raw::in_place(n, |n| answer_stored::<Q>(py, n, k)) {
        return answer;
    }
    match shape(n)? {
        Shape::Number => answer_number::<Q>(n, k),
        Shape::Sequence => {
            answer_items::<Q>(&call(&py.get_type::<PyTuple>(), [n.clone()])?.cast_into()?, k)
        }
        Shape::Foreign(module) => {
            let arguments = [Q::NAME.to_python(py)?, n.clone(), k.to_python(py)?];
            call(&imported(py, module, "answer")?, arguments)
        }
    }
}
