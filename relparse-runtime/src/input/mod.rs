//! What a parse reads: text, the user's own tokens, or what recovery has made of either.

mod repaired;

pub use repaired::Repaired;

use core::ops::Range;

use crate::content::Content;
use crate::error::Cause;
use crate::tables::TerminalId;

/// A token of the user's: its terminal, unless the grammar has none for it, or the lexer's error.
pub type OwnToken = (Result<Option<TerminalId>, Cause>, Range<usize>);

/// What to parse.
pub struct Input<'text, 'a> {
    /// The text. With tokens it only serves positions and messages, and may be empty.
    pub text: Content<'text>,
    /// Where the input begins in it. What is before that serves only anchors and boundaries.
    pub start: usize,
    /// The user's own tokens, if the grammar takes those.
    pub tokens: Option<&'a mut dyn Iterator<Item = OwnToken>>,
    /// How much the caller keeps of each of those.
    pub token_bytes: usize,
    /// What recovery has made of the text or the tokens, to be read in their place.
    pub repaired: Option<&'a Repaired>,
    /// Whether an error is to say what it leaves open, which takes a second pass.
    pub needs_opening: bool,
}

impl<'text> From<&'text str> for Input<'text, '_> {
    #[inline]
    fn from(text: &'text str) -> Self {
        Content::Text(text).into()
    }
}

impl<'text> From<Content<'text>> for Input<'text, '_> {
    #[inline]
    fn from(text: Content<'text>) -> Self {
        Self { text, start: text.start(), tokens: None, token_bytes: 0, repaired: None, needs_opening: true }
    }
}
