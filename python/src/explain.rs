//! Libby's method, for the `Explanation` class.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radicand::libby::{self, Format, Method};

use crate::convert::{Degree, Int};

fn method(n: &Int, k: Degree) -> PyResult<Method> {
    let limit = libby::practical_bits(k.0);
    if n.0.magnitude().bit_len() > limit {
        return Err(PyValueError::new_err(format!(
            "explain takes up to {limit} bits for this degree; exact_root has no such limit"
        )));
    }
    Ok(Method::new(&n.0, k.0))
}

type Candidates = Vec<(u8, &'static str)>;

/// The root, and each candidate's `a` with how it starts.
#[pyfunction]
pub fn explain(py: Python<'_>, n: Int, k: Degree) -> PyResult<(Option<Int>, Candidates)> {
    let method = method(&n, k)?;
    let candidates =
        method.candidates().iter().map(|candidate| (candidate.a(), candidate.start().name()));
    Ok((py.detach(|| method.root()).map(Int), candidates.collect()))
}

#[pyfunction]
pub fn explain_text(
    py: Python<'_>,
    n: Int,
    k: Degree,
    format: &str,
    full: bool,
) -> PyResult<String> {
    let format = match format {
        "text" => Format::Text,
        "markdown" => Format::Markdown,
        "latex" => Format::Latex,
        "html" => Format::Html,
        _ => return Err(PyValueError::new_err("the format must be text, markdown, latex or html")),
    };
    let method = method(&n, k)?;
    Ok(py.detach(|| method.explanation(format, full).to_string()))
}

#[pyclass]
pub struct Steps(Option<libby::Steps>);

#[pymethods]
impl Steps {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<(Int, u8, u8, Int, Int, Int)> {
        let step = self.0.as_mut()?.next()?;
        Some((step.n.into(), step.digit_root, step.b, step.p.into(), Int(step.frac), step.f.into()))
    }
}

#[pyfunction]
pub fn explain_steps(n: Int, k: Degree, a: u8) -> PyResult<Steps> {
    Ok(Steps(
        method(&n, k)?
            .candidates()
            .iter()
            .find(|candidate| candidate.a() == a)
            .map(libby::Candidate::steps),
    ))
}
