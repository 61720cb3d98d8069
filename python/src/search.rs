//! The search for the points at which a formula is a power, or an equation holds. `_search.py` prepares the arguments.

use std::sync::{Mutex, PoisonError};
use std::task::Poll;

use pyo3::exceptions::{PyOverflowError, PyUserWarning, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::{PyString, PyTuple};
use radicand::formula::{self, Formula};
use radicand::search::{self, Problem, Solution, Solutions, Summary, Undecided};
use radicand::{Fraction, Integer};

use crate::answer::Answer;
use crate::arguments::{Degree, Int};
use crate::fractions;
use crate::guard::{detached, guarded, room_for};
use crate::objects::{Object, call, error, imported};

/// An iterator over hits. Threads may share it, and each hit goes to one of them.
#[pyclass(frozen)]
pub struct Search {
    place: Mutex<Place>,
    /// What `_search.py` needs to start it again.
    recipe: Py<PyAny>,
    has_any_degree: bool,
}

struct Place {
    rest: Solutions,
    /// A hit that has left `rest`, and has not yet been handed out.
    waiting: Option<Result<Solution, Undecided>>,
    /// The point of the last hit, and how many have been given there. An equation may have a second.
    last_point: (Vec<Integer>, u32),
    /// How many of the search's warnings have been raised.
    warned: usize,
}

impl Place {
    fn given_at(&self, point: &[Integer]) -> u32 {
        if self.last_point.0 == point { self.last_point.1 } else { 0 }
    }

    fn resume_at(&self) -> Vec<Integer> {
        match &self.waiting {
            Some(Ok(Solution { values, .. }) | Err(Undecided { values, .. })) => values.clone(),
            None => self.rest.resume_at(),
        }
    }
}

impl Search {
    fn with_place<T>(&self, py: Python<'_>, work: impl FnOnce(&mut Place) -> T) -> T {
        work(&mut self.place.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner))
    }

    fn of(rest: Solutions, recipe: Py<PyAny>, has_any_degree: bool) -> Self {
        Self {
            place: Mutex::new(Place {
                rest,
                waiting: None,
                last_point: (Vec::new(), 0),
                warned: 0,
            }),
            recipe,
            has_any_degree,
        }
    }

    /// The letters' values, and after them the root or the unknown's value.
    fn tuple<'py>(
        &self,
        py: Python<'py>,
        Solution { values, answer, .. }: &Solution,
    ) -> PyResult<Object<'py>> {
        match (&values[..], answer) {
            ([x], search::Answer::Power { root, k }) if self.has_any_degree => {
                (x, root, *k).to_python(py)
            }
            ([x], search::Answer::Power { root, .. }) => (x, root).to_python(py),
            (_, answer) => {
                let degree;
                let last: &[Option<&Integer>] = match answer {
                    search::Answer::Power { root, k } => {
                        degree = Integer::from(*k);
                        &[Some(root), Some(&degree)][..1 + usize::from(self.has_any_degree)]
                    }
                    search::Answer::Unknown(value) => &[Some(value)],
                    search::Answer::Holds => &[],
                    _ => &[None],
                };
                let all: Vec<_> = values.iter().map(Some).chain(last.iter().copied()).collect();
                call(&py.get_type::<PyTuple>(), [all.to_python(py)?])
            }
        }
    }

    fn step<'py>(&self, py: Python<'py>, place: &mut Place) -> PyResult<Poll<Option<Object<'py>>>> {
        if place.waiting.is_none() {
            let Poll::Ready(finding) = detached(py, || place.rest.step())? else {
                return Ok(Poll::Pending);
            };
            place.waiting = finding;
        }
        let hit = match &place.waiting {
            None => return Ok(Poll::Ready(None)),
            Some(Ok(hit)) => Ok(self.tuple(py, hit)?),
            Some(Err(undecided)) => {
                let named = |point: &[Integer]| {
                    let each = place
                        .rest
                        .letters()
                        .iter()
                        .zip(point)
                        .map(|(name, it)| format!("{name} = {it}"));
                    each.collect::<Vec<_>>().join(", ")
                };
                let text = guarded(|| {
                    let [here, next] =
                        [&undecided.values, &place.rest.resume_at()].map(|it| named(it));
                    match &*here {
                        "" => undecided.to_string(),
                        _ => format!(
                            "{here} is undecided: {undecided}. The search resumes at {next}"
                        ),
                    }
                })?;
                Err(error::<PyOverflowError>(py, &text))
            }
        };
        if let Some(Ok(Solution { values, .. })) = place.waiting.take() {
            let given = place.given_at(&values);
            place.last_point = (values, given + 1);
        }
        hit.map(|hit| Poll::Ready(Some(hit)))
    }
}

