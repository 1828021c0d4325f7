//! From the live terms to a forest.
//!
//! Terms come in the order of the position where they end, so nodes are looked up in a small table that is
//! emptied at each position. Several terms may give the same family, one for each calling rule.

use super::{Forest, Kind, Node, NodeId};
use crate::collections::{map_bytes, push_frugally, recycle};
use crate::engine::terms::{Operand, Operation, Term, TermId, Terms};
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::record::Unfolded;
use crate::span::Span;
use crate::tables::{StateId, Symbol, Tables};

/// In place of a node: the term has a hole, and is assembled when it is plugged.
const HOLED: NodeId = NodeId(u32::MAX - 1);

impl<'t> Forest<'t> {
    /// The result is the label of the entry point's item: the opening edge token and the entry point.
    pub(crate) fn assemble(
        tables: &'t Tables,
        unfolded: &Unfolded,
        spans: Vec<Span>,
        meter: Meter,
    ) -> Result<Self, Exceeded> {
        let forest = Forest {
            tables,
            root: NodeId::NONE,
            spans,
            nodes: Default::default(),
            families: Default::default(),
            rounds: Default::default(),
            meter,
        };
        let Unfolded { terms, result, .. } = unfolded;
        forest.meter.hold(forest.bytes() + terms.bytes() + terms.terms.len() * size_of::<NodeId>())?;
        let of_term = vec![NodeId::NONE; terms.terms.len()];
        let mut assembler = Assembler {
            forest,
            terms,
            of_term,
            position: 0,
            current: Default::default(),
            nulled: Default::default(),
            plugged: Default::default(),
            found: Default::default(),
            unfinished: Default::default(),
        };
        for term in unfolded.order() {
            assembler.of_term[term] = assembler.term(terms.terms[term])?;
        }
        assembler.advance(u32::MAX)?;
        let mut forest = assembler.forest;
        forest.root = forest.families[forest.nodes[assembler.of_term[*result]].families.0 as usize].1;
        Ok(forest)
    }
}

struct Assembler<'a, 't> {
    forest: Forest<'t>,
    terms: &'a Terms,
    /// By term.
    of_term: Vec<NodeId>,
    /// Where the nodes now being assembled end.
    position: u32,
    /// Those nodes, by kind and start.
    current: HashMap<(Kind, u32), NodeId>,
    /// The nodes without tokens, by kind and position.
    nulled: HashMap<(Kind, u32), NodeId>,
    /// What came of each label with a hole and its filling, at this position.
    plugged: HashMap<(TermId, NodeId), NodeId>,
    /// Families not yet stored: the node, the key that orders them, and the family.
    found: Vec<(NodeId, u32, (u32, NodeId))>,
    /// Nodes without tokens that have no families yet.
    unfinished: Vec<NodeId>,
}

impl Assembler<'_, '_> {
    fn term(&mut self, term: Term) -> Result<NodeId, Exceeded> {
        let last = if term.right == TermId::EMPTY { term.left } else { term.right };
        let end = match last.operand() {
            Operand::Token(position) => position + 1,
            Operand::Term if self.of_term[last] != HOLED => self.position,
            _ => return Ok(HOLED),
        };
        if end != self.position {
            self.advance(end)?;
        } else if self.found.len() % 256 == 255 {
            self.check_memory(0)?;
        }
        Ok(match term.operation() {
            Operation::Plug => self.plug(term.left, self.of_term[term.right])?,
            _ => self.product(term, NodeId::NONE),
        })
    }

    /// Assembles a term that is no plug, with `filling` in its hole.
    #[inline]
    fn product(&mut self, term: Term, filling: NodeId) -> NodeId {
        match term.operation() {
            Operation::Extend(state) => self.extend(state, term, filling),
            Operation::Reduce(production) => {
                let symbols = self.of_term[term.right];
                let rule = self.forest.tables.productions.at(production).rule;
                let node = self.node(Kind::Rule(rule), self.forest.nodes[symbols].start);
                self.found.push((node, production.0, (production.0, symbols)));
                node
            }
            Operation::Same | Operation::Plug => self.of_term[term.right],
        }
    }

    fn extend(&mut self, state: StateId, term: Term, filling: NodeId) -> NodeId {
        let item = self.forest.tables.items.at(state);
        let right = match (term.right.operand(), item.symbol) {
            (_, Symbol::Terminal(terminal)) => self.node(Kind::Token(terminal), self.position - 1),
            (Operand::Empty, Symbol::Rule(rule)) => self.null(Kind::Rule(rule), self.position),
            (Operand::Hole, _) => filling,
            _ => self.of_term[term.right],
        };
        if item.length == 1 {
            return right;
        }
        let split = self.forest.nodes[right].start;
        let left = if term.left == TermId::EMPTY {
            self.null_item(item.parent, split)
        } else {
            self.of_term[term.left]
        };
        let node = self.node(Kind::Item(state), self.forest.nodes[left].start);
        self.found.push((node, split, (left.0, right)));
        node
    }

