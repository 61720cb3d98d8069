//! Certificates, primes and close factors.

use std::time::{Duration, Instant};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radicand::certificate::Certificate;
use radicand::close::Search;
use radicand::primes;

use crate::convert::{Degree, Int, Round};

/// The search looks at pending signals about this often. It sizes its pieces by the clock, since
/// a number that defeats the sieve takes thousands of times longer for each round.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// The factors (p, q) of n with 1 < p <= q and the smallest gap, among those that rounds `start`
/// to `rounds` of Fermat's method reach, or None. Ctrl-C stops the search.
#[pyfunction]
#[pyo3(signature = (n, rounds = Round(100_000), *, start = Round(0)), text_signature = "(n, rounds=100000, *, start=0)")]
pub fn close_factors(
    py: Python<'_>,
    n: Int,
    rounds: Round,
    start: Round,
) -> PyResult<Option<(Int, Int)>> {
    if rounds.0 < start.0 {
        return Err(PyValueError::new_err(
            "rounds is the last round to search, and is before start",
        ));
    }
    let Some(n) = n.non_negative() else { return Ok(None) };
    let search = py.detach(|| Search::new(n));
    let last = rounds.0.min(search.last_round());
    let (mut first, mut piece) = (start.0, 1 << 12);
    loop {
        let (end, began) = (last.min(first.saturating_add(piece)), Instant::now());
        let found = py.detach(|| search.run(first..=end));
        if found.is_some() || end == last {
            return Ok(found.map(|pair| (pair.p.into(), pair.q.into())));
        }
        py.check_signals()?;
        first = end + 1;
        if began.elapsed() < SIGNAL_INTERVAL {
            piece *= 4;
        }
    }
}

#[pyfunction]
pub fn twins(py: Python<'_>, n: Int) -> Option<((Int, Int), Option<String>, bool)> {
    let pair = py.detach(|| primes::twins(n.non_negative()?))?;
    Some((
        (pair.smaller.into(), pair.larger.into()),
        pair.kind.map(|kind| format!("{kind:?}")),
        pair.proven,
    ))
}

#[pyfunction]
pub fn prime_power(py: Python<'_>, n: Int) -> Option<(Int, u32, bool)> {
    let power = py.detach(|| primes::prime_power(n.non_negative()?))?;
    Some((power.prime.into(), power.exponent, power.proven))
}

#[pyfunction]
pub fn certify(py: Python<'_>, n: Int, k: Degree) -> Option<String> {
    py.detach(|| Certificate::new(&n.0, k.0).as_ref().map(Certificate::to_json))
}

#[pyfunction]
pub fn verify(py: Python<'_>, json: &str) -> PyResult<bool> {
    let verdict =
        py.detach(|| Certificate::from_json(json).map(|certificate| certificate.verify().is_ok()));
    verdict.map_err(|error| PyValueError::new_err(error.to_string()))
}
