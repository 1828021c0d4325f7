//! The ways to parse an input, without regard to the user's types.

mod derivation;
mod feed;
mod hot_loops;
mod parts;
mod prefix;
mod program;
mod recovering;
mod text_prefix;
mod tokens;

pub use derivation::{Derivation, Derivations};
pub use parts::Parts;
pub use prefix::Prefix;
pub use program::{Program, Statistics};
pub use text_prefix::TextPrefix;

use crate::content::Content;
use crate::engine::Network;
use crate::engine::terms::TermId;
use crate::error::{self, Error};
use crate::forest::{Count, Forest, Summing};
use crate::input::Input;
use crate::limits::{Exceeded, Limits, Memoization, Meter};
use crate::record::{Dialect, Sources};
use crate::run::Run;
use crate::tables::EntryId;
use derivation::is_copied;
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
        let network = (self.program.parts.deriving)(self.program.tables());
        let text = input.text;
        let needs_sources = input.repaired.is_some() || input.tokens.is_some();
        let (lease, (held, outcome)) = self.run::<true, _>(network, input, Wanted::Tokens, |run| {
            let result = run.finish();
            if run.find_scripts(result, dialect)? {
                let sources = run.join_leaves(needs_sources);
                let spans = &run.workspace.record.spans;
                let is_copied = dialect == Dialect::Tree && is_copied(spans);
                let copy = if is_copied { size_of_val(spans.as_slice()) } else { 0 };
                return Ok((run.held_after_pass() + copy + sources.bytes(), Ok(sources)));
            }
            let mut forest = assemble(run, result)?;
            forest.prefer(summings.contains(&Summing::Joins))?;
            Ok((run.held_after_pass(), Err(forest)))
        })?;
        let derivation = Derivation { lease, own: None, sources: Sources::default(), held };
        match outcome {
            Ok(sources) => Ok(Derivation { sources, ..derivation }),
            Err(forest) => derivation.written_from(forest, text, dialect, summings),
        }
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
        let Options { limits, memoization } = self.options;
        let mut lease = self.program.lease(network, memoization, limits.memo_bytes);
        let engine = (network, self.program.parts.choosing);
        let text = input.text;
        let has_own_tokens = input.tokens.is_some();
        let needs_opening = input.needs_opening;
        let mut run =
            Run::new(engine, lease.workspace(), self.entry, (limits, memoization), text.start() as u32);
        run.passes_loops = wanted == Wanted::Tokens;
        let fed = feed::feed::<LABELLED>(&mut run, self.program, input);
        let phases = run.meter.tokens as u64 + run.passed;
        let accepted = u64::from(fed.is_ok());
        let memoized = phases.saturating_sub(run.misses);
        let result = fed.and_then(|()| {
            conclude(&mut run)
                .map_err(|exceeded| error::overrun(network.tables, text, None, exceeded, &run.meter))
        });
        lease.done = Statistics { tokens: phases - accepted, phases, memoized, work: 0, memo_bytes: 0 };
        match result {
            Ok(value) => Ok((lease, value)),
            Err(error) if needs_opening => {
                let trail = has_own_tokens.then(|| core::mem::take(&mut lease.workspace().trail));
                drop(lease);
                Err(self.with_opening(network.without_labels(), error, text, trail.as_deref()))
            }
            Err(error) => Err(error),
        }
    }
}

fn assemble<'p>(run: &mut Run<'p, '_>, result: TermId) -> Result<Forest<'p>, Exceeded> {
    let terms = run.unfold(result)?;
    let spans = core::mem::take(&mut run.workspace.record.spans);
    Forest::assemble(
        run.network.tables,
        &terms,
        spans,
        Meter { beside: run.held_after_pass(), ..run.meter.clone() },
    )
}