    /// Undoes the shortening of a tail. A label's outermost term may plug the rest into an older label.
    fn plug(&mut self, mut context: TermId, mut filling: NodeId) -> Result<NodeId, Exceeded> {
        let mut chain = Vec::new();
        let result = loop {
            if let Some(&known) = self.plugged.get(&(context, filling)) {
                break known;
            }
            chain.push((context, filling));
            // Each link is here, and will be among those plugged.
            self.check_memory(8 * size_of_val(chain.as_slice()))?;
            let outermost = self.terms.terms[context];
            if let Operation::Plug = outermost.operation() {
                context = outermost.left;
                filling = self.fill(outermost.right, filling);
            } else {
                break self.fill(context, filling);
            }
        };
        for key in chain {
            self.plugged.insert(key, result);
        }
        Ok(result)
    }

    fn fill(&mut self, label: TermId, filling: NodeId) -> NodeId {
        let mut holed = vec![label];
        let mut next = 0;
        while let Some(&id) = holed.get(next) {
            let term = self.terms.terms[id];
            for id in [term.left, term.right, term.next] {
                if id.is_term() && self.of_term[id] == HOLED && !holed.contains(&id) {
                    holed.push(id);
                }
            }
            next += 1;
        }
        holed.sort_unstable();
        for &id in &holed {
            self.of_term[id] = self.product(self.terms.terms[id], filling);
        }
        let result = self.of_term[label];
        for &id in &holed {
            self.of_term[id] = HOLED;
        }
        result
    }

    #[inline]
    fn node(&mut self, kind: Kind, start: u32) -> NodeId {
        let nodes = &mut self.forest.nodes;
        let end = self.position;
        *self.current.entry((kind, start)).or_insert_with(|| {
            push_frugally(nodes, Node { kind, start, end, families: (0, 0) });
            NodeId::new(nodes.len() - 1)
        })
    }

    fn null(&mut self, kind: Kind, position: u32) -> NodeId {
        *self.nulled.entry((kind, position)).or_insert_with(|| {
            push_frugally(
                &mut self.forest.nodes,
                Node { kind, start: position, end: position, families: (0, 0) },
            );
            let node = NodeId::new(self.forest.nodes.len() - 1);
            self.unfinished.push(node);
            node
        })
    }

    fn null_item(&mut self, state: StateId, position: u32) -> NodeId {
        let item = self.forest.tables.items.at(state);
        match (item.length, item.symbol) {
            (1, Symbol::Rule(rule)) => self.null(Kind::Rule(rule), position),
            (2.., _) => self.null(Kind::Item(state), position),
            _ => NodeId::NONE,
        }
    }

    /// The derivations of the empty text are in the tables, not in terms.
    fn finish_nulls(&mut self) {
        let tables = self.forest.tables;
        while let Some(node) = self.unfinished.pop() {
            let Node { kind, start, .. } = self.forest.nodes[node];
            match kind {
                Kind::Rule(rule) => {
                    for production in tables.nullings.at(rule) {
                        let symbols = self.null_item(tables.productions.at(production).end, start);
                        self.found.push((node, production.0, (production.0, symbols)));
                    }
                    // A star needs the value of an empty round, though no tree shows one.
                    if let Some(round) = tables.rules.at(rule).star_of {
                        let round = self.null(Kind::Rule(round), start);
                        self.forest.rounds.insert(node, round);
                    }
                }
                Kind::Item(state) => {
                    if let Symbol::Rule(rule) = tables.items.at(state).symbol {
                        let left = self.null_item(tables.items.at(state).parent, start);
                        let right = self.null(Kind::Rule(rule), start);
                        self.found.push((node, start, (left.0, right)));
                    }
                }
                Kind::Token(_) => {}
            }
        }
    }

    /// Stores the families of the nodes that end at the current position, and moves on to `position`.
    fn advance(&mut self, position: u32) -> Result<(), Exceeded> {
        self.finish_nulls();
        let forest = &mut self.forest;
        forest.meter.spend(self.found.len() as u64)?;
        self.found.sort_unstable_by_key(|&(node, key, _)| u64::from(node.0) << 32 | u64::from(key));
        self.found.dedup_by_key(|&mut (node, key, _)| (node, key));
        for (node, _, family) in self.found.drain(..) {
            let (first, count) = &mut forest.nodes[node].families;
            *count += 1;
            *first = forest.families.len() as u32 + 1 - *count;
            push_frugally(&mut forest.families, family);
        }
        recycle(&mut self.current);
        recycle(&mut self.plugged);
        self.position = position;
        self.check_memory(0)
    }

    fn check_memory(&self, more: usize) -> Result<(), Exceeded> {
        let maps = map_bytes(&self.current) + map_bytes(&self.nulled) + map_bytes(&self.plugged);
        let lists = self.terms.bytes()
            + size_of_val(self.of_term.as_slice())
            + 2 * size_of_val(self.found.as_slice());
        self.forest.meter.hold(self.forest.bytes() + maps + lists + more)
    }
}
