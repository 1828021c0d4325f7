//! Reading a text that may go on. A match is *settled* if no more text can change it.

use super::cursor::Line;
use super::indentation::blanks;
use super::undecided::Undecided;
use super::{Cursor, Expected, Explorer, Match, Runner, Scanner, Stop};
use crate::prelude::*;
use crate::tables::{Closing, OpeningId, Outcome, Set, SpacingId, TerminalId};

/// What the next token may turn out to be, where the match at the cursor is not settled.
pub(crate) struct Unsettled {
    /// None if it may be any, as after a skip.
    pub(crate) classes: Option<Set>,
    pub(crate) spacings: Vec<SpacingId>,
}

impl Cursor<'_> {
    /// The next match if it is settled, and otherwise what may come of it.
    pub(crate) fn settle(&self, scanner: &mut Scanner, expected: &Set) -> Result<Match, Unsettled> {
        let found = self.find(scanner, Some(expected));
        let acceptable = self.acceptable(scanner, expected);
        let mut explorer = Explorer::default();
        let undecided = explorer.explore(scanner, self.at, (!self.is_between_lines()).then_some(&acceptable));
        scanner.saw_end = false;
        if self.at == scanner.text.len() || explorer.has_given_up() || self.is_at_last_margin(scanner) {
            return Err(self.before_any(scanner, self.token_start()));
        }
        let classes = possible_classes(scanner, &undecided);
        let may_be_passed = classes.contains(TerminalId::EDGE.0);
        // A line begins with whatever token.
        if self.is_between_lines() && !may_be_passed {
            return Ok(found);
        }
        let is_sure = undecided.matches.iter().all(|&other| other == found);
        if let Some(whole) =
            scanner.closed(self.at, found).filter(|_| is_sure && undecided.unfinished.is_empty())
        {
            return Ok(whole);
        }
        if self.line == Line::Inside && !may_be_passed {
            return Err(Unsettled { classes: Some(classes), spacings: vec![self.spacing(scanner)] });
        }
        let is_skip = matches!(found.0, Outcome::Skip(_)) && classes.iter().eq([TerminalId::EDGE.0]);
        // A longer match with `#[more]` would be a part of the next token.
        let is_skipped = is_skip && is_sure && self.indentation.is_none() && !scanner.tables.lexicon.joins;
        Err(self.before_any(scanner, if is_skipped { found.1 } else { self.token_start() }))
    }

    /// For any token, after a gap that goes on at least to `end`.
    fn before_any(&self, scanner: &Scanner, end: usize) -> Unsettled {
        // The tokens that open and close blocks come before the blank lines.
        let end = if self.is_between_lines() { self.line_end } else { end };
        Unsettled {
            classes: None,
            spacings: scanner.tables.lexicon.gaps.with(self.spacer.certain(scanner, end)),
        }
    }

    /// Whether it is at the start of a line, and the text has only blanks from there on.
    #[inline(always)]
    pub(crate) fn is_at_last_margin(&self, scanner: &Scanner) -> bool {
        self.line == Line::Between(self.at)
            && self.at + blanks(&scanner.text.as_bytes()[self.at..]) == scanner.text.len()
    }
}

impl Scanner<'_> {
    /// Whether the last match, which goes to `end`, has looked at the end of the text. If not, it is settled.
    #[inline(always)]
    pub(crate) fn has_met_end(&self, end: usize) -> bool {
        end >= self.limit || self.saw_end
    }

    /// The whole of what was `found` at `start`, unless it is an opening whose end depends on what is to come. One that is at fault
    /// stays as it is.
    #[inline(always)]
    pub(crate) fn closed(&self, start: usize, found: Match) -> Option<Match> {
        if let (Outcome::Opening(opening), end) = found {
            self.closed_opening(opening, start, end)
        } else {
            Some(found)
        }
    }

    #[inline(never)]
    fn closed_opening(&self, opening: OpeningId, start: usize, end: usize) -> Option<Match> {
        let found = (Outcome::Opening(opening), end);
        let lexicon = &self.tables.lexicon;
        let text = self.text.as_bytes();
        let whole = match self.complete(start, found) {
            Ok(whole) => whole,
            Err(Stop::Unclosed(..)) => return None,
            Err(Stop::WrongLength(.., length)) if length > text.len() - end => return None,
            Err(_) => return Some(found),
        };
        let looked_to = match lexicon.openings[opening].closing {
            Closing::Balanced(_) | Closing::TooDeep => return Some(whole),
            // It may have stopped only because the text does.
            Closing::Function(_) => whole.1,
            Closing::Rebalanced(_) => Runner::new(&lexicon.main).run(text, self.mode.start(), start).1,
        };
        (looked_to < text.len()).then_some(whole)
    }

    /// Whether more text could change the contextual match from `start`, if these were `expected` whatever the spacing.
    pub(crate) fn may_lengthen_contextual(&mut self, start: usize, expected: &Set) -> bool {
        let found = self.contextual_match(start, Expected::of(expected));
        let may_go_on = |scanner: &mut Self| {
            !Explorer::default().explore(scanner, start, Some(expected)).unfinished.is_empty()
        };
        self.saw_end || found.is_some_and(|found| found.1 == self.text.len()) && may_go_on(self)
    }
}

/// All that a match may come to, with the edge for what is no token.
fn possible_classes(scanner: &Scanner, undecided: &Undecided) -> Set {
    let mut classes = undecided.unfinished.clone();
    for &(outcome, _) in &undecided.matches {
        match scanner.tables.lexicon.whole(outcome) {
            Outcome::Nothing => {}
            Outcome::Token(class) => _ = classes.insert(class.0),
            _ => _ = classes.insert(TerminalId::EDGE.0),
        }
    }
    classes
}
