//! The cheapest tokens that finish a stack. Every path goes through a factor's floor, so those of a whole relation are
//! those of its factors, one after another.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use super::{Memo, ShapeId};
use crate::collections::map_bytes;
use crate::engine::Network;
use crate::engine::graph::{Edge, Graph, VertexId};
use crate::prelude::*;
use crate::tables::{AtomicId, ClassId, Role, SetId, StateId, Symbol, Tables};

/// A grammar can make its shortest sentence exponentially long. What costs more than this is left out.
const MOST_COST: u32 = 1 << 20;

/// Tokens among those of [`Endings`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Ending {
    cost: u32,
    start: u32,
    length: u32,
    /// How many of them have [`Role::Closer`].
    pub(crate) closers: u32,
}

/// The cheapest way from a vertex down to the sink.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    cost: u32,
    pub(crate) closers: u32,
    pub(crate) first: Edge,
}

type Top = (StateId, AtomicId);

#[derive(Default)]
pub(crate) struct Endings {
    tokens: Vec<ClassId>,
    edges: HashMap<Top, Ending>,
    shapes: Vec<Option<Ending>>,
}

impl Endings {
    pub(crate) fn tokens(&self, Ending { start, length, .. }: Ending) -> &[ClassId] {
        &self.tokens[start as usize..][..length as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.tokens.as_slice()) + map_bytes(&self.edges) + size_of_val(self.shapes.as_slice())
    }

    /// From `edge` to its target.
    pub(crate) fn of_edge(&mut self, network: Network, Edge { state, atomic, .. }: Edge) -> Ending {
        *self.edges.entry((state, atomic)).or_insert_with(|| {
            let (cost, symbols) =
                if state == Edge::TAIL { (0, Vec::new()) } else { search(network, (state, atomic)) };
            let start = self.tokens.len();
            if cost <= MOST_COST {
                expand(network.tables, symbols, &mut self.tokens);
            }
            let own = &self.tokens[start..];
            let closers = own.iter().filter(|&&class| network.tables.terminal(class).role == Role::Closer);
            Ending { cost, start: start as u32, length: own.len() as u32, closers: closers.count() as u32 }
        })
    }

    /// Extends the `ways`, which are by vertex, as far as `last`.
    pub(crate) fn find_ways(&mut self, network: Network, graph: &Graph, last: VertexId, ways: &mut Vec<Way>) {
        for vertex in (ways.len()..=last.index()).map(VertexId::new) {
            let first = Edge { target: VertexId::SINK, state: Edge::TAIL, atomic: AtomicId::STOP };
            let mut best = Way { cost: 0, closers: 0, first };
            for (position, &edge) in graph.edges_of(vertex).iter().enumerate() {
                let ending = self.of_edge(network, edge);
                let rest = ways[edge.target];
                let cost = ending.cost.saturating_add(rest.cost);
                if position == 0 || cost < best.cost {
                    best = Way { cost, closers: ending.closers.saturating_add(rest.closers), first: edge };
                }
            }
            ways.push(best);
        }
    }
}

impl Memo {
    /// From the root of `shape` to its floor.
    pub(crate) fn ending(&mut self, network: Network, shape: ShapeId) -> Ending {
        if let Some(&Some(known)) = self.endings.shapes.get(shape.index()) {
            return known;
        }
        let mut vertex = self.load(shape, ShapeId::PLAIN);
        let mut ways = Vec::new();
        let mut tokens = Vec::new();
        let endings = &mut self.endings;
        endings.find_ways(network, &self.scratch.graph, vertex, &mut ways);
        let Way { cost, closers, .. } = ways[vertex];
        while vertex != VertexId::SINK {
            let part = endings.of_edge(network, ways[vertex].first);
            tokens.extend_from_slice(endings.tokens(part));
            vertex = ways[vertex].first.target;
        }
        let ending =
            Ending { cost, start: endings.tokens.len() as u32, length: tokens.len() as u32, closers };
        endings.tokens.append(&mut tokens);
        endings.shapes.resize(endings.shapes.len().max(shape.index() + 1), None);
        *endings.shapes[shape].insert(ending)
    }
}

/// Dijkstra's search for the end of a call. The symbols come last first.
fn search(Network { tables, automata, .. }: Network, start: Top) -> (u32, Vec<Symbol>) {
    // Each place that has been offered, with the one before it and what is read between them.
    let mut offers = vec![(start, 0, None)];
    let mut seen = Interner::default();
    let mut queue = BinaryHeap::from([Reverse((0u32, 0))]);
    while let Some(Reverse((cost, number))) = queue.pop() {
        let (state, atomic) = offers[number].0;
        let mut offer = |place: Top, symbol: Option<Symbol>| {
            queue.push(Reverse((
                cost.saturating_add(symbol.map_or(0, |symbol| cost_of(tables, symbol))),
                offers.len(),
            )));
            offers.push((place, number, symbol));
        };
        if !seen.insert((state, atomic)) {
        } else if state != Edge::CORNER && automata.states.at(state).nullable {
            offer((Edge::CORNER, atomic), None);
        } else if state != Edge::CORNER {
            for (symbol, next) in automata.reads.at(state) {
                offer((next, atomic), Some(symbol));
            }
            for next in automata.nulls.at(state) {
                offer((next, atomic), None);
            }
        } else if atomic != AtomicId::STOP && automata.atomics.at(atomic).exit == SetId::EMPTY {
            for place in automata.climbs.at(atomic) {
                offer(place, None);
            }
        } else {
            let path = core::iter::successors(Some(number), |&number| (number > 0).then(|| offers[number].1));
            return (cost, path.filter_map(|number| offers[number].2).collect());
        }
    }
    (u32::MAX, Vec::new())
}

fn cost_of(tables: &Tables, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Terminal(terminal) => {
            tables.terminals[tables.first_terminal(tables.class_of(terminal))].cost()
        }
        Symbol::Rule(rule) => tables.cheapest[rule].0,
    }
}

fn expand(tables: &Tables, mut pending: Vec<Symbol>, tokens: &mut Vec<ClassId>) {
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => tokens.push(tables.spaced_class_of(terminal)),
            Symbol::Rule(rule) => pending.extend(tables.cheapest[rule].1.iter().rev().copied()),
        }
    }
}
