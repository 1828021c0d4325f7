//! The user's own tokens, in a list.

use alloc::rc::Rc;

use super::{Lexeme, Making};
use crate::collections::push_frugally;
use crate::error::Cause;
use crate::input::OwnToken;
use crate::lexer::{Scanner, Spacer};
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::recovery::patch::Patch;
use crate::recovery::states::{EDGE, NO_TOKEN};
use crate::span::Span;
use crate::tables::{ClassId, SpacingId, TerminalId};

#[derive(Clone, Copy)]
struct Listed {
    class: ClassId,
    spacing: SpacingId,
    span: Span,
}

pub(in crate::recovery) struct OwnSource {
    /// The last is the edge token.
    list: Vec<Listed>,
    /// The positions where the user's lexer has given an error and no token, each with that until it is reported.
    failures: Vec<(u32, Option<Cause>)>,
}

impl OwnSource {
    /// The caller keeps `token_bytes` of each token.
    pub(in crate::recovery) fn new(
        tokens: &mut dyn Iterator<Item = OwnToken>,
        scanner: &Scanner,
        token_bytes: usize,
        meter: &Meter,
    ) -> Result<Self, Exceeded> {
        let mut source = Self { list: Vec::new(), failures: Vec::new() };
        let mut spacer = Spacer::new(&scanner.tables.lexicon.gaps, scanner.text.start());
        let mut end = scanner.text.len();
        for (terminal, span) in tokens {
            if span.start.max(span.end).max(source.list.len()) > meter.limits.input_bytes {
                return Err(Exceeded::Input);
            }
            end = end.max(span.end);
            let terminal = terminal.unwrap_or_else(|cause| {
                source.failures.push((source.list.len() as u32, Some(cause)));
                None
            });
            let spacing = spacer.spacing(scanner, span.start);
            spacer.start = span.end;
            let class = terminal.map_or(NO_TOKEN, TerminalId::class);
            push_frugally(&mut source.list, Listed { class, spacing, span: Span::new(span) });
            meter.hold(source.bytes() + source.list.len() * token_bytes)?;
        }
        source.list.push(Listed { class: EDGE, spacing: spacer.at_end(scanner), span: Span::new(end..end) });
        Ok(source)
    }

    pub(super) fn end(&self) -> u32 {
        self.list.len() as u32 - 1
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.list.as_slice()) + size_of_val(self.failures.as_slice())
    }

    pub(super) fn lexemes<'a>(&'a self, after: &Lexeme, patches: &'a [Rc<Patch>]) -> OwnLexemes<'a> {
        OwnLexemes { source: self, patches, position: after.extent.end, inserted: 0, seen: 0 }
    }

    /// How many tokens the user's lexer has given before `position`.
    pub(in crate::recovery) fn index(&self, position: u32) -> u32 {
        position - self.failures.partition_point(|failure| failure.0 < position) as u32
    }

    pub(in crate::recovery) fn has_cause(&self, position: u32) -> bool {
        self.index(position + 1) == self.index(position)
    }

    /// That of the token at `position`.
    pub(in crate::recovery) fn class(&self, position: u32) -> ClassId {
        self.list[position as usize].class
    }

    /// The error that the user's lexer has given at `position`, if it has.
    pub(in crate::recovery) fn take_cause(&mut self, position: u32) -> Option<Cause> {
        let found = self.failures.binary_search_by_key(&position, |failure| failure.0).ok()?;
        self.failures[found].1.take()
    }

    /// The bytes of the tokens in `range`. No tokens lie at the end of the token before them.
    pub(in crate::recovery) fn span(&self, range: Span) -> Span {
        let end = range.end.checked_sub(1).map_or(0, |last| self.list[last as usize].span.end);
        let start = if range.start < range.end { self.list[range.start as usize].span.start } else { end };
        Span { start, end: end.max(start) }
    }
}

pub(in crate::recovery) struct OwnLexemes<'a> {
    source: &'a OwnSource,
    /// Those that are not passed yet.
    patches: &'a [Rc<Patch>],
    position: u32,
    /// How many tokens of the first patch have been given.
    inserted: usize,
    pub(super) seen: usize,
}

impl OwnLexemes<'_> {
    pub(super) fn next(&mut self) -> Lexeme {
        self.seen += 1;
        let patches = self.patches.len();
        while let Some(patch) = self.patches.first().filter(|patch| patch.range.start <= self.position) {
            if let Some(&class) = patch.classes.get(self.inserted) {
                self.inserted += 1;
                let start = self.source.span(patch.range).start;
                let span = Span { start, end: start };
                return Lexeme {
                    class,
                    span,
                    extent: patch.range,
                    making: Making::Inserted,
                    ..Lexeme::default()
                };
            }
            self.position = patch.range.end;
            self.patches = &self.patches[1..];
            self.inserted = 0;
        }
        let Listed { class, spacing: typed, span } = self.source.list[self.position as usize];
        let spacing = if self.patches.len() < patches { SpacingId::ANY } else { typed };
        let start = self.position;
        self.position += u32::from(class != EDGE);
        let extent = Span { start, end: self.position };
        Lexeme {
            class,
            spacing,
            span,
            extent,
            sight: extent.end,
            is_solid: class != EDGE,
            ..Lexeme::default()
        }
    }
}
