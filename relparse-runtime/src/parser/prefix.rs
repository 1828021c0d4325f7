//! The state after some tokens, as a value that can be kept and returned to.
//!
//! The relation is immutable, so a prefix is just a root in a graph that it shares with its relatives.

use alloc::sync::{Arc, Weak};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Parser;
use crate::collections::push_frugally;
use crate::content::Content;
use crate::engine::graph::VertexId;
use crate::engine::terms::TermId;
use crate::engine::{Network, Prospect, Relation};
use crate::error::{self, Error, Found};
use crate::limits::{Exceeded, Halt, Meter};
use crate::order::Verdict;
use crate::prelude::*;
use crate::run::Run;
use crate::sync::Lock;
use crate::tables::{ClassId, GapBits, Set, Tables, TerminalId};

/// Tokens that begin a sentence.
#[derive(Clone)]
pub struct Prefix<'p> {
    parser: Parser<'p>,
    root: Arc<Root>,
    meter: Meter,
    /// The gaps that are known to hold before the next token.
    pub(super) certain: GapBits,
}

struct Root {
    lineage: Arc<Lock<Lineage>>,
    /// Collecting renames it. It is read and written only under the lineage's lock.
    vertex: AtomicU32,
}

/// What the prefixes share that grew from one empty prefix.
#[derive(Default)]
struct Lineage {
    relation: Relation,
    roots: Vec<Weak<Root>>,
    /// The size at which garbage is next collected.
    collect_at: usize,
    /// How many roots there were when the limit on memory was passed. Until there are fewer, it still is.
    full_with: Option<usize>,
}

impl Lineage {
    const FIRST_COLLECTION: usize = 64 << 10;
    /// A root with its two counts, its place in the list, and its place in the two lists of a collection.
    const ROOT_BYTES: usize = size_of::<(Root, [usize; 5])>();

    fn bytes(&self) -> usize {
        self.relation.bytes() + self.roots.len() * Self::ROOT_BYTES
    }

    fn add_root(&mut self, shared: &Arc<Lock<Self>>, vertex: VertexId) -> Arc<Root> {
        let root = Arc::new(Root { lineage: Arc::clone(shared), vertex: AtomicU32::new(vertex.0) });
        push_frugally(&mut self.roots, Arc::downgrade(&root));
        root
    }

    /// Drops what no prefix needs any more, if it is time to. What stays must leave room to go on for a while.
    fn make_room(&mut self, meter: &Meter, roots: usize) -> Result<(), Exceeded> {
        if self.full_with.is_some_and(|full| roots >= full) {
            return Err(Exceeded::Memory);
        }
        if self.full_with.is_none() && self.bytes() < self.collect_at && meter.hold(self.bytes()).is_ok() {
            return Ok(());
        }
        let alive: Vec<Arc<Root>> = self.roots.drain(..).filter_map(|root| root.upgrade()).collect();
        let mut vertices: Vec<VertexId> = alive.iter().map(|root| root.vertex()).collect();
        self.relation.graph.retain(&mut vertices);
        for (root, vertex) in alive.iter().zip(vertices) {
            root.vertex.store(vertex.0, Relaxed);
        }
        self.roots = alive.iter().map(Arc::downgrade).collect();
        self.collect_at = Self::FIRST_COLLECTION.max(3 * self.bytes());
        let held = meter.hold(self.bytes() + self.bytes() / 8);
        self.full_with = held.is_err().then_some(alive.len());
        held
    }
}

impl Root {
    fn vertex(&self) -> VertexId {
        VertexId(self.vertex.load(Relaxed))
    }
}

impl<'p> Prefix<'p> {
    /// Before any token.
    pub fn new(parser: Parser<'p>) -> Self {
        let mut relation = Relation::default();
        let root = relation.graph.start(parser.program.tables().recognition.entries.at(parser.entry));
        Self::at(parser, (relation, root), Meter::new(parser.options.limits))
    }

    /// After the tokens that a `run` without labels has read.
    pub(super) fn after(parser: Parser<'p>, run: Run) -> Self {
        let meter = run.meter.clone();
        Self::at(parser, run.into_plain(), meter)
    }

    fn at(parser: Parser<'p>, (mut relation, root): (Relation, VertexId), meter: Meter) -> Self {
        relation.agenda.work = 0;
        let lineage = Lineage { relation, collect_at: Lineage::FIRST_COLLECTION, ..Lineage::default() };
        let shared = Arc::new(Lock::new(lineage));
        let root = shared.lock().add_root(&shared, root);
        Self { parser, root, meter, certain: 0 }
    }

    /// The grammar.
    pub fn tables(&self) -> &'p Tables {
        self.parser.program.tables()
    }

    /// The classes that can come next, with each spacing.
    pub fn expected(&self) -> Set {
        let mut lineage = self.root.lineage.lock();
        lineage.relation.expected(Network::recognizing(self.tables()), self.root.vertex()).0
    }

    /// The lexer's classes that can come next. The edge token is among them if the prefix is a sentence.
    pub fn viable(&self) -> Set {
        let gaps = &self.tables().lexicon.gaps;
        gaps.unspaced(&self.expected(), &gaps.with(self.certain))
    }

    pub(super) fn prospect(&self) -> Prospect {
        let mut lineage = self.root.lineage.lock();
        let mut prospect = Prospect::default();
        prospect.add(Network::recognizing(self.tables()), &mut lineage.relation, self.root.vertex());
        prospect
    }

    /// The prefix that is one token longer, with any spacing. An error's span counts tokens.
    pub fn feed(&self, terminal: TerminalId) -> Result<Self, Error> {
        let span = self.meter.tokens..self.meter.tokens + 1;
        let tables = self.tables();
        let is_barred = self.certain != 0 && !self.viable().contains(terminal.0);
        let next = if is_barred { Err(Halt::Rejected) } else { self.step(terminal.class()) };
        next.map_err(|halt| match halt {
            Halt::Rejected => {
                let prospect = self.prospect().with_spacings(tables, tables.lexicon.gaps.with(self.certain));
                error::syntax(
                    tables,
                    Content::Text("").into(),
                    span,
                    &prospect,
                    &Found::Token(Some(terminal)),
                )
            }
            Halt::Limit(exceeded) => self.parser.limit("".into(), span, exceeded),
        })
    }

    /// The same for a class, without the wording of an error.
    pub fn step(&self, class: ClassId) -> Result<Self, Halt> {
        let shared = &self.root.lineage;
        let network = Network::recognizing(self.tables());
        let mut lineage = shared.lock();
        let mut meter = self.meter.clone();
        lineage.make_room(&meter, Arc::strong_count(shared))?;
        let relation = &mut lineage.relation;
        let phase =
            relation.phase(network, self.root.vertex(), TermId::EMPTY, class, &mut |_, _| Verdict::Open);
        let work = core::mem::take(&mut relation.agenda.work);
        let vertex = phase.ok_or(Halt::Rejected)?;
        meter.tokens += 1;
        meter.spend(work)?;
        Ok(Self { parser: self.parser, root: lineage.add_root(shared, vertex), meter, certain: 0 })
    }
}
