//! Why a parse failed, and where.

mod cause;
pub mod characters;
mod edit;
mod explain;
mod gaps;
mod messages;
mod position;
mod quoting;
#[cfg(feature = "std")]
mod stream;
mod wanted;

pub use cause::{Cause, Located, action, rebased};
pub(crate) use edit::Deleted;
pub use edit::{Edit, remarks};
pub(crate) use explain::{Refusal, explain};
pub(crate) use gaps::refused;
pub use messages::{Ambiguity, ambiguous, limit, listed, no_star, overrun};
pub(crate) use messages::{Found, lexer, no_sentence, syntax, unsteady};
pub use position::{Milestones, Position, Text};
pub use quoting::{excerpt, one_line};
#[cfg(feature = "std")]
pub(crate) use stream::{TextOrigin, not_text, unreadable};

use alloc::sync::Arc;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use crate::prelude::*;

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
    /// A stream's reader failed, or what it gave is not UTF-8.
    Read,
}

/// A failed parse. `relparse::Error` wraps it, and says what its methods give.
#[derive(Clone)]
pub struct Error(Box<Details>);

/// The names of the tokens that could come.
pub(crate) type ExpectedNames = Arc<Vec<String>>;

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    message: String,
    expected: ExpectedNames,
    /// What is displayed in place of the message, and the source.
    cause: Option<(String, Arc<dyn core::error::Error + Send + Sync>)>,
    opening: Option<Range<usize>>,
    /// The character where a long token breaks off.
    culprit: Option<Range<usize>>,
    /// A byte whose line and column the message names.
    mentioned: Option<usize>,
    repair: Vec<Edit>,
    /// Whether that is clearly likelier than any other.
    is_sure: bool,
}

impl Error {
    fn new(kind: ErrorKind, text: Text, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            position: text.position(span.start),
            span,
            message,
            expected: ExpectedNames::default(),
            cause: None,
            opening: None,
            culprit: None,
            mentioned: None,
            repair: Vec::new(),
            is_sure: false,
        }))
    }

    /// Whether the input is at fault, in a way that other tokens would mend.
    pub(crate) fn is_mendable(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Syntax | ErrorKind::Incomplete)
    }

    pub(crate) fn set_opening(&mut self, opening: Option<Range<usize>>) {
        self.0.opening = opening;
    }

    /// Shares its expectation with the errors that have a `known` one. Returns about how many bytes it holds alone.
    pub(crate) fn share(&mut self, known: &mut Interner<ExpectedNames>) -> usize {
        let Details { expected, message, .. } = &mut *self.0;
        let next = known.values.len();
        let number = known.intern(expected) as usize;
        *expected = known.values[number].clone();
        size_of::<Details>() + message.capacity() + if number == next { 40 * expected.len() } else { 0 }
    }

    pub(crate) fn add_edit(&mut self, edit: Edit, is_sure: bool) {
        self.0.repair.push(edit);
        self.0.is_sure = is_sure;
    }

    fn key(&self) -> impl Eq + Hash {
        let Details { kind, span, position, message, expected, cause, .. } = &*self.0;
        (kind, span, position, message, expected, cause.as_ref().map(|cause| &cause.0))
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    pub fn line(&self) -> usize {
        self.0.position.line
    }

    pub fn column(&self) -> usize {
        self.0.position.column
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected.iter().map(String::as_str)
    }

    pub fn opening(&self) -> Option<Range<usize>> {
        self.0.opening.clone()
    }

    pub fn repair(&self) -> &[Edit] {
        &self.0.repair
    }

    pub fn advice(&self) -> &[Edit] {
        if self.0.is_sure { &self.0.repair } else { &[] }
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
        write!(formatter, "{}: ", self.0.position)?;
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
