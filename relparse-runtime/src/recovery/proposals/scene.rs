//! The tokens around a failure, and a quick test of an edit against them.

use core::ops::{Range, RangeInclusive};

use crate::lexer::indent;
use crate::prelude::*;
use crate::recovery::cost::ORDER;
use crate::recovery::patch::Patches;
use crate::recovery::proofreader::{Failure, Proofreader};
use crate::recovery::source::{Lexeme, Making};
use crate::recovery::states::{EDGE, NO_TOKEN, StackId, States};
use crate::recovery::trail::StageId;
use crate::span::Span;
use crate::tables::{ClassId, Outcome, SpacingId, Tables};

/// How many tokens an edit can go back, unless the indentation points to it.
const FURTHEST_BACK: usize = 32;
/// A line with more tokens after the failure counts as ending there.
const LONGEST_LINE: usize = 48;

pub(in crate::recovery) struct Scene {
    /// Those that were read, the one that failed, and those after it to a little past the end of its line.
    pub(super) pieces: Vec<Lexeme>,
    /// By piece.
    pub(super) classes: Vec<ClassId>,
    /// By piece, whether it is the first of its line.
    pub(super) begins_line: Vec<bool>,
    /// By piece, whether what comes before it is the last of its line.
    pub(super) ends_line: Vec<bool>,
    /// By piece up to the failure, the stage before it.
    pub(super) stages: Vec<StageId>,
    /// By piece up to the failure, the hash of the state before it.
    hashes: Vec<u64>,
    /// The first piece that may be edited.
    pub(super) earliest: usize,
    pub(super) failure: usize,
    /// The first piece after the line of the failure. It may be the token that ends that line.
    pub(super) line_end: usize,
    pub(super) patches: Patches,
}

/// What an edit does to how the text after it is lexed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Nothing,
    /// Line breaks may count that did not, or the other way round.
    Lines,
    Modes,
}

impl Effect {
    /// Of inserting or deleting `classes`.
    pub(super) fn of(tables: &Tables, classes: &[ClassId]) -> Self {
        let lexicon = &tables.lexicon;
        let brackets = lexicon.indentation.as_ref().map_or(&[][..], |own| &own.brackets);
        let changes_mode =
            |&class: &ClassId| lexicon.changes.iter().any(|change| change.whole == Outcome::Token(class));
        let is_bracket =
            |class: &ClassId| brackets.get(class.index()).is_some_and(|&(opens, closes)| opens || closes);
        if classes.iter().any(changes_mode) {
            Self::Modes
        } else if classes.iter().any(is_bracket) {
            Self::Lines
        } else {
            Self::Nothing
        }
    }
}

impl Scene {
    /// For the reading with these `patches` that has come to `tip`.
    pub(in crate::recovery) fn new(
        reader: &mut Proofreader,
        tip: StageId,
        patches: &Patches,
        failure: &Failure,
    ) -> Self {
        let mut stages: Vec<StageId> = reader.trail.back(tip).take(FURTHEST_BACK + ORDER).collect();
        stages.reverse();
        let mut pieces: Vec<Lexeme> = stages[1..].iter().map(|&stage| reader.stage(stage).lexeme).collect();
        let read = pieces.len();
        let last_made = pieces.iter().rposition(|piece| piece.making == Making::Inserted);
        let line_end =
            look_ahead(reader, tip, patches, &mut pieces).unwrap_or(pieces.len().saturating_sub(1));
        if pieces.len() == read {
            pieces.push(failure.lexeme);
        }
        Self {
            classes: pieces.iter().map(|piece| piece.class).collect(),
            begins_line: pieces.iter().map(|piece| indent(reader.text, piece.span).is_some()).collect(),
            ends_line: pieces.iter().map(|piece| ends_line(reader.tables, reader.text, piece)).collect(),
            pieces,
            hashes: stages.iter().map(|&stage| reader.states.hash(reader.stage(stage).state)).collect(),
            stages,
            earliest: read.saturating_sub(FURTHEST_BACK).max(last_made.map_or(0, |last| last + 1)),
            failure: read,
            line_end: line_end.max(read),
            patches: patches.clone(),
        }
    }

