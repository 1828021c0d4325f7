//! From plain productions to tables.

mod atomic;
mod cheapest;
mod minimise;
mod network;
mod sets;

pub(crate) use sets::Sets;

use super::analysis::Analysis;
use super::diagnostic::Diagnostic;
use super::grammar::Grammar;
use super::lexer::Lexers;
use super::plain::Plain;
use crate::prelude::*;
use network::Network;
use relparse_runtime::tables::{NameId, Set, SetId, Tables, Terminal};

/// Numbers of states before optimisation. Those after it are in the tables.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The network, with each production on its own.
    pub network: usize,
    /// The atomic automata.
    pub atomics: usize,
}

pub(crate) fn build(
    grammar: &Grammar,
    terminals: Vec<Terminal>,
    lexers: Lexers,
    plain: &Plain,
    analysis: &Analysis,
    optimise: bool,
) -> Result<(Tables, Sizes), Diagnostic> {
    let Lexers { lexicon, alphabet, mut sets, .. } = lexers;
    let mut network = Network::new(plain, analysis, &mut sets, optimise);
    cheapest::fill(&mut network, plain, analysis, &terminals);
    let mut derivation = atomic::build(&network, analysis, &mut sets).ok_or_else(|| {
        Diagnostic::too_large(
            grammar.name.place,
            "edges in its atomic automata",
            atomic::MOST_EDGES,
            "shorten the chains of rules that begin with another rule",
        )
    })?;
    derivation.entries =
        plain.starts.iter().map(|&start| network.states[network.starts[start]].reads[0].1).gather();
    let productions = plain.rules.iter().flat_map(|rule| &rule.productions);
    let sizes = Sizes {
        network: productions.map(|production| production.uses.len() + 1).sum(),
        atomics: derivation.atomics.len(),
    };
    let recognition = if optimise { minimise::both(&mut derivation) } else { derivation.clone() };
    let tables = Tables {
        terminals,
        classes: alphabet.classes,
        labels: labels(grammar, &network, &sets),
        sets: sets.into_vec(),
        lexicon,
        recognition,
        derivation,
        prefers_first: network.rules.iter().any(|rule| rule.settled),
        prefers_longest: network.rules.iter().any(|rule| rule.longest),
        items: network.items,
        rules: network.rules,
        productions: network.productions,
        origins: plain.origins.clone(),
        names: grammar.rules.iter().map(|rule| rule.name.text.clone()).gather(),
        owners: (0..)
            .zip(&grammar.rules)
            .flat_map(|(name, rule)| vec![NameId(name); rule.alternatives.len()])
            .gather(),
        fields: plain.fields.clone(),
        actions: Set::default(),
    };
    Ok((tables, sizes))
}

fn labels(grammar: &Grammar, network: &Network, sets: &Sets) -> Vec<(String, SetId)> {
    let label = |rule: &relparse_runtime::tables::Rule| {
        Some((grammar.rules[rule.name?].attributes.label.clone()?, rule.first))
    };
    let mut labels: Vec<_> = network.rules.iter().filter_map(label).gather();
    labels.order_by(|&(_, first)| (core::cmp::Reverse(sets.get(first).iter().count()), first));
    labels.dedup();
    labels
}
