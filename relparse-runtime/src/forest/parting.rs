//! Where two readings of a node part.

use core::ops::Range;

use super::{Forest, NodeId, Odometer, Visit, Walk};
use crate::prelude::*;
use crate::tables::OriginId;

/// A node with no more tokens than this can be shown whole.
pub(super) const SHORT: u32 = 12;

/// Where a production of the user's ends, where it began, and which it is.
type Reduction = (u32, u32, OriginId);

impl Forest<'_> {
    /// The tokens around the first place where the first two readings of `node` finish different productions.
    /// In a long list, that is the items that differ.
    pub(super) fn parting(&self, node: NodeId) -> Range<u32> {
        let whole = self.nodes[node].start..self.nodes[node].end;
        let mut odometer = Odometer::default();
        if whole.end - whole.start <= SHORT {
            return whole;
        }
        let [left, right] = [(); 2].map(|()| self.reductions(node, &mut odometer));
        let common = left.iter().zip(&right).take_while(|(left, right)| left == right).count();
        let place = match (left.get(common), right.get(common)) {
            // Right recursion finishes everything at the end, so there it is the starts that differ.
            (Some(left), Some(right)) if left.0 == right.0 && left.0 - left.1.max(right.1) > SHORT => {
                left.1.max(right.1)
            }
            (Some(left), Some(right)) => left.0.min(right.0),
            (Some(only), None) | (None, Some(only)) => only.0,
            (None, None) => return whole,
        };
        let [left, right] = [&left, &right].map(|all| {
            let near = all[common..].iter().take_while(|reduction| reduction.0 <= place + SHORT);
            near.filter(|reduction| reduction.0 - reduction.1 <= SHORT).collect::<Interner<_>>()
        });
        let around = whole.start.max(place - 1)..whole.end.min(place + 2);
        let both = left.values.iter().chain(&right.values);
        both.filter(|&reduction| left.contains(reduction) != right.contains(reduction))
            .fold(around, |all, &&(end, start, _)| all.start.min(start)..all.end.max(end))
    }

    /// Those of the reading that `odometer` shows, which is then turned. What lies inside an empty child is left out.
    fn reductions(&self, node: NodeId, odometer: &mut Odometer) -> Vec<Reduction> {
        let mut walk = Walk::new(node);
        let mut reductions = Vec::new();
        while let Some(visit) = walk.next(self, odometer) {
            match visit {
                Visit::Child(child) if self.nodes[child].start < self.nodes[child].end => walk.enter(child),
                // Readings may differ in nothing but where a token ends.
                Visit::Token(token, _) if self.tables.has_leaves => {
                    reductions.push((self.nodes[token].end, self.nodes[token].start, OriginId(u32::MAX)));
                }
                Visit::Close(inner, production) => {
                    let inner = &self.nodes[inner];
                    let production = self.tables.productions.at(production);
                    // A repetition's nodes reach back to its first round, wherever the readings part.
                    let origin = production
                        .origin
                        .filter(|_| self.tables.rules.at(production.rule).lazy_rounds.is_none());
                    reductions.extend(origin.map(|origin| (inner.end, inner.start, origin)));
                }
                _ => {}
            }
        }
        odometer.turn();
        reductions
    }
}
