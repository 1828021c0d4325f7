//! One change that recovery made.

use core::fmt;
use core::ops::Range;

use super::wanted::shown;
use super::{Error, excerpt};
use crate::prelude::*;
use crate::tables::{ClassId, Tables};

/// A description names at most so many tokens, and a report shows so many edits.
const MOST_SHOWN: usize = 6;

/// Text that recovery deleted, tokens that it inserted, or both. It displays as ``insert `)` ``.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    span: Range<usize>,
    inserted: Vec<String>,
    description: String,
}

impl Edit {
    /// `deleted` is what to call the tokens at `span`, if there are any.
    pub(crate) fn new(
        tables: &Tables,
        span: Range<usize>,
        deleted: Option<String>,
        inserted: &[ClassId],
    ) -> Self {
        let terminals = || inserted.iter().map(|&class| tables.first_terminal(class));
        let mut names = terminals()
            .take(MOST_SHOWN)
            .map(|terminal| shown(tables, terminal))
            .collect::<Vec<_>>()
            .join(" ");
        if inserted.len() > MOST_SHOWN {
            names += &format!(" and {} more", inserted.len() - MOST_SHOWN);
        }
        let description = match deleted {
            None => format!("insert {names}"),
            Some(deleted) if inserted.is_empty() && deleted.is_empty() => {
                "line this up with its block".to_string()
            }
            Some(deleted) if deleted.is_empty() => format!("line this up with its block, and insert {names}"),
            Some(deleted) if inserted.is_empty() => format!("delete {deleted}"),
            Some(deleted) => format!("replace {deleted} with {names}"),
        };
        Self {
            span,
            inserted: terminals().map(|terminal| tables.terminals[terminal].name.clone()).collect(),
            description,
        }
    }

    /// What to call deleted tokens: their `text`, or where that would not tell, the name of the `first`. A line that
    /// fits no block has no name.
    pub(crate) fn name(tables: &Tables, text: &str, first: Option<ClassId>) -> String {
        match first {
            Some(class)
                if tables.lexicon.indentation.as_ref().is_some_and(|own| own.indent == class)
                    && text.is_empty() =>
            {
                "this indentation".to_string()
            }
            Some(class) if text.trim().is_empty() => shown(tables, tables.first_terminal(class)),
            None if text.is_empty() && tables.lexicon.indentation.is_some() => String::new(),
            None if text.is_empty() => "this token".to_string(),
            _ => format!("`{}`", excerpt(text)),
        }
    }

    /// The bytes that were deleted. If there are none, it is where the tokens were inserted.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The tokens that were inserted, by the names that `Error::expected` has.
    pub fn inserted(&self) -> impl Iterator<Item = &str> {
        self.inserted.iter().map(String::as_str)
    }
}

/// The places to mark for `error`, each with what to say there, if anything. Its own span is first.
pub fn remarks(error: &Error) -> Vec<(Range<usize>, Option<String>)> {
    let span = error.span();
    let mut edits = error.repair().iter().take(MOST_SHOWN).peekable();
    let own = edits
        .next_if(|edit| edit.span == span || edit.span == (span.start..span.start))
        .map(ToString::to_string);
    let opening = error.opening().map(|opening| (opening, Some("this is still open".to_string())));
    let culprit =
        error.0.culprit.clone().map(|culprit| (culprit, Some("it cannot go on with this".to_string())));
    [(span, own)]
        .into_iter()
        .chain(opening)
        .chain(culprit)
        .chain(edits.map(|edit| (edit.span(), Some(edit.to_string()))))
        .collect()
}

impl fmt::Display for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.description)
    }
}
