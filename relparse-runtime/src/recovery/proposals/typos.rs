//! Replacing a token by the literal that it nearly spells, and a keyword by a name.

use core::ops::Range;

use super::{Amendment, NEAR, Proposer};
use crate::prelude::*;
use crate::recovery::cost::{self, misspelling};
use crate::recovery::patch::Patch;
use crate::recovery::source::Source;
use crate::tables::{ClassId, TerminalId};

/// Comparing a word with so many literals counts as a step.
const LITERALS_PER_STEP: usize = 16;

impl Proposer<'_, '_, '_> {
    /// For words, as far back as can be gone, since a misspelt `while` is a fine name until its `{`.
    pub(super) fn typos(&mut self) {
        // A lone character has no spelling to get wrong.
        if self.reader.tables.is_scannerless() {
            return;
        }
        let scene = self.scene;
        for piece in (scene.earliest..=scene.failure).rev().filter(|&piece| scene.can_delete(piece)) {
            if piece != scene.failure && !self.has_steps() {
                break;
            }
            let is_near = piece + NEAR >= scene.failure;
            if is_near || self.is_word(piece) {
                self.respell(piece..piece + 1);
                self.rename(piece);
            }
            // A misspelt operator may be two tokens, as `=>` is for `>=`.
            let has_second_half =
                scene.can_delete(piece + 1) && scene.gap(self.reader.text, piece + 1).is_empty();
            if is_near && has_second_half && !self.is_word(piece) && !self.is_word(piece + 1) {
                self.respell(piece..piece + 2);
            }
        }
    }

    /// The pattern that `piece` would be, if it is a keyword.
    fn name_of(&self, piece: usize) -> Option<TerminalId> {
        self.reader.tables.terminals.get(self.scene.classes[piece].index())?.word_of
    }

    fn respell(&mut self, pieces: Range<usize>) {
        let terminals = &self.reader.tables.terminals;
        let typed = self.typed(pieces.clone());
        // A keyword is seldom typed by accident.
        let accident = if self.name_of(pieces.start).is_some() { cost::STRAY_WORD } else { 0.0 };
        self.reader.states.steps += (terminals.len() / LITERALS_PER_STEP) as u64;
        for (class, terminal) in ClassId::all(terminals.len()).zip(terminals.iter()) {
            if let Some(meant) = &terminal.literal
                && let Some(bits) = misspelling(typed.as_bytes(), meant.as_bytes())
                && !self.scene.classes[pieces.clone()].contains(&class)
                && self.can_replace(pieces.clone(), &[class])
            {
                let bits = self.typo_price(pieces.clone(), class, accident + bits);
                self.found.push(self.edit(pieces.clone(), &[class], bits));
            }
        }
    }

    /// `class` becomes `class_`, if that is a name.
    fn rename(&mut self, piece: usize) {
        let Some(name) = self.name_of(piece) else { return };
        if !self.can_replace(piece..piece + 1, &[name.class()]) {
            return;
        }
        let bits = self.typo_price(piece..piece + 1, name.class(), cost::STRAY_WORD);
        let mut proposal = self.edit(piece..piece + 1, &[name.class()], bits);
        let tables = self.reader.tables;
        let renamed = format!("{}_", self.typed(piece..piece + 1));
        let is_name =
            tables.lexicon.matches_of(&renamed).flatten().any(|own| tables.terminals_of(own).contains(name));
        if is_name && matches!(self.reader.source, Source::Text(_)) {
            proposal.amendments =
                vec![Amendment::Text(Patch::new(self.scene.pieces[piece].span.range(), renamed))];
        }
        self.found.push(proposal);
    }
}