#[pymethods]
impl Search {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        // A signal's handler runs without the lock, so it may ask where the search stands.
        loop {
            py.check_signals()?;
            match self.with_place(py, |place| self.step(py, place))? {
                Poll::Ready(Some(hit)) => return Ok(Some(hit)),
                Poll::Ready(None) => return self.warn(py, 1).map(|()| None),
                Poll::Pending => self.warn(py, 1)?,
            }
        }
    }

    /// Raises each new warning, as from the caller so many levels up.
    #[pyo3(name = "_warn")]
    fn warn(&self, py: Python<'_>, level: u32) -> PyResult<()> {
        let next = |place: &mut Place| {
            let warning = guarded(|| place.rest.warnings().get(place.warned).cloned())?;
            place.warned += usize::from(warning.is_some());
            PyResult::Ok(warning)
        };
        while let Some(warning) = self.with_place(py, next)? {
            let category = py.get_type::<PyUserWarning>().into_any();
            let arguments = [warning.to_python(py)?, category, level.to_python(py)?];
            call(&imported(py, "warnings", "warn")?, arguments)?;
        }
        Ok(())
    }

    /// What the search has done so far: its `formula`, `ranges`, `hits` and `method`, and what it `covers`.
    #[getter]
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let parts = self.with_place(py, |place| {
            guarded(|| {
                let summary = place.rest.summary();
                let method = summary.method_and_reason();
                let Summary { formula, ranges, hits, covers, .. } = summary;
                let named =
                    |(letter, [first, last]): (char, [_; 2])| (String::from(letter), first, last);
                let ranges: Vec<(String, Option<Integer>, _)> =
                    ranges.into_iter().map(named).collect();
                let hits = hits - u64::from(matches!(place.waiting, Some(Ok(_))));
                (formula, ranges, hits, (method, covers.to_string()))
            })
        })?;
        call(&imported(py, "radicand._summary", "from_parts")?, [parts.to_python(py)?])
    }

    /// Every hit below this value has been given. With several letters, it is a list.
    #[getter]
    fn resume_at<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let point = self.with_place(py, |place| guarded(|| place.resume_at()))?;
        if let [only] = &point[..] { only.to_python(py) } else { point.to_python(py) }
    }

    /// A modulus that allows no hit at all, if the search has met one, or None.
    #[getter]
    fn obstruction<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.with_place(py, |place| place.rest.obstruction()).to_python(py)
    }

    /// The letters whose values start each hit, in their order.
    #[getter]
    fn letters<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.with_place(py, |place| guarded(|| String::from_iter(place.rest.letters())))?
            .to_python(py)
    }

    /// The letter that an equation is solved for, or None.
    #[getter]
    fn unknown<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.with_place(py, |place| place.rest.unknown()).map(String::from).to_python(py)
    }

    /// A copy starts where this one stands.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let (point, given) = self.with_place(py, |place| {
            guarded(|| (place.resume_at(), place.given_at(&place.resume_at())))
        })?;
        (imported(py, "radicand._search", "resumed")?, (self.recipe.bind(py), point, given))
            .to_python(py)
    }
}

/// A search on coefficients, with the constant term first.
#[pyfunction]
pub fn search_polynomial(
    items: &Bound<'_, PyTuple>,
    first: Int,
    last: Option<Int>,
    k: Degree,
    recipe: Py<PyAny>,
) -> PyResult<Search> {
    let py = items.py();
    let mut coefficients: Vec<Fraction> = room_for(items.len())?;
    for item in items {
        coefficients.push(fractions::read_any(&item)?);
    }
    let last = last.map(|last| last.0);
    let rest = detached(py, || Solutions::of_coefficients(&coefficients, k.0, first.0, last))?;
    let rest = rest.map_err(|cause| error::<PyValueError>(py, &cause.to_string()))?;
    Ok(Search::of(rest, recipe, false))
}

/// A range with no letter is that of each letter that needs one, and one with no first value asks for all hits.
pub type Ranges = Vec<(Option<char>, Option<Int>, Option<Int>)>;

/// For a degree, `"any"` or None.
pub fn degree_of(k: &Object<'_>) -> PyResult<Option<search::Degree>> {
    Ok(match k {
        _ if k.is_none() => None,
        _ if k.is_instance_of::<PyString>() => Some(search::Degree::Any),
        _ => Some(search::Degree::Fixed(k.extract::<Degree>()?.0)),
    })
}

pub fn problem_of(
    text: &str,
    ranges: Ranges,
    degree: Option<search::Degree>,
) -> Result<Problem, formula::Error> {
    let problem = degree.into_iter().fold(Problem::new(&text.parse()?), Problem::degree);
    Ok(ranges.into_iter().fold(problem, |problem, range| match range {
        (Some(letter), Some(first), Some(last)) => problem.range(letter, first.0..=last.0),
        (_, Some(first), last) => {
            last.into_iter().fold(problem.from(first.0), |problem, last| problem.to(last.0))
        }
        (_, None, _) => problem.everywhere(),
    }))
}

/// A search on a formula. `start` has a value for each range, or none.
#[pyfunction]
pub fn search_formula(
    text: &str,
    ranges: Ranges,
    k: &Object<'_>,
    start: Vec<Int>,
    recipe: Py<PyAny>,
) -> PyResult<Search> {
    let (py, degree) = (k.py(), degree_of(k)?);
    let rest = detached(py, || {
        let start = Vec::from_iter(start.into_iter().map(|value| value.0));
        problem_of(text, ranges, degree)?.resume_from(&start).solutions()
    })?;
    let rest = rest.map_err(|cause| error::<PyValueError>(py, &cause.to_string()))?;
    Ok(Search::of(rest, recipe, degree == Some(search::Degree::Any)))
}

/// Whether a formula is an equation, its text as it is read, and its warnings.
#[pyfunction]
pub fn read_formula<'py>(py: Python<'py>, text: &str) -> PyResult<Object<'py>> {
    let read = |formula: Formula| {
        (formula.is_equation(), formula.to_string(), formula.warnings().to_vec())
    };
    let read = guarded(|| text.parse().map(read).map_err(|cause| cause.to_string()))?;
    read.map_err(|cause| error::<PyValueError>(py, &cause))?.to_python(py)
}
