//! Concrete trees, without the user's types.

mod arena;
mod fields;
mod filler;

pub use arena::{Arena, Entry, Spot};
pub use fields::Membership;
