//! The tokens of the input as patched, from any earlier token on.

mod contexts;
mod overlay;
mod own;
mod text;

pub(super) use contexts::ContextId;
pub(super) use own::OwnSource;
pub(super) use text::{LexerStop, TextSource};

use alloc::rc::Rc;

use super::patch::Patch;
use crate::span::Span;
use crate::tables::{ClassId, Set, SpacingId};
use own::OwnLexemes;
use text::TextLexemes;

/// Where a token comes from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Making {
    #[default]
    Typed,
    Inserted,
    /// Some of it was typed, and a patch has changed it.
    Mended,
}

/// A token, or text that is none. The last is the edge token.
///
/// A *position* counts the bytes of the input as it was typed, or the user's own tokens.
#[derive(Clone, Copy, Default)]
pub(super) struct Lexeme {
    /// One of the lexer's, or `NO_TOKEN`.
    pub(super) class: ClassId,
    /// Where a patch has left none to go by, as it does among the user's own tokens, it is `ANY` until it is read.
    pub(super) spacing: SpacingId,
    /// Its bytes in the input as it was typed.
    pub(super) span: Span,
    /// Its positions. An inserted token has those of its patch, and one without text stands where the lexer did.
    pub(super) extent: Span,
    /// To find it and all before it, the lexer has not looked at this position or a later one.
    pub(super) sight: u32,
    /// The lexer's state after it. The tokens of `indentation` have that of the token before them.
    pub(super) context: ContextId,
    pub(super) making: Making,
    /// Whether it was typed, takes up a position, and is not one of `indentation`. A reading can begin after such a one.
    pub(super) is_solid: bool,
}

impl Lexeme {
    /// Orders the places where a reading can fail. At one position, a token without text comes before one with.
    pub(super) fn rank(&self) -> u64 {
        let is_last = self.extent.start < self.extent.end || self.class == super::states::EDGE;
        2 * u64::from(self.extent.start) + u64::from(is_last)
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one for each recovery")]
pub(super) enum Source<'p> {
    Text(TextSource<'p>),
    Own(OwnSource),
}

impl<'p> Source<'p> {
    /// What stands for the start of the input, as if it were a token.
    pub(super) fn start(&self) -> Lexeme {
        let start = if let Self::Text(source) = self { source.start() } else { 0 };
        let span = Span::new(start..start);
        Lexeme { span, extent: span, is_solid: true, ..Lexeme::default() }
    }

    /// The position of the end.
    pub(super) fn end(&self) -> u32 {
        match self {
            Self::Text(source) => source.text.len() as u32,
            Self::Own(source) => source.end(),
        }
    }

    /// Those after a solid one, with the `patches`, which must all lie after it.
    pub(super) fn lexemes<'a>(&'a mut self, after: &Lexeme, patches: &'a [Rc<Patch>]) -> Lexemes<'a, 'p> {
        match self {
            Self::Text(source) => Lexemes::Text(source.lexemes(after, patches)),
            Self::Own(source) => Lexemes::Own(source.lexemes(after, patches)),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Text(source) => source.bytes(),
            Self::Own(source) => source.bytes(),
        }
    }
}

#[expect(clippy::large_enum_variant, reason = "it lives on the stack, for one reading")]
pub(super) enum Lexemes<'a, 'p> {
    Text(TextLexemes<'a, 'p>),
    Own(OwnLexemes<'a>),
}

impl Lexemes<'_, '_> {
    /// No contextual token is found unless it is `expected`. None if a patch has blended with text that it was to leave alone.
    #[inline]
    pub(super) fn next(&mut self, expected: Option<&Set>) -> Option<Lexeme> {
        match self {
            Self::Text(lexemes) => lexemes.next(expected),
            Self::Own(lexemes) => Some(lexemes.next()),
        }
    }

    /// Where the lexer of a text was at the last lexeme.
    pub(super) fn stop(&self) -> Option<LexerStop> {
        if let Self::Text(lexemes) = self { Some(lexemes.stop()) } else { None }
    }

    /// How many positions have been looked at.
    pub(super) fn seen(&self) -> usize {
        match self {
            Self::Text(lexemes) => lexemes.seen(),
            Self::Own(lexemes) => lexemes.seen,
        }
    }
}
