//! Interners, and ways to keep vectors and maps within the limit on memory.

mod interner;
mod numbers;
mod room;
mod slices;

pub use interner::Interner;
pub(crate) use numbers::{Numbers, pack};
pub(crate) use room::{extend_frugally, is_roomy, map_bytes, recycle};
pub use room::{push_frugally, reserve_frugally};
pub(crate) use slices::{Slices, part};
