//! The grammar as plain productions.

use super::diagnostic::Diagnostic;
use super::grammar::Place;
use crate::prelude::*;
use relparse_runtime::tables::{self, FieldId, GapId, NameId, Origin, OriginId, RuleId, Set, Symbol};

const MOST_RULES: usize = 20_000;

/// Which of a symbol's matches count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fill {
    Any,
    /// Those with at least one token.
    Filled,
    /// Those with none.
    Empty,
}

/// A symbol in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Use {
    pub(crate) symbol: Symbol,
    pub(crate) fill: Fill,
}

impl Use {
    pub(crate) fn any(symbol: Symbol) -> Self {
        Self { symbol, fill: Fill::Any }
    }

    pub(crate) fn rule(self) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self.symbol { Some(rule) } else { None }
    }
}

#[derive(Clone)]
pub(crate) struct Production {
    pub(crate) uses: Vec<Use>,
    pub(crate) origin: Option<OriginId>,
}

/// A helper that means more than its productions say, until its pass has compiled that.
#[derive(Clone)]
pub(crate) enum Special {
    /// `_`.
    Any,
    /// `a - b`, whose production is `a`, with a rule for `b`.
    Except(RuleId),
    /// `&a` or `!a`, with the terminals and gaps that `a` can be, and the rules that it names on the way.
    Test { terminals: Set, gaps: Vec<GapId>, is_negated: bool, rules: Vec<NameId> },
}

#[derive(Clone, Default)]
pub(crate) struct Rule {
    /// What goes into the tables. `first` is filled in last.
    pub(crate) info: tables::Rule,
    pub(crate) productions: Vec<Production>,
    /// How the user wrote it, for messages.
    pub(crate) shown: String,
    pub(crate) special: Option<Special>,
}

#[derive(Default)]
pub(crate) struct Plain {
    pub(crate) rules: Vec<Rule>,
    pub(crate) origins: Vec<Origin>,
    /// By origin, as in the tables.
    pub(crate) marks: Vec<Vec<(u32, Option<FieldId>)>>,
    /// By `FieldId`.
    pub(crate) fields: Vec<String>,
    /// For each entry point, the rule that is the entry point between two edge tokens.
    pub(crate) starts: Vec<RuleId>,
    pub(crate) has_exclusions: bool,
}

impl Plain {
    /// Adds a rule that is no copy, with no productions yet.
    pub(crate) fn add_rule(&mut self, name: Option<NameId>, settled: bool) -> RuleId {
        let info =
            tables::Rule { name, base: RuleId::new(self.rules.len()), settled, ..tables::Rule::default() };
        RuleId::push(&mut self.rules, Rule { info, ..Rule::default() })
    }

    /// Adds a copy of `rule`, with no productions yet.
    pub(crate) fn add_copy(&mut self, rule: RuleId) -> RuleId {
        let info = self.rules[rule].info;
        RuleId::push(&mut self.rules, Rule { info, ..Rule::default() })
    }

    /// Forgets the empty rounds of each repetition whose round has turned out not to be `nullable`, which is by rule.
    pub(crate) fn drop_impossible_rounds(&mut self, nullable: &[bool]) {
        for rule in &mut self.rules {
            rule.info.star_of.take_if(|round| !nullable[round.index()]);
        }
    }

    pub(crate) fn check_size(&self, place: Place, help: &str) -> Result<(), Diagnostic> {
        if self.rules.len() > MOST_RULES {
            Err(Diagnostic::too_large(place, "rules", MOST_RULES, help))
        } else {
            Ok(())
        }
    }

    /// The rules that `rule` refers to, with repeats.
    pub(crate) fn callees(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
        let uses = self.rules[rule].productions.iter().flat_map(|production| &production.uses);
        let excluded = if let Some(Special::Except(excluded)) = self.rules[rule].special {
            Some(excluded)
        } else {
            None
        };
        uses.filter_map(|used| used.rule()).chain(self.rules[rule].info.star_of).chain(excluded)
    }

    /// By rule, whether an entry point leads to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        reach(self.rules.len(), self.starts.clone(), |rule| self.callees(rule))
    }

    /// The declared rules that have productions.
    pub(crate) fn matching_names(&self) -> Interner<NameId> {
        self.rules
            .iter()
            .filter(|rule| !rule.productions.is_empty())
            .filter_map(|rule| rule.info.name)
            .collect()
    }
}

/// By rule, whether it is one of `pending` or `next` leads to it from one.
pub(crate) fn reach<I: IntoIterator<Item = RuleId>>(
    rules: usize,
    mut pending: Vec<RuleId>,
    next: impl Fn(RuleId) -> I,
) -> Vec<bool> {
    let mut reached = vec![false; rules];
    while let Some(rule) = pending.pop() {
        if !core::mem::replace(&mut reached[rule], true) {
            pending.extend(next(rule));
        }
    }
    reached
}
