//! From plain productions to tables.

mod atomic;
mod cheapest;
mod draft;
mod minimise;
mod network;

use super::analysis::Analysis;
use super::diagnostic::Diagnostic;
use super::grammar::{Grammar, Rule};
use super::lexer::Lexers;
use super::plain::Plain;
use crate::prelude::*;
use network::Network;
use relparse_runtime::tables::{EntryId, Lists, NameId, Set, SetTable, Tables, Terminal};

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
    let network = Network::new(plain, analysis, &mut sets, optimise);
    let cheapest = cheapest::find(&network, plain, analysis, &terminals);
    let mut derivation = atomic::build(&network, analysis, &mut sets).ok_or_else(|| {
        Diagnostic::too_large(
            grammar.name.place,
            "edges in its atomic automata",
            atomic::MOST_EDGES,
            "shorten the chains of rules that begin with another rule",
        )
    })?;
    derivation.entries =
        plain.starts.iter().map(|&start| network.states[network.starts[start]].reads[0].1).collect();
    let productions = plain.rules.iter().flat_map(|rule| &rule.productions);
    let sizes = Sizes {
        network: productions.map(|production| production.uses.len() + 1).sum(),
        atomics: derivation.atomics.len(),
    };
    let recognition = if optimise { minimise::both(&mut derivation) } else { derivation.clone() };
    let tables = Tables {
        terminal_count: terminals.len() as u32,
        named_count: terminals.iter().take_while(|terminal| terminal.characters.is_empty()).count() as u32,
        has_leaves: network.rules.iter().any(|rule| rule.token.is_some()),
        token_entry: grammar.scannerless.map(|_| EntryId::new(plain.starts.len() - 1)),
        terminals: terminals.into(),
        classes: Lists::new(&alphabet.classes),
        labels: grammar.rules.iter().map(label).collect::<Vec<_>>().into(),
        leads: Lists::default(),
        sets: SetTable::new(&sets.into_vec(), alphabet.classes.len()),
        lexicon,
        recognition: recognition.pack(),
        derivation: derivation.pack(),
        prefers_first: network.rules.iter().any(|rule| rule.settled),
        prefers_longest: network.rules.iter().any(|rule| rule.longest),
        items: network.items.into_iter().collect(),
        rules: network.rules.into_iter().collect(),
        nullings: Lists::new(&network.nullings),
        cheapest: cheapest.into(),
        productions: network.productions.into_iter().collect(),
        origins: plain.origins.iter().copied().collect(),
        marks: Lists::new(&plain.marks),
        matchers: Default::default(),
        names: grammar.rules.iter().map(|rule| rule.name.text.clone()).collect::<Vec<_>>().into(),
        owners: (0..)
            .zip(&grammar.rules)
            .flat_map(|(name, rule)| vec![NameId(name); rule.alternatives.len()])
            .collect(),
        fields: plain.fields.clone().into(),
        actions: Set::default(),
        targets: Default::default(),
    };
    Ok((tables, sizes))
}

/// What messages call `rule` where it can begin.
fn label(rule: &Rule) -> Option<String> {
    rule.attributes.label.clone().or_else(|| rule.attributes.leaf.then(|| rule.name.text.clone()))
}
