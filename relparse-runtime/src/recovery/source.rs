//! The tokens of the input, from any place on.
//!
//! Mostly they are a list. But contextual tokens depend on what the parser expects, and `indentation` and modes on the
//! tokens that it has read, so with those a repair changes the tokens after it, and the lexer must be asked again. So it
//! must if a token runs over several lines: that may be a string that has lost a quote, and has turned all later ones inside out.

use super::bookmarks::{Bookmark, Bookmarks};
use super::lexer::{EDGE, Lexeme, Lexer, Trouble, TroubleId};
use super::modes::changes_mode;
use super::states::{StackId, States};
use crate::collections::{map_bytes, push_frugally, recycle};
use crate::input::{Input, OwnToken};
use crate::lexer::{Memento, Scanner};
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Set, SetId};

/// Lexing so many bytes counts as a step.
const BYTES_PER_STEP: u32 = 8;
/// Memory is paid for after so many answers.
const CHARGE_EVERY: usize = 32;

pub(super) struct Source<'t> {
    pub(super) lexer: Lexer<'t>,
    /// The tokens as they are without a parser.
    pub(super) list: Vec<Lexeme>,
    /// Where the user's lexer has given an error and no token.
    failures: Vec<u32>,
    is_listed: bool,
    bookmarks: Bookmarks,
    /// What the lexer has answered in this search, where many repairs ask the same.
    answers: HashMap<(Bookmark, SetId), (Lexeme, Bookmark)>,
    expectations: Interner<Set>,
    /// The bytes that have been counted against the limit.
    charged: usize,
}

impl<'t> Source<'t> {
    /// With the place before the first token.
    pub(super) fn new(
        scanner: Scanner<'t>,
        Input { text, tokens, token_bytes, .. }: Input<'t, '_>,
        first_error: usize,
        meter: &Meter,
    ) -> Result<(Self, Bookmark), Exceeded> {
        let lexicon = &scanner.tables.lexicon;
        let new_lexer = || Lexer::new(scanner.restarted(), first_error);
        let has_own_tokens = tokens.is_some();
        let mut lexer = new_lexer();
        let list = match tokens {
            Some(tokens) => list_own(tokens, (text, token_bytes), &mut lexer.troubles, meter)?,
            None => list(&mut || lexer.next(None), 0, meter)?,
        };
        let is_plain =
            lexicon.contextual.is_none() && lexicon.indentation.is_none() && lexicon.changes.is_empty();
        let is_listed =
            has_own_tokens || is_plain && list.iter().all(|lexeme| first_line(text, lexeme.span).is_none());
        let has_failed = |&at: &u32| {
            list[at as usize]
                .class
                .is_err_and(|trouble| matches!(lexer.troubles[trouble], Trouble::Own(Some(_))))
        };
        let mut failures = Vec::new();
        if !lexer.troubles.is_empty() {
            failures.extend((0..list.len() as u32).filter(has_failed));
        }
        let lexer = if is_listed { lexer } else { new_lexer() };
        let mut source = Self {
            lexer,
            list,
            failures,
            is_listed,
            bookmarks: Default::default(),
            answers: Default::default(),
            expectations: Default::default(),
            charged: 0,
        };
        let start = if is_listed { Bookmark::default() } else { source.leave() };
        Ok((source, start))
    }

    /// The token at `place` for a parser in `state`, and the place after it.
    #[inline]
    pub(super) fn next(
        &mut self,
        states: &mut States,
        state: StackId,
        place: Bookmark,
    ) -> (Lexeme, Bookmark) {
        if self.is_listed {
            (self.list[place.at as usize], place.moved_to(place.at + 1))
        } else {
            self.ask(states, state, place)
        }
    }

    fn ask(&mut self, states: &mut States, state: StackId, place: Bookmark) -> (Lexeme, Bookmark) {
        let is_contextual = self.lexer.scanner.tables.lexicon.contextual.is_some();
        let expected = if is_contextual {
            SetId(self.expectations.intern(&states.expected(state)))
        } else {
            SetId::EMPTY
        };
        self.answers.get(&(place, expected)).copied().unwrap_or_else(|| {
            let answer = self.lex(place, is_contextual.then_some(expected));
            states.steps += u64::from((answer.1.at - place.at) / BYTES_PER_STEP);
            self.answers.insert((place, expected), answer);
            if self.answers.len().is_multiple_of(CHARGE_EVERY) {
                let bytes = self.bytes();
                states.charge(bytes.saturating_sub(core::mem::replace(&mut self.charged, bytes)));
            }
            answer
        })
    }

    #[inline(never)]
    fn lex(&mut self, place: Bookmark, expected: Option<SetId>) -> (Lexeme, Bookmark) {
        self.enter(place);
        let before = self.lexer.cursor.save();
        let lexeme = self.lexer.next(expected.map(|set| &self.expectations.values[set]));
        let moved = place.moved_to(self.lexer.cursor.at as u32);
        (lexeme, if self.has_only_moved(before, lexeme) { moved } else { self.leave() })
    }

    /// Whether the lexer's stacks are surely as they were `before` this `lexeme`, which spares comparing them.
    fn has_only_moved(&self, before: Memento, Lexeme { class, .. }: Lexeme) -> bool {
        let lexicon = &self.lexer.scanner.tables.lexicon;
        let cursor = &self.lexer.cursor;
        lexicon.changes.is_empty()
            && class.is_ok_and(|class| class != EDGE && !lexicon.is_layout(class))
            && cursor.save() == before
    }

    pub(super) fn forget_answers(&mut self) {
        recycle(&mut self.answers);
        self.charged = self.bytes();
    }

