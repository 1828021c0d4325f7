//! Tokens that are tried only where the grammar can accept them.

use super::{ByteSet, Match, Runner, Scanner, Sought};
use crate::tables::{Dfa, Outcome, Set, SetId, Tables, TerminalId};

/// What the grammar can accept: the union of two sets of classes, since two factors may have a say.
#[derive(Clone, Copy)]
pub struct Expected<'a>(pub [&'a Set; 2]);

impl<'a> Expected<'a> {
    /// The classes of one set.
    pub fn of(classes: &'a Set) -> Self {
        Self([classes; 2])
    }

    #[inline]
    pub(super) fn contains(self, terminal: TerminalId) -> bool {
        self.0[0].contains(terminal.0) || self.0[1].contains(terminal.0)
    }

    #[inline]
    pub(super) fn meets(self, tables: &Tables, set: SetId) -> bool {
        tables.sets.meets(set, self.0[0]) || tables.sets.meets(set, self.0[1])
    }

    pub(crate) fn to_set(self) -> Set {
        let mut all = self.0[0].clone();
        all.absorb(self.0[1]);
        all
    }
}

/// The bytes that some expected contextual token can begin with. Nearly everywhere, one test of this is all that
/// contextual tokens cost.
pub(crate) fn beginnings(tables: &Tables, expected: &Set) -> ByteSet {
    let mut bytes = ByteSet::default();
    let by_byte = tables.lexicon.contextual.iter().flat_map(|contextual| contextual.beginning.iter());
    for (byte, terminals) in (0..=u8::MAX).zip(by_byte) {
        if terminals != SetId::EMPTY && tables.sets.meets(terminals, expected) {
            bytes.insert(byte);
        }
    }
    bytes
}

impl Scanner<'_> {
    /// If an expected contextual token matches at `start`, the longest match among all the `expected` tokens.
    #[inline(never)]
    pub(crate) fn contextual_match(&mut self, start: usize, expected: Expected) -> Option<Match> {
        let contextual = self.tables.lexicon.contextual.as_ref()?;
        let dfa = &contextual.lexer;
        self.floor = start;
        if start >= self.contextual_horizon {
            // Most often the automaton stops at the end of the very token that is wanted.
            let (state, end) = Runner::new(dfa).run(self.text.as_bytes(), self.mode.start(), start);
            let (state, end) = self.run_on(dfa, state, end, Some(expected));
            if expected.meets(self.tables, contextual.terminals.at(state).0) {
                return Some((self.winner(dfa, state, expected), end));
            }
            self.contextual_horizon = end;
        }
        self.scan(dfa, start, Sought::AnyContextual(expected))?;
        self.scan(dfa, start, Sought::Acceptable(expected))
            .map(|(state, end)| (self.winner(dfa, state, expected), end))
    }

    #[inline]
    pub(super) fn judge_contextual(&self, state: u16, expected: Expected) -> (Outcome, bool) {
        let Some(contextual) = &self.tables.lexicon.contextual else { return (Outcome::Nothing, false) };
        let (ending, ahead) = contextual.terminals.at(state);
        let outcome = if expected.meets(self.tables, ending) {
            contextual.lexer.outcome(state)
        } else {
            Outcome::Nothing
        };
        (outcome, expected.meets(self.tables, ahead))
    }

    /// What wins in `state` when only the `expected` terminals take part.
    #[inline]
    pub(super) fn winner(&self, dfa: &Dfa, state: u16, expected: Expected) -> Outcome {
        let is_expected = |outcome: &Outcome| {
            self.tables.terminals_of(*outcome).any(|terminal| expected.contains(terminal))
        };
        dfa.matches.at(state).find(is_expected).unwrap_or_default()
    }
}
