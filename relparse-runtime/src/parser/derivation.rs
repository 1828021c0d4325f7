//! Derivations that have been found, and are yet to be read.

use alloc::sync::Arc;

use super::program::Lease;
use crate::content::Content;
use crate::engine::terms::TermId;
use crate::error::{self, Error};
use crate::forest::{Forest, Odometer, Script, Summing};
use crate::input::Repaired;
use crate::limits::{Exceeded, Limits, Meter};
use crate::prelude::*;
use crate::record::{Chain, Chains, Dialect, Reader, Sources, Step, replace_missing};
use crate::run::{Run, Workspace};
use crate::span::Span;

/// What a run that has accepted its input leaves of it.
pub(super) struct Conclusion<'p> {
    /// The bytes that the run holds.
    held: usize,
    /// None if the workspace has a script for each token.
    forest: Option<Box<Forest<'p>>>,
    sources: Sources,
}

impl<'p> Conclusion<'p> {
    #[inline]
    pub(super) fn new(
        run: &mut Run<'p, '_>,
        dialect: Dialect,
        summings: &[Summing],
        needs_sources: bool,
    ) -> Result<Self, Exceeded> {
        let result = run.finish();
        if run.find_scripts(result, dialect)? {
            let sources = run.join_leaves(needs_sources);
            let spans = &run.workspace.record.spans;
            let is_copied = dialect == Dialect::Tree && is_copied(spans);
            let copy = if is_copied { size_of_val(spans.as_slice()) } else { 0 };
            return Ok(Self { held: run.held_after_pass() + copy + sources.bytes(), forest: None, sources });
        }
        let mut forest = assemble(run, result)?;
        forest.prefer(summings.contains(&Summing::Joins))?;
        Ok(Self { held: run.held_after_pass(), forest: Some(Box::new(forest)), sources: Sources::default() })
    }

    /// `lease` is that of the run, which has read `text`.
    #[inline]
    pub(super) fn derivation(
        self,
        lease: Lease<'p>,
        text: Content,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Derivation<'p>, Error> {
        let derivation = Derivation { lease, own: None, sources: self.sources, held: self.held };
        match self.forest {
            None => Ok(derivation),
            Some(forest) => derivation.written_from(*forest, text, dialect, summings),
        }
    }
}

pub(super) fn assemble<'p>(run: &mut Run<'p, '_>, result: TermId) -> Result<Forest<'p>, Exceeded> {
    let terms = run.unfold(result)?;
    let spans = core::mem::take(&mut run.workspace.record.spans);
    Forest::assemble(
        run.network.tables,
        &terms,
        spans,
        Meter { beside: run.held_after_pass(), ..run.meter.clone() },
    )
}

/// One derivation, ready to be read.
pub struct Derivation<'p> {
    lease: Lease<'p>,
    /// The script and the spans, if they came from a forest. Otherwise they are in the workspace.
    own: Option<(Vec<Step>, Vec<Span>)>,
    /// What its positions are in a repaired input, or among the user's own tokens.
    pub sources: Sources,
    /// The bytes that it and its run hold.
    held: usize,
}

impl Derivation<'_> {
    /// The same with the script of the one derivation that is left in the `forest` of `text`.
    fn written_from(
        mut self,
        forest: Forest,
        text: Content,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Self, Error> {
        let ambiguous = |node| error::ambiguous(forest.tables, text, forest.describe(node, text));
        let sums = forest.sums(summings).map_err(ambiguous)?;
        let chains = &mut self.lease.workspace().plans.chains;
        let script = forest.script(dialect, chains, &mut Odometer::default(), |node| sums[node]);
        let Script { steps, spans, sources } = script.map_err(|exceeded| forest.overrun(text, exceeded))?;
        let spans = spans.unwrap_or(forest.spans);
        self.held += size_of_val(steps.as_slice()) + size_of_val(spans.as_slice()) + sources.bytes();
        Ok(Self { own: Some((steps, spans)), sources, ..self })
    }

    /// The steps.
    pub fn reader(&mut self) -> Reader<'_> {
        let workspace = self.lease.workspace();
        match &self.own {
            Some((steps, spans)) => Reader::new(steps, &[0], spans, &self.sources),
            None => Reader::new(
                workspace.plans.scripts.steps(),
                &workspace.backward.bodies,
                &workspace.record.spans,
                &self.sources,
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
        Some(self.forest.script(dialect, &mut Chains::default(), &mut odometer, |_| false).map(|script| {
            self.odometer = odometer.turn().then_some(odometer);
            let spans = script.spans.as_ref().unwrap_or(&self.forest.spans);
            read(Reader::new(&script.steps, &[0], spans, &script.sources))
        }))
    }
}
