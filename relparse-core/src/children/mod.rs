//! What the children of each rule's nodes can be, and which bindings cover them.
//!
//! Groups, repetitions and inline rules leave no nodes, so they are a small grammar of their own, over children.

mod counts;
mod fields;

pub(crate) use counts::count;
pub use counts::{Children, Selection, Tally};
pub(crate) use fields::matchers;

use crate::plain::{Plain, Production, Special, Use};
use crate::prelude::*;
use relparse_runtime::tables::{BindingsId, FieldId, NodeKind, RuleId, Symbol, TerminalId};

/// A rule that leaves no node, and the bindings around a use of it.
type Part = (RuleId, BindingsId);

/// A symbol of a production, as a tree has it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Child(NodeKind, BindingsId),
    Part(Part),
}

/// The plain grammar, just after lowering.
struct Outline<'a> {
    plain: &'a Plain,
    /// By [`BindingsId`]. Each is sorted.
    bindings: Interner<Vec<FieldId>>,
}

impl<'a> Outline<'a> {
    fn new(plain: &'a Plain) -> Self {
        Self { plain, bindings: Interner::from_iter([Vec::new()]) }
    }

    /// By `AlternativeId`, its production in each instance of its rule that can make a node. Where no entry point leads
    /// to a rule, all its instances count.
    fn alternatives(&self, count: usize) -> Vec<Vec<&'a Production>> {
        let reachable = self.plain.reachable();
        let mut alternatives = vec![Vec::new(); count];
        let mut unused = alternatives.clone();
        for (rule, is_reachable) in self.plain.rules.iter().zip(reachable) {
            let lists = if is_reachable { &mut alternatives } else { &mut unused };
            for production in &rule.productions {
                let origin = production.origin.map(|origin| self.plain.origins[origin]);
                if let Some(alternative) = origin.and_then(|origin| origin.alternative) {
                    lists[alternative].push(production);
                }
            }
        }
        for (used, unused) in alternatives.iter_mut().zip(unused) {
            if used.is_empty() {
                *used = unused;
            }
        }
        alternatives
    }

    /// The pieces of each production of `part`.
    fn expand(&mut self, (rule, around): Part) -> Vec<Vec<Piece>> {
        let productions = &self.plain.rules[rule].productions;
        productions.iter().map(|production| self.pieces(production, around)).collect()
    }

    fn pieces(&mut self, production: &Production, around: BindingsId) -> Vec<Piece> {
        let plain = self.plain;
        let is_test = |rule: RuleId| matches!(plain.rules[rule].special, Some(Special::Test { .. }));
        let is_marked = |used: &&Use| !used.rule().is_some_and(is_test);
        let mut pieces = Vec::new();
        for (after, used) in (0..).zip(production.uses.iter().rev().filter(is_marked)) {
            let marks = self.marks(production).iter().filter(|mark| mark.0 == after);
            let bindings = self.inside(around, marks.map(|mark| mark.1).collect());
            match used.symbol {
                // It stands for a mistake.
                Symbol::Terminal(TerminalId::EDGE) => {}
                Symbol::Terminal(terminal) => pieces.push(Piece::Child(NodeKind::Token(terminal), bindings)),
                Symbol::Rule(rule) => pieces.push(match self.kind(rule) {
                    Some(kind) => Piece::Child(kind, bindings),
                    None => Piece::Part((rule, bindings)),
                }),
            }
        }
        pieces.reverse();
        pieces
    }

    fn marks(&self, production: &Production) -> &'a [(u32, Option<FieldId>)] {
        production.origin.map_or(&[], |origin| &self.plain.marks[origin])
    }

    /// The bindings over a symbol that has these `marks`. Those `around` a separator do not cover it.
    fn inside(&mut self, around: BindingsId, marks: Vec<Option<FieldId>>) -> BindingsId {
        if marks.is_empty() {
            return around;
        }
        let is_separator = marks.contains(&None);
        let mut fields = if is_separator { Vec::new() } else { self.bindings.values[around].clone() };
        fields.extend(marks.into_iter().flatten());
        fields.sort_unstable();
        fields.dedup();
        BindingsId(self.bindings.intern(&fields))
    }

    /// That of the node that `rule` leaves, if it leaves one.
    fn kind(&self, rule: RuleId) -> Option<NodeKind> {
        let rule = &self.plain.rules[rule];
        let origin = rule.productions.first().and_then(|first| first.origin);
        let is_inline = origin.is_some_and(|origin| self.plain.origins[origin].is_inline);
        let named = rule.info.name.filter(|_| !is_inline).map(NodeKind::Rule);
        rule.info.token.map(NodeKind::Token).or(named)
    }

    /// The rules without nodes that `productions` lead to, before any node.
    fn parts_under(&self, productions: &[&Production]) -> Vec<RuleId> {
        let mut parts = Interner::default();
        let mut pending = productions.to_vec();
        while let Some(production) = pending.pop() {
            for rule in production.uses.iter().filter_map(|used| used.rule()) {
                if self.kind(rule).is_none() && parts.insert(rule) {
                    pending.extend(&self.plain.rules[rule].productions);
                }
            }
        }
        parts.values
    }
}
