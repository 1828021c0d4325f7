//! Finding a sentence that ends before the last token that could be read, as `1 + 2` does in `1 + 2 + tail`.

use super::{Request, Sentence};
use crate::collections::push_frugally;
use crate::content::Content;
use crate::error::{self, Error};
use crate::input::{Input, Repaired};
use crate::lexer::{Cursor, Token};
use crate::limits::{Exceeded, Halt};
use crate::parser::Wanted;
use crate::prelude::*;
use crate::run::Run;
use crate::tables::SpacingId;

/// The tokens of a sentence, and the spacing of its end.
type Tokens = (Vec<Token>, SpacingId);

impl<'p> Request<'p, '_> {
    /// The longest sentence with fewer than the `count` tokens that a run has read of `text`.
    pub(super) fn go_back(&self, text: Content, count: usize) -> Result<Option<Sentence<'p>>, Error> {
        let mut lease = self.parser.lease(self.parser.deriving().without_labels());
        let mut run = self.parser.begin(&mut lease, self.start, Wanted::Tokens);
        let found = self.last_sentence(&mut run, text, count);
        let here = Some(self.start..self.start);
        let found =
            found.map_err(|exceeded| error::overrun(run.network.tables, text, here, exceeded, &run.meter))?;
        let Some((tokens, spacing)) = found else { return Ok(None) };
        let end = tokens.last().map_or(self.start, |last| last.1.end as usize);
        let tokens = Repaired::unchanged(tokens, spacing);
        let input = Input { repaired: Some(&tokens), needs_opening: false, ..text.part(0..end).into() };
        Ok(Some(Sentence { end, derivation: self.derive(input) }))
    }

    fn last_sentence(&self, run: &mut Run, text: Content, count: usize) -> Result<Option<Tokens>, Exceeded> {
        let gaps = &run.network.tables.lexicon.gaps;
        let mut scanner = self.parser.program.scanner(text);
        let mut cursor = Cursor::starting(run.network.tables, self.start);
        let mut tokens = Vec::new();
        let mut longest = None;
        let mut end = self.start;
        while tokens.len() < count {
            let expected = run.expected();
            let Ok((class, span)) = cursor.next_token(&mut scanner, Some(&expected)) else { break };
            let edge = self.edges(gaps.split(class).1).into_iter().find(|edge| expected.contains(edge.0));
            if let Some(edge) = edge.filter(|_| self.may_end_at(end)) {
                longest = Some((tokens.len(), gaps.split(edge).1));
            }
            push_frugally(&mut tokens, (class, span));
            run.meter.beside += size_of::<Token>();
            end = span.end as usize;
            if let Err(Halt::Limit(exceeded)) = run.step(class, span) {
                return Err(exceeded);
            }
        }
        let Some((length, spacing)) = longest else { return Ok(None) };
        tokens.truncate(length);
        Ok(Some((tokens, spacing)))
    }
}
