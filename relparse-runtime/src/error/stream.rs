//! The errors of a stream, of which a parse sees only a part.

use core::ops::Range;
use core::str::Utf8Error;

use super::{Cause, Error, ErrorKind, Position};
use crate::content::Content;
use crate::prelude::*;

/// Where a text is in a longer input.
#[derive(Clone, Copy)]
pub(crate) struct TextOrigin {
    pub(crate) offset: usize,
    position: Position,
}

impl TextOrigin {
    pub(crate) const FIRST: Self = Self { offset: 0, position: Position::FIRST };

    /// That of the byte `at` in its `text`.
    pub(crate) fn after(self, text: Content, at: usize) -> Self {
        Self { offset: self.offset.saturating_add(at), position: self.position.moved(text, 0, at) }
    }
}

impl Error {
    /// The same, if its `text` has this `origin`. What is before `start` belongs to another sentence.
    pub(crate) fn moved(mut self, text: Content, start: usize, origin: TextOrigin) -> Self {
        let details = &mut *self.0;
        let shifted = |span: &Range<usize>| {
            let [start, end] = [span.start, span.end].map(|at| origin.offset.saturating_add(at.max(start)));
            start..end
        };
        if let Some(at) = details.mentioned {
            let [old, new] = [TextOrigin::FIRST, origin].map(|own| own.after(text, at).position.to_string());
            if let Some(found) = details.message.rfind(&old) {
                details.message.replace_range(found..found + old.len(), &new);
            }
        }
        details.position = origin.after(text, details.span.start.max(start)).position;
        details.span = shifted(&details.span);
        details.opening = details.opening.as_ref().map(shifted);
        details.culprit = details.culprit.as_ref().map(shifted);
        self
    }

    /// The end of the text that it is about.
    pub(crate) fn reach(&self) -> usize {
        self.0.span.end.max(self.0.mentioned.map_or(0, |at| at + 1))
    }
}

/// The reader failed after `text`.
pub(crate) fn unreadable(text: Content, cause: Cause) -> Error {
    let message = super::cause::reason(&cause);
    failed_read(text, text.len()..text.len(), ("the input cannot be read", message), cause)
}

/// The `byte` that was read `at` that place begins no character.
pub(crate) fn not_text(text: Content, at: usize, byte: u8, cause: Utf8Error) -> Error {
    let message = format!("the byte `\\x{byte:02X}` begins no character");
    failed_read(text, at..at + 1, ("the input is not UTF-8", message), cause.into())
}

fn failed_read(text: Content, span: Range<usize>, (summary, message): (&str, String), cause: Cause) -> Error {
    let mut error = Error::new(ErrorKind::Read, text.into(), span, message);
    error.0.cause = Some((summary.to_string(), cause.into()));
    error
}
