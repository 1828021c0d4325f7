//! What can come next, in the detail that a message needs.

use super::graph::VertexId;
use super::{Network, Relation};
use crate::prelude::*;
use crate::tables::{Set, Symbol};

#[derive(Default)]
pub(crate) struct Prospect {
    pub(crate) classes: Set,
    /// The terminals and the rules that come next in the rules that have begun.
    pub(crate) symbols: Vec<Symbol>,
    /// The terminals among those that can end their rule.
    pub(crate) finishers: Set,
}

impl Prospect {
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
