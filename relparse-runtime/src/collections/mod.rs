//! Collections that compile quickly.
//!
//! A debug build compiles each generic function once for each type that it is used with, and those copies are most of
//! what a user's clean build waits for. What is here does the work of the standard library with fewer of them.

mod gather;
mod interner;
mod numbers;
mod room;
mod slices;
mod sort;

pub use gather::{Gather, PushAll};
pub use interner::Interner;
pub(crate) use numbers::{Numbers, pack};
pub(crate) use room::{extend_frugally, is_roomy, map_bytes, recycle};
pub use room::{push_frugally, reserve_frugally};
pub(crate) use slices::{Slices, part};
pub use sort::Sort;
