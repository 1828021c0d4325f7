//! A text with patches, as the real lexer reads it.

use alloc::rc::Rc;
use core::ops::Range;

use super::contexts::Contexts;
use super::overlay::Overlay;
use super::{ContextId, Lexeme, Making};
use crate::lexer::{Cursor, Explorer, LoneSpace, Scanner, Stop, Token, Width};
use crate::recovery::patch::Patch;
use crate::recovery::states::{EDGE, NO_TOKEN};
use crate::span::Span;
use crate::tables::{ModeId, Set, SpacingId};

/// Where the lexer was when a reading failed, in the text as it was typed.
#[derive(Clone, Copy)]
pub(in crate::recovery) struct LexerStop {
    /// None if it found a token.
    pub(in crate::recovery) reason: Option<Stop>,
    pub(in crate::recovery) at: usize,
    pub(in crate::recovery) mode: ModeId,
}

pub(in crate::recovery) struct TextSource<'p> {
    /// As it was typed, but [masked](crate::content::Content::masked).
    pub(in crate::recovery) text: &'p str,
    /// For the text as it was typed.
    pub(in crate::recovery) scanner: Scanner<'p>,
    overlay: Overlay,
    cursor: Cursor<'p>,
    contexts: Contexts,
    /// From here on, a skip that the text ends inside of stops a reading, though tokens may match its start.
    first_error: usize,
}

impl<'p> TextSource<'p> {
    pub(in crate::recovery) fn new(scanner: Scanner<'p>, masked: &'p str, first_error: usize) -> Self {
        Self {
            text: masked,
            overlay: Overlay::new(scanner.text),
            cursor: Cursor::new(&scanner),
            scanner,
            contexts: Contexts::new(),
            first_error,
        }
    }

    pub(super) fn start(&self) -> usize {
        self.scanner.text.start()
    }

    /// The widths of the blocks that are open in `context`.
    pub(in crate::recovery) fn blocks(&self, context: ContextId) -> &[Width] {
        self.contexts.blocks(context)
    }

    pub(super) fn bytes(&self) -> usize {
        self.overlay.bytes() + self.contexts.bytes()
    }

    pub(super) fn lexemes<'a>(&'a mut self, after: &Lexeme, patches: &'a [Rc<Patch>]) -> TextLexemes<'a, 'p> {
        let position = after.extent.end as usize;
        // Anchors and boundaries look one character back.
        let origin = position - self.text[..position].chars().next_back().map_or(0, char::len_utf8);
        let start = self.overlay.write(&self.scanner, origin, patches);
        self.contexts.restore(&mut self.cursor, after.context);
        if position == self.start() {
            self.cursor.jump_to_start(position);
        } else {
            self.cursor.jump(position - origin);
        }
        TextLexemes {
            scanner: self.scanner.over(self.overlay.text_from(start)),
            space: LoneSpace::new(&self.scanner.tables.lexicon),
            cursor: &mut self.cursor,
            contexts: &mut self.contexts,
            map: PatchMap { origin, marks: &self.overlay.marks, patches },
            first_error: self.first_error,
            sight: after.sight,
            last_match: (0, ModeId::MAIN),
            stopped: None,
            has_seen_all: false,
        }
    }
}

/// From the bytes that the scanner has to those that were typed.
struct PatchMap<'a> {
    /// The typed byte that the scanner's text begins with.
    origin: usize,
    marks: &'a [Range<usize>],
    patches: &'a [Rc<Patch>],
}

