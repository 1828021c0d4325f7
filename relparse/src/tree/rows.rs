//! A tree as a flat list. All that prints or serializes one reads this, so none of it recurses.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use relparse_runtime::content::Content;

use super::Node;
use crate::Grammar;

/// A node in the list of some node's descendants.
pub struct Row<'tree, 'input, G> {
    /// The node itself.
    pub node: Node<'tree, 'input, G>,
    /// The first of the list has 0.
    pub depth: usize,
    /// By its position in the list.
    pub parent: Option<usize>,
}

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'tree, 'input, G>> + use<'tree, 'input, G> {
        let mut ancestors = Vec::new();
        self.with_depths().enumerate().map(move |(position, (depth, node))| {
            ancestors.truncate(depth);
            let parent = ancestors.last().copied();
            ancestors.push(position);
            Row { node, depth, parent }
        })
    }
}

impl<'input, G: Grammar> Row<'_, 'input, G> {
    /// The fields of its parent that it is in.
    pub fn fields(&self) -> Vec<&'static str> {
        let names = &self.node.tree.tables().fields;
        self.node.fields_of_parent().map(|field| names[field].as_str()).collect()
    }

    /// Its input, if it is a token.
    pub fn content(&self) -> Option<Content<'input>> {
        self.node.terminal_id().map(|_| self.node.content())
    }

    /// The same as text, with escapes if it is not UTF-8.
    pub fn token(&self) -> Option<Cow<'input, str>> {
        let content = self.content()?;
        Some(str::from_utf8(content.as_bytes()).map_or_else(|_| content.shown(), Cow::Borrowed))
    }

    /// Whether it is a rule with `#[leaf]`.
    pub fn is_leaf(&self) -> bool {
        self.node
            .terminal_id()
            .is_some_and(|terminal| self.node.tree.tables().terminals[terminal].rule.is_some())
    }

    /// What comes before it in an outline whose root is at the level `outer`.
    pub fn margin(&self, outer: usize) -> impl Display {
        Margin(outer + self.depth)
    }
}

/// It stops growing, or a deep tree would print in quadratic space.
struct Margin(usize);

impl Display for Margin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 100;
        write!(formatter, "{:1$}", "", 2 * self.0.min(DEEPEST))?;
        if self.0 > DEEPEST { write!(formatter, "({}) ", self.0) } else { Ok(()) }
    }
}
