//! The Rust examples of each of these pages run as documentation tests.
#![cfg(doctest)]

#[doc = include_str!("../../../README.md")]
struct Readme;

#[doc = include_str!("../../radicand/README.md")]
struct CrateReadme;

#[doc = include_str!("../../../docs/rust.md")]
struct RustPage;
