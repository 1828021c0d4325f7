//! What to change so that the witnesses against a rule have one reading each.

use super::reading::{Attribute, Phrase, Preference, Reading};
use super::trials::Witness;
use crate::grammar::Grammar;
use crate::plain::{Plain, reach};
use crate::prelude::*;
use relparse_runtime::error::listed;
use relparse_runtime::tables::{NameId, RuleId, Tables};

pub(super) struct Mend<'a> {
    grammar: &'a Grammar,
    /// The rules whose operators need levels.
    levels: Vec<NameId>,
    added: Vec<Preference>,
}

impl<'a> Mend<'a> {
    pub(super) fn new(grammar: &'a Grammar, plain: &Plain, rule: NameId, witnesses: &[Witness]) -> Self {
        let mut mend = Self { grammar, levels: Vec::new(), added: Vec::new() };
        let own = witnesses.iter().filter(|witness| witness.rule == rule);
        let mut cases: Vec<_> = own.map(|witness| Reading::all(&witness.unbeaten, witness.node)).collect();
        let suspects: Vec<_> = witnesses.iter().filter(|witness| witness.varying.contains(&rule)).collect();
        // A preference can bring back readings that were beaten, and can shift the blame for an input to this rule.
        while mend.settle(&cases) {
            let tables = mend.applied(plain, suspects[0].all.tables);
            cases = suspects.iter().filter_map(|witness| remaining(witness, &tables, rule)).collect();
        }
        mend.added.sort();
        mend
    }

    /// Adds preferences until they leave one of each case's readings. False if it adds none.
    fn settle(&mut self, cases: &[Vec<Reading>]) -> bool {
        let before = self.added.len();
        for readings in cases {
            while let Some(preference) = self.lacking(readings) {
                self.added.push(preference);
            }
        }
        self.added.len() > before
    }

    /// The tables with the added preferences.
    fn applied(&self, plain: &Plain, tables: &Tables) -> Tables {
        let count = plain.rules.len();
        let given = |attribute| {
            RuleId::all(count).filter(move |&rule| {
                plain.rules[rule].info.name.is_some_and(|name| self.added.contains(&(attribute, name)))
            })
        };
        let helpers = |rule| plain.callees(rule).filter(|&callee| plain.rules[callee].info.name.is_none());
        let settled = reach(count, given(Attribute::First).collect(), helpers);
        let mut rules: Vec<_> = tables.rules.iter().collect();
        for (rule, is_settled) in rules.iter_mut().zip(settled) {
            rule.settled |= is_settled;
        }
        for rule in given(Attribute::Longest) {
            rules[rule].longest = true;
        }
        Tables { rules: rules.into_iter().collect(), ..tables.clone() }
    }

    fn has(&self, preference @ (attribute, rule): Preference) -> bool {
        let written = [&self.grammar.attributes, &self.grammar.rules[rule].attributes];
        self.added.contains(&preference)
            || written.iter().any(|given| {
                if attribute == Attribute::First { given.prefer_first } else { given.prefer_longest }
            })
    }

