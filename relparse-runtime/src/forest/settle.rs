//! Finding the ambiguity that remains.

use super::{Forest, Kind, NodeId};
use crate::prelude::*;

/// What the type of a rule does with several readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summing {
    /// It holds them in its ambiguous variant.
    Joins,
    /// It is a derived type without such a variant, so they are an error.
    Refuses,
    /// It is not a derived type, so they become readings of the node above.
    Lifts,
}

impl Forest<'_> {
    /// By node, whether it has several readings without looking into the declared rules under it.
    pub fn varying(&self) -> Vec<bool> {
        self.varying_through(|_| false)
    }

    fn varying_through(&self, looks_into: impl Fn(NodeId) -> bool) -> Vec<bool> {
        let mut varies = vec![false; self.size()];
        for node in self.order() {
            if self.terminal(node).is_some() {
                continue;
            }
            varies[node] = self.width(node) > 1
                || self.families(node).any(|family| {
                    family
                        .children()
                        .any(|child| varies[child] && (!self.is_boundary(family, child) || looks_into(child)))
                });
        }
        varies
    }

    /// By node, whether its readings are to be joined; or else the smallest node whose readings nothing joins.
    /// `summings` is by base rule, and any rule beyond it refuses.
    pub fn sums(&self, summings: &[Summing]) -> Result<Vec<bool>, NodeId> {
        let summing = |node: NodeId| match self.nodes[node].kind {
            Kind::Rule(rule) => {
                summings.get(self.tables.rules.at(rule).base.index()).copied().unwrap_or(Summing::Refuses)
            }
            _ => Summing::Lifts,
        };
        if let Some(node) = self.smallest_unjoined(summing) {
            return Err(node);
        }
        if !summings.contains(&Summing::Joins) {
            return Ok(vec![false; self.size()]);
        }
        let mut sums = self.varying_through(|node| summing(node) == Summing::Lifts);
        for node in NodeId::all(self.size()) {
            sums[node] &= summing(node) == Summing::Joins;
        }
        Ok(sums)
    }

    fn smallest_unjoined(&self, summing: impl Fn(NodeId) -> Summing) -> Option<NodeId> {
        let varies = self.varying();
        // By node: whether it is reached where nothing above would join its readings, and as a node of its own.
        let mut exposed = vec![false; self.size()];
        let mut culprits = vec![false; self.size()];
        let mut reach = |node: NodeId, is_boundary: bool, from_exposed: bool, exposed: &mut Vec<bool>| {
            let is_exposed = match summing(node) {
                Summing::Joins if is_boundary => false,
                Summing::Refuses if is_boundary => true,
                _ => from_exposed,
            };
            exposed[node] |= is_exposed;
            culprits[node] |= is_exposed && is_boundary && varies[node];
        };
        reach(self.root, true, true, &mut exposed);
        let order = self.order();
        for &node in order.iter().rev() {
            for family in self.families(node) {
                for child in family.children() {
                    reach(child, self.is_boundary(family, child), exposed[node], &mut exposed);
                }
            }
        }
        let size = |node: &NodeId| (self.nodes[*node].end - self.nodes[*node].start, self.nodes[*node].start);
        order.into_iter().filter(|&node| culprits[node]).min_by_key(size)
    }
}
