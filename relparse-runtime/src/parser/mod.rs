//! The ways to parse an input, without regard to the user's types.

mod feed;
mod hot_loops;
mod parts;
mod prefix;
mod program;
mod recovering;
mod text_prefix;
mod tokens;

pub use parts::Parts;
pub use prefix::Prefix;
pub use program::{Program, Statistics};
pub use text_prefix::TextPrefix;

use alloc::sync::Arc;

use crate::engine::Network;
use crate::engine::terms::TermId;
use crate::error::{self, Error};
use crate::forest::{Count, Forest, Odometer, Summing};
use crate::input::{Input, Repaired};
use crate::lexer::text_start;
use crate::limits::{Exceeded, Limits, Memoization, Meter};
use crate::prelude::*;
use crate::record::{Chain, Chains, Dialect, Reader, Step, replace_missing};
use crate::run::{Run, Workspace};
use crate::span::Span;
use crate::tables::EntryId;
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

/// One derivation, ready to be read.
pub struct Derivation<'p> {
    lease: Lease<'p>,
    /// The script and the spans, if they came from a forest. Otherwise they are in the workspace.
    own: Option<(Vec<Step>, Vec<Span>)>,
    /// The bytes that it and its run hold.
    held: usize,
}

impl Derivation<'_> {
    /// The steps.
    pub fn reader(&mut self) -> Reader<'_> {
        let workspace = self.lease.workspace();
        match &self.own {
            Some((steps, spans)) => Reader::new(steps, &[0], spans),
            None => Reader::new(
                workspace.plans.scripts.steps(),
                &workspace.backward.bodies,
                &workspace.record.spans,
            ),
        }
    }

    /// Puts the missing variant for each node of only inserted tokens, if its base rule `has_variant`. The script must
    /// have spans.
    pub fn replace_missing(&mut self, repaired: &Repaired, has_variant: &[bool]) {
        let tables = self.lease.network.tables;
        let spans = self.reader().spans().to_vec();
        let steps = replace_missing(self.reader(), tables, repaired, has_variant);
        self.own = Some((steps, spans));
    }

    /// The meter for what is built from it, under the parser's `limits`.
    pub fn meter(&self, limits: Limits) -> Meter {
        Meter { beside: self.held, ..Meter::new(limits) }
    }

    /// Whether the run left several readings, so that a forest had to be built.
    pub fn needed_forest(&self) -> bool {
        self.own.is_some()
    }

    /// The spans of the tokens, by position. A short list is copied, so that the next run finds its buffer.
    pub fn into_spans(mut self) -> Vec<Span> {
        let spans = &mut self.lease.workspace().record.spans;
        match self.own {
            Some((_, spans)) => spans,
            None if is_copied(spans) => spans.clone(),
            None => core::mem::take(spans),
        }
    }

    /// The chains that the steps of a tree refer to.
    pub fn chains(&mut self) -> Arc<Vec<Chain>> {
        Arc::clone(&self.lease.workspace().plans.chains.list)
    }
}

fn is_copied(spans: &[Span]) -> bool {
    size_of_val(spans) < Workspace::IDLE_BYTES / 2
}

/// Every derivation of an input, one after another.
pub struct Derivations<'p> {
    forest: Forest<'p>,
    /// None after the last.
    odometer: Option<Odometer>,
}

impl<'p> Derivations<'p> {
    /// Starts before the first.
    pub fn new(forest: Forest<'p>) -> Self {
        Self { forest, odometer: Some(Odometer::default()) }
    }

    /// Hands the steps of the next derivation to `read`.
    pub fn next<T>(
        &mut self,
        dialect: Dialect,
        read: impl FnOnce(Reader) -> T,
    ) -> Option<Result<T, Exceeded>> {
        let mut odometer = self.odometer.take()?;
        Some(self.forest.script(dialect, &mut Chains::default(), &mut odometer, |_| false).map(|steps| {
            self.odometer = odometer.turn().then_some(odometer);
            read(Reader::new(&steps, &[0], &self.forest.spans))
        }))
    }
}

impl<'p> Parser<'p> {
    /// Whether the input is a sentence.
    pub fn recognize(&self, input: Input) -> Result<(), Error> {
        self.run::<false, _>(Network::recognizing(self.program.tables()), input, |_| Ok(()))
            .map(|done| done.1)
    }

    /// How many derivations the input has.
    pub fn count(&self, input: Input) -> Result<Count, Error> {
        self.run::<true, _>(Network::keeping_all(self.program.tables()), input, |run| {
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
        self.run::<true, _>(Network::keeping_all(self.program.tables()), input, |run| {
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
        let (mut lease, (held, forest)) = self.run::<true, _>(network, input, |run| {
            let result = run.finish();
            if run.find_scripts(result, dialect)? {
                let spans = &run.workspace.record.spans;
                let copy = if dialect == Dialect::Tree && is_copied(spans) {
                    size_of_val(spans.as_slice())
                } else {
                    0
                };
                return Ok((run.held_after_pass() + copy, None));
            }
            let mut forest = assemble(run, result)?;
            forest.prefer(summings.contains(&Summing::Joins))?;
            Ok((run.held_after_pass(), Some(forest)))
        })?;
        let Some(forest) = forest else { return Ok(Derivation { lease, own: None, held }) };
        let sums = forest
            .sums(summings)
            .map_err(|node| error::ambiguous(forest.tables, text, forest.describe(node, text)))?;
        let chains = &mut lease.workspace().plans.chains;
        let steps = forest.script(dialect, chains, &mut Odometer::default(), |node| sums[node]);
        let steps = steps.map_err(|exceeded| forest.overrun(text, exceeded))?;
        let held = held + size_of_val(steps.as_slice()) + size_of_val(forest.spans.as_slice());
        Ok(Derivation { lease, own: Some((steps, forest.spans)), held })
    }

    /// The error for passing one of this parser's limits.
    pub fn limit(&self, text: &str, span: core::ops::Range<usize>, exceeded: Exceeded) -> Error {
        error::limit(text, span, exceeded, &self.options.limits)
    }

    /// Runs the phases, and if the input is accepted, `conclude`.
    fn run<const LABELLED: bool, T>(
        &self,
        network: Network<'p>,
        input: Input,
        conclude: impl FnOnce(&mut Run<'p, '_>) -> Result<T, Exceeded>,
    ) -> Result<(Lease<'p>, T), Error> {
        let Options { limits, memoization } = self.options;
        let mut lease = self.program.lease(network, memoization, limits.memo_bytes);
        let engine = (network, self.program.parts.choosing);
        let text = input.text;
        let has_own_tokens = input.tokens.is_some();
        let needs_opening = input.needs_opening;
        let mut run =
            Run::new(engine, lease.workspace(), self.entry, (limits, memoization), text_start(text) as u32);
        let fed = feed::feed::<LABELLED>(&mut run, self.program, input);
        let phases = run.meter.tokens as u64;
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
