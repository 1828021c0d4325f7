//! Modes, and matches that begin the next one.

use super::cursor::Line;
use super::{Cursor, Match, Scanner, Stop, Token};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Lexicon, ModeId, ModeStep, Outcome};

/// Changes of mode that read nothing may go round in a circle. Those that only go back cannot, and do not count.
const MOST_IDLE_CHANGES: u8 = 16;

#[derive(Clone, Default)]
pub(crate) struct Modes {
    pub(crate) saved: Vec<ModeId>,
    /// So many of those have stayed as they were since this was last set.
    pub(crate) untouched: usize,
    /// Where the last change ended.
    changed_at: usize,
    /// How many have read nothing there.
    idle_changes: u8,
}

impl Modes {
    /// The mode after `steps`, which end `at` that byte. None if the lexer is going round.
    fn take(&mut self, mut mode: ModeId, steps: &[ModeStep], at: usize) -> Option<ModeId> {
        let depth = self.saved.len();
        for &step in steps {
            match step {
                ModeStep::Push(next) => {
                    self.saved.push(mode);
                    mode = next;
                }
                ModeStep::Switch(next) => mode = next,
                ModeStep::Pop => {
                    mode = self.saved.pop().unwrap_or(mode);
                    self.untouched = self.untouched.min(self.saved.len());
                }
            }
        }
        if self.changed_at != at {
            self.changed_at = at;
            self.idle_changes = 0;
        } else if self.saved.len() >= depth {
            self.idle_changes = self.idle_changes.saturating_add(1);
        }
        (self.idle_changes <= MOST_IDLE_CHANGES).then_some(mode)
    }
}

impl Cursor<'_> {
    /// Changes the mode as a token of this `class` would that is not in the text, if the present mode has one.
    pub(super) fn change_mode(&mut self, lexicon: &Lexicon, class: ClassId) {
        let mut changes = lexicon.changes.iter();
        let own = changes.find(|change| change.mode == self.mode && change.whole == Outcome::Token(class));
        if let Some(change) = own {
            self.mode = self.nesting.modes.take(self.mode, &change.steps, self.at).unwrap_or(self.mode);
            self.forget_changes();
        }
    }

    /// After a token with text, it does not matter where the mode last changed.
    pub(crate) fn forget_changes(&mut self) {
        self.nesting.modes.changed_at = 0;
        self.nesting.modes.idle_changes = 0;
    }

    /// The whole of what was `found`, with any change of mode made.
    #[inline(always)]
    pub(super) fn complete(&mut self, scanner: &Scanner, found: Match) -> Result<Match, Stop> {
        let (outcome, end) = scanner.complete(self.at, found)?;
        let Outcome::Change(change) = outcome else { return Ok((outcome, end)) };
        if self.at == scanner.text.len() {
            return Err(Stop::End);
        }
        let change = &scanner.tables.lexicon.changes[change];
        self.mode = self.nesting.modes.take(self.mode, &change.steps, end).ok_or(Stop::NoToken)?;
        Ok((change.whole, end))
    }

    /// Adds what was `found` to the matches with `#[more]` that begin at `start`.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        scanner: &Scanner,
        start: usize,
        found: Match,
    ) -> Result<Option<Token>, Stop> {
        let (outcome, end) = match self.complete(scanner, found) {
            Err(Stop::End) if !scanner.tables.lexicon.drops_unfinished => {
                return Err(Stop::Unfinished(start));
            }
            whole => whole?,
        };
        self.at = end;
        if outcome != Outcome::More {
            self.line = Line::Inside;
        }
        let Outcome::Token(class) = outcome else { return Ok(None) };
        self.count_bracket(class);
        Ok(Some((class, Span::new(start..end))))
    }
}
