//! Closing some of what is open, and passing over tokens until the rest fits.
//!
//! Each start of the cheapest completion is a *bridge*, alone or with one more token. The input is tried on each, from ever
//! later tokens. At the latest, the whole completion leads to the end of the input.

use core::ops::Range;

use super::race::{Candidate, EDIT};
use super::{Near, Plan, Search};
use crate::lexer::margin;
use crate::prelude::*;
use crate::record::Span;
use crate::recovery::debts::Debt;
use crate::recovery::lexer::{EDGE, Lexeme};
use crate::recovery::source::Place;
use crate::recovery::states::{Rest, State, States};
use crate::tables::ClassId;

/// The first few starts of the completion are all bridges. Later ones must be unlike those before them.
const SHORT: usize = 6;
const MOST_BRIDGES: usize = 48;
/// One more token is tried after starts up to this long, and with fewer than so many tokens passed over.
const MOST_BEFORE_EXTRA: usize = 3;
const MOST_PASSED_WITH_EXTRA: usize = 3;
/// Weights.
const PASSED_TOKEN: u32 = 3;
const PASSED_LINE: u32 = 2;
const AGAINST_INDENTATION: u32 = 6;
/// The search goes on until passing over tokens alone weighs this much more than a repair that has been found.
const SLACK: u32 = 20;

#[derive(Clone)]
struct Bridge {
    state: State,
    tokens: Range<usize>,
    /// How many of those are of the completion.
    paid: usize,
}

/// The tokens that have been passed over.
struct Gap {
    position: usize,
    place: Place,
    deleted: Option<(Span, Option<ClassId>)>,
    count: usize,
    weight: u32,
}

