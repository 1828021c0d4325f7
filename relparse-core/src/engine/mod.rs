//! Relational parsing proper: the relation, and one phase on it.

mod closure;
pub(crate) mod graph;
mod phase;
pub(crate) mod terms;

pub(crate) use closure::Network;
pub(crate) use phase::{Phase, Relation};