    /// The positions of some pieces, unless they take up none.
    pub(super) fn extent(&self, pieces: Range<usize>) -> Option<Span> {
        let mut extents =
            self.pieces[pieces].iter().map(|piece| piece.extent).filter(|own| own.start < own.end);
        let first = extents.next()?;
        Some(Span { start: first.start, end: extents.next_back().unwrap_or(first).end })
    }

    /// How many of some pieces take up a position.
    pub(super) fn count(&self, pieces: Range<usize>) -> usize {
        self.pieces[pieces].iter().filter(|piece| piece.extent.start < piece.extent.end).count()
    }

    pub(super) fn can_delete(&self, piece: usize) -> bool {
        piece + 1 < self.pieces.len() && self.extent(piece..piece + 1).is_some()
    }

    /// The tokens that the mistake is likely among, with those that they are counted with.
    pub(super) fn suspect(&self) -> &[ClassId] {
        &self.classes
            [self.failure.saturating_sub(ORDER + 1)..self.classes.len().min(self.failure + ORDER + 1)]
    }

    /// The text that is skipped before `piece`.
    pub(super) fn gap<'t>(&self, text: &'t str, piece: usize) -> &'t str {
        let start = self.pieces[..piece].last().map_or(0, |last| last.span.end);
        text.get(start as usize..self.pieces[piece].span.start as usize).unwrap_or_default()
    }

    /// The first piece of the failure's line, if it may be edited.
    pub(super) fn line_start(&self) -> Option<usize> {
        (self.earliest..=self.failure).rfind(|&piece| self.begins_line[piece])
    }

    /// False if these pieces surely cannot be read from `state`, after an edit with this `effect`.
    pub(super) fn may_read(
        &self,
        states: &mut States,
        mut state: StackId,
        pieces: RangeInclusive<usize>,
        effect: Effect,
    ) -> bool {
        let tables = states.network.tables;
        let newline =
            tables.lexicon.indentation.as_ref().map(|own| own.newline).filter(|_| effect == Effect::Lines);
        let first = *pieces.start();
        for piece in pieces.filter(|&piece| piece < self.pieces.len() && effect != Effect::Modes) {
            let class = self.classes[piece];
            // From here on it would be the reading that has failed.
            if effect == Effect::Nothing && self.hashes.get(piece) == Some(&states.hash(state)) {
                return false;
            }
            if let Some(newline) = newline
                && self.ends_line[piece]
            {
                if !tables.lexicon.is_layout(class) && states.step(state, newline).is_some() {
                    return true;
                } else if tables.lexicon.is_layout(class) {
                    state = states.step(state, class).unwrap_or(state);
                    continue;
                }
            }
            // The edit may change what is skipped after it.
            let spacing = if piece == first { SpacingId::ANY } else { self.pieces[piece].spacing };
            match states.step_spaced(state, class, spacing) {
                Some(next) => state = next,
                None => return depends_on_context(states, state, class),
            }
        }
        true
    }
}

fn ends_line(tables: &Tables, text: &str, next: &Lexeme) -> bool {
    let is_break = text.get(next.span.range()).is_some_and(|own| own.starts_with(['\n', '\r']));
    is_break
        || next.class == EDGE
        || tables.lexicon.is_layout(next.class)
        || indent(text, next.span).is_some()
}

/// Adds the pieces from the failure on, and returns the first after its line.
fn look_ahead(
    reader: &mut Proofreader,
    tip: StageId,
    patches: &Patches,
    pieces: &mut Vec<Lexeme>,
) -> Option<usize> {
    let text = reader.text;
    let tables = reader.tables;
    let failure = pieces.len();
    let mut line_end = None;
    let mut has_text = false;
    reader.look_ahead(tip, patches, |piece| {
        if has_text && ends_line(tables, text, &piece) || pieces.len() - failure == LONGEST_LINE {
            line_end.get_or_insert(pieces.len());
        }
        has_text |= piece.extent.start < piece.extent.end;
        pieces.push(piece);
        line_end.is_none_or(|end| pieces.len() < end + ORDER)
    });
    line_end
}

/// Whether the text of a token of this `class` may be another token in `state`.
fn depends_on_context(states: &mut States, state: StackId, class: ClassId) -> bool {
    let tables = states.network.tables;
    let Some(contextual) = &tables.lexicon.contextual else { return false };
    let all = contextual.all;
    class != EDGE
        && (class != NO_TOKEN && tables.has(all, class) || tables.sets.meets(all, &states.expected(state)))
}
