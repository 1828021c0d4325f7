//! Relational parsing proper: the relation, and one phase on it.

mod closure;
pub(crate) mod graph;
mod network;
mod phase;
mod prospect;
pub(crate) mod question;
mod selection;
mod subsume;
mod sums;
mod tails;
pub(crate) mod terms;
mod visits;

pub(crate) use network::{Keep, Network};
pub(crate) use phase::Relation;
pub(crate) use prospect::Prospect;
pub(crate) use selection::Selection;
