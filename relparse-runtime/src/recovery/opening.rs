//! Finding what was left open at an error. A run keeps no record of that, so the input is read again.

use super::Recognizer;
use super::debts::{Debts, closes};
use super::lexer::{EDGE, Lexer};
use crate::error::{Error, ErrorKind};
use crate::lexer::{Scanner, Token};
use crate::span::Span;
use crate::tables::{ClassId, Tables};

/// Old states are dropped when there are this many, or twice as many as were kept.
const FEWEST_STATES: usize = 1 << 10;

/// Whether the input ended at `error`, or a closer could have come.
pub(crate) fn may_have_opening(tables: &Tables, error: &Error) -> bool {
    let is_due = |class: ClassId| {
        closes(tables, class) && error.expected().any(|name| name == tables.terminals[class].name)
    };
    match error.kind() {
        ErrorKind::Incomplete => true,
        ErrorKind::Syntax => ClassId::all(tables.terminals.len()).any(is_due),
        _ => false,
    }
}

/// The opening of the error that begins at that byte. The `own` tokens are the user's, up to the error.
pub(crate) fn find_opening<'p>(
    recognizer: Recognizer<'p, '_>,
    scanner: Scanner<'p>,
    mut own: Option<&[Token]>,
    error_start: usize,
) -> Option<Span> {
    let is_contextual = scanner.tables.lexicon.contextual.is_some();
    let (mut states, mut state) = recognizer.start();
    let mut debts = Debts::new(&mut states, scanner.text, state);
    let mut lexer = Lexer::new(scanner, error_start);
    let mut most_states = FEWEST_STATES;
    loop {
        let (class, span) = match &mut own {
            Some(tokens) => *tokens.split_off_first()?,
            None => {
                let expected = is_contextual.then(|| states.expected(state));
                let lexeme = lexer.next(expected.as_ref());
                (lexeme.class.ok()?, lexeme.span)
            }
        };
        let Some(next) = states.step(state, class).filter(|_| class != EDGE) else {
            return debts.left_open(class).filter(|_| states.exceeded.is_none());
        };
        debts.settle(&mut states, next, (class, span));
        state = next;
        states.meter.tokens += 1;
        if states.mark().index() > most_states {
            state = states.keep_only(state);
            debts.rest = states.rest(state);
            most_states = FEWEST_STATES.max(2 * state.index());
            states.check(debts.bytes()).ok()?;
        }
    }
}
