//! A parser generator for any context-free grammar. Write the grammar as its specification has it,
//! left-recursive or ambiguous, and [`grammar!`] gives you typed values, trees, forests, or the value of an
//! input in any [`Semiring`]. The page of [`grammar!`] is the language reference.
//!
//! ```
//! #[derive(Debug, PartialEq, relparse::Ast)]
//! enum Sum {
//!     Number(u32),
//!     Plus(Box<Self>, Box<Self>),
//! }
//!
//! relparse::grammar! {
//!     struct Sums;
//!     skip r"\s+";
//!     token NUMBER: u32 = r"[0-9]+";
//!     pub sum: Sum = NUMBER => Number > left { sum "+" sum => Plus };
//! }
//!
//! let sum = Sums::new().parse("1 + 2")?;
//! assert_eq!(sum, Sum::Plus(Box::new(Sum::Number(1)), Box::new(Sum::Number(2))));
//! # Ok::<(), relparse::Error>(())
//! ```
//!
//! The engine is Grzegorz Herman's *Relational parsing: a clean, fast parsing strategy for all context-free
//! languages* (arXiv:1902.06591).
//!
//! | Feature | Adds |
//! |---|---|
//! | `std`, by default | Streams, and locks that wait and do not spin. Without it the crate needs only `core` and `alloc`, and logarithms of probabilities may differ by two in the last place. |
//! | `report`, by default | `Error::report`. It needs `std`. |
//! | `miette` | `miette::Diagnostic` for [`Error`]. It needs `std`. |
//! | `serde` | `serde::Serialize` for [`Tree`] and [`Node`]. |
#![no_std]
#![deny(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "glue/mod.rs"]
pub mod __private;
mod error;
mod forest;
mod names;
mod prefix;
mod recovered;
pub mod semiring;
mod tokens;
mod tree;

pub use error::Error;
pub use forest::{Forest, ForestNode, Reading};
pub use names::{Grammar, Step};
pub use prefix::{Prefix, TextPrefix};
pub use recovered::Recovered;
/// See [derived types](grammar!#derived-types) in the language reference.
pub use relparse_macros::Ast;
#[doc(inline)]
pub use relparse_runtime::{
    error::{Edit, ErrorKind, Located},
    forest::Count,
    limits::{Limits, Memoization},
    parser::Statistics,
};
#[doc(inline)]
pub use semiring::Semiring;
pub use tokens::Tokens;
pub use tree::{Node, Skip, Tree, Visit, Walk};

#[doc = include_str!("language.md")]
#[macro_export]
macro_rules! grammar {
    ($($items:tt)*) => {
        $crate::__private::grammar! { ($crate) $($items)* }
    };
}
