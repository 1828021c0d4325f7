//! Closing some of what is open, and passing over tokens until the rest fits.
//!
//! The input is tried after each bridge, from ever later tokens, and soon only from the starts of lines. At the latest,
//! the whole completion leads to the end of the input.

use super::bridges::{Bridge, SHORT};
use super::edits::NEW_BLOCK;
use super::race::{Candidate, EDIT};
use super::{Near, Remedy, Search};
use crate::lexer::margin;
use crate::prelude::*;
use crate::recovery::bookmarks::Bookmark;
use crate::recovery::debts::Debt;
use crate::recovery::lexer::{EDGE, Lexeme};
use crate::span::Span;
use crate::tables::ClassId;

/// With so many tokens passed over, no bridge has a free token; with so many, only lines are passed over; and a line
/// that has so many is no guide.
const FEW: usize = 3;
const SOME: usize = 12;
const LONG_LINE: usize = 48;
/// Once a resumption has a footing, this many later places are still tried. More could pass over the next mistake.
const FURTHER: usize = 4;
const AGAINST_INDENTATION: u32 = 6;
/// The weight of beginning a long gap among tokens that have been read.
const GIVING_UP: u32 = 4;

/// The tokens that have been passed over.
#[derive(Clone, Copy)]
struct Gap {
    position: usize,
    place: Bookmark,
    deleted: Option<(Span, Option<ClassId>)>,
    /// Text that is no token does not count.
    tokens: usize,
    lines: usize,
    /// The tokens since the last line began.
    in_line: usize,
    /// Whether it is only the first line of a token that has several, just before the error. That may have lost a quote.
    is_first_line: bool,
}

impl Gap {
    /// The first tokens weigh most. If a stretch makes no sense, it hardly matters how long it is.
    fn weight(&self) -> u32 {
        (3 * self.tokens.min(FEW) + self.tokens.min(32) / 4 + 2 * self.lines.min(1) + self.lines.min(16))
            as u32
    }

    fn may_end(&self, next: Lexeme) -> bool {
        self.tokens < SOME || next.begins_line || self.in_line > LONG_LINE || next.class == Ok(EDGE)
    }
}

