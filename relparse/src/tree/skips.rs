//! The skips between the tokens of a tree.

use alloc::boxed::Box;
use core::ops::Range;

use relparse_runtime::lexer::Skips;

use super::{Node, Tree};
use crate::Grammar;

/// One match of a `skip` item, such as a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Skip<'input> {
    name: Option<&'static str>,
    text: &'input str,
    start: usize,
}

impl<'input> Skip<'input> {
    /// The name of its item, as in `skip COMMENT = ...;`, if that has one.
    #[must_use]
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }

    /// What was skipped.
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// Where that is, in bytes.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

impl<'input, G: Grammar> Tree<'input, G> {
    /// Each skip after the last token.
    pub fn skips_at_end(&self) -> impl Iterator<Item = Skip<'input>> + use<'input, G> {
        self.skips(self.gap(self.arena.spans.len() - 1))
    }

    fn skips(&self, gap: Range<usize>) -> impl Iterator<Item = Skip<'input>> + use<'input, G> {
        let (program, text) = (self.parser.program, self.text);
        let modes = self.modes.get_or_init(|| Box::new(Skips::modes(program, text)));
        Skips::new(program, text, modes.clone(), gap).map(move |(name, span)| Skip {
            name,
            start: span.start,
            text: &text[span],
        })
    }
}

impl<'input, G: Grammar> Node<'_, 'input, G> {
    /// Each skip before the first token. Together they are [`Self::skipped_before`], less a byte-order mark. So line
    /// breaks that `indentation` passes over, and the text between your own tokens, come as skips without a name.
    pub fn skips_before(&self) -> impl Iterator<Item = Skip<'input>> + use<'input, G> {
        self.tree.skips(self.gap())
    }
}
