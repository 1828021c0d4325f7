//! Compiling `a - b` into the grammar.
//!
//! `b` becomes a deterministic automaton. Each rule of `a` is copied for each two states that it can lead between, as in
//! Bar-Hillel's construction, and the whole keeps the ways that do not end where `b` does. A text takes the automaton
//! one way, so each derivation of `a` has at most one copy. The copies have the origins, and so the values, of `a`.

mod automaton;

use alloc::collections::BTreeSet;

use super::alphabet::Alphabet;
use super::analysis::Emptiness;
use super::diagnostic::Diagnostic;
use super::grammar::Place;
use super::plain::{Plain, Production, Special, Use};
use crate::prelude::*;
use automaton::{Automaton, MOST_STATES, StateId};
use relparse_runtime::tables::{RuleId, Symbol};

const MOST_WORK: usize = 300_000;
const HELP: &str = "exclude fewer texts, or put the `-` on a smaller part";

/// `places` is by rule.
pub(crate) fn compile(
    plain: &mut Plain,
    alphabet: &mut Alphabet,
    places: &[Place],
) -> Result<(), Diagnostic> {
    for rule in inner_first(plain) {
        let Some(Special::Except(excluded)) = plain.rules[rule].special.take() else { continue };
        let place = places[rule];
        let too_large = |what: &str, budget: usize| Diagnostic::too_large(place, what, budget, HELP);
        let automaton = Automaton::new(plain, alphabet, excluded)
            .ok_or_else(|| too_large("states for this exclusion", MOST_STATES))?;
        let product = Product {
            plain,
            alphabet,
            automaton,
            calls: HashMap::new(),
            copies: HashMap::new(),
            unfilled: Vec::new(),
            work: 0,
        };
        product.replace(rule).ok_or_else(|| too_large("steps for this exclusion", MOST_WORK))?;
        plain.check_size(place, HELP)?;
    }
    if plain.has_exclusions {
        plain.drop_impossible_rounds(&Emptiness::new(plain).nullable);
    }
    Ok(())
}

/// The exclusions, each after those inside it.
fn inner_first(plain: &Plain) -> Vec<RuleId> {
    let is_exclusion = |rule: &RuleId| matches!(plain.rules[*rule].special, Some(Special::Except(_)));
    let mut order = Vec::new();
    let mut seen = vec![false; plain.rules.len()];
    let mut pending: Vec<_> =
        RuleId::all(seen.len()).filter(is_exclusion).map(|rule| (rule, false)).collect();
    while let Some((rule, is_done)) = pending.pop() {
        if is_done {
            order.extend(Some(rule).filter(is_exclusion));
        } else if !core::mem::replace(&mut seen[rule], true) {
            pending.push((rule, true));
            pending.extend(plain.callees(rule).map(|callee| (callee, false)));
        }
    }
    order
}

/// A rule, begun in a state of the automaton.
type Call = (RuleId, StateId);

#[derive(Default)]
struct Outcomes {
    /// The states that a call can end in.
    ends: BTreeSet<StateId>,
    callers: BTreeSet<Call>,
}

struct Product<'a> {
    plain: &'a mut Plain,
    alphabet: &'a mut Alphabet,
    automaton: Automaton,
    calls: HashMap<Call, Outcomes>,
    /// By a call and its end.
    copies: HashMap<(Call, StateId), RuleId>,
    unfilled: Vec<(Call, StateId)>,
    work: usize,
}

