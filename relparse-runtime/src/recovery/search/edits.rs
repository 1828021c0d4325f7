//! Inserting, deleting or replacing one token.

use core::ops::Range;

use super::race::{Candidate, Contender, EDIT};
use super::{Near, Remedy, Search};
use crate::prelude::*;
use crate::recovery::bookmarks::Bookmark;
use crate::recovery::debts::{closes, ends};
use crate::recovery::habits::{Habits, ORDER, kind};
use crate::recovery::lexer::{EDGE, Lexeme};
use crate::recovery::progress::Progress;
use crate::recovery::states::StackId;
use crate::tables::ClassId;

/// In bits, where habits say little: tokens are forgotten more often than they stray, and most often at the error.
const DELETION: f32 = 1.5;
const REPLACEMENT: f32 = 2.5;
const GOING_BACK: f32 = 8.0;
const STEP_BACK: f32 = 1.0;
/// In bits: what ends a statement is most often lost at the end of a line.
const LINE_END: f32 = -3.0;
/// Moving the edge of a block would take in all that follows.
pub(super) const NEW_BLOCK: u32 = 8;

/// The kinds of token around an error, as they are in the input.
struct Window<'h> {
    habits: &'h Habits,
    kinds: Vec<u32>,
    /// The position of the first.
    start: usize,
    /// That of the error.
    error: usize,
}

impl Window<'_> {
    /// How unlikely it is that an edit at `position` undoes the mistake.
    fn bits(&self, position: usize, deletes: bool, inserted: Option<ClassId>) -> f32 {
        let slip = match (deletes, inserted) {
            (false, _) => 0.0,
            (true, None) => DELETION,
            (true, Some(_)) => REPLACEMENT,
        };
        let steps = self.error - position;
        let trust = self.habits.trust();
        let back = if steps == 0 { 0.0 } else { GOING_BACK + STEP_BACK * steps as f32 };
        trust * self.change(position, deletes, inserted) + (1.0 - trust) * (slip + back)
    }

    /// How much more surprising the window is with an edit at `position`. A token that is deleted must have come from
    /// somewhere, and a rare one is the less likely to have strayed.
    fn change(&self, position: usize, deletes: bool, inserted: Option<ClassId>) -> f32 {
        let at = position - self.start;
        let start = at.saturating_sub(ORDER - 1);
        let after = at + usize::from(deletes);
        let end = self.kinds.len().min(after + ORDER - 1);
        let mut edited = [0; 2 * ORDER];
        let mut length = 0;
        for &kind in self.kinds[start..at]
            .iter()
            .chain(inserted.as_ref().map(|class| &class.0))
            .chain(&self.kinds[after..end])
        {
            edited[length] = kind;
            length += 1;
        }
        let [new, old] =
            [&edited[..length], &self.kinds[start..end]].map(|kinds| self.habits.surprise(kinds, at - start));
        new - old + self.habits.surprise(&self.kinds[at..after], 0)
    }
}

