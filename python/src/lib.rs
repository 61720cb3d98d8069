//! The native module `radicand._native`. The package re-exports or wraps each of its functions.

mod answer;
mod arguments;
mod arrays;
mod certificates;
mod close;
mod containers;
mod cpython_digits;
mod decimals;
mod explain;
mod fractions;
mod guard;
mod objects;
mod powers;
mod primes;
mod questions;
mod raw;
mod root_digits;
mod roots;
mod search;
#[cfg(known_layout)]
mod shortcuts;
mod stored;

use pyo3::prelude::*;

// CPython aligns an object to two words, whatever the class inside it needs.
const _: () = {
    type Classes = (explain::Steps, powers::Powers, search::Search);
    assert!(align_of::<Classes>() <= 2 * size_of::<usize>());
};

// Lists and arrays are read without a lock of their own, so a free-threaded Python turns its GIL on for us.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::arrays::{
        batch_ceil_root, batch_exact_root, batch_floor_root, batch_is_power, batch_nearest_root,
        batch_perfect_power, batch_root_rem,
    };
    #[pymodule_export]
    use crate::certificates::{certify, certify_power, certify_search, verify};
    #[pymodule_export]
    use crate::close::close_factors;
    #[pymodule_export]
    use crate::explain::{explain, explain_steps, explain_text};
    #[pymodule_export]
    use crate::fractions::ratio;
    #[pymodule_export]
    use crate::powers::{count_powers, next_power, powers, previous_power};
    #[pymodule_export]
    use crate::primes::{prime_power, twins};
    #[pymodule_export]
    use crate::root_digits::root_digits;
    #[pymodule_export]
    use crate::roots::{
        ceil_root, exact_root, exact_sqrt, floor_root, is_perfect_power, is_power, is_square,
        kernel_name, nearest_root, perfect_power, root_rem,
    };
    #[pymodule_export]
    use crate::search::{Search, read_formula, search_formula, search_polynomial};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        let py = module.py();
        crate::objects::claim_interpreter(py)?;
        // PyO3 makes these types when they are first needed, and panics if there is no memory then.
        py.get_type::<pyo3::panic::PanicException>();
        py.get_type::<crate::explain::Steps>();
        py.get_type::<crate::powers::Powers>();
        #[cfg(known_layout)]
        crate::shortcuts::install(module)?;
        Ok(())
    }
}
