//! The state after a text that has mistakes before its end.

use super::{Parser, TextPrefix};
use crate::content::Content;
use crate::error::{Edit, Error};
use crate::prelude::*;
use crate::recovery::Goal;

impl<'p> TextPrefix<'p> {
    /// As [`Self::new`], for what recovery makes of `text`. Positions are those of the text as it is.
    pub fn recovering(parser: Parser<'p>, text: Content) -> Result<Self, Error> {
        let first = match Self::new(parser, text) {
            Err(first) if first.is_mendable() => first,
            result => return result,
        };
        // Recovery judges an unfinished token more loosely than a prefix does. If they differ, that token is mended too.
        Self::mended(parser, text, &first, Goal::LastToken)
            .or_else(|_| Self::mended(parser, text, &first, Goal::End))
    }

    fn mended(parser: Parser<'p>, text: Content, first: &Error, goal: Goal) -> Result<Self, Error> {
        let (repaired, errors) = parser.repair_towards(goal, text.into(), first.clone());
        let mut edits: Vec<&Edit> = errors.iter().flat_map(Error::repair).collect();
        if repaired.is_none() || edits.is_empty() {
            return Err(errors.last().unwrap_or(first).clone());
        }
        edits.sort_by_key(|edit| edit.span().start);
        let bytes = edited(text.as_bytes(), &edits);
        let prefix = Self::new(parser, parser.program.tables().lexicon.content(&bytes));
        let mut prefix = prefix.map_err(|_| first.clone())?;
        for (start, _) in &mut prefix.unfinished {
            *start = before_edits(*start, &edits);
        }
        prefix.unfinished.sort_unstable();
        prefix.unfinished.dedup();
        Ok(prefix)
    }
}

fn edited(text: &[u8], edits: &[&Edit]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut done = 0;
    for edit in edits {
        bytes.extend_from_slice(&text[done..edit.span().start]);
        bytes.extend_from_slice(edit.bytes());
        done = edit.span().end;
    }
    bytes.extend_from_slice(&text[done..]);
    bytes
}

/// Where the byte `at` of the edited text was. One that an edit has written was where that begins.
fn before_edits(mut at: usize, edits: &[&Edit]) -> usize {
    for edit in edits {
        let span = edit.span();
        if at < span.start + edit.bytes().len() {
            return at.min(span.start);
        }
        at = at + span.len() - edit.bytes().len();
    }
    at
}
