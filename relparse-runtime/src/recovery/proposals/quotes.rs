//! Closing a string or a comment.
//!
//! It may be text that is no token, or a token that has run on to the next quote and turned all later ones inside out.

use super::{Amendment, Proposal, Proposer};
use crate::prelude::*;
use crate::recovery::cost::{self, Bits, FOOTING};
use crate::recovery::patch::Patch;
use crate::recovery::source::{Making, Source};
use crate::recovery::states::NO_TOKEN;
use crate::tables::{Dfa, Outcome, Tables, mirrored};

/// In bytes. No opening is longer, and no line is searched further for the place of a closing.
const LONGEST_OPENING: usize = 4;
const LONGEST_LINE: usize = 400;
/// A closing is tried at so many places in the first line, and at the ends of so many later ones.
const MOST_PLACES: usize = 16;

impl Proposer<'_, '_, '_> {
    pub(super) fn quotes(&mut self) {
        let scene = self.scene;
        if !matches!(self.reader.source, Source::Text(_)) {
            return;
        }
        let is_odd = |piece: usize| scene.classes[piece] == NO_TOKEN || self.has_lines(piece);
        let is_line_odd = (scene.failure..scene.pieces.len().min(scene.line_end + 1)).any(is_odd);
        for piece in (scene.earliest..=scene.failure).rev() {
            let is_suspect = is_line_odd || self.has_lines(piece);
            if is_suspect && self.is_open_ended(piece) && (piece == scene.failure || self.has_steps()) {
                self.close(piece);
            }
        }
        if scene.classes[scene.failure] == NO_TOKEN {
            self.mend_last_quote();
        }
    }

    fn has_lines(&self, piece: usize) -> bool {
        self.typed(piece..piece + 1).trim_end().bytes().take(LONGEST_LINE).any(|byte| byte == b'\n')
    }

    /// Whether it is a pattern's token, or none.
    fn is_open_ended(&self, piece: usize) -> bool {
        let class = self.scene.classes[piece];
        let is_typed = self.scene.pieces[piece].making == Making::Typed;
        is_typed && (class == NO_TOKEN || self.reader.tables.terminal(class).literal.is_none())
    }

    fn close(&mut self, piece: usize) {
        let text = self.reader.text;
        let span = self.scene.pieces[piece].span.range();
        let is_trouble = self.scene.classes[piece] == NO_TOKEN;
        let start = span.end - text[span.clone()].trim_start_matches(char::is_alphabetic).len();
        let limit = if is_trouble { text.len() } else { span.end };
        // Once a string has run on, those after it are inside out. So of several such, the first is the likeliest.
        let earlier = (self.scene.earliest..piece).filter(|&earlier| self.has_lines(earlier)).count();
        let back = if self.has_lines(piece) {
            cost::EASY + cost::ODD * earlier as f32
        } else {
            cost::rank(self.scene.failure - piece)
        };
        let mut closings = closings(self.reader.tables, &text[start..limit]);
        closings.extend(self.due_literal(piece));
        for closing in closings {
            let most = if self.has_steps() { MOST_PLACES } else { 2 };
            for (offset, bits) in places(&text[span.start..limit], most) {
                let patch = Patch::new(span.start + offset..span.start + offset, closing.clone());
                self.offer_patch(patch.blending(), back + bits);
            }
        }
    }

    /// What must come after `piece`, if that is the inside of a string whose quotes are tokens of their own.
    fn due_literal(&mut self, piece: usize) -> Option<String> {
        let &after = self.scene.stages.get(piece + 1).filter(|_| self.has_lines(piece))?;
        let state = self.reader.stage(after).state;
        let &class = self.reader.states.completion(state, 1).first()?;
        self.reader.tables.terminal(class).literal.clone()
    }

    /// The quote at the failure may end a string that has lost its first, or be one too many.
    fn mend_last_quote(&mut self) {
        let scene = self.scene;
        let start = scene.pieces[scene.failure].span.start as usize;
        let Some(quote) =
            self.typed(scene.failure..scene.failure + 1).chars().next().filter(char::is_ascii_punctuation)
        else {
            return;
        };
        self.offer_patch(Patch::new(start..start + 1, ""), cost::STRAY_WORD);
        for piece in (scene.earliest..scene.failure).rev().take(MOST_PLACES) {
            if scene.begins_line[piece + 1] || !self.has_steps() {
                break;
            }
            let start = scene.pieces[piece].span.start as usize;
            let back = cost::rank(scene.failure - piece);
            self.offer_patch(Patch::new(start..start, quote).blending(), cost::STRAY_MARK + back);
        }
    }

    /// The failure may be in the prose of a comment or string that has lost its opening, and that some line soon closes.
    pub(super) fn lost_openings(&mut self) {
        let scene = self.scene;
        let next_line = (scene.failure..scene.pieces.len()).find(|&piece| scene.begins_line[piece]);
        let (Some(first), Source::Text(_)) = (scene.line_start().or(next_line), &self.reader.source) else {
            return;
        };
        let start = scene.pieces[first].span.start as usize;
        let text = shortened(
            &self.reader.text[start..],
            if self.has_steps() { MOST_PLACES * LONGEST_LINE } else { 0 },
        );
        let mut line_start = 0;
        for (number, line) in text.split_inclusive('\n').enumerate() {
            let line_end = line_start + line.trim_end().len();
            let marks = line
                .trim_end()
                .bytes()
                .rev()
                .take(LONGEST_OPENING)
                .take_while(u8::is_ascii_punctuation)
                .count();
            for length in 2..=marks {
                let (prose, closing) = text[..line_end].split_at(line_end - length);
                self.open(start, prose, closing, number);
            }
            self.reader.states.steps += 1;
            line_start += line.len();
        }
    }

    /// The `prose` begins at the byte `start`, and has so many `lines` before its last.
    fn open(&mut self, start: usize, prose: &str, closing: &str, lines: usize) {
        let opening = mirrored(closing);
        if !opens_lines(self.reader.tables, &opening) || prose.contains(&opening) || prose.contains(closing) {
            return;
        }
        // A quote that also opens may be the start of the next string, and not the end of this one.
        let needs_footing = opening == closing;
        let bits = cost::SLIP + cost::STRAY_WORD * cost::rank(1 + lines);
        let amendments = vec![Amendment::Text(Patch::new(start..start, opening).blending())];
        self.found.push(Proposal { needs_footing, passed: FOOTING, ..Proposal::new(bits, amendments) });
    }

    fn offer_patch(&mut self, patch: Patch, bits: Bits) {
        self.found.push(Proposal::new(self.text_slip() + cost::EASY + bits, vec![Amendment::Text(patch)]));
    }
}