impl Search<'_, '_, '_> {
    /// Those at `positions` that get past the error.
    pub(super) fn edits(&mut self, positions: Range<usize>, habits: &mut Habits) -> Vec<Candidate> {
        let positions = positions.start.max(self.progress.earliest())..positions.end;
        let mut found = Vec::new();
        if positions.is_empty() || self.steps_left() == 0 {
            return found;
        }
        let start = positions.start.saturating_sub(ORDER - 1);
        let kinds = self.kinds(start);
        // The mistake must not vouch for itself.
        habits.count(&kinds, -1);
        let window = Window { habits, kinds, start, error: self.progress.position() };
        for position in positions.rev() {
            self.edit_at(position, &window, &mut found);
        }
        let kinds = window.kinds;
        habits.count(&kinds, 1);
        found
    }

    /// From `start` to a little after the error.
    fn kinds(&mut self, start: usize) -> Vec<u32> {
        let mut kinds: Vec<u32> =
            self.progress.repaired.tokens[start..].iter().map(|token| token.0.0).collect();
        let (state, mut place) = self.progress.at(self.progress.position());
        for _ in 0..ORDER {
            let lexeme;
            (lexeme, place) = self.progress.next((state, place));
            kinds.push(kind(&lexeme));
            if lexeme.class == Ok(EDGE) {
                break;
            }
        }
        kinds
    }

    fn edit_at(&mut self, position: usize, window: &Window, found: &mut Vec<Candidate>) {
        let (state, place) = self.progress.at(position);
        let (lexeme, after) = self.progress.next((state, place));
        self.edit_before((state, place), position, window, found);
        let Some(place) = self.progress.source.rebase(lexeme, after) else { return };
        if let Some(runner) = self.start(state, place) {
            found.push(self.edit(runner, (position, place), (Some(lexeme), None), 0.0));
        } else {
            // An `else` fits no block if its `if` is lost.
            let first = found.len();
            self.edit_before((state, place), position, window, found);
            for candidate in &mut found[first..] {
                candidate.weight += 1;
            }
        }
    }

    fn edit_before(
        &mut self,
        (state, place): (StackId, Bookmark),
        position: usize,
        window: &Window,
        found: &mut Vec<Candidate>,
    ) {
        let (lexeme, after) = self.progress.next((state, place));
        let deleted = (lexeme.class != Ok(EDGE))
            .then(|| (self.progress.source.delete(place, lexeme, after), Some(lexeme)));
        let tables = self.progress.states.network.tables;
        for (state, classes) in self.insertions(state) {
            for (place, deleted) in
                [Some((place, None)).filter(|_| classes[0].is_some()), deleted].into_iter().flatten()
            {
                let place = self.progress.source.insert(place, classes[0].as_slice());
                let Some(runner) = (self.steps_left() > 0).then(|| self.start(state, place)).flatten() else {
                    continue;
                };
                let ends_line = |class| deleted.is_none() && lexeme.begins_line && ends(tables, class);
                let bits = classes.iter().map(|&class| {
                    let layout = if class.is_some_and(ends_line) { LINE_END } else { 0.0 };
                    (window.bits(position, deleted.is_some(), class) + layout, class)
                });
                let (bits, class) = bits
                    .reduce(|best, other| if other.0 < best.0 { other } else { best })
                    .unwrap_or_default();
                found.push(self.edit(runner, (position, place), (deleted, class), bits));
            }
        }
    }

    /// The states that one token or none leads to, each with the tokens that do. A thousand keywords may all be names.
    fn insertions(&mut self, state: StackId) -> Vec<(StackId, Vec<Option<ClassId>>)> {
        let mut groups = vec![(state, vec![None])];
        for class in if self.steps_left() > 0 { self.insertable(state) } else { Vec::new() } {
            let Progress { states, source, .. } = self.progress;
            let Some(next) = states.step(state, class) else { continue };
            let is_plain = |class: ClassId| source.is_plain(class);
            let is_same = |group: &&mut (StackId, Vec<Option<ClassId>>)| {
                states.hash(group.0) == states.hash(next)
                    && is_plain(class)
                    && group.1[0].is_some_and(is_plain)
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.1.push(Some(class)),
                None => groups.push((next, vec![Some(class)])),
            }
        }
        groups
    }

    pub(super) fn edit(
        &mut self,
        runner: Contender,
        (position, place): (usize, Bookmark),
        (deleted, class): (Option<Lexeme>, Option<ClassId>),
        bits: f32,
    ) -> Candidate {
        let deleted = deleted.map(|lexeme| (lexeme.span, lexeme.class.ok()));
        let tables = self.progress.states.network.tables;
        let indentation = &tables.lexicon.indentation;
        let moves_edge = indentation.as_ref().is_some_and(|own| {
            class == Some(own.indent) || deleted.is_some_and(|deleted| deleted.1 == Some(own.dedent))
        });
        let is_guess = deleted.is_some_and(|(span, _)| span.start == span.end)
            || indentation
                .as_ref()
                .zip(class)
                .is_some_and(|(own, class)| own.is_special(class) && !closes(tables, class));
        let plan = Remedy::Near(Near {
            position,
            deleted,
            inserted: self.keep_tokens(class.as_slice()),
            place,
            is_guess,
        });
        self.candidate(runner, plan, EDIT + if moves_edge { NEW_BLOCK } else { 0 }, bits)
    }
}
