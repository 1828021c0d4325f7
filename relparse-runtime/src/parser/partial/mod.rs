//! The longest sentence that a text begins with.
//!
//! The run reads on until no token can come. Nearly always it has then just read a sentence, and is finished as any run
//! is. Otherwise the text is read again, to find the last place where it had one.

mod going_back;
mod reading;
#[cfg(feature = "std")]
mod stream;
#[cfg(feature = "std")]
mod window;

#[cfg(feature = "std")]
pub use stream::{Excerpt, Stream};

use super::derivation::Conclusion;
use super::feed::halted;
use super::{Derivation, Options, Parser, Statistics, Wanted};
use crate::content::Content;
use crate::error::{self, Error};
use crate::forest::Summing;
use crate::input::Input;
use crate::limits::Halt;
use crate::record::Dialect;
use crate::run::Run;
use crate::span::Span;
use crate::tables::{ClassId, SpacingId, TerminalId};
use reading::{Patience, Rest};

/// A text that may be only the beginning of the input.
trait Supply {
    fn text(&self) -> Content<'_>;

    /// Whether the input ends where the text does.
    fn is_whole(&self) -> bool;

    /// Makes the text longer, or whole.
    fn extend(&mut self) -> Result<(), Error>;
}

impl Supply for Content<'_> {
    fn text(&self) -> Content<'_> {
        *self
    }

    fn is_whole(&self) -> bool {
        true
    }

    fn extend(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// The sentence that a text begins with.
pub struct Sentence<'p> {
    /// Where its last token ends.
    pub end: usize,
    /// It may be ambiguous, or pass a limit.
    pub derivation: Result<Derivation<'p>, Error>,
}

/// One search for a sentence.
struct Request<'p, 'a> {
    parser: Parser<'p>,
    /// Where the sentence begins in the text. What is before that serves only anchors and boundaries.
    start: usize,
    /// Whether it must take some of the text.
    needs_text: bool,
    dialect: Dialect,
    summings: &'a [Summing],
}

impl<'p> Parser<'p> {
    /// As [`Self::derive`], for the longest sentence that `text` begins with.
    pub fn derive_partial(
        &self,
        mut text: Content,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Sentence<'p>, Error> {
        let request = Request { parser: *self, start: text.start(), needs_text: false, dialect, summings };
        let sentence = request.sentence(&mut text)?;
        sentence.ok_or_else(|| request.error(text))
    }
}

impl<'p> Request<'p, '_> {
    /// None if there is none, and all that is left of the input is skipped.
    fn sentence(&self, supply: &mut dyn Supply) -> Result<Option<Sentence<'p>>, Error> {
        if let Some(sentence) = self.longest(supply)? {
            return Ok(Some(sentence));
        }
        let mut lease = self.parser.lease(self.parser.deriving());
        let mut run = self.parser.begin(&mut lease, self.start, Wanted::Tokens);
        let rest = self.read(&mut run, supply, Patience::Patient)?;
        drop(lease);
        if rest.is_skipped && rest.start == self.start { Ok(None) } else { Err(self.error(supply.text())) }
    }

    fn longest(&self, supply: &mut dyn Supply) -> Result<Option<Sentence<'p>>, Error> {
        let mut lease = self.parser.lease(self.parser.deriving());
        let mut run = self.parser.begin(&mut lease, self.start, Wanted::Tokens);
        let Rest { start: end, spacing, .. } = self.read(&mut run, supply, Patience::Hasty)?;
        let text = self.visible(supply.text());
        let is_sentence = self.may_end_at(end) && self.close(&mut run, text, spacing, end)?;
        let statistics = Statistics::of(&run, is_sentence);
        if !is_sentence {
            drop(lease);
            return self.go_back(text, statistics.tokens as usize);
        }
        let text = text.part(0..end);
        let conclusion = Conclusion::new(&mut run, self.dialect, self.summings, false);
        let conclusion = conclusion
            .map_err(|exceeded| error::overrun(run.network.tables, text, None, exceeded, &run.meter));
        lease.done = statistics;
        let derivation = conclusion.and_then(|own| own.derivation(lease, text, self.dialect, self.summings));
        Ok(Some(Sentence { end, derivation }))
    }

    fn may_end_at(&self, end: usize) -> bool {
        !self.needs_text || end > self.start
    }

    /// Reads the edge token, if that can come.
    fn close(&self, run: &mut Run, text: Content, spacing: SpacingId, end: usize) -> Result<bool, Error> {
        for edge in self.edges(spacing) {
            let token = (edge, Span::new(end..end));
            match run.step(token.0, token.1) {
                Ok(()) => return Ok(true),
                Err(Halt::Rejected) => {}
                Err(limit) => return Err(halted(run, limit, text, token)),
            }
        }
        Ok(false)
    }

    /// A sentence ends at its last token if it can, and otherwise after all that is skipped there, which has `spacing`.
    /// So a stream need not wait for a gap that no rule asks about.
    fn edges(&self, spacing: SpacingId) -> [ClassId; 2] {
        let gaps = &self.parser.program.tables().lexicon.gaps;
        [gaps.without_text(), spacing].map(|spacing| gaps.spaced(TerminalId::EDGE.class(), spacing))
    }

    /// As much of `text` as the limit on input lets it look at.
    fn visible<'text>(&self, text: Content<'text>) -> Content<'text> {
        let most = self.start.saturating_add(self.parser.options.limits.input_bytes).min(u32::MAX as usize);
        if text.len() <= most {
            text
        } else {
            (0..=most).rev().find_map(|end| text.get(0..end)).unwrap_or(text)
        }
    }

    /// That of an ordinary parse, for a `text` that begins with no sentence.
    fn error(&self, text: Content) -> Error {
        let parsed = self.derive(self.visible(text).into());
        parsed.err().unwrap_or_else(|| error::unsteady(text, self.start))
    }

    /// The limit on input has been checked, from the start of the sentence.
    fn derive(&self, input: Input) -> Result<Derivation<'p>, Error> {
        let limits = self.parser.options.limits.input_bytes(usize::MAX);
        let parser = Parser { options: Options { limits, ..self.parser.options }, ..self.parser };
        parser.derive(Input { start: self.start, ..input }, self.dialect, self.summings)
    }
}
