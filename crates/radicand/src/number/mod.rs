//! The integers of any size that carry questions and answers.
//!
//! `natural` keeps up to 512 bits in place and longer numbers on the heap. `integer` adds a sign,
//! `text` reads and prints both, and `foreign` converts other crates' words.

pub(crate) mod foreign;
mod integer;
mod natural;
mod text;

pub use integer::Integer;
pub use natural::Natural;
pub use text::ParseError;
