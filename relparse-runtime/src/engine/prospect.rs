//! What can come next, in the detail that a message needs.

use super::graph::VertexId;
use super::{Network, Relation};
use crate::prelude::*;
use crate::tables::{Set, SpacingId, Symbol, Tables};

#[derive(Clone, Default)]
pub(crate) struct Prospect {
    pub(crate) classes: Set,
    /// The terminals and the rules that come next in the rules that have begun.
    pub(crate) symbols: Vec<Symbol>,
    /// The terminals among those that can end their rule.
    pub(crate) finishers: Set,
    /// Those that `classes` has been narrowed to. A message needs that done.
    pub(crate) spacings: Vec<SpacingId>,
}

impl Prospect {
    /// The same for the lexer's classes that can come with this `spacing`.
    pub(crate) fn with_spacing(&self, tables: &Tables, spacing: SpacingId) -> Self {
        self.with_spacings(tables, vec![spacing])
    }

    /// The same for any of several. If nothing can come with those, the spacing is at fault, and is passed over.
    pub(crate) fn with_spacings(&self, tables: &Tables, spacings: Vec<SpacingId>) -> Self {
        let classes = tables.lexicon.gaps.unspaced(&self.classes, &spacings);
        if classes.is_empty() && spacings != [SpacingId::ANY] {
            return self.with_spacing(tables, SpacingId::ANY);
        }
        Self { classes, spacings, ..self.clone() }
    }

    /// Adds what `root` can read, and says whether what lies under the sink has a say too.
    pub(crate) fn add(&mut self, network: Network, relation: &mut Relation, root: VertexId) -> bool {
        let (classes, uncovers) = relation.expected(network, root);
        self.classes.absorb(&classes);
        for (edge, _) in &relation.agenda.derivatives {
            for (symbol, next) in network.automata.reads.at(edge.state) {
                self.symbols.push(symbol);
                if let Symbol::Terminal(terminal) = symbol
                    && network.automata.states.at(next).nullable
                {
                    self.finishers.insert(network.tables.class_of(terminal).0);
                }
            }
        }
        uncovers
    }
}
