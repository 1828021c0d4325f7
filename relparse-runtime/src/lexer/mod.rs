//! From text to tokens, by longest match.
//!
//! A `Runner` finds nearly every match by itself. The `Scanner` is asked where it stops at a test or must go back, and
//! for contextual tokens and openings. A `Cursor` puts the matches together, keeps the modes, and adds the tokens of indentation.

mod conditions;
mod contextual;
mod cursor;
mod indentation;
mod modes;
mod openings;
mod runner;
mod scanner;
mod skips;
mod trails;
mod troubles;
mod undecided;

pub(crate) use contextual::Beginnings;
pub use contextual::Expected;
pub(crate) use cursor::{Cursor, Stacks, Stop, Token};
pub(crate) use indentation::{indent, margin};
pub use modes::ModeMap;
pub use openings::ScanFunction;
pub(crate) use runner::{LoneSpace, Runner};
pub(crate) use scanner::Search;
pub use scanner::{Match, Scanner};
pub use skips::Skips;
pub(crate) use troubles::Memento;
pub(crate) use undecided::Explorer;

/// Where the text proper begins: after a byte-order mark, if there is one.
pub(crate) fn text_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}
