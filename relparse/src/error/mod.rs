//! Why a parse failed, and where.
//!
//! The type is ours, and not the engine's, so that the macro need not wait for the crates that show it.

#[cfg(feature = "report")]
pub(crate) mod escapes;
#[cfg(feature = "report")]
mod lines;
#[cfg(feature = "miette")]
mod miette;
#[cfg(feature = "report")]
pub(crate) mod report;

use core::fmt;
use core::ops::Range;

use relparse_runtime::error;

use crate::{Edit, ErrorKind};

/// A failed parse. It displays as one line: ``3:7: expected `)` or an operator, found `;` ``.
///
/// If it has a `source()`, the line says only what is invalid, and leaves the reason to that. `{:#}` shows both.
/// Errors are equal if they say the same of the same place, whatever their openings and repairs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Error(pub(crate) error::Error);

impl Error {
    /// What went wrong, in broad terms.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind()
    }

    /// The bytes of the input that the error is about.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span()
    }

    /// The line where the span begins, from 1. Lines end with `\n` or `\r\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line()
    }

    /// The column where the span begins, from 1. Each character is one column, a tab too, and a leading
    /// byte-order mark is none.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column()
    }

    /// The message, without the position. If your own code failed, it is what that error displays.
    #[must_use]
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// Exactly the tokens that could come at a syntax error: a literal with its quotes, a pattern by its name.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected()
    }

    /// The bytes of the token that opened what is left open here, such as a bracket.
    #[must_use]
    pub fn opening(&self) -> Option<Range<usize>> {
        self.0.opening()
    }

    /// How recovery mended this, in the order of the input. It is empty for an error that ended the parse.
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        self.0.repair()
    }

    /// The same if it is clearly likelier than any other repair, and otherwise empty. This is what reports show.
    #[must_use]
    pub fn advice(&self) -> &[Edit] {
        self.0.advice()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, formatter)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source()
    }
}
