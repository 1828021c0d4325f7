//! Tests that need the grammar language, but not rustc.

mod fuzz;
mod planted;
