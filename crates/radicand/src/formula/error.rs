//! What is wrong with a formula, and where.

use alloc::borrow::Cow;
use alloc::format;
use core::fmt;

use super::notation::MAX_DEPTH;

/// Why a formula cannot be read, evaluated or searched.
///
/// ```
/// let error = "x + sin(x)".parse::<radicand::formula::Formula>().unwrap_err();
/// assert!(error.to_string().starts_with("at character 5: unknown function sin"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// Zero stands for no place.
    position: usize,
    cause: Cow<'static, str>,
    kind: ErrorKind,
}

/// What would mend an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A higher limit on the size of values.
    TooLarge,
    /// A range for some letter.
    NoRange,
    /// Other values of the letters: the formula has none here.
    Undefined,
    /// Something else, which the message names.
    Other,
}

impl Error {
    pub(crate) fn new(cause: impl Into<Cow<'static, str>>) -> Self {
        Self::at(0, cause)
    }

    pub(crate) fn at(position: usize, cause: impl Into<Cow<'static, str>>) -> Self {
        Self { position, cause: cause.into(), kind: ErrorKind::Other }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn undefined(position: usize, cause: &'static str) -> Self {
        Self::at(position, cause).of_kind(ErrorKind::Undefined)
    }

    pub(crate) fn is_undefined(&self) -> bool {
        self.kind == ErrorKind::Undefined
    }

    pub(crate) fn too_large(position: usize, max_bits: u64) -> Self {
        let cause = format!("a value is over the limit of {max_bits} bits");
        Self::at(position, cause).of_kind(ErrorKind::TooLarge)
    }

    pub(super) fn too_deep(position: usize) -> Self {
        let cause = format!("the expression is over the limit of {MAX_DEPTH} levels of nesting");
        Self::at(position, cause)
    }

    /// The character of the text that the error is about, counted from 1.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        Some(self.position).filter(|&position| position > 0)
    }

    /// The message without its position.
    #[must_use]
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether a value is over the limit on size, and so may well be defined.
    #[must_use]
    pub fn is_too_large(&self) -> bool {
        self.kind == ErrorKind::TooLarge
    }

    /// What would mend it.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some(position) => write!(f, "at character {position}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl core::error::Error for Error {}
