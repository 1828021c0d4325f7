//! The skips between the tokens of a tree.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ops::Range;

use relparse_runtime::content::Content;
use relparse_runtime::lexer::{Skipped, Skips, TokenOrigin};

use super::{Node, Tree};
use crate::Grammar;

/// One match of a `skip` item, such as a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Skip<'input> {
    name: Option<&'static str>,
    text: Content<'input>,
    start: usize,
}

impl<'input> Skip<'input> {
    /// The name of its item, as in `skip COMMENT = ...;`, if that has one.
    #[must_use]
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }

    /// What was skipped. After `bytes;`, it is empty if that is not UTF-8.
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.text.as_str()
    }

    /// The same, in any grammar.
    #[must_use]
    pub fn bytes(&self) -> &'input [u8] {
        self.text.as_bytes()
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
        self.skips(self.arena.spans.len() as u32 - 1)
    }

    /// Those just before the token at `position`. Position 0 has none.
    fn skips(&self, position: u32) -> impl Iterator<Item = Skip<'input>> + use<'input, G> {
        let text = self.text;
        let names = &self.tables().lexicon.skips;
        let all = Arc::clone(self.skips.get_or_init(|| Box::new(Arc::new(self.find_skips()))));
        all.before(position).map(move |number| {
            let Skipped { skip, span, .. } = all.get(number);
            let name = skip.and_then(|skip| names[skip].as_deref());
            Skip { name, start: span.start as usize, text: text.part(span.range()) }
        })
    }

    fn find_skips(&self) -> Skips {
        let terminals = self.tokens().filter(Node::has_tokens).filter_map(|token| token.terminal_id());
        let origins = (1..).zip(terminals).map(|(position, terminal)| {
            let source = self.arena.sources.of(position..position + 1);
            let inserted = self.repaired.as_ref().and_then(|repaired| repaired.inserted(source.start));
            let inserted = inserted.filter(|_| source.len() == 1);
            inserted.map_or(TokenOrigin::Typed(terminal), TokenOrigin::Inserted)
        });
        Skips::new(self.parser.program.scanner(self.text), &self.arena.spans, origins)
    }
}

impl<'input, G: Grammar> Node<'_, 'input, G> {
    /// Each skip before the first token. Together they are [`Self::skipped_before`], less a byte-order mark. So line
    /// breaks that `indentation` passes over, and the text between your own tokens, come as skips without a name.
    pub fn skips_before(&self) -> impl Iterator<Item = Skip<'input>> + use<'input, G> {
        self.tree.skips(self.first_token().unwrap_or(0))
    }
}
