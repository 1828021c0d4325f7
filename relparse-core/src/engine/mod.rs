//! Relational parsing proper: the relation, one phase on it, and a run over many tokens.

mod closure;
pub(crate) mod graph;
mod phase;
mod run;
pub(crate) mod terms;

pub(crate) use closure::Network;
pub(crate) use phase::{Phase, Relation};
pub(crate) use run::{Halt, Run, Workspace};
