//! Certificates, as the text of their JSON.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radicand::certificate::{
    AnyCertificate, Certificate, Error, PowerCertificate, SearchCertificate,
};

use crate::answer::Answer;
use crate::arguments::{Degree, Int};
use crate::guard::{detached, require_peak};
use crate::objects::{Object, error};
use crate::search::{Ranges, degree_of, problem_of};

/// The check of a search holds about as much memory at most as a root of so many bits.
const SEARCH_BITS: u64 = 1 << 26;

fn value_error(py: Python<'_>, cause: &Error) -> PyErr {
    error::<PyValueError>(py, &cause.to_string())
}

/// The text of a certificate about `n`.
fn written<'py>(
    py: Python<'py>,
    n: &Int,
    write: impl FnOnce() -> Result<String, Error> + Send,
) -> PyResult<Object<'py>> {
    let json = detached(py, || {
        require_peak(n.bits());
        write()
    })?;
    json.map_err(|cause| value_error(py, &cause))?.to_python(py)
}

#[pyfunction]
pub fn certify(py: Python<'_>, n: Int, k: Degree) -> PyResult<Object<'_>> {
    written(py, &n, || Ok(Certificate::new(&n.0, k.0).expect("the degree is not zero").to_json()))
}

#[pyfunction]
pub fn certify_power(py: Python<'_>, n: Int) -> PyResult<Object<'_>> {
    written(py, &n, || Ok(PowerCertificate::new(&n.0)?.to_json()))
}

/// The text of the certificate, and the search's warnings.
#[pyfunction]
pub fn certify_search<'py>(text: &str, ranges: Ranges, k: &Object<'py>) -> PyResult<Object<'py>> {
    let (py, degree) = (k.py(), degree_of(k)?);
    let written = detached(py, || {
        require_peak(SEARCH_BITS);
        let outline = problem_of(text, ranges, degree).and_then(|problem| problem.outline());
        let outline = outline.map_err(|cause| cause.to_string())?;
        let certificate = SearchCertificate::of(&outline).map_err(|cause| {
            format!("{cause}; the summary of a search says what it has covered")
        })?;
        Ok::<_, String>((certificate.to_json(), outline.warnings))
    })?;
    written.map_err(|cause| error::<PyValueError>(py, &cause))?.to_python(py)
}

#[pyfunction]
pub fn verify(py: Python<'_>, json: &str) -> PyResult<bool> {
    let verdict = detached(py, || {
        // A digit is under 4 bits, and a checker forms powers of up to twice the number's length.
        require_peak(8 * json.len() as u64);
        let certificate = AnyCertificate::from_json(json)?;
        if matches!(certificate, AnyCertificate::Search(_)) {
            require_peak(SEARCH_BITS);
        }
        match certificate.verify() {
            Err(limit) if limit.is_over_limit() => Err(limit),
            verdict => Ok(verdict.is_ok()),
        }
    })?;
    verdict.map_err(|cause| value_error(py, &cause))
}
