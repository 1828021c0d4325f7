//! The rules that spell a token out: one with `#[leaf]`, or without a lexer, any.
//!
//! Each is `token = body`. It has no name and no action, and takes the value of its terminal.

use super::{Action, Lowering, Slot, Type};
use crate::analysis::Emptiness;
use crate::grammar::Declared;
use crate::lexer::Speller;
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Symbol, TerminalId};

impl Lowering<'_> {
    /// The symbol for `terminal` in a rule whose choices may be `settled`.
    pub(super) fn terminal(&mut self, terminal: TerminalId, settled: bool) -> Symbol {
        if self.grammar.scannerless.is_none() {
            return Symbol::Terminal(terminal);
        }
        let shown = &self.resolved.terminals.shown[terminal];
        let is_longest = shown.literal.is_none() && (settled || self.grammar.attributes.prefer_longest);
        if let Some(&known) = self.token_rules.get(&(terminal, is_longest)) {
            return Symbol::Rule(known);
        }
        let body = self.spell_out(terminal);
        let rule = self.token_rule(terminal, body);
        self.plain.rules[rule].info.longest = is_longest;
        self.token_rules.insert((terminal, is_longest), rule);
        Symbol::Rule(rule)
    }

    pub(super) fn find_leaf_type(&mut self, instance: RuleId) {
        let name = self.resolved.instances[instance].name;
        let value = match self.grammar.rules[name].declared {
            None | Some(Declared::Text) => Type::Text,
            Some(_) => Type::Rule(name, Vec::new()),
        };
        self.values.terminals[self.resolved.terminals.leaves[&name]] = Some(value);
    }

    /// The token that an `instance` is, if it has `#[leaf]`.
    pub(super) fn leaf(&mut self, instance: RuleId) -> Option<RuleId> {
        let own = self.plain.rules[instance].info;
        let terminal = *self.resolved.terminals.leaves.get(&own.owner)?;
        let rule = self.token_rule(terminal, instance);
        let info = &mut self.plain.rules[rule].info;
        info.owner = own.owner;
        info.is_labelled = true;
        info.longest = own.longest;
        info.settled = own.settled;
        Some(rule)
    }

    pub(super) fn find_empty_tokens(&mut self) {
        if !self.values.tokens.is_empty() {
            let rules = self.plain.rules.iter().zip(Emptiness::new(&self.plain).nullable);
            self.values.empty_tokens =
                rules.filter(|own| own.1).filter_map(|own| Some(own.0.info.token?.0)).collect();
        }
    }

    fn token_rule(&mut self, terminal: TerminalId, body: RuleId) -> RuleId {
        let rule = self.helper(false, None, [(vec![Slot::new(Symbol::Rule(body), false)], Action::Pass)]);
        self.plain.rules[rule].info.token = Some(terminal);
        self.plain.rules[rule].shown.clone_from(&self.resolved.terminals.shown[terminal].name);
        self.values.tokens.insert(rule, terminal);
        rule
    }

    /// A rule for what the speller of `terminal` matches. Each stage where ways meet or part gets a rule for the texts that
    /// lead there, so `a[bc]+` is `body = more; more = a [bc] | more [bc]`. Left recursion keeps the stack flat.
    fn spell_out(&mut self, terminal: TerminalId) -> RuleId {
        let body = self.add_rule(None, false, None);
        let Some((steps, finals)) = self.steps(terminal) else {
            // Letting it match something keeps its users from being blamed.
            self.add_helper_production(
                body,
                &[Slot::new(Symbol::Terminal(TerminalId::EDGE), false)],
                Action::Pass,
            );
            return body;
        };
        let rules: Vec<_> = junctions(&steps, &finals)
            .into_iter()
            .map(|is_junction| is_junction.then(|| self.add_rule(None, false, None)))
            .collect();
        // By stage, the symbols that lead there. A stage is first reached from an earlier one.
        let mut paths: Vec<Vec<Slot>> = rules
            .iter()
            .map(|rule| rule.iter().map(|&rule| Slot::new(Symbol::Rule(rule), false)).collect())
            .collect();
        for (from, characters, to) in steps {
            let mut path =
                if rules[from].is_some() { paths[from].clone() } else { core::mem::take(&mut paths[from]) };
            path.push(Slot::new(Symbol::Terminal(characters), false));
            match rules[to] {
                Some(rule) => _ = self.add_helper_production(rule, &path, Action::Pass),
                None => paths[to] = path,
            }
        }
        for (path, _) in paths.iter().zip(finals).filter(|own| own.1) {
            self.add_helper_production(body, path, Action::Pass);
        }
        body
    }

    /// The steps of the speller in the order of their stages, and by stage, whether it is final.
    fn steps(&mut self, terminal: TerminalId) -> Option<(Vec<Step>, Vec<bool>)> {
        let lexers = self.lexers.as_mut()?;
        let Speller(stages) = lexers.characters.spellers[terminal].as_ref()?;
        let mut steps = Vec::new();
        for (from, stage) in stages.iter().enumerate() {
            for (classes, to) in &stage.steps {
                steps.push((from, lexers.alphabet.reading(classes.clone())?, *to));
            }
        }
        Some((steps, stages.iter().map(|stage| stage.is_final).collect()))
    }
}

/// A stage, the characters that it reads, and the next.
type Step = (usize, TerminalId, usize);

/// By stage, whether several steps lead to it, or there are several things to do there. The first is never one.
fn junctions(steps: &[Step], finals: &[bool]) -> Vec<bool> {
    let mut arrivals = vec![0; finals.len()];
    let mut choices: Vec<usize> = finals.iter().map(|&is_final| usize::from(is_final)).collect();
    for &(from, _, to) in steps {
        choices[from] += 1;
        arrivals[to] += 1;
    }
    arrivals
        .into_iter()
        .zip(choices)
        .map(|(arrivals, choices)| arrivals > 1 || arrivals == 1 && choices > 1)
        .collect()
}