impl PatchMap<'_> {
    /// For a byte that comes after so many patches, and is in none.
    #[inline]
    fn after(&self, patches: usize, at: usize) -> usize {
        match patches.checked_sub(1) {
            Some(last) => self.patches[last].range.end as usize + at - self.marks[last].end,
            None => self.origin + at,
        }
    }

    /// For the start of something, which goes with the text after it.
    #[inline]
    fn start(&self, at: usize) -> usize {
        let passed = self.marks.partition_point(|mark| mark.end <= at);
        match self.marks.get(passed) {
            Some(mark) if mark.start <= at => self.patches[passed].range.start as usize,
            _ => self.after(passed, at),
        }
    }

    /// For the end of something, which goes with the text before it.
    #[inline]
    fn end(&self, at: usize) -> usize {
        let begun = self.marks.partition_point(|mark| mark.start < at);
        self.after(begun, begun.checked_sub(1).map_or(at, |last| at.max(self.marks[last].end)))
    }

    /// The first patch that has a part in these `bytes`, and whether it has all of them. No bytes go with the text before them.
    #[inline]
    fn patch_in(&self, bytes: Range<usize>) -> Option<(&Patch, bool)> {
        let passed = self.marks.partition_point(|mark| mark.end <= bytes.start && mark.end < bytes.end);
        let mark = self.marks.get(passed).filter(|mark| mark.start < bytes.end)?;
        Some((&self.patches[passed], mark.start <= bytes.start && bytes.end <= mark.end))
    }

    #[inline]
    fn is_past(&self, at: usize) -> bool {
        self.marks.last().is_none_or(|last| last.end < at)
    }
}

pub(in crate::recovery) struct TextLexemes<'a, 'p> {
    scanner: Scanner<'a>,
    space: LoneSpace<'p>,
    cursor: &'a mut Cursor<'p>,
    contexts: &'a mut Contexts,
    map: PatchMap<'a>,
    first_error: usize,
    sight: u32,
    /// Where the last match began, and in which mode.
    last_match: (usize, ModeId),
    /// Why the last lexeme is no token, with where the cursor was and in which mode.
    stopped: Option<(Stop, usize, ModeId)>,
    has_seen_all: bool,
}

impl TextLexemes<'_, '_> {
    #[inline]
    pub(super) fn next(&mut self, expected: Option<&Set>) -> Option<Lexeme> {
        self.stopped = None;
        let lexicon = &self.scanner.tables.lexicon;
        let ((class, spacing), bytes) = match self.next_token(expected)? {
            Ok((class, bytes)) => (lexicon.gaps.split(class), bytes),
            Err(Stop::End) => return Some(self.edge()),
            Err(stop) => ((NO_TOKEN, self.cursor.spacing(&self.scanner)), self.pass_trouble(stop)),
        };
        let is_layout = lexicon.is_layout(class);
        if lexicon.needs_cursor && !is_layout {
            self.contexts.save(self.cursor);
        }
        let sight = self.scanner.sight.max(self.cursor.at + 1);
        self.sight = self.sight.max(self.map.end(sight) as u32 + u32::from(!self.map.is_past(sight)));
        let (span, extent, making) = self.locate(bytes.range())?;
        let is_solid = making == Making::Typed && span.start < span.end && !is_layout;
        Some(Lexeme {
            class,
            spacing,
            span,
            extent,
            sight: self.sight,
            context: self.contexts.present,
            making,
            is_solid,
        })
    }

    /// None if a comment has taken in a patch.
    #[inline]
    fn next_token(&mut self, expected: Option<&Set>) -> Option<Result<Token, Stop>> {
        self.cursor.pass_space(&self.space, self.scanner.text.as_bytes());
        loop {
            let start = self.cursor.token_start();
            self.last_match = (self.cursor.at, self.cursor.mode);
            let found = self.cursor.step(&mut self.scanner, expected);
            let is_unclosed = self.scanner.unclosed.take() == Some(start) && matches!(found, Ok(Some(_)));
            if is_unclosed && self.map.start(start) >= self.first_error {
                self.cursor.jump(start);
                return Some(Err(Stop::Unfinished(start)));
            }
            if let Some(found) = found.transpose() {
                return Some(found);
            }
            if !self.map.is_past(start) && self.is_patched_comment(start..self.cursor.token_start()) {
                return None;
            }
        }
    }

