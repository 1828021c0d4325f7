//! Collections that compile quickly.
//!
//! A debug build compiles each generic function once for each type that it is used with, and those copies are most of
//! what a user's clean build waits for. What is here does the work of the standard library with fewer of them.

mod gather;
mod sort;

pub use gather::{Gather, PushAll};
pub use sort::Sort;
