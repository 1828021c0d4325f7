//! The tokens that have been read, each with the parser's state after it. Readings share what they have in common.

use super::source::Lexeme;
use super::states::{StackId, States};
use crate::collections::push_frugally;
use crate::index::index;
use crate::prelude::*;
use crate::tables::Role;

index! {
    /// A [`Stage`]. Those before it have lower numbers.
    pub(super) struct StageId;
}

impl StageId {
    /// Before the first token.
    pub(super) const START: Self = Self(0);
}

/// A reading after one of its tokens.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) lexeme: Lexeme,
    pub(super) state: StackId,
    pub(super) before: StageId,
    /// How many brackets and blocks are open.
    pub(super) depth: u32,
    /// That of the token which opened the innermost, or the start.
    pub(super) opener: StageId,
}

pub(super) struct Trail {
    pub(super) stages: Vec<Stage>,
}

/// If a token opens something, how much is open outside that, given the depths before and after it.
///
/// The `}` of `class A {` is due from `class` on, but a reader looks for the `{`. So a bracket takes over from a word.
pub(super) fn floor(role: Role, opener: Role, [before, after]: [u32; 2]) -> Option<u32> {
    if after > before {
        Some(before)
    } else if after == before && role == Role::Opener && opener != Role::Opener {
        after.checked_sub(1)
    } else {
        None
    }
}

impl Trail {
    pub(super) fn new(states: &mut States, state: StackId, lexeme: Lexeme) -> Self {
        let depth = states.depth(state);
        Self { stages: vec![Stage { lexeme, state, before: StageId::START, depth, opener: StageId::START }] }
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        states: &mut States,
        before: StageId,
        lexeme: Lexeme,
        state: StackId,
    ) -> StageId {
        let own = StageId::new(self.stages.len());
        let depth = states.depth(state);
        let previous = &self.stages[before];
        let role = |lexeme: &Lexeme| states.network.tables.terminal(lexeme.class).role;
        let opens = floor(role(&lexeme), role(&self.stages[previous.opener].lexeme), [previous.depth, depth]);
        let opener = match opens {
            Some(_) => own,
            None if depth == previous.depth => previous.opener,
            None => self.opener_at(before, depth),
        };
        states.charge(size_of::<Stage>());
        push_frugally(&mut self.stages, Stage { lexeme, state, before, depth, opener });
        own
    }

    /// The opener of what is innermost at `stage`, once all but `depth` things are closed.
    pub(super) fn opener_at(&self, stage: StageId, depth: u32) -> StageId {
        let mut opener = self.stages[stage].opener;
        while opener != StageId::START {
            let own = &self.stages[opener];
            let before = &self.stages[own.before];
            if before.depth.min(own.depth - 1) < depth {
                break;
            }
            opener = before.opener;
        }
        opener
    }

    /// `stage` and those before it, back to the start.
    pub(super) fn back(&self, stage: StageId) -> impl Iterator<Item = StageId> + Clone {
        core::iter::successors(Some(stage), |&own| (own != StageId::START).then(|| self.stages[own].before))
    }

    /// Whether two readings have the same kinds of token.
    pub(super) fn are_alike(&self, one: StageId, other: StageId) -> bool {
        let class = |stage: StageId| self.stages[stage].lexeme.class;
        let parting = self
            .back(one)
            .zip(self.back(other))
            .find(|&(one, other)| one == other || class(one) != class(other));
        parting.is_some_and(|(one, other)| one == other)
    }

    /// Forgets all readings but that which ends with `tip`, and returns its new number. Before `mark`, there was only one.
    pub(super) fn keep(&mut self, states: &mut States, mark: StageId, tip: StageId) -> StageId {
        let mut kept: Vec<StageId> = self.back(tip).take_while(|&stage| stage >= mark).collect();
        kept.reverse();
        let base = kept.first().map_or(tip, |&first| self.stages[first].before);
        let mut live: Vec<StackId> = kept.iter().map(|&stage| self.stages[stage].state).collect();
        states.retain(StackId(self.stages[base].state.0 + 1), &mut live);
        let moved = |old: StageId| {
            kept.binary_search(&old).map_or(old, |offset| StageId::new(base.index() + 1 + offset))
        };
        let mut last = base;
        let mut opener = (base, base);
        for (&old, state) in kept.iter().zip(live) {
            let stage = self.stages[old];
            if stage.opener != opener.0 {
                opener = (stage.opener, moved(stage.opener));
            }
            let next = StageId(last.0 + 1);
            self.stages[next] = Stage { state, before: last, opener: opener.1, ..stage };
            last = next;
        }
        self.stages.truncate(last.index() + 1);
        last
    }
}
