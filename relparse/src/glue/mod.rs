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
#[cfg(feature = "std")]
mod stream;
mod unit;
mod variant;
pub mod views;

pub use alloc::boxed::Box;
pub use alloc::vec::Vec;

pub use failure::{DisplayedCause, Failure, UnknownCause};
pub use fields::{Cloner, DROPPED, Duplicate, give, put};
pub use machine::{Driver, Machine};
pub use methods::{
    Shape, count, empty_prefix, forest, parse, parse_all, parse_partial, parse_recovering, recognize,
    text_prefix, text_prefix_recovering, tree, tree_recovering,
};
pub use relparse_macros::grammar;
pub use relparse_runtime::error::Cause;
pub use relparse_runtime::forest::Summing;
pub use relparse_runtime::lexer::ScanFunction;
pub use relparse_runtime::parser::{Options, Parser, Parts, Program};
pub use relparse_runtime::tables::{EntryId, TerminalId};
pub use stack::{Stack, add_to, impossible, new_list};
pub use stand_in::{NoStandIn, StandIn};
#[cfg(feature = "std")]
pub use stream::{Read, Stream};
pub use unit::Unit;
pub use variant::{Build, Builder, Call, NotDerived, summing};

pub use crate::__relparse_with_std as with_std;
pub use crate::names::{Names, terminal};

/// Keeps its items only with the feature `std`. The macro's own features may be those of another build of this crate.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __relparse_with_std {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __relparse_with_std {
    ($($items:tt)*) => {};
}