impl Search<'_, '_, '_> {
    /// From `position`, where the `debts` are due. If there is a weight `to_beat`, only a few tokens are passed over. If
    /// not, the search is lost, and one with a footing is found whatever that takes.
    pub(super) fn resumptions(
        &mut self,
        position: usize,
        debts: &[Debt],
        to_beat: Option<u32>,
    ) -> Vec<Candidate> {
        let is_lost = to_beat.is_none();
        let heaviest = to_beat.unwrap_or(u32::MAX);
        let (state, place) = self.progress.at(position);
        let mut found = Vec::new();
        let must = is_lost && position == self.progress.position();
        let mut gap =
            Gap { position, place, deleted: None, tokens: 0, lines: 0, in_line: 0, is_first_line: false };
        let first = self.progress.next((state, place)).0.class.ok();
        // How many places have been tried since the first footing.
        let mut bridges = self.bridges(state, first);
        let mut further = None;
        while further < Some(FURTHER)
            && (is_lost || gap.tokens <= FEW)
            && (self.steps_left() > 0 || must && further.is_none())
        {
            let (next, after) = self.progress.next((state, gap.place));
            if further.is_some() && next.begins_line && gap.tokens > FEW {
                break;
            } else if next.class == Ok(EDGE) || self.progress.states.exceeded.is_some() {
                found.extend(
                    self.whole_bridge(state).and_then(|whole| self.cross(&whole, &gap, &[], next, heaviest)),
                );
                break;
            }
            for bridge in bridges.iter().filter(|_| gap.may_end(next)) {
                let candidate = self
                    .cross(bridge, &gap, debts, next, heaviest)
                    .filter(|candidate| candidate.has_footing() || gap.tokens < FEW);
                further = further.or(candidate.is_some_and(|candidate| candidate.has_footing()).then_some(0));
                found.extend(candidate);
            }
            further = further.map(|count| count + usize::from(gap.may_end(next)));
            gap = self.widen(gap, next, after);
            bridges.retain(|bridge| {
                bridge.free == 0 || gap.tokens < FEW && bridge.tokens.len() == bridge.paid + 1
            });
            bridges.truncate(if self.steps_left() == 0 { SHORT + 1 } else { usize::MAX });
        }
        found
    }

    fn widen(&mut self, gap: Gap, lexeme: Lexeme, after: Bookmark) -> Gap {
        let (span, place) = self.progress.source.pass_over(gap.place, lexeme, after);
        let (first, class) =
            gap.deleted.filter(|(span, _)| span.start < span.end).unwrap_or((span, lexeme.class.ok()));
        Gap {
            place,
            deleted: Some((Span { start: first.start, end: first.end.max(span.end) }, class)),
            tokens: gap.tokens
                + usize::from(lexeme.class.is_ok() || gap.deleted.is_some() && gap.in_line > LONG_LINE),
            lines: gap.lines + usize::from(lexeme.begins_line),
            in_line: if lexeme.begins_line { 1 } else { gap.in_line + 1 },
            is_first_line: gap.deleted.is_none()
                && span.end < lexeme.span.end
                && self.progress.position() - gap.position < FEW,
            ..gap
        }
    }

    /// The input goes on with `next`.
    fn cross(
        &mut self,
        bridge: &Bridge,
        gap: &Gap,
        debts: &[Debt],
        next: Lexeme,
        heaviest: u32,
    ) -> Option<Candidate> {
        let weight = Some(self.weight(bridge, gap)).filter(|&weight| weight <= heaviest)?;
        let place = self.progress.source.insert(gap.place, &self.tokens[bridge.tokens.clone()]);
        let runner = self.probe(bridge.state, place)?;
        let misfit =
            misfit(debts, bridge.paid, next, margin(self.progress.source.lexer.scanner.text, next.span));
        let plan = Remedy::Near(Near {
            position: gap.position,
            deleted: gap.deleted,
            inserted: bridge.tokens.clone(),
            place,
            is_guess: bridge.free > 0 || gap.deleted.is_some() && !bridge.tokens.is_empty(),
        });
        let bits = bridge.tokens.len() + bridge.free + gap.tokens;
        Some(self.candidate(runner, plan, weight + misfit, bits as f32))
    }

    fn weight(&self, bridge: &Bridge, gap: &Gap) -> u32 {
        // What is open must be closed in any case, and tokens that are only inserted can hide no other mistake.
        let inserted = (bridge.tokens.len() + bridge.free).min(if gap.tokens == 0 { 3 } else { 6 }) as u32;
        let given_up = if gap.position < self.progress.position() && gap.lines > 1 { GIVING_UP } else { 0 };
        let size = if gap.is_first_line { bridge.free as u32 } else { inserted + gap.weight() + given_up };
        EDIT + 1 + size + if self.opens_block(bridge) { NEW_BLOCK } else { 0 }
    }

    fn opens_block(&self, bridge: &Bridge) -> bool {
        self.progress.states.network.tables.lexicon.indentation.as_ref().is_some_and(|own| {
            let mut edges = self.tokens[bridge.tokens.clone()]
                .iter()
                .filter(|class| [own.indent, own.dedent].contains(class));
            edges.next_back() == Some(&own.indent)
        })
    }
}

/// The weight of going on with `next` when so many of the `debts` are `paid`: blocks are closed that its line is indented
/// into, or one is left open that it is not.
fn misfit(debts: &[Debt], paid: usize, next: Lexeme, margin: Option<usize>) -> u32 {
    let is_block = |debt: &&Debt| debt.closes && debt.is_block;
    let (closed, open) = debts.split_at(paid.min(debts.len()));
    let too_many = closed
        .iter()
        .filter(is_block)
        .filter(|debt| margin.is_none_or(|margin| margin > debt.margin))
        .count();
    let is_left = |debt: &Debt| {
        margin.is_some_and(|margin| {
            margin < debt.margin || margin == debt.margin && next.class != Ok(debt.class)
        })
    };
    AGAINST_INDENTATION
        * (too_many.min(2) as u32 + u32::from(open.iter().find(is_block).is_some_and(is_left)))
}
