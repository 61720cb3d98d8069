//! Version 3: a formula has exactly these hits in these ranges. `docs/certificates.md` specifies it, and has the proof.
//!
//! Only `write` uses the search, which suggests the steps. The other files share none of its parser, its evaluator, its
//! residues or its sieve.
//!
//! | File | Job |
//! |---|---|
//! | `claim`, `json` | What is claimed, and its stored form |
//! | `parse`, `tree`, `exact` | The formula, and its exact values |
//! | `target` | What holds at a hit, and the values that an unknown can then have |
//! | `residues` | Whether a modulus rules a class out |
//! | `sieve` | The classes of a row, step by step |
//! | `check` | The rows, and the comparison of the hits |
//! | `limits` | The limits on size and work |

mod check;
mod claim;
mod exact;
mod json;
mod limits;
mod parse;
mod residues;
mod sieve;
mod target;
mod tree;
mod write;

pub use claim::SearchCertificate;
