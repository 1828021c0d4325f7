//! Why a parse failed, and where.

mod cause;
mod edit;
mod lines;
mod messages;
#[cfg(feature = "miette")]
mod miette;
mod position;
#[cfg(feature = "report")]
mod report;

pub use cause::{Cause, Located, action};
pub use edit::Edit;
pub use lines::{Lines, marks, printable};
pub use messages::{
    Found, ambiguous, broken_token, excerpt, hidden_token, indentation, lexer, limit, listed,
    misplaced_token, no_star, one_line, overrun, syntax, unclosed,
};
pub use position::{Milestones, Position, Text};

use alloc::sync::Arc;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use crate::prelude::*;
use edit::remarks;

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
///
/// If it has a `source()`, the line says only what is invalid, and leaves the reason to that. `{:#}` shows both.
/// Errors are equal if they say the same of the same place, whatever their openings and repairs.
#[derive(Clone)]
pub struct Error(Box<Details>);

/// The names of the tokens that could come.
pub(crate) type Expectation = Arc<Vec<String>>;

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    message: String,
    expected: Expectation,
    /// What is displayed in place of the message, and the source.
    cause: Option<(String, Arc<dyn core::error::Error + Send + Sync>)>,
    opening: Option<Range<usize>>,
    repair: Vec<Edit>,
}

impl Error {
    fn new(kind: ErrorKind, text: Text, span: Range<usize>, message: String) -> Self {
        let (position, (expected, cause, opening, repair)) = (text.position(span.start), Default::default());
        Self(Box::new(Details { kind, span, position, message, expected, cause, opening, repair }))
    }

    /// Whether the input is at fault, in a way that other tokens would mend.
    pub(crate) fn is_mendable(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Syntax | ErrorKind::Incomplete)
    }

    pub(crate) fn set_opening(&mut self, opening: Option<Range<usize>>) {
        self.0.opening = opening;
    }

    /// Shares its expectation with the errors that have a `known` one. Returns about how many bytes it holds alone.
    pub(crate) fn share(&mut self, known: &mut Interner<Expectation>) -> usize {
        let Details { expected, message, .. } = &mut *self.0;
        let (next, number) = (known.values.len(), known.intern(expected) as usize);
        *expected = known.values[number].clone();
        size_of::<Details>() + message.capacity() + if number == next { 40 * expected.len() } else { 0 }
    }

    pub(crate) fn add_edit(&mut self, edit: Edit) {
        self.0.repair.push(edit);
    }

    fn key(&self) -> impl Eq + Hash {
        let Details { kind, span, position, message, expected, cause, .. } = &*self.0;
        (kind, span, position, message, expected, cause.as_ref().map(|cause| &cause.0))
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
        self.0.position.line
    }

    /// The column where the span begins, from 1. Each character is one column, a tab too, and a leading
    /// byte-order mark is none.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// The message, without the position. If your own code failed, it is what that error displays.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the tokens that could come at a syntax error: a literal with its quotes, a pattern by its name.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected.iter().map(String::as_str)
    }

    /// The bytes of the token that opened what is left open here, such as a bracket.
    #[must_use]
    pub fn opening(&self) -> Option<Range<usize>> {
        self.0.opening.clone()
    }

    /// How recovery mended this, in the order of the input. It is empty for an error that ended the parse.
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        &self.0.repair
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Error {}

impl Hash for Error {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key().hash(hasher);
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: ", self.line(), self.column())?;
        match &self.0.cause {
            Some((summary, _)) if formatter.alternate() => write!(formatter, "{summary}: {}", self.0.message),
            Some((summary, _)) => formatter.write_str(summary),
            None => formatter.write_str(&self.0.message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} error at {self:#}", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_ref().map(|(_, cause)| &**cause as _)
    }
}
