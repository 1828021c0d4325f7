//! Going on when no proposal gets past a failure.
//!
//! More and more of the text is deleted. At its end, the cheapest completion may be one that the lexer cannot make, as
//! when it has two names and no skip to part them. So an ending is searched for among texts, and if the tokens so far
//! can have none, among fewer of them.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use super::patch::{Patch, Patches};
use super::proofreader::{Failure, Fate, Proofreader};
use super::search::{Attempt, BYTES_PER_STEP};
use super::source::{Lexeme, Making, Source};
use super::spelling::{Padding, Style, TokenEdit, margins, spell};
use super::states::EDGE;
use super::trail::StageId;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::ClassId;

/// The steps for one search for an ending. That for a whole sentence gets ten times as many.
const STEPS: u64 = 50_000;
/// So many kinds of token are tried at each step, the expected ones first.
const MOST_CLASSES: usize = 64;
/// So many pieces in a row may be written that cannot be read yet, since a token may depend on the text after it.
const MOST_UNREAD: u32 = 2;

/// Deletes the shortest stretch, of a length that is a power of two, that gets past the failure of `stuck`.
pub(super) fn pass_over(reader: &mut Proofreader, stuck: &Attempt, failure: &Failure) -> Option<Attempt> {
    let start = failure.lexeme.extent.start as usize;
    let all = reader.source.end() as usize;
    let (earlier, _) = stuck.patches.cut(&reader.settled, start as u32);
    let mut end = start;
    while end < all {
        end = all.min(2 * end - start + 1);
        while matches!(reader.source, Source::Text(_)) && !reader.text.is_char_boundary(end) {
            end += 1;
        }
        let patch = Patch { failure: failure.lexeme.rank(), ..Patch::new(start..end, "").blending() };
        let (from, patches) = reader.amend(stuck.tip, &earlier, vec![patch]);
        let mark = reader.mark();
        let read = reader.read(from, &patches, |_, _, stage| stage.lexeme.extent.start < end as u32);
        let attempt = Attempt::new(patches, read);
        if !attempt.fate.is_spoilt() && attempt.reach() > stuck.reach() {
            return Some(attempt);
        }
        reader.truncate(mark);
    }
    None
}

/// Puts an ending in the place of the rest of the text, and of as few of the tokens before it as it finds one for.
pub(super) fn finish(reader: &mut Proofreader, stuck: &Attempt, failure: &Failure) -> Option<Attempt> {
    let Source::Text(_) = reader.source else { return None };
    let solid: Vec<StageId> =
        reader.trail.back(stuck.tip).filter(|&stage| reader.stage(stage).lexeme.is_solid).collect();
    let mut dropped = 0;
    loop {
        let cut = solid[dropped.min(solid.len() - 1)];
        let mut ending = EndingSearch::new(reader, cut, &stuck.patches, failure);
        let found = ending.search();
        ending.reader.states.refund(ending.bytes);
        if found.is_some() || cut == StageId::START {
            return found;
        }
        dropped = 2 * dropped + 1;
    }
}

/// Puts the cheapest completion in the place of the rest, as tokens that no text stands for. None if it is too long to make.
pub(super) fn complete(reader: &mut Proofreader, stuck: &Attempt, failure: &Failure) -> Option<Attempt> {
    let range = Span { start: failure.lexeme.extent.start, end: reader.source.end() };
    let mut tip = stuck.tip;
    let last = *reader.stage(tip);
    let end = last.lexeme.span.end;
    let mut state = last.state;
    let mut classes = Vec::new();
    for spaced in reader.states.spaced_completion(last.state, usize::MAX) {
        state = reader.states.step(state, spaced)?;
        let (class, spacing) = reader.tables.lexicon.gaps.split(spaced);
        if class == EDGE {
            let (mut patches, _) = stuck.patches.cut(&reader.settled, range.start);
            patches.add(Patch { range, classes, failure: failure.lexeme.rank(), ..Patch::default() });
            return Some(Attempt::new(patches, (tip, Fate::Accepted(spacing))));
        }
        let span = Span { start: end, end };
        let lexeme =
            Lexeme { class, spacing, span, extent: range, making: Making::Inserted, ..Lexeme::default() };
        tip = reader.trail.push(&mut reader.states, tip, lexeme, state);
        classes.push(class);
    }
    None
}

/// A text to end with.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EndingDraft {
    /// How many pieces it has, and twice the tokens that it lacks.
    estimate: usize,
    pieces: usize,
    /// How many of the last have not been read.
    unread: u32,
    /// Where the last piece begins.
    last_piece: usize,
    text: String,
}

struct EndingSearch<'a, 'p, 'w> {
    reader: &'a mut Proofreader<'p, 'w>,
    cut: StageId,
    /// Those before the cut.
    patches: Patches,
    /// For the rest of the text.
    patch: Patch,
    /// What its drafts have taken.
    bytes: usize,
}

