//! The user's own errors, as causes of ours.
//!
//! Whoever prints a chain of errors shows each `source()` after the error that has it. So a cause is either the
//! source or a part of what is displayed, and never both. Plain text is displayed, since it has no type to look for.

use core::fmt;
use core::ops::Range;

use super::{Error, ErrorKind, Text, excerpt, one_line};
use crate::prelude::*;

const LONGEST_CAUSE: usize = 400;

/// An error of the user's, from an action or a lexer.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// What a `=>?` block fails with to choose the span of its error, which is otherwise that of the whole alternative.
#[derive(Debug)]
pub struct Located {
    span: Range<usize>,
    cause: Cause,
}

impl Located {
    /// `cause`, which may be an error or text, about these bytes of the input.
    pub fn new(span: Range<usize>, cause: impl Into<Box<dyn core::error::Error + Send + Sync>>) -> Self {
        Self { span, cause: cause.into() }
    }
}

impl fmt::Display for Located {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(formatter)
    }
}

impl core::error::Error for Located {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.cause.source()
    }
}

/// The same `cause`, with any span counted from `offset`.
pub fn rebased(mut cause: Cause, offset: usize) -> Cause {
    if let Some(Located { span, .. }) = cause.downcast_mut() {
        *span = span.start.saturating_sub(offset)..span.end.saturating_sub(offset);
    }
    cause
}

/// What `cause` displays, on one line.
pub(super) fn reason(cause: &Cause) -> String {
    one_line(&cause.to_string(), LONGEST_CAUSE)
}

/// The user's code failed on the rule or token `name`.
pub fn action(text: Text, span: Range<usize>, name: &str, cause: Cause) -> Error {
    let Located { span, cause } =
        cause.downcast().map_or_else(|cause| Located { span, cause }, |located| *located);
    let piece = text.shown(span.clone());
    let mut error = Error::new(ErrorKind::Action, text, span, reason(&cause));
    // The type of boxed text is private, and shows only in how it prints.
    if cause.source().is_some() || format!("{cause:?}") != format!("{:?}", cause.to_string()) {
        let quoted = if piece.is_empty() { String::new() } else { format!(" `{}`", excerpt(&piece)) };
        error.0.cause = Some((format!("invalid {name}{quoted}"), cause.into()));
    }
    error
}
