//! Matching with care: making tests, and going back to the last match.

use super::trails::{Mark, Purpose, ScanEnd, Trails};
use super::{Expected, Runner, ScanFunction};
use crate::content::Content;
use crate::prelude::*;
use crate::tables::{ConditionId, Dfa, ModeId, Outcome, Tables, TerminalId};

/// What was found, and where it ends.
pub type Match = (Outcome, usize);

/// What a scan looks for.
#[derive(Clone, Copy)]
pub(crate) enum Sought<'e> {
    /// The longest token or skip.
    Main,
    /// The same before the first token of a line, where a token's only part is to end the search for skips.
    BetweenLines,
    /// Any match of a look-ahead.
    Ahead(ConditionId),
    /// Any contextual token among these.
    AnyContextual(Expected<'e>),
    /// The longest of these tokens.
    Acceptable(Expected<'e>),
}

impl<'e> Sought<'e> {
    pub(super) fn purpose(self) -> Purpose {
        match self {
            Self::Main => Purpose::Main,
            Self::BetweenLines => Purpose::BetweenLines,
            Self::Ahead(condition) => Purpose::Ahead(condition),
            Self::AnyContextual(expected) => Purpose::AnyContextual(expected.to_set()),
            Self::Acceptable(expected) => Purpose::Acceptable(expected.to_set()),
        }
    }

    pub(super) fn stops_at_first(self) -> bool {
        matches!(self, Self::Ahead(_) | Self::AnyContextual(_))
    }

    #[inline]
    pub(super) fn expected(self) -> Option<Expected<'e>> {
        if let Self::AnyContextual(expected) | Self::Acceptable(expected) = self {
            Some(expected)
        } else {
            None
        }
    }
}

impl Purpose {
    pub(super) fn search(&self) -> Sought<'_> {
        match self {
            Self::Main => Sought::Main,
            Self::BetweenLines => Sought::BetweenLines,
            Self::Ahead(condition) => Sought::Ahead(*condition),
            Self::AnyContextual(expected) => Sought::AnyContextual(Expected::of(expected)),
            Self::Acceptable(expected) => Sought::Acceptable(Expected::of(expected)),
        }
    }
}

/// The lexer's state for one text.
pub struct Scanner<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) text: Content<'a>,
    /// Where the first token or skip begins.
    pub(crate) start: usize,
    pub(super) functions: &'a [ScanFunction],
    /// Whose tokens are looked for.
    pub mode: ModeId,
    /// Before this, a match may fail far ahead, so a runner must not go first.
    pub(super) horizon: usize,
    /// The same for the contextual automaton.
    pub(super) contextual_horizon: usize,
    /// No match reaches past this. A look-ahead may.
    pub(super) limit: usize,
    /// Where the current token begins, or an earlier one.
    pub(super) floor: usize,
    /// Set when a condition's answer depends on where the text ends.
    pub(crate) saw_end: bool,
    /// No scan has looked at this byte or a later one. The end of the text counts as a byte.
    pub(crate) sight: usize,
    /// The first place where a skip began that the text ends inside of, so that a shorter token was taken.
    pub(crate) unclosed: Option<usize>,
    /// The ends of the openings that recovery has found never to be closed.
    pub(super) unclosed_openings: Vec<usize>,
    /// Allocated on first use, since most parses never need it.
    trails: Option<Box<Trails>>,
}

impl<'a> Scanner<'a> {
    #[inline]
    pub fn new(tables: &'a Tables, functions: &'a [ScanFunction], text: impl Into<Content<'a>>) -> Self {
        let text = text.into();
        Self {
            tables,
            text,
            start: text.start(),
            functions,
            mode: ModeId::MAIN,
            horizon: 0,
            contextual_horizon: 0,
            limit: text.len(),
            floor: 0,
            saw_end: false,
            sight: 0,
            unclosed: None,
            unclosed_openings: Vec::new(),
            trails: None,
        }
    }

