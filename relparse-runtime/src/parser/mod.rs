//! The ways to parse an input, without regard to the user's types.

mod derivation;
mod feed;
mod hot_loops;
mod mended_prefix;
mod partial;
mod parts;
mod prefix;
mod program;
mod recovering;
mod text_prefix;
mod tokens;

pub use derivation::{Derivation, Derivations};
pub use partial::Sentence;
#[cfg(feature = "std")]
pub use partial::{Excerpt, Stream};
pub use parts::Parts;
pub use prefix::Prefix;
pub use program::{Program, Statistics};
pub use text_prefix::TextPrefix;

use crate::content::Content;
use crate::engine::Network;
use crate::error::{self, Error};
use crate::forest::{Count, Forest, Summing};
use crate::input::Input;
use crate::limits::{Exceeded, Limits, Memoization};
use crate::record::Dialect;
use crate::run::Run;
use crate::tables::EntryId;
use derivation::{Conclusion, assemble};
use program::Lease;

/// What a user can set on a parser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// What one parse may use.
    pub limits: Limits,
    /// How phases are reused.
    pub memoization: Memoization,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), memoization: Memoization::Dominators }
    }

    /// How deeply a typed value may nest.
    pub fn depth(&self) -> u32 {
        self.limits.depth
    }
}

/// One entry point of a grammar, with its options.
#[derive(Clone, Copy)]
pub struct Parser<'p> {
    /// The grammar.
    pub program: &'p Program,
    /// Where to start.
    pub entry: EntryId,
    /// What the user has set.
    pub options: Options,
}

/// How far down a result looks.
#[derive(PartialEq)]
enum Wanted {
    Tokens,
    /// The ways in which rules spell them out too.
    Spellings,
}

impl<'p> Parser<'p> {
    /// Whether the input is a sentence.
    pub fn recognize(&self, input: Input) -> Result<(), Error> {
        self.run::<false, _>(Network::recognizing(self.program.tables()), input, Wanted::Tokens, |_| Ok(()))
            .map(|done| done.1)
    }

    /// How many derivations the input has.
    pub fn count(&self, input: Input) -> Result<Count, Error> {
        self.run::<true, _>(Network::keeping_all(self.program.tables()), input, Wanted::Spellings, |run| {
            let result = run.finish();
            if run.find_scripts(result, Dialect::Unique)? {
                Ok(Count::from(1))
            } else {
                assemble(run, result)?.count()
            }
        })
        .map(|done| done.1)
    }

    /// All derivations of the input.
    pub fn forest(&self, input: Input) -> Result<Forest<'p>, Error> {
        self.run::<true, _>(Network::keeping_all(self.program.tables()), input, Wanted::Spellings, |run| {
            let result = run.finish();
            assemble(run, result)
        })
        .map(|done| done.1)
    }

    /// The one derivation that preferences leave, with the readings of any sums. `summings` is by base rule.
    pub fn derive(
        &self,
        input: Input,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Derivation<'p>, Error> {
        let text = input.text;
        let needs_sources = input.repaired.is_some() || input.tokens.is_some();
        let (lease, conclusion) = self.run::<true, _>(self.deriving(), input, Wanted::Tokens, |run| {
            Conclusion::new(run, dialect, summings, needs_sources)
        })?;
        conclusion.derivation(lease, text, dialect, summings)
    }

    /// The error for passing one of this parser's limits.
    pub fn limit(&self, text: Content, span: core::ops::Range<usize>, exceeded: Exceeded) -> Error {
        error::limit(text, span, exceeded, &self.options.limits)
    }

    /// Runs the phases, and if the input is accepted, `conclude`.
    fn run<const LABELLED: bool, T>(
        &self,
        network: Network<'p>,
        input: Input,
        wanted: Wanted,
        conclude: impl FnOnce(&mut Run<'p, '_>) -> Result<T, Exceeded>,
    ) -> Result<(Lease<'p>, T), Error> {
        let Input { text, start, needs_opening, .. } = input;
        let has_own_tokens = input.tokens.is_some();
        let mut lease = self.lease(network);
        let mut run = self.begin(&mut lease, start, wanted);
        let fed = feed::feed::<LABELLED>(&mut run, self.program, input);
        let statistics = Statistics::of(&run, fed.is_ok());
        let result = fed.and_then(|()| {
            conclude(&mut run)
                .map_err(|exceeded| error::overrun(network.tables, text, None, exceeded, &run.meter))
        });
        lease.done = statistics;
        match result {
            Ok(value) => Ok((lease, value)),
            Err(error) if needs_opening => {
                let trail = has_own_tokens.then(|| core::mem::take(&mut lease.workspace().trail));
                drop(lease);
                Err(self.with_opening(network.without_labels(), error, (text, start), trail.as_deref()))
            }
            Err(error) => Err(error),
        }
    }

    /// The network for the one derivation that preferences leave.
    fn deriving(&self) -> Network<'p> {
        (self.program.parts.deriving)(self.program.tables())
    }

    fn lease(&self, network: Network<'p>) -> Lease<'p> {
        self.program.lease(network, self.options.memoization, self.options.limits.memo_bytes)
    }

    /// A run whose input begins at the byte `start`.
    #[inline]
    fn begin<'w>(&self, lease: &'w mut Lease<'p>, start: usize, wanted: Wanted) -> Run<'p, 'w> {
        let Options { limits, memoization } = self.options;
        let engine = (lease.network, self.program.parts.choosing);
        let mut run = Run::new(engine, lease.workspace(), self.entry, (limits, memoization), start as u32);
        run.passes_loops = wanted == Wanted::Tokens;
        run
    }
}
