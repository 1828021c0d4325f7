//! Anchors, word boundaries and look-ahead.

use super::{Expected, Scanner, Sought};
use crate::tables::{Condition, ConditionId, Neighbour};

impl Scanner<'_> {
    /// Also notes whether more text could change the answer.
    #[inline]
    pub(super) fn holds(&mut self, id: ConditionId, position: usize, expected: Option<Expected>) -> bool {
        match &self.tables.lexicon.conditions[id] {
            Condition::Between(pairs) => {
                let [before, after] = self.text.around(position);
                let holds_with = pairs[self.neighbour(before) as usize];
                self.saw_end |= after.is_none()
                    && (1..Neighbour::ALL.len()).contains(&(holds_with.count_ones() as usize));
                holds_with >> self.neighbour(after) as u8 & 1 != 0
            }
            Condition::Ahead(dfa, is_negated) => {
                self.scan(dfa, position, Sought::Ahead(id)).is_some() != *is_negated
            }
            Condition::Expected(terminal) => expected.is_some_and(|expected| expected.contains(*terminal)),
        }
    }

    #[inline]
    fn neighbour(&self, character: Option<char>) -> Neighbour {
        let is_word = |code: u32| {
            let ranges = &self.tables.lexicon.word;
            ranges.get(ranges.partition_point(|range| range.1 < code)).is_some_and(|range| range.0 <= code)
        };
        match character {
            None => Neighbour::Edge,
            Some('\n') => Neighbour::LineFeed,
            Some('\r') => Neighbour::Return,
            Some('a'..='z' | 'A'..='Z' | '0'..='9' | '_') => Neighbour::AsciiWord,
            Some(character) if !character.is_ascii() && is_word(character.into()) => Neighbour::OtherWord,
            Some(_) => Neighbour::Other,
        }
    }
}
