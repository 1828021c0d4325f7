//! Reading the input with a proposal.

use super::attempt::{Attempt, AttemptId};
use super::watch::{Crossing, Landmarks, Watch};
use super::{BYTES_PER_STEP, Search};
use crate::recovery::cost;
use crate::recovery::outline::{inserted_openers, is_askew};
use crate::recovery::patch::{Patch, Patches};
use crate::recovery::proofreader::Fate;
use crate::recovery::proposals::{Amendment, Proposal};
use crate::recovery::spelling::{Padding, Style, spell};
use crate::recovery::trail::StageId;

/// A step on new ground earns so many: one for itself, and some for other readings to follow it.
const STEPS_EARNED: u64 = 4;

impl Search<'_, '_, '_> {
    /// In the first style in which it gets past the failure of `parent`, if it does in any.
    pub(super) fn try_proposal(&mut self, parent: AttemptId, proposal: &Proposal) -> Option<Attempt> {
        let has_styles = matches!(proposal.amendments[..], [Amendment::Tokens(_), ..]);
        // Without modes and gaps, the two ends of what is skipped are alike.
        let lexicon = &self.reader.tables.lexicon;
        let can_move = has_styles && (lexicon.modes > 1 || !lexicon.gaps.is_empty());
        for is_moved in [false, true].into_iter().take(1 + usize::from(can_move)) {
            for padding in [Padding::Neat, Padding::Apart, Padding::Tight] {
                let mark = self.reader.mark();
                let (attempt, watch) = self.read(parent, proposal, Style { padding, is_moved });
                let is_spoilt = attempt.fate.is_spoilt();
                let is_further = attempt.reach() > self.attempts[parent].reach();
                if !is_spoilt && is_further && (attempt.has_footing() || !proposal.needs_footing) {
                    self.crossings.note(watch.crossings, AttemptId::new(self.attempts.len()), attempt.bits);
                    return Some(attempt);
                }
                self.reader.truncate(mark);
                if !(is_spoilt && has_styles) {
                    break;
                }
            }
        }
        None
    }

    fn read(&mut self, parent: AttemptId, proposal: &Proposal, style: Style) -> (Attempt, Watch) {
        let (from, patches) = self.amend(parent, proposal, style);
        let landmarks = Landmarks {
            origin: self.attempts[AttemptId::ROOT].failure().map_or(0, |failure| failure.lexeme.extent.start),
            failure: self.attempts[parent].reach(),
            patched: patches.own.last().map_or(0, |last| last.range.end),
            frontier: self.frontier,
        };
        let known = (&landmarks, &self.crossings, proposal.bits);
        let mut watch = Watch::default();
        let seen_before = self.reader.seen;
        let (tip, fate) =
            self.reader.read(from, &patches, |states, id, stage| watch.follow(known, states, (id, stage)));
        let mut attempt = Attempt::new(patches, (tip, fate));
        if let Fate::Stuck(_) = fate {
            let crossing = Crossing::new(&self.reader.states, self.reader.stage(tip), Some(attempt.reach()));
            watch.cross(crossing, tip, &self.crossings, proposal.bits);
            attempt.debts = inserted_openers(self.reader, tip);
        }
        self.account(&watch, tip, self.reader.seen - seen_before);
        let is_askew = watch.closers.iter().any(|&closer| is_askew(self.reader, closer));
        let before = &self.attempts[parent];
        let attempt = Attempt {
            parent,
            bits: proposal.bits + if is_askew { cost::INDENTATION } else { 0.0 },
            is_askew,
            run: watch.run,
            passed: before.passed + proposal.passed + watch.run,
            slips: [proposal.slip, before.slips[0]],
            is_other_half: proposal.is_other_half,
            meeting: watch.meeting,
            ..attempt
        };
        (attempt, watch)
    }

    fn amend(&mut self, parent: AttemptId, proposal: &Proposal, style: Style) -> (StageId, Patches) {
        let before = &self.attempts[parent];
        let failure = before.reach();
        let patch = |amendment: &Amendment| match amendment {
            Amendment::Tokens(edit) => Patch { failure, ..spell(self.reader, edit, style) },
            Amendment::Text(patch) => Patch { failure, ..patch.clone() },
        };
        let nearest = match &proposal.amendments[0] {
            Amendment::Tokens(edit) => edit.before,
            Amendment::Text(_) => before.tip,
        };
        let patches = proposal.amendments.iter().map(patch).collect();
        self.reader.amend(nearest, &before.patches, patches)
    }

    /// For a reading that has come to `tip`, and has looked at so many positions.
    fn account(&mut self, watch: &Watch, tip: StageId, mut seen: u64) {
        let end = self.reader.stage(tip).lexeme.extent.end;
        if let Some((steps, start)) = watch.new_ground {
            self.last_step += STEPS_EARNED * (self.reader.states.steps - steps);
            seen = seen.saturating_sub(u64::from(end.saturating_sub(start)));
        }
        self.reader.states.steps += seen / BYTES_PER_STEP;
        self.frontier = self.frontier.max(end);
    }
}
