//! Both sides of `a - b` must be regular, and `b` must be a set of texts, whatever is around them.

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::prelude::*;
use crate::resolve::{Expression, ExpressionId, Resolved};

pub(super) fn check(grammar: &Grammar, resolved: &Resolved, diagnostics: &mut Diagnostics) {
    let mut is_endless = None;
    for whole in ExpressionId::all(resolved.extents.len()) {
        let Expression::Except(_, excluded) = *resolved.expression(whole) else { continue };
        let is_endless = is_endless.get_or_insert_with(|| leads_to_recursion(resolved));
        let place = resolved.extents[whole].0;
        if is_endless[whole] {
            let name = &grammar.rules[recursive_rule(resolved, is_endless, whole)].name.text;
            let help = "take the exclusion from the parts that do not nest, such as names and characters";
            diagnostics.error(place, format!("neither side of `-` may be recursive, but `{name}` is"), help);
        } else if has_test(resolved, excluded) {
            let help = "put the `!` or `&` beside the exclusion, or on its left";
            diagnostics.error(place, "what `-` excludes cannot look ahead", help);
        }
    }
}

/// By expression, whether the way down from it can go on for ever.
fn leads_to_recursion(resolved: &Resolved) -> Vec<bool> {
    let mut is_endless = vec![true; resolved.extents.len()];
    resolved.bottom_up(|expression| {
        let now = resolved.inputs(expression).into_iter().any(|input| is_endless[input]);
        core::mem::replace(&mut is_endless[expression], now) != now
    });
    is_endless
}

/// The first rule that comes again on an endless way down from `expression`.
fn recursive_rule(
    resolved: &Resolved,
    is_endless: &[bool],
    mut expression: ExpressionId,
) -> relparse_runtime::tables::NameId {
    let mut seen = Interner::default();
    loop {
        if let Expression::Rule(rule) = *resolved.expression(expression)
            && !seen.insert(rule)
        {
            return resolved.instances[rule].name;
        }
        let next = resolved.inputs(expression).into_iter().find(|input| is_endless[input.index()]);
        expression = next.unwrap_or_else(|| unreachable!("an endless expression has an endless part"));
    }
}

fn has_test(resolved: &Resolved, top: ExpressionId) -> bool {
    let mut seen = Interner::default();
    let mut pending = vec![top];
    while let Some(expression) = pending.pop() {
        if matches!(resolved.expression(expression), Expression::Test(..)) {
            return true;
        } else if seen.insert(expression) {
            pending.extend(resolved.inputs(expression));
        }
    }
    false
}
