//! Names the conditions that the x86 kernels are compiled, that the NEON one is, and that the build is
//! optimised.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86_kernels, neon_kernel, optimised)");
    // Without optimisation, inlined variants do not share their stack slots, and a frame that holds
    // them all takes hundreds of kilobytes.
    if env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // Soft-float targets have no SSE2, and the assembly takes pointers to be 64 bits.
    let has = |feature: &str| target("FEATURE").split(',').any(|name| name == feature);
    if target("ARCH") == "x86_64" && target("POINTER_WIDTH") == "64" && has("sse2") {
        println!("cargo::rustc-cfg=x86_kernels");
    }
    if target("ARCH") == "aarch64" && target("ENDIAN") == "little" && has("neon") {
        println!("cargo::rustc-cfg=neon_kernel");
    }
}
