//! Tells the source which interpreter it is built for.

use pyo3_build_config::{GilUsed, PythonAbiKind, PythonImplementation};

/// Integers are read in place only on the versions of CPython on which that has been tested.
/// `backend/choose_abi.py` names the same one.
const NEWEST_TESTED_MINOR: u8 = 13;

fn main() {
    pyo3_build_config::use_pyo3_cfgs();
    println!("cargo::rustc-check-cfg=cfg(known_layout)");
    let abi = pyo3_build_config::get().target_abi();
    if abi.implementation() == PythonImplementation::CPython
        && matches!(abi.kind(), PythonAbiKind::VersionSpecific(GilUsed::GilEnabled))
        && abi.version().minor <= NEWEST_TESTED_MINOR
    {
        println!("cargo::rustc-cfg=known_layout");
    }
}
