//! The helper rules for options and repetitions.

use super::helpers::Body;
use super::{Action, Lowering, Slot, Type};
use crate::grammar::{Quantifier, Rounds};
use crate::plain::{Fill, Production, Use};
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Symbol};

impl Lowering<'_> {
    pub(super) fn repeat(&mut self, shape: &Repetition) -> RuleId {
        match shape.quantifier.many {
            false => self.option(shape),
            true if shape.has_empty_rounds => self.empty_repetition(shape),
            true => self.repetition(shape),
        }
    }

    fn wrapped_type(&self, shape: &Repetition, wrap: fn(Box<Type>) -> Type) -> Option<Type> {
        shape.item.kept.then(|| wrap(Box::new(self.kept_type(shape.item.used.symbol))))
    }

    fn option(&mut self, shape: &Repetition) -> RuleId {
        let bodies = shape.by_preference((vec![shape.item], Action::Present), (Vec::new(), Action::Absent));
        self.helper(shape.settled, self.wrapped_type(shape, Type::Option), bodies)
    }

    /// `rounds = first | rounds next`. Left recursion keeps the stack flat, and builds a list in order.
    fn rounds(&mut self, shape: &Repetition, first: Vec<Slot>, next: &[Slot]) -> Slot {
        let rule =
            self.helper(shape.settled, self.wrapped_type(shape, Type::List), [(first, Action::NewList)]);
        let itself = Slot::new(Symbol::Rule(rule), shape.item.kept);
        self.add_helper_production(rule, &[&[itself], next].concat(), Action::Push);
        self.plain.rules[rule].info.lazy_rounds = Some(shape.quantifier.lazy);
        itself
    }

    /// The rounds, or else what `none` matches.
    fn rounds_or(&mut self, shape: &Repetition, rounds: Slot, none: Option<Vec<Slot>>) -> RuleId {
        match (none, rounds.used.rule()) {
            (None, Some(rule)) => rule,
            (none, _) => {
                let bodies = shape
                    .by_preference((vec![rounds], Action::Pass), (none.unwrap_or_default(), Action::NewList));
                self.helper(shape.settled, self.wrapped_type(shape, Type::List), bodies)
            }
        }
    }

    fn repetition(&mut self, shape: &Repetition) -> RuleId {
        let next: Vec<_> = shape.separator.into_iter().chain([shape.item]).collect();
        let rounds = self.rounds(shape, vec![shape.item], &next);
        self.rounds_or(shape, rounds, shape.quantifier.optional.then(Vec::new))
    }

    /// Where a round `r` can be empty, `r*` becomes `e (r⁺ e)*`: `r⁺` is a round with tokens, and `e` matches
    /// only the empty text, and is worth the star of an empty round. So no cycle is left.
    fn empty_repetition(&mut self, shape: &Repetition) -> RuleId {
        let item = shape.item;
        let round = shape.separator.map_or(item, |separator| {
            let value = item.kept.then(|| self.kept_type(item.used.symbol));
            Slot::new(
                Symbol::Rule(self.helper(shape.settled, value, [(vec![separator, item], Action::Pass)])),
                item.kept,
            )
        });
        let star = self.empty(shape, round.used.rule());
        let filled = round.with_fill(Fill::Filled);
        let (first, none) = match (shape.separator, shape.quantifier.optional) {
            (Some(_), optional) => (vec![item, star], optional.then(Vec::new)),
            (None, true) => (vec![star, filled, star], Some(vec![star])),
            (None, false) => (vec![star, filled, star], Some(vec![item.with_fill(Fill::Empty), star])),
        };
        let rounds = self.rounds(shape, first, &[filled, star]);
        self.rounds_or(shape, rounds, none)
    }

    /// A rule that matches only the empty text. It stands for any number of empty rounds of `star_of`, if given.
    fn empty(&mut self, shape: &Repetition, star_of: Option<RuleId>) -> Slot {
        let rule = self.helper(shape.settled, None, [(Vec::new(), Action::Pass)]);
        self.plain.rules[rule].info.star_of = star_of;
        Slot::new(Symbol::Rule(rule), false)
    }

    /// The rule for the rounds is copied for each number of them. The copies have its origins, and so its values and its
    /// order of readings. `a{2,3}` is `all = one a | two a; two = one a; one = a`.
    pub(super) fn counted(&mut self, shape: &Repetition, Rounds { least, most, .. }: Rounds) -> RuleId {
        if most.is_none() && least <= 1 {
            return self.repeat(shape);
        } else if most == Some(0) {
            return self.no_rounds(shape);
        }
        // After the last round that is counted, this is the place for the empty ones.
        let is_endless = most.is_none() && shape.has_empty_rounds;
        let after = is_endless.then(|| self.empty(shape, None));
        let round: Vec<Slot> = [shape.item].into_iter().chain(after).collect();
        let rounds = self.rounds(shape, round.clone(), &round);
        let Some(all) = rounds.used.rule() else { unreachable!("rounds are a rule") };
        let mut again = self.plain.rules[all].productions[1].clone();
        let mut productions = self.chain(all, most.unwrap_or(least));
        productions.drain(..least.saturating_sub(1) as usize);
        if is_endless {
            let star = self.empty(shape, shape.item.used.rule()).used;
            productions[0].uses.pop();
            productions[0].uses.push(star);
            again.uses = vec![rounds.used, shape.item.with_fill(Fill::Filled).used, star];
        }
        productions.extend(most.is_none().then_some(again));
        self.plain.rules[all].productions = productions;
        self.rounds_or(shape, rounds, (least == 0).then(Vec::new))
    }

    /// `a{0}`.
    fn no_rounds(&mut self, shape: &Repetition) -> RuleId {
        self.helper(shape.settled, self.wrapped_type(shape, Type::List), [(Vec::new(), Action::NewList)])
    }

    /// For each number of `rounds` from 1 to `most`, a production that matches so many.
    fn chain(&mut self, rounds: RuleId, most: u32) -> Vec<Production> {
        let [first, next] = [0, 1].map(|position| self.plain.rules[rounds].productions[position].clone());
        let copies: Vec<RuleId> = (1..most).map(|_| self.add_copy(rounds)).collect();
        let mut productions = vec![first];
        for copy in copies {
            self.plain.rules[copy].productions.extend(productions.last().cloned());
            let mut longer = next.clone();
            longer.uses[0] = Use::any(Symbol::Rule(copy));
            productions.push(longer);
        }
        productions
    }
}

pub(super) struct Repetition {
    pub(super) item: Slot,
    pub(super) separator: Option<Slot>,
    pub(super) quantifier: Quantifier,
    pub(super) settled: bool,
    pub(super) has_empty_rounds: bool,
}

impl Repetition {
    fn by_preference(&self, more: Body, fewer: Body) -> [Body; 2] {
        if self.quantifier.lazy { [fewer, more] } else { [more, fewer] }
    }
}