    fn is_patched_comment(&self, skip: Range<usize>) -> bool {
        self.map.patch_in(skip.clone()).is_some_and(|(patch, _)| !patch.may_blend)
            && self.scanner.text.part(skip).masked().contains(|character: char| !character.is_whitespace())
    }

    #[cold]
    fn pass_trouble(&mut self, stop: Stop) -> Span {
        self.stopped = Some((stop, self.cursor.at, self.cursor.mode));
        self.has_seen_all |= matches!(stop, Stop::Unclosed(..));
        self.cursor.pass_trouble(&mut self.scanner, stop)
    }

    fn edge(&self) -> Lexeme {
        let end = self.map.start(self.scanner.text.len());
        let span = Span::new(end..end);
        let spacing = self.cursor.spacer.at_end(&self.scanner);
        Lexeme {
            class: EDGE,
            spacing,
            span,
            extent: span,
            context: self.contexts.present,
            ..Lexeme::default()
        }
    }

    /// The span, the extent and the making of the token at `bytes`.
    #[inline]
    fn locate(&self, bytes: Range<usize>) -> Option<(Span, Span, Making)> {
        let making = match self.map.patch_in(bytes.clone()) {
            None => Making::Typed,
            Some((patch, true)) => {
                return Some((Span { end: patch.range.start, ..patch.range }, patch.range, Making::Inserted));
            }
            Some((patch, false)) if patch.may_blend => Making::Mended,
            Some(_) => return None,
        };
        let end = self.map.end(bytes.end);
        if bytes.is_empty() {
            let at = self.map.start(self.cursor.at);
            return Some((Span::new(end..end), Span::new(at..at), making));
        }
        let span = Span::new(self.map.start(bytes.start)..end);
        Some((span, span, making))
    }

    /// Whether the last `lexeme` is the edge, or a token of `indentation` that only the end of the text has made.
    pub(in crate::recovery) fn is_at_end(&self, lexeme: Lexeme) -> bool {
        lexeme.extent.start as usize == self.map.start(self.scanner.text.len())
    }

    /// Whether more text could make a skip of the last lexeme, or a token that is `expected` with its `spacing`.
    pub(in crate::recovery) fn may_become(&mut self, spacing: SpacingId, expected: &Set) -> bool {
        if let Some((Stop::Unclosed(..) | Stop::Unfinished(_), ..)) = self.stopped {
            return true;
        }
        if self.cursor.at.max(self.scanner.sight) < self.scanner.text.len() {
            return false;
        }
        let acceptable = self.scanner.tables.lexicon.gaps.unspaced(expected, &[spacing]);
        let (start, mode) = self.last_match;
        self.scanner.mode = mode;
        let unfinished = Explorer::default().explore(&mut self.scanner, start, Some(&acceptable)).unfinished;
        unfinished.contains(EDGE.0) || unfinished.meets(&acceptable)
    }

    pub(super) fn stop(&self) -> LexerStop {
        let Some((stop, at, mode)) = self.stopped else {
            return LexerStop { reason: None, at: self.map.start(self.cursor.at), mode: self.cursor.mode };
        };
        let reason = match stop {
            Stop::Unfinished(start) => Stop::Unfinished(self.map.start(start)),
            Stop::Unclosed(opening, end) => Stop::Unclosed(opening, self.map.end(end)),
            Stop::TooDeep(opening, end) => Stop::TooDeep(opening, self.map.end(end)),
            Stop::WrongLength(opening, end, length) => Stop::WrongLength(opening, self.map.end(end), length),
            other => other,
        };
        LexerStop { reason: Some(reason), at: self.map.start(at), mode }
    }

    pub(super) fn seen(&self) -> usize {
        let written = self.map.marks.last().map_or(0, |last| last.end);
        if self.has_seen_all {
            self.scanner.text.len()
        } else {
            self.scanner.sight.max(self.cursor.at).max(written)
        }
    }
}
