//! Every derivation of an input, shared and packed.
//!
//! A node is a token, a rule or an item over a range of tokens, and exists once. Its *families* are the ways
//! to make it, in an order that depends only on the grammar and the input. Node numbers do depend on the
//! memo, so nothing that a user sees may follow them.

mod assemble;
mod count;
mod describe;
mod fold;
mod natural;
mod number;
mod parting;
mod prefer;
mod readings;
mod script;
mod settle;

pub use fold::Fold;
pub use number::Count;
pub use readings::{Odometer, Visit, Walk};
pub use script::Script;
pub use settle::Summing;

use core::ops::Range;

use crate::content::Content;
use crate::error::{self, Error};
use crate::index::index;
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{NameId, ProductionId, Rule, RuleId, StateId, Tables, TerminalId};

index! {
    /// A node of a [`Forest`].
    pub struct NodeId;
}

impl NodeId {
    /// No node: the symbols of an empty production.
    const NONE: Self = Self(u32::MAX);
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// One token.
    Token(TerminalId),
    /// A whole rule.
    Rule(RuleId),
    /// The first two or more symbols of a production. One symbol is just that symbol's node.
    Item(StateId),
}

/// A part of the input, taken as one thing.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// What it stands for.
    pub kind: Kind,
    /// The position of its first token.
    pub start: u32,
    /// The position after its last token.
    pub end: u32,
    families: (u32, u32),
}

/// One way to make a node.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// For a rule: a production, with the node for its symbols unless it has none.
    Production(ProductionId, Option<NodeId>),
    /// For an item: the symbols but the last, and the last.
    Pair(NodeId, NodeId),
}

impl Family {
    /// From left to right.
    pub fn children(self) -> impl DoubleEndedIterator<Item = NodeId> {
        match self {
            Self::Production(_, symbols) => [symbols, None],
            Self::Pair(left, right) => [Some(left), Some(right)],
        }
        .into_iter()
        .flatten()
    }
}

/// How far down a forest is followed. Each takes in those before it.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Tokens,
    /// What rules spell them out with.
    Insides,
    /// The nodes of empty rounds.
    Rounds,
}

/// All derivations of one input.
#[derive(Clone)]
pub struct Forest<'t> {
    /// The grammar.
    pub tables: &'t Tables,
    /// The entry point, over the whole input.
    pub root: NodeId,
    /// By position.
    pub spans: Vec<Span>,
    nodes: Vec<Node>,
    /// [`Family`] without its tag, which the node's kind gives.
    families: Vec<(u32, NodeId)>,
    /// For a node that stands for any number of empty rounds, the node of one round.
    rounds: HashMap<NodeId, NodeId>,
    meter: Meter,
}

impl Forest<'_> {
    /// How many nodes there are, including any that the root does not reach.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// What `node` stands for, and where.
    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }

    /// The bytes that `node` covers.
    pub fn span(&self, node: NodeId) -> Range<usize> {
        Span::of_tokens(&self.spans, self.nodes[node].start, self.nodes[node].end)
    }

    /// The declared rule that `node` stands for, if any.
    pub fn name(&self, node: NodeId) -> Option<NameId> {
        let Kind::Rule(rule) = self.nodes[node].kind else { return None };
        self.tables.rules.at(rule).name
    }

    /// The rule that a rule node or an item belongs to.
    fn rule_of(&self, node: NodeId) -> Option<Rule> {
        match self.nodes[node].kind {
            Kind::Rule(rule) => Some(self.tables.rules.at(rule)),
            Kind::Item(state) => Some(self.tables.rules.at(self.tables.items.at(state).rule)),
            Kind::Token(_) => None,
        }
    }

    /// The token that `node` is, or spells out.
    #[inline]
    pub fn terminal(&self, node: NodeId) -> Option<TerminalId> {
        match self.nodes[node].kind {
            Kind::Token(terminal) => Some(terminal),
            Kind::Rule(rule) if self.tables.has_leaves => self.tables.rules.at(rule).token,
            _ => None,
        }
    }

    /// How many families `node` has. A token has none.
    #[inline]
    pub fn width(&self, node: NodeId) -> usize {
        self.nodes[node].families.1 as usize
    }

    /// One of the families of `node`.
    #[inline]
    pub fn family(&self, node: NodeId, index: usize) -> Family {
        let node = &self.nodes[node];
        let (first, second) = self.families[node.families.0 as usize + index];
        match node.kind {
            Kind::Item(_) => Family::Pair(NodeId(first), second),
            _ => Family::Production(ProductionId(first), (second != NodeId::NONE).then_some(second)),
        }
    }

    /// All families of `node`.
    pub fn families(&self, node: NodeId) -> impl DoubleEndedIterator<Item = Family> + '_ {
        (0..self.width(node)).map(move |index| self.family(node, index))
    }

    /// Whether `child` of `family` is a node of its own to the user, and not a part of its parent.
    pub fn is_boundary(&self, family: Family, child: NodeId) -> bool {
        let is_link =
            matches!(family, Family::Production(production, _) if self.tables.origin(production).is_none());
        !is_link && self.name(child).is_some()
    }

    /// The nodes that the root reaches, children before parents, but for those inside a token.
    pub fn order(&self) -> Vec<NodeId> {
        self.order_with(Depth::Tokens)
    }

    fn order_with(&self, depth: Depth) -> Vec<NodeId> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.nodes.len()];
        // Each node with whether its children are done.
        let mut pending = vec![(self.root, false)];
        while let Some((node, is_done)) = pending.pop() {
            if is_done {
                order.push(node);
            } else if !core::mem::replace(&mut seen[node], true) {
                pending.push((node, true));
                if depth == Depth::Tokens && self.terminal(node).is_some() {
                    continue;
                }
                self.for_children(node, |child| {
                    if !seen[child] {
                        pending.push((child, false));
                    }
                });
                if depth == Depth::Rounds && !self.rounds.is_empty() {
                    pending.extend(self.rounds.get(&node).map(|&round| (round, false)));
                }
            }
        }
        order
    }

    /// Visits the children of every family, last first.
    #[inline]
    fn for_children(&self, node: NodeId, mut visit: impl FnMut(NodeId)) {
        let Node { kind, families: (first, count), .. } = self.nodes[node];
        for &(left, right) in self.families[first as usize..][..count as usize].iter().rev() {
            if right != NodeId::NONE {
                visit(right);
            }
            if let Kind::Item(_) = kind {
                visit(NodeId(left));
            }
        }
    }

    /// The error for passing a limit in working on the forest of `text`.
    pub fn overrun(&self, text: Content, exceeded: Exceeded) -> Error {
        error::overrun(self.tables, text, None, exceeded, &self.meter)
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of_val(self.nodes.as_slice())
            + size_of_val(self.families.as_slice())
            + size_of_val(self.spans.as_slice())
    }
}
