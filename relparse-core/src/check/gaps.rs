//! Mistakes in how gaps are used.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Lint};
use crate::plain::Plain;
use crate::prelude::*;
use crate::resolve::{Expression, Resolved};
use relparse_runtime::tables::GapId;

/// A rule may have a gap as an alternative, as long as only tests use that rule.
pub(super) fn check(grammar: &Grammar, resolved: &Resolved, plain: &Plain, diagnostics: &mut Diagnostics) {
    if resolved.bare_gaps.is_empty() {
        return;
    }
    let reachable = plain.reachable();
    for &(gap, _, place) in resolved.bare_gaps.iter().filter(|(_, owner, _)| reachable[*owner]) {
        let name = &grammar.gaps[gap].name.text;
        let help =
            format!("write `&{name}` if the skipped text must have a match, or `!{name}` if it must not");
        diagnostics.error(place, format!("`{name}` is a gap, which can be tested, but not read"), help);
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
