//! Changing what is skipped before a token, so that other gaps hold.

use super::scene::Effect;
use super::{Amendment, NEAR, Proposal, Proposer};
use crate::prelude::*;
use crate::recovery::cost;
use crate::recovery::patch::Patch;
use crate::recovery::source::Source;
use crate::tables::{Role, SpacingId};

impl Proposer<'_, '_, '_> {
    pub(super) fn spacings(&mut self) {
        let scene = self.scene;
        let gaps = &self.reader.tables.lexicon.gaps;
        if gaps.is_empty() || matches!(self.reader.source, Source::Own(_)) {
            return;
        }
        for piece in scene.earliest.max(scene.failure.saturating_sub(NEAR))..=scene.failure {
            for spacing in gaps.all().filter(|&spacing| spacing != scene.pieces[piece].spacing) {
                if !self.fits_with(piece, spacing) {
                    continue;
                }
                let sample = gaps.samples[spacing].as_str();
                if spacing == SpacingId::USUAL && sample != " " {
                    self.respace(piece, " ");
                }
                self.respace(piece, sample);
            }
        }
        self.terminators();
    }

    /// If only a gap keeps the failing token out, a terminator may be what that stands for. So it is no novelty.
    fn terminators(&mut self) {
        let piece = self.scene.failure;
        let state = self.state_before(piece);
        if self.reader.states.step(state, self.scene.classes[piece]).is_none() {
            return;
        }
        for class in self.reader.states.insertable(state) {
            if self.role(class) == Role::Terminator && self.can_replace(piece..piece, &[class]) {
                let bits = self.text_slip() + cost::omission(self.reader.tables.terminal(class));
                self.found.push(self.edit(piece..piece, &[class], bits));
            }
        }
    }

    fn fits_with(&mut self, piece: usize, spacing: SpacingId) -> bool {
        let before = self.state_before(piece);
        let states = &mut self.reader.states;
        let Some(after) = states.step_spaced(before, self.scene.classes[piece], spacing) else {
            return false;
        };
        self.scene.may_read(states, after, piece + 1..=self.scene.failure, Effect::Nothing)
    }

    /// Puts `text` for the blanks before `piece`, or for all that is skipped there, at the price of a stray word.
    fn respace(&mut self, piece: usize, text: &str) {
        let skipped = self.scene.gap(self.reader.text, piece);
        let end = self.scene.pieces[piece].span.start as usize;
        let comments = skipped.trim_end();
        let blanks = &skipped[comments.len()..];
        self.offer_spacing(piece, Patch::new(end - blanks.len()..end, text), 0.0);
        if !comments.is_empty() {
            self.offer_spacing(piece, Patch::new(end - skipped.len()..end, text), cost::STRAY_WORD);
        }
    }

    fn offer_spacing(&mut self, piece: usize, patch: Patch, bits: cost::Bits) {
        let has_break = |text: &str| text.contains(['\n', '\r']);
        // People break a line or leave a space without a thought, but seldom run two lines together.
        let breaks_line = has_break(&patch.text) && !has_break(&self.reader.text[patch.range.range()]);
        let slip = if breaks_line { cost::LINE_BREAK + cost::EASY } else { 0.0 };
        let bits = self.text_slip() + slip + bits + cost::rank(self.scene.failure - piece);
        self.found.push(Proposal::new(bits, vec![Amendment::Text(patch)]));
    }
}
