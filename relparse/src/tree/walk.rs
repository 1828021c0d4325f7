//! Going through a tree, into each node and out of it again.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Node;
use crate::Grammar;

/// One step of a [`Walk`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit<'tree, 'input, G> {
    /// This comes before all that is under the node.
    Enter(Node<'tree, 'input, G>),
    /// This comes after it.
    Leave(Node<'tree, 'input, G>),
}

/// The iterator that [`Node::walk`] gives. It does not recurse, so a tree may be of any depth.
#[derive(Clone)]
pub struct Walk<'tree, 'input, G> {
    /// The next is last.
    pending: Vec<Visit<'tree, 'input, G>>,
    /// The node just entered, whose children are not pending yet.
    entered: Option<Node<'tree, 'input, G>>,
}

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    /// Enters and leaves this node and all under it, from left to right.
    pub fn walk(&self) -> Walk<'tree, 'input, G> {
        Walk { pending: vec![Visit::Enter(*self)], entered: None }
    }
}

impl<G> Walk<'_, '_, G> {
    /// Makes the node that was just entered the next to be left. After a [`Visit::Leave`], it does nothing.
    pub fn skip_children(&mut self) {
        self.entered = None;
    }
}

impl<'tree, 'input, G: Grammar> Iterator for Walk<'tree, 'input, G> {
    type Item = Visit<'tree, 'input, G>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(parent) = self.entered.take() {
            let enter = |spot| Visit::Enter(Node { spot, ..parent });
            parent.tree.arena.push_children(parent.spot, &mut self.pending, enter);
        }
        let visit = self.pending.pop()?;
        if let Visit::Enter(node) = visit {
            self.pending.push(Visit::Leave(node));
            self.entered = Some(node);
        }
        Some(visit)
    }
}

impl<G: Grammar> fmt::Debug for Visit<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => formatter.debug_tuple("Enter").field(node).finish(),
            Self::Leave(node) => formatter.debug_tuple("Leave").field(node).finish(),
        }
    }
}

impl<G> fmt::Debug for Walk<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Walk").finish_non_exhaustive()
    }
}
