//! The table builder and parsing engine behind `relparse`. Nothing here is a stable interface: depend on
//! `relparse` instead.
//!
//! The algorithm is Grzegorz Herman's *Relational parsing: a clean, fast parsing strategy for all
//! context-free languages* (arXiv:1902.06591). Data moves one way:
//!
//! ```text
//! compile:  grammar ─▶ checks ─▶ productions ─▶ network ─▶ atomic automata ─▶ tables
//! run:      lexer ─▶ engine (with memo and choice) ─▶ record ─▶ script or forest ─▶ tree
//! ```
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod choice;
#[cfg(feature = "compiler")]
pub mod compiler;
mod engine;
pub mod error;
pub mod forest;
mod index;
pub mod lexer;
pub mod limits;
mod memo;
pub mod parser;
pub mod record;
mod run;
pub mod tables;
pub mod tree;

/// What `std`'s prelude would bring.
mod prelude {
    pub(crate) use alloc::{boxed::Box, format, string::String, string::ToString, vec, vec::Vec};
    pub(crate) use hashbrown::{HashMap, HashSet};
}
