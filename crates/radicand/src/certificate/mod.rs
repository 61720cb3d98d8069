//! Certificates: a yes or a no that can be checked without finding a root. A [`Certificate`] is about one degree,
//! a [`PowerCertificate`] about all, and a [`SearchCertificate`] about the hits of a formula.
//!
//! ```
//! use radicand::certificate::Certificate;
//!
//! let json = Certificate::new(&145.into(), 2).unwrap().to_json();
//! assert_eq!(json, r#"{"version":1,"n":"145","k":2,"kind":"residue","modulus":7}"#);
//! assert_eq!(Certificate::from_json(&json)?.verify(), Ok(()));
//! # Ok::<(), radicand::certificate::Error>(())
//! ```

mod any;
mod error;
mod fields;
mod modular;
mod power;
mod root;
mod search;

pub use any::AnyCertificate;
pub use error::Error;
pub use power::PowerCertificate;
pub use root::{Certificate, Evidence};
pub use search::SearchCertificate;
