//! One node of a tree, and the way down from it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use relparse_runtime::content::Content;
use relparse_runtime::error::{Milestones, Position};
use relparse_runtime::record::Chain;
use relparse_runtime::tables::{AlternativeId, NodeKind, TerminalId};
use relparse_runtime::tree::Spot;

use super::Tree;
use crate::Grammar;

/// A rule or a token in a [`Tree`]. Nodes are equal if they are the same node of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input, G> {
    pub(super) tree: &'tree Tree<'input, G>,
    pub(super) spot: Spot,
}

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    /// The kind of token, unless this is a rule. One with `#[leaf]` is both.
    #[must_use]
    pub fn terminal(&self) -> Option<G::Terminal> {
        G::NAMES.terminals.get(self.terminal_id()?.index() - 1).copied()
    }

    pub(super) fn terminal_id(&self) -> Option<TerminalId> {
        if let Chain::Leaf(terminal) = self.link() { Some(terminal) } else { None }
    }

    /// The rule, unless this is a token.
    #[must_use]
    pub fn rule(&self) -> Option<G::Rule> {
        match self.terminal_id() {
            Some(terminal) => {
                G::NAMES.rules.get(self.tree.tables().terminals[terminal].rule?.index()).copied()
            }
            None => self.production().map(G::NAMES.rule_of),
        }
    }

    /// The alternative that was taken, unless this is a token or a leaf.
    #[must_use]
    pub fn production(&self) -> Option<G::Production> {
        G::NAMES.productions.get(self.alternative()?.index()).copied()
    }

    pub(crate) fn alternative(&self) -> Option<AlternativeId> {
        self.link().alternative()
    }

    pub(crate) fn kind(&self) -> NodeKind {
        self.tree.arena.kind(self.tree.tables(), self.spot)
    }

    /// The name of the rule or the token.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let tables = self.tree.tables();
        match self.kind() {
            NodeKind::Token(terminal) => &tables.terminals[terminal].name,
            NodeKind::Rule(name) => &tables.names[name],
        }
    }

    /// The bytes from the first token through the last.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.tree.arena.span(self.spot)
    }

    /// The text of [`Self::span`]. After `bytes;`, it is empty if that is not UTF-8.
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.content().as_str()
    }

    /// The input of [`Self::span`], in any grammar.
    #[must_use]
    pub fn bytes(&self) -> &'input [u8] {
        self.content().as_bytes()
    }

    pub(super) fn content(&self) -> Content<'input> {
        self.tree.text.part(self.span())
    }

    /// Whether recovery has inserted this token, or all the tokens of this rule. It then has no text.
    #[must_use]
    pub fn is_missing(&self) -> bool {
        self.tree.arena.is_missing(self.spot, self.tree.repaired.as_deref())
    }

    /// The line where [`Self::span`] begins, from 1, as for an [`Error`](crate::Error).
    #[must_use]
    pub fn line(&self) -> usize {
        self.position().line
    }

    /// The column where [`Self::span`] begins, from 1, as for an [`Error`](crate::Error).
    #[must_use]
    pub fn column(&self) -> usize {
        self.position().column
    }

    fn position(&self) -> Position {
        let &Tree { ref milestones, text, .. } = self.tree;
        milestones.get_or_init(|| Box::new(Milestones::new(text))).position(text, self.span().start)
    }

    /// The skipped text just before the first token: blanks, comments, and at the start, a byte-order mark.
    #[must_use]
    pub fn skipped_before(&self) -> &'input str {
        self.first_token().map_or("", |position| self.tree.text_before(position))
    }

    /// The position of its first token, if it has one.
    pub(super) fn first_token(&self) -> Option<u32> {
        self.has_tokens().then(|| self.tree.arena.entries[self.spot.entry as usize].start)
    }

    /// The children, from left to right.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input, G> {
        let mut children = Vec::new();
        self.tree.arena.push_children(self.spot, &mut children, |spot| Self { spot, ..*self });
        children.into_iter().rev()
    }

    /// This node and all under it, parents first and from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, G> {
        self.with_depths().map(|(_, node)| node)
    }

    pub(super) fn has_tokens(&self) -> bool {
        let entry = self.tree.arena.entries[self.spot.entry as usize];
        entry.start < entry.end
    }

    fn link(&self) -> Chain {
        self.tree.arena.link(self.spot)
    }

    pub(super) fn with_depths(&self) -> impl Iterator<Item = (usize, Self)> + use<'tree, 'input, G> {
        let tree = self.tree;
        tree.arena.descendants(self.spot).map(move |(depth, spot)| (depth, Self { tree, spot }))
    }
}

impl<G> PartialEq for Node<'_, '_, G> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree)
            && (self.spot.entry, self.spot.chain) == (other.spot.entry, other.spot.chain)
    }
}

impl<G> Eq for Node<'_, '_, G> {}

impl<G> Hash for Node<'_, '_, G> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.spot.entry, self.spot.chain).hash(hasher);
    }
}

impl<G: Grammar> fmt::Display for Node<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.rows() {
            writeln!(formatter, "{}{:?}", row.margin(0), row.node)?;
        }
        Ok(())
    }
}

impl<G: Grammar> fmt::Debug for Node<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())?;
        let is_pattern =
            self.terminal_id().is_some() && !self.name().trim_start_matches('b').starts_with('"');
        if self.is_missing() {
            formatter.write_str(" missing")
        } else if is_pattern {
            write!(formatter, " {}", self.content().quoted())
        } else {
            Ok(())
        }
    }
}
