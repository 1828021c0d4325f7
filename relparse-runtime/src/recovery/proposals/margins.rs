//! Moving lines left or right, under `indentation`.

use core::ops::Range;

use super::{Amendment, Proposal, Proposer};
use crate::lexer::{Width, indent};
use crate::prelude::*;
use crate::recovery::cost::{self, Bits};
use crate::recovery::patch::Patch;
use crate::recovery::source::Source;
use crate::recovery::spelling::margins;
use crate::recovery::states::NO_TOKEN;
use crate::recovery::trail::StageId;

/// The line of the failure may be moved, or one of so many before it.
const LINES_BACK: usize = 3;

/// A line that begins a statement.
struct LineHead {
    /// Its blanks.
    margin: Range<usize>,
    width: usize,
    follows_blank: bool,
}

impl Proposer<'_, '_, '_> {
    pub(super) fn margins(&mut self) {
        let scene = self.scene;
        let Some(indentation) = &self.reader.tables.lexicon.indentation else { return };
        let is_at_margin =
            scene.pieces[scene.failure].span.range().is_empty() || scene.begins_line[scene.failure];
        if !is_at_margin {
            return;
        }
        self.clear_margin();
        let ends_line = |&&stage: &&StageId| {
            stage == StageId::START || self.reader.stage(stage).lexeme.class == indentation.newline
        };
        let line_ends: Vec<StageId> =
            scene.stages[scene.earliest..].iter().rev().filter(ends_line).copied().collect();
        for (back, &line_end) in line_ends.iter().enumerate().take(1 + LINES_BACK) {
            if back == 0 || self.has_steps() {
                self.move_line_after(line_end, self.text_slip() + 2.0 * cost::rank(back));
            }
        }
    }

    /// Text that is no token may stand before a line's margin, as a prompt or the mark of a diff does.
    fn clear_margin(&mut self) {
        let scene = self.scene;
        let first = scene.pieces[scene.failure..].iter().find(|piece| piece.span.start < piece.span.end);
        if let Some(junk) = first.filter(|piece| {
            piece.class == NO_TOKEN && !self.reader.text[piece.span.range()].contains(char::is_alphanumeric)
        }) {
            let bits = self.text_slip() + cost::STRAY_MARK + cost::rank(junk.span.range().len());
            self.found.push(Proposal::new(bits, vec![Amendment::Text(Patch::new(junk.span.range(), ""))]));
        }
    }

    fn move_line_after(&mut self, line_end: StageId, bits: Bits) {
        let lines = self.lines_after(line_end);
        let (Source::Text(source), Some(first)) = (&self.reader.source, lines.first()) else { return };
        let text = self.reader.text;
        let blocks = source.blocks(self.reader.stage(line_end).lexeme.context);
        let mut targets = margins(blocks);
        // It may belong with the line after it, which is indented as it should be.
        let innermost = blocks.last().map_or(0, |last| last.wide);
        let next = lines.get(1).filter(|next| next.width > innermost);
        targets.extend(
            next.map(|next| text[next.margin.clone()].to_string()).filter(|next| !targets.contains(next)),
        );
        for target in targets.iter().rev().filter(|&target| *target != text[first.margin.clone()]) {
            let width = Width::of(target.as_bytes()).wide;
            let columns = width.abs_diff(first.width);
            // A body seldom begins after a blank line, and the next statement often does.
            let bits = bits + if width > innermost && first.follows_blank { cost::ODD } else { 0.0 };
            for (number, count) in extents(&lines).into_iter().enumerate() {
                let bits = bits + cost::rank(number) + cost::rank(columns) + cost::rank(count - 1) / 2.0;
                self.reader.states.steps += count as u64;
                // Each line has an amendment, and when that is read, a patch.
                self.reader.states.charge(3 * count * size_of::<Amendment>());
                if self.reader.states.exceeded.is_some() {
                    return;
                }
                self.found.push(Proposal::new(bits, moved(text, &lines[..count], target)));
            }
        }
    }

    /// The next line, and those after it that are indented at least as far.
    fn lines_after(&mut self, line_end: StageId) -> Vec<LineHead> {
        let text = self.reader.text;
        let newline = self.reader.tables.lexicon.indentation.as_ref().map(|own| own.newline);
        let mut tokens_left = self.last_step.saturating_sub(self.reader.states.steps) / 16 + 16;
        let mut lines = Vec::<LineHead>::new();
        let mut previous_end = Some(self.reader.stage(line_end).lexeme.span.end as usize);
        self.reader.look_ahead(line_end, &self.scene.patches, |piece| {
            tokens_left -= 1;
            if Some(piece.class) == newline {
                previous_end = Some(piece.span.end as usize);
            } else if let (Some(blanks), Some(end)) = (indent(text, piece.span), previous_end) {
                previous_end = None;
                let start = piece.span.start as usize;
                let follows_blank = text
                    .get(end..start - blanks.len())
                    .unwrap_or_default()
                    .lines()
                    .any(|line| line.trim().is_empty());
                lines.push(LineHead {
                    margin: start - blanks.len()..start,
                    width: Width::of(blanks).wide,
                    follows_blank,
                });
            }
            let first = lines.first().map_or(0, |first| first.width);
            lines.pop_if(|last| last.width < first).is_none() && tokens_left > 0
        });
        lines
    }
}

/// How many lines may move together, likeliest first: the first with its block, its paragraph, all, or the first alone.
fn extents(lines: &[LineHead]) -> Vec<usize> {
    let is_sibling = |line: &LineHead| line.width == lines[0].width;
    let until = |ends: &dyn Fn(&LineHead) -> bool| {
        lines.iter().skip(1).position(ends).map_or(lines.len(), |end| end + 1)
    };
    let paragraph = until(&|line| is_sibling(line) && line.follows_blank);
    let extents: Interner<usize> = [until(&is_sibling), paragraph, lines.len(), 1].into_iter().collect();
    extents.values
}

/// The first line gets the `target` for its margin, and the others keep their distance from it.
fn moved(text: &str, lines: &[LineHead], target: &str) -> Vec<Amendment> {
    let first = &text[lines[0].margin.clone()];
    let patch = |line: &LineHead| {
        let further = text[line.margin.clone()]
            .strip_prefix(first)
            .map_or_else(|| " ".repeat(line.width - lines[0].width), String::from);
        Amendment::Text(Patch::new(line.margin.clone(), format!("{target}{further}")))
    };
    lines.iter().map(patch).collect()
}
