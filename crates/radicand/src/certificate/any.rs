//! A stored certificate whose version is not known beforehand.

use std::sync::LazyLock;

use super::error::Error;
use super::fields::{self, Header};
use super::power::PowerCertificate;
use super::root::Certificate;
use super::search::SearchCertificate;
use crate::Integer;

/// A certificate of any version.
///
/// ```
/// use radicand::certificate::AnyCertificate;
///
/// let stored = r#"{"version":2,"kind":"power","n":"8","base":"2","exponent":3,"moduli":[]}"#;
/// let certificate = AnyCertificate::from_json(stored)?;
/// assert_eq!((certificate.n(), certificate.verify()), (&8.into(), Ok(())));
/// # Ok::<(), radicand::certificate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyCertificate {
    /// Version 1.
    Root(Certificate),
    /// Version 2.
    Power(PowerCertificate),
    /// Version 3.
    Search(SearchCertificate),
}

impl AnyCertificate {
    /// Reads a certificate without checking its claim.
    ///
    /// # Errors
    ///
    /// Says how the text departs from the format.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        match fields::version(&fields::read::<Header>(text)?.version)? {
            1 => Certificate::from_json(text).map(Self::Root),
            2 => PowerCertificate::from_json(text).map(Self::Power),
            _ => SearchCertificate::from_json(text).map(Self::Search),
        }
    }

    /// The number that the claim is about. A search is about none, and gives 0.
    #[must_use]
    pub fn n(&self) -> &Integer {
        static ZERO: LazyLock<Integer> = LazyLock::new(Integer::default);
        match self {
            Self::Root(certificate) => certificate.n(),
            Self::Power(certificate) => certificate.n(),
            Self::Search(_) => &ZERO,
        }
    }

    /// Checks the evidence.
    ///
    /// # Errors
    ///
    /// Says why the evidence does not prove the claim.
    pub fn verify(&self) -> Result<(), Error> {
        match self {
            Self::Root(certificate) => certificate.verify(),
            Self::Power(certificate) => certificate.verify(),
            Self::Search(certificate) => certificate.verify(),
        }
    }
}
