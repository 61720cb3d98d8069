//! Tells the source which interpreter it is built for.

fn main() {
    pyo3_build_config::use_pyo3_cfgs();
    println!("cargo::rustc-check-cfg=cfg(known_layout)");
    let config = pyo3_build_config::get().target_abi();
    let is_cpython = config.implementation() == pyo3_build_config::PythonImplementation::CPython;
    if is_cpython && matches!(config.kind(), pyo3_build_config::PythonAbiKind::VersionSpecific(_)) {
        println!("cargo::rustc-cfg=known_layout");
    }
}
