//! Facts about plain productions, each the least solution of its equations.

use alloc::collections::VecDeque;

use super::alphabet::Alphabet;
use super::plain::{Fill, Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{EntryId, RuleId, Set, Symbol, TerminalId};

/// After so many, an index waits until the others have settled. The rule for `a{0,998}` has a chain of 998 for its inputs,
/// and would be solved again after each.
const PROMPT_VISITS: u32 = 16;

/// Calls `update` on every index, and again whenever it reports a change in one of that index's `inputs`.
pub(crate) fn fixpoint(inputs: Vec<Vec<usize>>, mut update: impl FnMut(usize) -> bool) {
    let mut users = vec![Vec::new(); inputs.len()];
    for (user, inputs) in inputs.iter().enumerate() {
        for &input in inputs {
            users[input].push(user);
        }
    }
    let mut queued = vec![true; inputs.len()];
    let mut visits = vec![0; inputs.len()];
    let mut queue: VecDeque<usize> = (0..inputs.len()).rev().collect();
    let mut waiting = VecDeque::new();
    while let Some(index) = queue.pop_front().or_else(|| waiting.pop_front()) {
        queued[index] = false;
        visits[index] += 1;
        if !update(index) {
            continue;
        }
        for &user in users[index].iter().filter(|&&user| !core::mem::replace(&mut queued[user], true)) {
            let line = if visits[user] < PROMPT_VISITS { &mut queue } else { &mut waiting };
            line.push_back(user);
        }
    }
}

impl Plain {
    /// Solves equations in which a rule depends on the rules that it calls.
    pub(crate) fn bottom_up(&self, mut update: impl FnMut(RuleId) -> bool) {
        let inputs =
            RuleId::all(self.rules.len()).map(|rule| self.callees(rule).map(RuleId::index).collect());
        fixpoint(inputs.collect(), |index| update(RuleId::new(index)));
    }

    /// Solves equations in which a rule depends on its uses, given as the caller and the symbols around them.
    fn top_down(&self, mut update: impl FnMut(RuleId, &Occurrence) -> bool) {
        let occurrences = self.occurrences();
        let inputs =
            occurrences.iter().map(|all| all.iter().map(|occurrence| occurrence.caller.index()).collect());
        fixpoint(inputs.collect(), |index| {
            occurrences[index].iter().filter(|occurrence| update(RuleId::new(index), occurrence)).count() > 0
        });
    }

    /// By rule, where it is used.
    pub(crate) fn occurrences(&self) -> Vec<Vec<Occurrence<'_>>> {
        let mut occurrences: Vec<Vec<_>> = self.rules.iter().map(|_| Vec::new()).collect();
        for (caller, rule) in RuleId::all(self.rules.len()).zip(&self.rules) {
            for uses in rule.productions.iter().map(|production| &production.uses) {
                for (position, used) in uses.iter().enumerate() {
                    if let Some(callee) = used.rule() {
                        occurrences[callee].push(Occurrence {
                            caller,
                            before: &uses[..position],
                            after: &uses[position + 1..],
                        });
                    }
                }
            }
        }
        occurrences
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence<'a> {
    pub(crate) caller: RuleId,
    pub(crate) before: &'a [Use],
    pub(crate) after: &'a [Use],
}

/// By rule, whether it matches the empty text, and whether it matches any other.
pub(crate) struct Emptiness {
    pub(crate) nullable: Vec<bool>,
    pub(crate) filled: Vec<bool>,
}

impl Emptiness {
    pub(crate) fn new(plain: &Plain) -> Self {
        let mut this =
            Self { nullable: vec![false; plain.rules.len()], filled: vec![false; plain.rules.len()] };
        plain.bottom_up(|rule| {
            let mut bodies = plain.rules[rule].productions.iter().map(|production| &production.uses);
            let nullable = bodies.clone().any(|uses| this.are_nullable(uses));
            let filled =
                bodies.any(|uses| this.is_productive(uses) && uses.iter().any(|&used| this.is_filled(used)));
            let before = (this.nullable[rule], this.filled[rule]);
            this.nullable[rule] = nullable;
            this.filled[rule] = filled;
            before != (nullable, filled)
        });
        this
    }

    pub(crate) fn is_nullable(&self, used: Use) -> bool {
        used.fill != Fill::Filled && used.rule().is_some_and(|rule| self.nullable[rule])
    }

    pub(crate) fn is_filled(&self, used: Use) -> bool {
        used.fill != Fill::Empty && used.rule().is_none_or(|rule| self.filled[rule])
    }

    pub(crate) fn are_nullable(&self, uses: &[Use]) -> bool {
        uses.iter().all(|&used| self.is_nullable(used))
    }

    pub(crate) fn is_productive(&self, uses: &[Use]) -> bool {
        uses.iter().all(|&used| self.is_nullable(used) || self.is_filled(used))
    }

    /// The uses that can be the first with a token, and the one after which no other can.
    pub(crate) fn leading<'a>(&self, uses: impl IntoIterator<Item = &'a Use>) -> impl Iterator<Item = Use> {
        let mut open = true;
        let reached =
            uses.into_iter().take_while(move |&&used| core::mem::replace(&mut open, self.is_nullable(used)));
        reached.copied().filter(|used| used.fill != Fill::Empty)
    }
}

/// Empties what can be part of no sentence, so that every stack that the engine holds can be completed.
pub(crate) fn prune(plain: &mut Plain) {
    let emptiness = Emptiness::new(plain);
    for rule in &mut plain.rules {
        rule.productions.retain(|production| emptiness.is_productive(&production.uses));
    }
    for (rule, is_reachable) in RuleId::all(plain.rules.len()).zip(plain.reachable()) {
        if !is_reachable {
            plain.rules[rule].productions.clear();
        }
    }
}

