//! The parsing engine behind `relparse`. Nothing here is a stable interface: depend on `relparse` instead.
//!
//! The algorithm is Grzegorz Herman's *Relational parsing: a clean, fast parsing strategy for all
//! context-free languages* (arXiv:1902.06591). It runs the tables that `relparse-core` builds, and data moves one way:
//!
//! ```text
//! lexer ─▶ engine (with memo and choice) ─▶ record ─▶ script or forest ─▶ tree
//! ```
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod choice;
pub mod collections;
pub mod content;
mod engine;
pub mod error;
pub mod forest;
pub mod index;
pub mod input;
pub mod lexer;
pub mod limits;
mod memo;
mod order;
pub mod parser;
pub mod record;
mod recovery;
mod run;
pub mod span;
mod sync;
pub mod tables;
pub mod tree;

/// What `std`'s prelude would bring, with a hash map and our interner.
pub mod prelude {
    pub use crate::collections::Interner;
    pub use alloc::{borrow::ToOwned, boxed::Box, format, string::String, string::ToString, vec, vec::Vec};
    pub use hashbrown::HashMap;
}
