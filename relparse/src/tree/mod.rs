//! Concrete syntax trees.

mod arena;

pub(crate) use arena::Arena;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use relparse_core::record::{Chain, ChainId, Span};

use crate::{Grammar, names};

/// The concrete tree of an input: a node for each rule and each token. The parts of groups, options and
/// repetitions are children of the rule that they are in.
///
/// It lives in an arena, so no depth of nesting can overflow the stack. It displays as an indented outline.
#[derive(Clone)]
pub struct Tree<'input, G> {
    arena: Arena,
    text: &'input str,
    grammar: PhantomData<G>,
}

impl<'input, G: Grammar> Tree<'input, G> {
    pub(crate) fn new(arena: Arena, text: &'input str) -> Self {
        Self { arena, text, grammar: PhantomData }
    }

    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, G> {
        self.node(self.arena.entries.len() as u32 - 1, 0)
    }

    /// The tokens, in order. Their [`Node::skipped_before`] and [`Node::text`], and then
    /// [`Self::skipped_at_end`], spell the input exactly.
    pub fn tokens(&self) -> impl Iterator<Item = Node<'_, 'input, G>> {
        let innermost = |node: Node<'_, 'input, G>| {
            core::iter::successors(Some(node.chain), |&chain| {
                if let Chain::Unit(_, inner) = self.arena.chains[chain] { Some(inner) } else { None }
            })
            .last()
        };
        let nodes = (0..self.arena.entries.len() as u32).map(|entry| self.node(entry, 0));
        nodes
            .filter_map(move |node| Some(Node { chain: innermost(node)?, ..node }))
            .filter(|node| node.terminal().is_some())
    }

    /// The text after the last token.
    #[must_use]
    pub fn skipped_at_end(&self) -> &'input str {
        self.gap(self.arena.spans.len() - 1)
    }

    /// The text before the token at `position`, back to the one before it.
    fn gap(&self, position: usize) -> &'input str {
        let start = if position > 1 { self.arena.spans[position - 1].end } else { 0 };
        self.text.get(start as usize..self.arena.spans[position].start as usize).unwrap_or_default()
    }

    fn node(&self, entry: u32, floor: u32) -> Node<'_, 'input, G> {
        Node { tree: self, entry, chain: self.arena.entries[entry as usize].chain, floor }
    }
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input, G> {
    tree: &'tree Tree<'input, G>,
    entry: u32,
    chain: ChainId,
    /// Where the parent begins. A node without tokens must not lie before that.
    floor: u32,
}

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    /// The kind of token, unless this is a rule.
    #[must_use]
    pub fn terminal(&self) -> Option<G::Terminal> {
        if let Chain::Leaf(terminal) = self.link() { Some(names::terminal::<G>(terminal)) } else { None }
    }

    /// The rule, unless this is a token.
    #[must_use]
    pub fn rule(&self) -> Option<G::Rule> {
        self.production().map(G::NAMES.rule_of)
    }

    /// The alternative that was taken, unless this is a token.
    #[must_use]
    pub fn production(&self) -> Option<G::Production> {
        let (Chain::Node(alternative) | Chain::Unit(alternative, _)) = self.link() else { return None };
        Some(names::production::<G>(alternative))
    }

    /// The name of the rule or the token.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.rule()
            .map(G::NAMES.rule_name)
            .or_else(|| self.terminal().map(G::NAMES.terminal_name))
            .unwrap_or_default()
    }

    /// The bytes from the first token through the last.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let entry = self.tree.arena.entries[self.entry as usize];
        let span = Span::of_tokens(&self.tree.arena.spans, entry.start, entry.end);
        span.start.max(self.floor as usize)..span.end.max(self.floor as usize)
    }

    /// The text of [`Self::span`].
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.tree.text.get(self.span()).unwrap_or_default()
    }

    /// The skipped text just before the first token: blanks, comments, and at the start, a byte-order mark.
    #[must_use]
    pub fn skipped_before(&self) -> &'input str {
        let entry = self.tree.arena.entries[self.entry as usize];
        if entry.start < entry.end { self.tree.gap(entry.start as usize) } else { "" }
    }

    /// The children, from left to right.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input, G> {
        let mut children = Vec::new();
        self.push_children(&mut children, |child| child);
        children.into_iter().rev()
    }

    /// This node and all under it, parents first and from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, G> {
        self.with_depths().map(|(_, node)| node)
    }

    fn link(&self) -> Chain {
        self.tree.arena.chains[self.chain]
    }

    /// Last first.
    fn push_children<T>(&self, stack: &mut Vec<T>, wrap: impl Fn(Self) -> T) {
        match self.link() {
            Chain::Leaf(_) => {}
            Chain::Unit(_, chain) => stack.push(wrap(Self { chain, ..*self })),
            Chain::Node(_) => {
                let floor = self.span().start as u32;
                stack.extend(
                    self.tree.arena.children(self.entry).map(|entry| wrap(self.tree.node(entry, floor))),
                );
            }
        }
    }

    fn with_depths(&self) -> impl Iterator<Item = (usize, Self)> + use<'tree, 'input, G> {
        let mut pending = vec![(0, *self)];
        core::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            node.push_children(&mut pending, |child| (depth + 1, child));
            Some((depth, node))
        })
    }
}

/// Indentation stops here, or a deep tree would print in quadratic space.
const DEEPEST_INDENT: usize = 100;

impl<G: Grammar> fmt::Display for Node<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, node) in self.with_depths() {
            write!(formatter, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(formatter, "({depth}) ")?;
            }
            writeln!(formatter, "{node:?}")?;
        }
        Ok(())
    }
}

impl<G: Grammar> fmt::Debug for Node<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())?;
        let is_pattern = self.terminal().is_some() && !self.name().starts_with('"');
        if is_pattern { write!(formatter, " {:?}", self.text()) } else { Ok(()) }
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