impl<'a, 'p, 'w> EndingSearch<'a, 'p, 'w> {
    fn new(reader: &'a mut Proofreader<'p, 'w>, cut: StageId, patches: &Patches, failure: &Failure) -> Self {
        let position = reader.stage(cut).lexeme.extent.end;
        let (mut patches, first_dropped) = patches.cut(&reader.settled, position);
        let inserted = patches.own.extract_if(.., |patch| patch.range.start == position);
        let failure =
            inserted.map(|patch| patch.failure).fold(first_dropped.min(failure.lexeme.rank()), u64::min);
        let patch = Patch { failure, ..Patch::new(position as usize..reader.text.len(), "").blending() };
        Self { reader, cut, patches, patch, bytes: 0 }
    }

    fn search(&mut self) -> Option<Attempt> {
        let last_step =
            self.reader.states.steps + if self.cut == StageId::START { 10 * STEPS } else { STEPS };
        let mut queue = BinaryHeap::from([Reverse(EndingDraft {
            estimate: 0,
            pieces: 0,
            unread: 0,
            last_piece: 0,
            text: String::new(),
        })]);
        let mut seen = Interner::default();
        let mark = self.reader.mark();
        while let Some(Reverse(draft)) = queue.pop() {
            let tip = self.read(&draft.text).tip;
            for piece in self.pieces(tip) {
                self.reader.truncate(mark);
                if self.reader.states.steps > last_step || self.reader.states.exceeded.is_some() {
                    return None;
                }
                let text = draft.text.clone() + &piece;
                let attempt = self.read(&text);
                let failure = match attempt.fate {
                    Fate::Accepted(_) => return Some(attempt),
                    Fate::Stuck(failure) => failure,
                    Fate::Stopped | Fate::Spoilt => continue,
                };
                let unread = if self.is_at_end(&failure) { 0 } else { draft.unread + 1 };
                let last = *self.reader.stage(self.last_token(attempt.tip));
                let mode = failure.stop.map(|stop| stop.mode);
                let states = [last.state, self.reader.stage(attempt.tip).state]
                    .map(|state| self.reader.states.hash(state));
                let key = (states, last.lexeme.context, mode, text[draft.last_piece..].to_string());
                if unread <= MOST_UNREAD && (unread > 0 || seen.insert(key)) {
                    let lacking = self.reader.states.completion(last.state, usize::MAX).len();
                    let pieces = draft.pieces + 1;
                    let bytes = 2 * size_of::<EndingDraft>() + text.len();
                    self.bytes += bytes;
                    self.reader.states.charge(bytes);
                    queue.push(Reverse(EndingDraft {
                        estimate: pieces + 2 * lacking + 4 * unread as usize,
                        pieces,
                        unread,
                        last_piece: draft.text.len(),
                        text,
                    }));
                }
            }
            self.reader.truncate(mark);
        }
        None
    }

    fn read(&mut self, text: &str) -> Attempt {
        let patch = Patch { text: text.to_string(), ..self.patch.clone() };
        let (from, patches) = self.reader.amend(self.cut, &self.patches, vec![patch]);
        let seen = self.reader.seen;
        let read = self.reader.read(from, &patches, |_, _, _| true);
        self.reader.states.steps += 1 + (self.reader.seen - seen) / BYTES_PER_STEP;
        Attempt::new(patches, read)
    }

    fn is_at_end(&self, failure: &Failure) -> bool {
        let is_layout = self.reader.tables.lexicon.is_layout(failure.lexeme.class);
        failure.lexeme.class == EDGE
            || is_layout && failure.stop.is_some_and(|stop| stop.at == self.reader.text.len())
    }

    /// The last stage up to `tip` that more text cannot take back, as it can the end of a line.
    fn last_token(&self, tip: StageId) -> StageId {
        let is_token =
            |&stage: &StageId| !self.reader.tables.lexicon.is_layout(self.reader.stage(stage).lexeme.class);
        self.reader.trail.back(tip).find(is_token).unwrap_or(StageId::START)
    }

    /// What may be written next: nothing, the whole completion, a token, a skip, or a line break with a margin.
    fn pieces(&mut self, tip: StageId) -> Vec<String> {
        let before = self.last_token(tip);
        let reader = &mut *self.reader;
        let tables = reader.tables;
        let last = *reader.stage(before);
        let inserted = reader.states.completion(last.state, usize::MAX);
        let edit = TokenEdit { before, deleted: None, inserted, next: Lexeme::default() };
        let mut pieces = Interner::default();
        pieces.insert(String::new());
        pieces.insert(spell(reader, &edit, Style { padding: Padding::Neat, is_moved: false }).text);
        let expected = reader.states.insertable(last.state);
        for class in expected.into_iter().chain(ClassId::all(tables.class_count())).take(MOST_CLASSES) {
            for text in tables.texts(class) {
                pieces.intern(text);
            }
        }
        for filler in tables.lexicon.fillers.iter().chain(tables.lexicon.gaps.samples.iter()) {
            pieces.intern(filler);
        }
        if let (Some(_), Source::Text(source)) = (&tables.lexicon.indentation, &reader.source) {
            for margin in margins(source.blocks(last.lexeme.context)) {
                pieces.insert(format!("\n{margin}"));
            }
        }
        pieces.values
    }
}
