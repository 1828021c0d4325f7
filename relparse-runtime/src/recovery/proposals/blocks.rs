//! Inserting or deleting a bracket where the indentation says, however far back.
//!
//! The tokens alone cannot tell where a lost `}` stood, or which is one too many, and the failure may come pages later.
//! The lines can. These are only proposals, so a text that is laid out otherwise loses nothing.

use super::{Amendment, Proposal, Proposer};
use crate::lexer::margin;
use crate::prelude::*;
use crate::recovery::cost;
use crate::recovery::outline::{line_start, statement_margin};
use crate::recovery::source::{Lexeme, Making};
use crate::recovery::spelling::TokenEdit;
use crate::recovery::trail::StageId;
use crate::tables::Role;

/// The search back ends with so many edits.
const MOST_SUSPECTS: usize = 8;
/// Where nothing is open, only a closer can show that something should be. For other failures, so many tokens are searched.
const MOST_OUTSIDE: usize = 64;
/// In bytes. What has no line break so near its start is no block.
const LONGEST_HEAD: usize = 256;

/// A token, with the stage before it.
#[derive(Clone, Copy)]
struct Sighting {
    before: StageId,
    token: Lexeme,
    closes: bool,
    /// The token after it.
    next: Lexeme,
    /// That of the next line, unless something is opened or closed before that.
    next_margin: Option<usize>,
}

impl Proposer<'_, '_, '_> {
    pub(super) fn blocks(&mut self) {
        let mut suspects = self.suspects();
        let is_insertion = |edit: &&TokenEdit| edit.deleted.is_none();
        let mut insertions: Vec<TokenEdit> = suspects.iter().filter(is_insertion).cloned().collect();
        suspects.reverse();
        // What follows from a mistake is suspect too, so the earliest is the likeliest.
        for (number, edit) in suspects.into_iter().enumerate() {
            let bits = cost::SLIP - cost::INDENTATION + cost::rank(number);
            self.found.push(Proposal::new(bits, vec![Amendment::Tokens(edit)]));
        }
        insertions.sort_by_key(|edit| edit.next.extent.start);
        for count in 2..=insertions.len() {
            let bits = cost::SLIP * count as f32 - cost::INDENTATION;
            self.found.push(Proposal::new(
                bits,
                insertions[..count].iter().cloned().map(Amendment::Tokens).collect(),
            ));
        }
    }

    /// Last first. It passes over each block that is closed as it is indented.
    fn suspects(&mut self) -> Vec<TokenEdit> {
        let scene = self.scene;
        let token = scene.pieces[scene.failure];
        let closes = self.role(token.class) == Role::Closer;
        let next = scene.pieces[scene.pieces.len().min(scene.failure + 2) - 1];
        let mut seen =
            Sighting { before: scene.stages[scene.failure], token, closes, next, next_margin: None };
        let mut found = Vec::new();
        let mut is_failure = true;
        let mut outside = 0;
        while found.len() < MOST_SUSPECTS && seen.before != StageId::START && self.has_steps() {
            outside += usize::from(self.reader.stage(seen.before).depth == 0 && !closes);
            if outside > MOST_OUTSIDE {
                break;
            }
            self.reader.states.steps += 1;
            let is_sound = self.examine(seen, &mut found) && !is_failure;
            is_failure = false;
            let opener = self.reader.stage(seen.before).opener;
            let stage =
                if seen.closes && is_sound && opener != StageId::START { opener } else { seen.before };
            let own = self.reader.stage(stage);
            let later_margin =
                seen.next_margin.filter(|_| self.role(seen.token.class) != Role::Opener && !seen.closes);
            seen = Sighting {
                before: own.before,
                token: own.lexeme,
                closes: own.depth < self.reader.stage(own.before).depth && stage == seen.before,
                next: seen.token,
                next_margin: margin(self.reader.text, seen.token.span).or(later_margin),
            };
        }
        found
    }

    /// Says whether the token stands where the indentation has it.
    fn examine(&mut self, seen: Sighting, found: &mut Vec<TokenEdit>) -> bool {
        let own = margin(self.reader.text, seen.token.span);
        let opener = self.reader.stage(seen.before).opener;
        if own.is_none() && !seen.closes || seen.token.making != Making::Typed || opener == StageId::START {
            return true;
        }
        let Some(outer) = statement_margin(self.reader, opener) else { return true };
        match own {
            Some(own) if own < outer || own == outer && !seen.closes => {
                self.close_before(seen, own, found);
                false
            }
            Some(own) if own > outer && seen.closes => {
                found.push(deletion(seen));
                found.extend(self.open_for(seen, own));
                false
            }
            _ if seen.closes && seen.next_margin > Some(outer) && self.spans_lines(opener, seen) => {
                found.push(deletion(seen));
                false
            }
            _ => true,
        }
    }

    fn spans_lines(&self, opener: StageId, seen: Sighting) -> bool {
        let start = self.reader.stage(opener).lexeme.span.end as usize;
        let inside = self.reader.text.get(start..seen.token.span.start as usize).unwrap_or_default();
        let is_block = inside.bytes().take(LONGEST_HEAD).any(|byte| byte == b'\n');
        is_block && seen.token.is_solid
    }

    /// The line at `seen` has this `margin`, which is outside what is open. Only the first such line counts.
    fn close_before(&mut self, seen: Sighting, margin: usize, found: &mut Vec<TokenEdit>) {
        let last = *self.reader.stage(seen.before);
        let Some((line, previous)) = line_start(self.reader, seen.before) else { return };
        let is_row = line <= last.opener
            && last.opener != seen.before
            && self.role(self.reader.stage(last.opener).lexeme.class) == Role::Opener;
        if previous <= margin && !is_row {
            return;
        }
        found.extend(self.closer_at(seen.before, seen.token));
        // A row of a table is closed before its comma, and a call before its semicolon.
        if matches!(self.role(last.lexeme.class), Role::Separator | Role::Terminator) && last.lexeme.is_solid
        {
            found.extend(self.closer_at(last.before, last.lexeme));
        }
    }

    fn closer_at(&mut self, before: StageId, next: Lexeme) -> Option<TokenEdit> {
        let tables = self.reader.tables;
        let state = self.reader.stage(before).state;
        let states = &mut self.reader.states;
        let closer = states
            .completion(state, 4)
            .into_iter()
            .find(|&class| tables.terminal(class).role == Role::Closer)?;
        let closed = states.step(state, closer)?;
        let fits = tables.lexicon.needs_context() || states.step(closed, next.class).is_some();
        fits.then(|| TokenEdit { before, deleted: None, inserted: vec![closer], next })
    }

    /// The closer at `seen` has this `margin`. Its opener would stand before the deeper lines above it.
    fn open_for(&mut self, seen: Sighting, margin: usize) -> Option<TokenEdit> {
        let opener = self.reader.tables.terminal(seen.token.class).partner?.class();
        let mut first = None;
        let mut stage = seen.before;
        while let Some((line, _)) =
            line_start(self.reader, stage).filter(|line| line.1 > margin && self.has_steps())
        {
            self.reader.states.steps += 1;
            first = Some(line);
            stage = self.reader.stage(line).before;
        }
        let first = self.reader.stage(first?);
        Some(TokenEdit { before: first.before, deleted: None, inserted: vec![opener], next: first.lexeme })
    }
}

fn deletion(seen: Sighting) -> TokenEdit {
    TokenEdit { before: seen.before, deleted: Some(seen.token.extent), inserted: Vec::new(), next: seen.next }
}
