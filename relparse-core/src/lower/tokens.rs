//! The helper rules for `_`, `!a` and `&a`.

use super::{Action, Lowering, Type};
use crate::plain::{Production, Special, Use};
use crate::prelude::*;
use crate::resolve::{Expression, ExpressionId};
use relparse_runtime::tables::{GapId, NameId, RuleId, Set, Symbol, TerminalId};

impl Lowering<'_> {
    fn every_token(&self) -> impl Iterator<Item = TerminalId> {
        let shown = &self.resolved.terminals.shown;
        TerminalId::all(shown.len()).skip(1).filter(|&terminal| !shown[terminal].is_spelled_out)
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
        let mut found = Operand::default();
        let terminals = self.terminals_in(operand, &mut found);
        let Operand { gaps, rules, culprit, .. } = found;
        if let Some(culprit) = culprit {
            self.not_one_token(test, operand, culprit);
        }
        let rule = self.add_rule(None, false, None);
        self.add_helper_production(rule, &[], Action::Pass);
        self.plain.rules[rule].special = Some(Special::Test { terminals, gaps, is_negated, rules });
        rule
    }

    /// The terminals that `top` can be.
    fn terminals_in(&self, top: ExpressionId, found: &mut Operand) -> Set {
        let mut terminals = Set::default();
        let mut pending = vec![top];
        let mut seen = Interner::default();
        while let Some(expression) = pending.pop() {
            let mut is_one = true;
            match *self.resolved.expression(expression) {
                _ if !seen.insert(expression) => {}
                Expression::Terminal(terminal) => match self.tested(terminal) {
                    Some(own) => _ = terminals.absorb(&own),
                    None => is_one = false,
                },
                Expression::Gap(gap) => found.gaps.push(gap),
                Expression::Any => {
                    _ = terminals.absorb(&self.every_token().map(|terminal| terminal.0).collect())
                }
                Expression::Bound(inner, _) | Expression::Dropped(inner) => pending.push(inner),
                Expression::Group(ref alternatives) => is_one = choose(alternatives, &mut pending),
                Expression::Rule(rule) => {
                    found.rules.push(self.resolved.instances[rule].name);
                    is_one = choose(&self.resolved.instances[rule].alternatives, &mut pending);
                }
                // Characters never tie, so what is left of a set of them is a set.
                Expression::Except(from, excluded)
                    if self.grammar.scannerless.is_some() && found.exclusions < MOST_EXCLUSIONS =>
                {
                    found.exclusions += 1;
                    let [from, excluded] = [from, excluded].map(|side| self.terminals_in(side, found));
                    terminals.absorb(&from.difference(&excluded));
                }
                Expression::Broken => {}
                Expression::Repeat(..)
                | Expression::Counted(..)
                | Expression::Except(..)
                | Expression::Test(..) => is_one = false,
            }
            found.culprit = found.culprit.or((!is_one).then_some(expression));
        }
        terminals
    }

    /// What a test for `terminal` looks for. None if that is not one character, in a grammar that reads those.
    fn tested(&self, terminal: TerminalId) -> Option<Set> {
        let spellers = self.lexers.as_ref().map_or(&[][..], |lexers| &lexers.characters.spellers);
        match spellers.get(terminal.index()) {
            Some(Some(speller)) => speller.as_one_character(),
            _ => Some(Set::from_iter([terminal.0])),
        }
    }

    fn not_one_token(&mut self, test: ExpressionId, operand: ExpressionId, culprit: ExpressionId) {
        let whole =
            if culprit == operand { String::new() } else { format!(", in `{}`,", self.show(operand)) };
        let (unit, help) = match self.grammar.scannerless {
            None => (
                "token",
                "after `!` or `&`, write a token, a literal, `_`, a gap, or a group or rule that is only a choice among those",
            ),
            Some(_) => (
                "character",
                "after `!` or `&`, write what matches one character; to rule out a longer text, use `a - b`",
            ),
        };
        let message =
            format!("look-ahead sees one {unit}, but `{}`{whole} is not always one", self.show(culprit));
        self.diagnostics.error(self.resolved.extents[test].0, message, help);
    }
}

/// So many exclusions are followed in the operand of one test.
const MOST_EXCLUSIONS: usize = 64;

/// What is met in the operand of a test, beside its terminals.
#[derive(Default)]
struct Operand {
    gaps: Vec<GapId>,
    rules: Vec<NameId>,
    /// The first part that is not always one token.
    culprit: Option<ExpressionId>,
    exclusions: usize,
}

/// Adds the terms of the `alternatives` to `pending`, and says whether each has just one.
fn choose(alternatives: &[Vec<ExpressionId>], pending: &mut Vec<ExpressionId>) -> bool {
    pending.extend(alternatives.iter().flatten());
    alternatives.iter().all(|terms| terms.len() == 1)
}
