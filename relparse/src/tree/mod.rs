//! Concrete syntax trees. Parsing fills only the arena. Each other index is built when it is first needed.

mod fields;
mod neighbours;
mod node;
mod rows;
#[cfg(feature = "serde")]
mod serialize;
mod skips;
mod walk;

pub use node::Node;
pub use rows::Row;
pub use skips::Skip;
pub use walk::{Visit, Walk};

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;

use once_cell::race::OnceBox;
use relparse_runtime::content::Content;
use relparse_runtime::error::Milestones;
use relparse_runtime::input::Repaired;
use relparse_runtime::lexer::Skips;
use relparse_runtime::parser::Parser;
use relparse_runtime::tables::Tables;
use relparse_runtime::tree::{Arena, Spot};

use crate::Grammar;
use fields::FieldIndex;
use neighbours::Neighbours;

/// The concrete tree of an input: a node for each rule and each token. The parts of groups, options and
/// repetitions are children of the rule that they are in.
///
/// It lives in an arena, so no depth of nesting can overflow the stack. It displays as an indented outline.
#[derive(Clone)]
pub struct Tree<'input, G> {
    arena: Arena,
    text: Content<'input>,
    parser: Parser<'static>,
    repaired: Option<Box<Repaired>>,
    neighbours: OnceBox<Neighbours>,
    fields: OnceBox<FieldIndex>,
    milestones: OnceBox<Milestones>,
    /// Shared with the iterators over them, which may outlive the tree.
    skips: OnceBox<Arc<Skips>>,
    grammar: PhantomData<G>,
}

impl<'input, G: Grammar> Tree<'input, G> {
    pub(crate) fn new(
        arena: Arena,
        text: Content<'input>,
        parser: Parser<'static>,
        repaired: Option<Repaired>,
    ) -> Self {
        Self {
            arena,
            text,
            parser,
            repaired: repaired.map(Box::new),
            neighbours: OnceBox::new(),
            fields: OnceBox::new(),
            milestones: OnceBox::new(),
            skips: OnceBox::new(),
            grammar: PhantomData,
        }
    }

    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, G> {
        Node { tree: self, spot: self.arena.root() }
    }

    /// The tokens, in order. Their [`Node::skipped_before`] and [`Node::text`], and then
    /// [`Self::skipped_at_end`], spell the input exactly.
    pub fn tokens(&self) -> impl Iterator<Item = Node<'_, 'input, G>> {
        (0..self.arena.entries.len() as u32)
            .map(|entry| self.innermost(entry))
            .filter(|node| node.terminal_id().is_some())
    }

    /// The innermost node over the byte at `offset`: a token, or if the byte was skipped, the rule around it.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, G>> {
        let Arena { spans, entries, .. } = &self.arena;
        let position = spans[1..spans.len() - 1].partition_point(|span| span.start as usize <= offset);
        // Entries are in the order of their ends, and a token comes before all else that ends with it.
        let token = entries.partition_point(|entry| entry.end as usize <= position);
        let token = (position > 0 && token < entries.len()).then(|| self.innermost(token as u32));
        core::iter::successors(token, Node::parent).find(|node| node.span().contains(&offset))
    }

    /// The text after the last token.
    #[must_use]
    pub fn skipped_at_end(&self) -> &'input str {
        self.text_before(self.arena.spans.len() as u32 - 1)
    }

    /// The text before the token at `position`, back to the one before it.
    fn text_before(&self, position: u32) -> &'input str {
        let position = position as usize;
        let start = if position > 1 { self.arena.spans[position - 1].end } else { 0 };
        let end = self.arena.spans[position].start;
        self.text.part(start as usize..end as usize).as_str()
    }

    fn tables(&self) -> &'static Tables {
        self.parser.program.tables()
    }

    fn innermost(&self, entry: u32) -> Node<'_, 'input, G> {
        Node {
            tree: self,
            spot: Spot { entry, chain: self.arena.chain(entry).last().unwrap_or_default(), floor: 0 },
        }
    }
}

impl<G: Grammar> fmt::Display for Tree<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.root())
    }
}

impl<G: Grammar> fmt::Debug for Tree<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.root())
    }
}