/// What may close the string or comment that `text` begins with: the mirror of its opening, or the end of a text that the
/// lexer has for its like.
fn closings(tables: &Tables, text: &str) -> Vec<String> {
    let marks = text.bytes().take(LONGEST_OPENING).take_while(u8::is_ascii_punctuation).count();
    let mut closings: Interner<String> = (1..=marks).map(|length| mirrored(&text[..length])).collect();
    let lexicon = &tables.lexicon;
    for sample in lexicon.spellings.iter().flatten().chain(lexicon.fillers.iter()).filter(|_| marks > 0) {
        let shared = sample.bytes().zip(text.bytes()).take_while(|(one, other)| one == other).count();
        if let Some(rest) = sample
            .get(shared..)
            .filter(|rest| shared > 0 && !rest.is_empty() && !rest.contains(char::is_alphanumeric))
        {
            closings.insert(rest.to_string());
        }
    }
    closings.values
}

/// Whether a match can begin with `opening`, and go on over several lines.
fn opens_lines(tables: &Tables, opening: &str) -> bool {
    let dfa = &tables.lexicon.main;
    let walk = |state: u16, text: &str| text.bytes().fold(state, |state, byte| dfa.next(state, byte));
    let states = dfa.cases(walk(Dfa::START, opening));
    states
        .into_iter()
        .any(|state| matches!(dfa.outcome(state), Outcome::Opening(_)) || walk(state, "a\na") != Dfa::DEAD)
}

fn shortened(text: &str, most_bytes: usize) -> &str {
    let end = (0..=text.len().min(most_bytes)).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// Where `text` may be closed, each with its price. As much as can be of its first line is taken to belong to it.
fn places(text: &str, most: usize) -> Vec<(usize, Bits)> {
    let text = shortened(text, most * LONGEST_LINE);
    let mut places = Vec::new();
    let first_line = text.lines().next().unwrap_or_default().trim_end();
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    for (offset, character) in first_line.char_indices().rev() {
        let end = offset + character.len_utf8();
        let is_in_word = is_word(character) && first_line[end..].starts_with(is_word);
        if !is_in_word && places.len() < most {
            places.push((end, cost::rank(places.len())));
        }
    }
    let mut start = 0;
    for (number, line) in text.split_inclusive('\n').enumerate().take(most) {
        if number > 0 && !line.trim().is_empty() {
            places.push((start + line.trim_end().len(), cost::SLIP * number as f32));
        }
        start += line.len();
    }
    places
}
