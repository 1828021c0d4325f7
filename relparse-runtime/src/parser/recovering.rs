//! The entry points that read an input again after an error.

use super::program::Lease;
use super::{Derivation, Parser};
use crate::collections::push_frugally;
use crate::content::Content;
use crate::engine::Network;
use crate::error::Error;
use crate::forest::Summing;
use crate::input::{Input, OwnToken, Repaired};
use crate::lexer::Token;
use crate::limits::Memoization;
use crate::prelude::*;
use crate::record::Dialect;
use crate::recovery::{self, Goal, Recognizer};
use crate::span::Span;
use crate::tables::TerminalId;

/// The derivation of a repaired input, or of the input itself if that is a sentence.
pub type Mended<'p> = (Derivation<'p>, Option<Repaired>);

impl<'p> Parser<'p> {
    /// As [`Self::derive`], with every error.
    pub fn derive_recovering(
        &self,
        input: Input,
        dialect: Dialect,
        summings: &[Summing],
    ) -> (Option<Mended<'p>>, Vec<Error>) {
        let Input { text, mut tokens, token_bytes, .. } = input;
        // The user's tokens come only once. Only the last that a run takes can be an error, and is then its error.
        let mut seen = Vec::new();
        let note = |(terminal, span): &OwnToken| {
            push_frugally(&mut seen, (terminal.as_ref().ok().copied(), Span::new(span.clone())));
        };
        let mut noting = tokens.as_mut().map(|tokens| tokens.inspect(note));
        let noted = Input {
            tokens: noting.as_mut().map(|tokens| tokens as _),
            token_bytes: token_bytes + 16,
            needs_opening: false,
            ..text.into()
        };
        let first = match self.derive(noted, dialect, summings) {
            Ok(derivation) => return (Some((derivation, None)), Vec::new()),
            Err(first) => first,
        };
        let seen = seen.into_iter().map(|(terminal, span)| (terminal.ok_or_else(|| "".into()), span.range()));
        let mut all = tokens.map(|rest| seen.chain(rest));
        let again = Input { tokens: all.as_mut().map(|all| all as _), token_bytes, ..text.into() };
        let (repaired, mut errors) = self.repair(again, first);
        let Some(repaired) = repaired else { return (None, errors) };
        let mended = Input { repaired: Some(&repaired), needs_opening: false, ..text.into() };
        match self.derive(mended, dialect, summings) {
            Ok(derivation) => (Some((derivation, Some(repaired))), errors),
            Err(error) => {
                errors.push(error);
                (None, errors)
            }
        }
    }

    /// Repairs an `input` that has given the `first` error. The result is None if another kind of error ends that.
    pub fn repair(&self, input: Input, first: Error) -> (Option<Repaired>, Vec<Error>) {
        self.repair_towards(Goal::Sentence, input, first)
    }

    pub(super) fn repair_towards(
        &self,
        goal: Goal,
        input: Input,
        first: Error,
    ) -> (Option<Repaired>, Vec<Error>) {
        if !first.is_mendable() {
            return (None, vec![first]);
        }
        let text = input.text;
        let mut lease = self.lease_for_recovery(Network::recognizing(self.program.tables()));
        let (repaired, mut errors) =
            recovery::repair(self.recognizer(&mut lease), self.program.scanner(text), (input, goal), first);
        match repaired {
            Ok(repaired) => (repaired, errors),
            Err(exceeded) => {
                let last = errors[errors.len() - 1].span();
                errors.push(self.limit(text, last, exceeded));
                (None, errors)
            }
        }
    }

    /// Adds the opening to an `error` in `text`, with a `network` that has no labels. The `own` tokens are the user's,
    /// up to the error.
    #[cold]
    pub(super) fn with_opening(
        &self,
        network: Network<'p>,
        mut error: Error,
        (text, start): (Content, usize),
        own: Option<&[Token]>,
    ) -> Error {
        if recovery::may_have_opening(network.tables, &error) {
            let mut lease = self.lease_for_recovery(network);
            let mut scanner = self.program.scanner(text);
            scanner.start = start;
            let opening = recovery::find_opening(self.recognizer(&mut lease), scanner, own);
            error.set_opening(opening.map(Span::range));
        }
        error
    }

    /// The tokens that a rule spells out, and that `text` may end inside of. Under a lexer, there are none.
    pub(super) fn unfinished(&self, text: Content) -> Vec<(usize, TerminalId)> {
        let Some(entry) = self.program.tables().token_entry else { return Vec::new() };
        let mut lease = self.lease_for_recovery(Network::recognizing(self.program.tables()));
        recovery::find_unfinished(self.recognizer(&mut lease), self.program.scanner(text), entry)
            .unwrap_or_default()
    }

    fn lease_for_recovery(&self, network: Network<'p>) -> Lease<'p> {
        self.program.lease(network, Memoization::Dominators, self.options.limits.memo_bytes)
    }

    fn recognizer<'w>(&self, lease: &'w mut Lease<'p>) -> Recognizer<'p, 'w> {
        let network = lease.network;
        Recognizer {
            network,
            memo: &mut lease.workspace().memo,
            entry: self.entry,
            limits: self.options.limits,
        }
    }
}
