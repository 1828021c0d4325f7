//! The hot loop over bytes.

use super::{Match, Scanner};
use crate::tables::{Dfa, Lexicon, Loop, ModeId, Outcome, SetId};

/// A [`Dfa`], borrowed so that its tables stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Runner<'a> {
    rows: &'a [[u16; 256]],
    outcomes: &'a [Outcome],
    loops: &'a [Loop],
    first_loop: usize,
}

impl<'a> Runner<'a> {
    #[inline(always)]
    pub(crate) fn new(Dfa { rows, outcomes, loops, .. }: &'a Dfa) -> Self {
        Self { rows, outcomes: &outcomes[..rows.len()], loops, first_loop: rows.len() - loops.len() }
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
        let (mut state, mut end) = if start >= scanner.horizon {
            self.run(text, mode.start(), start)
        } else {
            (mode.start(), start)
        };
        if matches!(self.outcomes[usize::from(state)], Outcome::Nothing | Outcome::Test(_)) {
            (state, end) = scanner.settle(start, state, end);
        }
        (self.outcomes[usize::from(state)], end)
    }

    /// Goes on until the next byte leads nowhere.
    #[inline(always)]
    pub(super) fn run(&self, text: &[u8], state: u16, mut end: usize) -> (u16, usize) {
        let mut state = usize::from(state);
        while end < text.len() {
            let next = self.rows[state][text[end] as usize] as usize;
            if next == Dfa::DEAD as usize {
                break;
            }
            end += 1;
            if next >= self.first_loop {
                end = pass(&self.loops[next - self.first_loop], text, end);
            }
            state = next;
        }
        (state as u16, end)
    }
}

/// Passes a skip that is a single space, without a branch: whether one follows a token cannot be foreseen.
#[derive(Clone, Copy)]
pub(crate) struct LoneSpace<'a> {
    /// Dead for each byte before which a space is a whole skip.
    row: &'a [u16; 256],
}

impl<'a> LoneSpace<'a> {
    #[inline]
    pub(crate) fn new(Lexicon { main, contextual, modes, .. }: &'a Lexicon) -> Self {
        let state = main.next(Dfa::START, b' ');
        let may_be_token = contextual
            .as_ref()
            .is_some_and(|contextual| contextual.beginning[usize::from(b' ')] != SetId::EMPTY);
        let is_skip = matches!(main.outcome(state), Outcome::Skip(_)) && !may_be_token && *modes == 1;
        Self { row: if is_skip { &main.rows[usize::from(state)] } else { &[Dfa::START; 256] } }
    }

    #[inline(always)]
    pub(crate) fn pass(self, text: &[u8], at: usize) -> usize {
        match text.get(at..at + 2) {
            Some(&[first, second]) => {
                at + usize::from((first == b' ') & (self.row[usize::from(second)] == Dfa::DEAD))
            }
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
