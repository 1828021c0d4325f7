//! Mistakes in a grammar, as data.

use super::grammar::{Attributes, Grammar, Lint, LintLevel, Place};
use crate::prelude::*;

/// One mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Where it is.
    pub place: Place,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
    /// The lint that found it, if any.
    pub lint: Option<Lint>,
    /// Whether it fails the build.
    pub is_error: bool,
}

impl Diagnostic {
    /// A mistake that always fails the build.
    pub fn error(place: Place, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { place, message: message.into(), help: help.into(), lint: None, is_error: true }
    }

    /// A construction that grew past its budget.
    pub(crate) fn too_large(place: Place, what: &str, budget: usize, help: &str) -> Self {
        Self::error(place, format!("the grammar is too large: it needs more than {budget} {what}"), help)
    }
}

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub(crate) found: Vec<Diagnostic>,
    /// Each `#[expect]` whose lint has found something.
    met: Interner<(Place, usize)>,
}

impl Diagnostics {
    /// A rule with parameters is checked once for each use, so the same mistake may come again.
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        if !self.found.iter().any(|known| known.place == diagnostic.place && known.lint == diagnostic.lint) {
            self.found.push(diagnostic);
        }
    }

    pub(crate) fn error(&mut self, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.add(Diagnostic::error(place, message, help));
    }

    pub(crate) fn lint(&mut self, lint: Lint, level: LintLevel, place: Place, message: String, help: &str) {
        if let LintLevel::Expect(attribute) = level {
            self.met.insert((attribute, lint as usize));
        } else if level != LintLevel::Allow {
            let help = format!("{help}, or write `#[allow({})]`", lint.name());
            self.add(Diagnostic {
                place,
                message,
                help,
                lint: Some(lint),
                is_error: level == LintLevel::Deny,
            });
        }
    }

    /// After all lints have run, warns of each `#[expect]` that was in vain.
    pub(crate) fn check_expectations(&mut self, grammar: &Grammar) {
        let items = grammar
            .rules
            .iter()
            .map(|rule| &rule.attributes)
            .chain(grammar.lexical_items().map(|item| item.attributes))
            .chain(grammar.gaps.iter().map(|gap| &gap.attributes))
            .chain(grammar.modes.iter().map(|mode| &mode.1));
        for (lint, level) in
            items.chain([&grammar.attributes]).flat_map(|item| Lint::ALL.into_iter().zip(item.lints))
        {
            if let Some(LintLevel::Expect(place)) = level
                && !self.met.contains(&(place, lint as usize))
            {
                let message = format!("the lint `{}` is expected here, but finds nothing", lint.name());
                self.lint(lint, LintLevel::Warn, place, message, "remove the attribute");
            }
        }
    }
}

impl Grammar {
    /// The level of `lint` on an item with these attributes.
    pub fn level(&self, lint: Lint, attributes: &Attributes) -> LintLevel {
        attributes.lints[lint as usize].or(self.attributes.lints[lint as usize]).unwrap_or(LintLevel::Warn)
    }
}

/// The known name that `wrong` is most likely a slip for.
pub fn nearest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let mut best = None;
    let mut too_far = (wrong.chars().count() + 1) / 3 + 1;
    for name in known {
        let distance = strsim::osa_distance(&name.to_lowercase(), &wrong.to_lowercase());
        if distance < too_far {
            best = Some(name);
            too_far = distance;
        }
    }
    best
}

/// "no value", "1 value", "2 values".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