    /// A new one for another text.
    pub(crate) fn over<'t>(&self, text: Content<'t>) -> Scanner<'t>
    where
        'a: 't,
    {
        Scanner::new(self.tables, self.functions, text)
    }

    /// The state and the end of the longest match from `start`, given that a runner has stopped in `state` at `end`.
    #[inline(never)]
    pub(super) fn settle(&mut self, start: usize, state: u16, end: usize) -> (u16, usize) {
        let dfa = &self.tables.lexicon.main;
        self.floor = start;
        if start >= self.horizon {
            let (state, end) = self.run_on(dfa, state, end, None);
            if dfa.outcome(state) != Outcome::Nothing || end == start {
                return (state, end);
            }
        }
        self.scan(dfa, start, Sought::Main).unwrap_or((Dfa::DEAD, start))
    }

    /// If an `expected` contextual token matches at `start`, the longest of the expected tokens. Otherwise the longest
    /// token or skip.
    #[inline]
    pub fn best_match(&mut self, start: usize, expected: Option<Expected>) -> Match {
        if let Some(expected) = expected
            && let Some(found) = self.contextual_match(start, expected)
        {
            return found;
        }
        Runner::new(&self.tables.lexicon.main).longest_match(self.bytes(), self.mode, start, self)
    }

    /// The text up to the limit.
    #[inline]
    pub(super) fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[..self.limit]
    }

    /// Makes the tests where a runner stops, and lets it go on, until it stops for good.
    #[inline]
    pub(super) fn run_on(
        &mut self,
        dfa: &Dfa,
        mut state: u16,
        mut end: usize,
        expected: Option<Expected>,
    ) -> (u16, usize) {
        while let Outcome::Test(_) = dfa.outcome(state) {
            let tested = self.after_tests(dfa, state, end, expected);
            (state, end) = Runner::new(dfa).run(self.bytes(), tested, end);
        }
        (state, end)
    }

    pub(super) fn first_state(&self, search: Sought) -> u16 {
        if let Sought::Ahead(_) = search { Dfa::START } else { self.mode.start() }
    }

    /// What `state` stands for at `position`.
    #[inline]
    pub fn after_tests(
        &mut self,
        dfa: &Dfa,
        mut state: u16,
        position: usize,
        expected: Option<Expected>,
    ) -> u16 {
        while let Outcome::Test(test) = dfa.outcome(state) {
            let test = dfa.tests.at(test);
            state = if self.holds(test.condition, position, expected) { test.yes } else { test.no };
        }
        state
    }

    /// What `search` takes in `state`, and whether it could take something after more text.
    #[inline]
    pub(super) fn judge(&self, dfa: &Dfa, state: u16, search: Sought) -> (Outcome, bool) {
        match search {
            Sought::AnyContextual(expected) => self.judge_contextual(state, expected),
            Sought::Acceptable(expected) => {
                (self.winner(dfa, state, expected), expected.meets(self.tables, dfa.ahead.at(state)))
            }
            _ => (dfa.outcome(state), state != Dfa::DEAD),
        }
    }

    /// The state and the end of the match that `search` looks for. If it stops at the first, only whether there is one means anything.
    pub(super) fn scan(&mut self, dfa: &Dfa, start: usize, search: Sought) -> Option<(u16, usize)> {
        let text = if let Sought::Ahead(_) = search { self.text.as_bytes() } else { self.bytes() };
        let mut state = self.first_state(search);
        let mut end = start;
        let mut best = None;
        let mut trail = Vec::new();
        let saw_end_before = core::mem::take(&mut self.saw_end);
        loop {
            state = self.after_tests(dfa, state, end, search.expected());
            let (outcome, is_promising) = self.judge(dfa, state, search);
            if outcome != Outcome::Nothing {
                best = Some((state, end));
                if search.stops_at_first() {
                    break;
                }
                trail.clear();
            }
            if is_promising && end == text.len() {
                self.note_end(dfa, state, start, search, best);
            }
            if !is_promising || end == text.len() {
                break;
            }
            if Trails::is_checkpoint(end)
                && end > start
                && let Some(ending) = self.pass(&mut trail, start, (end, state), search)
            {
                best = best.or(ending.has_matched.then_some((state, end)));
                self.saw_end |= ending.saw_end;
                break;
            }
            state = dfa.next(state, text[end]);
            end += 1;
        }
        self.leave(&trail, start, search, search.stops_at_first() && best.is_some());
        self.saw_end |= saw_end_before;
        self.sight = self.sight.max(end + usize::from(state != Dfa::DEAD));
        best
    }

    fn note_end(&mut self, dfa: &Dfa, state: u16, start: usize, search: Sought, best: Option<(u16, usize)>) {
        self.saw_end = true;
        let is_in_skip =
            matches!(search, Sought::Main) && self.tables.has(dfa.ahead.at(state), TerminalId::EDGE.class());
        if is_in_skip
            && best.is_some_and(|(taken, end)| {
                end < self.text.len() && matches!(dfa.outcome(taken), Outcome::Token(_))
            })
        {
            self.unclosed.get_or_insert(start);
        }
    }

    /// At a checkpoint: how an earlier scan went on from here, if one came by.
    fn pass(
        &mut self,
        trail: &mut Vec<Mark>,
        start: usize,
        (end, state): (usize, u16),
        search: Sought,
    ) -> Option<ScanEnd> {
        // A short scan that no other has left marks for is the usual one, and should allocate nothing.
        if self.trails.is_none() && end - start < 32 {
            return None;
        }
        let trails = self.trails.get_or_insert_default();
        let mark = (end, state, trail.last().map_or_else(|| trails.number(&search.purpose()), |last| last.2));
        let ending = trails.ending(mark);
        if ending.is_none() && Trails::is_marked(start, end) {
            trail.push(mark);
        }
        ending
    }

    fn leave(&mut self, trail: &[Mark], start: usize, search: Sought, has_matched: bool) {
        let (Some(trails), Some(&(furthest, ..))) = (&mut self.trails, trail.last()) else { return };
        trails.record(trail, ScanEnd { has_matched, saw_end: self.saw_end }, self.floor, start);
        if let Sought::Main = search {
            self.horizon = self.horizon.max(furthest);
        }
    }
}
