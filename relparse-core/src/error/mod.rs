//! Why a parse failed, and where.

mod messages;
#[cfg(feature = "report")]
mod report;

pub use messages::{
    Found, action, ambiguous, broken_token, excerpt, hidden_token, lexer, limit, listed, no_star, one_line,
    overrun, syntax,
};

use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

use crate::lexer::text_start;
use crate::prelude::*;

/// An error of the user's, from an action or a lexer.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// What went wrong, in broad terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence of the grammar continues with this token.
    Syntax,
    /// The input ended too soon. More of it could make a sentence.
    Incomplete,
    /// The input has several readings, and nothing chooses among them.
    Ambiguous,
    /// A fallible action, or the `FromStr` of a token, failed.
    Action,
    /// The parse passed one of its limits.
    Limit,
}

/// A failed parse. It displays as one line: ``3:7: expected `)` or an operator, found `;` ``.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
    expected: Vec<String>,
    cause: Option<Arc<dyn core::error::Error + Send + Sync>>,
}

impl Error {
    fn new(kind: ErrorKind, text: &str, span: Range<usize>, message: String) -> Self {
        let (line, column) = position(text, span.start);
        Self(Box::new(Details { kind, span, line, column, message, expected: Vec::new(), cause: None }))
    }

    /// What went wrong, in broad terms.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input that the error is about.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line where the span begins, from 1. Lines end with `\n` or `\r\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span begins, from 1. Each character is one column, a tab too, and a leading
    /// byte-order mark is none.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The message, without the position.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the tokens that could come at a syntax error: a literal with its quotes, a pattern by its name.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected.iter().map(String::as_str)
    }
}

/// Line and column. Beyond the text, which a token stream need not have, each byte is a column.
fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = text.as_bytes().get(text_start(text)..offset.min(text.len())).unwrap_or_default();
    let line_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
    let characters = before[line_start..].iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
    (
        memchr::memchr_iter(b'\n', before).count() + 1,
        (characters + 1).saturating_add(offset.saturating_sub(text.len())),
    )
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} error at {self}", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
