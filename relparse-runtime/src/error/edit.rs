//! One change that recovery made.

use core::fmt;
use core::ops::Range;

use super::quoting::quoted;
use super::wanted::shown;
use super::{Error, excerpt};
use crate::prelude::*;
use crate::tables::{ClassId, Tables};

/// A description names at most so many tokens, and a report shows so many edits.
const MOST_SHOWN: usize = 6;

/// A change that recovery made to the text. It displays as ``insert `)` ``.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    span: Range<usize>,
    text: String,
    /// If they are not those of the text.
    bytes: Option<Vec<u8>>,
    inserted: Vec<String>,
    description: String,
}

/// What an edit takes away.
#[derive(Clone, Copy)]
pub(crate) enum Deleted<'a> {
    Nothing,
    Text(&'a str),
    /// One of the user's own that has no text.
    Token(ClassId),
    /// The blanks that a line begins with, for others.
    Margin(&'a str),
}

impl Edit {
    pub(crate) fn new(
        tables: &Tables,
        span: Range<usize>,
        text: &str,
        deleted: Deleted,
        inserted: &[ClassId],
    ) -> Self {
        let names = inserted.iter().map(|&class| tables.terminal(class).name.clone());
        let bytes = tables.lexicon.encode(text);
        Self {
            description: describe(tables, &tables.lexicon.content(&bytes).shown(), deleted, inserted),
            span,
            text: String::from_utf8_lossy(&bytes).into_owned(),
            bytes: str::from_utf8(&bytes).is_err().then(|| bytes.to_vec()),
            inserted: names.collect(),
        }
    }

    /// The bytes that were deleted. If there are none, it is where the tokens were inserted.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to put in place of [`Self::span`]. With all the edits of all the errors made, the text is a sentence, unless
    /// the last error says that none was found.
    ///
    /// For a pattern it has a shortest text, such as `a` for `[a-z]+`. Of your own tokens it has only the literals.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same as bytes. After `bytes;` they need not be UTF-8, and only these are exact.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// The whole tokens that were inserted, by the names that `Error::expected` has.
    pub fn inserted(&self) -> impl Iterator<Item = &str> {
        self.inserted.iter().map(String::as_str)
    }
}

fn describe(tables: &Tables, text: &str, deleted: Deleted, inserted: &[ClassId]) -> String {
    let old = match deleted {
        Deleted::Margin(margin) if !margin.is_ascii() => {
            return "indent this line with plain spaces".to_string();
        }
        Deleted::Margin(margin) if text.len() > margin.len() => return "indent this line".to_string(),
        Deleted::Margin(_) if text.is_empty() => return "delete this indentation".to_string(),
        Deleted::Margin(_) => return "line this up with its block".to_string(),
        Deleted::Nothing => None,
        Deleted::Text("") => Some("this token".to_string()),
        Deleted::Text(typed) if typed.trim().is_empty() || tables.is_scannerless() => Some(quoted(typed)),
        Deleted::Text(typed) => Some(format!("`{}`", excerpt(typed.trim()))),
        Deleted::Token(class) => Some(shown(tables, tables.first_terminal(class))),
    };
    match (old, added(tables, text, inserted)) {
        (None, new) => format!("insert {}", new.unwrap_or_else(|| quoted(text))),
        (Some(old), None) => format!("delete {old}"),
        (Some(old), Some(new)) => format!("replace {old} with {new}"),
    }
}

/// The tokens of `indentation` go without saying, if there are others.
fn added(tables: &Tables, text: &str, inserted: &[ClassId]) -> Option<String> {
    if tables.is_scannerless() {
        return (!text.is_empty()).then(|| quoted(text));
    }
    let mut classes: Vec<ClassId> =
        inserted.iter().copied().filter(|&class| !tables.lexicon.is_layout(class)).collect();
    if classes.is_empty() && !text.trim().is_empty() {
        return Some(format!("`{}`", excerpt(text.trim())));
    } else if classes.is_empty() && !text.is_empty() {
        classes.extend(inserted.first());
    }
    let count = if classes.len() > MOST_SHOWN + 1 { MOST_SHOWN } else { classes.len() };
    let names = classes.iter().take(count).map(|&class| shown(tables, tables.first_terminal(class)));
    let mut names = names.collect::<Vec<_>>().join(" ");
    if classes.len() > count {
        names += &format!(" and {} more", classes.len() - count);
    }
    (!classes.is_empty()).then_some(names)
}

/// The places to mark for `error`, each with what to say there, if anything. Its own span is first.
pub fn remarks(error: &Error) -> Vec<(Range<usize>, Option<String>)> {
    let span = error.span();
    let mut edits = error.advice().iter().take(MOST_SHOWN).peekable();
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