impl Search<'_, '_, '_> {
    /// From `position`, where the `debts` are due. If it `must`, it finds one whatever that takes.
    pub(super) fn resumptions(&mut self, position: usize, debts: &[Debt], must: bool) -> Vec<Candidate> {
        let ((state, place), mut found, mut lightest) = (self.progress.at(position), Vec::new(), u32::MAX);
        if !must && self.steps_left() == 0 {
            return found;
        }
        let (mut bridges, mut gap) =
            (self.bridges(state), Gap { position, place, deleted: None, count: 0, weight: 0 });
        while gap.weight < lightest.saturating_add(SLACK)
            && (self.steps_left() > 0 || must && lightest == u32::MAX)
        {
            let (lexeme, after) = self.progress.next((state, gap.place));
            let is_end = lexeme.class == Ok(EDGE);
            if is_end {
                bridges = Vec::from_iter(self.whole_bridge(state));
            } else if self.steps_left() == 0 {
                bridges.truncate(SHORT + 1);
            }
            for bridge in bridges
                .iter()
                .filter(|bridge| bridge.paid == bridge.tokens.len() || gap.count < MOST_PASSED_WITH_EXTRA)
            {
                let Some(candidate) = self.cross(bridge, &gap, debts, lexeme) else { continue };
                lightest =
                    if candidate.runner.is_clear() { lightest.min(candidate.weight) } else { lightest };
                found.extend((candidate.runner.is_clear() || gap.count < SHORT).then_some(candidate));
            }
            if is_end || self.progress.states.exceeded.is_some() {
                break;
            }
            gap = self.widen(gap, lexeme, after);
        }
        found
    }

    fn widen(&mut self, gap: Gap, lexeme: Lexeme, after: Place) -> Gap {
        let weight = gap.weight
            + PASSED_TOKEN * u32::from(lexeme.class.is_ok())
            + PASSED_LINE * u32::from(self.margin(lexeme).is_some());
        let (first, class) =
            gap.deleted.filter(|(span, _)| span.start < span.end).unwrap_or((lexeme.span, lexeme.class.ok()));
        let deleted = Some((Span { start: first.start, end: first.end.max(lexeme.span.end) }, class));
        Gap {
            place: self.progress.source.delete(gap.place, lexeme, after),
            deleted,
            count: gap.count + 1,
            weight,
            ..gap
        }
    }

    fn margin(&self, Lexeme { span, .. }: Lexeme) -> Option<usize> {
        margin(self.progress.source.lexer.scanner.text, span.start as usize).filter(|_| span.start < span.end)
    }

    /// Keeps at least so many tokens of the completion, or all but the edge token.
    fn complete(&mut self, state: State, least: usize) -> Range<usize> {
        let (states, start) = (&mut self.progress.states, self.tokens.len());
        let mut rest = states.rest(state);
        while rest != Rest::NOTHING && self.tokens.len() - start < least {
            let ending;
            (ending, rest) = states.split(rest);
            self.tokens.extend(states.memo.endings.tokens(ending).iter().filter(|&&class| class != EDGE));
            if let Err(exceeded) = states.meter.hold(size_of_val(self.tokens.as_slice())) {
                (states.exceeded, rest) = (Some(exceeded), Rest::NOTHING);
            }
        }
        start..self.tokens.len()
    }

    fn whole_bridge(&mut self, state: State) -> Option<Bridge> {
        let tokens = self.complete(state, usize::MAX);
        let state = tokens
            .clone()
            .try_fold(state, |state, token| self.progress.states.step(state, self.tokens[token]))?;
        Some(Bridge { state, paid: tokens.len(), tokens })
    }

    fn bridges(&mut self, mut state: State) -> Vec<Bridge> {
        let longest = SHORT + self.steps_left() as usize / 4;
        let tokens = self.complete(state, longest);
        let mut bridges = vec![Bridge { state, tokens: tokens.start..tokens.start, paid: 0 }];
        for (paid, end) in (1..=longest).zip(tokens.clone()) {
            let states = &mut self.progress.states;
            let Some(next) = states.step(state, self.tokens[end]).filter(|_| bridges.len() < MOST_BRIDGES)
            else {
                break;
            };
            state = next;
            let is_alike = |bridge: &&Bridge| states.shapes(bridge.state) == states.shapes(state);
            if paid <= SHORT || bridges.iter().filter(is_alike).nth(SHORT).is_none() {
                bridges.push(Bridge { state, tokens: tokens.start..end + 1, paid });
            }
        }
        for number in 0..bridges.len().min(MOST_BEFORE_EXTRA + 1) {
            self.add_extras(bridges[number].clone(), &mut bridges);
        }
        bridges
    }

    fn add_extras(&mut self, bridge: Bridge, bridges: &mut Vec<Bridge>) {
        let first = bridges.len();
        for class in if self.steps_left() > 0 { self.insertable(bridge.state) } else { Vec::new() } {
            let states = &mut self.progress.states;
            let is_new = |&state: &State, states: &States| {
                bridges[first..].iter().all(|known| states.hash(known.state) != states.hash(state))
            };
            let is_indent =
                states.network.tables.lexicon.indentation.as_ref().is_some_and(|own| own.indent == class);
            if let Some(state) =
                states.step(bridge.state, class).filter(|state| !is_indent && is_new(state, states))
            {
                let start = self.tokens.len();
                self.tokens.extend_from_within(bridge.tokens.clone());
                self.tokens.push(class);
                bridges.push(Bridge { state, tokens: start..self.tokens.len(), paid: bridge.paid });
            }
        }
    }

    /// The input goes on with `next`.
    fn cross(&mut self, bridge: &Bridge, gap: &Gap, debts: &[Debt], next: Lexeme) -> Option<Candidate> {
        let place = self.progress.source.insert(gap.place, &self.tokens[bridge.tokens.clone()]);
        let runner = self.start(bridge.state, place)?;
        // What is open must be closed in any case, so a long completion weighs little more than a short one.
        let inserted = bridge.paid.min(4) as u32 + 3 * (bridge.tokens.len() - bridge.paid) as u32;
        let misfit =
            if next.class == Ok(EDGE) { 0 } else { misfit(debts, bridge.paid, next, self.margin(next)) };
        let plan = Plan::Near(Near {
            position: gap.position,
            deleted: gap.deleted,
            inserted: bridge.tokens.clone(),
            place,
        });
        Some(self.candidate(
            runner,
            plan,
            EDIT + 1 + inserted + gap.weight + misfit,
            bridge.tokens.len() as f32,
        ))
    }
}

/// The weight of going on with `next` when so many of the `debts` are `paid`: blocks are closed that its line is indented
/// into, or one is left open that it is not.
fn misfit(debts: &[Debt], paid: usize, next: Lexeme, margin: Option<usize>) -> u32 {
    let is_block = |debt: &&Debt| debt.closes && debt.is_block;
    let (closed, open) = debts.split_at(paid.min(debts.len()));
    let too_many = closed
        .iter()
        .filter(is_block)
        .filter(|debt| margin.is_none_or(|margin| margin > debt.margin))
        .count();
    let is_left = |debt: &Debt| {
        margin.is_some_and(|margin| {
            margin < debt.margin || margin == debt.margin && next.class != Ok(debt.class)
        })
    };
    AGAINST_INDENTATION
        * (too_many.min(2) as u32 + u32::from(open.iter().find(is_block).is_some_and(is_left)))
}
