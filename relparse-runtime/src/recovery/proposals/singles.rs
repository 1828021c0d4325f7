//! Inserting, deleting or replacing one token.

use core::ops::Range;

use super::scene::Effect;
use super::{NEAR, Proposer};
use crate::prelude::*;
use crate::recovery::cost::Bits;
use crate::recovery::proofreader::Goal;
use crate::recovery::states::{NO_TOKEN, StackId};
use crate::tables::{ClassId, Role};

/// Tokens that have one future. A thousand keywords may all be names.
struct Peers {
    state: StackId,
    effect: Effect,
    classes: Vec<ClassId>,
}

impl Proposer<'_, '_, '_> {
    pub(super) fn singles(&mut self, pieces: Range<usize>) {
        for piece in pieces.rev() {
            if piece != self.scene.failure && !self.has_steps() {
                break;
            }
            let state = self.state_before(piece);
            let can_delete = self.scene.can_delete(piece);
            if can_delete && self.fits(state, piece..piece + 1, Effect::Nothing) {
                let bits = self.price(piece..piece + 1, &[]);
                self.found.push(self.edit(piece..piece + 1, &[], bits));
            }
            for peers in self.peers(state, piece + NEAR < self.scene.failure) {
                for deleted in (0..=usize::from(can_delete)).map(|count| piece..piece + count) {
                    if self.fits(peers.state, deleted.clone(), peers.effect) {
                        self.offer_best(deleted, &peers.classes);
                    }
                }
            }
        }
    }

    pub(super) fn state_before(&self, piece: usize) -> StackId {
        self.reader.stage(self.scene.stages[piece]).state
    }

    /// Whether what follows the `deleted` pieces may be read from `state`, at least as far as the failure.
    pub(super) fn fits(&mut self, state: StackId, deleted: Range<usize>, effect: Effect) -> bool {
        // Only the lexer can tell what a token that is being typed may become.
        let is_last = self.scene.pieces[self.scene.failure].extent.end == self.reader.source.end();
        if self.reader.goal == Goal::LastToken && is_last {
            return true;
        }
        let effect = effect.max(Effect::of(self.reader.tables, &self.scene.classes[deleted.clone()]));
        let pieces = deleted.end..=deleted.end.max(self.scene.failure);
        self.scene.may_read(&mut self.reader.states, state, pieces, effect)
    }

    /// What can be inserted in `state`. From far before a failure, only a bracket or a keyword can be its cause. Blocks are
    /// opened and closed by moving lines, which is another kind of proposal.
    fn peers(&mut self, state: StackId, is_far: bool) -> Vec<Peers> {
        let tables = self.reader.tables;
        let states = &mut self.reader.states;
        let edges = tables.lexicon.indentation.as_ref().map(|own| [own.indent, own.dedent]);
        let mut all = Vec::<Peers>::new();
        for class in states.insertable(state) {
            let terminal = tables.terminal(class);
            let is_keyword = terminal.word_of.is_some() && !terminal.is_operator && !terminal.begins_operand;
            let reaches_far = is_keyword || matches!(terminal.role, Role::Opener | Role::Closer);
            if is_far && !reaches_far || edges.is_some_and(|edges| edges.contains(&class)) {
                continue;
            }
            let Some(state) = states.step(state, class) else { continue };
            let effect = Effect::of(tables, &[class]);
            let is_same =
                |peers: &&mut Peers| states.hash(peers.state) == states.hash(state) && peers.effect == effect;
            match all.iter_mut().find(is_same) {
                Some(peers) => peers.classes.push(class),
                None => all.push(Peers { state, effect, classes: vec![class] }),
            }
        }
        all
    }

    /// The cheapest, and the second to show how clear its lead is.
    fn offer_best(&mut self, deleted: Range<usize>, classes: &[ClassId]) {
        let mut best = [(Bits::INFINITY, NO_TOKEN); 2];
        for &class in classes.iter().filter(|&&class| self.scene.classes[deleted.clone()] != [class]) {
            let bits = self.price(deleted.clone(), &[class]);
            if bits < best[0].0 {
                best = [(bits, class), best[0]];
            } else if bits < best[1].0 {
                best[1] = (bits, class);
            }
        }
        self.reader.states.steps += classes.len() as u64;
        for (bits, class) in best.into_iter().filter(|own| own.1 != NO_TOKEN) {
            self.found.push(self.edit(deleted.clone(), &[class], bits));
        }
    }

    /// Whether `inserted` can stand for the `deleted` pieces.
    pub(super) fn can_replace(&mut self, deleted: Range<usize>, inserted: &[ClassId]) -> bool {
        let before = self.state_before(deleted.start);
        let effect = Effect::of(self.reader.tables, inserted);
        self.reader.states.walk(before, inserted).is_some_and(|state| self.fits(state, deleted, effect))
    }
}
