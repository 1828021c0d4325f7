//! The tokens that a scannerless text may end inside of. A run does not know where its tokens began, so the text is read
//! again, and each token that can begin somewhere is followed on its own from there.

use super::Recognizer;
use super::states::{StackId, States};
use crate::lexer::{Cursor, Scanner};
use crate::prelude::*;
use crate::tables::{ClassId, EntryId, Tables, TerminalId};

/// Old states are dropped when there are this many, or twice as many as were kept.
const FEWEST_STATES: usize = 1 << 10;

/// A token that has begun.
struct Begun {
    start: usize,
    terminal: TerminalId,
    state: StackId,
}

/// Each with the byte where it begins. Of those that have one future, it gives the earliest. None past a limit.
pub(crate) fn find_unfinished<'p>(
    recognizer: Recognizer<'p, '_>,
    mut scanner: Scanner<'p>,
    token_entry: EntryId,
) -> Option<Vec<(usize, TerminalId)>> {
    let tables = scanner.tables;
    let (mut states, mut whole) = recognizer.start();
    let mut cursor = Cursor::new(&scanner);
    let mut begun = Vec::new();
    let mut most_states = FEWEST_STATES;
    while let Ok((class, span)) = cursor.next_token(&mut scanner, None) {
        let before_any = states.start(token_entry);
        for terminal in tables.named_in(&states.expected(whole)) {
            let state = states.step(before_any, terminal.class());
            begun.extend(state.map(|state| Begun { start: span.start as usize, terminal, state }));
        }
        advance(&mut states, &mut begun, class);
        whole = states.step(whole, class)?;
        states.meter.tokens += 1;
        if states.mark().index() > most_states {
            whole = collect(&mut states, whole, &mut begun);
            most_states = FEWEST_STATES.max(2 * states.mark().index());
            states.check(size_of_val(begun.as_slice())).ok()?;
        }
    }
    begun.retain(|own| can_go_on(tables, &mut states, own.state));
    Some(begun.into_iter().map(|own| (own.start, own.terminal)).collect())
}

fn advance(states: &mut States, begun: &mut Vec<Begun>, class: ClassId) {
    let mut seen = Interner::default();
    begun.retain_mut(|own| {
        let Some(next) = states.step(own.state, class) else { return false };
        own.state = next;
        seen.insert((own.terminal, states.hash(next)))
    });
}

/// Drops the states that are not in use, and returns the new number of `whole`.
fn collect(states: &mut States, whole: StackId, begun: &mut [Begun]) -> StackId {
    let mut live: Vec<StackId> = begun.iter().map(|own| own.state).chain([whole]).collect();
    states.retain(StackId(0), &mut live);
    for (own, &state) in begun.iter_mut().zip(&live) {
        own.state = state;
    }
    live[begun.len()]
}

fn can_go_on(tables: &Tables, states: &mut States, state: StackId) -> bool {
    states.expected(state).iter().any(|class| class >= tables.named_count)
}
