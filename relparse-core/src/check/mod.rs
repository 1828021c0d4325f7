//! Mistakes that only show in the grammar as a whole.

mod cycle;
mod exclusions;
mod gaps;
pub(crate) mod input;

use super::analysis::Emptiness;
use super::diagnostic::Diagnostics;
use super::grammar::{Grammar, Lint};
use super::plain::{Plain, Special, reach};
use super::resolve::Resolved;
use crate::prelude::*;
use relparse_runtime::tables::{NameId, RuleId, TerminalId};

/// Finds the errors.
pub(crate) fn rules(grammar: &Grammar, resolved: &Resolved, plain: &Plain, diagnostics: &mut Diagnostics) {
    gaps::check(grammar, resolved, plain, diagnostics);
    exclusions::check(grammar, resolved, diagnostics);
    let emptiness = Emptiness::new(plain);
    if !grammar.attributes.like_antlr {
        barren_rules(grammar, plain, &emptiness, diagnostics);
    }
    cycle::check(grammar, &resolved.terminals, plain, &emptiness, diagnostics);
}

/// Blames one rule in each knot of rules that match nothing, and none that merely uses such a knot.
fn barren_rules(grammar: &Grammar, plain: &Plain, emptiness: &Emptiness, diagnostics: &mut Diagnostics) {
    let count = plain.rules.len();
    let is_barren = |rule: &RuleId| !emptiness.nullable[*rule] && !emptiness.filled[*rule];
    let occurrences = plain.occurrences();
    let mut explained = vec![false; count];
    for mut rule in RuleId::all(count).filter(is_barren) {
        while !explained[rule] {
            let below = reach(count, vec![rule], |rule| plain.callees(rule).filter(is_barren));
            let above = reach(count, vec![rule], |rule| {
                occurrences[rule].iter().map(|occurrence| occurrence.caller).filter(is_barren)
            });
            if let Some(deeper) = RuleId::all(count).rfind(|&other| below[other] && !above[other]) {
                rule = deeper;
                continue;
            }
            let mut knot: Vec<NameId> = RuleId::all(count)
                .filter(|&other| below[other])
                .filter_map(|other| plain.rules[other].info.name)
                .collect();
            knot.dedup();
            report_barren(grammar, &knot, diagnostics);
            for other in RuleId::all(count) {
                explained[other] |= above[other];
            }
        }
    }
}

fn report_barren(grammar: &Grammar, knot: &[NameId], diagnostics: &mut Diagnostics) {
    let Some(name) = knot.first().map(|&first| &grammar.rules[first].name) else { return };
    let needed: Vec<String> =
        knot.iter().take(5).map(|&rule| format!("`{}`", grammar.rules[rule].name.text)).collect();
    let message = format!(
        "`{}` matches nothing: each of its alternatives needs {} again, so it can never finish",
        name.text,
        needed.join(" or ")
    );
    diagnostics.error(name.place, message, "add an alternative that ends the recursion");
}

/// Reports the rules that `before` look-ahead was compiled had productions, and now have none. False if one is an
/// entry point.
pub(crate) fn survivors(
    grammar: &Grammar,
    before: &Interner<NameId>,
    plain: &Plain,
    diagnostics: &mut Diagnostics,
) -> bool {
    let after = plain.matching_names();
    let entries = NameId::all(grammar.rules.len()).filter(|&name| grammar.rules[name].is_entry);
    let lost: Vec<_> =
        entries.zip(&plain.starts).filter(|(_, start)| plain.rules[**start].productions.is_empty()).collect();
    let tests = if plain.has_exclusions { "`!`, `&` and `-`" } else { "`!`, `&` and `_`" };
    for name in lost.iter().map(|(name, _)| &grammar.rules[*name].name) {
        let message = format!("`{}` matches nothing: no input passes all of its {tests}", name.text);
        diagnostics.error(name.place, message, "check each against the tokens that can come there");
    }
    for &name in before.values.iter().filter(|name| lost.is_empty() && !after.contains(*name)) {
        let rule = &grammar.rules[name];
        let message =
            format!("the rule `{}` is unused: look-ahead rules it out wherever it stands", rule.name.text);
        let level = grammar.level(Lint::Unused, &rule.attributes);
        diagnostics.lint(
            Lint::Unused,
            level,
            rule.name.place,
            message,
            "check each `!` and `&` in and beside it",
        );
    }
    lost.is_empty()
}

/// Runs the `unused` and `empty_repetition` lints.
pub(crate) fn lints(grammar: &Grammar, resolved: &Resolved, plain: &Plain, diagnostics: &mut Diagnostics) {
    gaps::lint(grammar, resolved, diagnostics);
    let reachable = plain.reachable();
    let mut used = Vec::new();
    let mut has_wildcard = false;
    for (rule, _) in plain.rules.iter().zip(&reachable).filter(|pair| *pair.1) {
        used.extend(rule.info.name);
        match &rule.special {
            Some(Special::Test { rules, .. }) => used.extend_from_slice(rules),
            Some(Special::Any) => has_wildcard = true,
            Some(Special::Except(_)) | None => {}
        }
    }
    let used = Interner::from_iter(used);
    for (_, rule) in (0..)
        .zip(&grammar.rules)
        .filter(|(name, rule)| !used.contains(&NameId(*name)) && !rule.name.text.starts_with('_'))
    {
        let message = format!("the rule `{}` is unused: no entry point leads to it", rule.name.text);
        diagnostics.lint(
            Lint::Unused,
            grammar.level(Lint::Unused, &rule.attributes),
            rule.name.place,
            message,
            "use it, remove it, make it `pub`",
        );
    }
    let is_unused = |number: u32| !has_wildcard && !resolved.mentioned.contains(&TerminalId(number));
    for (_, token) in (1..)
        .zip(&grammar.tokens)
        .filter(|(number, token)| is_unused(*number) && !token.name.text.starts_with('_'))
    {
        let message = format!("the token `{}` is unused: no rule mentions it", token.name.text);
        diagnostics.lint(
            Lint::Unused,
            grammar.level(Lint::Unused, &token.attributes),
            token.name.place,
            message,
            "use it, remove it",
        );
    }
    for &(_, owner, place) in resolved.repetitions.iter().filter(|found| resolved.has_empty_rounds(found.0)) {
        let rule = &grammar.rules[resolved.instances[owner].name];
        let message = format!(
            "this repetition in `{}` repeats something that can be empty, which gives infinitely many derivations",
            rule.name.text
        );
        let level = grammar.level(Lint::EmptyRepetition, &rule.attributes);
        diagnostics.lint(Lint::EmptyRepetition, level, place, message, "make each round read a token");
    }
}
