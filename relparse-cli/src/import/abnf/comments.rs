//! Which comments go with each part of a rule.

use super::book::Source;
use super::syntax::{Span, Unit};

/// Each is a line, without its `;`.
pub struct Comments {
    /// Those above the rule, with None for a blank line.
    pub above: Vec<Option<String>>,
    /// By alternative, those in it and after it.
    pub beside: Vec<Vec<String>>,
    /// Those after the last rule of the file.
    pub below: Vec<Option<String>>,
}

impl Comments {
    pub fn new(Source { unit, definition }: Source) -> Self {
        let position = unit.definitions.partition_point(|own| own.span.start < definition.span.start);
        let start = position.checked_sub(1).map_or(0, |before| end(unit, before));
        let own_end = end(unit, position);
        let starts = definition.alternatives.iter().skip(1).map(|sequence| sequence[0].span.start);
        let cuts: Vec<usize> = [definition.span.start].into_iter().chain(starts).chain([own_end]).collect();
        let texts =
            |ends: &[usize]| within(unit, ends[0]..ends[1]).iter().map(|span| text(unit, span)).collect();
        let is_last = position + 1 == unit.definitions.len();
        Self {
            above: lines(unit, start..definition.span.start),
            beside: cuts.windows(2).map(texts).collect(),
            below: lines(unit, own_end..if is_last { unit.file.text.len() } else { own_end }),
        }
    }
}

/// Where the definition at `position` ends, with the comments that share its last line or are indented under it.
fn end(unit: &Unit, position: usize) -> usize {
    let span = &unit.definitions[position].span;
    let next = unit.definitions.get(position + 1).map_or(unit.file.text.len(), |next| next.span.start);
    let own = unit.margin(span.start);
    let comments = within(unit, span.end..next).iter();
    let is_beside = |comment: &&Span| unit.margin(comment.start).is_none_or(|margin| Some(margin) > own);
    comments.take_while(is_beside).last().map_or(span.end, |last| last.end)
}

fn within(unit: &Unit, span: Span) -> &[Span] {
    let [start, end] =
        [span.start, span.end].map(|offset| unit.comments.partition_point(|own| own.start < offset));
    &unit.comments[start..end]
}

fn lines(unit: &Unit, span: Span) -> Vec<Option<String>> {
    let has_blank_line = |between: &str| between.replace("\r\n", "\n").matches(['\n', '\r']).count() > 1;
    let mut lines = Vec::new();
    let mut done = span.start;
    for comment in within(unit, span.clone()) {
        lines.extend(has_blank_line(&unit.file.text[done..comment.start]).then_some(None));
        lines.push(Some(text(unit, comment)));
        done = comment.end;
    }
    lines.extend(has_blank_line(&unit.file.text[done..span.end]).then_some(None));
    lines
}

/// Rust refuses a comment that changes the direction of writing.
fn text(unit: &Unit, comment: &Span) -> String {
    let text = unit.file.text[comment.clone()].trim_start_matches(';');
    let acts =
        |own: char| own.is_control() || matches!(own, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.strip_prefix(' ').unwrap_or(text).replace(acts, " ").trim_end().to_string()
}
