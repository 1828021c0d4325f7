//! Parsing the beginning of an input, for completion and for reading on.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use relparse_runtime::parser;
use relparse_runtime::tables::TerminalId;

use crate::{Error, Grammar, names};

/// Tokens that some sentence begins with. It comes from a parser's `empty_prefix`.
///
/// A prefix never changes, and cloning one costs next to nothing, so to go back, keep the old one. Prefixes that grew
/// from the same empty one share their memory and the parser's limit on it, and threads take turns to feed them.
#[derive(Clone)]
pub struct Prefix<G>(parser::Prefix<'static>, PhantomData<G>);

impl<G: Grammar> Prefix<G> {
    pub(crate) fn new(prefix: parser::Prefix<'static>) -> Self {
        Self(prefix, PhantomData)
    }

    /// The prefix that is one token longer. There is no text, so any gap may or may not hold before the token.
    ///
    /// # Errors
    /// If the token cannot come here. The error's span counts tokens, not bytes.
    pub fn feed(&self, terminal: G::Terminal) -> Result<Self, Error> {
        self.0.feed(names::terminal_id::<G>(terminal)).map(Self::new).map_err(Error)
    }

    /// Whether the tokens so far are a sentence.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.0.viable().contains(TerminalId::EDGE.0)
    }

    /// Exactly the tokens that may come next.
    pub fn expected(&self) -> impl Iterator<Item = G::Terminal> + use<G> {
        self.0.tables().named_in(&self.0.viable()).into_iter().map(names::terminal::<G>)
    }
}

impl<G: Grammar> fmt::Debug for Prefix<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prefix").field("expected", &self.expected().collect::<Vec<_>>()).finish()
    }
}

/// Text that some sentence begins with. It comes from a parser's `text_prefix` or `text_prefix_recovering`.
///
/// Text can stop between tokens or inside one, and often both are possible: after `let`, either a name may
/// follow, or the word may go on to be `letter`.
#[derive(Clone, Debug)]
pub struct TextPrefix<G: Grammar> {
    tokens: Option<Prefix<G>>,
    is_complete: bool,
    unfinished: Vec<(usize, G::Terminal)>,
}

impl<G: Grammar> TextPrefix<G> {
    pub(crate) fn new(prefix: parser::TextPrefix<'static>) -> Self {
        let unfinished =
            prefix.unfinished.into_iter().map(|(start, terminal)| (start, names::terminal::<G>(terminal)));
        Self {
            tokens: prefix.whole.map(Prefix::new),
            is_complete: prefix.is_complete,
            unfinished: unfinished.collect(),
        }
    }

    /// Whether the text is a sentence.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Exactly the tokens that may come next, if the last one ends where the text does.
    pub fn expected(&self) -> impl Iterator<Item = G::Terminal> {
        self.tokens.iter().flat_map(Prefix::expected)
    }

    /// The tokens that the text may stop inside of, each with the byte where it begins.
    pub fn unfinished(&self) -> impl Iterator<Item = (usize, G::Terminal)> {
        self.unfinished.iter().copied()
    }

    /// The state after the text's tokens, without those that `indentation` adds at the end of an input. None if the text can only be going on inside a token or a skip.
    #[must_use]
    pub fn tokens(&self) -> Option<&Prefix<G>> {
        self.tokens.as_ref()
    }
}
