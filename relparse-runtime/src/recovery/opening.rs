//! Finding what was left open at an error. A run keeps no record of that, so the input is read again.

use core::ops::Range;

use super::debts::{Debts, closes};
use super::lexer::{EDGE, Lexeme, Lexer};
use super::states::States;
use crate::engine::Network;
use crate::error::{Error, ErrorKind};
use crate::lexer::Token;
use crate::limits::{Memoization, Meter};
use crate::parser::Parser;
use crate::record::Span;
use crate::tables::ClassId;

/// Old states are dropped when there are this many, or twice as many as were kept.
const FEWEST_STATES: usize = 1 << 10;

impl Parser<'_> {
    /// Adds the opening to an `error` in `text`, with a `network` that has no labels. The `own` tokens are the user's, up to the error.
    #[cold]
    pub(crate) fn with_opening(
        &self,
        network: Network,
        mut error: Error,
        text: &str,
        own: Option<&[Token]>,
    ) -> Error {
        let tables = self.program.tables();
        let is_due = |class: ClassId| {
            closes(tables, class) && error.expected().any(|name| name == tables.terminals[class].name)
        };
        if error.kind() == ErrorKind::Incomplete
            || error.kind() == ErrorKind::Syntax && ClassId::all(tables.terminals.len()).any(is_due)
        {
            error.set_opening(self.find_opening(network, text, own, error.span()));
        }
        error
    }

    fn find_opening(
        &self,
        network: Network,
        text: &str,
        mut own: Option<&[Token]>,
        error: Range<usize>,
    ) -> Option<Range<usize>> {
        let limits = self.options.limits;
        let mut lease = self.program.lease(network, Memoization::Dominators, limits.memo_bytes);
        let (mut states, mut state) =
            States::new(lease.network, &mut lease.workspace().memo, self.entry, Meter::new(limits));
        let (mut lexer, mut debts) =
            (Lexer::new(self.program.scanner(text), error.start), Debts::new(&mut states, text, state));
        let mut most_states = FEWEST_STATES;
        loop {
            let expected = lexer.scanner.tables.lexicon.contextual.as_ref().map(|_| states.expected(state));
            let Lexeme { class, span, .. } = match &mut own {
                Some(tokens) => {
                    tokens.split_off_first().map(|&(class, span)| Lexeme::new(Ok(class), span, text))?
                }
                None => lexer.next(expected.as_ref()),
            };
            let class = class.ok()?;
            let Some(next) = states.step(state, class).filter(|_| class != EDGE) else {
                return debts.left_open(class).filter(|_| states.exceeded.is_none()).map(Span::range);
            };
            debts.settle(&mut states, next, (class, span));
            (state, states.meter.tokens) = (next, states.meter.tokens + 1);
            if states.mark().index() > most_states {
                state = states.keep_only(state);
                (debts.rest, most_states) = (states.rest(state), FEWEST_STATES.max(2 * state.index()));
                states.check(debts.bytes()).ok()?;
            }
        }
    }
}
