//! An edge as an automaton that reads its stacks from the top, through atomic states and vertices alike.

use core::ops::Range;

use crate::engine::graph::{Edge, Graph, VertexId};
use crate::engine::terms::TermId;
use crate::tables::{AtomicId, Automata, Rows, SetId, StateId};

/// A set of stacks.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stacks {
    /// Those of an atomic state, over those of a vertex.
    Level(AtomicId, VertexId),
    Vertex(VertexId),
}

impl Stacks {
    /// The youngest vertex that it has stacks of.
    pub(super) fn vertex(self) -> VertexId {
        let (Self::Level(_, vertex) | Self::Vertex(vertex)) = self;
        vertex
    }

    /// Whether `other` can lie under a vertex, or further up in the atomic automaton of a level.
    #[inline]
    pub(super) fn may_lead_to(self, other: Self) -> bool {
        match (self, other) {
            (Self::Vertex(own), _) => own >= other.vertex(),
            (Self::Level(_, own), Self::Level(_, other)) => own == other,
            (Self::Level(..), Self::Vertex(_)) => false,
        }
    }

    /// A number that no other place has.
    #[inline]
    pub(super) fn number(self) -> u64 {
        let atomic = if let Self::Level(atomic, _) = self { atomic.0 } else { u32::MAX };
        u64::from(atomic) << 32 | u64::from(self.vertex().0)
    }
}

/// A step from a place.
#[derive(Clone, Copy)]
pub(super) enum Descent {
    Edge(Edge, TermId),
    /// Up from this atomic state, which is like an edge whose item is nulled.
    Climb(AtomicId, Edge),
    /// Out of an atomic automaton.
    Exit(VertexId),
}

impl Descent {
    /// Where it leads.
    #[inline]
    pub(super) fn place(self) -> Stacks {
        match self {
            Self::Exit(target) | Self::Edge(Edge { target, state: Edge::TAIL, .. }, _) => {
                Stacks::Vertex(target)
            }
            Self::Edge(edge, _) | Self::Climb(_, edge) => Stacks::Level(edge.atomic, edge.target),
        }
    }

    /// The state that it puts on the stack, unless that is *silent*: one that can only finish.
    #[inline]
    pub(super) fn state(self, automata: &Automata) -> Option<StateId> {
        let (Self::Edge(edge, _) | Self::Climb(_, edge)) = self else { return None };
        let is_silent = edge.state == Edge::TAIL || automata.states.at(edge.state).first == SetId::EMPTY;
        (!is_silent).then_some(edge.state)
    }

    /// Whether it puts `state` on the stack.
    #[inline]
    pub(super) fn has(self, state: StateId) -> bool {
        matches!(self, Self::Edge(edge, _) | Self::Climb(_, edge) if edge.state == state)
    }
}

/// The steps from one place.
pub(super) enum Descents<'a> {
    Level { below: AtomicId, target: VertexId, exits: bool, climbs: Rows<'a, (StateId, AtomicId)> },
    Vertex { graph: &'a Graph, slots: Range<usize> },
}

impl<'a> Descents<'a> {
    #[inline(always)]
    pub(super) fn new(graph: &'a Graph, automata: &'a Automata, place: Stacks) -> Self {
        match place {
            Stacks::Level(below, target) => {
                let exits = automata.atomics.at(below).exit != SetId::EMPTY;
                Self::Level { below, target, exits, climbs: automata.climbs.at(below) }
            }
            Stacks::Vertex(vertex) => Self::Vertex { graph, slots: graph.slots(vertex) },
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Level { exits, climbs, .. } => usize::from(*exits) + climbs.len(),
            Self::Vertex { slots, .. } => slots.len(),
        }
    }
}

impl Iterator for Descents<'_> {
    type Item = Descent;

    #[inline(always)]
    fn next(&mut self) -> Option<Descent> {
        match self {
            Self::Level { target, exits: exits @ true, .. } => {
                *exits = false;
                Some(Descent::Exit(*target))
            }
            Self::Level { below, target, climbs, .. } => {
                let (state, atomic) = climbs.next()?;
                Some(Descent::Climb(*below, Edge { target: *target, state, atomic }))
            }
            Self::Vertex { graph, slots } => {
                let slot = slots.next()?;
                Some(Descent::Edge(graph.edges[slot], graph.labels[slot]))
            }
        }
    }
}
