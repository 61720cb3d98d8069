//! The batch kernels on flat arrays of magnitudes. `_arrays.py` handles shapes, types and signs.

use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use radicand::{IntegerRoots, batch};

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The answers of a piece stay in the first-level cache until they are split into columns.
const PIECE: usize = 1024;

/// Two arrays from the batch function `ask`, with `split` making a pair of each answer.
fn two_columns<'py, T: Copy + Default, A: Element, B: Element>(
    inputs: &PyReadonlyArray1<'py, u64>,
    ask: impl Fn(&[u64], &mut [T]) + Send,
    split: impl Fn(T) -> (A, B) + Send,
) -> PyResult<(Array<'py, A>, Array<'py, B>)> {
    let (py, inputs) = (inputs.py(), inputs.as_slice()?);
    let columns =
        (PyArray1::zeros(py, inputs.len(), false), PyArray1::zeros(py, inputs.len(), false));
    let (mut firsts, mut seconds) = (columns.0.readwrite(), columns.1.readwrite());
    let mut slots =
        firsts.as_slice_mut()?.chunks_mut(PIECE).zip(seconds.as_slice_mut()?.chunks_mut(PIECE));
    py.detach(move || {
        let mut answers = [T::default(); PIECE];
        for (piece, (firsts, seconds)) in inputs.chunks(PIECE).zip(&mut slots) {
            ask(piece, &mut answers);
            for ((first, second), &answer) in firsts.iter_mut().zip(seconds).zip(&answers) {
                (*first, *second) = split(answer);
            }
        }
    });
    drop((firsts, seconds));
    Ok(columns)
}

/// This question is so quick that a pass to find the signs would show, so `signed` inputs come as
/// they are, and the negative ones are answered again.
#[pyfunction]
pub fn batch_is_power<'py>(
    inputs: PyReadonlyArray1<'py, u64>,
    k: u32,
    signed: bool,
) -> PyResult<Array<'py, bool>> {
    let (py, inputs) = (inputs.py(), inputs.as_slice()?);
    let answers = PyArray1::zeros(py, inputs.len(), false);
    let mut writable = answers.readwrite();
    let slots = writable.as_slice_mut()?;
    py.detach(|| {
        for (piece, slots) in inputs.chunks(PIECE).zip(slots.chunks_mut(PIECE)) {
            batch::is_power(piece, k, slots);
            if signed && piece.iter().fold(0, |all, n| all | n).cast_signed() < 0 {
                let negatives =
                    piece.iter().map(|n| n.cast_signed()).zip(slots).filter(|(n, _)| *n < 0);
                negatives.for_each(|(n, slot)| *slot = n.is_power(k));
            }
        }
    });
    drop(writable);
    Ok(answers)
}

/// The roots, and where there is none.
#[pyfunction]
pub fn batch_exact_root<'py>(
    inputs: PyReadonlyArray1<'py, u64>,
    k: u32,
) -> PyResult<(Array<'py, u64>, Array<'py, bool>)> {
    two_columns(
        &inputs,
        move |piece, roots| batch::exact_root(piece, k, roots),
        |root| (root.unwrap_or(0), root.is_none()),
    )
}

#[pyfunction]
pub fn batch_root_rem<'py>(
    inputs: PyReadonlyArray1<'py, u64>,
    k: u32,
) -> PyResult<(Array<'py, u64>, Array<'py, u64>)> {
    let ask = move |piece: &[u64], pairs: &mut [(u64, u64)]| {
        pairs.iter_mut().zip(piece).for_each(|(pair, n)| *pair = n.root_rem(k).unwrap_or_default());
    };
    two_columns(&inputs, ask, |pair| pair)
}

/// The bases and exponents, which are zero where there are none.
#[pyfunction]
pub fn batch_perfect_power<'py>(
    inputs: PyReadonlyArray1<'py, u64>,
) -> PyResult<(Array<'py, u64>, Array<'py, u32>)> {
    two_columns(&inputs, batch::perfect_power, Option::unwrap_or_default)
}
