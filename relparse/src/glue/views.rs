//! What the views of `nodes` are made of. Their module cannot name the grammar's enums, so it goes by numbers.

use alloc::vec::{IntoIter, Vec};

use relparse_runtime::tables::{FieldId, NameId, NodeKind, TerminalId};

use super::impossible;
use crate::{Grammar, Node};

pub const fn rule(number: u32) -> NodeKind {
    NodeKind::Rule(NameId(number))
}

pub const fn token(number: u32) -> NodeKind {
    NodeKind::Token(TerminalId(number))
}

pub fn is<G: Grammar>(node: Node<G>, kind: NodeKind) -> bool {
    node.kind() == kind
}

pub fn alternative<G: Grammar>(node: Node<G>) -> Option<u32> {
    node.alternative().map(|alternative| alternative.0)
}

pub fn bound<'tree, 'input, G: Grammar>(
    parent: Node<'tree, 'input, G>,
    field: u32,
) -> IntoIter<Node<'tree, 'input, G>> {
    parent.covered(FieldId(field)).into_iter()
}

pub fn unbound<'tree, 'input, G: Grammar>(
    parent: Node<'tree, 'input, G>,
    kind: NodeKind,
) -> IntoIter<Node<'tree, 'input, G>> {
    let children: Vec<_> = parent.uncovered().filter(|child| child.kind() == kind).collect();
    children.into_iter()
}

/// The child that the grammar requires. Every tree is a derivation, so it is there.
pub fn only<T>(mut children: impl Iterator<Item = T>) -> T {
    children.next().unwrap_or_else(|| impossible())
}
