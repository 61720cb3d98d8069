//! Gives the shared library the name that it is installed under, and keeps it loaded.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_VENDOR").as_deref() == Ok("apple") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libradicand.0.dylib");
    } else if std::env::var_os("CARGO_CFG_UNIX").is_some() {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libradicand.so.0");
        // A thread that outlives a `dlclose` still needs our code to free its scratch memory.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}
