//! The rules inside tokens.
//!
//! What a token calls is copied and *hidden*. No tree or value sees such a copy, so all of its choices are settled, and it
//! may take any form that has as many derivations in the same order.

mod merge;

use super::alphabet::Alphabet;
use super::analysis::{Emptiness, Examples, Sentence, prune};
use super::diagnostic::Diagnostic;
use super::grammar::Grammar;
use super::plain::{Plain, Production, Special, Use};
use crate::prelude::*;
use relparse_runtime::tables::{Origin, OriginId, RuleId, Symbol, TerminalId};

pub(crate) fn hide(grammar: &Grammar, plain: &mut Plain, alphabet: &mut Alphabet) -> Result<(), Diagnostic> {
    let tokens = tokens(plain);
    let has_leaves = grammar.rules.iter().any(|rule| rule.attributes.leaf);
    let mut hider = Hider { grammar, plain, has_leaves, copies: HashMap::new(), pending: Vec::new() };
    // Tokens may call each other, so all are copied before any is changed.
    let bodies: Vec<_> = tokens.iter().map(|&(rule, _)| hider.productions(rule)).collect();
    while let Some((source, copy)) = hider.pending.pop() {
        hider.plain.rules[copy].productions = hider.productions(source);
        hider.plain.rules[copy].info.star_of =
            hider.plain.rules[source].info.star_of.map(|round| hider.copy(round));
    }
    for (&(rule, _), productions) in tokens.iter().zip(bodies) {
        plain.rules[rule].productions = productions;
        // The choices inside are settled now. Unless they may choose its length, that must be compared first.
        let info = &mut plain.rules[rule].info;
        info.has_open_end = has_leaves && !info.longest && !info.settled;
        info.longest |= info.has_open_end;
    }
    if grammar.scannerless.is_some() {
        merge::simplify(plain, alphabet);
        add_token_entry(plain, &tokens);
    }
    if !tokens.is_empty() {
        prune(plain);
    }
    plain.check_size(grammar.name.place, "split it into several grammars")
}

/// The rules that spell a token out, and are in some sentence.
fn tokens(plain: &Plain) -> Vec<(RuleId, TerminalId)> {
    let rules = RuleId::all(plain.rules.len()).zip(&plain.rules).filter(|own| !own.1.productions.is_empty());
    rules.filter_map(|(id, rule)| Some((id, rule.info.token?))).collect()
}

struct Hider<'a> {
    grammar: &'a Grammar,
    plain: &'a mut Plain,
    /// Without a `#[leaf]`, there is nothing to settle, and a program need not link what compares readings.
    has_leaves: bool,
    copies: HashMap<RuleId, RuleId>,
    /// Each with its copy.
    pending: Vec<(RuleId, RuleId)>,
}

impl Hider<'_> {
    fn productions(&mut self, rule: RuleId) -> Vec<Production> {
        let mut productions = self.plain.rules[rule].productions.clone();
        for used in productions.iter_mut().flat_map(|production| &mut production.uses) {
            if let Some(callee) = used.rule() {
                used.symbol = Symbol::Rule(self.copy(callee));
            }
        }
        productions
    }

    fn copy(&mut self, rule: RuleId) -> RuleId {
        if matches!(self.plain.rules[rule].special, Some(Special::Test { .. })) {
            return rule;
        }
        *self.copies.entry(rule).or_insert_with(|| {
            let mut copy = self.plain.rules[rule].clone();
            let info = &mut copy.info;
            let attributes = &self.grammar.rules[info.owner].attributes;
            info.is_labelled |= info.name.is_some() && attributes.label.is_some() && !attributes.leaf;
            info.name = None;
            info.is_hidden = true;
            info.longest |= info.token.take().is_some() && !info.settled;
            info.settled = self.has_leaves;
            let copy = RuleId::push(&mut self.plain.rules, copy);
            self.pending.push((rule, copy));
            copy
        })
    }
}

/// Adds `start = ⊢ token ⊣; token = A a | B b`, where `A` is the terminal that the rule `a` spells out.
fn add_token_entry(plain: &mut Plain, tokens: &[(RuleId, TerminalId)]) {
    let is_reachable = plain.reachable();
    let any = plain.add_rule(None, false);
    for &(rule, terminal) in tokens.iter().filter(|token| is_reachable[token.0]) {
        add_production(plain, any, &[Symbol::Terminal(terminal), Symbol::Rule(rule)]);
    }
    let edge = Symbol::Terminal(TerminalId::EDGE);
    // There may be no token, and an entry point must match something.
    add_production(plain, any, &[edge]);
    let start = plain.add_rule(None, false);
    add_production(plain, start, &[edge, Symbol::Rule(any), edge]);
    plain.starts.push(start);
}

fn add_production(plain: &mut Plain, rule: RuleId, symbols: &[Symbol]) {
    plain.marks.push(Vec::new());
    let origin = Some(OriginId::push(&mut plain.origins, Origin::default()));
    let uses = symbols.iter().copied().map(Use::any).collect();
    plain.rules[rule].productions.push(Production { uses, origin });
}

/// Lets each token that can have a text also be read as its terminal, which no input has. Returns an example of each.
pub(crate) fn admit_terminals(plain: &mut Plain) -> Vec<(TerminalId, Sentence)> {
    let tokens = tokens(plain);
    if tokens.is_empty() {
        return Vec::new();
    }
    let emptiness = Emptiness::new(plain);
    let examples = Examples::new(plain, &emptiness);
    let example = |&(rule, terminal): &(RuleId, TerminalId)| Some((terminal, examples.filled[rule].clone()?));
    let examples = tokens.iter().filter_map(example).collect();
    for (rule, terminal) in tokens.into_iter().filter(|token| emptiness.filled[token.0]) {
        let productions = &mut plain.rules[rule].productions;
        productions.push(Production {
            uses: vec![Use::any(Symbol::Terminal(terminal))],
            origin: productions[0].origin,
        });
    }
    examples
}
