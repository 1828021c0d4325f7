//! Compiling `!a` and `&a` into the grammar.
//!
//! A test at the start of a rule restricts its first token, and one at the end depends on what follows. So a rule
//! is copied for each [`Surroundings`] that it is used in, and a production is split wherever the next token decides a
//! test. With `step = "go" | "if" step !"else" | "if" step "else" step`, the step before `else` becomes a copy
//! that lacks the second alternative, as the closed statements of a hand-written grammar do.
//!
//! What is left has the same derivations and no tests. The engine pays nothing for them, and every stack that it
//! holds can still be completed, which keeps `expected()` exact.

mod followers;

use super::alphabet::Alphabet;
use super::analysis::{Analysis, Emptiness};
use super::diagnostic::Diagnostic;
use super::grammar::Place;
use super::plain::{Fill, Plain, Production, Rule, Special, Use};
use crate::prelude::*;
use followers::{FollowerId, Followers};
use relparse_runtime::tables::{ClassId, RuleId, Set, Symbol};

const MOST_CASES: usize = 50_000;
const HELP: &str = "put the parts that end in `!` or `&` into fewer, shorter sequences";

pub(crate) fn compile(plain: &mut Plain, alphabet: &mut Alphabet, place: Place) -> Result<(), Diagnostic> {
    narrow_wildcards(plain, alphabet);
    let Some(followers) = Followers::new(plain, alphabet) else { return Ok(()) };
    let mut copier = Copier::new(plain, alphabet, followers);
    for start in copier.plain.starts.clone() {
        copier.copy(start, copier.analysis.first[start].clone(), FollowerId::FREE);
    }
    while let Some((copy, context)) = copier.pending.pop() {
        copier.fill(copy, &context).ok_or_else(|| {
            Diagnostic::too_large(place, "productions for its look-ahead", MOST_CASES, HELP)
        })?;
        copier.plain.check_size(place, HELP)?;
    }
    // A round that needs a failing test to be empty cannot be.
    plain.drop_impossible_rounds(&Emptiness::new(plain).nullable);
    crate::analysis::prune(plain);
    Ok(())
}

/// `_` matches a tied token once, as the first of its terminals.
fn narrow_wildcards(plain: &mut Plain, alphabet: &mut Alphabet) {
    let wildcards = plain.rules.iter_mut().filter(|rule| matches!(rule.special, Some(Special::Any)));
    for used in wildcards.flat_map(|rule| &mut rule.productions).flat_map(|production| &mut production.uses) {
        if let Symbol::Terminal(terminal) = used.symbol {
            let leads = |class: &u32| alphabet.classes[ClassId(*class)][0] == terminal;
            let led = alphabet.classes_of(terminal).iter().filter(leads).collect();
            used.symbol = Symbol::Terminal(alphabet.narrow(terminal, &led));
        }
    }
}

/// What a copy of a rule may assume of its surroundings.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Surroundings {
    rule: RuleId,
    /// The classes that may begin it.
    first: Set,
    /// What comes after it. It is a [leader](Followers::leader).
    follower: FollowerId,
}

/// What the rest of a production may do.
#[derive(Clone, PartialEq)]
struct Rest {
    first: Set,
    can_be_empty: bool,
}

impl Rest {
    fn and(&self, other: &Self) -> Self {
        Self {
            first: self.first.intersection(&other.first),
            can_be_empty: self.can_be_empty && other.can_be_empty,
        }
    }

    fn is_possible(&self) -> bool {
        self.can_be_empty || !self.first.is_empty()
    }
}

struct Copier<'a> {
    plain: &'a mut Plain,
    alphabet: &'a mut Alphabet,
    analysis: Analysis,
    /// The rules before this pass.
    sources: Vec<Rule>,
    followers: Followers,
    copies: HashMap<Surroundings, RuleId>,
    pending: Vec<(RuleId, Surroundings)>,
    added: usize,
}

impl<'a> Copier<'a> {
    fn new(plain: &'a mut Plain, alphabet: &'a mut Alphabet, followers: Followers) -> Self {
        let analysis = Analysis::new(plain, alphabet);
        let sources = plain.rules.clone();
        Self {
            plain,
            alphabet,
            analysis,
            sources,
            followers,
            copies: Default::default(),
            pending: Default::default(),
            added: 0,
        }
    }

    /// A rule keeps its number where nothing restricts it.
    fn copy(&mut self, rule: RuleId, first: Set, follower: FollowerId) -> RuleId {
        let is_plain = follower == FollowerId::FREE && first == self.analysis.first[rule];
        *self.copies.entry(Surroundings { rule, first, follower }).or_insert_with_key(|context| {
            let copy = if is_plain { rule } else { self.plain.add_copy(rule) };
            self.pending.push((copy, context.clone()));
            copy
        })
    }

