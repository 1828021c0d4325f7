//! What the attributes of modes come to, and the mistakes that they can have.

use crate::diagnostic::{Diagnostics, nearest};
use crate::grammar::{Attributes, Grammar, Lint, Matcher, Name};
use crate::prelude::*;
use relparse_runtime::tables::{ModeId, ModeStep, TerminalId};

/// The steps of an item with these `attributes`.
pub(super) fn steps(
    grammar: &Grammar,
    attributes: &Attributes,
    diagnostics: &mut Diagnostics,
) -> Vec<ModeStep> {
    let mut find = |name: &Name| {
        let names = || ["main"].into_iter().chain(grammar.modes.iter().map(|mode| mode.0.text.as_str()));
        let found = names().position(|known| known == name.text);
        if found.is_none() && !grammar.incomplete {
            let declare =
                format!("declare it as `mode {} {{ ... }}`; the outer items are the mode `main`", name.text);
            let help = nearest(&name.text, names()).map_or(declare, |near| format!("did you mean `{near}`?"));
            diagnostics.error(name.place, format!("no mode is named `{}`", name.text), help);
        }
        ModeId::new(found.unwrap_or(0))
    };
    let step = |step: &ModeStep<Name>| match step {
        ModeStep::Push(name) => ModeStep::Push(find(name)),
        ModeStep::Switch(name) => ModeStep::Switch(find(name)),
        ModeStep::Pop => ModeStep::Pop,
    };
    attributes.steps.iter().map(step).collect()
}

/// The terminal that `#[yields(name)]` means.
pub(super) fn yielded(grammar: &Grammar, name: &Name, diagnostics: &mut Diagnostics) -> Option<TerminalId> {
    let found = grammar
        .tokens
        .iter()
        .position(|token| token.name.text == name.text && !matches!(token.matcher, Matcher::Layout));
    if found.is_none() && !grammar.incomplete {
        let near = nearest(&name.text, grammar.tokens.iter().map(|token| token.name.text.as_str()));
        let help = near
            .map_or(format!("declare it: `token {};`", name.text), |near| format!("did you mean `{near}`?"));
        diagnostics.error(name.place, format!("no token is named `{}`", name.text), help);
    }
    found.map(|position| TerminalId::new(position + 1))
}

pub(super) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let is_yielded = |name: &Name| {
        grammar.helpers.iter().flat_map(|helper| &helper.attributes.yields).any(|own| own.text == name.text)
    };
    for token in &grammar.tokens {
        let name = &token.name;
        if matches!(token.matcher, Matcher::Yielded) && !grammar.attributes.like_antlr && !is_yielded(name) {
            let help =
                format!("write `token {0} = r\"[a-z]+\";`, or `#[yields({0})]` on another token", name.text);
            diagnostics.error(
                name.place,
                format!("the token `{}` has no pattern, and no other yields it", name.text),
                help,
            );
        }
    }
}

/// Warns of each mode that no item leads to.
pub(super) fn lint(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let steps = grammar.lexical_items().flat_map(|item| &item.attributes.steps);
    let entered: Interner<&str> = steps
        .filter_map(|step| {
            if let ModeStep::Push(name) | ModeStep::Switch(name) = step {
                Some(name.text.as_str())
            } else {
                None
            }
        })
        .collect();
    for (name, attributes) in grammar.modes.iter().filter(|mode| !entered.contains(mode.0.text.as_str())) {
        let message = format!("the mode `{}` is unused: no token or skip leads to it", name.text);
        let help = format!("put `#[push({})]` on one, remove it", name.text);
        diagnostics.lint(Lint::Unused, grammar.level(Lint::Unused, attributes), name.place, message, &help);
    }
}
