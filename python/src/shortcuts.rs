//! The commonest calls: a short integer and perhaps a degree, by position.

use std::sync::OnceLock;

use pyo3::prelude::*;
use radicand::host;

use crate::objects::Object;
use crate::questions::{self, Question, answer_at_once};
use crate::raw::{self, Shortcut};

/// It leaves a directed rounding mode, and a lack of memory, to the general function.
#[inline(always)]
fn attempt<'py, Q: Question>(n: &Object<'py>, k: Option<&Object<'py>>) -> Option<Object<'py>> {
    let py = n.py();
    if !host::rounds_to_nearest() {
        return None;
    }
    if let Some(k) = k {
        let k = raw::in_place(
            k,
            #[inline(always)]
            |k| k.as_word(),
        )??;
        let k = u32::try_from(k).ok().filter(|&k| k > 0)?;
        raw::in_place(
            n,
            #[inline(always)]
            |n| answer_at_once::<Q>(py, n, k)?.ok(),
        )?
    } else {
        raw::in_place(
            n,
            #[inline(always)]
            |n| answer_at_once::<Q>(py, n, 2)?.ok(),
        )?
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