    /// None past the budget.
    fn fill(&mut self, copy: RuleId, context: &Surroundings) -> Option<()> {
        let mut productions = Vec::new();
        for Production { uses, origin } in self.sources[context.rule].productions.clone() {
            let bodies = self.split(&uses, context)?;
            self.added += bodies.len().saturating_sub(usize::from(copy == context.rule));
            productions.extend(bodies.into_iter().map(|uses| Production { uses, origin }));
        }
        let is_test = matches!(self.sources[context.rule].special, Some(Special::Test { .. }));
        productions.retain(|_| !is_test || context.follower == FollowerId::FREE);
        self.plain.rules[copy].productions = productions;
        if let Some(round) = self.sources[context.rule].info.star_of {
            self.plain.rules[copy].info.star_of = Some(self.copy_nulled(round, context.follower));
        }
        Some(())
    }

    /// Without tests at its end, a rule matches the empty text alike everywhere.
    fn copy_nulled(&mut self, rule: RuleId, follower: FollowerId) -> RuleId {
        let first =
            if self.followers.matter_to(rule) { Set::default() } else { self.analysis.first[rule].clone() };
        self.copy(rule, first, self.followers.leader(rule, follower))
    }

    /// The cases of a production, from left to right. Each is some symbols, and what they ask of the rest.
    fn split(&mut self, uses: &[Use], context: &Surroundings) -> Option<Vec<Vec<Use>>> {
        let whole = Rest { first: context.first.clone(), can_be_empty: true };
        let mut cases = vec![(Vec::new(), whole.and(&self.rest(uses)))];
        for (position, &used) in uses.iter().enumerate() {
            let outcomes = self.outcomes(used, self.rest(&uses[position + 1..]), context.follower);
            for (before, here) in core::mem::take(&mut cases) {
                for (follower, after) in &outcomes {
                    let found = self.cases(used, &here, *follower, after).into_iter();
                    cases.extend(
                        found.map(|(used, rest)| (before.iter().copied().chain(used).collect(), rest)),
                    );
                }
                if self.added + cases.len() > MOST_CASES {
                    return None;
                }
            }
        }
        Some(cases.into_iter().map(|(uses, _)| uses).collect())
    }

    fn rest(&self, uses: &[Use]) -> Rest {
        Rest { first: self.analysis.first_of(uses), can_be_empty: self.analysis.emptiness.are_nullable(uses) }
    }

    /// Parts `rest` by what its first token is to `used`. If it is empty, the `outer` follower is next.
    fn outcomes(&self, used: Use, rest: Rest, outer: FollowerId) -> Vec<(FollowerId, Rest)> {
        let Some(rule) = used.rule().filter(|&rule| self.followers.matter_to(rule)) else {
            return vec![(FollowerId::FREE, rest)];
        };
        let outer = self.followers.leader(rule, outer);
        let groups = self.followers.groups(rule).into_iter();
        let parts =
            groups.map(|(leader, first)| (leader, rest.and(&Rest { first, can_be_empty: leader == outer })));
        parts.filter(|(_, part)| part.is_possible()).collect()
    }

    /// What `used` becomes where it and the rest must fit `here`, and the rest alone `after`. A test that holds
    /// becomes nothing.
    fn cases(
        &mut self,
        used: Use,
        here: &Rest,
        follower: FollowerId,
        after: &Rest,
    ) -> Vec<(Option<Use>, Rest)> {
        let first = here.first.intersection(&self.analysis.first_of([&used]));
        let filled = (!first.is_empty()).then(|| after.clone());
        let nulled = Some(here.and(after))
            .filter(|rest| self.analysis.emptiness.is_nullable(used) && rest.is_possible());
        let rule = match used.symbol {
            Symbol::Terminal(terminal) => {
                let mut narrowed =
                    || Some(Use::any(Symbol::Terminal(self.alphabet.narrow(terminal, &first))));
                return Vec::from_iter(filled.map(|rest| (narrowed(), rest)));
            }
            Symbol::Rule(rule) if matches!(self.plain.rules[rule].special, Some(Special::Test { .. })) => {
                return Vec::from_iter(
                    nulled.filter(|_| follower == FollowerId::FREE).map(|rest| (None, rest)),
                );
            }
            Symbol::Rule(rule) => rule,
        };
        let is_whole = filled == nulled || !self.analysis.emptiness.is_nullable(used);
        let mut cases = Vec::new();
        if let Some(rest) = filled {
            let symbol = Symbol::Rule(self.copy(rule, first, follower));
            cases.push((Some(Use { symbol, fill: if is_whole { used.fill } else { Fill::Filled } }), rest));
        }
        if let Some(rest) = nulled.filter(|_| !is_whole) {
            let symbol = Symbol::Rule(self.copy_nulled(rule, follower));
            cases.push((Some(Use { symbol, fill: Fill::Empty }), rest));
        }
        cases
    }
}
