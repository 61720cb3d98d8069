//! The error of every certificate.

/// Why a certificate cannot be read, or does not hold.
///
/// ```
/// let error = radicand::certificate::Certificate::from_json(r#"{"version":2}"#).unwrap_err();
/// assert!(error.to_string().contains("version"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) String);

impl core::fmt::Display for Error {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for Error {}
