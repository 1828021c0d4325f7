//! Writing an edit of tokens as a patch.
//!
//! Whether the lexer reads a patch as it was meant shows only when it does. If not, the next style is tried.

use super::patch::Patch;
use super::proofreader::Proofreader;
use super::source::{Lexeme, Source, TextSource};
use super::states::EDGE;
use super::trail::StageId;
use crate::lexer::{Scanner, Width, indent};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Role, SpacingId, Tables};

/// In columns, if the text has no block to go by.
const USUAL_STEP: usize = 4;
const BLANKS: [char; 2] = [' ', '\t'];

/// Tokens to delete, to insert, or both.
#[derive(Clone)]
pub(super) struct TokenEdit {
    pub(super) before: StageId,
    /// In positions.
    pub(super) deleted: Option<Span>,
    pub(super) inserted: Vec<ClassId>,
    /// What comes after it.
    pub(super) next: Lexeme,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Padding {
    /// As a person would.
    Neat,
    /// A skip on both sides of each token.
    Apart,
    /// No skip. If nothing is inserted, the tokens on both sides may become one.
    Tight,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) padding: Padding,
    /// Whether an insertion goes to the less natural end of the skipped text that it is in.
    pub(super) is_moved: bool,
}

pub(super) fn spell(reader: &mut Proofreader, edit: &TokenEdit, style: Style) -> Patch {
    let before = reader.stage(edit.before).state;
    let allowed = reader.states.allowed_spacings(before, &edit.inserted, edit.next.class);
    match &reader.source {
        Source::Text(source) => Speller::new(reader, source, edit, style).run(&allowed),
        Source::Own(_) => {
            let position = edit.next.extent.start;
            let words: Vec<&str> = edit.inserted.iter().map(|&class| reader.tables.stand_in(class)).collect();
            Patch {
                range: edit.deleted.unwrap_or(Span { start: position, end: position }),
                text: words.join(" "),
                classes: edit.inserted.clone(),
                ..Patch::default()
            }
        }
    }
}

/// The margins that a line may have among these blocks, from none to that of a new block.
pub(super) fn margins(blocks: &[Width]) -> Vec<String> {
    let mut margins = vec![String::new()];
    margins.extend(blocks.iter().map(|width| width.spelled()));
    margins.push(deeper(blocks));
    margins
}

/// The margin of a new block inside these.
fn deeper(blocks: &[Width]) -> String {
    let step = blocks.first().map_or_else(|| " ".repeat(USUAL_STEP), |first| first.spelled());
    innermost(blocks) + &step
}

fn innermost(blocks: &[Width]) -> String {
    blocks.last().copied().unwrap_or_default().spelled()
}

/// What must be written before the next token.
#[derive(Clone, Copy, PartialEq)]
enum Due {
    Gap,
    Margin,
    /// And a margin after it.
    LineBreak,
}

struct Speller<'a> {
    tables: &'a Tables,
    typed: &'a str,
    edit: &'a TokenEdit,
    padding: Padding,
    start: usize,
    end: usize,
    written: String,
    due: Due,
    /// The open blocks, as the parser has them.
    blocks: Vec<Width>,
    /// If the patch takes in the margin of the line that comes after it, that margin.
    margin: Option<&'a str>,
    /// Where the token before the patch ends.
    last_end: usize,
}

impl<'a> Speller<'a> {
    fn new(reader: &Proofreader<'a, '_>, source: &TextSource, edit: &'a TokenEdit, style: Style) -> Self {
        let before = reader.stage(edit.before).lexeme;
        let lexicon = &reader.tables.lexicon;
        let is_first = edit.before == StageId::START;
        let begins_line = lexicon.is_layout(before.class) || lexicon.indentation.is_some() && is_first;
        let goes_with_next = begins_line || leads(reader, edit) != style.is_moved;
        let place = if goes_with_next { edit.next.extent.start } else { before.extent.end };
        let range = edit.deleted.unwrap_or(Span { start: place, end: place }).range();
        let mut speller = Self {
            tables: reader.tables,
            typed: reader.text,
            edit,
            padding: style.padding,
            start: range.start,
            end: range.end,
            written: String::new(),
            due: Due::Gap,
            blocks: source.blocks(before.context).to_vec(),
            margin: None,
            last_end: before.span.end as usize,
        };
        if begins_line {
            speller.begin_line(reader);
        }
        speller
    }

    fn begin_line(&mut self, reader: &Proofreader) {
        let lexicon = &self.tables.lexicon;
        if self.edit.deleted.is_some() {
            self.take_blanks();
        }
        if !self.edit.inserted.iter().chain([&self.edit.next.class]).any(|&class| lexicon.is_layout(class))
            || self.edit.inserted.is_empty()
        {
            return;
        }
        let before = &self.typed[..self.start];
        let margin = &before[before.trim_end_matches(BLANKS).len()..];
        if indent(self.typed, Span::new(self.start..self.start + 1)).is_some() {
            self.start -= margin.len();
            self.margin = Some(margin);
            self.due = Due::Margin;
        } else {
            self.due = Due::LineBreak;
        }
        let read = reader.trail.back(self.edit.before).map(|stage| reader.stage(stage).lexeme.class);
        for class in read.take_while(|&class| lexicon.is_layout(class)) {
            self.follow_blocks(class, margin);
        }
    }

