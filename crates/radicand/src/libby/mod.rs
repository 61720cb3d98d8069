//! The method of Vibeke Libby's "A Fast Algorithm for Determining the Existence and Value of
//! Integer Roots of N", for every degree. It is quadratic, and is here to show its steps.
//!
//! With the factors 2 and 3 removed, a root is `a + 18p`. The digit root of the number leaves a few
//! candidates for `a`, and a loop finds `p` from its lowest base-9 digit up.
//!
//! ```
//! use radicand::libby::Method;
//!
//! let method = Method::new(&1_429_822_969.into(), 2);
//! let digits: Vec<u8> = method.candidates()[1].steps().map(|step| step.b).collect();
//! assert_eq!(digits, [3, 8, 7, 2]);
//! assert_eq!(method.root(), Some(37_813.into()));
//! ```

mod candidate;
mod classes;
mod lesson;
mod method;
mod page;
mod steps;

pub use candidate::{Candidate, Start};
pub use classes::{class, digit_root, power_class};
pub use method::{Method, practical_bits};
pub use page::Format;
pub use steps::{Step, Steps};
