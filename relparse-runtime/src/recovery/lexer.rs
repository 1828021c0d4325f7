//! A lexer that never stops, and that keeps in step with repairs.

use super::modes::DeepModes;
use crate::error::Cause;
use crate::index::index;
use crate::lexer::{Cursor, Expected, LoneSpace, Scanner, Stop, indent, margin};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, ModeId, Set, TerminalId};

index! {
    /// A [`Trouble`].
    pub(super) struct TroubleId;
}

/// A token, or what stands in the place of one. The last is the edge token.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub(super) class: Result<ClassId, TroubleId>,
    pub(super) span: Span,
    pub(super) begins_line: bool,
}

impl Lexeme {
    #[inline]
    pub(super) fn new(class: Result<ClassId, TroubleId>, span: Span, text: &str) -> Self {
        Self { class, span, begins_line: indent(text, span).is_some() }
    }
}

pub(super) const EDGE: ClassId = TerminalId::EDGE.class();

/// Why something is no token.
pub(super) enum Trouble {
    /// With where the cursor was, and in which mode.
    Text(Stop, usize, ModeId),
    /// One of the user's own tokens that the grammar does not use, or their lexer's error.
    Own(Option<Cause>),
}

/// What repairs have done to the tokens of `indentation`. An `INDENT` that is deleted must not be closed.
pub(super) struct Layout {
    /// For the text and each block that is open in it, how many blocks of the parser's it stands for.
    pub(super) blocks: Vec<u32>,
    /// So many are to be closed before the next token, at this byte.
    pub(super) owed: (u32, u32),
    /// The last width that fitted no block. More lines of that width are the same mistake.
    pub(super) odd: Option<usize>,
}

pub(super) struct Lexer<'t> {
    pub(super) scanner: Scanner<'t>,
    pub(super) cursor: Cursor<'t>,
    pub(super) layout: Layout,
    pub(super) deep_modes: DeepModes,
    pub(super) troubles: Vec<Trouble>,
    space: LoneSpace<'t>,
    /// From here on, a skip that the text ends inside of is a trouble, though tokens may match its start.
    first_error: usize,
}

impl<'t> Lexer<'t> {
    pub(super) fn new(scanner: Scanner<'t>, first_error: usize) -> Self {
        let layout = Layout { blocks: vec![0], owed: (0, 0), odd: None };
        Self {
            cursor: Cursor::new(&scanner),
            space: LoneSpace::new(&scanner.tables.lexicon),
            scanner,
            layout,
            deep_modes: DeepModes::default(),
            troubles: Vec::new(),
            first_error,
        }
    }

    /// No contextual token is found unless it is `expected`.
    pub(super) fn next(&mut self, expected: Option<&Set>) -> Lexeme {
        let text = self.scanner.text;
        let indentation = self.scanner.tables.lexicon.indentation.as_ref();
        let end = text.len();
        loop {
            if let (Some(indentation), (count @ 1.., at)) = (indentation, self.layout.owed) {
                self.layout.owed = if count == 1 { (0, 0) } else { (count - 1, at) };
                return Lexeme::new(Ok(indentation.dedent), Span { start: at, end: at }, text);
            }
            match self.step(expected) {
                Ok((class, span)) if indentation.is_some_and(|own| class == own.dedent) => {
                    self.layout.owed = (self.layout.blocks.pop().unwrap_or(0), span.start);
                }
                Ok((class, span)) => {
                    if indentation.is_some_and(|own| class == own.indent) {
                        self.layout.blocks.push(1);
                    }
                    return Lexeme::new(Ok(class), span, text);
                }
                Err(Stop::End) if self.layout.blocks[0] > 0 => {
                    self.layout.owed = (core::mem::take(&mut self.layout.blocks[0]), end as u32)
                }
                Err(Stop::End) => return Lexeme::new(Ok(EDGE), Span::new(end..end), text),
                Err(stop) => {
                    if let Some(lexeme) = self.pass(stop) {
                        return lexeme;
                    }
                }
            }
        }
    }

    fn step(&mut self, expected: Option<&Set>) -> Result<(ClassId, Span), Stop> {
        self.cursor.pass_space(&self.space, self.scanner.text.as_bytes());
        loop {
            if let Some(token) = self.next_match(expected)? {
                return Ok(token);
            }
        }
    }

    /// None for one that is no token.
    #[inline]
    pub(super) fn next_match(&mut self, expected: Option<&Set>) -> Result<Option<(ClassId, Span)>, Stop> {
        let lexicon = &self.scanner.tables.lexicon;
        let found = self.cursor.step(&mut self.scanner, expected.map(Expected::of));
        if !lexicon.changes.is_empty() {
            self.deep_modes.balance(self.cursor.saved_modes());
            if matches!(found, Ok(Some((_, span))) if span.start < span.end) {
                self.cursor.forget_changes();
            }
        }
        match (found, self.scanner.unclosed.take()) {
            (Ok(Some((_, span))), Some(start))
                if start >= self.first_error && start == span.start as usize =>
            {
                self.cursor.at = start;
                Err(Stop::Unfinished(start))
            }
            _ => found,
        }
    }

    /// None if the trouble has been reported before.
    fn pass(&mut self, stop: Stop) -> Option<Lexeme> {
        let at = self.cursor.at;
        let mode = self.cursor.mode;
        let span = self.cursor.pass_trouble(&mut self.scanner, stop);
        if matches!(stop, Stop::UnknownLevel | Stop::MixedTabs) {
            let width = margin(self.scanner.text, Span::new(at..at + 1));
            if !(core::mem::replace(&mut self.layout.odd, width) != width || width.is_none()) {
                return None;
            }
        }
        Some(Lexeme::new(
            Err(TroubleId::push(&mut self.troubles, Trouble::Text(stop, at, mode))),
            span,
            self.scanner.text,
        ))
    }

    /// Takes back what the last token did, which was of this `class` and came with so many brackets open.
    pub(super) fn delete(&mut self, class: ClassId, open_brackets: usize) {
        let (Some(own), Some(blocks)) =
            (&self.scanner.tables.lexicon.indentation, self.layout.blocks.last_mut())
        else {
            return;
        };
        self.cursor.open_brackets = open_brackets;
        *blocks += u32::from(class == own.dedent && self.cursor.at < self.scanner.text.len());
        *blocks = blocks.saturating_sub(u32::from(class == own.indent));
    }

    /// After a line that fitted no block, takes its width for that of the block. False if it is not after one.
    pub(super) fn rebase(&mut self) -> bool {
        self.layout.odd.is_some() && self.cursor.rebase(self.scanner.text)
    }

    pub(super) fn insert(&mut self, class: ClassId) {
        self.change_mode(class);
        let Some(own) = &self.scanner.tables.lexicon.indentation else { return };
        let Layout { blocks, owed, .. } = &mut self.layout;
        self.cursor.count_bracket(class);
        if class == own.indent {
            if let Some(count) = blocks.last_mut() {
                *count += 1;
            }
        } else if class == own.dedent
            && let Some(count) = blocks.iter_mut().chain([&mut owed.0]).rfind(|count| **count > 0)
        {
            *count -= 1;
        }
    }
}
