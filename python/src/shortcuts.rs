//! The commonest calls: a short integer and perhaps a degree, by position.

use std::sync::OnceLock;

use pyo3::prelude::*;

use crate::objects::Object;
use crate::questions::{self, Question, try_short};
use crate::raw::{self, Shortcut};

/// The two calls of `try_short` are apart so that the second is compiled for its degree.
#[inline(always)]
fn attempt<'py, Q: Question>(n: &Object<'py>, k: Option<&Object<'py>>) -> Option<Object<'py>> {
    if let Some(k) = k {
        let k = raw::in_place(
            k,
            #[inline(always)]
            |k| k.as_word(),
        )??;
        try_short::<Q>(n, u32::try_from(k).ok().filter(|&k| k > 0)?)
    } else {
        try_short::<Q>(n, 2)
    }
}

/// Puts a shortcut before each question of the module.
pub fn install(module: &Bound<'_, PyModule>) -> PyResult<()> {
    macro_rules! shortcuts {
        ($($name:literal: $question:ident, $takes_degree:literal;)*) => {$({
            struct This;

            impl Shortcut for This {
                const TAKES_DEGREE: bool = $takes_degree;

                fn general() -> &'static OnceLock<Py<PyAny>> {
                    static GENERAL: OnceLock<Py<PyAny>> = OnceLock::new();
                    &GENERAL
                }

                #[inline(always)]
                fn attempt<'py>(n: &Object<'py>, k: Option<&Object<'py>>) -> Option<Object<'py>> {
                    attempt::<questions::$question>(n, k)
                }
            }

            module.setattr($name, raw::with_shortcut::<This>(module, $name)?)?;
        })*};
    }

    raw::enable_digits(module.py())?;
    shortcuts! {
        "is_square": IsPower, false;
        "is_power": IsPower, true;
        "exact_sqrt": ExactRoot, false;
        "exact_root": ExactRoot, true;
        "floor_root": FloorRoot, true;
        "ceil_root": CeilRoot, true;
        "nearest_root": NearestRoot, true;
        "root_rem": RootRem, true;
        "is_perfect_power": IsPerfectPower, false;
        "perfect_power": PerfectPower, false;
    }
    Ok(())
}
