//! From text to tokens, by longest match.
//!
//! A `Cursor` reads the tokens: it puts matches together, keeps the modes, and adds the tokens of indentation and
//! the answers of gaps. It has its matches from a `Scanner`. That leaves nearly all to a `Runner`, and steps in at a test, to go back, and for
//! contextual tokens and openings.

mod byte_set;
mod characters;
mod conditions;
mod contextual;
mod cursor;
mod gaps;
mod indentation;
mod modes;
mod open;
mod openings;
mod runner;
mod scanner;
mod skips;
mod trails;
mod troubles;
mod undecided;
mod watch;

pub(crate) use byte_set::ByteSet;
pub(crate) use characters::Characters;
pub use contextual::Expected;
pub(crate) use contextual::beginnings;
pub(crate) use cursor::{Cursor, Stop, Token};
pub(crate) use gaps::Spacer;
pub(crate) use indentation::{Width, indent, margin};
pub(crate) use open::Unsettled;
pub use openings::ScanFunction;
pub(crate) use runner::{LoneSpace, Runner};
pub(crate) use scanner::Sought;
pub use scanner::{Match, Scanner};
pub use skips::{Skipped, Skips, TokenOrigin};
pub(crate) use undecided::Explorer;
pub(crate) use watch::Watcher;

/// Whether `text` begins as a keyword or a name does.
pub fn begins_as_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}
