//! Our answers as plain Python objects. Every function returns through here, because PyO3's own
//! conversions panic when memory runs out.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyInt};
use radicand::{Fraction, Integer, Natural};

use crate::guard::room_for;
use crate::objects::{Object, attribute, call, imported, kept, text};
use crate::raw;

pub trait Answer {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>>;
}

macro_rules! answers {
    ($($type:ty: |$this:ident, $py:ident| $body:expr;)*) => {$(
        impl Answer for $type {
            #[inline(always)]
            fn to_python<'py>(&self, $py: Python<'py>) -> PyResult<Object<'py>> {
                let $this = self;
                $body
            }
        }
    )*};
}

answers! {
    bool: |flag, py| Ok(PyBool::new(py, *flag).to_owned().into_any());
    u8: |word, py| raw::new_word(py, (*word).into());
    u32: |word, py| raw::new_word(py, (*word).into());
    u64: |word, py| raw::new_word(py, *word);
    &str: |string, py| text(py, string).map(Bound::into_any);
    String: |string, py| string.as_str().to_python(py);
    Natural: |n, py| new_int(py, false, n.as_limbs());
    Integer: |n, py| new_int(py, n.is_negative(), n.magnitude().as_limbs());
    Fraction: |n, py| {
        let terms = [n.numerator().to_python(py)?, n.denominator().to_python(py)?];
        call(&imported(py, "fractions", "Fraction")?, terms)
    };
}

impl<T: Answer> Answer for &T {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        T::to_python(self, py)
    }
}

impl<T: Answer> Answer for Option<T> {
    #[inline(always)]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.as_ref().map_or_else(|| Ok(py.None().into_bound(py)), |answer| answer.to_python(py))
    }
}

impl<T: Answer> Answer for Vec<T> {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let mut items = room_for(self.len())?;
        for item in self {
            items.push(item.to_python(py)?);
        }
        raw::new_list(py, items)
    }
}

impl<T> Answer for Bound<'_, T> {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        Ok(self.as_any().as_unbound().bind(py).clone())
    }
}

macro_rules! tuples {
    ($([$($type:ident $index:tt),*])*) => {$(
        impl<$($type: Answer),*> Answer for ($($type,)*) {
            #[inline(always)]
            fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                raw::new_tuple(py, [$(self.$index.to_python(py)?),*]).map(Bound::into_any)
            }
        }
    )*};
}

tuples!([A 0, B 1] [A 0, B 1, C 2] [A 0, B 1, C 2, D 3] [A 0, B 1, C 2, D 3, E 4, F 5]);

fn new_int<'py>(py: Python<'py>, negative: bool, limbs: &[u64]) -> PyResult<Object<'py>> {
    let magnitude = match limbs {
        [] => raw::new_word(py, 0)?,
        [word] => raw::new_word(py, *word)?,
        _ => {
            #[cfg(known_layout)]
            if let Some(int) = raw::new_int(py, negative, limbs) {
                return int;
            }
            let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
                let pairs = bytes.as_chunks_mut().0.iter_mut().zip(limbs);
                pairs.for_each(|(bytes, limb)| *bytes = limb.to_le_bytes());
                Ok(())
            })?;
            let from_bytes = kept!(py, attribute(&py.get_type::<PyInt>(), "from_bytes"))?;
            call(from_bytes, [bytes.into_any(), kept!(py, text(py, "little"))?.clone()])?
        }
    };
    if negative { magnitude.neg() } else { Ok(magnitude) }
}
