//! Certificates, primes and close factors.

use std::time::{Duration, Instant};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radicand::certificate::{AnyCertificate, Certificate, Error, PowerCertificate};
use radicand::close::Search;
use radicand::{host, primes};

use crate::answer::Answer;
use crate::arguments::{Degree, Int, Round};
use crate::guard::{detached, require_peak};
use crate::objects::{Object, error};

/// Long work looks at pending signals about this often.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// The factors (p, q) of n with 1 < p <= q and the smallest gap, among those that rounds `start`
/// to `rounds` of Fermat's method reach, or None. Ctrl-C stops the search.
#[pyfunction]
#[pyo3(signature = (n, rounds = Round(100_000), *, start = Round(0)), text_signature = "(n, rounds=100000, *, start=0)")]
pub fn close_factors(py: Python<'_>, n: Int, rounds: Round, start: Round) -> PyResult<Object<'_>> {
    if rounds.0 < start.0 {
        return Err(error::<PyValueError>(
            py,
            "rounds is the last round to search, and is before start",
        ));
    }
    let Some(n) = n.non_negative() else { return Ok(py.None().into_bound(py)) };
    let mut watch = signals();
    let found = detached(py, || Search::new(n).run_watched(start.0..=rounds.0, |_| watch(0.0)))??;
    found.map(|pair| (pair.p, pair.q)).to_python(py)
}

/// Lets Ctrl-C end a search or a primality test.
fn signals() -> impl FnMut(f64) -> PyResult<()> {
    let mut last_look = Instant::now();
    move |_| {
        if last_look.elapsed() < SIGNAL_INTERVAL {
            return Ok(());
        }
        let outcome = host::keeping_rounding(|| Python::try_attach(|py| py.check_signals()));
        last_look = Instant::now();
        // An interpreter that is shutting down has no signal for us.
        outcome.unwrap_or(Ok(()))
    }
}

/// The pair, its type, and whether it is proven.
#[pyfunction]
pub fn twins(py: Python<'_>, n: Int) -> PyResult<Object<'_>> {
    let pair = detached(py, || {
        require_peak(n.bits());
        n.non_negative().map_or(Ok(None), |n| primes::twins_watched(n, signals()))
    })??;
    let parts = pair.map(|pair| {
        ((pair.smaller, pair.larger), pair.kind.map(|kind| format!("{kind:?}")), pair.proven)
    });
    parts.to_python(py)
}

#[pyfunction]
pub fn prime_power(py: Python<'_>, n: Int) -> PyResult<Object<'_>> {
    let power = detached(py, || {
        require_peak(n.bits());
        n.non_negative().map_or(Ok(None), |n| primes::prime_power_watched(n, signals()))
    })??;
    power.map(|power| (power.prime, power.exponent, power.proven)).to_python(py)
}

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

#[pyfunction]
pub fn verify(py: Python<'_>, json: &str) -> PyResult<bool> {
    let verdict = detached(py, || {
        // A digit is under 4 bits, and a checker forms powers of up to twice the number's length.
        require_peak(8 * json.len() as u64);
        AnyCertificate::from_json(json).map(|certificate| certificate.verify().is_ok())
    })?;
    verdict.map_err(|cause| value_error(py, &cause))
}
