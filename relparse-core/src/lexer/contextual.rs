//! Tokens that are tried only where the grammar can accept them.

use core::borrow::Borrow;

use super::{Lexer, Scanner};
use crate::tables::{ClassId, Contextual, Dfa, DfaState, Outcome, Set, Tables};

impl Contextual {
    /// Whether some contextual token begins with `byte`.
    #[inline]
    fn can_begin(&self, tables: &Tables, byte: u8) -> bool {
        let (state, terminals) =
            (self.lexer.state(self.lexer.next(Dfa::START, byte)), &tables.sets[self.terminals]);
        tables.sets[state.ahead].meets(terminals) || winner(tables, state, terminals).is_some()
    }
}

/// Moves `at` past the next token or skip. `expected` is asked only where a contextual token can begin.
pub(crate) fn next_match<Expected: Borrow<Set>>(
    tables: &Tables,
    text: &[u8],
    at: &mut usize,
    scanner: &mut Scanner,
    expected: impl FnOnce() -> Expected,
) -> Outcome {
    let contextual = tables.contextual.as_ref().filter(|contextual| contextual.can_begin(tables, text[*at]));
    match contextual
        .and_then(|contextual| contextual_match(tables, contextual, text, *at, expected().borrow(), scanner))
    {
        Some((class, end)) => {
            *at = end;
            Outcome::Token(class)
        }
        None => Lexer::new(&tables.lexer).longest_match(text, at, scanner),
    }
}

/// If an expected contextual token matches at `start`, the longest match among all the `expected` tokens.
fn contextual_match(
    tables: &Tables,
    contextual: &Contextual,
    text: &[u8],
    start: usize,
    expected: &Set,
    scanner: &mut Scanner,
) -> Option<(ClassId, usize)> {
    let terminals = &tables.sets[contextual.terminals];
    if !terminals.meets(expected) {
        return None;
    }
    let wanted: Set = terminals.iter().filter(|&terminal| expected.contains(terminal)).collect();
    let mut longest = |wanted: &Set| {
        let promising = |state: &DfaState| tables.sets[state.ahead].meets(wanted);
        scanner.scan(
            &contextual.lexer,
            text,
            start,
            Some(wanted),
            |state| winner(tables, state, wanted),
            promising,
        )
    };
    longest(&wanted).and_then(|_| longest(expected))
}

/// The class that wins in `state` when only the `wanted` terminals take part.
fn winner(tables: &Tables, state: &DfaState, wanted: &Set) -> Option<ClassId> {
    let Outcome::Token(class) = state.outcome else { return None };
    let is_wanted =
        |class: &ClassId| tables.classes[*class].iter().any(|terminal| wanted.contains(terminal.0));
    [Some(class), state.beaten].into_iter().flatten().find(is_wanted)
}
