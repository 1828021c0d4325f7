//! The value of a forest in a semiring.

use super::{Depth, Family, Forest, Kind, NodeId};
use crate::prelude::*;
use crate::tables::{AlternativeId, NameId, TerminalId};

/// A semiring with its valuation. Any operation may fail.
pub trait Fold {
    /// An element of the semiring.
    type Value: Clone;
    /// Why there is no value.
    type Error;

    /// The empty product.
    fn one(&mut self) -> Self::Value;
    /// The sum of two values.
    fn plus(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Self::Error>;
    /// The product of two values, in this order.
    fn times(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Self::Error>;
    /// The sum of all powers of `round`, which is the value of the empty round at `node`.
    fn star(&mut self, round: &Self::Value, node: NodeId) -> Result<Self::Value, Self::Error>;
    /// The value of the token at `node`.
    fn shift(&mut self, terminal: TerminalId, node: NodeId) -> Self::Value;
    /// The value of calling a declared rule, deriving `symbols`, and reducing.
    fn enclose(
        &mut self,
        rule: NameId,
        symbols: Self::Value,
        alternative: AlternativeId,
    ) -> Result<Self::Value, Self::Error>;
}

impl Forest<'_> {
    /// The sum over all derivations. Each node's value is computed once, and dropped after its last use.
    pub fn fold<F: Fold>(&self, fold: &mut F) -> Result<F::Value, F::Error> {
        let order = self.order_with(Depth::Rounds);
        let mut values = Values {
            uses: vec![0; self.size()],
            slots: vec![0; self.size()],
            held: Vec::new(),
            free: Vec::new(),
        };
        for &node in &order {
            self.for_children(node, |child| values.uses[child] += u32::from(self.counts_in(node, child)));
        }
        for (_, &round) in self.rounds.iter() {
            values.uses[round] += 1;
        }
        let mut value = None;
        for &node in &order {
            value = self.fold_node(node, fold, &mut values)?;
            if values.uses[node] > 0 {
                values.put(node, value.take());
            }
        }
        Ok(value.unwrap_or_else(|| fold.one()))
    }

    fn fold_node<F: Fold>(
        &self,
        node: NodeId,
        fold: &mut F,
        values: &mut Values<F::Value>,
    ) -> Result<Option<F::Value>, F::Error> {
        if let Kind::Token(terminal) = self.nodes[node].kind {
            return Ok((values.uses[node] > 0).then(|| fold.shift(terminal, node)));
        }
        if !self.rounds.is_empty()
            && let Some(&round) = self.rounds.get(&node)
        {
            return values.take(round).map(|value| fold.star(&value, round)).transpose();
        }
        let mut sum = None;
        for family in self.families(node) {
            let product = self.fold_family(node, family, fold, values)?;
            sum = Some(match sum {
                Some(sum) => fold.plus(&sum, &product)?,
                None => product,
            });
        }
        match (self.terminal(node), sum) {
            (Some(terminal), Some(readings)) => {
                let token = fold.shift(terminal, node);
                fold.times(&token, &readings).map(Some)
            }
            (_, sum) => Ok(sum),
        }
    }

    /// Whether `child` has a value as a part of `parent`. What spells a token out takes no steps, and only counts the ways.
    fn counts_in(&self, parent: NodeId, child: NodeId) -> bool {
        let is_inside = || self.rule_of(parent).is_some_and(|rule| rule.is_hidden || rule.token.is_some());
        !(self.tables.has_leaves && matches!(self.nodes[child].kind, Kind::Token(_)) && is_inside())
    }

    fn fold_family<F: Fold>(
        &self,
        node: NodeId,
        family: Family,
        fold: &mut F,
        values: &mut Values<F::Value>,
    ) -> Result<F::Value, F::Error> {
        match family {
            Family::Pair(left, right) if !self.counts_in(node, left) || !self.counts_in(node, right) => {
                let other = [left, right].into_iter().find(|&child| self.counts_in(node, child));
                Ok(other.and_then(|other| values.take(other)).unwrap_or_else(|| fold.one()))
            }
            Family::Pair(left, right) => {
                let product =
                    values.get(left).zip(values.get(right)).map(|(left, right)| fold.times(left, right));
                values.release(left);
                values.release(right);
                product.unwrap_or_else(|| Ok(fold.one()))
            }
            Family::Production(production, symbols) => {
                let symbols = symbols.filter(|&symbols| self.counts_in(node, symbols));
                let symbols = symbols.and_then(|symbols| values.take(symbols)).unwrap_or_else(|| fold.one());
                match self.name(node).zip(self.tables.alternative(production)) {
                    Some((rule, alternative)) => fold.enclose(rule, symbols, alternative),
                    None => Ok(symbols),
                }
            }
        }
    }
}

/// The values that are still needed. Few are at any time, so they share a short list.
struct Values<V> {
    /// By node.
    uses: Vec<u32>,
    /// By node, where its value is held.
    slots: Vec<u32>,
    held: Vec<Option<V>>,
    free: Vec<u32>,
}

impl<V: Clone> Values<V> {
    fn put(&mut self, node: NodeId, value: Option<V>) {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.held.push(None);
            self.held.len() as u32 - 1
        });
        self.slots[node] = slot;
        self.held[slot as usize] = value;
    }

    fn get(&self, node: NodeId) -> Option<&V> {
        self.held[self.slots[node] as usize].as_ref()
    }

    /// Counts one use, and gives the value up if it was the last.
    fn release(&mut self, node: NodeId) -> Option<V> {
        self.uses[node] -= 1;
        if self.uses[node] > 0 {
            return None;
        }
        self.free.push(self.slots[node]);
        self.held[self.slots[node] as usize].take()
    }

    fn take(&mut self, node: NodeId) -> Option<V> {
        self.release(node).or_else(|| self.get(node).cloned())
    }
}
