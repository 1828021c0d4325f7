//! Inputs made of shortest matches, at the places where one token of lookahead does not decide.
//!
//! The search follows both derivations, and can lose its way in a tall grammar. A probe spells only one, and leaves
//! it to the engine to find another. There are two kinds:
//!
//! - a production, beginning with a token that a sibling can begin with too, as `with ( a ) :` in Python;
//! - a rule that could go on with some token, and after it something else that begins so, as `f ''` and `( a ) ''`
//!   in Lua.

use alloc::collections::VecDeque;

use super::Inquiry;
use crate::analysis::{Analysis, Examples, Occurrence, Sentence};
use crate::plain::{Fill, Plain, Use, reach};
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Set, Symbol, TerminalId};

/// How many of the tokens that fit are tried at one place.
const TOKENS_TRIED: usize = 2;
/// The budget counts productions and uses looked at.
const MOST_WORK: usize = 60_000;

pub(super) struct Prober<'a> {
    plain: &'a Plain,
    analysis: &'a Analysis,
    examples: &'a Examples<'a>,
    occurrences: Vec<Vec<Occurrence<'a>>>,
    /// By class, once asked for, and rule: a shortest match that begins with it.
    beginning: HashMap<u32, Vec<Option<Sentence>>>,
    probes: Vec<(RuleId, Sentence)>,
    work: usize,
    budget: usize,
}

impl<'a> Prober<'a> {
    /// Each probe with the rule that matches it.
    pub(super) fn run(
        Inquiry { plain, analysis, effort, .. }: Inquiry<'a>,
        examples: &'a Examples,
    ) -> Vec<(RuleId, Sentence)> {
        let occurrences = plain.occurrences();
        let mut prober = Self {
            plain,
            analysis,
            examples,
            occurrences,
            beginning: Default::default(),
            probes: Default::default(),
            work: 0,
            budget: effort * MOST_WORK,
        };
        for rule in RuleId::all(plain.rules.len()) {
            if prober.work < prober.budget {
                prober.probe_siblings(rule);
                prober.probe_ends(rule);
            }
        }
        prober.probes
    }

    fn bodies(&self, rule: RuleId) -> impl Iterator<Item = &'a [Use]> + Clone + use<'a> {
        self.plain.rules[rule].productions.iter().map(|production| &production.uses[..])
    }

    fn probe_siblings(&mut self, rule: RuleId) {
        let bodies =
            self.bodies(rule).filter(|uses| uses.first().is_none_or(|first| first.rule() != Some(rule)));
        let firsts: Vec<_> = bodies.map(|uses| (uses, self.analysis.first_of(uses))).collect();
        let mut seen = Set::default();
        let mut shared = Set::default();
        for (_, first) in &firsts {
            shared.absorb(&first.intersection(&seen));
            seen.absorb(first);
        }
        for (uses, first) in firsts {
            for class in first.intersection(&shared).iter().take(TOKENS_TRIED) {
                let probe = self.beginning_with(class, uses);
                self.probes.extend(probe.map(|probe| (rule, probe)));
            }
        }
    }

    /// Finds the matches of `rule` that can go on, and with what.
    fn probe_ends(&mut self, rule: RuleId) {
        let analysis = self.analysis;
        let bodies = self.bodies(rule);
        let mut ends = vec![(self.examples.sentence(&[Use::any(Symbol::Rule(rule))]), self.loops(rule))];
        for uses in bodies.clone() {
            let solid = uses
                .iter()
                .rposition(|&used| !analysis.emptiness.is_nullable(used))
                .map_or(0, |last| last + 1);
            let mut next = analysis.first_of(&uses[solid..]);
            for longer in bodies.clone().filter_map(|other| other.strip_prefix(uses)) {
                next.absorb(&analysis.first_of(longer));
            }
            if !next.is_empty() {
                ends.push((self.examples.sentence(uses), next));
            }
        }
        for (sentence, next) in ends {
            if let Some(sentence) = sentence.filter(|_| next.meets(&analysis.follow[rule])) {
                self.climb(rule, sentence, &next);
            }
        }
    }

