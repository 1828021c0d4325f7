//! The helper rules for the terms that are no symbols. Their productions are in the order of preference.

use super::repetitions::Repetition;
use super::{Action, Lowering, Slot, Type};
use crate::diagnostic::counted;
use crate::grammar::{Matcher, Quantifier};
use crate::plain::Special;
use crate::prelude::*;
use crate::resolve::{Expression, ExpressionId};
use relparse_runtime::tables::{RuleId, Symbol, TerminalId};

/// Symbols, and what is done with the values that are kept.
pub(super) type Body = (Vec<Slot>, Action);

impl Lowering<'_> {
    /// The symbol for `expression`. If `kept`, it has a value, unless it is a rule without a type.
    pub(super) fn symbol(&mut self, expression: ExpressionId, kept: bool, settled: bool) -> Symbol {
        if let Some(&helper) = self.helpers.get(&(expression, kept, settled)) {
            return Symbol::Rule(helper);
        }
        let helper = match *self.resolved.expression(expression) {
            Expression::Terminal(terminal) => {
                if kept {
                    self.values.terminals[terminal].get_or_insert(Type::Text);
                }
                return self.terminal(terminal, settled);
            }
            // A rule with a gap serves only in tests, which is checked later.
            Expression::Broken | Expression::Gap(_) => return Symbol::Terminal(TerminalId::EDGE),
            Expression::Rule(rule) => match self.leaf(rule) {
                Some(leaf) => leaf,
                None => return Symbol::Rule(rule),
            },
            Expression::Except(from, excluded) => self.exclusion([from, excluded], kept, settled),
            Expression::Bound(inner, _) | Expression::Dropped(inner) => {
                return self.symbol(inner, kept, settled);
            }
            Expression::Any => self.wildcard(kept),
            Expression::Test(operand, is_negated) => self.test(expression, operand, is_negated),
            Expression::Group(ref alternatives) => self.group(expression, alternatives, kept, settled),
            Expression::Repeat(item, separator, quantifier) => {
                let item = self.piece(item, kept, settled);
                let separator = separator
                    .map(|separator| Slot { is_separator: true, ..self.piece(separator, false, settled) });
                let has_empty_rounds = self.resolved.has_empty_rounds(expression);
                self.repeat(&Repetition { item, separator, quantifier, settled, has_empty_rounds })
            }
            Expression::Counted(item, rounds) => {
                let item = self.piece(item, kept, settled);
                let quantifier = Quantifier { optional: rounds.least == 0, many: true, lazy: rounds.lazy };
                let has_empty_rounds = self.resolved.has_empty_rounds(expression);
                self.counted(
                    &Repetition { item, separator: None, quantifier, settled, has_empty_rounds },
                    rounds,
                )
            }
        };
        self.plain.rules[helper].shown = self.show(expression);
        self.values.places[helper] = self.resolved.extents[expression].0;
        self.helpers.insert((expression, kept, settled), helper);
        Symbol::Rule(helper)
    }

    pub(super) fn show(&self, expression: ExpressionId) -> String {
        let sequence = |terms: &Vec<ExpressionId>| {
            terms.iter().map(|&term| self.show(term)).collect::<Vec<_>>().join(" ")
        };
        match self.resolved.expression(expression) {
            Expression::Terminal(terminal) => self.resolved.terminals.shown[*terminal].name.clone(),
            Expression::Gap(gap) => self.grammar.gaps[*gap].name.text.clone(),
            Expression::Rule(rule) => self.plain.rules[*rule].shown.clone(),
            Expression::Bound(inner, _) | Expression::Dropped(inner) => self.show(*inner),
            Expression::Group(alternatives) => {
                format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            }
            Expression::Repeat(item, separator, quantifier) => {
                let sign = quantifier.sign();
                let operator = separator
                    .map_or(sign.to_string(), |separator| format!(" {sign}{sign} {}", self.show(separator)));
                self.show(*item) + &operator
            }
            Expression::Counted(item, rounds) => format!("{}{rounds}", self.show(*item)),
            Expression::Except(kept, excluded) => format!("{} - {}", self.show(*kept), self.show(*excluded)),
            Expression::Any => "_".to_string(),
            Expression::Test(operand, is_negated) => {
                format!("{}{}", if *is_negated { '!' } else { '&' }, self.show(*operand))
            }
            Expression::Broken => "…".to_string(),
        }
    }

    pub(super) fn helper(
        &mut self,
        settled: bool,
        value: Option<Type>,
        bodies: impl IntoIterator<Item = Body>,
    ) -> RuleId {
        let rule = self.add_rule(None, settled, value);
        for (uses, action) in bodies {
            self.add_helper_production(rule, &uses, action);
        }
        rule
    }

    /// Until exclusions are compiled, it matches all that its left side does.
    fn exclusion(&mut self, [from, excluded]: [ExpressionId; 2], kept: bool, settled: bool) -> RuleId {
        let from = self.piece(from, kept, settled);
        let excluded = self.piece(excluded, false, settled);
        let excluded = self.helper(settled, None, [(vec![excluded], Action::Pass)]);
        let value = kept.then(|| self.kept_type(from.used.symbol));
        let rule = self.helper(settled, value, [(vec![from], Action::Pass)]);
        self.plain.rules[rule].special = Some(Special::Except(excluded));
        self.plain.has_exclusions = true;
        rule
    }

    fn group(
        &mut self,
        group: ExpressionId,
        alternatives: &[Vec<ExpressionId>],
        kept: bool,
        settled: bool,
    ) -> RuleId {
        // A lone literal gives its text, where the group would otherwise lack a value.
        let lone_terms_count = self.has_value(group) || alternatives.iter().all(|terms| self.is_lone(terms));
        let mut bodies = Vec::new();
        let mut types: Vec<Vec<Type>> = Vec::new();
        for terms in alternatives {
            let is_lone = lone_terms_count && self.is_lone(terms);
            let kept: Vec<bool> = terms
                .iter()
                .map(|&term| kept && (is_lone && !self.is_test(term) || self.has_value(term)))
                .collect();
            let uses = self.sequence(terms, &kept, settled);
            types.push(
                uses.iter()
                    .filter(|piece| piece.kept)
                    .map(|piece| self.kept_type(piece.used.symbol))
                    .collect(),
            );
            bodies.push((uses, Action::Pass));
        }
        if let Some(other) = types.iter().find(|other| other.len() != types[0].len())
            && !self.is_broken(group)
        {
            let message = format!(
                "the alternatives of this group must have the same values, but one has {} and another has {}",
                counted(types[0].len(), "value"),
                counted(other.len(), "value")
            );
            self.diagnostics.error(
                self.resolved.extents[group].0,
                message,
                "make it a rule with a type, or use `?` for what may be absent",
            );
        }
        self.helper(settled, kept.then(|| Type::of_all(types.swap_remove(0))), bodies)
    }

    /// If `terms` are a lone literal, or a choice among those, symbols whose value is its spelling.
    pub(super) fn spelled(&mut self, terms: &[ExpressionId], settled: bool) -> Option<Vec<Slot>> {
        if !self.is_spelled(terms) {
            return None;
        }
        let part = |&term: &ExpressionId| {
            let bodies = match self.resolved.expression(term) {
                &Expression::Terminal(terminal) => {
                    vec![(self.sequence(&[term], &[false], settled), Action::Spell(terminal))]
                }
                Expression::Group(alternatives) => alternatives
                    .iter()
                    .filter_map(|terms| Some((self.spelled(terms, settled)?, Action::Pass)))
                    .collect(),
                _ => return self.piece(term, false, settled),
            };
            let helper = self.helper(settled, Some(Type::Spelling), bodies);
            self.plain.rules[helper].shown = self.show(term);
            Slot::new(Symbol::Rule(helper), true)
        };
        Some(terms.iter().map(part).collect())
    }

    fn is_spelled(&self, terms: &[ExpressionId]) -> bool {
        let is_spelled = |&term: &ExpressionId| match self.resolved.expression(term) {
            Expression::Terminal(terminal) => {
                let is_bytes = matches!(self.resolved.terminals.matchers[*terminal], Matcher::Bytes(..));
                (is_bytes || self.resolved.terminals.shown[*terminal].literal.is_some())
                    && !self.has_value(term)
            }
            Expression::Group(alternatives) => alternatives.iter().all(|terms| self.is_spelled(terms)),
            _ => self.is_test(term),
        };
        self.is_lone(terms) && terms.iter().all(is_spelled)
    }
}
