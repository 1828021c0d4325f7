//! What syntax errors and repairs need to know of tokens and rules, to tell the likely from the unlikely.

mod names;
mod operators;
pub(crate) mod punctuation;

use crate::analysis::Analysis;
use crate::plain::{Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{Lists, Rule, RuleId, Symbol, Tables};

/// Fills in the leads of the rules, and what is a name, a keyword or an operator.
pub(crate) fn assign(plain: &Plain, analysis: &Analysis, tables: &mut Tables) {
    let leads: Vec<_> = RuleId::all(plain.rules.len())
        .map(|rule| leads(plain, analysis, rule, tables.is_scannerless()))
        .collect();
    tables.leads = Lists::new(&leads);
    if tables.is_scannerless() {
        return;
    }
    let is_flat = flat_rules(plain);
    let mut terminals = tables.terminals.to_vec();
    names::find_words(tables, &mut terminals);
    operators::find(plain, analysis, &is_flat, &mut terminals);
    let is_name = names::find_rules(plain, &leads, &is_flat, &terminals);
    tables.rules = tables.rules.iter().zip(is_name).map(|(rule, is_name)| Rule { is_name, ..rule }).collect();
    tables.terminals = terminals.into();
}

fn leads(plain: &Plain, analysis: &Analysis, rule: RuleId, is_scannerless: bool) -> Vec<(Symbol, bool)> {
    let emptiness = &analysis.emptiness;
    let mut leads = Vec::new();
    for production in &plain.rules[rule].productions {
        let needed: Vec<&Use> =
            production.uses.iter().filter(|&&used| !emptiness.is_nullable(used)).collect();
        for used in emptiness.leading(&production.uses) {
            let symbol = match used.symbol {
                // A message needs all the characters that a terminal reads.
                Symbol::Terminal(terminal) if !is_scannerless => {
                    Symbol::Terminal(analysis.alphabet.declared(terminal))
                }
                rule => rule,
            };
            leads.push((symbol, needed.is_empty() || needed == [&used]));
        }
    }
    leads.sort();
    leads.dedup();
    leads
}

/// By rule, whether no recursion or repetition lies under it.
fn flat_rules(plain: &Plain) -> Vec<bool> {
    let mut is_flat = vec![false; plain.rules.len()];
    plain.bottom_up(|rule| {
        let is_new = !is_flat[rule] && plain.callees(rule).all(|callee| is_flat[callee]);
        is_flat[rule] |= is_new;
        is_new
    });
    is_flat
}