    /// The classes with which any match of `rule` can go on, by left recursion.
    fn loops(&mut self, rule: RuleId) -> Set {
        let emptiness = &self.analysis.emptiness;
        let count = self.plain.rules.len();
        let leading =
            |rule: RuleId| self.occurrences[rule].iter().filter(|place| emptiness.are_nullable(place.before));
        let mut next = Set::default();
        if leading(rule).next().is_none() {
            return next;
        }
        let corners = reach(count, vec![rule], |rule| {
            self.bodies(rule).flat_map(|uses| emptiness.leading(uses)).filter_map(Use::rule)
        });
        let mut wholes = vec![rule];
        let mut seen = Interner::default();
        while let Some(whole) = wholes.pop() {
            for place in leading(whole).filter(|place| corners[place.caller]) {
                next.absorb(&self.analysis.first_of(place.after));
                if emptiness.are_nullable(place.after) && seen.insert(place.caller) {
                    wholes.push(place.caller);
                }
            }
        }
        self.work += count / 64;
        next
    }

    /// Puts `sentence` at the end of ever larger rules, and wherever one of `next` can follow those, tries that.
    fn climb(&mut self, rule: RuleId, sentence: Sentence, next: &Set) {
        let mut queue = VecDeque::from([(rule, sentence)]);
        let mut seen = Interner::default();
        while let Some((rule, sentence)) = queue.pop_front() {
            for index in 0..self.occurrences[rule].len() {
                let Occurrence { caller, before, after } = self.occurrences[rule][index];
                let whole =
                    |examples: &Examples| Some([examples.sentence(before)?, sentence.clone()].concat());
                self.work += 1;
                for class in self.analysis.first_of(after).intersection(next).iter().take(TOKENS_TRIED) {
                    let probe = whole(self.examples).zip(self.beginning_with(class, after));
                    self.probes.extend(probe.map(|(start, end)| (caller, [start, end].concat())));
                }
                if self.analysis.follow[caller].meets(next)
                    && self.analysis.emptiness.are_nullable(after)
                    && seen.insert(caller)
                {
                    queue.extend(whole(self.examples).map(|whole| (caller, whole)));
                }
            }
        }
    }

    /// A shortest match of `uses` that begins with `class`.
    fn beginning_with(&mut self, class: u32, uses: &[Use]) -> Option<Sentence> {
        if !self.beginning.contains_key(&class) {
            let mut known: Vec<Option<Sentence>> = vec![None; self.plain.rules.len()];
            let mut queue: VecDeque<RuleId> = RuleId::all(known.len())
                .rev()
                .filter(|&rule| self.analysis.first[rule].contains(class))
                .collect();
            while self.work < self.budget
                && let Some(rule) = queue.pop_front()
            {
                self.work += self.plain.rules[rule].productions.len();
                let found =
                    self.bodies(rule).filter_map(|uses| self.begin(class, uses, &known)).min_by_key(Vec::len);
                if let Some(found) =
                    found.filter(|found| known[rule].as_ref().is_none_or(|old| found.len() < old.len()))
                {
                    known[rule] = Some(found);
                    let places = self.occurrences[rule].iter();
                    queue.extend(
                        places
                            .filter(|place| self.analysis.emptiness.are_nullable(place.before))
                            .map(|place| place.caller),
                    );
                }
            }
            self.beginning.insert(class, known);
        }
        self.begin(class, uses, &self.beginning[&class])
    }

    fn begin(&self, class: u32, uses: &[Use], known: &[Option<Sentence>]) -> Option<Sentence> {
        let solid =
            uses.iter().position(|&used| !self.analysis.emptiness.is_nullable(used)).unwrap_or(usize::MAX);
        let leading =
            uses.iter().enumerate().filter(|&(position, used)| position <= solid && used.fill != Fill::Empty);
        let whole = |(position, used): (usize, &Use)| {
            let first = match used.symbol {
                Symbol::Terminal(terminal) => self
                    .analysis
                    .alphabet
                    .classes_of(terminal)
                    .contains(class)
                    .then(|| vec![TerminalId(class)]),
                Symbol::Rule(rule) => known[rule.index()].clone(),
            };
            Some([first?, self.examples.sentence(&uses[position + 1..])?].concat())
        };
        leading.filter_map(whole).min_by_key(Vec::len)
    }
}
