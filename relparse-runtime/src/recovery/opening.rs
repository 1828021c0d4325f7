//! Finding what was left open at an error. A run keeps no record of that, so the input is read again.

use super::Recognizer;
use super::states::{EDGE, StackId, States};
use super::trail::floor;
use crate::collections::push_frugally;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Cursor, Scanner, Stop, Token};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Role, Tables, Terminal};

/// Old states are dropped when there are this many, or twice as many as were kept.
const FEWEST_STATES: usize = 1 << 10;

/// Whether the input ended at `error`, or a closer could have come.
pub(crate) fn may_have_opening(tables: &Tables, error: &Error) -> bool {
    let is_due = |terminal: &Terminal| {
        terminal.role == Role::Closer && error.expected().any(|name| name == terminal.name)
    };
    match error.kind() {
        ErrorKind::Incomplete => true,
        ErrorKind::Syntax => tables.terminals.iter().any(is_due),
        _ => false,
    }
}

struct OpenToken {
    role: Role,
    span: Span,
    /// How much is open outside it.
    floor: u32,
}

/// The opening of the first error. The `own` tokens are the user's, up to that.
pub(crate) fn find_opening<'p>(
    recognizer: Recognizer<'p, '_>,
    mut scanner: Scanner<'p>,
    mut own: Option<&[Token]>,
) -> Option<Span> {
    let tables = scanner.tables;
    let (mut states, mut state) = recognizer.start();
    let mut cursor = Cursor::new(&scanner);
    let mut open = Vec::<OpenToken>::new();
    let mut most_states = FEWEST_STATES;
    loop {
        let (spaced, span) = match &mut own {
            Some(tokens) => *tokens.split_off_first()?,
            None => next_token(&mut cursor, &mut scanner, &mut states, state)?,
        };
        let (class, _) = tables.lexicon.gaps.split(spaced);
        let Some(next) = states.step(state, spaced).filter(|_| class != EDGE) else {
            return open.last().filter(|_| is_blamed(&mut states, state, class)).map(|token| token.span);
        };
        let depths = [state, next].map(|state| states.depth(state));
        let role = tables.terminal(class).role;
        let opener = open.last().map_or(Role::Content, |token| token.role);
        if let Some(floor) = floor(role, opener, depths) {
            push_frugally(&mut open, OpenToken { role, span, floor });
        }
        while open.pop_if(|token| token.floor >= depths[1]).is_some() {}
        state = next;
        states.meter.tokens += 1;
        if states.mark().index() > most_states {
            states.retain(StackId(0), core::slice::from_mut(&mut state));
            most_states = FEWEST_STATES.max(2 * state.index());
            states.check(size_of_val(open.as_slice())).ok()?;
        }
    }
}

/// None if the lexer is at fault.
fn next_token(
    cursor: &mut Cursor,
    scanner: &mut Scanner,
    states: &mut States,
    state: StackId,
) -> Option<Token> {
    let expected = scanner.tables.lexicon.contextual.as_ref().map(|_| states.expected(state));
    match cursor.next_token(scanner, expected.as_ref()) {
        _ if scanner.unclosed.is_some() => None,
        Err(Stop::End) => Some((cursor.edge(scanner), Span::default())),
        found => found.ok(),
    }
}

/// Whether what is open is to blame if `found` cannot come. At the end of the input, its closer need not be due yet.
fn is_blamed(states: &mut States, state: StackId, found: ClassId) -> bool {
    let tables = states.network.tables;
    let is_due = states.completion(state, 1).iter().any(|&class| tables.terminal(class).role == Role::Closer);
    (found == EDGE || is_due) && states.exceeded.is_none()
}
