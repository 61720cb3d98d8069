//! The error of every certificate.

/// Why a certificate cannot be read, or does not hold.
///
/// ```
/// let error = radicand::certificate::Certificate::from_json(r#"{"version":2}"#).unwrap_err();
/// assert!(error.to_string().contains("version"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    is_over_limit: bool,
}

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), is_over_limit: false }
    }

    pub(super) fn over_limit(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), is_over_limit: true }
    }

    /// Whether a certificate is too large to be read or checked. Its claim may then be true or false.
    #[must_use]
    pub fn is_over_limit(&self) -> bool {
        self.is_over_limit
    }
}

impl core::fmt::Display for Error {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(&self.cause)
    }
}

impl core::error::Error for Error {}
