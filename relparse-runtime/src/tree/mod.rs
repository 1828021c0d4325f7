//! Concrete trees, without the user's types.

mod arena;
mod fields;
mod filler;

pub use arena::{Arena, Entry, Spot};
pub use fields::Fields;

use core::fmt;

/// Displays as the margin of a node at this depth. That stops growing, or a deep tree would print in quadratic space.
pub struct Indent(pub usize);

impl fmt::Display for Indent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 100;
        write!(formatter, "{:1$}", "", 2 * self.0.min(DEEPEST))?;
        if self.0 > DEEPEST { write!(formatter, "({}) ", self.0) } else { Ok(()) }
    }
}
