//! The `ambiguity` lint. A search and probes propose inputs, and the real lexer and engine judge them, so that a
//! report is never a false alarm. Silence proves nothing: the question is undecidable.

mod decisions;
mod mend;
mod probes;
mod reading;
mod samples;
mod search;
mod trials;

pub use decisions::{Decision, Example};
pub use reading::Attribute;
pub(crate) use samples::spell_examples;

use super::analysis::{Analysis, Examples, Sentence};
use super::diagnostic::Diagnostics;
use super::grammar::{Grammar, Lint, LintLevel};
use super::plain::Plain;
use crate::prelude::*;
use mend::Mend;
use relparse_runtime::error::Ambiguity;
use relparse_runtime::parser::Program;
use relparse_runtime::tables::{EntryId, NameId, RuleId, Tables};
use trials::{Trials, Witness};

/// A compiled grammar, and how many times the usual budgets may be spent on it.
#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) plain: &'a Plain,
    pub(crate) analysis: &'a Analysis,
    pub(crate) tables: &'a Tables,
    pub(crate) effort: usize,
}

impl Inquiry<'_> {
    pub(crate) fn lint(self, diagnostics: &mut Diagnostics) {
        let Self { grammar, plain, .. } = self;
        let level = |name: NameId| grammar.level(Lint::Ambiguity, &grammar.rules[name].attributes);
        let watched: Vec<_> =
            NameId::all(grammar.rules.len()).filter(|&name| level(name) != LintLevel::Allow).collect();
        let suspects =
            if grammar.attributes.prefer_first || watched.is_empty() { Vec::new() } else { self.suspects() };
        if suspects.is_empty() {
            return;
        }
        let program = Program::from_tables(self.tables.clone());
        let ambiguous = Trials::new(&program, self).run(suspects);
        let witnesses: Vec<_> = ambiguous.into_iter().filter_map(Witness::new).collect();
        for rule in watched {
            if let Some(shortest) = witnesses.iter().find(|witness| witness.rule == rule) {
                let name = &grammar.rules[rule].name;
                let help = Mend::new(grammar, plain, rule, &witnesses).help(shortest);
                diagnostics.lint(
                    Lint::Ambiguity,
                    level(rule),
                    name.place,
                    message(&name.text, shortest),
                    &help,
                );
            }
        }
    }

    fn suspects(self) -> Vec<(EntryId, Sentence)> {
        let examples = Examples::new(self.plain, &self.analysis.emptiness);
        let proposed = [search::PairSearch::run(self, &examples), probes::Prober::run(self, &examples)];
        let mut suspects = sentences(proposed, &examples);
        suspects.retain(|&(entry, _)| Some(entry) != self.tables.token_entry);
        suspects
    }
}

/// Whole sentences: the shortest that each source has for each rule, then the second shortest, and so on.
fn sentences(proposed: [Vec<(RuleId, Sentence)>; 2], examples: &Examples) -> Vec<(EntryId, Sentence)> {
    let mut ranked = Vec::new();
    for mut pieces in proposed {
        pieces.sort_by_key(|(rule, middle)| (*rule, middle.len(), middle.clone()));
        pieces.dedup();
        for (rank, (rule, middle)) in
            pieces.chunk_by(|left, right| left.0 == right.0).flat_map(|of_rule| of_rule.iter().enumerate())
        {
            ranked.extend(
                examples.contexts[*rule]
                    .iter()
                    .map(|context| (rank, (context.entry, context.around(middle)))),
            );
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, suspect)| suspect).collect()
}

fn message(rule: &str, Witness { text, unbeaten, node, .. }: &Witness) -> String {
    let text = unbeaten.tables.lexicon.content(text);
    let Ambiguity { readings: [first, second], .. } = unbeaten.describe(*node, text);
    let input = if text.is_empty() {
        "the empty input".to_string()
    } else {
        format!("the input `{}`", relparse_runtime::error::one_line(&text.shown(), 200))
    };
    format!("`{rule}` is ambiguous: in {input}, it reads as {first} and as {second}")
}