    /// The place `after` a token that is deleted, which came at the place `before`.
    pub(super) fn delete(&mut self, before: Bookmark, lexeme: Lexeme, after: Bookmark) -> Bookmark {
        let (false, Ok(class)) = (before.is_like(after), lexeme.class) else { return after };
        self.enter(before);
        let open_brackets = self.lexer.cursor.open_brackets;
        let modes = self.lexer.modes_at(lexeme.span.start);
        if modes.is_some() {
            // The lexer has gone on, and `enter` must know to where.
            self.leave();
        }
        self.enter(after);
        self.lexer.delete(class, open_brackets);
        if let Some(modes) = modes {
            self.lexer.set_modes(modes);
        }
        self.leave()
    }

    /// As [`Self::delete`], but of a token with several lines only the first is deleted, and a line that fits no block
    /// moves the block. Returns what is deleted.
    pub(super) fn pass_over(
        &mut self,
        before: Bookmark,
        lexeme: Lexeme,
        after: Bookmark,
    ) -> (Span, Bookmark) {
        let place = self.rebase(lexeme, after).unwrap_or_else(|| self.delete(before, lexeme, after));
        let line = self.first_line(lexeme.span).filter(|_| lexeme.class.is_ok());
        line.map_or((lexeme.span, place), |line| (line, place.moved_to(line.end)))
    }

    /// That of a token which has several, and could be lexed otherwise.
    pub(super) fn first_line(&self, token: Span) -> Option<Span> {
        first_line(self.lexer.scanner.text, token).filter(|_| !self.is_listed)
    }

    /// If `lexeme` is a line that fits no block, the place `after` it with the block moved to that line.
    pub(super) fn rebase(&mut self, Lexeme { class, span, .. }: Lexeme, after: Bookmark) -> Option<Bookmark> {
        if class.is_ok() || span.start != span.end || self.is_listed {
            return None;
        }
        self.enter(after);
        if self.lexer.rebase() { Some(self.leave()) } else { None }
    }

    /// Whether inserting `class` leaves the later tokens as they are.
    pub(super) fn is_plain(&self, class: ClassId) -> bool {
        let lexicon = &self.lexer.scanner.tables.lexicon;
        lexicon.indentation.as_ref().is_none_or(|own| !own.is_special(class)) && !changes_mode(lexicon, class)
    }

    /// `place` once `classes` are inserted there.
    #[inline]
    pub(super) fn insert(&mut self, place: Bookmark, classes: &[ClassId]) -> Bookmark {
        if self.is_listed || classes.iter().all(|&class| self.is_plain(class)) {
            return place;
        }
        self.enter(place);
        for &class in classes {
            self.lexer.insert(class);
        }
        self.leave()
    }

    /// How many of the user's own tokens come before `place`.
    pub(super) fn index(&self, place: Bookmark) -> u32 {
        place.at - self.failures.partition_point(|&failure| failure < place.at) as u32
    }

    /// Where a token begins that leads to the place `after` it, in the terms of [`Bookmark::at`].
    pub(super) fn start_of(&self, Lexeme { span, .. }: Lexeme, after: Bookmark) -> u32 {
        if self.is_listed {
            after.at - 1
        } else if span.start < span.end {
            span.start
        } else {
            after.at
        }
    }

    /// The byte at which the text goes on with `lexeme`, or after it if it has none.
    pub(super) fn next_text(&self, lexeme: Lexeme, after: Bookmark) -> u32 {
        if self.is_listed { lexeme.span.start } else { self.start_of(lexeme, after) }
    }

    fn enter(&mut self, place: Bookmark) {
        self.bookmarks.enter(&mut self.lexer, place);
    }

    fn leave(&mut self) -> Bookmark {
        self.bookmarks.leave(&self.lexer)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.list.as_slice())
            + size_of_val(self.lexer.troubles.as_slice())
            + self.bookmarks.bytes()
            + self.lexer.deep_modes.bytes()
            + map_bytes(&self.answers)
    }
}

fn first_line(text: &str, token: Span) -> Option<Span> {
    let bytes = text.as_bytes().get(token.range()).filter(|bytes| bytes.len() > 2)?.trim_ascii_end();
    let length = bytes[..bytes.iter().position(|&byte| byte == b'\n')?].trim_ascii_end().len() as u32;
    (length > 0).then_some(Span { end: token.start + length, ..token })
}

fn list(
    next: &mut dyn FnMut() -> Lexeme,
    token_bytes: usize,
    meter: &Meter,
) -> Result<Vec<Lexeme>, Exceeded> {
    let mut list = Vec::<Lexeme>::new();
    while list.last().is_none_or(|last| last.class != Ok(EDGE)) {
        push_frugally(&mut list, next());
        meter.hold(list.len() * (size_of::<Lexeme>() + token_bytes))?;
    }
    Ok(list)
}

fn list_own(
    tokens: &mut dyn Iterator<Item = OwnToken>,
    (text, token_bytes): (&str, usize),
    troubles: &mut Vec<Trouble>,
    meter: &Meter,
) -> Result<Vec<Lexeme>, Exceeded> {
    let mut end = text.len();
    let mut furthest = 0;
    let mut next = || {
        let Some((terminal, span)) = tokens.next() else {
            return Lexeme::new(Ok(EDGE), Span::new(end..end), text);
        };
        end = end.max(span.end);
        furthest = span.start.max(span.end).max(furthest);
        let class =
            terminal.map_err(Some).and_then(|terminal| terminal.map(|terminal| terminal.class()).ok_or(None));
        Lexeme::new(
            class.map_err(|cause| TroubleId::push(troubles, Trouble::Own(cause))),
            Span::new(span),
            text,
        )
    };
    let list = list(&mut next, token_bytes, meter)?;
    if furthest > meter.limits.input_bytes { Err(Exceeded::Input) } else { Ok(list) }
}
