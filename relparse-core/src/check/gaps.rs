//! Mistakes in how gaps are used.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Lint};
use crate::plain::Plain;
use crate::prelude::*;
use crate::resolve::{Expression, ExpressionId, Resolved};
use relparse_runtime::tables::GapId;

/// A rule may have a gap as an alternative, as long as only tests use that rule.
pub(super) fn check(grammar: &Grammar, resolved: &Resolved, plain: &Plain, diagnostics: &mut Diagnostics) {
    if grammar.gaps.is_empty() {
        return;
    }
    let reachable = plain.reachable();
    for (instance, _) in resolved.instances.iter().zip(reachable).filter(|(_, is_reachable)| *is_reachable) {
        let terms =
            grammar.rules[instance.name].alternatives.iter().flat_map(|alternative| &alternative.terms);
        for (term, &expression) in terms.zip(instance.alternatives.iter().flatten()) {
            let Some(gap) = bare_gap(resolved, expression) else { continue };
            let name = &grammar.gaps[gap].name.text;
            let help =
                format!("write `&{name}` if the skipped text must have a match, or `!{name}` if it must not");
            diagnostics.error(
                term.place,
                format!("`{name}` is a gap, which can be tested, but not read"),
                help,
            );
        }
    }
}

/// The first in `expression` that is outside its tests.
fn bare_gap(resolved: &Resolved, expression: ExpressionId) -> Option<GapId> {
    match resolved.expression(expression) {
        &Expression::Gap(gap) => Some(gap),
        Expression::Test(..) => None,
        other => other.parts().find_map(|part| bare_gap(resolved, part)),
    }
}

pub(super) fn lint(grammar: &Grammar, resolved: &Resolved, diagnostics: &mut Diagnostics) {
    for (id, gap) in GapId::all(grammar.gaps.len()).zip(&grammar.gaps) {
        let name = &gap.name;
        if !resolved.expressions.contains(&Expression::Gap(id)) && !name.text.starts_with('_') {
            let message = format!("the gap `{}` is unused: no rule tests it", name.text);
            let level = grammar.level(Lint::Unused, &gap.attributes);
            diagnostics.lint(Lint::Unused, level, name.place, message, "use it after `&` or `!`, remove it");
        }
    }
}
