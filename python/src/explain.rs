//! Libby's method, for the `Explanation` class.

use std::fmt::{self, Write};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radicand::libby::{self, Format, Method};
use radicand::{Integer, Natural, memory};

use crate::answer::Answer;
use crate::arguments::{Degree, Int};
use crate::guard::{detached, guarded, memory_error};
use crate::objects::{Object, error};

/// The method and the rows of its tables cannot give up when memory runs out. They hold at most about a hundred
/// numbers of 20,000 digits at a time.
const WORKING_BYTES: u64 = 1 << 22;

fn method(py: Python<'_>, n: &Int, k: Degree) -> PyResult<Method> {
    let limit = libby::practical_bits(k.0);
    if n.0.magnitude().bit_len() > limit {
        return Err(error::<PyValueError>(
            py,
            &format!(
                "explain takes up to {limit} bits for this degree; exact_root has no such limit"
            ),
        ));
    }
    guarded(|| {
        memory::require(WORKING_BYTES);
        Method::new(&n.0, k.0)
    })
}

/// Text that fails to grow where a `String` would abort.
struct Text(String);

impl Write for Text {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        if self.0.capacity() - self.0.len() < more.len() {
            self.0.try_reserve(more.len()).map_err(|_| fmt::Error)?;
            memory::require(WORKING_BYTES);
        }
        self.0.write_str(more)
    }
}

/// The root, and each candidate's `a` with how it starts.
#[pyfunction]
pub fn explain(py: Python<'_>, n: Int, k: Degree) -> PyResult<Object<'_>> {
    let method = method(py, &n, k)?;
    let candidates =
        method.candidates().iter().map(|candidate| (candidate.a(), candidate.start().name()));
    (detached(py, || method.root())?, candidates.collect::<Vec<_>>()).to_python(py)
}

#[pyfunction]
pub fn explain_text<'py>(
    py: Python<'py>,
    n: Int,
    k: Degree,
    format: &str,
    full: bool,
) -> PyResult<Object<'py>> {
    let format = match format {
        "text" => Format::Text,
        "markdown" => Format::Markdown,
        "latex" => Format::Latex,
        "html" => Format::Html,
        _ => {
            return Err(error::<PyValueError>(
                py,
                "the format must be text, markdown, latex or html",
            ));
        }
    };
    let method = method(py, &n, k)?;
    let mut text = Text(String::new());
    detached(py, || write!(text, "{}", method.explanation(format, full)))?
        .map_err(|_| memory_error())?;
    text.0.to_python(py)
}

#[pyclass]
pub struct Steps {
    rest: Option<libby::Steps>,
    /// A row that has left `rest`, and has not yet been handed out.
    waiting: Option<Row>,
}

type Row = (Natural, u8, u8, Natural, Integer, Natural);

#[pymethods]
impl Steps {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        if self.waiting.is_none() {
            self.waiting = guarded(|| {
                memory::require(WORKING_BYTES);
                let step = self.rest.as_mut()?.next()?;
                Some((step.n, step.digit_root, step.b, step.p, step.frac, step.f))
            })?;
        }
        let row = self.waiting.as_ref().map(|row| row.to_python(py)).transpose()?;
        self.waiting = None;
        Ok(row)
    }
}

#[pyfunction]
pub fn explain_steps(py: Python<'_>, n: Int, k: Degree, a: u8) -> PyResult<Steps> {
    let method = method(py, &n, k)?;
    let candidate = method.candidates().iter().find(|candidate| candidate.a() == a);
    guarded(|| Steps { rest: candidate.map(libby::Candidate::steps), waiting: None })
}
