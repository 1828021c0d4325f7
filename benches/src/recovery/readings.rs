//! What a parser makes of a damaged file.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use relparse::{Grammar, Node, Recovered, Tree};

pub struct Reading {
    pub errors: usize,
    /// Each with a hash of its tree.
    pub functions: Vec<(Range<usize>, u64)>,
}

fn digest<'a>(
    span: Range<usize>,
    nodes: impl Iterator<Item = (&'a str, Range<usize>, usize)>,
) -> (Range<usize>, u64) {
    let mut hasher = DefaultHasher::new();
    for (name, own, children) in nodes {
        (name, own.start - span.start, own.len(), children).hash(&mut hasher)
    }
    (span, hasher.finish())
}

/// A function is a node that has a child of one of the `parts`.
pub fn ours<G: Grammar>(Recovered { value, errors }: &Recovered<Tree<G>>, parts: &[&str]) -> Reading {
    let function = |node: Node<G>| {
        digest(node.span(), node.descendants().map(|node| (node.name(), node.span(), node.children().len())))
    };
    let nodes = value.iter().flat_map(|tree| tree.root().descendants());
    Reading {
        errors: errors.len(),
        functions: nodes
            .filter(|node| parts.contains(&node.name()))
            .filter_map(|node| node.parent())
            .map(function)
            .collect(),
    }
}

/// An error is an outermost `ERROR` node, or a `MISSING` one outside those.
pub fn theirs(tree: &tree_sitter::Tree, functions: &[&str]) -> Reading {
    let function = |node: tree_sitter::Node| {
        digest(
            node.byte_range(),
            descendants(node, true).map(|node| (node.kind(), node.byte_range(), node.child_count() as usize)),
        )
    };
    let errors =
        descendants(tree.root_node(), false).filter(|node| node.is_error() || node.is_missing()).count();
    let nodes = descendants(tree.root_node(), true).filter(|node| functions.contains(&node.kind()));
    Reading {
        errors: errors.max(tree.root_node().has_error().into()),
        functions: nodes.map(function).collect(),
    }
}

fn descendants(top: tree_sitter::Node, enters_errors: bool) -> impl Iterator<Item = tree_sitter::Node> {
    let mut pending = vec![top];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.children(&mut node.walk()).filter(|_| enters_errors || !node.is_error()));
        Some(node)
    })
}
