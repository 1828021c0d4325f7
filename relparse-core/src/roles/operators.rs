//! Finding the tokens that a person would call operators.

use alloc::collections::BTreeMap;

use crate::analysis::Analysis;
use crate::plain::{Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{NameId, Rule, Set, Terminal};

/// What operators are spelt with, if they are no words.
const SIGNS: &str = "+-*/%<>=!&|^~@?";

pub(super) fn is_sign(literal: &str) -> bool {
    literal.chars().all(|character| SIGNS.contains(character))
}

/// Sets `is_operator` and `begins_operand`. An *operand* is a rule that has some recursion, and can begin with a pattern.
pub(super) fn find(plain: &Plain, analysis: &Analysis, is_flat: &[bool], terminals: &mut [Terminal]) {
    let patterns: Set =
        (1..terminals.len() as u32).filter(|&own| terminals[own as usize].literal.is_none()).collect();
    let is_operand: Vec<bool> = is_flat
        .iter()
        .zip(&analysis.first)
        .map(|(is_flat, first)| !is_flat && first.meets(&patterns))
        .collect();
    let (infixes, beginnings) = Survey::new(plain, analysis, is_flat, &is_operand).run();
    for (number, terminal) in (0..).zip(terminals) {
        let Some(literal) = &terminal.literal else { continue };
        let is_word = literal.starts_with(char::is_alphabetic);
        terminal.is_operator = is_sign(literal) || is_word && infixes.contains(number);
        terminal.begins_operand = beginnings.contains(number);
    }
}

struct Survey<'a> {
    plain: &'a Plain,
    analysis: &'a Analysis,
    /// By rule, as is the next.
    is_flat: &'a [bool],
    is_operand: &'a [bool],
    /// What can begin each declared rule.
    firsts: BTreeMap<NameId, Set>,
}

impl<'a> Survey<'a> {
    fn new(plain: &'a Plain, analysis: &'a Analysis, is_flat: &'a [bool], is_operand: &'a [bool]) -> Self {
        let mut firsts = BTreeMap::<NameId, Set>::new();
        for (rule, first) in plain.rules.iter().zip(&analysis.first) {
            if let Some(name) = rule.info.name {
                firsts.entry(name).or_default().absorb(first);
            }
        }
        Self { plain, analysis, is_flat, is_operand, firsts }
    }

    /// The tokens that stand between two operands, and those that begin the second.
    fn run(&self) -> (Set, Set) {
        let mut infixes = Set::default();
        let mut beginnings = Set::default();
        for rule in &self.plain.rules {
            for production in &rule.productions {
                if let Some((infix, operand)) = self.split(rule.info, &production.uses) {
                    infixes.absorb(&self.analysis.first_of([infix]));
                    beginnings.absorb(operand);
                }
            }
        }
        (infixes, beginnings)
    }

    /// The operator of `a "or" b`, or of the helper in `a ("or" b)*`, and what can begin `b`. That must be able to begin
    /// the declared rule too, which tells `or` from the `else` of a statement.
    fn split<'u>(&self, rule: Rule, uses: &'u [Use]) -> Option<(&'u Use, &Set)> {
        let is_short = |used: &Use| used.rule().is_none_or(|rule| self.is_flat[rule]);
        let (infix, operand) = match uses {
            [left, infix, right, ..] if left.rule().is_some() && is_short(infix) => (infix, right.rule()?),
            [infix, right, ..] if rule.name.is_none() && is_short(infix) => (infix, right.rule()?),
            _ => return None,
        };
        let first = &self.analysis.first[operand];
        let is_like_its_rule = first.difference(self.firsts.get(&rule.owner)?).is_empty();
        (self.is_operand[operand] && is_like_its_rule).then_some((infix, first))
    }
}
