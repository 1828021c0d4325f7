//! The helper rules for `_`, `!a` and `&a`.

use super::{Action, Lowering, Type};
use crate::plain::{Production, Special, Use};
use crate::prelude::*;
use crate::resolve::{Expression, ExpressionId};
use relparse_runtime::tables::{RuleId, Set, Symbol, TerminalId};

impl Lowering<'_> {
    fn every_token(&self) -> impl Iterator<Item = TerminalId> + use<> {
        TerminalId::all(self.resolved.terminals.shown.len()).skip(1)
    }

    /// A production for each terminal. They are no choice of the user's, so they share one origin.
    pub(super) fn wildcard(&mut self, kept: bool) -> RuleId {
        let rule = self.add_rule(None, false, kept.then_some(Type::Text));
        let origin = self.add_helper_production(rule, &[], Action::Text);
        self.plain.origins[origin].is_wildcard = true;
        let production =
            |terminal| Production { uses: vec![Use::any(Symbol::Terminal(terminal))], origin: Some(origin) };
        self.plain.rules[rule].productions = self.every_token().map(production).collect();
        self.plain.rules[rule].special = Some(Special::Any);
        rule
    }

    /// Until look-ahead is compiled, a test is a rule that matches the empty text.
    pub(super) fn test(&mut self, test: ExpressionId, operand: ExpressionId, is_negated: bool) -> RuleId {
        let mut terminals = Set::default();
        let mut gaps = Vec::new();
        let mut rules = Vec::new();
        let mut pending = vec![operand];
        let mut seen = Interner::default();
        while let Some(expression) = pending.pop() {
            let alternatives = match self.resolved.expression(expression) {
                _ if !seen.insert(expression) => &[][..],
                Expression::Terminal(terminal) => {
                    terminals.insert(terminal.0);
                    &[]
                }
                Expression::Gap(gap) => {
                    gaps.push(*gap);
                    &[]
                }
                Expression::Any => {
                    terminals.absorb(&self.every_token().map(|terminal| terminal.0).collect());
                    &[]
                }
                Expression::Bound(inner, _) | Expression::Dropped(inner) => {
                    pending.push(*inner);
                    &[]
                }
                Expression::Group(alternatives) => alternatives,
                Expression::Rule(rule) => {
                    rules.push(self.resolved.instances[*rule].name);
                    &self.resolved.instances[*rule].alternatives
                }
                Expression::Broken => &[],
                Expression::Repeat(..) | Expression::Counted(..) | Expression::Test(..) => &[Vec::new()],
            };
            if alternatives.iter().any(|terms| terms.len() != 1) {
                self.not_one_token(test, operand, expression);
            }
            pending.extend(alternatives.iter().flatten().copied());
        }
        let rule = self.add_rule(None, false, None);
        self.add_helper_production(rule, &[], Action::Pass);
        self.plain.rules[rule].special = Some(Special::Test { terminals, gaps, is_negated, rules });
        rule
    }

    fn not_one_token(&mut self, test: ExpressionId, operand: ExpressionId, culprit: ExpressionId) {
        let whole =
            if culprit == operand { String::new() } else { format!(", in `{}`,", self.show(operand)) };
        self.diagnostics.error(
            self.resolved.extents[test].0,
            format!("look-ahead sees one token, but `{}`{whole} is not always one", self.show(culprit)),
            "after `!` or `&`, write a token, a literal, `_`, a gap, or a group or rule that is only a choice among those",
        );
    }
}