/// What the automata and the ambiguity search need to know of a pruned grammar.
pub(crate) struct Analysis {
    pub(crate) emptiness: Emptiness,
    /// By rule, the classes that can begin it.
    pub(crate) first: Vec<Set>,
    /// By rule, the classes that can follow it.
    pub(crate) follow: Vec<Set>,
    pub(crate) alphabet: Alphabet,
}

impl Analysis {
    pub(crate) fn new(plain: &Plain, alphabet: &Alphabet) -> Self {
        let empty = vec![Set::default(); plain.rules.len()];
        let mut this = Self {
            emptiness: Emptiness::new(plain),
            first: empty.clone(),
            follow: empty,
            alphabet: alphabet.clone(),
        };
        plain.bottom_up(|rule| {
            let firsts: Vec<Set> = plain.rules[rule]
                .productions
                .iter()
                .map(|production| this.first_of(&production.uses))
                .collect();
            firsts.iter().filter(|first| this.first[rule].absorb(first)).count() > 0
        });
        plain.top_down(|rule, occurrence| {
            let mut follow = this.first_of(occurrence.after);
            if this.emptiness.are_nullable(occurrence.after) {
                follow.absorb(&this.follow[occurrence.caller]);
            }
            this.follow[rule].absorb(&follow)
        });
        this
    }

    pub(crate) fn first_of<'a>(&self, uses: impl IntoIterator<Item = &'a Use>) -> Set {
        let mut first = Set::default();
        for used in self.emptiness.leading(uses) {
            match used.symbol {
                Symbol::Terminal(terminal) => first.absorb(self.alphabet.classes_of(terminal)),
                Symbol::Rule(rule) => first.absorb(&self.first[rule]),
            };
        }
        first
    }
}

pub(crate) type Sentence = Vec<TerminalId>;

/// A shortest way to put a rule into a sentence.
#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) entry: EntryId,
    before: Sentence,
    after: Sentence,
}

impl Context {
    pub(crate) fn around(&self, middle: &[TerminalId]) -> Sentence {
        [&self.before, middle, &self.after]
            .concat()
            .into_iter()
            .filter(|&terminal| terminal != TerminalId::EDGE)
            .collect()
    }
}

/// Shortest examples, by rule. None is longer than [`Self::LONGEST`].
pub(crate) struct Examples<'a> {
    emptiness: &'a Emptiness,
    /// A match with at least one token.
    pub(crate) filled: Vec<Option<Sentence>>,
    pub(crate) contexts: Vec<Option<Context>>,
}

impl<'a> Examples<'a> {
    const LONGEST: usize = 256;

    pub(crate) fn new(plain: &Plain, emptiness: &'a Emptiness) -> Self {
        let mut this = Self {
            emptiness,
            filled: vec![None; plain.rules.len()],
            contexts: vec![None; plain.rules.len()],
        };
        plain.bottom_up(|rule| {
            let found = plain.rules[rule]
                .productions
                .iter()
                .filter_map(|production| this.filled_sentence(&production.uses));
            let shorter = found
                .min_by_key(Vec::len)
                .filter(|found| this.filled[rule].as_ref().is_none_or(|known| found.len() < known.len()));
            shorter.map(|found| this.filled[rule] = Some(found)).is_some()
        });
        for (entry, &start) in EntryId::all(plain.starts.len()).zip(&plain.starts) {
            this.contexts[start] = Some(Context { entry, before: Vec::new(), after: Vec::new() });
        }
        let length = |context: &Context| context.before.len() + context.after.len();
        plain.top_down(|rule, occurrence| {
            let found = this.context(occurrence).filter(|found| length(found) <= Self::LONGEST);
            let shorter = found.filter(|found| {
                this.contexts[rule].as_ref().is_none_or(|known| length(found) < length(known))
            });
            shorter.map(|found| this.contexts[rule] = Some(found)).is_some()
        });
        this
    }

    fn context(&self, occurrence: &Occurrence) -> Option<Context> {
        let outer = self.contexts[occurrence.caller].as_ref()?;
        let before = [&outer.before[..], &self.sentence(occurrence.before)?].concat();
        let after = [&self.sentence(occurrence.after)?[..], &outer.after].concat();
        Some(Context { entry: outer.entry, before, after })
    }

    /// A shortest match of `uses`.
    pub(crate) fn sentence<'u>(&self, uses: impl IntoIterator<Item = &'u Use>) -> Option<Sentence> {
        let mut sentence = Vec::new();
        for used in uses {
            match used.symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(_) if self.emptiness.is_nullable(*used) => {}
                Symbol::Rule(rule) => sentence.extend_from_slice(self.filled[rule].as_ref()?),
            }
        }
        (sentence.len() <= Self::LONGEST).then_some(sentence)
    }

    /// The length of a shortest match of `used`.
    pub(crate) fn length(&self, used: Use) -> usize {
        match used.symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Rule(_) if self.emptiness.is_nullable(used) => 0,
            Symbol::Rule(rule) => self.filled[rule].as_ref().map_or(Self::LONGEST, Vec::len),
        }
    }

    fn filled_sentence(&self, uses: &[Use]) -> Option<Sentence> {
        let sentence = self.sentence(uses)?;
        if !sentence.is_empty() {
            return Some(sentence);
        }
        let rules = uses.iter().filter(|used| used.fill != Fill::Empty).filter_map(|used| used.rule());
        rules.filter_map(|rule| self.filled[rule].as_ref()).min_by_key(|sentence| sentence.len()).cloned()
    }
}
