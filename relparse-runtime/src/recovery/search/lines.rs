//! Finishing a line that is left unfinished as the next one is.
//!
//! Where no line has its `;`, some other edit often reads further, by joining two lines as `=` would. That only puts the
//! error off, so this candidate gives way to none but a convincing one.

use super::bridges::Bridge;
use super::race::{Candidate, EDIT, Fate};
use super::{CONVINCING, Near, Remedy, Search};
use crate::recovery::bookmarks::Bookmark;
use crate::recovery::lexer::{EDGE, Lexeme};
use crate::recovery::states::StackId;

/// At most so many tokens finish a line.
const LONGEST: usize = 3;

impl Search<'_, '_, '_> {
    pub(super) fn unfinished_line(&mut self) -> Option<Candidate> {
        let position = self.progress.position();
        let (state, place) = self.progress.at(position);
        if !self.is_between_lines((state, place)) {
            return None;
        }
        self.starts(&Bridge::empty(state), LONGEST).into_iter().find_map(
            |Bridge { state, tokens, .. }| {
                let classes = self.tokens[tokens.clone()].to_vec();
                let place = self.progress.source.insert(place, &classes);
                let mut runner = self.start(state, place)?;
                self.advance(&mut runner, CONVINCING, 0);
                if !(runner.fate == Fate::Stuck && self.is_between_lines((runner.state, runner.place))) {
                    return None;
                }
                let state = self.after(runner.state, &classes)?;
                let again = self.progress.source.insert(runner.place, &classes);
                self.start(state, again)?;
                let near = Near { position, deleted: None, inserted: tokens, place, is_guess: false };
                Some(self.candidate(runner, Remedy::Near(near), EDIT, 0.0))
            },
        )
    }

    fn is_between_lines(&mut self, at: (StackId, Bookmark)) -> bool {
        let Lexeme { class, span, begins_line } = self.progress.next(at).0;
        let text = self.progress.source.lexer.scanner.text.get(span.range()).unwrap_or_default();
        begins_line || class == Ok(EDGE) || text.starts_with(['\n', '\r'])
    }
}
