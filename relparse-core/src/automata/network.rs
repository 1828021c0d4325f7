//! The recursive transition network, left-factored: each rule is the tree of its productions' prefixes.
//!
//! A tree loses no derivation, and unlike a determinized rule it is never larger than the productions.

use super::draft::State;
use crate::analysis::Analysis;
use crate::plain::{Plain, Use};
use crate::prelude::*;
use crate::sets::Sets;
use relparse_runtime::tables::{Item, Production, ProductionId, Rule, RuleId, StateId, Symbol};

#[derive(Default)]
pub(super) struct Network {
    /// A state comes before all that it leads to.
    pub(super) states: Vec<State>,
    pub(super) items: Vec<Item>,
    /// By rule.
    pub(super) starts: Vec<StateId>,
    pub(super) rules: Vec<Rule>,
    pub(super) nullings: Vec<Vec<ProductionId>>,
    pub(super) productions: Vec<Production>,
}

impl Network {
    pub(super) fn new(plain: &Plain, analysis: &Analysis, sets: &mut Sets, left_factor: bool) -> Self {
        let mut network = Self::default();
        let mut children = HashMap::new();
        for (rule, source) in RuleId::all(plain.rules.len()).zip(&plain.rules) {
            let info = Rule { first: sets.intern(&analysis.first[rule]), ..source.info };
            let mut nullings = Vec::new();
            let start = network.add_state(Item { rule, ..Item::default() });
            // Gaps can give an entry point several productions, and it must have one state to begin in.
            let is_start = plain.starts.contains(&rule);
            for production in &source.productions {
                // In a rule that climbs, the state after an operand must tell what is chosen there.
                let is_climb =
                    production.origin.map_or(info.climbs, |origin| plain.origins[origin].operator.is_some());
                let apart = (is_climb || !left_factor && !is_start).then_some(network.productions.len());
                let end = production.uses.iter().fold(start, |state, &used| {
                    let child = *children
                        .entry((state, used, apart))
                        .or_insert_with(|| network.add_child(state, used, analysis));
                    if let Some(origin) = production.origin {
                        let (least, greatest) = network.items[child].origins.unwrap_or((origin, origin));
                        network.items[child].origins = Some((least.min(origin), greatest.max(origin)));
                    }
                    child
                });
                let origin = production.origin;
                let length = production.uses.len() as u32;
                let is_link = info.lazy_rounds.is_some() || is_climb && origin.is_some();
                let id = ProductionId::push(
                    &mut network.productions,
                    Production { rule, end, origin, length, is_link },
                );
                network.states[end].reduces.push(id);
                if analysis.emptiness.are_nullable(&production.uses) {
                    nullings.push(id);
                }
            }
            network.starts.push(start);
            network.rules.push(info);
            network.nullings.push(nullings);
        }
        for state in StateId::all(network.states.len()).rev() {
            network.look_ahead(state, analysis, sets);
        }
        network
    }

    fn add_state(&mut self, item: Item) -> StateId {
        self.items.push(item);
        StateId::push(&mut self.states, State { has_one_symbol: item.length == 1, ..State::default() })
    }

    fn add_child(&mut self, parent: StateId, used: Use, analysis: &Analysis) -> StateId {
        let Item { rule, length, .. } = self.items[parent];
        let symbol = match used.symbol {
            Symbol::Terminal(terminal) => Symbol::Terminal(analysis.alphabet.declared(terminal)),
            rule => rule,
        };
        let child = self.add_state(Item { parent, symbol, length: length + 1, rule, origins: None });
        if analysis.emptiness.is_filled(used) {
            self.states[parent].reads.push((used.symbol, child));
        }
        if analysis.emptiness.is_nullable(used) {
            self.states[parent].nulls.push(child);
        }
        child
    }

    fn look_ahead(&mut self, id: StateId, analysis: &Analysis, sets: &mut Sets) {
        let state = &self.states[id];
        let mut first = relparse_runtime::tables::Set::default();
        for &(symbol, _) in &state.reads {
            match symbol {
                Symbol::Terminal(terminal) => first.absorb(analysis.alphabet.classes_of(terminal)),
                Symbol::Rule(rule) => first.absorb(sets.get(self.rules[rule].first)),
            };
        }
        for &next in &state.nulls {
            first.absorb(sets.get(self.states[next].first));
        }
        let nullable =
            !state.reduces.is_empty() || state.nulls.iter().any(|&next| self.states[next].nullable);
        self.states[id].first = sets.intern(&first);
        self.states[id].nullable = nullable;
    }

    /// Each symbol that can be the first of `rule` with a token, with the state after it.
    pub(super) fn corners(&self, rule: RuleId) -> Vec<(Symbol, StateId)> {
        let mut corners = Vec::new();
        let mut pending = vec![self.starts[rule]];
        while let Some(state) = pending.pop() {
            corners.extend_from_slice(&self.states[state].reads);
            pending.extend_from_slice(&self.states[state].nulls);
        }
        corners
    }

    /// By rule, whether it is called other than as a left corner.
    pub(super) fn called(&self) -> Vec<bool> {
        let mut called = vec![false; self.rules.len()];
        for (state, _) in self.states.iter().zip(&self.items).filter(|(_, item)| item.length > 0) {
            for &(symbol, _) in &state.reads {
                if let Symbol::Rule(rule) = symbol {
                    called[rule] = true;
                }
            }
        }
        called
    }
}