    fn unbeaten<'r>(&self, readings: &'r [Reading]) -> Vec<&'r Reading> {
        let is_beaten = |reading: &&Reading| {
            readings.iter().any(|other| other.beats(reading, |preference| self.has(preference)))
        };
        readings.iter().filter(|reading| !is_beaten(reading)).collect()
    }

    /// A preference that would settle two of the `readings` which levels do not. Where a rule ends in two places,
    /// that is its length: the order of its alternatives says nothing of which is meant.
    fn lacking(&mut self, readings: &[Reading]) -> Option<Preference> {
        let unbeaten = self.unbeaten(readings);
        let mut pairs = unbeaten
            .iter()
            .enumerate()
            .flat_map(|(index, left)| unbeaten[..index].iter().map(move |right| (left, right)));
        pairs.find_map(|(left, right)| match self.regrouped(left, right) {
            Some(rule) => {
                if !self.levels.contains(&rule) {
                    self.levels.push(rule);
                }
                None
            }
            None => Some(left.difference(right, |_| true)?.0).filter(|&preference| !self.has(preference)),
        })
    }

    /// The rule whose operators the two readings nest differently, if that is all, and no level says how.
    fn regrouped(&self, left: &Reading, right: &Reading) -> Option<NameId> {
        let alternatives = |reading: &Reading| {
            let mut all: Vec<_> = reading.phrases.iter().map(|phrase| phrase.alternative).collect();
            all.sort();
            all
        };
        // Two operators have an operand between them, which each reading gives to a different one.
        let shares_operand = |[first, second]: [&Phrase; 2]| {
            let is_operand = |phrase: &Phrase| {
                (phrase.rule, phrase.start, phrase.end) == (first.rule, second.start, first.end)
            };
            first.rule == second.rule
                && first.start < second.start
                && second.start < first.end
                && first.end < second.end
                && [left, right].iter().all(|reading| reading.phrases.iter().any(is_operand))
                && self.are_unordered([first, second])
        };
        let pairs = left
            .phrases
            .iter()
            .flat_map(|ours| right.phrases.iter().flat_map(move |theirs| [[ours, theirs], [theirs, ours]]));
        let mut pairs = pairs.take(if alternatives(left) == alternatives(right) { usize::MAX } else { 0 });
        pairs.find(|&pair| shares_operand(pair)).map(|[first, _]| first.rule)
    }

    fn are_unordered(&self, operators: [&Phrase; 2]) -> bool {
        let name = operators[0].rule;
        let before: usize =
            self.grammar.rules[..name.index()].iter().map(|rule| rule.alternatives.len()).sum();
        let rule = &self.grammar.rules[name];
        let [first, second] =
            operators.map(|phrase| rule.alternatives[phrase.alternative.index() - before].level);
        first == second && rule.levels.get(first).is_none_or(Option::is_none)
    }

    /// The help for a warning that shows `witness`.
    pub(super) fn help(&self, witness: &Witness) -> String {
        let [shown, all] = [&witness.unbeaten, &witness.all].map(|forest| Reading::all(forest, witness.node));
        let taken = match self.unbeaten(&all)[..] {
            [only] => shown.iter().take(2).position(|reading| reading == only),
            _ => None,
        };
        let Some(taken) = taken else { return self.steps() };
        let other = self.test_against(&shown[taken], &shown[1 - taken], witness.all.tables);
        let other = other.map_or(String::new(), |test| format!(" (for the other, {test})"));
        format!("{} to take the {} reading{other}", self.steps(), ["first", "second"][taken])
    }

    fn steps(&self) -> String {
        let mut steps = Vec::new();
        if !self.levels.is_empty() {
            let rules = self.names(self.levels.iter().copied());
            steps.push(format!("put the operators of {rules} in precedence levels, tightest first, each `> left {{ .. }}` or `> right {{ .. }}`"));
        }
        for same in self.added.chunk_by(|left, right| left.0 == right.0) {
            let attribute = if same[0].0 == Attribute::First { "first" } else { "longest" };
            steps.push(format!(
                "put `#[prefer_{attribute}]` on {}",
                self.names(same.iter().map(|added| added.1))
            ));
        }
        if steps.is_empty() {
            "put `#[prefer_first]` on the struct".to_string()
        } else {
            steps.join(", and ")
        }
    }

    /// Levels fix the order of alternatives, so there the way to the other reading is to rule the `taken` one out.
    /// That is how `a - b` stops being `a` applied to `-b`.
    fn test_against(&self, taken: &Reading, other: &Reading, tables: &Tables) -> Option<String> {
        let whole = taken.phrases.first()?;
        let is_own = |phrase: &&Phrase| {
            phrase.start < phrase.end && other.phrases.iter().all(|rival| rival.start != phrase.start)
        };
        let phrase = taken.phrases.iter().find(is_own)?;
        let token = &tables.terminals[*taken.tokens.get((phrase.start - whole.start) as usize)?].name;
        (self.added == [(Attribute::First, whole.rule)] && self.grammar.rules[whole.rule].levels.len() > 1)
            .then(|| format!("write `!{token}` before the {} that begins with it", self.names([phrase.rule])))
    }

    fn names(&self, rules: impl IntoIterator<Item = NameId>) -> String {
        listed(
            rules.into_iter().map(|rule| format!("`{}`", self.grammar.rules[rule].name.text)).collect(),
            "and",
        )
    }
}

/// The readings for which `rule` is to blame under the preferences of `tables`.
fn remaining(witness: &Witness, tables: &Tables, rule: NameId) -> Option<Vec<Reading>> {
    let mut forest = witness.all.clone();
    forest.tables = tables;
    forest.prefer(false).ok()?;
    let node = forest.sums(&[]).err().filter(|&node| forest.name(node) == Some(rule))?;
    Some(Reading::all(&forest, node))
}
