//! The hot loop over bytes.

use super::{Match, Scanner};
use crate::tables::{ClassId, Dfa, Lexicon, Loop, ModeId, Outcome, Rows};

/// A [`Dfa`], borrowed so that its tables stay in registers.
pub(crate) struct Runner<'a> {
    columns: Rows<'a, u32>,
    /// As arrays, a cell costs one comparison less.
    transitions: &'a [[u8; 2]],
    outcomes: Rows<'a, Outcome>,
    loops: Rows<'a, Loop>,
    first_loop: usize,
}

impl<'a> Runner<'a> {
    #[inline(always)]
    pub(crate) fn new(dfa: &'a Dfa) -> Self {
        Self {
            // With the length known, a byte needs no check.
            columns: dfa.columns.slice(0..256),
            transitions: dfa.transitions.bytes().as_chunks().0,
            outcomes: dfa.outcomes.iter(),
            loops: dfa.loops.iter(),
            first_loop: dfa.outcomes.len() - dfa.loops.len(),
        }
    }

    #[inline(always)]
    fn next(&self, state: usize, byte: u8) -> usize {
        u16::from_le_bytes(self.transitions[self.columns.at(byte) as usize + state]).into()
    }

    /// The longest match of the main automaton, which this must be.
    ///
    /// Nearly always the automaton stops in an accepting state, so this remembers nothing on the way, and
    /// leaves going back to the scanner.
    #[inline(always)]
    pub(crate) fn longest_match(
        &self,
        text: &[u8],
        mode: ModeId,
        start: usize,
        scanner: &mut Scanner,
    ) -> Match {
        let may_run = start >= scanner.horizon;
        let (state, end) = if may_run { self.run(text, mode.start(), start) } else { (Dfa::DEAD, start) };
        let outcome = self.outcomes.at(state);
        if !matches!(outcome, Outcome::Nothing | Outcome::Test(_)) {
            return (outcome, end);
        }
        let (state, end) = scanner.settle(start, state, end);
        (self.outcomes.at(state), end)
    }

    /// Without a lexer, the class and the end of the character at `end`. Each has a class, and none begins another.
    #[inline(always)]
    pub(crate) fn character(&self, text: &[u8], mut end: usize) -> Option<(ClassId, usize)> {
        let mut state = usize::from(Dfa::START);
        loop {
            state = self.next(state, *text.get(end)?);
            end += 1;
            if let Outcome::Token(class) = self.outcomes.at(state) {
                return Some((class, end));
            }
        }
    }

    /// Passes some of the bytes from `at` on that lead from `state` back to it.
    #[inline(always)]
    pub(super) fn pass_loop(&self, text: &[u8], state: u16, at: usize) -> usize {
        match usize::from(state).checked_sub(self.first_loop) {
            Some(own) => pass(&self.loops.at(own), text, at),
            None => at,
        }
    }

    /// Goes on until the next byte leads nowhere.
    #[inline(always)]
    pub(super) fn run(&self, text: &[u8], state: u16, mut end: usize) -> (u16, usize) {
        let mut state = usize::from(state);
        while end < text.len() {
            let next = self.next(state, text[end]);
            if next == Dfa::DEAD as usize {
                break;
            }
            end += 1;
            if next >= self.first_loop {
                end = pass(&self.loops.at(next - self.first_loop), text, end);
            }
            state = next;
        }
        (state as u16, end)
    }
}

/// Passes a skip that is a single space, without a branch: whether one follows a token cannot be foreseen.
pub(crate) struct LoneSpace<'a> {
    /// By byte, whether a space before it is a whole skip.
    is_whole: Rows<'a, bool>,
}

impl<'a> LoneSpace<'a> {
    #[inline(always)]
    pub(crate) fn new(lexicon: &'a Lexicon) -> Self {
        Self { is_whole: lexicon.ends_space.slice(0..256) }
    }

    #[inline(always)]
    pub(crate) fn pass(&self, text: &[u8], at: usize) -> usize {
        match text.get(at..at + 2) {
            Some(&[first, second]) => at + usize::from((first == b' ') & self.is_whole.at(second)),
            _ => at,
        }
    }
}

/// Passes the bytes of a loop, sixteen at a time: blanks, names, digits, and the bodies of strings and comments.
/// The end of a short run then costs no mispredicted branch.
#[inline(always)]
fn pass(Loop([a, b, c, d]): &Loop, text: &[u8], mut at: usize) -> usize {
    while let Some(&chunk) = text[at..].first_chunk::<16>() {
        let mut outside = [0u8; 16];
        for lane in 0..16 {
            let beyond = |[first, width]: &[[u8; 16]; 2]| {
                chunk[lane].wrapping_sub(first[lane]).saturating_sub(width[lane])
            };
            outside[lane] = beyond(a).min(beyond(b)).min(beyond(c).min(beyond(d)));
        }
        let outside = u128::from_le_bytes(outside);
        if outside != 0 {
            return at + outside.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    at
}
