//! What generated code and the command call. None of it is for users, and all of it may change.
#![allow(missing_docs)]

pub mod command;
mod failure;
mod fields;
mod fit;
mod machine;
mod message;
mod methods;
mod salvage;
mod stack;
mod stand_in;
mod unit;
mod variant;
pub mod views;

pub use alloc::vec::Vec;

pub use failure::{DisplayedCause, Failure, UnknownCause};
pub use fields::{Cloner, DROPPED, Duplicate, give, put};
pub use machine::{Driver, Machine};
pub use methods::{
    Shape, count, empty_prefix, forest, parse, parse_all, parse_recovering, recognize, text_prefix, tree,
    tree_recovering,
};
pub use relparse_macros::grammar;
pub use relparse_runtime::error::Cause;
pub use relparse_runtime::forest::Summing;
pub use relparse_runtime::lexer::ScanFunction;
pub use relparse_runtime::parser::{Options, Parser, Parts, Program};
pub use relparse_runtime::tables::{EntryId, TerminalId};
pub use stack::{Stack, add_to, impossible, new_list};
pub use stand_in::{NoStandIn, StandIn};
pub use unit::Unit;
pub use variant::{Build, Builder, Call, NotDerived, summing};

pub use crate::names::{Names, terminal};
