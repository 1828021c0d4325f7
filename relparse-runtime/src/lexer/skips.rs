//! Finding the skips between two tokens again. A parse keeps no record of them.

use core::ops::Range;

use super::{ModeMap, Scanner, text_start};
use crate::parser::Program;
use crate::tables::Outcome;

/// The name and the bytes of each skip in a gap. What the lexer passes by itself, as it does line breaks under
/// `indentation`, comes as skips without a name.
pub struct Skips<'p, 'text> {
    program: &'p Program,
    scanner: Scanner<'text>,
    modes: ModeMap,
    at: usize,
}

impl<'p: 'text, 'text> Skips<'p, 'text> {
    /// What [`Self::new`] must know of the whole text.
    pub fn modes(program: &Program, text: &str) -> ModeMap {
        ModeMap::new(program.scanner(text))
    }

    /// The `gap` must be one between the tokens that `program` found in `text`.
    pub fn new(program: &'p Program, text: &'text str, modes: ModeMap, gap: Range<usize>) -> Self {
        let (mut scanner, gap) =
            (program.scanner(text), if text.get(gap.clone()).is_some() { gap } else { 0..0 });
        scanner.limit = gap.end;
        Self { program, scanner, modes, at: gap.start.max(text_start(text)) }
    }

    fn skip_at(&mut self, mut start: usize) -> Option<(Option<&'p str>, usize)> {
        let lexicon = &self.program.tables().lexicon;
        loop {
            self.scanner.mode = self.modes.at(start);
            let found = self.scanner.longest_match(start);
            let (outcome, end) = self.scanner.complete(start, found).ok().filter(|found| found.1 > start)?;
            match lexicon.whole(outcome) {
                Outcome::Skip(skip) => {
                    return Some((lexicon.skips[skip].as_deref(), end.min(self.scanner.limit)));
                }
                Outcome::Break => return Some((None, end)),
                Outcome::More if end < self.scanner.limit => start = end,
                _ => return None,
            }
        }
    }
}

impl<'p: 'text, 'text> Iterator for Skips<'p, 'text> {
    type Item = (Option<&'p str>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let (start, Scanner { text, limit, .. }) = (self.at, &self.scanner);
        let (rest, limit) = (text.get(start..*limit).filter(|rest| !rest.is_empty())?, *limit);
        let (name, end) = self.skip_at(start).unwrap_or_else(|| {
            let mut later = rest.char_indices().skip(1).map(|(offset, _)| start + offset);
            (None, later.find(|&at| self.skip_at(at).is_some()).unwrap_or(limit))
        });
        self.at = end;
        Some((name, start..end))
    }
}