    fn take_blanks(&mut self) {
        self.end = self.typed.len() - self.typed[self.end..].trim_start_matches(BLANKS).len();
    }

    /// An `INDENT` opens a block with this `margin`.
    fn follow_blocks(&mut self, class: ClassId, margin: &str) {
        match &self.tables.lexicon.indentation {
            Some(own) if class == own.indent => self.blocks.push(Width::of(margin.as_bytes())),
            Some(own) if class == own.dedent => drop(self.blocks.pop()),
            _ => {}
        }
    }

    fn run(mut self, allowed: &[Vec<SpacingId>]) -> Patch {
        let lexicon = &self.tables.lexicon;
        let mut skipped_before = self.typed.get(self.last_end..self.start).unwrap_or_default();
        for (position, &class) in self.edit.inserted.iter().enumerate() {
            if lexicon.indentation.as_ref().is_some_and(|own| own.newline == class) {
                self.due = Due::LineBreak;
            } else if lexicon.is_layout(class) {
                self.follow_blocks(class, &deeper(&self.blocks));
            } else {
                let word = self.tables.stand_in(class);
                self.lead_up_to(word, allowed.get(position), [skipped_before, ""]);
                self.written += word;
                skipped_before = "";
            }
        }
        self.finish(allowed.get(self.edit.inserted.len()), skipped_before);
        let may_blend = self.padding == Padding::Tight && self.edit.inserted.is_empty();
        Patch { may_blend, ..Patch::new(self.start..self.end, self.written) }
    }

    /// Leads up to the text that follows, unless that has a line break of its own.
    fn finish(&mut self, allowed: Option<&Vec<SpacingId>>, skipped_before: &str) {
        let next = self.edit.next;
        let is_due = self.tables.lexicon.is_layout(next.class) || next.class == EDGE;
        let is_on_later_line = self.margin.is_none() && indent(self.typed, next.span).is_some();
        if self.due == Due::Gap {
            let skipped_after = self.typed.get(self.end..next.span.start as usize).unwrap_or_default();
            self.lead_up_to(&self.typed[self.end..], allowed, [skipped_before, skipped_after]);
        } else if !is_due && !is_on_later_line {
            self.take_blanks();
            self.lead_up_to("", None, ["", ""]);
        } else if let Some(margin) = self.margin {
            self.break_line();
            self.written += margin;
        }
    }

    /// What is written makes one gap with the skipped text `around` it, which should have one of the `allowed` spacings.
    fn lead_up_to(&mut self, next: &str, allowed: Option<&Vec<SpacingId>>, around: [&str; 2]) {
        if self.due == Due::Gap {
            let usual = self.gap(next);
            self.written += allowed.and_then(|allowed| self.fitting(usual, allowed, around)).unwrap_or(usual);
        } else {
            self.break_line();
            self.written += &innermost(&self.blocks);
        }
        self.due = Due::Gap;
    }

    fn fitting(&self, usual: &'a str, allowed: &[SpacingId], [before, after]: [&str; 2]) -> Option<&'a str> {
        let samples = allowed.iter().map(|&spacing| self.tables.lexicon.gaps.samples[spacing].as_str());
        [usual].into_iter().chain(samples).find(|own| {
            let skipped = [before, own, after].concat();
            allowed.contains(&Scanner::new(self.tables, &[], skipped.as_str()).spacing(0..skipped.len()))
        })
    }

    fn break_line(&mut self) {
        if self.due == Due::LineBreak {
            let line = self.typed.split_inclusive('\n').next().unwrap_or_default();
            self.written += if line.ends_with("\r\n") { "\r\n" } else { "\n" };
        }
    }

    fn gap(&self, next: &str) -> &'a str {
        let lexicon = &self.tables.lexicon;
        let last = self.typed[..self.start].chars().chain(self.written.chars()).next_back();
        let (Some(last), Some(first)) = (last, next.chars().next()) else { return "" };
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let is_free = lexicon.ends_space.at(next.as_bytes()[0]) && !self.edit.inserted.is_empty();
        let looks_better = is_free && !"([{.<".contains(last) && !"([)]},;:.".contains(first);
        let is_wanted = match self.padding {
            _ if last.is_whitespace() || first.is_whitespace() => false,
            Padding::Neat => is_word(last) && is_word(first) || looks_better,
            Padding::Apart => true,
            Padding::Tight => false,
        };
        let blank = lexicon.fillers.iter().find(|filler| !filler.is_empty() && filler.trim().is_empty());
        blank.filter(|_| is_wanted).map_or("", String::as_str)
    }
}

/// Whether an insertion belongs with what follows it, as `(` does, or a keyword at the start of a line.
fn leads(reader: &Proofreader, edit: &TokenEdit) -> bool {
    let Some(last) = edit.inserted.last().map(|&class| reader.tables.terminal(class)) else { return false };
    match indent(reader.text, edit.next.span) {
        Some(_) => last.role == Role::Content && last.word_of.is_some(),
        None => last.role == Role::Opener && edit.next.is_solid,
    }
}