/// Each method gives None past the budget.
impl Product<'_> {
    fn replace(mut self, rule: RuleId) -> Option<()> {
        let call = (rule, StateId(0));
        self.find_ends(call)?;
        let mut productions = Vec::new();
        for end in self.calls[&call].ends.clone() {
            if !self.automaton.accepts[end] {
                productions.extend(self.productions(call, end)?);
            }
        }
        while let Some(key @ (call, end)) = self.unfilled.pop() {
            let copy = self.copies[&key];
            self.plain.rules[copy].productions = self.productions(call, end)?;
        }
        self.plain.rules[rule].productions = productions;
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.work += steps;
        (self.work <= MOST_WORK).then_some(())
    }

    fn find_ends(&mut self, top: Call) -> Option<()> {
        let mut pending = BTreeSet::from([top]);
        while let Some(call @ (rule, start)) = pending.pop_first() {
            let mut ends = BTreeSet::new();
            for production in self.plain.rules[rule].productions.clone() {
                let mut states = BTreeSet::from([start]);
                for used in production.uses {
                    self.spend(states.len())?;
                    if let Some(callee) = used.rule() {
                        pending.extend(
                            states
                                .iter()
                                .map(|&state| (callee, state))
                                .filter(|&own| self.note_caller(own, call)),
                        );
                    }
                    states = states.into_iter().flat_map(|state| self.after(used, state)).collect();
                }
                ends.append(&mut states);
            }
            let known = self.calls.entry(call).or_default();
            if known.ends != ends {
                known.ends = ends;
                pending.extend(&known.callers);
            }
        }
        Some(())
    }

    /// True if `call` is new.
    fn note_caller(&mut self, call: Call, caller: Call) -> bool {
        let is_new = !self.calls.contains_key(&call);
        self.calls.entry(call).or_default().callers.insert(caller);
        is_new
    }

    /// The states that `used` can lead to from `state`, as far as that is known.
    fn after(&self, used: Use, state: StateId) -> Vec<StateId> {
        match used.symbol {
            Symbol::Rule(rule) => self.calls[&(rule, state)].ends.iter().copied().collect(),
            Symbol::Terminal(terminal) => {
                self.automaton.read(state, self.alphabet.classes_of(terminal)).map(|step| step.1).collect()
            }
        }
    }

    /// A production for each way through the automaton that one of the rule's can take.
    fn productions(&mut self, (rule, start): Call, end: StateId) -> Option<Vec<Production>> {
        let mut productions = Vec::new();
        for Production { uses, origin } in self.plain.rules[rule].productions.clone() {
            for states in self.ways(&uses, start)?.into_iter().filter(|states| states.last() == Some(&end)) {
                let steps = uses.iter().zip(states.windows(2));
                let uses = steps.map(|(&used, ends)| self.between(used, ends[0], ends[1])).collect();
                productions.push(Production { uses, origin });
            }
        }
        Some(productions)
    }

    /// The states before, between and after `uses`.
    fn ways(&mut self, uses: &[Use], start: StateId) -> Option<Vec<Vec<StateId>>> {
        let mut ways = vec![vec![start]];
        for (position, &used) in uses.iter().enumerate() {
            let mut longer = Vec::new();
            for way in &ways {
                longer.extend(
                    self.after(used, way[position]).into_iter().map(|next| [way, &[next][..]].concat()),
                );
                self.spend(1)?;
            }
            ways = longer;
        }
        Some(ways)
    }

    /// `used`, for the texts that lead from `start` to `end`.
    fn between(&mut self, used: Use, start: StateId, end: StateId) -> Use {
        let symbol = match used.symbol {
            Symbol::Terminal(terminal) => {
                let step =
                    self.automaton.read(start, self.alphabet.classes_of(terminal)).find(|step| step.1 == end);
                Symbol::Terminal(self.alphabet.narrow(terminal, &step.unwrap_or_default().0))
            }
            Symbol::Rule(rule) => Symbol::Rule(self.copy((rule, start), end)),
        };
        Use { symbol, ..used }
    }

    /// A test is kept as it is, and so is what stands for empty rounds. Neither reads.
    fn copy(&mut self, call @ (rule, _): Call, end: StateId) -> RuleId {
        let source = &self.plain.rules[rule];
        if matches!(source.special, Some(Special::Test { .. })) || source.info.star_of.is_some() {
            return rule;
        }
        *self.copies.entry((call, end)).or_insert_with(|| {
            self.unfilled.push((call, end));
            let copy = self.plain.add_copy(rule);
            self.plain.rules[copy].special = self.plain.rules[rule].special.clone();
            copy
        })
    }
}
