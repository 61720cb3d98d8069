//! The sequence of perfect powers.

use pyo3::prelude::*;
use radicand::{Natural, powers as sequence};

use crate::convert::{Int, detached, guarded};
use crate::stored::DETACH_BITS;

/// No power is negative, so a negative end is as good as zero.
fn end(n: &Int) -> Natural {
    n.non_negative().cloned().unwrap_or_default()
}

/// The least perfect power above n. The first is 4.
#[pyfunction]
pub fn next_power(py: Python<'_>, n: Int) -> PyResult<Int> {
    detached(py, || sequence::next(&end(&n)).into())
}

/// The greatest perfect power below n, or None up to 4.
#[pyfunction]
pub fn previous_power(py: Python<'_>, n: Int) -> PyResult<Option<Int>> {
    detached(py, || sequence::previous(&end(&n)).map(Int::from))
}

/// How many perfect powers there are from `first` to `last`, both included. One argument is `last`.
#[pyfunction]
#[pyo3(signature = (first, last = None))]
pub fn count_powers(py: Python<'_>, first: Int, last: Option<Int>) -> PyResult<Int> {
    detached(py, || match last {
        Some(last) => sequence::count(&end(&first), &end(&last)).into(),
        None => sequence::count(&Natural::default(), &end(&first)).into(),
    })
}

#[pyclass]
pub struct Powers {
    rest: sequence::Powers,
    last: Option<Natural>,
    is_long: bool,
}

#[pymethods]
impl Powers {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Int>> {
        py.check_signals()?;
        let next = || self.rest.next();
        let power = if self.is_long { detached(py, next) } else { guarded(next) }?;
        let is_inside = |n: &Natural| self.last.as_ref().is_none_or(|last| n <= last);
        Ok(power.map(|power| power.n).filter(is_inside).map(Int::from))
    }
}

/// The perfect powers from `first` to `last`, both included, one at a time. Without `last` they never end.
#[pyfunction]
#[pyo3(signature = (first = Int(4.into()), last = None), text_signature = "(first=4, last=None)")]
pub fn powers(py: Python<'_>, first: Int, last: Option<Int>) -> PyResult<Powers> {
    detached(py, || Powers {
        rest: sequence::from(&end(&first)),
        last: last.as_ref().map(end),
        is_long: first.bits() >= DETACH_BITS,
    })
}
