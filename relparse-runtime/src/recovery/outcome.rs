//! What recovery hands on: the repaired tokens, and the errors with their edits.

use alloc::rc::Rc;

use super::mistakes::Mistake;
use super::patch::Patch;
use super::proofreader::Proofreader;
use super::source::{Making, Source};
use super::states::NO_TOKEN;
use super::trail::{Stage, StageId};
use crate::error::{Deleted, Edit, Error};
use crate::input::Repaired;
use crate::lexer::indent;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, SpacingId};

/// The trail must have one reading.
pub(super) fn repaired(
    reader: &Proofreader,
    last_spacing: SpacingId,
    errors: &[Error],
    error_bytes: usize,
) -> Repaired {
    let mut repaired = Repaired::new(reader.trail.stages.len(), last_spacing, error_bytes);
    repaired.edits = errors.iter().flat_map(Error::repair).map(|edit| edit.span().start).collect();
    let mut end = 0;
    for Stage { lexeme, .. } in &reader.trail.stages[1..] {
        let index = match &reader.source {
            _ if lexeme.making != Making::Typed => None,
            Source::Own(source) => Some(source.index(lexeme.extent.start)),
            Source::Text(_) => Some(0),
        };
        let is_early = lexeme.span.start == lexeme.span.end && lexeme.span.start < end;
        let span = if is_early { Span { start: end, end } } else { lexeme.span };
        repaired.push((reader.tables.lexicon.gaps.spaced(lexeme.class, lexeme.spacing), span), index);
        end = span.end;
    }
    repaired
}

/// Patches that touch are one edit. An error that is left with none was a part of the one before it.
pub(super) fn errors(reader: &Proofreader, mistakes: Vec<Mistake>) -> Vec<Error> {
    let mut inserted =
        reader.trail.stages.iter().filter(|stage| stage.lexeme.making == Making::Inserted).peekable();
    let starts: Vec<u64> = mistakes.iter().map(|mistake| mistake.failure).collect();
    let mut errors: Vec<(bool, Error)> =
        mistakes.into_iter().map(|mistake| (mistake.is_sure(), mistake.error)).collect();
    for patches in reader.settled.chunk_by(|one, next| one.range.end == next.range.start) {
        let range = Span { start: patches[0].range.start, end: patches[patches.len() - 1].range.end };
        let stages: Vec<&Stage> =
            core::iter::from_fn(|| inserted.next_if(|stage| stage.lexeme.extent.end <= range.end)).collect();
        let failure = patches.iter().map(|patch| patch.failure).min().unwrap_or(0);
        let (is_sure, error) = &mut errors[starts.partition_point(|&start| start <= failure) - 1];
        if error.repair().is_empty() {
            error.set_opening(stages.iter().find_map(|stage| opening(reader, stage)).map(Span::range));
        }
        error.add_edit(edit(reader, range, patches, &stages), *is_sure);
    }
    let last = errors.len() - 1;
    let is_kept = |(number, (_, error)): &(usize, (bool, Error))| {
        *number == 0 || !error.repair().is_empty() || *number == last && !error.is_mendable()
    };
    errors.into_iter().enumerate().filter(is_kept).map(|(_, (_, error))| error).collect()
}

/// The typed token that the token of `stage` closes.
fn opening(reader: &Proofreader, stage: &Stage) -> Option<Span> {
    let before = reader.stage(stage.before);
    let opener = reader.stage(before.opener).lexeme;
    let is_typed = before.opener != StageId::START && opener.making == Making::Typed;
    (stage.depth < before.depth && is_typed).then_some(opener.span)
}

fn edit(reader: &Proofreader, range: Span, patches: &[Rc<Patch>], inserted: &[&Stage]) -> Edit {
    let classes: Vec<ClassId> = inserted.iter().map(|stage| stage.lexeme.class).collect();
    let texts: Vec<&str> = patches.iter().map(|patch| patch.text.as_str()).collect();
    let (span, text, first) = match &reader.source {
        Source::Text(_) => (range, texts.concat(), NO_TOKEN),
        Source::Own(source) => {
            (source.span(range), texts.join(" ").trim().to_string(), source.class(range.start))
        }
    };
    let typed = &*reader.content.part(span.range()).shown();
    let is_blank =
        typed.trim().is_empty() && text.trim().is_empty() && !typed.contains('\n') && !text.contains('\n');
    let is_margin = reader.tables.lexicon.indentation.is_some()
        && indent(reader.text, Span { end: span.start + 1, ..span }).is_some();
    let deleted = match typed.trim() {
        _ if is_blank && is_margin => Deleted::Margin(typed),
        _ if range.start == range.end => Deleted::Nothing,
        "" if first != NO_TOKEN => Deleted::Token(first),
        _ => Deleted::Text(typed),
    };
    Edit::new(reader.tables, span.range(), &text, deleted, &classes)
}
